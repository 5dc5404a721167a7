//! BIRL++, and the original BIRL, which is C in other words.
//!
//! ```
//! use mvn_ir::Widths;
//! use mvn_source::{Diagnostics, Sources};
//!
//! let file = Sources::new().add("a.birl", r#"HORA DO SHOW CE QUER VER ESSA PORRA? ("%03d", 7); BIRL"#);
//! let program = (birlc::LANGUAGE.compile)(&file, Widths::NARROW, &mut Diagnostics::new()).unwrap();
//! let mut output = Vec::new();
//! program.interpret(&mut &b""[..], &mut output, 100).unwrap();
//! assert_eq!(output, b"007");
//! ```

mod ast;
mod lexer;
mod lower;
mod operators;
mod parser;
mod phrases;
mod predefined;
mod preprocess;
mod show;
mod source;
mod survey;
mod token;
mod types;

use mvn_ir::{Language, Widths};
pub use preprocess::includes;
pub use survey::survey;

/// The front end.
pub const LANGUAGE: Language = Language {
    name: "birl",
    extensions: &["birl", "birlpp"],
    tokens: preprocess::listing,
    tree: |file, diagnostics| {
        source::read(file, Widths::NARROW, diagnostics, |source, _| {
            (!source.unit.has_errors).then(|| show::program(&source.unit.items, file).to_string())
        })
    },
    compile: |file, widths, diagnostics| {
        source::read(file, widths, diagnostics, |source, diagnostics| {
            lower::lower(source, widths, diagnostics, None)
        })
    },
};

/// The source that a new project starts with. It doubles 21 and prints the result.
pub const STARTER: &str = include_str!("starter.birl");
