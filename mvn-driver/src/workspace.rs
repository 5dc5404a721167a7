//! The files that one job has read, and what there is to say about them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use mvn_asm::Expansion;
use mvn_link::Module;
use mvn_source::{Diagnostic, Diagnostics, SourceFile, Sources};

use crate::policy::milder_kind;
use crate::waivers::Waivers;
use crate::{Files, FrontEnd, Group, Policy, Warning};

/// The texts and diagnostics of a build, and of the run that follows it.
#[derive(Clone, Debug)]
pub struct Workspace {
    /// The texts that the diagnostics point into.
    pub sources: Sources,
    /// What there is to say. A warning is judged as it is pushed.
    pub diagnostics: Diagnostics,
    judge: Judge,
    trusts_comments: bool,
    told: Told,
    pub(crate) kept: BTreeSet<String>,
    included: BTreeSet<PathBuf>,
}

/// What the current run has said already.
#[derive(Clone, Debug, Default)]
struct Told {
    notices: BTreeSet<&'static str>,
    warnings: usize,
    errors: usize,
}

/// All that decides what becomes of a warning.
#[derive(Clone, Debug)]
struct Judge {
    policy: Policy,
    waivers: Vec<Arc<Waivers>>,
}

impl Judge {
    fn judge(&self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let name = match diagnostic.name() {
            Some(name) if !diagnostic.is_error() => name,
            _ => return Some(diagnostic),
        };
        debug_assert!(Warning::named(name).is_some(), "`{name}` is not in the table of warnings");
        let names = [name, milder_kind(name).unwrap_or(name)];
        let is_waived = |span| {
            self.waivers.iter().any(|waivers| names.iter().any(|name| waivers.cover(name, span)))
        };
        if diagnostic.span().is_some_and(is_waived) {
            return None;
        }
        self.policy.judge(name, diagnostic)
    }
}

impl Workspace {
    /// A workspace with no files yet.
    pub fn new(policy: Policy) -> Self {
        let mut workspace = Self {
            sources: Sources::new(),
            diagnostics: Diagnostics::new(),
            judge: Judge { policy, waivers: Vec::new() },
            trusts_comments: true,
            told: Told::default(),
            kept: BTreeSet::new(),
            included: BTreeSet::new(),
        };
        workspace.screen_diagnostics();
        workspace
    }

    /// Holds the files read from now on to `policy`, whatever their comments say. They are a
    /// student's, and the policy is the teacher's.
    pub fn distrust(&mut self, policy: Policy) {
        self.trusts_comments = false;
        self.judge.policy = policy;
        self.screen_diagnostics();
    }

    /// Reads and decodes a file. A failure becomes a diagnostic.
    pub fn read(&mut self, files: &dyn Files, name: &Path) -> Option<Arc<SourceFile>> {
        let file = self.load(files, name);
        self.accept(file)
    }

    /// The expansion of the assembly that was read from `path`, if it has constants, macros or
    /// includes. Its errors are reported when it is assembled.
    pub fn expand(
        &mut self,
        file: &SourceFile,
        path: &Path,
        files: &dyn Files,
    ) -> Option<Expansion> {
        if !mvn_asm::has_macros(file) {
            return None;
        }
        let expansion = Expansion::of(file, path, &mut |path| self.load(files, path));
        self.included.extend(expansion.included().map(Path::to_owned));
        Some(expansion)
    }

    /// A compiled language's source, which was read from `path`, with the files that it includes.
    /// One that cannot be read is reported only if the compiler comes to it.
    pub fn include(
        &mut self,
        front_end: &FrontEnd,
        file: Arc<SourceFile>,
        path: &Path,
        files: &dyn Files,
    ) -> Arc<SourceFile> {
        let joined = file.with_includes(path, front_end.includes, &mut |it| self.load(files, it));
        let Some(joined) = joined else { return file };
        self.included.extend(joined.included_paths().iter().cloned());
        Arc::new(joined)
    }

    /// Runs a stage of a front end. What it says of an included file is said at its place there.
    pub(crate) fn hear<T>(
        &mut self,
        file: &SourceFile,
        stage: impl FnOnce(&mut Diagnostics) -> T,
    ) -> T {
        if file.included_paths().is_empty() {
            return stage(&mut self.diagnostics);
        }
        let mut said = Diagnostics::new();
        let result = stage(&mut said);
        for diagnostic in said.iter() {
            self.diagnostics.push(file.restore_diagnostic(diagnostic.clone()));
        }
        result
    }

    /// The files that sources have asked to include, found or not.
    pub fn included(&self) -> impl Iterator<Item = &Path> {
        self.included.iter().map(PathBuf::as_path)
    }

    fn load(&mut self, files: &dyn Files, name: &Path) -> Result<Arc<SourceFile>, Diagnostic> {
        let contents = files.read(name)?;
        let file = self.sources.add_bytes(&contents.name, &contents.bytes)?;
        if self.trusts_comments
            && let Some(waivers) = Waivers::of(&file)
        {
            self.judge.waivers.push(Arc::new(waivers));
            self.screen_diagnostics();
        }
        Ok(file)
    }

    /// The value of a result, whose error becomes a diagnostic.
    pub fn accept<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(error)).ok()
    }

    /// Looks for likely mistakes in a module that a person wrote.
    pub fn lint(&mut self, module: &Module) {
        // Compiled code is not linted, but any file can claim to be compiled, with a comment.
        let was_compiled_here = module.words().any(|word| word.statement.is_some());
        if module.compiled.is_some() && !was_compiled_here && !self.trusts_comments {
            let mut unmarked = module.clone();
            unmarked.compiled = None;
            unmarked.lint(&mut self.diagnostics);
        } else {
            module.lint(&mut self.diagnostics);
        }
    }

    /// What becomes of a warning from a run. Of each [notice](Group::Notices), only the first that
    /// is not silenced is given, and past the [limit](Diagnostics::LIMIT) nothing is.
    pub fn judge_in_run(&mut self, warning: Diagnostic) -> Option<Diagnostic> {
        let judged = self.judge.judge(warning)?;
        let notice = judged.name().and_then(Warning::named).filter(|it| it.group == Group::Notices);
        if notice.is_some_and(|notice| !self.told.notices.insert(notice.name)) {
            return None;
        }
        let count = if judged.is_error() { &mut self.told.errors } else { &mut self.told.warnings };
        *count += 1;
        (*count <= Diagnostics::LIMIT).then_some(judged)
    }

    /// Starts another run, whose warnings are given anew.
    pub fn start_run(&mut self) {
        self.told = Told::default();
    }

    /// What was asked of warnings.
    pub fn policy(&self) -> &Policy {
        &self.judge.policy
    }

    /// The diagnostics so far, which the workspace then forgets.
    pub fn take_diagnostics(&mut self) -> Diagnostics {
        let taken = std::mem::take(&mut self.diagnostics);
        self.screen_diagnostics();
        taken
    }

    /// Those names of a [recipe](crate::Recipe::keep) that a build must keep to be the same as
    /// this one.
    pub fn kept(&self) -> impl Iterator<Item = &str> {
        self.kept.iter().map(String::as_str)
    }

    fn screen_diagnostics(&mut self) {
        let judge = self.judge.clone();
        self.diagnostics.screen_with(move |diagnostic| judge.judge(diagnostic));
    }
}
