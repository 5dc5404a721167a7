//! `mvn completions` and `mvn man`.

use std::path::{Path, PathBuf};

use clap::Command;
use clap_complete::Shell;

use crate::cli::{self, BINARIES};
use crate::failure::Outcome;
use crate::host::files;

pub(super) fn completions(shell: Shell, binary: &str) -> Outcome {
    let (name, subcommand) =
        BINARIES.into_iter().find(|(name, _)| *name == binary).unwrap_or(BINARIES[0]);
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut cli::grammar(name, subcommand), name, &mut script);
    files::write_in_place(Path::new("-"), &script)
}

pub(super) fn man(folder: Option<&Path>) -> Outcome {
    let Some(folder) = folder else {
        return files::write_in_place(Path::new("-"), &page(cli::grammar("mvn", None))?);
    };
    std::fs::create_dir_all(folder).map_err(|error| files::cannot_write(folder, &error))?;
    let mut mvn = cli::grammar("mvn", None);
    mvn.build();
    // `mvn-asm` and `mvn-link` are both subcommands and binaries; the binaries' pages replace the others.
    let commands = mvn
        .get_subcommands()
        .cloned()
        .chain(BINARIES.map(|(name, subcommand)| cli::grammar(name, subcommand)));
    let file_name = |command: &Command| -> PathBuf {
        format!("{}.1", command.get_display_name().unwrap_or(command.get_name())).into()
    };
    commands.into_iter().try_for_each(|command| {
        files::replace(&[(&folder.join(file_name(&command)), &page(command)?)])
    })
}

fn page(command: Command) -> Outcome<Vec<u8>> {
    let mut roff = Vec::new();
    clap_mangen::Man::new(command).render(&mut roff)?;
    Ok(roff)
}
