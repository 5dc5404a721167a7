//! How a compiled program's words and memory stand for its source. Object files do not keep this.

use std::collections::BTreeMap;
use std::ops::Range;

use mvn_source::{FileId, Followers, Lifetime, Names, Shape, Span};

/// All that a compiler tells a debugger.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceMap {
    /// Every statement has a start of its own, at which every variable has its value and may be
    /// changed. Otherwise the code is optimised, and the map says what is left.
    pub is_exact: bool,
    /// Main, and then the user's routines.
    pub routines: Vec<MappedRoutine>,
    /// The variables, in the order of their declarations.
    pub variables: Vec<MappedVariable>,
    /// The rest of what expressions need.
    pub names: Names,
    /// The words of code that the compiler wrote, by address.
    pub spots: BTreeMap<u16, Spot>,
    /// The word whose low 12 bits are the address of the stack's first free word.
    pub stack_pointer: Option<u16>,
    /// Where the cells in memory start, in a language with a data stack, and the word that points
    /// past them, if any are ever there.
    pub data_stack: Option<(u16, Option<u16>)>,
    /// The memory that routines take turns to use, where no label is true for long.
    pub shared: Range<u16>,
    /// The files of assembly that were made on the way, and that the user does not have.
    pub generated: Vec<FileId>,
    /// What checks the source while the machine runs its code.
    pub followers: Option<Followers>,
}

/// A routine of the source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MappedRoutine {
    /// Its name in the source.
    pub name: String,
    /// Where the statements start that a call may come to first.
    pub entries: Vec<u16>,
    /// What it returns, and where that is when it has just returned.
    pub result: Option<(Shape, Storage)>,
}

/// A variable of the source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MappedVariable {
    /// Its name in the source.
    pub name: String,
    /// Its type.
    pub shape: Shape,
    /// The text in which the name means it; `None` for everywhere.
    pub scope: Option<Span>,
    /// The index of the routine that declares it. A global's is main.
    pub routine: usize,
    /// How long it lives.
    pub lifetime: Lifetime,
    /// The source forbids assigning it.
    pub is_constant: bool,
    /// Where it is, unless the [spot](Spot::away) says otherwise.
    pub storage: Storage,
    /// Where its value is when its routine is not running, if it has one then.
    pub lasting_address: Option<u16>,
    /// All calls of its routine use the same storage, and each saves the one before's value here.
    pub saved_in: Option<Storage>,
}

impl MappedVariable {
    /// A global that is nowhere.
    pub fn new(name: &str, shape: Shape) -> Self {
        Self {
            name: name.to_owned(),
            shape,
            scope: None,
            routine: 0,
            lifetime: Lifetime::Static,
            is_constant: false,
            storage: Storage::Nowhere,
            lasting_address: None,
            saved_in: None,
        }
    }
}

/// Where a value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Storage {
    /// It was optimised away.
    Nowhere,
    /// In the accumulator.
    Ac,
    /// At this address.
    At(u16),
    /// At an offset from the address that a word holds.
    Behind {
        /// The word's own address.
        pointer: u16,
        /// In bytes.
        offset: u16,
    },
}

/// What holds when a word of code is the next to run, and for as long as a call there lasts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spot {
    /// The index of its routine; `None` in the library, and in code that routines share.
    pub routine: Option<usize>,
    /// The statement that starts here. In optimised code, one may also go on here.
    pub starts: Option<Span>,
    /// This statement ends here too, and coming from it starts no other.
    pub also_ends: Option<Span>,
    /// The routine's variables that are not in their places, by the addresses of those.
    pub away: Vec<(u16, Away)>,
    /// At a start, the addresses of the routine's cells of the data stack, the deepest first.
    pub cells: Vec<u16>,
    /// How many of those the call that follows takes.
    pub passed: usize,
    /// It reads a variable only to save it across a call.
    pub is_saving: bool,
    /// Its operand, as the compiler named it.
    pub operand: String,
}

/// What has become of a variable that is not in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Away {
    /// It is so many bytes above the stack's first free word.
    Stacked(i16),
    /// Its word holds its value plus this number.
    Stepped(i16),
    /// The call that is being made, of the same routine, has it plus this number.
    Passed(i16),
    /// It has no value yet, or its place was given to another call.
    Lost,
}
