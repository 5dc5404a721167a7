//! Disks and printers.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use crate::Model;

/// The bytes behind a disk or printer: a file, or memory.
pub trait Medium {
    /// The number of bytes held.
    fn size(&mut self) -> io::Result<u64>;
    /// Reads from `position` until `buffer` is full or the bytes end, and says how many.
    fn read_at(&mut self, position: u64, buffer: &mut [u8]) -> io::Result<usize>;
    /// Adds bytes at the end.
    fn append(&mut self, bytes: &[u8]) -> io::Result<()>;
    /// Drops everything from `size` on.
    fn truncate(&mut self, size: u64) -> io::Result<()>;
}

/// A medium in memory. Clones share the bytes.
#[derive(Clone, Debug)]
pub struct MemoryMedium {
    bytes: Rc<RefCell<Vec<u8>>>,
    capacity: usize,
}

impl MemoryMedium {
    /// A medium that holds `bytes` and is full at `capacity` bytes.
    pub fn new(bytes: Vec<u8>, capacity: usize) -> Self {
        Self { bytes: Rc::new(RefCell::new(bytes)), capacity }
    }

    /// A copy of what it holds.
    pub fn contents(&self) -> Vec<u8> {
        self.bytes.borrow().clone()
    }
}

impl Medium for MemoryMedium {
    fn size(&mut self) -> io::Result<u64> {
        Ok(self.bytes.borrow().len() as u64)
    }

    fn read_at(&mut self, position: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.bytes.borrow();
        io::Read::read(&mut bytes.get(position as usize..).unwrap_or_default(), buffer)
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut held = self.bytes.borrow_mut();
        if held.len() + bytes.len() > self.capacity {
            return Err(io::ErrorKind::StorageFull.into());
        }
        held.extend_from_slice(bytes);
        Ok(())
    }

    fn truncate(&mut self, size: u64) -> io::Result<()> {
        self.bytes.borrow_mut().truncate(size as usize);
        Ok(())
    }
}

/// The directions in which a disk works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiskMode {
    /// Mode `l`.
    Read,
    /// Mode `e`.
    Write,
    /// Mode `b`: writes go to the end, and reads have a position of their own.
    Both,
}

impl DiskMode {
    /// The mode that `text` starts with; the rest does not count, as in `e/l`.
    pub fn from_letter(text: &str) -> Option<Self> {
        match text.chars().next()?.to_ascii_lowercase() {
            'l' => Some(Self::Read),
            'e' => Some(Self::Write),
            'b' => Some(Self::Both),
            _ => None,
        }
    }
}

/// A disk: a medium, a mode and a read position.
pub struct Disk {
    medium: Box<dyn Medium>,
    pub(super) mode: DiskMode,
    model: Model,
    pub(super) cursor: Cursor,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    position: u64,
    /// A modern `l` disk sees its file as it was when last loaded.
    visible: u64,
}

impl Disk {
    /// A disk that behaves like those of `model`. Mode `e` empties the medium, except on classic.
    pub fn new(mut medium: Box<dyn Medium>, mode: DiskMode, model: Model) -> io::Result<Self> {
        if mode == DiskMode::Write && model != Model::Classic {
            medium.truncate(0)?;
        }
        let mut disk =
            Self { medium, mode, model, cursor: Cursor { position: 0, visible: u64::MAX } };
        disk.reload()?;
        Ok(disk)
    }

    /// The directions in which it works.
    pub fn mode(&self) -> DiskMode {
        self.mode
    }

    /// How many bytes come before the next that is read.
    pub fn position(&self) -> u64 {
        self.cursor.position
    }

    pub(super) fn reload(&mut self) -> io::Result<()> {
        if self.model == Model::Modern && self.mode == DiskMode::Read {
            self.cursor.visible = self.medium.size()?;
        }
        Ok(())
    }

    pub(super) fn rewind(&mut self) -> io::Result<()> {
        self.cursor.position = 0;
        self.reload()
    }

    /// The next word; `None` at the end of a modern disk.
    pub(super) fn get(&mut self) -> io::Result<Option<u16>> {
        let mut pair = [0xFF; 2];
        let Cursor { position, visible } = self.cursor;
        let count = self.medium.read_at(position, &mut pair)?;
        if self.model == Model::Modern && (count < 2 || position + 2 > visible) {
            return Ok(None);
        }
        self.cursor.position += count as u64;
        Ok(Some(u16::from_be_bytes(pair)))
    }

    pub(super) fn medium(&mut self) -> &mut dyn Medium {
        self.medium.as_mut()
    }
}
