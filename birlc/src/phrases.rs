//! The phrases. Only a whole phrase is reserved, so `A` and `O` are ordinary names.

use mvn_source::closest;

use crate::token::Kind::{self, Phrase, Symbol};
use crate::token::Opening;

/// Each word lists its spellings, without accents. A longer phrase comes before its prefix.
const PHRASES: [(&str, Kind); 29] = [
    ("HORA DO SHOW", Phrase(Opening::Main)),
    ("OH|O O HOME|HOMI|HOMEM|HOMIM AI PO", Phrase(Opening::Function)),
    ("ELE QUE A GENTE QUER ?", Phrase(Opening::If)),
    ("QUE NAO|NUM VAI DAR O QUE ?", Phrase(Opening::ElseIf)),
    ("NAO VAI DAR NAO", Phrase(Opening::Else)),
    ("NEGATIVA BAMBAM", Phrase(Opening::While)),
    ("MAIS QUERO MAIS", Phrase(Opening::For)),
    ("DERRUBAR ARVORES", Phrase(Opening::Switch)),
    ("AJUDA O MALUCO TA DOENTE", Phrase(Opening::Call)),
    ("AJUDA O MALUCO QUE TA DOENTE", Phrase(Opening::Call)),
    ("NEGATIVA", Phrase(Opening::Not)),
    ("CE QUER VER ESSA PORRA|PORA ?", Kind::Name("printf")),
    ("QUE QUE CE QUER MONSTRAO ?", Kind::Name("scanf")),
    ("BORA CUMPADE|CUMPADI", Symbol("return")),
    ("SAI FILHO|FILHA DA PUTA", Symbol("break")),
    ("SAI FDP", Symbol("break")),
    ("VAMO MONSTRO", Symbol("continue")),
    ("BIRL", Symbol("}")),
    ("FRANGO", Symbol("char")),
    ("MONSTRINHO", Symbol("short")),
    ("MONSTRO", Symbol("int")),
    ("MONSTRAO", Symbol("long")),
    ("TRAPEZIO DESCENDENTE", Symbol("double")),
    ("TRAPEZIO", Symbol("float")),
    ("BICEPS", Symbol("unsigned")),
    ("TREZE MEMO", Symbol("_Bool")),
    ("FIBRA", Kind::Name("true")),
    ("AGUA", Kind::Name("false")),
    ("IBERAPUERA", Symbol("default")),
];

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn unaccented(character: char) -> char {
    match character {
        'Á' | 'Ã' | 'Â' => 'A',
        'É' | 'Ê' => 'E',
        'Í' => 'I',
        'Ó' | 'Ô' => 'O',
        other => other,
    }
}

/// The phrase that `input` starts with, and what follows it.
pub(crate) fn phrase(input: &str) -> Option<(&str, Kind<'static>)> {
    find(input).map(|(rest, index)| (rest, PHRASES[index].1.clone()))
}

/// What follows the phrase that `input` starts with, and that phrase's index.
fn find(input: &str) -> Option<(&str, usize)> {
    let first = unaccented(input.chars().next()?);
    for (index, (pattern, _)) in PHRASES.iter().enumerate() {
        if pattern.starts_with(first)
            && let Some(rest) = pattern.split(' ').try_fold(input, after_word)
        {
            return Some((rest, index));
        }
    }
    None
}

/// What follows the next word of `input`, if that is one of `spellings`, such as `NAO|NUM`.
fn after_word<'a>(input: &'a str, spellings: &str) -> Option<&'a str> {
    let start = input.trim_start();
    // A phrase's `?` may be left out.
    if spellings == "?" {
        return Some(start.strip_prefix('?').unwrap_or(input));
    }
    let (word, rest) = start.split_at(start.find(|c| !is_word_character(c)).unwrap_or(start.len()));
    let is_written = |spelling: &str| word.chars().map(unaccented).eq(spelling.chars());
    spellings.split('|').any(is_written).then_some(rest)
}

/// A phrase that some words were meant to be.
pub(crate) struct Slip {
    pub phrase: String,
    pub kind: Kind<'static>,
    /// The bytes that those words take.
    pub length: usize,
}

/// The phrase that the words at the start of `text` are a slip for.
pub(crate) fn nearest(text: &str) -> Option<Slip> {
    let line = text.split(|c: char| !is_word_character(c) && c != ' ').next()?;
    let written: Vec<_> = line.split_whitespace().take(7).collect();
    let plain = |word: &&str| word.to_uppercase().chars().map(unaccented).collect();
    let words: Vec<String> = written.iter().map(plain).collect();
    let phrases: Vec<_> = PHRASES.iter().map(|(pattern, _)| usual_spelling(pattern)).collect();
    let mut slips = Vec::new();
    for count in (1..=words.len()).rev() {
        let typed = words[..count].join(" ");
        let Some(phrase) = closest(&typed, phrases.iter().map(String::as_str)) else { continue };
        let index = phrases.iter().position(|other| other == phrase)?;
        let last = written[count - 1];
        let length = last.as_ptr().addr() + last.len() - text.as_ptr().addr();
        let slip = Slip { phrase: phrase.to_owned(), kind: PHRASES[index].1.clone(), length };
        slips.push((phrase.split(' ').count().abs_diff(count), slip));
    }
    // `MONSTOR m` is nearly `MONSTRAO` too, but a slip seldom changes the number of words.
    slips.into_iter().min_by_key(|(words_off, _)| *words_off).map(|(_, slip)| slip)
}

/// How the manual writes the phrase that `text` starts with.
pub(crate) fn usual_form(text: &str) -> Option<String> {
    let (_, index) = find(text)?;
    usual_forms().nth(index)
}

pub(crate) fn usual_forms() -> impl Iterator<Item = String> {
    let mark = |pattern: &str| if pattern.ends_with('?') { "?" } else { "" };
    PHRASES.iter().map(move |(pattern, _)| usual_spelling(pattern) + mark(pattern))
}

/// The first spelling of each word, without the `?`.
fn usual_spelling(pattern: &str) -> String {
    let words = pattern.split(' ').filter(|word| *word != "?");
    words.filter_map(|word| word.split('|').next()).collect::<Vec<_>>().join(" ")
}
