//! Macros, conditionals and includes.

use super::{prints, prints_on_the_hosts, refuses};
use crate::sandbox::Sandbox;

#[test]
fn a_macro_is_expanded_where_it_is_used() {
    prints(
        r#"int SIDE = 5, n = 1;
        #define AREA (SIDE * SIDE)
        #define SIDE 3
        #define n (n + 1)
        int main() { printf("%d %d ", AREA, n);
        #undef SIDE
        printf("%d", AREA); }"#,
        "9 2 25",
    );
}

#[test]
fn macros_take_arguments_and_make_tokens() {
    prints_on_the_hosts(
        r#"# define MAX(a, b) ((a) > (b) ? \
            (a) : (b))
        #define TEXT(x) #x
        #define VALUE(x) TEXT(x)
        #define JOIN(a, b) a ## b
        #define SAY(format, ...) printf(format, ## __VA_ARGS__)
        #define TWICE(f) f(f(1))
        #define NEXT(x) x + 1
        #define LATER NEXT
        #define NOTHING()
        #define whole short
        int main() {
            whole JOIN(x, 1) = MAX(MAX(1, (2, 7)), 3), NEXT = JOIN(, 4) NOTHING();
            SAY("%d %d %d %d|", x1, TWICE(NEXT), LATER(5), NEXT);
            SAY(TEXT( a  +"\n" ) VALUE(JOIN(1, 2)) "|");
        }"#,
        "",
        r#"7 3 6 4|a +"\n"12|"#,
    );
}

#[test]
fn conditionals_choose_and_what_they_skip_is_not_read() {
    prints(
        r#"#define N 4
        #pragma it's anything
        int main() {
        #if defined N && !defined(M) && N * 2 > 7 && (M == 0 || 1 / M)
            putchar('a');
        #  if 0
            it's not C, and has @ and "
        #    error never
        #  elif N == 4 ? 1 : 0
            putchar('b');
        #  elif 1
            putchar('c');
        #  endif
        #else
            putchar('d');
        #endif
        #ifndef N
            putchar('e');
        #endif
        }"#,
        "ab",
    );
}

#[test]
fn mistakes_in_directives_are_named() {
    refuses(&[
        ("#defin N 1\nint main() {}", "did you mean `define`"),
        ("#if 1\nint main() {}", "no `#endif`"),
        ("#endif\nint main() {}", "has no `#if`"),
        ("#if 1 +\n#endif\nint main() {}", "cannot work out"),
        ("#if 1 / 0\n#endif\nint main() {}", "divides by zero"),
        ("#error too small\nint main() {}", "too small"),
        ("#define F(int x) x\nint main() { return F(1); }", "different names"),
        ("#define F(a, b) a\nint main() { return F(1); }", "takes 2, and gets 1"),
        ("#define F(a) a ## +\nint main() { return F(1); }", "not one token"),
        ("#include \"gone.h\"\nint main() { T x; }", "gone.h"),
        ("#include \"a.birl\"\nint main() {}", "#pragma once"),
    ]);
}

#[test]
fn an_error_in_a_macro_shows_the_use_and_the_definition() {
    let source = "#define N 10;\n#define SIZE (N)\nint main() {\n int v[SIZE];\n}";
    Sandbox::with(&[("a.birl", source)]).run("mvn build a.birl").exits(1).says(&[
        "--> a.birl:4",
        "#define N 10;",
        "#define SIZE",
    ]);
}

#[test]
fn macros_that_multiply_stop_at_a_limit() {
    let levels = (1..40).map(|n| format!("#define M{n}(x) M{0}(x) + M{0}(x)\n", n - 1));
    let source = format!("#define M0(x)\n{}int main() {{ M39(1); }}", levels.collect::<String>());
    Sandbox::with(&[("a.birl", &source)]).run("mvn build a.birl").exits(1).says(&["limit"]);
}

#[test]
fn an_included_file_is_compiled_debugged_and_blamed_at_its_own_lines() {
    let sandbox = Sandbox::with(&[
        (
            "a.birl",
            "#include \"stdio.h\"\n#include \"lib/half.h\"\n#include \"lib/two.h\"\nint main() {\n printf(\"%d\", share(8, TWO));\n share(1, 0);\n}",
        ),
        ("lib/half.h", "#include \"two.h\"\nint share(int n, int parts) {\n return n / parts;\n}"),
        ("lib/two.h", "#pragma once\nenum { TWO = 2 };"),
    ]);
    sandbox.run("mvn run a.birl -Og").exits(3).prints("4").says(&["half.h:3"]);
    sandbox
        .feed("mvn monitor a.birl", "break half.h:3\ncontinue\nprint parts\n")
        .shows(&["parts = 2"]);
    sandbox.write("lib/two.h", "#pragma once\nenum { TWO = too };");
    sandbox.run("mvn build a.birl --target c").exits(1).says(&["two.h:2", "included here"]);
}

#[test]
fn a_condition_is_unsigned_where_an_operand_is() {
    let all_true = [
        "-1 > 0u",
        "0xFFFFFFFFFFFFFFFF > 0",
        "(1 ? -1 : 0u) > 0",
        "(1 ? -1 : 1u / 0) > 0",
        "-2 / 2u == 0x7FFFFFFFFFFFFFFF",
        "~0u >> 63 == 1",
        "-1 >> 1u < 0",
        "(0u < 1) - 2 < 0",
        "!0u - 2 < 0",
        "~0u * ~0u == 1",
    ];
    let tests =
        all_true.map(|it| format!("#if {it}\nputchar('y');\n#else\nputchar('n');\n#endif\n"));
    prints(&format!("int main() {{\n{}}}", tests.concat()), "yyyyyyyyyy");
}

#[test]
fn a_condition_knows_the_constants_of_the_headers() {
    let source = r#"#include <limits.h>
        #include "stdio.h"
        #ifndef INFINITY
        #define INFINITY 9999
        #endif
        #undef BUFSIZ
        int main() {
        #if INT_MAX > 32767
            printf("wide ");
        #elif INT_MIN == -32768 && UINT_MAX == 65535
            printf("narrow ");
        #endif
        #if defined EOF && defined NULL && defined LLONG_MAX && !defined BUFSIZ && !defined M_PI
            printf("%d ", INFINITY);
        #endif
        #if EOF < 0 && ULONG_MAX == 4294967295 && LLONG_MIN < 0 && ULLONG_MAX > LLONG_MAX && true
            printf("ok");
        #endif
        }"#;
    let sandbox = Sandbox::with(&[("a.birl", source)]);
    sandbox.run("mvn run a.birl -q").says_nothing().prints("narrow 9999 ok");
    sandbox.run("mvn run a.birl -q --int-bits 32").says_nothing().prints("wide 9999 ok");
}

#[test]
fn ndebug_counts_as_it_stands_at_the_include() {
    let cases = [
        ("#define NDEBUG\n#include <assert.h>", "0"),
        ("#include <assert.h>\n#define NDEBUG", "1"),
        ("#define NDEBUG\n#undef NDEBUG\n#include <assert.h>", "1"),
    ];
    for (head, count) in cases {
        prints(
            &format!("{head}\nint main() {{ int n = 0; assert(++n); printf(\"%d\", n); }}"),
            count,
        );
    }
}

#[test]
fn a_program_can_ask_for_its_standard_and_its_functions_name() {
    prints(
        r#"#if __STDC_VERSION__ >= 199901L
        #define HERE() printf("%s:%d ", __func__, (int) sizeof __func__)
        #endif
        void soma(void) { HERE(); }
        int main() { soma(); HERE(); }"#,
        "soma:5 main:5 ",
    );
}
