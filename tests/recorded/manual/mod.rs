//! The manual says what the product does. Each page's examples are tried, in order and in one
//! folder that starts with a copy of samples/, and its links are followed. The Portuguese
//! pages run in Portuguese, and must match their [twins].
//!
//! A block's header says how it is tried. Any other header fails the page.
//!
//! | Header | The block is |
//! |---|---|
//! | `console` | a transcript of shell commands, which are run |
//! | `console needs TOOL` | the same, where that tool is there |
//! | `console monitor` | a transcript of the monitor |
//! | `LANGUAGE FILE` | built or parsed, and saved for another block, which must name it |
//! | `LANGUAGE` | built or parsed |
//! | `LANGUAGE from FILE` | the text of that file of the project, which another test tries |
//! | `sh not-run`, `yaml not-run` | only parsed, because a test cannot run it |

mod blocks;
mod links;
mod transcript;
mod twins;

use std::path::{Path, PathBuf};

use mvn_core::Opcode;

use crate::Suite;
use crate::support::sandbox::{Ran, Sandbox, entries, has_tool, read_text, repository};
use blocks::Block;
use transcript::Shell;

pub(crate) fn add_tests(suite: &mut Suite) {
    for page in pages() {
        let path = page.strip_prefix(repository()).unwrap().with_extension("");
        let parts: Vec<_> = path.iter().map(|part| part.to_str().unwrap()).collect();
        let name = format!("manual::{}", parts.join("::"));
        let text = read_text(&page);
        let language = if twins::is_portuguese(&page) { "pt" } else { "en" };
        if let Some(twin) = twins::twin_of(&page) {
            let page = page.clone();
            suite.add(format!("{name}::twin"), move || twins::compare(&page, &twin));
        }
        if text.contains("](") {
            suite.add(format!("{name}::links"), move || links::follow_all(&page));
        }
        if blocks::may_be_in(&text) {
            suite.add_needing("sh", format!("{name}::examples"), move || {
                try_examples(&text, language)
            });
        }
    }
    suite.add("manual::twins".into(), twins::differences_are_found);
    suite.add("manual::docs::machine::instructions".into(), instruction_table_is_the_machines_own);
}

fn pages() -> Vec<PathBuf> {
    let mut pages = [entries(""), entries("tests/released")].concat();
    let mut unopened = [entries("docs"), entries("samples")].concat();
    while let Some(path) = unopened.pop() {
        if path.is_dir() {
            unopened.extend(entries(path));
        } else {
            pages.push(path);
        }
    }
    pages.retain(|path| path.extension().is_some_and(|it| it == "md"));
    pages.sort();
    pages
}

fn try_examples(page: &str, language: &str) {
    let sandbox = Sandbox::new();
    sandbox.copy(Path::new("samples"), Path::new("samples"));
    let mut shell = Shell::new(&sandbox, language);
    let blocks = blocks::read(page);
    for Block { line, header, body } in &blocks {
        match header.split_whitespace().collect::<Vec<_>>()[..] {
            ["console"] => shell.follow(body),
            ["console", "needs", tool] => {
                if has_tool(tool) {
                    shell.follow(body);
                }
            }
            ["console", "monitor"] => shell.follow_monitor(body),
            ["sh", "not-run"] => {
                Ran::of(&mut sandbox.command("sh -n"), body.as_bytes()).exits(0);
            }
            ["yaml", "not-run"] => {
                yaml_rust2::YamlLoader::load_from_str(body).unwrap();
            }
            [_, "from", file] => assert_eq!(body.trim_end(), read_text(file).trim_end()),
            [language] => build(language, body, *line),
            [language, file] if file.contains('.') => {
                // These are built together, by the block that names them.
                if !file.ends_with(".h") && !body.contains("#include \"") {
                    build(language, body, *line);
                }
                sandbox.write(file, body);
                let is_used =
                    blocks.iter().any(|block| block.line != *line && block.body.contains(file));
                assert!(is_used, "line {line}: no other block uses {file}");
            }
            _ => panic!("line {line}: nothing tries a block headed `{header}`"),
        }
    }
}

/// In a folder of its own, so that the page's commands find only what they made themselves.
fn build(language: &str, source: &str, line: usize) {
    let command = match language {
        "asm" => "mvn-asm source".to_owned(),
        "wirth" => "mvn grammar source".to_owned(),
        "birl" | "pl0" | "kipple" | "forth" | "l0" => {
            format!("mvn build source --language {language}")
        }
        "toml" => {
            source.parse::<toml::Table>().unwrap();
            return;
        }
        "json" => {
            source.parse::<serde_json::Value>().unwrap();
            return;
        }
        _ => panic!("line {line}: nothing tries a block of `{language}`"),
    };
    let ran = Sandbox::with(&[("source", source)]).run(&command);
    assert_eq!(ran.status, 0, "line {line}: the block does not build\n{}", ran.stderr);
}

fn instruction_table_is_the_machines_own() {
    let pages = ["docs/machine.md", "docs/pt/machine.md"].map(read_text);
    for opcode in Opcode::ALL {
        let (modern, classic) = (opcode.mnemonic(), opcode.classic_mnemonic());
        let names = if modern == classic {
            format!("`{modern}`")
        } else {
            format!("`{modern}` `{classic}`")
        };
        let transfers: Vec<_> =
            opcode.transfers().iter().map(|transfer| format!("`{transfer}`")).collect();
        let row = format!(
            "| {:X} | {names} | {} | {} |",
            opcode as u8,
            transfers.join(" "),
            opcode.cycles()
        );
        assert!(pages.iter().all(|page| page.contains(&row)), "a machine.md lacks the row\n{row}");
    }
}
