//! What an editor is told of a source.

use mvn_source::{Class, Diagnostics, Role, SourceFile, Survey};

use crate::parser::{self, Kind};

const SIGNS: &str = "\
+ | a + b | Adds. Values have 32 bits. | Soma. Os valores têm 32 bits.
* | a * b | Multiplies, before any `+`. | Multiplica, antes de qualquer `+`.";

/// The numbers and signs of a source.
pub fn survey(file: &SourceFile) -> Survey {
    let tokens = parser::scan(file, &mut Diagnostics::new()).list;
    let mut survey = Survey::default();
    survey.define_all(Role::Keyword, SIGNS);
    survey.add_tokens(file, &tokens, |token| match token.kind {
        Kind::Number(value) => Class::Integer(value.into()),
        Kind::Symbol(_) => Class::Operator,
    });
    for token in &tokens {
        survey.mention_built_in(token.span, file.slice(token.span));
    }
    survey
}
