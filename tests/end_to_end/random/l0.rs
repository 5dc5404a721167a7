use super::Dice;

/// Its value is below 4 to the power of 8, so it never overflows.
pub(super) fn program(dice: &mut Dice) -> String {
    expression(dice, 3)
}

fn expression(dice: &mut Dice, depth: usize) -> String {
    if depth == 0 || dice.below(4) == 0 {
        return dice.pick("0 1 2 3 4").to_owned();
    }
    format!(
        "( {} {} {} )",
        expression(dice, depth - 1),
        dice.pick("+ *"),
        expression(dice, depth - 1)
    )
}
