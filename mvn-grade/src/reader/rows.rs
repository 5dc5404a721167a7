//! What a run is given, and what it must leave.

use std::collections::BTreeMap;

use mvn_core::{Machine, Model};
use mvn_debug::Build;
use mvn_source::{Text, text};
use toml::{Spanned, Value};

use super::Reader;
use crate::inputs::Space;
use crate::output::{Wanted, without_line_feeds};
use crate::places::Names;
use crate::spec::{Entry, Filling, Row};
use crate::syntax::{Disks, Named, WrittenCase, WrittenRow};
use crate::template::Template;

impl Reader<'_> {
    /// Each row, over what the case gives them all.
    pub(super) fn rows(&mut self, case: &WrittenCase, space: &Space) -> Vec<Row> {
        let mut rows = Vec::new();
        for row in case.rows.as_deref().unwrap_or(&[WrittenRow::default()]) {
            let stdin = row.stdin.as_ref().or(case.stdin.as_ref());
            let stdout = row.stdout.as_ref().or(case.stdout.as_ref());
            let shown = |value: &Value| wanted(value, case.ignore_line_feeds);
            rows.push(Row {
                set: self.entries(&case.set, &row.set, false),
                stdin: stdin
                    .and_then(|it| self.accept(template(it.get_ref(), space), it.span()))
                    .unwrap_or(Template::literal(Vec::new())),
                disks: self.disks(&case.disks, &row.disks, bytes),
                expect: self.entries(&case.expect, &row.expect, true),
                stdout: stdout.and_then(|it| self.accept(shown(it.get_ref()), it.span())),
                expect_disks: self
                    .disks(&case.expect_disks, &row.expect_disks, |it| wanted(it, false)),
            });
        }
        rows
    }

    fn entries(&mut self, common: &Named, own: &Named, may_choose: bool) -> Vec<Entry> {
        let inherited = common.iter().filter(|(key, _)| !own.contains_key(*key));
        let mut entries = Vec::new();
        for (key, value) in in_order(inherited).into_iter().chain(in_order(own.iter())) {
            let choices = match sole_key(value, "either").and_then(Value::as_array) {
                Some(choices) if may_choose && !choices.is_empty() => &choices[..],
                _ => std::slice::from_ref(value),
            };
            let read = |value| {
                let filling = filling(key.get_ref(), value)?;
                self.try_storing(key.get_ref(), &filling).map(|()| filling)
            };
            let choices = choices.iter().map(read).collect();
            if let Some(choices) = self.accept(choices, key.span()) {
                let span = self.file.span(key.span());
                entries.push(Entry { key: key.get_ref().clone(), span, choices });
            }
        }
        entries
    }

    /// Fails where no program could take this, which makes it the teacher's mistake.
    pub(super) fn try_storing(&self, key: &str, filling: &Filling) -> Result<(), Text> {
        let build = Build::default();
        let machine = Machine::new(Model::Standard);
        let is_fixed = is_address(key) || key.eq_ignore_ascii_case("ac");
        let Filling::Values(values) = filling else {
            let names = Names { build: &build, machine: &machine, called: None };
            return if is_fixed { names.cells(key, filling).map(drop) } else { Ok(()) };
        };
        for value in values.iter().filter(|it| it.is_empty() || it.starts_with(['=', '/', '\''])) {
            // A variable may be wider than a word.
            let is_wide = value.strip_prefix('=').is_some_and(|it| it.parse::<f64>().is_ok())
                || value.strip_prefix('/').is_some_and(|it| u32::from_str_radix(it, 16).is_ok());
            if !(is_wide && self.has_variables && !is_fixed) && build.value(value).is_err() {
                let shown = if is_wide { value.trim_start_matches('=') } else { value };
                return Err(text!(
                    "`{shown}` is not a value for a word; write a whole number from -32768 to 65535, a label or \"'A'\"",
                    "`{shown}` não cabe em uma palavra; escreva um inteiro de -32768 a 65535, um rótulo ou \"'A'\""
                ));
            }
        }
        if is_fixed {
            let zeros = Filling::Values(vec!["=0".to_owned(); values.len()]);
            Names { build: &build, machine: &machine, called: None }.cells(key, &zeros)?;
        }
        Ok(())
    }

    fn disks<T>(
        &mut self,
        common: &Disks,
        own: &Disks,
        read: fn(&Value) -> Result<T, Text>,
    ) -> BTreeMap<u8, T> {
        let mut disks = BTreeMap::new();
        for (unit, value) in common.iter().chain(own) {
            let cause =
                text!("a disk's unit is from 0 to 255", "a unidade de um disco vai de 0 a 255");
            let number = self.accept(unit.get_ref().parse::<u8>().or(Err(cause)), unit.span());
            disks.extend(number.zip(self.accept(read(value.get_ref()), value.span())));
        }
        disks
    }
}

/// As the file has them, since a later value is stored over an earlier.
pub(super) fn in_order<'a>(
    pairs: impl Iterator<Item = (&'a Spanned<String>, &'a Value)>,
) -> Vec<(&'a Spanned<String>, &'a Value)> {
    let by_place: BTreeMap<_, _> = pairs.map(|pair| (pair.0.span().start, pair)).collect();
    by_place.into_values().collect()
}

fn is_address(key: &str) -> bool {
    key.starts_with("0x") || key.starts_with('/')
}

/// The value in `{ key = value }`.
fn sole_key<'a>(value: &'a Value, key: &str) -> Option<&'a Value> {
    value.as_table().filter(|table| table.len() == 1)?.get(key)
}

fn filling(name: &str, value: &Value) -> Result<Filling, Text> {
    if let Some(text) = sole_key(value, "text").and_then(Value::as_str).filter(|it| !it.is_empty())
    {
        return Ok(Filling::Text(text.into()));
    }
    // In the monitor `=` makes a number decimal for any place.
    let typed = |value: &Value| match value {
        Value::Integer(number) => Some(format!("={number}")),
        Value::Float(number) => Some(format!("={number}")),
        other => other.as_str().map(str::to_owned),
    };
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    let values = items.iter().map(typed).collect::<Option<Vec<_>>>();
    values.filter(|it| !it.is_empty()).map(Filling::Values).ok_or_else(|| text!(
        "the value of `{name}` must be a number, a string, a list of them, {{ text = \"...\" }} or, in `expect`, {{ either = [...] }}; quote a name that has a point",
        "o valor de `{name}` deve ser um número, um texto, uma lista deles, {{ text = \"...\" }} ou, em `expect`, {{ either = [...] }}; ponha entre aspas um nome que tenha ponto"
    ))
}

fn template(value: &Value, space: &Space) -> Result<Template, Text> {
    match value {
        Value::String(text) if !space.axes.is_empty() => Template::parse(text, &space.axes),
        _ => bytes(value).map(Template::literal),
    }
}

fn wanted(value: &Value, ignores_line_feeds: bool) -> Result<Wanted, Text> {
    if let Some(pattern) = sole_key(value, "matches").and_then(Value::as_str) {
        return Wanted::matching(pattern).ok_or_else(|| text!(
            "this is not a regular expression; a `\\` before a sign such as ( [ * + ? makes it plain",
            "esta expressão regular não é válida; para usar um sinal como ( [ * + ? como texto, ponha uma `\\` antes dele"
        ));
    }
    let choices = match sole_key(value, "either").and_then(Value::as_array) {
        Some(choices) if !choices.is_empty() => &choices[..],
        _ if value.is_table() => {
            return Err(text!(
                "write a string, a list of bytes, {{ either = [...] }} or {{ matches = '...' }}",
                "escreva um texto, uma lista de bytes, {{ either = [...] }} ou {{ matches = '...' }}"
            ));
        }
        _ => std::slice::from_ref(value),
    };
    let read = |value| Ok(without_line_feeds(&bytes(value)?, ignores_line_feeds).into_owned());
    choices.iter().map(read).collect::<Result<_, _>>().map(Wanted::Either)
}

fn bytes(value: &Value) -> Result<Vec<u8>, Text> {
    let byte = |item: &Value| u8::try_from(item.as_integer()?).ok();
    let bytes = match value {
        Value::String(text) => Some(text.clone().into_bytes()),
        _ => value.as_array().and_then(|items| items.iter().map(byte).collect()),
    };
    bytes.ok_or_else(|| {
        text!(
            "write a string, or a list of bytes from 0 to 255",
            "escreva um texto, ou uma lista de bytes de 0 a 255"
        )
    })
}
