//! The memory past the program: `heap → | digits | ← stack`. None of it is loaded.
//!
//! The digits of a number are built there before it is printed. Those of a large float run on
//! toward the stack, and so no heap may come after them.

use mvn_core::Opcode;
use mvn_ir::{CallGraph, Op, Program};

use super::line::{Content, Line, Operand};
use super::runtime::Runtime;

/// The most digits that an integer has, in octal.
const INTEGER_DIGITS: usize = 11;
/// The digits of a float below 2^69, besides those after the point.
const FLOAT_DIGITS: usize = 22;

/// What a program keeps there.
pub(super) struct FreeMemory {
    pub has_heap: bool,
    /// It has a stack that is checked, and so takes what room it can get.
    has_stack: bool,
    /// The words that may be pushed after a check.
    stack_margin: usize,
    /// The words that are set aside for an integer's digits; 0 if no number is built.
    digit_words: usize,
    /// The words that must be free, to print its numbers and for what it pushes unchecked.
    pub least_words: usize,
}

impl FreeMemory {
    pub(super) fn of(
        program: &Program,
        calls: &CallGraph,
        runtime: &Runtime,
        stack_margin: usize,
    ) -> Self {
        let mut free = Self {
            has_heap: runtime.wants.contains("_HEAP_END"),
            has_stack: runtime.wants.contains("_STACK_LIMIT"),
            stack_margin,
            digit_words: 0,
            least_words: 0,
        };
        if runtime.wants.contains("_DIGITS") {
            // One word comes before the digits.
            let (integer, float) = most_digits(program, calls);
            free.digit_words = 1 + integer;
            free.least_words = 1 + integer.max(float);
        }
        // A program that could not make one call is told so when it is built.
        if free.has_stack {
            free.least_words += stack_margin;
        }
        free
    }

    /// The constant that the stack's pointer, which is an `MM`, is compared with.
    pub(super) fn stack_limit(&self) -> Option<Line> {
        let lowest = if self.has_heap { "_STACK_END" } else { "_FREE" };
        let margin = i16::try_from(2 * self.stack_margin).unwrap_or(i16::MAX);
        let limit = Operand::Label(lowest.to_owned(), margin);
        let line = Line::new(Content::Instruction(Opcode::Store, limit));
        self.has_stack.then(|| line.labelled("_STACK_LIMIT"))
    }

    /// The labels that divide `spare` words and the least ones, each with the words that it takes.
    pub(super) fn labels(&self, spare: usize) -> Vec<(&'static str, usize)> {
        let mut labels = Vec::new();
        if self.has_heap {
            // With a stack too, the heap gets half. Its size is a multiple of two words.
            let heap = if self.has_stack { spare / 4 * 2 } else { spare / 2 * 2 };
            labels.extend([("_FREE", heap), ("_HEAP_END", 0)]);
        }
        if self.digit_words > 0 {
            labels.push(("_DIGITS", self.digit_words));
        }
        if !self.has_heap {
            labels.push(("_FREE", 0));
        } else if self.has_stack {
            labels.push(("_STACK_END", 0));
        }
        labels
    }
}

/// The most digits of an integer that the program prints, and of an ordinary float.
fn most_digits(program: &Program, calls: &CallGraph) -> (usize, usize) {
    let mut integer = INTEGER_DIGITS;
    let mut float = 0;
    for block in calls.callees_first().flat_map(|id| &program.functions[id].blocks) {
        for instruction in &block.instructions {
            let Op::PutNumber(format) = instruction.op else { continue };
            let digits = usize::from(format.digits());
            if format.conversion == 'f' {
                float = float.max(FLOAT_DIGITS + digits);
            } else {
                integer = integer.max(digits);
            }
        }
    }
    (integer, float)
}
