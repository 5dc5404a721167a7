//! The MVN target: select, optimise, give out memory, write assembly, then assemble and link it.

mod arrange;
mod code;
mod describe;
mod emit;
mod frames;
mod image;
mod line;
mod lower;
mod names;
mod optimize;
mod outline;
mod prepare;
mod runtime;
mod select;
mod source_map;
mod storage;
mod whereabouts;

use std::collections::BTreeMap;
use std::sync::Arc;

use mvn_ir::{Budget, CallGraph, Program, Type};
use mvn_link::{Content, Item, Layout, Module};
use mvn_source::{Diagnostic, Diagnostics, Locale, SourceFile, Sources, Text, text};

use describe::Built;
use image::Image;
use storage::Storage;

/// Far more IR than could ever fit; past it, nothing is gained by translating to count the bytes.
const MOST_INSTRUCTIONS: usize = 12_000;
/// The work allowed for optimising the routines, and as much again for outlining.
const WORK: usize = 10_000_000;

/// A program compiled for the MVN.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MvnOutput {
    /// One source that assembles to the same words, the runtime's included.
    pub assembly: String,
    /// The executable, with labels, statements and variables for a debugger.
    pub module: Module,
}

/// Compiles a checked program with 16-bit addresses. The assembly is added to `sources`, under
/// names that start with `name`.
pub fn to_mvn(
    program: &Program,
    name: &str,
    optimize: bool,
    sources: &mut Sources,
) -> Result<MvnOutput, Diagnostic> {
    let calls = CallGraph::of(program);
    let size: usize = calls.callees_first().map(|id| program.functions[id].size()).sum();
    let far_too_large = || {
        Diagnostic::error(text!(
            "the program does not fit in the MVN's memory: its code alone has {size} operations, and there are 2048 words",
            "o programa não cabe na memória da MVN: só o código tem {size} operações, e há 2048 palavras"
        ))
        .help(how_to_fit())
    };
    if size > MOST_INSTRUCTIONS || program.address_type != Type::I16 {
        return Err(far_too_large());
    }
    let mut program = program.clone();
    let stack_frames = prepare::prepare(&mut program, &calls);
    let mut context = select::Context::new(&program, &calls, &stack_frames, optimize);
    let mut routines = BTreeMap::new();
    let mut budget = Budget::new(WORK);
    for id in calls.callees_first().filter(|&id| Some(id) != program.marker()) {
        let mut routine = select::select(&mut context, id).ok_or_else(too_much_to_move)?;
        if optimize {
            optimize::optimize(&mut routine, &program.functions[id], &mut budget);
        }
        routines.insert(id, routine);
    }
    let users_files = sources.iter().count();
    let mut storage = Storage::new(&program, &calls, &routines);
    let image =
        Image::build(&program, &calls, &routines, &context.data, &mut storage, sources, optimize)?;
    let mut module = assemble_and_link(&image, name, sources)?;
    let built = Built::new(&module, &program, &image, &storage, &stack_frames);
    let mut map = source_map::source_map(&built, &calls, &routines);
    map.generated = sources.iter().skip(users_files).map(SourceFile::id).collect();
    (module.variables, module.routines) = describe::describe(&built);
    module.source_map = Some(Arc::new(map));
    Ok(MvnOutput { assembly: image.whole_text(sources), module })
}

fn too_much_to_move() -> Diagnostic {
    Diagnostic::error(text!(
        "the program does not fit in the MVN's memory: holding, passing and saving its values takes far more than the 2048 words there are",
        "o programa não cabe na memória da MVN: guardar, passar e salvar os seus valores ocupa muito mais que as 2048 palavras que há"
    ))
    .help(how_to_fit())
}

fn how_to_fit() -> Text {
    text!(
        "smaller arrays, 16-bit integers and plain number formats take less; on `--target c` or `jvm` there are megabytes",
        "vetores menores, inteiros de 16 bits e formatos simples ocupam menos; com `--target c` ou `jvm` há megabytes"
    )
}

fn assemble_and_link(
    image: &Image,
    name: &str,
    sources: &mut Sources,
) -> Result<Module, Diagnostic> {
    let text = image.module_text(sources);
    let file = sources.add(&format!("{name}.asm"), &text.text);
    let mut diagnostics = Diagnostics::new();
    let linked = mvn_asm::assemble(&file, &mvn_asm::Options::default(), &mut diagnostics).and_then(
        |mut module| {
            for item in &mut module.items {
                if let Item::Word(word) = item {
                    word.statement =
                        word.span.and_then(|span| text.statements[file.line_of(span) - 1]);
                }
            }
            mvn_link::link(
                &[&[module], &image.runtime.modules[..]].concat(),
                Layout::Fit,
                &mut diagnostics,
            )
        },
    );
    let Some(mut module) = linked.map(|linked| linked.module().clone()) else {
        let cause = diagnostics.render(sources, Locale::English);
        return Err(Diagnostic::error(text!(
            "the compiler wrote bad assembly; please report this\n{cause}",
            "o compilador gerou assembly inválido; por favor relate isto\n{cause}"
        )));
    };
    // Reserved words are zeros that every format must load.
    for item in &mut module.items {
        if let Item::Word(word) = item
            && word.content == Content::Reserved
        {
            word.content = Content::Data;
        }
    }
    name.clone_into(&mut module.name);
    Ok(module)
}
