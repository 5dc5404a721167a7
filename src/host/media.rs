//! Devices backed by the host's files.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use mvn_core::{Device, Disk, DiskMode, Medium, MemoryMedium, Model};
use mvn_source::{Diagnostic, text};

use super::files;
use super::guard::Permit;

const HELD_DISK_ROOM: usize = 1 << 20;

/// A device as a user describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Description {
    Keyboard,
    Screen,
    Printer(PathBuf),
    /// A disk, with the machine whose disks it behaves like.
    Disk(PathBuf, DiskMode, Model),
    /// A disk with no file, and what it starts with.
    Held(Vec<u8>, DiskMode, Model),
}

impl Description {
    /// The file behind it, if it has one.
    pub(crate) fn path(&self) -> Option<&Path> {
        match self {
            Self::Keyboard | Self::Screen | Self::Held(..) => None,
            Self::Printer(path) | Self::Disk(path, ..) => Some(path),
        }
    }

    pub(crate) fn writes_a_file(&self) -> bool {
        matches!(self, Self::Printer(_) | Self::Disk(_, DiskMode::Write | DiskMode::Both, _))
    }

    /// The device, with its file opened by its permit. This is when a disk in mode `e` is emptied.
    pub(super) fn open(&self, permit: Option<&Permit>) -> Result<Device, Diagnostic> {
        if let Self::Held(bytes, mode, model) = self {
            let medium = Box::new(MemoryMedium::new(bytes.clone(), bytes.len() + HELD_DISK_ROOM));
            let disk = Disk::new(medium, *mode, *model).map(Device::Disk);
            return disk.map_err(|error| files::cannot_open(Path::new("--disk-holding"), &error));
        }
        let Some(path) = permit.map(Permit::path) else {
            return Ok(if *self == Self::Keyboard { Device::Keyboard } else { Device::Screen });
        };
        let device = match *self {
            Self::Disk(_, mode, model) => HostFile::open(path, mode)
                .and_then(|file| Disk::new(file, mode, model))
                .map(Device::Disk),
            _ => HostFile::open(path, DiskMode::Write).map(Device::Printer),
        };
        device.map_err(|error| files::cannot_open(path, &error))
    }
}

/// Fails if a disk in mode `l` could not open this file.
pub(super) fn try_reading(path: &Path) -> Result<(), Diagnostic> {
    // A pipe would take being opened and closed for the loss of its reader.
    let is_special = path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
    match (!is_special).then(|| HostFile::open(path, DiskMode::Read)) {
        Some(Err(error)) => Err(files::cannot_open(path, &error).help(text!(
            "a disk in mode `l` needs an existing file",
            "um disco no modo `l` precisa de um arquivo existente"
        ))),
        _ => Ok(()),
    }
}

/// Unbuffered, since another disk or another process may be reading the same file.
struct HostFile {
    file: File,
    /// Pipes and terminals have no position and no size.
    is_regular: bool,
}

impl HostFile {
    fn open(path: &Path, mode: DiskMode) -> io::Result<Box<dyn Medium>> {
        let writes = mode != DiskMode::Read;
        // The page shows what a written file holds. A pipe must not be opened for reading too.
        let may_be_shown = !path.exists() || path.is_file() && File::open(path).is_ok();
        let file = OpenOptions::new()
            .read(mode != DiskMode::Write || may_be_shown)
            .write(writes)
            .create(writes)
            .truncate(false)
            .open(path)?;
        let kind = file.metadata()?.file_type();
        if kind.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        Ok(Box::new(Self { file, is_regular: kind.is_file() }))
    }

    fn seek(&mut self, to: SeekFrom) -> io::Result<()> {
        if self.is_regular { self.file.seek(to).map(drop) } else { Ok(()) }
    }
}

impl Medium for HostFile {
    fn size(&mut self) -> io::Result<u64> {
        if self.is_regular { Ok(self.file.metadata()?.len()) } else { Ok(u64::MAX) }
    }

    fn read_at(&mut self, position: u64, mut buffer: &mut [u8]) -> io::Result<usize> {
        self.seek(SeekFrom::Start(position))?;
        let mut wanted = (&self.file).take(buffer.len() as u64);
        Ok(io::copy(&mut wanted, &mut buffer)? as usize)
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.seek(SeekFrom::End(0))?;
        self.file.write_all(bytes)
    }

    fn truncate(&mut self, size: u64) -> io::Result<()> {
        if self.is_regular { self.file.set_len(size) } else { Ok(()) }
    }
}
