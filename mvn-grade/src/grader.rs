//! Building each submission with the teacher's modules. A submission is not trusted.
//!
//! What the class shares is done once: the test file is read, the teacher's modules are assembled,
//! and the reference is run. Each submission is then built from a copy of that workspace, and each
//! case becomes a [sweep] of its runs.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use mvn_asm::Portability;
use mvn_core::Model;
use mvn_driver::{Files, Recipe, Workspace};
use mvn_ir::Type;
use mvn_link::Module;
use mvn_source::{Diagnostic, Locale, SourceFile, Text};

use crate::confined::Confined;
use crate::reference::Reference;
use crate::spec::{Case, Spec};
use crate::stage::Program;
use crate::sweep::{self, Submission};
use crate::verdict::{self, Verdict};
use crate::{Grade, Report, reader, syntax};

const MOST_ERRORS: usize = 3;

/// A test file with the teacher's modules, ready for any number of submissions.
#[derive(Debug)]
pub struct Grader {
    spec: Spec,
    recipe: Recipe,
    before: Vec<Module>,
    after: Vec<Module>,
    /// For each case that compares with one.
    references: Vec<Option<Reference>>,
    /// It holds the teacher's files, and each submission starts from a copy.
    workspace: Workspace,
}

impl Grader {
    /// Reads a test file, and the teacher's modules beside it; `None` after an error.
    /// What there is to say of them is left in `workspace`.
    pub fn new(test_file: &Path, files: &dyn Files, workspace: &mut Workspace) -> Option<Self> {
        let file = workspace.read(files, test_file)?;
        let spec = reader::read(&file, &mut workspace.diagnostics)?;

        let mut recipe = Recipe::for_machine(spec.model);
        recipe.int = spec.int_bits.map(|bits| if bits == 16 { Type::I16 } else { Type::I32 });
        recipe.base = spec.base;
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
        let before = before?;
        let after = after?;
        let references = Vec::new();
        let mut grader = Self { spec, recipe, before, after, references, workspace: for_students };
        grader.references = grader.run_references(home, files, workspace)?;

        let assembly = &mut grader.recipe.assembly;
        if let Some(generation) = grader.spec.strict {
            assembly.portability = Portability::Require(generation);
        } else if grader.spec.policy.denies_all() && grader.spec.model != Model::Standard {
            assembly.portability = Portability::Warn(assembly.format);
        }
        Some(grader)
    }

    /// The files of the teacher's solution that the text of a test file names, if it can be read.
    pub fn references_in(test_file: &SourceFile) -> Vec<PathBuf> {
        let Ok(written) = syntax::parse(test_file) else { return Vec::new() };
        let of_cases = written.cases.into_iter().filter_map(|case| case.into_inner().reference);
        of_cases.flatten().chain(written.reference).collect()
    }

    /// Runs every case on the sources that `files` holds. Reports call the submission `name`.
    pub fn grade(&self, name: &str, files: &dyn Files) -> Grade {
        let mut builds = HashMap::new();
        let mut verdicts = Vec::new();
        for (case, reference) in self.spec.cases.iter().zip(&self.references) {
            let built = builds
                .entry((&case.sources, self.kept_for(case, &case.sources)))
                .or_insert_with_key(|(sources, keep)| self.submission(sources, keep, files));
            let verdict = match built {
                Ok(submission) => sweep::judge(&self.spec, case, reference.as_ref(), submission),
                Err(errors) => Err(errors.clone()),
            };
            verdicts.push(verdict.unwrap_or_else(Verdict::failed));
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

    /// A case is given the program that the same flags would give a command. Assembly is the same
    /// whatever is kept, so its cases share one build.
    fn kept_for(&self, case: &Case, sources: &[PathBuf]) -> Vec<String> {
        let is_compiled = sources.iter().any(|it| self.recipe.language_of(it).is_some());
        if is_compiled { case.names() } else { Vec::new() }
    }

    /// `None` after an error.
    fn run_references(
        &self,
        home: &Path,
        files: &dyn Files,
        workspace: &mut Workspace,
    ) -> Option<Vec<Option<Reference>>> {
        let errors = workspace.diagnostics.error_count();
        let mut builds = HashMap::new();
        let mut references = Vec::new();
        for case in &self.spec.cases {
            if case.reference.is_empty() {
                references.push(None);
                continue;
            }
            let paths: Vec<_> = case.reference.iter().map(|name| home.join(name)).collect();
            let keep = self.kept_for(case, &paths);
            let program = builds.entry((paths, keep)).or_insert_with_key(|(paths, keep)| {
                self.build(paths, keep, files, workspace).map(|(program, _)| Arc::new(program))
            });
            let outcome = Reference::run(case, program.clone()?);
            let reference = outcome.map_err(|failure| workspace.diagnostics.push(failure)).ok();
            // With nothing to compare, it was run only to try the case itself.
            references.push(if case.compare.is_empty() { None } else { reference });
        }
        (workspace.diagnostics.error_count() == errors).then_some(references)
    }

    /// The submission, or its first errors.
    fn submission(
        &self,
        names: &[PathBuf],
        keep: &[String],
        files: &dyn Files,
    ) -> Result<Submission, Text> {
        let mut workspace = self.workspace.clone();
        if let Some((mut program, exported)) =
            self.build(names, keep, &Confined(files), &mut workspace)
            && !workspace.diagnostics.has_errors()
        {
            program.is_checked = self.spec.is_checked();
            return Ok(Submission { program, workspace, exported });
        }
        let mut errors: Vec<&Diagnostic> = Vec::new();
        for error in workspace.diagnostics.iter().filter(|it| it.is_error()) {
            if errors.len() < MOST_ERRORS && !errors.iter().any(|earlier| error.repeats(earlier)) {
                errors.push(error);
            }
        }
        let errors: Vec<_> =
            errors.iter().map(|it| verdict::render(it, &workspace.sources)).collect();
        Err(verdict::lines(&errors))
    }

    /// These files between the teacher's modules, and the names that they export.
    fn build(
        &self,
        names: &[PathBuf],
        keep: &[String],
        files: &dyn Files,
        workspace: &mut Workspace,
    ) -> Option<(Program, Vec<String>)> {
        let mut recipe = self.recipe.clone();
        recipe.keep = keep.to_vec();
        let own = recipe.modules(names, files, workspace)?;
        let exports = own.iter().flat_map(Module::exports).filter(|it| it.address.is_some());
        let exported = exports.map(|export| export.name.clone()).collect();
        let modules = [&self.before[..], &own, &self.after].concat();
        let build = recipe.program(&modules, workspace)?;
        let program = Program {
            is_compiled: build.has_statements(),
            build: Arc::new(build),
            file_names: modules.into_iter().map(|module| module.name).collect(),
            last_given_file: self.workspace.sources.iter().map(SourceFile::id).max(),
            is_checked: false,
        };
        Some((program, exported))
    }
}
