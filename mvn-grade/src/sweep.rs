//! Every run of one case on one submission. All failures are counted, and the smallest is shown.
//!
//! Each run is first held to what the case itself expects. Its results are then kept only as a
//! digest, and the digests are held to the reference's a block at a time. A run whose digest
//! differs is made again, if it is the smallest so far, to show what it gave.

use mvn_driver::Workspace;
use mvn_source::{Text, text};

use crate::inputs::Input;
use crate::reference::{Outcome, Reference};
use crate::spec::{Case, Spec};
use crate::stage::{Program, Stage};
use crate::trial::Trial;
use crate::verdict::{Count, MOST_PROBLEMS, Verdict};
use crate::{replay, rules};

/// A submission that was built.
pub(crate) struct Submission {
    pub program: Program,
    pub workspace: Workspace,
    /// By its own modules.
    pub exported: Vec<String>,
}

struct Failure<'a> {
    row: usize,
    input: Input,
    trial: Trial<'a>,
    problems: Vec<Text>,
}

struct Sweep<'a> {
    case: &'a Case,
    reference: Option<&'a Reference>,
    count: Count,
    smallest: Option<Failure<'a>>,
    /// The steps and cycles of the longest run.
    longest: (u64, u64),
    executed: [bool; 16],
}

pub(crate) fn judge(
    spec: &Spec,
    case: &Case,
    reference: Option<&Reference>,
    submission: &mut Submission,
) -> Result<Verdict, Text> {
    let Submission { program, workspace, exported } = submission;
    let stages = case.rows.iter().map(|row| Stage::new(case, row, program).map_err(|it| it.0));
    let stages = stages.collect::<Result<Vec<_>, _>>()?;
    let (count, longest, executed) = Default::default();
    let mut sweep = Sweep { case, reference, count, smallest: None, longest, executed };
    sweep.run(&stages, workspace)?;

    let mut verdict = Verdict::default();
    (verdict.steps, verdict.cycles) = sweep.longest;
    verdict.words = program.build.program.words().count();
    verdict.count = (case.runs() > 1 || case.space.is_sampled()).then_some(sweep.count);
    if let Some(failure) = sweep.smallest.take() {
        let machine = failure.trial.machine();
        (verdict.steps, verdict.cycles) = (machine.steps(), machine.cycles());
        let kept = workspace.kept().collect();
        verdict.replay =
            Some(replay::instructions(spec, failure.trial.stage, &failure.input, kept));
        verdict.problems = sweep.explain(failure);
    } else {
        let unused = case.rules.must_execute.iter().filter(|&&it| !sweep.executed[it as usize]);
        verdict.problems.extend(unused.copied().map(rules::never_executed));
    }
    verdict.problems.extend(case.rules.broken_by_program(program, exported));
    verdict.problems.truncate(MOST_PROBLEMS);
    // Where the fault is in no run in particular, the first will do.
    if !verdict.passed() && verdict.replay.is_none() {
        let input = case.space.inputs().next().unwrap_or_default();
        let kept = workspace.kept().collect();
        verdict.replay = Some(replay::instructions(spec, &stages[0], &input, kept));
    }
    Ok(verdict)
}

impl<'a> Sweep<'a> {
    fn run(&mut self, stages: &'a [Stage<'a>], workspace: &mut Workspace) -> Result<(), Text> {
        let block_size = self.reference.map_or(1, |it| it.block_size);
        let mut block = Vec::new();
        for (row, stage) in stages.iter().enumerate() {
            let mut inputs = self.case.space.inputs().peekable();
            let mut blocks_done = 0;
            let mut room = None;
            while let Some(input) = inputs.next() {
                let trial = Trial::run_in(&mut room, stage, &input)?;
                let problems = problems_of(trial, workspace);
                self.note(trial);
                let digest = trial.digest();
                let is_runaway = trial.is_runaway();
                let has_problems = !problems.is_empty();
                if has_problems {
                    self.count.failed += 1;
                    if self.is_smallest(row, &input)
                        && let Some(trial) = room.take()
                    {
                        self.smallest =
                            Some(Failure { row, input: input.clone(), trial, problems });
                    }
                }
                block.push(Outcome { input, digest, has_problems });
                if block.len() == block_size || is_runaway || inputs.peek().is_none() {
                    self.compare(stage, row, blocks_done, &mut block)?;
                    blocks_done += 1;
                }
                // The other inputs might each cost as much.
                if is_runaway {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Holds a block of runs to the reference's, and empties it.
    fn compare(
        &mut self,
        stage: &'a Stage<'a>,
        row: usize,
        number: usize,
        block: &mut Vec<Outcome>,
    ) -> Result<(), Text> {
        match self.reference {
            Some(reference) => reference.keep_the_wrong(self.case, row, number, block),
            None => block.clear(),
        }
        for Outcome { input, .. } in block.drain(..).filter(|it| !it.has_problems) {
            self.count.failed += 1;
            if self.is_smallest(row, &input) {
                let trial = Trial::run(stage, &input)?;
                self.smallest = Some(Failure { row, input, trial, problems: Vec::new() });
            }
        }
        Ok(())
    }

    fn is_smallest(&self, row: usize, input: &Input) -> bool {
        self.smallest.as_ref().is_none_or(|it| (row, input) < (it.row, &it.input))
    }

    fn note(&mut self, trial: &Trial) {
        self.count.tried += 1;
        self.longest = self.longest.max((trial.machine().steps(), trial.machine().cycles()));
        if !self.case.rules.must_execute.is_empty() {
            for (ever, now) in self.executed.iter_mut().zip(trial.conduct.executed) {
                *ever |= now.is_some();
            }
        }
    }

    fn explain(&self, Failure { row, input, trial, problems }: Failure) -> Vec<Text> {
        let mut all = Vec::from_iter(self.case.describe(row, &input).map(|run| self.summary(run)));
        all.extend(problems);
        if let Some(reference) = self.reference
            && trial.bad_ending().is_none()
        {
            all.extend(reference.differences(&trial, trial.stage.row, &input));
        }
        all
    }

    fn summary(&self, run: Text) -> Text {
        let (Count { tried, failed }, all) = (self.count, self.case.runs());
        let (runs, shown) = match self.case.rows.len() {
            1 if self.case.space.is_sampled() => (
                text!("sampled inputs", "entradas da amostra"),
                text!("the smallest of them is {run}", "a menor delas é {run}", run),
            ),
            1 => (
                text!("inputs", "entradas"),
                text!("the smallest is {run}", "a menor é {run}", run),
            ),
            _ => (text!("rows", "linhas"), text!("the first is {run}", "a primeira é {run}", run)),
        };
        if tried == all {
            return text!(
                "fails on {failed} of {all} {runs}; {shown}",
                "falha em {failed} de {all} {runs}; {shown}",
                runs,
                shown
            );
        }
        text!(
            "fails on {failed} of the first {tried} of {all} {runs}, and the rest were not tried, since a run did not end; {shown}",
            "falha em {failed} das primeiras {tried} de {all} {runs}, e as outras não foram testadas, pois uma execução não terminou; {shown}",
            runs,
            shown
        )
    }
}

fn problems_of(trial: &mut Trial, workspace: &mut Workspace) -> Vec<Text> {
    // A denied warning is likely the cause of the rest, so it comes first.
    let mut problems = trial.denied_warnings(workspace);
    if let Some(problem) = trial.bad_ending() {
        problems.push(problem);
        return problems;
    }
    let Stage { case, program, .. } = trial.stage;
    problems.extend(trial.unexpected());
    problems.extend(case.rules.broken_by_run(&trial.conduct, trial.machine().cycles(), program));
    problems
}
