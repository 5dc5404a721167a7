//! The guard that keeps a command from destroying a file.
//!
//! A command reads through its guard, which so learns its inputs. To write it needs a [`Permit`],
//! which only the guard gives, and never for an input or for another output. A permit changes
//! nothing on the disk: a command gets all of its permits first, and only then empties anything.
//!
//! Files are compared by what they are and not by their names, so links count, and letter case
//! counts as it does on that disk. An output that does not exist yet is created for a moment, to
//! have something to compare.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use mvn_core::DeviceId;
use mvn_driver::{Contents, FileKind, Files};
use mvn_source::{Diagnostic, text};
use same_file::Handle;

use super::files;

/// The names under which the working folder may hold its list of devices.
pub(crate) const DEVICE_LISTS: [&str; 3] = ["disp.lst", "DISP.LST", "disp.LST"];

/// What an output will hold. When a file's name is forgotten, a flag takes the next word for it,
/// and that is usually a source; so an output may replace only what could be an older copy of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Output {
    /// Assembly text. It may replace assembly, but no other source.
    Assembly,
    /// An object, an executable or another target's file. It replaces no source.
    Product,
    /// A trace, a report or a map. It replaces no source, object or executable.
    Record,
    /// The monitor's `m`. It replaces no source, and may be written again and again.
    Dump,
}

/// How a disk or a printer uses its file.
#[derive(Clone)]
pub(crate) struct DeviceFile {
    pub path: PathBuf,
    pub is_written: bool,
    /// It comes from `disp.lst` or the monitor's `s`, where the original tools let devices share
    /// a file, and programs count on that to read back what they wrote.
    pub may_share: bool,
}

/// The right to write one file.
pub(crate) struct Permit(PathBuf);

impl Permit {
    pub(crate) fn path(&self) -> &Path {
        &self.0
    }
}

/// It is shared by the threads that grade a class.
pub(crate) struct Guard(Mutex<Known>);

#[derive(Default)]
struct Known {
    inputs: BTreeSet<PathBuf>,
    outputs: Vec<PathBuf>,
    devices: BTreeMap<DeviceId, DeviceFile>,
    /// What the monitor has written itself. Loading it does not make it the user's input.
    own_work: BTreeSet<PathBuf>,
}

impl Files for Guard {
    fn read(&self, path: &Path) -> Result<Contents, Diagnostic> {
        self.protect(path);
        Ok(Contents::new(files::name(path), files::read(path)?))
    }
}

impl Guard {
    pub(crate) fn new() -> Self {
        let inputs = DEVICE_LISTS.map(PathBuf::from).into();
        Self(Mutex::new(Known { inputs, ..Known::default() }))
    }

    /// Takes note of an input, which may not have been read yet.
    pub(crate) fn protect(&self, path: &Path) {
        let mut known = self.known();
        if !files::is_stream(path) && !known.own_work.iter().any(|own| is_same(own, path)) {
            known.inputs.insert(path.to_owned());
        }
    }

    /// Takes note of a file that a device has opened to write.
    pub(crate) fn adopt(&self, permit: &Permit) {
        self.known().own_work.insert(permit.0.clone());
    }

    /// A permit for an output, or the reason why it must not or cannot be written.
    pub(crate) fn permit(&self, path: &Path, output: Output) -> Result<Permit, Diagnostic> {
        if files::is_stream(path) {
            return Ok(Permit(path.to_owned()));
        }
        let mut known = self.known();
        refuse_precious(path, output)?;
        let _stand_in = StandIn::at(path).map_err(|error| files::cannot_write(path, &error))?;
        known.refuse_taken(path)?;
        if let Some(device) = known.devices.values().find(|device| is_same(&device.path, path)) {
            return Err(would_destroy(path, &device.path));
        }
        if output == Output::Dump {
            known.own_work.insert(path.to_owned());
        } else {
            known.outputs.push(path.to_owned());
        }
        Ok(Permit(path.to_owned()))
    }

    /// A permit for the file of the device `id`, in place of any that it had.
    pub(crate) fn permit_device(
        &self,
        id: DeviceId,
        file: DeviceFile,
    ) -> Result<Permit, Diagnostic> {
        let mut known = self.known();
        let path = &file.path;
        let _stand_in = if file.is_written {
            let stand_in = StandIn::at(path).map_err(|error| files::cannot_open(path, &error))?;
            known.refuse_taken(path)?;
            Some(stand_in)
        } else {
            None
        };
        for (_, other) in known.devices.iter().filter(|(other, _)| **other != id) {
            if is_same(&other.path, path) && !can_share(&file, other) {
                return Err(would_destroy(path, &other.path).help(text!(
                    "one disk in mode `b` both reads and writes its file",
                    "para ler e gravar o mesmo arquivo, use um só disco, no modo `b`"
                )));
            }
        }
        let permit = Permit(path.clone());
        known.devices.insert(id, file);
        Ok(permit)
    }

    pub(crate) fn release_device(&self, id: DeviceId) {
        self.known().devices.remove(&id);
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Known {
    fn refuse_taken(&self, path: &Path) -> Result<(), Diagnostic> {
        let mut taken = self.inputs.iter().chain(&self.outputs);
        match taken.find(|other| is_same(other, path)) {
            Some(other) => Err(would_destroy(path, other)),
            None if is_standard_input(path) => Err(would_destroy(path, Path::new("<stdin>"))),
            None => Ok(()),
        }
    }
}

fn can_share(first: &DeviceFile, second: &DeviceFile) -> bool {
    let is_empty = fs::metadata(&first.path).is_ok_and(|found| found.len() == 0);
    match (first.is_written, second.is_written) {
        (false, false) => true,
        _ if first.may_share && second.may_share => true,
        (true, true) => false,
        _ => is_empty,
    }
}

/// Only regular files can be lost, and opening a pipe to compare it would wait for its other end.
fn is_same(first: &Path, second: &Path) -> bool {
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}

fn is_standard_input(path: &Path) -> bool {
    let is_same = |input| Handle::from_path(path).is_ok_and(|output| output == input);
    path.is_file() && Handle::stdin().is_ok_and(is_same)
}

/// Refuses to replace what a person wrote, even if this command does not read it.
fn refuse_precious(path: &Path, output: Output) -> Result<(), Diagnostic> {
    let name = path.display();
    if path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(DEVICE_LISTS[0])) {
        return Err(Diagnostic::error(text!(
            "`{name}` is the name of the list of devices, and cannot be that of an output",
            "`{name}` é o nome da lista de dispositivos, e não pode ser o de uma saída"
        ))
        .help(text!("choose another name for the output", "escolha outro nome para a saída")));
    }
    // Through a link it is the target that would be lost.
    let target = fs::canonicalize(path).unwrap_or_default();
    let has_contents = target.metadata().is_ok_and(|found| found.is_file() && found.len() > 0);
    if !has_contents || may_replace(output, path) && may_replace(output, &target) {
        return Ok(());
    }
    Err(Diagnostic::error(text!(
        "writing `{name}` would destroy a program or a test file",
        "gravar `{name}` destruiria um programa ou um arquivo de testes"
    ))
    .help(text!(
        "was the output's name left out? To replace that file, delete it first",
        "faltou o nome da saída? Se quiser mesmo substituir esse arquivo, apague o antigo antes"
    )))
}

fn may_replace(output: Output, path: &Path) -> bool {
    let extension = files::extension(path);
    match FileKind::of(path) {
        Some(FileKind::Assembly) => output == Output::Assembly,
        Some(FileKind::MachineText) => output != Output::Record || extension == "lst",
        Some(_) => false,
        None => !matches!(extension.as_str(), "toml" | "wirth"),
    }
}

fn would_destroy(output: &Path, other: &Path) -> Diagnostic {
    let (name, other_name) = (output.display(), other.display());
    let alias = (output != other).then(|| {
        text!(
            "`{name}` and `{other_name}` are the same file",
            "`{name}` e `{other_name}` são o mesmo arquivo"
        )
    });
    Diagnostic::error(text!(
        "writing `{name}` would destroy an input or another output of this command",
        "gravar `{name}` destruiria uma entrada ou outra saída deste comando"
    ))
    .help(alias)
    .help(text!("choose another name for the output", "escolha outro nome para a saída"))
}

/// Proof that a file can be written. If it had to be created for that, it is removed again.
struct StandIn(Option<PathBuf>);

impl StandIn {
    fn at(path: &Path) -> io::Result<Self> {
        let open = || OpenOptions::new().write(true).create(true).truncate(false).open(path);
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Ok(found) if found.is_file() => open().map(|_| Self(None)),
            // A pipe would take being opened and closed for the end of its data.
            Ok(_) => Ok(Self(None)),
            Err(_) => open().map(|_| Self(fs::canonicalize(path).ok())),
        }
    }
}

impl Drop for StandIn {
    fn drop(&mut self) {
        if let Some(created) = &self.0
            && created.metadata().is_ok_and(|found| found.is_file() && found.len() == 0)
        {
            _ = fs::remove_file(created);
        }
    }
}
