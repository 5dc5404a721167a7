//! The points that the user set, kept in terms that outlive a build.

use std::collections::{BTreeMap, BTreeSet};

use mvn_debug::{Access, Debugger, Point};
use mvn_source::Sources;

use crate::PageConsole;

#[derive(Default)]
pub(crate) struct Marks {
    pub lines: BTreeSet<(String, usize)>,
    /// These two are named by a label where there is one, so that they move with it.
    pub instructions: BTreeSet<String>,
    pub watches: BTreeMap<String, Access>,
    /// The numbers of the points that stand for those.
    numbers: Vec<u32>,
}

impl Marks {
    /// Whether a point stands for a mark, and was not typed.
    pub(crate) fn made(&self, point: &Point) -> bool {
        self.numbers.contains(&point.number)
    }

    /// Takes its points away from the debugger.
    pub(crate) fn withdraw(&mut self, debugger: &mut Debugger<PageConsole>) {
        for number in self.numbers.drain(..) {
            debugger.delete(number);
        }
    }

    pub(crate) fn apply(&mut self, debugger: &mut Debugger<PageConsole>) {
        self.withdraw(debugger);
        // A mark that this build has no place for stays, for the next.
        let lines = self.lines.iter().map(|(file, line)| format!("{file}:{line}"));
        for target in lines.chain(self.instructions.iter().cloned()) {
            self.numbers.extend(debugger.break_at(&target).map(|point| point.number));
        }
        for (target, &access) in &self.watches {
            // The brackets make it a word of memory, and no expression.
            self.numbers.extend(debugger.watch(&format!("[{target}]"), access).map(|it| it.number));
        }
    }

    /// Moves each line's mark to where an edit put that line.
    pub(crate) fn follow_edits(&mut self, old: &Sources, new: &Sources) {
        let follow = |(name, line): (String, usize)| {
            let [old, new] =
                [old, new].map(|sources| sources.iter().find(|file| file.name() == name));
            let moved =
                old.zip(new).map_or(line, |(old, new)| moved_line(old.text(), new.text(), line));
            (name, moved)
        };
        self.lines = std::mem::take(&mut self.lines).into_iter().map(follow).collect();
    }
}

/// The nearest line with the same text, after allowing for an edit that lies wholly above it.
fn moved_line(old: &str, new: &str, line: usize) -> usize {
    let [old, new] = [old, new].map(|text| text.lines().collect::<Vec<_>>());
    let is_same = |(left, right): &(&&str, &&str)| left == right;
    if line <= old.iter().zip(&new).take_while(is_same).count() {
        return line;
    }
    let same_tail = old.iter().rev().zip(new.iter().rev()).take_while(is_same).count();
    let guess = if line + same_tail > old.len() {
        (line + new.len()).saturating_sub(old.len())
    } else {
        line
    };
    let alike = (1..=new.len()).filter(|&at| old.get(line - 1) == Some(&new[at - 1]));
    alike.min_by_key(|at| at.abs_diff(guess)).unwrap_or(guess)
}
