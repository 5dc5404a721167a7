//! The devices that a run is to have. They are checked early and opened late, since opening a disk
//! may empty its file, which must wait until the program is sure to start.

use std::collections::BTreeMap;
use std::path::{Path, absolute};

use mvn_core::{Console, DeviceId, Devices};
use mvn_source::{Diagnostic, Diagnostics, Span};

use super::guard::{DeviceFile, Guard, Permit};
use super::media::{self, Description};

/// Where a device was asked for.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    /// As the original tools take it: by default, on this line of `disp.lst`, or at the monitor.
    Listed(Option<Span>),
    /// By `--disk`.
    Flag,
}

#[derive(Default)]
pub(crate) struct DevicePlan {
    entries: BTreeMap<DeviceId, Entry>,
    /// A `disp.lst` was read.
    pub has_list: bool,
}

struct Entry {
    description: Description,
    origin: Origin,
    is_attached: bool,
}

impl DevicePlan {
    pub(crate) fn add(&mut self, id: DeviceId, description: Description, origin: Origin) {
        self.entries.insert(id, Entry { description, origin, is_attached: false });
    }

    /// Drops a device, and says whether there was such a device.
    pub(crate) fn remove(&mut self, id: DeviceId, guard: &Guard) -> bool {
        guard.release_device(id);
        self.entries.remove(&id).is_some()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (DeviceId, &Description)> {
        self.entries.iter().map(|(id, entry)| (*id, &entry.description))
    }

    /// Lets go of the devices' files, which the next [`attach_to`](Self::attach_to) opens anew.
    pub(crate) fn release(&mut self, guard: &Guard) {
        for (&id, entry) in &mut self.entries {
            guard.release_device(id);
            entry.is_attached = false;
        }
    }

    /// Reports and drops the devices that could not be attached. No file is changed.
    pub(crate) fn check(&mut self, guard: &Guard, diagnostics: &mut Diagnostics) {
        self.permits(guard, diagnostics);
    }

    /// Attaches those that are not attached yet, and reports and drops any that cannot be.
    pub(crate) fn attach_to<C: Console>(
        &mut self,
        devices: &mut Devices<C>,
        guard: &Guard,
        diagnostics: &mut Diagnostics,
    ) {
        for id in [DeviceId::KEYBOARD, DeviceId::SCREEN] {
            if !self.entries.contains_key(&id) {
                devices.detach(id);
            }
        }
        // Writers first: they create the file that a reader on the same list may name.
        for (id, permit) in self.permits(guard, diagnostics).into_iter().rev() {
            let Some(entry) = self.entries.get_mut(&id) else { continue };
            match entry.description.open(permit.as_ref()) {
                Ok(device) => {
                    devices.attach(id, device);
                    entry.is_attached = true;
                    if entry.description.writes_a_file()
                        && let Some(permit) = &permit
                    {
                        guard.adopt(permit);
                    }
                }
                Err(error) => self.reject(id, error, guard, diagnostics),
            }
        }
    }

    /// The devices that are yet to be attached, with the permits for their files. Readers come
    /// first, so that where two clash it is the writer that is refused.
    fn permits(
        &mut self,
        guard: &Guard,
        diagnostics: &mut Diagnostics,
    ) -> Vec<(DeviceId, Option<Permit>)> {
        let waiting = self.entries.iter().filter(|(_, entry)| !entry.is_attached);
        let mut waiting: Vec<_> = waiting.map(|(id, _)| *id).collect();
        waiting.sort_by_key(|id| self.entries[id].description.writes_a_file());
        let mut permits = Vec::new();
        for id in waiting {
            match self.permit(id, guard) {
                Ok(permit) => permits.push((id, permit)),
                Err(error) => self.reject(id, error, guard, diagnostics),
            }
        }
        permits
    }

    fn permit(&self, id: DeviceId, guard: &Guard) -> Result<Option<Permit>, Diagnostic> {
        let Entry { description, origin, .. } = &self.entries[&id];
        let Some(path) = description.path() else { return Ok(None) };
        let is_written = description.writes_a_file();
        if !is_written && !self.will_write(path) {
            media::try_reading(path)?;
        }
        let may_share = matches!(origin, Origin::Listed(_));
        guard
            .permit_device(id, DeviceFile { path: path.to_owned(), is_written, may_share })
            .map(Some)
    }

    fn will_write(&self, path: &Path) -> bool {
        let writers = self.iter().filter(|(_, description)| description.writes_a_file());
        let mut written = writers.filter_map(|(_, description)| description.path());
        written.any(|other| absolute(other).ok() == absolute(path).ok())
    }

    fn reject(&mut self, id: DeviceId, error: Diagnostic, guard: &Guard, all: &mut Diagnostics) {
        all.push(match self.entries.get(&id).map(|entry| entry.origin) {
            Some(Origin::Listed(line)) => error.at(line),
            _ => error,
        });
        self.remove(id, guard);
    }
}
