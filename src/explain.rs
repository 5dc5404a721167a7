//! `mvn explain`: the reference, for a terminal.

use mvn_ide::{Entry, Topic};
use mvn_source::{did_you_mean, text};

use crate::cli;
use crate::failure::{Failure, Outcome};
use crate::host::output;
use crate::locale::{self, say};

const WIDTH: usize = 88;

pub(crate) fn explain(name: Option<&str>) -> Outcome {
    output::print(explanation(name)?)
}

/// The entry with this name, or the list of them all.
pub(crate) fn explanation(name: Option<&str>) -> Outcome<String> {
    let Some(name) = name else { return Ok(contents()) };
    // A warning's name may be pasted as the message shows it.
    let bare = name.strip_suffix(']').and_then(|it| it.split_once('[')).map_or(name, |(_, it)| it);
    Entry::named(bare).map(page).ok_or_else(|| unknown(name))
}

fn contents() -> String {
    let mut text = String::new();
    for entries in Entry::all().chunk_by(|one, other| one.topic == other.topic) {
        let names: Vec<_> = entries.iter().map(|entry| entry.name).collect();
        let heading = entries[0].topic.heading();
        text += &format!("{}\n{}", heading.get(locale::current()), wrapped(&names.join(" "), "  "));
    }
    text
}

fn page(entry: &Entry) -> String {
    let name = entry.name;
    let mut text = match entry.topic {
        Topic::Warning => say!("warning[{name}]\n", "aviso[{name}]\n"),
        _ => format!("{}\n", entry.form),
    };
    for paragraph in entry.description().get(locale::current()).split("\n\n") {
        text += &format!("\n{}", wrapped(paragraph, ""));
    }
    if entry.topic == Topic::Warning {
        let silence = say!(
            "To silence it, write `allow({name})` in a comment on its line, or pass `--allow {name}`.",
            "Para silenciar este aviso, escreva `allow({name})` em um comentário na linha, ou use `--allow {name}`."
        );
        text += &format!("\n{}", wrapped(&silence, ""));
    }
    let example = &entry.example;
    text += &say!("\nExample\n", "\nExemplo\n");
    for (file, lines) in &example.files {
        text += &format!("\n  {file}:\n");
        text.extend(lines.lines().map(|line| format!("    {line}\n")));
    }
    let command = example.command.replace("mvn ", &format!("{} ", cli::called_name()));
    text + &format!("\n  $ {command}\n  … {} …\n", example.shows)
}

fn wrapped(paragraph: &str, indent: &str) -> String {
    let mut lines = vec![indent.to_owned()];
    for word in paragraph.split(' ') {
        match lines.last_mut() {
            Some(line) if line == indent => *line += word,
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => {
                *line += &format!(" {word}");
            }
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.join("\n") + "\n"
}

fn unknown(name: &str) -> Failure {
    let command = cli::called_name();
    let near = did_you_mean(name, Entry::all().iter().flat_map(Entry::names));
    Failure::input(text!(
        "no instruction, directive, register, device or warning is named `{name}`",
        "não há instrução, pseudoinstrução, registrador, dispositivo ou aviso com o nome `{name}`"
    ))
    .help(near)
    .help(text!("`{command} explain` lists the names", "`{command} explain` lista os nomes"))
}
