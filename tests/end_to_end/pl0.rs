//! The dialects of PL/0.

use crate::sandbox::{Ran, Sandbox};
use crate::support::hosts::Hosts;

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

/// `inner` changes a parameter of the call of `outer` around it, and then calls `outer` again.
const NESTED: &str = "procedure outer(n, kept);
  procedure inner(step);
  begin
    n := n - step;
    if n > 0 then call outer(n, kept * 10)
  end;
begin
  call inner(1);
  ! n, kept
end;
call outer(3, 1).";

#[test]
fn parameters_are_passed_by_value() {
    assert_eq!(output("var a; procedure p(a); a := 9; begin a := 1; call p(a); ! a end."), "1");
    assert_eq!(output("procedure p(); ! 1; begin call p; call p() end."), "1 1");
    assert_eq!(
        output("procedure p(int a; int b, int); ! a, b, int; call p(1, -2, (3))."),
        "1 -2 3"
    );
    let swapping =
        "procedure p(a, b, n); if n = 0 then ! a, b else call p(b, a, n - 1); call p(1, 2, 3).";
    assert_eq!(output(swapping), "2 1");
    let only_passed_on =
        "procedure show(v); ! v; procedure p(a); procedure q; call show(a); call q; call p(4).";
    assert_eq!(output(only_passed_on), "4");
}

#[test]
fn each_call_has_its_own_parameters_on_every_target() {
    let expected = "0\n100\n1\n10\n2\n1\n";
    let sandbox = Sandbox::with(&[("a.pl0", NESTED)]);
    for options in ["", "-O0", "-Os", "--int-bits 32", "--target ir"] {
        sandbox.run(&format!("mvn run a.pl0 -q {options}")).exits(0).prints(expected);
    }
    for (_, ran) in Hosts::find().run(&sandbox, "a.pl0", b"") {
        ran.exits(0).prints(expected);
    }
}

#[test]
fn parameters_are_shown_as_parameters() {
    let sandbox = Sandbox::with(&[("a.pl0", NESTED)]);
    sandbox.feed("mvn monitor a.pl0", "break a.pl0:4\ncontinue\ncontinue\nbacktrace\n").shows(&[
        "inner(step=1)",
        "outer(n=2, kept=10)",
        "inner(step=1)",
        "outer(n=2, kept=1)",
    ]);
    sandbox.run("mvn build a.pl0 --emit ast -o -").shows(&[
        "procedure outer",
        "parameter n",
        "parameter kept",
        "call inner",
        "1",
    ]);
}

#[test]
fn a_call_must_match_its_procedure() {
    run("procedure p(a); ; call p.")
        .exits(1)
        .says(&["`p` takes 1 argument, and this call gives 0", "a.pl0:1:24"]);
    run("procedure p; ; call p(1, 2).")
        .exits(1)
        .says(&["takes 0 arguments, and this call gives 2"]);
    run("procedure p(a); var a; ; .").exits(1).says(&["`a` is declared twice"]);
    run("procedure p(a); ; ! a.").exits(1).says(&["`a` is not declared"]);
    run("procedure p(a); ; p(1).").exits(1).says(&["write `CALL p`"]);
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (source, name) in [
        ("procedure p(a, var b); b := a; call p(1, 2).", "`VAR` parameters"),
        ("var a[10]; ! 1.", "arrays"),
        ("var a; begin ! a[1] end.", "arrays"),
        ("var a; if a[1] = 2 then ! 1.", "arrays"),
        ("var a: integer; ! a.", "types"),
        ("procedure p(a: integer); ! a; call p(1).", "types"),
        ("begin write('a = ', 1) end.", "strings"),
        ("var i; begin for i := 1 to 3 do ! i end.", "`for`"),
        ("var i; begin REPEAT i := i + 1 UNTIL i = 3 end.", "`REPEAT`"),
        ("function f; ! 1; ! 2.", "`function`"),
        ("procedure p; begin return end; call p.", "`return`"),
        ("begin ! 7 mod 2 end.", "`mod`"),
        ("if 1 < 2 and 2 < 3 then ! 1.", "`and`"),
        ("if not 1 < 2 then ! 1.", "`not`"),
    ] {
        let ran = run(source).exits(1).says(&[name, "not supported"]);
        assert_eq!(ran.stderr.matches("error:").count(), 1, "{}", ran.stderr);
    }
    assert_eq!(output("var for, mod; begin for := 2; mod := for; ! mod end."), "2");
}

#[test]
fn a_test_can_set_a_parameter_that_a_nested_procedure_uses() {
    let spec = r#"sources = ["a.pl0"]
[[case]]
name = "two calls"
call = "outer"
set = { n = 2, kept = 7 }
stdout = "0\n70\n1\n7\n"
"#;
    Sandbox::with(&[("a.pl0", NESTED), ("tests.toml", spec)])
        .run("mvn test")
        .exits(0)
        .shows(&["1/1"]);
}
