//! Constants, macros and includes.
//!
//! A source that has any is expanded to plain text, and that is assembled. Each token of the text
//! remembers where it was written, and each line through which uses it came, so that messages and
//! words can be traced back. Constants are put in last, and so may be defined anywhere.

mod constants;
mod errors;
mod expander;
mod survey;
mod token;
mod trace;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use mvn_link::{Generation, Module};
use mvn_source::{Diagnostic, Diagnostics, SourceFile, Sources, Span, text, tidy_path};

use crate::{Options, Portability};
use expander::Expander;
use token::Token;
use trace::with_uses;

const MOST_DEPTH: usize = 16;
/// Far more than a program that fits in memory has.
const MOST_BYTES: usize = 4 << 20;
const MOST_FILES: usize = 64;
const MOST_PARAMETERS: usize = 16;

/// Gives the file at a path, or the error that says why it cannot be had.
pub type Loader<'a> = dyn FnMut(&Path) -> Result<Arc<SourceFile>, Diagnostic> + 'a;

/// A source with its includes, macros and constants put in place.
#[derive(Debug)]
pub struct Expansion {
    text: Arc<SourceFile>,
    /// Each by its offset in `text`, in order.
    tokens: Vec<(usize, Token)>,
    lines: Vec<(usize, Line)>,
    uses: Vec<Use>,
    definitions: Vec<Definition>,
    /// Each use of a constant, a macro or a parameter, with its definition.
    mentions: Vec<(Span, Span)>,
    included: Vec<(PathBuf, Option<Arc<SourceFile>>)>,
    first_keyword: Option<Span>,
    errors: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug)]
struct Line {
    /// As it was written, without its comment.
    code: Span,
    /// The index of the use that brought it.
    within: Option<usize>,
}

/// The use of a macro, or an `INCLUDE`.
#[derive(Debug)]
struct Use {
    line: Span,
    /// The macro's name; `None` for an include.
    name: Option<String>,
    parent: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Definition {
    name: Span,
    whole: Span,
    is_macro: bool,
}

/// A use, and then those that it lies within.
fn chain(uses: &[Use], innermost: Option<usize>) -> impl Iterator<Item = &Use> {
    std::iter::successors(innermost.map(|at| &uses[at]), |inner| Some(&uses[inner.parent?]))
}

impl Expansion {
    /// Expands `file`, which is at `path`. The paths that it includes start from its folder.
    pub fn of(file: &SourceFile, path: &Path, loader: &mut Loader) -> Self {
        let path = tidy_path(path);
        let mut expander = Expander::default();
        expander.included.push((path.clone(), None));
        if let Err(error) = expander.file(file, &path, loader) {
            expander.errors.push((error, expander.within));
        }
        let mut text = String::new();
        let mut tokens = Vec::new();
        let mut lines = Vec::new();
        for (line, written) in std::mem::take(&mut expander.lines) {
            expander.errors.extend(expander.early_use(&written).map(|error| (error, line.within)));
            let mut plain = Vec::new();
            if let Err(error) = expander.put_constants(&written, 0, &mut plain) {
                expander.errors.push((error, line.within));
                if expander.spent > MOST_BYTES {
                    break;
                }
                continue;
            }
            lines.push((text.len(), line));
            for token in plain {
                let start = text.len();
                text += &token.text;
                tokens.push((start, token));
            }
            text.push('\n');
        }
        let Expander { uses, definitions, mentions, mut included, first_keyword, errors, .. } =
            expander;
        included.remove(0);
        let errors = errors
            .into_iter()
            .map(|(error, within)| with_uses(error, chain(&uses, within)))
            .collect();
        let text = Sources::new().add(file.name(), &text);
        Self { text, tokens, lines, uses, definitions, mentions, included, first_keyword, errors }
    }

    /// Expands a text that has no other files beside it.
    pub(crate) fn alone(file: &SourceFile) -> Self {
        let refusal =
            text!("no file can be included here", "aqui não é possível incluir um arquivo");
        Self::of(file, Path::new(file.name()), &mut |_| Err(Diagnostic::error(refusal.clone())))
    }

    /// The plain text. Its spans belong to no [`Sources`] of the caller's.
    pub fn text(&self) -> &SourceFile {
        &self.text
    }

    /// The paths that were asked for, whether or not they could be read.
    pub fn included(&self) -> impl Iterator<Item = &Path> {
        self.included.iter().map(|(path, _)| path.as_path())
    }

    /// What went wrong in expanding it.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }

    /// As [`assemble`](crate::assemble), with every place in the files as they were written.
    pub fn assemble(&self, options: &Options, diagnostics: &mut Diagnostics) -> Option<Module> {
        let errors = diagnostics.error_count();
        for error in &self.errors {
            diagnostics.push(error.clone());
        }
        if !self.errors.is_empty() {
            return None;
        }
        if let Some(refusal) = self.refusal(options.portability) {
            diagnostics.push(refusal);
        }
        let options = Options { portability: Portability::Ignore, ..options.clone() };
        let mut own = Diagnostics::new();
        let module = crate::assemble::assemble_plain(&self.text, &options, &mut own);
        for diagnostic in own.iter() {
            diagnostics.push(self.traced(diagnostic));
        }
        if diagnostics.error_count() > errors {
            return None;
        }
        Some(self.traced_module(module?))
    }

    /// What to say of the macros, if the source is meant for an original assembler.
    fn refusal(&self, portability: Portability) -> Option<Diagnostic> {
        let generation = portability.generation()?;
        let cause = text!(
            "the original assemblers have no constants, macros or includes",
            "os montadores originais não têm constantes, macros nem inclusões"
        );
        let format = if generation == Generation::Classic { " --format classic" } else { "" };
        let fix = text!(
            "hand in what `mvn asm FILE --expand{format} -o OTHER.asm` writes",
            "entregue o arquivo gerado por `mvn asm ARQUIVO --expand{format} -o OUTRO.asm`"
        );
        Some(portability.refusal(cause, fix).at(self.first_keyword))
    }
}
