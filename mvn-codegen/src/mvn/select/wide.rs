//! 32-bit integers and floats.
//!
//! The runtime has an accumulator for them, and its routines take the address of the other operand
//! in AC, so that an operation costs two words. The selector follows what that accumulator holds.
//! A result is stored late, and not at all if it is a temporary that the next operation uses up.
//!
//! Invariant: every live wide variable is in its words, except for the one temporary that the
//! accumulator holds while `unsaved` is set. Whatever overwrites the accumulator saves that first.

use mvn_ir::{Binary, Op, Relation, Type, Value, Var};

use super::Selector;
use crate::mvn::code::Action::{Add, Load, Store};
use crate::mvn::code::{End, Place, Role, Symbol};

const WIDE: Symbol = Symbol::Runtime("_WIDE");

/// What the runtime's accumulator holds.
#[derive(Clone, Copy, Default)]
pub(super) struct Accumulator {
    held: Option<Value>,
    /// It holds a temporary that is nowhere else.
    unsaved: bool,
    /// The float format last chosen.
    format: Option<Type>,
}

impl Selector<'_, '_> {
    pub(super) fn wide_instruction(&mut self, op: &Op, operands: &[Value], results: &[Var]) {
        match (op, operands) {
            (Op::Store(_), &[address, value]) => {
                self.load_wide(value);
                return self.store_wide(self.place(address), value.ty());
            }
            (&Op::Convert { signed }, &[value]) => return self.convert(value, signed, results[0]),
            (Op::Load(_), &[address]) => {
                self.free_wide();
                self.load_wide_from(self.place(address), results[0].ty);
            }
            (Op::Binary(binary), &[left, right]) => self.wide_binary(*binary, left, right),
            (Op::GetFloat, _) => {
                self.free_wide();
                self.look_ahead();
                self.choose_format(results[0].ty);
                self.runtime_alone("_GET_FLOAT");
                self.store(results[1]);
            }
            _ => {
                self.consume_wide(operands[0]);
                if *op == Op::Negate {
                    self.emit([
                        Load(Place::word_of(WIDE, 0)),
                        Add(Place::number(0x8000)),
                        Store(Place::word_of(WIDE, 0)),
                    ]);
                }
            }
        }
        self.define_wide(results[0]);
    }

    fn wide_binary(&mut self, binary: Binary, left: Value, right: Value) {
        let (left, right) = if binary.commutes() && self.wide.held == Some(right) {
            (right, left)
        } else {
            (left, right)
        };
        if binary.is_shift() {
            self.consume_wide(left);
            self.load(right);
            return self.runtime(match binary {
                Binary::ShiftLeft => "_SHIFT_LEFT32",
                Binary::ShiftRight => "_SHIFT_RIGHT32",
                _ => "_USHIFT_RIGHT32",
            });
        }
        let natural = self.facts.range(left).low >= 0 && self.facts.range(right).low >= 0;
        let routine = match (binary, left.ty().is_float()) {
            (Binary::Add, true) => "_FLOAT_ADD",
            (Binary::Subtract, true) => "_FLOAT_SUBTRACT",
            (Binary::Multiply, true) => "_FLOAT_MULTIPLY",
            (_, true) => "_FLOAT_DIVIDE",
            (Binary::Add, _) => "_ADD32",
            (Binary::Subtract, _) if left.int() == Some(0) => {
                self.consume_wide(right);
                return self.runtime_alone("_NEGATE32");
            }
            (Binary::Subtract, _) => "_SUBTRACT32",
            (Binary::Multiply, _) => "_MULTIPLY32",
            (Binary::Divide, _) if !natural => "_DIVIDE32",
            (Binary::Remainder, _) if !natural => "_REMAINDER32",
            (Binary::Divide | Binary::DivideUnsigned, _) => "_UDIVIDE32",
            (Binary::Remainder | Binary::RemainderUnsigned, _) => "_UREMAINDER32",
            _ => {
                let (sum, and) = match binary {
                    Binary::And => (0, 1),
                    Binary::Or => (1, -1),
                    _ => (1, -2),
                };
                self.set_runtime("_BITS_SUM", Place::number(sum));
                self.set_runtime("_BITS_AND", Place::number(and));
                "_BITWISE32"
            }
        };
        self.apply(routine, left, right);
    }

    fn apply(&mut self, routine: &'static str, left: Value, right: Value) {
        let address = self.address_of_wide(right);
        self.consume_wide(left);
        self.choose_format(left.ty());
        self.emit([Load(address)]);
        self.runtime(routine);
    }

    pub(super) fn wide_branch(
        &mut self,
        relation: Relation,
        left: Value,
        right: Value,
        [yes, no]: [usize; 2],
    ) {
        let (left, right) = if relation == Relation::Equal && left.var().is_none() {
            (right, left)
        } else {
            (left, right)
        };
        match (relation, left.int(), right.int()) {
            (Relation::Equal | Relation::Less, _, Some(0)) => {
                self.consume_wide(left);
                self.runtime_alone("_SIGN32");
            }
            (Relation::Less, Some(0), _) => {
                self.consume_wide(right);
                self.runtime_alone("_SIGN32");
                return self.end_if_not_positive([no, yes]);
            }
            _ if left.ty().is_float() => self.apply("_FLOAT_COMPARE", left, right),
            (Relation::Below, ..) => self.apply("_UCOMPARE32", left, right),
            _ => self.apply("_COMPARE32", left, right),
        }
        match relation {
            Relation::Equal => self.end(End::IfZero([yes, no])),
            Relation::AtMost => self.end_if_not_positive([yes, no]),
            Relation::Less | Relation::Below => self.end(End::IfNegative([yes, no])),
        }
    }

    fn end_if_not_positive(&mut self, [yes, no]: [usize; 2]) {
        let natural = self.new_block();
        self.end(End::IfNegative([yes, natural]));
        self.current = natural;
        self.end(End::IfZero([yes, no]));
    }

    fn convert(&mut self, value: Value, signed: bool, result: Var) {
        let (from, to) = (value.ty(), result.ty);
        if let (Some(var), Type::I32, Type::I16) = (value.var(), from, to) {
            let home = if self.wide.held == Some(value) {
                WIDE
            } else {
                Symbol::Var(self.owner(var), var)
            };
            self.emit([Load(Place::word_of(home, 2))]);
            return self.store(result);
        }
        if from == Type::I16 && to.is_float() && signed && !self.context.needs.long_to_float {
            self.free_wide();
            self.choose_format(to);
            self.load(value);
            self.runtime("_FROM_WORD");
            return self.define_wide(result);
        }
        self.consume_as_wide(value, signed);
        self.choose_format(from);
        match (from.is_float(), to.is_float()) {
            (true, true) => {
                self.emit([Load(Place::address_of(WIDE))]);
                self.runtime("_UNPACK");
                self.choose_format(to);
                self.runtime_alone("_ROUND");
            }
            (true, false) => self.runtime_alone("_TO_INTEGER"),
            (false, true) => {
                self.choose_format(to);
                self.emit([Load(Place::number(signed))]);
                self.runtime("_FROM_INTEGER");
            }
            (false, false) => {}
        }
        if to == Type::I16 {
            self.emit([Load(Place::word_of(WIDE, 2))]);
            return self.store(result);
        }
        self.define_wide(result);
    }

    /// Only a program that computes in both float formats has to say which is next.
    pub(super) fn choose_format(&mut self, ty: Type) {
        if ty.is_float()
            && self.context.needs.floats.len() > 1
            && self.wide.format.replace(ty) != Some(ty)
        {
            self.runtime_alone(if ty == Type::F32 { "_SINGLE" } else { "_DOUBLE" });
        }
    }

    /// Brings a value of any type to the accumulator, for an operation that may destroy it.
    pub(super) fn consume_as_wide(&mut self, value: Value, signed: bool) {
        if value.ty() != Type::I16 {
            return self.consume_wide(value);
        }
        self.free_wide();
        self.load(value);
        self.runtime(if signed { "_WIDEN" } else { "_UWIDEN" });
    }

    pub(super) fn consume_wide(&mut self, value: Value) {
        self.load_wide(value);
        self.free_wide();
    }

    pub(super) fn load_wide(&mut self, value: Value) {
        if self.wide.held == Some(value) {
            return;
        }
        self.save_wide_if(|selector, var| selector.live_before.contains(&var));
        match value.int() {
            Some(small @ 0..=0xFFF) => {
                self.emit([Load(Place::number(small))]);
                self.runtime("_UWIDEN");
            }
            _ => {
                let address = self.address_of_wide(value);
                self.load_wide_from(address, value.ty());
            }
        }
        self.wide.held = Some(value);
        self.wide.unsaved = false;
    }

    pub(super) fn load_wide_from(&mut self, address: Place, ty: Type) {
        self.emit([Load(address)]);
        self.runtime(if ty == Type::F64 { "_LOAD64" } else { "_LOAD32" });
    }

    pub(super) fn store_wide(&mut self, address: Place, ty: Type) {
        self.emit([Load(address)]);
        self.runtime(if ty == Type::F64 { "_STORE64" } else { "_STORE32" });
    }

    fn address_of_wide(&mut self, value: Value) -> Place {
        let Some(var) = value.var() else {
            let bytes = value.to_bytes().unwrap_or_default();
            return Place::address_of(
                self.context
                    .data(bytes.chunks(2).map(|it| u16::from_be_bytes([it[0], it[1]])).collect()),
            );
        };
        self.save_wide_if(|_, held| held == var);
        Place::address_of(Symbol::Var(self.owner(var), var))
    }

    /// The accumulator now holds a variable's new value. A temporary is stored only if need be.
    pub(super) fn define_wide(&mut self, var: Var) {
        self.wide.held = Some(var.into());
        self.wide.unsaved = true;
        self.save_wide_if(|selector, var| !selector.function.is_temporary(var));
    }

    /// Ends a block without touching the accumulator. A later block with no other way in then
    /// starts with what it holds; if any other needs that, it is stored.
    pub(super) fn hand_on_wide(&mut self, targets: &[usize]) {
        self.save_wide_if(|selector, var| {
            let needs_it = |target: usize| selector.liveness.at_entry(target).contains(&var);
            targets.iter().any(|&target| needs_it(target) && !selector.inherits(target))
        });
        for &target in targets {
            if self.inherits(target) {
                self.inherited[target].0 = self.wide;
            }
        }
    }

    /// Makes sure that memory has what the accumulator holds, if it is read after this instruction.
    /// Then forgets it, so that something else may be put there.
    pub(super) fn free_wide(&mut self) {
        self.save_wide_if(|selector, var| selector.live_after.contains(&var));
        self.wide.held = None;
        self.wide.unsaved = false;
    }

    /// A call may leave anything in the accumulator, and any format.
    pub(super) fn forget_wide(&mut self) {
        self.wide = Accumulator::default();
    }

    pub(super) fn save_wide_if(&mut self, is_needed: impl Fn(&Self, Var) -> bool) {
        if let Some(var) = self.wide.held.and_then(Value::var)
            && self.wide.unsaved
            && is_needed(self, var)
        {
            self.wide.unsaved = false;
            self.store_wide(Place::address_of(Symbol::Var(self.owner(var), var)), var.ty);
            self.give_role(Role::Assigns, var);
        }
    }
}
