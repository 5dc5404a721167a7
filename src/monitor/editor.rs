//! Line editing on a terminal: history, and completion of commands, names and files.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use mvn_core::Register;
use mvn_debug::Build;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Helper, Highlighter, Hinter, Validator};

use super::debugging::COMMANDS;

pub(super) struct Editor(rustyline::Editor<Completion, DefaultHistory>);

/// What came of asking the user for a line.
pub(super) enum Typed {
    Line(String),
    /// The line was given up with Ctrl-C.
    GivenUp,
    EndOfInput,
}

#[derive(Helper, Highlighter, Hinter, Validator)]
struct Completion {
    files: FilenameCompleter,
    names: Vec<String>,
}

impl Editor {
    pub(super) fn on_terminal() -> Option<Self> {
        if !(io::stdin().is_terminal() && io::stdout().is_terminal()) {
            return None;
        }
        let mut editor = rustyline::Editor::with_config(
            Config::builder().completion_type(CompletionType::List).build(),
        )
        .ok()?;
        editor.set_helper(Some(Completion { files: FilenameCompleter::new(), names: Vec::new() }));
        if let Some(path) = history_file() {
            // There is none the first time.
            _ = editor.load_history(&path);
        }
        Some(Self(editor))
    }

    /// Reads a line, in which Tab completes the names of `build`.
    pub(super) fn read(&mut self, prompt: &str, build: &Build) -> Typed {
        if let Some(completion) = self.0.helper_mut() {
            let labels = build.program.labels().iter().map(|label| label.name.clone());
            let variables = build.program.variables().iter().map(|variable| variable.name.clone());
            let routines = build.program.routines().iter().map(|routine| routine.name.clone());
            completion.names = variables
                .chain(routines)
                .chain(labels)
                .chain(Register::ALL.map(|it| it.name().to_owned()))
                .collect();
            completion.names.sort();
            completion.names.dedup();
        }
        match self.0.readline(prompt) {
            Ok(line) => {
                if prompt == "> " {
                    self.remember(&line);
                }
                Typed::Line(line)
            }
            Err(ReadlineError::Interrupted) => Typed::GivenUp,
            Err(_) => Typed::EndOfInput,
        }
    }

    /// Each line is added to the file at once, so that two open monitors keep both histories.
    /// They are a convenience: where they cannot be saved, the monitor goes on.
    fn remember(&mut self, line: &str) {
        _ = self.0.add_history_entry(line);
        if let Some(path) = history_file() {
            _ = self.0.append_history(&path);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    // `home_dir` would bring the C library's user database, and with it a name resolver.
    let home = std::env::var_os(if cfg!(windows) { "USERPROFILE" } else { "HOME" });
    Some(PathBuf::from(home.filter(|home| !home.is_empty())?).join(".mvn_history"))
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        position: usize,
        context: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let start = line[..position].rfind(' ').map_or(0, |blank| blank + 1);
        let candidates: Vec<&str> = match line[..start].split_whitespace().next() {
            None | Some("help") => COMMANDS.iter().map(|command| command.name).collect(),
            Some("p") => return self.files.complete(line, position, context),
            Some(_) => self.names.iter().map(String::as_str).collect(),
        };
        let typed = line[start..position].to_lowercase();
        let matching =
            candidates.into_iter().filter(|candidate| candidate.to_lowercase().starts_with(&typed));
        Ok((
            start,
            matching
                .map(|it| Pair { display: it.to_owned(), replacement: it.to_owned() })
                .collect(),
        ))
    }
}
