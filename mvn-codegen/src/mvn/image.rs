//! The whole program in memory.
//!
//! ```text
//! 000 jump to the code | 002 error word | 004 three constants | 00A main's variables
//! code | runtime | constants | runtime's data | other data | frames | heap → | digits | ← stack
//! ```

use std::collections::BTreeMap;

use mvn_ir::{Budget, FunctionId, Program};
use mvn_link::Compiled;
use mvn_source::{Diagnostic, Sources};

use super::code::Routines;
use super::constants;
use super::data::Data;
use super::emit::Text;
use super::free_memory::FreeMemory;
use super::is_smallest;
use super::line::{Content, Line, words};
use super::lower::lower;
use super::outline::outline;
use super::runtime::Runtime;
use super::storage::Storage;
use super::too_large::Usage;

/// The last word is left out, so that a byte can always be read as the high half of a word.
const USABLE_WORDS: usize = 2047;
const MARK: Compiled = Compiled { error_word: 2 };
/// A program that needs free memory is made smaller, at some cost in speed, until it has this much.
const COMFORTABLE_WORDS: usize = 1300;

pub(super) struct Image {
    /// From address 0 to the end of the frames.
    pub lines: Vec<Line>,
    pub routine_labels: BTreeMap<FunctionId, String>,
    /// The labels of the free memory, each with the words that it takes.
    tail: Vec<(&'static str, usize)>,
}

impl Image {
    pub(super) fn build(
        routines: &Routines,
        storage: &mut Storage,
        sources: &Sources,
    ) -> Result<Self, Diagnostic> {
        let Routines { program, calls, .. } = *routines;
        let mut routine_labels = BTreeMap::new();
        for &id in routines.code.keys() {
            routine_labels.insert(id, storage.names.fresh(&program.functions[id].name));
        }
        let (mut code, parts) = lower_all(routines, &routine_labels, storage);
        let mut data = Data::variables(storage, &routines.data);
        let (mut runtime, free) = choose_runtime(routines, storage, &code, &data);
        data.add_constants(code.iter_mut().chain(runtime.lines_mut()).collect(), &free);
        data.fill_head(storage, &runtime, &routine_labels[&Program::MAIN]);

        let data_words = data.words() + free.least_words;
        let mut usage =
            Usage { code: words(&code), data: data_words, runtime: runtime.words(), parts };
        if routines.are_optimized && data_words < USABLE_WORDS {
            let recurses = calls.callees_first().any(|id| calls.is_recursive(id));
            let goal = USABLE_WORDS - if free.has_heap || recurses { COMFORTABLE_WORDS } else { 0 };
            let wanted = usage.total().saturating_sub(goal);
            outline(&mut code, wanted, sources, &mut Budget::new(super::WORK));
            usage.code = words(&code);
        }
        if is_smallest(program, routines.are_optimized) {
            runtime.absorb_into(&mut code);
            usage.runtime = runtime.words() + words(&code) - usage.code;
        }
        let Some(spare) = USABLE_WORDS.checked_sub(usage.total()) else {
            usage.name_data(&data.pinned);
            usage.name_data(&data.others);
            return Err(usage.too_large(USABLE_WORDS));
        };
        let tail = free.labels(spare);
        code.extend(runtime.code());
        Ok(Self { lines: data.around(code, runtime.data), routine_labels, tail })
    }

    /// The program's assembly: one file that needs no other.
    pub(super) fn text(&self, sources: &Sources) -> Text {
        let mut free = Vec::new();
        let mut address = 2 * words(&self.lines);
        for &(label, words) in &self.tail {
            free.push(Line::reserve(0).labelled(label));
            address += 2 * words;
            if words > 0 {
                free.push(Line::new(Content::Origin(address as u16)));
            }
        }
        free[0].heading = Some("free memory".to_owned());
        let mut text = Text::default();
        text.push(&format!("; {MARK}\n"), None);
        text.extend(&self.lines, sources);
        text.extend(&free, sources);
        text
    }
}

/// The runtime, and what it needs of the free memory. It leaves out the stack's checks if the
/// deepest recursion takes at most half of the memory that is left: a heap may want the other half.
fn choose_runtime(
    routines: &Routines,
    storage: &Storage,
    code: &[Line],
    data: &Data,
) -> (Runtime, FreeMemory) {
    let Routines { program, calls, stack, .. } = *routines;
    if let Some(most @ 1..USABLE_WORDS) = stack.most {
        let features = [routines.features, &["stack_fits"]].concat();
        let runtime = Runtime::supplying(&storage.imports, &features);
        let mut free = FreeMemory::of(program, calls, &runtime, 0);
        free.least_words += most;
        let mut lines = [code, &runtime.code()].concat();
        let numbers = constants::pool(lines.iter_mut().collect()).len();
        let head = usize::from(storage.first_variable() / 2);
        let taken = head + words(code) + runtime.words() + numbers + data.words();
        if taken + free.least_words + most <= USABLE_WORDS {
            return (runtime, free);
        }
    }
    let runtime = Runtime::supplying(&storage.imports, routines.features);
    let free = FreeMemory::of(program, calls, &runtime, stack.margin);
    (runtime, free)
}

/// The lines of all the routines, and the size and name of each.
fn lower_all(
    routines: &Routines,
    labels: &BTreeMap<FunctionId, String>,
    storage: &mut Storage,
) -> (Vec<Line>, Vec<(usize, String)>) {
    let mut code = Vec::new();
    let mut sizes = Vec::new();
    for routine in routines.code.values() {
        let name = &routines.program.functions[routine.id].name;
        let mut lines = lower(routine, routines.program, routines.calls, labels, storage);
        lines[0].heading = Some(name.clone());
        sizes.push((words(&lines), name.clone()));
        code.extend(lines);
    }
    (code, sizes)
}
