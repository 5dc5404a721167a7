//! A text, preprocessed and parsed.

use bumpalo::Bump;
use mvn_ir::Widths;
use mvn_source::{Diagnostics, SourceFile};

use crate::ast::Unit;
use crate::parser::parse;
use crate::preprocess::{Directives, preprocess};
use crate::token::Kind;

pub(crate) struct Source<'a> {
    pub file: &'a SourceFile,
    pub unit: Unit<'a>,
    pub directives: Directives<'a>,
    pub mentions_sscanf: bool,
}

/// Reads a file, and has `work` go on from there. A message about the use of a macro, from either,
/// also shows its definition.
pub(crate) fn read<T>(
    file: &SourceFile,
    widths: Widths,
    diagnostics: &mut Diagnostics,
    work: impl FnOnce(&Source, &mut Diagnostics) -> T,
) -> T {
    let arena = Bump::new();
    let errors = diagnostics.error_count();
    let earlier: Vec<_> = diagnostics.iter().cloned().collect();
    let (mut tokens, directives) = preprocess(file, widths, &arena, diagnostics);
    // Without that file's types and macros, the parser would find mistakes that are none.
    if directives.lacks_a_file {
        tokens.list.clear();
    }
    let mentions_sscanf = tokens.list.iter().any(|token| token.kind == Kind::Name("sscanf"));
    let mut unit = parse(tokens, &directives.refused, diagnostics);
    unit.has_errors = diagnostics.error_count() > errors;
    let source = Source { file, unit, directives, mentions_sscanf };
    let result = work(&source, diagnostics);
    diagnostics.revise(|said| {
        Some(if earlier.contains(&said) { said } else { source.directives.uses.explain(said) })
    });
    result
}
