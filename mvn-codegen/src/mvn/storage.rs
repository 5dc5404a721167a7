//! The program's data: a label for everything that code can name, and the lines that define it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use mvn_core::{Instruction, Opcode};
use mvn_ir::{Base, CallGraph, FunctionId, Home, ObjectId, Program, Value, Var};

use super::code::{Constant, Routine, Symbol};
use super::convention::shared_result_words;
use super::frames::{Frames, kept_parameters};
use super::line::{Content, Line, Operand};
use super::names::Names;
use super::prepare::StackFrame;

/// Where the main program's variables start.
pub(super) const FIRST_VARIABLE: u16 = 10;

pub(super) struct Storage<'a> {
    program: &'a Program,
    pub names: Names,
    labels: BTreeMap<Symbol, String>,
    /// The labels of variables inside an object at a fixed address.
    fixed_labels: BTreeMap<u16, String>,
    frames: Frames,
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
            frames: Frames::allocate(program, calls, routines, &in_frames),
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

    /// The words of the constants that are addresses.
    pub(super) fn pool_lines(&mut self) -> Vec<Line> {
        self.pool
            .clone()
            .into_iter()
            .map(|(constant, label)| self.constant(constant).labelled(label))
            .collect()
    }

    /// An address plus an opcode is shown as the instruction that it is.
    fn constant(&mut self, constant: Constant) -> Line {
        let Some(symbol) = constant.symbol else { return Line::word(constant.offset) };
        for opcode in [Opcode::Load, Opcode::Store] {
            let address = constant.plus(Instruction::new(opcode, 0).0.wrapping_neg());
            if self.is_small(address) && symbol != Symbol::Base(Base::HeapStart) {
                return Line::new(Content::Instruction(opcode, self.address(address)));
            }
        }
        Line::new(Content::Word(self.address(constant)))
    }

    /// The address at which the pinned data start.
    pub(super) fn first_variable(&self) -> u16 {
        match self.pinned.first() {
            Some(&Symbol::Base(Base::Object(id))) => {
                self.program.objects[id].fixed_at.unwrap_or(FIRST_VARIABLE)
            }
            _ => FIRST_VARIABLE,
        }
    }

    pub(super) fn pinned_lines(&mut self) -> Vec<Line> {
        self.pinned.clone().into_iter().flat_map(|symbol| self.definition(symbol)).collect()
    }

    /// The labels of the globals that are one word, and may lie anywhere.
    pub(super) fn static_words(&self) -> BTreeSet<String> {
        let words = self
            .statics
            .iter()
            .filter(|it| matches!(it, Symbol::Var(_, var) if var.ty.bytes() == 2));
        words.filter_map(|symbol| self.labels.get(symbol).cloned()).collect()
    }

    /// All other data, once the code has named what it needs.
    pub(super) fn other_lines(&mut self, data: &[Vec<u16>]) -> Vec<Line> {
        let mut lines: Vec<_> =
            self.statics.clone().into_iter().flat_map(|symbol| self.definition(symbol)).collect();
        let mut in_frames = BTreeMap::<usize, BTreeSet<String>>::new();
        let mut results = BTreeMap::new();
        for (symbol, label) in self.labels.clone() {
            match symbol {
                Symbol::Data(index) => {
                    let first = lines.len();
                    lines.extend(constant_lines(&data[index]));
                    lines[first].labels.push(label);
                }
                Symbol::Result(word) => {
                    _ = results.insert(usize::from(word), BTreeSet::from([label]))
                }
                Symbol::Var(owner, var) if !var.is_global => {
                    _ = in_frames.entry(self.frames.vars[&(owner, var)]).or_default().insert(label)
                }
                Symbol::Base(Base::Object(id)) => {
                    if let Some(&at) = self.frames.objects.get(&id) {
                        in_frames.entry(at).or_default().insert(label.clone());
                    }
                }
                _ => {}
            }
        }
        lines.extend(area(results, self.result_words));
        lines.extend(area(in_frames, self.frames.words));
        lines
    }

    fn definition(&mut self, symbol: Symbol) -> Vec<Line> {
        let program = self.program;
        let (size, bytes, addresses, start) = match symbol {
            Symbol::Var(_, var) => {
                let initial = program.globals[var.index as usize].initial;
                (var.ty.bytes(), initial.to_bytes().unwrap_or_default(), vec![(0, initial)], None)
            }
            Symbol::Base(Base::Object(id)) => {
                let object = &program.objects[id];
                (object.size, object.bytes.clone(), object.addresses.clone(), object.fixed_at)
            }
            _ => return Vec::new(),
        };
        let mut pointers = BTreeMap::new();
        for (offset, value) in addresses {
            if let Value::Address(_, base, more) = value {
                let address = Constant { symbol: Some(Symbol::Base(base)), offset: more as u16 };
                pointers.entry(offset as usize).or_insert(address);
            }
        }
        let words = size.div_ceil(2) as usize;
        let spelled_out = words.min(mvn_core::MEMORY_SIZE);
        // The words that need a line of their own. Zeros between them are only reserved.
        let mut lines_at = BTreeMap::new();
        for (at, pair) in bytes.chunks(2).take(spelled_out).enumerate() {
            let word = u16::from_be_bytes([pair[0], pair.get(1).copied().unwrap_or(0)]);
            if word != 0 {
                lines_at.insert(at, Line::word(word));
            }
        }
        for (&offset, &address) in pointers.range(..2 * spelled_out) {
            if offset % 2 == 0 {
                lines_at.insert(offset / 2, self.constant(address));
            }
        }
        if let Some(start) = start {
            for (address, label) in self.fixed_labels.range(start..) {
                let at = usize::from(address - start) / 2;
                if at < spelled_out {
                    let line = lines_at.entry(at).or_insert_with(|| Line::word(0));
                    line.labels.push(label.clone());
                }
            }
        }
        let mut lines = Vec::new();
        let mut next = 0;
        for (at, line) in lines_at {
            add_zeros(&mut lines, at - next);
            lines.push(line);
            next = at + 1;
        }
        add_zeros(&mut lines, spelled_out - next);
        if words == 0 || words > spelled_out {
            lines.push(Line::reserve(words - spelled_out));
        }
        let label = self.label(symbol);
        lines[0].labels.insert(0, label);
        lines
    }

    /// The labels of a variable's word and of its frame pointer, and its offset, for debuggers.
    pub(super) fn whereabouts(
        &self,
        home: Home,
        stack_frames: &BTreeMap<FunctionId, StackFrame>,
    ) -> Option<(&str, bool, u32)> {
        let label = |symbol| self.labels.get(&symbol).map(String::as_str);
        let Home::Object(id, offset) = home else {
            return Some((label(symbol_of(home))?, false, 0));
        };
        let on_stack = |(&owner, frame): (&FunctionId, &StackFrame)| {
            Some((owner, frame.pointer, *frame.offsets.get(&id)?))
        };
        let on_stack: Option<(FunctionId, Var, u32)> = stack_frames.iter().find_map(on_stack);
        match on_stack {
            Some((owner, pointer, start)) => {
                Some((label(Symbol::Var(owner, pointer))?, true, start + offset))
            }
            None => Some((label(symbol_of(home))?, false, offset)),
        }
    }
}

/// Adds words of zeros, as part of the last line if that is a zero too.
fn add_zeros(lines: &mut Vec<Line>, count: usize) {
    match lines.last_mut() {
        _ if count == 0 => {}
        Some(last) if last.content == Line::word(0).content => {
            *last = Line { labels: std::mem::take(&mut last.labels), ..Line::reserve(1 + count) };
        }
        _ => lines.push(Line::reserve(count)),
    }
}

/// The lines of a text or of a wide number. Each word of a text has its letters as a comment.
fn constant_lines(words: &[u16]) -> Vec<Line> {
    // It cannot fit, and all that is wanted is its size.
    if words.len() > mvn_core::MEMORY_SIZE {
        return vec![Line::reserve(words.len())];
    }
    let is_text =
        words.len() > 3 && words.iter().position(|&word| word == 0) == Some(words.len() - 1);
    let line = |&word: &u16| {
        let bytes = word.to_be_bytes();
        let letters = bytes.strip_prefix(&[0]).unwrap_or(&bytes).escape_ascii();
        Line {
            comment: (is_text && word != 0).then(|| format!("\"{letters}\"")),
            ..Line::word(word)
        }
    };
    words.iter().map(line).collect()
}

/// Space for `words` words, with these labels at their offsets.
fn area(mut labels: BTreeMap<usize, BTreeSet<String>>, words: usize) -> Vec<Line> {
    if labels.is_empty() {
        return Vec::new();
    }
    labels.entry(0).or_default();
    let ends: Vec<_> = labels.keys().copied().skip(1).chain([words]).collect();
    labels
        .into_iter()
        .zip(ends)
        .map(|((at, labels), end)| Line {
            labels: labels.into_iter().collect(),
            ..Line::reserve(end - at)
        })
        .collect()
}
