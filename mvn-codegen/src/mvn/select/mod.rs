//! Instruction selection: from a function of the IR to a routine of MVN actions.
//!
//! It is literal. Each IR block becomes the block of the same number, and each operation loads its
//! operand into AC, works on it and stores the result: `x = a + b` is `LD a; AD b; MM x`. The
//! optimiser then removes what it can prove needless. An operation that needs jumps of its own gets
//! more blocks, which are added after all the others.
//!
//! Invariant: between two operations AC holds nothing that is needed. Every live 16-bit variable is
//! in its word, or is listed in `Selector::saved` as being on the stack, or in
//! `Selector::stepped`.

mod branches;
mod calls;
mod indexing;
mod input;
mod kept;
mod narrow;
mod needs;
mod output;
mod wide;

use std::collections::BTreeSet;

use mvn_ir::{
    Base, CallGraph, Exit, Facts, Function, FunctionId, Instruction, Liveness, Op, Program, Ranges,
    Type, Value, Var,
};
use mvn_source::Span;

use super::code::{Action, Block, Constant, End, Place, Role, Routine, Step, Symbol};
use super::is_smallest;
use super::prepare::Prepared;
use super::recursion::has_one_recursive_block;
pub(super) use input::replacement;
use needs::Needs;

/// More values than this cannot be live at once: each takes a word, and code to set and to read it.
const MOST_LIVE: usize = 1024;
/// Far more steps than optimising and outlining could bring down to the size of memory.
const MOST_STEPS: usize = 150_000;

/// What all the functions of a program share.
pub(super) struct Context<'a> {
    pub program: &'a Program,
    pub calls: &'a CallGraph,
    /// `None` when not optimising.
    pub ranges: Option<Ranges>,
    pub prepared: &'a Prepared,
    /// What [`Symbol::Data`] counts.
    pub data: Vec<Vec<u16>>,
    patches: usize,
    /// How many steps all the routines have so far.
    steps: usize,
    pub needs: Needs,
    /// Full comparisons are many enough to be worth a routine.
    shares_comparison: bool,
    /// Only the first push of a call checks for room.
    checks_stack_once: bool,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        program: &'a Program,
        calls: &'a CallGraph,
        prepared: &'a Prepared,
        optimize: bool,
    ) -> Self {
        let mut context = Self {
            program,
            calls,
            ranges: optimize.then(|| Ranges::of(program, calls)),
            prepared,
            data: Vec::new(),
            patches: 0,
            steps: 0,
            needs: Needs::of(program, calls),
            shares_comparison: false,
            checks_stack_once: is_smallest(program, optimize)
                && has_one_recursive_block(program, calls),
        };
        context.shares_comparison = branches::count_full_comparisons(&context) > 3;
        context
    }

    fn facts(&self, function: FunctionId, block: usize) -> Facts {
        self.ranges
            .as_ref()
            .and_then(|ranges| ranges.at_entry(function, block))
            .cloned()
            .unwrap_or_default()
    }

    fn data(&mut self, words: Vec<u16>) -> Symbol {
        Symbol::Data(self.data.iter().position(|known| *known == words).unwrap_or_else(|| {
            self.data.push(words);
            self.data.len() - 1
        }))
    }
}

struct Selector<'a, 'b> {
    context: &'b mut Context<'a>,
    id: FunctionId,
    function: &'a Function,
    liveness: &'b Liveness,
    /// For each block of the IR, how many others go to it.
    ways_in: Vec<usize>,
    blocks: Vec<Block>,
    current: usize,
    span: Option<Span>,
    facts: Facts,
    /// The locals that the current instruction or a later one may read, and those read after it.
    live_before: BTreeSet<Var>,
    live_after: BTreeSet<Var>,
    wide: wide::Accumulator,
    indexing: indexing::Known,
    /// What those two are at the start of each block of the IR.
    inherited: Vec<(wide::Accumulator, indexing::Known)>,
    /// What is on the stack, to be restored when next needed; `None` is the return slot.
    saved: Vec<Option<Var>>,
    /// The kept parameters whose words are off by a step, and that step.
    stepped: Vec<(Var, i16)>,
    /// The user's variables among the locals in use.
    visible: Vec<Var>,
}

/// `None` for a function that is far too large for the machine.
pub(super) fn select(context: &mut Context, id: FunctionId) -> Option<Routine> {
    let function = &context.program.functions[id];
    let liveness = Liveness::of(function)?;
    let depths = loop_depths(function);
    let block = |(origin, depth)| Block {
        steps: Vec::new(),
        end: End::Halt,
        end_span: None,
        depth,
        origin,
    };
    let mut selector = Selector {
        blocks: depths.into_iter().enumerate().map(block).collect(),
        context,
        id,
        function,
        liveness: &liveness,
        ways_in: function.predecessors().iter().map(Vec::len).collect(),
        current: 0,
        span: None,
        facts: Facts::default(),
        live_before: BTreeSet::new(),
        live_after: BTreeSet::new(),
        wide: wide::Accumulator::default(),
        indexing: indexing::Known::default(),
        inherited: vec![Default::default(); function.blocks.len()],
        saved: Vec::new(),
        stepped: Vec::new(),
        visible: function
            .locals_in_use()
            .into_iter()
            .filter(|&var| !function.is_temporary(var))
            .collect(),
    };
    for block in 0..function.blocks.len() {
        selector.block(block)?;
    }
    Some(Routine { id, blocks: selector.blocks })
}

/// Blocks are in the order of the source, so a loop is a stretch that ends in a jump back.
fn loop_depths(function: &Function) -> Vec<u32> {
    let mut depths = vec![0; function.blocks.len()];
    for (head, predecessors) in function.predecessors().iter().enumerate() {
        if let Some(&last) = predecessors.iter().max().filter(|&&last| last >= head) {
            for depth in &mut depths[head..=last] {
                *depth += 1;
            }
        }
    }
    depths
}

impl Selector<'_, '_> {
    /// The locals that are live before each instruction of a block, and before its exit.
    fn live_in(&self, id: usize) -> Option<Vec<BTreeSet<Var>>> {
        let mut live = vec![self.liveness.before_exit(self.function, id)];
        for instruction in self.function.blocks[id].instructions.iter().rev() {
            let mut before = live[live.len() - 1].clone();
            Liveness::step_back(&mut before, instruction);
            if before.len() > MOST_LIVE {
                return None;
            }
            live.push(before);
        }
        live.reverse();
        Some(live)
    }

    fn block(&mut self, id: usize) -> Option<()> {
        let block = &self.function.blocks[id];
        let live = self.live_in(id)?;
        self.current = id;
        self.facts = self.context.facts(self.id, id);
        (self.wide, self.indexing) = std::mem::take(&mut self.inherited[id]);
        if id == 0 {
            self.live_after.clone_from(&live[0]);
            self.prologue();
        }
        let saves = self.plan_saves(&block.instructions, &live);
        let mut saved_until = 0;
        for (at, instruction) in block.instructions.iter().enumerate() {
            self.span = instruction.span;
            self.live_before.clone_from(&live[at]);
            self.live_after.clone_from(&live[at + 1]);
            match saves.get(&at) {
                Some(&call) => {
                    self.save_for_call(&block.instructions[at..], call - at, &live[call + 1]);
                    saved_until = call + 1;
                }
                // Until the call, what was pushed is still in its place too.
                None if at < saved_until => {}
                None => self.restore(std::slice::from_ref(instruction)),
            }
            if !self.add_to_stepped(instruction) {
                self.step_back(|var| instruction.operands.contains(&var.into()));
                self.instruction(instruction);
            }
            self.undo_call(id, at);
            self.follow_addresses(instruction);
            if self.context.steps > MOST_STEPS {
                return None;
            }
            if self.context.ranges.is_some() {
                self.facts.apply(instruction, self.context.calls);
            }
        }
        // A jump's span is only that of the last statement written above it, which may not have run.
        if !matches!(block.exit, Exit::Jump(_)) || block.instructions.is_empty() {
            self.span = block.exit_span;
        }
        self.live_before = live[block.instructions.len()].clone();
        self.live_after = block
            .exit
            .targets()
            .iter()
            .flat_map(|&target| self.liveness.at_entry(target))
            .copied()
            .collect();
        self.step_back(|_| true);
        self.restore_all();
        self.exit(&block.exit);
        for &target in block.exit.targets() {
            if self.inherits(target) {
                self.inherited[target].1 = self.indexing.clone();
            }
        }
        Some(())
    }

    /// Whether a block of the IR is yet to be translated, and has no way in but from this one.
    fn inherits(&self, target: usize) -> bool {
        target > self.blocks[self.current].origin && self.ways_in[target] == 1
    }

    fn instruction(&mut self, instruction: &Instruction) {
        let Instruction { op, operands, results, .. } = instruction;
        let is_wide = operands
            .iter()
            .map(|it| it.ty())
            .chain(results.iter().map(|it| it.ty))
            .any(|ty| ty != Type::I16);
        match op {
            _ if let Some(mark) = self.context.program.mark_of(instruction) => {
                self.free_wide();
                self.emit([Action::Mark(mark)]);
            }
            &Op::Call(callee) => {
                match self.context.program.functions[callee].service.and_then(replacement) {
                    Some(action) => self.serve(action, results),
                    None => self.call(callee, operands, results),
                }
            }
            Op::PutChar => self.put_char(operands[0]),
            Op::PutText(bytes) => self.put_text(bytes),
            Op::PutNumber(format) => self.put_number(*format, instruction),
            _ if is_wide => self.wide_instruction(op, operands, results),
            _ => self.narrow_instruction(op, operands, results),
        }
    }

    fn exit(&mut self, exit: &Exit) {
        match exit {
            Exit::Jump(target) => {
                self.hand_on_wide(&[*target]);
                self.end(End::Jump(*target));
            }
            Exit::Branch(relation, operands, targets) => {
                self.branch(*relation, *operands, *targets)
            }
            Exit::Return(values) => self.give_results(values),
            Exit::Halt(value) => {
                self.load(*value);
                self.end(End::Halt);
            }
            Exit::Fail(error) => self.end(End::Fail(*error)),
        }
    }

    fn emit(&mut self, actions: impl IntoIterator<Item = Action>) {
        for action in actions {
            self.blocks[self.current].steps.push(Step::new(action, self.span));
            self.context.steps += 1;
        }
    }

    /// Says what the latest step does to a variable, if debuggers follow that one.
    fn give_role(&mut self, role: fn(Var) -> Role, var: Var) {
        if !var.is_global && !self.function.is_temporary(var) {
            self.set_role(role(var));
        }
    }

    fn set_role(&mut self, role: Role) {
        if let Some(latest) = self.blocks[self.current].steps.last_mut() {
            latest.role = role;
        }
    }

    fn end(&mut self, end: End) {
        let block = &mut self.blocks[self.current];
        block.end = end;
        block.end_span = self.span;
    }

    /// A block for a part of the current one's work.
    fn new_block(&mut self) -> usize {
        self.blocks.push(Block {
            steps: Vec::new(),
            end_span: self.span,
            ..self.blocks[self.current]
        });
        self.blocks.len() - 1
    }

    fn load(&mut self, value: Value) {
        self.emit([Action::Load(self.place(value))]);
    }

    fn store(&mut self, var: Var) {
        self.emit([Action::Store(self.place(var.into()))]);
        self.give_role(Role::Assigns, var);
    }

    /// Calls a runtime routine that takes AC.
    fn runtime(&mut self, name: &'static str) {
        self.emit([Action::Runtime { name, takes_ac: true }]);
    }

    fn runtime_alone(&mut self, name: &'static str) {
        self.emit([Action::Runtime { name, takes_ac: false }]);
    }

    fn set_runtime(&mut self, name: &'static str, value: Place) {
        self.emit([Action::Load(value), Action::Store(Place::runtime(name))]);
    }

    fn owner(&self, var: Var) -> FunctionId {
        if var.is_global { Program::MAIN } else { self.id }
    }

    /// Where a 16-bit value is.
    fn place(&self, value: Value) -> Place {
        match value {
            Value::Var(var) => Place::Var(self.owner(var), var),
            _ => Place::Constant(Constant::of(value)),
        }
    }

    /// The word at a constant address, if an instruction can name it.
    fn word_at(&self, address: Value, offset: i32) -> Option<Place> {
        let exists = match address {
            Value::Int(_, number) => (0..=0xFFE).contains(&(number + offset)),
            Value::Address(_, Base::Object(id), at) => {
                (0..self.context.program.objects[id].size as i32).contains(&at)
            }
            _ => false,
        };
        match self.place(address) {
            Place::Constant(constant) if exists => Some(Place::At(constant.plus(offset as u16))),
            _ => None,
        }
    }
}
