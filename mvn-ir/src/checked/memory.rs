//! The memory of a checked run: the static objects, then the heap, then the objects of each call.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::{Stop, findings};
use crate::{Base, CallGraph, FunctionId, Home, ObjectId, Program, Type, Value, Width};

/// Below it lies nothing, so that an address there comes from a null pointer.
const FIRST_ADDRESS: usize = Program::FIRST_VARIABLE as usize;
/// Addresses have 16 bits, and are compared as signed.
const LAST_ADDRESS: usize = 0x7FFC;

/// A value, and what is known of it.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub value: Value,
    pub is_set: bool,
    pub origin: Option<Origin>,
}

impl Cell {
    pub(super) fn of(value: Value) -> Self {
        Self { value, is_set: true, origin: None }
    }

    pub(super) fn number(self) -> i32 {
        self.value.int().unwrap_or_default()
    }
}

/// What an address was made from.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub start: u16,
    pub size: u16,
    /// A variable of an odd size has a byte more, so that it can be filled and copied by words.
    is_padded: bool,
    /// An index in the memory's names; `None` for a block of `malloc`.
    name: Option<u32>,
    /// Each is different, so that an address is known to be stale even once its bytes are used again.
    serial: u64,
}

impl Origin {
    pub(super) fn address(self, offset: i32) -> Cell {
        let value = Value::number(Type::I16, i64::from(self.start) + i64::from(offset));
        Cell { value, is_set: true, origin: Some(self) }
    }

    fn range(self) -> Range<usize> {
        self.start.into()..usize::from(self.start) + usize::from(self.size)
    }
}

#[derive(Clone, Copy)]
struct Byte {
    value: u8,
    is_set: bool,
    origin: Option<Origin>,
}

const ZERO: Byte = Byte { value: 0, is_set: true, origin: None };
const UNSET: Byte = Byte { is_set: false, ..ZERO };

#[derive(Default)]
pub(super) struct Memory {
    bytes: Vec<Byte>,
    statics: HashMap<ObjectId, Origin>,
    /// The objects that each call of a function has.
    owned: HashMap<FunctionId, Vec<ObjectId>>,
    /// The objects whose last byte is no part of their variable.
    padded: HashSet<ObjectId>,
    heap: Range<usize>,
    /// The names of the program's objects, and then those of the arrays in the heap.
    names: Vec<String>,
    live: HashSet<u64>,
    serials: u64,
}

impl Memory {
    pub(super) fn of(program: &Program, heap_bytes: u16) -> Self {
        let names = program.objects.iter().map(|it| it.name.clone()).collect();
        let mut memory = Self { bytes: vec![ZERO; FIRST_ADDRESS], names, ..Self::default() };
        for symbol in &program.symbols {
            if let Home::Object(id, 0) = symbol.home
                && symbol.shape.bytes().checked_add(1) == Some(program.objects[id].size)
            {
                memory.padded.insert(id);
            }
        }
        let (_, objects) = program.data_in_use(&CallGraph::of(program));
        for &id in &objects {
            match program.objects[id].owner {
                Some(owner) => memory.owned.entry(owner).or_default().push(id),
                None => {
                    let origin = memory.push(program, id, ZERO);
                    memory.statics.extend(origin.map(|origin| (id, origin)));
                }
            }
        }
        memory.heap = memory.end()..memory.end() + usize::from(heap_bytes);
        memory.bytes.resize(memory.heap.end, UNSET);
        for &id in objects.iter().filter(|&&id| program.objects[id].owner.is_none()) {
            memory.preset(id, &program.objects[id].bytes);
            for &(offset, address) in &program.objects[id].addresses {
                let Value::Address(_, base, more) = address else { continue };
                let place = memory.address(Base::Object(id), offset.cast_signed());
                // It fails only where the objects do not fit, and then so does the run's start.
                _ = memory.store(place, Width::Whole, memory.address(base, more));
            }
        }
        memory
    }

    pub(super) fn end(&self) -> usize {
        self.bytes.len()
    }

    fn push(&mut self, program: &Program, id: ObjectId, filling: Byte) -> Option<Origin> {
        let start = self.end();
        let size = program.objects[id].size as usize;
        self.bytes.resize((start + size).min(LAST_ADDRESS + 1), filling);
        if self.end() > LAST_ADDRESS {
            return None;
        }
        let origin = self.new_origin(start as u16, size as u16, Some(id as u32));
        Some(Origin { is_padded: self.padded.contains(&id), ..origin })
    }

    fn new_origin(&mut self, start: u16, size: u16, name: Option<u32>) -> Origin {
        self.serials += 1;
        self.live.insert(self.serials);
        Origin { start, size, is_padded: false, name, serial: self.serials }
    }

    /// The objects of a new call; `None` if there is no room.
    pub(super) fn push_objects(
        &mut self,
        program: &Program,
        function: FunctionId,
    ) -> Option<HashMap<ObjectId, Origin>> {
        let mut objects = HashMap::new();
        for id in self.owned.get(&function).cloned().unwrap_or_default() {
            objects.insert(id, self.push(program, id, UNSET)?);
        }
        (self.end() <= LAST_ADDRESS).then_some(objects)
    }

    pub(super) fn pop_objects<'a>(
        &mut self,
        objects: impl Iterator<Item = &'a Origin>,
        end: usize,
    ) {
        for origin in objects {
            self.live.remove(&origin.serial);
        }
        self.bytes.truncate(end);
    }

    /// One in a static object, or in the heap.
    pub(super) fn address(&self, base: Base, offset: i32) -> Cell {
        let start = match base {
            Base::Object(id) if let Some(origin) = self.statics.get(&id) => {
                return origin.address(offset);
            }
            Base::HeapEnd => self.heap.end,
            _ => self.heap.start,
        };
        Cell::of(Value::number(Type::I16, start as i64 + i64::from(offset)))
    }

    /// Gives a static object its first bytes; says whether there is such an object.
    pub(super) fn preset(&mut self, id: ObjectId, bytes: &[u8]) -> bool {
        let Some(origin) = self.statics.get(&id) else { return false };
        for (byte, &value) in self.bytes[origin.range()].iter_mut().zip(bytes) {
            *byte = Byte { value, ..ZERO };
        }
        true
    }

    /// Makes an object of `size` bytes at an address, whose bytes then have no value.
    pub(super) fn allocate(&mut self, address: Cell, size: Cell, name: Option<&String>) -> Cell {
        let name = name.map(|name| {
            let known = self.names.iter().position(|it| it == name);
            known.unwrap_or_else(|| {
                self.names.push(name.clone());
                self.names.len() - 1
            }) as u32
        });
        let origin = self.new_origin(address.number() as u16, size.number() as u16, name);
        self.unset(address, size);
        origin.address(0)
    }

    pub(super) fn unset(&mut self, address: Cell, size: Cell) {
        let start = usize::from(address.number() as u16);
        if let Some(bytes) = self.bytes.get_mut(start..start + usize::from(size.number() as u16)) {
            bytes.fill(UNSET);
        }
    }

    pub(super) fn free(&mut self, address: Cell) -> Result<(), Stop> {
        let origin = address.origin.ok_or(Stop::Ended)?;
        if origin.name.is_some() || address.number() != origin.start.into() {
            return Err(findings::frees_no_block().into());
        }
        if !self.live.remove(&origin.serial) {
            return Err(findings::frees_twice().into());
        }
        Ok(())
    }

    /// The bytes that an access may touch.
    fn reach(&mut self, address: Cell, count: usize) -> Result<&mut [Byte], Stop> {
        if !address.is_set {
            return Err(findings::unset_value().into());
        }
        let start = usize::from(address.number() as u16);
        match address.origin {
            Some(origin) => {
                let name = origin.name.map(|index| self.names[index as usize].as_str());
                if !self.live.contains(&origin.serial) {
                    return Err(findings::stale(name).into());
                }
                let own_size = origin.size - u16::from(origin.is_padded);
                let reachable = if count == 1 { own_size } else { origin.size };
                let offset = address.number() - i32::from(origin.start);
                if offset < 0 || offset + count as i32 > reachable.into() {
                    return Err(findings::outside(name, offset, own_size).into());
                }
            }
            None if start < FIRST_ADDRESS => return Err(findings::null().into()),
            // A number that is used as an address means the machine's memory, and not this one.
            None if !self.heap.contains(&start) => return Err(Stop::Ended),
            None => {}
        }
        self.bytes.get_mut(start..start + count).ok_or(Stop::Ended)
    }

    pub(super) fn load(&mut self, address: Cell, width: Width, ty: Type) -> Result<Cell, Stop> {
        let bytes =
            self.reach(address, if width == Width::Whole { ty.bytes() as usize } else { 1 })?;
        let values: Vec<_> = bytes.iter().map(|byte| byte.value).collect();
        let value = match width {
            Width::SignedByte => Value::i16(values[0].cast_signed().into()),
            _ => Value::from_bytes(ty, &values),
        };
        // A struct is copied by words, and a word may hold a set byte beside an unset one.
        let is_set = bytes.iter().any(|byte| byte.is_set);
        Ok(Cell { value, is_set, origin: bytes[0].origin })
    }

    pub(super) fn store(&mut self, address: Cell, width: Width, cell: Cell) -> Result<(), Stop> {
        let values = cell.value.to_bytes().unwrap_or_default();
        let count = if width == Width::Whole { values.len() } else { 1 };
        let bytes = self.reach(address, count)?;
        for (byte, &value) in bytes.iter_mut().zip(&values[values.len() - count..]) {
            *byte = Byte { value, is_set: cell.is_set, origin: cell.origin };
        }
        Ok(())
    }
}
