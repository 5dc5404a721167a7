//! What an editor asks of a source. It asks the real assembler, and has no protocol and no I/O.
//!
//! ```
//! let tidy = mvn_ide::format_assembly("a.asm", b"LOOP LD N ;again\r\n JP LOOP\r\n").unwrap();
//! assert_eq!(tidy, b"LOOP    LD  N           ;again\r\n        JP  LOOP\r\n");
//! ```

mod format;

pub use format::format_assembly;
