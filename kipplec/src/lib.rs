//! Rune Berge's Kipple: 27 stacks, four operators and one loop.
//!
//! ```
//! use mvn_ir::Widths;
//! use mvn_source::{Diagnostics, Sources};
//!
//! let file = Sources::new().add("a", "40>a a+2 a>@ (@>o)");
//! let program = (kipplec::LANGUAGE.compile)(&file, Widths::NARROW, &mut Diagnostics::new()).unwrap();
//! let mut output = Vec::new();
//! program.interpret(&mut &b""[..], &mut output, 10_000).unwrap();
//! assert_eq!(output, b"42");
//! ```

mod cancel;
mod lexer;
mod lower;
mod parser;
mod survey;

use mvn_ir::Language;
use mvn_source::Tree;
pub use survey::survey;

/// The front end.
pub const LANGUAGE: Language = Language {
    name: "kipple",
    extensions: &["k", "kipple", "kip"],
    tokens: |file, diagnostics| Some(lexer::scan(file, diagnostics).unless_failed()?.listing()),
    tree: |file, diagnostics| {
        Some(
            Tree::new("program", parser::parse(file, diagnostics)?.iter().map(parser::Step::tree))
                .to_string(),
        )
    },
    compile: |file, widths, diagnostics| {
        lower::lower(&parser::parse(file, diagnostics)?, file, widths)
    },
};

/// The source that a new project starts with. It doubles 21 and prints the result.
pub const STARTER: &str = include_str!("starter.k");
