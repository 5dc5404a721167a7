//! Follows what AC holds and which words are copies, to drop loads and to read the originals.
//!
//! Facts flow forward from block to block, and where paths join only those true on all are kept,
//! until nothing changes. Each block is then rewritten under its facts: in `MM x; LD x` the load
//! goes, and after `LD a; MM t` whatever reads `t` reads `a`.
//!
//! Invariant: a fact holds on every path to its point, and is forgotten at any action that may
//! change one of its words. A rewritten step leaves the same AC and memory as the original.

use mvn_ir::{Budget, Function};

use super::liveness::temporary;
use crate::mvn::code::{Action, End, Place, Routine, Step};

const MOST_FACTS: usize = 16;

#[derive(Clone, Default, PartialEq, Eq)]
struct Known {
    /// AC is each of these words plus its number.
    ac: Vec<(Place, u16)>,
    /// The first word is a copy of the second.
    copies: Vec<(Place, Place)>,
}

impl Known {
    fn holds(&self, place: Place) -> bool {
        self.ac.contains(&(place, 0))
    }

    fn apply(&mut self, action: Action, routine: &Routine) {
        let is_own_local = |place| matches!(place, Place::Var(owner, var) if owner == routine.id && !var.is_global);
        let survives = |place| {
            !action.clobbers(place)
                || (matches!(action, Action::Call { may_change_locals: false, .. })
                    && is_own_local(place))
        };
        self.ac.retain(|&(place, _)| survives(place));
        self.copies.retain(|&(copy, original)| survives(copy) && survives(original));
        match (action, action.addend().and_then(|it| it.number())) {
            (Action::Load(place), _) if self.holds(place) => {}
            (Action::Load(place), _) => {
                let same = self.copies.iter().filter_map(|&(a, b)| {
                    if a == place { Some(b) } else { (b == place).then_some(a) }
                });
                self.ac = same.chain([place]).map(|place| (place, 0)).collect();
            }
            (Action::Store(Place::Patch(_)), _) => {}
            (Action::Store(place), _) => {
                self.copies.extend(
                    self.ac
                        .iter()
                        .filter(|(_, offset)| *offset == 0)
                        .map(|&(original, _)| (place, original)),
                );
                self.ac.push((place, 0));
            }
            (_, Some(number)) => {
                for (_, offset) in &mut self.ac {
                    *offset = offset.wrapping_add(number);
                }
            }
            _ if action.writes_ac() => self.ac.clear(),
            _ => {}
        }
        self.ac.drain(..self.ac.len().saturating_sub(MOST_FACTS));
        self.copies.drain(..self.copies.len().saturating_sub(MOST_FACTS));
    }

    fn along(&self, end: End, side: usize) -> Self {
        let mut known = self.clone();
        if matches!(end, End::IfZero(_)) && side == 0 && !self.holds(Place::number(0)) {
            known.ac.push((Place::number(0), 0));
        }
        known
    }

    fn meet(&mut self, other: &Self) {
        self.ac.retain(|fact| other.ac.contains(fact));
        self.copies.retain(|fact| other.copies.contains(fact));
    }
}

pub(super) fn run(routine: &mut Routine, function: &Function, budget: &mut Budget) {
    let Some(at_entry) = analyse(routine, budget) else { return };
    let mut at_exit = at_entry.clone();
    for id in routine.reachable() {
        let Some(known) = &mut at_exit[id] else { continue };
        let steps = std::mem::take(&mut routine.blocks[id].steps);
        routine.blocks[id].steps = rewrite(steps, known, routine, function);
    }
    hoist_loads(routine, &at_exit);
}

/// What is known at the entry of each block that can run; `None` if the budget runs out.
fn analyse(routine: &Routine, budget: &mut Budget) -> Option<Vec<Option<Known>>> {
    let mut at_entry = vec![None; routine.blocks.len()];
    at_entry[0] = Some(Known::default());
    let mut pending = std::collections::BTreeSet::from([(0, 0)]);
    while let Some((_, id)) = pending.pop_first() {
        let block = &routine.blocks[id];
        let mut known: Known = at_entry[id].clone().unwrap_or_default();
        if !budget.spend(block.steps.len() + 1 + known.ac.len() + known.copies.len()) {
            return None;
        }
        for step in &block.steps {
            known.apply(step.action, routine);
        }
        for (side, &target) in block.end.targets().iter().enumerate() {
            let arriving = known.along(block.end, side);
            let mut merged = at_entry[target].clone().unwrap_or_else(|| arriving.clone());
            merged.meet(&arriving);
            if at_entry[target].as_ref() != Some(&merged) {
                at_entry[target] = Some(merged);
                pending.insert((routine.blocks[target].origin, target));
            }
        }
    }
    Some(at_entry)
}

/// Turns `LD a; AD b` round if AC holds `b`, so that the load can go.
fn commute(steps: &mut [Step], holds: impl Fn(Place) -> bool) {
    if let [
        Step { action: Action::Load(first), .. },
        Step { action: Action::Add(second) | Action::Multiply(second), .. },
        ..,
    ] = steps
        && holds(*second)
        && !holds(*first)
    {
        std::mem::swap(first, second);
    }
}

/// The `i` of steps that start by making an address from it: `LD i; ML 2; AD v`.
pub(super) fn doubled_index(steps: &[Step]) -> Option<Place> {
    let [first, second, third, ..] = steps else { return None };
    let Action::Load(index) = first.action else { return None };
    let doubles = second.action == Action::Multiply(Place::number(2));
    (doubles && third.action.addend().is_some()).then_some(index)
}

/// An index is doubled to make an address, often just after a loop's test has left it in AC less its
/// limit. `LD i; ML 2; AD v` after `LD i; SB 9` is `AD i; AD 9; AD v`, whose constants then fold.
fn double_from_ac(steps: &mut [Step], known: &Known) {
    if let Some(index) = doubled_index(steps)
        && let Some(&(_, offset)) = known.ac.iter().find(|(held, _)| *held == index)
    {
        steps[0].action = Action::Add(index);
        steps[1].action = Action::Subtract(Place::number(offset));
    }
}

fn rewrite(
    mut steps: Vec<Step>,
    known: &mut Known,
    routine: &Routine,
    function: &Function,
) -> Vec<Step> {
    let mut kept = Vec::new();
    for at in 0..steps.len() {
        double_from_ac(&mut steps[at..], known);
        commute(&mut steps[at..], |place| known.holds(place));
        let original = steps[at];
        let mut step = steps[at];
        let is_temporary = |place| temporary(place, routine, function).is_some();
        // `_RIGHT` and its like change under a routine, so they are no good as originals.
        let is_stable = |place| !matches!(place, Place::At(at) if matches!(at.symbol, Some(crate::mvn::code::Symbol::Runtime(_))));
        if let Some(place) = step.action.source_mut().filter(|place| is_temporary(**place)) {
            let originals = known
                .copies
                .iter()
                .filter(|&&(copy, original)| copy == *place && is_stable(original));
            *place = originals
                .map(|&(_, original)| original)
                .min_by_key(|&it| (is_temporary(it), it))
                .unwrap_or(*place);
        }
        let adds_next = steps.get(at + 1).is_some_and(|next| next.action.addend().is_some());
        match (original.action, step.action) {
            (Action::Load(place) | Action::Store(place), _) | (_, Action::Load(place))
                if known.holds(place) =>
            {
                continue;
            }
            // In a chain of tests, `LD x; SB 5` after `SB 3` is `SB 2`.
            (_, Action::Load(place)) if adds_next => {
                if let Some(&(_, offset)) = known.ac.iter().find(|(held, _)| *held == place) {
                    step.action = Action::Subtract(Place::number(offset));
                }
            }
            _ => {}
        }
        known.apply(step.action, routine);
        kept.push(step);
    }
    kept
}

/// Moves a loop's first load to before the loop, if AC has that word each time round.
fn hoist_loads(routine: &mut Routine, at_exit: &[Option<Known>]) {
    let predecessors = routine.predecessors();
    let mut changed = vec![false; routine.blocks.len()];
    for id in routine.reachable() {
        let comes_round = |place| {
            predecessors[id]
                .iter()
                .any(|&from| from >= id && at_exit[from].as_ref().is_some_and(|it| it.holds(place)))
        };
        commute(&mut routine.blocks[id].steps, comes_round);
        let Some(&step @ Step { action: Action::Load(place), .. }) =
            routine.blocks[id].steps.first()
        else {
            continue;
        };
        let has_it = |from: usize| {
            !changed[from] && at_exit[from].as_ref().is_some_and(|known| known.holds(place))
        };
        let lacking: Vec<_> =
            predecessors[id].iter().copied().filter(|&from| !has_it(from)).collect();
        if let [from] = lacking[..]
            && routine.blocks[from].end == End::Jump(id)
            && routine.blocks[from].depth < routine.blocks[id].depth
        {
            routine.blocks[id].steps.remove(0);
            routine.blocks[from].steps.push(step);
            changed[from] = true;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mvn::optimize::examples::{check, check_kept};

    fn pass(routine: &mut Routine, function: &Function) {
        run(routine, function, &mut Budget::default());
    }

    #[test]
    fn a_load_of_what_ac_holds_goes() {
        check(pass, "LD a; MM x; LD x; PD; LD a; HM", "LD a; MM x; PD; HM");
        check_kept(pass, "LD a; MM x; mark; LD x; HM");
    }

    #[test]
    fn the_original_is_read_until_it_changes() {
        check(pass, "LD a; MM t1; LD b; SB t1; HM", "LD a; MM t1; LD b; SB a; HM");
        check_kept(pass, "LD a; MM t1; LD b; MM a; SB t1; HM");
    }

    #[test]
    fn a_fact_must_hold_on_every_path() {
        check(
            pass,
            "LD a; JN 1 2
             PD; JP 2
             LD a; HM",
            "LD a; JN 1 2
             PD; JP 2
             HM",
        );
        check_kept(
            pass,
            "LD a; JN 1 2
             ML b; JP 2
             LD a; HM",
        );
    }

    #[test]
    fn a_chain_of_tests_goes_on_from_the_last_difference() {
        check(
            pass,
            "LD x; SB 3; JZ 1 2
             RS
             LD x; SB 5; HM",
            "LD x; SB 3; JZ 1 2
             RS
             SB -3; SB 5; HM",
        );
    }

    #[test]
    fn an_index_is_doubled_from_what_its_test_left() {
        check(
            pass,
            "LD i; SB 9; JN 1 2
             LD i; ML 2; AD 100; HM
             RS",
            "LD i; SB 9; JN 1 2
             AD i; SB -9; AD 100; HM
             RS",
        );
        check_kept(pass, "LD i; SB a; PD; LD i; ML 2; AD 100; HM");
    }

    #[test]
    fn the_first_load_of_a_loop_moves_before_it() {
        check(
            pass,
            "JP 1
             > LD i; AD 1; MM i; JN 1 2
             RS",
            "LD i; JP 1
             > AD 1; MM i; JN 1 2
             RS",
        );
    }
}
