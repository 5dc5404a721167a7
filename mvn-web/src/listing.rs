//! What the page is told once for each build: the sources, the words and the problems.

use mvn_core::{Instruction, Opcode};
use mvn_link::{Content, Word};
use mvn_source::{Diagnostic, Span, printable};
use serde_json::{Value, json};

use crate::both;
use crate::engine::Engine;

const MOST_LINES: usize = 10_000;

fn is_code(word: &Word) -> bool {
    matches!(word.content, Content::Instruction | Content::Unknown)
}

impl Engine<'_> {
    /// A word's bits and its text in the listing, as it holds `value`.
    pub(crate) fn listed(&self, word: &Word, value: u16) -> Value {
        let may_run = is_code(word) || word.address.value == self.current_address();
        let text = if may_run {
            self.debugger.build().disassemble_at(word.address.value, Instruction(value))
        } else {
            format!("K ={}", value.cast_signed())
        };
        json!([value, printable(&text)])
    }

    pub(crate) fn program(&self) -> Value {
        let build = self.debugger.build();
        let is_compiled = build.has_statements();
        let spans = build
            .program
            .words()
            .filter_map(|word| if is_compiled { word.statement } else { word.span });
        let shown: std::collections::BTreeSet<_> = spans
            .chain(build.program.words().filter_map(|word| word.definition))
            .chain(self.diagnostics.iter().filter_map(Diagnostic::span))
            .map(Span::file)
            .collect();
        let files = self.sources.iter().filter(|file| shown.contains(&file.id())).map(|file| {
            let lines =
                file.text().lines().take(MOST_LINES).map(|line| {
                    printable(&line.chars().take(500).collect::<String>()).into_owned()
                });
            json!({ "name": file.name(), "lines": lines.collect::<Vec<_>>() })
        });
        let words = build.program.words().map(|word| {
            json!({
                "address": word.address.value,
                "label": build.program.label_at(word.address.value).map(printable),
                "listed": self.listed(word, word.value),
                "isCode": is_code(word),
                "statement": self.line(word.statement),
                "cycles": if is_code(word) { Instruction(word.value).opcode().cycles() } else { 0 },
            })
        });
        let problems = self.diagnostics.iter().chain(&self.remarks).map(|it| self.problem(it));
        json!({
            "language": self.project.locale().pick("en", "pt"),
            "mnemonics": Opcode::ALL.map(Opcode::mnemonic),
            "files": files.collect::<Vec<_>>(),
            "words": words.collect::<Vec<_>>(),
            "problems": problems.collect::<Vec<_>>(),
        })
    }

    pub(crate) fn problem(&self, problem: &Diagnostic) -> Value {
        json!({
            "line": self.line(problem.span()),
            "isError": problem.is_error(),
            "message": both(problem.message()),
            "fixes": problem.fixes().iter().map(both).collect::<Vec<_>>(),
        })
    }
}
