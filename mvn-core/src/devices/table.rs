//! The attached devices. They are few, so a list is quicker than a map, to search and to set up.

use super::Device;
use crate::DeviceId;

/// In the order of their addresses.
#[derive(Default)]
pub(super) struct Table(Vec<(DeviceId, Device)>);

impl Table {
    /// Leaves only the default keyboard and screen.
    pub(super) fn reset(&mut self) {
        self.0.clear();
        self.0.push((DeviceId::KEYBOARD, Device::Keyboard));
        self.0.push((DeviceId::SCREEN, Device::Screen));
    }

    /// Adds a device, in place of any with the same address.
    pub(super) fn insert(&mut self, id: DeviceId, device: Device) {
        self.remove(id);
        let index = self.0.partition_point(|(other, _)| *other < id);
        self.0.insert(index, (id, device));
    }

    /// Says whether it was there.
    pub(super) fn remove(&mut self, id: DeviceId) -> bool {
        let Some(index) = self.0.iter().position(|(other, _)| *other == id) else { return false };
        self.0.remove(index);
        true
    }

    pub(super) fn get_mut(&mut self, id: DeviceId) -> Option<&mut Device> {
        self.0.iter_mut().find(|(other, _)| *other == id).map(|(_, device)| device)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (DeviceId, &Device)> {
        self.0.iter().map(|(id, device)| (*id, device))
    }
}
