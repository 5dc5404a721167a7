//! MVN assembly of both generations, to a module and back.
//!
//! ```
//! use mvn_asm::{Options, assemble};
//! use mvn_link::Generation;
//! use mvn_source::{Diagnostics, Sources};
//!
//! let file = Sources::new().add("a.asm", "START LD N\n HM START\nN K =6\n");
//! let module = assemble(&file, &Options::default(), &mut Diagnostics::new()).unwrap();
//! assert_eq!(module.write(Generation::Modern), "0000 8004\n0002 C000\n0004 0006\n");
//! ```

mod advice;
mod assemble;
mod characters;
mod directive;
mod disassemble;
mod doubts;
mod expression;
mod fields;
mod layout;
mod likely_names;
mod listing;
mod macros;
mod mistakes;
mod parser;
mod parts;
mod plain;
mod portability;
mod statement;
mod survey;
mod symbols;

pub use directive::has_macros;
pub use disassemble::disassemble;
pub use listing::listing;
pub use macros::{Expansion, Loader};
pub use parts::{LineParts, line_parts};
pub use plain::plain_source;
pub use survey::{AssemblySurvey, Located};

use mvn_link::{Generation, Module};
use mvn_source::{Diagnostics, SourceFile};

/// How to assemble.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The format that the module is meant for. It settles the one line that both originals
    /// accept and read differently: a label on an origin.
    pub format: Generation,
    /// `$ n` reserves n bytes, as in the 2005 assembler, rather than n words.
    pub reserve_bytes: bool,
    /// What to do with text that an original assembler would refuse or read differently.
    pub portability: Portability,
}

/// See [`Options::portability`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Portability {
    /// Accept it.
    #[default]
    Ignore,
    /// Accept it with a warning.
    Warn(Generation),
    /// Refuse it.
    Require(Generation),
}

/// The source that a new project starts with. It doubles `N` into `RESULT`.
pub const STARTER: &str = include_str!("starter.asm");

/// Assembles a file. All its errors and warnings go to `diagnostics`; an error gives `None`.
/// To let it include others, use an [`Expansion`].
pub fn assemble(
    file: &SourceFile,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Module> {
    if has_macros(file) {
        return Expansion::alone(file).assemble(options, diagnostics);
    }
    assemble::assemble_plain(file, options, diagnostics)
}

/// Surveys a source, whatever errors it has.
pub fn survey(file: &SourceFile, options: &Options) -> AssemblySurvey {
    if has_macros(file) {
        return Expansion::alone(file).survey(file, options);
    }
    survey::survey_plain(file, options)
}
