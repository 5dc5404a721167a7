//! `mvn explain`, and the examples of the reference.

use mvn_core::{Opcode, Register};
use mvn_driver::Warning;
use mvn_ide::{Entry, Topic};

use crate::sandbox::{Ran, Sandbox};

#[test]
fn every_example_shows_what_it_says() {
    for entry in Entry::all() {
        let example = &entry.example;
        let sandbox = Sandbox::new();
        for (name, text) in &example.files {
            sandbox.write(name, text);
        }
        let piped = example.command.strip_prefix("echo ").and_then(|it| it.split_once(" | "));
        let (input, command) = piped.unwrap_or(("", example.command));
        let ran = sandbox.feed(command, format!("{input}\n"));
        let shown = format!("{}{}", ran.stdout, ran.stderr);
        assert!(shown.contains(&example.shows), "{}: {shown}", entry.name);
        if entry.topic != Topic::Warning {
            assert!(!ran.exits(0).stderr.contains("warning"), "{}: {shown}", entry.name);
        }
    }
}

#[test]
fn nothing_lacks_its_entry() {
    let names = Opcode::ALL.iter().flat_map(|it| [it.mnemonic(), it.classic_mnemonic()]);
    let names = names.chain(Register::ALL.map(Register::name));
    let names = names.chain(Warning::all().iter().map(|warning| warning.name));
    for name in names.chain("K @ & $ # < > /000 /100 /200 /3FF".split(' ')) {
        let description = Entry::named(name).expect(name).description();
        let [english, portuguese] = ["en", "pt"].map(mvn_source::Locale::from_tag);
        assert_ne!(description.get(english), description.get(portuguese), "{name}");
    }
}

#[test]
fn the_command_and_the_monitor_explain_in_both_languages() {
    let sandbox = Sandbox::new();
    let pieces = ["SC subroutine", "return address", "7 cycles", "`MDR←IC+2`", "$ mvn run"];
    sandbox.run("mvn explain sc").exits(0).shows(&pieces);
    sandbox.feed("mvn monitor", "explain SC\nhelp MAR\n").shows(&pieces).shows(&["memory address"]);
    sandbox.run("mvn explain -").shows(&["SB address"]);
    sandbox.run("mvn explain warning[overlap]").shows(&["two words at one address"]);
    sandbox.run("mvn-cli explain").shows(&["Instructions", "JP", "Devices", "disk", "overflow"]);
    sandbox.run("mvn-cli explain overflw").exits(1).says(&["`overflow`?", "`mvn-cli explain`"]);
    Ran::of(sandbox.command("mvn explain teclado").env("MVN_LANG", "pt"), b"")
        .shows(&["O teclado", "Exemplo"]);
}
