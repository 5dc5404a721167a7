use super::{Dice, INPUT, seeds};
use crate::sandbox::{Sandbox, has_tool};

/// Words, by how many cells they take and give.
const WORDS: [(usize, usize, &str); 10] = [
    (0, 0, "SPARE NOTHING"),
    (0, 1, "0 1 2 -1 7 255 -300 32767 -32768 KEY DEPTH X"),
    (1, 1, "1+ 1- 2* 2/ NEGATE ABS INVERT 0= 0< THIRD REMAINDER FETCH TRIPLE VIA BYTE"),
    (2, 1, "+ - * AND OR XOR = < > U< MIN MAX NIP REPLACE"),
    (1, 0, ". U. DROP X! X+! .SUM BYTE!"),
    (1, 2, "DUP SPLIT"),
    (2, 2, "SWAP M*"),
    (2, 3, "OVER TUCK"),
    (3, 3, "ROT -ROT"),
    (2, 4, "2DUP"),
];
/// `SPARE` calls `REPLACE` on the path that takes no cell, when there may be none to take.
const PRELUDE: &str = "VARIABLE V CREATE T 5 , 6 , 7 , 8 , DEFER ACTION\n\
    : X V @ ; : X! V ! ; : X+! V +! ; : THIRD 3 / ; : REMAINDER -7 MOD ;\n\
    : FETCH 3 AND CELLS T + @ ; : SPLIT 10 /MOD ; : SUM DUP IF DUP 1- RECURSE + THEN ; : .SUM 7 AND SUM . ;\n\
    : TRIPLE { a } a a + TO a a a 2/ + ; : VIA ['] THIRD EXECUTE ;\n\
    : REPLACE IF DROP 1 THEN ; : SPARE X X - REPLACE ; : NOTHING ; : SHED 0 ?DO X+! LOOP ;\n";

/// Each reserves two bytes and sets them, in its own way; `#` stands for a number. A tab follows
/// `S"`, because the debugger's test turns each blank into a line break.
const DATA: [&str; 6] = [
    "# C, # C,",
    "S\"\tabc\" NIP C, S\"\txyz\" DROP C@ C,",
    "HERE 2 # FILL 2 ALLOT",
    "# HERE C! HERE C@ X+! # C, # C,",
    "# C, # C, HERE 1- C@ X+! -1 ALLOT # C,",
    "2 ALLOT # HERE 1- C! # HERE 2 - C!",
];

/// Gives gforth our 16-bit cells, and our `KEY`.
const AS_OURS: &str = "WARNINGS OFF : WRAP $FFFF AND DUP $8000 AND 2* - ; : + + WRAP ; : - - WRAP ;
    : * * WRAP ; : 1+ 1 + ; : 1- 1 - ; : 2* 2 * ; : NEGATE -1 * ; : ABS ABS WRAP ;
    : +! TUCK @ + SWAP ! ; : U. $FFFF AND U. ; : M* M* DROP DUP WRAP SWAP 16 RSHIFT WRAP ;
    : KEY PAD 1 STDIN READ-FILE THROW IF PAD C@ ELSE -1 THEN ;\n";

/// A phrase adds at most 21 cells, and phrases nest three deep. Below them lie at most 5 cells, and
/// above them the eight calls of `SUM`, of at most 4 cells each. A cell has two bytes.
pub(super) const MOST_STACK_BYTES: usize = (3 * 21 + 5 + 8 * 4) * 2;

pub(super) fn program(dice: &mut Dice) -> String {
    let (definitions, top_level) = parts(dice);
    definitions + &top_level
}

fn parts(dice: &mut Dice) -> (String, String) {
    let definitions = format!(
        "{PRELUDE}CREATE B {} {}\n: BYTE 3 AND B + C@ ; : BYTE! DUP 3 AND B + C! ;\n\
         : W {} ;\n: SPILL 3 AND 0 ?DO I LOOP ;\n",
        data(dice),
        data(dice),
        phrase(dice, 2, 2)
    );
    let top_level =
        format!("SPARE KEY KEY {} W {} DUP SPILL W .S", phrase(dice, 2, 1), phrase(dice, 2, 2));
    (definitions, top_level)
}

fn data(dice: &mut Dice) -> String {
    let mut text = DATA[dice.below(DATA.len())].to_owned();
    while text.contains('#') {
        text = text.replacen('#', &dice.below(256).to_string(), 1);
    }
    text
}

/// Leaves the stack as deep as it found it, and needs `start` cells.
fn phrase(dice: &mut Dice, start: usize, nesting: usize) -> String {
    let (mut depth, mut words) = (start, Vec::new());
    for _ in 0..dice.below(10) {
        let (takes, gives, choices) = WORDS[dice.below(WORDS.len())];
        if nesting > 0 && depth > 0 && dice.below(5) == 0 {
            let (first, second) =
                (phrase(dice, depth, nesting - 1), phrase(dice, depth, nesting - 1));
            words.push(match dice.below(5) {
                0 => format!("DUP 0< IF {first} ELSE {second} THEN"),
                1 => format!("3 0 DO I + {first} LOOP"),
                2 => format!("0 5 DO {first} DUP 1 AND IF LEAVE THEN -2 +LOOP"),
                // The branches leave different numbers of cells.
                3 => format!("DUP 1 AND IF {first} 5 6 2 ELSE 0 THEN SHED"),
                _ => format!("DUP >R {first} R> +"),
            });
        } else if depth >= takes {
            let word = dice.pick(choices);
            words.push(use_of(dice, word));
            depth = depth - takes + gives;
        }
    }
    words.extend((start..depth).map(|_| dice.pick(". X+!").to_owned()));
    words.extend((depth..start).map(|_| "X".to_owned()));
    words.join(" ")
}

/// Now and then a word is reached through its token.
fn use_of(dice: &mut Dice, word: &str) -> String {
    match dice.below(16) {
        _ if word.parse::<i32>().is_ok() => word.to_owned(),
        0 => format!("['] {word} EXECUTE"),
        1 => format!("['] {word} IS ACTION ACTION"),
        _ => word.to_owned(),
    }
}

#[test]
fn gforth_prints_the_same() {
    if !has_tool("gforth") {
        return;
    }
    for seed in 0..seeds(60) {
        let (definitions, top_level) = parts(&mut Dice::new(seed));
        let ours = format!("{definitions}{top_level}");
        // gforth has control structures only in a definition, and its addresses must not wrap.
        let definitions = definitions
            .replace("T + @", "T OFFSET @")
            .replace("B + C", "B OFFSET C")
            .replace("HERE 1-", "HERE -1 OFFSET")
            .replace("HERE 2 -", "HERE -2 OFFSET");
        let theirs = format!(": OFFSET + ; {AS_OURS}{definitions}: MAIN {top_level} ; MAIN BYE");
        let sandbox = Sandbox::with(&[("ours.fs", &ours), ("theirs.fs", &theirs)]);
        let expected = sandbox.feed("gforth theirs.fs", INPUT).exits(0);
        let ran = sandbox.feed("mvn run ours.fs -q --target ir", INPUT);
        assert_eq!((ran.status, ran.stdout), (0, expected.stdout), "seed {seed}\n{ours}");
    }
}
