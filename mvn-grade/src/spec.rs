//! A test file whose values were checked.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Component, PathBuf};

use mvn_core::Model;
use mvn_debug::Setup;
use mvn_driver::Policy;
use mvn_source::{Diagnostic, Diagnostics, SourceFile, Text, text};
use toml::{Spanned, Table, Value};

use crate::syntax::{self, WrittenCase, WrittenSpec};

const DEFAULT_MAX_STEPS: u64 = 1_000_000;

#[derive(Debug)]
pub(crate) struct Spec {
    pub model: Model,
    pub link_before: Vec<PathBuf>,
    pub link_after: Vec<PathBuf>,
    pub int_bits: Option<u8>,
    pub policy: Policy,
    pub cases: Vec<Case>,
}

/// A case, with the file's defaults filled in.
#[derive(Debug)]
pub(crate) struct Case {
    pub name: String,
    pub points: f64,
    pub sources: Vec<PathBuf>,
    pub setup: Setup,
    pub start: Option<Value>,
    pub call: Option<Value>,
    pub set: Table,
    pub stdin: Vec<u8>,
    pub disks: BTreeMap<u8, Vec<u8>>,
    pub expect: Table,
    pub stdout: Option<Vec<u8>>,
    pub expect_disks: BTreeMap<u8, Vec<u8>>,
    pub max_steps: u64,
    pub max_cycles: Option<u64>,
    pub max_words: Option<u64>,
}

impl Spec {
    /// `None` after an error.
    pub(crate) fn read(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Self> {
        let errors = diagnostics.error_count();
        let written = syntax::parse(file).map_err(|error| diagnostics.push(error)).ok()?;
        let spec = Reader { file, diagnostics }.spec(written);
        (diagnostics.error_count() == errors).then_some(spec)
    }

    /// Whether runs are checked. It costs time, so only where a finding could fail a case.
    pub(crate) fn is_checked(&self) -> bool {
        self.policy.denies_all() || self.policy.needs_checks()
    }
}

impl Case {
    /// The routines and variables that it reaches from outside, which the optimiser must leave.
    pub(crate) fn names(&self) -> Vec<String> {
        let entries = self.start.iter().chain(&self.call).filter_map(Value::as_str);
        let places = self.set.keys().chain(self.expect.keys()).map(String::as_str);
        let mut names: Vec<_> = entries.chain(places).map(str::to_owned).collect();
        names.sort();
        names.dedup();
        names
    }

    fn fault(&self) -> Option<Text> {
        let leaves_folder = |path: &PathBuf| {
            path.components().any(|it| !matches!(it, Component::Normal(_) | Component::CurDir))
        };
        Some(if self.sources.is_empty() {
            text!(
                "`sources` must name the files to test, as in sources = [\"main.asm\"]",
                "`sources` deve dar os arquivos a testar, como em sources = [\"main.asm\"]"
            )
        } else if self.sources.iter().any(leaves_folder) {
            text!(
                "`sources` lie inside each folder; the teacher's files go in `link_before` or `link_after`",
                "`sources` ficam dentro de cada pasta; os arquivos do professor vão em `link_before` ou `link_after`"
            )
        } else if self.start.is_some() && self.call.is_some() {
            text!(
                "a case has `start` or `call`, not both",
                "um caso tem `start` ou `call`, não os dois"
            )
        } else if self.start.iter().chain(&self.call).any(|it| !it.is_str() && !it.is_integer()) {
            text!(
                "`start` and `call` take a label or an address",
                "`start` e `call` recebem um rótulo ou um endereço"
            )
        } else if !(0.0..1e9).contains(&self.points) {
            text!("`points` is a number from 0 up", "`points` é um número a partir de 0")
        } else if self.max_steps == 0 {
            text!("`max_steps` is at least 1", "`max_steps` é pelo menos 1")
        } else {
            let mut values = self.set.iter().chain(&self.expect);
            let (name, _) = values.find(|(_, value)| !is_storable(value))?;
            text!(
                "the value of `{name}` must be a number, a string or a list of them; quote a name that has a point",
                "o valor de `{name}` deve ser um número, um texto ou uma lista deles; ponha entre aspas um nome que tenha ponto"
            )
        })
    }
}

fn is_storable(value: &Value) -> bool {
    let is_plain =
        |value: &Value| matches!(value, Value::Integer(_) | Value::Float(_) | Value::String(_));
    match value {
        Value::Array(list) => !list.is_empty() && list.iter().all(is_plain),
        _ => is_plain(value),
    }
}

/// Reports each bad value and goes on with a default, so that all are reported at once.
struct Reader<'a> {
    file: &'a SourceFile,
    diagnostics: &'a mut Diagnostics,
}

impl Reader<'_> {
    fn spec(&mut self, mut written: WrittenSpec) -> Spec {
        if written.cases.is_empty() {
            self.refuse(text!("there is no `[[case]]`", "não há nenhum `[[case]]`"), 0..0);
        }
        if let Some(bits) = &written.int_bits
            && ![16, 32].contains(bits.get_ref())
        {
            self.refuse(text!("`int_bits` is 16 or 32", "`int_bits` é 16 ou 32"), bits.span());
        }
        let mut policy = Policy::default();
        for name in &written.deny {
            if let Err(cause) = policy.deny(name.get_ref()) {
                self.refuse(cause, name.span());
            }
        }
        let model = written.machine.as_ref().map(|name| self.model(name)).unwrap_or_default();
        let cases = std::mem::take(&mut written.cases);
        Spec {
            cases: cases.into_iter().map(|case| self.case(case, &written, model)).collect(),
            model,
            link_before: written.link_before,
            link_after: written.link_after,
            int_bits: written.int_bits.map(Spanned::into_inner),
            policy,
        }
    }

    fn case(&mut self, written: Spanned<WrittenCase>, spec: &WrittenSpec, model: Model) -> Case {
        let place = written.span();
        let written = written.into_inner();
        let mut setup = Setup::default();
        setup.model = model;
        setup.random_memory = written.random_memory.and_then(|value| self.seed(value));
        setup.timer = written.timer;
        setup.line_feed = spec.line_feed.clone();
        let case = Case {
            name: written.name,
            points: written.points.unwrap_or(1.0),
            sources: written.sources.unwrap_or_else(|| spec.sources.clone()),
            setup,
            start: written.start,
            call: written.call,
            set: written.set,
            stdin: written.stdin.map(|value| self.bytes(value)).unwrap_or_default(),
            disks: self.disks(written.disks),
            expect: written.expect,
            stdout: written.stdout.map(|value| self.bytes(value)),
            expect_disks: self.disks(written.expect_disks),
            max_steps: written.max_steps.or(spec.max_steps).unwrap_or(DEFAULT_MAX_STEPS),
            max_cycles: written.max_cycles,
            max_words: written.max_words,
        };
        if let Some(cause) = case.fault() {
            self.refuse(cause, place);
        }
        case
    }

    fn model(&mut self, name: &Spanned<String>) -> Model {
        Model::from_name(name.get_ref()).unwrap_or_else(|| {
            let cause = text!(
                "the machines are standard, classic and modern",
                "as máquinas são standard, classic e modern"
            );
            self.refuse(cause, name.span());
            Model::default()
        })
    }

    fn seed(&mut self, value: Spanned<Value>) -> Option<u64> {
        match *value.get_ref() {
            Value::Boolean(is_on) => is_on.then_some(1),
            Value::Integer(seed @ 0..) => Some(seed.cast_unsigned()),
            _ => {
                let cause =
                    text!("write true, false or a seed", "escreva true, false ou uma semente");
                self.refuse(cause, value.span());
                None
            }
        }
    }

    fn disks(&mut self, disks: BTreeMap<u8, Spanned<Value>>) -> BTreeMap<u8, Vec<u8>> {
        disks.into_iter().map(|(unit, value)| (unit, self.bytes(value))).collect()
    }

    fn bytes(&mut self, value: Spanned<Value>) -> Vec<u8> {
        let place = value.span();
        match value.into_inner() {
            Value::String(text) => text.into_bytes(),
            list => list.try_into().unwrap_or_else(|_| {
                let cause = text!(
                    "write a string, or a list of bytes from 0 to 255",
                    "escreva um texto, ou uma lista de bytes de 0 a 255"
                );
                self.refuse(cause, place);
                Vec::new()
            }),
        }
    }

    fn refuse(&mut self, cause: Text, place: Range<usize>) {
        self.diagnostics.push(Diagnostic::error(cause).at(self.file.span(place)));
    }
}
