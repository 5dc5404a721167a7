//! The lines of `EQU`, `MACRO` and `INCLUDE`. None of them can be read as a plain statement.

use mvn_source::SourceFile;

use crate::fields::Fields;
use crate::parser::Parser;
use crate::statement::Operation;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keyword {
    Constant,
    Macro,
    Include,
}

#[derive(Clone, Copy)]
pub(crate) struct Directive<'a> {
    pub keyword: Keyword,
    /// What is defined; empty for `INCLUDE`.
    pub name: &'a str,
    pub written: &'a str,
    /// The value, the parameters or the file.
    pub rest: &'a str,
}

impl<'a> Directive<'a> {
    pub(crate) fn of(parser: &Parser<'a>, fields: Fields<'a>) -> Option<Self> {
        let is = |field: &str, word| field.eq_ignore_ascii_case(word);
        let (keyword, name, written) = match *fields.list() {
            [name, written, _, ..] if is(written, "EQU") => (Keyword::Constant, name, written),
            [name, written, ..] if is(written, "MACRO") => (Keyword::Macro, name, written),
            [written, file, ..] if is(written, "INCLUDE") && file.starts_with('"') => {
                (Keyword::Include, &written[..0], written)
            }
            _ => return None,
        };
        // `LD MACRO` and `LD EQU +2` use a label of that name.
        let is_plain = Operation::named(name).is_some() && parser.names.seems_defined(written);
        (!is_plain).then_some(Self { keyword, name, written, rest: fields.after(written) })
    }
}

/// Whether a line is `ENDM`. That ends a macro only after a `MACRO`; elsewhere it is a label.
pub(crate) fn ends_macro(fields: Fields) -> bool {
    matches!(*fields.list(), [word] if word.eq_ignore_ascii_case("ENDM"))
}

/// Whether a source has a constant, a macro or an include.
pub fn has_macros(file: &SourceFile) -> bool {
    // Most sources have none of the words, and need no parsing.
    let upper = file.text().to_ascii_uppercase();
    if !["EQU", "MACRO", "INCLUDE"].iter().any(|word| upper.contains(word)) {
        return false;
    }
    let parser = Parser::new(file);
    file.text().lines().any(|line| Directive::of(&parser, Fields::split(line)).is_some())
}

/// The label, if any, and the name in a line that uses a macro.
pub(crate) fn macro_use<'a>(
    parser: &Parser<'a>,
    fields: Fields<'a>,
    is_macro: impl Fn(&str) -> bool,
) -> Option<(Option<&'a str>, &'a str)> {
    let found = match *fields.list() {
        [name, ..] if is_macro(name) => (None, name),
        [label, name, ..] if is_macro(name) && Operation::named(label).is_none() => {
            (Some(label), name)
        }
        _ => return None,
    };
    // `SHOW K =1` defines a label that is spelt like a macro.
    let action = parser.parse(fields).ok().and_then(|statement| statement.action);
    action.is_none_or(|it| it.operand.is_empty()).then_some(found)
}
