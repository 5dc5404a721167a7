//! What the recorded cases do not reach: the standard machine's devices, undoing, and faults.

use mvn_core::*;

const DISK: DeviceId = DeviceId(0x300);

fn words(devices: &mut impl Bus, id: DeviceId, count: usize) -> Vec<u16> {
    (0..count).map(|_| devices.get(id).unwrap()).collect()
}

fn with_disk(model: Model, mode: DiskMode, medium: &MemoryMedium) -> Devices<ScriptedConsole> {
    let mut devices = Devices::new(model, ScriptedConsole::default());
    devices.attach(DISK, Device::Disk(Disk::new(Box::new(medium.clone()), mode, model).unwrap()));
    devices
}

fn fault_of(timer: Option<u32>, ac: u16, instruction: u16) -> Cause {
    let mut machine = Machine::new(Model::Modern);
    machine.set_timer(timer);
    machine.memory_mut().set_word(0x200, instruction);
    machine.memory_mut().set_word(0xFFE, 0xFFF);
    (machine.registers_mut().ic, machine.registers_mut().ac) = (0x200, ac);
    let before = machine.clone();
    let stop = machine.step(&mut Devices::new(Model::Modern, ScriptedConsole::default()));
    assert_eq!((machine.registers().ac, machine.memory()), (ac, before.memory()));
    let Err(Stop::Fault(fault)) = stop else { panic!("no fault: {stop:?}") };
    fault.cause
}

#[test]
fn the_padded_keyboard_never_waits_for_another_line() {
    let mut devices = Devices::new(Model::Standard, ScriptedConsole::new(b"12\n3\n4"));
    devices.pad_keyboard_lines(true);
    assert_eq!(
        words(&mut devices, DeviceId::KEYBOARD, 5),
        [0x3132, 0x0A00, 0x330A, 0x34FF, 0xFFFF]
    );
}

#[test]
fn the_standard_screen_and_the_printer_drop_zeros() {
    let paper = MemoryMedium::new(Vec::new(), 100);
    let mut devices = Devices::new(Model::Standard, ScriptedConsole::default());
    devices.attach(DeviceId(0x200), Device::Printer(Box::new(paper.clone())));
    for word in [0x0041, 0x4200, 0, 0x4344] {
        devices.put(DeviceId::SCREEN, word).unwrap();
        devices.put(DeviceId(0x200), word).unwrap();
    }
    assert_eq!(devices.console().output(), b"ABCD");
    assert_eq!(paper.contents(), b"ABCD");
}

#[test]
fn disks_follow_their_machine() {
    let medium = MemoryMedium::new(b"abc".to_vec(), 100);
    let read = |model| words(&mut with_disk(model, DiskMode::Read, &medium), DISK, 3);
    assert_eq!(read(Model::Standard), [0x6162, 0x63FF, 0xFFFF]);
    assert_eq!(read(Model::Modern), [0x6162, 0, 0]);
    with_disk(Model::Classic, DiskMode::Write, &medium).put(DISK, 0x6465).unwrap();
    assert_eq!(medium.contents(), b"abcde");
    with_disk(Model::Standard, DiskMode::Write, &medium).put(DISK, 0x6465).unwrap();
    assert_eq!(medium.contents(), b"de");
}

#[test]
fn undone_input_is_read_again() {
    for &model in Model::ALL {
        let mut devices = Devices::new(model, ScriptedConsole::new(b"12\n\n\nabc\nlast"));
        let (mut first, mut changes) = (Vec::new(), Vec::new());
        for _ in 0..6 {
            first.push(devices.get(DeviceId::KEYBOARD).unwrap());
            changes.push(devices.take_change().unwrap());
        }
        changes.into_iter().rev().for_each(|change| devices.undo(change).unwrap());
        assert_eq!(words(&mut devices, DeviceId::KEYBOARD, 6), first);
    }
}

#[test]
fn undone_output_leaves_the_disk() {
    let medium = MemoryMedium::new(b"ab".to_vec(), 100);
    let mut devices = with_disk(Model::Standard, DiskMode::Both, &medium);
    devices.put(DISK, 0x6364).unwrap();
    let change = devices.take_change().unwrap();
    devices.undo(change).unwrap();
    assert_eq!(medium.contents(), b"ab");
}

#[test]
fn faults_name_their_cause_and_change_nothing() {
    assert_eq!(fault_of(Some(50), 7, 0x90FE), Cause::ProtectedArea(0xFE));
    assert_eq!(fault_of(None, 7, 0xD000), Cause::EndOfInput);
    assert_eq!(fault_of(None, 7, 0xE000), Cause::NotWritable(DeviceId::KEYBOARD));
    assert_eq!(fault_of(None, 0, 0xF1EE), Cause::ArgumentCount(0));
    assert_eq!(fault_of(None, 1, 0xF0EF), Cause::BadProgramAddress(1));
    assert_eq!(fault_of(None, 3, 0xF157), Cause::OutsideMemory(0xFFF));
    assert_eq!(fault_of(None, 1, 0xF10D), Cause::WrongDeviceForCall(DeviceId::KEYBOARD));
}

#[test]
fn lost_output_is_noticed_once() {
    let mut devices = Devices::new(Model::Modern, ScriptedConsole::default());
    (0..3).for_each(|_| devices.put(DISK, 1).unwrap());
    assert_eq!(devices.console().notices(), [Notice::OutputLost(DISK)]);
}

#[test]
fn a_notice_has_its_address_and_is_given_once_for_each() {
    let mut machine = mvn_core::Machine::new(Model::Modern);
    // PD /305; PD /306; JP /000
    for (address, word) in [(0, 0xE305), (2, 0xE306), (4, 0x0000)] {
        machine.memory_mut().set_word(address, word);
    }
    let mut devices = Devices::new(Model::Modern, ScriptedConsole::default());
    machine.run(&mut devices, 1000).unwrap();

    let lost = |device| mvn_core::Notice::OutputLost(DeviceId(device));
    assert_eq!(devices.take_notices(), [(0, lost(0x305)), (2, lost(0x306))]);
    assert_eq!(devices.take_notices(), []);
    assert_eq!(devices.console().notices(), [lost(0x305)]);
}
