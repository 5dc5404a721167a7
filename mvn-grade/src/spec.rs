//! A test file whose values were checked.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use mvn_core::{Model, Opcode};
use mvn_debug::Setup;
use mvn_driver::Policy;
use mvn_link::Generation;
use mvn_source::{Span, Text, text};
use toml::Value;

use crate::inputs::{Input, Space};
use crate::output::Wanted;
use crate::template::Template;

#[derive(Debug)]
pub(crate) struct Spec {
    pub model: Model,
    pub strict: Option<Generation>,
    pub link_before: Vec<PathBuf>,
    pub link_after: Vec<PathBuf>,
    pub base: Option<u16>,
    pub int_bits: Option<u64>,
    pub policy: Policy,
    pub cases: Vec<Case>,
}

/// A case, with the file's defaults filled in. It runs each of its rows on each input of its
/// space; a plain case has one row, and a space of one input.
#[derive(Debug)]
pub(crate) struct Case {
    pub name: String,
    pub span: Span,
    pub points: f64,
    pub sources: Vec<PathBuf>,
    pub reference: Vec<PathBuf>,
    pub setup: Setup,
    pub start: Option<Value>,
    pub call: Option<Value>,
    pub rows: Vec<Row>,
    pub space: Space,
    pub compare: Vec<(Compared, Span)>,
    pub ignores_line_feeds: bool,
    pub must_halt: bool,
    pub rules: Rules,
    pub max_steps: u64,
}

#[derive(Debug)]
pub(crate) struct Row {
    pub set: Vec<Entry>,
    pub stdin: Template,
    pub disks: BTreeMap<u8, Vec<u8>>,
    pub expect: Vec<Entry>,
    pub stdout: Option<Wanted>,
    pub expect_disks: BTreeMap<u8, Wanted>,
}

/// A key of `set` or `expect`.
#[derive(Debug)]
pub(crate) struct Entry {
    pub key: String,
    pub span: Span,
    /// Any of them is right; `set` has one.
    pub choices: Vec<Filling>,
}

/// What a place, and those after it, hold.
#[derive(Debug)]
pub(crate) enum Filling {
    /// As they would be typed in the monitor.
    Values(Vec<String>),
    Text(Vec<u8>),
}

/// What must be as the reference leaves it.
#[derive(Debug, PartialEq)]
pub(crate) enum Compared {
    Stdout,
    Disks,
    Place(String),
    /// The words from one address to another.
    Words(String, String),
}

/// How the result may be reached.
#[derive(Debug)]
pub(crate) struct Rules {
    pub must_execute: Vec<Opcode>,
    pub must_not_execute: Vec<Opcode>,
    pub exports: Vec<String>,
    /// Empty for anywhere.
    pub addresses: Vec<RangeInclusive<u16>>,
    pub max_cycles: Option<u64>,
    pub max_words: Option<u64>,
}

impl Spec {
    /// Whether runs are checked. It costs time, so only where a finding could fail a case.
    pub(crate) fn is_checked(&self) -> bool {
        self.policy.denies_all() || self.policy.needs_checks()
    }
}

impl Case {
    /// The routines and variables that it reaches from outside, which the optimiser must leave.
    pub(crate) fn names(&self) -> Vec<String> {
        let mut names: Vec<_> =
            self.start.iter().chain(&self.call).filter_map(Value::as_str).collect();
        for row in &self.rows {
            names.extend(row.set.iter().chain(&row.expect).map(|entry| entry.key.as_str()));
        }
        names.extend(self.varied_places().map(|at| self.space.axes[at].name.as_str()));
        for (compared, _) in &self.compare {
            if let Compared::Place(name) | Compared::Words(name, _) = compared {
                names.push(name);
            }
        }
        names.sort_unstable();
        names.dedup();
        names.into_iter().map(str::to_owned).collect()
    }

    /// The axes that are places to set: those that are not typed.
    pub(crate) fn varied_places(&self) -> impl Iterator<Item = usize> {
        let is_typed = |axis| self.rows.iter().any(|row| row.stdin.uses(axis));
        (0..self.space.axes.len()).filter(move |&axis| !is_typed(axis))
    }

    pub(crate) fn compares(&self, wanted: &Compared) -> bool {
        self.compare.iter().any(|(compared, _)| compared == wanted)
    }

    pub(crate) fn may_write(&self, row: &Row, unit: u8) -> bool {
        row.expect_disks.contains_key(&unit) || self.compares(&Compared::Disks)
    }

    /// How many times a submission is run.
    pub(crate) fn runs(&self) -> u64 {
        self.rows.len() as u64 * self.space.tried()
    }

    /// Which run this is; `None` in a plain case.
    pub(crate) fn describe(&self, row: usize, input: &Input) -> Option<Text> {
        let number = row + 1;
        if self.rows.len() > 1 {
            return Some(text!("row {number}", "a linha {number}"));
        }
        (!input.is_empty()).then(|| Text::verbatim(self.space.describe(input)))
    }

    /// Whether a program that only halts would pass.
    pub(crate) fn checks_nothing(&self) -> bool {
        let expects = |row: &Row| {
            !row.expect.is_empty() || row.stdout.is_some() || !row.expect_disks.is_empty()
        };
        let Rules { exports, max_cycles, max_words, .. } = &self.rules;
        !self.rows.iter().any(expects)
            && self.compare.is_empty()
            && !self.rules.watch_each_step()
            && exports.is_empty()
            && max_cycles.or(*max_words).is_none()
    }
}

impl Rules {
    pub(crate) fn watch_each_step(&self) -> bool {
        self.must_execute.len() + self.must_not_execute.len() + self.addresses.len() > 0
    }
}
