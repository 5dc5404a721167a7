//! A source, written again as an original assembler takes it: with the same words and comments.
//!
//! The originals allow one label to a line, and none alone. So each label moves to the statement
//! that it names, and where several name one, all their uses take the first. They have no sums
//! either. One that is a fixed number is written as that number, and one that moves with the module
//! gets a label on the word that it means: in `T $ =4`, `T+2` cuts the space in two.

mod labels;

use std::collections::{BTreeMap, HashMap, HashSet};

use mvn_core::{Instruction, Opcode};
use mvn_link::{Generation, Operand, Word};
use mvn_source::{Diagnostics, SourceFile, Span};

use crate::assemble::encode;
use crate::expression::Term;
use crate::fields::Fields;
use crate::layout::{Layout, Placed, lay_out};
use crate::parser::Parser;
use crate::portability::Checker;
use crate::statement::Operation;
use crate::symbols::without_colon;
use crate::{Options, Portability};
use labels::Labels;

/// Writes `file`, which has no macros and no errors, as that generation's assembler takes it. What
/// has no plain form, such as a sum with an imported name, stays as it is.
pub fn plain_source(file: &SourceFile, options: &Options, generation: Generation) -> String {
    let mut unheard = Diagnostics::new();
    let mut checker = Checker::new(file, Portability::Ignore);
    let layout = lay_out(&Parser::new(file), options, &mut checker, &mut unheard);
    let encoded = encode(&layout, checker, &mut unheard);
    let mut writer = Writer {
        file,
        layout: &layout,
        generation,
        labels: Labels::of(file, &layout, generation),
        uses: BTreeMap::new(),
        words: HashMap::new(),
    };
    for word in encoded.module.words() {
        writer.words.entry(word.span).or_default().push(*word);
    }
    for (text, term) in encoded.terms {
        if let Term::Label(definition) = term {
            writer.uses.insert(file.span_of(text), definition);
        }
    }
    for placed in &layout.placed {
        if let Some(target) = writer.unnamed_target(placed) {
            writer.labels.name_the_word_at(target);
        }
    }
    writer.text()
}

struct Writer<'a> {
    file: &'a SourceFile,
    layout: &'a Layout<'a>,
    generation: Generation,
    labels: Labels<'a>,
    /// The definition of each label that an operand has.
    uses: BTreeMap<Span, &'a str>,
    words: HashMap<Option<Span>, Vec<Word>>,
}

/// A line of the result, but for its label and comment.
struct Row {
    /// How many bytes into its statement it lies.
    offset: u16,
    code: String,
}

impl Row {
    fn new(offset: u16, mnemonic: &str, operand: &str) -> Self {
        Self { offset, code: format!("{mnemonic:3} {operand}") }
    }
}

impl Writer<'_> {
    fn text(&self) -> String {
        let is_classic = self.generation == Generation::Classic;
        let mut text = String::new();
        let mut statements = HashMap::new();
        for placed in &self.layout.placed {
            let mut rows = self.rows(placed);
            // The classic assembler wants an export before the label's definition.
            if is_classic && placed.action.operation == Operation::Export {
                text += &line("", &rows.remove(0).code, "");
            }
            statements.insert(self.labels.line_of(placed.code), rows);
        }
        let rows = statements.values().flatten();
        let mut mentioned: HashSet<_> =
            rows.flat_map(|it| it.code.split([' ', '+', '-'])).collect();
        let exports = text.clone();
        mentioned.extend(exports.split_whitespace());

        for (number, source) in (1..).zip(self.file.text().lines()) {
            let mut comment = Fields::split(source).comment;
            let rows = statements.get(&number).map_or(&[][..], Vec::as_slice);
            for row in rows {
                let label = self.labels.at(number, row.offset).unwrap_or_default();
                text += &line(label, &row.code, std::mem::take(&mut comment));
            }
            if !rows.is_empty() {
                continue;
            }
            // A label that names no statement goes, unless an operand cannot do without it.
            match self.labels.at(number, 0).filter(|label| mentioned.contains(label)) {
                Some(label) => text += &line(label, NO_SPACE, comment),
                None if comment.len() == source.len() => {
                    text += &format!("{}\n", comment.trim_end())
                }
                None => text += &format!("{}\n", format!("{:8}{comment}", "").trim_end()),
            }
        }
        if is_classic && !self.layout.has_end_mark() {
            let first = statements
                .keys()
                .filter_map(|&number| Some((number, self.labels.at(number, 0)?)))
                .min();
            text += &line("", &format!("#   {}", first.map_or("/0", |(_, label)| label)), "");
        }
        text
    }

    fn words_of(&self, placed: &Placed) -> &[Word] {
        self.words.get(&Some(self.file.span_of(placed.code))).map_or(&[], Vec::as_slice)
    }

    /// The relocatable address that a statement uses, if its operand is not that address's label.
    fn unnamed_target(&self, placed: &Placed) -> Option<u16> {
        let [word] = self.words_of(placed) else { return None };
        let is_label = self.layout.symbols.find(placed.action.operand).is_some();
        let moves = word.operand == Operand::Relocatable { addend: 0 };
        (moves && !is_label).then_some(word.value & 0xFFF)
    }

    fn mnemonic(&self, opcode: Opcode) -> &'static str {
        match self.generation {
            Generation::Classic => opcode.classic_mnemonic(),
            _ => opcode.mnemonic(),
        }
    }

    fn rows(&self, placed: &Placed) -> Vec<Row> {
        let Placed { action, address, .. } = *placed;
        let operand = self.with_new_names(action.operand);
        let row = match action.operation {
            Operation::Instruction(_) | Operation::Constant => return self.word_rows(placed),
            Operation::Reserve => return self.reserve_rows(placed),
            Operation::Origin { .. } => {
                Row::new(0, action.mnemonic, &format!("/{:03X}", address.value))
            }
            Operation::Import | Operation::Export if self.generation == Generation::Classic => {
                Row::new(0, &operand, action.mnemonic)
            }
            // What follows `#` changes nothing, and yet must be defined.
            Operation::End if self.layout.symbols.find(action.operand).is_none() => {
                Row::new(0, action.mnemonic, "/0")
            }
            _ => Row::new(0, action.mnemonic, &operand),
        };
        vec![row]
    }

    /// A `$` for each piece of the space that has a label.
    fn reserve_rows(&self, placed: &Placed) -> Vec<Row> {
        let number = self.labels.line_of(placed.code);
        let mut rows = Vec::new();
        let mut start = 0;
        for end in self.labels.inside(number).chain([placed.bytes]) {
            rows.push(Row::new(start, "$", &format!("={}", (end - start).div_ceil(2))));
            start = end;
        }
        rows
    }

    fn word_rows(&self, placed: &Placed) -> Vec<Row> {
        let action = placed.action;
        let words = self.words_of(placed);
        let mnemonic = match action.operation {
            Operation::Instruction(opcode) => self.mnemonic(opcode),
            _ => "K",
        };
        // `K TABLE+/8000` is the same word as `LD TABLE`.
        let as_instruction = |word: &Word| self.mnemonic(Instruction(word.value).opcode());
        if let Some(label) = self.unnamed_target(placed).and_then(|it| self.labels.of_word(it)) {
            let has_opcode = words[0].value > 0xFFF;
            return vec![Row::new(
                0,
                if has_opcode { as_instruction(&words[0]) } else { mnemonic },
                label,
            )];
        }
        if let [word @ Word { operand: Operand::Imported { import, addend: 0 }, .. }] = words {
            return vec![Row::new(0, as_instruction(word), self.labels.of_import(*import))];
        }
        let digits = action.operand.strip_prefix(['/', '=']);
        let is_simple = digits.is_some_and(|it| it.chars().all(|c| c.is_ascii_hexdigit()));
        if is_simple
            || self.layout.symbols.find(action.operand).is_some()
            || words.iter().any(|it| it.operand != Operand::Fixed)
        {
            return vec![Row::new(0, mnemonic, &self.with_new_names(action.operand))];
        }
        let number = |word: &Word| match action.operation {
            Operation::Constant => format!("/{:04X}", word.value),
            _ => format!("/{:03X}", word.value & 0xFFF),
        };
        (0..)
            .step_by(2)
            .zip(words)
            .map(|(at, word)| Row::new(at, mnemonic, &number(word)))
            .collect()
    }

    fn with_new_names(&self, operand: &str) -> String {
        let whole = self.file.span_of(operand);
        let mut text = String::new();
        let mut copied = whole.range().start;
        for (at, definition) in self.uses.range(self.file.span(copied..copied)..whole.after()) {
            text += &self.file.text()[copied..at.range().start];
            text += self.labels.new_name(without_colon(definition));
            copied = at.range().end;
        }
        text + &self.file.text()[copied..whole.range().end]
    }
}

/// A statement that takes no room, for a label to stand on.
const NO_SPACE: &str = "$   =0";

fn line(label: &str, code: &str, comment: &str) -> String {
    let whole = format!("{:23} {comment}", format!("{label:7} {code}"));
    format!("{}\n", whole.trim_end())
}
