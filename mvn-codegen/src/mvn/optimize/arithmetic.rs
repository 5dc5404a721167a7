//! Folds the constants in a run of arithmetic on AC: `AD 1; ML 2; AD 6` is `ML 2; AD 8`.
//!
//! The steps are moved one at a time to a new list, whose last three are then improved for as long
//! as a rule applies. Sums and products wrap, so the rules of algebra hold for them.
//!
//! Invariant: AC is the same after the run. No rule reaches across a store, so memory is too.

use crate::mvn::code::Action::{Add, Divide, Load, Multiply, Subtract};
use crate::mvn::code::{Action, Constant, Place, Step};

pub(super) fn run(steps: &mut Vec<Step>) {
    let mut kept: Vec<Step> = Vec::new();
    for step in std::mem::take(steps) {
        kept.push(step);
        while let Some((count, better)) = improve(
            &kept[kept.len().saturating_sub(3)..].iter().map(|it| it.action).collect::<Vec<_>>(),
        ) {
            let span = kept[kept.len() - count].span;
            kept.truncate(kept.len() - count);
            kept.extend(better.into_iter().map(|action| Step::new(action, span)));
        }
    }
    *steps = kept;
}

/// Whether two actions multiply and then divide by the same power of two. The product is a
/// multiple of that even if it wraps, so the quotient is exact.
pub(super) fn undoes_shift(first: Action, second: Action) -> bool {
    match (first, second) {
        (Multiply(factor), Divide(divisor)) => {
            factor == divisor && factor.as_number().is_some_and(u16::is_power_of_two)
        }
        _ => false,
    }
}

/// How many of the last actions to replace, and with what fewer.
fn improve(actions: &[Action]) -> Option<(usize, Vec<Action>)> {
    let (&last, earlier) = actions.split_last()?;
    let add = |constant: Constant| Add(Place::Constant(constant));
    if let Multiply(factor) | Divide(factor) = last
        && factor.as_number() == Some(1)
    {
        return Some((1, vec![]));
    }
    if let (Multiply(second), Some(&Multiply(first))) = (last, earlier.last()) {
        return Some((
            2,
            vec![Multiply(Place::number(first.as_number()?.wrapping_mul(second.as_number()?)))],
        ));
    }
    // A byte that is extended and then printed: `ML 256; DV 256; ML 256` is `ML 256`.
    if let [.., first, second] = *earlier
        && first == last
        && undoes_shift(first, second)
    {
        return Some((2, vec![]));
    }
    let addend = last.addend()?;
    if addend.number() == Some(0) {
        return Some((1, vec![]));
    }
    match *earlier {
        [.., Load(Place::Constant(first))] => {
            Some((2, vec![Load(Place::Constant(first.sum(addend)?))]))
        }
        [.., first] if first.addend().is_some() => {
            Some((2, vec![add(first.addend()?.sum(addend)?)]))
        }
        [Load(Place::Constant(first)), middle @ (Add(_) | Subtract(_))] => {
            Some((3, vec![Load(Place::Constant(first.sum(addend)?)), middle]))
        }
        [first, middle @ (Add(_) | Subtract(_))] => {
            Some((3, vec![middle, add(first.addend()?.sum(addend)?)]))
        }
        [first, middle @ Multiply(factor)] => Some((
            3,
            vec![
                middle,
                add(addend.plus(first.addend()?.number()?.wrapping_mul(factor.as_number()?))),
            ],
        )),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mvn::optimize::examples::{check, check_kept};

    fn pass(routine: &mut crate::mvn::code::Routine, _: &mvn_ir::Function) {
        run(&mut routine.blocks[0].steps);
    }

    #[test]
    fn constants_fold() {
        check(pass, "LD a; AD 1; ML 2; AD 6; HM", "LD a; ML 2; AD 8; HM");
        check(pass, "LD 5; AD a; SB 2; HM", "LD 3; AD a; HM");
        check(pass, "LD a; ML -1; ML -1; DV 1; HM", "LD a; HM");
    }

    #[test]
    fn only_a_power_of_two_is_sure_to_divide_a_product_that_wraps() {
        check(pass, "LD a; ML 256; DV 256; ML 256; HM", "LD a; ML 256; HM");
        check_kept(pass, "LD a; ML 10; DV 10; ML 10; HM");
    }

    #[test]
    fn nothing_folds_across_a_store_or_a_quotient() {
        check_kept(pass, "LD a; AD 1; MM x; AD 2; HM");
        check_kept(pass, "LD a; AD 1; DV 2; AD 6; HM");
    }
}
