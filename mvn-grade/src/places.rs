//! From a test file's names and values to places in a program.

use mvn_core::{LAST_WORD, Machine, Register};
use mvn_debug::{Build, Place};
use mvn_link::Routine;
use mvn_source::{Shape, Text, text};
use toml::Value;

use crate::spec::Filling;

/// A value for a place.
#[derive(Clone)]
pub(crate) struct Cell {
    /// The place and the value as the monitor's `set` takes them.
    pub name: String,
    pub value: String,
    pub place: Place,
    pub bytes: Vec<u8>,
}

impl Cell {
    pub(crate) fn word(address: u16, value: u16) -> Self {
        Self::holding(format!("0x{address:03X}"), Place::Word(address), value)
    }

    pub(crate) fn register(register: Register, value: u16) -> Self {
        Self::holding(register.name().to_owned(), Place::Register(register), value)
    }

    fn holding(name: String, place: Place, value: u16) -> Self {
        Self { name, value: format!("0x{value:04X}"), place, bytes: value.to_be_bytes().into() }
    }
}

/// Where a case's names are looked up.
pub(crate) struct Names<'a> {
    pub build: &'a Build,
    pub machine: &'a Machine,
    /// The routine of a compiled program that the case calls.
    pub called: Option<&'a Routine>,
}

impl Names<'_> {
    pub(crate) fn address(&self, value: &Value) -> Result<u16, Text> {
        match value {
            Value::String(name) => self.address_of(name),
            number => self.build.address(&format!("={}", number.as_integer().unwrap_or(-1))),
        }
    }

    pub(crate) fn address_of(&self, name: &str) -> Result<u16, Text> {
        self.build.require_known(name)?;
        self.build.address(name)
    }

    /// A list is for an array's elements, or for consecutive words.
    pub(crate) fn cells(&self, key: &str, filling: &Filling) -> Result<Vec<Cell>, Text> {
        let key = self.spelled_out(key)?;
        let values = match filling {
            Filling::Values(values) => values,
            Filling::Text(text) => &text_as_values(text, &self.place(&key)?),
        };
        let mut cells = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let name = self.element(&key, index)?;
            let place = self.place(&name)?;
            let bytes = place.encode(value, self.build)?;
            cells.push(Cell { name, value: value.clone(), place, bytes });
        }
        Ok(cells)
    }

    /// A whole place, with its name for the monitor.
    pub(crate) fn whole(&self, key: &str) -> Result<(String, Place), Text> {
        let name = self.spelled_out(key)?;
        let place = self.place(&name)?;
        Ok((name, place))
    }

    /// The called routine takes one parameter in AC, so a value for this place must go there too.
    pub(crate) fn parameter_in_ac(&self) -> Option<Place> {
        let parameter = self.build.program.variables().get(self.called?.parameter_in_ac?)?;
        Some(Place::of(parameter, self.machine))
    }

    fn place(&self, name: &str) -> Result<Place, Text> {
        // The teacher cannot know that a student will call a variable `ac`.
        if Register::from_name(name) == Some(Register::Ac) {
            return Ok(Place::Register(Register::Ac));
        }
        self.build.place(name, self.machine, 0)
    }

    /// A key in the form that means the same in the monitor.
    fn spelled_out(&self, key: &str) -> Result<String, Text> {
        let program = &self.build.program;
        let register = Register::from_name(key);
        if register == Some(Register::Ac) {
            return Ok(key.to_owned());
        }
        // The called routine's own variables come first, as they do in its text.
        let name = key.split(['[', '.']).next().unwrap_or(key);
        if let Some(routine) = self.called
            && routine.variables.iter().any(|&index| program.variables()[index].name == name)
        {
            return Ok(format!("{}.{key}", routine.name));
        }
        // A teacher who writes `OP` means the student's label, not the register.
        if register.is_some()
            && program.compiled().is_none()
            && let Some(address) = program.address_of(key)
        {
            return Ok(format!("0x{address:03X}"));
        }
        self.build.require_known(key)?;
        if !self.build.has_statements() {
            return Ok(key.to_owned());
        }
        // The monitor reads `v+2` as a sum, and a routine's variable only where it is in scope.
        let place = self.place(key)?;
        let qualified = program.routines().iter().map(|routine| format!("{}.{key}", routine.name));
        Ok(match place {
            Place::Word(address) => format!("0x{address:03X}"),
            _ if self.place(&format!("main.{key}")).is_ok() => key.to_owned(),
            _ => qualified
                .into_iter()
                .find(|it| self.place(it).as_ref() == Ok(&place))
                .unwrap_or(key.to_owned()),
        })
    }

    /// The name of the place that gets the item `index` of a list for `key`.
    fn element(&self, key: &str, index: usize) -> Result<String, Text> {
        let offset = 2 * index;
        match self.place(key)? {
            Place::Variable(_, Shape::Array(..)) => Ok(format!("{key}[{index}]")),
            _ if index == 0 => Ok(key.to_owned()),
            Place::Word(start) if usize::from(start) + offset <= LAST_WORD.into() => {
                Ok(match self.build.program.address_of(key) {
                    Some(_) => format!("{key}+{offset}"),
                    None => format!("0x{:03X}", usize::from(start) + offset),
                })
            }
            _ => {
                Err(text!("the list for `{key}` is too long", "a lista de `{key}` é longa demais"))
            }
        }
    }
}

/// An array gets a character in each element, and a zero after them if there is room. Words get
/// two characters each.
fn text_as_values(text: &[u8], place: &Place) -> Vec<String> {
    let Place::Variable(_, Shape::Array(_, length)) = place else {
        let word = |pair: &[u8]| format!("0x{:02X}{:02X}", pair[0], pair.get(1).unwrap_or(&0));
        return text.chunks(2).map(word).collect();
    };
    let end = (text.len() < *length as usize).then_some(&0);
    text.iter().chain(end).map(|byte| format!("={byte}")).collect()
}
