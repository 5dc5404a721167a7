//! `mvn new`: a small working project.

use std::fs;

use mvn_source::text;

use crate::cli::New;
use crate::compiler::plain_name;
use crate::failure::{Failure, Outcome};
use crate::host::files;
use crate::locale::say;

/// By language: the source, and what its test case sets and expects.
const TEMPLATES: [(&str, &str, &str, &str); 6] = [
    (
        "asm",
        "main.asm",
        mvn_asm::STARTER,
        "set = { N = 21 }\nexpect = { RESULT = 42 }",
    ),
    ("birl", "main.birl", birlc::STARTER, "stdout = \"42\\n\""),
    ("pl0", "main.pl0", pl0c::STARTER, "stdout = \"42\\n\""),
    ("kipple", "main.k", kipplec::STARTER, "stdout = \"42\\n\""),
    ("forth", "main.fs", forthc::STARTER, "stdout = \"42 \\n\""),
    ("l0", "main.l0", l0c::STARTER, "stdout = \"42\\n\""),
];

pub(super) fn new(options: &New) -> Outcome {
    let wanted = plain_name(&options.language).replace("assembly", "asm");
    let Some((_, name, source, case)) =
        TEMPLATES.into_iter().find(|(language, ..)| *language == wanted)
    else {
        let names = TEMPLATES.map(|(language, ..)| language).join(", ");
        return Err(Failure::usage(text!(
            "the languages are {names}",
            "as linguagens são {names}"
        )));
    };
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
        (&folder.join(name), source.as_bytes()),
        (&folder.join("tests.toml"), spec.as_bytes()),
    ])?;
    let commands = format!("  mvn run {name}\n  mvn test tests.toml\n  mvn web {name}\n");
    files::print(&say!(
        "Created {shown}. In that folder, try:\n{commands}",
        "Pasta {shown} criada. Nela, experimente:\n{commands}"
    ))
}
