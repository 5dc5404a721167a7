//! Jumps, initialisers and arrays of variable length.

use super::{prints, prints_on_the_hosts, refuses};
use crate::sandbox::Sandbox;

#[test]
fn goto_and_case_jump_into_and_out_of_anything() {
    let source = r#"int count(int n) {
            int done = 0;
            switch (n % 3) {
            case 0: do { done++;
            case 2:      done++;
            case 1:      if (1) default: done++;
                    } while ((n -= 3) > 0);
            }
            return done;
        }
        int main() {
            int turns = 0, i = 5;
        again:;
            int v[2] = {1, 2};
            v[0] += 10;
            if (++turns < 2) goto again;
            goto inside;
            for (i = 0; i < 9; i++) {
                for (;;) if (i == 7) goto turns; else break;
                inside: putchar('0' + i);
            }
        turns: printf(" %d %d %d", v[0], count(7), count(5));
        }"#;
    prints(source, "56 11 7 5");
    prints_on_the_hosts(source, "", "56 11 7 5");
    refuses(&[
        ("int main() { done: goto dome; }", "did you mean `done`"),
        ("void f() { a: ; } int main() { goto a; }", "no label `a`"),
        ("int main() { a: a: ; }", "already has a label"),
        ("int main() { goto end; end: }", "add `;`"),
        ("int main() { case 1: ; }", "not inside a `switch`"),
    ]);
}

#[test]
fn a_constant_that_is_cut_draws_one_warning() {
    for source in [
        "enum { A = 40000 }; int main() {}",
        "enum { A = 32767, B }; int main() {}",
        "int main() { switch (getchar() + 1) { case 70000: ; } }",
        "int main() { const short c = 100000; }",
        "const char c[] = {300}; int main() {}",
    ] {
        let ran = Sandbox::with(&[("a.birl", source)]).run("mvn build a.birl").exits(0);
        assert_eq!(ran.stderr.matches("warning[truncation]").count(), 1, "{source}");
    }
}

#[test]
fn designators_move_the_position_and_later_values_replace_earlier_ones() {
    prints(
        r#"struct line { struct { int x, y; } ends[2]; char *name; union { char c; int n; } u; };
        int v[] = {1, [4] = 5, 6, [1] = 2, [0] = 9};
        struct line g = {.name = "g", {.n = 300}, .ends[0].y = 1, 2, 3};
        int length(struct line l) { return l.ends[1].x - l.ends[0].x; }
        int main() {
            for (int i = 0; i < 2; i++) {
                struct line l = {.ends = {{7, 7}, {7, 7}}, .ends[1] = {.y = i + 4}};
                printf("%d%d%d ", l.ends[0].y, l.ends[1].x, l.ends[1].y);
                l.ends[1].x = 1;
            }
            int *p = (int[]){v[0], v[1]};
            printf("%d %d%d%d ", (int) (sizeof v / sizeof *v), p[0], p[1], v[5]);
            printf("%s%d %d ", g.name, g.u.n, g.ends[1].y);
            printf("%d", length((struct line){.ends[1].x = v[4]}));
        }"#,
        "704 705 6 926 g300 3 5",
    );
    refuses(&[
        ("int v[2] = {[2] = 1}; int main() {}", "no such part"),
        ("int v[2] = {.x = 1}; int main() {}", "no such part"),
        ("int v[2] = {[0][0] = 1}; int main() {}", "no such part"),
        ("struct s { int age; } x = {.aeg = 1}; int main() {}", "did you mean `age`"),
        ("int v[2] = {[1] = 1, 2}; int main() {}", "more than"),
        ("struct s { int a; } x = 1; int main() {}", "expected `struct s`"),
    ]);
}

#[test]
fn an_array_of_variable_length_lasts_as_long_as_its_scope() {
    let source = r#"int trace(int n, int m[n][n]) { return n ? m[n - 1][n - 1] + m[0][0] : 0; }
        int depth(int n) {
            char own[n + 1];
            own[n] = n;
            return n == 0 ? 0 : depth(n - 1) + own[n];
        }
        int main() {
            int n = 3, total = 0;
            int m[n][n], fixed[2][n];
            n = 50;
            for (int i = 0; i < 9; i++) m[i / 3][i % 3] = i + 1;
            for (int turn = 0; turn < 400; turn++) {
                long scratch[n];
                scratch[n - 1] = turn;
                if (turn % 2) continue;
                total += depth(2) + (scratch[n - 1] == turn);
            }
            printf("%d %d %d", trace(3, m), total, (int) (sizeof m / sizeof(int) + sizeof fixed / sizeof fixed[0]));
        }"#;
    prints(source, "10 800 11");
    prints_on_the_hosts(source, "", "10 800 11");
    for length in ["3000", "-1", "65537"] {
        let source = "int main() {\n long n; scanf(\"%ld\", &n);\n int v[n]; v[0] = 1;\n}";
        let sandbox = Sandbox::with(&[("a.birl", source)]);
        sandbox.feed("mvn run a.birl", length).exits(3).says(&["out of memory", "a.birl:3"]);
    }
    refuses(&[
        ("int n = 2; int v[n]; int main() {}", "must be a constant"),
        ("int main() { int n = 2; static int v[n]; }", "must be a constant"),
        ("int main() { int n = 2; struct { int v[n]; } s; }", "must be a constant"),
        ("int main() { int n = 2, v[n] = {0}; }", "`memset`"),
        ("int main() { int n = 2; goto in; int v[n]; in: v[0] = 1; }", "skips the declaration"),
        ("int main() { int n = 2; switch (n) { int v[n]; case 2: ; } }", "skips the declaration"),
    ]);
}
