//! What people type without reading the manual.

use crate::sandbox::{Ran, Sandbox, has_tool};

#[test]
fn help_takes_a_command_and_groups_its_flags() {
    let sandbox = Sandbox::new();
    let help = sandbox.run("mvn help run").exits(0).prints(&sandbox.run("mvn run --help").stdout);
    for heading in ["Starting:", "The machine:", "Devices:", "Building:", "Warnings:"] {
        assert!(help.stdout.contains(heading), "{heading}");
    }
    help.shows(&["Watching the run:", "--trace "]);
    sandbox.run("mvn help").exits(0).shows(&["Commands:"]);
    sandbox.run("mvn help rnu").exits(2).says(&["did you mean `run`"]);
}

#[test]
fn portuguese_help_has_no_english_placeholder() {
    let sandbox = Sandbox::new();
    let english =
        regex::Regex::new(r"\b(OPTIONS|COMMAND|FILE|FOLDER|OUT|NAME|SEED|WHERE|TEXT|UNIT|ADDR)\b")
            .unwrap();
    let help = |line: &str| Ran::of(sandbox.command(line).env("MVN_LANG", "pt"), b"").exits(0);
    let listed = help("mvn --help").stdout;
    let rows = listed.split("Comandos:\n").nth(1).unwrap().lines().take_while(|it| !it.is_empty());
    for command in rows.map(|row| row.split_whitespace().next().unwrap()).chain([""]) {
        let text = help(&format!("mvn {command} --help")).stdout;
        assert!(!english.is_match(&text), "{text}");
    }
    help("mvn run --help").shows(&["[OPÇÕES] <ARQUIVO>", "--disk <UNIDADE=ARQUIVO:MODO>"]);
}

#[test]
fn a_slip_gets_the_command_line_that_was_meant() {
    let sandbox = Sandbox::with(&[("sum.asm", "HM"), ("sum.mvn", ""), ("lab/b.asm.txt", "")]);
    sandbox.run("mvn sum.asm").exits(2).says(&["`mvn run sum.asm`"]);
    sandbox.run("mvn-cli lab.toml").exits(2).says(&["`mvn-cli test lab.toml`"]);
    sandbox.run("mvn run sum").exits(1).says(&["did you mean `sum.asm`"]);
    sandbox.run("mvn run lab/b.asm").exits(1).says(&["did you mean `lab/b.asm.txt`"]);
}

#[test]
fn test_finds_its_own_file() {
    let sandbox = Sandbox::new();
    sandbox.run("mvn test").exits(2).says(&["no `tests.toml`", "mvn new"]);
    sandbox.run("mvn new lab").exits(0);
    sandbox.run("mvn test lab").exits(0).shows(&["1/1  lab"]);
    Ran::of(sandbox.command("mvn test").current_dir(sandbox.path("lab")), b"").exits(0);
    sandbox.write("pom.xml", "");
    sandbox.run("mvn test").exits(2).says(&["not Apache Maven"]);
}

#[test]
fn a_dump_takes_one_name() {
    let sandbox = Sandbox::with(&[
        ("a.asm", "E HM E\nSUM K /1234\nOP K /5678"),
        ("a.birl", "int main() { long n = 0x01020304; }"),
    ]);
    for (one, range) in
        [("a.asm SUM", "2:3"), ("a.asm OP", "4:5"), ("a.asm 3", "3:4"), ("a.birl n", "a:d")]
    {
        let (file, name) = one.split_once(' ').unwrap();
        let dump = |what| sandbox.run(&format!("mvn run {file} --dump {what}")).exits(0);
        dump(name).prints(&dump(range).stdout);
    }
}

#[test]
fn the_debuggers_offer_only_their_target() {
    let sandbox = Sandbox::new();
    for command in ["monitor", "web"] {
        assert!(!sandbox.run(&format!("mvn help {command}")).exits(0).stdout.contains("jvm"));
        sandbox.run(&format!("mvn {command} a.l0 --target c")).exits(2).says(&["choices are mvn"]);
    }
}

#[test]
fn mvn_cli_never_takes_mavens_name() {
    let sandbox = Sandbox::new();
    sandbox.run("mvn-cli completions zsh").shows(&["#compdef mvn-cli\n"]);
    sandbox.run("mvn-cli help run").shows(&["Examples:\n  mvn-cli run"]);
    sandbox.run("mvn-cli man pages").exits(0);
    assert!(sandbox.path("pages/mvn-cli-run.1").exists() && !sandbox.path("pages/mvn.1").exists());
}

#[test]
fn bash_completes_after_a_subcommand_under_every_name() {
    if !cfg!(unix) || !has_tool("bash") {
        return;
    }
    let sandbox = Sandbox::new();
    for (line, whole) in [
        ("mvn run --mach", "--machine"),
        ("mvn-cli run --mach", "--machine"),
        ("mvn-asm --list", "--listing"),
    ] {
        let name = line.split(' ').next().unwrap();
        sandbox.write("c.bash", sandbox.run(&format!("mvn completions bash --for {name}")).stdout);
        let script = format!(
            r#". ./c.bash; COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            function=$(complete -p {name} | sed 's/.*-F \([^ ]*\).*/\1/')
            $function {name} "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD - 1]}}"; echo "${{COMPREPLY[*]}}""#
        );
        Ran::of(sandbox.program("bash").args(["-c", &script]), b"").prints(&format!("{whole}\n"));
    }
}

#[cfg(unix)]
#[test]
fn mvn_acts_as_the_command_that_it_is_named_after() {
    let sandbox = Sandbox::with(&[("a.asm", " HM /0")]);
    for (name, line, shown) in
        [("mvn-asm", "a.asm -o -", "0000 c000"), ("other", "--help", "Usage: mvn ")]
    {
        std::os::unix::fs::symlink(sandbox.program("mvn").get_program(), sandbox.path(name))
            .unwrap();
        let mut link = sandbox.program(sandbox.path(name).to_str().unwrap());
        Ran::of(link.args(line.split(' ')), b"").exits(0).shows(&[shown]);
    }
}

#[test]
fn an_output_named_like_a_jasmin_listing_is_one() {
    let sandbox = Sandbox::with(&[("a.l0", "1")]);
    sandbox.run("mvn build a.l0 --target jvm -o out.j").exits(0);
    assert!(sandbox.text("out.j").starts_with(".class public Main"));
}
