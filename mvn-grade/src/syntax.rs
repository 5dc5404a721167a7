//! A test file as it is written: its keys, and the types that TOML alone can check.

use std::collections::BTreeMap;
use std::path::PathBuf;

use mvn_source::{Diagnostic, SourceFile, Text, did_you_mean, text};
use serde::Deserialize;
use toml::{Spanned, Value};

const MOST_BYTES: usize = 1 << 20;

/// Values by the names of places, or of what is varied.
pub(crate) type Named = BTreeMap<Spanned<String>, Value>;
/// Contents by unit.
pub(crate) type Disks = BTreeMap<Spanned<String>, Spanned<Value>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WrittenSpec {
    pub machine: Option<Spanned<String>>,
    pub strict: Option<Spanned<String>>,
    #[serde(default)]
    pub sources: Vec<PathBuf>,
    #[serde(default)]
    pub reference: Vec<PathBuf>,
    #[serde(default)]
    pub link_before: Vec<PathBuf>,
    #[serde(default)]
    pub link_after: Vec<PathBuf>,
    pub base: Option<Spanned<u64>>,
    pub int_bits: Option<Spanned<u64>>,
    pub line_feed: Option<String>,
    pub max_steps: Option<u64>,
    #[serde(default)]
    pub deny: Vec<Spanned<String>>,
    #[serde(default, rename = "case")]
    pub cases: Vec<Spanned<WrittenCase>>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct WrittenCase {
    pub name: Option<String>,
    pub points: Option<f64>,
    pub sources: Option<Vec<PathBuf>>,
    pub reference: Option<Vec<PathBuf>>,
    pub start: Option<Value>,
    pub call: Option<Value>,
    pub set: Named,
    pub stdin: Option<Spanned<Value>>,
    pub disks: Disks,
    pub random_memory: Option<Spanned<Value>>,
    pub timer: Option<u32>,
    pub expect: Named,
    pub stdout: Option<Spanned<Value>>,
    pub expect_disks: Disks,
    pub ignore_line_feeds: bool,
    pub rows: Option<Vec<WrittenRow>>,
    pub vary: Named,
    pub compare: Vec<Spanned<String>>,
    pub max_inputs: Option<Spanned<u64>>,
    pub must_halt: Option<bool>,
    pub must_execute: Vec<Spanned<String>>,
    pub must_not_execute: Vec<Spanned<String>>,
    pub exports: Vec<String>,
    pub addresses: Vec<Spanned<String>>,
    pub max_steps: Option<u64>,
    pub max_cycles: Option<u64>,
    pub max_words: Option<u64>,
}

/// What one of a case's rows adds to the case.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct WrittenRow {
    pub set: Named,
    pub stdin: Option<Spanned<Value>>,
    pub disks: Disks,
    pub expect: Named,
    pub stdout: Option<Spanned<Value>>,
    pub expect_disks: Disks,
}

pub(crate) fn parse(file: &SourceFile) -> Result<WrittenSpec, Diagnostic> {
    if file.text().len() > MOST_BYTES {
        let name = file.name();
        return Err(Diagnostic::error(text!(
            "`{name}` is past the limit of 1 MiB for a test file",
            "`{name}` passa do limite de 1 MiB para um arquivo de testes"
        )));
    }
    toml::from_str(file.text()).map_err(|error| {
        let range = error.span().filter(|range| file.text().get(range.clone()).is_some());
        explain(error.message()).at(range.map(|range| file.span(range)))
    })
}

/// The library tells its errors apart only by their English words.
fn explain(message: &str) -> Diagnostic {
    let mut quoted = message.split('`').skip(1).step_by(2);
    if message.starts_with("unknown field")
        && let Some(key) = quoted.next()
    {
        let keys = quoted.clone().collect::<Vec<_>>().join(", ");
        let fix = did_you_mean(key, quoted)
            .unwrap_or_else(|| text!("the keys here are {keys}", "as chaves aqui são {keys}"));
        return Diagnostic::error(text!("unknown key `{key}`", "chave desconhecida `{key}`"))
            .help(fix);
    }
    let wanted = message.rsplit_once("expected ").map_or("", |(_, wanted)| wanted);
    if message.starts_with("invalid type") || message.starts_with("invalid value") {
        let kind = kind_named(wanted);
        return Diagnostic::error(text!("this must be {kind}", "aqui deve vir {kind}", kind));
    }
    Diagnostic::error(syntax_error(message, wanted))
}

fn kind_named(name: &str) -> Text {
    match name {
        "u64" => {
            text!("a whole number from 0 up, without quotes", "um inteiro a partir de 0, sem aspas")
        }
        "u32" => text!("a whole number from 0 to 4294967295", "um inteiro de 0 a 4294967295"),
        "f64" => text!("a number, as in 2.5, without quotes", "um número, como 2.5, sem aspas"),
        "a boolean" => text!("true or false, without quotes", "true ou false, sem aspas"),
        "a string" | "path string" => text!("a string, in quotes", "um texto, entre aspas"),
        "a sequence" => text!(
            "a list, in square brackets; a case starts with `[[case]]`",
            "uma lista, entre colchetes; um caso começa com `[[case]]`"
        ),
        _ => text!("a table, as in {{ N = 5 }}", "uma tabela, como {{ N = 5 }}"),
    }
}

fn syntax_error(message: &str, wanted: &str) -> Text {
    let has = |words| message.contains(words);
    if has("duplicate key") {
        text!("this key was already given", "esta chave está repetida")
    } else if has("must be quoted") {
        text!("a string goes in quotes", "um texto vai entre aspas")
    } else if has("escape") || has("unicode") {
        text!(
            "after `\\` come n, r, t, \", \\ or u and four digits; in single quotes `\\` is itself",
            "depois de `\\` vêm n, r, t, \", \\ ou u e quatro dígitos; entre aspas simples, `\\` é ela mesma"
        )
    } else if has("number") || has("leading zero") {
        text!(
            "a number is written as 31, -31, 0x1F or 2.5; anything else goes in quotes",
            "um número se escreve 31, -31, 0x1F ou 2.5; o resto vai entre aspas"
        )
    } else if let Some(sign) = wanted.split('`').nth(1).filter(|it| it.len() <= 3 && *it != "#") {
        text!("a `{sign}` is missing here", "falta um `{sign}` aqui")
    } else {
        text!(
            "this is not TOML, where a line is `key = value` or `[[case]]`",
            "esta linha não é TOML válido: cada linha deve ser `chave = valor` ou `[[case]]`"
        )
    }
}
