//! From a line's fields to its label, operation and operand.
//!
//! A line that an original assembler accepts is read as it reads it. Only other lines are tried
//! against the extensions, and what fails there goes to [`crate::mistakes`].

use std::cell::OnceCell;
use std::collections::HashSet;

use mvn_core::Opcode;
use mvn_source::{Diagnostic, SourceFile};

use crate::fields::Fields;
use crate::mistakes;

/// The characters that start a number or a character constant.
pub(crate) const PREFIXES: [char; 6] = ['/', '=', '@', '#', '\'', '"'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Instruction(Opcode),
    Constant,
    Origin { relocatable: bool },
    Reserve,
    End,
    Import,
    Export,
}

impl Operation {
    pub(crate) fn named(text: &str) -> Option<Self> {
        Some(match text {
            "K" | "k" => Self::Constant,
            "@" => Self::Origin { relocatable: false },
            "&" => Self::Origin { relocatable: true },
            "$" => Self::Reserve,
            "#" => Self::End,
            "<" => Self::Import,
            ">" => Self::Export,
            _ => Self::Instruction(Opcode::from_mnemonic(text)?),
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Action<'a> {
    pub operation: Operation,
    pub mnemonic: &'a str,
    /// Empty if there is none.
    pub operand: &'a str,
}

#[derive(Clone, Copy)]
pub(crate) struct Statement<'a> {
    pub fields: Fields<'a>,
    pub label: Option<&'a str>,
    pub action: Option<Action<'a>>,
}

/// A line that could not be read, and the label to define so that its uses draw no more errors.
pub(crate) struct Misread<'a> {
    pub error: Box<Diagnostic>,
    pub label: Option<&'a str>,
}

pub(crate) struct Parser<'a> {
    pub file: &'a SourceFile,
    /// The first and the last fields of all lines, in upper case: a guess at what is defined and
    /// what is used, for the few lines that cannot be read without one.
    edges: OnceCell<[HashSet<String>; 2]>,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(file: &'a SourceFile) -> Self {
        Self { file, edges: OnceCell::new() }
    }

    pub(crate) fn parse(&self, fields: Fields<'a>) -> Result<Statement<'a>, Misread<'a>> {
        let (label, action) = match self.original(fields) {
            Some((label, action)) => (label, Some(action)),
            None => self.extended(fields)?,
        };
        Ok(Statement { fields, label, action })
    }

    pub(crate) fn seems_defined(&self, name: &str) -> bool {
        self.edges()[0].contains(&name.trim_end_matches(':').to_uppercase())
    }

    pub(crate) fn seems_used(&self, name: &str) -> bool {
        self.edges()[1].contains(&name.trim_end_matches(':').to_uppercase())
    }

    fn edges(&self) -> &[HashSet<String>; 2] {
        self.edges.get_or_init(|| {
            let mut edges = [HashSet::new(), HashSet::new()];
            for fields in self.file.text().lines().map(Fields::split) {
                let name = |field: &str| field.trim_end_matches(':').to_uppercase();
                match *fields.list() {
                    ["<", imported] => _ = edges[0].insert(name(imported)),
                    [first, .., last] => {
                        edges[0].insert(name(first));
                        edges[1].insert(name(last));
                    }
                    [only] => _ = edges[0].insert(name(only)),
                    [] => {}
                }
            }
            edges
        })
    }

    fn original(&self, fields: Fields<'a>) -> Option<(Option<&'a str>, Action<'a>)> {
        let action = |mnemonic, operand| {
            Some(Action { operation: Operation::named(mnemonic)?, mnemonic, operand })
        };
        match *fields.list() {
            [name, mnemonic @ ("<" | ">")] => Some((None, action(mnemonic, name)?)),
            [mnemonic, operand] => Some((None, action(mnemonic, operand)?)),
            // `K / 10` divides by the label `10` only if there is one.
            [first, "/" | "@", digits]
                if Operation::named(first).is_some()
                    && digits.chars().all(|c| c.is_ascii_hexdigit())
                    && !self.seems_defined(digits) =>
            {
                None
            }
            // `MM @ POINTER` is an attempt at indirection, not an origin labelled `MM`.
            [first, "@" | "&", name]
                if Operation::named(first).is_some() && name.starts_with(char::is_alphabetic) =>
            {
                None
            }
            [label, mnemonic, operand] => Some((Some(label), action(mnemonic, operand)?)),
            _ => None,
        }
    }

    fn extended(
        &self,
        fields: Fields<'a>,
    ) -> Result<(Option<&'a str>, Option<Action<'a>>), Misread<'a>> {
        let Some(&first) = fields.list().first() else { return Ok((None, None)) };
        if let Some(error) = mistakes::foreign_line(self.file, fields) {
            return Err(Misread { error: error.into(), label: None });
        }
        let second_is_mnemonic = fields.list().len() > 3
            && Operation::named(fields.list()[1]).is_some()
            && fields.list()[1].starts_with(char::is_alphabetic);
        if let Some(action) = self.action(fields.code).filter(|_| !second_is_mnemonic) {
            return Ok((None, Some(action)));
        }
        if let Some(name) = fields.code.strip_suffix(['<', '>']).filter(|_| fields.code == first) {
            let mnemonic = fields.after(name);
            let action = Operation::named(mnemonic).map(|operation| Action {
                operation,
                mnemonic,
                operand: name,
            });
            return Ok((None, action));
        }
        let label =
            first.find(':').filter(|&colon| colon > 0).map_or(first, |colon| &first[..=colon]);
        let rest = fields.after(label).trim_start_matches(':').trim_start();
        let name_like =
            label.starts_with(|c: char| c.is_alphabetic() || c == '_') || label.ends_with(':');
        if rest.is_empty() && name_like {
            return Ok((Some(label), None));
        }
        match self.action(rest) {
            Some(action)
                if name_like || label.starts_with(char::is_numeric) || label.starts_with('.') =>
            {
                Ok((Some(label), Some(action)))
            }
            _ => Err(mistakes::no_operation(self, label, rest)),
        }
    }

    /// An operation and whatever follows it, with or without a blank between.
    fn action(&self, text: &'a str) -> Option<Action<'a>> {
        let letters = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
        let (mnemonic, rest) = text.split_at_checked(letters.max(1))?;
        let operation = Operation::named(mnemonic)?;
        let operand = rest.trim_start();
        let glued = !rest.is_empty() && operand.len() == rest.len();
        let plausible = match mnemonic {
            _ if !glued => true,
            // `/10` and `@17` are numbers; `#text` is someone's idea of a comment.
            "@" | "-" | "+" | "*" if operand.starts_with(char::is_alphabetic) => true,
            "/" | "@" | "#" | "-" | "+" | "*" => {
                operand.starts_with(['/', '=']) || self.seems_defined(operand)
            }
            _ => letters == 0 || operand.starts_with(PREFIXES),
        };
        plausible.then_some(Action { operation, mnemonic, operand })
    }
}
