//! The editor's views of memory: as bytes, and as instructions.

use base64::prelude::{BASE64_STANDARD, Engine};
use mvn_core::{Instruction, MEMORY_SIZE};
use mvn_link::Content;
use mvn_source::{Text, text};
use serde_json::{Value, json};

use super::{Adapter, Answer, count, string};

/// More than an editor asks for at once.
const MOST_INSTRUCTIONS: usize = 2 * MEMORY_SIZE;

/// An address as the editor is given it.
pub(super) fn reference(address: u16) -> String {
    format!("0x{address:03X}")
}

/// The reference in a request's field, plus its `offset`. It may be outside memory.
pub(super) fn address(arguments: &Value, key: &str) -> Result<i64, Text> {
    let text = string(arguments, key)?;
    let parsed = match text.strip_prefix("0x") {
        Some(digits) => i32::from_str_radix(digits, 16),
        None => text.parse(),
    };
    let start =
        parsed.map_err(|_| text!("`{text}` is not an address", "`{text}` não é um endereço"))?;
    Ok(i64::from(start) + offset(&arguments["offset"]))
}

fn offset(value: &Value) -> i64 {
    value.as_i64().unwrap_or(0).clamp(i32::MIN.into(), i32::MAX.into())
}

/// The editor scrolls past both ends of memory, and wants an address for each row even there.
fn row_address(address: i64) -> String {
    if address < 0 { address.to_string() } else { format!("0x{address:03X}") }
}

impl Adapter {
    pub(super) fn read_memory(&mut self, arguments: &Value) -> Answer {
        let start = address(arguments, "memoryReference")?;
        let wanted = count(&arguments["count"]);
        let memory = self.program()?.debugger.machine().memory().bytes();
        let rest =
            usize::try_from(start).ok().and_then(|start| memory.get(start..)).unwrap_or_default();
        let bytes = &rest[..wanted.min(rest.len())];
        let unreadable = wanted - bytes.len();
        Ok(json!({
            "address": row_address(start),
            "data": BASE64_STANDARD.encode(bytes),
            // Before address 0, memory is yet to start.
            "unreadableBytes": if start < 0 { unreadable.min(start.unsigned_abs() as usize) } else { unreadable },
        }))
    }

    pub(super) fn disassemble(&mut self, arguments: &Value) -> Answer {
        self.program()?;
        let first =
            address(arguments, "memoryReference")? + 2 * offset(&arguments["instructionOffset"]);
        let addresses =
            (first..).step_by(2).take(count(&arguments["instructionCount"]).min(MOST_INSTRUCTIONS));
        let row = |address| {
            let outside = || json!({ "address": row_address(address), "instruction": "", "presentationHint": "invalid" });
            u16::try_from(address)
                .ok()
                .and_then(|address| self.instruction(address))
                .unwrap_or_else(outside)
        };
        Ok(json!({ "instructions": addresses.map(row).collect::<Vec<_>>() }))
    }

    fn instruction(&self, address: u16) -> Option<Value> {
        let debugger = &self.program.as_ref()?.debugger;
        let build = debugger.build();
        let machine = debugger.machine();
        let word = machine.memory().word(address)?;
        let content = build.program.word_at(address).map(|loaded| loaded.content);
        let is_code = matches!(content, Some(Content::Instruction | Content::Unknown));
        let text = if is_code || address == machine.registers().ic {
            build.disassemble_at(address, Instruction(word))
        } else {
            format!("K /{word:04X}")
        };
        let mut row = json!({
            "address": reference(address),
            "instructionBytes": format!("{word:04X}"),
            "instruction": text,
        });
        if let Some(label) = build.program.label_at(address) {
            row["symbol"] = label.into();
        }
        self.locate(&mut row, "location", build.span_at(address));
        Some(row)
    }
}
