use super::Dice;

/// Words, by how many cells they take and give.
const WORDS: [(usize, usize, &str); 9] = [
    (0, 1, "0 1 2 -1 7 255 -300 32767 -32768 KEY DEPTH X"),
    (1, 1, "1+ 1- 2* 2/ NEGATE ABS INVERT 0= 0< THIRD REMAINDER FETCH TRIPLE VIA"),
    (2, 1, "+ - * AND OR XOR = < > U< MIN MAX NIP"),
    (1, 0, ". U. DROP X! X+! .SUM"),
    (1, 2, "DUP SPLIT"),
    (2, 2, "SWAP M*"),
    (2, 3, "OVER TUCK"),
    (3, 3, "ROT -ROT"),
    (2, 4, "2DUP"),
];
const PRELUDE: &str = "VARIABLE V CREATE T 5 , 6 , 7 , 8 ,\n: X V @ ; : X! V ! ; : X+! V +! ; : THIRD 3 / ; : REMAINDER -7 MOD ;\n\
    : FETCH 3 AND CELLS T + @ ; : SPLIT 10 /MOD ; : SUM DUP IF DUP 1- RECURSE + THEN ; : .SUM 7 AND SUM . ;\n\
    : TRIPLE { a } a a + TO a a a 2/ + ; : VIA ['] THIRD EXECUTE ;\n";

/// A phrase adds at most 18 cells, and phrases nest three deep. Below them lie at most 5 cells, and
/// above them the eight calls of `SUM`, of at most 4 cells each. A cell has two bytes.
pub(super) const MOST_STACK_BYTES: usize = (3 * 18 + 5 + 8 * 4) * 2;

pub(super) fn program(dice: &mut Dice) -> String {
    format!(
        "{PRELUDE}: W {} ;\n: SPILL 3 AND 0 ?DO I LOOP ;\nKEY KEY {} W {} DUP SPILL W .S",
        phrase(dice, 2, 2),
        phrase(dice, 2, 1),
        phrase(dice, 2, 2)
    )
}

/// Leaves the stack as deep as it found it, and needs `start` cells.
fn phrase(dice: &mut Dice, start: usize, nesting: usize) -> String {
    let (mut depth, mut words) = (start, Vec::new());
    for _ in 0..dice.below(10) {
        let (takes, gives, choices) = WORDS[dice.below(WORDS.len())];
        if nesting > 0 && depth > 0 && dice.below(5) == 0 {
            let (first, second) =
                (phrase(dice, depth, nesting - 1), phrase(dice, depth, nesting - 1));
            words.push(match dice.below(4) {
                0 => format!("DUP 0< IF {first} ELSE {second} THEN"),
                1 => format!("3 0 DO I + {first} LOOP"),
                2 => format!("0 5 DO {first} DUP 1 AND IF LEAVE THEN -2 +LOOP"),
                _ => format!("DUP >R {first} R> +"),
            });
        } else if depth >= takes {
            words.push(dice.pick(choices).to_owned());
            depth = depth - takes + gives;
        }
    }
    words.extend((start..depth).map(|_| dice.pick(". X+!").to_owned()));
    words.extend((depth..start).map(|_| "X".to_owned()));
    words.join(" ")
}
