//! `mvn fmt`: aligns assembly in columns.

use std::path::Path;

use mvn_driver::{FileKind, Files};
use mvn_source::{Diagnostic, Sources, printable, text};

use crate::cli::Fmt;
use crate::failure::{self, Outcome, Status};
use crate::host::guard::{Guard, Output};
use crate::host::{files, output};
use crate::locale::say;

pub(super) fn fmt(options: &Fmt) -> Outcome {
    let mut all_is_well = true;
    for path in &options.files {
        match format_file(path, options) {
            Ok(is_as_wanted) => all_is_well &= is_as_wanted,
            // One bad file does not keep the others from being done.
            Err(failure) => {
                let Some(error) = failure.into_message() else { break };
                failure::show(&error.into(), &Sources::new());
                all_is_well = false;
            }
        }
    }
    if all_is_well { Ok(()) } else { Err(Status::BadInput.into()) }
}

/// Gives `false` for a file that is only checked, and is not aligned.
fn format_file(path: &Path, options: &Fmt) -> Outcome<bool> {
    if !files::is_stream(path) && !matches!(FileKind::of(path), Some(FileKind::Assembly)) {
        return Err(not_assembly(&files::name(path)).into());
    }
    let contents = Guard::new().read(path)?;
    let aligned = mvn_ide::format_assembly(&contents.name, &contents.bytes)?;
    let is_aligned = aligned == contents.bytes;
    if options.check {
        if !is_aligned {
            let name = printable(&contents.name);
            failure::remark(&say!("{name} is not aligned\n", "{name} não está alinhado\n"));
        }
        return Ok(is_aligned);
    }
    if !is_aligned || files::is_stream(path) {
        // This is the one command whose output is its input, so the guard that read it is not asked.
        output::replace(&[(Guard::new().permit(path, Output::Assembly)?, aligned)])?;
    }
    Ok(true)
}

fn not_assembly(name: &str) -> Diagnostic {
    Diagnostic::error(text!(
        "`{name}` is not named as assembly, and only assembly is aligned",
        "`{name}` não tem extensão de assembly, e este comando só alinha assembly"
    ))
    .help(text!(
        "if it is assembly, give it the extension `.asm`",
        "se for assembly, troque a extensão por `.asm`"
    ))
}
