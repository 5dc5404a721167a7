//! What a person sees on a real console. tmux is the screen and the keyboard; under Wine it gives
//! the program a Windows console.

use std::process::Command;
use std::time::{Duration, Instant};

use crate::sandbox::{Sandbox, has_tool};
use crate::support::binaries;

struct Console(Sandbox);

impl Console {
    /// `None` where there is no tmux.
    fn running(line: &str, files: &[(&str, &str)]) -> Option<Self> {
        if Command::new("tmux").arg("-V").output().is_err() && !has_tool("tmux") {
            return None;
        }
        let console = Self(Sandbox::with(files));
        let ours = console.0.command(line);
        // The shell outlives Ctrl-C, to show the status and keep the screen.
        let script = r#"trap : INT; "$@"; echo "[status $?]"; sleep 600"#;
        let mut tmux = console.tmux(&["new-session", "-d", "-x", "150", "-y", "50"]);
        tmux.args(["sh", "-c", script, "sh"]).arg(ours.get_program()).args(ours.get_args());
        assert!(tmux.status().unwrap().success());
        Some(console)
    }

    fn tmux(&self, arguments: &[&str]) -> Command {
        let mut command = self.0.program("tmux");
        command.args(["-u", "-f", "/dev/null", "-S"]).arg(self.0.path("socket")).args(arguments);
        command.env("HOME", self.0.path("")).env_remove("NO_COLOR").env_remove("TMUX");
        command
    }

    fn keys(&self, keys: &[&str]) -> &Self {
        assert!(self.tmux(&["send-keys"]).args(keys).status().unwrap().success());
        self
    }

    fn screen(&self, flags: &str) -> String {
        let output = self.tmux(&["capture-pane", flags]).output().unwrap();
        String::from_utf8_lossy(&output.stdout).trim_end().to_owned()
    }

    #[track_caller]
    fn waits_until(&self, is_there: impl Fn(&str) -> bool) -> &Self {
        // Long enough for any machine; it only keeps a failure from hanging.
        let deadline = Instant::now() + Duration::from_secs(60);
        while !is_there(&self.screen("-p")) {
            assert!(Instant::now() < deadline, "the screen stayed at\n{}", self.screen("-p"));
            std::thread::sleep(Duration::from_millis(30));
        }
        self
    }

    #[track_caller]
    fn shows(&self, text: &str) -> &Self {
        self.waits_until(|screen| screen.contains(text))
    }

    /// The monitor has shown `text`, and is at its prompt again.
    #[track_caller]
    fn answers(&self, text: &str) -> &Self {
        self.waits_until(|screen| screen.contains(text) && screen.ends_with("\n>"))
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        _ = self.tmux(&["kill-server"]).status();
    }
}

const ASKS: &str = " LV /3F\n PD /100\nASK GD /0\nE HM E\n";

#[test]
fn any_bytes_can_be_shown() {
    // "ção" in UTF-8, its characters cut by the words, and then bytes that are not UTF-8.
    let words = ["2DC3", "A7C3", "A36F", "FFE7"];
    let source: String = words.map(|word| format!(" LD W{word}\n PD /100\n")).concat()
        + " HM /0\n"
        + &words.map(|word| format!("W{word} K /{word}\n")).concat();
    let Some(console) = Console::running("mvn run a.asm", &[("a.asm", &source)]) else { return };
    console.shows("[status 0]").shows(if binaries::are_for_windows() {
        "-çãoÿç"
    } else {
        "-ção"
    });
}

#[test]
fn enter_is_one_key() {
    let Some(console) = Console::running("mvn run a.asm", &[("a.asm", ASKS)]) else { return };
    console.shows("?").keys(&["7", "Enter"]).shows("AC = 370A");
}

#[test]
fn the_keyboard_can_time_out() {
    let line = "mvn run a.asm --keyboard-timeout 50";
    let Some(console) = Console::running(line, &[("a.asm", ASKS)]) else { return };
    console.shows("AC = 0000").shows("[status 0]");
}

#[test]
fn errors_are_in_colour() {
    let Some(console) = Console::running("mvn run a.asm", &[("a.asm", " SUB X")]) else { return };
    console.shows("[status 1]").shows("error: unknown operation");
    let coloured = regex::Regex::new(r"\x1b\[[0-9;]*[39]1m(\x1b\[[0-9;]*m)*error").unwrap();
    assert!(coloured.is_match(&console.screen("-pe")), "{:?}", console.screen("-pe"));
}

#[test]
fn ctrl_c_ends_a_run_that_loops_or_waits() {
    for source in [ASKS, " LV /3F\n PD /100\nL JP L\n"] {
        let Some(console) = Console::running("mvn run a.asm -s 0", &[("a.asm", source)]) else {
            return;
        };
        console.shows("?").keys(&["C-c"]).shows("stopped at 004").shows("[status 130]");
    }
}

#[test]
fn the_monitor_edits_completes_and_remembers_lines() {
    let files = [("a.asm", "LOOP LD ONE\nE HM E\nONE K =1\nTWO K =2\n")];
    let Some(console) = Console::running("mvn monitor a.asm", &files) else { return };
    console.answers("Loaded a.asm");
    console.keys(&["brea", "Tab", " LO", "Tab", "Enter"]).answers("Breakpoint 1 on LOOP");
    console.keys(&["rint ONE", "C-a", "p", "Enter"]).answers("ONE = 0001");
    console.keys(&["Up", "BSpace", "BSpace", "BSpace", "TWO", "Enter"]).answers("TWO = 0002");
    console.keys(&["x", "Enter"]).shows("[status 0]");
}

#[test]
fn ctrl_c_pauses_the_monitor_and_loses_no_command() {
    let Some(console) = Console::running("mvn monitor a.asm", &[("a.asm", ASKS)]) else { return };
    console.answers("Loaded a.asm").keys(&["continue", "Enter"]);
    console.shows("waits for the keyboard: type a line, or Ctrl-C to pause.)\n?").keys(&["C-c"]);
    if binaries::wine().is_some() {
        // Windows gives the line editor Ctrl-C as a key. Wine only signals, so the line must end.
        std::thread::sleep(Duration::from_secs(2));
        console.keys(&["Enter"]);
    }
    console.answers("Paused.").keys(&["print IC", "Enter"]).answers("IC = 0004");
    console.keys(&["continue", "Enter"]).waits_until(|screen| screen.ends_with("to pause.)"));
    console.keys(&["7", "Enter"]).answers("AC = 370A");
}

#[test]
fn ctrl_c_pauses_a_program_that_loops_in_the_monitor() {
    let files = [("a.asm", " LV /3F\n PD /100\nL JP L\n")];
    let Some(console) = Console::running("mvn monitor a.asm -s 0", &files) else { return };
    console.answers("Loaded a.asm").keys(&["continue", "Enter"]).shows("\n?");
    console.keys(&["C-c"]).answers("Paused.").keys(&["print IC", "Enter"]).answers("IC = 0004");
}

#[test]
fn enter_repeats_a_step_on_the_standard_machine_alone() {
    let files = [("a.asm", "LV =1\nLV =2\nLV =3\nE HM E\n")];
    for (machine, after_enter) in [("standard", "IC = 0004"), ("classic", "IC = 0002")] {
        let line = format!("mvn monitor a.asm --machine {machine}");
        let Some(console) = Console::running(&line, &files) else { return };
        console.answers("Loaded a.asm").keys(&["step", "Enter"]).answers("AC=0001");
        console.keys(&["Enter"]).waits_until(|screen| screen.matches("\n>").count() == 3);
        console.keys(&["print IC", "Enter"]).answers(after_enter);
    }
}
