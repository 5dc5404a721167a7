//! `#define NAME tokens`, the one part of C's preprocessor that there is. `#include` is a comment.

use std::collections::HashMap;

use mvn_source::{Constant, Diagnostic, Span, Token, Tokens, text};

use crate::lexer::Kind;

/// The most tokens in the bodies of all macros.
const MOST_DEFINED: usize = 100_000;
/// The most bytes of names and texts that all uses of macros may bring in.
const MOST_BYTES: usize = 4 << 20;

/// Each body is expanded when it is defined, so a use only copies it.
#[derive(Default)]
struct Macros<'a> {
    bodies: HashMap<&'a str, Vec<Token<Kind<'a>>>>,
    bytes_copied: usize,
}

/// Gives the definitions, for debuggers.
pub(crate) fn expand(tokens: &mut Tokens<Kind>) -> Result<Vec<Constant>, Diagnostic> {
    let mut constants = Vec::new();
    if !tokens.list.iter().any(|token| token.kind == Kind::Symbol("#")) {
        return Ok(constants);
    }
    let (file, all) = (tokens.file, std::mem::take(&mut tokens.list));
    let mut macros = Macros::default();
    let (mut rest, mut defined) = (&all[..], 0);
    while let [first, after @ ..] = rest {
        if first.kind != Kind::Symbol("#") {
            tokens.extend(macros.replace(first)?)?;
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
                let mut expanded = Vec::new();
                for token in body {
                    expanded.extend(macros.replace(token)?);
                    if defined + expanded.len() > MOST_DEFINED {
                        return Err(too_many_tokens(*span));
                    }
                }
                defined += expanded.len();
                macros.bodies.insert(name, expanded);
                if let (Some(first), Some(last)) = (body.first(), body.last()) {
                    let value = file.slice(first.span.to(last.span));
                    let rest_of_file = file.span(span.range().start..file.text().len());
                    constants.push(Constant::new(name, value, Some(rest_of_file)));
                }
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
    Ok(constants)
}

impl<'a> Macros<'a> {
    /// What a token stands for. A macro's tokens are all placed at its use.
    fn replace(&mut self, token: &Token<Kind<'a>>) -> Result<Vec<Token<Kind<'a>>>, Diagnostic> {
        let body = if let Kind::Name(name) = token.kind { self.bodies.get(name) } else { None };
        let Some(body) = body else { return Ok(vec![token.clone()]) };
        // Counted before it is copied: a few tokens can be long texts.
        for part in body {
            self.bytes_copied += match &part.kind {
                Kind::Name(name) => name.len(),
                Kind::Text(bytes) => bytes.len(),
                _ => 0,
            };
        }
        if self.bytes_copied > MOST_BYTES {
            return Err(too_many_bytes(token.span));
        }
        Ok(body.iter().map(|part| Token { kind: part.kind.clone(), span: token.span }).collect())
    }
}

fn too_many_tokens(span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "the macros are past the limit of {MOST_DEFINED} tokens",
        "as macros passam do limite de {MOST_DEFINED} símbolos"
    ))
    .at(span)
}

fn too_many_bytes(span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "the macros expand past the limit of 4 MiB",
        "a expansão das macros passa do limite de 4 MiB"
    ))
    .at(span)
    .help(text!(
        "each use of a macro copies it; put a long text in a variable, and repeat with a loop",
        "cada uso de uma macro a copia; ponha um texto longo em uma variável, e repita com um laço"
    ))
}
