//! `*` and `?` in the names of files. A Unix shell expands them before a command starts; on
//! Windows that is the command's job. No name can hold either there, so quotes need not matter.

use std::path::PathBuf;

use super::Command;

pub(super) fn expand(command: &mut Command) {
    let paths = match command {
        Command::Run(options) => &mut options.files,
        Command::Monitor(options) => &mut options.files,
        Command::Web(options) => &mut options.files,
        Command::Build(options) => &mut options.files,
        Command::Link(options) => &mut options.files,
        Command::Fmt(options) => &mut options.files,
        Command::Test(options) => {
            // Where no test file is named, the first word is a pattern of folders too.
            let mut first = options.spec.take().into_iter().flat_map(matches);
            options.spec = first.next();
            options.folders.splice(..0, first);
            &mut options.folders
        }
        _ => return,
    };
    *paths = std::mem::take(paths).into_iter().flat_map(matches).collect();
}

/// The files that a pattern matches, in alphabetical order. As in a shell, a pattern that matches
/// nothing stands for itself.
fn matches(path: PathBuf) -> Vec<PathBuf> {
    let Some(pattern) = path.to_str().filter(|text| text.contains(['*', '?'])) else {
        return vec![path];
    };
    // Brackets are ordinary characters in names.
    let pattern = pattern.replace('[', "[[]");
    let options = glob::MatchOptions {
        case_sensitive: false,
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let found: Vec<_> =
        glob::glob_with(&pattern, options).into_iter().flatten().flatten().collect();
    if found.is_empty() { vec![path] } else { found }
}
