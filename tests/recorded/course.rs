//! The course's exercises. In each language, the file that students start from fails, the solution
//! in tests/cases/course passes, and the typical mistake there fails, with the text of its `report`.

use std::path::Path;

use crate::Suite;
use crate::support::sandbox::{Sandbox, entries, file_name, read_text};

pub(crate) fn add_tests(suite: &mut Suite) {
    for (language, pages) in [("en", "docs/course"), ("pt", "docs/pt/course")] {
        for page in entries(pages).iter().filter(|page| is_lesson(page)) {
            let lesson = file_name(page).trim_end_matches(".md").to_owned();
            let text = read_text(page);
            suite.add(format!("course::{language}::{lesson}"), move || {
                let folder = format!("samples/course/{language}/{lesson}");
                has_links_and_plain_commands(&text, &folder);
                checks_the_exercise(&folder, &lesson);
            });
        }
    }
}

fn is_lesson(page: &Path) -> bool {
    file_name(page).starts_with(|first: char| first.is_ascii_digit())
}

/// A command means the same in PowerShell if it has none of either shell's own syntax.
fn has_links_and_plain_commands(page: &str, folder: &str) {
    for program in ["example", "exercise"] {
        assert!(page.contains(&format!("../{folder}/{program}.")), "no link to the {program}");
    }
    let plain = regex::Regex::new(r#"^(cd|mvn)( [\w./=-]+| "[\w\\]+")*$"#).unwrap();
    for command in page.lines().filter_map(|line| line.strip_prefix("$ ")) {
        assert!(plain.is_match(command), "`{command}` may not work in PowerShell");
    }
}

fn checks_the_exercise(folder: &str, lesson: &str) {
    let sandbox = Sandbox::copy_of(folder);
    sandbox.copy(Path::new(&format!("tests/cases/course/{lesson}")), Path::new(""));
    sandbox.run("mvn test").exits(1).shows(&["FAIL"]);
    sandbox.run("mvn test tests.toml right").exits(0).says_nothing();
    let report = sandbox.text("wrong/report");
    sandbox.run("mvn test tests.toml wrong").exits(1).shows(&[report.trim()]);
}
