//! From a line's fields to its label, operation and operand.
//!
//! A line that an original assembler accepts is read as it reads it. Only other lines are tried
//! against the extensions, and what fails there goes to [`crate::mistakes`].

use mvn_source::SourceFile;

use crate::fields::Fields;
use crate::likely_names::LikelyNames;
use crate::mistakes;
use crate::statement::{Action, Misread, Operation, PREFIXES, Statement};

pub(crate) struct Parser<'a> {
    pub file: &'a SourceFile,
    pub names: LikelyNames<'a>,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(file: &'a SourceFile) -> Self {
        Self { file, names: LikelyNames::new(file) }
    }

    pub(crate) fn parse(&self, fields: Fields<'a>) -> Result<Statement<'a>, Misread<'a>> {
        let (label, action) = match self.original(fields) {
            Some((label, action)) => (label, Some(action)),
            None => self.extended(fields)?,
        };
        Ok(Statement { fields, label, action })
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
                    && !self.names.seems_defined(digits) =>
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
        // `LD X + 2` starts with its operation, but in `K LD X + 2` the `K` is a label.
        let second_is_mnemonic = fields.list().len() > 3
            && Operation::named(fields.list()[1]).is_some()
            && fields.list()[1].starts_with(char::is_alphabetic);
        if !second_is_mnemonic && let Some(action) = self.action(fields.code) {
            return Ok((None, Some(action)));
        }
        // `NAME<` or `NAME>`
        if fields.code == first
            && let Some(name) = first.strip_suffix(['<', '>'])
        {
            let mnemonic = fields.after(name);
            let action = Operation::named(mnemonic).map(|operation| Action {
                operation,
                mnemonic,
                operand: name,
            });
            return Ok((None, action));
        }
        // What is left starts with a label, which may touch the operation: `LOOP:LD X`.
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
            _ => Err(mistakes::no_operation(&self.names, label, rest)),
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
                operand.starts_with(['/', '=']) || self.names.seems_defined(operand)
            }
            _ => letters == 0 || operand.starts_with(PREFIXES),
        };
        plausible.then_some(Action { operation, mnemonic, operand })
    }
}
