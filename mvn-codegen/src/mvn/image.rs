//! The whole program in memory.
//!
//! ```text
//! 000 jump to the code | 002 error word | 004 three constants | 00A main's variables
//! code | constants and other data | frames | runtime | heap → | digits | ← stack
//! ```

use std::collections::{BTreeMap, BTreeSet};

use mvn_core::Opcode;
use mvn_ir::{Budget, CallGraph, FunctionId, Op, Program};
use mvn_link::Compiled;
use mvn_source::{Diagnostic, Sources, text};

use super::code::{Constant, Routine};
use super::emit::{Text, columns};
use super::line::{Content, Line, words};
use super::lower::lower;
use super::outline::outline;
use super::runtime::{Runtime, constant_value};
use super::storage::Storage;

/// The last word is left out, so that a byte can always be read as the high half of a word.
const USABLE_WORDS: usize = 2047;
const MARK: Compiled = Compiled { error_word: 2 };
/// The most digits that an integer has, in octal.
const DIGIT_WORDS: usize = 11;
/// What printing a float below 2^69 asks for, besides a word for each digit after the point.
const FLOAT_DIGIT_WORDS: usize = 28;
/// A program that needs free memory is made smaller, at some cost in speed, until it has this much.
const COMFORTABLE_WORDS: usize = 1300;

pub(super) struct Image {
    /// From address 0 to the end of the frames.
    pub lines: Vec<Line>,
    pub runtime: Runtime,
    pub routine_labels: BTreeMap<FunctionId, String>,
    /// What the code imports from the runtime.
    imports: BTreeSet<String>,
    /// The labels past the runtime, each with the words that it takes.
    tail: Vec<(&'static str, usize)>,
}

impl Image {
    pub(super) fn build(
        program: &Program,
        calls: &CallGraph,
        routines: &BTreeMap<FunctionId, Routine>,
        data: &[Vec<u16>],
        storage: &mut Storage,
        sources: &mut Sources,
        may_outline: bool,
    ) -> Result<Self, Diagnostic> {
        let routine_labels: BTreeMap<_, _> = routines
            .keys()
            .map(|&id| (id, storage.names.fresh(&program.functions[id].name)))
            .collect();
        let (mut code, mut sizes) = (Vec::new(), Vec::new());
        for routine in routines.values() {
            let mut lines = lower(routine, program, calls, &routine_labels, storage);
            lines[0].heading = Some(program.functions[routine.id].name.clone());
            sizes.push((words(&lines), format!("`{}`", program.functions[routine.id].name)));
            code.extend(lines);
        }
        let (first_variable, mut pinned) = storage.pinned_lines();
        // Naming a constant's symbol can bring in more of the runtime, and that more constants.
        storage.pool_lines();
        let mut others = storage.other_lines(data);
        let runtime = Runtime::supplying(&storage.imports, sources);
        for offset in runtime.wants.iter().filter_map(|name| constant_value(name)) {
            storage.pooled(Constant { symbol: None, offset });
        }
        let wants = |name: &str| runtime.wants.contains(name);
        let mut pool = storage.pool_lines();
        if wants("_STACK_LIMIT") {
            pool.push(
                Line::naming(
                    Opcode::Store,
                    if wants("_HEAP_END") { "_STACK_END" } else { "_FREE" },
                )
                .labelled("_STACK_LIMIT"),
            );
        }
        let spare = usize::from(first_variable / 2 - 2);
        let mut lines = vec![
            Line::naming(Opcode::Jump, &routine_labels[&Program::MAIN]),
            Line::word(0).labelled("_ERROR"),
        ];
        // The words before the first variable take what needs no place of its own.
        let scalars = storage.static_words();
        let scalars = others
            .extract_if(.., |line| line.labels.first().is_some_and(|it| scalars.contains(it)));
        let padding = std::iter::repeat_n(Line::word(0), if pinned.is_empty() { 0 } else { spare });
        lines.extend(pool.drain(..spare.min(pool.len())).chain(scalars).chain(padding).take(spare));
        for (section, heading) in
            [(&mut pinned, "variables"), (&mut pool, "constants"), (&mut others, "data")]
        {
            section.iter_mut().take(1).for_each(|first| first.heading = Some(heading.to_owned()));
        }
        let digits = if wants("_DIGITS") { DIGIT_WORDS } else { 0 };
        let data_words = words(&lines)
            + words(&pinned)
            + words(&pool)
            + words(&others)
            + digits.max(float_digits(program, calls));
        let total = |code: &[Line]| words(code) + data_words + runtime.words();
        let needs_free_memory =
            wants("_HEAP_END") || calls.callees_first().any(|id| calls.is_recursive(id));
        let goal = USABLE_WORDS - if needs_free_memory { COMFORTABLE_WORDS } else { 0 };
        if may_outline && data_words < USABLE_WORDS {
            let wanted = total(&code).saturating_sub(goal);
            outline(&mut code, wanted, sources, &mut Budget::new(super::WORK));
        }
        let Some(free) = USABLE_WORDS.checked_sub(total(&code)) else {
            sizes.extend(big_data(&[pinned, others].concat()));
            return Err(too_large(
                total(&code),
                [words(&code), data_words, runtime.words()],
                sizes,
            ));
        };
        // With a stack too, the heap gets half; its size is a multiple of two words.
        let heap_words = if wants("_STACK_LIMIT") { free / 4 * 2 } else { free / 2 * 2 };
        lines.extend([pinned, code, pool, others].concat());
        let imports = storage.imports.iter().filter(|name| !wants(name)).cloned().collect();
        // A large float's digits run on toward the stack, and so no heap may come after them.
        let mut tail = if wants("_HEAP_END") {
            vec![("_FREE", heap_words), ("_HEAP_END", 0), ("_DIGITS", digits), ("_STACK_END", 0)]
        } else {
            vec![("_DIGITS", digits), ("_FREE", 0)]
        };
        tail.retain(|&(name, _)| match name {
            "_DIGITS" => wants(name),
            "_STACK_END" => wants("_STACK_LIMIT"),
            _ => true,
        });
        Ok(Self { lines, runtime, routine_labels, imports, tail })
    }

    /// The program as one module, which imports the runtime's routines.
    pub(super) fn module_text(&self, sources: &Sources) -> Text {
        let mut text = self.own_text(sources);
        let mut address = 2 * (words(&self.lines) + self.runtime.words());
        let mut rest = Vec::new();
        for &(label, words) in &self.tail {
            rest.extend([
                Line::new(Content::Origin(address as u16)),
                Line::reserve(0).labelled(label),
            ]);
            address += 2 * words;
        }
        rest[0].heading = Some("the runtime is linked before these".to_owned());
        rest.extend(self.imports.iter().map(|name| Line::new(Content::Import(name.clone()))));
        rest.extend(self.runtime.wants.iter().map(|name| Line::new(Content::Export(name.clone()))));
        text.extend(&rest, sources);
        text
    }

    /// The program with the runtime after it: one file that needs no linking.
    pub(super) fn whole_text(&self, sources: &Sources) -> String {
        let mut text = self.own_text(sources).text + &self.runtime.text + "\n";
        let mut address = 2 * (words(&self.lines) + self.runtime.words());
        for &(label, words) in &self.tail {
            text += &columns(label, "$", "=0", None);
            address += 2 * words;
            text += &if words > 0 {
                columns("", "@", &format!("/{address:03X}"), None)
            } else {
                String::new()
            };
        }
        text
    }

    fn own_text(&self, sources: &Sources) -> Text {
        let mut text = Text::default();
        text.push(&format!("; {MARK}\n"), None);
        text.extend(&self.lines, sources);
        text
    }
}

/// The words that the program must have free to print its floats; 0 if it prints none.
fn float_digits(program: &Program, calls: &CallGraph) -> usize {
    let mut most = 0;
    for block in calls.callees_first().flat_map(|id| &program.functions[id].blocks) {
        for instruction in &block.instructions {
            if let Op::PutNumber(format) = instruction.op
                && format.conversion == 'f'
            {
                most = most.max(FLOAT_DIGIT_WORDS + usize::from(format.digits()));
            }
        }
    }
    most
}

/// The size of each labelled piece of data.
fn big_data(lines: &[Line]) -> Vec<(usize, String)> {
    let pieces = lines.chunk_by(|_, next| next.labels.is_empty());
    pieces
        .filter_map(|piece| {
            Some((
                words(piece),
                format!("`{}`", piece[0].labels.iter().find(|it| !it.starts_with('_'))?),
            ))
        })
        .collect()
}

fn too_large(
    total: usize,
    [code, data, runtime]: [usize; 3],
    mut sizes: Vec<(usize, String)>,
) -> Diagnostic {
    let (needed, excess) = (2 * total, 2 * (total - USABLE_WORDS));
    let [code, data, runtime] = [code, data, runtime].map(|words| 2 * words);
    sizes.sort_by_key(|(words, _)| std::cmp::Reverse(*words));
    let largest: Vec<_> =
        sizes.iter().take(5).map(|(words, name)| format!("{name} {}", 2 * words)).collect();
    let largest = largest.join(", ");
    Diagnostic::error(text!(
        "the program does not fit in the MVN's memory: it needs {needed} bytes, {excess} too many",
        "o programa não cabe na memória da MVN: precisa de {needed} bytes, {excess} a mais do que há"
    ))
    .help(text!(
        "code takes {code} bytes, data {data} and the runtime library {runtime}; the largest parts are {largest}",
        "o código ocupa {code} bytes, os dados {data} e a biblioteca de execução {runtime}; as maiores partes são {largest}"
    ))
    .help(super::how_to_fit())
}
