//! Warnings of likely mistakes, `--check` and `--profile`.

use crate::sandbox::{Sandbox, entries};

/// Lines are written with ` | ` between them.
fn program(text: &str) -> Sandbox {
    Sandbox::with(&[("a.asm", &text.replace(" | ", "\n"))])
}

#[test]
fn each_mistake_is_named_and_can_be_allowed_or_denied() {
    for (name, line, text) in [
        ("call-into-code", 1, "SC S | HM /0 | S LD X | RS S | X K =1"),
        ("return-from-code", 3, "JP S | S LD X | RS S | X K =1"),
        ("jump-to-slot", 1, "JP S | S K /0 | LV =1 | RS S"),
        ("no-return", 1, "SC S | E HM E | S K /0 | LV =1 | JP E"),
        ("runs-into-data", 1, "LD X | X K =5"),
        ("runs-into-data", 1, "JZ X | HM /0 | X $ =2"),
        ("runs-into-data", 1, "SC S | S K /0 | RS S"),
        ("runs-off-the-end", 2, "LV =1 | PD /100"),
        ("address-as-value", 2, "LV =5 | AD /1 | HM /0"),
        ("address-as-value", 4, "JP M | X K =1 | M LD X | AD =1 | MM X | HM /0"),
        ("device-direction", 1, "GD /100 | HM /0"),
        ("odd-origin", 1, "@ /101 | HM /0"),
    ] {
        let (tag, place) = (format!("[{name}]"), format!("a.asm:{line}:"));
        let sandbox = program(text);
        sandbox.run("mvn-asm a.asm").exits(0).says(&["warning", &tag, &place]);
        sandbox.run(&format!("mvn build a.asm --deny {name}")).exits(1).says(&["error", &place]);
        sandbox.run(&format!("mvn-asm a.asm --deny all --allow {name}")).exits(0).says_nothing();
        let mut lines: Vec<_> = text.split(" | ").map(str::to_owned).collect();
        lines[line - 1] += &format!(" ; allow({name})");
        program(&lines.join(" | ")).run("mvn-asm a.asm --deny all").exits(0).says_nothing();
    }
    program("HM /0").run("mvn-asm a.asm --deny no-retrun").exits(2).says(&["no-return"]);
}

#[test]
fn ordinary_style_is_silent() {
    for text in [
        "LD P | AD T | MM I | I LD /0 | HM /0 | P LD /0 | T K =2",
        "LV /C | ML S | MM I | I K /0 | S K /1000",
        "K /3005 | K /C000",
        "JP /4 | K =9 | HM /0",
        "SC S | HM /0 | S JP /0 | JP S",
        "> S | & /0 | S K /0 | LV =1 | RS S",
        "LD /100 | AD /102 | HM /0",
    ] {
        program(text).run("mvn-asm a.asm").exits(0).says_nothing();
    }
}

#[test]
fn mistakes_between_modules_are_found_by_the_link() {
    let sandbox = Sandbox::with(&[("a.asm", "< S\nJP S"), ("b.asm", "> S\n& /0\nS K /0\nRS S")]);
    sandbox.run("mvn-asm a.asm").says_nothing();
    sandbox.run("mvn-link a.asm b.asm -o c.mvn").exits(0).says(&["jump-to-slot", "a.asm:2"]);
}

#[test]
fn the_samples_draw_nothing() {
    let sandbox = Sandbox::copy_of("samples");
    for name in [
        "fat.asm",
        "hello.asm",
        "echo.asm",
        "linking/main.asm linking/lib.asm",
        "assignment/driver.asm assignment/right/sum.asm",
    ] {
        sandbox
            .feed(&format!("mvn run {name} --check -q --deny all"), "hi\n")
            .exits(0)
            .says_nothing();
    }
    for path in ["birl", "pl0", "kipple", "forth", "l0"]
        .into_iter()
        .flat_map(|it| entries(format!("samples/{it}")))
    {
        let mut command = sandbox.command("mvn run --check -q --random-memory 1");
        crate::sandbox::Ran::of(command.arg(path), b"").exits(0).says_nothing();
    }
}

#[test]
fn check_reports_each_place_once() {
    for (name, line, text) in [
        (
            "unset-memory",
            2,
            "SC S | L LD /800 | LD N | SB N | JN L | HM /0 | N K =1 | S K /0 | RS S",
        ),
        ("unloaded-code", 1, "JP /800"),
        ("return-without-call", 1, "RS S | E HM E | S K E"),
        ("reentered", 3, "SC S | S K /0 | SC S"),
        ("overflow", 2, "LV =1 | L ML T | JZ E | JP L | E HM E | T K =6"),
    ] {
        let ran =
            program(text).run("mvn run a.asm --check").says(&[name, &format!("a.asm:{line}:")]);
        assert_eq!(ran.stderr.matches(&format!("[{name}]")).count(), 1);
    }
    program("LD /800 | HM /0").run("mvn run a.asm --check -q --set 800=1").exits(0).says_nothing();
    program("LD /800 | HM /0").run("mvn run a.asm --check --deny unset-memory").exits(1);
}

#[test]
fn check_tells_an_endless_loop_from_a_long_one() {
    program("LV =1 | WAIT JZ E | JP WAIT | E HM E")
        .run("mvn run a.asm --check")
        .exits(4)
        .says(&["endless loop", "WAIT"]);
    program("L AD ONE | JZ E | JP L | E HM E | ONE K =1").run("mvn run a.asm --check").exits(0);
    let ran = program("L PD /100 | JP L").run("mvn run a.asm --check --max-steps 999").exits(4);
    assert!(!ran.stderr.contains("endless"));
}

#[test]
fn the_profile_counts_routines_and_lines() {
    program("SC S | SC S | HM /0 | LV =9 | S K /0 | LV =1 | RS S")
        .run("mvn run a.asm --profile")
        .shows(&[
            "4           20   52.6%         2  S",
            "3           18",
            "(main)",
            "a.asm:6",
            "never ran:\n  a.asm:4  LV =9\n",
        ]);
}

#[test]
fn a_shift_is_no_overflow_but_a_product_of_variables_is() {
    for (code, overflows) in [
        ("LD W | ML SHIFT", false),
        ("LV /100 | ML W", false),
        ("LD W | SB TOP", false),
        ("LD W | ML W", true),
        ("LV /100 | MM SHIFT | LD W | ML SHIFT", true),
    ] {
        let text = format!("{code} | E HM E | W K /0304 | SHIFT K /0100 | TOP K /8000");
        let ran = program(&text).run("mvn run a.asm --check -q").exits(0);
        assert_eq!(ran.stderr.contains("[overflow]"), overflows, "{code}: {}", ran.stderr);
    }
}

#[test]
fn a_mnemonic_before_a_constant_is_named_as_the_cause_of_running_into_it() {
    let sandbox = Sandbox::with(&[("a.asm", "LV =3\nML K =2\nE HM E")]);
    sandbox.run("mvn build a.asm").says(&["`ML` is the label of that word"]);
}
