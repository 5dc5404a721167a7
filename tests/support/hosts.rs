//! The targets that need an outside tool: C and the JVM.

use super::sandbox::{Ran, Sandbox, has_tool};

#[derive(Clone, Copy)]
pub(crate) struct Host {
    pub target: &'static str,
    pub tool: &'static str,
    /// Builds a source, whose name may be followed by flags, and runs it on an input.
    pub run: fn(&Sandbox, &str, &[u8]) -> Ran,
}

pub(crate) const HOSTS: [Host; 2] = [
    Host { target: "c", tool: "cc", run: run_as_c },
    Host { target: "jvm", tool: "java", run: run_on_the_jvm },
];

/// The hosts whose tools are there.
pub(crate) struct Hosts(Vec<Host>);

impl Hosts {
    pub(crate) fn find() -> Self {
        Self(HOSTS.into_iter().filter(|host| has_tool(host.tool)).collect())
    }

    /// Runs a source on each of them, and gives each run with its target's name.
    pub(crate) fn run(
        &self,
        sandbox: &Sandbox,
        source: &str,
        input: &[u8],
    ) -> Vec<(&'static str, Ran)> {
        self.0.iter().map(|host| (host.target, (host.run)(sandbox, source, input))).collect()
    }
}

/// With every warning an error, and the sanitizers on.
fn run_as_c(sandbox: &Sandbox, source: &str, input: &[u8]) -> Ran {
    sandbox.run(&format!("mvn build {source} --target c -o out.c")).exits(0);
    let sanitizers = if cfg!(target_os = "linux") {
        "-fsanitize=address,undefined -fno-sanitize-recover=all"
    } else {
        ""
    };
    sandbox
        .run(&format!("cc -std=c99 -pedantic -Wall -Wextra -Werror {sanitizers} out.c -o out.exe"))
        .exits(0);
    let mut program = sandbox.program(sandbox.path("out.exe").to_str().unwrap());
    Ran::of(program.env("ASAN_OPTIONS", "detect_leaks=0"), input)
}

fn run_on_the_jvm(sandbox: &Sandbox, source: &str, input: &[u8]) -> Ran {
    sandbox.run(&format!("mvn build {source} --target jvm -o out.jar")).exits(0);
    sandbox.feed("java -Xverify:all -Xshare:auto -XX:TieredStopAtLevel=1 -jar out.jar", input)
}
