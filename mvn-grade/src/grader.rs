//! Building each submission with the teacher's modules. A submission is not trusted.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use mvn_asm::Portability;
use mvn_core::Model;
use mvn_debug::Build;
use mvn_driver::{Files, Recipe, Workspace};
use mvn_ir::Type;
use mvn_link::Module;
use mvn_source::{Locale, Text};

use crate::spec::{Case, Spec};
use crate::verdict::{self, Verdict};
use crate::{Grade, Report, case};

const MOST_ERRORS: usize = 3;

/// A test file with the teacher's modules, ready for any number of submissions.
#[derive(Debug)]
pub struct Grader {
    spec: Spec,
    recipe: Recipe,
    before: Vec<Module>,
    after: Vec<Module>,
    /// It holds the teacher's files, and each submission starts from a copy.
    workspace: Workspace,
}

/// A submission's program.
pub(crate) struct Built {
    pub build: Arc<Build>,
    pub workspace: Workspace,
    /// The names of its files, the teacher's included, in the order of linking.
    pub file_names: Vec<String>,
}

impl Grader {
    /// Reads a test file, and the teacher's modules beside it; `None` after an error.
    /// What there is to say of them is left in `workspace`.
    pub fn new(test_file: &Path, files: &dyn Files, workspace: &mut Workspace) -> Option<Self> {
        let file = workspace.read(files, test_file)?;
        let spec = Spec::read(&file, &mut workspace.diagnostics)?;

        let mut recipe = Recipe::for_machine(spec.model);
        recipe.int = spec.int_bits.map(|bits| if bits == 16 { Type::I16 } else { Type::I32 });
        recipe.keep = spec.cases.iter().flat_map(Case::names).collect();
        let home = test_file.parent().unwrap_or(Path::new(""));
        let [before, after] = [&spec.link_before, &spec.link_after].map(|names| {
            let paths: Vec<_> = names.iter().map(|name| home.join(name)).collect();
            recipe.modules(&paths, files, workspace)
        });

        // What is denied is asked of the students, not of the teacher's own text.
        let mut for_students = workspace.clone();
        for_students.take_diagnostics();
        for_students.distrust(spec.policy.clone());
        if spec.policy.denies_all() && spec.model != Model::Standard {
            recipe.assembly.portability = Portability::Warn(recipe.assembly.format);
        }
        Some(Self { spec, recipe, before: before?, after: after?, workspace: for_students })
    }

    /// Runs every case on the sources that `files` holds. Reports call the submission `name`.
    pub fn grade(&self, name: &str, files: &dyn Files) -> Grade {
        let mut builds = HashMap::new();
        let mut verdicts = Vec::new();
        for case in &self.spec.cases {
            // A case is given the program that the same flags would give a command. Assembly is
            // the same whatever is kept, so its cases share one build.
            let is_compiled = case.sources.iter().any(|it| self.recipe.language_of(it).is_some());
            let keep = if is_compiled { case.names() } else { Vec::new() };
            let built = builds
                .entry((&case.sources, keep))
                .or_insert_with_key(|(sources, keep)| self.build(sources, keep, files));
            verdicts.push(match built {
                Ok(built) => case::run(&self.spec, case, built),
                Err(errors) => Verdict::failed(errors.clone()),
            });
        }
        Grade { name: name.to_owned(), verdicts }
    }

    /// The grade of a submission that could not be tried: every case fails for this cause.
    pub fn refuse(&self, name: &str, cause: Text) -> Grade {
        let verdicts = vec![Verdict::failed(cause); self.spec.cases.len()];
        Grade { name: name.to_owned(), verdicts }
    }

    /// Writes a report of grades that this grader gave.
    pub fn report(&self, report: Report, grades: &[Grade], locale: Locale) -> String {
        report.write(&self.spec, grades, locale)
    }

    /// The program, or its first errors.
    fn build(&self, names: &[PathBuf], keep: &[String], files: &dyn Files) -> Result<Built, Text> {
        let mut workspace = self.workspace.clone();
        let mut recipe = self.recipe.clone();
        recipe.keep = keep.to_vec();
        if let Some(own) = recipe.modules(names, files, &mut workspace) {
            let modules = [&self.before[..], &own, &self.after].concat();
            if let Some(build) = recipe.program(&modules, &mut workspace)
                && !workspace.diagnostics.has_errors()
            {
                let file_names = modules.into_iter().map(|module| module.name).collect();
                return Ok(Built { build: Arc::new(build), workspace, file_names });
            }
        }
        let errors = workspace.diagnostics.iter().filter(|it| it.is_error()).take(MOST_ERRORS);
        let errors: Vec<_> = errors.map(|it| verdict::render(it, &workspace.sources)).collect();
        Err(verdict::lines(&errors))
    }
}
