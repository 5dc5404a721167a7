//! From any mix of sources, objects and executables to modules and a program, in memory.

use std::path::{Path, PathBuf};

use mvn_codegen::MvnOutput;
use mvn_core::Model;
use mvn_debug::Build;
use mvn_ir::Language;
use mvn_link::{Generation, Layout, Linked, Module, Program};
use mvn_source::{Diagnostic, Diagnostics, SourceFile, text};

use crate::compiler::Compiler;
use crate::host::files;
use crate::warnings::Warnings;
use crate::workspace::Workspace;

const ASSEMBLY_EXTENSIONS: [&str; 2] = ["asm", "s"];
const MACHINE_EXTENSIONS: [&str; 5] = ["mvn", "int", "lig", "obj", "lst"];

/// How to turn files into a program.
#[derive(Clone, Default)]
pub(crate) struct Recipe {
    /// Whose loader reads executables.
    pub model: Model,
    pub assembly: mvn_asm::Options,
    pub compiler: Compiler,
    pub warnings: Warnings,
}

/// Whether an extension is that of assembly or machine text.
pub(crate) fn is_low_level(extension: &str) -> bool {
    ASSEMBLY_EXTENSIONS.contains(&extension) || MACHINE_EXTENSIONS.contains(&extension)
}

impl Recipe {
    /// For this machine, whose own generation reads the assembly.
    pub(crate) fn for_machine(model: Model) -> Self {
        let mut recipe = Self { model, ..Self::default() };
        if model == Model::Modern {
            recipe.assembly.format = Generation::Modern;
        }
        recipe
    }

    /// The modules of all the files; each file's errors are reported even if an earlier had some.
    pub(crate) fn modules(
        &self,
        paths: &[PathBuf],
        workspace: &mut Workspace,
    ) -> Option<Vec<Module>> {
        let modules: Vec<_> = paths.iter().map(|path| self.module(path, workspace)).collect();
        modules.into_iter().collect()
    }

    pub(crate) fn link(
        &self,
        paths: &[PathBuf],
        layout: Layout,
        workspace: &mut Workspace,
    ) -> Option<Linked> {
        let modules = self.modules(paths, workspace)?;
        let linked = mvn_link::link(&modules, layout, &mut workspace.diagnostics)?;
        linked.module().lint(&mut workspace.diagnostics);
        Some(linked)
    }

    pub(crate) fn build(&self, paths: &[PathBuf], workspace: &mut Workspace) -> Option<Build> {
        let linked = self.link(paths, Layout::Fit, workspace)?;
        Some(Build {
            sources: workspace.sources.clone(),
            program: Program::new(&linked, self.model),
        })
    }

    pub(crate) fn compile(
        &self,
        language: Language,
        file: &SourceFile,
        workspace: &mut Workspace,
    ) -> Option<MvnOutput> {
        let program = self.compiler.translate(language, file, &mut workspace.diagnostics)?;
        let output = mvn_codegen::to_mvn(
            &program,
            file.name(),
            !self.compiler.is_literal,
            &mut workspace.sources,
        );
        output.map_err(|error| workspace.diagnostics.push(error)).ok()
    }

    fn module(&self, path: &Path, workspace: &mut Workspace) -> Option<Module> {
        let file = workspace.read(path)?;
        if let Some(language) = self.compiler.language_of(path) {
            return Some(self.compile(language, &file, workspace)?.module);
        }
        let extension = files::extension(path);
        let diagnostics = &mut workspace.diagnostics;
        let is_machine_text = mvn_link::looks_like_machine_text(&file);
        if MACHINE_EXTENSIONS.contains(&extension.as_str()) {
            if !is_machine_text && let Some(module) = self.misnamed_assembly(&file, diagnostics) {
                return Some(module);
            }
        } else if ASSEMBLY_EXTENSIONS.contains(&extension.as_str()) || !is_machine_text {
            return mvn_asm::assemble(&file, &self.assembly, diagnostics);
        }
        mvn_link::read(&file, self.model, diagnostics)
    }

    fn misnamed_assembly(
        &self,
        file: &SourceFile,
        diagnostics: &mut Diagnostics,
    ) -> Option<Module> {
        let trial = mvn_asm::assemble(file, &self.assembly, &mut Diagnostics::new())?;
        trial.words().next()?;
        let name = file.name();
        let cause = text!(
            "`{name}` holds assembly source, and is assembled",
            "`{name}` contém código assembly, e é montado"
        );
        diagnostics.push(
            Diagnostic::warning("extension", cause)
                .help(text!("give it the extension `.asm`", "dê a ele a extensão `.asm`")),
        );
        mvn_asm::assemble(file, &self.assembly, diagnostics)
    }
}
