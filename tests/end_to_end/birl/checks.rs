//! `--check` on compiled programs.

use crate::sandbox::Sandbox;

/// The one finding is on the line that has `// <-`, and says what follows that.
#[track_caller]
fn finds(name: &str, source: &str, input: &str) {
    let (before, after) = source.split_once("// <- ").unwrap();
    let place = format!("--> {name}:{}:", before.matches('\n').count() + 1);
    for flags in ["", "-O0"] {
        let line = format!("mvn run {name} --check -s 300000 --allow unloaded-code {flags}");
        let ran = Sandbox::with(&[(name, source)]).feed(&line, input);
        let ran = ran.says(&[after.lines().next().unwrap(), &place]);
        assert_eq!(ran.stderr.matches("warning[").count(), 1, "{}", ran.stderr);
    }
}

fn birl(source: &str) {
    finds("a.birl", source, "8 abcdef");
}

#[test]
fn an_overflow_is_told_once_with_the_way_to_wider_integers() {
    let source = "int main() { int f = 1, n; scanf(\"%d\", &n);\n for (int i = 2; i <= n + 3; i++)\n f *= i; // <- 5040 * 8 is 40320\n}";
    birl(source);
    let sandbox = Sandbox::with(&[("a.birl", source)]);
    sandbox.feed("mvn run a.birl --check", "8").exits(0).says(&["-25216", "--int-bits 32"]);
    sandbox.feed("mvn run a.birl --check -q --int-bits 32", "8").says_nothing();
    sandbox.feed("mvn run a.birl --deny overflow", "8").exits(1);
    birl(
        "int main() { long n = LONG_MAX;\n n++; // <- 32 bits\n unsigned u = 65535; u++; char c = 127; c++; }",
    );
    finds("a.pl0", "VAR n; BEGIN ? n;\n n := n * 5000; // <- is 40000\n ! n END.", "8");
}

#[test]
fn an_index_is_held_to_its_own_array_even_through_pointers_and_the_library() {
    birl(
        "int main() { int v[3], n = 0;\n for (int i = 0; i <= 3; i++)\n v[i] = 0; // <- index 3 is outside `v`\n}",
    );
    birl(
        "int m[2][2];\n int main() { int *end = &m[1][2];\n return m[0][2]; // <- outside `m[0]`\n}",
    );
    birl("int main() { int n; scanf(\"%d\", &n); int v[n];\n v[-1] = 0; // <- length is 8\n}");
    birl(
        "void clear(int v[], int n) {\n while (n) v[n--] = 0; // <- outside `own`\n}\n int main() { int own[2], next[2]; clear(own, 2); }",
    );
    birl("int main() { char word[4]; int n;\n scanf(\"%d%s\", &n, word); // <- outside `word`\n}");
    birl("int main() { int *p = malloc(3);\n p[1] = 0; // <- outside a block\n}");
}

#[test]
fn a_pointer_must_lead_to_something_that_exists() {
    birl(
        "struct s { char pad[40]; int n; } *p;\n int main() { p = &*p;\n return p->n; // <- null pointer\n}",
    );
    birl("int main() { char *p = NULL;\n return strlen(p); // <- null pointer\n}");
    birl(
        "int main() { int *p = malloc(2), *q; free(p); q = malloc(2); *q = 1;\n return *p; // <- after it was freed\n}",
    );
    birl("int main() { int *p = malloc(2); free(p);\n free(p); // <- already freed\n}");
    birl("int main() { int n;\n free(&n); // <- not the start of a block\n}");
    birl(
        "int *f(void) { int own = 1; return &own; }\n int main() { int *p = f();\n return *p; // <- after its function returned\n}",
    );
}

#[test]
fn a_value_must_be_set_before_it_is_used() {
    birl(
        "int main() { int sum;\n for (int i = 0; i < 3; i++)\n sum += i; // <- `sum` is read before\n return sum; }",
    );
    birl(
        "int main() { int a, b; scanf(\"%d%d\", &a, &b);\n return a + b; // <- `b` is read before\n}",
    );
    birl(
        "int main() { for (int i = 0; i < 2; i++) { int v[2]; v[i] = 1;\n putchar(v[0]); // <- `v[0]` is read before\n} }",
    );
    birl("int main() { char text[9]; text[0] = 'a';\n puts(text); // <- never given a value\n}");
    birl(
        "int main() { struct { int a, b; } s, t; s.a = 1; t = s;\n return t.a + t.b; // <- `t.b` is read before\n}",
    );
}

#[test]
fn the_code_is_the_same_so_a_program_that_fills_memory_is_still_checked() {
    let source = "int main() { int v[2020];\n for (int i = 0; i < 2020; i++)\n v[i] = i * 17; }";
    let sandbox = Sandbox::with(&[("a.birl", source)]);
    sandbox.run("mvn run a.birl --report plain.json").exits(0);
    sandbox.run("mvn run a.birl --check --report checked.json").exits(0).says(&["1928 * 17"]);
    assert_eq!(sandbox.json("plain.json"), sandbox.json("checked.json"));
}

#[test]
fn the_checks_follow_what_is_set_and_reach_the_monitor_and_the_grader() {
    let sandbox = Sandbox::with(&[
        ("a.birl", "int main() {\n int n, r = 1;\n r = n * n;\n r = 2;\n}"),
        (
            "t.toml",
            "sources = ['a.birl']\ndeny = ['overflow']\n[[case]]\nname = 'small'\nset = { n = 100 }\nexpect = { r = 2 }\n[[case]]\nname = 'large'\nset = { n = 200 }\nexpect = { r = 2 }",
        ),
    ]);
    sandbox.run("mvn run a.birl --check -q --set n==100").says_nothing();
    sandbox.run("mvn test t.toml").exits(1).shows(&["FAIL  large", "200 * 200", "1/2"]);
    let monitor = |script| sandbox.feed("mvn monitor a.birl --check --set n==200", script);
    let said = |ran: crate::sandbox::Ran| (ran.stdout + &ran.stderr).contains("200 * 200");
    assert!(!said(monitor("break a.birl:3\ncontinue\n")));
    assert!(said(monitor("break a.birl:4\ncontinue\n")));
    assert!(!said(monitor("break a.birl:3\ncontinue\nset n 3\ncontinue\n")));
}

#[test]
fn an_array_of_an_odd_size_ends_where_its_source_says() {
    birl("int main() { char s[5];\n strcpy(s, \"abcde\"); // <- it has 5 bytes\n}");
    birl("char s[3] = {'a', 'b', 'c'}; int main() {\n puts(s); // <- starts at byte 3\n}");
    let whole = r#"void show(void) { char a[3] = "ab", b[11] = "abcdefghij", c[11] = "", d = 'x', *p = &d;
        printf("%s %s %d %c", a, b, c[10], *p); }
        int main() { show(); }"#;
    super::prints(whole, "ab abcdefghij 0 x");
}

#[test]
fn a_number_that_is_shifted_converted_or_typed_must_fit_too() {
    let with_n = |statement| format!("int main() {{ int n; scanf(\"%d\", &n);\n {statement}\n}}");
    birl(&with_n(
        "n = 1 << 2 * n; // <- 1 << 16 is 65536, which does not fit in 16 bits and becomes 0",
    ));
    birl(&with_n("n = pow(n, 5); // <- 32768 does not fit in 16 bits and becomes -32768"));
    birl(&with_n("return (int) (n * -1e4); // <- -80000 does not fit"));
    birl(&with_n("long l = n * 1e30; // <- 8e30 does not fit in 32 bits"));
    birl(&with_n("n = n * 10000L; // <- 80000 does not fit"));
    let reads =
        |number| format!("int main() {{ int n;\n scanf(\"%d\", &n); // <- {number} does not\n}}");
    finds("a.birl", &reads("40000"), "40000\r\n");
    finds("a.birl", &reads("-12345678901"), " -12345678901");

    let fitting = r#"int main() {
        int a, b, c, d; unsigned u;
        scanf("%1d%d %d %x", &a, &b, &c, &d);
        u = 1u << 15; d = -1 << 15; d = (int) (b * 100L); d = 32767.9; char low = b;
        printf("%d %d %d %d", a, b, c, d);
    }"#;
    let ran = Sandbox::with(&[("a.birl", fitting)])
        .feed("mvn run a.birl --check -q", "112345 -32768 ffff");
    ran.says_nothing().prints("1 12345 -32768 32767");
}
