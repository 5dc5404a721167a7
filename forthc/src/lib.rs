//! Standard Forth with cells of 16 or 32 bits, compiled ahead of time.
//!
//! The reader turns text into a short list of operations, running the defining words as it goes.
//! Then each word's stack effect is inferred; where there is one, its cells become IR values.
//!
//! ```
//! use mvn_ir::Widths;
//! use mvn_source::{Diagnostics, Sources};
//!
//! let file = Sources::new().add("a", ": square dup * ; 7 square .");
//! let program = (forthc::LANGUAGE.compile)(&file, Widths::NARROW, &mut Diagnostics::new()).unwrap();
//! let mut output = Vec::new();
//! program.interpret(&mut &b""[..], &mut output, 10_000).unwrap();
//! assert_eq!(output, b"49 ");
//! ```

mod cells;
mod code;
mod effects;
mod ewvm;
mod lexer;
mod lower;
mod reader;
mod shadow;
mod survey;

use cells::Cells;
pub use ewvm::{EWVM_STEP_LIMIT, EwvmEnding, run_ewvm, to_ewvm};
use mvn_ir::Language;
use mvn_source::Diagnostics;
pub use reader::includes;
use reader::read;
pub use survey::survey;

/// The front end.
pub const LANGUAGE: Language = Language {
    name: "forth",
    extensions: &["fs", "fth", "4th", "f", "forth", "fr"],
    tokens: |file, diagnostics| Some(lexer::scan(file, diagnostics).unless_failed()?.listing()),
    // This stage is not told the width of a cell, so either will do.
    tree: |file, diagnostics| {
        let wide = || read(file, Cells::Bits32, &mut Diagnostics::new());
        let code = read(file, Cells::Bits16, &mut Diagnostics::new()).or_else(wide);
        Some(code.or_else(|| read(file, Cells::Bits16, diagnostics))?.tree().to_string())
    },
    compile: |file, widths, diagnostics| {
        lower::lower(&read(file, Cells::of(widths), diagnostics)?, file, widths, diagnostics)
    },
};

/// The source that a new project starts with. It doubles 21 and prints the result.
pub const STARTER: &str = include_str!("starter.fs");
