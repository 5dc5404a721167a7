//! No command loses a file: each output of each command, aimed at each of its inputs and at each
//! of its other outputs, under every kind of name that a file can have.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use crate::sandbox::{Ran, Sandbox};

/// None has the extension of a source, so that only being an input can save it.
const FILES: [(&str, &str); 10] = [
    ("main.txt", " HM /0\n"),
    ("lib.txt", "0100 0001\n"),
    ("pascal.txt", "OUT 1."),
    ("disk.txt", "data"),
    ("listed.txt", "more data"),
    ("disp.lst", "3 9 listed.txt l\n"),
    ("rules.txt", "s = \"x\" ."),
    ("sentence.txt", "x"),
    ("student/own.txt", " HM /0\n"),
    (
        "spec.txt",
        "sources = ['main.txt']\nlink_after = ['lib.txt']\n[[case]]\nname = 'a'\nsources = ['own.txt']",
    ),
];

struct Command {
    line: &'static str,
    inputs: &'static [&'static str],
    /// `{}` stands for the file. What starts with `>` is typed at the monitor.
    outputs: &'static [&'static str],
}

const RUN_INPUTS: &[&str] = &["main.txt", "lib.txt", "disk.txt", "listed.txt", "disp.lst"];
const OUT: &[&str] = &["-o {}"];

#[rustfmt::skip]
const COMMANDS: [Command; 12] = [
    Command { line: "mvn run main.txt lib.txt --disk 0=disk.txt:l", inputs: RUN_INPUTS,
        outputs: &["--trace {}", "--trace-cycles {}", "--vcd {}", "--report {}", "--disk 1={}:e", "--disk 2={}:b"] },
    Command { line: "mvn monitor main.txt lib.txt --disk 0=disk.txt:l", inputs: RUN_INPUTS,
        outputs: &["--disk 1={}:e", "--disk 2={}:b", ">m 0 3 {}"] },
    Command { line: "mvn monitor -s 9", inputs: &["main.txt", "disp.lst"],
        outputs: &[">p main.txt\ns\na\n3\n1\n{}\ne"] },
    Command { line: "mvn monitor -s 9", inputs: &["main.txt"], outputs: &[">p main.txt\ni\nm 0 3 {}\np main.txt"] },
    Command { line: "mvn build main.txt lib.txt", inputs: &["main.txt", "lib.txt", "disp.lst"], outputs: OUT },
    Command { line: "birlc pascal.txt --language pl0 --emit asm", inputs: &["pascal.txt"], outputs: OUT },
    Command { line: "mvn-asm main.txt", inputs: &["main.txt", "disp.lst"], outputs: OUT },
    Command { line: "mvn link -i main.txt -i lib.txt --complete", inputs: &["main.txt", "lib.txt"], outputs: &["-o {}", "--map {}"] },
    Command { line: "mvn disasm lib.txt", inputs: &["lib.txt"], outputs: OUT },
    Command { line: "mvn relocate -i lib.txt -b 0", inputs: &["lib.txt"], outputs: OUT },
    Command { line: "mvn grammar rules.txt --recognize sentence.txt", inputs: &["rules.txt", "sentence.txt"], outputs: OUT },
    Command { line: "mvn test spec.txt student", inputs: &["spec.txt", "lib.txt", "student/own.txt"],
        outputs: &["--csv {}", "--junit {}", "--report {}"] },
];

/// Runs a command with these outputs, each aimed at its file.
fn aim(sandbox: &Sandbox, command: &Command, outputs: &[(&str, &str)]) -> Ran {
    let mut line = command.line.to_owned();
    let mut typed = String::new();
    for (output, file) in outputs {
        match output.replace("{}", file).split_at(1) {
            (">", script) => typed += &format!("{script}\n"),
            (first, rest) => line += &format!(" {first}{rest}"),
        }
    }
    println!("{line} < {typed:?}");
    sandbox.feed(&line, typed + "continue\n")
}

/// Other names for a file.
fn aliases(sandbox: &Sandbox, file: &str) -> Vec<String> {
    let mut names = vec![file.to_owned(), format!("student/../{file}")];
    if sandbox.path(file).exists() {
        fs::hard_link(sandbox.path(file), sandbox.path("hard")).unwrap();
        names.push("hard".to_owned());
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(file, sandbox.path("soft")).unwrap();
        names.push("soft".to_owned());
    }
    if crate::support::binaries::are_for_windows() {
        names.push(file.to_uppercase());
    }
    names
}

fn snapshot(sandbox: &Sandbox) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let entries =
        ["", "student"].into_iter().flat_map(|it| fs::read_dir(sandbox.path(it))).flatten();
    entries
        .map(|entry| entry.unwrap().path())
        .map(|path| (path.clone(), fs::read(path).ok()))
        .collect()
}

#[test]
fn every_output_can_be_written_where_it_harms_nothing() {
    for command in &COMMANDS {
        for output in command.outputs {
            let sandbox = Sandbox::with(&FILES);
            let ran = aim(&sandbox, command, &[(output, "new")]).exits(0);
            assert!(
                sandbox.path("new").exists() && !ran.stderr.contains("error"),
                "{}",
                ran.stderr
            );
        }
    }
}

#[test]
fn no_output_lands_on_an_input() {
    for command in &COMMANDS {
        for input in command.inputs {
            let sandbox = Sandbox::with(&FILES);
            let aliases = aliases(&sandbox, input);
            let before = snapshot(&sandbox);
            for output in command.outputs {
                for alias in &aliases {
                    let ran = aim(&sandbox, command, &[(output, alias)]).says(&["error", "name"]);
                    // The monitor reports a mistake and goes on.
                    ran.exits(if command.line.contains("monitor") { 0 } else { 1 });
                    assert_eq!(snapshot(&sandbox), before);
                }
            }
        }
    }
}

#[test]
fn no_output_lands_on_another() {
    for command in COMMANDS.iter().filter(|command| !command.line.contains("monitor")) {
        for (at, first) in command.outputs.iter().enumerate() {
            for (second, file) in command.outputs[..at].iter().zip(["new", "old"].iter().cycle()) {
                let sandbox = Sandbox::with(&FILES);
                sandbox.write("old", "kept");
                let aliases = aliases(&sandbox, file);
                let before = snapshot(&sandbox);
                for alias in aliases {
                    let outputs = [(*first, *file), (*second, &alias)];
                    aim(&sandbox, command, &outputs).exits(1).says(&["would destroy"]);
                    assert_eq!(snapshot(&sandbox), before);
                }
            }
        }
    }
}

#[test]
fn a_forgotten_name_never_costs_a_source() {
    let sources = ["other.asm", "other.birl", "other.PL0", "other.toml", "other.wirth"];
    for command in &COMMANDS {
        // A disk is named in full, and programs do write sources to disks.
        for output in command.outputs.iter().filter(|it| it.ends_with(" {}")) {
            let sandbox = Sandbox::with(&FILES);
            for source in sources {
                sandbox.write(source, "mine");
                aim(&sandbox, command, &[(output, source)]);
                let writes_assembly =
                    command.line.contains("asm lib") || command.line.ends_with("asm");
                let is_replaced = writes_assembly && source == "other.asm";
                assert_eq!(sandbox.text(source) != "mine", is_replaced);
            }
        }
    }
    let sandbox = Sandbox::with(&[("a.mvn", "0000 C000\n"), ("b.mvn", "0100 C100\n")]);
    sandbox.run("mvn run --trace a.mvn b.mvn").exits(1).says(&["left out"]);
    assert_eq!(sandbox.text("a.mvn"), "0000 C000\n");
}

#[test]
fn nothing_is_emptied_unless_the_program_starts() {
    let files = [("a.asm", " HM /0"), ("bad.asm", " JP NOWHERE"), ("d", "kept"), ("t", "kept")];
    for line in [
        "mvn run bad.asm --trace t",
        "mvn run a.asm --trace t --disk 1=absent:l",
        "mvn run a.asm --trace t --disk 1=absent/d:e",
        "mvn run a.asm --trace t --vcd absent/v",
        "mvn run a.asm --trace t --report absent/r",
        "mvn run a.asm --trace t --report . --disk 2=new:e",
        "mvn run a.asm --trace t --set NOWHERE=1",
        "mvn run a.asm --trace t --dump NOWHERE:1",
        "mvn monitor bad.asm",
        "mvn monitor a.asm",
    ] {
        let sandbox = Sandbox::with(&files);
        let before = snapshot(&sandbox);
        sandbox.feed(&format!("{line} --disk 0=d:e"), "p bad.asm\nreload\ni\nx\n");
        assert_eq!(snapshot(&sandbox), before, "{line}");
    }
}

#[test]
fn a_disk_that_is_loaded_later_is_not_emptied() {
    let sandbox = Sandbox::with(&[("a.mvn", "0000 C000\n"), ("disp.lst", "3 0 a.mvn e\n")]);
    sandbox.feed("mvn monitor", "p a.mvn\nr\n").says(&["would destroy", "disp.lst:1"]);
    assert_eq!(sandbox.text("a.mvn"), "0000 C000\n");
}

#[test]
fn the_monitor_may_write_again_what_it_wrote_and_loaded() {
    // The program writes `00 C000`, itself an executable, to its disk.
    let writer = "LD A\nPD /300\nLD B\nPD /300\nLD C\nPD /300\nLD A\nPD /300\nHM /0\nA K /3030\nB K /2020\nC K /4330";
    let sandbox = Sandbox::with(&[("a.asm", writer), ("disp.lst", "3 0 out.mvn e\n")]);
    let script = "p a.asm\nr\nm 0 1 dump\np out.mvn\ni\np a.asm\nr\nm 0 3 dump\n";
    sandbox.feed("mvn monitor", script).says_nothing();
    assert_eq!(sandbox.text("out.mvn"), "00  C000");
    assert!(sandbox.text("dump").contains("E3 00"));
}

#[test]
fn other_inputs_and_outputs_are_guarded_too() {
    let sandbox = Sandbox::with(&[("disp.asm", " HM /0"), ("main.asm", "; mine"), ("keys", "12")]);
    sandbox.run("mvn asm disp.asm --listing").exits(1).says(&["list of devices"]);
    assert!(!sandbox.path("disp.lst").exists() && !sandbox.path("disp.mvn").exists());

    sandbox.run("mvn new absent/..").exits(1).says(&["not empty"]);
    assert_eq!(sandbox.text("main.asm"), "; mine");
    assert!(!sandbox.path("absent").exists());

    let keys = fs::File::open(sandbox.path("keys")).unwrap();
    let ran = sandbox.command("mvn run disp.asm --trace keys").stdin(keys).output().unwrap();
    assert_eq!((ran.status.code(), sandbox.text("keys").as_str()), (Some(1), "12"));

    sandbox.run("mvn web disp.asm --no-open --disk 0=disp.asm:e").exits(1);
    assert_eq!(sandbox.text("disp.asm"), " HM /0");
}
