use super::Dice;

/// Every call but the first burns fuel, so there are at most 26 at once. Each keeps two variables,
/// up to two parameters, a return address, a link to the enclosing procedure and a few temporaries,
/// of two bytes each.
pub(super) const MOST_STACK_BYTES: usize = 26 * 10 * 2;

/// `fuel` bounds every loop and recursion.
pub(super) fn program(dice: &mut Dice) -> String {
    let mut block =
        |names, callees| dice.some(4, |dice| statement(dice, 2, names, callees)).join(";\n");
    format!(
        "CONST k = 7;\nVAR a, b, fuel;\nPROCEDURE p(m, n);\nVAR c, d;\nPROCEDURE q(n);\nVAR e, a;\nBEGIN\n{}\nEND;\nBEGIN\n{};\n! c, m, n\nEND;\n\
         BEGIN\nfuel := 25; ? a; ? b;\n{};\nCALL p(a, 3); ! a; ! b\nEND.",
        block("a b c d e m n", "p q"),
        block("a b c d m n", "p q"),
        block("a b", "p")
    )
}

fn value(dice: &mut Dice, depth: usize, names: &str) -> String {
    match dice.below(if depth == 0 { 2 } else { 7 }) {
        0 => dice.pick("0 1 2 3 k 10 4096 30000 32767").to_owned(),
        1 => dice.pick(names).to_owned(),
        2 => format!("(-{} / {})", value(dice, depth - 1, names), dice.pick("2 3 k 100")),
        _ => format!(
            "({} {} {})",
            value(dice, depth - 1, names),
            dice.pick("+ + + - - - * * /"),
            value(dice, depth - 1, names)
        ),
    }
}

fn call(dice: &mut Dice, names: &str, callees: &str) -> String {
    match dice.pick(callees) {
        "p" => format!("CALL p({}, {})", value(dice, 1, names), value(dice, 0, names)),
        _ => format!("CALL q({})", value(dice, 1, names)),
    }
}

fn statement(dice: &mut Dice, depth: usize, names: &str, callees: &str) -> String {
    let inner = |dice: &mut Dice| {
        dice.some(2, |dice| statement(dice, depth - 1, names, callees)).join("; ")
    };
    match dice.below(if depth == 0 { 4 } else { 7 }) {
        0 => format!("! {}", value(dice, 2, names)),
        1 => format!("IF fuel > 0 THEN BEGIN fuel := fuel - 1; {} END", call(dice, names, callees)),
        4 => format!(
            "IF {} {} {} THEN BEGIN {} END ELSE BEGIN {} END",
            value(dice, 1, names),
            dice.pick("< <= > >= = #"),
            value(dice, 1, names),
            inner(dice),
            inner(dice)
        ),
        5 => format!("IF ODD {} THEN BEGIN {} END", value(dice, 1, names), inner(dice)),
        6 => format!(
            "WHILE fuel > {} DO BEGIN fuel := fuel - 1; {} END",
            dice.below(25),
            inner(dice)
        ),
        _ => format!("{} := {}", dice.pick(names), value(dice, 2, names)),
    }
}
