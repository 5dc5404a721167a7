//! Tests that are files. Each file or folder becomes a test with a name like its path, so adding
//! one takes no code, and `cargo test classic::run::last-word` or `cargo test ::jvm` selects some.

mod course;
mod manual;
mod originals;
mod programs;
mod released;
mod steps;
#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeMap;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

fn main() -> ExitCode {
    let mut suite = Suite::default();
    originals::add_tests(&mut suite);
    steps::add_tests(&mut suite);
    programs::add_tests(&mut suite);
    manual::add_tests(&mut suite);
    course::add_tests(&mut suite);
    released::add_tests(&mut suite);
    libtest_mimic::run(&Arguments::from_args(), suite.tests).exit_code()
}

#[derive(Default)]
struct Suite {
    tests: Vec<Trial>,
    /// Whether each outside tool is there. Asking starts the tool, so it is done once.
    tools: BTreeMap<&'static str, bool>,
}

impl Suite {
    /// The test fails by panicking, as one marked `#[test]` does.
    fn add(&mut self, name: String, test: impl FnOnce() + Send + 'static) {
        self.tests.push(trial(name, test));
    }

    /// Without the tool, the test is counted as ignored and not as passed.
    fn add_needing(
        &mut self,
        tool: &'static str,
        name: String,
        test: impl FnOnce() + Send + 'static,
    ) {
        let is_there = *self.tools.entry(tool).or_insert_with(|| support::sandbox::has_tool(tool));
        self.tests.push(trial(name, test).with_ignored_flag(!is_there));
    }
}

fn trial(name: String, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        test();
        Ok(())
    })
}
