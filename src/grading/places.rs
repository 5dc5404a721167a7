//! From a spec's names and values to places in a program.

use mvn_core::{LAST_WORD, Machine, Register};
use mvn_debug::{Build, Place};
use mvn_source::{Shape, Text, did_you_mean, text};
use toml::{Table, Value};

/// A value for a place.
pub(super) struct Cell {
    /// As the monitor's `set` takes them.
    pub name: String,
    pub value: String,
    pub place: Place,
    pub bytes: Vec<u8>,
}

impl Cell {
    pub(super) fn word(name: String, place: Place, value: u16) -> Self {
        Self { name, value: format!("0x{value:04X}"), place, bytes: value.to_be_bytes().into() }
    }
}

/// A missing label such as `ADD` must not pass for a hexadecimal address.
fn require_known(text: &str, build: &Build) -> Result<(), Text> {
    let name = text.split(['[', '.', '+']).next().unwrap_or(text);
    let (program, variables) =
        (&build.program, build.program.variables().iter().map(|it| it.name.as_str()));
    if name.starts_with(|it: char| it.is_ascii_digit() || it == '/')
        || Register::from_name(name).is_some()
        || program.address_of(name).or(program.address_of(text)).is_some()
        || variables.clone().any(|it| it == name)
    {
        return Ok(());
    }
    let hint =
        did_you_mean(name, variables.chain(program.labels().iter().map(|it| it.name.as_str())))
            .unwrap_or_else(|| text!("an address starts with 0x", "um endereço começa com 0x"));
    Err(text!(
        "the program has no label or variable `{name}`; {hint}",
        "o programa não tem rótulo nem variável `{name}`; {hint}",
        hint
    ))
}

pub(super) fn address(value: &Value, build: &Build) -> Result<u16, Text> {
    value.as_str().map_or(Ok(()), |name| require_known(name, build))?;
    build.address(&typed(value))
}

/// As it would be typed in the monitor, where plain digits are hexadecimal.
fn typed(value: &Value) -> String {
    match value {
        Value::Integer(number) => format!("={number}"),
        Value::Float(number) => number.to_string(),
        other => other.as_str().unwrap_or_default().to_owned(),
    }
}

/// A list is for an array's elements, or for consecutive words.
pub(super) fn cells(table: &Table, build: &Build, machine: &Machine) -> Result<Vec<Cell>, Text> {
    let mut cells = Vec::new();
    for (key, value) in table {
        require_known(key, build)?;
        // A label wins over a register that has its name, but for AC.
        let label = build
            .program
            .address_of(key)
            .filter(|_| Register::from_name(key).is_some_and(|it| it != Register::Ac));
        let key = &label
            .filter(|_| build.program.compiled().is_none())
            .map_or(key.clone(), |at| format!("0x{at:03X}"));
        let first = build.place(key, machine, 0)?;
        let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        for (index, item) in items.iter().enumerate() {
            let name = match first {
                Place::Variable(_, Shape::Array(..)) => format!("{key}[{index}]"),
                _ if index == 0 => key.clone(),
                Place::Word(start) if usize::from(start) + 2 * index <= LAST_WORD.into() => {
                    match build.program.address_of(key) {
                        Some(_) => format!("{key}+{}", 2 * index),
                        None => format!("0x{:03X}", usize::from(start) + 2 * index),
                    }
                }
                _ => {
                    return Err(text!(
                        "the list for `{key}` is too long",
                        "a lista de `{key}` é longa demais"
                    ));
                }
            };
            let place = build.place(&name, machine, 0)?;
            let value = if matches!(place, Place::Variable(..)) {
                typed(item).trim_start_matches('=').to_owned()
            } else {
                typed(item)
            };
            cells.push(Cell { bytes: place.encode(&value, build)?, name, value, place });
        }
    }
    Ok(cells)
}
