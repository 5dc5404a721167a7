//! Words, and the text that some of them take from the source.

use mvn_source::{Diagnostics, Lexeme, SourceFile, Tokens, text};
use nom::bytes::complete::{take_till, take_till1};
use nom::character::complete::{char, multispace1};
use nom::combinator::opt;
use nom::{IResult, Parser};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    Word(&'a str),
    /// The word that takes it, in upper case, and the text.
    Text(&'static str, &'a str),
}

const TAKE_TEXT: [&str; 5] = [".\"", "S\"", "C\"", "ABORT\"", ".("];
/// After these, even `(` and `\` are plain words.
const TAKE_A_WORD: [&str; 3] = ["CHAR", "[CHAR]", ":"];

pub(crate) fn scan<'a>(
    file: &'a SourceFile,
    diagnostics: &mut Diagnostics,
) -> Tokens<'a, Kind<'a>> {
    let mut is_taken = false;
    Tokens::scan_past_errors(file, diagnostics, |input: &'a str| -> IResult<&str, _> {
        if let Ok((rest, _)) = multispace1::<_, ()>(input) {
            return Ok((rest, Lexeme::Skip));
        }
        let (rest, word) = take_till1(char::is_whitespace).parse(input)?;
        let is_plain = std::mem::take(&mut is_taken);
        is_taken = !is_plain && TAKE_A_WORD.iter().any(|it| it.eq_ignore_ascii_case(word));
        let comment = match word {
            _ if is_plain => None,
            "(" => Lexeme::comment(input, "(", ")"),
            _ => Lexeme::comment(input, if word == "\\" { word } else { "#!" }, "\n"),
        };
        match TAKE_TEXT.into_iter().find(|it| !is_plain && it.eq_ignore_ascii_case(word)) {
            Some(taker) => quoted(taker, rest),
            None => Ok(comment.unwrap_or((rest, Lexeme::Token(Kind::Word(word))))),
        }
    })
}

/// The one blank after the word is not part of its text.
fn quoted<'a>(taker: &'static str, input: &'a str) -> IResult<&'a str, Lexeme<Kind<'a>>> {
    let closing = if taker == ".(" { ')' } else { '"' };
    let input = input.strip_prefix([' ', '\t']).unwrap_or(input);
    let (rest, (text, closed)) =
        (take_till(|c| c == closing || c == '\n'), opt(char(closing))).parse(input)?;
    let unclosed = || {
        Lexeme::Bad(
            text!("this text never ends", "este texto não termina"),
            text!(
                "close it with `{closing}` on the same line",
                "feche-o com `{closing}` na mesma linha"
            ),
        )
    };
    Ok((rest, closed.map_or_else(unclosed, |_| Lexeme::Token(Kind::Text(taker, text)))))
}
