//! The library, but for its mathematics.

use super::{prints, prints_on_the_hosts, reads_and_prints, refuses};
use crate::sandbox::Sandbox;

#[test]
fn the_calls_that_do_nothing_run_no_command_on_any_target() {
    let source = r#"int main() { setlocale(LC_ALL, "Portuguese"); setbuf(stdout, NULL);
        system("echo ran > ran.txt"); fflush(stdin); srand(time(NULL)); printf("%d", rand() <= RAND_MAX); }"#;
    let sandbox = Sandbox::with(&[("a.birl", source)]);
    sandbox.run("mvn run a.birl -q").says_nothing().prints("1");
    for (_, ran) in crate::support::hosts::Hosts::find().run(&sandbox, "a.birl", b"") {
        ran.prints("1");
    }
    assert!(!sandbox.path("ran.txt").exists());
}

#[test]
fn lines_and_sets_are_read_and_scanf_counts_as_c_does() {
    reads_and_prints(
        r#"int main() {
            char line[6], rest[20];
            fgets(line, sizeof line, stdin); fputs(line, stdout); putchar('|');
            gets(rest); printf("%s|", rest);
            printf("%d", scanf("%[a-c]%*[^,;]%*c%5[]x-]", line, rest)); printf("%s%s|", line, rest);
            printf("%d", scanf("%[0-9]", line));
            printf("%d", scanf("!%*d"));
            printf("%d", scanf("%*d"));
            printf("%d%d", !fgets(line, 6, stdin), !gets(line));
        }"#,
        "a long line\ncabdd;]-x!5",
        "a lon|g line|2cab]-x|00-111",
    );
    prints_on_the_hosts(
        r#"int main() {
            int a, b; float x; double y; char word[9];
            int count = sscanf("12/0x1f -2.5e1 .5 end", "%d/%i %f %lf %s %d", &a, &b, &x, &y, word, &a);
            scanf("%f", &x);
            printf("%d %d %d %.1f %.1f %s %d", count, a, b, x, y, word, sscanf(" ", "%d", &a));
        }"#,
        "7.5",
        "5 12 31 7.5 0.5 end -1",
    );
}

#[test]
fn a_format_may_be_chosen_or_be_a_lone_text() {
    prints(
        r#"int main() {
            char *lone = "50%% ";
            for (int n = 0; n < 3; n++) printf(n == 0 ? "none%% " : n == 1 ? "%d item " : "%d items ", n);
            printf(lone);
            lone[0] == '5' ? printf("a") : printf("b");
            printf("%d", putchar(65 + 256));
        }"#,
        "none% 1 item 2 items 50% aA65",
    );
}

#[test]
fn sprintf_formats_and_counts() {
    prints(
        r#"int main() {
            char text[24];
            int length = sprintf(text, "%-4d|%#6x|%+.3d|%c%3s", -7, 255, 5, 'x', "y");
            printf("%s %d ", text, length);
            printf("%d%s", snprintf(text, 3, "%d", 12345), text);
            printf("%d", printf(" %.*s ", 2, "abc"));
        }"#,
        "-7  |  0xff|+005|x  y 21 512 ab 4",
    );
    prints(
        r#"int main() { char text[40]; sprintf(text, "%.2f %g %.1e", 2.675, 0.5f, -1250.0); puts(text); }"#,
        "2.67 0.5 -1.2e+03\n",
    );
    prints_on_the_hosts(
        r#"int main() { printf("%g %g %G %#g %010.3e %.0e %g %-6g| %g", 1e5, 999999.5, 1e-5, 1.5, -9.9996, 25.0, 0.0, -HUGE_VAL, 4.9e-324); }"#,
        "",
        "100000 1e+06 1E-05 1.50000 -1.000e+01 2e+01 0 -inf  | 4.94066e-324",
    );
}

#[test]
fn freed_blocks_are_joined_and_used_again() {
    prints(
        r#"int main() {
            long sum = 0;
            for (int turn = 0; turn < 60; turn++) {
                char *blocks[3];
                for (int i = 0; i < 3; i++) blocks[i] = calloc(100 + turn, 1);
                blocks[0][5] = turn;
                blocks[0] = realloc(blocks[0], 200);
                sum += blocks[0][5] + blocks[2][99];
                for (int i = 0; i < 3; i++) free(blocks[(i + turn) % 3]);
            }
            free(NULL);
            printf("%ld %d", sum, malloc(700) != NULL);
        }"#,
        "1770 1",
    );
    let source = "int main() { int n = 0; while (malloc(100)) n++; printf(\"%d%d%.1f\", n > 5, !malloc(-1), n * 0.0f); }";
    Sandbox::with(&[("a.birl", source)]).run("mvn run a.birl").prints("110.0");
}

#[test]
fn texts_are_searched_cut_and_sorted() {
    prints_on_the_hosts(
        r#"int by_name(const void *a, const void *b) { return strcasecmp(*(char **)a, *(char **)b); }
        int by_size(const void *a, const void *b) { return *(int *)a - *(int *)b; }
        int main() {
            char line[] = ",pear;Fig,,apple", *words[3], copy[9], *end;
            int count = 0, v[200], key = 150;
            for (char *word = strtok(line, ",;"); word; word = strtok(NULL, ",;")) words[count++] = strdup(word);
            qsort(words, count, sizeof *words, by_name);
            for (int i = 0; i < 200; i++) v[i] = i * 37 % 200;
            qsort(v, 200, sizeof(int), by_size);
            for (int i = 0; i < 200; i++) assert(v[i] == i);
            printf("%s %s %s %d ", words[0], words[1], words[2], (int)((int *)bsearch(&key, v, 200, sizeof(int), by_size) - v));
            strncat(strncpy(copy, "ab", 9), "cbdef", 3);
            memmove(copy + 1, copy, 6);
            printf("%s %s %s %d ", copy, strrchr(copy, 'b'), strstr(copy, "bc"), (int)strcspn(copy, "dc"));
            printf("%d%d%d%d ", strncmp("abc", "abd", 2), memcmp("b", "a", 1) > 0, !!ispunct('!'), !!isalnum('_'));
            printf("%ld %ld %.3f ", strtol(" -0x1Az", &end, 0), atol("70000"), atof("1.25e-1"));
            puts(end);
        }"#,
        "",
        "apple Fig pear 150 aabcbd bd bcbd 3 0110 -26 70000 0.125 z\n",
    );
}

#[test]
fn a_false_assertion_stops_the_program_unless_they_are_off() {
    let source = "int main() {\n assert(getchar() == 'a');\n}";
    let sandbox =
        Sandbox::with(&[("a.birl", source), ("b.birl", &format!("#define NDEBUG\n{source}"))]);
    sandbox.feed("mvn run a.birl", "b").exits(3).says(&["assertion", "a.birl:2"]);
    sandbox.feed("mvn run b.birl", "b").exits(0);
}

#[test]
fn what_the_library_lacks_is_refused_by_name() {
    refuses(&[
        ("int main() { FILE *f = fopen(\"a\", \"r\"); }", "not supported: the C function `fopen`"),
        ("int main() { strupr(\"a\"); }", "not supported: the C function `strupr`"),
        ("int main() { return tgammaf(1); }", "not supported: the C function `tgammaf`"),
        ("int main() { return errno; }", "not supported"),
        ("int main() { void *p = printf; }", "`printf` as a value"),
        ("int main() { time = 3; }", "`time` is not declared"),
    ]);
}

#[test]
fn a_program_that_builds_has_room_to_print_its_floats() {
    let mut refused = 0;
    for length in (1300..1600).step_by(15) {
        let source =
            format!("int main() {{ int v[{length}]; float x = getchar(); printf(\"%.20f\", x); }}");
        let ran = Sandbox::with(&[("a.birl", &source)]).feed("mvn run a.birl -q", "1");
        if ran.stderr.contains("does not fit") {
            refused += 1;
        } else {
            ran.prints("49.00000000000000000000");
        }
    }
    assert!((1..20).contains(&refused), "the sizes must straddle the end of memory: {refused}");
}

#[test]
fn a_store_to_the_error_word_is_no_error() {
    let source = "int main() { long *p = NULL; *p = 5; }";
    Sandbox::with(&[("a.birl", source)]).run("mvn run a.birl").exits(0);
}

#[test]
fn the_types_of_exact_width_have_their_formats() {
    super::prints_on_the_hosts(
        r#"int main() {
            uint8_t a; int16_t b; uint32_t c; int64_t d;
            scanf("%" SCNu8 "%" SCNd16 "%" SCNu32 "%" SCNd64, &a, &b, &c, &d);
            printf("%" PRIx8 " %" PRId16 " %" PRIu32 " %" PRId64 " %" PRId32, a, b, c, d, INT32_MIN);
        }"#,
        "200 -300 4000000000 -5000000000",
        "c8 -300 4000000000 -5000000000 -2147483648",
    );
}

#[test]
fn int32_t_is_int_where_int_has_32_bits() {
    let source = r#"int main() { int n = 7; int32_t *p = &n; printf("%d %u", *p, UINT32_MAX); }"#;
    let sandbox = Sandbox::with(&[("a.birl", source)]);
    sandbox.run("mvn run a.birl -q --int-bits 32").says_nothing().prints("7 4294967295");
    sandbox.run("mvn build a.birl").exits(1).says(&["incompatible-pointer"]);
}
