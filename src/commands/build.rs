//! `mvn build`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use mvn_codegen::Origin;
use mvn_core::Model;
use mvn_ir::Language;
use mvn_link::Layout;
use mvn_source::{SourceFile, text};

use super::object_tools::beside;
use crate::builder::Recipe;
use crate::cli::Build;
use crate::compiler::{LANGUAGES, Stage, Target};
use crate::failure::{Failure, Outcome};
use crate::host::files;
use crate::locale;
use crate::workspace::Workspace;

pub(super) fn build(options: &Build) -> Outcome {
    let recipe =
        options.program.recipe(Model::Standard, options.output.format, options.choice.language);
    let extension = recipe.compiler.target.extension();
    let default =
        if options.emit.is_some() { "-".into() } else { beside(&options.files[0], extension) };
    let output = options.output.path.clone().unwrap_or(default);
    files::keep_apart(&options.files, [&output])?;
    let mut workspace = Workspace::of(&recipe);
    let contents = if (recipe.compiler.target, options.emit) == (Target::Mvn, None) {
        let linked = recipe.link(&options.files, Layout::Fit, &mut workspace);
        linked.map(|linked| linked.module().write(recipe.assembly.format).into_bytes())
    } else {
        let (language, file) = only_source(&recipe, &options.files, &mut workspace)?;
        translate(&recipe, language, &file, options.emit, &output, &mut workspace)
    };
    files::replace(&[(&output, &workspace.conclude(contents)?)])
}

/// Other targets, and the stages of a compilation, are for one source of a compiled language.
pub(super) fn only_source(
    recipe: &Recipe,
    paths: &[PathBuf],
    workspace: &mut Workspace,
) -> Outcome<(Language, Arc<SourceFile>)> {
    let Some(language) = recipe.compiler.language_of(&paths[0]).filter(|_| paths.len() == 1) else {
        let extensions = LANGUAGES.map(|language| format!(".{}", language.extensions[0])).join(" ");
        return Err(Failure::usage(text!(
            "`--emit` and `--target` are for one source of a compiled language",
            "`--emit` e `--target` são para um só fonte de uma linguagem compilada"
        ))
        .help(text!(
            "its extension is one of {extensions}, or `--language` names it",
            "a extensão é uma de {extensions}, ou `--language` dá a linguagem"
        )));
    };
    let target = recipe.compiler.target;
    if let Some(Language { name, .. }) =
        target.only_language().filter(|it| it.name != language.name)
    {
        return Err(Failure::usage(text!(
            "this target is only for the language `{name}`",
            "este alvo só vale para a linguagem `{name}`"
        )));
    }
    let file = workspace.read(&paths[0]);
    Ok((language, workspace.conclude(file)?))
}

pub(super) fn translate(
    recipe: &Recipe,
    language: Language,
    file: &SourceFile,
    stage: Option<Stage>,
    output: &Path,
    workspace: &mut Workspace,
) -> Option<Vec<u8>> {
    let diagnostics = &mut workspace.diagnostics;
    let mut origin = Origin::new(file);
    origin.locale = locale::current();
    origin.reads_arguments = language.name == kipplec::LANGUAGE.name;
    let text = match (stage, recipe.compiler.target) {
        (Some(Stage::Tokens), _) => (language.tokens)(file, diagnostics)?,
        (Some(Stage::Ast), _) => (language.tree)(file, diagnostics)?,
        (Some(Stage::Ir), _) | (_, Target::Ir) => {
            recipe.compiler.translate(language, file, diagnostics)?.to_string()
        }
        (_, Target::Mvn) => recipe.compile(language, file, workspace)?.assembly,
        (_, Target::Ewvm) => forthc::to_ewvm(file, diagnostics)?,
        (_, Target::V0) => l0c::to_v0(file, diagnostics)?,
        (_, Target::C) if language.name == l0c::LANGUAGE.name => l0c::to_c(file, diagnostics)?,
        (_, Target::C) => {
            let program = recipe.compiler.translate(language, file, diagnostics)?;
            mvn_codegen::to_c(&program, origin).map_err(|error| diagnostics.push(error)).ok()?
        }
        (_, Target::Jvm) => {
            let program = recipe.compiler.translate(language, file, diagnostics)?;
            let is_class = files::extension(output) == "class";
            let name = output
                .file_stem()
                .filter(|_| is_class)
                .map_or("Main".into(), |it| it.to_string_lossy());
            let jvm = mvn_codegen::to_jvm(&program, &name, origin)
                .map_err(|error| diagnostics.push(error))
                .ok()?;
            if stage.is_none() {
                return Some(if is_class { jvm.class } else { jvm.jar });
            }
            jvm.listing
        }
    };
    Some(text.into_bytes())
}
