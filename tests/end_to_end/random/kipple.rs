use super::Dice;

pub(super) fn program(dice: &mut Dice) -> String {
    let mut text = dice.some(14, |dice| {
        if dice.below(4) > 0 {
            return step(dice);
        }
        format!("n<\"{}\" (n>t {})", "x".repeat(1 + dice.below(12)), dice.some(3, step).join(" "))
    });
    text.extend(["a", "b", "c"].map(|stack| format!("({stack}>@ (@>o) 32>o)")));
    text.join("\n")
}

fn step(dice: &mut Dice) -> String {
    let operand = |dice: &mut Dice| dice.pick("a b c i 0 1 9 65535 65536 2147483647");
    match dice.below(7) {
        0 => format!("{}?", dice.pick("a b c")),
        1 => format!("{}>{}<{}", operand(dice), dice.pick("a b c"), operand(dice)),
        2 => format!("\"ab\">{}", dice.pick("a b o")),
        _ => format!("{}{}{}", dice.pick("a b c"), dice.pick("< + -"), operand(dice)),
    }
}
