//! The test file.

use std::collections::BTreeMap;
use std::path::{Component, PathBuf};

use mvn_core::Model;
use mvn_source::{Diagnostic, Diagnostics, SourceFile, Text, did_you_mean, text};
use serde::Deserialize;
use serde::de::{Deserializer, Error};
use toml::{Spanned, Table, Value};

use crate::locale::say;

const MOST_BYTES: usize = 1 << 20;
const DEFAULT_MAX_STEPS: u64 = 1_000_000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Spec {
    #[serde(default, deserialize_with = "model")]
    pub machine: Model,
    #[serde(default)]
    pub sources: Vec<PathBuf>,
    #[serde(default)]
    pub link_before: Vec<PathBuf>,
    #[serde(default)]
    pub link_after: Vec<PathBuf>,
    pub int_bits: Option<Spanned<u8>>,
    pub line_feed: Option<String>,
    pub max_steps: Option<u64>,
    #[serde(default)]
    pub deny: Vec<Spanned<String>>,
    #[serde(default, rename = "case")]
    pub cases: Vec<Spanned<Case>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Case {
    pub name: String,
    pub points: Option<f64>,
    pub sources: Option<Vec<PathBuf>>,
    pub start: Option<Value>,
    pub call: Option<Value>,
    #[serde(default)]
    pub set: Table,
    #[serde(default)]
    pub stdin: Bytes,
    #[serde(default)]
    pub disks: BTreeMap<u8, Bytes>,
    #[serde(default, deserialize_with = "seed")]
    pub random_memory: Option<u64>,
    pub timer: Option<u32>,
    #[serde(default)]
    pub expect: Table,
    pub stdout: Option<Bytes>,
    #[serde(default)]
    pub expect_disks: BTreeMap<u8, Bytes>,
    pub max_steps: Option<u64>,
    pub max_cycles: Option<u64>,
    pub max_words: Option<u64>,
}

/// A string, or a list of bytes.
#[derive(Default)]
pub(super) struct Bytes(pub Vec<u8>);

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        match Value::deserialize(input)? {
            Value::String(text) => Ok(Self(text.into_bytes())),
            list => list.try_into().map(Self).map_err(|_| {
                Error::custom(say!(
                    "write a string, or a list of bytes from 0 to 255",
                    "escreva um texto, ou uma lista de bytes de 0 a 255"
                ))
            }),
        }
    }
}

fn model<'de, D: Deserializer<'de>>(input: D) -> Result<Model, D::Error> {
    let wrong = || {
        Error::custom(say!(
            "the machines are standard, classic and modern",
            "as máquinas são standard, classic e modern"
        ))
    };
    Model::from_name(&String::deserialize(input)?).ok_or_else(wrong)
}

fn seed<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u64>, D::Error> {
    match Value::deserialize(input)? {
        Value::Boolean(is_on) => Ok(is_on.then_some(1)),
        Value::Integer(seed @ 0..) => Ok(Some(seed.cast_unsigned())),
        _ => Err(Error::custom(say!(
            "write true, false or a seed",
            "escreva true, false ou uma semente"
        ))),
    }
}

impl Case {
    pub(super) fn points(&self) -> f64 {
        self.points.unwrap_or(1.0)
    }
}

impl Spec {
    pub(super) fn read(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Self> {
        if file.text().len() > MOST_BYTES {
            let name = file.name();
            diagnostics.push(Diagnostic::error(text!(
                "`{name}` is past the limit of 1 MiB for a test file",
                "`{name}` passa do limite de 1 MiB para um arquivo de testes"
            )));
            return None;
        }
        let spec: Self = toml::from_str(file.text())
            .map_err(|error| diagnostics.push(explain(&error, file)))
            .ok()?;
        let mut refuse =
            |cause, range| diagnostics.push(Diagnostic::error(cause).at(file.span(range)));
        if spec.cases.is_empty() {
            refuse(text!("there is no `[[case]]`", "não há nenhum `[[case]]`"), 0..0);
        }
        if let Some(bits) = spec.int_bits.as_ref().filter(|bits| ![16, 32].contains(bits.get_ref()))
        {
            refuse(text!("`int_bits` is 16 or 32", "`int_bits` é 16 ou 32"), bits.span());
        }
        for name in &spec.deny {
            if let Err(cause) = mvn_driver::Policy::default().deny(name.get_ref()) {
                refuse(cause, name.span());
            }
        }
        for case in &spec.cases {
            spec.fault(case.get_ref()).into_iter().for_each(|cause| refuse(cause, case.span()));
        }
        Some(spec)
    }

    pub(super) fn cases(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().map(Spanned::get_ref)
    }

    pub(super) fn sources_of<'a>(&'a self, case: &'a Case) -> &'a [PathBuf] {
        case.sources.as_ref().unwrap_or(&self.sources)
    }

    pub(super) fn max_steps_of(&self, case: &Case) -> u64 {
        case.max_steps.or(self.max_steps).unwrap_or(DEFAULT_MAX_STEPS)
    }

    fn fault(&self, case: &Case) -> Option<Text> {
        let is_plain =
            |value: &Value| matches!(value, Value::Integer(_) | Value::Float(_) | Value::String(_));
        let is_storable = |value: &Value| {
            value
                .as_array()
                .map_or(is_plain(value), |list| !list.is_empty() && list.iter().all(is_plain))
        };
        let leaves_folder = |path: &PathBuf| {
            path.components().any(|it| !matches!(it, Component::Normal(_) | Component::CurDir))
        };
        Some(if self.sources_of(case).is_empty() {
            text!(
                "`sources` must name the files to test, as in sources = [\"main.asm\"]",
                "`sources` deve dar os arquivos a testar, como em sources = [\"main.asm\"]"
            )
        } else if self.sources_of(case).iter().any(leaves_folder) {
            text!(
                "`sources` lie inside each folder; the teacher's files go in `link_before` or `link_after`",
                "`sources` ficam dentro de cada pasta; os arquivos do professor vão em `link_before` ou `link_after`"
            )
        } else if case.start.is_some() && case.call.is_some() {
            text!(
                "a case has `start` or `call`, not both",
                "um caso tem `start` ou `call`, não os dois"
            )
        } else if case.start.iter().chain(&case.call).any(|it| !it.is_str() && !it.is_integer()) {
            text!(
                "`start` and `call` take a label or an address",
                "`start` e `call` recebem um rótulo ou um endereço"
            )
        } else if !(0.0..1e9).contains(&case.points()) {
            text!("`points` is a number from 0 up", "`points` é um número a partir de 0")
        } else if self.max_steps_of(case) == 0 {
            text!("`max_steps` is at least 1", "`max_steps` é pelo menos 1")
        } else {
            let (name, _) =
                case.set.iter().chain(&case.expect).find(|(_, value)| !is_storable(value))?;
            text!(
                "the value of `{name}` must be a number, a string or a list of them; quote a name that has a point",
                "o valor de `{name}` deve ser um número, um texto ou uma lista deles; ponha entre aspas um nome que tenha ponto"
            )
        })
    }
}

fn explain(error: &toml::de::Error, file: &SourceFile) -> Diagnostic {
    let mut quoted = error.message().split('`').skip(1).step_by(2);
    let diagnostic = match quoted.next() {
        Some(key) if error.message().starts_with("unknown field") => {
            let keys = quoted.clone().collect::<Vec<_>>().join(", ");
            let fix = did_you_mean(key, quoted)
                .unwrap_or_else(|| text!("the keys here are {keys}", "as chaves aqui são {keys}"));
            Diagnostic::error(text!("unknown key `{key}`", "chave desconhecida `{key}`")).help(fix)
        }
        Some(key) if error.message().starts_with("missing field") => {
            Diagnostic::error(text!("the key `{key}` is missing", "falta a chave `{key}`"))
        }
        _ => Diagnostic::error(Text::verbatim(error.message())),
    };
    diagnostic.at(error
        .span()
        .filter(|range| file.text().get(range.clone()).is_some())
        .map(|range| file.span(range)))
}
