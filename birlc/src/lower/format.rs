//! The format strings of `printf` and `scanf`, which are read at compile time.

use mvn_source::{Span, Text, text};
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take, take_till, take_while};
use nom::character::complete::{digit1, u16 as number};
use nom::combinator::{consumed, opt, peek, recognize, value};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::limits::Limits;
use super::{Fault, Lowered, fault};
use crate::parser::unsupported;
use crate::types::{Rank, Ty};

pub(super) enum Piece<'a> {
    Text(&'a [u8]),
    Conversion(Conversion),
}

/// `%` flags width `.` precision length letter.
pub(super) struct Conversion {
    pub written: String,
    pub flags: String,
    pub width: Option<Amount>,
    pub precision: Option<Amount>,
    pub length: String,
    pub letter: char,
    /// What is between the brackets of `%[^,;]`.
    pub set: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Amount {
    Fixed(u16),
    /// `*`: an argument gives it.
    Given,
}

/// The pieces of a format, which ends at its first zero.
pub(super) fn split<'a>(
    format: &'a [u8],
    span: Span,
    limits: &mut Limits,
) -> Lowered<Vec<Piece<'a>>> {
    let mut input = format.split(|&byte| byte == 0).next().unwrap_or_default();
    let mut pieces = Vec::new();
    while !input.is_empty() {
        let Ok((after, piece)) = piece(input) else {
            let cause = text!(
                "the format ends inside a conversion",
                "o formato termina no meio de uma conversão"
            );
            let fix = text!(
                "a percent sign is written `%%`",
                "para o sinal de porcentagem, escreva `%%`"
            );
            return Err(fault(cause, span, fix));
        };
        limits.add_format_pieces(1, span)?;
        pieces.push(piece);
        input = after;
    }
    Ok(pieces)
}

pub(super) fn not_a_format(span: Span) -> Fault {
    let what =
        text!("a format that is not a text in quotes", "formato que não seja um texto entre aspas");
    unsupported(
        what,
        span,
        text!("start with one such as \"%d\"", "comece com um formato, como \"%d\""),
    )
    .into()
}

fn piece(input: &[u8]) -> IResult<&[u8], Piece<'_>> {
    let percent = preceded(tag("%"), tag("%")).map(Piece::Text);
    alt((is_not("%").map(Piece::Text), percent, conversion.map(Piece::Conversion))).parse(input)
}

fn conversion(input: &[u8]) -> IResult<&[u8], Conversion> {
    let any_of = |set: &'static [u8]| take_while(move |byte| set.contains(&byte));
    // In `scanf` a `*` comes before the width, and is a flag.
    let flags = recognize((any_of(b"-+ 0#"), opt(recognize((tag("*"), peek(digit1))))));
    let amount = || alt((number.map(Amount::Fixed), value(Amount::Given, tag("*"))));
    let precision = preceded(tag("."), opt(amount())).map(|it| it.unwrap_or(Amount::Fixed(0)));
    // A `]` that comes first is a member of the set.
    let members = recognize((opt(tag("^")), take(1usize), take_till(|byte| byte == b']')));
    let set = delimited(tag("["), members, tag("]")).map(|set| (b'[', set));
    let letter = alt((set, take(1usize).map(|it: &[u8]| (it[0], &it[..0]))));
    let parts = (flags, opt(amount()), opt(precision), any_of(b"hlLz"), letter);
    let (after, (written, parts)) = consumed(preceded(tag("%"), parts)).parse(input)?;
    let (flags, width, precision, length, (letter, set)) = parts;
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    let conversion = Conversion {
        written: text(written),
        flags: text(flags),
        width,
        precision,
        length: text(length),
        letter: letter.into(),
        set: set.to_vec(),
    };
    Ok((after, conversion))
}

impl Conversion {
    /// The rank of integer that its length stands for: `%ld` is for a `long`.
    pub(super) fn rank(&self) -> Rank {
        match self.length.as_str() {
            "hh" => Rank::Char,
            "h" => Rank::Short,
            "l" => Rank::Long,
            "ll" | "L" => Rank::LongLong,
            _ => Rank::Int,
        }
    }

    pub(super) fn unsupported(&self, span: Span) -> Fault {
        let written = &self.written;
        let fix = text!(
            "the conversions are %d %i %u %x %X %o %c %s %f %e %g %p and %%, with `h`, `l` or `ll`, flags `-+ 0#`, and a width and precision up to 255",
            "as conversões são %d %i %u %x %X %o %c %s %f %e %g %p e %%; elas aceitam `h`, `l` ou `ll`, os modificadores `-+ 0#` e largura e precisão de até 255"
        );
        unsupported(text!("the conversion `{written}`", "a conversão `{written}`"), span, fix)
            .into()
    }

    pub(super) fn lacks_argument(&self, span: Span) -> Fault {
        let written = &self.written;
        fault(
            text!("`{written}` has no argument", "falta o argumento de `{written}`"),
            span,
            text!("add one after the format", "acrescente um argumento depois do formato"),
        )
    }

    /// The cause and the fix when its argument is a `found`, which `suited` is for.
    pub(super) fn disagreement(&self, found: &str, suited: Option<&str>) -> (Text, Option<Text>) {
        let written = &self.written;
        (
            text!(
                "the format `{written}` does not match this `{found}`",
                "o formato `{written}` não serve para o tipo `{found}`"
            ),
            suited.map(|suited| {
                text!("for that type write `{suited}`", "para esse tipo, escreva `{suited}`")
            }),
        )
    }
}

/// The usual conversion for reading a type.
pub(super) fn suited_to_read(ty: &Ty) -> Option<&'static str> {
    match ty {
        Ty::Integer(Rank::Short, _) => Some("%hd"),
        Ty::Double => Some("%lf"),
        _ => suited_to_print(ty),
    }
}

pub(super) fn suited_to_print(ty: &Ty) -> Option<&'static str> {
    Some(match ty {
        _ if ty.is_character() => "%c",
        Ty::Integer(Rank::LongLong, true) => "%lld",
        Ty::Integer(Rank::LongLong, false) => "%llu",
        Ty::Integer(Rank::Long, true) => "%ld",
        Ty::Integer(Rank::Long, false) => "%lu",
        Ty::Integer(_, true) => "%d",
        Ty::Integer(_, false) => "%u",
        Ty::Float | Ty::Double => "%f",
        _ if ty.element()?.is_character() => "%s",
        _ => return None,
    })
}
