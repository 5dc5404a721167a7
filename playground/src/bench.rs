//! The work as the engine's project: built from memory, with its disks in memory too.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use mvn_core::{Device, DeviceId, Devices, Disk, DiskMode, Machine, MemoryMedium};
use mvn_debug::Build;
use mvn_driver::{Policy, Workspace};
use mvn_source::{Diagnostic, Diagnostics, Locale, Sources, Text, text};
use mvn_web::{PageConsole, Project};

use crate::work::Work;

const DISK_CAPACITY: usize = 1 << 20;

/// What both the playground and its engine reach.
#[derive(Default)]
pub(crate) struct Shared {
    pub work: Work,
    has_changed: bool,
    /// The disks of the current run, by unit.
    disks: BTreeMap<u8, MemoryMedium>,
}

impl Shared {
    pub(crate) fn replace(&mut self, work: Work) {
        self.work = work;
        self.has_changed = true;
    }

    pub(crate) fn disk(&self, unit: u8) -> Vec<u8> {
        self.disks.get(&unit).map(MemoryMedium::contents).unwrap_or_default()
    }
}

pub(crate) struct Bench {
    shared: Rc<RefCell<Shared>>,
    /// The workspace of the latest build, which also judges the warnings of its runs.
    workspace: Workspace,
}

impl Bench {
    pub(crate) fn new(shared: Rc<RefCell<Shared>>) -> Self {
        Self { shared, workspace: Workspace::new(Policy::default()) }
    }
}

impl Project for Bench {
    fn build(&mut self, sources: &mut Sources, diagnostics: &mut Diagnostics) -> Option<Build> {
        let work = &self.shared.borrow().work;
        let names = work.sources();
        if names.is_empty() {
            diagnostics.push(no_source());
            return None;
        }
        self.workspace = Workspace::new(Policy::default());
        let build = work.recipe().build(&names, &work.contents(), &mut self.workspace);
        *diagnostics = self.workspace.take_diagnostics();
        *sources = self.workspace.sources.clone();
        if diagnostics.has_errors() { None } else { build }
    }

    fn has_changed(&mut self) -> bool {
        std::mem::take(&mut self.shared.borrow_mut().has_changed)
    }

    /// Each run gets fresh copies of the disks, so that none can spoil what the student wrote.
    fn switch_on(&mut self, console: PageConsole) -> (Machine, Devices<PageConsole>) {
        self.workspace.start_run();
        let Shared { work, disks, .. } = &mut *self.shared.borrow_mut();
        let model = work.model();
        let mut devices = Devices::new(model, console);
        disks.clear();
        for disk in &work.disks {
            let bytes = hex::decode(&disk.bytes).unwrap_or_default();
            let medium = MemoryMedium::new(bytes, DISK_CAPACITY);
            let mode = DiskMode::from_letter(&disk.mode).unwrap_or(DiskMode::Both);
            if let Ok(device) = Disk::new(Box::new(medium.clone()), mode, model) {
                devices.attach(DeviceId::disk(disk.unit), Device::Disk(device));
                disks.insert(disk.unit, medium);
            }
        }
        (Machine::new(model), devices)
    }

    /// The playground's page takes no notice of this: it follows the browser's language.
    fn locale(&self) -> Locale {
        Locale::English
    }

    fn reference(&self) -> Text {
        mvn_ide::Entry::all_as_markdown()
    }

    fn judge(&mut self, warning: Diagnostic) -> Option<Diagnostic> {
        self.workspace.judge_in_run(warning)
    }
}

fn no_source() -> Diagnostic {
    Diagnostic::error(text!(
        "there is no source to build",
        "não há nenhum arquivo-fonte para compilar"
    ))
    .help(text!(
        "add a file whose name ends in .asm, .birl, .pl0, .k, .fs or .l0",
        "acrescente um arquivo cujo nome termine em .asm, .birl, .pl0, .k, .fs ou .l0"
    ))
}
