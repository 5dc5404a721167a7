//! The commands that turn files into other files: assembling, linking, disassembling.

use std::path::{Path, PathBuf};
use std::slice;

use mvn_asm::Portability;
use mvn_core::Model;
use mvn_link::{Generation, Layout, Module};
use mvn_source::{Diagnostic, text};

use crate::builder::Recipe;
use crate::cli::{Asm, Disasm, Link, ModernFiles, Relocate};
use crate::failure::{Failure, Outcome};
use crate::host::files;
use crate::locale;
use crate::workspace::Workspace;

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

    let mut workspace = Workspace::of(&recipe);
    let file = workspace.read(&options.file);
    let module = file
        .as_ref()
        .and_then(|file| mvn_asm::assemble(file, assembly, &mut workspace.diagnostics));
    module.iter().for_each(|module| module.lint(&mut workspace.diagnostics));
    let (file, module) = workspace.conclude(file.zip(module))?;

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
    let mut workspace = Workspace::of(&recipe);
    let linked = recipe.link(inputs, layout, &mut workspace);
    let linked = workspace.conclude(linked)?;

    let (text, map) =
        (linked.module().write(rule.unwrap_or_default()), linked.map(locale::current()));
    let mut outputs = vec![(output.as_path(), text.as_bytes())];
    outputs.extend(options.map.as_deref().map(|path| (path, map.as_bytes())));
    files::replace(&outputs)
}

pub(super) fn disasm(options: &Disasm) -> Outcome {
    let recipe = Recipe { model: options.machine.model, ..Recipe::default() };
    convert(&options.file, &options.output, |workspace| {
        let modules = recipe.modules(slice::from_ref(&options.file), workspace)?;
        Some(modules.iter().map(mvn_asm::disassemble).collect())
    })
}

pub(super) fn modern_assemble(options: &ModernFiles) -> Outcome {
    let mut assembly = mvn_asm::Options::default();
    assembly.format = Generation::Modern;
    assembly.portability = Portability::Warn(Generation::Modern);
    convert(&options.input, &options.output, |workspace| {
        let file = workspace.read(&options.input)?;
        let module = mvn_asm::assemble(&file, &assembly, &mut workspace.diagnostics)?;
        module.lint(&mut workspace.diagnostics);
        Some(module.write(Generation::Modern))
    })
}

pub(super) fn modern_relocate(options: &Relocate) -> Outcome {
    let ModernFiles { input, output } = &options.files;
    convert(input, output, |workspace| {
        let modules = Recipe::default().modules(slice::from_ref(input), workspace)?;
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

pub(super) fn convert(
    input: &PathBuf,
    output: &PathBuf,
    make: impl FnOnce(&mut Workspace) -> Option<String>,
) -> Outcome {
    files::keep_apart(slice::from_ref(input), [output])?;
    let mut workspace = Workspace::default();
    let text = make(&mut workspace);
    files::replace(&[(output, workspace.conclude(text)?.as_bytes())])
}
