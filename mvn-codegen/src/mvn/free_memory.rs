//! The memory past the program: `heap → | digits | ← stack`. None of it is loaded.
//!
//! The digits of a number are built there before it is printed. Those of a large float run on
//! toward the stack, and so no heap may come after them.

use mvn_core::Opcode;
use mvn_ir::{CallGraph, Op, Program};

use super::line::Line;
use super::runtime::Runtime;

/// The most digits that an integer has, in octal.
const DIGIT_WORDS: usize = 11;
/// What printing a float below 2^69 asks for, besides a word for each digit after the point.
const FLOAT_DIGIT_WORDS: usize = 28;

/// What a program keeps there.
pub(super) struct FreeMemory {
    pub has_heap: bool,
    has_stack: bool,
    has_digits: bool,
    /// The words that must be free for the program to print its numbers.
    pub least_words: usize,
}

impl FreeMemory {
    pub(super) fn of(program: &Program, calls: &CallGraph, runtime: &Runtime) -> Self {
        let has_digits = runtime.wants.contains("_DIGITS");
        Self {
            has_heap: runtime.wants.contains("_HEAP_END"),
            has_stack: runtime.wants.contains("_STACK_LIMIT"),
            has_digits,
            least_words: float_digits(program, calls).max(if has_digits { DIGIT_WORDS } else { 0 }),
        }
    }

    /// The constant that the stack's pointer, which is an `MM`, is compared with.
    pub(super) fn stack_limit(&self) -> Option<Line> {
        let lowest = if self.has_heap { "_STACK_END" } else { "_FREE" };
        self.has_stack.then(|| Line::naming(Opcode::Store, lowest).labelled("_STACK_LIMIT"))
    }

    /// The labels that divide `spare` words and the least ones, each with the words that it takes.
    pub(super) fn labels(&self, spare: usize) -> Vec<(&'static str, usize)> {
        let mut labels = Vec::new();
        if self.has_heap {
            // With a stack too, the heap gets half. Its size is a multiple of two words.
            let heap = if self.has_stack { spare / 4 * 2 } else { spare / 2 * 2 };
            labels.extend([("_FREE", heap), ("_HEAP_END", 0)]);
        }
        if self.has_digits {
            labels.push(("_DIGITS", DIGIT_WORDS));
        }
        if !self.has_heap {
            labels.push(("_FREE", 0));
        } else if self.has_stack {
            labels.push(("_STACK_END", 0));
        }
        labels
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
