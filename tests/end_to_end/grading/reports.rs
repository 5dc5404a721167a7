//! What is shown and written of the grades.

use super::spec;
use crate::sandbox::{Ran, Sandbox, has_tool};

#[test]
fn long_output_is_shown_as_the_lines_that_differ() {
    let lines: String = (1..=50).map(|number| format!("{number}\\n")).collect();
    let tests = format!("sources = ['a.birl']\n[[case]]\nname = 'c'\nstdout = \"{lines}\"");
    let source = "int main() { for (int n = 1; n <= 50; n++) if (n != 7) printf(\"%d\\n\", n == 30 ? 0 : n); }";
    Sandbox::with(&[("a.birl", source), ("t.toml", &tests)]).run("mvn test t.toml").exits(1).shows(&[
        "stdout differs (- expected, + got):\n        -   7 \"7\\n\"\n        -  30 \"30\\n\"\n        +  29 \"0\\n\"\n      to replay",
    ]);
}

#[test]
fn many_failed_cases_fit_a_screen_and_the_report_has_them_all() {
    let cases: String =
        (1..=32).map(|n| format!("[[case]]\nname = '{n}'\nexpect = {{ ac = {n} }}\n")).collect();
    let sandbox = spec("HM /0", &cases);
    let ran =
        sandbox.run("mvn test t.toml --report g.json").exits(1).shows(&["32 cases fail in all"]);
    assert!(ran.stdout.lines().count() < 30, "{}", ran.stdout);
    assert_eq!(sandbox.text("g.json").matches("ac: expected").count(), 32);
}

#[test]
fn a_replay_is_one_line_that_a_shell_takes_with_every_byte() {
    if !has_tool("sh") {
        return;
    }
    // It adds up all that is typed and all that the disk holds.
    let source = format!(
        "{}LD SUM\nHM /0\nSUM K =0\nK3 K =3",
        "GD /000\nAD SUM\nML K3\nMM SUM\nGD /300\nAD SUM\nMM SUM\n".repeat(130)
    );
    let bytes: Vec<_> = (0..=255).collect();
    let sandbox = spec(
        &source,
        &format!(
            "[[case]]\nname = 'c'\nstdin = {bytes:?}\ndisks = {{ 0 = {bytes:?} }}\nset = {{ SUM = \"'$'\" }}\nexpect = {{ ac = 0 }}"
        ),
    );
    sandbox.run("mvn test t.toml --report g.json").exits(1);
    let case = &sandbox.json("g.json")["submissions"][0]["cases"][0];
    let (command, script) = case["replay"].as_str().unwrap().split_once("\n> ").unwrap();
    let got = case["problems"][0].as_str().unwrap().split_once("got ").unwrap().1;
    Ran::of(
        sandbox.program("sh").args(["-c", command]),
        format!("{script}\nprint AC\n").as_bytes(),
    )
    .exits(0)
    .shows(&[got]);
}

#[test]
fn typed_text_and_held_disks_serve_a_plain_run() {
    let sandbox = spec("GD /000\nPD /100\nGD /000\nPD /301\nGD /301\nPD /100\nHM /0", "");
    sandbox.feed(r"mvn run a.asm -q --type \x4F\\ --disk-holding 1=a::b", "unread").prints("O\\a:");
    sandbox
        .feed(
            "mvn monitor a.asm --type OK\\x01! --disk-holding 1=a:b",
            "continue\ndisk 1\ndisk 2\n",
        )
        .shows(&[r#""a\x01!""#])
        .says(&["no disk `2`"]);
    sandbox.run(r"mvn run a.asm --type \x4").exits(2).says(&["--type", "two hexadecimal digits"]);
    sandbox.run("mvn run a.asm --disk-holding 1=ab").exits(2).says(&["0=hello:l"]);
}

#[test]
fn grades_open_in_a_brazilian_spreadsheet_and_in_jenkins() {
    let sandbox = spec("", "[[case]]\nname = 'a;=1'\npoints = 2.625\nexpect = { ac = 0 }");
    sandbox.write("João/a.asm", "HM /0");
    sandbox.run("mvn test t.toml João --csv g.csv --csv-style pt --junit g.xml").exits(0);
    assert_eq!(
        sandbox.text("g.csv"),
        "\u{FEFF}folder;points;max_points;\"a;'=1\"\nJoão;2,625;2,625;2,625\n"
    );
    assert!(
        sandbox
            .text("g.xml")
            .contains(r#"<testsuites name="mvn test" tests="1" failures="0" errors="0">"#)
    );
}
