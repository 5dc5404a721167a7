//! Building a submission, which is not trusted.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use mvn_debug::Build;
use mvn_driver::{Recipe, Workspace};
use mvn_ir::Type;
use mvn_link::{Layout, Module, Program};
use mvn_source::{Diagnostic, Diagnostics, Sources, text};

use super::spec::Spec;
use super::{Verdict, case};
use crate::host::files;
use crate::locale;

const MOST_SOURCE_BYTES: u64 = 256 << 10;
const LONGEST_MESSAGE: usize = 1500;

pub(super) struct Grader<'a> {
    spec: &'a Spec,
    recipe: Recipe,
    /// The teacher's, which go before the student's and after.
    modules: [Vec<Module>; 2],
    paths: [Vec<PathBuf>; 2],
    sources: Sources,
}

impl<'a> Grader<'a> {
    pub(super) fn new(spec: &'a Spec, home: &Path, workspace: &mut Workspace) -> Option<Self> {
        let mut recipe = Recipe::for_machine(spec.machine);
        recipe.int = spec
            .int_bits
            .as_ref()
            .map(|bits| if *bits.get_ref() == 16 { Type::I16 } else { Type::I32 });
        let paths = [&spec.link_before, &spec.link_after]
            .map(|names| names.iter().map(|name| home.join(name)).collect::<Vec<_>>());
        let [before, after] =
            paths.each_ref().map(|paths| recipe.modules(paths, &files::Host, workspace));
        Some(Self {
            spec,
            recipe,
            modules: [before?, after?],
            paths,
            sources: workspace.sources.clone(),
        })
    }

    pub(super) fn grade(&self, folder: &Path) -> Vec<Verdict> {
        let mut builds = HashMap::new();
        let verdicts = self.spec.cases().map(|case| {
            let names = self.spec.sources_of(case);
            match builds.entry(names).or_insert_with(|| self.build(folder, names)) {
                Ok((build, paths)) => case::run(self.spec, case, build, paths),
                Err(problem) => Verdict::failed(problem.clone()),
            }
        });
        verdicts.collect()
    }

    /// The program and all its files, or the first errors.
    fn build(&self, folder: &Path, names: &[PathBuf]) -> Result<(Build, Vec<PathBuf>), String> {
        let mut policy = mvn_driver::Policy::default();
        self.spec.deny.iter().for_each(|name| _ = policy.deny(name.get_ref()));
        let mut workspace = Workspace::new(policy);
        workspace.sources = self.sources.clone();
        let paths: Result<Vec<_>, _> = names.iter().map(|name| locate(folder, name)).collect();
        let paths = paths.map_err(|error| workspace.diagnostics.push(error)).unwrap_or_default();
        let modules =
            self.recipe.modules(&paths, &files::Host, &mut workspace).filter(|_| !paths.is_empty());
        let linked = modules.and_then(|modules| {
            let modules = [self.modules[0].clone(), modules, self.modules[1].clone()].concat();
            mvn_link::link(&modules, Layout::Fit, &mut workspace.diagnostics)
        });
        linked
            .iter()
            .filter(|_| !self.spec.deny.is_empty())
            .for_each(|it| it.module().lint(&mut workspace.diagnostics));
        let diagnostics = workspace.take_diagnostics();
        if let Some(linked) = linked.filter(|_| !diagnostics.has_errors()) {
            let build = Build {
                sources: workspace.sources,
                program: Program::new(&linked, self.spec.machine),
            };
            return Ok((build, [&self.paths[0][..], &paths, &self.paths[1]].concat()));
        }
        let errors = diagnostics.iter().filter(|it| it.is_error()).take(3);
        Err(errors
            .map(|error| render(error.clone(), &workspace.sources))
            .collect::<Vec<_>>()
            .join("\n"))
    }
}

pub(super) fn render(error: Diagnostic, sources: &Sources) -> String {
    Diagnostics::from(error)
        .render(sources, locale::current())
        .trim_end()
        .chars()
        .take(LONGEST_MESSAGE)
        .collect()
}

/// A small regular file under `folder`, reached by no symbolic link. Letter case may differ.
fn locate(folder: &Path, name: &Path) -> Result<PathBuf, Diagnostic> {
    let refuse_link = |path: &Path| {
        let name = path.display();
        let cause = text!(
            "`{name}` is a symbolic link, and is not followed",
            "`{name}` é um link simbólico, e não é seguido"
        );
        if path.is_symlink() { Err(Diagnostic::error(cause)) } else { Ok(()) }
    };
    // Without its trailing slash, which would hide a link.
    let mut path: PathBuf = folder.components().collect();
    refuse_link(&path)?;
    for part in name {
        let in_any_case = || {
            let entries = fs::read_dir(Path::new(".").join(&path)).ok()?.take(10_000).flatten();
            entries.map(|entry| entry.file_name()).filter(|it| it.eq_ignore_ascii_case(part)).min()
        };
        let spelled = path.join(part).symlink_metadata().is_err().then(in_any_case).flatten();
        path.push(spelled.as_deref().unwrap_or(part));
        refuse_link(&path)?;
    }
    let (found, name) = (
        path.symlink_metadata().map_err(|error| files::cannot_read(&path, &error))?,
        path.display(),
    );
    if !found.is_file() || found.len() > MOST_SOURCE_BYTES {
        return Err(Diagnostic::error(text!(
            "`{name}` is not a regular file of at most 256 KiB",
            "`{name}` não é um arquivo comum de até 256 KiB"
        )));
    }
    Ok(path)
}
