//! The program's data: a label for everything that code can name, and the [lines](definitions) that
//! define it.

mod definitions;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use mvn_ir::{Base, CallGraph, FunctionId, Home, ObjectId, Program};

use super::code::{Constant, Routine, Symbol};
use super::convention::shared_result_words;
use super::frames::{Frames, kept_parameters};
use super::line::Operand;
use super::names::Names;
use super::prepare::StackFrame;
use super::presets::Preset;

pub(super) struct Storage<'a> {
    program: &'a Program,
    pub names: Names,
    labels: BTreeMap<Symbol, String>,
    /// The labels of variables inside an object at a fixed address.
    fixed_labels: BTreeMap<u16, String>,
    frames: Frames,
    /// They take the last words of the frames.
    presets: &'a [Preset],
    /// The size of the area through which further results are returned.
    result_words: usize,
    /// What comes first, in order; then the other globals and static objects.
    pinned: Vec<Symbol>,
    statics: Vec<Symbol>,
    /// The label of the word that holds each constant that is an address.
    pool: BTreeMap<Constant, String>,
    /// The names that the runtime, or the end of the program, must supply.
    pub imports: BTreeSet<String>,
}

/// A label, and an offset in bytes.
pub(super) enum Location<'a> {
    /// From the label's own address.
    At(&'a str, u32),
    /// From the address that the label's word holds, which is on the stack.
    Behind(&'a str, u32),
}

fn symbol_of(home: Home) -> Symbol {
    match home {
        Home::Global(var) => Symbol::Var(Program::MAIN, var),
        Home::Local(owner, var) => Symbol::Var(owner, var),
        Home::Object(id, _) => Symbol::Base(Base::Object(id)),
    }
}

impl<'a> Storage<'a> {
    pub(super) fn new(
        program: &'a Program,
        calls: &CallGraph,
        routines: &BTreeMap<FunctionId, Routine>,
        presets: &'a [Preset],
    ) -> Self {
        let (globals, objects) = program.data_in_use(calls);
        let object = |id: ObjectId| Symbol::Base(Base::Object(id));
        let fixed = objects
            .iter()
            .copied()
            .filter(|&id| program.objects[id].fixed_at.is_some())
            .map(object);
        let pinned: Vec<_> = fixed.chain(program.pinned.iter().copied().map(symbol_of)).collect();
        let (in_frames, others): (Vec<_>, Vec<_>) =
            objects.into_iter().partition(|&id| program.objects[id].owner.is_some());
        let statics = globals
            .into_iter()
            .map(|var| Symbol::Var(Program::MAIN, var))
            .chain(others.into_iter().map(object));
        let is_pinned: BTreeSet<_> = pinned.iter().collect();
        let statics = statics.filter(|symbol| !is_pinned.contains(symbol)).collect();
        let mut storage = Self {
            program,
            names: Names::default(),
            labels: BTreeMap::new(),
            fixed_labels: BTreeMap::new(),
            frames: Frames::allocate(program, calls, routines, &in_frames, presets),
            presets,
            result_words: calls
                .callees_first()
                .map(|id| shared_result_words(&program.functions[id].results))
                .max()
                .unwrap_or(0),
            pinned,
            statics,
            pool: BTreeMap::new(),
            imports: BTreeSet::new(),
        };
        for symbol in &program.symbols {
            if let Home::Object(id, offset) = symbol.home
                && let Some(address) = program.objects[id]
                    .fixed_at
                    .map(|at| u32::from(at) + offset)
                    .filter(|&at| at % 2 == 0 && at < 0xFFF)
                && offset < program.objects[id].size
            {
                storage.fixed_labels.insert(address as u16, storage.names.fresh(&symbol.name));
            }
        }
        for symbol in [storage.pinned.clone(), storage.statics.clone()].concat() {
            storage.label(symbol);
        }
        for (id, parameter) in kept_parameters(program) {
            storage.label(Symbol::Var(id, parameter));
        }
        for preset in presets {
            storage.label(Symbol::Var(preset.function, preset.parameter));
        }
        // A debugger shows an object that no code names, too.
        if program.marker().is_some() {
            for &id in &in_frames {
                storage.label(object(id));
            }
        }
        storage
    }

    /// Whether no other function's frame lies over some words of the frames' area.
    pub(super) fn is_only_used_by(&self, id: FunctionId, words: Range<usize>) -> bool {
        let overlaps =
            |other: &Range<usize>| other.start.max(words.start) < other.end.min(words.end);
        self.frames.extents.iter().all(|(&other, extent)| other == id || !overlaps(extent))
    }

    /// How many words the frames take. They are the last of the data.
    pub(super) fn frame_words(&self) -> usize {
        let is_in_frame = |symbol: &Symbol| match symbol {
            Symbol::Var(_, var) => !var.is_global,
            Symbol::Base(Base::Object(id)) => self.frames.objects.contains_key(id),
            _ => false,
        };
        if self.labels.keys().any(is_in_frame) { self.frames.words } else { 0 }
    }

    pub(super) fn label(&mut self, symbol: Symbol) -> String {
        if let Some(label) = self.labels.get(&symbol) {
            return label.clone();
        }
        let program = self.program;
        let within = |owner: Option<FunctionId>, name: &str| {
            owner.map_or(name.to_owned(), |it| format!("{}_{name}", program.functions[it].name))
        };
        let label = match symbol {
            Symbol::Var(owner, var) if program.functions[owner].is_temporary(var) => {
                format!("_T{}", self.frames.vars[&(owner, var)])
            }
            Symbol::Var(_, var) if var.is_global => {
                self.names.fresh(&program.globals[var.index as usize].name)
            }
            Symbol::Var(owner, var) => self.names.fresh(&within(
                Some(owner),
                &program.functions[owner].locals[var.index as usize].name,
            )),
            Symbol::Base(Base::Object(id)) => {
                self.names.fresh(&within(program.objects[id].owner, &program.objects[id].name))
            }
            Symbol::Base(Base::HeapStart) => self.import("_FREE"),
            Symbol::Base(Base::HeapEnd) => self.import("_HEAP_END"),
            Symbol::Runtime(name) => self.import(name),
            Symbol::Result(word) => format!("_R{word}"),
            Symbol::Data(index) => format!("_D{index}"),
        };
        self.labels.insert(symbol, label.clone());
        label
    }

    pub(super) fn import(&mut self, name: &str) -> String {
        self.imports.insert(name.to_owned());
        name.to_owned()
    }

    /// A constant that is an address, as an operand.
    pub(super) fn address(&mut self, constant: Constant) -> Operand {
        if let Some(symbol) = constant.symbol {
            return Operand::Label(self.label(symbol), constant.offset.cast_signed());
        }
        match self.fixed_labels.get(&constant.offset) {
            Some(label) => Operand::label(label),
            None => Operand::Hex(constant.offset),
        }
    }

    /// Whether `LV` can load it.
    pub(super) fn is_small(&self, constant: Constant) -> bool {
        match constant.symbol {
            None => constant.offset <= 0xFFF,
            Some(Symbol::Base(Base::Object(id))) => {
                u32::from(constant.offset) <= self.program.objects[id].size
            }
            Some(_) => constant.offset == 0,
        }
    }

    /// A word that holds the constant.
    pub(super) fn pooled(&mut self, constant: Constant) -> Operand {
        if let Some(number) = constant.number() {
            return Operand::Constant(number);
        }
        let next = self.pool.len();
        Operand::label(self.pool.entry(constant).or_insert_with(|| format!("_A{next}")).as_str())
    }

    /// Where a variable is, for debuggers; `None` if it has no word.
    pub(super) fn location(
        &self,
        home: Home,
        stack_frames: &BTreeMap<FunctionId, StackFrame>,
    ) -> Option<Location<'_>> {
        let label = |symbol| self.labels.get(&symbol).map(String::as_str);
        let Home::Object(id, offset) = home else {
            return Some(Location::At(label(symbol_of(home))?, 0));
        };
        for (&owner, frame) in stack_frames {
            if let Some(start) = frame.offsets.get(&id) {
                let pointer = label(Symbol::Var(owner, frame.pointer))?;
                return Some(Location::Behind(pointer, start + offset));
            }
        }
        Some(Location::At(label(symbol_of(home))?, offset))
    }
}
