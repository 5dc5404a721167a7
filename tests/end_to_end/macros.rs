//! Constants, macros and includes, through every command.

use crate::sandbox::{Ran, Sandbox};

const LIBRARY: &str =
    "SCREEN EQU /100\nSHOW MACRO WHAT\n LV WHAT\n JZ SKIP\n PD SCREEN\nSKIP LV =0\n ENDM\n";
const MAIN: &str = " INCLUDE \"lib.inc\"\n SHOW /4F\n SHOW =0\n SHOW /4B\nE HM E\n";

/// Lines are written with ` | ` between them.
fn built(text: &str) -> Ran {
    Sandbox::with(&[("a.asm", &text.replace(" | ", "\n"))]).run("mvn asm a.asm -o - --allow all")
}

#[test]
fn each_expands_to_the_words_of_its_plain_twin() {
    for (with_macros, plain) in [
        ("LV N | $ N | K N+1 | N EQU =2", "LV =2 | $ =2 | K =3"),
        ("BASE equ /100 | @ BASE | L JP L", "@ /100 | L JP L"),
        ("D EQU B-A | A K =9-D | K =9+D | B K ALSO | ALSO EQU D", "K =5 | K =13 | K =4"),
        ("D EQU X+2 | - D | X - D-D+D", "SB /4 | SB /4"),
        ("M EQU =-5 | K =1-M", "K =6"),
        ("T EQU \"a, N\" | N EQU =1 | K T", "K \"a, N\""),
        (
            "TWO MACRO OP, X | OP X | OP X | ENDM | L: TWO AD, L | TWO -, L+2",
            "L AD L | AD L | SB /2 | SB /2",
        ),
        ("W MACRO | L JZ L | OUT: | ENDM | W | W | L JP L", "JZ /0 | JZ /2 | JP /4"),
        (
            "I MACRO X | L JP X | ENDM | O MACRO | L I L | I L | ENDM | O | O",
            "JP /0 | JP /0 | JP /4 | JP /4",
        ),
        ("V MACRO NAME, X | NAME K X | ENDM | LD N | V N, \"hi\"", "LD /2 | K \"hi\""),
        (
            "A MACRO | B | C =2 | ENDM | B MACRO | LV =1 | ENDM | C MACRO X | K X | ENDM | A",
            "LV =1 | K =2",
        ),
        ("S MACRO | LV =1 | ENDM | S K =5 | LD S | S", "K =5 | LD /0 | LV =1"),
    ] {
        assert_eq!(
            built(with_macros).exits(0).stdout,
            built(plain).exits(0).stdout,
            "{with_macros}"
        );
    }
}

#[test]
fn the_new_words_are_still_labels_where_they_were() {
    built("EQU K =1 | MACRO LD EQU | LD MACRO | INCLUDE JP ENDM | ENDM")
        .prints("0000 0001\n0002 8000\n0004 8002\n0006 0008\n");
}

#[test]
fn an_error_shows_the_use_and_the_definition() {
    let sandbox = Sandbox::with(&[("lib.inc", LIBRARY), ("a.asm", &MAIN.replace("=0", "/1000"))]);
    sandbox.run("mvn asm a.asm").exits(1).says(&["--> a.asm:3:7", "lib.inc:3", "LV WHAT"]);
    sandbox.write("a.asm", MAIN);
    sandbox.write("lib.inc", LIBRARY.replace("JZ SKIP", "JZ SKIPP"));
    sandbox.run("mvn asm a.asm").exits(1).says(&[
        "--> lib.inc:4:5",
        "a.asm:2",
        "in this use of `SHOW`",
    ]);
}

#[test]
fn mistakes_and_excess_are_named() {
    let doubling: String = (1..16)
        .map(|n| format!("M{n} MACRO{} | ENDM | ", format!(" | M{}", n - 1).repeat(9)))
        .collect();
    let growing: String =
        (1..16).map(|n| format!("C{n} EQU =0{} | ", format!("+C{}", n - 1).repeat(9))).collect();
    for (text, piece) in [
        ("M MACRO | LV =1", "never ends"),
        ("M MACRO | N EQU =1 | ENDM", "cannot be inside a macro"),
        ("M MACRO A B | ENDM", "commas"),
        ("M MACRO A, a | ENDM", "different names"),
        ("M MACRO A, B | ENDM | M =1", "`M A, B`"),
        ("M MACRO A, B | ENDM | M =1,", "`M A, B`"),
        ("M MACRO | M | ENDM | M", "cannot use itself"),
        ("M =1 | M MACRO A | ENDM", "before its definition"),
        ("M | M MACRO | ENDM", "before its definition"),
        ("L M X | X K =1 | M MACRO A | ENDM", "before its definition"),
        ("A EQU B | B EQU A | K A", "defined by itself"),
        ("A EQU =1 | a EQU =2", "defined twice"),
        ("A EQU =1 | A K =2", "defined twice"),
        ("LD EQU =1", "cannot be the name"),
        ("N EQU 10 | LV N", "needs a prefix"),
        ("INCLUDE \"absent.inc\"", "absent.inc"),
        ("INCLUDE \"-\"", "the name of one file"),
        (&format!("M0 MACRO | ENDM | {doubling}M15"), "past the limit"),
        (&format!("C0 EQU =1 | {growing}K C15"), "past the limit"),
    ] {
        built(text).exits(1).says(&[piece]).says(&["a.asm:"]);
    }
}

#[test]
fn an_include_starts_from_its_own_folder_is_read_once_and_is_never_overwritten() {
    let sandbox = Sandbox::with(&[
        (
            "lab/a.asm",
            &format!("INCLUDE \"..\\lib\\all.inc\"\n{}", MAIN.replace("lib.inc", "../lib/lib.inc")),
        ),
        ("lib/all.inc", "INCLUDE \"./lib.inc\"\nINCLUDE \"all.inc\"\nINCLUDE \"../lab/a.asm\""),
        ("lib/lib.inc", LIBRARY),
    ]);
    sandbox.run("mvn run lab/a.asm -q").says_nothing().prints("OK");
    sandbox.run("mvn asm lab/a.asm --expand -o lib/lib.inc").says(&["error"]);
    assert_eq!(sandbox.text("lib/lib.inc"), LIBRARY);
}

#[test]
fn a_submission_includes_only_what_is_in_its_folder() {
    let tests = "sources = ['a.asm']\n[[case]]\nname = 'c'\nstdout = 'OK'";
    let sandbox =
        Sandbox::with(&[("t.toml", tests), ("ana/lib.inc", LIBRARY), ("ana/a.asm", MAIN)]);
    sandbox.run("mvn test t.toml ana").exits(0);
    let absolute = sandbox.path("ana/lib.inc").display().to_string();
    for outside in ["../ana/lib.inc", "x/../../ana/lib.inc", &absolute] {
        sandbox.write("bia/a.asm", MAIN.replace("lib.inc", outside));
        sandbox.run("mvn test t.toml bia").exits(1).shows(&["outside the submission's folder"]);
    }
}

#[test]
fn the_monitor_stops_at_a_use_and_in_the_definition() {
    let sandbox = Sandbox::with(&[("lib.inc", LIBRARY), ("a.asm", MAIN)]);
    sandbox.feed("mvn monitor a.asm", "break a.asm:4\ncontinue\nprint IC\n").shows(&["0010"]);
    sandbox
        .feed("mvn monitor a.asm", "break lib.inc:5\ncontinue\nprint AC\ncontinue\nprint AC\n")
        .shows(&["004F", "004B"]);
    sandbox.write("lib.inc", LIBRARY.replace("PD SCREEN", "GD /3FF"));
    sandbox.run("mvn run a.asm").says(&["--> a.asm:2", "lib.inc:5", "this line of the macro"]);
}

#[test]
fn what_is_expanded_has_the_same_words_and_suits_each_original() {
    let sandbox = Sandbox::copy_of("samples/macros");
    sandbox.run("mvn run reverse.asm -q --check").says_nothing().prints("32767 120 7 ");
    sandbox.write("b.asm", "N EQU =2\nM MACRO\nL JZ OUT\nOUT:\nENDM\n> X\n< Y\nA:\nX: M\nM\nsb A\nLD Y\nHM\nK \"Hello\"\nK E-A\nK =-1\n$ N+1\nE:");
    for name in ["reverse.asm", "b.asm"] {
        sandbox.run(&format!("mvn asm {name} --strict modern")).exits(1).says(&["--expand"]);
        for format in ["classic", "modern"] {
            sandbox
                .run(&format!("mvn asm {name} --expand --format {format} -o p.asm"))
                .exits(0)
                .says_nothing();
            let words = sandbox.run(&format!("mvn asm {name} -o -")).exits(0).stdout;
            sandbox.run(&format!("mvn asm p.asm --strict {format} -o -")).prints(&words);
        }
    }
    sandbox.run("mvn asm reverse.asm --listing -o -").shows(&["; FETCH NEXT", "RUN__"]);
    sandbox.write("c.asm", "< X\nT LD X+2\nHM T");
    sandbox.run("mvn asm c.asm --expand").exits(0).says(&["cannot take an expression"]);
    sandbox.run("mvn asm c.asm --expand --strict modern").exits(1);
}

#[test]
fn a_sum_that_moves_with_its_module_is_expanded_to_a_label() {
    let sandbox = Sandbox::new();
    let source = "& /0\nlaço LD T+4\nAD S+2\nMM T+8\nJP laço+2\na HM\nA K T+/8002\nK a\nK END\nS K \"four\"\nT $ =4\nEND:\n> T\n# NOWHERE";
    sandbox.write("a.asm", source);
    let memory = |name| {
        sandbox.run(&format!("mvn asm {name} -o p.mvn")).exits(0);
        sandbox.run("mvn link p.mvn --base 200 -o -").exits(0).stdout
    };
    for format in ["classic", "modern"] {
        sandbox.run(&format!("mvn asm a.asm --expand --strict {format} -o p.asm")).exits(0);
        assert_eq!(memory("p.asm"), memory("a.asm"));
    }
}
