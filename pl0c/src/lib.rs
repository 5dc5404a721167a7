//! Wirth's PL/0, with `IN` and `OUT` and the forms that textbooks use.
//!
//! ```
//! use mvn_ir::Widths;
//! use mvn_source::{Diagnostics, Sources};
//!
//! let file = Sources::new().add("a", "var x; begin x := 6; ! x * 7 end.");
//! let program = (pl0c::LANGUAGE.compile)(&file, Widths::NARROW, &mut Diagnostics::new()).unwrap();
//! let mut output = Vec::new();
//! program.interpret(&mut &b""[..], &mut output, 10_000).unwrap();
//! assert_eq!(output, b"42\n");
//! ```

mod ast;
mod lexer;
mod lower;
mod parser;
mod survey;

use mvn_ir::Language;
pub use survey::survey;

/// The front end.
pub const LANGUAGE: Language = Language {
    name: "pl0",
    extensions: &["pl0", "p0"],
    tokens: |file, diagnostics| Some(lexer::scan(file, diagnostics).unless_failed()?.listing()),
    tree: |file, diagnostics| {
        let errors = diagnostics.error_count();
        let tree = parser::parse(file, diagnostics).tree("program");
        (diagnostics.error_count() == errors).then(|| tree.to_string())
    },
    compile: |file, widths, diagnostics| {
        let errors = diagnostics.error_count();
        let program = lower::lower(&parser::parse(file, diagnostics), widths, diagnostics, None);
        (diagnostics.error_count() == errors).then_some(program)
    },
};

/// The source that a new project starts with. It doubles 21 and prints the result.
pub const STARTER: &str = include_str!("starter.pl0");
