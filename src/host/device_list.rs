//! `disp.lst`, in the syntax of either generation.

use std::path::{Path, PathBuf};

use mvn_core::{DeviceId, DiskMode, Model};
use mvn_driver::Workspace;
use mvn_source::{Diagnostic, Diagnostics, SourceFile, text};

use super::guard::{DEVICE_LISTS, Guard};
use super::media::Description;
use super::plan::{DevicePlan, Origin};

const CLASSIC_PACKAGE: &str = "mvn.dispositivo.";

/// The default devices, changed by the working folder's `disp.lst` if there is one.
pub(crate) fn read(guard: &Guard, workspace: &mut Workspace) -> DevicePlan {
    let mut plan = DevicePlan::default();
    let path = DEVICE_LISTS.map(Path::new).into_iter().find(|path| path.exists());
    let file = path.and_then(|path| workspace.read(guard, path));
    let is_replaced = file.as_deref().is_some_and(|file| lines(file).any(is_classic));
    if !is_replaced {
        plan.add(DeviceId::KEYBOARD, Description::Keyboard, Origin::Listed(None));
        plan.add(DeviceId::SCREEN, Description::Screen, Origin::Listed(None));
    }
    if let Some(file) = file {
        add_lines(&file, &mut plan, &mut workspace.diagnostics);
    }
    plan
}

fn lines(file: &SourceFile) -> impl Iterator<Item = &str> {
    let lines = file.text().lines().map(str::trim);
    lines.filter(|line| !line.is_empty() && !line.starts_with([';', '#']))
}

fn is_classic(line: &str) -> bool {
    line.split_whitespace().nth(2).is_some_and(|class| class.starts_with(CLASSIC_PACKAGE))
}

fn add_lines(file: &SourceFile, plan: &mut DevicePlan, diagnostics: &mut Diagnostics) {
    plan.has_list = true;
    for line in lines(file) {
        let span = file.span_of(line);
        match entry(line) {
            Ok((id, device)) => plan.add(id, device, Origin::Listed(Some(span))),
            Err(problem) => diagnostics.push(problem.at(span)),
        }
    }
}

/// Reads `3 0 data.txt l`, or the classic `3 0 mvn.dispositivo.Disco data.txt l`.
fn entry(line: &str) -> Result<(DeviceId, Description), Diagnostic> {
    let fields = line.split_whitespace().take_while(|field| !field.starts_with(';'));
    let fields = &fields.take(6).collect::<Vec<_>>()[..];
    let [device_type, unit, rest @ ..] = fields else { return Err(malformed()) };
    let (Ok(device_type @ 0..16), Ok(unit)) = (device_type.parse::<u8>(), unit.parse()) else {
        return Err(malformed());
    };
    let (kind, rest, model) = match rest {
        [class, rest @ ..] if is_classic(line) => {
            (class.trim_start_matches(CLASSIC_PACKAGE), rest, Model::Classic)
        }
        _ => (*KINDS.get(usize::from(device_type)).unwrap_or(&fields[0]), rest, Model::Modern),
    };
    let description = match (kind, rest) {
        ("Teclado", []) => Description::Keyboard,
        ("Monitor", []) => Description::Screen,
        ("Impressora", [file, ..]) => Description::Printer(host_path(file)),
        ("Disco", [file, mode]) => Description::Disk(
            host_path(file),
            DiskMode::from_letter(mode).ok_or_else(malformed)?,
            model,
        ),
        _ if KINDS.contains(&kind) => return Err(malformed()),
        _ => {
            let cause = text!(
                "there is no device of kind `{kind}`; this line is skipped",
                "não existe dispositivo do tipo `{kind}`; esta linha é ignorada"
            );
            return Err(Diagnostic::warning("unknown-device", cause));
        }
    };
    Ok((DeviceId::new(device_type, unit), description))
}

fn malformed() -> Diagnostic {
    let cause =
        text!("this line does not describe a device", "esta linha não descreve um dispositivo");
    Diagnostic::error(cause).help(text!(
        "write TYPE (0-15) and UNIT (0-255) in decimal, as in `0 0`, `1 0`, `2 0 FILE`, `3 0 FILE l` or `3 0 mvn.dispositivo.Disco FILE l`; the modes are l, e and b",
        "escreva TIPO (0-15) e UNIDADE (0-255) em decimal, como `0 0`, `1 0`, `2 0 ARQUIVO`, `3 0 ARQUIVO l` ou `3 0 mvn.dispositivo.Disco ARQUIVO l`; os modos são `l`, `e` e `b`"
    ))
}

/// The originals' names for device types 0 to 3.
pub(crate) const KINDS: [&str; 4] = ["Teclado", "Monitor", "Impressora", "Disco"];

/// Lists written on Windows name subfolders with backslashes.
fn host_path(text: &str) -> PathBuf {
    text.replace('\\', "/").into()
}
