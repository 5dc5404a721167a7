//! A test file as it is written: its keys, and the types that TOML alone can check.

use std::collections::BTreeMap;
use std::path::PathBuf;

use mvn_source::{Diagnostic, SourceFile, Text, did_you_mean, text};
use serde::Deserialize;
use toml::{Spanned, Table, Value};

const MOST_BYTES: usize = 1 << 20;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WrittenSpec {
    pub machine: Option<Spanned<String>>,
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
    pub cases: Vec<Spanned<WrittenCase>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WrittenCase {
    pub name: String,
    pub points: Option<f64>,
    pub sources: Option<Vec<PathBuf>>,
    pub start: Option<Value>,
    pub call: Option<Value>,
    #[serde(default)]
    pub set: Table,
    pub stdin: Option<Spanned<Value>>,
    #[serde(default)]
    pub disks: BTreeMap<u8, Spanned<Value>>,
    pub random_memory: Option<Spanned<Value>>,
    pub timer: Option<u32>,
    #[serde(default)]
    pub expect: Table,
    pub stdout: Option<Spanned<Value>>,
    #[serde(default)]
    pub expect_disks: BTreeMap<u8, Spanned<Value>>,
    pub max_steps: Option<u64>,
    pub max_cycles: Option<u64>,
    pub max_words: Option<u64>,
}

pub(crate) fn parse(file: &SourceFile) -> Result<WrittenSpec, Diagnostic> {
    if file.text().len() > MOST_BYTES {
        let name = file.name();
        return Err(Diagnostic::error(text!(
            "`{name}` is past the limit of 1 MiB for a test file",
            "`{name}` passa do limite de 1 MiB para um arquivo de testes"
        )));
    }
    toml::from_str(file.text()).map_err(|error| explain(&error, file))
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
