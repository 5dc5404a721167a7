//! Optimised recursion checks the stack less, and saves less on it. It must still never give a
//! wrong answer, nor hide that it has no end.

use crate::sandbox::Sandbox;

const OVERFLOW: &str = "run-time error: stack overflow";

/// Runs a source beside an array that leaves it ever less memory, down to where it does not fit.
/// The array ends the loaded image and is read back, so a stack that ran over it would show.
fn is_right_or_lacks_room(functions: &str, statements: &str) {
    let source = |words: usize| {
        format!(
            "int filler[{words}] = {{1}};
             {functions}
             int main() {{
                 for (int i = 0; i < {words}; i++) filler[i] = 1;
                 {statements}
                 for (int i = 0; i < {words}; i++) if (filler[i] != 1) putchar('!');
             }}"
        )
    };
    let run = |words: usize, flags: &str| {
        Sandbox::with(&[("a.birl", &source(words))]).feed(&format!("mvn run a.birl {flags}"), "9")
    };
    let expected = run(1, "--target ir").exits(0).stdout;
    let is_right = |words: usize| {
        let ran = run(words, "--random-memory 5");
        assert!(expected.starts_with(&ran.stdout), "beside {words} words: {}", ran.stdout);
        match ran.status {
            0 => assert_eq!(ran.stdout, expected, "beside {words} words"),
            1 => assert!(ran.stderr.contains("does not fit"), "{}", ran.stderr),
            _ => assert!(ran.stderr.contains(OVERFLOW), "{}", ran.stderr),
        }
        ran.status == 0
    };
    // Halving ends on the two sides of the edge, where a check that is a word out would show.
    let (mut roomy, mut tight) = (1, 2048);
    assert!(is_right(roomy) && !is_right(tight));
    while tight - roomy > 1 {
        let middle = roomy.midpoint(tight);
        if is_right(middle) {
            roomy = middle;
        } else {
            tight = middle;
        }
    }
}

#[test]
fn a_stack_of_known_depth_never_runs_over_the_program() {
    is_right_or_lacks_room(
        "int sum(int n, int x) { return n == 0 ? 0 : sum(n - 1, x * 3) ^ x; }",
        r#"printf("%d", sum(30, getchar()));"#,
    );
}

#[test]
fn a_stack_that_is_checked_once_a_call_never_runs_over_the_program() {
    is_right_or_lacks_room(
        "int mix(int n, int x, int y) { return n == 0 ? 0 : (mix(n - 1, x * 3, y * 5) ^ x) + y; }",
        r#"printf("%d", mix(getchar() - 30, 7, 11));"#,
    );
}

#[test]
fn the_deepest_call_has_room_for_the_digits_of_a_number() {
    is_right_or_lacks_room(
        r#"void down(int n, unsigned x) { if (n) down(n - 1, x * 3); printf("%08o ", x); }"#,
        "down(20, getchar());",
    );
}

#[test]
fn recursion_with_no_end_overflows_even_in_a_last_call() {
    for body in ["return f(n + 1);", "return n == 0 ? 0 : f(n - 2);", "return n < 0 ? 0 : f(n);"] {
        let source = format!("int f(int n) {{ {body} }} int main() {{ return f(5); }}");
        Sandbox::with(&[("a.birl", &source)]).run("mvn run a.birl").exits(3).says(&[OVERFLOW]);
    }
}

#[test]
fn a_last_call_that_is_sure_to_end_needs_no_stack() {
    let source = r#"int count(int n, int sum) { return n <= 0 ? sum : count(n - 1, sum + 2); }
                    int main() { printf("%d", count(10000, 0)); }"#;
    let sandbox = Sandbox::with(&[("a.birl", source)]);
    sandbox.run("mvn run a.birl -q").exits(0).prints("20000");
    sandbox.run("mvn run a.birl -Og").exits(3).says(&[OVERFLOW]);
}

#[test]
fn a_program_runs_again_without_being_loaded() {
    let source = r#"void move(int n, int from, int to) {
                        if (n == 0) return;
                        move(n - 1, from, 6 - from - to);
                        printf("%d%d,", from, to);
                        move(n - 1, 6 - from - to, to);
                    }
                    int main() { move(2, 1, 3); }"#;
    let sandbox = Sandbox::with(&[("a.birl", source)]);
    sandbox.run("mvn build a.birl -o a.mvn").exits(0);
    let ran = sandbox.feed("mvn monitor a.mvn", "r 0\nr 0\n");
    assert_eq!(ran.stdout.matches("12,13,23,").count(), 2, "{}", ran.stdout);
}

#[test]
fn a_program_that_exits_from_within_its_recursion_runs_again_too() {
    let source = r#"void leave() { exit(0); }
                    void walk(int n, int mark, int last) {
                        printf("%d:%d,", n, mark);
                        if (n == 0) leave(); else walk(n - 1, mark + 2, last);
                        printf("%d%d%d", n, mark, last);
                    }
                    int main() { walk(2, 5, 0); }"#;
    let sandbox = Sandbox::with(&[("a.birl", source)]);
    sandbox.run("mvn build a.birl -o a.mvn").exits(0);
    let ran = sandbox.feed("mvn monitor a.mvn", "r 0\nr 0\n");
    assert_eq!(ran.stdout.matches("2:5,1:7,0:9,").count(), 2, "{}", ran.stdout);
}
