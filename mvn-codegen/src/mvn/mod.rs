//! The MVN target: select, optimise, give out memory, write assembly, then assemble and link it.
//!
//! 1. `select` turns each function of the IR into blocks of actions on symbolic places (`code`).
//! 2. `optimize` shortens them.
//! 3. `frames` and `storage` give each variable a word and a label.
//! 4. `lower` turns the blocks into lines; `image` adds the `runtime`, the `data` and the free memory.
//! 5. The text goes through the ordinary assembler and linker, and `describe` and `source_map` tell
//!    the debuggers where everything ended up.

mod arrange;
mod code;
mod constants;
mod convention;
mod data;
mod describe;
mod emit;
mod frames;
mod free_memory;
mod image;
mod line;
mod lower;
mod names;
mod optimize;
mod outline;
mod prepare;
mod presets;
mod recursion;
mod runtime;
mod select;
mod source_map;
mod storage;
mod too_large;
mod whereabouts;

use std::collections::BTreeMap;
use std::sync::Arc;

use mvn_ir::{Budget, CallGraph, Exit, Function, Program, Type};
use mvn_link::{Content, Item, Layout, Module};
use mvn_source::{Diagnostic, Diagnostics, Locale, SourceFile, Sources, text};

use code::Routines;
use describe::Built;
use image::Image;
use prepare::Prepared;
use recursion::StackUse;
use storage::Storage;
use too_large::{too_many_operations, too_much_to_move};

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
/// a name that starts with `name`.
pub fn to_mvn(
    program: &Program,
    name: &str,
    optimize: bool,
    sources: &mut Sources,
) -> Result<MvnOutput, Diagnostic> {
    let mut program = program.clone();
    for function in program.functions.iter_mut().filter(|function| is_replaced(function)) {
        // What only its body uses then takes no room.
        function.blocks.truncate(1);
        for block in &mut function.blocks {
            block.instructions.clear();
            block.exit = Exit::Return(Vec::new());
        }
    }
    if is_smallest(&program, optimize) {
        recursion::make_loops(&mut program);
    }
    let calls = CallGraph::of(&program);
    let size: usize = calls.callees_first().map(|id| program.functions[id].size()).sum();
    if size > MOST_INSTRUCTIONS || program.address_type != Type::I16 {
        return Err(too_many_operations(size));
    }
    let prepared = prepare::prepare(&mut program, &calls, optimize);
    let routines = translate(&program, &calls, &prepared, optimize)?;
    let users_files = sources.iter().count();
    let mut storage = Storage::new(&program, &calls, &routines.code, &prepared.presets);
    let image = Image::build(&routines, &mut storage, sources)?;
    let text = image.text(sources);
    let mut module = assemble_and_link(&text, name, sources)?;
    let built = Built::new(&module, &program, &image, &storage, &prepared);
    let mut map = source_map::source_map(&built, &calls, &routines.code);
    map.generated = sources.iter().skip(users_files).map(SourceFile::id).collect();
    (module.variables, module.routines) = describe::describe(&built);
    module.source_map = Some(Arc::new(map));
    Ok(MvnOutput { assembly: text.text, module })
}

/// Whether code is optimised with no thought for a debugger, which may set any variable.
fn is_smallest(program: &Program, optimize: bool) -> bool {
    optimize && program.marker().is_none()
}

/// Whether the runtime does a function's work.
fn is_replaced(function: &Function) -> bool {
    function.service.and_then(select::replacement).is_some()
}

/// Selects and optimises the code of each function.
fn translate<'a>(
    program: &'a Program,
    calls: &'a CallGraph,
    prepared: &'a Prepared,
    optimize: bool,
) -> Result<Routines<'a>, Diagnostic> {
    let mut context = select::Context::new(program, calls, prepared, optimize);
    let mut code = BTreeMap::new();
    let mut budget = Budget::new(WORK);
    for id in calls.callees_first() {
        if Some(id) == program.marker() || is_replaced(&program.functions[id]) {
            continue;
        }
        let mut routine = select::select(&mut context, id).ok_or_else(too_much_to_move)?;
        if optimize {
            optimize::optimize(&mut routine, &program.functions[id], &mut budget);
        }
        code.insert(id, routine);
    }
    let features = context.needs.features();
    let stack = match &context.ranges {
        Some(ranges) if is_smallest(program, optimize) => {
            StackUse::of(program, calls, ranges, &code)
        }
        _ => StackUse::default(),
    };
    Ok(Routines {
        program,
        calls,
        code,
        data: context.data,
        features,
        stack,
        are_optimized: optimize,
    })
}

fn assemble_and_link(
    text: &emit::Text,
    name: &str,
    sources: &mut Sources,
) -> Result<Module, Diagnostic> {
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
            mvn_link::link(&[module], Layout::Fit, &mut diagnostics)
        },
    );
    let Some(mut module) = linked.map(|linked| linked.module().clone()) else {
        let cause = diagnostics.render(sources, Locale::English);
        return Err(Diagnostic::error(text!(
            "the compiler wrote bad assembly; please report this\n{cause}",
            "o compilador gerou assembly inválido; por favor, relate este problema\n{cause}"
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
