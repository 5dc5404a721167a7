//! `mvn test`: grades each folder, in parallel, and writes the reports.

mod folder;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use indicatif::ProgressBar;
use mvn_driver::{Policy, Workspace};
use mvn_grade::{Grade, Grader, Report};
use mvn_source::text;

use crate::cli::{self, Test};
use crate::failure::{self, Failure, Outcome, Status};
use crate::host::guard::{Guard, Output};
use crate::host::{files, output};
use crate::locale;
use folder::Folder;

const USUAL_SPEC: &str = "tests.toml";
const MOST_THREADS: usize = 16;

pub(super) fn test(options: &Test) -> Outcome {
    let (spec, folders) = spec_and_folders(options)?;
    let guard = Guard::new();
    let mut workspace = Workspace::new(Policy::default());
    let grader = Grader::new(&spec, &guard, &mut workspace);
    let grader = failure::conclude(&mut workspace, grader)?;
    let asked = [
        (&options.report, Report::Json),
        (&options.junit, Report::Junit),
        (&options.csv, if options.csv_style == "pt" { Report::PortugueseCsv } else { Report::Csv }),
    ];
    let asked: Vec<_> =
        asked.into_iter().filter_map(|(path, report)| Some((path.as_ref()?, report))).collect();

    let grades = grade_all(&grader, &folders, &guard);
    let write = |report| grader.report(report, &grades, locale::current());
    // Only now does the guard know every source. If it refuses, the grades are still shown.
    let saved = save(&asked, write, &guard);
    let has_standard_output = asked.iter().all(|(path, _)| !files::is_stream(path));
    let shown = if has_standard_output { output::print(write(Report::Text)) } else { Ok(()) };
    saved?;
    if grades.iter().all(Grade::passed) { shown } else { Err(Status::BadInput.into()) }
}

/// Where no test file is named it is the working folder's, or else that of the one folder named.
fn spec_and_folders(options: &Test) -> Outcome<(PathBuf, Vec<PathBuf>)> {
    let mut folders = options.folders.clone();
    let spec = match &options.spec {
        Some(spec) if !spec.is_dir() => spec.clone(),
        first_folder => {
            folders.splice(..0, first_folder.clone());
            match &folders[..] {
                _ if Path::new(USUAL_SPEC).exists() => USUAL_SPEC.into(),
                [only] if only.join(USUAL_SPEC).exists() => only.join(USUAL_SPEC),
                _ => return Err(no_spec()),
            }
        }
    };
    if folders.is_empty() {
        folders.push(spec.parent().unwrap_or(Path::new("")).to_owned());
    }
    Ok((spec, folders))
}

fn no_spec() -> Failure {
    let mvn = cli::called_name();
    let fix = if Path::new("pom.xml").exists() {
        cli::not_maven()
    } else {
        text!(
            "name the test file, as in `{mvn} test lab1.toml`; `{mvn} new` starts a project that has one",
            "informe o arquivo de testes, como em `{mvn} test lab1.toml`; `{mvn} new` cria um projeto que já tem um"
        )
    };
    Failure::usage(text!(
        "there is no `{USUAL_SPEC}` here",
        "não há um arquivo `{USUAL_SPEC}` nesta pasta"
    ))
    .help(fix)
}

fn save(asked: &[(&PathBuf, Report)], write: impl Fn(Report) -> String, guard: &Guard) -> Outcome {
    let mut outputs = Vec::new();
    for &(path, report) in asked {
        outputs.push((guard.permit(path, Output::Record)?, write(report)));
    }
    output::replace(&outputs)
}

/// Each thread takes the next folder that nobody has, until there are none.
fn grade_all(grader: &Grader, folders: &[PathBuf], guard: &Guard) -> Vec<Grade> {
    let progress = if folders.len() > 1 {
        ProgressBar::new(folders.len() as u64)
    } else {
        ProgressBar::hidden()
    };
    let next = AtomicUsize::new(0);
    let work = || {
        let mut graded = Vec::new();
        while let at = next.fetch_add(1, Ordering::Relaxed)
            && let Some(path) = folders.get(at)
        {
            graded.push((at, grade(grader, &Folder { path, guard })));
            progress.inc(1);
        }
        graded
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let mut graded = thread::scope(|scope| {
        let helper =
            |_| thread::Builder::new().stack_size(crate::STACK_BYTES).spawn_scoped(scope, work);
        let helpers: Vec<_> =
            (1..cores.min(folders.len()).min(MOST_THREADS)).flat_map(helper).collect();
        let mut graded = work();
        graded.extend(helpers.into_iter().flat_map(|helper| helper.join().unwrap_or_default()));
        graded
    });
    progress.finish_and_clear();
    graded.sort_by_key(|(at, _)| *at);
    graded.into_iter().map(|(_, grade)| grade).collect()
}

fn grade(grader: &Grader, folder: &Folder) -> Grade {
    let is_here = folder.path.as_os_str().is_empty();
    let name = files::name(if is_here { Path::new(".") } else { folder.path });
    // A bug of ours that one submission finds must not cost the class its grades.
    catch_unwind(AssertUnwindSafe(|| grader.grade(&name, folder))).unwrap_or_else(|_| {
        let cause = text!(
            "the toolchain failed on this submission; please report it",
            "as ferramentas falharam nesta entrega; por favor, relate este erro"
        );
        grader.refuse(&name, cause)
    })
}
