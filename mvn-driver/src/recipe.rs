//! From any mix of sources, objects and executables to modules, and from those to a program.

use std::path::{Path, PathBuf};

use mvn_asm::{Expansion, Portability};
use mvn_core::Model;
use mvn_debug::Build;
use mvn_ir::Type;
use mvn_link::{Generation, Layout, Linked, Module, Program};
use mvn_source::{Diagnostic, Diagnostics, SourceFile, text};

use crate::{FileKind, Files, FrontEnd, Target, Workspace};

/// How hard the compiler tries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// The literal translation.
    Literal,
    /// Optimised within each statement, so that a debugger shows the source's own state.
    Debug,
    /// The smallest code.
    #[default]
    Smallest,
}

/// How to turn files into a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Recipe {
    /// The machine whose loader reads executables.
    pub model: Model,
    /// How assembly is read.
    pub assembly: mvn_asm::Options,
    /// The language of the files that are neither assembly nor machine text, whatever their
    /// extension.
    pub language: Option<&'static FrontEnd>,
    /// What to compile for.
    pub target: Target,
    /// How much to optimise.
    pub level: Level,
    /// A debugger will run it. It then stops at every statement of the literal translation too,
    /// and a program that has no room for that is built at the smallest level, with a warning.
    pub is_debugged: bool,
    /// The type of a plain integer, in place of the target's own.
    pub int: Option<Type>,
    /// Routines that will be called from outside, and variables that will be set or read there.
    /// The optimiser leaves them whole. A name that the program lacks is passed over.
    pub keep: Vec<String>,
    /// Where a program's relocatable words start, in place of wherever they fit.
    pub base: Option<u16>,
}

impl Recipe {
    /// The recipe for a machine, whose own generation reads the assembly.
    pub fn for_machine(model: Model) -> Self {
        let mut recipe = Self { model, ..Self::default() };
        if model == Model::Modern {
            recipe.assembly.format = Generation::Modern;
        }
        recipe
    }

    /// The compiled language of the file with this name; `None` for assembly and machine text.
    pub fn language_of(&self, name: &Path) -> Option<&'static FrontEnd> {
        match FileKind::of(name) {
            Some(FileKind::Assembly | FileKind::MachineText) => None,
            Some(FileKind::Compiled(front_end)) => self.language.or(Some(front_end)),
            None => self.language,
        }
    }

    /// The program that these files make together; `None` after an error.
    pub fn build(
        &self,
        names: &[PathBuf],
        files: &dyn Files,
        workspace: &mut Workspace,
    ) -> Option<Build> {
        let modules = self.modules(names, files, workspace)?;
        self.program(&modules, workspace)
    }

    /// A module for each file. The errors of every file are reported, not only the first's.
    pub fn modules(
        &self,
        names: &[PathBuf],
        files: &dyn Files,
        workspace: &mut Workspace,
    ) -> Option<Vec<Module>> {
        let modules: Vec<_> = names.iter().map(|it| self.module(it, files, workspace)).collect();
        modules.into_iter().collect()
    }

    /// Links modules, and looks for likely mistakes in the whole.
    pub fn link(
        &self,
        modules: &[Module],
        layout: Layout,
        workspace: &mut Workspace,
    ) -> Option<Linked> {
        let errors = workspace.diagnostics.error_count();
        let linked = mvn_link::link(modules, layout, &mut workspace.diagnostics)?;
        workspace.lint(linked.module());
        (workspace.diagnostics.error_count() == errors).then_some(linked)
    }

    /// Links modules into a program that is ready to run.
    pub fn program(&self, modules: &[Module], workspace: &mut Workspace) -> Option<Build> {
        let layout = self.base.map_or(Layout::Fit, |base| Layout::AtBase { rule: None, base });
        let linked = self.link(modules, layout, workspace)?;
        let program = Program::new(&linked, self.model);
        Some(Build { sources: workspace.sources.clone(), program })
    }

    /// Assembles a file, whatever its name. It can include no other.
    pub fn assemble(&self, file: &SourceFile, workspace: &mut Workspace) -> Option<Module> {
        self.assemble_expanded(file, None, workspace)
    }

    /// Assembles a file through its [expansion](Workspace::expand), if it has one.
    pub fn assemble_expanded(
        &self,
        file: &SourceFile,
        expansion: Option<&Expansion>,
        workspace: &mut Workspace,
    ) -> Option<Module> {
        let mut options = self.assembly.clone();
        // Nobody looks for this warning unless it is asked for, and denying it is asking.
        if options.portability == Portability::Ignore
            && workspace.policy().denies_by_name("portability")
        {
            let is_classic = self.model == Model::Classic;
            let generation = if is_classic { Generation::Classic } else { Generation::Modern };
            options.portability = Portability::Warn(generation);
        }
        match expansion {
            Some(expansion) => expansion.assemble(&options, &mut workspace.diagnostics),
            None => mvn_asm::assemble(file, &options, &mut workspace.diagnostics),
        }
    }

    /// Compiles a file for the MVN, whatever its name.
    pub fn compile(
        &self,
        front_end: &FrontEnd,
        file: &SourceFile,
        workspace: &mut Workspace,
    ) -> Option<Module> {
        let mut module = self.to_mvn(front_end, file, workspace)?.module;
        self.add_followers(&mut module, front_end, file);
        Some(module)
    }

    fn module(&self, name: &Path, files: &dyn Files, workspace: &mut Workspace) -> Option<Module> {
        let file = workspace.read(files, name)?;
        if let Some(front_end) = self.language_of(name) {
            let file = workspace.include(front_end, file, name, files);
            return self.compile(front_end, &file, workspace);
        }
        let is_machine_text = mvn_link::looks_like_machine_text(&file);
        let is_assembly = match FileKind::of(name) {
            Some(FileKind::Assembly) => true,
            Some(FileKind::MachineText) if !is_machine_text && self.assembles_to_words(&file) => {
                workspace.diagnostics.push(misnamed_assembly(file.name()));
                true
            }
            Some(FileKind::MachineText) => false,
            _ => !is_machine_text,
        };
        if is_assembly {
            let expansion = workspace.expand(&file, name, files);
            self.assemble_expanded(&file, expansion.as_ref(), workspace)
        } else {
            mvn_link::read(&file, self.model, &mut workspace.diagnostics)
        }
    }

    fn assembles_to_words(&self, file: &SourceFile) -> bool {
        let trial = mvn_asm::assemble(file, &self.assembly, &mut Diagnostics::new());
        trial.is_some_and(|module| module.words().next().is_some())
    }
}

fn misnamed_assembly(name: &str) -> Diagnostic {
    let cause = text!(
        "`{name}` holds assembly source, and is assembled",
        "`{name}` contém código assembly, e por isso será montado"
    );
    Diagnostic::warning("extension", cause)
        .help(text!("give it the extension `.asm`", "troque a extensão por `.asm`"))
}
