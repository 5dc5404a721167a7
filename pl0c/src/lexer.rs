//! Tokens. The words that only some dialects have stay names, and the parser tells by their place.
//!
//! `#` means "not equal" in some dialects and starts a comment in others. It is the relation only
//! where a condition still lacks one, so the lexer follows each condition as far as that.
//! In `IF a # b THEN # note`, the first is the relation and the second starts a comment.

use mvn_source::{Diagnostics, Lexeme, SourceFile, Tokens, text};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while1};
use nom::character::complete::{alpha1, char, digit1, multispace1, one_of, space0};
use nom::combinator::value;
use nom::{IResult, Parser};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    Name(&'a str),
    /// A number too large for any width is read as `i64::MAX`.
    Number(i64),
    Symbol(&'static str),
}

pub(crate) const KEYWORDS: [&str; 10] =
    ["CONST", "VAR", "PROCEDURE", "CALL", "BEGIN", "END", "IF", "THEN", "WHILE", "DO"];
const SPELLINGS: [(&str, &str); 6] =
    [("==", "="), ("<>", "#"), ("!=", "#"), ("≠", "#"), ("≤", "<="), ("≥", ">=")];
const PUNCTUATION: [&str; 20] = [
    ":=", "<=", ">=", "<", ">", "=", "#", "+", "-", "*", "/", "(", ")", ",", ";", ".", "!", "?",
    "[", "]",
];
const COMMENTS: [(&str, &str); 5] =
    [("(*", "*)"), ("/*", "*/"), ("{", "}"), ("//", "\n"), ("#", "\n")];

/// Where the lexer is in the left side of a condition.
#[derive(Clone, Copy)]
enum Place {
    BeforeOperand,
    AfterOperand,
    /// `odd` is the keyword if an operand follows, and may otherwise be a variable.
    AfterOdd,
    Elsewhere,
}

impl Place {
    fn after(self, token: &Kind) -> Self {
        match (self, token) {
            (_, Kind::Symbol("IF" | "WHILE")) => Self::BeforeOperand,
            (Self::Elsewhere, _)
            | (Self::AfterOdd, Kind::Name(_) | Kind::Number(_) | Kind::Symbol("(")) => {
                Self::Elsewhere
            }
            (_, Kind::Name(name)) if name.eq_ignore_ascii_case("ODD") => Self::AfterOdd,
            (_, Kind::Name(_) | Kind::Number(_) | Kind::Symbol(")")) => Self::AfterOperand,
            (_, Kind::Symbol("+" | "-" | "*" | "/" | "(")) => Self::BeforeOperand,
            (_, Kind::Symbol(_)) => Self::Elsewhere,
        }
    }
}

pub(crate) fn scan<'a>(
    file: &'a SourceFile,
    diagnostics: &mut Diagnostics,
) -> Tokens<'a, Kind<'a>> {
    let mut place = Place::Elsewhere;
    Tokens::scan_past_errors(file, diagnostics, |input| {
        let found = lexeme(input, place);
        if let Ok((_, Lexeme::Token(kind))) = &found {
            place = place.after(kind);
        }
        found
    })
}

fn lexeme(input: &str, place: Place) -> IResult<&str, Lexeme<Kind<'_>>> {
    for (opening, closing) in COMMENTS {
        let is_relation = opening == "#" && matches!(place, Place::AfterOperand | Place::AfterOdd);
        if !is_relation && let Some(comment) = Lexeme::comment(input, opening, closing) {
            return Ok(comment);
        }
    }
    alt((value(Lexeme::Skip, multispace1), token.map(Lexeme::Token), string, type_name))
        .parse(input)
}

fn string(input: &str) -> IResult<&str, Lexeme<Kind<'_>>> {
    let (rest, quote) = one_of("\"'")(input)?;
    let (rest, _) = (take_till(|c| c == quote || c == '\n'), char(quote)).parse(rest)?;
    let cause = text!("strings are not supported", "textos entre aspas não são suportados");
    Ok((
        rest,
        Lexeme::Bad(
            cause,
            text!(
                "remove it: only numbers are printed",
                "remova o texto: só é possível imprimir números"
            ),
        ),
    ))
}

/// Pascal's `: integer`.
fn type_name(input: &str) -> IResult<&str, Lexeme<Kind<'_>>> {
    let (rest, _) = (char(':'), space0, alpha1).parse(input)?;
    let cause = text!("types are not supported", "tipos não são suportados");
    let fix = text!(
        "remove it, as every value is an integer; assignment is written `:=`",
        "remova o tipo, pois todo valor é inteiro; para atribuir, escreva `:=`"
    );
    Ok((rest, Lexeme::Bad(cause, fix)))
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
