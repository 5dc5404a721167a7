//! Parameters that a function keeps across its calls to itself without the stack.
//!
//! All calls of a function share one word for each parameter. If every call leaves that word as it
//! found it, then after `f(n - 1)` it holds `n - 1`, and adding 1 brings `n` back: 16 cycles in
//! place of 106. An argument that is passed on unchanged costs nothing at all.
//!
//! A parameter is kept if every call can be undone, and that takes no more words than saving it.
//! Undoing may read the other parameters that the call does not change, so those must be kept too:
//! the list is cut down until that holds.
//!
//! Invariant: when a call returns, each kept parameter's word holds the argument of that call.

use mvn_ir::{Binary, BlockId, Function, FunctionId, Instruction, Liveness, Op, Value, Var};

use super::arguments::{SelfCall, self_calls, unassigned_parameters};
use crate::mvn::code::Action::{Add, Load, Subtract};
use crate::mvn::code::{Action, Place};

/// `LD p; SC _PUSH` and `SC _POP; MM p`.
const WORDS_TO_SAVE: usize = 4;
/// `LV 1; AD p; MM p`.
const WORDS_TO_STEP_BACK: usize = 3;

/// What a call does to the word of a kept parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::mvn) enum Change {
    /// It adds this number, which may be 0.
    Step(i16),
    /// These actions leave the old value in AC.
    UndoneBy(Vec<Action>),
}

/// What one function keeps.
#[derive(Default)]
pub(in crate::mvn) struct Kept {
    positions: Vec<usize>,
    /// The word of each of the function's parameters.
    places: Vec<Place>,
    calls: Vec<SelfCall>,
}

impl Kept {
    /// `function` must be re-entered only by its own calls.
    pub(in crate::mvn) fn of(function: &Function, id: FunctionId) -> Self {
        let Some(liveness) = Liveness::of(function) else { return Self::default() };
        let mut kept = Self {
            positions: unassigned_parameters(function),
            places: function.parameters.iter().map(|&var| Place::Var(id, var)).collect(),
            calls: self_calls(function, id),
        };
        while let Some(at) =
            kept.positions.iter().position(|&position| !kept.pays(position, function, &liveness))
        {
            kept.positions.remove(at);
        }
        kept
    }

    /// The positions of the kept parameters.
    pub(in crate::mvn) fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// Which of the function's calls to itself an instruction is, if any parameter is kept.
    pub(in crate::mvn) fn call_at(&self, block: BlockId, index: usize) -> Option<usize> {
        if self.positions.is_empty() {
            return None;
        }
        self.calls.binary_search_by_key(&(block, index), |call| (call.block, call.index)).ok()
    }

    /// What one of those calls does to each kept parameter, by its position.
    pub(in crate::mvn) fn changes(&self, call: usize) -> Vec<(usize, Change)> {
        let change =
            |&position: &usize| Some((position, self.change(&self.calls[call], position)?));
        self.positions.iter().filter_map(change).collect()
    }

    /// `None` if it cannot be undone.
    fn change(&self, call: &SelfCall, position: usize) -> Option<Change> {
        let sum = call.arguments[position]?;
        if let Some(step) = sum.step_from(position) {
            return Some(Change::Step(step));
        }
        // If the word is `p + rest`, then `p` is `word - rest`. If it is `rest - p`, `rest - word`.
        let sign = sum.factors[position];
        let mut actions = vec![Load(Place::number(sum.number.wrapping_mul(sign).wrapping_neg()))];
        for (other, &factor) in sum.factors.iter().enumerate() {
            let is_unchanged = || {
                self.positions.contains(&other)
                    && call.arguments[other].is_some_and(|sum| sum.step_from(other) == Some(0))
            };
            let old_factor = match factor {
                _ if other == position => sign,
                0 => continue,
                _ if is_unchanged() => factor.wrapping_mul(sign).wrapping_neg(),
                _ => return None,
            };
            actions.push(match old_factor {
                1 => Add(self.places[other]),
                -1 => Subtract(self.places[other]),
                _ => return None,
            });
        }
        Some(Change::UndoneBy(actions))
    }

    /// Whether keeping a parameter is possible and useful, and takes no more words than saving it.
    fn pays(&self, position: usize, function: &Function, liveness: &Liveness) -> bool {
        let parameter = function.parameters[position];
        let reads = |instruction: &Instruction| instruction.operands.contains(&parameter.into());
        let mut to_keep = 0;
        let mut to_save = 0;
        let mut is_live = false;
        for (at, call) in self.calls.iter().enumerate().rev() {
            let next = self.calls.get(at + 1).filter(|next| next.block == call.block);
            let code = &function.blocks[call.block].instructions;
            let until_next = &code[call.index + 1..next.map_or(code.len(), |next| next.index + 1)];
            if next.is_none() {
                is_live = liveness.before_exit(function, call.block).contains(&parameter);
            }
            is_live |= until_next.iter().any(reads);
            if is_live {
                to_save += WORDS_TO_SAVE;
            }
            let is_needed =
                next.is_none() || until_next.iter().any(|it| reads(it) && step_of(it).is_none());
            to_keep += match self.change(call, position) {
                None => return false,
                Some(Change::Step(step)) if step != 0 && is_needed => WORDS_TO_STEP_BACK,
                Some(Change::Step(_)) => 0,
                Some(Change::UndoneBy(actions)) => actions.len() + 1,
            };
        }
        to_save > 0 && to_keep <= to_save
    }
}

/// The variable and the number of `x + 5` or `x - 5`. That can be worked out from a word that has
/// stepped, without taking the step back.
pub(in crate::mvn) fn step_of(instruction: &Instruction) -> Option<(Var, i32)> {
    match (&instruction.op, &instruction.operands[..]) {
        (Op::Binary(Binary::Add), &[Value::Var(var), Value::Int(_, number)]) => Some((var, number)),
        (Op::Binary(Binary::Subtract), &[Value::Var(var), Value::Int(_, number)]) => {
            Some((var, number.wrapping_neg()))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use mvn_ir::Program;

    use super::*;

    /// What the first call in the body of `f(%a, %b)` does to each parameter that is kept.
    fn changes(body: &str) -> Vec<(usize, Change)> {
        let text =
            format!("function main()\n halt 0\nfunction f(%a: i16, %b: i16)\n{body}\n return");
        let function = &Program::parse(&text).unwrap().functions[1];
        Kept::of(function, 1).changes(0)
    }

    const USES: &str = "\n put_char %a\n put_char %b";

    #[test]
    fn a_step_and_an_unchanged_argument_need_no_stack() {
        let body = format!("%t: i16 = sub %a, 1\n call f %t, %b{USES}");
        assert_eq!(changes(&body), [(0, Change::Step(-1)), (1, Change::Step(0))]);
    }

    #[test]
    fn a_sum_is_undone_with_the_parameters_that_did_not_change() {
        let body = format!("%t: i16 = sub 9, %a\n %u: i16 = sub %t, %b\n call f %a, %u{USES}");
        let [a, b] = [0, 1]
            .map(|index| Place::Var(1, Var { is_global: false, index, ty: mvn_ir::Type::I16 }));
        let undoing = vec![Load(Place::number(9)), Subtract(a), Subtract(b)];
        assert_eq!(changes(&body), [(0, Change::Step(0)), (1, Change::UndoneBy(undoing))]);

        let both = format!("%t: i16 = sub %a, 1\n %u: i16 = add %b, %a\n call f %t, %u{USES}");
        assert_eq!(changes(&both), [(0, Change::Step(-1))]);
    }

    #[test]
    fn what_cannot_be_undone_is_left_to_the_stack() {
        assert_eq!(changes(&format!("call f %b, %a{USES}")), []);
        assert_eq!(changes(&format!("%t: i16 = add %a, %a\n call f %t, 3{USES}")), []);
        assert_eq!(
            changes(&format!("call f %a, %b\n %a: i16 = copy 0{USES}")),
            [(1, Change::Step(0))]
        );
        assert_eq!(changes(&format!("call f %a, %b\n call f 0, %b{USES}")), [(1, Change::Step(0))]);
    }

    #[test]
    fn what_is_not_needed_again_is_not_worked_back() {
        assert_eq!(changes("%t: i16 = sub %a, 1\n call f %t, %b"), []);
    }

    #[test]
    fn a_step_that_would_be_taken_back_twice_is_longer_than_one_push() {
        let call = "%t: i16 = sub %a, 1\n call f %t, 0\n";
        assert_eq!(changes(&format!("{call}{call}")), [(0, Change::Step(-1))]);
        assert_eq!(changes(&format!("{call} put_char %a\n{call}")), []);
    }
}
