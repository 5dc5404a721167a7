//! What an editor is told of a source. The words and the macros are found here, and the other
//! names as the program is [lowered](crate::lower).

use std::collections::{HashMap, HashSet};

use mvn_ir::Widths;
use mvn_source::{Class, Diagnostics, Named, Role, SourceFile, Survey, Token};

use crate::ast::Name;
use crate::lexer;
use crate::token::Kind;
use crate::{lower, phrases, source};

/// No more of a macro's line than this is quoted, in bytes.
const LONGEST_SIGNATURE: usize = 600;
/// No source with more can be compiled.
const MOST_TOKENS: usize = 1_000_000;

/// The names and the pieces of a source, whatever errors it has.
pub fn survey(file: &SourceFile) -> Survey {
    let mut survey = Survey::default();
    survey.define_all(Role::Keyword, include_str!("keywords.txt"));
    survey.define_all(Role::Routine, include_str!("library.txt"));
    let tokens = tokens_of(file);
    survey.add_tokens(file, &tokens, |token| class_of(token, file));
    let mut diagnostics = Diagnostics::new();
    source::read(file, Widths::NARROW, &mut diagnostics, |source, diagnostics| {
        note_macros(&source.directives.defined, &tokens, file, &mut survey);
        lower::lower(source, Widths::NARROW, diagnostics, Some(&mut survey));
    });
    survey.is_partial = diagnostics.has_errors();
    for token in tokens.iter().filter(|token| class_of(token, file) == Class::Keyword) {
        let written = file.slice(token.span);
        let usual = phrases::usual_form(written);
        survey.mention_built_in(token.span, usual.as_deref().unwrap_or(written));
    }
    survey
}

fn tokens_of(file: &SourceFile) -> Vec<Token<Kind<'_>>> {
    let written = lexer::scan(file, file.own_text()).take(MOST_TOKENS);
    let good = written.filter(|token| !matches!(token.kind, Kind::Bad(_)));
    good.map(|token| Token { kind: token.kind, span: token.span }).collect()
}

fn class_of(token: &Token<Kind>, file: &SourceFile) -> Class {
    let written = file.slice(token.span);
    match token.kind {
        Kind::Name(_) if follows_one_hash(token, file) => Class::Keyword,
        Kind::Name("bool") => Class::Keyword,
        Kind::Name(name) if name == written => Class::Name,
        Kind::Integer(integer) => {
            i64::try_from(integer.value).map_or(Class::Number, Class::Integer)
        }
        Kind::Character(code) => Class::Integer(code.into()),
        Kind::Float { .. } => Class::Number,
        Kind::Text(_) => Class::Text,
        _ if written.starts_with(char::is_alphabetic) => Class::Keyword,
        _ => Class::Operator,
    }
}

/// Whether it is the word of a directive.
fn follows_one_hash(token: &Token<Kind>, file: &SourceFile) -> bool {
    let before = file.text()[..token.span.range().start].trim_end_matches([' ', '\t']);
    let Some(before) = before.strip_suffix('#') else { return false };
    let before = before.trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with('\n')
}

/// A name stands for the latest macro defined with it, or else for an included file's.
fn note_macros(macros: &[Name], tokens: &[Token<Kind>], file: &SourceFile, survey: &mut Survey) {
    let end = file.span_of(file.own_text()).after();
    let mut latest = HashMap::new();
    for name in macros {
        let line = file.line(file.line_of(name.span)).unwrap_or_default().trim();
        let signature = line[..line.floor_char_boundary(LONGEST_SIGNATURE)].to_owned();
        let named = survey.define(Named::new(name.text, Role::Constant, name.span, signature));
        if name.span < end {
            named.scope = Some(name.span.to(end));
        } else {
            latest.insert(name.text, name.span);
        }
    }
    let definitions: HashSet<_> = macros.iter().map(|name| name.span).collect();
    for token in tokens {
        let Kind::Name(name) = token.kind else { continue };
        if definitions.contains(&token.span) {
            latest.insert(name, token.span);
        } else if let Some(&place) = latest.get(name) {
            survey.mention(token.span, place);
        }
    }
}

#[cfg(test)]
mod tests {
    use mvn_source::Sources;

    use super::*;

    #[test]
    fn every_phrase_and_function_is_described() {
        let survey = survey(&Sources::new().add("a.birl", ""));
        let functions = lower::library_names().map(str::to_owned);
        for name in phrases::usual_forms().chain(functions) {
            assert!(survey.names().iter().any(|named| named.name == name), "{name}");
        }
    }
}
