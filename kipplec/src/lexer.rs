//! Tokens. Whatever is not one is free text, and is skipped.

use mvn_source::{Diagnostics, Lexeme, SourceFile, Tokens};
use nom::branch::alt;
use nom::bytes::complete::{take_till, take_until, take_while1};
use nom::character::complete::{anychar, char, digit1, one_of};
use nom::combinator::value;
use nom::sequence::delimited;
use nom::{IResult, Parser};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    /// Only a letter that touches an operator names a stack.
    Letters(&'a str),
    Digits(&'a str),
    Text(&'a str),
    Operator(char),
}

pub(crate) fn scan<'a>(
    file: &'a SourceFile,
    diagnostics: &mut Diagnostics,
) -> Tokens<'a, Kind<'a>> {
    Tokens::scan_past_errors(file, diagnostics, |input| {
        for (opening, closing) in [("#", "\n"), ("//", "\n"), ("/*", "*/")] {
            if let Some(comment) = Lexeme::comment(input, opening, closing) {
                return Ok(comment);
            }
        }
        alt((token.map(Lexeme::Token), value(Lexeme::Skip, anychar))).parse(input)
    })
}

fn token(input: &str) -> IResult<&str, Kind<'_>> {
    alt((
        take_while1(|c: char| c.is_ascii_alphabetic() || c == '@').map(Kind::Letters),
        digit1.map(Kind::Digits),
        delimited(char('"'), take_until("\""), char('"')).map(Kind::Text),
        // A word processor's quotes would else pass for free text, and their letters for stacks.
        delimited(one_of("“”"), take_till(|c| "“”\n".contains(c)), one_of("“”")).map(Kind::Text),
        one_of("<>+-?()").map(Kind::Operator),
    ))
    .parse(input)
}
