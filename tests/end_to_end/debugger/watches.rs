//! Watches on a compiled program's variables.

use super::{FACTORIAL, all, debug, lines};

fn reports(ran: &crate::sandbox::Ran) -> String {
    all(ran, r"Watchpoint \d:? (?:a\.\w+:)?(\d+ .*|ends)")
}

#[test]
fn a_watch_ends_with_its_call_and_fires_for_no_other() {
    let source = "int one(int n) {\n  return n + 1;\n}\nint two(int m) {\n  return m * m;\n}\n\
                  int main() {\n  int r = one(3);\n  r = two(9);\n}";
    let ran = debug("a.birl", source, "break :2; c; watch n; c; break; c; print n; print one.n");
    assert_eq!(reports(&ran), "ends");
    ran.says(&["`n` is not in scope", "`one.n` is not in scope"]);

    for line in ["a.birl", "a.birl -O0"] {
        let ran = debug(line, FACTORIAL, "break fat if n == 2; c; watch r; watch n; c; c; c");
        assert_eq!(reports(&ran), "4 changes r from 0 to 1. 5 changes r from 1 to 2. ends ends");
    }
}

#[test]
fn a_watch_ends_with_its_block() {
    let source = "int main() {\n  int s = 0;\n  for (int i = 0; i < 1; i++)\n    s += 2;\n  s = s * 1 + 0;\n}";
    let ran = debug("a.birl", source, "watch i; c; c; c; c");
    assert_eq!(reports(&ran), "3 assigns i, which stays 0. 3 changes i from 0 to 1. ends");
}

#[test]
fn a_value_is_reported_whole_and_once() {
    let source = "struct p { int x; float y; } a, b = {1, 2.5};\nlong big = 1;\nchar s[4];\nint main() {\n  \
                  big = big + 99999;\n  a = b;\n  s[0] = 'x';\n  s[1] = 'y';\n  return big = 7;\n}";
    for line in ["a.birl", "a.birl -Os"] {
        let ran = debug(line, source, "watch big; watch a; watch s[1]; c; c; c; c; c");
        assert_eq!(
            reports(&ran.shows(&["Halted"])),
            "5 changes big from 1 to 100000. 6 changes a from {x = 0, y = 0.0} to {x = 1, y = 2.5}. \
             8 changes s[1] from 0 '\\x00' to 121 'y'. 9 changes big from 100000 to 7.",
            "{line}"
        );
    }
}

#[test]
fn an_expression_is_followed_as_its_pointers_change() {
    let source = "int v[2] = {4, 5}, *p = v;\nint main() {\n  v[1] = 6;\n  p++;\n  v[0] = 7;\n  v[1] = 8;\n}";
    let ran = debug("a.birl", source, "watch *p; c; c; c");
    assert_eq!(reports(&ran), "4 changes *p from 4 to 6. 6 changes *p from 6 to 8.");
    let ran = debug("a.birl", source, "watch *p if *p > 6; c; c");
    assert_eq!(reports(&ran), "6 changes *p from 6 to 8.");
}

#[test]
fn going_backward_stops_before_the_assignment() {
    let source = "VAR x;\nBEGIN\n  x := 5;\n  ! x;\n  x := x * 2;\n  ! x\nEND.";
    let ran = debug("a.pl0", source, "c; watch x; reverse-continue; print x; reverse-continue");
    assert_eq!(reports(&ran), "5 changes x from 5 to 10. 3 changes x from 0 to 5.");
    assert_eq!(lines(&ran.shows(&["x = 5\n"])), "5 3");
}

#[test]
fn saving_a_variable_across_a_call_is_not_reading_it() {
    let source =
        "int f(int n, int k) {\n  if (n) f(0, 0);\n  return k;\n}\nint main() { f(1, 8); }";
    let ran = debug("a.birl", source, "break f if n; c; rwatch k; c; c");
    assert_eq!(reports(&ran), "3 reads k, which is now 8. ends");
}

#[test]
fn a_kipple_stack_is_shown_before_and_after() {
    let ran = debug("a.k", "1>a\n2>b\n3>c 4>a\nb>o", "watch b; c; c; c");
    assert_eq!(reports(&ran), "2 changes b from [] to [2]. 4 changes b from [2] to [].");
}

#[test]
fn a_breakpoint_where_a_watch_stops_is_told_too() {
    let source = "VARIABLE x\n1 x ! 2 x !\nx @ .";
    let ran = debug("a.fs", source, "watch x; break :3; c; c");
    assert_eq!(reports(&ran), "2 changes x from 0 to 1. 2 changes x from 1 to 2.");
    ran.shows(&["to 2.\nBreakpoint 2.\n"]);
}
