//! `#define NAME tokens`, the one part of C's preprocessor that there is. `#include` is a comment.

use std::collections::HashMap;

use mvn_source::{Constant, Diagnostic, Diagnostics, Span, Token, Tokens, text};

use crate::ast::Name;
use crate::lexer::Kind;

/// The most tokens in the bodies of all macros.
const MOST_DEFINED: usize = 100_000;
/// The most bytes of names and texts that all uses of macros may bring in.
const MOST_BYTES: usize = 4 << 20;

/// Each body is expanded when it is defined, so a use only copies it.
#[derive(Default)]
struct Macros<'a> {
    bodies: HashMap<&'a str, Vec<Token<Kind<'a>>>>,
    tokens_defined: usize,
    bytes_copied: usize,
}

/// What the directives of a file leave behind.
#[derive(Default)]
pub(crate) struct Directives<'a> {
    /// The definitions, for debuggers.
    pub constants: Vec<Constant>,
    /// The name of each definition, in order.
    pub defined: Vec<Name<'a>>,
    /// The names on the lines that were refused.
    pub refused: Vec<Name<'a>>,
}

/// An error is a limit that was passed. After other mistakes the work goes on.
pub(crate) fn expand<'a>(
    tokens: &mut Tokens<Kind<'a>>,
    diagnostics: &mut Diagnostics,
) -> Result<Directives<'a>, Diagnostic> {
    let mut directives = Directives::default();
    if !tokens.list.iter().any(|token| token.kind == Kind::Symbol("#")) {
        return Ok(directives);
    }
    let file = tokens.file;
    let all = std::mem::take(&mut tokens.list);
    let mut macros = Macros::default();
    let mut rest = &all[..];
    while let [first, after @ ..] = rest {
        if first.kind != Kind::Symbol("#") {
            tokens.extend(macros.replace(first)?)?;
            rest = after;
            continue;
        }
        let on_its_line = |token: &&Token<_>| file.line_of(token.span) == file.line_of(first.span);
        let line;
        (line, rest) = after.split_at(after.iter().take_while(on_its_line).count());
        let whole = first.span.to(line.last().unwrap_or(first).span);
        match line {
            [
                Token { kind: Kind::Name("define"), .. },
                Token { kind: Kind::Name(name), span },
                body @ ..,
            ] if !file.text()[span.range().end..].starts_with('(') => {
                let defined = Name { text: name, span: *span };
                macros.define(defined, body)?;
                directives.defined.push(defined);
                if let Some(first) = body.first() {
                    let value = file.slice(first.span.to(whole.after()));
                    let rest_of_file = file.span(span.range().start..file.text().len());
                    directives.constants.push(Constant::new(name, value, Some(rest_of_file)));
                }
            }
            _ => {
                diagnostics.push(not_supported(whole));
                if let [_, Token { kind: Kind::Name(text), span }, ..] = *line {
                    directives.refused.push(Name { text, span });
                }
            }
        }
    }
    Ok(directives)
}

impl<'a> Macros<'a> {
    fn define(&mut self, name: Name<'a>, body: &[Token<Kind<'a>>]) -> Result<(), Diagnostic> {
        let mut expanded = Vec::new();
        for token in body {
            expanded.extend(self.replace(token)?);
            if self.tokens_defined + expanded.len() > MOST_DEFINED {
                return Err(too_many_tokens(name.span));
            }
        }
        self.tokens_defined += expanded.len();
        self.bodies.insert(name.text, expanded);
        Ok(())
    }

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

fn not_supported(line: Span) -> Diagnostic {
    let cause = text!(
        "this preprocessor line is not supported",
        "esta linha de pré-processador não é suportada"
    );
    Diagnostic::error(cause).at(line).help(text!(
        "only `#define NAME value`, with no parameters, and `#include` are",
        "só `#define NOME valor`, sem parâmetros, e `#include` são"
    ))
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
