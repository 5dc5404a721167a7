//! Putting each constant's value in place of its name.

use mvn_source::{Diagnostic, text};

use super::errors::{defined_twice, too_much};
use super::expander::Expander;
use super::token::{self, Kind, Token};
use super::{MOST_BYTES, MOST_DEPTH};

impl Expander {
    /// Appends `written` to `plain`, with each constant's value in place of its name.
    pub(super) fn put_constants(
        &mut self,
        written: &[Token],
        depth: usize,
        plain: &mut Vec<Token>,
    ) -> Result<(), Diagnostic> {
        for token in written {
            let constant = token.is_name().then(|| self.constants.get(&token.key())).flatten();
            let Some((place, value)) = constant.cloned() else {
                plain.push(token.clone());
                continue;
            };
            let name = &token.text;
            self.spent += value.iter().map(|it| it.text.len() + 8).sum::<usize>();
            if self.spent > MOST_BYTES {
                return Err(too_much(token.span));
            }
            if token.kind == Kind::Label {
                return Err(defined_twice(name, token.span, place));
            }
            if depth == MOST_DEPTH {
                let cause = text!(
                    "`{name}` is defined by itself, or through more than {MOST_DEPTH} others",
                    "`{name}` depende de si mesmo, ou de uma sequência de mais de {MOST_DEPTH} constantes"
                );
                let fix = text!("give it a number", "defina a constante com um número");
                return Err(Diagnostic::error(cause).at(place).help(fix).common());
            }
            self.mentions.push((token.span, place));
            let mut term = Vec::new();
            self.put_constants(&value, depth + 1, &mut term)?;
            token::append_term(plain, &term);
        }
        Ok(())
    }
}
