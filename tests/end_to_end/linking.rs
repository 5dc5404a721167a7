//! What the recorded cases do not reach: mixed formats, partial links, placement and errors.

use crate::sandbox::Sandbox;

const SQUARES: &str = "1\n4\n9\n16\n25\n36\n49\n64\n81\n100\n";

#[test]
fn formats_mix_freely() {
    let sandbox = Sandbox::copy_of("samples/linking");
    for (main, lib) in [("classic", "modern"), ("modern", "classic")] {
        sandbox.run(&format!("mvn-asm main.asm --format {main}")).exits(0);
        sandbox.run(&format!("mvn-asm lib.asm --format {lib}")).exits(0);
        sandbox.run("mvn run main.mvn lib.mvn").prints(SQUARES);
        sandbox.run("mvn-link main.mvn lib.mvn --base 301 -o odd.mvn").says(&["is odd"]);
        sandbox.run("mvn run odd.mvn").prints(SQUARES);
    }
}

#[test]
fn python_objects_are_read() {
    let main = "4000 0000 ; '< n' \nd000 8000 \n8002 e100 \na004 c000 \n";
    let sandbox =
        Sandbox::with(&[("main.mvn", main), ("lib.mvn", "2000 0000 ; '> n'\n8000 4f4b\n")]);
    sandbox.run("mvn run main.mvn lib.mvn").prints("OK");
}

#[test]
fn partial_links_can_be_linked_again() {
    let names: Vec<_> = (0..20).rev().map(|number| format!("N{number}")).collect();
    let each = |line: fn(&str) -> String| names.iter().map(|name| line(name)).collect::<String>();
    let main = each(|it| format!("< {it}\n"))
        + "& /0\n"
        + &each(|it| format!("LD {it}\nPD /100\n"))
        + "HM";
    let lib =
        each(|it| format!("> {it}\n")) + "& /0\n" + &each(|it| format!("{it} K '{}\n", &it[1..]));
    let sandbox = Sandbox::with(&[("main.asm", &main), ("lib.asm", &lib)]);
    for format in ["classic", "modern"] {
        sandbox.run(&format!("mvn-link main.asm --partial --format {format} -o half.mvn")).exits(0);
        sandbox.run("mvn run half.mvn lib.asm").prints("191817161514131211109876543210");
    }
    sandbox.write("small.asm", "< B\n< A\n> GO\n& /0\nGO LD B\n");
    sandbox
        .run("mvn-cli link -i small.asm --partial")
        .prints("5000 8001\n2000 0000 ; \t\t> GO\n1000 0000 ; \t\t< A\n1000 0001 ; \t\t< B\n");
}

#[test]
fn offsets_from_imports_and_labels_survive_every_format() {
    let main = "< T\n& /0\nGO LD T+2\nPD /100\nLD P\nMM X\nX K /0\nPD /100\nHM\nP K T+/8000\n";
    let lib = "> T\n& /0\nT K \"AB\n K \"CD\n K T-2\n";
    let sandbox = Sandbox::with(&[("main.asm", main), ("lib.asm", lib)]);
    for format in ["classic", "modern"] {
        sandbox.run(&format!("mvn-asm main.asm --format {format}")).exits(0);
        sandbox.run(&format!("mvn-asm lib.asm --format {format}")).exits(0);
        sandbox.run("mvn run main.mvn lib.mvn --dump 14:15").shows(&["CDAB", "00 0E"]);
    }
}

#[test]
fn modules_go_where_they_overlap_nothing() {
    let main = "< F\n@ /100\nSC F\nHM\n@ /FF0\nK /1\n";
    let sandbox =
        Sandbox::with(&[("main.asm", main), ("lib.asm", "> F\n& /0\nF K /0\nRS F\n$ =20\n")]);
    let map = sandbox.run("mvn-link main.asm lib.asm -o out --map -").exits(0).says_nothing();
    map.shows(&[
        "002   02D     44  lib.asm",
        "100   103      4  main.asm",
        "(free)",
        "50 bytes used, 4046 bytes free",
        "002      F",
    ]);
    sandbox.run("mvn run out").exits(0);
}

#[test]
fn errors_name_symbols_and_modules() {
    let sandbox = Sandbox::with(&[
        ("main.asm", "< PRINT\n< SPARE\n& /0\nSC PRINT\nHM\n"),
        ("one.asm", "> PRINT\n& /0\nPRINT K /0\nRS PRINT\n"),
        ("two.asm", "> PRINT\n& /0\nPRINT K /0\n$ =2044\n"),
        ("private.asm", "& /0\nPRINT K /0\n"),
        ("hollow.asm", "> PRINT\n& /0\nK /0\n"),
        ("fixed.asm", "@ /2\nK /1\n"),
    ]);
    let link = |files: &str| sandbox.run(&format!("mvn-link main.asm {files} -o out"));
    link("").exits(1).says(&["`SPARE`", "`main.asm` needs `PRINT`", "main.asm:4"]);
    link("private.asm").exits(1).says(&["`private.asm` has that label but keeps it private"]);
    link("one.asm two.asm").exits(1).says(&["`PRINT` is exported by both `one.asm` and `two.asm`"]);
    link("two.asm --base 10").exits(1).says(&[
        "`two.asm` does not fit",
        "14 bytes past",
        "`two.asm` 4090",
    ]);
    sandbox.run("mvn-asm hollow.asm").exits(0).says(&["exported but never defined"]);
    link("hollow.mvn").exits(1).says(&["`hollow.mvn` exports `PRINT` but never defines it"]);
    assert!(!sandbox.path("out").exists());
    link("one.asm fixed.asm --base 0")
        .exits(0)
        .says(&["`fixed.asm` overlaps `main.asm` at 002-003"]);
}

#[test]
fn the_faults_of_the_original_linkers_are_not_copied() {
    let sandbox = Sandbox::with(&[
        ("loose.int", "4000 3041\n\n; note\n  4002 E100 ; > screen\n4004 C000\n"),
        ("stale.mvn", "f000 0050\nd002 8500\n"),
        ("high.asm", "@ /20\nK /1\n"),
        ("low.asm", "@ /2\nK /2\n"),
        ("moves.asm", "& /0\nK /3\n"),
        ("tail.asm", "& /0\nLD BUFFER\nBUFFER $ =4\n"),
    ]);
    sandbox.run("mvn-cli relocate -i loose.int -b 2").prints("0002 3041\n0004 E100\n0006 C000\n");
    sandbox.run("mvn-link stale.mvn --base 10 -o -").prints("0010 0060\n0012 8500\n");
    sandbox
        .run("mvn-cli link -i high.asm -i low.asm -i moves.asm --complete")
        .shows(&["4022 0003"]);
    sandbox.run("mvn-cli link -i tail.asm -i moves.asm --complete").shows(&["400A 0003"]);
    sandbox.run("mvn-asm tail.asm --format modern").says(&["trailing-reserve"]);
    sandbox.run("mvn-cli link -i tail.mvn -i moves.asm --complete").says(&["trailing-reserve"]);
}
