//! The MVN's runtime is cut to what each program uses. Each way of cutting it is held to the IR's
//! interpreter, on a machine whose unloaded memory is not zero.

use crate::random::Dice;
use crate::sandbox::Sandbox;

#[track_caller]
fn agrees(body: &str, inputs: &[&str]) {
    let sandbox = Sandbox::with(&[("a.birl", &format!("int main() {{ {body} }}"))]);
    for input in inputs {
        let expected = sandbox.feed("mvn run a.birl --target ir", input).exits(0).stdout;
        assert!(!expected.is_empty(), "{body}");
        let ran = sandbox.feed("mvn run a.birl --random-memory 7", input);
        assert_eq!(ran.stdout, expected, "{body}\n{input:?}\n{}", ran.stderr);
        ran.exits(0);
    }
}

#[test]
fn each_format_is_right_alone_and_beside_any_other() {
    let formats = [
        ("%d", "n"),
        ("%7d", "n"),
        ("%u", "n"),
        ("%ld", "n * 65536L"),
        ("%+d", "n"),
        ("%-7d", "n"),
        ("%07d", "n"),
        ("%.0d", "n"),
        ("%.14d", "n"),
        ("%o", "n"),
        ("%X", "n"),
        ("%.0f", "x"),
        ("%.3f", "x"),
        ("% f", "x"),
        ("%9.1f", "x"),
        ("%09.2f", "x"),
        ("%-9.0f", "x"),
    ];
    for (at, (first, a)) in formats.iter().enumerate() {
        for (second, b) in &formats[at..] {
            agrees(
                &format!(
                    r#"int ns[] = {{0, 7, -45, 32767, -32768, 1000, 171}};
                    float xs[] = {{0, -2.5f, 1.0f / 0, 0.0f / 0, -1.0f / 0, 1e-30f, 999.9996f}};
                    for (int i = 0; i < 7; i++) {{
                        int n = ns[i];
                        float x = xs[i];
                        printf("{first}|{second}|\n", {a}, {b});
                    }}"#
                ),
                &[""],
            );
        }
    }
}

#[test]
fn each_way_of_reading_is_right_alone_and_beside_any_other() {
    let reads = [
        r#"scanf("%d", &n); printf("%d,", n);"#,
        r#"printf("%d,", scanf("%d", &n));"#,
        r#"scanf("%f", &x); printf("%.2f,", x);"#,
        r#"printf("%d,", getchar());"#,
        r#"scanf(" %c", &c); printf("%d,", c);"#,
    ];
    let inputs = ["12 -34\t+5\r\n-32768\x0b\x0c 1\r2\x003 70000 9", " 8 -- 4 +x/:\x08\x0e!", ""];
    for (at, first) in reads.iter().enumerate() {
        for second in &reads[at..] {
            let declarations = "int n = 1; float x = 1; char c = 1;";
            agrees(
                &format!("{declarations} for (int i = 0; i < 9; i++) {{ {first} {second} }}"),
                &inputs,
            );
        }
    }
}

#[test]
fn a_float_is_read_exactly_however_many_digits_it_has() {
    let mut dice = Dice::new(3);
    let mut input = String::new();
    for length in 1..60 {
        let digits: String = (0..length).map(|_| dice.below(10).to_string()).collect();
        let (whole, fraction) = digits.split_at(dice.below(length.min(30)));
        input += &format!("{whole}.{fraction}e{} ", dice.below(12) as i32 - 6);
    }
    let single = r#"scanf("%f", &x); printf("%.30f\n", x);"#;
    let double = r#"scanf("%lf", &y); printf("%.60f\n", y);"#;
    for body in [single, double, &format!("{single} {double}")] {
        agrees(&format!("float x; double y; for (int i = 0; i < 29; i++) {{ {body} }}"), &[&input]);
    }
}

#[test]
fn a_word_becomes_a_float_and_a_decimal() {
    for ty in ["float", "double"] {
        let each = format!(r#"{ty} x = n; printf("%d %.1f\n", n, x);"#);
        agrees(
            &format!(
                "for (int n = -32768; n < 32000; n += 257) {{ {each} }}
                 for (int n = -12; n < 12; n++) {{ {each} }}
                 for (int n = 32767; n; n /= 10) {{ {each} }}"
            ),
            &[""],
        );
    }
}

#[test]
fn what_is_not_a_number_does_not_spoil_the_next_operation() {
    for uses in [r#"printf("%f ", nan);"#, "n = nan < 1;", "n = nan;", "x = nan + 1;"] {
        let start = "float zero = getchar() - 48, nan = zero / zero, x; int n;";
        agrees(&format!(r#"{start} {uses} printf("%f", zero + 2);"#), &["0"]);
    }
}

#[test]
fn a_patched_instruction_is_made_from_another_only_while_its_index_stands() {
    agrees(
        r#"int v[8] = {1, 2, 3, 4, 5, 6, 7, 8}, i = getchar() - 48, *p = &v[i];
        char s[8] = "abcdefg";
        v[i + 1] = v[i] + v[i - 1];
        i++;
        v[i] += v[i + 2];
        if (v[i] > 3) v[i - 2] = s[i] + s[i + 1]; else i = 0;
        p[1] = v[i] + p[-1];
        for (i = 0; i < 8; i++) printf("%d ", v[i]);"#,
        &["1", "2", "4"],
    );
}

#[test]
fn the_error_word_is_zero_again_after_a_number_is_printed() {
    let source = r#"int n; int main() { printf("%d", n); }"#;
    for number in [0, 7, -1, 10, -2026, 32767, -32768] {
        let sandbox = Sandbox::with(&[("a.birl", source)]);
        sandbox
            .run(&format!("mvn run a.birl -q --set n=={number} --report r.json"))
            .prints(&number.to_string());
        assert_eq!(&sandbox.json("r.json")["memory"].as_str().unwrap()[4..8], "0000", "{number}");
    }
}
