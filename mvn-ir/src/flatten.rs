//! Memory for targets that keep it in one array: every address becomes a number.
//!
//! Static objects come first, then the heap, then a stack that grows down. Each activation of a
//! recursive function takes stack for its objects and a guess at its frame on the host, so that
//! the program reports an overflow before the host has one.

use mvn_source::RunTimeError;

use crate::{
    Base, Binary, Block, CallGraph, Exit, Function, Instruction, Op, Program, Relation, Type,
    Value, Var,
};

const FIRST_ADDRESS: u32 = Program::FIRST_VARIABLE as u32;
/// What a host's frame holds besides variables.
const FRAME_OVERHEAD: u32 = 48;
const HOST_STACK_BYTES: i32 = 4 << 20;

/// A program that has no objects and no symbolic addresses, and its memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Flat {
    /// The program.
    pub program: Program,
    /// The first bytes of memory; the rest are zero.
    pub image: Vec<u8>,
    /// The size of memory. An access past it is a [`RunTimeError::BadAddress`].
    pub size: u32,
    pub(crate) layout: Layout,
}

impl Program {
    /// Lays memory out; or says how many bytes of objects there are, and how many there is room for.
    pub fn flatten(&self) -> Result<Flat, (u64, u64)> {
        let calls = CallGraph::of(self);
        let (_, objects) = self.data_in_use(&calls);
        let (room, stack_bytes, heap_bytes) = if self.address_type == Type::I16 {
            (0x7FFC, 0x3000, 0x7FFC)
        } else {
            (64 << 20, 8 << 20, 32 << 20)
        };
        let mut places = vec![0; self.objects.len()];
        let mut frame_sizes = vec![0u32; self.functions.len()];
        let fixed_end = objects
            .iter()
            .map(|&id| &self.objects[id])
            .filter_map(|it| Some(u64::from(it.fixed_at?) + u64::from(it.size)))
            .max();
        let mut end = fixed_end.unwrap_or(0).max(FIRST_ADDRESS.into());
        for &id in &objects {
            let object = &self.objects[id];
            match (object.fixed_at, object.owner.filter(|&owner| calls.is_recursive(owner))) {
                (Some(address), _) => places[id] = address.into(),
                (_, Some(owner)) => {
                    places[id] = frame_sizes[owner];
                    frame_sizes[owner] = frame_sizes[owner].saturating_add(object.size).min(room);
                }
                _ => {
                    places[id] = end as u32;
                    end += u64::from(object.size);
                }
            }
        }
        let stack_bytes = if frame_sizes.iter().any(|&size| size > 0) { stack_bytes } else { 0 };
        if end + u64::from(stack_bytes) > room.into() {
            return Err((end, (room - stack_bytes).into()));
        }
        let heap_start = (end as u32).next_multiple_of(4);
        let operands = calls
            .callees_first()
            .flat_map(|id| &self.functions[id].blocks)
            .flat_map(Block::operands);
        let uses_heap = operands
            .chain(self.globals.iter().map(|it| &it.initial))
            .any(|it| matches!(it, Value::Address(_, Base::HeapEnd, _)));
        let heap_end =
            if uses_heap { (heap_start + heap_bytes).min(room - stack_bytes) } else { heap_start };
        let layout = Layout { places, heap_start, heap_end };

        let mut image = Vec::new();
        for &id in objects.iter().filter(|&&id| self.objects[id].owner.is_none()) {
            let object = &self.objects[id];
            let addresses = object
                .addresses
                .iter()
                .map(|&(at, address)| (at, layout.number(address).to_bytes().unwrap_or_default()));
            for (offset, bytes) in [(0, object.bytes.clone())]
                .into_iter()
                .chain(addresses)
                .filter(|(_, it)| !it.is_empty())
            {
                let start = (layout.places[id] + offset) as usize;
                image.resize(image.len().max(start + bytes.len()), 0);
                image[start..start + bytes.len()].copy_from_slice(&bytes);
            }
        }
        let size = heap_end + stack_bytes;
        let program = self.rewritten(&layout, &frame_sizes, size, &calls);
        Ok(Flat { program, image, size, layout })
    }

    fn rewritten(
        &self,
        layout: &Layout,
        frame_sizes: &[u32],
        size: u32,
        calls: &CallGraph,
    ) -> Self {
        let mut program = Self::new(self.address_type);
        program.globals.clone_from(&self.globals);
        program.functions.clone_from(&self.functions);
        for global in &mut program.globals {
            global.initial = layout.number(global.initial);
        }
        program.marker = self.marker;
        // `Paused` counts on this being the first global that is added.
        let stack =
            program.add_global("stack", Value::number(self.address_type, size.into()), false);
        let host_stack =
            program.add_global("host_stack", Value::Int(Type::I32, HOST_STACK_BYTES), false);
        for id in calls.callees_first() {
            let function = &mut program.functions[id];
            let on_stack =
                |object: usize| frame_sizes[id] > 0 && self.objects[object].owner == Some(id);
            address_frame(
                function,
                stack,
                |value| matches!(value, Value::Address(_, Base::Object(object), _) if on_stack(object)),
                layout,
            );
            if calls.is_recursive(id) {
                let variables: u32 =
                    function.locals_in_use().iter().map(|var| var.ty.bytes().max(4)).sum();
                reserve(function, host_stack, FRAME_OVERHEAD + variables, 0);
            }
            if frame_sizes[id] > 0 {
                reserve(function, stack, frame_sizes[id], layout.heap_end);
            }
        }
        program
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// The address of each static object, and the offset of each other in its frame.
    places: Vec<u32>,
    heap_start: u32,
    heap_end: u32,
}

impl Layout {
    pub(crate) fn number(&self, value: Value) -> Value {
        let Value::Address(ty, base, offset) = value else { return value };
        let start = match base {
            Base::Object(id) => self.places[id],
            Base::HeapStart => self.heap_start,
            Base::HeapEnd => self.heap_end,
        };
        Value::number(ty, i64::from(start) + i64::from(offset))
    }
}

fn address_frame(
    function: &mut Function,
    stack: Var,
    is_in_frame: impl Fn(Value) -> bool,
    layout: &Layout,
) {
    function.compute_operands(|value| is_in_frame(value).then(|| (stack, layout.number(value))));
    for operand in function.blocks.iter_mut().flat_map(Block::operands_mut) {
        *operand = layout.number(*operand);
    }
}

impl Function {
    /// Replaces each operand for which `sum` gives a variable and an offset by a temporary that
    /// holds their sum. Back ends use it to address objects on a stack.
    pub fn compute_operands(&mut self, sum: impl Fn(Value) -> Option<(Var, Value)>) {
        for id in 0..self.blocks.len() {
            let mut block = std::mem::replace(&mut self.blocks[id], Block::new(Exit::Jump(id)));
            let mut computed = Vec::new();
            let mut compute = |operands: &mut [Value], span, computed: &mut Vec<Instruction>| {
                for operand in operands {
                    if let Some((base, offset)) = sum(*operand) {
                        let address = self.add_local("", base.ty, false);
                        computed.push(Instruction {
                            op: Op::Binary(Binary::Add),
                            operands: vec![base.into(), offset],
                            results: vec![address],
                            span,
                        });
                        *operand = address.into();
                    }
                }
            };
            for mut instruction in block.instructions {
                compute(&mut instruction.operands, instruction.span, &mut computed);
                computed.push(instruction);
            }
            compute(block.exit.operands_mut(), block.exit_span, &mut computed);
            block.instructions = computed;
            self.blocks[id] = block;
        }
    }
}

/// Lowers `pointer` by `size` while the function runs, and fails if it goes below `limit`.
fn reserve(function: &mut Function, pointer: Var, size: u32, limit: u32) {
    let number = |number: u32| Value::number(pointer.ty, number.into());
    let change = |binary| Instruction {
        op: Op::Binary(binary),
        operands: vec![pointer.into(), number(size)],
        results: vec![pointer],
        span: None,
    };
    for block in &mut function.blocks {
        for target in block.exit.targets_mut() {
            *target += 2;
        }
        if matches!(block.exit, Exit::Return(_)) {
            block.instructions.push(change(Binary::Add));
        }
    }
    let mut entry =
        Block::new(Exit::Branch(Relation::Less, [pointer.into(), number(limit)], [1, 2]));
    entry.instructions.push(change(Binary::Subtract));
    function.blocks.splice(..0, [entry, Block::new(Exit::Fail(RunTimeError::StackOverflow))]);
}
