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
