//! A module: words and symbols, in source order, free of any file format.

use std::fmt;
use std::sync::Arc;

use mvn_source::{Span, Variable};

use crate::SourceMap;

/// One of the two families of original tools.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generation {
    /// The Java tools.
    #[default]
    Classic,
    /// `mvn-cli` and the Python tools.
    Modern,
}

impl Generation {
    /// The name that users choose it by.
    pub fn name(self) -> &'static str {
        match self {
            Self::Classic => "classic",
            Self::Modern => "modern",
        }
    }
}

/// A fixed address, or an offset from wherever the module is placed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    /// The address or offset.
    pub value: u16,
    /// It moves with the module.
    pub relocatable: bool,
}

impl Address {
    pub(crate) fn placed(self, base: u32) -> u32 {
        u32::from(self.value) + if self.relocatable { base } else { 0 }
    }
}

/// How the low 12 bits of a word get their final value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operand {
    /// They have their final value already.
    #[default]
    Fixed,
    /// The module's base is added, and so is `addend`.
    Relocatable {
        /// Non-zero only where the offset would not fit the 12 bits, as in `FIRST-2`.
        addend: i16,
    },
    /// They are replaced by an imported address plus `addend`.
    Imported {
        /// Counts the module's imports from 0.
        import: u16,
        /// The 2 of `TABLE+2`.
        addend: i16,
    },
}

/// What a word was written as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// It came from a file that does not say.
    #[default]
    Unknown,
    /// An instruction.
    Instruction,
    /// A constant.
    Data,
    /// Reserved space.
    Reserved,
    /// A single byte, which the classic loader allows.
    Byte,
}

/// One word of code or data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    /// Where it goes.
    pub address: Address,
    /// Its bits, before linking.
    pub value: u16,
    /// What linking does to them.
    pub operand: Operand,
    /// What it was written as.
    pub content: Content,
    /// The text it came from.
    pub span: Option<Span>,
    /// In a compiled program, the statement that this text was generated for.
    pub statement: Option<Span>,
    /// Where `span` is the use of a macro, the line of that macro that made the word.
    pub definition: Option<Span>,
}

impl Word {
    /// A word with a fixed operand.
    pub fn new(address: Address, value: u16, content: Content, span: Option<Span>) -> Self {
        Self {
            address,
            value,
            operand: Operand::Fixed,
            content,
            span,
            statement: None,
            definition: None,
        }
    }

    pub(crate) fn size(&self) -> u32 {
        if self.content == Content::Byte { 1 } else { 2 }
    }

    /// The addresses of its bytes, in a module placed at `base`.
    pub(crate) fn bytes(&self, base: u32) -> std::ops::Range<usize> {
        let start = self.address.placed(base) as usize;
        start..start + self.size() as usize
    }
}

/// A name that another module must supply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The name.
    pub name: String,
    /// The location counter at the declaration, which modern files record.
    pub declared_at: Address,
    /// The declaration.
    pub span: Option<Span>,
}

/// A name that other modules may use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Export {
    /// The name.
    pub name: String,
    /// Its address; `None` if the module never defines it.
    pub address: Option<Address>,
    /// The location counter at the declaration, which modern files record.
    pub declared_at: Address,
    /// The declaration.
    pub span: Option<Span>,
}

/// One line of an object file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Item {
    /// Code or data.
    Word(Word),
    /// An import.
    Import(Import),
    /// An export.
    Export(Export),
}

/// A name for an address, exported or not. Object files do not keep these.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The name.
    pub name: String,
    /// The address.
    pub address: Address,
    /// The definition.
    pub span: Option<Span>,
}

/// A routine that the user wrote in a compiled program. Object files do not keep these.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Routine {
    /// Its name as the source spells it, which its label may not.
    pub name: String,
    /// Its return slot: the operand of the `SC` that calls it.
    pub address: u16,
    /// The variables declared in it, as indices in those of the program.
    pub variables: Vec<usize>,
    /// The index of the parameter that it takes in AC, if that is a named variable.
    pub parameter_in_ac: Option<usize>,
}

impl Routine {
    /// A routine with no variables.
    pub fn new(name: &str, address: u16) -> Self {
        Self { name: name.to_owned(), address, variables: Vec::new(), parameter_in_ac: None }
    }
}

/// The mark of a compiled program, carried in a comment that the original tools ignore.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Compiled {
    /// The word that holds a run-time error's code at the halt, or zero.
    pub error_word: u16,
}

impl Compiled {
    const PREFIX: &str = "mvn:compiled error=";

    /// Finds the mark in the text of a comment.
    pub fn from_comment(comment: &str) -> Option<Self> {
        let digits = comment.split_once(Self::PREFIX)?.1.split_whitespace().next()?;
        Some(Self { error_word: u16::from_str_radix(digits, 16).ok()? })
    }
}

impl fmt::Display for Compiled {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{:03X}", Self::PREFIX, self.error_word)
    }
}

/// Which tool made a module; the originals spell symbol records differently at each stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stage {
    #[default]
    Assembled,
    PartlyLinked,
    Linked,
}

/// What one source assembles to, one object file holds, or one link gives.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Module {
    /// The name that messages use: its file's.
    pub name: String,
    /// Words, imports and exports, in source order.
    pub items: Vec<Item>,
    /// Its labels, where known.
    pub labels: Vec<Label>,
    /// The variables of a compiled program, where known.
    pub variables: Vec<Variable>,
    /// The routines of a compiled program, where known.
    pub routines: Vec<Routine>,
    /// What a debugger needs of a compiled program, where known.
    pub source_map: Option<Arc<SourceMap>>,
    /// The mark that a compiler left, if the module was compiled.
    pub compiled: Option<Compiled>,
    pub(crate) generation: Option<Generation>,
    pub(crate) stage: Stage,
}

impl Module {
    /// An empty module.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    /// Its words, in source order.
    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.items.iter().filter_map(|item| if let Item::Word(it) = item { Some(it) } else { None })
    }

    /// Its imports, in the order that [`Operand::Imported`] counts.
    pub fn imports(&self) -> impl Iterator<Item = &Import> {
        self.items
            .iter()
            .filter_map(|item| if let Item::Import(it) = item { Some(it) } else { None })
    }

    /// Its exports.
    pub fn exports(&self) -> impl Iterator<Item = &Export> {
        self.items
            .iter()
            .filter_map(|item| if let Item::Export(it) = item { Some(it) } else { None })
    }
}
