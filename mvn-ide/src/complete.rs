//! What could be typed at the cursor. Choosing among it by what is typed is the editor's work.

use std::collections::BTreeMap;

use mvn_core::Opcode;
use mvn_source::{Class, Role, Span, Text};

use crate::document::Document;
use crate::index::Context;
use crate::{Entry, Position, Project, Range, hover};

/// No phrase has more words than this.
const MOST_WORDS: usize = 7;

/// Something to type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    /// The text to put in.
    pub name: String,
    /// What it replaces: the part of it that was typed.
    pub range: Range,
    /// What it is the name of.
    pub role: Role,
    /// The text defines it, and not the language.
    pub is_own: bool,
    /// Its declaration.
    pub signature: String,
    /// What it is, in Markdown.
    pub meaning: Text,
}

impl Project {
    /// The mnemonics, labels, phrases, words and names that fit at a position.
    pub fn completions(&self, name: &str, position: Position) -> Vec<Completion> {
        let Some(document) = self.documents.get(name) else { return Vec::new() };
        let offset = document.offset(position);
        let word = word_before(document, offset);
        if is_in_prose(document, word) {
            return Vec::new();
        }
        if document.is_assembly() {
            self.in_assembly(document, word)
        } else {
            in_scope(document, word)
        }
    }

    fn in_assembly(&self, document: &Document, word: Span) -> Vec<Completion> {
        let file = document.file();
        let index = document.index();
        let is_earlier_on_line = |span: Span| {
            span.range().end <= word.range().start && file.line_of(span) == file.line_of(word)
        };
        let mnemonic = pieces_before(document, word)
            .iter()
            .rev()
            .take_while(|(span, _)| is_earlier_on_line(*span))
            .find(|(_, class)| *class == Class::Keyword)
            .map(|(span, _)| file.slice(*span));
        let all = 0..index.survey.names().len();
        let offer = |at| completion(document, at, document.range(word));
        let with_constants = |mut others: Vec<Completion>| {
            let constants = all.clone().filter(|&at| index.named(at).role == Role::Constant);
            others.extend(constants.map(offer));
            others
        };
        match mnemonic {
            None => {
                all.map(offer).filter(|it| matches!(it.role, Role::Keyword | Role::Macro)).collect()
            }
            Some("@" | "&" | "$") => with_constants(Vec::new()),
            Some("<") => self.exports_of_others(document, word),
            Some(mnemonic) => match Opcode::from_mnemonic(mnemonic) {
                Some(Opcode::Get) => {
                    with_constants(devices(["/000", "/300"], document.range(word)))
                }
                Some(Opcode::Put) => {
                    with_constants(devices(["/100", "/200", "/300"], document.range(word)))
                }
                _ if file.slice(word).starts_with(['/', '=', '@', '#']) => Vec::new(),
                _ => {
                    let offset = word.range().start;
                    let visible =
                        all.filter(|&at| index.fits(index.named(at), Context::Anything, offset));
                    without_repeats(
                        visible
                            .map(offer)
                            .filter(|it| !matches!(it.role, Role::Keyword | Role::Macro)),
                    )
                }
            },
        }
    }

    fn exports_of_others(&self, document: &Document, word: Span) -> Vec<Completion> {
        let mut offers = Vec::new();
        for other in self.other_modules(document) {
            let index = other.index();
            for &label in index.exports.iter().filter_map(|export| index.mentions.get(export)) {
                offers.push(completion(other, label, document.range(word)));
            }
        }
        without_repeats(offers.into_iter())
    }
}

fn in_scope(document: &Document, word: Span) -> Vec<Completion> {
    let index = document.index();
    let context = index.context_before(pieces_before(document, word).len(), document.file());
    let mut fitting = Vec::new();
    for (at, named) in index.survey.names().iter().enumerate() {
        let is_being_defined = named.place.is_some_and(|it| it.range().start == word.range().start);
        // Signs are quicker typed than chosen, except in Forth, where they are words.
        let is_sign = named.role == Role::Keyword && !named.name.contains(char::is_alphabetic);
        if index.fits(named, context, word.range().start) && !is_being_defined && !is_sign {
            fitting.push((named.place, at));
        }
    }
    // The innermost of each spelling comes last, and stays.
    fitting.sort();
    without_repeats(fitting.into_iter().map(|(_, at)| {
        let typed = typed_of(document, &index.named(at).name, word);
        completion(document, at, document.range(typed))
    }))
}

fn completion(document: &Document, at: usize, range: Range) -> Completion {
    let named = document.index().named(at);
    Completion {
        name: named.name.clone(),
        range,
        role: named.role,
        is_own: named.place.is_some() && named.role != Role::Keyword,
        signature: named.signature.clone(),
        meaning: hover::meaning((document, at)),
    }
}

fn devices<const COUNT: usize>(operands: [&str; COUNT], range: Range) -> Vec<Completion> {
    let device = |operand: &str| {
        let entry = Entry::named(operand)?;
        Some(Completion {
            name: operand.to_owned(),
            range,
            role: Role::Constant,
            is_own: false,
            signature: entry.form.to_owned(),
            meaning: entry.description(),
        })
    };
    operands.into_iter().filter_map(device).collect()
}

fn without_repeats(offers: impl Iterator<Item = Completion>) -> Vec<Completion> {
    let by_name: BTreeMap<_, _> = offers.map(|offer| (offer.name.clone(), offer)).collect();
    by_name.into_values().collect()
}

/// The part of a word that stands before the cursor. It may be empty.
fn word_before(document: &Document, offset: usize) -> Span {
    let before = &document.file().text()[..offset];
    let rest = match document.language.name() {
        "asm" => before.trim_end_matches(|c: char| !c.is_whitespace() && c != '+' && c != '-'),
        "forth" => before.trim_end_matches(|c: char| !c.is_whitespace()),
        _ => before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_'),
    };
    document.file().span(rest.len()..offset)
}

/// A phrase replaces all of its words that were typed, and not only the last.
fn typed_of(document: &Document, name: &str, word: Span) -> Span {
    let file = document.file();
    let earlier = pieces_before(document, word);
    for (first, _) in &earlier[earlier.len().saturating_sub(MOST_WORDS)..] {
        let span = file.span(first.range().start..word.range().end);
        let typed = file.slice(span);
        if name.contains(' ')
            && name.get(..typed.len()).is_some_and(|it| it.eq_ignore_ascii_case(typed))
        {
            return span;
        }
    }
    word
}

fn pieces_before(document: &Document, word: Span) -> &[(Span, Class)] {
    let pieces = document.index().survey.pieces();
    &pieces[..pieces.partition_point(|(span, _)| span.range().start < word.range().start)]
}

/// Whether the cursor, at the end of `word`, is in a comment, a string or a number.
fn is_in_prose(document: &Document, word: Span) -> bool {
    let file = document.file();
    let cursor = word.range().end;
    let pieces = document.index().survey.pieces();
    let earlier = &pieces[..pieces.partition_point(|(span, _)| span.range().start < cursor)];
    let Some(&(span, class)) = earlier.last() else { return false };
    match class {
        // In Kipple all that is not yet an operand is free text.
        Class::Comment if document.language.name() == "kipple" => word.range().len() > 1,
        Class::Comment => file.line_of(span.after()) >= file.line_of(word),
        Class::Text => cursor < span.range().end,
        Class::Integer(_) | Class::Number => {
            cursor <= span.range().end && !["asm", "forth"].contains(&document.language.name())
        }
        _ => false,
    }
}
