//! Words and cycles may only shrink. `MVN_RECORD=1 cargo test sizes` records them anew.

use std::path::Path;

use crate::sandbox::{Ran, Sandbox, entries, repository};

/// Words and cycles, and what the program left in AC and on the screen.
fn measure(source: &Path) -> ([u64; 2], (u64, Vec<u8>)) {
    let sandbox = Sandbox::new();
    let input = std::fs::read(source.with_extension("in")).unwrap_or_default();
    let ran = Ran::of(sandbox.command("mvn run --report r.json").arg(source), &input).exits(0);
    let report = sandbox.json("r.json");
    (
        ["words", "cycles"].map(|key| report[key].as_u64().unwrap()),
        (report["registers"]["ac"].as_u64().unwrap(), ran.bytes),
    )
}

#[test]
fn no_program_grows() {
    let languages = ["birl", "pl0", "kipple", "forth", "l0"];
    let folders = languages
        .into_iter()
        .flat_map(|it| [format!("samples/{it}"), format!("tests/cases/programs/{it}")]);
    let sources = folders.chain(["samples", "benches/twins"].map(str::to_owned)).flat_map(entries);
    let sources = sources.filter(|path| {
        path.extension().is_some_and(|it| {
            ["asm", "birl", "pl0", "k", "fs", "l0"].contains(&it.to_str().unwrap())
        })
    });
    let name =
        |path: &Path| path.strip_prefix(repository()).unwrap().to_str().unwrap().replace('\\', "/");
    let measured: Vec<_> = sources.map(|path| (name(&path), measure(&path).0)).collect();
    let table = repository().join("tests/cases/sizes.tsv");
    if std::env::var_os("MVN_RECORD").is_some() {
        let rows: String = measured
            .iter()
            .map(|(name, [words, cycles])| format!("{name}\t{words}\t{cycles}\n"))
            .collect();
        std::fs::write(&table, format!("program\twords\tcycles\n{rows}")).unwrap();
    }
    let table = std::fs::read_to_string(table).unwrap();
    // A program that is no longer found would otherwise leave the test unnoticed.
    assert_eq!(table.lines().skip(1).count(), measured.len(), "rows in sizes.tsv, and programs");
    for (name, now) in measured {
        let row = table
            .lines()
            .find_map(|line| line.strip_prefix(&format!("{name}\t")))
            .unwrap_or_else(|| panic!("{name} is not recorded"));
        let recorded: Vec<u64> = row.split('\t').map(|it| it.parse().unwrap()).collect();
        assert!(
            now[0] <= recorded[0] && now[1] <= recorded[1],
            "{name} grew from {recorded:?} to {now:?}"
        );
    }
}

#[test]
fn compiled_twins_do_the_same_and_stay_close_to_the_assembly() {
    let (sources, mut products) = (entries("benches/twins"), [1.0, 1.0]);
    for pair in sources.chunks(2) {
        let (assembly, compiled) = (measure(&pair[0]), measure(&pair[1]));
        assert_eq!(assembly.1, compiled.1, "{pair:?}");
        (0..2).for_each(|at| products[at] *= compiled.0[at] as f64 / assembly.0[at] as f64);
    }
    let [words, cycles] = products.map(|product| product.powf(2.0 / sources.len() as f64));
    assert!(words <= 1.10 && cycles <= 1.15, "{words} {cycles}");
}
