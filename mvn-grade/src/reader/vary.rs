//! What a case varies, and what it compares with the reference.

use std::collections::BTreeSet;

use mvn_source::{Span, Text, text};
use toml::{Spanned, Value};

use super::Reader;
use super::rows::in_order;
use crate::inputs::{Axis, Item, Space, Values};
use crate::spec::{Case, Compared, Filling};
use crate::syntax::WrittenCase;

/// Enough for every value of a word.
const DEFAULT_MAX_INPUTS: u64 = 100_000;
const MOST_INPUTS: u64 = 1_000_000;

impl Reader<'_> {
    pub(super) fn space(&mut self, case: &WrittenCase) -> Space {
        let mut axes = Vec::new();
        for (name, value) in in_order(case.vary.iter()) {
            axes.push(Axis {
                name: name.get_ref().clone(),
                span: self.file.span(name.span()),
                values: self.accept(values(value), name.span()).unwrap_or(Values::Range(0, 0)),
            });
        }
        let max_inputs = case.max_inputs.as_ref().and_then(|written| {
            let cause = text!(
                "`max_inputs` is from 1 to {MOST_INPUTS}",
                "`max_inputs` vai de 1 a {MOST_INPUTS}"
            );
            let most = Some(*written.get_ref()).filter(|it| (1..=MOST_INPUTS).contains(it));
            self.accept(most.ok_or(cause), written.span())
        });
        Space { axes, max_inputs: max_inputs.unwrap_or(DEFAULT_MAX_INPUTS) }
    }

    pub(super) fn check_varied_places(&mut self, case: &Case) {
        for axis in case.varied_places().map(|at| &case.space.axes[at]) {
            let items = match &axis.values {
                Values::Range(low, high) => &[Item::Number(*low), Item::Number(*high)][..],
                Values::List(items) => items,
            };
            let stored =
                |item: &Item| self.try_storing(&axis.name, &Filling::Values(vec![item.typed()]));
            let outcome = items.iter().try_for_each(stored);
            self.accept(outcome, axis.span.range());
        }
    }

    pub(super) fn compared(&self, written: &Spanned<String>) -> (Compared, Span) {
        let name = written.get_ref();
        let compared = match (name.as_str(), name.split_once("..")) {
            ("stdout", _) => Compared::Stdout,
            ("disks", _) => Compared::Disks,
            (_, Some((first, last))) => Compared::Words(first.to_owned(), last.to_owned()),
            _ => Compared::Place(name.clone()),
        };
        (compared, self.file.span(written.span()))
    }
}

fn values(value: &Value) -> Result<Values, Text> {
    let values = match value {
        Value::String(text) => range(text).map(|(low, high)| Values::Range(low, high)),
        Value::Array(items) if !items.is_empty() => list(items).map(Values::List),
        _ => None,
    };
    values.ok_or_else(|| text!(
        "write a range from low to high, as in \"0..99\", or a list of whole numbers or strings",
        "escreva uma faixa do menor ao maior, como \"0..99\", ou uma lista de inteiros ou de textos"
    ))
}

/// Without repeats: numbers from the nearest to zero, and then strings from the shortest.
fn list(items: &[Value]) -> Option<Vec<Item>> {
    let ranked = |item: &Value| match item {
        Value::Integer(it) => Some((false, it.unsigned_abs(), *it < 0, Item::Number(*it))),
        Value::String(it) => Some((true, it.len() as u64, false, Item::Text(it.clone()))),
        _ => None,
    };
    let ranked: BTreeSet<_> = items.iter().map(ranked).collect::<Option<_>>()?;
    Some(ranked.into_iter().map(|(.., item)| item).collect())
}

/// `low..high`, each in decimal or after `0x`, and of at most 32 bits.
pub(super) fn range(text: &str) -> Option<(i64, i64)> {
    let number = |text: &str| {
        let text = text.trim();
        let (digits, radix) = text.strip_prefix("0x").map_or((text, 10), |digits| (digits, 16));
        i64::from_str_radix(digits, radix).ok().filter(|it| it.unsigned_abs() <= u32::MAX.into())
    };
    let (low, high) = text.split_once("..")?;
    Some((number(low)?, number(high)?)).filter(|(low, high)| low <= high)
}
