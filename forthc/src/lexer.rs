//! Words, and the text that some of them take from the source.
//!
//! A Forth word may read the source as it likes, so the compiler takes its words one at a time
//! (see `reader/input.rs`). The tokens here are for what needs a look at a whole file without
//! running it: listings, editors, and finding the files that it includes.

use mvn_source::{Diagnostics, Lexeme, SourceFile, Tokens, text};
use nom::bytes::complete::take_till1;
use nom::{IResult, Parser};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    Word(&'a str),
    /// The word that takes it, in upper case, and the text.
    Text(&'static str, &'a str),
}

/// What is left of the input, and what was found before that.
pub(crate) type Found<'a> = (&'a str, Lexeme<Kind<'a>>);

pub(crate) const TAKE_TEXT: [&str; 6] = [".\"", "S\"", "S\\\"", "C\"", "ABORT\"", ".("];
/// After these, even `(` and `\` are plain words.
const TAKE_A_WORD: [&str; 7] = ["CHAR", "[CHAR]", ":", "POSTPONE", "[COMPILE]", "'", "[']"];

impl Kind<'_> {
    pub(crate) fn is_one_of(&self, names: &[&str]) -> bool {
        matches!(self, Self::Word(word) if names.iter().any(|it| it.eq_ignore_ascii_case(word)))
    }
}

/// The tokens of a file, without those of the files that it includes.
pub(crate) fn scan<'a>(
    file: &'a SourceFile,
    diagnostics: &mut Diagnostics,
) -> Tokens<'a, Kind<'a>> {
    let included = file.text().len() - file.own_text().len();
    let mut is_taken = false;
    Tokens::scan_past_errors(file, diagnostics, |input: &'a str| -> IResult<&str, _> {
        let own = &input[..input.len() - included];
        if own.is_empty() {
            return Ok(("", Lexeme::Skip));
        }
        let (rest, found) = lexeme(own, &mut is_taken)?;
        Ok((&input[own.len() - rest.len()..], found))
    })
}

/// The tokens of any text, past its mistakes.
pub(crate) fn kinds(mut text: &str) -> impl Iterator<Item = Kind<'_>> {
    let mut is_taken = false;
    std::iter::from_fn(move || {
        loop {
            let (rest, found) = lexeme(text, &mut is_taken).ok()?;
            text = rest;
            if let Lexeme::Token(kind) = found {
                return Some(kind);
            }
        }
    })
}

fn lexeme<'a>(input: &'a str, is_taken: &mut bool) -> IResult<&'a str, Lexeme<Kind<'a>>> {
    if input.starts_with(char::is_whitespace) {
        return Ok((input.trim_start(), Lexeme::Skip));
    }
    let (rest, word) = take_till1(char::is_whitespace).parse(input)?;
    let plain = (rest, Lexeme::Token(Kind::Word(word)));
    if std::mem::take(is_taken) {
        return Ok(plain);
    }
    *is_taken = Kind::Word(word).is_one_of(&TAKE_A_WORD);
    Ok(match TAKE_TEXT.into_iter().find(|it| it.eq_ignore_ascii_case(word)) {
        // The one blank after the word is not part of its text.
        Some(taker) => quoted(taker, rest.strip_prefix([' ', '\t']).unwrap_or(rest)),
        None => comment(word, rest).unwrap_or(plain),
    })
}

/// The comment that `word` starts, if it starts one.
pub(crate) fn comment<'a>(word: &str, rest: &'a str) -> Option<Found<'a>> {
    if word == "(" {
        return Lexeme::comment(rest, "", ")");
    }
    let ends_with_the_line = word == "\\" || word.starts_with("#!");
    ends_with_the_line.then(|| (&rest[rest.find('\n').unwrap_or(rest.len())..], Lexeme::Skip))
}

pub(crate) fn quoted<'a>(taker: &'static str, input: &'a str) -> Found<'a> {
    let closing = if taker == ".(" { ')' } else { '"' };
    let mut is_escaped = false;
    let end = input.find(|character| {
        let is_end = character == '\n' || character == closing && !is_escaped;
        is_escaped = taker == "S\\\"" && character == '\\' && !is_escaped;
        is_end
    });
    let (text, rest) = input.split_at(end.unwrap_or(input.len()));
    if let Some(rest) = rest.strip_prefix(closing) {
        return (rest, Lexeme::Token(Kind::Text(taker, text)));
    }
    let cause = text!("this text never ends", "este texto não foi fechado");
    let fix = text!(
        "close it with `{closing}` on the same line",
        "feche o texto com `{closing}` na mesma linha"
    );
    (rest, Lexeme::Bad(cause, fix))
}
