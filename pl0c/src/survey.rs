//! What an editor is told of a source.

use mvn_ir::Widths;
use mvn_source::{Class, Diagnostics, Role, SourceFile, Survey};

use crate::lexer::{self, Kind};
use crate::{lower, parser};

/// The names and the pieces of a source, whatever errors it has.
pub fn survey(file: &SourceFile) -> Survey {
    let tokens = lexer::scan(file, &mut Diagnostics::new()).list;
    let mut survey = Survey::default();
    survey.define_all(Role::Keyword, include_str!("keywords.txt"));
    survey.add_tokens(file, &tokens, |token| match token.kind {
        Kind::Name(_) => Class::Name,
        Kind::Number(value) => Class::Integer(value),
        Kind::Symbol(word) if word.starts_with(char::is_alphabetic) => Class::Keyword,
        Kind::Symbol(_) => Class::Operator,
    });
    let mut diagnostics = Diagnostics::new();
    let program = parser::parse(file, &mut diagnostics);
    lower::lower(&program, Widths::NARROW, &mut diagnostics, Some(&mut survey));
    survey.is_partial = diagnostics.has_errors();
    // A word such as `write` is a keyword wherever it did not turn out to be the program's name.
    for token in &tokens {
        match token.kind {
            Kind::Name(word) => survey.mention_built_in(token.span, &word.to_uppercase()),
            Kind::Symbol(symbol) => survey.mention_built_in(token.span, symbol),
            Kind::Number(_) => {}
        }
    }
    survey
}
