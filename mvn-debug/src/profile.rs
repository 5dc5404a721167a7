//! Where a run spends its instructions and cycles.

use std::collections::{BTreeMap, BTreeSet};

use mvn_core::{Instruction, MEMORY_SIZE, Opcode};
use mvn_link::Content;
use mvn_source::{FileId, Locale, printable};

use crate::calls::Calls;
use crate::{Build, Frame};

#[derive(Clone, Copy, Default)]
struct Cost {
    calls: u64,
    steps: u64,
    cycles: u64,
}

/// Counts by routine and by line.
pub struct Profile<'a> {
    build: &'a Build,
    calls: Calls,
    /// By return slot; the last is the main program.
    routines: Vec<Cost>,
    /// By address. The runtime's instructions count for the statement that called it.
    words: Vec<Cost>,
    is_compiled: bool,
    statement: u16,
    /// The words that were executed, or used as data.
    used: Vec<bool>,
}

impl<'a> Profile<'a> {
    /// An empty profile.
    pub fn new(build: &'a Build) -> Self {
        let costs = vec![Cost::default(); MEMORY_SIZE + 1];
        let is_compiled = build.has_statements();
        Self {
            build,
            calls: Calls::default(),
            routines: costs.clone(),
            words: costs,
            is_compiled,
            statement: 0,
            used: vec![false; MEMORY_SIZE],
        }
    }

    /// Counts an instruction that was completed.
    pub fn count(&mut self, address: u16, instruction: Instruction) {
        let address = address & 0xFFF;
        let opcode = instruction.opcode();
        if !self.is_compiled
            || self.build.program.word_over(address).is_some_and(|word| word.statement.is_some())
        {
            self.statement = address;
        }
        let routine = self.calls.open.back().map_or(MEMORY_SIZE, |call| call.frame.routine.into());
        for cost in [&mut self.routines[routine], &mut self.words[usize::from(self.statement)]] {
            cost.steps += 1;
            cost.cycles += u64::from(opcode.cycles());
        }
        self.used[usize::from(address)] = true;
        self.used[usize::from(instruction.operand())] |=
            opcode.reads_memory() || opcode == Opcode::Call;
        match opcode {
            Opcode::Call => {
                let frame = Frame { routine: instruction.operand(), called_from: address };
                self.routines[usize::from(frame.routine)].calls += 1;
                self.calls.enter(frame, 0, 0);
            }
            Opcode::Return => _ = self.calls.leave(instruction.operand()),
            _ => {}
        }
    }

    /// Three tables: routines, without what they call; lines; and the lines that never ran.
    pub fn report(&self, locale: Locale) -> String {
        let total = self.routines.iter().map(|cost| cost.cycles).sum::<u64>().max(1);
        let row = |cost: &Cost| {
            let share = format!("{:.1}", 100.0 * cost.cycles as f64 / total as f64);
            let share = share.replace('.', locale.pick(".", ","));
            format!("{:>12} {:>12} {share:>6}%", cost.steps, cost.cycles)
        };
        let head =
            locale.pick("instructions       cycles   share", "  instruções       ciclos   parte");
        let mut text =
            format!("{head} {}\n", locale.pick("    calls  routine", " chamadas  rotina"));
        let mut routines: Vec<_> =
            (0..).zip(&self.routines).filter(|(_, cost)| cost.steps > 0).collect();
        routines.sort_by_key(|(_, cost)| std::cmp::Reverse(cost.cycles));
        for (slot, cost) in routines {
            let name = match self.build.program.label_at(slot) {
                _ if usize::from(slot) == MEMORY_SIZE => {
                    locale.pick("(main)", "(principal)").to_owned()
                }
                label => label.map_or(format!("{slot:03X}"), str::to_owned),
            };
            text += &format!("{} {:>9}  {name}\n", row(cost), cost.calls);
        }
        let mut lines = BTreeMap::<_, Cost>::new();
        for (address, cost) in (0..).zip(&self.words).filter(|(_, cost)| cost.steps > 0) {
            let line = lines.entry(self.line_at(address).ok_or(address)).or_default();
            (line.steps, line.cycles) = (line.steps + cost.steps, line.cycles + cost.cycles);
        }
        text += &format!("\n{head}  {}\n", locale.pick("line", "linha"));
        for (line, cost) in &lines {
            text += &format!(
                "{}  {}\n",
                row(cost),
                line.map_or_else(|address| format!("{address:03X}"), |line| self.quote(line))
            );
        }
        let code = self.build.program.words().filter(|word| {
            word.content == Content::Instruction && !self.used[usize::from(word.address.value)]
        });
        let idle: BTreeSet<_> = code
            .filter_map(|word| self.line_at(word.address.value))
            .filter(|&line| !lines.contains_key(&Ok(line)))
            .collect();
        text.extend(
            (!idle.is_empty()).then(|| locale.pick("\nnever ran:\n", "\nnunca executado:\n")),
        );
        text.extend(idle.into_iter().map(|line| format!("  {}\n", self.quote(line))));
        printable(&text).into_owned()
    }

    fn line_at(&self, address: u16) -> Option<(FileId, usize)> {
        let word = self.build.program.word_over(address)?;
        Some(self.build.line_of(if self.is_compiled { word.statement? } else { word.span? }))
    }

    fn quote(&self, (file, line): (FileId, usize)) -> String {
        let Some(file) = self.build.sources.get(file) else { return String::new() };
        let words: Vec<_> =
            file.line(line).unwrap_or_default().split_whitespace().take(30).collect();
        format!("{}:{line}  {}", file.name(), words.join(" ").chars().take(60).collect::<String>())
    }
}
