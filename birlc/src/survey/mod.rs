//! What an editor is told of a source. The words and the macros are found here, and the other
//! names as the program is [lowered](crate::lower).

use std::collections::HashMap;

use mvn_ir::Widths;
use mvn_source::{Class, Diagnostics, Named, Role, SourceFile, Survey, Token};

use crate::ast::Unit;
use crate::lexer::{self, Kind};
use crate::{lower, parser, phrases};

/// The names and the pieces of a source, whatever errors it has.
pub fn survey(file: &SourceFile) -> Survey {
    let mut survey = Survey::default();
    survey.define_all(Role::Keyword, include_str!("keywords.txt"));
    survey.define_all(Role::Routine, include_str!("library.txt"));
    let tokens = lexer::scan(file, &mut Diagnostics::new()).list;
    survey.add_tokens(file, &tokens, |token| class_of(token, file));
    let mut diagnostics = Diagnostics::new();
    let unit = parser::parse(file, &mut diagnostics);
    note_macros(&unit, &tokens, file, &mut survey);
    lower::lower(&unit, file, Widths::NARROW, &mut diagnostics, Some(&mut survey));
    survey.is_partial = diagnostics.has_errors();
    for token in tokens.iter().filter(|token| class_of(token, file) == Class::Keyword) {
        let written = file.slice(token.span);
        let usual = phrases::usual_form(written);
        survey.mention_built_in(token.span, usual.as_deref().unwrap_or(written));
    }
    survey
}

fn class_of(token: &Token<Kind>, file: &SourceFile) -> Class {
    let written = file.slice(token.span);
    match token.kind {
        Kind::Name("define") if file.text()[..token.span.range().start].ends_with('#') => {
            Class::Keyword
        }
        Kind::Name(name) if name == written => Class::Name,
        Kind::Integer(integer) => Class::Integer(integer.value.into()),
        Kind::Character(code) => Class::Integer(code.into()),
        Kind::Float { .. } => Class::Number,
        Kind::Text(_) => Class::Text,
        _ if written.starts_with(char::is_alphabetic) => Class::Keyword,
        _ => Class::Operator,
    }
}

/// A name stands for the latest macro defined with it.
fn note_macros(unit: &Unit, tokens: &[Token<Kind>], file: &SourceFile, survey: &mut Survey) {
    let mut definitions = unit.macro_names.iter().peekable();
    let mut defined = HashMap::new();
    for token in tokens {
        let Kind::Name(name) = token.kind else { continue };
        if definitions.next_if(|definition| definition.span == token.span).is_some() {
            let line = file.line(file.line_of(token.span)).unwrap_or_default();
            let signature = line.trim().to_owned();
            let named = survey.define(Named::new(name, Role::Constant, token.span, signature));
            named.scope = Some(token.span.to(file.span_of(file.text()).after()));
            defined.insert(name, token.span);
        } else if let Some(&place) = defined.get(name) {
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
