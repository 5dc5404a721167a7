//! `reference`, `vary` and `compare`.

use crate::sandbox::Sandbox;

const SUM: &str = "LD X\nAD Y\nMM RES\nE HM E\nX K =0\nY K =0\nRES K =0\nODD K =37\n";

fn against(reference: &str, source: &str, case: &str) -> Sandbox {
    let spec = format!("sources = ['a.asm']\nreference = ['r.asm']\n[[case]]\nname = 'c'\n{case}");
    Sandbox::with(&[("r.asm", reference), ("a.asm", source), ("t.toml", &spec)])
}

#[test]
fn failures_are_counted_and_the_smallest_is_shown() {
    let case = "vary = { X = '-40..40', Y = [5, -1, 3, 3] }\ncompare = ['RES']";
    against(SUM, SUM, case)
        .run("mvn test t.toml")
        .exits(0)
        .says_nothing()
        .shows(&["all 243 inputs"]);
    let sandbox = against(SUM, &format!("LD X\nJN E\n{SUM}"), case);
    sandbox.run("mvn test t.toml --report g.json").exits(1).shows(&[
        // The sum is 0 for X = -5 and X = -3, and so is right by chance.
        "fails on 118 of 243 inputs; the smallest is X = -1, Y = -1",
        "RES: expected FFFE  -2, got 0000  0",
        "--set X==-1 --set Y==-1",
    ]);
    let inputs = &sandbox.json("g.json")["submissions"][0]["cases"][0]["inputs"];
    assert_eq!((&inputs["tried"], &inputs["failed"]), (&243.into(), &118.into()));
}

#[test]
fn failures_are_counted_exactly_where_one_digest_stands_for_several_inputs() {
    let case = "vary = { X = '0..32766', Y = [1, 2] }\ncompare = ['RES']";
    against(SUM, SUM, case).run("mvn test t.toml").exits(0).shows(&["all 65534 inputs"]);
    // Wrong in the middle of a block, and in the last, which is short.
    let source = format!("LD X\nSB ODD\nJZ E\nLD X\nSB TOP\nJZ E\n{SUM}TOP K =32766");
    against(SUM, &source, case)
        .run("mvn test t.toml")
        .exits(1)
        .shows(&["fails on 4 of 65534 inputs; the smallest is X = 37, Y = 1"]);
}

#[test]
fn a_large_space_is_sampled_from_its_edges_and_says_so() {
    let case =
        "vary = { X = '-32768..32767', Y = '-32768..32767' }\ncompare = ['RES']\nmax_inputs = 200";
    against(SUM, SUM, case)
        .run("mvn test t.toml")
        .exits(0)
        .shows(&["a sample of 200 of the 4294967296 inputs"]);
    let source = format!("LD X\nSB TOP\nJZ E\n{SUM}TOP K =32767");
    let sandbox = against(SUM, &source, case);
    let first =
        sandbox.run("mvn test t.toml").exits(1).shows(&["200 sampled inputs", "X = 32767, Y = 0"]);
    assert_eq!(sandbox.run("mvn test t.toml").stdout, first.stdout);
}

#[test]
fn a_submission_that_never_halts_is_run_to_the_limit_once() {
    let case = "vary = { X = '0..99', Y = '0..99' }\ncompare = ['RES']";
    for endless in ["L JZ L", "JZ L\nJP GO\nL PD /100\nPD /100\nJP L\nGO LV =0"] {
        against(
            SUM,
            &format!("LD X\nSB ODD\n{endless}\n{SUM}"),
            &format!("{case}\nmax_steps = 9000"),
        )
        .run("mvn test t.toml")
        .exits(1)
        .shows(&[
            "fails on 1 of the first 3701 of 10000 inputs",
            "X = 37, Y = 0",
            "still running",
        ]);
    }
}

#[test]
fn what_the_reference_cannot_do_is_the_teachers_error() {
    let quotient = SUM.replace("AD", "DV");
    for (reference, case, pieces) in [
        (
            &quotient[..],
            "vary = { Y = '0..9' }\ncompare = ['RES']",
            &["reference fails on Y = 0", "zero"][..],
        ),
        (
            SUM,
            "vary = { Z = '0..9' }\ncompare = ['RES']",
            &["in the reference", "`Z`", "t.toml:5:10"],
        ),
        (SUM, "compare = ['RESS']", &["did you mean `RES`", "t.toml:5"]),
        (SUM, "expect = { RESS = 1 }", &["did you mean `RES`", "t.toml:5"]),
        (SUM, "vary = { X = '0..70000' }\ncompare = ['RES']", &["`70000`", "t.toml:5"]),
        (SUM, "vary = { X = '9..0' }\ncompare = ['RES']", &["from low to high", "t.toml:5"]),
        (SUM, "vary = { X = '0..9' }\nstdin = '{y}'", &["`vary` has no `y`", "t.toml:6"]),
        (SUM, "vary = { X = '0..9' }\nstdin = '{X:2q}'", &["not a format", "t.toml:6"]),
        ("LD NOWHERE", "compare = ['ac']", &["r.asm:1"]),
    ] {
        let ran = against(reference, SUM, case).run("mvn test t.toml").exits(1).says(pieces);
        assert_eq!(ran.stdout, "");
    }
    against(&SUM.replace("AD", "SB"), SUM, "set = { Y = 1 }\nexpect = { RES = 1 }")
        .run("mvn test t.toml")
        .exits(0)
        .says(&["warning[reference-fails]"]);
}

#[test]
fn values_are_typed_in_each_format() {
    let case = "vary = { n = [-5], c = [65], s = ['ok'] }\n\
                stdin = '{n}|{n:04}|{n:4}|{n:X}|{c:04x}|{c:c}|{s:3}|{{}}'\ncompare = ['ac']";
    against("LV =1\nHM /0", "HM /0", case)
        .run("mvn test t.toml")
        .shows(&[r#"--type="-5\x7C-005\x7C  -5\x7CFFFB\x7C0041\x7CA\x7C ok\x7C\x7B\x7D""#]);
}

#[test]
fn the_screen_disks_and_a_run_of_words_are_compared() {
    let program = |first| format!("LV {first}\nPD /100\nPD /300\nMM /802\nHM /0");
    against(
        &program("/41"),
        &program("/42"),
        "disks = { 0 = '' }\ncompare = ['stdout', 'disks', '0x800..0x804', 'ac']",
    )
    .run("mvn test t.toml")
    .exits(1)
    .shows(&[
        "stdout: expected \"A\", got \"B\"",
        "disk 0: expected",
        "0x800+2: expected 0041",
        "ac: expected 0041",
    ]);
}

#[test]
fn a_compiled_routine_is_held_to_one_in_another_file() {
    let routine = |body| format!("int f(int n) {{ return {body}; }}\nint main() {{ }}");
    let spec = "sources = ['a.birl']\nreference = ['r.birl']\n[[case]]\nname = 'c'\ncall = 'f'\n\
                vary = { n = '-20..20' }\ncompare = ['ac']";
    Sandbox::with(&[
        ("r.birl", &routine("n / 2")),
        ("a.birl", &routine("n >> 1")),
        ("t.toml", spec),
    ])
    .run("mvn test t.toml")
    .exits(1)
    .shows(&["fails on 10 of 41 inputs; the smallest is n = -1"]);
}
