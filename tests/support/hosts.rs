//! The targets that need an outside tool: C and the JVM.

use super::sandbox::{Ran, Sandbox, has_tool};

/// The outside tools that are there.
pub(crate) struct Hosts {
    cc: bool,
    java: bool,
}

impl Hosts {
    pub(crate) fn find() -> Self {
        Self { cc: has_tool("cc"), java: has_tool("java") }
    }

    /// Runs a source as C, with every warning an error and the sanitizer on, and on the JVM.
    pub(crate) fn run(
        &self,
        sandbox: &Sandbox,
        source: &str,
        input: &[u8],
    ) -> Vec<(&'static str, Ran)> {
        let mut runs = Vec::new();
        if self.cc {
            sandbox.run(&format!("mvn build {source} --target c -o out.c")).exits(0);
            let sanitizers = if cfg!(target_os = "linux") {
                "-fsanitize=address,undefined -fno-sanitize-recover=all"
            } else {
                ""
            };
            sandbox
                .run(&format!(
                    "cc -std=c99 -pedantic -Wall -Wextra -Werror {sanitizers} out.c -o out.exe"
                ))
                .exits(0);
            let mut program = sandbox.program(sandbox.path("out.exe").to_str().unwrap());
            runs.push(("c", Ran::of(program.env("ASAN_OPTIONS", "detect_leaks=0"), input)));
        }
        if self.java {
            sandbox.run(&format!("mvn build {source} --target jvm -o out.jar")).exits(0);
            runs.push((
                "jvm",
                sandbox.feed(
                    "java -Xverify:all -Xshare:auto -XX:TieredStopAtLevel=1 -jar out.jar",
                    input,
                ),
            ));
        }
        runs
    }
}
