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

use mvn_ir::{BlockId, Function, FunctionId, Liveness, Var};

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
    None,
    /// It adds this number.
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
        while let Some(at) = kept.positions.iter().position(|&position| {
            let saving = kept.words_to_save(function.parameters[position], function, &liveness);
            saving == 0 || kept.words_to_keep(position).is_none_or(|keeping| keeping > saving)
        }) {
            kept.positions.remove(at);
        }
        kept
    }

    /// The positions of the kept parameters.
    pub(in crate::mvn) fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// What an instruction does to each kept parameter; nothing, unless it calls the function.
    pub(in crate::mvn) fn changes(&self, block: BlockId, index: usize) -> Vec<(usize, Change)> {
        let found = self.calls.binary_search_by_key(&(block, index), |it| (it.block, it.index));
        let Ok(call) = found.map(|at| &self.calls[at]) else { return Vec::new() };
        self.positions.iter().filter_map(|&it| Some((it, self.change(call, it)?))).collect()
    }

    /// `None` if it cannot be undone.
    fn change(&self, call: &SelfCall, position: usize) -> Option<Change> {
        let sum = call.arguments[position]?;
        match sum.step_from(position) {
            Some(0) => return Some(Change::None),
            Some(step) => return Some(Change::Step(step)),
            None => {}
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

    /// `None` if it cannot be kept. Steps are taken back once in a block, after its last call.
    fn words_to_keep(&self, position: usize) -> Option<usize> {
        let mut words = 0;
        for calls in self.calls.chunk_by(|a, b| a.block == b.block) {
            let mut has_stepped = false;
            for call in calls {
                match self.change(call, position)? {
                    Change::None => {}
                    Change::Step(_) => has_stepped = true,
                    Change::UndoneBy(actions) => words += actions.len() + 1,
                }
            }
            if has_stepped {
                words += WORDS_TO_STEP_BACK;
            }
        }
        Some(words)
    }

    /// The least that the stack would take: one push in each block that needs it after a call.
    fn words_to_save(&self, parameter: Var, function: &Function, liveness: &Liveness) -> usize {
        let mut words = 0;
        for calls in self.calls.chunk_by(|a, b| a.block == b.block) {
            let SelfCall { block, index, .. } = calls[0];
            let rest = &function.blocks[block].instructions[index + 1..];
            if rest.iter().any(|later| later.operands.contains(&parameter.into()))
                || liveness.before_exit(function, block).contains(&parameter)
            {
                words += WORDS_TO_SAVE;
            }
        }
        words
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
        let kept = Kept::of(function, 1);
        kept.changes(0, kept.calls[0].index)
    }

    const USES: &str = "\n put_char %a\n put_char %b";

    #[test]
    fn a_step_and_an_unchanged_argument_need_no_stack() {
        let body = format!("%t: i16 = sub %a, 1\n call f %t, %b{USES}");
        assert_eq!(changes(&body), [(0, Change::Step(-1)), (1, Change::None)]);
    }

    #[test]
    fn a_sum_is_undone_with_the_parameters_that_did_not_change() {
        let body = format!("%t: i16 = sub 9, %a\n %u: i16 = sub %t, %b\n call f %a, %u{USES}");
        let [a, b] = [0, 1]
            .map(|index| Place::Var(1, Var { is_global: false, index, ty: mvn_ir::Type::I16 }));
        let undoing = vec![Load(Place::number(9)), Subtract(a), Subtract(b)];
        assert_eq!(changes(&body), [(0, Change::None), (1, Change::UndoneBy(undoing))]);

        let both = format!("%t: i16 = sub %a, 1\n %u: i16 = add %b, %a\n call f %t, %u{USES}");
        assert_eq!(changes(&both), [(0, Change::Step(-1))]);
    }

    #[test]
    fn what_cannot_be_undone_is_left_to_the_stack() {
        assert_eq!(changes(&format!("call f %b, %a{USES}")), []);
        assert_eq!(changes(&format!("%t: i16 = add %a, %a\n call f %t, 3{USES}")), []);
        assert_eq!(
            changes(&format!("call f %a, %b\n %a: i16 = copy 0{USES}")),
            [(1, Change::None)]
        );
        assert_eq!(changes(&format!("call f %a, %b\n call f 0, %b{USES}")), [(1, Change::None)]);
    }

    #[test]
    fn what_is_not_needed_again_is_not_worked_back() {
        assert_eq!(changes("%t: i16 = sub %a, 1\n call f %t, %b"), []);
    }
}
