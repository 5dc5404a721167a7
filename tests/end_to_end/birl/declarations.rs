//! Declarators, `const`, unions, linkage and pointers to functions.

use super::{prints, prints_on_the_hosts, refuses};
use crate::sandbox::Sandbox;

#[test]
fn a_type_name_is_hidden_by_a_variable_and_comes_back_after_its_scope() {
    prints(
        r#"typedef struct { int n; } queue;
        typedef int bool, T;
        void clear(queue *queue) { queue->n = 0; }
        int main() {
            queue q; bool b = 7; clear(&q);
            { int T = 3; T * b; b = T * b; }
            for (int T = 0; T < 1; T++) b++;
            T *p = &b;
            printf("%d %d", q.n, *p);
        }"#,
        "0 22",
    );
}

#[test]
fn declarators_nest() {
    prints(
        r#"int m[2][3] = {{1, 2, 3}, {4, 5, 6}};
        int (*row(int at))[3] { return m + at; }
        int area(a, b) { return a * b; }
        int main(int argc, char *argv[]) {
            int (*rows)[3] = m, *(cells[2]) = {m[0], m[1]};
            printf("%d %d %d %d ", rows[1][2], (*row(1))[0], *cells[1], 1[*m]);
            printf("%d %d %d", (int) (sizeof(char (*[4])[9]) / sizeof(char *)), area(2, argc), !argv[1]);
        }"#,
        "6 4 4 2 4 2 1",
    );
}

#[test]
fn every_declaration_of_a_global_means_the_same_variable() {
    prints(
        r#"extern int n, v[];
        int *p = &n;
        static int twice, twice = 2;
        int n = 4, n, v[] = {7, 8};
        int get(void) { return n; }
        int main() {
            int n = 1, get = 5;
            { extern int n; int get(void); n++; printf("%d ", get()); }
            printf("%d %d %d %d %d", n, get, *p, twice, v[sizeof v / sizeof *v - 1]);
        }"#,
        "5 1 5 5 2 8",
    );
}

#[test]
fn the_fields_of_a_union_share_their_bytes() {
    let source = r#"union number { char tag; long whole; struct { short a, b; } pair; };
        union number same(union number n) { return n; }
        int main() {
            union number n = {'x'}, m;
            putchar(n.tag);
            n.whole = -1; m = same(n);
            printf("%d %d", m.pair.b, sizeof n == sizeof(long));
        }"#;
    prints(source, "x-1 1");
    Sandbox::with(&[("a.birl", source)])
        .feed("mvn monitor a.birl", "break a.birl:7\ncontinue\nprint m\nprint m.pair.b\n")
        .shows(&["whole = -1, pair = {a = -1, b = -1}", "m.pair.b = -1"]);
}

#[test]
fn functions_are_called_through_pointers() {
    let source = r#"typedef struct { int x, y; } point;
        typedef int operation(int, int);
        operation add;
        int add(int a, int b) { return a + b; }
        int times(int a, int b) { return a * b; }
        point flip(point p) { point q = {p.y, p.x}; return q; }
        int fold(operation f, int n) { return n == 1 ? 1 : f(n, fold(f, n - 1)); }
        operation *pick(int at) { static operation *all[] = {add, &times}; return all[at]; }
        int main() {
            struct { point (*move)(point); } table = {flip};
            point p = {1, 2};
            int (*open)() = abs;
            printf("%d %d %d ", fold(add, 4), fold(pick(1), 4), (**pick(0))(1, 2));
            printf("%d %d %d", table.move(p).x, open(-3), pick(0) == add && pick(1) != add);
        }"#;
    prints(source, "10 24 3 2 3 1");
    prints_on_the_hosts(source, "", "10 24 3 2 3 1");
    let null = "int main() {\n void (*f)(void) = NULL;\n f();\n}";
    Sandbox::with(&[("a.birl", null)]).run("mvn run a.birl").exits(3).says(&["bad address"]);
}

#[test]
fn what_is_const_cannot_be_written_in_any_way() {
    let writes = [
        "const int v[2] = {1, 2}; v[0] = 5;",
        "int n; const int *p = &n; ++*p;",
        "int n; int *const p = &n; p++;",
        "struct s { int a[2]; }; const struct s x = {{1}}; x.a[1] += 1;",
        "struct s { const int a; } x = {1}, *p = &x; p->a = 2;",
        "typedef const int fixed; fixed n = 1; n = 2;",
        "const int n = 1; scanf(\"%d\", &n);",
    ];
    for body in writes {
        refuses(&[(&format!("int main() {{ {body} }}"), "is `const`")]);
    }
    refuses(&[("void f(const int n) { n = 1; } int main() {}", "is `const`")]);
    prints(
        "int main() { char a[] = \"x\"; const char *p = a; p++; char *const q = a; *q = 'y'; puts(a); }",
        "y\n",
    );
}

#[test]
fn declarations_that_disagree_are_refused() {
    refuses(&[
        ("extern int n; int main() { return n; }", "never defined"),
        ("int f(int); int main() { return f(1); }", "never defined"),
        ("int n = 1; int n = 2; int main() {}", "declared twice"),
        ("int n; long n; int main() {}", "there it is `MONSTRO n`"),
        ("int n; int main() { extern char n; }", "disagrees"),
        ("int f; int f(void) { return 1; } int main() {}", "disagrees"),
        ("static int n; int n; int main() {}", "`static` in one"),
        ("int main() { int n; extern int n; }", "declared twice"),
        ("int main() { extern int n = 1; }", "cannot give it a value"),
        ("static extern int n; int main() {}", "already `static`"),
        ("int f(int a, int a); int main() {}", "declared twice"),
        ("struct s { int a; }; union s x; int main() {}", "name of a `struct`"),
        ("struct s { int a; } f(void) { return f(); } int main() { f().a = 1; }", "not a variable"),
        ("main() {}", "the type of its result"),
        ("int main() { if (1) int n = 0; }", "cannot be here"),
    ]);
}

#[test]
fn a_pointer_that_would_read_other_values_is_an_error_until_it_is_allowed() {
    let sandbox = Sandbox::with(&[
        ("a.birl", "int main() { float x = 1; int *p = &x; }"),
        ("b.birl", "int main() { int m[2][2], *p = m; }"),
    ]);
    sandbox.run("mvn build a.birl").exits(1).says(&["--allow incompatible-pointer"]);
    sandbox.run("mvn build a.birl --allow pointer-type").exits(0).says_nothing();
    sandbox.run("mvn build b.birl").exits(0).says(&["warning[pointer-type]"]);
}

#[test]
fn a_designator_cannot_reach_into_a_value_given_whole() {
    let cause = "already given a value";
    let with_pair = |list| {
        format!(
            "struct P {{ int x, y; }} p; int main() {{ struct {{ struct P a; }} q = {{{list}}}; }}"
        )
    };
    refuses(&[
        (&with_pair(".a = p, .a.x = 5"), cause),
        (&with_pair(".a = p, .a.y = 5"), cause),
        (r#"char s[2][4] = {[0] = "abc", [0][1] = 'x'}; int main() {}"#, cause),
    ]);
    prints(
        r#"struct P { int x, y; } p = {1, 2};
        int main() {
            struct { struct P a, b, c; } q = {.a.y = 5, .a = p, .b = {3, 4}, .b.x = 6, .c = p, .c = {7}};
            printf("%d%d %d%d %d%d", q.a.x, q.a.y, q.b.x, q.b.y, q.c.x, q.c.y);
        }"#,
        "12 64 70",
    );
}

#[test]
fn the_corners_of_c_that_are_missing_are_named() {
    refuses(&[
        ("struct S { int n, v[]; }; int main() {}", "not supported: a field that is an array"),
        ("int main() { double x = 0x1p3; }", "not supported: a floating-point number in hex"),
        ("int main() { puts(__DATE__); }", "not supported"),
    ]);
}
