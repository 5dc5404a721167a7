//! L0: one expression of sums and products. It is the smallest front end, and the one to copy.
//!
//! ```
//! use mvn_ir::Widths;
//! use mvn_source::{Diagnostics, Sources};
//!
//! let file = Sources::new().add("a", "(1 + 2) * 3");
//! let program = (l0c::LANGUAGE.compile)(&file, Widths::NARROW, &mut Diagnostics::new()).unwrap();
//! let mut output = Vec::new();
//! program.interpret(&mut &b""[..], &mut output, 10_000).unwrap();
//! assert_eq!(output, b"9\n");
//! ```

mod c;
mod lower;
mod parser;
mod survey;
mod v0;

pub use c::to_c;
use mvn_ir::Language;
pub use survey::survey;
pub use v0::{run_v0, to_v0};

/// The front end.
pub const LANGUAGE: Language = Language {
    name: "l0",
    extensions: &["l0"],
    tokens: |file, diagnostics| Some(parser::scan(file, diagnostics).unless_failed()?.listing()),
    tree: |file, diagnostics| Some(parser::parse(file, diagnostics)?.tree().to_string()),
    compile: |file, widths, diagnostics| {
        Some(lower::lower(&parser::parse(file, diagnostics)?, widths))
    },
};

/// The source that a new project starts with. It doubles 21 and prints the result.
pub const STARTER: &str = include_str!("starter.l0");
