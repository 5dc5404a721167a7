//! One source of a compiled language, through each stage and on to a target.
//!
//! The front end gives IR, which is checked, optimised and handed to the target's back end. A
//! language that has a back end of its own for the target, as Forth has for the EWVM, skips the IR.

use mvn_codegen::{MvnOutput, Origin};
use mvn_ir::Program;
use mvn_source::{Diagnostic, Locale, SourceFile, text};

use crate::targets::HAS_TEXT_TARGETS;
use crate::{FrontEnd, Level, Recipe, Target, Workspace};

/// These keep a compilation within seconds and 512 MiB.
const MOST_OPERATIONS: usize = 300_000;
const MOST_ROUTINES: usize = 10_000;

/// A step on the way from source to target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The tokens.
    Tokens,
    /// The syntax tree.
    Tree,
    /// The IR.
    Ir,
    /// The target's assembly language.
    Assembly,
}

/// What [`Recipe::translate`] is to make.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Product {
    /// The stage to show, in place of the target's own file.
    pub stage: Option<Stage>,
    /// On the JVM, a bare class with this name in place of a jar.
    pub class: Option<String>,
    /// The language in which the compiled program reports its run-time errors.
    pub locale: Locale,
}

impl Recipe {
    /// The bytes of one source's translation; `None` after an error. For the MVN they are its
    /// assembly: an executable comes from [linking](Self::link).
    pub fn translate(
        &self,
        front_end: &FrontEnd,
        file: &SourceFile,
        product: &Product,
        workspace: &mut Workspace,
    ) -> Option<Vec<u8>> {
        let language = &front_end.language;
        let text = match (product.stage, front_end.own_back_end(self.target)) {
            (Some(Stage::Tokens), _) => {
                workspace.hear(file, |said| (language.tokens)(file, said))?
            }
            (Some(Stage::Tree), _) => workspace.hear(file, |said| (language.tree)(file, said))?,
            (Some(Stage::Ir), _) => self.to_ir(front_end, file, workspace)?.to_string(),
            (_, Some(back_end)) => workspace.hear(file, |said| back_end(file, said))?,
            (_, None) if self.target == Target::Mvn => {
                self.to_mvn(front_end, file, workspace)?.assembly
            }
            (_, None) => {
                let program = self.to_ir(front_end, file, workspace)?;
                let mut origin = Origin::new(file);
                origin.locale = product.locale;
                origin.reads_arguments = front_end.reads_arguments;
                return workspace.accept(self.write_ir(&program, origin, product));
            }
        };
        Some(text.into_bytes())
    }

    /// The checked and optimised IR of one source; `None` after an error.
    pub fn to_ir(
        &self,
        front_end: &FrontEnd,
        file: &SourceFile,
        workspace: &mut Workspace,
    ) -> Option<Program> {
        let mut widths = self.target.widths();
        widths.int = self.int.unwrap_or(widths.int);
        widths.is_int_chosen = self.int.is_some();
        widths.marks_statements = self.marks_statements();
        let compile = front_end.language.compile;
        let mut program = workspace.hear(file, |said| compile(file, widths, said))?;
        if !file.included_paths().is_empty() {
            program.move_spans(|span| file.restore(span));
        }
        workspace.accept(check(&program))?;
        for place in &self.keep {
            workspace.kept.extend(keep(&mut program, place).map(str::to_owned));
        }
        if widths.marks_statements {
            program.show_every_variable();
        }
        if self.level != Level::Literal {
            program.optimize();
        }
        Some(program)
    }

    pub(crate) fn to_mvn(
        &self,
        front_end: &FrontEnd,
        file: &SourceFile,
        workspace: &mut Workspace,
    ) -> Option<MvnOutput> {
        let untouched = (self.is_debugged && self.marks_statements()).then(|| workspace.clone());
        let program = self.to_ir(front_end, file, workspace)?;
        let optimizes = self.level != Level::Literal;
        let output = mvn_codegen::to_mvn(&program, file.name(), optimizes, &mut workspace.sources);
        // Code that is made to be debugged may not fit where the smallest does. It is then compiled
        // again, from the workspace as it was, so that no warning is given twice.
        let (Err(_), Some(untouched)) = (&output, untouched) else {
            return workspace.accept(output);
        };
        *workspace = untouched;
        let smallest = Self { level: Level::Smallest, ..self.clone() };
        let output = smallest.to_mvn(front_end, file, workspace)?;
        workspace.diagnostics.push(only_fits_optimised(file.name()));
        Some(output)
    }

    fn marks_statements(&self) -> bool {
        let is_wanted = match self.level {
            Level::Literal => self.is_debugged,
            Level::Debug => true,
            Level::Smallest => false,
        };
        is_wanted && matches!(self.target, Target::Mvn | Target::Ir)
    }

    #[cfg_attr(not(feature = "jvm"), expect(unused_variables, reason = "only the JVM has choices"))]
    fn write_ir(
        &self,
        program: &Program,
        origin: Origin,
        product: &Product,
    ) -> Result<Vec<u8>, Diagnostic> {
        match self.target {
            Target::Ir => Ok(program.to_string().into_bytes()),
            Target::C if HAS_TEXT_TARGETS => Ok(mvn_codegen::to_c(program, origin)?.into_bytes()),
            #[cfg(feature = "jvm")]
            Target::Jvm => {
                let class = product.class.as_deref();
                let output = mvn_codegen::to_jvm(program, class.unwrap_or("Main"), origin)?;
                Ok(match (product.stage, class) {
                    (Some(_), _) => output.listing.into_bytes(),
                    (None, Some(_)) => output.class,
                    (None, None) => output.jar,
                })
            }
            other => {
                let name = other.name();
                Err(Diagnostic::error(text!(
                    "this language cannot be compiled for `{name}`",
                    "esta linguagem não pode ser compilada para `{name}`"
                )))
            }
        }
    }
}

fn only_fits_optimised(name: &str) -> Diagnostic {
    let cause = text!(
        "`{name}` fits in memory only when optimised, and is debugged so",
        "`{name}` só cabe na memória se for otimizado, e por isso será depurado com otimização"
    );
    Diagnostic::warning("optimised", cause).help(text!(
        "steps may skip lines, values may be optimised away, and `set` may have no effect",
        "os passos podem pular linhas, alguns valores podem ser eliminados, e `set` pode não ter efeito"
    ))
}

fn check(program: &Program) -> Result<(), Diagnostic> {
    let size: usize = program.functions.iter().map(|function| function.size()).sum();
    if size > MOST_OPERATIONS || program.functions.len() > MOST_ROUTINES {
        return Err(Diagnostic::error(text!(
            "the program does not fit on any target: the limits are {MOST_OPERATIONS} operations and {MOST_ROUTINES} routines",
            "o programa não cabe em nenhum alvo: os limites são {MOST_OPERATIONS} operações e {MOST_ROUTINES} rotinas"
        )));
    }
    program.check().map_err(|fault| {
        Diagnostic::error(text!(
            "the compiler made bad IR; please report this: {fault}",
            "o compilador gerou IR inválida; por favor, relate este erro: {fault}"
        ))
    })
}

/// Keeps what a place such as `f.v[2].x` lies in, and gives its name if that changed anything.
/// The name is the longest start of the place that the program knows: here `f.v`.
pub(crate) fn keep<'a>(program: &mut Program, place: &'a str) -> Option<&'a str> {
    let place = place.strip_prefix("main.").unwrap_or(place);
    let cuts = place.rmatch_indices(['.', '[', '+']).map(|(at, _)| &place[..at]);
    [place].into_iter().chain(cuts).find(|name| program.keep(name))
}
