//! Tokens. A phrase that stands for a word of C becomes that word.
//!
//! One lexeme is tried after another: blanks, a number, a word or a phrase, quotes, punctuation.
//! Even a mistake becomes a token, since it may lie in a part that `#if 0` leaves out.

use std::rc::Rc;
use std::sync::LazyLock;

use mvn_source::{Lexeme, SourceFile, Span, Text, text};
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, tag_no_case, take_while, take_while1};
use nom::character::complete::{anychar, char, digit0, digit1, multispace1, one_of, space0};
use nom::combinator::{opt, recognize, value};
use nom::multi::many0_count;
use nom::{IResult, Parser};

use crate::phrases::{is_word_character, phrase};
use crate::token::{Integer, Kind};

/// A token as the preprocessor needs it.
#[derive(Clone)]
pub(crate) struct Written<'a> {
    pub kind: Kind<'a>,
    pub text: &'a str,
    pub span: Span,
    /// What parts it from the token before.
    pub gap: Gap,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    Nothing,
    Blank,
    NewLine,
}

impl<'a> Written<'a> {
    pub(crate) fn is(&self, symbol: &'static str) -> bool {
        self.kind == Kind::Symbol(symbol)
    }

    /// The name of the macro that it could be. Even a word of C can, as in `#define int long`.
    pub(crate) fn name(&self) -> Option<&'a str> {
        match self.kind {
            Kind::Name(name) => Some(name),
            Kind::Symbol(_) if self.text.chars().all(is_word_character) => Some(self.text),
            _ => None,
        }
    }
}

const KEYWORDS: &str = "_Bool auto break case char const continue default do double else enum extern float for goto if \
                        inline int long register restrict return short signed sizeof static struct switch typedef union \
                        unsigned void volatile while";
/// A longer one comes before its prefix.
const PUNCTUATION: &str = "<<= >>= ... ++ -- -> << >> <= >= == != && || += -= *= /= %= &= |= ^= \
                           + - * / % < > = ! ~ & | ^ ? : ; , . ( ) [ ] { } ## #";
/// The two lists, split once and not again for each token.
static KEYWORD_LIST: LazyLock<Vec<&str>> = LazyLock::new(|| KEYWORDS.split(' ').collect());
static PUNCTUATION_LIST: LazyLock<Vec<&str>> = LazyLock::new(|| PUNCTUATION.split(' ').collect());

/// The tokens of `text`, which is the file's own or that of one that it includes.
pub(crate) fn scan<'a>(file: &SourceFile, text: &'a str) -> impl Iterator<Item = Written<'a>> {
    let mut rest = text;
    let mut gap = Gap::NewLine;
    std::iter::from_fn(move || {
        loop {
            let (after, lexeme) = lexeme(rest)?;
            let text = &rest[..rest.len() - after.len()];
            rest = after;
            let kind = match lexeme {
                Lexeme::Token(kind) => kind,
                Lexeme::Bad(cause, fix) => Kind::Bad(Rc::new((cause, fix))),
                Lexeme::Skip => {
                    let ends_line =
                        text.contains('\n') && !text.starts_with("/*") && !text.starts_with('\\');
                    gap = gap.max(if ends_line { Gap::NewLine } else { Gap::Blank });
                    continue;
                }
            };
            let gap = std::mem::replace(&mut gap, Gap::Nothing);
            return Some(Written { kind, text, span: file.span_of(text), gap });
        }
    })
}

/// What `input` starts with, and the rest of it; `None` at its end.
pub(crate) fn lexeme(input: &str) -> Option<(&str, Lexeme<Kind<'_>>)> {
    let first = input.chars().next()?;
    let found = alt((blank, number, word, quoted, punctuation)).parse(input);
    Some(found.unwrap_or_else(|_| (&input[first.len_utf8()..], Lexeme::unexpected(first))))
}

fn blank(input: &str) -> IResult<&str, Lexeme<Kind<'_>>> {
    let comment = Lexeme::comment(input, "//", "\n").or_else(|| Lexeme::comment(input, "/*", "*/"));
    if let Some(comment) = comment {
        return Ok(comment);
    }
    let continuation = recognize((char('\\'), space0, char('\n')));
    value(Lexeme::Skip, alt((multispace1, continuation))).parse(input)
}

fn word(input: &str) -> IResult<&str, Lexeme<Kind<'_>>> {
    let (after, word) = take_while1(is_word_character).parse(input)?;
    if let Some((after, kind)) = phrase(input) {
        return Ok((after, Lexeme::Token(kind)));
    }
    let keyword = KEYWORD_LIST.iter().copied().find(|keyword| *keyword == word);
    Ok((after, Lexeme::Token(keyword.map_or(Kind::Name(word), Kind::Symbol))))
}

fn punctuation(input: &str) -> IResult<&str, Lexeme<Kind<'_>>> {
    let symbol =
        PUNCTUATION_LIST.iter().copied().find(|symbol| input.starts_with(symbol)).unwrap_or("#");
    value(Lexeme::Token(Kind::Symbol(symbol)), tag(symbol)).parse(input)
}

fn number(input: &str) -> IResult<&str, Lexeme<Kind<'_>>> {
    let prefixed = recognize((
        alt((tag_no_case("0x"), tag_no_case("0b"))),
        take_while(|c: char| c.is_ascii_hexdigit()),
    ));
    let digits =
        alt((recognize((digit1, opt((char('.'), digit0)))), recognize((char('.'), digit1))));
    let decimal = recognize((digits, opt((one_of("eE"), opt(one_of("+-")), digit1))));
    let (after, (body, suffix)) =
        (alt((prefixed, decimal)), take_while(is_word_character)).parse(input)?;
    let written = &input[..input.len() - after.len()];
    let mixes_cases = suffix.contains('l') && suffix.contains('L');
    let kind =
        if mixes_cases { None } else { number_kind(&body.to_lowercase(), &suffix.to_lowercase()) };
    Ok((after, kind.map_or_else(|| bad_number(written), Lexeme::Token)))
}

fn bad_number(written: &str) -> Lexeme<Kind<'static>> {
    if written.starts_with('0') && written.contains(['8', '9']) && written.parse::<u64>().is_ok() {
        return Lexeme::Bad(
            text!(
                "the leading 0 makes `{written}` octal, where 8 and 9 are no digits",
                "por começar com 0, `{written}` é um número octal, e em octal não existem os dígitos 8 e 9"
            ),
            text!("leave the 0 out", "tire o 0 do início"),
        );
    }
    let lower = written.to_lowercase();
    if lower.starts_with("0x") && lower.contains('p') {
        return Lexeme::Bad(
            text!(
                "not supported: a floating-point number in hexadecimal",
                "recurso não suportado: um número de ponto flutuante em hexadecimal"
            ),
            text!("write it in decimal", "escreva o número em decimal"),
        );
    }
    Lexeme::Bad(
        text!(
            "`{written}` is not a number that any type can hold",
            "`{written}` não é um número válido para nenhum tipo"
        ),
        text!(
            "integers have up to 64 bits, a leading 0 makes one octal, and the suffixes are U, L, LL and F",
            "os inteiros têm até 64 bits e são octais se começam com 0; os sufixos são U, L, LL e F"
        ),
    )
}

fn number_kind(body: &str, suffix: &str) -> Option<Kind<'static>> {
    let (digits, radix) = match (body.strip_prefix("0x"), body.strip_prefix("0b")) {
        (Some(digits), _) => (digits, 16),
        (_, Some(digits)) => (digits, 2),
        _ if suffix == "f" => {
            return Some(Kind::Float { value: body.parse::<f32>().ok()?.into(), is_single: true });
        }
        _ if body.contains(['.', 'e']) => {
            return matches!(suffix, "" | "l")
                .then_some(Kind::Float { value: body.parse().ok()?, is_single: false });
        }
        _ => (body, if body.starts_with('0') { 8 } else { 10 }),
    };
    if !["", "u", "l", "ul", "lu", "ll", "ull", "llu"].contains(&suffix) {
        return None;
    }
    let value = u64::from_str_radix(digits, radix).ok()?;
    Some(Kind::Integer(Integer {
        value,
        radix,
        is_unsigned: suffix.contains('u'),
        longs: suffix.matches('l').count() as u8,
    }))
}

fn quoted(input: &str) -> IResult<&str, Lexeme<Kind<'_>>> {
    let (after, quote) = one_of("\"'").parse(input)?;
    let plain = is_not(if quote == '"' { "\"\\\n" } else { "'\\\n" });
    let body = recognize(many0_count(alt((plain, recognize((char('\\'), anychar))))));
    let (mut after, (body, closing)) = (body, opt(char(quote))).parse(after)?;
    if closing.is_none() {
        // The marks that end the line were hardly meant as text, and the parser needs them.
        after = &input[1 + body.trim_end_matches([')', ';', '{', ' ']).len()..];
    }
    let found = match (closing, unescape(body)) {
        (None, _) => Lexeme::Bad(
            text!("the closing `{quote}` is missing", "falta fechar as aspas com `{quote}`"),
            text!(
                "close it on the same line; a line break inside is written `\\n`",
                "feche as aspas na mesma linha; para quebrar a linha dentro do texto, escreva `\\n`"
            ),
        ),
        (_, Err(cause)) => Lexeme::Bad(
            cause,
            text!(
                "a backslash itself is written `\\\\`",
                "para obter a própria barra invertida, escreva `\\\\`"
            ),
        ),
        (_, Ok(bytes)) if quote == '"' => Lexeme::Token(Kind::Text(bytes)),
        (_, Ok(bytes)) if bytes.len() == 1 => {
            Lexeme::Token(Kind::Character(bytes[0].cast_signed()))
        }
        _ => Lexeme::Bad(
            text!(
                "single quotes hold one character of one byte",
                "entre aspas simples só cabe um caractere, de um byte"
            ),
            text!(
                "text, and accented letters, go in double quotes",
                "use aspas duplas para textos e letras acentuadas"
            ),
        ),
    };
    Ok((after, found))
}

fn unescape(body: &str) -> Result<Vec<u8>, Text> {
    let mut bytes = Vec::new();
    let mut rest = body;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        // A backslash at the end of a line only joins it to the next.
        if let Some(next_line) = escaped.strip_prefix('\n') {
            rest = next_line;
            continue;
        }
        let letter = escaped.chars().next().unwrap_or(' ');
        let (byte, length) = escape(letter, escaped).ok_or_else(|| {
            text!("unknown escape `\\{letter}`", "sequência de escape desconhecida `\\{letter}`")
        })?;
        bytes.push(byte);
        rest = &escaped[length..];
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}

/// The byte that an escape stands for, and how much of `escaped` it takes. That is the text after
/// the backslash, and starts with `letter`: `n`, `101` or `x41`.
fn escape(letter: char, escaped: &str) -> Option<(u8, usize)> {
    let code = |skipped: usize, most: usize, radix: u32| {
        let digits = &escaped[skipped..];
        let count = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        Some((u8::from_str_radix(&digits[..count], radix).ok()?, skipped + count))
    };
    match letter {
        '0'..='7' => code(0, 3, 8),
        'x' => code(1, 2, 16),
        '\\' | '"' | '\'' | '?' | '%' => Some((letter as u8, 1)),
        _ => "abtnvfre".find(letter).map(|at| ([7, 8, 9, 10, 11, 12, 13, 27][at], 1)),
    }
}
