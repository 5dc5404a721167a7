//! From a grammar in Wirth's notation or BNF to its structured pushdown automaton: one minimal
//! deterministic submachine a rule, whose transitions read a token or call a submachine.
//!
//! ```
//! use mvn_source::{Diagnostics, Sources};
//! use wirth::{Automaton, Cut};
//!
//! let mut sources = Sources::new();
//! let grammar = sources.add("list", r#"list = "(" {ident | list} ")" ."#);
//! let automaton = Automaton::read(&grammar, &mut Diagnostics::new()).unwrap();
//! assert!(automaton.recognize(&sources.add("a", "(a (b c))"), Cut::Tokens, None).is_ok());
//! assert!(automaton.recognize(&sources.add("b", "(a (b c)"), Cut::Tokens, None).is_err());
//! ```

mod automaton;
mod construct;
mod cut;
mod notation;
mod read;
mod recognize;
mod review;
mod write;

pub use automaton::Automaton;
pub use cut::Cut;
