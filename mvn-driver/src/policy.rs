//! Which warnings are silenced, and which are errors.

use mvn_source::{Diagnostic, Text, did_you_mean, text};

use crate::{Group, Warning};

/// What `--allow` and `--deny` ask for, or a test file's `deny`.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    allowed: Choice,
    denied: Choice,
}

#[derive(Clone, Debug, Default)]
struct Choice {
    is_all: bool,
    warnings: Vec<&'static Warning>,
}

impl Policy {
    /// Silences the warning with this name, or `all`. Fails if no warning has the name.
    pub fn allow(&mut self, name: &str) -> Result<(), Text> {
        self.allowed.add(name)
    }

    /// Makes an error of the warning with this name, or of `all`. Fails if no warning has the name.
    pub fn deny(&mut self, name: &str) -> Result<(), Text> {
        self.denied.add(name)
    }

    /// Whether `all` was denied.
    pub fn denies_all(&self) -> bool {
        self.denied.is_all
    }

    /// Whether a warning of the [run-time checks](Group::Checks) is denied by name. A run must then
    /// be checked, or the denial would pass everything.
    pub fn needs_checks(&self) -> bool {
        let mut checks = Warning::all().iter().filter(|warning| warning.group == Group::Checks);
        checks.any(|warning| self.denies_by_name(warning.name))
    }

    pub(crate) fn denies_by_name(&self, name: &str) -> bool {
        self.denied.names(name) && !self.allowed.names(name)
    }

    /// What becomes of the warning `name`. A choice by name comes before one of `all`.
    pub(crate) fn judge(&self, name: &str, warning: Diagnostic) -> Option<Diagnostic> {
        let milder = milder_kind(name);
        if self.allowed.names(name) || milder.is_some_and(|it| self.allowed.names(it)) {
            None
        } else if self.denied.names(name) || self.denied.is_all {
            Some(warning.denied())
        } else if self.allowed.is_all {
            None
        } else if milder.is_some() {
            Some(warning.denied().help(text!(
                "to build it as it is, use `--allow {name}`",
                "para compilar assim mesmo, use `--allow {name}`"
            )))
        } else {
            Some(warning)
        }
    }
}

/// A few warnings are errors until they are allowed. Each is the graver kind of another, and
/// allowing that one allows both.
pub(crate) fn milder_kind(name: &str) -> Option<&'static str> {
    (name == "incompatible-pointer").then_some("pointer-type")
}

impl Choice {
    fn add(&mut self, name: &str) -> Result<(), Text> {
        if matches!(name, "all" | "warnings") {
            self.is_all = true;
        } else {
            self.warnings.push(Warning::named(name).ok_or_else(|| unknown_warning(name))?);
        }
        Ok(())
    }

    fn names(&self, name: &str) -> bool {
        self.warnings.iter().any(|warning| warning.name == name)
    }
}

fn unknown_warning(name: &str) -> Text {
    match did_you_mean(name, Warning::all().iter().map(|warning| warning.name)) {
        Some(hint) => {
            text!("no warning has this name; {hint}", "nenhum aviso tem este nome; {hint}", hint)
        }
        None => text!("no warning has this name", "nenhum aviso tem este nome"),
    }
}
