//! The lines that define the program's data.
//!
//! Only what has a label by now is defined, so this comes after the code has been written. Zeros
//! are reserved with `$`, and every other word is spelled out.

use std::collections::{BTreeMap, BTreeSet};

use mvn_core::{Instruction, Opcode};
use mvn_ir::{Base, Program, Value};

use super::Storage;
use crate::mvn::code::{Constant, Symbol};
use crate::mvn::line::{Content, Line};

impl Storage<'_> {
    /// The words of the constants that are addresses.
    pub(in crate::mvn) fn pool_lines(&mut self) -> Vec<Line> {
        self.pool
            .clone()
            .into_iter()
            .map(|(constant, label)| self.constant(constant).labelled(label))
            .collect()
    }

    /// An address plus an opcode is shown as the instruction that it is.
    fn constant(&mut self, constant: Constant) -> Line {
        let Some(symbol) = constant.symbol else { return Line::word(constant.offset) };
        for opcode in [Opcode::Load, Opcode::Store] {
            let address = constant.plus(Instruction::new(opcode, 0).0.wrapping_neg());
            if self.is_small(address) && symbol != Symbol::Base(Base::HeapStart) {
                return Line::new(Content::Instruction(opcode, self.address(address)));
            }
        }
        Line::new(Content::Word(self.address(constant)))
    }

    /// The address at which the pinned data start.
    pub(in crate::mvn) fn first_variable(&self) -> u16 {
        match self.pinned.first() {
            Some(&Symbol::Base(Base::Object(id))) => {
                self.program.objects[id].fixed_at.unwrap_or(Program::FIRST_VARIABLE)
            }
            _ => Program::FIRST_VARIABLE,
        }
    }

    pub(in crate::mvn) fn pinned_lines(&mut self) -> Vec<Line> {
        self.pinned.clone().into_iter().flat_map(|symbol| self.definition(symbol)).collect()
    }

    /// The labels of the globals that are one word, and may lie anywhere.
    pub(in crate::mvn) fn static_words(&self) -> BTreeSet<String> {
        let words = self
            .statics
            .iter()
            .filter(|it| matches!(it, Symbol::Var(_, var) if var.ty.bytes() == 2));
        words.filter_map(|symbol| self.labels.get(symbol).cloned()).collect()
    }

    /// All other data, once the code has named what it needs.
    pub(in crate::mvn) fn other_lines(&mut self, data: &[Vec<u16>]) -> Vec<Line> {
        let mut lines: Vec<_> =
            self.statics.clone().into_iter().flat_map(|symbol| self.definition(symbol)).collect();
        // Before the frames' labels are listed, since one may be the address of a local array.
        let presets = self.preset_lines();
        let frame_words = self.frames.words - presets.len();
        let mut in_frames = BTreeMap::<usize, BTreeSet<String>>::new();
        let mut results = BTreeMap::new();
        for (symbol, label) in self.labels.clone() {
            match symbol {
                Symbol::Data(index) => {
                    let first = lines.len();
                    lines.extend(constant_lines(&data[index]));
                    lines[first].labels.push(label);
                }
                Symbol::Result(word) => {
                    _ = results.insert(usize::from(word), BTreeSet::from([label]))
                }
                Symbol::Var(owner, var) if !var.is_global => {
                    _ = in_frames.entry(self.frames.vars[&(owner, var)]).or_default().insert(label)
                }
                Symbol::Base(Base::Object(id)) => {
                    if let Some(&at) = self.frames.objects.get(&id) {
                        in_frames.entry(at).or_default().insert(label.clone());
                    }
                }
                _ => {}
            }
        }
        lines.extend(area(results, self.result_words));
        in_frames.retain(|&at, _| at < frame_words);
        if !presets.is_empty() && frame_words > 0 {
            in_frames.entry(0).or_default();
        }
        lines.extend(area(in_frames, frame_words));
        lines.extend(presets);
        lines
    }

    fn preset_lines(&mut self) -> Vec<Line> {
        let mut lines = Vec::new();
        for preset in self.presets {
            let label = self.label(Symbol::Var(preset.function, preset.parameter));
            lines.push(self.constant(Constant::of(preset.value)).labelled(label));
        }
        lines
    }

    fn definition(&mut self, symbol: Symbol) -> Vec<Line> {
        let program = self.program;
        let (size, bytes, addresses, start) = match symbol {
            Symbol::Var(_, var) => {
                let initial = program.globals[var.index as usize].initial;
                (var.ty.bytes(), initial.to_bytes().unwrap_or_default(), vec![(0, initial)], None)
            }
            Symbol::Base(Base::Object(id)) => {
                let object = &program.objects[id];
                (object.size, object.bytes.clone(), object.addresses.clone(), object.fixed_at)
            }
            _ => return Vec::new(),
        };
        let mut pointers = BTreeMap::new();
        for (offset, value) in addresses {
            if let Value::Address(..) = value {
                pointers.entry(offset as usize).or_insert(Constant::of(value));
            }
        }
        let words = size.div_ceil(2) as usize;
        let spelled_out = words.min(mvn_core::MEMORY_SIZE);
        // The words that need a line of their own. Zeros between them are only reserved.
        let mut lines_at = BTreeMap::new();
        for (at, pair) in bytes.chunks(2).take(spelled_out).enumerate() {
            let word = u16::from_be_bytes([pair[0], pair.get(1).copied().unwrap_or(0)]);
            if word != 0 {
                lines_at.insert(at, Line::word(word));
            }
        }
        for (&offset, &address) in pointers.range(..2 * spelled_out) {
            if offset % 2 == 0 {
                lines_at.insert(offset / 2, self.constant(address));
            }
        }
        if let Some(start) = start {
            for (address, label) in self.fixed_labels.range(start..) {
                let at = usize::from(address - start) / 2;
                if at < spelled_out {
                    let line = lines_at.entry(at).or_insert_with(|| Line::word(0));
                    line.labels.push(label.clone());
                }
            }
        }
        let mut lines = Vec::new();
        let mut next = 0;
        for (at, line) in lines_at {
            add_zeros(&mut lines, at - next);
            lines.push(line);
            next = at + 1;
        }
        add_zeros(&mut lines, spelled_out - next);
        if words == 0 || words > spelled_out {
            lines.push(Line::reserve(words - spelled_out));
        }
        let label = self.label(symbol);
        lines[0].labels.insert(0, label);
        lines
    }
}

/// Adds words of zeros, as part of the last line if that is a zero too.
fn add_zeros(lines: &mut Vec<Line>, count: usize) {
    match lines.last_mut() {
        _ if count == 0 => {}
        Some(last) if last.content == Line::word(0).content => {
            *last = Line { labels: std::mem::take(&mut last.labels), ..Line::reserve(1 + count) };
        }
        _ => lines.push(Line::reserve(count)),
    }
}

/// The lines of a text or of a wide number. Each word of a text has its letters as a comment.
fn constant_lines(words: &[u16]) -> Vec<Line> {
    // It cannot fit, and all that is wanted is its size.
    if words.len() > mvn_core::MEMORY_SIZE {
        return vec![Line::reserve(words.len())];
    }
    let is_text =
        words.len() > 3 && words.iter().position(|&word| word == 0) == Some(words.len() - 1);
    let line = |&word: &u16| {
        let bytes = word.to_be_bytes();
        let letters = bytes.strip_prefix(&[0]).unwrap_or(&bytes).escape_ascii();
        Line {
            comment: (is_text && word != 0).then(|| format!("\"{letters}\"")),
            ..Line::word(word)
        }
    };
    words.iter().map(line).collect()
}

/// Space for `words` words, with these labels at their offsets.
fn area(mut labels: BTreeMap<usize, BTreeSet<String>>, words: usize) -> Vec<Line> {
    if labels.is_empty() {
        return Vec::new();
    }
    labels.entry(0).or_default();
    let ends: Vec<_> = labels.keys().copied().skip(1).chain([words]).collect();
    labels
        .into_iter()
        .zip(ends)
        .map(|((at, labels), end)| Line {
            labels: labels.into_iter().collect(),
            ..Line::reserve(end - at)
        })
        .collect()
}
