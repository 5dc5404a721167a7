//! The code that `FILE:LINE`, `:LINE`, a routine, a label or an address stands for.

use std::path::Path;

use mvn_core::{Instruction, Opcode};
use mvn_link::{Content, SourceMap, Word};
use mvn_source::{FileId, SourceFile, Span, Text, did_you_mean, text};

use crate::Build;
use crate::points::Trigger;

type Stops = (Vec<u16>, Trigger);

impl Build {
    /// The one or more instructions that `FILE:LINE`, `:LINE`, a label or an address stands for.
    /// `:LINE` is in the file of the address `here`.
    pub fn instructions(&self, target: &str, here: u16) -> Result<Vec<u16>, Text> {
        Ok(self.stops(target, here)?.0)
    }

    /// The addresses that `target` names, and when a breakpoint stops there.
    pub(crate) fn stops(&self, target: &str, here: u16) -> Result<Stops, Text> {
        if let Some((name, line)) = target.rsplit_once(':')
            && let Ok(line) = line.parse()
        {
            return self.code_from_line(self.file_named(name, here)?, line).ok_or_else(|| {
                text!(
                    "there is no code on or after line {line}",
                    "não há código na linha {line} nem depois dela"
                )
            });
        }
        if let Some(map) = self.program.source_map()
            && let Some(entries) = self.entries_of(target, map)?
        {
            return Ok((entries, Trigger::Call));
        }
        if let Some(routine) = self.routine(target) {
            return Ok((vec![routine.address + 2], Trigger::Address));
        }
        let address = self.address(target)?;
        // A subroutine's label is on its return slot; its first instruction is the next word.
        let call = Instruction::new(Opcode::Call, address).0;
        let is_slot =
            self.program.words().any(|word| word.value == call && word.content != Content::Data);
        let is_label = self.program.address_of(target).is_some();
        Ok((vec![if is_slot && is_label { address + 2 } else { address }], Trigger::Address))
    }

    /// The first statements of the routines with this name, which in Forth may be several. `None`
    /// if it is no routine's, and may be a label or an address.
    fn entries_of(&self, name: &str, map: &SourceMap) -> Result<Option<Vec<u16>>, Text> {
        let names = map.routines.iter().map(|routine| routine.name.as_str());
        let exact = names.clone().find(|known| *known == name);
        if let Some(name) = exact.or_else(|| names.clone().find(|it| it.eq_ignore_ascii_case(name)))
        {
            let named = map.routines.iter().filter(|routine| routine.name == name);
            let entries: Vec<_> = named.flat_map(|routine| &routine.entries).copied().collect();
            return Ok((!entries.is_empty()).then_some(entries));
        }
        if map.variables.iter().any(|variable| variable.name == name) {
            return Err(text!(
                "`{name}` is a variable, and has no code; `watch {name}` stops when it is assigned",
                "`{name}` é uma variável, e não tem código; `watch {name}` para quando ela recebe um valor"
            ));
        }
        let label = name.split(['+', '-']).next().unwrap_or(name);
        if !name.starts_with(char::is_alphabetic) || self.address_of(label).is_some() {
            return Ok(None);
        }
        let hint = did_you_mean(name, names).unwrap_or_else(|| {
            text!(
                "a line is written `:12`, and an address `0x1F`",
                "uma linha se escreve `:12`, e um endereço `0x1F`"
            )
        });
        Err(text!(
            "the program calls no routine `{name}`; {hint}",
            "o programa não chama nenhuma rotina `{name}`; {hint}",
            hint
        ))
    }

    fn file_named(&self, name: &str, here: u16) -> Result<FileId, Text> {
        let file = if name.is_empty() {
            let first_statement = self.program.words().find_map(|word| word.statement);
            self.statement_at(here).or(first_statement).or(self.span_at(here)).map(Span::file)
        } else {
            let named = self.sources.iter().filter(|file| Path::new(file.name()).ends_with(name));
            named.last().map(SourceFile::id)
        };
        file.ok_or_else(|| {
            text!("no source `{name}` is loaded", "nenhum arquivo-fonte `{name}` está carregado")
        })
    }

    /// The first line at or after `line` that has code: where each piece of that code starts.
    fn code_from_line(&self, file: FileId, line: usize) -> Option<Stops> {
        let spots = self.program.source_map().into_iter().flat_map(|map| &map.spots);
        let starts =
            spots.filter_map(|(&address, spot)| Some((address, self.line_of(spot.starts?))));
        let starts: Vec<_> = starts.filter(|(_, place)| place.0 == file).collect();
        if !starts.is_empty() {
            let found = starts.iter().map(|(_, place)| place.1).filter(|&it| it >= line).min()?;
            let on_it = starts.iter().filter(|(_, place)| place.1 == found);
            return Some((on_it.map(|&(address, _)| address).collect(), Trigger::Line));
        }
        // A macro's word belongs both to the line of its use and to its line of the macro.
        let lines_of = |word: &Word| {
            let own =
                [word.statement, word.span].into_iter().flatten().find(|it| it.file() == file);
            let spans = own.into_iter().chain(word.definition.filter(|it| it.file() == file));
            let has_code = word.content != Content::Reserved;
            spans.filter(move |_| has_code).map(|span| self.line_of(span).1)
        };
        let found = self.program.words().flat_map(lines_of).filter(|&it| it >= line).min()?;
        let is_on_it = |word: &Word| lines_of(word).any(|it| it == found);
        // Two uses in a row of a macro of one line are two pieces.
        let continues = |word: &Word| {
            let before = self.program.word_at(word.address.value.wrapping_sub(2));
            before.is_some_and(|it| {
                is_on_it(it) && (word.definition.is_none() || it.span == word.span)
            })
        };
        let words = self.program.words().filter(|word| is_on_it(word) && !continues(word));
        let starts = words.map(|word| word.address.value);
        Some((starts.collect(), Trigger::Address))
    }
}
