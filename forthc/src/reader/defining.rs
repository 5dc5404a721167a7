//! The operations that the shadow leaves to the reader: they define words or reserve space.

use mvn_source::{Constant, Role, Span};

use super::mistakes::{self, Failure};
use super::notes::rest_of_source;
use super::{Entry, Read, Reader, library};
use crate::cells::DATA_START;
use crate::code::{Defining, Op};
use crate::shadow::{DATA_END, Size, Stuck};

impl Reader<'_, '_> {
    /// Carries out an operation of the phrase at `span`.
    pub(super) fn define(&mut self, defining: Defining, span: Span) -> Read {
        match defining {
            Defining::Create => self.create(span)?,
            Defining::Constant => self.constant(span)?,
            Defining::Value(cells) => self.latest_created(span)?.value_cells = cells,
            Defining::Does(action) => {
                let ops = library::uses(action, &self.code.words[action]);
                let entry = self.latest_created(span)?;
                // The first operation gives its address.
                entry.ops.truncate(1);
                entry.ops.extend(ops);
            }
            Defining::Allot => {
                let bytes = self.pop(span)?;
                self.allot(bytes, span)?;
            }
            Defining::Here => self.shadow.push(self.here().into()),
            Defining::Tick => {
                let token = self.tick(span)?;
                self.shadow.push(token);
            }
            Defining::Char => {
                let code = self.character(span)?;
                self.shadow.push(code);
            }
            Defining::Allocate => {
                let bytes = self.pop(span)?;
                let address = self.allocate(
                    self.code.cells.unsigned(bytes).min(i32::MAX.into()) as usize,
                    span,
                )?;
                self.shadow.push(address.into());
            }
            Defining::Marker => {
                let name = self.next_name(span)?;
                self.note_definition(Role::Routine, span);
                let forget = Defining::Forget { names: self.hidden.len(), here: self.here() };
                self.enter(&name, vec![Op::Define(forget)]);
            }
            Defining::Forget { names, here } => {
                self.forget_after(names);
                self.allot(i64::from(here) - i64::from(self.here()), span)?;
            }
            Defining::Immediate => self.make_immediate(span)?,
            Defining::Compile(ops) => self.compile_postponed(ops, span)?,
            Defining::CompileToken => self.compile_token(span)?,
            Defining::BuiltIn(name) => self.perform_built_in(name, span)?,
            Defining::Find => self.find_counted(span)?,
            Defining::Input(word) => self.input_word(word, span)?,
            Defining::State => {
                let address = self.state_address(span)?;
                self.shadow.push(address.into());
            }
            Defining::Body => {
                let token = self.pop(span)?;
                let body = self.bodies.get(&token).ok_or(Failure::Stuck(Stuck::Failed, span))?;
                self.shadow.push((*body).into());
            }
        }
        Ok(())
    }

    fn create(&mut self, span: Span) -> Read {
        let name = self.next_name(span)?;
        self.note_definition(Role::Variable, span);
        self.allot((self.here() % 2).into(), span)?;
        let address = self.here();
        self.code.variables.push((name.text.clone(), address));
        self.enter(&name, vec![Op::Literal(address.into())]).body = Some(address);

        Ok(())
    }

    fn constant(&mut self, span: Span) -> Read {
        let name = self.next_name(span)?;
        self.note_definition(Role::Constant, span);
        // It is defined even if its value is unknown, so that its uses are no further mistakes.
        let value = self.pop(span);
        self.enter(&name, vec![Op::Literal(*value.as_ref().unwrap_or(&1))]);
        let value = value?;
        self.shadow.memory.note_kept(Some(value));
        self.note_value(value);
        let scope = rest_of_source(self.file, span);
        self.code.constants.push(Constant::new(&name.text, value, scope));
        Ok(())
    }

    fn latest_created(&mut self, span: Span) -> Read<&mut Entry> {
        match self.latest.as_ref().and_then(|name| self.dictionary.get_mut(name)) {
            Some(entry) if entry.body.is_some() => Ok(entry),
            _ => Err(mistakes::nothing_created(span).into()),
        }
    }

    fn here(&self) -> u16 {
        self.shadow.memory.here
    }

    fn allot(&mut self, bytes: i64, span: Span) -> Read {
        let end =
            (i64::from(self.here()) + bytes).clamp(DATA_START.into(), i32::MAX.into()) as usize;
        self.shadow
            .memory
            .set_here(end)
            .ok_or_else(|| mistakes::too_much_data(end, DATA_END, span))?;
        Ok(())
    }

    /// Reserves bytes outside the data space.
    pub(super) fn allocate(&mut self, bytes: usize, span: Span) -> Read<u16> {
        let memory = &mut self.shadow.memory;
        let needed = memory.data_end() + memory.annex_size() + bytes;
        let address = memory.add_changeable(&vec![0; bytes.min(DATA_END + 1)]);
        Ok(address.ok_or_else(|| mistakes::too_much_data(needed, DATA_END, span))?)
    }

    pub(super) fn fetch_byte(&self, address: i64, span: Span) -> Read<u8> {
        let byte = self.shadow.memory.fetch(address as u16, Size::Byte);
        Ok(byte.ok_or(Failure::Stuck(Stuck::Unknown, span))? as u8)
    }

    pub(super) fn fetch_text(&mut self, address: i64, length: i64, span: Span) -> Read<String> {
        if !(0..=DATA_END as i64).contains(&length) {
            return Err(Failure::Stuck(Stuck::Failed, span));
        }
        self.shadow.burn(length as usize);
        let bytes = (address..address + length).map(|address| self.fetch_byte(address, span));
        Ok(String::from_utf8_lossy(&bytes.collect::<Read<Vec<u8>>>()?).into_owned())
    }

    /// Finds room for a string, and gives its address as a cell. One that is compiled into a
    /// definition must not be changed by the program.
    pub(super) fn store_text(&mut self, bytes: &[u8], span: Span) -> Read<i64> {
        self.shadow.burn(bytes.len());
        let may_change = self.is_at_top_level();
        let memory = &mut self.shadow.memory;
        let address =
            if may_change { memory.add_changeable(bytes) } else { memory.add_constant(bytes) };
        let needed = memory.data_end() + memory.annex_size() + bytes.len();
        let address = address.ok_or_else(|| mistakes::too_much_data(needed, DATA_END, span))?;
        Ok(self.code.cells.wrap(address.into()))
    }
}
