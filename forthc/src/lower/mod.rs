//! From definitions to IR functions.
//!
//! A word with a stack effect takes and returns its cells as values. A word without one keeps the
//! stack in memory between its blocks, and only within a block holds the top cells as values.
//!
//! The words that the top level never calls are lowered last, in case a test wants to call them.

mod debugging;
mod primitives;
mod word;

use std::collections::{HashMap, HashSet};

use mvn_ir::{
    Builder, Exit, Function, FunctionId, Home, Object, ObjectId, Program, Symbol, Type, Var, Widths,
};
use mvn_source::{Diagnostics, RunTimeError, Shape, SourceFile};

use crate::cells::DATA_START;
use crate::code::{Code, MAIN, Op, WordId};
use crate::effects::Effects;

/// One word of the source can move dozens of cells, so the values made are counted as well.
const MOST_VALUES: usize = 500_000;
/// Past these sizes the uncalled words are left out, so that they cannot make a program too large.
const MOST_WORDS_WITH_UNCALLED: usize = 4_000;
const MOST_OPERATIONS_WITH_UNCALLED: usize = 100_000;

/// Where a function has the cells that its word takes and gives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stack {
    InValues,
    InMemory,
}

struct Lowering<'a> {
    code: &'a Code,
    file: &'a SourceFile,
    effects: Effects,
    program: Program,
    /// A word may be lowered twice, once for each place of its stack.
    functions: HashMap<(WordId, Stack), FunctionId>,
    pending: Vec<(WordId, Stack)>,
    stack_routines: HashMap<&'static str, FunctionId>,
    buffers: HashMap<&'static str, ObjectId>,
    /// How many values the finished words have.
    values: usize,
}

pub(crate) fn lower(
    code: &Code,
    file: &SourceFile,
    target: Widths,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let errors = diagnostics.error_count();
    let mut effects = Effects::of(code);
    if let Some(error) = effects.sure_underflow(code) {
        diagnostics.push(error);
    }
    // Addresses have 16 bits on every target.
    let mut widths = Widths::NARROW;
    widths.int = code.cells.ty();
    widths.marks_statements = target.marks_statements;
    if widths.marks_statements {
        effects = Effects::with_execute_in_memory(code);
    }
    let mut program = Program::with_widths(widths);
    let routines = if widths.int == Type::I32 {
        include_str!("wide_stack.ir")
    } else {
        include_str!("stack.ir")
    };
    let stack_routines = program.include(routines).ok()?;
    // `stack.ir` has the first global.
    program.data_stack = Some(Var { is_global: true, index: 0, ty: Type::I16 });
    program.names.constants.clone_from(&code.constants);
    let stack = match &effects.words[MAIN] {
        Some(effect) if effect.takes == 0 => Stack::InValues,
        _ => Stack::InMemory,
    };
    let functions = HashMap::from([((MAIN, stack), Program::MAIN)]);
    let mut lowering = Lowering {
        code,
        file,
        effects,
        program,
        functions,
        pending: vec![(MAIN, stack)],
        stack_routines,
        buffers: HashMap::new(),
        values: 0,
    };
    while let Some((id, stack)) = lowering.pending.pop() {
        if let Err(error) = word::lower(&mut lowering, id, stack) {
            diagnostics.push(error);
        }
        if lowering.values > MOST_VALUES {
            return None;
        }
    }
    let main_needs_base = lowering.needs_base();
    if code.words.len() <= MOST_WORDS_WITH_UNCALLED {
        lowering.lower_uncalled_words();
    }
    lowering.mark_shadowed();
    if lowering.needs_base() && !main_needs_base {
        lowering.add_spare_base();
    }
    lowering.add_data_space(if main_needs_base { code.cells.base_address() } else { DATA_START });
    (diagnostics.error_count() == errors).then_some(lowering.program)
}

impl Lowering<'_> {
    fn function(&mut self, id: WordId, stack: Stack) -> FunctionId {
        *self.functions.entry((id, stack)).or_insert_with(|| {
            self.pending.push((id, stack));
            self.program.declare()
        })
    }

    fn buffer(&mut self, name: &'static str, size: u16) -> ObjectId {
        *self
            .buffers
            .entry(name)
            .or_insert_with(|| self.program.add_object(Object::new(name, size.into())))
    }

    /// The latest definition of each name, and where its stack is.
    fn named_words(&self) -> Vec<(WordId, Stack)> {
        let mut names = HashSet::new();
        let mut named = Vec::new();
        for (id, word) in self.code.words.iter().enumerate().rev() {
            let is_users = id != MAIN && word.span.is_some();
            if is_users && names.insert(word.name.to_uppercase()) && !word.defines {
                let has_effect = self.effects.words[id].is_some();
                named.push((id, if has_effect { Stack::InValues } else { Stack::InMemory }));
            }
        }
        named
    }

    fn lower_uncalled_words(&mut self) {
        let called = self.program.functions.len();
        let symbols = self.program.symbols.len();
        let mut size: usize = self.program.functions.iter().map(Function::size).sum();
        for (id, stack) in self.named_words() {
            self.function(id, stack);
        }
        while size <= MOST_OPERATIONS_WITH_UNCALLED
            && let Some((id, stack)) = self.pending.pop()
        {
            // A mistake in a word is an error only if the program calls that word.
            if word::lower(self, id, stack).is_err() {
                self.define_as_failing(id, stack);
            }
            size += self.program.functions[self.functions[&(id, stack)]].size();
        }
        if size > MOST_OPERATIONS_WITH_UNCALLED || self.values > MOST_VALUES {
            self.program.functions.truncate(called);
            self.program.symbols.truncate(symbols);
            self.functions.retain(|_, &mut function| function < called);
        }
    }

    fn mark_shadowed(&mut self) {
        let meant: HashSet<_> =
            self.named_words().iter().filter_map(|word| self.functions.get(word)).collect();
        for (id, function) in self.program.functions.iter_mut().enumerate() {
            let is_users = id != Program::MAIN && !function.is_library;
            function.is_shadowed = is_users && !meant.contains(&id);
        }
    }

    fn define_as_failing(&mut self, id: WordId, stack: Stack) {
        let (takes, gives) = match &self.effects.words[id] {
            Some(effect) if stack == Stack::InValues => (effect.takes, effect.gives.unwrap_or(0)),
            _ => (0, 0),
        };
        let word = &self.code.words[id];
        let mut code = Builder::new(&word.name, &vec![self.code.cells.ty(); gives]);
        code.function.is_library = word.span.is_none();
        code.function.parameters =
            (0..takes).map(|_| code.temporary(self.code.cells.ty())).collect();
        code.span = word.span;
        code.exit(Exit::Fail(RunTimeError::Aborted));
        self.program.define(self.functions[&(id, stack)], code.finish());
    }

    /// Whether the source, or a library word lowered so far, may use `BASE`.
    fn needs_base(&self) -> bool {
        let code = self.code;
        let names_base = |&(id, _): &(WordId, Stack)| {
            code.words[id].span.is_none()
                && code.words[id]
                    .steps
                    .iter()
                    .any(|(op, _)| *op == Op::Literal(code.cells.base_address().into()))
        };
        code.uses_base || self.functions.keys().any(names_base)
    }

    fn add_spare_base(&mut self) {
        let address = self.code.cells.base_address();
        let mut base = Object::new("base", self.code.cells.bytes().into());
        base.bytes = bytes(&self.code.data[usize::from(address)..usize::from(DATA_START)]);
        base.fixed_at = Some(address);
        base.is_spare = true;
        self.program.add_object(base);
    }

    /// The data space's addresses are numbers known while compiling, so it has a fixed place.
    fn add_data_space(&mut self, start: u16) {
        let code = self.code;
        let mut data = Object::new("data", 0);
        data.bytes = bytes(&code.data[usize::from(start)..]);
        data.size = data.bytes.len() as u32;
        data.fixed_at = Some(start);
        if data.size == 0 {
            return;
        }
        let data = self.program.add_object(data);
        if start < DATA_START {
            let shape = code.cells.shape();
            let home = Home::Object(data, 0);
            let base = Symbol { name: "BASE".to_owned(), shape, scope: None, home };
            self.program.add_symbol(base, Program::MAIN);
        }
        let cell_bytes = code.cells.bytes();
        // A variable reaches to the next one. It is shown as an array if that is two cells or more,
        // unless only its first cell was written whole.
        let ends = code
            .variables
            .iter()
            .skip(1)
            .map(|(_, address)| *address)
            .chain([code.data_end as u16]);
        for ((name, address), end) in
            code.variables.iter().zip(ends).filter(|((_, address), end)| address < end)
        {
            let cell = code.cells.shape();
            let size = u32::from(end - address);
            let shape = if size < 2 * u32::from(cell_bytes)
                || code.whole_cells.contains(address)
                    && !code.whole_cells.contains(&(address + cell_bytes))
            {
                cell
            } else {
                Shape::Array(Box::new(cell), size / u32::from(cell_bytes))
            };
            let symbol = Symbol {
                name: name.clone(),
                shape,
                scope: None,
                home: Home::Object(data, (address - start).into()),
            };
            self.program.add_symbol(symbol, Program::MAIN);
        }
    }
}

fn bytes(data: &[i64]) -> Vec<u8> {
    data.iter().map(|&byte| byte as u8).collect()
}
