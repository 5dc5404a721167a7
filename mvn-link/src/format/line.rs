//! The pieces of one line of machine text.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, tag_no_case, take_while_m_n};
use nom::character::complete::{char, i16 as signed, one_of, space0, space1};
use nom::combinator::{all_consuming, map_opt, map_res, opt};
use nom::sequence::{preceded, separated_pair};
use nom::{IResult, Parser};

/// Marks an addend, which no original format has a field for.
pub(super) const ADDEND_MARK: &str = "mvn:add ";
/// Follows the record of an export that is never defined.
pub(super) const UNDEFINED_MARK: &str = " undefined";

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub code: &'a str,
    pub comment: &'a str,
}

/// The syntax of a symbol record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// `"NAME<"`
    Java,
    /// `'< NAME'`
    Python,
    /// `< NAME`
    MvnCli,
}

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub dialect: Dialect,
    pub name: &'a str,
    pub is_import: bool,
    pub undefined: bool,
}

/// The numbers of `faaa wwww`.
#[derive(Clone, Copy)]
pub(super) struct Numbers {
    pub flags: u16,
    pub address: u16,
    pub value: u16,
}

impl<'a> Line<'a> {
    pub(super) fn split(text: &'a str) -> Self {
        let (code, comment) = text.split_once(';').unwrap_or((text, ""));
        Self { code: code.trim(), comment: comment.trim() }
    }

    pub(super) fn fields(self) -> impl Iterator<Item = &'a str> {
        self.code.split_whitespace()
    }

    pub(super) fn numbers(self) -> Option<Numbers> {
        let (_, (head, value)) = all_consuming(separated_pair(four_digits, space1, four_digits))
            .parse(self.code)
            .ok()?;
        Some(Numbers { flags: head >> 12, address: head & 0xFFF, value })
    }

    pub(super) fn record(self) -> Option<Record<'a>> {
        alt((java_record, python_record, mvn_cli_record)).parse(self.comment).ok().map(|(_, it)| it)
    }

    pub(super) fn addend(self) -> i16 {
        let parsed: IResult<_, _> = preceded(tag(ADDEND_MARK), signed).parse(self.comment);
        parsed.map_or(0, |(_, addend)| addend)
    }
}

/// The digits of a field that is a hexadecimal number, with or without `0x`.
pub(super) fn hex_digits(field: &str) -> Option<&str> {
    let digits = take_while_m_n(1, usize::MAX, |c: char| c.is_ascii_hexdigit() || c == '_');
    let parsed: IResult<_, _> =
        all_consuming(preceded((opt(char('+')), opt(tag_no_case("0x"))), digits)).parse(field);
    parsed.ok().map(|(_, digits)| digits).filter(|digits| !digits.starts_with('_'))
}

fn four_digits(input: &str) -> IResult<&str, u16> {
    let digits = take_while_m_n(4, 4, |c: char| c.is_ascii_hexdigit());
    map_res(digits, |digits| u16::from_str_radix(digits, 16)).parse(input)
}

fn java_record(input: &str) -> IResult<&str, Record<'_>> {
    let quoted = (char('"'), is_not(" \t"), opt(tag(UNDEFINED_MARK)));
    map_opt(all_consuming(quoted), |(_, body, mark): (_, &str, Option<&str>)| {
        let body = body.strip_suffix('"')?;
        let name = body.strip_suffix(['<', '>']).filter(|name| !name.is_empty())?;
        let is_import = body.ends_with('<');
        Some(Record { dialect: Dialect::Java, name, is_import, undefined: mark.is_some() })
    })
    .parse(input)
}

fn python_record(input: &str) -> IResult<&str, Record<'_>> {
    map_opt(preceded(char('\''), mvn_cli_record), |record| {
        Some(Record { dialect: Dialect::Python, name: record.name.strip_suffix('\'')?, ..record })
    })
    .parse(input)
}

fn mvn_cli_record(input: &str) -> IResult<&str, Record<'_>> {
    all_consuming((one_of("<>"), space0, is_not(" \t")))
        .map(|(arrow, _, name)| Record {
            dialect: Dialect::MvnCli,
            name,
            is_import: arrow == '<',
            undefined: false,
        })
        .parse(input)
}
