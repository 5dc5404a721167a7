//! The runtime library, of which a program gets only the [pieces] that it leads to.
//!
//! Its [constants](super::constants) come from the program's one pool.

mod absorb;
mod pieces;
mod scratch;

use std::collections::{BTreeMap, BTreeSet};

use super::line::{Line, words};
use pieces::{Kind, Piece};

const FILES: [&str; 8] = [
    include_str!("control.asm"),
    include_str!("words.asm"),
    include_str!("long.asm"),
    include_str!("input.asm"),
    include_str!("text.asm"),
    include_str!("digits.asm"),
    include_str!("float.asm"),
    include_str!("float_text.asm"),
];

/// What one program needs of the runtime.
#[derive(Default)]
pub(super) struct Runtime {
    routines: Vec<Vec<Line>>,
    pub data: Vec<Line>,
    /// What those name that only the program can supply.
    pub wants: BTreeSet<String>,
}

impl Runtime {
    /// The runtime for a program that names these labels, and has these further features.
    pub(super) fn supplying(labels: &BTreeSet<String>, features: &[&str]) -> Self {
        let mut all_features = labels.clone();
        all_features.extend(features.iter().map(|&feature| feature.to_owned()));
        let mut pieces = Vec::new();
        for file in FILES {
            pieces::read(file, &all_features, &mut pieces);
        }
        let homes = homes(&pieces);
        let mut runtime = Self::default();
        let mut is_needed = vec![false; pieces.len()];
        let mut pending: Vec<_> = labels.iter().map(String::as_str).collect();
        while let Some(label) = pending.pop() {
            match homes.get(label) {
                None => _ = runtime.wants.insert(label.to_owned()),
                Some(&index) if !is_needed[index] => {
                    is_needed[index] = true;
                    pending.extend(pieces[index].lines.iter().filter_map(Line::named));
                }
                Some(_) => {}
            }
        }
        let scratch = scratch::overlay(&pieces, &is_needed, &homes);
        for (piece, is_needed) in pieces.into_iter().zip(is_needed) {
            match piece.kind {
                Kind::Code if is_needed => runtime.routines.push(piece.lines),
                Kind::Data if is_needed => runtime.data.extend(piece.lines),
                _ => {}
            }
        }
        runtime.data.extend(scratch);
        absorb::absorb(&mut runtime.routines, labels);
        runtime
    }

    /// The lines of all its routines, which may be given other constants.
    pub(super) fn lines_mut(&mut self) -> impl Iterator<Item = &mut Line> {
        self.routines.iter_mut().flatten()
    }

    /// Moves the short routines that are called only once into the program's code.
    pub(super) fn absorb_into(&mut self, program: &mut Vec<Line>) {
        absorb::absorb_into_program(program, &mut self.routines);
    }

    pub(super) fn code(&self) -> Vec<Line> {
        let mut code = self.routines.concat();
        absorb::drop_needless_jumps(&mut code);
        code
    }

    pub(super) fn words(&self) -> usize {
        words(&self.code()) + words(&self.data)
    }
}

/// The index of the piece that defines each label.
fn homes(pieces: &[Piece]) -> BTreeMap<&str, usize> {
    let mut homes = BTreeMap::new();
    for (index, piece) in pieces.iter().enumerate() {
        for label in piece.lines.iter().flat_map(|line| &line.labels) {
            homes.insert(label.as_str(), index);
        }
    }
    homes
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fields_of_lines() -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
        let lines = FILES.into_iter().flat_map(str::lines);
        lines.map(|line| (line, line.split(';').next().unwrap().split_whitespace().collect()))
    }

    #[test]
    fn every_line_is_read_and_every_condition_closed() {
        let mut open = 0;
        for (line, fields) in fields_of_lines() {
            match fields[..] {
                [] => assert!(open == 0 || !line.is_empty(), "a paragraph ends inside an `IF`"),
                ["IF" | "UNLESS", _, ..] => open += 1,
                ["ELSE"] => assert!(open > 0),
                ["ENDIF"] => open -= 1,
                [_] => assert!(line.starts_with('_'), "{line}"),
                _ => {
                    let after_label = &fields[usize::from(!line.starts_with(' '))..];
                    assert!(pieces::content(after_label).is_some(), "{line}");
                }
            }
        }
    }

    /// With no feature, with each alone and with each pair.
    #[test]
    fn whatever_the_features_each_label_is_defined_once() {
        let mut features = BTreeSet::from([""]);
        for (_, fields) in fields_of_lines() {
            if let ["IF" | "UNLESS", names @ ..] = &fields[..] {
                features.extend(names);
            }
        }
        for &first in &features {
            for &second in features.range(first..) {
                let mut pieces = Vec::new();
                for file in FILES {
                    pieces::read(file, &[first, second].map(str::to_owned).into(), &mut pieces);
                }
                let lines = || pieces.iter().flat_map(|piece| &piece.lines);
                let mut defined =
                    BTreeSet::from(["_DECIMAL_REST", "_DIGITS", "_ERROR", "_STACK_LIMIT"]);
                for label in lines().flat_map(|line| &line.labels) {
                    assert!(defined.insert(label), "{label}");
                }
                for name in lines().filter_map(Line::named) {
                    assert!(defined.contains(name), "{name}: {first} {second}");
                }
            }
        }
    }
}
