//! The teacher's solution. It runs once on every input of a case, before any submission does.
//!
//! A digest of each run's results is kept, up to [`MOST_DIGESTS`]. In a larger space one digest
//! stands for a block of runs, and the reference goes over a block again only for a submission that
//! differs from it somewhere in that block. So memory does not grow with the inputs.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use mvn_source::{Diagnostic, Span, Text, text};

use crate::inputs::Input;
use crate::spec::{Case, Row};
use crate::stage::{Program, Stage};
use crate::trial::Trial;

const MOST_DIGESTS: u64 = 1 << 14;

#[derive(Debug)]
pub(crate) struct Reference {
    program: Arc<Program>,
    /// How many runs a digest stands for. The last block of a row may be shorter.
    pub block_size: usize,
    /// For each row, the digest of each block.
    digests: Vec<Vec<u64>>,
}

/// A submission's run, until it is compared with the reference's.
pub(crate) struct Outcome {
    pub input: Input,
    pub digest: u64,
    /// It has failed already, whatever the reference does.
    pub has_problems: bool,
}

impl Reference {
    /// The failure is an error, or a warning where no grade depends on the reference.
    pub(crate) fn run(case: &Case, program: Arc<Program>) -> Result<Self, Diagnostic> {
        let block_size = case.runs().div_ceil(MOST_DIGESTS).max(1) as usize;
        let mut digests = Vec::new();
        for (number, row) in case.rows.iter().enumerate() {
            let stage = Stage::new(case, row, &program).map_err(|(it, span)| misfit(it, span))?;
            let mut of_row = Vec::new();
            let mut block = Vec::new();
            let mut room = None;
            for input in case.space.inputs() {
                let trial =
                    Trial::run_in(&mut room, &stage, &input).map_err(|it| misfit(it, case.span))?;
                if let Some(problem) = trial.bad_ending().or_else(|| trial.unexpected().pop()) {
                    return Err(failure(case, case.describe(number, &input), problem));
                }
                block.push(trial.digest());
                if block.len() == block_size {
                    of_row.push(digest_of(block.drain(..)));
                }
            }
            of_row.push(digest_of(block.into_iter()));
            digests.push(of_row);
        }
        Ok(Self { program, block_size, digests })
    }

    /// Leaves in `block`, which is the one with that number in its row, only the runs whose
    /// results are not the reference's.
    pub(crate) fn keep_the_wrong(
        &self,
        case: &Case,
        row: usize,
        number: usize,
        block: &mut Vec<Outcome>,
    ) {
        if self.digests[row][number] == digest_of(block.iter().map(|it| it.digest)) {
            block.clear();
        } else if self.block_size > 1
            && let Ok(stage) = Stage::new(case, &case.rows[row], &self.program)
        {
            let mut room = None;
            block.retain(|run| {
                !Trial::run_in(&mut room, &stage, &run.input)
                    .is_ok_and(|it| it.digest() == run.digest)
            });
        }
    }

    /// Runs again on one input, to say where a submission's results are not its own.
    pub(crate) fn differences(&self, trial: &Trial, row: &Row, input: &Input) -> Vec<Text> {
        let stage = Stage::new(trial.stage.case, row, &self.program);
        let again = stage.as_ref().ok().and_then(|stage| Trial::run(stage, input).ok());
        again.map_or_else(Vec::new, |reference| trial.differences_from(&reference))
    }
}

/// Most blocks have one run, whose digest then serves as it is.
fn digest_of(digests: impl Iterator<Item = u64>) -> u64 {
    let combine = |earlier: u64, next: u64| {
        let mut hasher = DefaultHasher::new();
        (earlier, next).hash(&mut hasher);
        hasher.finish()
    };
    digests.reduce(combine).unwrap_or(0)
}

fn misfit(cause: Text, span: Span) -> Diagnostic {
    Diagnostic::error(text!("in the reference, {cause}", "na referência, {cause}", cause)).at(span)
}

fn failure(case: &Case, run: Option<Text>, problem: Text) -> Diagnostic {
    let cause = match run {
        Some(run) => text!("the reference fails on {run}", "a referência falha com {run}", run),
        None => text!("the reference fails this case", "a referência falha neste caso"),
    };
    let is_needed = !case.compare.is_empty() || !case.space.axes.is_empty();
    let diagnostic = if is_needed {
        Diagnostic::error(cause)
    } else {
        Diagnostic::warning("reference-fails", cause)
    };
    diagnostic.at(case.span).help(problem)
}
