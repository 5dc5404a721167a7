//! Tokens. The words that only some dialects have stay names, and the parser tells by their place.

use mvn_source::{Diagnostics, Lexeme, SourceFile, Tokens};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{digit1, multispace1};
use nom::combinator::value;
use nom::{IResult, Parser};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    Name(&'a str),
    /// One too large for any width is the largest.
    Number(i64),
    Symbol(&'static str),
}

pub(crate) const KEYWORDS: [&str; 10] =
    ["CONST", "VAR", "PROCEDURE", "CALL", "BEGIN", "END", "IF", "THEN", "WHILE", "DO"];
const SPELLINGS: [(&str, &str); 5] =
    [("<>", "#"), ("!=", "#"), ("≠", "#"), ("≤", "<="), ("≥", ">=")];
const PUNCTUATION: [&str; 18] =
    [":=", "<=", ">=", "<", ">", "=", "#", "+", "-", "*", "/", "(", ")", ",", ";", ".", "!", "?"];
const COMMENTS: [(&str, &str); 4] = [("(*", "*)"), ("/*", "*/"), ("{", "}"), ("//", "\n")];

pub(crate) fn scan<'a>(
    file: &'a SourceFile,
    diagnostics: &mut Diagnostics,
) -> Tokens<'a, Kind<'a>> {
    Tokens::scan_past_errors(file, diagnostics, |input| {
        let comment = COMMENTS
            .into_iter()
            .find_map(|(opening, closing)| Lexeme::comment(input, opening, closing));
        comment.map_or_else(
            || alt((value(Lexeme::Skip, multispace1), token.map(Lexeme::Token))).parse(input),
            Ok,
        )
    })
}

fn token(input: &str) -> IResult<&str, Kind<'_>> {
    let number = digit1.map(|digits: &str| Kind::Number(digits.parse().unwrap_or(i64::MAX)));
    let word = take_while1(|c: char| c.is_alphanumeric() || c == '_').map(|word: &str| {
        KEYWORDS
            .into_iter()
            .find(|it| it.eq_ignore_ascii_case(word))
            .map_or(Kind::Name(word), Kind::Symbol)
    });
    let mut symbols = SPELLINGS.into_iter().chain(PUNCTUATION.map(|symbol| (symbol, symbol)));
    let (spelling, symbol) =
        symbols.find(|(spelling, _)| input.starts_with(spelling)).unwrap_or(SPELLINGS[0]);
    alt((number, word, value(Kind::Symbol(symbol), tag(spelling)))).parse(input)
}
