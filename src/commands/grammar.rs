//! `mvn grammar`.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use mvn_driver::Workspace;
use mvn_source::{Diagnostics, text};
use wirth::{Automaton, Cut};

use crate::cli::{Grammar, Picture};
use crate::failure::{self, Outcome, Status};
use crate::host::guard::{Guard, Output};
use crate::host::{files, output};
use crate::locale::say;

pub(super) fn grammar(options: &Grammar) -> Outcome {
    let guard = Guard::new();
    let mut workspace = options.warnings.workspace();
    let file = workspace.read(&guard, &options.file);
    let automaton = file.and_then(|file| match &options.start {
        Some(rule) => Automaton::read_from(&file, rule, &mut workspace.diagnostics),
        None => Automaton::read(&file, &mut workspace.diagnostics),
    });
    let automaton = failure::conclude(&mut workspace, automaton)?;
    if let Some(input) = &options.recognize {
        guard.protect(input);
    }
    if options.recognize.is_none() || options.emit.is_some() || options.output.is_some() {
        write(&automaton, options, &guard)?;
    }
    match &options.recognize {
        Some(input) => recognize(&automaton, input, options, &guard, workspace),
        None => Ok(()),
    }
}

fn write(automaton: &Automaton, options: &Grammar, guard: &Guard) -> Outcome {
    let output = options.output.as_deref().unwrap_or(Path::new("-"));
    let by_extension = match files::extension(output).as_str() {
        "c" | "h" => Picture::C,
        "dot" | "gv" => Picture::Dot,
        "svg" => Picture::Svg,
        "jff" => Picture::Jflap,
        _ => Picture::Text,
    };
    let one = |text| vec![(output.to_owned(), text)];
    let written = match options.emit.unwrap_or(by_extension) {
        Picture::Text => one(automaton.to_text()),
        Picture::C => one(automaton.to_c()),
        Picture::Dot => one(automaton.to_dot()),
        Picture::Svg => one(automaton.to_svg()),
        Picture::Jflap if output.is_dir() => in_folder(output, automaton.to_jflap_submachines()),
        Picture::Jflap => one(automaton.to_jflap()),
    };
    let mut outputs = Vec::new();
    for (path, text) in written {
        outputs.push((guard.permit(&path, Output::Record)?, text));
    }
    output::replace(&outputs)
}

/// A file for each rule. On Windows and macOS `A` and `a` would be one file, so the later gets a
/// number; and it does on every system, since folders travel.
fn in_folder(folder: &Path, rules: Vec<(String, String)>) -> Vec<(PathBuf, String)> {
    let mut taken = HashSet::new();
    if cfg!(windows) {
        // With any extension, these are devices.
        taken.extend(["con", "prn", "aux", "nul"].map(str::to_owned));
        taken.extend((1..10).flat_map(|number| [format!("com{number}"), format!("lpt{number}")]));
    }
    let mut files = Vec::new();
    for (rule, text) in rules {
        let mut name = rule.clone();
        for number in 2.. {
            if taken.insert(name.to_lowercase()) {
                break;
            }
            name = format!("{rule}~{number}");
        }
        files.push((folder.join(name + ".jff"), text));
    }
    files
}

fn recognize(
    automaton: &Automaton,
    input: &Path,
    options: &Grammar,
    guard: &Guard,
    mut workspace: Workspace,
) -> Outcome {
    let is_file = input == Path::new("-") || input.exists();
    let file = if is_file {
        workspace.read(guard, input)
    } else {
        Some(workspace.sources.add("INPUT", &input.to_string_lossy()))
    };
    let file = failure::conclude(&mut workspace, file)?;
    let cut = if options.characters { Cut::Characters } else { Cut::Tokens };
    let mut trace = String::new();
    let verdict = automaton.recognize(&file, cut, options.trace.then_some(&mut trace));
    let shown = io::stdout().write_all(trace.as_bytes());
    if let Err(error) = verdict {
        let note = text!(
            "no file has that name, so it was read as the input itself",
            "não existe arquivo com esse nome, e por isso o próprio texto foi usado como entrada"
        );
        failure::show(
            &Diagnostics::from(error.help((!is_file).then_some(note))),
            &workspace.sources,
        );
        return Err(Status::BadInput.into());
    }
    failure::remark(&say!("recognised\n", "reconhecido\n"));
    Ok(shown?)
}
