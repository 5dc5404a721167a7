//! A row of a case, with its names found in one program. It can then be run on any input.

use std::collections::BTreeSet;
use std::sync::Arc;

use mvn_core::{Instruction, LAST_WORD, Opcode, Register, ScriptedConsole};
use mvn_debug::{Build, Checking, Place, Session};
use mvn_source::{FileId, Span, Text, text};
use toml::Value;

use crate::inputs::{Input, Item};
use crate::places::{Cell, Names};
use crate::spec::{Case, Compared, Entry, Row};

/// A program, ready to be tried.
#[derive(Debug)]
pub(crate) struct Program {
    pub build: Arc<Build>,
    /// The names of its files, the teacher's included, in the order of linking.
    pub file_names: Vec<String>,
    /// This file and those before it are the teacher's.
    pub last_given_file: Option<FileId>,
    pub is_checked: bool,
    /// Whether it was compiled from a source. Asking the build takes a search.
    pub is_compiled: bool,
}

/// Why a case cannot be put to a program, and where the test file asks for that.
pub(crate) type Misfit = (Text, Span);

/// Takes a place and its bytes; and for a replay its name, and a way to get the value as text.
pub(crate) type Store<'a> = dyn FnMut(&Place, &[u8], &str, &dyn Fn() -> String) + 'a;

pub(crate) struct Stage<'a> {
    pub case: &'a Case,
    pub row: &'a Row,
    pub program: &'a Program,
    /// Each run starts from a copy.
    pub loaded: Session<ScriptedConsole>,
    set: Vec<Cell>,
    /// The axis, the name and the place of each that is varied.
    varied: Vec<(usize, String, Place)>,
    parameter_in_ac: Option<Place>,
    /// What makes the machine start where the case says.
    launch: Vec<Cell>,
    /// The `HM` that a called subroutine must come back to.
    pub return_to: Option<u16>,
    /// For each key of `expect`, the cells of each answer that is right.
    pub expected: Vec<Vec<Vec<Cell>>>,
    pub compared: Vec<(String, Place)>,
}

impl Program {
    /// Whether the word at `address` comes from one of the teacher's modules.
    pub(crate) fn is_given(&self, address: u16) -> bool {
        let span = self.build.program.word_at(address).and_then(|word| word.span);
        span.is_some_and(|span| Some(span.file()) <= self.last_given_file)
    }
}

impl<'a> Stage<'a> {
    pub(crate) fn new(case: &'a Case, row: &'a Row, program: &'a Program) -> Result<Self, Misfit> {
        let build = &program.build;
        let mut session =
            Session::new(case.setup.machine(), case.setup.devices(ScriptedConsole::default()));
        session.load(Arc::clone(build));
        if program.is_checked {
            session.check(Checking::Strict);
        }
        let machine = session.machine().clone();
        let called = case.call.as_ref().and_then(Value::as_str).and_then(|it| build.routine(it));
        let names = Names { build, machine: &machine, called };
        let choices = |entry: &Entry| -> Result<Vec<_>, Misfit> {
            let cells = |filling| names.cells(&entry.key, filling).map_err(|it| (it, entry.span));
            entry.choices.iter().map(cells).collect()
        };

        let mut stage = Self {
            case,
            row,
            program,
            loaded: session,
            set: row.set.iter().map(choices).collect::<Result<Vec<_>, _>>()?.concat().concat(),
            varied: Vec::new(),
            parameter_in_ac: names.parameter_in_ac(),
            launch: Vec::new(),
            return_to: None,
            expected: row.expect.iter().map(choices).collect::<Result<_, _>>()?,
            compared: Vec::new(),
        };
        for at in case.varied_places() {
            let axis = &case.space.axes[at];
            let (name, place) = names.whole(&axis.name).map_err(|cause| (cause, axis.span))?;
            stage.varied.push((at, name, place));
        }
        for (compared, span) in &case.compare {
            stage.compared.extend(places_of(compared, &names).map_err(|cause| (cause, *span))?);
        }
        stage.plan_launch(&names).map_err(|cause| (cause, case.span))?;
        Ok(stage)
    }

    fn plan_launch(&mut self, names: &Names) -> Result<(), Text> {
        if let Some(start) = &self.case.start {
            self.launch = vec![Cell::register(Register::Ic, names.address(start)?)];
        }
        if let Some(routine) = &self.case.call {
            let call = Instruction::new(Opcode::Call, names.address(routine)?);
            let at = self.free_pair().ok_or_else(|| {
                text!("there is no free memory for the call", "não há memória livre para a chamada")
            })?;
            self.launch = vec![
                Cell::word(at, call.0),
                Cell::word(at + 2, Instruction::new(Opcode::Halt, at + 2).0),
                Cell::register(Register::Ic, at),
            ];
            self.return_to = Some(at + 2);
        }
        Ok(())
    }

    /// Two words that the program neither loads nor names, and the case does not use. They are
    /// sought downward from below the stack.
    fn free_pair(&self) -> Option<u16> {
        let words = self.program.build.program.words();
        let named = words.flat_map(|word| [word.address.value, word.value & 0xFFF]);
        let taken: BTreeSet<_> = named.chain(self.places().flat_map(Place::bytes)).collect();
        let mut candidates = (0x100..0xEFA).step_by(2).rev().chain((0xEFA..0xFF8).step_by(2));
        candidates.find(|&at| taken.range(at - 1..at + 4).next().is_none())
    }

    /// Every place that the case sets or looks at.
    pub(crate) fn places(&self) -> impl Iterator<Item = &Place> {
        let cells = self.set.iter().chain(self.expected.iter().flatten().flatten());
        let varied = self.varied.iter().map(|(.., place)| place);
        let compared = self.compared.iter().map(|(_, place)| place);
        cells.map(|cell| &cell.place).chain(varied).chain(compared)
    }

    /// Whether the instruction at `address` is the student's.
    pub(crate) fn is_own(&self, address: u16) -> bool {
        let is_the_call = self.return_to.is_some_and(|it| address == it || address + 2 == it);
        !is_the_call && !self.program.is_given(address)
    }

    /// Hands `store` all that is stored before the start, in order.
    pub(crate) fn prepare(&self, input: &Input, store: &mut Store) -> Result<(), Text> {
        let mut argument = None;
        let mut store_value =
            |place: &Place, bytes: &[u8], name: &str, value: &dyn Fn() -> String| {
                if self.parameter_in_ac.as_ref() == Some(place) {
                    argument = bytes.try_into().ok().map(u16::from_be_bytes);
                }
                store(place, bytes, name, value);
            };
        for cell in &self.set {
            store_value(&cell.place, &cell.bytes, &cell.name, &|| cell.value.clone());
        }
        for (axis, name, place) in &self.varied {
            let item = self.case.space.axes[*axis].item(input[*axis]);
            let bytes: &[u8] = match (&item, place) {
                // The usual case, without the search for a label of that spelling.
                (&Item::Number(number @ -0x8000..=0xFFFF), Place::Word(_) | Place::Register(_)) => {
                    &(number as u16).to_be_bytes()
                }
                _ => &place.encode(&item.typed(), &self.program.build)?,
            };
            store_value(place, bytes, name, &|| item.typed());
        }
        let argument = argument.map(|word| Cell::register(Register::Ac, word));
        for cell in argument.iter().chain(&self.launch) {
            store(&cell.place, &cell.bytes, &cell.name, &|| cell.value.clone());
        }
        Ok(())
    }

    pub(crate) fn typed(&self, input: &Input) -> Vec<u8> {
        self.row.stdin.fill(&self.case.space.axes, input)
    }
}

fn places_of(compared: &Compared, names: &Names) -> Result<Vec<(String, Place)>, Text> {
    match compared {
        Compared::Stdout | Compared::Disks => Ok(Vec::new()),
        Compared::Place(key) => Ok(vec![(key.clone(), names.whole(key)?.1)]),
        Compared::Words(first, last) => {
            let start = names.address_of(first)?;
            let end = names.address_of(last)?;
            if end < start || end > LAST_WORD {
                return Err(text!(
                    "there are no whole words from `{first}` to `{last}`",
                    "não há palavras inteiras de `{first}` a `{last}`"
                ));
            }
            let word = |at| (format!("{first}+{}", at - start), Place::Word(at));
            Ok((start..=end).step_by(2).map(word).collect())
        }
    }
}
