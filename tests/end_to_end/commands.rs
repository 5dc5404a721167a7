//! Flags, exit statuses, streams and files.

use std::io::Read;
use std::process::Stdio;

use crate::sandbox::{Ran, Sandbox};

const ENDLESS: &str = "A LV /41\n PD /100\n JP A\n";

#[test]
fn a_run_keeps_standard_output_for_the_program() {
    let samples = Sandbox::copy_of("samples");
    samples
        .run("mvn run hello.asm")
        .exits(0)
        .prints("Hello, MVN!\n")
        .says(&["halted after 45 instructions"]);
    samples.run("mvn run hello.asm -q").says_nothing();
    samples.feed("mvn run echo.asm", "odd").prints("odd");
    samples.feed("mvn run -", " LV /41\n PD /100\n HM").prints("A");
}

#[test]
fn set_start_and_dump_take_labels() {
    let samples = Sandbox::copy_of("samples");
    let five = format!("[ 0]:{} 00 78\nFinal do dump.\n", "   ".repeat(12));
    samples.run("mvn run fat.asm --set n=5 --dump RES:RES+1").prints(&five);
    samples.run("mvn run fat.asm --start LOOP --set AC=5 --set 0x00c=1 --dump c:d").prints(&five);
    samples.run("mvn run fat.asm --set RSE=1").exits(2).says(&["--set", "did you mean `RES`"]);
}

#[test]
fn the_report_is_written_however_the_run_stops() {
    let sandbox = Sandbox::with(&[
        ("endless.asm", ENDLESS),
        ("zero.asm", "GO LV =5\n DV Z\nZ K =0"),
        ("halt.asm", "HM"),
    ]);
    for (name, status, stop, steps) in
        [("endless", 4, "step-limit", 7), ("zero", 3, "fault", 1), ("halt", 0, "halt", 1)]
    {
        sandbox.run(&format!("mvn run {name}.asm --max-steps 7 --report r.json")).exits(status);
        let report: serde_json::Value = serde_json::from_str(&sandbox.text("r.json")).unwrap();
        assert_eq!((report["stop"].as_str(), report["steps"].as_u64()), (Some(stop), Some(steps)));
        assert_eq!(report["cycles"], 4 * steps);
        assert_eq!(report["memory"].as_str().unwrap().len(), 8192);
    }
    sandbox.run("mvn run zero.asm").says(&[
        "002 (GO+2)",
        "`DV Z` (7004)",
        "division by zero",
        "zero.asm:2",
    ]);
}

#[test]
fn cycle_traces_and_waveforms_show_each_transfer() {
    let sandbox = Sandbox::with(&[("a.asm", "LV /5\nHM")]);
    let ran = sandbox.run("mvn run a.asm --trace-cycles - --vcd a.vcd").exits(0);
    assert_eq!(ran.stdout.lines().nth(3), Some("     4 0000 3005 0002 3005 0003 0005 0005 AC←OI"));
    let bytes = sandbox.bytes("a.vcd");
    let mut parser = vcd::Parser::new(&bytes[..]);
    let ac = parser.parse_header().unwrap().find_var(&["mvn", "AC"]).unwrap().code;
    let values = parser.filter_map(|command| match command.unwrap() {
        vcd::Command::ChangeVector(wire, value) if wire == ac => Some(value.to_string()),
        _ => None,
    });
    assert_eq!(values.collect::<Vec<_>>(), ["0000000000000000", "0000000000000101"]);
}

#[test]
fn disks_printers_and_random_memory() {
    let sandbox = Sandbox::with(&[
        ("a.asm", "GD /30A\nPD /301\nPD /200\nHM"),
        ("in", "hi"),
        ("out", "old"),
        ("disp.lst", "2 0 paper\n"),
    ]);
    sandbox.run("mvn run a.asm --disk 10=in:l --disk 1=out:e").exits(0);
    assert_eq!([sandbox.text("out"), sandbox.text("paper")], ["hi", "hi"]);
    sandbox.run("mvn run a.asm").exits(3).says(&["no device /30A", "--disk 10=FILE:l"]);
    sandbox.run("mvn run a.asm --disk 10=gone:l").exits(1).says(&["cannot open `gone`"]);

    sandbox.write("b.asm", "HM");
    let dump = |seed| {
        sandbox
            .run(&format!("mvn run b.asm --random-memory {seed} --dump 0:f"))
            .shows(&["[ 0]: C0 00"])
            .stdout
    };
    assert_eq!(dump(1), dump(1));
    assert_ne!(dump(1), dump(2));
}

#[test]
fn default_devices_listed_again_act_once() {
    let sandbox = Sandbox::with(&[("a.asm", "GD /0\nPD /100\nHM"), ("disp.lst", "0 0\n\n1 0 \n")]);
    sandbox.feed("mvn run a.asm --machine modern", "ab\ncd\n").prints("ab\n");
    sandbox.write("disp.lst", "3 x\n");
    sandbox.run("mvn run a.asm").exits(1).says(&["does not describe a device", "disp.lst:1"]);
}

#[test]
fn outputs_survive_errors_and_inputs_survive_outputs() {
    let sandbox = Sandbox::with(&[("a.asm", "SUB X\nJP Y"), ("a.mvn", "0000 C000\n")]);
    sandbox.run("mvn-asm a.asm").exits(1).says(&["did you mean `SB`", "undefined label `Y`"]);
    sandbox.run("mvn build a.mvn").exits(1).says(&["would destroy"]);
    sandbox.run("mvn run a.mvn --trace ./a.mvn").exits(1);
    sandbox.run("mvn run a.mvn --disk 0=a.mvn:e").exits(1);
    assert_eq!(sandbox.text("a.mvn"), "0000 C000\n");
    sandbox.run("mvn-asm b.asm").exits(1).says(&["cannot read `b.asm`", "did you mean `a.asm`"]);
}

#[test]
fn the_listing_has_a_symbol_table_and_still_loads() {
    let samples = Sandbox::copy_of("samples");
    samples.run("mvn-asm fat.asm --listing").exits(0).says_nothing();
    let listing = samples.text("fat.lst");
    assert!(listing.contains("000c 0000\t\t;\tRES     K   =0"), "{listing}");
    assert!(listing.contains("; RES                  00C      12  absolute"), "{listing}");
    samples.run("mvn run fat.lst --dump c:d").shows(&["02 D0"]);
}

#[test]
fn the_standard_loader_reads_both_grammars() {
    let sandbox = Sandbox::with(&[
        ("a.mvn", "0x10 8020 E100;two\n14 C000\n20 41\n"),
        ("source.mvn", "LV /42\nPD /100\nHM /0"),
    ]);
    sandbox.run("mvn run a.mvn").exits(0).prints("A").says(&["loaded as the word 0041"]);
    sandbox.run("mvn run a.mvn --machine modern").exits(1).says(&["exactly two fields", "a.mvn:1"]);
    sandbox.run("mvn run source.mvn").prints("B").says(&["holds assembly source"]);
}

#[test]
fn the_modern_commands_have_a_true_exit_status() {
    let sandbox = Sandbox::with(&[("a.asm", "& /0\nGO: HM\n"), ("bad.asm", "LD X\n")]);
    let object = sandbox
        .run("mvn-cli assemble -i a.asm")
        .exits(0)
        .prints("6000 C000\n")
        .says(&["warning[portability]"]);
    sandbox.write("a.int", object.stdout);
    sandbox.run("mvn-cli link -i a.int --input a.int --complete").prints("6000 C000\n6002 C002\n");
    sandbox.run("mvn-cli relocate -i a.int --base 0100").prints("0064 C064\n");
    sandbox.run("mvn-cli -o out relocate -i a.int -b 0x100").prints("");
    assert_eq!(sandbox.text("out"), "0100 C100\n");
    sandbox.run("mvn-cli link -i a.int").exits(2);
    sandbox.run("mvn-cli assemble -i bad.asm").exits(1).prints("");
}

#[test]
fn usage_errors_explain_themselves() {
    let sandbox = Sandbox::new();
    sandbox.run("mvn clean install").exits(2).says(&["not Apache Maven", "mvn-cli"]);
    sandbox.run("mvn rnu a.asm").exits(2).says(&["did you mean `run`"]);
    sandbox.run("mvn run a.asm --machine old").exits(2).says(&["standard, classic, modern"]);
    sandbox.run("mvn").exits(2);
    sandbox.run("mvn-link --help").exits(0).shows(&["Usage: mvn-link", "Examples:"]);
}

#[test]
fn messages_follow_the_locale_and_layouts_do_not() {
    let sandbox = Sandbox::with(&[("a.asm", "SUB X"), ("b.asm", "HM")]);
    let portuguese = |line| {
        Ran::of(sandbox.command(line).env_remove("MVN_LANG").env("LC_ALL", "pt_BR.UTF-8"), b"")
    };
    portuguese("mvn-asm a.asm")
        .says(&["erro: operação desconhecida", "ajuda: você quis dizer `SB`?"]);
    portuguese("mvn run --help").shows(&["Uso:", "Opções:"]);
    portuguese("mvn run --nada").says(&["argumento inesperado"]);
    portuguese("mvn run b.asm --dump 0:1")
        .prints(&sandbox.run("mvn run b.asm --dump 0:1").stdout)
        .says(&["parou após 1 instrução"]);
}

#[test]
fn a_count_of_one_is_singular() {
    let sandbox = Sandbox::with(&[
        ("loop.asm", ENDLESS),
        ("last.asm", "@ /FFF\nK =1"),
        ("word.asm", "& /0\nK =1"),
    ]);
    let portuguese = |line| Ran::of(sandbox.command(line).env("MVN_LANG", "pt"), b"");
    sandbox.run("mvn asm last.asm").says(&["needs 2 bytes at FFF, where 1 is left"]);
    portuguese("mvn asm last.asm").says(&["onde resta 1\n"]);
    sandbox.run("mvn link word.asm --base FFF -o -").says(&["ends 1 byte past FFF"]);
    portuguese("mvn run loop.asm --max-steps 1").says(&["limite de 1 passo foi"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::with(&[("a.asm", ENDLESS)]);
    let mut child = sandbox
        .command("mvn run a.asm --max-steps 0")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn a_new_project_runs_and_passes_its_test() {
    let sandbox = Sandbox::new();
    for language in ["asm", "birl", "pl0", "kipple", "forth", "l0"] {
        sandbox.run(&format!("mvn new {language} --language {language}")).exits(0);
        sandbox.run(&format!("mvn test {language}/tests.toml")).exits(0).shows(&["1/1"]);
    }
    assert!(sandbox.text("asm/main.asm").contains("\n; This program doubles 21. What to try next"));
    // L0 has no comments.
    assert!(sandbox.text("l0/tests.toml").contains("\n# 1. Watch it run"));
    for language in ["asm", "birl", "pl0", "kipple", "forth", "l0"] {
        let mut command = sandbox.command(&format!("mvn new pt/{language} --language {language}"));
        Ran::of(command.env("MVN_LANG", "pt"), b"").exits(0);
        sandbox.run(&format!("mvn test pt/{language}")).exits(0).says_nothing();
    }
    assert!(sandbox.text("pt/forth/main.fs").contains("\n\\ Este programa dobra"));
    sandbox.write("asm/main.asm", "mine");
    sandbox.run("mvn new asm").exits(1).says(&["already exists"]);
    assert_eq!(sandbox.text("asm/main.asm"), "mine");
}

#[test]
fn completions_and_man_pages_come_from_the_binary() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        sandbox.run(&format!("mvn completions {shell}")).exits(0).shows(&["random-memory"]);
    }
    sandbox.run("mvn man pages").exits(0);
    for page in ["mvn", "mvn-run", "mvn-asm", "birlc"] {
        assert!(sandbox.text(&format!("pages/{page}.1")).contains(".SH SYNOPSIS"), "{page}");
    }
}
