//! What the commands would make of the work: a stage of its compilation, its executable, its grade.

use std::path::Path;

use mvn_driver::{Policy, Product, Stage, Workspace};
use mvn_grade::{Grader, Report};
use mvn_link::Layout;
use mvn_source::{Locale, Text, text};
use serde_json::{Value, json};

use crate::both;
use crate::work::Work;

/// A stage of one file's compilation, as `mvn build --emit` shows it.
pub(crate) fn stage(work: &Work, name: &str, stage: &str) -> Result<Value, Text> {
    let mut recipe = work.recipe();
    // The marks that a debugger needs would only clutter the IR.
    recipe.is_debugged = false;
    let front_end = recipe.language_of(Path::new(name)).ok_or_else(|| {
        text!(
            "`{name}` is not in a compiled language",
            "`{name}` não está escrito em uma linguagem compilada"
        )
    })?;
    let mut product = Product::default();
    product.stage = Some(match stage {
        "tokens" => Stage::Tokens,
        "tree" => Stage::Tree,
        "ir" => Stage::Ir,
        _ => Stage::Assembly,
    });
    let mut workspace = Workspace::new(Policy::default());
    let files = work.contents();
    let file = workspace.read(&files, Path::new(name));
    let file = file.map(|file| workspace.include(front_end, file, Path::new(name), &files));
    let bytes = file.and_then(|file| recipe.translate(front_end, &file, &product, &mut workspace));
    Ok(json!({ "text": String::from_utf8_lossy(&bytes.ok_or_else(|| errors(&workspace))?) }))
}

/// The executable that `mvn build` would write.
pub(crate) fn executable(work: &Work) -> Result<Value, Text> {
    let mut recipe = work.recipe();
    recipe.is_debugged = false;
    let mut workspace = Workspace::new(Policy::default());
    let modules = recipe.modules(&work.sources(), &work.contents(), &mut workspace);
    let linked = modules.and_then(|modules| recipe.link(&modules, Layout::Fit, &mut workspace));
    let linked = linked.ok_or_else(|| errors(&workspace))?;
    Ok(json!({ "text": linked.module().write(recipe.assembly.format) }))
}

/// The report that `mvn test` would give, with the first test file.
pub(crate) fn check(work: &Work) -> Result<Value, Text> {
    let tests = work.test_file();
    let tests = tests.ok_or_else(|| text!("there is no test file", "não há arquivo de testes"))?;
    let files = work.contents();
    let mut workspace = Workspace::new(Policy::default());
    let grader = Grader::new(Path::new(&tests.name), &files, &mut workspace);
    let grader = grader.ok_or_else(|| errors(&workspace))?;
    let grades = [grader.grade(".", &files)];
    let report = in_each_language(|locale| grader.report(Report::Text, &grades, locale));
    Ok(json!({ "passed": grades[0].passed(), "report": both(&report) }))
}

fn errors(workspace: &Workspace) -> Text {
    in_each_language(|locale| workspace.diagnostics.render(&workspace.sources, locale))
}

fn in_each_language(say: impl Fn(Locale) -> String) -> Text {
    Text::new(say(Locale::English), say(Locale::Portuguese))
}
