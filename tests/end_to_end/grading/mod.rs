//! `mvn test`.

mod every_input;
mod keys;
mod reports;

use crate::sandbox::{Ran, Sandbox, entries};

const HALTS_WITH_ONE: &str = "[[case]]\nname = \"one\"\nexpect = { ac = 1 }\n";

fn spec(source: &str, cases: &str) -> Sandbox {
    Sandbox::with(&[("a.asm", source), ("t.toml", &format!("sources = [\"a.asm\"]\n{cases}"))])
}

#[test]
fn the_sample_assignment_tells_its_solutions_apart() {
    let sandbox = Sandbox::copy_of("samples/assignment");
    sandbox.run("mvn test tests.toml right").exits(0);
    sandbox.run("mvn test tests.toml right off_by_one counts_on_zeros --csv g.csv --report g.json --junit g.xml").exits(1);
    assert!(
        sandbox
            .text("g.csv")
            .ends_with("\nright,5,5,1,2,2\noff_by_one,3,5,1,0,2\ncounts_on_zeros,3,5,1,2,0\n")
    );
    assert_eq!(sandbox.json("g.json")["submissions"][1]["cases"][1]["passed"], false);
    assert_eq!(sandbox.text("g.xml").matches("<failure").count(), 2);
}

#[test]
fn each_sample_lab_passes_its_solution_and_fails_its_mistake() {
    let labs: Vec<_> = entries("samples/labs").into_iter().filter(|it| it.is_dir()).collect();
    assert!(!labs.is_empty());
    for lab in labs {
        let sandbox = Sandbox::copy_of(&lab);
        let name = crate::sandbox::file_name(&lab);
        sandbox.write(format!("right/{name}.asm"), sandbox.text("solution.asm"));
        sandbox.run("mvn test tests.toml right").exits(0).says_nothing();
        sandbox.run("mvn test tests.toml mistaken").exits(1).says_nothing().shows(&["FAIL"]);
    }
}

#[test]
fn a_replay_leads_the_monitor_to_the_same_result() {
    let sandbox = Sandbox::copy_of("samples/assignment");
    sandbox.run("mvn test tests.toml counts_on_zeros --report g.json");
    let case = &sandbox.json("g.json")["submissions"][0]["cases"][2];
    let (command, script) = case["replay"].as_str().unwrap().split_once('\n').unwrap();
    let got = case["problems"][0].as_str().unwrap().split_once("got ").unwrap().1;
    sandbox.feed(command, script.replace("> ", "") + "\nprint AC\n").says_nothing().shows(&[got]);
}

#[test]
fn screen_disks_and_limits_are_compared() {
    let copy = "GD /300\nPD /301\nGD /000\nPD /100\nHM /0";
    let case = "[[case]]\nname = \"c\"\nstdin = \"hi\"\ndisks = { 0 = [1, 2] }\n";
    spec(
        copy,
        &format!(
            "{case}stdout = \"hi\"\nexpect_disks = {{ 1 = [1, 2] }}\nmax_steps = 5\nmax_words = 5"
        ),
    )
    .run("mvn test t.toml")
    .exits(0);
    spec(
        copy,
        &format!(
            "{case}stdout = \"ho\"\nexpect_disks = {{ 1 = \"x\" }}\nmax_cycles = 3\nmax_words = 4"
        ),
    )
    .run("mvn test t.toml")
    .exits(1)
    .shows(&[
        "expected \"ho\", got \"hi\"",
        "disk 1",
        "max_cycles",
        "max_words: expected at most 4, got 5",
        "mvn monitor a.asm",
    ]);
}

#[test]
fn a_missing_label_is_not_taken_for_an_address() {
    spec("HM /0", "[[case]]\nname = \"c\"\nexpect = { ADD = 0 }")
        .run("mvn test t.toml")
        .exits(1)
        .shows(&["no label or variable `ADD`"]);
}

#[test]
fn a_called_subroutine_must_return() {
    spec("S K /0\nE HM E", "[[case]]\nname = \"c\"\ncall = \"S\"")
        .run("mvn test t.toml")
        .exits(1)
        .shows(&["instead of returning"]);
}

#[test]
fn mistakes_in_a_spec_are_named() {
    for (cases, pieces) in [
        (
            "[[case]]\nname = \"c\"\nexpct = {}",
            &["unknown key `expct`", "t.toml:4:1", "`expect`"][..],
        ),
        ("colour = 1", &["unknown key `colour`"]),
        ("", &["no `[[case]]`"]),
        ("[[case]]\nname = \"c\"\nsources = [\"../x.asm\"]", &["inside each folder"]),
        ("[[case]]\nname = \"c\"\nset = { N = true }", &["`N`"]),
    ] {
        spec("HM /0", cases).run("mvn test t.toml").exits(1).says(pieces);
    }
}

#[test]
fn a_bad_submission_costs_only_its_own_grade() {
    let sandbox = spec("", &format!("machine = \"modern\"\n{HALTS_WITH_ONE}"));
    let sources = [
        ("good", "LV =1\nHM /0".to_owned()),
        ("endless", "L JP L".to_owned()),
        ("sleepy", "L LV /FFF\nOS /071\nJP L".to_owned()),
        ("noisy", "L PD /100\nJP L".to_owned()),
        ("broken", "\u{1b}[2J ? ?".to_owned()),
        ("huge", ";\n".repeat(1 << 20)),
        ("writer", "PD /300\nLV =2\nHM /0".to_owned()),
    ];
    sources.iter().for_each(|(folder, text)| sandbox.write(format!("{folder}/a.asm"), text));
    sandbox.write("writer/disp.lst", "3 0 stolen.txt e\n");
    let ran = sandbox
        .run("mvn test t.toml endless sleepy noisy broken huge absent writer good --csv g.csv")
        .exits(1);
    assert!(!ran.stdout.contains('\u{1b}'));
    assert!(sandbox.text("g.csv").ends_with("good,1,1,1\n"));
    assert_eq!(sandbox.text("g.csv").matches(",0,1,0").count(), 7);
    assert!(!sandbox.path("stolen.txt").exists() && !sandbox.path("writer/stolen.txt").exists());
}

#[cfg(unix)]
#[test]
fn links_are_not_followed_and_names_stay_text() {
    let sandbox = spec("LV =1\nHM /0", HALTS_WITH_ONE);
    let folder = "=1+1;@x,<b>&\u{1b}[0m";
    sandbox.write(format!("{folder}/other"), "");
    std::os::unix::fs::symlink(sandbox.path("a.asm"), sandbox.path(folder).join("a.asm")).unwrap();
    let ran =
        Ran::of(sandbox.command("mvn test t.toml --csv g.csv --junit g.xml").arg(folder), b"")
            .exits(1)
            .shows(&["symbolic link"]);
    assert!(sandbox.text("g.csv").contains("\n\"'=1+1;'@x,"));
    assert!(sandbox.text("g.xml").contains("&lt;b&gt;&amp;"));
    assert!(
        ![ran.stdout, sandbox.text("g.csv"), sandbox.text("g.xml")].concat().contains('\u{1b}')
    );
}
