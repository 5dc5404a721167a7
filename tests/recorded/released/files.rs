//! The files that users stored with a release open whole, and its reports read the same.

use std::path::Path;

use super::json::assert_same_values;
use super::users_folder;
use crate::Suite;
use crate::support::sandbox::Sandbox;

const SQUARES: &str = "1\n4\n9\n16\n25\n36\n49\n64\n81\n100\n";
const PRIMES: &str = "2 3 5 7 11 13 17 19 23 29 31 37 41 43 47 \n";

pub(super) fn add_tests(suite: &mut Suite, prefix: &str, release: &Path) {
    let mut add = |name: &str, check: fn(&Sandbox)| {
        let release = release.to_owned();
        suite.add(format!("{prefix}::files::{name}"), move || check(&users_folder(&release)));
    };
    add("classic-objects", |folder| objects_link_and_run(folder, "classic"));
    add("modern-objects", |folder| objects_link_and_run(folder, "modern"));
    add("classic-disp-lst", |folder| devices_are_attached(folder, "classic"));
    add("modern-disp-lst", |folder| devices_are_attached(folder, "modern"));
    add("listing", listing_loads);
    add("executable-and-report", executable_ends_in_the_same_state);
    add("run-time-error", compiled_program_names_its_error);
    add("ir", ir_runs);
    add("assignment", |folder| {
        grades_are_the_same(folder, "assignment", "right off_by_one counts_on_zeros");
    });
    add("every-key", |folder| grades_are_the_same(folder, "every_key", ""));
}

fn objects_link_and_run(folder: &Sandbox, format: &str) {
    for files in [
        "main.asm lib.asm",
        "main-FORMAT.mvn lib-FORMAT.mvn",
        "partial-FORMAT.mvn lib.asm",
        "linked-FORMAT.mvn",
        "at-100-FORMAT.mvn",
    ] {
        let files = files.replace("FORMAT", format);
        folder.run(&format!("mvn run {files} -q")).exits(0).says_nothing().prints(SQUARES);
    }
    // A run would not notice a word or a flag that was lost on the way in, but a link does.
    folder
        .run(&format!("mvn-link main-{format}.mvn lib-{format}.mvn --base 100 -o -"))
        .exits(0)
        .prints(&folder.text(&format!("at-100-{format}.mvn")));
}

fn devices_are_attached(folder: &Sandbox, syntax: &str) {
    folder.write("disp.lst", folder.bytes(format!("disp-{syntax}.lst")));
    folder.run("mvn run devices.asm -q").exits(0).says_nothing().prints("ok");
    assert_eq!(folder.text("copy.txt"), "ok");
    assert_eq!(folder.text("paper.txt"), "ok");
}

fn listing_loads(folder: &Sandbox) {
    folder.run("mvn run fat.lst -q --dump c:d").exits(0).says_nothing().shows(&["02 D0"]);
}

fn executable_ends_in_the_same_state(folder: &Sandbox) {
    folder.run("mvn run primes.mvn -q --report today.json").exits(0).says_nothing().prints(PRIMES);
    assert_same_values(&folder.json("run.json"), &folder.json("today.json"), "report", &[]);
}

/// Only a comment in the file says where the program leaves its error code.
fn compiled_program_names_its_error(folder: &Sandbox) {
    for file in ["divide.mvn", "divide.asm"] {
        let command = format!("mvn run {file} -q");
        folder.feed(&command, "25\n").exits(0).says_nothing().prints("25\n4\n");
        folder.feed(&command, "0\n").exits(3).says(&["division by zero"]).prints("0\n");
    }
}

fn ir_runs(folder: &Sandbox) {
    let program = mvn_ir::Program::parse(&folder.text("primes.ir")).unwrap();
    let mut output = Vec::new();
    program.interpret(&mut &b""[..], &mut output, u64::MAX).unwrap();
    assert_eq!(output, PRIMES.as_bytes());
}

fn grades_are_the_same(folder: &Sandbox, assignment: &str, submissions: &str) {
    let folder = Sandbox::copy_of(folder.path(assignment));
    let reports = "--csv today.csv --report today.json --junit today.xml";
    folder.run(&format!("mvn test tests.toml {submissions} {reports}")).exits(1);

    assert_eq!(folder.text("today.csv"), folder.text("g.csv"));
    let wording = ["problems", "replay"];
    assert_same_values(&folder.json("g.json"), &folder.json("today.json"), "grades", &wording);
    assert_eq!(junit_outline(&folder.text("today.xml")), junit_outline(&folder.text("g.xml")));
}

/// The suites, cases and failures, with their names and counts but not their messages.
fn junit_outline(xml: &str) -> Vec<&str> {
    let part = r#"<(testsuites|testsuite|testcase|failure)\b| (name|classname|tests|failures|errors)="[^"]*""#;
    let parts: Vec<_> =
        regex::Regex::new(part).unwrap().find_iter(xml).map(|found| found.as_str()).collect();
    assert!(parts.contains(&"<testcase"), "{xml}");
    parts
}
