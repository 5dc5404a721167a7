//! `run`, `monitor` and `test` start a run, find a name and read a value in the same way.

use crate::sandbox::Sandbox;

const TWO_CALLED_N: &str = "int twice(int n) { return 2 * n; }\nint main() {\n  int n;\n  printf(\"%d %d\", n, twice(getchar()));\n}\n";

fn tested(name: &str, source: &str, case: &str) -> Sandbox {
    let spec = format!("sources = ['{name}']\n[[case]]\nname = 'a'\n{case}\n");
    Sandbox::with(&[(name, source), ("t.toml", &spec)])
}

#[test]
fn a_failure_has_its_line_however_the_run_is_watched() {
    let source = "int d;\nint main() {\n  putchar(65);\n  printf(\"%d\", 7 / d);\n}\n";
    let sandbox = tested("a.birl", source, "");
    for flags in ["", "--check", "--profile", "--trace t", "-O0 --vcd v"] {
        sandbox.run(&format!("mvn run a.birl {flags}")).exits(3).says(&["by zero", "a.birl:4"]);
    }
    sandbox.feed("mvn monitor a.birl", "continue\n").says(&["by zero", "a.birl:4"]);
    sandbox.run("mvn test t.toml").exits(1).shows(&["by zero", "a.birl:4"]);
}

#[test]
fn a_name_is_mains_variable_before_another_routines() {
    let sandbox = tested(
        "a.birl",
        TWO_CALLED_N,
        "set = { n = 7 }\nstdin = 'A'\nstdout = '7 130'\nexpect = { n = 7, 'twice.n' = 65, 'main.n' = 7 }",
    );
    sandbox.feed("mvn run a.birl --set n=7", "A").prints("7 130");
    sandbox.run("mvn test t.toml").exits(0);
    sandbox
        .feed("mvn monitor a.birl --set n=7", "continue\nA\nprint n twice.n\nprint twice.m\n")
        .shows(&["7 130", "n = 7", "twice.n = 65"])
        .says(&["`twice` has no variable `m`"]);
}

#[test]
fn a_name_that_two_other_routines_have_is_not_guessed() {
    let source = "int f(int k) { return k; }\nint g(int k) { return -k; }\nint main() { return f(getchar()) + g(getchar()); }";
    Sandbox::with(&[("a.birl", source)])
        .run("mvn run a.birl --set k=1")
        .exits(2)
        .says(&["`f.k` or `g.k`"]);
}

#[test]
fn a_variable_wins_over_a_register_but_for_a_tests_ac() {
    let source = "int main() { int op; int ac = 5; printf(\"%d\", op); return 9; }";
    let sandbox = tested(
        "a.birl",
        source,
        "set = { op = 3 }\nstdout = '3'\nexpect = { ac = 9, 'main.ac' = 5 }",
    );
    sandbox.run("mvn run a.birl --set op=3").prints("3");
    sandbox.run("mvn test t.toml").exits(0);
}

#[test]
fn a_called_routine_is_whole_whatever_main_does_with_it() {
    let birl = "int twice(int n) { return 2 * n; }\nint ad(long a, int b, int c) { return a + b - c; }\nint main() { printf(\"%d\", twice(3)); }";
    for (name, source, case) in [
        ("a.birl", birl, "call = 'twice'\nset = { ac = 10 }\nexpect = { ac = 20 }"),
        ("a.birl", birl, "call = 'twice'\nset = { n = 10 }\nexpect = { ac = 20 }"),
        (
            "a.birl",
            birl,
            "call = 'ad'\nset = { a = 100, 'ad.b' = 20, c = 3 }\nexpect = { ac = 117 }",
        ),
        (
            "a.pl0",
            "VAR x; PROCEDURE p; x := x * x; x := 2.",
            "call = 'p'\nset = { x = 12 }\nexpect = { x = 144 }",
        ),
        ("a.fs", ": 2x DUP + ; 3 2x .", "call = '2x'\nset = { ac = 10 }\nexpect = { ac = 20 }"),
    ] {
        tested(name, source, case).run("mvn test t.toml").exits(0);
    }
}

#[test]
fn the_replay_of_a_call_builds_the_same_program() {
    let source = "int twice(int n) { return 2 * n; }\nint main() { }";
    let sandbox =
        tested("a.birl", source, "call = 'twice'\nset = { n = 10 }\nexpect = { ac = 21 }");
    sandbox.run("mvn test t.toml --report g.json").exits(1);
    let case = &sandbox.json("g.json")["submissions"][0]["cases"][0];
    let (command, script) = case["replay"].as_str().unwrap().split_once('\n').unwrap();
    sandbox.feed(command, script.replace("> ", "") + "\n").says_nothing().shows(&["AC = 0014"]);
}

#[test]
fn a_variable_that_is_set_exists_even_if_unused() {
    let sandbox = tested(
        "a.birl",
        "int spare; int main() { }",
        "set = { spare = 4 }\nexpect = { spare = 4 }",
    );
    sandbox.run("mvn test t.toml").exits(0);
    sandbox.run("mvn run a.birl --set spare=4 --dump spare:spare+1").shows(&["00 04"]);
}

#[test]
fn a_number_in_a_test_file_is_decimal_for_every_place() {
    let source = "int *p; float x; char c; int main() { p = (int *) 16; x = x * 2; }";
    tested("a.birl", source, "set = { x = 8, c = 65 }\nexpect = { p = 16, x = 16.0, c = \"'A'\" }")
        .run("mvn test t.toml")
        .exits(0);
    tested("a.asm", " LV =16\n HM /0", "expect = { ac = 16.0 }").run("mvn test t.toml").exits(0);
}

#[test]
fn plain_digits_are_hexadecimal_on_the_command_line_and_the_user_is_told() {
    let sandbox = Sandbox::with(&[
        ("a.pl0", "VAR n; OUT n."),
        ("a.birl", "float x; int main() { printf(\"%.1f\", x); }"),
    ]);
    let set = |value| sandbox.run(&format!("mvn run -q a.pl0 --set n={value}"));
    set("10").prints("16\n").says(&["warning[hex-value]", "n==10"]);
    set("10 --deny hex-value").exits(1).prints("");
    for (value, printed) in [("=10", "10\n"), ("0x10", "16\n"), ("9", "9\n"), ("1F", "31\n")] {
        set(value).prints(printed).says_nothing();
    }
    for (value, printed) in [("10", "10.0"), ("=2", "2.0"), ("-2.5", "-2.5"), ("0x10", "16.0")] {
        sandbox.run(&format!("mvn run -q a.birl --set x={value}")).prints(printed).says_nothing();
    }
}

#[test]
fn the_monitor_checks_a_run_and_going_back_invents_nothing() {
    let sandbox = Sandbox::with(&[
        ("calls.asm", " SC S\n LD /800\nE HM E\nS K /0\n RS S\n"),
        ("stuck.asm", "L LV =1\n JP L\n"),
    ]);
    let script = "step\nback\nstep 2\nback\ncontinue\nreverse-continue\ncontinue\n";
    let ran = sandbox
        .feed("mvn monitor calls.asm --check", script)
        .says(&["unset-memory", "calls.asm:2"]);
    assert_eq!(ran.stderr.matches("warning").count(), 1, "{}", ran.stderr);
    sandbox.feed("mvn monitor stuck.asm --check", "continue\n").says(&["endless loop"]);
}
