//! `mvn new`: a small working project.

use std::fs;

use mvn_driver::Starter;
use mvn_source::text;

use crate::cli::New;
use crate::failure::{Failure, Outcome};
use crate::host::files;
use crate::locale::say;

pub(super) fn new(options: &New) -> Outcome {
    let Starter { file_name: name, source, case, .. } =
        Starter::in_language(&options.language).map_err(Failure::usage)?;
    let (folder, shown) = (&options.name, options.name.display());
    if fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(Failure::input(text!(
            "`{shown}` already exists, and is not empty",
            "`{shown}` já existe, e não está vazia"
        ))
        .help(text!("choose another name", "escolha outro nome")));
    }
    fs::create_dir_all(folder).map_err(|error| files::cannot_write(folder, &error))?;
    let spec = format!(
        "sources = [\"{name}\"]\n\n[[case]]\nname = \"{}\"\n{case}\n",
        say!("twice 21", "o dobro de 21")
    );
    files::replace(&[
        (&folder.join(&name), source.as_bytes()),
        (&folder.join("tests.toml"), spec.as_bytes()),
    ])?;
    let commands = format!("  mvn run {name}\n  mvn test tests.toml\n  mvn web {name}\n");
    files::print(&say!(
        "Created {shown}. In that folder, try:\n{commands}",
        "Pasta {shown} criada. Nela, experimente:\n{commands}"
    ))
}
