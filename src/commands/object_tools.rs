//! The commands that turn files into other files: assembling, linking, disassembling.

use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;

use mvn_asm::{Expansion, Portability};
use mvn_core::Model;
use mvn_driver::{Recipe, Workspace};
use mvn_link::{Generation, Layout, Module};
use mvn_source::{Diagnostic, Diagnostics, SourceFile, text};

use crate::cli::{Asm, Disasm, Link, ModernFiles, Relocate, Warnings};
use crate::failure::{self, Failure, Outcome};
use crate::host::guard::{Guard, Output};
use crate::host::{files, output};
use crate::locale;

/// The output's name when none is given: the input's with another extension.
pub(super) fn beside(input: &Path, extension: &str) -> PathBuf {
    if files::is_stream(input) { input.to_owned() } else { input.with_extension(extension) }
}

pub(crate) fn asm(options: &Asm) -> Outcome {
    if options.expand {
        return expand(options);
    }
    let recipe = options.source.recipe(Model::Standard, options.output.format);
    let guard = Guard::new();
    let mut workspace = options.source.warnings.workspace();
    let assembled = assemble(&recipe, &options.file, &guard, &mut workspace);
    let Assembled { file, expansion, module } = failure::conclude(&mut workspace, assembled)?;

    let format = recipe.assembly.format;
    let path = options.output.path.clone().unwrap_or_else(|| beside(&options.file, "mvn"));
    let mut outputs = vec![(guard.permit(&path, Output::Product)?, module.write(format))];
    if options.listing {
        // With macros, the listing is that of the text that they expand to.
        let expanded = expansion.as_ref().map(Expansion::text).and_then(|text| {
            let mut options = recipe.assembly.clone();
            options.portability = Portability::Ignore;
            Some((text, mvn_asm::assemble(text, &options, &mut Diagnostics::new())?))
        });
        let (text, listed) = expanded.as_ref().map_or((&*file, &module), |(text, it)| (text, it));
        let listing = mvn_asm::listing(text, listed, format, locale::current());
        if files::is_stream(&path) {
            // A listing holds the object's lines, so one stream needs no more.
            return output::print(listing);
        }
        outputs.push((guard.permit(&beside(&path, "lst"), Output::Product)?, listing));
    }
    output::replace(&outputs)
}

struct Assembled {
    file: Arc<SourceFile>,
    expansion: Option<Expansion>,
    module: Module,
}

fn assemble(
    recipe: &Recipe,
    path: &Path,
    guard: &Guard,
    workspace: &mut Workspace,
) -> Option<Assembled> {
    let file = workspace.read(guard, path)?;
    let expansion = workspace.expand(&file, path, guard);
    let module = recipe.assemble_expanded(&file, expansion.as_ref(), workspace)?;
    workspace.lint(&module);
    Some(Assembled { file, expansion, module })
}

/// `mvn asm --expand`. What the original would still refuse is shown in the text that is written.
fn expand(options: &Asm) -> Outcome {
    let mut recipe = options.source.recipe(Model::Standard, options.output.format);
    let asked = std::mem::take(&mut recipe.assembly.portability);
    let generation = match asked {
        Portability::Require(generation) => generation,
        _ => options.output.format.unwrap_or(Generation::Modern),
    };
    let path = options.output.path.as_deref().unwrap_or(Path::new("-"));
    convert(path, Output::Assembly, &options.source.warnings, |guard, workspace| {
        let Assembled { file, expansion, .. } = assemble(&recipe, &options.file, guard, workspace)?;
        let source = expansion.as_ref().map_or(&*file, Expansion::text);
        let text = mvn_asm::plain_source(source, &recipe.assembly, generation);

        let mut check = mvn_asm::Options::default();
        check.portability =
            if asked == Portability::Ignore { Portability::Warn(generation) } else { asked };
        let mut found = Diagnostics::new();
        mvn_asm::assemble(&workspace.sources.add(&files::name(path), &text), &check, &mut found);
        for diagnostic in found.iter() {
            if diagnostic.is_error() || diagnostic.name() == Some("portability") {
                workspace.diagnostics.push(diagnostic.clone());
            }
        }
        Some(text)
    })
}

pub(crate) fn link(options: &Link) -> Outcome {
    let is_modern_call = !options.inputs.is_empty();
    if is_modern_call
        && !(options.complete || options.partial || options.relocatable || options.base.is_some())
    {
        return Err(Failure::usage(text!(
            "`-i` needs `--complete` or `--partial`",
            "`-i` exige `--complete` ou `--partial`"
        )));
    }
    let inputs = if is_modern_call { &options.inputs } else { &options.files };
    let rule = options.output.format.or(is_modern_call.then_some(Generation::Modern));
    let layout = match options.base {
        Some(base) => Layout::AtBase { rule, base },
        None if options.relocatable || options.complete || options.partial => {
            Layout::Relocatable { rule, partial: options.partial }
        }
        None => Layout::Fit,
    };
    let guard = Guard::new();
    let recipe = options.source.recipe(Model::Standard, rule);
    let mut workspace = options.source.warnings.workspace();
    let modules = recipe.modules(inputs, &guard, &mut workspace);
    let linked = modules.and_then(|modules| recipe.link(&modules, layout, &mut workspace));
    let linked = failure::conclude(&mut workspace, linked)?;

    let path = options.output.path.as_deref().unwrap_or(Path::new("-"));
    let text = linked.module().write(rule.unwrap_or_default());
    let mut outputs = vec![(guard.permit(path, Output::Product)?, text)];
    if let Some(path) = &options.map {
        outputs.push((guard.permit(path, Output::Record)?, linked.map(locale::current())));
    }
    output::replace(&outputs)
}

pub(super) fn disasm(options: &Disasm) -> Outcome {
    let mut recipe = Recipe::default();
    recipe.model = options.machine.model;
    convert(&options.output, Output::Assembly, &options.warnings, |guard, workspace| {
        let modules = recipe.modules(slice::from_ref(&options.file), guard, workspace)?;
        Some(modules.iter().map(mvn_asm::disassemble).collect())
    })
}

pub(super) fn modern_assemble(options: &ModernFiles) -> Outcome {
    let mut recipe = Recipe::for_machine(Model::Modern);
    recipe.assembly.portability = Portability::Warn(Generation::Modern);
    convert(&options.output, Output::Product, &options.warnings, |guard, workspace| {
        let Assembled { module, .. } = assemble(&recipe, &options.input, guard, workspace)?;
        Some(module.write(Generation::Modern))
    })
}

pub(super) fn modern_relocate(options: &Relocate) -> Outcome {
    let ModernFiles { input, output, warnings } = &options.files;
    convert(output, Output::Product, warnings, |guard, workspace| {
        let modules = Recipe::default().modules(slice::from_ref(input), guard, workspace)?;
        if let Some(export) = modules.iter().flat_map(Module::exports).next() {
            let cause = text!(
                "the modern relocator cannot take a file with exports",
                "o relocador moderno não aceita um arquivo com exportações"
            );
            let fix =
                text!("link it with `--complete` first", "antes, ligue o arquivo com `--complete`");
            workspace
                .diagnostics
                .push(Diagnostic::warning("portability", cause).at(export.span).help(fix));
        }
        let layout = Layout::AtBase { rule: Some(Generation::Modern), base: options.base };
        Some(
            mvn_link::link(&modules, layout, &mut workspace.diagnostics)?
                .module()
                .write(Generation::Modern),
        )
    })
}

/// Writes to `path` the one text that `make` gives.
fn convert(
    path: &Path,
    kind: Output,
    warnings: &Warnings,
    make: impl FnOnce(&Guard, &mut Workspace) -> Option<String>,
) -> Outcome {
    let guard = Guard::new();
    let mut workspace = warnings.workspace();
    let text = make(&guard, &mut workspace);
    let text = failure::conclude(&mut workspace, text)?;
    output::replace(&[(guard.permit(path, kind)?, text)])
}
