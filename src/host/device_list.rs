//! `disp.lst`, in the syntax of either generation.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use mvn_core::{Console, DeviceId, Devices, DiskMode, Model};
use mvn_driver::Workspace;
use mvn_source::{Diagnostic, Diagnostics, SourceFile, Span, text};

use super::files;
use super::media::Description;

const CLASSIC_PACKAGE: &str = "mvn.dispositivo.";

/// The devices to attach, and where each was asked for.
#[derive(Clone)]
pub(crate) struct DeviceList {
    pub devices: BTreeMap<DeviceId, (Description, Option<Span>)>,
    pub from_file: bool,
}

impl DeviceList {
    /// The default devices, changed by the working folder's `disp.lst` if there is one.
    pub(crate) fn read(workspace: &mut Workspace) -> Self {
        let defaults =
            [(DeviceId::KEYBOARD, Description::Keyboard), (DeviceId::SCREEN, Description::Screen)];
        let mut list = Self {
            devices: defaults.map(|(id, device)| (id, (device, None))).into(),
            from_file: false,
        };
        let path = ["disp.lst", "DISP.LST", "disp.LST"]
            .map(Path::new)
            .into_iter()
            .find(|path| path.exists());
        if let Some(file) = path.and_then(|path| workspace.read(&files::Host, path)) {
            list.add_file(&file, &mut workspace.diagnostics);
        }
        list
    }

    fn add_file(&mut self, file: &SourceFile, diagnostics: &mut Diagnostics) {
        self.from_file = true;
        let lines = file.text().lines().map(str::trim);
        let lines = lines.filter(|line| !line.is_empty() && !line.starts_with([';', '#']));
        let is_classic = |line: &str| {
            line.split_whitespace().nth(2).is_some_and(|it| it.starts_with(CLASSIC_PACKAGE))
        };
        if lines.clone().any(is_classic) {
            self.devices.clear();
        }
        for line in lines {
            let span = file.span_of(line);
            let fields: Vec<_> = line
                .split_whitespace()
                .take_while(|field| !field.starts_with(';'))
                .take(6)
                .collect();
            match entry(&fields, is_classic(line)) {
                Ok((id, device)) => _ = self.devices.insert(id, (device, Some(span))),
                Err(problem) => diagnostics.push(problem.at(span)),
            }
        }
    }

    /// Makes these the attached devices, but for those that cannot be opened.
    pub(crate) fn attach_to<C: Console>(
        &mut self,
        devices: &mut Devices<C>,
        diagnostics: &mut Diagnostics,
    ) {
        devices.detach(DeviceId::KEYBOARD);
        devices.detach(DeviceId::SCREEN);
        // Writers first: they create the file that a reader on the same list may name.
        let (writers, readers): (Vec<_>, Vec<_>) =
            self.devices.clone().into_iter().partition(|(_, (it, _))| it.output().is_some());
        for (id, (description, span)) in writers.into_iter().chain(readers) {
            match description.open() {
                Ok(device) => devices.attach(id, device),
                Err(error) => {
                    self.devices.remove(&id);
                    diagnostics.push(error.at(span));
                }
            }
        }
    }
}

fn entry(fields: &[&str], is_classic: bool) -> Result<(DeviceId, Description), Diagnostic> {
    let malformed = || {
        Diagnostic::error(text!("this line does not describe a device", "esta linha não descreve um dispositivo")).help(text!(
            "write TYPE (0-15) and UNIT (0-255) in decimal, as in `0 0`, `1 0`, `2 0 FILE`, `3 0 FILE l` or `3 0 mvn.dispositivo.Disco FILE l`; the modes are l, e and b",
            "escreva TIPO (0-15) e UNIDADE (0-255) em decimal, como `0 0`, `1 0`, `2 0 ARQUIVO`, `3 0 ARQUIVO l` ou `3 0 mvn.dispositivo.Disco ARQUIVO l`; os modos são l, e, b"
        ))
    };
    let [device_type, unit, rest @ ..] = fields else { return Err(malformed()) };
    let (Ok(device_type @ 0..16), Ok(unit)) = (device_type.parse::<u8>(), unit.parse()) else {
        return Err(malformed());
    };
    let (kind, rest, model) = match rest {
        [class, rest @ ..] if is_classic => {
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

/// The originals' names for device types 0 to 3.
pub(crate) const KINDS: [&str; 4] = ["Teclado", "Monitor", "Impressora", "Disco"];

/// Lists written on Windows name subfolders with backslashes.
fn host_path(text: &str) -> PathBuf {
    text.replace('\\', "/").into()
}
