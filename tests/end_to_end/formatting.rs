//! `mvn fmt` aligns, and changes nothing else.

use std::path::{Path, PathBuf};

use mvn_asm::{Options, Portability};
use mvn_ide::format_assembly;
use mvn_link::Generation;
use mvn_source::{Diagnostics, Sources};

use crate::random::Dice;
use crate::sandbox::{Sandbox, repository};

const UNTIDY: &str = "; ação\n  @ /0\nN >\nSTART\tLD N ;one\n             ;two\n  ; mine\n\
                      A_LONG_NAME: K=0   \n\nALONE\nN K ' ' ; blank \n SUB  X  ; wrong\n";
const TIDY: &str = "; ação
                @   /0
N               >
START           LD  N           ;one
                                ;two
  ; mine
A_LONG_NAME:    K=0

ALONE
N               K   ' '         ; blank\x20
 SUB  X  ; wrong
";

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn a_source_is_aligned_as_it_was_saved() {
    let ways: [fn(&str) -> Vec<u8>; 9] = [
        |text| text.into(),
        |text| text.trim_end().into(),
        |text| format!("\u{FEFF}{text}\x1A").replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace("\nN", "\u{2028}N").replace('ç', "c\u{327}").into(),
        |text| text.chars().map(|latin| latin as u8).collect(),
        |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
        |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    for (number, save) in ways.into_iter().enumerate() {
        let aligned = format_assembly("a.asm", &save(UNTIDY)).unwrap();
        assert_eq!(
            aligned.escape_ascii().to_string(),
            save(TIDY).escape_ascii().to_string(),
            "{number}"
        );
    }
}

#[test]
fn the_command_rewrites_checks_and_goes_on_after_a_bad_file() {
    let sandbox = Sandbox::with(&[
        ("a.asm", UNTIDY),
        ("b.asm", TIDY),
        ("c.birl", "int  x;"),
        ("d.asm", "\0\0\0"),
    ]);
    sandbox
        .run("mvn fmt --check a.asm b.asm")
        .exits(1)
        .prints("")
        .says(&["a.asm is not aligned\n"]);
    assert_eq!(sandbox.text("a.asm"), UNTIDY);
    sandbox.run("mvn fmt c.birl d.asm absent.asm a.asm").exits(1).says(&[
        "only assembly is aligned",
        "not a text file",
        "cannot read `absent.asm`",
    ]);
    assert_eq!([sandbox.text("a.asm"), sandbox.text("c.birl")], [TIDY, "int  x;"]);
    sandbox.run("mvn fmt --check a.asm b.asm").exits(0).says_nothing();
    sandbox.feed("mvn fmt -", UNTIDY).exits(0).prints(TIDY);
}

/// The object and the messages, as we and as each original would have them.
fn meaning(bytes: &[u8]) -> Vec<String> {
    let file = Sources::new().add_bytes("a.asm", bytes).unwrap();
    let comments = mvn_asm::line_parts(&file).into_iter().filter_map(|line| line.comment);
    let mut meaning: Vec<_> = comments.map(|comment| file.slice(comment).to_owned()).collect();
    let strict = [Generation::Classic, Generation::Modern].map(Portability::Require);
    for portability in strict.into_iter().chain([Portability::Ignore]) {
        let mut options = Options::default();
        options.portability = portability;
        let mut diagnostics = Diagnostics::new();
        let module = mvn_asm::assemble(&file, &options, &mut diagnostics);
        meaning.extend(module.map(|module| module.write(Generation::Classic)));
        let lines =
            diagnostics.iter().map(|it| (it.name(), it.span().map(|span| file.line_of(span))));
        let mut lines: Vec<_> = lines.collect();
        lines.sort();
        meaning.push(format!("{lines:?}"));
    }
    meaning
}

/// Gives whether there was anything to change.
fn only_blanks_change(bytes: &[u8], what: &str) -> bool {
    let Ok(aligned) = format_assembly("a.asm", bytes) else { return false };
    let solid = |bytes: &[u8]| {
        bytes.iter().copied().filter(|it| !b" \t\0".contains(it)).collect::<Vec<_>>()
    };
    assert_eq!(solid(&aligned), solid(bytes), "{what}");
    assert_eq!(meaning(&aligned), meaning(bytes), "{what}");
    assert_eq!(format_assembly("a.asm", &aligned).unwrap(), aligned, "{what}, the second time");
    aligned != bytes
}

fn sources_under(folder: &Path, sources: &mut Vec<PathBuf>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            sources_under(&path, sources);
        } else if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("asm")) {
            sources.push(path);
        }
    }
}

/// `MVN_TEST_SOURCES=FOLDER` adds the sources that are there.
#[test]
fn no_source_changes_its_meaning() {
    let mut sources = Vec::new();
    let own = ["tests/cases", "samples", "benches"].map(|folder| repository().join(folder));
    for folder in own.into_iter().chain(std::env::var_os("MVN_TEST_SOURCES").map(PathBuf::from)) {
        sources_under(&folder, &mut sources);
    }
    let is_changed = |path: &&PathBuf| {
        only_blanks_change(&std::fs::read(path).unwrap(), &path.display().to_string())
    };
    let changed = sources.iter().filter(is_changed).count();
    println!("{changed} of {} sources were changed", sources.len());
    assert!(changed > 50);
}

#[test]
fn no_jumble_changes_its_meaning() {
    let pieces = [
        " ", " ", "  ", "\t", "\n", "\n", "\r\n", "\r", "LD", "K", "A", "É", ":", ";", "'", "\"",
        "=1", "/2", "@", "<", "#", "+", "\u{A0}", "\u{200B}", "\u{301}", "\u{2028}", "\x0C",
        "\x1A",
    ];
    for delicate in ["A K \" ;x\n", "LD X\r  \nLD Y", " LD X\n  "] {
        only_blanks_change(delicate.as_bytes(), delicate);
    }
    let mut changed = 0;
    for seed in 0..3000 {
        let text =
            Dice::new(seed).some(16, |dice| pieces[dice.below(pieces.len())].to_owned()).concat();
        changed += usize::from(only_blanks_change(text.as_bytes(), &format!("{text:?}")));
    }
    assert!(changed > 300);
}
