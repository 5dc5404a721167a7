//! Where the debugger stops, and what it shows there.

use super::{FACTORIAL, all, debug, lines};

#[test]
fn each_call_has_its_own_variables_at_every_level() {
    for level in ["", "-O0", "-Os"] {
        let commands = "break :5; c; print n; c; print n; c; print n";
        let ran = debug(format!("a.birl {level}").trim_end(), FACTORIAL, commands);
        assert_eq!(all(&ran, r"n = (.*)"), "1 2 3", "{level}");
    }
}

#[test]
fn callers_are_shown_with_their_arguments_and_can_be_changed() {
    let commands = "break :3; c; bt; up; print n; up 2; print n; set n 10; down; frame 4; up; frame 9; down 9; down; c";
    debug("a.birl", FACTORIAL, commands)
        .shows(&["fat(n=0)", "a.birl:3", "fat(n=1)", "fat(n=2)", "fat(n=3)", "(main program)"])
        .shows(&["n = 1", "n = 3", "n = 10", "#2", "#4", "#0", "20\nHalted"])
        .says(&["outermost frame", "no frame 9", "innermost frame"]);
}

#[test]
fn a_routine_stops_once_a_call_with_its_arguments() {
    let source = "int f(int x, int y) {\n  while (x > 8) x--;\n  return x + y;\n}\n\
                  int main() {\n  for (int i = 1; i < 3; i++)\n    f(10, i);\n}";
    let ran = debug("a.birl", source, "break f; c; print x y; c; print x y; c");
    assert_eq!(all(&ran.shows(&["Halted"]), r"[xy] = (\d+)"), "10 1 10 2");
}

#[test]
fn a_line_that_runs_once_stops_once() {
    let source = "int sum(int n) {\n  if (n == 0)\n    return 0;\n  return n + sum(n - 1);\n}\n\
                  int main() { printf(\"%d\", sum(3)); }";
    for line in ["a.birl", "a.birl -O0", "a.birl -Os"] {
        assert_eq!(lines(&debug(line, source, "break :3; c; c; c")), "3", "{line}");
        assert_eq!(lines(&debug(line, source, "break :4; c; c; c; c")), "4 4 4", "{line}");
    }
}

#[test]
fn steps_follow_the_source_both_ways() {
    let source = "int g(int k) {\n  return k + 1;\n}\nint main() {\n  int s;\n  s = g(0) + g(1);\n  \
                  for (int i = 0; i < 2; i++) {\n    if (i)\n      break;\n    s++; s++;\n  }\n  \
                  while (s > 3) s--;\n}";
    let ran = debug("a.birl", source, &["step"; 13].join("; ")).shows(&["starts at line 6"]);
    assert_eq!(lines(&ran), "2 2 7 8 10 7 8 9 12 12 12 13");
    let ran = debug("a.birl", source, "n; n; back next; back next; step; n; back; back");
    assert_eq!(lines(&ran), "7 8 7 6 2 7 2 2");
}

#[test]
fn steps_follow_the_other_languages() {
    let steps = ["step"; 9].join("; ");
    let pl0 = "VAR x;\nPROCEDURE p;\nBEGIN\n  x := x + 1\nEND;\nBEGIN\n  WHILE x < 2 DO\n    CALL p\nEND.";
    assert_eq!(lines(&debug("a.pl0", pl0, &steps)), "8 4 5 7 8 4 5 7 9");
    let forth = ": w\n  dup\n  drop ;\n1\n2 0 do\n  w\nloop";
    assert_eq!(lines(&debug("a.fs", forth, &steps)), "5 6 2 3 7 6 2 3 7");
    assert_eq!(lines(&debug("a.k", "1>a 2>a\n(a\n  a>b)\nb?", &steps)), "2 3 2 3 2 4");
    assert_eq!(lines(&debug("a.l0", "1 +\n2 *\n3 +\n4", &steps)), "2 4 1");
}

#[test]
fn set_takes_effect_or_says_that_it_may_not() {
    let source = "VAR x, y;\nBEGIN\n  x := 5;\n  y := x + 100;\n  OUT y\nEND.";
    let commands = "break :4; c; set x 1; c";
    debug("a.pl0", source, commands).shows(&["x = 1\n\n> 101\n"]);
    debug("a.pl0 -Os", source, commands).shows(&["x = 1\n(this may have no effect"]);
}

#[test]
fn nothing_is_known_of_a_variable_from_an_earlier_line() {
    for (before, name) in [
        ("int x = 0;", "x"),
        ("long x = n * 70000;", "x"),
        ("float x = n;", "x"),
        ("int y = n, x = y;", "x"),
        ("int v[1]; v[0] = n;\n#define x v[0]", "v[0]"),
        ("int x = n; if (x > 5) return;", "x"),
    ] {
        let source = format!(
            "void f(int n) {{\n{before}\n\nprintf(\"<%d>\", (int) x + (x > 5)); }}\nint main() {{ f(0); }}"
        );
        let line = source.lines().count() - 1;
        debug("a.birl", &source, &format!("break :{line}; c; set {name} 8; c")).shows(&["<9>"]);
    }
}

#[test]
fn optimised_code_admits_what_it_has_lost() {
    let source = "int f(int n, int unused) {\n  if (n == 0)\n    return 0;\n  return f(n - 1, n) + 1;\n}\n\
                  int main() { return f(getchar() + 3, 9); }";
    debug("a.birl -Os", source, "break f if n == 12; c; ; up; print unused; set unused 1")
        .shows(&["f(n=<optimised away>, unused=<optimised away>)", "unused = <optimised away>"])
        .says(&["`unused`: optimised away"]);
}

#[test]
fn a_program_that_only_fits_optimised_is_debugged_so() {
    let source = "int unused[2000];\nint main() {\n  printf(\"%d\", getchar());\n}";
    debug("a.birl", source, "print unused; c; A")
        .shows(&["unused = <optimised away>", "65"])
        .says(&["`a.birl` fits in memory only when optimised"]);
}

#[test]
fn finish_shows_a_result_of_any_type() {
    let source = "struct p { char c; long n; };\nstruct p a() { struct p r = {'x', 70000}; return r; }\n\
                  long b() { return a().n; }\nunsigned c() { b(); return 65535; }\nint main() { c(); }";
    debug("a.birl", source, "break a; c; finish; finish; finish; finish")
        .shows(&["a returned {c = 120 'x', n = 70000}.", "b returned 70000.", "c returned 65535."])
        .says(&["not inside a subroutine"]);
    debug("a.birl", FACTORIAL, "break :3; c; up 2; finish").shows(&["fat returned 2."]);
    let source = "int f() { return 4; }\nint main() {\n  f();\n  return 0;\n}";
    debug("a.birl", source, "break :4; step; finish").shows(&["Breakpoint 1.\nf returned 4."]);
}

#[test]
fn a_failure_leaves_the_calls_that_led_to_it() {
    let source = "int f(int n) {\n  return n ? f(n - 1) + n : 5 / n;\n}\nint main() { f(2); }";
    let ran = debug("a.birl", source, "c; bt; list; disassemble; back; stepi 4")
        .shows(&["f(n=0)", "f(n=1)", "f(n=2)", " =>    2"])
        .says(&["division by zero"]);
    assert_eq!(all(&ran, r"(a\.birl\.asm|runtime_)"), "");
    debug("a.birl", "void f() { f(); }\nint main() { f(); }", "c; bt")
        .shows(&["#39", "more"])
        .says(&["stack overflow", "`-Os` debugs the smaller code"]);
}

#[test]
fn a_listing_names_no_other_routines_variable() {
    let source = "int move(int p) { return p * p; }\nint soma(int a) { return a + a; }\n\
                  int main() { return move(getchar()) + soma(getchar()); }";
    let ran = debug("a.birl", source, "break soma; c; AB; disassemble").shows(&["soma_a"]);
    let in_soma = ran.stdout.split("soma       K").last().unwrap();
    assert!(!in_soma.contains("move_p"), "{in_soma}");
}

#[test]
fn forths_stack_is_what_dot_s_prints_wherever_the_cells_are() {
    for before in ["", "HEX", "3 0 DO I LOOP"] {
        let source = format!(
            ": area\n  .S *\n  ;\n: twice 1 -20 ROT 7 area ;\n{before} 5 6 ' twice EXECUTE\n"
        );
        let printed = debug("a.fs", &source, "c");
        let shown = debug("a.fs", &source.replace(".S", ""), "break :2; c; stack");
        assert_eq!(all(&shown, r"(<\d.*\w)"), all(&printed, r"(<\d.*\w)"));
    }
    let source = ": area\n  *\n  . ;\n5 6 7 area\n0 /";
    debug("a.fs", source, "stack; break :2; c; stack; finish; c; stack").shows(&[
        "<0>",
        "<3> 5 6 7",
        "The stack is <1> 5",
        "<1> 5\n(as it was before `0`, at a.fs:5)",
    ]);
    let wide = ": pile 0 do i loop ;\n2 pile -100000\ndrop";
    debug("a.fs --int-bits 32", wide, "break :3; c; stack").shows(&["<3> 0 1 -100000"]);
    debug("a.fs -Os", source, "step; stack").shows(&["<optimised away>"]);
    debug("a.birl", FACTORIAL, "stack").says(&["only a Forth program"]);
}

#[test]
fn forths_loop_indices_are_variables() {
    let source = ": w 3 1 DO 7 5 DO\n  9 >R\n  R> DROP I .\n LOOP LOOP ;\nw";
    debug(
        "a.fs",
        source,
        "break :3 if i == 6 && j == 2; c; print I J; set I 4; delete; c; print I",
    )
    .shows(&["I = 6", "J = 2", "> 4 5 6 \nHalted"])
    .says(&["`I` is not in scope"]);
}

#[test]
fn only_the_standard_machine_has_short_words() {
    debug("a.birl", FACTORIAL, "b :5; c; n; bt; q; c")
        .shows(&["a.birl:6", "#1", "Monitor closed"])
        .says_nothing();
    let ran = debug("a.birl --machine modern", FACTORIAL, "c; n; bt; q; print IC").says_nothing();
    assert!(ran.stdout.contains("IC = 0000") && !ran.stdout.contains("#0"), "{}", ran.stdout);
    debug("a.birl --machine classic", FACTORIAL, "c; n; q").says(&["`c`", "`n`", "`q`"]);
}

#[test]
fn every_command_is_explained_in_both_languages() {
    for language in ["en", "pt"] {
        let line = format!("a.birl -l {language}");
        let commands = all(&debug(&line, FACTORIAL, "help"), r"(?m)^  ([a-z-]{2,}) ");
        let asked: Vec<_> = commands.split(' ').map(|name| format!("help {name}")).collect();
        let ran = debug(&line, FACTORIAL, &asked.join("; ")).says_nothing();
        assert!(asked.len() > 25);
        assert_eq!(all(&ran, r"(?m)^>   ([a-z-]+) .*\n\s*\S.{10}"), commands);
    }
    debug("a.birl", FACTORIAL, "help brek; p n").says(&["did you mean `break`?", "`n`"]);
}

#[test]
fn optimised_calls_show_the_parameters_that_they_do_not_save() {
    let source = "int power(int base, int n) {\n  if (n == 0)\n    return 1;\n\
                  int less = power(base, n - 1);\n  return base * less + n;\n}\n\
                  int b = 2;\nint main() { return power(b, 3); }";
    let ran = debug("a.birl -Os", source, "break :3; break :5; c; bt; c; bt; set n 4");
    assert_eq!(all(&ran, r"power\(base=2, n=(.*?)\)"), "0 1 2 3 1 2 3");
    ran.says(&["`n`: optimised code does not have this value in memory now"]);
}
