//! The one way in for every text file, and the one way out for every message about it.
//!
//! ```
//! use mvn_source::{Diagnostic, Locale, Sources, text};
//!
//! let mut sources = Sources::new();
//! let file = sources.add_bytes("a.asm", b"\xEF\xBB\xBF  SUB X\r\n").unwrap();
//! let error = Diagnostic::error(text!("unknown operation", "operação desconhecida"))
//!     .at(file.span(2..5));
//! assert!(error.render(&sources, Locale::Portuguese).contains("a.asm:1:3"));
//! ```

mod alignment;
mod decode;
mod diagnostic;
mod file;
mod follower;
mod look_alike;
mod render;
mod run_time_error;
mod span;
mod suggest;
mod survey;
mod text;
mod tokens;
mod tree;
mod variable;

pub use alignment::Alignment;
pub use decode::{Encoding, MAX_SOURCE_BYTES, SavedAs, decode, decode_narrow};
pub use diagnostic::{Diagnostic, Diagnostics, Edit};
pub use file::{SourceFile, Sources, included_path, tidy_path};
pub use follower::{Follower, Followers, Progress};
pub use run_time_error::RunTimeError;
pub use span::{FileId, Span};
pub use suggest::{closest, did_you_mean};
pub use survey::{Class, Named, Role, Survey};
pub use text::{Locale, Text, printable};
pub use tokens::{Lexeme, MAX_NESTING, Token, Tokens};
pub use tree::Tree;
pub use variable::{Constant, Lifetime, Names, Shape, Variable};
