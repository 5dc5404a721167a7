//! A source, written again as an original assembler takes it: with the same words and comments.
//!
//! The originals allow one label to a line, and none alone. So each label moves to the statement
//! that it names, and where several name one, all their uses take the first.

use std::collections::{BTreeMap, HashMap, HashSet};

use mvn_link::{Generation, Operand, Word};
use mvn_source::{Diagnostics, SourceFile, Span};

use crate::assemble::encode;
use crate::expression::Term;
use crate::fields::Fields;
use crate::layout::{Layout, Placed, lay_out};
use crate::portability::Checker;
use crate::statement::{Operation, Parser};
use crate::symbols::{Meaning, without_colon};
use crate::{Options, Portability};

/// `file` has no macros and no errors. What has no plain form, such as a sum with a relocatable
/// label, stays as it is.
pub fn plain_source(file: &SourceFile, options: &Options, generation: Generation) -> String {
    let mut unheard = Diagnostics::new();
    let mut checker = Checker::new(file, Portability::Ignore);
    let layout = lay_out(&Parser::new(file), options, &mut checker, &mut unheard);
    let encoded = encode(&layout, checker, &mut unheard);
    let (labels, names, uses, words) = Default::default();
    let mut writer = Writer { file, generation, labels, names, uses, words };
    writer.assign_labels(&layout);
    for word in encoded.module.words() {
        writer.words.entry(word.span).or_default().push(*word);
    }
    for (text, term) in encoded.terms {
        if let Term::Label(definition) = term {
            writer.uses.insert(file.span_of(text), definition);
        }
    }

    let statement =
        |placed: &Placed| (writer.line_of(placed.code), writer.statement(placed, &layout));
    let statements: HashMap<_, _> = layout.placed.iter().map(statement).collect();
    let written = statements.values().flatten();
    let still_used: HashSet<_> = written.flat_map(|row| row.split([' ', '+', '-'])).collect();
    let (mut text, blank) = (String::new(), vec![String::new()]);
    for (number, line) in (1..).zip(file.text().lines()) {
        let fields = Fields::split(line);
        let rows = statements.get(&number);
        // A label that names no statement goes, unless an operand could not do without it.
        let is_needed = |label: &&str| {
            rows.is_some() || still_used.contains(label) || label.contains(['+', '-'])
        };
        let label = writer.labels.get(&number).copied().filter(is_needed).unwrap_or_default();
        let rows = rows.unwrap_or(&blank);
        for (at, row) in rows.iter().enumerate() {
            let (label, comment) = if at == 0 { (label, fields.comment) } else { ("", "") };
            let line = match (label, row.as_str()) {
                ("", "") if fields.comment.len() == line.len() => comment.to_owned(),
                ("", "") => format!("{:8}{comment}", ""),
                _ => format!("{:23} {comment}", format!("{label:7} {row}")),
            };
            text += line.trim_end();
            text.push('\n');
        }
    }
    let has_end = layout.placed.iter().any(|it| it.action.operation == Operation::End);
    if generation == Generation::Classic && !has_end {
        text += &format!("        #   {}\n", writer.labels.values().next().unwrap_or(&"/0"));
    }
    text
}

struct Writer<'a> {
    file: &'a SourceFile,
    generation: Generation,
    /// The label of each line, by its number.
    labels: BTreeMap<usize, &'a str>,
    /// The name that each label goes by, by the place of its definition.
    names: HashMap<Span, &'a str>,
    /// The definition of each label that an operand has.
    uses: BTreeMap<Span, &'a str>,
    words: HashMap<Option<Span>, Vec<Word>>,
}

impl<'a> Writer<'a> {
    fn line_of(&self, text: &str) -> usize {
        self.file.line_of(self.file.span_of(text))
    }

    fn assign_labels(&mut self, layout: &Layout<'a>) {
        let exports = layout.placed.iter().filter(|it| it.action.operation == Operation::Export);
        let exported: HashSet<_> = exports.map(|it| it.action.operand.to_uppercase()).collect();
        let with_bytes: Vec<_> = layout.placed.iter().filter(|it| it.bytes > 0).collect();
        // An exported name cannot change, and one from a macro is the least telling.
        let mut symbols: Vec<_> = layout.symbols.iter().collect();
        symbols.sort_by_key(|it| {
            (!exported.contains(&it.name().to_uppercase()), it.name().contains("__"))
        });
        for symbol in symbols {
            let Meaning::Address(address) = symbol.meaning else { continue };
            let (name, own_line) = (symbol.name(), self.line_of(symbol.spelling));
            let next = with_bytes.partition_point(|it| self.line_of(it.code) < own_line);
            let named = with_bytes.get(next).filter(|it| it.address == address);
            let mut line = named.map_or(own_line, |it| self.line_of(it.code));
            if exported.contains(&name.to_uppercase()) && self.labels.contains_key(&line) {
                line = own_line;
            }
            self.names.insert(self.file.span_of(name), *self.labels.entry(line).or_insert(name));
        }
    }

    /// Its lines, without labels or comments.
    fn statement(&self, placed: &Placed, layout: &Layout) -> Vec<String> {
        let Placed { action, address, bytes, .. } = *placed;
        let is_classic = self.generation == Generation::Classic;
        let row = |mnemonic: &str, operand: &str| format!("{mnemonic:3} {operand}");
        let mnemonic = match action.operation {
            Operation::Instruction(opcode) if is_classic => opcode.classic_mnemonic(),
            Operation::Instruction(opcode) => opcode.mnemonic(),
            Operation::Constant => "K",
            Operation::Origin { .. } => {
                return vec![row(action.mnemonic, &format!("/{:03X}", address.value))];
            }
            Operation::Reserve => return vec![row("$", &format!("={}", bytes.div_ceil(2)))],
            Operation::Import | Operation::Export if is_classic => {
                return vec![row(&self.with_new_names(action.operand), action.mnemonic)];
            }
            _ if action.operand.is_empty() => return vec![row(action.mnemonic, "/0")],
            _ => return vec![row(action.mnemonic, &self.with_new_names(action.operand))],
        };
        let words =
            self.words.get(&Some(self.file.span_of(placed.code))).map_or(&[][..], Vec::as_slice);
        let is_simple = action
            .operand
            .strip_prefix(['/', '='])
            .is_some_and(|digits| digits.chars().all(|c| c.is_ascii_hexdigit()));
        if is_simple
            || layout.symbols.find(action.operand).is_some()
            || words.iter().any(|it| it.operand != Operand::Fixed)
        {
            return vec![row(mnemonic, &self.with_new_names(action.operand))];
        }
        let number = |word: &Word| match action.operation {
            Operation::Constant => format!("/{:04X}", word.value),
            _ => format!("/{:03X}", word.value & 0xFFF),
        };
        words.iter().map(|word| row(mnemonic, &number(word))).collect()
    }

    fn with_new_names(&self, operand: &str) -> String {
        let whole = self.file.span_of(operand);
        let (mut text, mut copied) = (String::new(), whole.range().start);
        for (at, definition) in self.uses.range(self.file.span(copied..copied)..whole.after()) {
            let name = without_colon(definition);
            text += &self.file.text()[copied..at.range().start];
            text += self.names.get(&self.file.span_of(name)).unwrap_or(&name);
            copied = at.range().end;
        }
        text + &self.file.text()[copied..whole.range().end]
    }
}
