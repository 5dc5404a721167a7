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

/// The stacks hold at most the input, the output, one number's digits, and what the steps push: two
/// cells each, once for each `x` if they are in a loop. A cell has four bytes.
pub(super) fn most_bytes(source: &str, output: &[u8]) -> usize {
    let mut cells = super::INPUT.len() + output.len() + "-2147483648".len();
    for line in source.lines() {
        let turns = line.matches('x').count().max(1);
        let steps = line.split(' ').count();
        cells += turns * steps * 2;
    }
    cells * 4
}

fn step(dice: &mut Dice) -> String {
    let operand = |dice: &mut Dice| dice.pick("a b c i 0 1 9 65535 65536 2147483647");
    match dice.below(8) {
        0 => format!("{}?", dice.pick("a b c")),
        1 => format!("{}>{}<{}", operand(dice), dice.pick("a b c"), operand(dice)),
        2 => format!("\"ab\">{}", dice.pick("a b o")),
        3 => format!("0>{}?", dice.pick("a b c")),
        _ => format!("{}{}{}", dice.pick("a b c"), dice.pick("< + -"), operand(dice)),
    }
}
