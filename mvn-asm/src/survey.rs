//! What an editor is told of a source: both passes are run, whatever errors they find.
//!
//! A line that the first pass cannot read has no known size. From it to the next origin no address
//! is told, and neither is a word that names a label there.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use mvn_core::Opcode;
use mvn_link::{Address, Content, Word};
use mvn_source::{Class, Diagnostics, Named, Role, SourceFile, Span, Survey};

use crate::assemble::encode;
use crate::expression::Term;
use crate::fields::Fields;
use crate::layout::{Layout, Placed, lay_out};
use crate::parser::Parser;
use crate::portability::Checker;
use crate::statement::Operation;
use crate::symbols::{Meaning, without_colon};
use crate::{Options, line_parts};

/// The names, the addresses and the words of a source.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AssemblySurvey {
    /// Its labels, imports and pieces.
    pub survey: Survey,
    /// The statements that take memory and whose address is sure, in order.
    pub statements: Vec<Located>,
    /// The address of each label where it is sure, by the place of its definition.
    pub addresses: BTreeMap<Span, Address>,
    /// The name on each line of `>`.
    pub exports: Vec<Span>,
    /// Where the included files define their names. In the survey those have no place.
    pub included: BTreeMap<String, Span>,
}

/// A statement, and where it goes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Located {
    /// Its line, without the comment.
    pub span: Span,
    /// The address of its first word.
    pub address: Address,
    /// How many bytes it takes.
    pub bytes: u16,
    /// Its first word, unless that is in doubt or is only reserved.
    pub word: Option<Word>,
}

pub(crate) fn survey_plain(file: &SourceFile, options: &Options) -> AssemblySurvey {
    let mut diagnostics = Diagnostics::new();
    let mut checker = Checker::new(file, crate::Portability::Ignore);
    let layout = lay_out(&Parser::new(file), options, &mut checker, &mut diagnostics);
    let doubts = Doubts::of(file, &layout, &diagnostics);
    let encoded = encode(&layout, checker, &mut diagnostics);

    let mut result = AssemblySurvey::default();
    result.survey.ignores_case = true;
    result.survey.is_partial = diagnostics.has_errors();
    let mut terms = [layout.terms.clone(), encoded.terms].concat();
    terms.sort_by_key(|(text, _)| text.as_ptr());
    add_pieces(file, &terms, &mut result.survey);
    add_labels(file, &layout, &doubts, &mut result);

    let mut lines_in_doubt = HashSet::new();
    for &(text, term) in &terms {
        let Term::Label(definition) = term else { continue };
        result.survey.mention(file.span_of(without_colon(text)), file.span_of(definition));
        if doubts.cover(file.span_of(definition)) {
            lines_in_doubt.insert(file.line_of(file.span_of(text)));
        }
    }
    let mut first_words = BTreeMap::new();
    for word in encoded.module.words().filter(|word| word.content != Content::Reserved) {
        first_words.entry(word.span).or_insert(*word);
    }
    for placed in &layout.placed {
        let span = file.span_of(placed.code);
        if placed.action.operation == Operation::Export {
            result.exports.push(file.span_of(placed.action.operand));
        } else if placed.bytes > 0 && !doubts.cover(span) {
            let is_sure = !lines_in_doubt.contains(&file.line_of(span));
            let word = if is_sure { first_words.get(&Some(span)).copied() } else { None };
            let Placed { address, bytes, .. } = *placed;
            result.statements.push(Located { span, address, bytes, word });
        }
    }
    result
}

/// The parts of the text whose addresses are unknown.
struct Doubts(Vec<Range<usize>>);

impl Doubts {
    fn of(file: &SourceFile, layout: &Layout, first_pass: &Diagnostics) -> Self {
        let mut origins = Vec::new();
        for placed in &layout.placed {
            if let Operation::Origin { .. } = placed.action.operation {
                origins.push(file.span_of(placed.code).range().start);
            }
        }
        let mut ranges = Vec::new();
        for error in first_pass.iter().filter(|it| it.is_error()).filter_map(|it| it.span()) {
            let start = error.range().end;
            let next_origin = origins.get(origins.partition_point(|&origin| origin < start));
            ranges.push(start..next_origin.copied().unwrap_or(usize::MAX));
        }
        Self(ranges)
    }

    fn cover(&self, span: Span) -> bool {
        self.0.iter().any(|range| range.contains(&span.range().start))
    }
}

fn add_labels(file: &SourceFile, layout: &Layout, doubts: &Doubts, result: &mut AssemblySurvey) {
    let mut called = HashSet::new();
    for placed in &layout.placed {
        if let Operation::Instruction(Opcode::Call | Opcode::Return) = placed.action.operation {
            called.extend(layout.symbols.find(placed.action.operand).map(|it| it.spelling));
        }
    }
    let with_bytes: Vec<_> = layout.placed.iter().filter(|placed| placed.bytes > 0).collect();
    for symbol in layout.symbols.all() {
        let place = file.span_of(symbol.name());
        let next =
            with_bytes.partition_point(|it| file.span_of(it.code).range().end < place.range().end);
        let role = match with_bytes.get(next).map(|placed| placed.action.operation) {
            _ if matches!(symbol.meaning, Meaning::Import(_)) => Role::Import,
            _ if called.contains(symbol.spelling) => Role::Routine,
            Some(Operation::Constant | Operation::Reserve) => Role::Variable,
            _ => Role::Label,
        };
        let code = Fields::split(file.line(file.line_of(place)).unwrap_or_default()).code;
        let named = result.survey.define(Named::new(symbol.name(), role, place, code.to_owned()));
        named.extent = Some(file.span_of(code));
        if let Meaning::Address(address) = symbol.meaning
            && !doubts.cover(place)
        {
            result.addresses.insert(place, address);
        }
    }
}

/// Tells the class of each piece of each line. `terms` are in the order of the text.
fn add_pieces(file: &SourceFile, mut terms: &[(&str, Term)], survey: &mut Survey) {
    for line in line_parts(file) {
        let end = line.line.range().end;
        let on_line;
        (on_line, terms) = terms
            .split_at(terms.partition_point(|(text, _)| file.span_of(text).range().end <= end));
        if line.is_misread {
            for field in Fields::split(file.slice(line.line)).list() {
                survey.add_piece(file.span_of(without_colon(field)), Class::Name);
            }
        }
        if let Some(head) = line.head {
            survey.add_piece(file.span_of(without_colon(file.slice(head))), Class::Name);
        }
        if let Some(mnemonic) = line.mnemonic {
            survey.add_piece(mnemonic, Class::Keyword);
        }
        if let Some(operand) = line.operand {
            add_operand(file, operand, on_line, survey);
        }
        if let Some(comment) = line.comment {
            survey.add_piece(comment, Class::Comment);
        }
    }
}

fn add_operand(file: &SourceFile, operand: Span, terms: &[(&str, Term)], survey: &mut Survey) {
    let text = file.slice(operand);
    if terms.is_empty() {
        let class = match text.chars().next() {
            Some('"' | '\'') => Class::Text,
            Some('/' | '=' | '@' | '#') => Class::Number,
            _ => Class::Name,
        };
        survey.add_piece(operand, class);
    }
    for &(text, term) in terms {
        match term {
            Term::Number(value) => survey.add_piece(file.span_of(text), Class::Integer(value)),
            Term::Label(_) => survey.add_piece(file.span_of(without_colon(text)), Class::Name),
        }
    }
}
