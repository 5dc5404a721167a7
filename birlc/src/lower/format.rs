//! The format strings of `printf` and `scanf`, which are read at compile time.

use mvn_source::{Span, Text, text};
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take, take_while};
use nom::character::complete::u16 as number;
use nom::combinator::{consumed, opt};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::limits::Limits;
use super::{Fault, Lowered, fault};
use crate::ast::{Expression, Form};
use crate::parser::unsupported;

pub(super) enum Piece<'a> {
    Text(&'a [u8]),
    Conversion(Conversion),
}

/// `%` flags width `.` precision length letter.
pub(super) struct Conversion {
    pub written: String,
    pub flags: String,
    pub width: Option<u16>,
    pub precision: Option<u16>,
    pub length: String,
    pub letter: char,
    /// The `c` of `%[^c]`.
    pub stop: Option<u8>,
}

/// The pieces of a call's first argument, and the other arguments.
pub(super) fn split<'e, 'a>(
    arguments: &'e [Expression<'a>],
    call: Span,
    limits: &mut Limits,
) -> Lowered<(Vec<Piece<'e>>, Span, &'e [Expression<'a>])> {
    let [Expression { form: Form::Text(bytes), span }, rest @ ..] = arguments else {
        let what = text!(
            "a format that is not a text in quotes",
            "um formato que não seja um texto entre aspas"
        );
        return Err(unsupported(
            what,
            arguments.first().map_or(call, |it| it.span),
            text!("start with one such as \"%d\"", "comece com um como \"%d\""),
        )
        .into());
    };
    let (mut input, mut pieces) =
        (bytes.split(|&byte| byte == 0).next().unwrap_or_default(), Vec::new());
    while !input.is_empty() {
        let ends_early = |_| {
            fault(
                text!(
                    "the format ends inside a conversion",
                    "o formato termina no meio de uma conversão"
                ),
                *span,
                text!("a percent sign is written `%%`", "o sinal de porcentagem se escreve `%%`"),
            )
        };
        let (after, piece) = piece(input).map_err(ends_early)?;
        limits.add_format_pieces(1, *span)?;
        pieces.push(piece);
        input = after;
    }
    Ok((pieces, *span, rest))
}

fn piece(input: &[u8]) -> IResult<&[u8], Piece<'_>> {
    let lossy = |bytes| String::from_utf8_lossy(bytes).into_owned();
    let any_of = |set: &'static [u8]| take_while(move |byte| set.contains(&byte));
    let letter = alt((
        (tag("[^"), take(1usize), tag("]")).map(|(_, stop, _): (_, &[u8], _)| ('[', Some(stop[0]))),
        take(1usize).map(|it: &[u8]| (it[0].into(), None)),
    ));
    let parts = (
        any_of(b"-+ 0#*"),
        opt(number),
        opt(preceded(tag("."), opt(number))),
        any_of(b"hlLz"),
        letter,
    );
    let conversion = consumed(preceded(tag("%"), parts)).map(
        |(written, (flags, width, precision, length, (letter, stop)))| {
            let precision = precision.map(|digits| digits.unwrap_or(0));
            Piece::Conversion(Conversion {
                written: lossy(written),
                flags: lossy(flags),
                width,
                precision,
                length: lossy(length),
                letter,
                stop,
            })
        },
    );
    alt((is_not("%").map(Piece::Text), preceded(tag("%"), tag("%")).map(Piece::Text), conversion))
        .parse(input)
}

impl Conversion {
    /// `*` is for numbers. `#` is for bases, where the prefix comes before any padding.
    pub(super) fn has_printable_flags(&self) -> bool {
        match (self.flags.contains('*'), self.flags.contains('#')) {
            (false, false) => true,
            (true, false) => self.width.is_none() && !"cs".contains(self.letter),
            (false, true) => {
                "oxX".contains(self.letter)
                    && self.precision.is_none()
                    && (self.width.is_none() || self.flags.contains(['-', '0']))
            }
            (true, true) => false,
        }
    }

    pub(super) fn unsupported(&self, span: Span) -> Fault {
        let written = &self.written;
        let fix = text!(
            "the conversions are %d %i %u %x %X %o %c %s %f and %%, with `l` or `h`, flags `-+ 0`, and a width and precision up to 255",
            "as conversões são %d %i %u %x %X %o %c %s %f e %%, com `l` ou `h`, as marcas `-+ 0`, e largura e precisão até 255"
        );
        unsupported(text!("the conversion `{written}`", "a conversão `{written}`"), span, fix)
            .into()
    }

    pub(super) fn lacks_argument(&self, span: Span) -> Fault {
        let written = &self.written;
        fault(
            text!("`{written}` has no argument", "`{written}` não tem argumento"),
            span,
            text!("add one after the format", "acrescente um depois do formato"),
        )
    }

    /// The cause and the fix when its argument is a `found`, which `suited` is for.
    pub(super) fn disagreement(&self, found: &str, suited: Option<&str>) -> (Text, Option<Text>) {
        let written = &self.written;
        (
            text!(
                "the format `{written}` does not match this `{found}`",
                "o formato `{written}` não combina com este `{found}`"
            ),
            suited.map(|suited| {
                text!("for that type write `{suited}`", "para esse tipo escreva `{suited}`")
            }),
        )
    }
}

/// The usual conversion for a type.
pub(super) fn suited(ty: &crate::types::Ty, reads: bool) -> Option<&'static str> {
    use crate::types::{Rank, Ty};
    Some(match ty {
        _ if ty.is_character() => "%c",
        Ty::Integer(Rank::Short, _) if reads => "%hd",
        Ty::Integer(Rank::Long, signed) => {
            if *signed {
                "%ld"
            } else {
                "%lu"
            }
        }
        Ty::Integer(_, signed) => {
            if *signed {
                "%d"
            } else {
                "%u"
            }
        }
        Ty::Double if reads => "%lf",
        Ty::Float | Ty::Double => "%f",
        _ if ty.element()?.is_character() => "%s",
        _ => return None,
    })
}
