use super::Dice;

const TYPES: [&str; 7] =
    ["MONSTRO", "MONSTRO", "MONSTRO", "BICEPS MONSTRO", "FRANGO", "BICEPS FRANGO", "MONSTRAO"];

/// `f` is at most three calls deep. Each keeps seven variables, a return address and a few
/// temporaries, of at most four bytes each.
pub(super) const MOST_STACK_BYTES: usize = 3 * 16 * 4;

pub(super) fn program(dice: &mut Dice) -> String {
    let ty = |dice: &mut Dice| TYPES[dice.below(TYPES.len())];
    let declare = |dice: &mut Dice, names: &str| -> String {
        names.split(' ').map(|name| format!("{} {name} = {};\n", ty(dice), number(dice))).collect()
    };
    let mut text = format!("{} v[4] = {{1, -2, 3}};\n{}", ty(dice), declare(dice, "g"));
    text += &format!(
        "OH O HOME AI PO ({} f({} a, {} b, MONSTRO n))\n{}MONSTRO i0, i1, i2;\n{}\nELE QUE A GENTE QUER? (n > 0) c = f({}, {}, n - 1) - {}; BIRL\nBORA CUMPADE {};\nBIRL\n",
        ty(dice),
        ty(dice),
        ty(dice),
        declare(dice, "c"),
        statement(dice, 1, false),
        value(dice, 1),
        value(dice, 1),
        value(dice, 0),
        value(dice, 2)
    );
    let body = dice.some(5, |dice| statement(dice, 2, true)).join("\n");
    text + &format!(
        "HORA DO SHOW\n{}MONSTRO i0, i1, i2;\nQUE QUE CE QUER MONSTRAO? (\"%d\", &i0);\na += i0;\n{body}\n\
         CE QUER VER ESSA PORRA? (\"%lx %lx %lx %lx %lx\", (MONSTRAO) a, (MONSTRAO) b, (MONSTRAO) c, (MONSTRAO) g, (MONSTRAO) v[1]);\nBORA CUMPADE 0;\nBIRL\n",
        declare(dice, "a b c")
    )
}

fn number(dice: &mut Dice) -> &'static str {
    dice.pick("0 1 1 2 3 5 7 8 10 16 -1 -3 100 127 128 255 256 4095 4096 30000 -30000 32767 0x8000 0xFFFF")
}

fn place(dice: &mut Dice) -> String {
    match dice.below(6) {
        0 => format!("v[{} & 3]", dice.pick("a b c 1 2")),
        _ => dice.pick("a b c g").to_owned(),
    }
}

fn value(dice: &mut Dice, depth: usize) -> String {
    if depth == 0 {
        return if dice.below(3) == 0 { number(dice).to_owned() } else { place(dice) };
    }
    let mut operand = || {
        let depth = dice.below(depth);
        value(dice, depth)
    };
    let (left, right) = (operand(), operand());
    match dice.below(10) {
        0 => format!("({} {left})", dice.pick("- ~ ! (FRANGO) (MONSTRO) (MONSTRAO)")),
        1 => format!("({left} {} ({right} | 1))", dice.pick("/ %")),
        2 => format!("({left} {} {})", dice.pick("<< >> / % &"), dice.pick("1 2 3 4 8 15")),
        3 => format!("({} ? {left} : {right})", condition(dice, depth - 1)),
        4 => condition(dice, depth - 1),
        _ => format!("({left} {} {right})", dice.pick("+ + - - * & | ^")),
    }
}

fn condition(dice: &mut Dice, depth: usize) -> String {
    if depth > 0 && dice.below(3) == 0 {
        return format!(
            "({} {} {})",
            condition(dice, depth - 1),
            dice.pick("&& ||"),
            condition(dice, depth - 1)
        );
    }
    format!("({} {} {})", value(dice, depth), dice.pick("< <= > >= == !="), value(dice, 0))
}

fn statement(dice: &mut Dice, depth: usize, may_call: bool) -> String {
    let block =
        |dice: &mut Dice| dice.some(2, |dice| statement(dice, depth - 1, may_call)).join("\n");
    match dice.below(if depth == 0 { 5 } else { 9 }) {
        0 if may_call => format!(
            "{} = f({}, {}, {});",
            place(dice),
            value(dice, 1),
            value(dice, 0),
            dice.below(3)
        ),
        1 => format!("{}{};", place(dice), dice.pick("++ --")),
        2 => format!(
            "CE QUER VER ESSA PORRA? (\"%{} \", (MONSTRO) {});",
            dice.pick("d d u 4x"),
            value(dice, 2)
        ),
        5 => format!("ELE QUE A GENTE QUER? {}\n{}\nBIRL", condition(dice, 1), block(dice)),
        6 => format!(
            "ELE QUE A GENTE QUER? {}\n{}\nNAO VAI DAR NAO\n{}\nBIRL",
            condition(dice, 1),
            block(dice),
            block(dice)
        ),
        7 | 8 => format!(
            "MAIS QUERO MAIS (i{depth} = 0; i{depth} < {}; i{depth}++)\nb += i{depth};\n{}\nELE QUE A GENTE QUER? {} {}; BIRL\nc ^= 1;\nBIRL",
            dice.below(5),
            block(dice),
            condition(dice, 0),
            dice.pick("break continue")
        ),
        _ => format!("{} {} {};", place(dice), dice.pick("= = += -= *="), value(dice, 2)),
    }
}
