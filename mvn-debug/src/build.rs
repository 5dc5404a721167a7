//! A program together with the text it was built from.

use std::path::Path;

use mvn_core::{Instruction, Opcode};
use mvn_link::{Content, Program, Word};
use mvn_source::{FileId, SourceFile, Sources, Span, Text, Variable, text};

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

    /// The text that the user wrote for the word at `address`.
    pub fn span_at(&self, address: u16) -> Option<Span> {
        self.program.word_over(address).and_then(|word| word.statement.or(word.span))
    }

    /// The statement of a compiled program that the word at `address` was made for.
    #[inline]
    pub(crate) fn statement_at(&self, address: u16) -> Option<Span> {
        self.program.word_over(address)?.statement
    }

    /// Like [`span_at`](Self::span_at), but never in assembly that a compiler wrote.
    pub(crate) fn written_span_at(&self, address: u16) -> Option<Span> {
        if self.has_statements() { self.statement_at(address) } else { self.span_at(address) }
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
        match self.program.name_of(instruction.operand()).filter(|_| is_address) {
            Some(name) => format!("{} {name}", opcode.mnemonic()),
            None => instruction.to_string(),
        }
    }

    /// The variables that can be named at `address`; of two with one name, the inner.
    pub fn variables_at(&self, address: u16) -> Vec<&Variable> {
        let here = self.statement_at(address);
        let covers = |scope: Span| here.is_some_and(|here| scope.to(here) == scope);
        let mut visible: Vec<&Variable> = Vec::new();
        for variable in self.program.variables().iter().filter(|it| it.scope.is_none_or(covers)) {
            let width = |it: &Variable| it.scope.map_or(usize::MAX, |scope| scope.range().len());
            match visible.iter_mut().find(|other| other.name == variable.name) {
                Some(other) if width(variable) <= width(other) => *other = variable,
                Some(_) => {}
                None => visible.push(variable),
            }
        }
        visible
    }

    /// The one or more instructions that `FILE:LINE`, `:LINE`, a label or an address stands for.
    /// `:LINE` is in the file of the address `here`.
    pub fn instructions(&self, target: &str, here: u16) -> Result<Vec<u16>, Text> {
        let by_line = target
            .rsplit_once(':')
            .and_then(|(name, line)| Some((name, line.parse::<usize>().ok()?)));
        let Some((name, line)) = by_line else {
            if let Some(routine) = self.routine(target) {
                return Ok(vec![routine.address + 2]);
            }
            let address = self.address(target)?;
            // A subroutine's label is on its return slot; its first instruction is the next word.
            let call = Instruction::new(Opcode::Call, address).0;
            let is_slot = self
                .program
                .words()
                .any(|word| word.value == call && word.content != Content::Data);
            return Ok(vec![if is_slot && self.program.address_of(target).is_some() {
                address + 2
            } else {
                address
            }]);
        };
        let file = if name.is_empty() {
            let first_statement = self.program.words().find_map(|word| word.statement);
            let current = self.statement_at(here).or(first_statement);
            current.or(self.span_at(here)).map(Span::file)
        } else {
            self.sources
                .iter()
                .filter(|file| Path::new(file.name()).ends_with(name))
                .last()
                .map(SourceFile::id)
        };
        let file = file.ok_or_else(|| {
            text!("no source `{name}` is loaded", "nenhum fonte `{name}` está carregado")
        })?;
        self.code_from_line(file, line).ok_or_else(|| {
            text!(
                "there is no code on or after line {line}",
                "não há código na linha {line} nem depois dela"
            )
        })
    }

    /// The first line at or after `line` that has code: where each piece of that code starts.
    fn code_from_line(&self, file: FileId, line: usize) -> Option<Vec<u16>> {
        let line_of = |word: &Word| {
            let span =
                [word.statement, word.span].into_iter().flatten().find(|it| it.file() == file)?;
            (word.content != Content::Reserved).then(|| self.line_of(span).1)
        };
        let found = self.program.words().filter_map(line_of).filter(|&it| it >= line).min()?;
        let continues = |address: u16| {
            self.program.word_at(address.wrapping_sub(2)).and_then(line_of) == Some(found)
        };
        let words = self.program.words().filter(|word| line_of(word) == Some(found));
        let starts = words.map(|word| word.address.value).filter(|&address| !continues(address));
        Some(starts.collect())
    }
}
