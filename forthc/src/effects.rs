//! Stack effects. A word has one if its depth at each point is the same by every path.
//!
//! In `: square dup * ;` the depth goes 0, 1, 0, and `dup` reaches one cell down, so the word takes
//! one cell and gives one. `trace` finds this by following every path, and gives up where two paths
//! meet at different depths, as in `IF 1 THEN`. Words are taken in order, so a call has the effect
//! already found for its callee.

use mvn_source::{Diagnostic, RunTimeError, Span, text};

use crate::code::{Code, Definition, EXECUTE, MAIN, Op, WordId};

/// A deeper stack is kept in memory.
const DEEPEST: usize = 48;
/// A recursive word whose effect still changes after this many traces has none.
const MOST_ROUNDS: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Effect {
    /// The most cells that any path reaches down to.
    pub takes: usize,
    /// What stands in their place at the end; `None` if it never returns.
    pub gives: Option<usize>,
    /// Before each operation that can run, counted from below the cells taken.
    pub depths: Vec<Option<usize>>,
}

pub(crate) struct Effects {
    pub words: Vec<Option<Effect>>,
    /// For each word, the cells that it takes before it can first branch.
    surely_takes: Vec<usize>,
    /// For each word with an effect, the fewest cells that a path through it reaches down to.
    pub least_takes: Vec<usize>,
    /// For each word, whether it may end the program, with `BYE` or `ABORT`.
    may_stop: Vec<bool>,
}

/// An operation that runs whenever its word does.
struct SureStep {
    at: usize,
    /// The depth before it, counted from that at the word's start.
    depth: isize,
    /// The cells that it surely takes.
    takes: isize,
}

impl Effects {
    pub(crate) fn of(code: &Code) -> Self {
        let mut effects = Self::with_execute_in_memory(code);
        // `EXECUTE` can have an effect only if none of the words that it chooses among uses it.
        effects.infer(EXECUTE, &code.words[EXECUTE]);
        for &id in code.order.iter().chain([&EXECUTE]) {
            effects.infer(id, &code.words[id]);
        }
        effects
    }

    /// With an effect `EXECUTE` would hold cells of its own, which a debugger could not show.
    pub(crate) fn with_execute_in_memory(code: &Code) -> Self {
        let count = code.words.len();
        let mut effects = Self {
            words: vec![None; count],
            surely_takes: vec![0; count],
            least_takes: vec![0; count],
            may_stop: vec![false; count],
        };
        for &id in &code.order {
            effects.infer(id, &code.words[id]);
        }
        effects
    }

    /// A recursive call is first taken never to return, then to have the effect found so far.
    fn infer(&mut self, id: WordId, word: &Definition) {
        self.may_stop[id] = word.steps.iter().any(|(op, _)| self.may_stop(op));
        self.words[id] = Some(Effect::default());
        let calls_itself = word.steps.iter().any(|(op, _)| *op == Op::Call(id));
        let mut is_settled = false;
        for _ in 0..MOST_ROUNDS {
            let effect = self.trace(word);
            is_settled = effect == self.words[id] || !calls_itself;
            self.words[id] = effect;
            if is_settled {
                break;
            }
        }
        if !is_settled {
            self.words[id] = None;
        }
        let lacking = self.opening(word).into_iter().map(|step| step.takes - step.depth);
        self.surely_takes[id] = lacking.fold(0, isize::max) as usize;
        self.least_takes[id] = self.least_takes(word, id).unwrap_or(self.surely_takes[id]);
    }

    fn may_stop(&self, op: &Op) -> bool {
        match *op {
            Op::Call(callee) => self.may_stop[callee],
            _ => matches!(op, Op::Halt | Op::Fail(RunTimeError::Aborted)),
        }
    }

    /// Follows every path, keeping for each operation the fewest cells reached on a way to it.
    /// `None` if the word has no effect, or no path ends.
    fn least_takes(&self, word: &Definition, id: WordId) -> Option<usize> {
        let effect = self.words[id].as_ref()?;
        let mut fewest = vec![usize::MAX; word.steps.len()];
        let mut at_ends = Vec::new();
        let mut pending = vec![(0, 0)];
        while let Some((at, reached)) = pending.pop() {
            let Some(depth) = effect.depths[at] else { continue };
            if fewest[at] <= reached {
                continue;
            }
            fewest[at] = reached;
            let op = &word.steps[at].0;
            let takes = match *op {
                Op::Call(callee) => self.least_takes[callee],
                _ => op.effect().0,
            };
            let reached = reached.max((effect.takes + takes).saturating_sub(depth));
            if *op == Op::Exit || self.may_stop(op) {
                at_ends.push(reached);
            }
            pending.extend(op.target().map(|target| (target, reached)));
            if op.continues() {
                pending.push((at + 1, reached));
            }
        }
        at_ends.into_iter().min()
    }

    /// The operations of a word as far as its first branch.
    fn opening(&self, word: &Definition) -> Vec<SureStep> {
        let mut steps = Vec::new();
        let mut depth = 0;
        for (at, (op, _)) in word.steps.iter().enumerate() {
            let surely_takes = match *op {
                Op::Call(callee) => self.surely_takes[callee],
                _ => op.effect().0,
            };
            steps.push(SureStep { at, depth, takes: surely_takes as isize });
            if op.target().is_some() || !op.continues() || self.may_stop(op) {
                break;
            }
            let Some((takes, Some(gives))) = self.effect(op) else { break };
            depth += gives as isize - takes as isize;
        }
        steps
    }

    /// The cells that an operation takes, and those that it gives if it returns.
    fn effect(&self, op: &Op) -> Option<(usize, Option<usize>)> {
        match op {
            Op::Call(callee) => {
                self.words[*callee].as_ref().map(|effect| (effect.takes, effect.gives))
            }
            Op::Primitive(primitive) if primitive.sees_the_stack() => None,
            _ => Some((op.effect().0, Some(op.effect().1))),
        }
    }

    fn trace(&self, word: &Definition) -> Option<Effect> {
        let mut depths = vec![None; word.steps.len()];
        let mut pending = vec![(0, 0isize)];
        let mut lowest = 0;
        let mut at_exit = None;
        while let Some((at, depth)) = pending.pop() {
            // A word that has an error may stop short.
            match depths.get_mut(at)?.replace(depth) {
                Some(earlier) if earlier == depth => continue,
                Some(_) => return None,
                None => {}
            }
            let op = &word.steps[at].0;
            let (takes, gives) = self.effect(op)?;
            lowest = lowest.min(depth - takes as isize);
            if *op == Op::Exit && at_exit.replace(depth).is_some_and(|other| other != depth) {
                return None;
            }
            let Some(gives) = gives else { continue };
            let after = depth - takes as isize + gives as isize;
            if let Some(target) = op.target() {
                // `?DUP IF` keeps its cell only where it does not jump.
                let dropped = isize::from(matches!(op, Op::JumpIfZeroElseKeep(_)));
                pending.push((target, after - dropped));
            }
            if op.continues() {
                pending.push((at + 1, after));
            }
        }
        let from_bottom = |depth: isize| (depth - lowest) as usize;
        let effect = Effect {
            takes: from_bottom(0),
            gives: at_exit.map(from_bottom),
            depths: depths.into_iter().map(|it| it.map(from_bottom)).collect(),
        };
        effect.depths.iter().flatten().all(|&depth| depth <= DEEPEST).then_some(effect)
    }

    /// The error for an underflow that the top level is sure to have.
    pub(crate) fn sure_underflow(&self, code: &Code) -> Option<Diagnostic> {
        let main = &code.words[MAIN];
        let step = self.opening(main).into_iter().find(|step| step.depth < step.takes)?;
        Some(underflow(main.steps[step.at].1, step.takes, step.depth))
    }
}

pub(crate) fn underflow(span: Option<Span>, takes: isize, depth: isize) -> Diagnostic {
    Diagnostic::error(text!(
        "stack underflow: this takes {takes} from the stack, which holds {depth}",
        "faltam valores na pilha: esta palavra retira {takes}, mas a pilha tem {depth}"
    ))
    .at(span)
    .help(text!(
        "in Forth the operands come first, as in `2 3 +`",
        "em Forth, os operandos vêm antes, como em `2 3 +`"
    ))
}

/// The depth of the return stack before each operation, which must not depend on the path.
pub(crate) fn return_depths(word: &Definition) -> Result<Vec<Option<usize>>, Diagnostic> {
    let mut depths = vec![None; word.steps.len()];
    let mut pending = vec![(0, 0usize)];
    while let Some((at, depth)) = pending.pop() {
        let (op, span) = &word.steps[at];
        let unbalanced = || unbalanced(span.or(word.span));
        match depths[at].replace(depth) {
            Some(earlier) if earlier == depth => continue,
            Some(_) => return Err(unbalanced()),
            None => {}
        }
        let after = match *op {
            Op::Do => Some(depth + 2),
            Op::ToReturn => Some(depth + 1),
            Op::FromReturn => depth.checked_sub(1),
            Op::Loop { .. } => depth.checked_sub(2),
            Op::PickReturn(below) => (below < depth).then_some(depth),
            Op::Exit => (depth == 0).then_some(0),
            _ => Some(depth),
        };
        pending.extend(op.target().map(|target| (target, depth)));
        let after = after.ok_or_else(unbalanced)?;
        if op.continues() {
            pending.push((at + 1, after));
        }
    }
    Ok(depths)
}

fn unbalanced(span: Option<Span>) -> Diagnostic {
    let cause = text!(
        "the return stack is not balanced here",
        "a pilha de retorno não está equilibrada aqui"
    );
    let fix = text!(
        "each `>R` needs its `R>` in the same word and on every path; `I` needs a loop, and `EXIT` in one an `UNLOOP`",
        "cada `>R` precisa de um `R>` na mesma palavra, em todos os caminhos; `I` só vale dentro de um laço, e para sair de um laço com `EXIT` é preciso usar `UNLOOP` antes"
    );
    Diagnostic::error(cause).at(span).help(fix)
}
