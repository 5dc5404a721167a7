//! A program together with the text it was built from.

use mvn_core::{Instruction, Opcode};
use mvn_link::{Content, Program};
use mvn_source::{FileId, Sources, Span, Variable};

use crate::scope::{covers, width};

/// What there is to debug.
#[derive(Clone, Debug, Default)]
pub struct Build {
    /// The files that the program's spans refer to.
    pub sources: Sources,
    /// The program.
    pub program: Program,
}

impl Build {
    /// Whether the program was compiled from a source that is at hand.
    pub fn has_statements(&self) -> bool {
        self.program.words().any(|word| word.statement.is_some())
    }

    /// Whether the word at `address` was declared as data, with a value or without.
    pub fn has_data_at(&self, address: u16) -> bool {
        let content = self.program.word_at(address).map(|word| word.content);
        matches!(content, Some(Content::Data | Content::Reserved))
    }

    /// The text that the user wrote for the word at `address`.
    pub fn span_at(&self, address: u16) -> Option<Span> {
        let word = self.program.word_over(address)?;
        let generated = self.program.source_map().map_or(&[][..], |map| &map.generated);
        word.statement.or(word.span.filter(|span| !generated.contains(&span.file())))
    }

    /// The statement of a compiled program that the word at `address` was made for.
    #[inline]
    pub(crate) fn statement_at(&self, address: u16) -> Option<Span> {
        self.program.word_over(address)?.statement
    }

    /// The file and line of a span.
    pub fn line_of(&self, span: Span) -> (FileId, usize) {
        (span.file(), self.sources.get(span.file()).map_or(0, |file| file.line_of(span)))
    }

    /// An address with its label, as in `004 (LOOP+2)`.
    pub fn describe(&self, address: u16) -> String {
        match self.program.name_of(address) {
            Some(name) => format!("{address:03X} ({name})"),
            None => format!("{address:03X}"),
        }
    }

    /// An instruction, with a label for its operand where that is an address that has one.
    pub fn disassemble(&self, instruction: Instruction) -> String {
        let opcode = instruction.opcode();
        let is_address =
            !matches!(opcode, Opcode::LoadValue | Opcode::Get | Opcode::Put | Opcode::Supervisor);
        match self.program.name_of(instruction.operand()) {
            Some(name) if is_address => format!("{} {name}", opcode.mnemonic()),
            _ => instruction.to_string(),
        }
    }

    /// The instruction at `address`, with a name for its operand.
    ///
    /// Routines of a compiled program take turns to use
    /// some memory, and only the compiler knows whose variable an instruction means.
    pub fn disassemble_at(&self, address: u16, instruction: Instruction) -> String {
        let is_as_loaded =
            self.program.word_at(address).is_some_and(|it| it.value == instruction.0);
        let shared =
            self.program.source_map().filter(|map| map.shared.contains(&instruction.operand()));
        match shared.and_then(|map| map.spots.get(&address)) {
            Some(spot) if is_as_loaded => {
                format!("{} {}", instruction.opcode().mnemonic(), spot.operand)
            }
            _ => self.disassemble(instruction),
        }
    }

    /// The instructions before which a compiled program's statement may have ended.
    pub(crate) fn ends_of_statements(&self) -> impl Iterator<Item = u16> {
        let spots = self.program.source_map().into_iter().flat_map(|map| &map.spots);
        let starts = spots.filter(|(_, spot)| spot.starts.is_some()).map(|(&address, _)| address);
        let halts = self.program.words().filter(|word| {
            word.content == Content::Instruction && Instruction(word.value).opcode() == Opcode::Halt
        });
        starts.chain(halts.map(|word| word.address.value))
    }

    /// The variables that can be named at `address`; of two with one name, the inner.
    pub fn variables_at(&self, address: u16) -> Vec<&Variable> {
        let here = self.statement_at(address);
        let mut visible: Vec<&Variable> = Vec::new();
        for variable in self.program.variables().iter().filter(|it| covers(it.scope, here)) {
            match visible.iter_mut().find(|other| other.name == variable.name) {
                Some(other) if width(variable.scope) <= width(other.scope) => *other = variable,
                Some(_) => {}
                None => visible.push(variable),
            }
        }
        visible
    }
}
