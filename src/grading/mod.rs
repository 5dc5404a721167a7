//! `mvn test`: runs a spec's cases on each submission, and reports.

mod case;
mod places;
mod replay;
mod reports;
mod spec;
mod submission;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use indicatif::ProgressBar;
use mvn_driver::Workspace;
use spec::Spec;
use submission::Grader;

use crate::cli::Test;
use crate::failure::{self, Outcome, Status};
use crate::host::files;
use crate::locale::say;

/// How one case went. It passed if there are no problems.
#[derive(Clone, Default)]
struct Verdict {
    problems: Vec<String>,
    replay: Option<String>,
    steps: u64,
    cycles: u64,
    words: usize,
}

struct Grade {
    folder: PathBuf,
    verdicts: Vec<Verdict>,
}

impl Verdict {
    fn failed(problem: String) -> Self {
        Self { problems: vec![problem], ..Self::default() }
    }

    fn passed(&self) -> bool {
        self.problems.is_empty()
    }
}

pub(crate) fn test(options: &Test) -> Outcome {
    let mut workspace = Workspace::new(Default::default());
    let home = options.spec.parent().unwrap_or(Path::new(""));
    let spec = workspace
        .read(&files::Host, &options.spec)
        .and_then(|file| Spec::read(&file, &mut workspace.diagnostics));
    let spec = failure::conclude(&mut workspace, spec)?;
    let grader = Grader::new(&spec, home, &mut workspace);
    let grader = failure::conclude(&mut workspace, grader)?;
    let folders =
        if options.folders.is_empty() { vec![home.to_owned()] } else { options.folders.clone() };
    let outputs = [&options.report, &options.junit, &options.csv];
    let inputs: Vec<_> = folders
        .iter()
        .flat_map(|folder| spec.sources.iter().map(|name| folder.join(name)))
        .collect();
    files::keep_apart(
        &[inputs, vec![options.spec.clone()]].concat(),
        outputs.into_iter().flatten(),
    )?;

    let grades = grade_all(&grader, &spec, &folders);
    let writers = [reports::json, reports::junit, reports::csv];
    let written: Vec<_> = outputs
        .into_iter()
        .zip(writers)
        .filter_map(|(path, write)| Some((path.as_deref()?, write(&spec, &grades))))
        .collect();
    let saved = files::replace(
        &written.iter().map(|(path, text)| (*path, text.as_bytes())).collect::<Vec<_>>(),
    );
    let shown = if written.iter().any(|(path, _)| files::is_stream(path)) {
        Ok(())
    } else {
        files::print(&reports::text(&spec, &grades))
    };
    saved?;
    if grades.iter().flat_map(|grade| &grade.verdicts).all(Verdict::passed) {
        shown
    } else {
        Err(Status::BadInput.into())
    }
}

fn grade_all(grader: &Grader, spec: &Spec, folders: &[PathBuf]) -> Vec<Grade> {
    let progress = if folders.len() > 1 {
        ProgressBar::new(folders.len() as u64)
    } else {
        ProgressBar::hidden()
    };
    let next = AtomicUsize::new(0);
    let work = || {
        let mut graded = Vec::new();
        while let at = next.fetch_add(1, Ordering::Relaxed)
            && let Some(folder) = folders.get(at)
        {
            // A bug of ours that one submission finds must not cost the class its grades.
            let verdicts =
                catch_unwind(AssertUnwindSafe(|| grader.grade(folder))).unwrap_or_else(|_| {
                    let cause = say!(
                        "the toolchain failed on this submission; please report it",
                        "as ferramentas falharam nesta entrega; por favor relate isto"
                    );
                    vec![Verdict::failed(cause); spec.cases.len()]
                });
            graded.push((at, Grade { folder: folder.clone(), verdicts }));
            progress.inc(1);
        }
        graded
    };
    let mut graded = thread::scope(|scope| {
        let count =
            thread::available_parallelism().map_or(1, usize::from).min(folders.len()).min(16);
        let helpers: Vec<_> = (1..count)
            .flat_map(|_| {
                thread::Builder::new().stack_size(crate::STACK_BYTES).spawn_scoped(scope, work)
            })
            .collect();
        let mut graded = work();
        graded.extend(helpers.into_iter().flat_map(|helper| helper.join().unwrap_or_default()));
        graded
    });
    progress.finish_and_clear();
    graded.sort_by_key(|(at, _)| *at);
    graded.into_iter().map(|(_, grade)| grade).collect()
}
