//! Which warnings are silenced, and which are errors.

use clap::Args;
use mvn_source::{Diagnostic, Diagnostics, Sources, did_you_mean};

use crate::locale::{self, say};

const EVERY: [&str; 2] = ["all", "warnings"];

#[derive(Args, Clone, Default)]
pub(crate) struct Warnings {
    #[arg(long, value_name = "WARNING", value_delimiter = ',', value_parser = known, help = say!(
        "Make this warning, or all, an error", "Torna este aviso, ou todos (all), um erro"))]
    pub deny: Vec<String>,
    #[arg(long, value_name = "WARNING", value_delimiter = ',', value_parser = known, help = say!(
        "Silence this warning, or all", "Silencia este aviso, ou todos (all)"))]
    pub allow: Vec<String>,
}

/// The manual's tables are the list of names.
fn names() -> impl Iterator<Item = &'static str> {
    let rows = include_str!("../docs/warnings.md").lines().filter(|line| line.starts_with("| `"));
    rows.filter_map(|row| row.split('|').nth(1)).flat_map(|cell| cell.split('`').skip(1).step_by(2))
}

pub(crate) fn known(name: &str) -> Result<String, String> {
    if names().chain(EVERY).any(|it| it == name) {
        return Ok(name.to_owned());
    }
    let hint = did_you_mean(name, names())
        .map(|hint| format!("; {}", hint.get(locale::current())))
        .unwrap_or_default();
    Err(say!("no warning has this name{hint}", "nenhum aviso tem este nome{hint}"))
}

impl Warnings {
    /// A line's `allow(name)` comes first, then a flag with the name, then one with `all`.
    pub(crate) fn apply(&self, diagnostics: &mut Diagnostics, sources: &Sources) {
        diagnostics.revise(|diagnostic| {
            let Some(name) = diagnostic.name().filter(|_| !diagnostic.is_error()) else {
                return Some(diagnostic);
            };
            let has = |list: &[String], names: &[&str]| {
                list.iter().any(|it| names.contains(&it.as_str()))
            };
            if is_allowed_on_its_line(&diagnostic, name, sources) || has(&self.allow, &[name]) {
                None
            } else if has(&self.deny, &[name]) || has(&self.deny, &EVERY) {
                Some(diagnostic.denied())
            } else {
                (!has(&self.allow, &EVERY)).then_some(diagnostic)
            }
        });
    }
}

fn is_allowed_on_its_line(warning: &Diagnostic, name: &str, sources: &Sources) -> bool {
    let line = warning
        .span()
        .and_then(|span| sources.get(span.file()).and_then(|file| file.line(file.line_of(span))));
    let lists =
        line.unwrap_or_default().split("allow(").skip(1).filter_map(|rest| rest.split(')').next());
    lists.flat_map(|list| list.split(',')).any(|it| it.trim() == name)
}
