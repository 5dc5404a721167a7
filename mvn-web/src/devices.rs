//! What the page is told of the keyboard, the screen and the disks.

use mvn_core::{Device, DeviceId, DiskMode, Medium};
use serde_json::{Value, json};

use crate::console::as_text;
use crate::engine::Engine;

const SHOWN_DISK_BYTES: u64 = 512;
const SHOWN_WAITING_BYTES: usize = 200;

impl Engine<'_> {
    pub(crate) fn transcript(&self) -> Value {
        let devices = self.debugger.devices();
        json!(devices.console().transcript(devices.unread_input().len() - 1))
    }

    /// The start of what was typed, and that no `GD` has read.
    pub(crate) fn waiting_input(&self) -> String {
        let devices = self.debugger.devices();
        let taken = devices.unread_input();
        let pieces = taken.iter().map(Vec::as_slice).chain(devices.console().untaken());
        as_text(&pieces.flatten().copied().take(SHOWN_WAITING_BYTES).collect::<Vec<_>>())
    }

    pub(crate) fn devices(&mut self) -> Value {
        let devices = self.debugger.devices_mut();
        let mut rows: Vec<_> =
            devices.iter().map(|(id, device)| (id, describe(id, device))).collect();
        for (id, row) in &mut rows {
            let position = row["position"].as_u64();
            if let Some(contents) = devices.medium(*id).and_then(|it| contents(it, position)) {
                row["contents"] = contents;
            }
        }
        rows.into_iter().map(|(_, row)| row).collect()
    }
}

fn describe(id: DeviceId, device: &Device) -> Value {
    let (kind, position) = match device {
        Device::Keyboard => ("keyboard", None),
        Device::Screen => ("screen", None),
        Device::Disk(disk) if disk.mode() == DiskMode::Write => ("disk", None),
        Device::Disk(disk) => ("disk", Some(disk.position())),
        _ => ("printer", None),
    };
    json!({ "operand": id.to_string(), "kind": kind, "position": position })
}

/// The bytes around where it is read, or else its last ones.
fn contents(medium: &mut dyn Medium, position: Option<u64>) -> Option<Value> {
    // A pipe has no size, and looking into it would take its bytes from the program.
    let size = medium.size().ok().filter(|&size| size < u64::MAX)?;
    let middle = position.unwrap_or(size).saturating_sub(SHOWN_DISK_BYTES / 2);
    let start = middle.min(size.saturating_sub(SHOWN_DISK_BYTES)).next_multiple_of(8);
    let mut bytes = vec![0; SHOWN_DISK_BYTES as usize];
    let count = medium.read_at(start, &mut bytes).unwrap_or(0);
    Some(json!({ "size": size, "start": start, "bytes": hex::encode(&bytes[..count]) }))
}
