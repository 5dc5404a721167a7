//! Removes what nothing reads, and reorders work so that values need not pass through memory.
//!
//! A block is walked from its end, so that what is live is known at each step. A step that only
//! sets something dead is dropped. Where a temporary is read for the last time, the steps before
//! are searched for its store, and a rule may bring the two together so that both can go. Each rule
//! has its example above it.
//!
//! Invariant: `steps` followed by `settled` reversed does what the block did, and `live` is for the
//! point between the two. No step is moved past one that writes what it reads or touches what it
//! writes.

use mvn_ir::{Budget, Function};

use super::arithmetic::undoes_shift;
use super::liveness::{Live, after_ends, temporary};
use crate::mvn::code::Action::{Add, Load, Multiply, Store, Subtract};
use crate::mvn::code::{Action, End, Place, Routine, Step};

/// How far apart a temporary's store and its use may be for the two to be brought together.
const REACH: usize = 48;
/// What liveness costs for each temporary that is live after a block.
const UNITS_PER_LIVE: usize = 6;

pub(super) fn run(routine: &mut Routine, function: &Function, budget: &mut Budget) {
    let after = after_ends(routine, function);
    budget.spend(after.iter().map(|live| UNITS_PER_LIVE * live.vars.len()).sum());
    for id in routine.reachable() {
        let mut steps = std::mem::take(&mut routine.blocks[id].steps);
        let end = routine.blocks[id].end;
        let starts_afresh = |block: usize| {
            routine.blocks[block].steps.first().is_some_and(|it| !it.action.reads_ac())
        };
        // Where AC is zero it stays so; on the other side nothing must read it.
        if let End::IfZero([_, other]) = end
            && (!after[id].ac || starts_afresh(other))
            && ends_in_scaling(&steps)
        {
            steps.pop();
        }
        let mut live = Live { ac: after[id].ac || end.reads_ac(), vars: after[id].vars.clone() };
        // Steps move from the end of `steps` to `settled`, and `live` is for the point between.
        let mut settled = Vec::new();
        let mut rewrites_left = 8 * steps.len();
        while let Some(&step) = steps.last() {
            let action = step.action;
            let is_last_use = |place| {
                temporary(place, routine, function).is_some_and(|var| !live.vars.contains(&var))
            };
            let is_dead = match action {
                Store(place) => is_last_use(place),
                _ => action.source().is_some() && !live.ac,
            };
            let window_start = steps.len().saturating_sub(REACH);
            if is_dead {
                steps.pop();
            } else if rewrites_left > 0
                && let Some(better) = improve(&steps[window_start..], live.ac, is_last_use)
            {
                steps.splice(window_start.., better);
                rewrites_left -= 1;
            } else {
                live.step_back(action, routine, function);
                settled.extend(steps.pop());
            }
        }
        settled.reverse();
        routine.blocks[id].steps = settled;
    }
}

/// Whether the last step cannot change whether AC is zero.
fn ends_in_scaling(steps: &[Step]) -> bool {
    match steps {
        [.., last] if last.action == Multiply(Place::number(-1)) => true,
        [.., before, last] => undoes_shift(before.action, last.action),
        _ => false,
    }
}

/// A shorter way to do `steps`, whose last reads a temporary for the last time or stores its copy.
fn improve(
    steps: &[Step],
    ac_is_live: bool,
    is_last_use: impl Fn(Place) -> bool,
) -> Option<Vec<Step>> {
    let last = steps.last()?.action;
    match last {
        Add(place) | Subtract(place) | Multiply(place) if is_last_use(place) => {
            keep_in_ac(steps, place)
        }
        Load(place) if is_last_use(place) => {
            compute_later(steps, place).or_else(|| patch_earlier(steps, place))
        }
        Store(target) if !ac_is_live => {
            let load = steps
                .iter()
                .rposition(|step| step.action.addend().is_none() && step.action != last)?;
            let only_adds =
                steps[load + 1..steps.len() - 1].iter().all(|step| step.action.addend().is_some());
            match steps[load].action {
                Load(place) if only_adds && place != target && is_last_use(place) => {
                    store_earlier(steps, load, place, target)
                }
                Load(patch @ Place::Patch(_)) if only_adds && patch != target => {
                    chain_patches(steps, load, patch, target)
                }
                _ => None,
            }
        }
        _ => None,
    }
}

/// The store of a temporary that nothing reads before `used`.
fn only_store(steps: &[Step], used: usize, place: Place) -> Option<usize> {
    let at = steps[..used]
        .iter()
        .rposition(|step| step.action.observes(place) || step.action.clobbers(place))?;
    (steps[at].action == Store(place)).then_some(at)
}

/// `MM t; LD x; AD t` is `AD x`, and likewise for longer sums, products and differences.
fn keep_in_ac(steps: &[Step], place: Place) -> Option<Vec<Step>> {
    let stored = only_store(steps, steps.len() - 1, place)?;
    let [Step { action: Load(first), span, .. }, middle @ .., last] = &steps[stored + 1..] else {
        return None;
    };
    let step = |action| Step::new(action, *span);
    let all = |test: fn(Action) -> bool| middle.iter().all(|step| test(step.action));
    let head = match last.action {
        Add(_) if all(|it| matches!(it, Add(_) | Subtract(_))) => vec![step(Add(*first))],
        Multiply(_) if all(|it| matches!(it, Multiply(_))) => vec![step(Multiply(*first))],
        Subtract(_) if middle.is_empty() && first.as_number() == Some(0) => {
            vec![step(Multiply(Place::number(-1)))]
        }
        Subtract(_) if middle.is_empty() => {
            vec![step(Subtract(*first)), step(Multiply(Place::number(-1)))]
        }
        Subtract(_) if all(|it| matches!(it, Add(_) | Subtract(_))) => {
            vec![step(Multiply(Place::number(-1))), step(Add(*first))]
        }
        _ => return None,
    };
    Some([&steps[..stored], &head, middle].concat())
}

/// `LD a; AD b; MM t; ...; LD t` is `...; LD a; AD b`, if what is between leaves `a` and `b` alone.
fn compute_later(steps: &[Step], place: Place) -> Option<Vec<Step>> {
    let used = steps.len() - 1;
    let stored = only_store(steps, used, place)?;
    let start = steps[..stored]
        .iter()
        .rposition(|step| matches!(step.action, Load(_)) || step.action.source().is_none())?;
    let chain = &steps[start..stored];
    let between = &steps[stored + 1..used];
    let is_undisturbed = |step: &Step| {
        step.action
            .source()
            .is_some_and(|input| !between.iter().any(|it| it.action.clobbers(input)))
    };
    (chain.iter().all(is_undisturbed)
        && between.first().is_some_and(|step| !step.action.reads_ac() && step.action.writes_ac()))
    .then(|| {
        let moved: Vec<_> =
            chain.iter().map(|step| Step { span: steps[used].span, ..*step }).collect();
        [&steps[..start], between, &moved].concat()
    })
}

/// `LD a; ...; MM t; LD b; AD 9000; MM p; LD t` is `LD b; AD 9000; MM p; LD a; ...`.
fn patch_earlier(steps: &[Step], place: Place) -> Option<Vec<Step>> {
    let used = steps.len() - 1;
    let stored = only_store(steps, used, place)?;
    let start = steps[..stored].iter().rposition(|step| matches!(step.action, Load(_)))?;
    let value = &steps[start..stored];
    let patching = &steps[stored + 1..used];
    let [
        first @ Step { action: Load(_), .. },
        ..,
        Step { action: Store(patch @ Place::Patch(_)), .. },
    ] = patching
    else {
        return None;
    };
    let is_undisturbed = |input: Place| !value.iter().any(|it| it.action.clobbers(input));
    let address = &patching[..patching.len() - 1];
    let can_move = first.span == value[0].span
        && is_undisturbed(*patch)
        && !value.iter().any(|it| it.action.observes(*patch))
        && address.iter().all(|step| step.action.source().is_some_and(is_undisturbed));
    can_move.then(|| [&steps[..start], patching, value].concat())
}

/// `MM t; ...; LD t; AD 5; MM p` is `AD 5; MM p; ...`, if what is between does not touch `p`.
fn store_earlier(steps: &[Step], load: usize, place: Place, target: Place) -> Option<Vec<Step>> {
    let stored = only_store(steps, load, place)?;
    let between = &steps[stored + 1..load];
    let moved = &steps[load + 1..];
    let needs_old_ac = moved.len() > 1
        && between.first().is_none_or(|step| step.action.reads_ac() || !step.action.writes_ac());
    let is_untouched =
        !between.iter().any(|step| step.action.observes(target) || step.action.clobbers(target));
    // A debugger must not see a variable change a statement early.
    let is_in_time = steps[stored].span == steps[load].span || matches!(target, Place::Patch(_));
    (is_untouched && !needs_old_ac && is_in_time)
        .then(|| [&steps[..stored], moved, between].concat())
}

/// `MM p; ...; LD p; AD 2; MM q` is `MM p; AD 2; MM q; ...`, if both are patched instructions.
fn chain_patches(steps: &[Step], load: usize, patch: Place, target: Place) -> Option<Vec<Step>> {
    let stored = steps[..load].iter().rposition(|step| step.action.clobbers(patch))?;
    let between = &steps[stored + 1..load];
    let can_move = steps[stored].action == Store(patch)
        && matches!(target, Place::Patch(_))
        && between.first().is_some_and(|step| !step.action.reads_ac())
        && !between.iter().any(|step| step.action.observes(target) || step.action.clobbers(target));
    let span = steps[stored].span;
    let moved: Vec<_> = steps[load + 1..].iter().map(|step| Step { span, ..*step }).collect();
    can_move.then(|| [&steps[..=stored], &moved, between].concat())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mvn::optimize::examples::{check, check_kept};

    fn pass(routine: &mut Routine, function: &Function) {
        run(routine, function, &mut Budget::default());
    }

    #[test]
    fn what_nothing_reads_goes() {
        check(pass, "LD a; AD b; MM t1; LD c; HM", "LD c; HM");
        check_kept(pass, "LD a; AD b; MM x; LD c; HM");
        check_kept(
            pass,
            "LD a; MM t1; JP 1
             LD t1; HM",
        );
    }

    #[test]
    fn a_value_stays_in_ac() {
        check(pass, "LD a; ML b; MM t1; LD c; AD t1; HM", "LD a; ML b; AD c; HM");
        check(pass, "LD a; ML b; MM t1; LD c; SB t1; HM", "LD a; ML b; SB c; ML -1; HM");
        check_kept(pass, "LD a; ML b; MM t1; LD c; DV t1; HM");
    }

    #[test]
    fn a_value_is_computed_where_it_is_used_unless_its_inputs_change() {
        check(pass, "LD a; AD b; MM t1; LD c; PD; LD t1; HM", "LD c; PD; LD a; AD b; HM");
        check_kept(pass, "LD a; AD b; MM t1; LD c; MM a; LD t1; HM");
    }

    #[test]
    fn an_instruction_is_patched_before_its_value_is_worked_out() {
        check(
            pass,
            "LD a; AD 1; MM a; MM t1; LD b; AD /9000; MM p1; LD t1; deposit p1; RS",
            "LD b; AD /9000; MM p1; LD a; AD 1; MM a; deposit p1; RS",
        );
    }

    #[test]
    fn one_patched_instruction_is_made_straight_after_another() {
        check(
            pass,
            "LD a; MM p1; fetch p1; MM x; LD p1; AD 2; MM p2; fetch p2; HM",
            "LD a; MM p1; AD 2; MM p2; fetch p1; MM x; fetch p2; HM",
        );
        check_kept(pass, "LD a; MM p1; fetch p1; mark; LD p1; AD 2; MM p2; fetch p2; HM");
    }

    #[test]
    fn a_test_for_zero_needs_no_sign_nor_scale() {
        check(pass, "LD a; ML 256; DV 256; JZ 1 1\n RS", "LD a; ML 256; JZ 1 1\n RS");
        check(
            pass,
            "LD a; SB b; ML -1; JZ 1 2
             RS
             RS",
            "LD a; SB b; JZ 1 2
             RS
             RS",
        );
        check_kept(
            pass,
            "LD a; SB b; ML -1; JZ 1 2
             RS
             HM",
        );
    }
}
