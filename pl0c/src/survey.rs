//! What an editor is told of a source.

use mvn_ir::Widths;
use mvn_source::{Class, Diagnostics, Named, Role, SourceFile, Span, Survey, text};

use crate::ast::{Declaration, Name};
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

/// What a declaration in the block at `block` defines.
pub(crate) fn named(name: Name, declaration: &Declaration, block: Span) -> Option<Named> {
    let Name { text, span } = name;
    let mut named = match declaration {
        Declaration::Constant(value, _) => {
            Named::new(text, Role::Constant, span, format!("CONST {text} = {value}"))
        }
        Declaration::Variable => {
            let mut named = Named::new(text, Role::Variable, span, format!("VAR {text}"));
            named.meaning = Some(text!(
                "An integer; on the MVN it has 16 bits.",
                "Um inteiro; na MVN ele tem 16 bits."
            ));
            named
        }
        Declaration::Parameter => {
            let mut named = Named::new(text, Role::Variable, span, text.to_owned());
            named.meaning = Some(text!(
                "A parameter: an integer that starts as a copy of the call's argument.",
                "Um parâmetro: um inteiro que começa como cópia do argumento da chamada."
            ));
            named
        }
        Declaration::Procedure(body) => {
            let mut signature = format!("PROCEDURE {text}");
            if let Some(parameters) = body.parameters()
                && !parameters.is_empty()
            {
                signature += &format!("({})", parameters.join(", "));
            }
            let mut named = Named::new(text, Role::Routine, span, signature);
            named.extent = Some(span.to(body.end));
            named
        }
        Declaration::Broken => return None,
    };
    named.scope = Some(span.to(block.after()));
    Some(named)
}
