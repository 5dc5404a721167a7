//! The dialects of PL/0.

use crate::sandbox::{Ran, Sandbox};

fn run(source: &str) -> Ran {
    Sandbox::with(&[("a.pl0", source)]).run("mvn run a.pl0 -q")
}

/// What a program prints, with a blank for each line break.
#[track_caller]
fn output(source: &str) -> String {
    run(source).exits(0).says_nothing().stdout.trim_end().replace('\n', " ")
}

#[test]
fn a_hash_is_a_relation_only_where_a_condition_lacks_one() {
    for source in [
        "# it's a \"note\" {\nif 1 # 2 then ! 7. # the end",
        "var a, # first\n b; # second\nbegin a := 7 # seven\n; ! a # b\nend.",
        "if (1 + 2) * 3\n# 4 # they differ\nthen ! 7.",
        "if # left\n 1 + # more\n 2 = 3 # right\nthen ! 7.",
        "if odd 3 # it is\nthen ! 7.",
        "var odd; if odd # 1 then if odd - 1 # 0 then ! 7.",
        "var n; begin while n#7 do n := n + 1; ! n end.",
    ] {
        assert_eq!(output(source), "7", "{source}");
    }
}

#[test]
fn the_spellings_of_courses_are_taken() {
    for source in [
        "int a, b; procedure p; INT c; begin c := 7; a := c end; begin call p; ! a end.",
        "const a := 9, b = 1, c := -3; if a == 9 then ! a + b + c.",
        "program seven; var seven; begin seven := 7; ! seven end",
        "PROGRAM p; ! 7.",
        "begin if 1 [ 1 then if 1 [ 2 then if 2 ] 2 then if 3 ] 2 then ! 7; if 2 [ 1 then ! 0; if 1 ] 2 then ! 0 end.",
    ] {
        assert_eq!(output(source), "7", "{source}");
    }
    run("var a; begin a := 1 end").exits(1).says(&["expected `.`"]);
    run("program p; begin ! 1").exits(1).says(&["expected `END`"]);
}

#[test]
fn the_words_of_dialects_are_still_names() {
    assert_eq!(
        output("var int, program; begin int := 3; program := int + 1; ! int, program end."),
        "3 4"
    );
    assert_eq!(output("var int; procedure program; int := 5; begin call program; ! int end."), "5");
    assert_eq!(output("int int; begin int := 6; ! int end."), "6");
}
