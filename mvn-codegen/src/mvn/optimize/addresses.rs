//! Keeps an address in the instruction that was built from it, rather than in a word of its own.
//!
//! The first walk finds each temporary that is stored just before an instruction is built from it,
//! and counts what reading it back from that instruction would add. The second rewrites those for
//! which it pays.
//!
//! Invariant: such a temporary has one store, so wherever it is read the instruction is that
//! temporary plus the same constant.

use std::collections::BTreeMap;

use mvn_ir::Function;

use super::liveness::temporary;
use crate::mvn::code::Action::{Add, Load, Store};
use crate::mvn::code::{Place, Routine, Step};
use crate::mvn::convention::InRegisters;

/// `MM t; AD 8000; MM p; ...; LD t; AD 9000` is `AD 8000; MM p; ...; LD p; AD 1000`.
pub(super) fn run(routine: &mut Routine, function: &Function) {
    let mut homes = BTreeMap::new();
    let mut costs = BTreeMap::<Place, usize>::new();
    for id in routine.reachable() {
        let steps = &routine.blocks[id].steps;
        for (at, step) in steps.iter().enumerate() {
            let next = |count: usize| steps.get(at + count).map(|it| it.action);
            let addend = next(1).and_then(|it| it.addend()?.number());
            // One added instruction is repaid by the store that goes, and by its word.
            let (place, cost) = match (step.action, addend, next(2)) {
                (Store(place), Some(bias), Some(Store(patch @ Place::Patch(_))))
                    if !homes.contains_key(&place) =>
                {
                    homes.insert(place, (patch, bias));
                    continue;
                }
                (Load(place), ..) => (place, usize::from(addend.is_none())),
                (Store(place), ..) => (place, 2),
                (action, ..) if let Some(place) = action.source() => (place, 2),
                _ => continue,
            };
            *costs.entry(place).or_default() += cost;
        }
    }
    let in_ac = InRegisters::of_parameters(function).ac;
    let is_stored_by_callers = |var| {
        function.parameters.iter().position(|&it| it == var).is_some_and(|at| Some(at) != in_ac)
    };
    homes.retain(|place, _| {
        costs.get(place).is_some_and(|&cost| cost <= 1)
            && temporary(*place, routine, function).is_some_and(|var| !is_stored_by_callers(var))
    });
    for block in &mut routine.blocks {
        let rewrite = |step: Step| match step.action {
            Store(place) if homes.contains_key(&place) => Vec::new(),
            Load(place) if let Some(&(patch, bias)) = homes.get(&place) => {
                [Load(patch), Add(Place::number(bias.wrapping_neg()))]
                    .map(|action| Step { action, ..step })
                    .into()
            }
            _ => vec![step],
        };
        block.steps = std::mem::take(&mut block.steps).into_iter().flat_map(rewrite).collect();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mvn::optimize::examples::{check, check_kept};

    #[test]
    fn an_address_is_read_back_from_its_instruction() {
        check(
            run,
            "LD a; MM t1; AD /8000; MM p1; fetch p1; PD; LD t1; AD /9000; MM p2; RS",
            "LD a; AD /8000; MM p1; fetch p1; PD; LD p1; AD /8000; AD /9000; MM p2; RS",
        );
        check_kept(run, "LD a; MM t1; AD /8000; MM p1; fetch p1; SB t1; HM");
        check_kept(run, "LD a; MM x; AD /8000; MM p1; fetch p1; PD; LD x; AD /9000; MM p2; RS");
    }
}
