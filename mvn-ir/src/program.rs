//! Functions, variables and objects. Nothing is ever renumbered: what is unused is left out by
//! whoever reads the program.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use mvn_source::{Names, Shape, Span};

use crate::{Base, Block, BlockId, CallGraph, Declaration, Mark, Probe, Service, Type, Value, Var};

/// The index of a function in its program.
pub type FunctionId = usize;
/// The index of an object in its program.
pub type ObjectId = usize;

/// A global or a local.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// For people; it may be empty, or another's too.
    pub name: String,
    /// A constant of its type. A local starts as zero.
    pub initial: Value,
    /// Users look at it, so every assignment to it is kept.
    pub visible: bool,
}

/// Bytes that have an address.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Object {
    /// For people.
    pub name: String,
    /// How many bytes.
    pub size: u32,
    /// Its first bytes; the rest are zero.
    pub bytes: Vec<u8>,
    /// The offsets at which it starts out holding an [address](Value::Address).
    pub addresses: Vec<(u32, Value)>,
    /// Each activation of this function has its own, whose contents start unspecified.
    pub owner: Option<FunctionId>,
    /// The address, from 4 to 10, at which it lies on every target. Numbers may then point into it.
    pub fixed_at: Option<u16>,
    /// It has a fixed address, but main never needs it: it is there only if a routine is
    /// [kept](Program::keep).
    pub is_spare: bool,
}

impl Object {
    /// A static object full of zeros.
    pub fn new(name: &str, size: u32) -> Self {
        Self { name: name.to_owned(), size, ..Self::default() }
    }
}

/// Where something is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    /// In a global.
    Global(Var),
    /// In a local of this function.
    Local(FunctionId, Var),
    /// At this offset in an object.
    Object(ObjectId, u32),
}

/// A variable of the source, for debuggers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// Its name.
    pub name: String,
    /// Its type.
    pub shape: Shape,
    /// The text in which the name means it; `None` for everywhere.
    pub scope: Option<Span>,
    /// Where it is.
    pub home: Home,
}

/// A routine. Its first block is its entry, and no block goes there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Function {
    /// For people.
    pub name: String,
    /// The locals that a call assigns.
    pub parameters: Vec<Var>,
    /// The types of what it returns.
    pub results: Vec<Type>,
    /// Its variables.
    pub locals: Vec<Variable>,
    /// Its code, in the order of the source; none if it is only declared, or was found unused.
    pub blocks: Vec<Block>,
    /// No user wrote it, so it may vanish into its callers.
    pub is_library: bool,
    /// What it does, if a back end may do that in its own way.
    pub service: Option<Service>,
    /// Its name means another function, as after a word of Forth is defined again.
    pub is_shadowed: bool,
    /// What the source says that it returns, for debuggers.
    pub result_shape: Option<Shape>,
    /// The parameter that points to where its result goes, if that is a record.
    pub result_address: Option<Var>,
    pub(crate) is_kept: bool,
    /// The variables that it sets to zero when it starts, although the source does not say so.
    pub(crate) cleared: Vec<Var>,
}

/// A whole program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    /// The type of addresses: `I16` or `I32`.
    pub address_type: Type,
    /// The variables that all functions share.
    pub globals: Vec<Variable>,
    /// All that has an address.
    pub objects: Vec<Object>,
    /// The functions; [`MAIN`](Self::MAIN) is run.
    pub functions: Vec<Function>,
    /// The main program's globals and objects, which the MVN lays out in this order from 00A.
    pub pinned: Vec<Home>,
    /// What debuggers show.
    pub symbols: Vec<Symbol>,
    /// The rest of what debuggers need to work out expressions.
    pub names: Names,
    /// In a language with a data stack, the global that points past the cells that are in memory.
    /// They start at the heap, and the [marks](Mark::cells) list those above them.
    pub data_stack: Option<Var>,
    /// By the index of the symbol.
    pub(crate) declarations: BTreeMap<usize, Declaration>,
    /// The function that a mark calls, if statements are marked.
    pub(crate) marker: Option<FunctionId>,
    /// By the number that each passes.
    pub(crate) marks: Vec<Mark>,
    /// The variables that stay even if unused.
    pub(crate) kept: Vec<Home>,
    /// By the function that each calls, with its place; `None` if the program is to have none.
    pub(crate) probes: Option<HashMap<FunctionId, (Probe, Span)>>,
}

impl Program {
    /// The function that is run. It takes and returns nothing, and nothing calls it.
    pub const MAIN: FunctionId = 0;

    /// The address on the MVN, 00A, at which the main program's variables start.
    pub const FIRST_VARIABLE: u16 = 0x00A;

    /// A program whose main function is yet to be [defined](Self::define).
    pub fn new(address_type: Type) -> Self {
        let functions = vec![Function::default()];
        Self {
            address_type,
            globals: vec![],
            objects: vec![],
            functions,
            pinned: vec![],
            symbols: vec![],
            names: Names::default(),
            data_stack: None,
            declarations: BTreeMap::new(),
            marker: None,
            marks: vec![],
            kept: vec![],
            probes: None,
        }
    }

    /// Makes room for a function, so that calls to it can be built.
    pub fn declare(&mut self) -> FunctionId {
        self.functions.push(Function::default());
        self.functions.len() - 1
    }

    /// Gives a declared function its code.
    pub fn define(&mut self, id: FunctionId, function: Function) {
        self.functions[id] = function;
    }

    /// Adds a global that starts as the constant `initial`.
    pub fn add_global(&mut self, name: &str, initial: Value, visible: bool) -> Var {
        self.globals.push(Variable { name: name.to_owned(), initial, visible });
        Var { is_global: true, index: self.globals.len() as u32 - 1, ty: initial.ty() }
    }

    /// Adds an object.
    pub fn add_object(&mut self, object: Object) -> ObjectId {
        self.objects.push(object);
        self.objects.len() - 1
    }

    /// The address of a byte of an object.
    pub fn address(&self, object: ObjectId, offset: i32) -> Value {
        Value::Address(self.address_type, Base::Object(object), offset)
    }

    /// The globals, by index, and the objects that the running program needs.
    pub fn data_in_use(&self, calls: &CallGraph) -> (BTreeSet<Var>, BTreeSet<ObjectId>) {
        let blocks = || calls.callees_first().flat_map(|id| &self.functions[id].blocks);
        let mut pending: Vec<Value> = blocks()
            .flat_map(|it| it.operands().copied().chain(it.results().map(Value::Var)))
            .collect();
        pending.extend(self.pinned.iter().chain(&self.kept).map(|home| match *home {
            Home::Global(var) | Home::Local(_, var) => var.into(),
            Home::Object(object, _) => self.address(object, 0),
        }));
        let keeps_a_routine = self.functions.iter().any(Function::is_kept);
        for (id, object) in self.objects.iter().enumerate() {
            if object.fixed_at.is_some() && (keeps_a_routine || !object.is_spare) {
                pending.push(self.address(id, 0));
            }
        }
        let mut globals = BTreeSet::new();
        let mut objects = BTreeSet::new();
        while let Some(value) = pending.pop() {
            match value {
                Value::Var(var) if var.is_global && globals.insert(var) => {
                    pending.push(self.globals[var.index as usize].initial)
                }
                Value::Address(_, Base::Object(id), _) if objects.insert(id) => {
                    pending.extend(self.objects[id].addresses.iter().map(|(_, address)| *address));
                }
                _ => {}
            }
        }
        (globals, objects)
    }
}

impl Function {
    /// Adds a local.
    pub fn add_local(&mut self, name: &str, ty: Type, visible: bool) -> Var {
        self.locals.push(Variable {
            name: name.to_owned(),
            initial: Value::number(ty, 0),
            visible,
        });
        Var { is_global: false, index: self.locals.len() as u32 - 1, ty }
    }

    /// Whether it may be called from outside the program; see [`Program::keep`].
    pub fn is_kept(&self) -> bool {
        self.is_kept
    }

    /// Whether a variable is a local that no user looks at.
    pub fn is_temporary(&self, var: Var) -> bool {
        !var.is_global && !self.locals[var.index as usize].visible
    }

    /// The locals that its code or its callers touch.
    pub fn locals_in_use(&self) -> BTreeSet<Var> {
        let touched = self
            .blocks
            .iter()
            .flat_map(|it| it.operands().filter_map(|it| it.var()).chain(it.results()));
        touched.chain(self.parameters.iter().copied()).filter(|var| !var.is_global).collect()
    }

    /// How many instructions and exits it has.
    pub fn size(&self) -> usize {
        self.blocks.iter().map(|block| block.instructions.len() + 1).sum()
    }

    /// For each block, those that go to it; twice for a branch with both targets there.
    pub fn predecessors(&self) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (id, block) in self.blocks.iter().enumerate() {
            for &target in block.exit.targets() {
                predecessors[target].push(id);
            }
        }
        predecessors
    }

    /// Keeps those of `order` that the entry leads to, in that order.
    pub(crate) fn keep_reachable(&mut self, order: impl IntoIterator<Item = BlockId>) {
        let mut reached = vec![false; self.blocks.len()];
        let mut pending = vec![0];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id], true) {
                pending.extend(self.blocks[id].exit.targets());
            }
        }
        let mut old: Vec<_> = std::mem::take(&mut self.blocks).into_iter().map(Some).collect();
        let mut new_ids = vec![0; old.len()];
        for id in order.into_iter().filter(|&id| reached[id]) {
            if let Some(block) = old[id].take() {
                new_ids[id] = self.blocks.len();
                self.blocks.push(block);
            }
        }
        for target in self.blocks.iter_mut().flat_map(|it| it.exit.targets_mut()) {
            *target = new_ids[*target];
        }
    }
}
