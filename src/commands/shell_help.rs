//! `mvn completions` and `mvn man`.

use std::collections::BTreeMap;
use std::path::Path;

use clap::Command;
use clap_complete::Shell;

use crate::cli::{self, BINARIES};
use crate::failure::Outcome;
use crate::host::guard::{Guard, Output};
use crate::host::output;

pub(super) fn completions(shell: Shell, binary: Option<&str>) -> Outcome {
    let wanted = binary.unwrap_or(cli::called_name());
    let (name, subcommand) =
        BINARIES.into_iter().find(|(name, _)| *name == wanted).unwrap_or(BINARIES[0]);
    // In a script for bash, clap_complete spells a hyphen of the name in two ways, which then do
    // not match. So the script is made for a name without one, and registered for the real name.
    let inner_name = if shell == Shell::Bash { name.replace('-', "") } else { name.to_owned() };
    let mut grammar = cli::grammar(name, subcommand).name(&inner_name);
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut grammar, &inner_name, &mut script);
    let script = String::from_utf8_lossy(&script);
    output::print(script.replace(&format!(" {inner_name}\n"), &format!(" {name}\n")))
}

pub(super) fn man(folder: Option<&Path>) -> Outcome {
    let name = cli::called_name();
    let mut main = cli::grammar(name, None);
    let Some(folder) = folder else { return output::print(page(main)?) };
    std::fs::create_dir_all(folder).map_err(output::failure_of(folder))?;
    main.build();
    // Whoever calls it `mvn-cli` may have Maven's page under `mvn`.
    let binaries = BINARIES.into_iter().filter(|(binary, _)| *binary != "mvn" || name == "mvn");
    // `mvn-asm` and `mvn-link` are both subcommands and binaries; the binaries' pages replace the others.
    let commands = main
        .get_subcommands()
        .cloned()
        .chain(binaries.map(|(binary, subcommand)| cli::grammar(binary, subcommand)));
    let mut pages = BTreeMap::new();
    for command in commands {
        let name = command.get_display_name().unwrap_or(command.get_name());
        pages.insert(folder.join(format!("{name}.1")), page(command)?);
    }
    let guard = Guard::new();
    let mut outputs = Vec::new();
    for (path, page) in pages {
        outputs.push((guard.permit(&path, Output::Record)?, page));
    }
    output::replace(&outputs)
}

fn page(command: Command) -> Outcome<Vec<u8>> {
    let mut roff = Vec::new();
    clap_mangen::Man::new(command).render(&mut roff)?;
    Ok(roff)
}
