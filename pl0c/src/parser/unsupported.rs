//! What some dialects have and this compiler does not.
//!
//! Each is a syntax error already. Here it gets its name, from the tokens around that error.

use mvn_source::{Diagnostic, Text, text};

use super::Parser;
use crate::lexer::Kind;

impl Parser<'_, '_> {
    /// A better error for what began at the token `first`, and went wrong at the next token.
    pub(super) fn unsupported(&self, first: usize) -> Option<Diagnostic> {
        let at = self.tokens.at;
        let has_bracket =
            self.tokens.list.iter().take(at + 1).skip(first).any(|it| it.kind == Kind::Symbol("["));
        if has_bracket && self.is_next(&["[", "]"]) {
            let cause = text!("arrays are not supported", "vetores não são suportados");
            let fix =
                text!("use a variable for each element", "use uma variável para cada elemento");
            return Some(Diagnostic::error(cause).at(self.tokens.span()).help(fix));
        }
        // A word that starts something was taken for a name, and an operator is still to come.
        for token in self.tokens.list.iter().take(at + 1).skip(at.saturating_sub(1).max(first)) {
            if let Kind::Name(word) = token.kind
                && !self.declared.contains(word)
                && let Some(fix) = replacement(word)
            {
                let cause = text!("`{word}` is not supported", "`{word}` não é suportado");
                return Some(Diagnostic::error(cause).at(token.span).help(fix));
            }
        }
        None
    }

    /// Reports a `VAR` before a parameter, which can then be read as any other.
    pub(super) fn refuse_reference(&mut self) {
        if self.is_next(&["VAR"]) {
            let cause =
                text!("`VAR` parameters are not supported", "parâmetros `VAR` não são suportados");
            let error = Diagnostic::error(cause).at(self.tokens.span()).help(text!(
                "parameters are passed by value; leave a result in an outer variable",
                "os parâmetros são passados por valor; deixe o resultado em uma variável externa"
            ));
            self.fail(error, self.tokens.at);
            self.tokens.take();
        }
    }
}

fn replacement(word: &str) -> Option<Text> {
    Some(match word.to_ascii_uppercase().as_str() {
        "FOR" | "REPEAT" | "UNTIL" => {
            text!("write the loop with `WHILE`", "escreva o laço com `WHILE`")
        }
        "FUNCTION" | "RETURN" => text!(
            "use a `PROCEDURE` that leaves its result in an outer variable",
            "use um `PROCEDURE` que deixe o resultado em uma variável externa"
        ),
        "CASE" | "AND" | "OR" | "NOT" => text!(
            "use `IF` and `ELSE`, with one comparison each",
            "use `IF` e `ELSE`, com uma comparação cada"
        ),
        "DIV" | "MOD" => text!(
            "the quotient is `a / b`, and the remainder `a - a / b * b`",
            "o quociente é `a / b`, e o resto é `a - a / b * b`"
        ),
        _ => return None,
    })
}
