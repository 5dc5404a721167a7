//! The compilers as users meet them: sizes, stages, messages and the monitor.

use crate::sandbox::Sandbox;

fn main_of(body: &str) -> String {
    format!("HORA DO SHOW\n{body}\nBIRL\n")
}

#[test]
fn the_factorial_is_a_short_loop_that_leaves_its_result_at_000c() {
    let sandbox = Sandbox::copy_of("samples");
    sandbox.run("mvn run fat.birl --dump 000c:000d --report r.json").shows(&["02 D0"]);
    let report = sandbox.json("r.json");
    assert!(report["words"].as_u64().unwrap() <= 22);
    assert!((30..=70).contains(&report["steps"].as_u64().unwrap()));
}

#[test]
fn a_constant_line_costs_little_beyond_its_text() {
    let line = "Trinta e sete anos, caralho! Vem, monstro!";
    let sandbox = Sandbox::with(&[(
        "a.birl",
        &main_of(&format!("CE QUER VER ESSA PORRA? (\"{line}\\n\");")),
    )]);
    sandbox.run("mvn run a.birl --report r.json").prints(&format!("{line}\n"));
    assert!(sandbox.json("r.json")["words"].as_u64().unwrap() <= 25 + line.len() as u64 / 2 + 1);
}

#[test]
fn every_language_shows_each_stage() {
    for (name, source, token, node) in [
        ("a.birl", main_of("MONSTRO x = 41;").as_str(), "HORA DO SHOW", "41"),
        ("a.pl0", "! 41.", "!", "41"),
        ("a.k", "41>o", ">", "41"),
        ("a.fs", "41 EMIT", "EMIT", "41"),
        ("a.l0", "41 + 1", "+", "41"),
    ] {
        let sandbox = Sandbox::with(&[(name, source)]);
        for (stage, piece) in
            [("tokens", token), ("ast", node), ("ir", "function main"), ("asm", "HM")]
        {
            sandbox.run(&format!("birlc {name} -O0 --emit {stage}")).exits(0).shows(&[piece]);
        }
    }
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    let birl = |body| ("a.birl", main_of(body));
    let other = |name, source: &str| (name, source.to_owned());
    for ((name, source), pieces) in [
        (
            birl("MONSTRO total;\ntotl = 1;\nMONSTRO total;"),
            &["`totl`", "a.birl:3:1", "`total`", "a.birl:4:9"][..],
        ),
        (birl("MONSTRO x = 1\nx++;"), &["`;`", "a.birl:2"]),
        (birl("printf(\"%d\", 1.5);"), &["%d", "a.birl:2"]),
        (birl("MONSTRO x; x[1] = 2;"), &["a.birl:2"]),
        (birl("struct s { MONSTRO a : 3; };"), &["not supported", "bit fields"]),
        (
            birl("MONSTRO v[3000]; MONSTRO i; scanf(\"%d\", &i); v[i] = 1;"),
            &["does not fit", "bytes", "v"],
        ),
        (other("a.pl0", "VAR total; totl := 1."), &["`totl`", "a.pl0:1:12", "`total`"]),
        (other("a.pl0", "! 40000."), &["a.pl0:1:3", "--int-bits 32"]),
        (other("a.pl0", "CONST k = 1; k := 2."), &["`k`", "a.pl0:1:14"]),
        (other("a.k", "(a 1>b"), &["a.k:1:1"]),
        (other("a.fs", ": sq dup * ; 3 sqq"), &["undefined word `sqq`", "a.fs:1:16"]),
        (other("a.fs", "1 + ."), &["underflow", "a.fs:1:3"]),
        (other("a.fs", "' dup catch"), &["not supported: `catch`"]),
        (other("a.l0", "65536 * 65536"), &["overflow", "a.l0:1:7"]),
        (other("a.l0", "1 - 2"), &["`-`", "a.l0:1:3"]),
    ] {
        let sandbox = Sandbox::with(&[(name, &source)]);
        sandbox.run(&format!("mvn build {name}")).exits(1).says(pieces);
        assert!(!sandbox.path("a.mvn").exists());
    }
}

#[test]
fn negativa_binds_between_comparisons_and_conjunction() {
    let source = main_of("MONSTRO a = 2; printf(\"%d%d\", NEGATIVA a == 3, NEGATIVA a == 2 && 0);");
    Sandbox::with(&[("a.birl", &source)]).run("mvn run a.birl").prints("10");
}

#[test]
fn kipple_stacks_share_the_free_memory() {
    // The counter and `a` each grow by a cell a turn, to 600 in all.
    let source = "300>n (n-1 7>a n?) (a>b) 33>o";
    Sandbox::with(&[("a.k", source)]).run("mvn run a.k").exits(0).prints("!");
}

#[test]
fn the_monitor_steps_by_line_and_prints_variables() {
    for (name, source, script, pieces) in [
        (
            "a.birl",
            main_of("MONSTRO x = 2;\nTRAPEZIO y = 1.5;\nx = x * 21;\ny = y * x;").as_str(),
            "break a.birl:5\ncontinue\nprint x\nprint y\nnext\nprint y\n",
            &["x = 42", "y = 1.5", "y = 63"][..],
        ),
        (
            "a.pl0",
            "VAR x;\nBEGIN\nx := 5;\nx := x * x;\n! x\nEND.",
            "break a.pl0:4\ncontinue\nprint x\nnext\nprint x\n",
            &["x = 5", "x = 25"],
        ),
        ("a.k", "1>a\n2>a\n3>a", "break a.k:3\ncontinue\nprint a\n", &["a = ", "1", "2"]),
        (
            "a.fs",
            "VARIABLE x\n5 x !\n6 x +!\nx @ .",
            "break a.fs:4\ncontinue\nprint x\n",
            &["x = 11"],
        ),
    ] {
        Sandbox::with(&[(name, source)])
            .feed(&format!("mvn monitor {name} -O0"), script)
            .exits(0)
            .shows(pieces);
    }
}

#[test]
fn widths_from_arguments_prefixes_and_rounding_are_as_in_c() {
    let body = r#"MONSTRO w = getchar() - '0'; TRAPEZIO DESCENDENTE x = w - 0.5;
        printf("%*d|%*d|%#x %#06X %#o %#x|", w, 1, -w, 2, 255, 255, 8, w - 3);
        printf("%.0f %.0f %.0f %.0f", floor(x), ceil(x), floor(-x), ceil(-x));"#;
    Sandbox::with(&[("a.birl", &main_of(body))])
        .feed("mvn run a.birl", "3")
        .prints("  1|2  |0xff 0X00FF 010 0|2 3 -3 -2");
}
