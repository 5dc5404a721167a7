//! `mvn completions` and `mvn man`.

use std::collections::BTreeMap;
use std::path::Path;

use clap::Command;
use clap_complete::Shell;

use crate::cli::{self, BINARIES};
use crate::failure::Outcome;
use crate::host::guard::{Guard, Output};
use crate::host::output;

pub(super) fn completions(shell: Shell, binary: &str) -> Outcome {
    let (name, subcommand) =
        BINARIES.into_iter().find(|(name, _)| *name == binary).unwrap_or(BINARIES[0]);
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut cli::grammar(name, subcommand), name, &mut script);
    output::print(script)
}

pub(super) fn man(folder: Option<&Path>) -> Outcome {
    let Some(folder) = folder else {
        return output::print(page(cli::grammar("mvn", None))?);
    };
    std::fs::create_dir_all(folder).map_err(output::failure_of(folder))?;
    let mut mvn = cli::grammar("mvn", None);
    mvn.build();
    // `mvn-asm` and `mvn-link` are both subcommands and binaries; the binaries' pages replace the others.
    let commands = mvn
        .get_subcommands()
        .cloned()
        .chain(BINARIES.map(|(name, subcommand)| cli::grammar(name, subcommand)));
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
