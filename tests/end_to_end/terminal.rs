//! On a real pseudo-terminal: editing, completion and Ctrl-C.

use rexpect::session::{PtySession, spawn_command};

use crate::sandbox::Sandbox;

fn spawn(sandbox: &Sandbox, line: &str) -> PtySession {
    let mut command = sandbox.command(line);
    command.env("TERM", "xterm").env("HOME", sandbox.path(""));
    spawn_command(command, Some(60_000)).unwrap()
}

/// Keys typed before the prompt would meet a terminal that is not yet in raw mode.
fn type_at_prompt(session: &mut PtySession, keys: &str, answer: &str) {
    session.exp_string("\x1b[?2004h").unwrap();
    session.send(keys).unwrap();
    session.flush().unwrap();
    session.exp_string(answer).unwrap();
}

#[test]
fn completion_editing_and_history() {
    let samples = Sandbox::copy_of("samples");
    let mut session = spawn(&samples, "mvn monitor");
    type_at_prompt(&mut session, "p fat.as\t\r", "Loaded fat.asm");
    type_at_prompt(&mut session, "brea\t LO\t\r", "Breakpoint 1 on LOOP");
    type_at_prompt(&mut session, "rint N\x01p\r", "N = 0006");
    type_at_prompt(&mut session, "\x1b[A\x7fONE\r", "ONE = 0001");
    type_at_prompt(&mut session, "half a line\x03", "\n");
    type_at_prompt(&mut session, "\x04", "\n");
    session.exp_eof().unwrap();
    assert!(samples.text(".mvn_history").contains("print ONE"));
}

#[test]
fn ctrl_c_pauses_a_program_that_prints_without_end() {
    let sandbox = Sandbox::with(&[("a.asm", "A LV /A\nPD /100\nJP A")]);
    let mut session = spawn(&sandbox, "mvn monitor a.asm -s 0");
    type_at_prompt(&mut session, "r\r", "\r\n\r\n\r\n\r\n");
    session.send_control('c').unwrap();
    while session.read_line().unwrap() != "Paused." {}
    type_at_prompt(&mut session, "print AC\r", "AC = 000A");
}

#[test]
fn ctrl_c_ends_a_run_that_waits_for_the_keyboard() {
    let sandbox = Sandbox::with(&[("a.asm", "LV /3F\nPD /100\nASK GD /0\nHM")]);
    let mut session = spawn(&sandbox, "mvn run a.asm");
    session.exp_string("?").unwrap();
    session.send_control('c').unwrap();
    session.exp_string("stopped at 004 (ASK), a.asm:3").unwrap();
    session.exp_string("interrupted after 2 instructions").unwrap();
}

#[test]
fn reload_follows_an_edit() {
    let sandbox = Sandbox::with(&[("a.asm", "LV =1\nEND HM")]);
    let mut session = spawn(&sandbox, "mvn monitor a.asm");
    type_at_prompt(&mut session, "break END\r", "(002, a.asm:2)");
    sandbox.write("a.asm", "LV =1\nLV =2\nEND HM");
    type_at_prompt(&mut session, "reload\r", "Reloaded.");
    type_at_prompt(&mut session, "continue\r", "a.asm:3: END HM");
}

#[test]
fn two_open_monitors_keep_both_histories() {
    let sandbox = Sandbox::new();
    let mut sessions = [spawn(&sandbox, "mvn monitor"), spawn(&sandbox, "mvn monitor")];
    for (session, register) in sessions.iter_mut().zip(["AC", "IR"]) {
        type_at_prompt(session, &format!("print {register}\r"), " = 0000");
    }
    for session in &mut sessions {
        type_at_prompt(session, "\x04", "\n");
        session.exp_eof().unwrap();
    }
    assert!(sandbox.text(".mvn_history").ends_with("print AC\nprint IR\n"));
}
