//! The register rows, dumps and device tables that scripts read. They never follow the locale.

use std::ops::RangeInclusive;

use mvn_core::{DeviceId, Memory, Model, Register, Registers};

const END_OF_DUMP: &str = "Final do dump.";

/// A row of `--trace`, which is also the modern monitor's.
pub(crate) fn trace_row(registers: &Registers) -> String {
    Register::ALL.map(|register| format!("{:04x}", registers.get(register))).join(" ")
}

pub(crate) fn register_header(model: Model) -> &'static str {
    match model {
        Model::Modern => " MAR  MDR  IC   IR   OP   OI   AC\n---- ---- ---- ---- ---- ---- ----\n",
        _ => " MAR  MDR  IC   IR   OP   OI   AC  \n---- ---- ---- ---- ---- ---- ---- \n",
    }
}

pub(crate) fn register_row(model: Model, registers: &Registers) -> String {
    match model {
        Model::Modern => trace_row(registers),
        _ => trace_row(registers).to_uppercase() + " ",
    }
}

pub(crate) fn dump_for_screen(model: Model, memory: &Memory, range: RangeInclusive<u16>) -> String {
    let rows = dump_rows(model, memory, range).concat();
    if model != Model::Modern {
        return format!("{rows}{END_OF_DUMP}\n");
    }
    let columns: String = (0..16).map(|column| format!("{column:02X}  ")).collect();
    format!("       {columns}\n{}\n{rows}", "-".repeat(71))
}

pub(crate) fn dump_for_file(model: Model, memory: &Memory, range: RangeInclusive<u16>) -> String {
    let rows = dump_rows(model, memory, range);
    rows.concat() + if model == Model::Modern && rows.len() == 1 { "" } else { END_OF_DUMP }
}

fn dump_rows(model: Model, memory: &Memory, range: RangeInclusive<u16>) -> Vec<String> {
    let modern = model == Model::Modern;
    let cell = |address: u16| match memory.bytes().get(usize::from(address)) {
        Some(byte) if range.contains(&address) && modern => format!("{byte:02x}  "),
        Some(byte) if range.contains(&address) => format!(" {byte:02X}"),
        _ => " ".repeat(if modern { 4 } else { 3 }),
    };
    let row = |start: u16| {
        let cells: String = (start..=(start + 15).min(*range.end())).map(cell).collect();
        if modern { format!("{start:04x}:  {cells}\n") } else { format!("[{start:2x}]:{cells}\n") }
    };
    (range.start() & !0xF..=*range.end()).step_by(16).map(row).collect()
}

pub(crate) fn device_header(model: Model) -> String {
    match model {
        Model::Modern => format!("Type   CU   Device\n{}\n", "-".repeat(34)),
        _ => format!("Tipo   UC   Dispositivo\n{}\n", "-".repeat(33)),
    }
}

/// `detail` is a disk's mode and path, which only the classic table shows.
pub(crate) fn device_row(model: Model, id: DeviceId, kind: &str, detail: Option<&str>) -> String {
    let device_type = id.device_type();
    let unit = id.unit();
    match (model, detail) {
        (Model::Modern, _) => format!("  {device_type}    {unit:02}   {kind}\n"),
        (_, Some(detail)) => format!(" {device_type:2}    {unit:2}   {kind} ({detail})\n"),
        (_, None) => format!(" {device_type:2}    {unit:2}   {kind}\n"),
    }
}
