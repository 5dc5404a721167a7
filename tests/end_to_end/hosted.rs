//! The C and JVM targets at the edges: their tools, lost output, small stacks and signals.

use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::sandbox::{Ran, Sandbox, has_tool};
use crate::support::hosts::{HOSTS, Hosts};

const ENDLESS: &str = "int main() { while (1) printf(\"y\\n\"); }";

fn targets() -> impl Iterator<Item = &'static str> {
    HOSTS.into_iter().filter(|host| has_tool(host.tool)).map(|host| host.target)
}

fn shell(sandbox: &Sandbox, script: &str) -> Ran {
    Ran::of(sandbox.program("sh").args(["-c", script]), b"")
}

fn write_script(sandbox: &Sandbox, name: &str, body: &str) {
    sandbox.write(name, format!("#!/bin/sh\n{body}\n"));
    std::fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(0o755)).unwrap();
}

#[test]
fn the_users_own_tools_are_used() {
    let sandbox = Sandbox::with(&[("a.l0", "1")]);
    write_script(&sandbox, "my jdk/bin/java", "echo java $1");
    write_script(&sandbox, "my cc", "echo mine $1; exit 1");
    write_script(&sandbox, "bin/clang", "echo clang $1; exit 1");
    let run = |target: &str, variable: &str, value: &str| {
        let mut command = sandbox.command(&format!("mvn run a.l0 --target {target}"));
        Ran::of(command.env_remove("CC").env("PATH", "bin").env(variable, value), b"")
    };
    run("jvm", "JAVA_HOME", "my jdk").exits(0).prints("java -jar\n");
    run("c", "CC", "./my cc").exits(1).prints("").says(&["mine -std", "could not compile"]);
    run("c", "CC", "clang -m32").says(&["clang -m32"]);
    run("c", "CC", "").says(&["clang -std"]);
    run("c", "CC", "absent").exits(1).says(&["`absent`", "CC"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_write_is_reported() {
    for source in [ENDLESS, "int main() { printf(\"42\"); }"] {
        let sandbox = Sandbox::with(&[("a.birl", source)]);
        for target in targets() {
            let ran = shell(&sandbox, &format!("mvn run a.birl --target {target} >/dev/full"));
            assert_eq!(ran.exits(1).says(&["cannot write the output"]).stderr.lines().count(), 1);
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = Sandbox::with(&[("a.birl", ENDLESS)]);
    for target in targets() {
        let script = format!("(mvn run a.birl --target {target}; echo $? >status) | head -n 1");
        shell(&sandbox, &script).prints("y\n").says_nothing();
        assert_eq!(sandbox.text("status"), "0\n");
    }
}

#[test]
fn a_stack_of_one_mebibyte_is_enough() {
    let source = "int f(int n) { return n ? f(n - 1) + 1 : 0; }\nint main() { printf(\"%d\", f(5000)); printf(\"%d\", f(-1)); }";
    let sandbox = Sandbox::with(&[("a.birl", source)]);
    for target in targets() {
        shell(&sandbox, &format!("ulimit -s 1024; mvn run a.birl --target {target}"))
            .exits(3)
            .prints("5000")
            .says(&["stack overflow"]);
    }
}

#[test]
fn only_a_whole_byte_order_mark_is_skipped() {
    let sandbox = Sandbox::with(&[("a.k", "(i>o)")]);
    let hosts = Hosts::find();
    let cases: [(&[u8], &[u8]); 3] =
        [(b"\xEF\xBB\xBFa", b"a"), (b"\xEF\xBBa", b"\xEF\xBBa"), (b"\xEF", b"\xEF")];
    for (input, printed) in cases {
        let mut runs = hosts.run(&sandbox, "a.k", input);
        runs.extend(
            ["mvn", "ir"]
                .map(|it| (it, sandbox.feed(&format!("mvn run a.k --target {it}"), input))),
        );
        for (target, ran) in runs {
            assert_eq!(ran.bytes, printed, "{target}");
        }
    }
}

#[test]
fn sigterm_leaves_no_child_and_no_folder() {
    let waits = "int main() { printf(\"?\"); getchar(); }";
    let sandbox = Sandbox::with(&[("a.birl", waits), ("tmp/keep", "")]);
    // A compiler with a child of its own, which tells standard error that it has started.
    write_script(&sandbox, "slow-cc", "sleep 600 & echo started; wait");
    let compilers = targets().map(|target| (target, "cc")).chain([("c", "./slow-cc")]);
    for (target, compiler) in compilers {
        let (mut output, writer) = std::io::pipe().unwrap();
        let mut child = {
            let mut command = sandbox.command(&format!("mvn run a.birl --target {target}"));
            command.env("CC", compiler).env("TMPDIR", sandbox.path("tmp")).stdin(Stdio::piped());
            command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap()
        };
        let _keyboard = child.stdin.take();
        output.read_exact(&mut [0]).unwrap();
        kill(Pid::from_raw(child.id().cast_signed()), Signal::SIGTERM).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(Signal::SIGTERM as i32));
        // The pipe ends only when every process that holds it has.
        output.read_to_end(&mut Vec::new()).unwrap();
        assert_eq!(std::fs::read_dir(sandbox.path("tmp")).unwrap().count(), 1);
    }
}
