//! Every kind of file, as editors and systems save it.

use crate::sandbox::{Ran, Sandbox};

/// A file, the command that reads it (`FILE` is its name; without that it is the input), and what that prints.
const KINDS: [(&str, &str, &str, &str); 12] = [
    ("a.asm", "; ação\nLV 'A\nPD /100\nHM /0\n", "mvn run FILE", "A"),
    ("a.mvn", "0000 3041 ; ação\n0002 E100\n0004 C000\n", "mvn run FILE", "A"),
    ("a.obj", "8000 3041 ; ação\n8002 E100\n8004 C000\n", "mvn disasm FILE", "PD"),
    (
        "a.birl",
        "HORA DO SHOW\n MONSTRÃO x = 'A';\n CE QUER VER ESSA PORRA? (\"ação %ld\", x);\nBIRL\n",
        "mvn run FILE",
        "ação 65",
    ),
    ("a.pl0", "{ ação }\nVAR x;\nBEGIN x := 7; ! x END.\n", "mvn run FILE", "7\n"),
    ("a.k", "# ação\n\"ok\">o\n33>o\n", "mvn run FILE", "!ok"),
    ("a.fs", "\\ ação\n: hi .\" olá\" ;\nhi 7 .\n", "mvn run FILE", "olá7 "),
    ("a.l0", "1 +\n2 * 3\n", "mvn run FILE", "7\n"),
    ("a.wirth", "(* ação *)\ns = \"é\" [s] .\n", "mvn grammar FILE", "\"é\""),
    (
        "a.toml",
        "sources = [\"p.asm\"]\n[[case]]\nname = \"ação\"\nexpect = { ac = 65 }\n",
        "mvn test FILE",
        "ok    ação",
    ),
    ("disp.lst", "0 0\n1 7\n", "mvn run p.asm --start 6", "A"),
    ("script", "p p.asm\nr 0\ng\n", "mvn monitor", "0041"),
];

fn run(name: &str, bytes: &[u8], command: &str) -> Ran {
    let sandbox = Sandbox::with(&[("p.asm", "LV /41\nHM /0\nK /0\nLV /41\nPD /107\nHM /0")]);
    sandbox.write(name, bytes);
    let mut words = command.split(' ').map(|word| if word == "FILE" { name } else { word });
    let mut command = sandbox.program(words.next().unwrap());
    Ran::of(command.args(words), if name == "script" { bytes } else { b"" })
}

#[test]
fn encodings_line_ends_and_spaces_change_nothing() {
    for (name, text, command, expected) in KINDS {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| {
            format!("\u{FEFF}{text}").replace('\n', "\r\n").encode_utf16().flat_map(bytes).collect()
        };
        let variants: [Vec<u8>; 10] = [
            text.into(),
            format!("\u{FEFF}{text}").into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            text.chars().map(|it| it as u8).collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', " \t\n").into(),
            text.replace(' ', "\u{A0}").into(),
            text.trim_end().into(),
        ];
        for (index, bytes) in variants.iter().enumerate() {
            println!("{name}, variant {index}");
            run(name, bytes, command).exits(0).shows(&[expected]);
        }
    }
}

#[test]
fn names_may_have_blanks_accents_and_capitals() {
    for (name, text, command, expected) in KINDS.into_iter().filter(|kind| kind.2.contains("FILE"))
    {
        run(&format!("Exercício 1 {}", name.to_uppercase()), text.as_bytes(), command)
            .exits(0)
            .shows(&[expected]);
    }
}

#[test]
fn typographic_quotes_work_or_are_named() {
    for (name, text, command, expected) in KINDS {
        let pieces = text.replace('\'', "’");
        let curly: String = pieces
            .split('"')
            .zip(["", "“"].into_iter().chain(["”", "“"].into_iter().cycle()))
            .map(|(piece, quote)| format!("{quote}{piece}"))
            .collect();
        let ran = run(name, curly.as_bytes(), command);
        let is_named = ran.status == 1 && ran.stderr.contains("typographic");
        assert!(
            is_named || ran.status == 0 && ran.stdout.contains(expected),
            "{name}: {}{}",
            ran.stdout,
            ran.stderr
        );
    }
}
