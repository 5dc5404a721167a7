//! The monitor, driven through a pipe.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::sandbox::{Ran, Sandbox, has_tool, repository};

fn linking(script: &str) -> Ran {
    Sandbox::copy_of("samples/linking").feed("mvn monitor main.asm lib.asm", script).exits(0)
}

#[test]
fn the_standard_machine_asks_nothing() {
    let samples = Sandbox::copy_of("samples");
    samples
        .feed("mvn monitor", "p fat.asm\nr\nm 000c 000d\nx\n")
        .exits(0)
        .shows(&["02 D0\nFinal do dump.\n"])
        .says_nothing();
}

#[test]
fn it_helps_and_leaves_in_portuguese() {
    for machine in ["standard", "classic", "modern"] {
        let command = format!("mvn monitor -l pt --machine {machine}");
        let ran = Sandbox::new().feed(&command, "ajuda\nsair\ng\n").exits(0);
        assert!(ran.stdout.ends_with("Monitor encerrado.\n"), "{}", ran.stdout);
        ran.shows(&["`sair` encerra", "o mesmo que sair"]).says_nothing();
    }
}

#[test]
fn nothing_crashes_it() {
    let sandbox = Sandbox::with(&[("zero.asm", "DV Z\nZ K /0"), ("bad.mvn", "0 3001\nzz 1\n")]);
    for (machine, run) in [("standard", "r"), ("classic", "r 0 n"), ("modern", "r\n0\nn")] {
        let script = format!("  \np zero.asm\np bad.mvn\n{run}\nm 0 1\nm 0 1000\np");
        let ran = sandbox.feed(&format!("mvn monitor --machine {machine}"), script);
        ran.exits(0).shows(&["70", "02"]).says(&[
            "`zz` is not",
            "division by zero",
            "outside memory",
        ]);
    }
}

#[test]
fn piped_keyboard_data_reach_the_program() {
    let sandbox = Sandbox::with(&[("a.asm", "GD /0\nPD /100\nHM")]);
    sandbox
        .feed("mvn monitor --machine classic", "p a.asm\nr 0 n\nok\ng\nx")
        .shows(&["ok", "000C 0004 6F6B"]);
}

#[test]
fn modern_graders_find_the_dump_fourth_from_the_end() {
    let sandbox = Sandbox::with(&[("a.mvn", "0 C000\n10 1234"), ("loop.mvn", "0 0000")]);
    let ran = sandbox.feed("mvn-cli monitor --machine modern", "p a.mvn\nr\n\nn\n\nm 0010 0011\nx");
    assert_eq!(ran.stdout.split('\n').rev().nth(3), Some("0010:  12  34  "));
    let limited = |flags| {
        sandbox
            .feed(&format!("mvn monitor --machine modern {flags}"), "p loop.mvn\nr\n0\ny\nx")
            .exits(0)
    };
    limited("").says(&["step limit of 10000 "]);
    limited("--max_step 50 -q -l pt").says(&["limite de 50 passos"]);
}

#[test]
fn the_classic_reset_keeps_the_program_and_clears_the_rest() {
    let sandbox = Sandbox::with(&[("a.mvn", "0 3007\n2 9008\n4 C000\n")]);
    let ran = sandbox.feed("mvn monitor --machine classic", "p a.mvn\nr 0 n\nm0 9\ni\nm0 9\nxyz");
    ran.shows(&["30 07 90 08 C0 00 00 00 00 07", "30 07 90 08 C0 00 00 00 00 00"]);
}

#[test]
fn stepping_over_into_and_out_of_calls() {
    linking("step 3\nnext\nback next\nstep 2\nbacktrace\nfinish\nlist\ndisassemble\n")
        .says_nothing()
        .shows(&[
            "main.asm:12",
            "1\nmain.asm:13",
            "main.asm:12",
            "lib.asm:12",
            "#0  020  PRINT",
            "#1  006  (main program)       main.asm:12",
            "main.asm:13",
            " =>   13",
            " => 008  A052",
        ]);
}

#[test]
fn breakpoints_take_lines_labels_and_conditions() {
    let script = "break main.asm:13 if N == 3 || N > =8\nbreak PRINT if AC == =25\ncontinue\nprint N\ncontinue\nprint AC\n\
                  delete 2\nbreak\ncontinue\nprint N\ndelete 7\nbreak NOPE\n";
    linking(script)
        .shows(&[
            "Breakpoint 1.",
            "N = 0003",
            "Breakpoint 2.",
            "AC = 0019  25",
            "Breakpoint 1 on",
            "N = 0009",
        ])
        .says(&["no point `7`", "`NOPE` is not a known name"]);
}

#[test]
fn going_back_undoes_input_output_and_edits() {
    let sandbox = Sandbox::with(&[("a.asm", "GD /0\nPD /100\nPD /300\nHM\nV K =1")]);
    let script =
        "set V =-2\ncontinue\nok\nstep\nreverse-continue\nscreen\nprint V\nstep\nprint AC\nback\n";
    let ran = sandbox.feed("mvn monitor a.asm --disk 0=out:e", script).says(&["has halted"]);
    ran.shows(&[
        "V = FFFE  -2",
        "ok\nHalted",
        "The history starts here",
        "> \n> V = FFFE",
        "AC = 6F6B  28523  \"ok\"",
    ]);
    assert_eq!(sandbox.text("out"), "");
    sandbox
        .feed("mvn monitor a.asm", "step\nok\nset V 7\nback\nprint V\n")
        .shows(&["V = 0007", "V = 0001"]);
}

#[test]
fn ticking_shows_transfers_both_ways() {
    linking("tick 4\nback tick\nstep 2\nback tick 2\n").shows(&[
        "cycle 1: MAR←IC",
        "cycle 4: AC←OI",
        "AC=0001",
        "undid cycle 4: AC←OI",
        "AC=0000",
        "undid cycle 10: M[MAR]←MDR",
        "undid cycle 9: MDR←AC",
    ]);
}

#[test]
fn read_watchpoints_stop_on_operands() {
    linking("rwatch LAST\ncontinue\n").shows(&["the instruction at 00C (LOOP+10) uses LAST"]);
}

#[test]
fn reload_keeps_breakpoints() {
    let sandbox = Sandbox::with(&[("a.asm", "LV =1\nEND HM")]);
    let mut command = sandbox.command("mvn monitor a.asm");
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut monitor = piped.spawn().unwrap();
    let mut keys = monitor.stdin.take().unwrap();
    let mut lines = BufReader::new(monitor.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut shows = |piece| assert!(lines.any(|line| line.contains(piece)), "no `{piece}`");

    keys.write_all(b"break END\ncontinue\nreload\ncontinue\n").unwrap();
    for piece in ["Breakpoint 1.", "Reloaded.", "Breakpoint 1."] {
        shows(piece);
    }
    // A reload that fails changes nothing.
    sandbox.write("a.asm", "JP NOWHERE");
    keys.write_all(b"reload\nprint IC\n").unwrap();
    drop(keys);
    shows("IC = 0002");
    let stderr = monitor.wait_with_output().unwrap().stderr;
    assert!(String::from_utf8(stderr).unwrap().contains("a.asm:1"));
}

#[test]
fn the_python_package_starts_the_modern_monitor() {
    if has_tool("python3") {
        let sandbox = Sandbox::with(&[("a.mvn", "0 3041\n2 E100\n4 C000")]);
        let mut python = sandbox.command("python3 -B -m MVN.mvnMonitor --max_step 50 -f !");
        Ran::of(python.env("PYTHONPATH", repository().join("python")), b"p a.mvn\nr\n\nn\nx")
            .exits(0)
            .shows(&["A!"]);
    }
}

#[test]
fn importing_the_monitor_starts_it_once_whatever_is_checked_out() {
    if !has_tool("python3") {
        return;
    }
    // The original is a submodule with no `__init__.py`, so an installed package comes first.
    let sandbox = Sandbox::with(&[("MVN/mvnMonitor.py", "print('the original')")]);
    for (program, starts) in [
        ("from MVN import mvnMonitor", 1),
        ("from MVN import mvnMonitor; mvnMonitor.main([])", 1),
        ("from MVN.mvnMonitor import main; main([])", 1),
        ("import MVN.mvnMonitor", 0),
    ] {
        let mut python = sandbox.command("python3 -B -c");
        python.arg(program).env("PYTHONPATH", repository().join("python"));
        let ran = Ran::of(&mut python, b"x\n").exits(0).says_nothing();
        assert_eq!(ran.stdout.matches("MVN monitor").count(), starts, "{program}");
        assert!(!ran.stdout.contains("the original"));
    }
}
