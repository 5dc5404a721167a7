//! `--allow`, `--deny` and a test file's `deny` mean the same in every command.

use std::collections::BTreeSet;

use mvn_driver::{Group, Warning};
use mvn_source::Locale;

use crate::sandbox::{Ran, Sandbox, entries, repository};

const LOSES_OUTPUT: &str = " LV =1\n PD /305\n OS /033\nE HM E\n";

fn graded(source: &str, keys: &str) -> Ran {
    let spec = format!("sources = ['a.asm']\n{keys}\n[[case]]\nname = 'a'\n");
    Sandbox::with(&[("a.asm", source), ("t.toml", &spec)]).run("mvn test t.toml")
}

#[test]
fn the_manual_has_the_table_of_warnings() {
    for (path, locale) in
        [("docs/warnings.md", Locale::English), ("docs/pt/warnings.md", Locale::Portuguese)]
    {
        let page = std::fs::read_to_string(repository().join(path)).unwrap();
        let groups = Warning::all().chunk_by(|first, second| first.group == second.group);
        for warnings in groups {
            let row = |it: &Warning| format!("| `{}` | {} |\n", it.name, it.cause(locale));
            let table = format!("|---|---|\n{}\n", warnings.iter().map(row).collect::<String>());
            assert!(page.contains(&table), "{path} lacks the table\n{table}");
        }
        assert_eq!(page.matches("\n| `").count(), Warning::all().len());
    }
}

#[test]
fn the_table_has_every_warning_of_the_source_and_no_other() {
    let pattern =
        regex::Regex::new(r#"(?:warning|warn|warn_of_pointer|report)\(\s*"([a-z-]+)""#).unwrap();
    let crates = [
        "mvn-asm",
        "mvn-link",
        "mvn-ir",
        "mvn-debug",
        "mvn-driver",
        "mvn-grade",
        "birlc",
        "wirth",
        ".",
    ];
    let mut paths = Vec::from(crates.map(|name| repository().join(name).join("src")));
    let mut found = BTreeSet::new();
    while let Some(path) = paths.pop() {
        match std::fs::read_to_string(&path) {
            Ok(text) => found.extend(pattern.captures_iter(&text).map(|it| it[1].to_owned())),
            Err(_) => paths.extend(entries(path)),
        }
    }
    // The name of a notice that a later mvn-core might add, which none has today.
    found.remove("notice");
    assert_eq!(found, Warning::all().iter().map(|warning| warning.name.to_owned()).collect());
}

#[test]
fn every_warning_can_be_named_and_a_slip_is_caught() {
    let sandbox = Sandbox::with(&[("a.asm", "HM /0")]);
    let names: Vec<_> = Warning::all().iter().map(|warning| warning.name).collect();
    sandbox.run(&format!("mvn-asm a.asm --allow {}", names.join(","))).exits(0);
    sandbox.run("mvn-asm a.asm --deny overlpa").exits(2).says(&["did you mean `overlap`"]);
}

#[test]
fn allowed_warnings_do_not_use_up_the_limit() {
    let twice = |comment| (0..150).map(move |n| format!("D{n} K =1\nD{n} K =1 {comment}\n"));
    let by_flag = format!(" HM /0\n{}x K =1\nX K =2\n", twice("").collect::<String>());
    Sandbox::with(&[("a.asm", &by_flag)])
        .run("mvn-asm a.asm --allow duplicate-label --deny label-case")
        .exits(1)
        .says(&["error[label-case]"]);
    Sandbox::with(&[("a.asm", &by_flag)]).run("mvn-asm a.asm --deny label-case").exits(1);

    let waived: String = twice("; allow(duplicate-label)").collect();
    Sandbox::with(&[("a.asm", &format!(" HM /0\n{waived}X K =1\nX K =2\n"))])
        .run("mvn-asm a.asm --deny duplicate-label")
        .exits(1)
        .says(&["a.asm:303"]);

    let reads = " LD /800 ; allow(unset-memory)\n".repeat(150) + " LD /800\n HM /0\n";
    Sandbox::with(&[("a.asm", &reads)])
        .run("mvn run a.asm --deny unset-memory")
        .exits(1)
        .says(&["error[unset-memory]", "a.asm:151"]);
}

#[test]
fn notices_have_a_line_and_follow_the_policy() {
    let sandbox = Sandbox::with(&[("a.asm", LOSES_OUTPUT)]);
    for command in ["run -q", "run -q --trace t", "run -q --check", "monitor"] {
        let run = |flags| {
            sandbox.feed(&format!("mvn {command} a.asm --machine modern {flags}"), "continue\n")
        };
        run("").exits(0).says(&[
            "warning[absent-device]",
            "a.asm:2",
            "warning[supervisor]",
            "a.asm:3",
        ]);
        run("--allow absent-device,supervisor").exits(0).says_nothing();
        run("--deny supervisor")
            .says(&["error[supervisor]"])
            .exits(i32::from(command != "monitor"));
    }
    sandbox.feed("mvn monitor a.asm --machine modern -q", "continue\n").says_nothing();
}

#[test]
fn a_notice_is_given_once_at_the_first_line_that_does_not_allow_it() {
    let source = " OS /0 ; allow(supervisor)\n OS /0\n OS /0\nE HM E\n";
    let ran = Sandbox::with(&[("a.asm", source)]).run("mvn run a.asm --machine classic");
    assert_eq!(ran.says(&["a.asm:2"]).stderr.matches("warning").count(), 1);
}

#[test]
fn every_command_that_warns_takes_the_flags() {
    let sandbox = Sandbox::with(&[
        ("g.wirth", "s = \"x\" . t = \"y\" ."),
        ("a.asm", "GO: HM\n"),
        ("a.mvn", "0 1\n"),
        ("a.fs", ": spin 5000 0 DO LOOP ; spin"),
    ]);
    for (line, name) in [
        ("mvn grammar g.wirth", "unreachable-rule"),
        ("mvn assemble -i a.asm", "portability"),
        ("mvn disasm a.mvn", "short-field"),
        ("mvn run a.fs --target ewvm", "ewvm-steps"),
    ] {
        sandbox.run(line).exits(0).says(&[name]);
        sandbox.run(&format!("{line} --allow {name}")).exits(0).says_nothing();
        sandbox.run(&format!("{line} --deny {name}")).exits(1).says(&["error", name]);
    }
    sandbox.run("mvn asm a.asm --deny portability").exits(1);
}

#[test]
fn a_test_file_really_checks_what_it_denies_and_no_comment_waives_it() {
    let cases = [
        ("unset-memory", " LD /800\n HM /0\n"),
        ("unloaded-code", " JP /FFC\n @ /FFE\n K /C000\n"),
        ("return-without-call", " RS S\nE HM E\nS K E\n"),
        ("reentered", " SC S\nS K /0\n JZ AGAIN\nE HM E\nAGAIN LV =1\n SC S\n"),
        ("overflow", " LD N\n AD N\n HM /0\nN K /7FFF\n"),
        ("supervisor", LOSES_OUTPUT),
        ("absent-device", LOSES_OUTPUT),
        ("portability", "GO: HM\n"),
        ("duplicate-label", "E HM E\nA K =1\nA K =2\n"),
        ("address-as-value", " AD /1\n HM /0\n"),
    ];
    let compiled = [
        ("out-of-bounds", "MONSTRO v[2], w[2], i = 2; v[i] = 1;"),
        ("bad-pointer", "MONSTRO *p = 0, x; x = *p;"),
    ];
    for check in Warning::all().iter().filter(|warning| warning.group == Group::Checks) {
        let mut examples = cases.iter().chain(&compiled);
        assert!(examples.any(|(name, _)| *name == check.name), "{}", check.name);
    }
    for (name, body) in compiled {
        let source = format!("HORA DO SHOW\n{body} // allow({name})\nBIRL\n");
        let grade = |keys: &str| {
            let spec = format!("sources = ['a.birl']\n{keys}\n[[case]]\nname = 'a'\n");
            Sandbox::with(&[("a.birl", &source), ("t.toml", &spec)]).run("mvn test t.toml")
        };
        grade("").exits(0);
        for denied in [name, "all"] {
            let ran = grade(&format!("deny = ['{denied}']")).exits(1);
            ran.shows(&["FAIL", &format!("error[{name}]")]);
        }
    }
    for (name, source) in cases {
        let waived = source.replace('\n', &format!(" ; allow({name})\n"));
        let marked = format!("; mvn:compiled error=800\n{source}");
        for source in [source, &waived, &marked] {
            for denied in [name, "all"] {
                let ran =
                    graded(source, &format!("machine = 'modern'\ndeny = ['{denied}']")).exits(1);
                // Under `all` another warning may come first.
                let first = if denied == name { format!("error[{name}]") } else { "error[".into() };
                ran.shows(&["FAIL", &first]);
            }
        }
    }
    graded(" LD /800\n HM /0\n", "").exits(0);
    graded("GO: HM\n", "deny = ['all']").exits(0);
    graded("GO: HM\n", "deny = ['portability']").exits(1);
}

#[test]
fn the_teachers_own_comments_count() {
    let spec =
        "sources = ['a.asm']\nlink_before = ['driver.asm']\ndeny = ['all']\n[[case]]\nname = 'a'";
    let driver = " LD /800 ; allow(unset-memory)\n HM /0\n";
    Sandbox::with(&[("t.toml", spec), ("driver.asm", driver), ("a.asm", "& /0\nN K =1")])
        .run("mvn test t.toml")
        .exits(0);
}
