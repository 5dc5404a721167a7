//! Notes for an editor's survey.

use mvn_source::{Named, Role, Span, text};

use crate::ast::{Declaration, Name};

/// What a declaration in the block at `block` defines.
pub(super) fn named(name: Name, declaration: &Declaration, block: Span) -> Option<Named> {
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
