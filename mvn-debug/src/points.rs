//! Breakpoints and watchpoints. Each keeps the words it was set with, to be bound again after a
//! rebuild.

use mvn_core::{MEMORY_SIZE, Machine};
use mvn_source::{Text, text};

use crate::condition::Condition;
use crate::{Build, Place};

/// What a watchpoint waits for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    /// A read as an operand.
    Read,
    /// A write.
    #[default]
    Write,
    /// Either.
    Any,
}

pub(crate) const EXECUTED: u8 = 1;
pub(crate) const READ: u8 = 2;
pub(crate) const WRITTEN: u8 = 4;

/// A breakpoint or a watchpoint.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// The number that users know it by.
    pub number: u32,
    /// What it was set on, as typed.
    pub target: String,
    /// The condition, as typed.
    pub condition: Option<String>,
    /// For a watchpoint, what it waits for.
    pub access: Option<Access>,
    /// The instructions or bytes that it is on; none if a rebuild took its target away.
    pub addresses: Vec<u16>,
    /// For a watchpoint, what it watches.
    pub place: Option<Place>,
    test: Option<Condition>,
}

impl Point {
    fn mask(&self) -> u8 {
        match self.access {
            None => EXECUTED,
            Some(Access::Read) => READ,
            Some(Access::Write) => WRITTEN,
            Some(Access::Any) => READ | WRITTEN,
        }
    }

    fn bind(&mut self, build: &Build, machine: &Machine) -> Result<(), Text> {
        self.addresses.clear();
        let here = machine.registers().ic;
        let (addresses, scope) = if self.access.is_some() {
            let place = build.place(&self.target, machine, here)?;
            if let Place::Register(_) = place {
                return Err(text!(
                    "only memory can be watched; for a register, put a condition on a breakpoint",
                    "só a memória pode ser vigiada; para um registrador, ponha uma condição em um ponto de parada"
                ));
            }
            (self.place.insert(place).bytes().collect(), here)
        } else {
            let addresses = build.instructions(&self.target, here)?;
            let first = addresses.first().copied().unwrap_or(here);
            (addresses, first)
        };
        let parse = |text: &String| Condition::parse(text, build, machine, scope);
        self.test = self.condition.as_ref().map(parse).transpose()?;
        self.addresses = addresses;
        Ok(())
    }
}

pub(crate) struct Points {
    pub all: Vec<Point>,
    /// For each byte, what some point waits for there.
    marks: Box<[u8; MEMORY_SIZE]>,
    last_number: u32,
}

impl Points {
    pub(crate) fn new() -> Self {
        Self { all: Vec::new(), marks: Box::new([0; MEMORY_SIZE]), last_number: 0 }
    }

    /// Adds a point on `TARGET` or `TARGET if CONDITION`.
    pub(crate) fn add(
        &mut self,
        text: &str,
        access: Option<Access>,
        build: &Build,
        machine: &Machine,
    ) -> Result<&Point, Text> {
        let (target, condition) =
            text.split_once(" if ").map_or((text, None), |(it, condition)| (it, Some(condition)));
        let mut point = Point {
            number: self.last_number + 1,
            target: target.trim().to_owned(),
            condition: condition.map(|text| text.trim().to_owned()),
            access,
            addresses: Vec::new(),
            place: None,
            test: None,
        };
        point.bind(build, machine)?;
        self.last_number += 1;
        self.all.push(point);
        self.mark();
        Ok(&self.all[self.all.len() - 1])
    }

    pub(crate) fn remove(&mut self, number: u32) -> bool {
        let before = self.all.len();
        self.all.retain(|point| point.number != number);
        self.mark();
        self.all.len() < before
    }

    /// A point whose target is gone stays, with no addresses, in case a later build brings it back.
    pub(crate) fn rebind(&mut self, build: &Build, machine: &Machine) {
        self.all.iter_mut().for_each(|point| _ = point.bind(build, machine));
        self.mark();
    }

    fn mark(&mut self) {
        self.marks.fill(0);
        for point in &self.all {
            for &address in &point.addresses {
                self.marks[usize::from(address) % MEMORY_SIZE] |= point.mask();
            }
        }
    }

    /// Whether any point is on the word at `operand`, or on the instruction at `ic`.
    #[inline(always)]
    pub(crate) fn is_near(&self, operand: u16, ic: u16) -> bool {
        [operand, operand + 1, ic]
            .iter()
            .fold(0, |marks, &byte| marks | self.marks[usize::from(byte) % MEMORY_SIZE])
            != 0
    }

    /// The first point that waits for `event` on the word at `address`, and whose condition holds.
    #[inline]
    pub(crate) fn hit(&self, event: u8, address: u16, machine: &Machine) -> Option<u32> {
        let last = if event == EXECUTED { address } else { address.wrapping_add(1) };
        let mark = |byte: u16| self.marks[usize::from(byte) % MEMORY_SIZE];
        if (mark(address) | mark(last)) & event == 0 {
            return None;
        }
        let fires = |point: &&Point| {
            point.mask() & event != 0
                && point.addresses.iter().any(|byte| (address..=last).contains(byte))
                && point.test.as_ref().is_none_or(|test| test.holds(machine))
        };
        self.all.iter().find(fires).map(|point| point.number)
    }
}
