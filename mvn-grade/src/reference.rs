//! The teacher's solution. It runs once on every input of a case, before any submission does.

use std::sync::Arc;

use mvn_source::{Diagnostic, Span, Text, text};

use crate::inputs::Input;
use crate::spec::{Case, Row};
use crate::stage::{Program, Stage};
use crate::trial::Trial;

#[derive(Debug)]
pub(crate) struct Reference {
    program: Arc<Program>,
    /// Of each run, in their order.
    pub digests: Vec<u64>,
}

impl Reference {
    /// The failure is an error, or a warning where no grade depends on the reference.
    pub(crate) fn run(case: &Case, program: Arc<Program>) -> Result<Self, Diagnostic> {
        let mut digests = Vec::new();
        for (number, row) in case.rows.iter().enumerate() {
            let stage = Stage::new(case, row, &program).map_err(|(it, span)| misfit(it, span))?;
            for input in case.space.inputs() {
                let trial = Trial::run(&stage, &input).map_err(|it| misfit(it, case.span))?;
                if let Some(problem) = trial.bad_ending().or_else(|| trial.unexpected().pop()) {
                    return Err(failure(case, case.describe(number, &input), problem));
                }
                digests.push(trial.digest());
            }
        }
        Ok(Self { program, digests })
    }

    /// Runs again on one input, to say where a submission's results are not its own.
    pub(crate) fn differences(&self, trial: &Trial, row: &Row, input: &Input) -> Vec<Text> {
        let stage = Stage::new(trial.stage.case, row, &self.program);
        let again = stage.as_ref().ok().and_then(|stage| Trial::run(stage, input).ok());
        again.map_or_else(Vec::new, |reference| trial.differences_from(&reference))
    }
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
