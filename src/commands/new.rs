//! `mvn new`: a small working project.

use std::fs;
use std::path::{Component, Path, PathBuf};

use mvn_driver::Starter;
use mvn_source::text;

use crate::cli::{New, called_name};
use crate::failure::{Failure, Outcome};
use crate::host::guard::{Guard, Output};
use crate::host::output;
use crate::locale::say;

pub(super) fn new(options: &New) -> Outcome {
    let Starter { file_name: name, source, case, .. } =
        Starter::in_language(&options.language).map_err(Failure::usage)?;
    let folder = &without_detours(&options.name);
    let shown = options.name.display();
    if fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(Failure::input(text!(
            "`{shown}` already exists, and is not empty",
            "`{shown}` já existe, e não está vazia"
        ))
        .help(text!("choose another name", "escolha outro nome")));
    }
    fs::create_dir_all(folder).map_err(output::failure_of(folder))?;
    let spec = format!(
        "sources = [\"{name}\"]\n\n[[case]]\nname = \"{}\"\n{case}\n",
        say!("twice 21", "o dobro de 21")
    );
    let guard = Guard::new();
    output::replace(&[
        (guard.permit(&folder.join(&name), Output::Product)?, source),
        (guard.permit(&folder.join("tests.toml"), Output::Product)?, &spec),
    ])?;
    let mvn = called_name();
    let commands = format!("  {mvn} run {name}\n  {mvn} test\n  {mvn} web {name}\n");
    output::print(say!(
        "Created {shown}. In that folder, try:\n{commands}",
        "Pasta {shown} criada. Nela, experimente:\n{commands}"
    ))
}

/// `absent/..` is the working folder, though nothing can look into it by that name.
fn without_detours(path: &Path) -> PathBuf {
    let mut direct = PathBuf::from(".");
    for part in path.components() {
        if part == Component::ParentDir && !direct.exists() {
            direct.pop();
        } else {
            direct.push(part);
        }
    }
    direct
}
