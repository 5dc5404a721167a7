//! Devices backed by the host's files.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use mvn_core::{Device, Disk, DiskMode, Medium, Model};
use mvn_source::{Diagnostic, text};

use super::files;

/// A device as a user describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Description {
    Keyboard,
    Screen,
    Printer(PathBuf),
    /// With the machine whose disks it behaves like.
    Disk(PathBuf, DiskMode, Model),
}

impl Description {
    pub(crate) fn open(&self) -> Result<Device, Diagnostic> {
        let (path, device) = match self {
            Self::Keyboard => return Ok(Device::Keyboard),
            Self::Screen => return Ok(Device::Screen),
            Self::Printer(path) => {
                (path, HostFile::open(path, DiskMode::Write).map(Device::Printer))
            }
            Self::Disk(path, mode, model) => (
                path,
                HostFile::open(path, *mode)
                    .and_then(|file| Disk::new(file, *mode, *model))
                    .map(Device::Disk),
            ),
        };
        device.map_err(|error| {
            let (name, cause) = (path.display(), files::explain(&error));
            let is_read = matches!(self, Self::Disk(_, DiskMode::Read, _));
            Diagnostic::error(text!(
                "cannot open `{name}` as a device: {cause}",
                "não é possível abrir `{name}` como dispositivo: {cause}",
                cause
            ))
            .help(is_read.then(|| {
                text!(
                    "a disk in mode `l` needs an existing file",
                    "um disco no modo `l` precisa de um arquivo existente"
                )
            }))
        })
    }

    /// The file that it writes to, if any.
    pub(crate) fn output(&self) -> Option<&PathBuf> {
        match self {
            Self::Printer(path) | Self::Disk(path, DiskMode::Write | DiskMode::Both, _) => {
                Some(path)
            }
            _ => None,
        }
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
        let file = OpenOptions::new()
            .read(mode != DiskMode::Write)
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
