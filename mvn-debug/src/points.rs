//! Breakpoints and watchpoints. Each keeps the words it was set with, to be bound again after a
//! rebuild.

use mvn_core::{Instruction, MEMORY_SIZE, Opcode, Registers};
use mvn_source::{Text, text};

use crate::condition::Condition;
use crate::expression::Expression;
use crate::inspect::Sight;
use crate::watch::Watch;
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
/// A statement may have ended before this instruction, and some watch is judged then.
pub(crate) const JUDGED: u8 = 8;

/// When a point stops the run.
#[derive(Clone, Debug)]
pub(crate) enum Trigger {
    /// Whenever its addresses are executed, read or written.
    Address,
    /// When one of its addresses is where a compiled program enters a line.
    Line,
    /// When one is the first statement of a call.
    Call,
    /// After a statement that touched the expression.
    Expression(Watch),
}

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
    pub(crate) trigger: Trigger,
    pub(crate) test: Option<Condition>,
}

impl Point {
    pub(crate) fn mask(&self) -> u8 {
        match self.access {
            _ if matches!(self.trigger, Trigger::Expression(_)) => 0,
            None => EXECUTED,
            Some(Access::Read) => READ,
            Some(Access::Write) => WRITTEN,
            Some(Access::Any) => READ | WRITTEN,
        }
    }

    fn bind(&mut self, sight: &Sight) -> Result<(), Text> {
        self.addresses.clear();
        self.trigger = Trigger::Address;
        let (addresses, trigger) = match self.access {
            Some(_) => self.bind_watch(sight)?,
            None => sight.build.stops(&self.target, sight.address())?,
        };
        // A watch may stop anywhere, so only a breakpoint's names have one scope to be in.
        let only_place = if self.access.is_none() { addresses.first().copied() } else { None };
        let parse = |text: &String| Condition::parse(text, sight, only_place);
        self.test = self.condition.as_ref().map(parse).transpose()?;
        self.addresses = addresses;
        self.trigger = trigger;
        Ok(())
    }

    fn bind_watch(&mut self, sight: &Sight) -> Result<(Vec<u16>, Trigger), Text> {
        let Sight { build, machine, .. } = sight;
        let Some(scene) = sight.scene_for(&self.target) else {
            let place = build.place(&self.target, machine, machine.registers().ic)?;
            if let Place::Register(_) = place {
                return Err(only_memory());
            }
            return Ok((self.place.insert(place).bytes().collect(), Trigger::Address));
        };
        let watch =
            Watch::new(Expression::parse(&self.target, build, scene.map)?, scene, sight.frame)?;
        let reading = watch.read(scene).ok_or_else(only_memory)?;
        if let Some(mistake) = reading.mistake
            && reading.depends_on.is_empty()
        {
            return Err(mistake);
        }
        self.place = reading.place.map(Place::plain);
        let bytes = reading.depends_on.into_iter().rev().chain(reading.homes).flatten();
        let mut addresses = Vec::new();
        for address in bytes {
            if !addresses.contains(&address) {
                addresses.push(address);
            }
        }
        if addresses.is_empty() {
            return Err(only_memory());
        }
        Ok((addresses, Trigger::Expression(watch)))
    }
}

fn only_memory() -> Text {
    text!(
        "only memory can be watched; for a register, put a condition on a breakpoint",
        "só a memória pode ser observada; para um registrador, ponha uma condição em um ponto de parada"
    )
}

pub(crate) struct Points {
    pub all: Vec<Point>,
    /// For each byte, what some point waits for there.
    marks: Box<[u8; MEMORY_SIZE]>,
    last_number: u32,
}

impl Default for Points {
    fn default() -> Self {
        Self { all: Vec::new(), marks: Box::new([0; MEMORY_SIZE]), last_number: 0 }
    }
}

impl Points {
    /// Makes a point on `TARGET` or `TARGET if CONDITION`, to be [added](Self::add).
    pub(crate) fn read(
        &self,
        text: &str,
        access: Option<Access>,
        sight: &Sight,
    ) -> Result<Point, Text> {
        let (target, condition) =
            text.split_once(" if ").map_or((text, None), |(it, condition)| (it, Some(condition)));
        let mut point = Point {
            number: self.last_number + 1,
            target: target.trim().to_owned(),
            condition: condition.map(|text| text.trim().to_owned()),
            access,
            addresses: Vec::new(),
            place: None,
            trigger: Trigger::Address,
            test: None,
        };
        point.bind(sight)?;
        Ok(point)
    }

    pub(crate) fn add(&mut self, point: Point, build: &Build) -> &Point {
        self.last_number = point.number;
        self.all.push(point);
        self.mark(build);
        &self.all[self.all.len() - 1]
    }

    pub(crate) fn remove(&mut self, number: u32, build: &Build) -> bool {
        let before = self.all.len();
        self.all.retain(|point| point.number != number);
        self.mark(build);
        self.all.len() < before
    }

    /// A point whose target is gone stays, with no addresses, in case a later build brings it back.
    /// A watch on a call's variable has ended with that call.
    pub(crate) fn rebind(&mut self, sight: &Sight) {
        self.all.retain(
            |it| !matches!(&it.trigger, Trigger::Expression(watch) if watch.belongs_to_a_call()),
        );
        for point in &mut self.all {
            _ = point.bind(sight);
        }
        self.mark(sight.build);
    }

    fn mark(&mut self, build: &Build) {
        self.marks.fill(0);
        for point in &self.all {
            for &address in &point.addresses {
                self.marks[usize::from(address) % MEMORY_SIZE] |= point.mask();
            }
        }
        if self.all.iter().any(|point| matches!(point.trigger, Trigger::Expression(_))) {
            for address in build.ends_of_statements() {
                self.marks[usize::from(address) % MEMORY_SIZE] |= JUDGED;
            }
        }
    }

    /// Whether any point is on the operand of the instruction just done, or on the next one.
    #[inline(always)]
    pub(crate) fn is_near(&self, registers: &Registers) -> bool {
        let done = Instruction(registers.ir);
        let on_operand = self.at(done.operand()) | self.at(done.operand() + 1);
        // A supervisor call may write where its operand does not say.
        (on_operand & (READ | WRITTEN)) | self.at(registers.ic) != 0
            || done.opcode() == Opcode::Supervisor
    }

    /// What points wait for at a byte.
    #[inline(always)]
    pub(crate) fn at(&self, byte: u16) -> u8 {
        self.marks[usize::from(byte) % MEMORY_SIZE]
    }

    /// The points that wait for `event` on the word at `address`.
    pub(crate) fn on(&self, event: u8, address: u16) -> impl Iterator<Item = &Point> {
        let last = if event == EXECUTED { address } else { address.wrapping_add(1) };
        let is_marked = (self.at(address) | self.at(last)) & event != 0;
        let candidates = if is_marked { &self.all[..] } else { &[] };
        candidates.iter().filter(move |point| {
            point.mask() & event != 0
                && point.addresses.iter().any(|byte| (address..=last).contains(byte))
        })
    }
}
