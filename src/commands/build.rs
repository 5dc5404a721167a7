//! `mvn build`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use mvn_core::Model;
use mvn_driver::{FrontEnd, Product, Recipe, Stage, Target, Workspace};
use mvn_link::Layout;
use mvn_source::{SourceFile, text};

use super::object_tools::beside;
use crate::cli::Build;
use crate::failure::{self, Failure, Outcome};
use crate::host::guard::{Guard, Output};
use crate::host::{files, output};
use crate::locale;

pub(crate) fn build(options: &Build) -> Outcome {
    let recipe =
        options.program.recipe(Model::Standard, options.output.format, options.choice.language);
    let path = match (&options.output.path, options.emit) {
        (Some(path), _) => path.clone(),
        (None, Some(_)) => "-".into(),
        (None, None) => beside(&options.files[0], recipe.target.extension()),
    };
    let guard = Guard::new();
    let mut workspace = options.program.workspace();
    let contents = if (recipe.target, options.emit) == (Target::Mvn, None) {
        let modules = recipe.modules(&options.files, &guard, &mut workspace);
        let linked = modules.and_then(|it| recipe.link(&it, Layout::Fit, &mut workspace));
        linked.map(|linked| linked.module().write(recipe.assembly.format).into_bytes())
    } else {
        let (front_end, file) = only_source(&recipe, &options.files, &guard, &mut workspace)?;
        recipe.translate(front_end, &file, &product(options.emit, &path), &mut workspace)
    };
    let contents = failure::conclude(&mut workspace, contents)?;
    let kind =
        if options.emit == Some(Stage::Assembly) { Output::Assembly } else { Output::Product };
    output::replace(&[(guard.permit(&path, kind)?, contents)])
}

/// What to make for an output with this name.
pub(super) fn product(stage: Option<Stage>, output: &Path) -> Product {
    let mut product = Product::default();
    product.stage = stage;
    product.locale = locale::current();
    match files::extension(output).as_str() {
        "class" => {
            product.class = output.file_stem().map(|stem| stem.to_string_lossy().into_owned())
        }
        // Jasmin's extension.
        "j" => product.stage = stage.or(Some(Stage::Assembly)),
        _ => {}
    }
    product
}

/// Other targets, and the stages of a compilation, are for one source of a compiled language.
pub(super) fn only_source(
    recipe: &Recipe,
    paths: &[PathBuf],
    guard: &Guard,
    workspace: &mut Workspace,
) -> Outcome<(&'static FrontEnd, Arc<SourceFile>)> {
    let (Some(front_end), [path]) = (recipe.language_of(&paths[0]), paths) else {
        let extensions = FrontEnd::all().iter().map(|it| format!(".{}", it.language.extensions[0]));
        let extensions = extensions.collect::<Vec<_>>().join(" ");
        return Err(Failure::usage(text!(
            "`--emit` and `--target` are for one source of a compiled language",
            "`--emit` e `--target` só valem para um único arquivo-fonte de uma linguagem compilada"
        ))
        .help(text!(
            "its extension is one of {extensions}, or `--language` names it",
            "use uma das extensões {extensions}, ou informe a linguagem com `--language`"
        )));
    };
    if !front_end.has_target(recipe.target) {
        let served = FrontEnd::all().iter().filter(|it| it.has_target(recipe.target));
        let name = served.map(|it| it.language.name).collect::<Vec<_>>().join("`, `");
        return Err(Failure::usage(text!(
            "this target is only for the language `{name}`",
            "este alvo só vale para a linguagem `{name}`"
        )));
    }
    let file = workspace.read(guard, path);
    let file = file.map(|file| workspace.include(front_end, file, path, guard));
    Ok((front_end, failure::conclude(workspace, file)?))
}
