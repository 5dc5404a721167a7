//! The commands that turn files into other files: assembling, linking, disassembling.

use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;

use mvn_asm::Portability;
use mvn_core::Model;
use mvn_driver::{Recipe, Workspace};
use mvn_link::{Generation, Layout, Module};
use mvn_source::{Diagnostic, SourceFile, text};

use crate::cli::{Asm, Disasm, Link, ModernFiles, Relocate, Warnings};
use crate::failure::{self, Failure, Outcome};
use crate::host::files;
use crate::locale;

/// The output's name when none is given: the input's with another extension.
pub(super) fn beside(input: &Path, extension: &str) -> PathBuf {
    if files::is_stream(input) { input.to_owned() } else { input.with_extension(extension) }
}

pub(super) fn asm(options: &Asm) -> Outcome {
    let output = options.output.path.clone().unwrap_or_else(|| beside(&options.file, "mvn"));
    let listing_path = options.listing.then(|| beside(&output, "lst"));
    files::keep_apart(slice::from_ref(&options.file), [&output].into_iter().chain(&listing_path))?;
    let recipe = options.source.recipe(Model::Standard, options.output.format);
    let assembly = &recipe.assembly;

    let mut workspace = options.source.warnings.workspace();
    let assembled = assemble(&recipe, &options.file, &mut workspace);
    let (file, module) = failure::conclude(&mut workspace, assembled)?;

    let object = module.write(assembly.format);
    let Some(listing_path) = listing_path else {
        return files::replace(&[(&output, object.as_bytes())]);
    };
    let listing = mvn_asm::listing(&file, &module, assembly.format, locale::current());
    if files::is_stream(&output) {
        // A listing holds the object's lines, so one stream needs no more.
        return files::print(&listing);
    }
    files::replace(&[(&output, object.as_bytes()), (&listing_path, listing.as_bytes())])
}

fn assemble(
    recipe: &Recipe,
    path: &Path,
    workspace: &mut Workspace,
) -> Option<(Arc<SourceFile>, Module)> {
    let file = workspace.read(&files::Host, path)?;
    let module = recipe.assemble(&file, workspace)?;
    workspace.lint(&module);
    Some((file, module))
}

pub(super) fn link(options: &Link) -> Outcome {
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
    let output = options.output.path.clone().unwrap_or_else(|| "-".into());
    files::keep_apart(inputs, [&output].into_iter().chain(&options.map))?;

    let recipe = options.source.recipe(Model::Standard, rule);
    let mut workspace = options.source.warnings.workspace();
    let modules = recipe.modules(inputs, &files::Host, &mut workspace);
    let linked = modules.and_then(|modules| recipe.link(&modules, layout, &mut workspace));
    let linked = failure::conclude(&mut workspace, linked)?;

    let (text, map) =
        (linked.module().write(rule.unwrap_or_default()), linked.map(locale::current()));
    let mut outputs = vec![(output.as_path(), text.as_bytes())];
    outputs.extend(options.map.as_deref().map(|path| (path, map.as_bytes())));
    files::replace(&outputs)
}

pub(super) fn disasm(options: &Disasm) -> Outcome {
    let mut recipe = Recipe::default();
    recipe.model = options.machine.model;
    convert(&options.file, &options.output, &options.warnings, |workspace| {
        let modules = recipe.modules(slice::from_ref(&options.file), &files::Host, workspace)?;
        Some(modules.iter().map(mvn_asm::disassemble).collect())
    })
}

pub(super) fn modern_assemble(options: &ModernFiles) -> Outcome {
    let mut recipe = Recipe::for_machine(Model::Modern);
    recipe.assembly.portability = Portability::Warn(Generation::Modern);
    convert(&options.input, &options.output, &options.warnings, |workspace| {
        let (_, module) = assemble(&recipe, &options.input, workspace)?;
        Some(module.write(Generation::Modern))
    })
}

pub(super) fn modern_relocate(options: &Relocate) -> Outcome {
    let ModernFiles { input, output, warnings } = &options.files;
    convert(input, output, warnings, |workspace| {
        let modules = Recipe::default().modules(slice::from_ref(input), &files::Host, workspace)?;
        if let Some(export) = modules.iter().flat_map(Module::exports).next() {
            let cause = text!(
                "the modern relocator cannot take a file with exports",
                "o relocador moderno não aceita um arquivo com exportações"
            );
            let fix = text!("link it with `--complete` first", "ligue-o antes com `--complete`");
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

fn convert(
    input: &PathBuf,
    output: &PathBuf,
    warnings: &Warnings,
    make: impl FnOnce(&mut Workspace) -> Option<String>,
) -> Outcome {
    files::keep_apart(slice::from_ref(input), [output])?;
    let mut workspace = warnings.workspace();
    let text = make(&mut workspace);
    files::replace(&[(output, failure::conclude(&mut workspace, text)?.as_bytes())])
}
