//! `#define NAME tokens`, the one part of C's preprocessor that there is. `#include` is a comment.

use std::collections::HashMap;

use mvn_source::{Diagnostic, Token, Tokens, text};

use crate::lexer::Kind;

pub(crate) fn expand(tokens: &mut Tokens<Kind>) -> Result<(), Diagnostic> {
    if !tokens.list.iter().any(|token| token.kind == Kind::Symbol("#")) {
        return Ok(());
    }
    let (file, all) = (tokens.file, std::mem::take(&mut tokens.list));
    let mut macros: HashMap<&str, Vec<Token<Kind>>> = HashMap::new();
    let (mut rest, mut defined) = (&all[..], 0);
    while let [first, after @ ..] = rest {
        if first.kind != Kind::Symbol("#") {
            tokens.extend(replaced(first, &macros))?;
            rest = after;
            continue;
        }
        let line;
        (line, rest) = after.split_at(
            after.iter().take_while(|it| file.line_of(it.span) == file.line_of(first.span)).count(),
        );
        match line {
            [
                Token { kind: Kind::Name("define"), .. },
                Token { kind: Kind::Name(name), span },
                body @ ..,
            ] if !file.text()[span.range().end..].starts_with('(') => {
                let body: Vec<_> = body
                    .iter()
                    .flat_map(|token| replaced(token, &macros))
                    .take(MOST_DEFINED + 1)
                    .collect();
                defined += body.len();
                if defined > MOST_DEFINED {
                    return Err(Diagnostic::error(text!(
                        "the macros are past the limit of {MOST_DEFINED} tokens",
                        "as macros passam do limite de {MOST_DEFINED} símbolos"
                    ))
                    .at(*span));
                }
                macros.insert(name, body);
            }
            _ => {
                let cause = text!(
                    "this preprocessor line is not supported",
                    "esta linha de pré-processador não é suportada"
                );
                return Err(Diagnostic::error(cause)
                    .at(first.span.to(line.last().unwrap_or(first).span))
                    .help(text!(
                        "only `#define NAME value`, with no parameters, and `#include` are",
                        "só `#define NOME valor`, sem parâmetros, e `#include` são"
                    )));
            }
        }
    }
    Ok(())
}

const MOST_DEFINED: usize = 100_000;

/// A macro's tokens are all placed at its use.
fn replaced<'a>(
    token: &Token<Kind<'a>>,
    macros: &HashMap<&str, Vec<Token<Kind<'a>>>>,
) -> Vec<Token<Kind<'a>>> {
    match (if let Kind::Name(name) = token.kind { macros.get(name) } else { None }, token.span) {
        (Some(body), span) => body.iter().map(|it| Token { kind: it.kind.clone(), span }).collect(),
        (None, _) => vec![token.clone()],
    }
}
