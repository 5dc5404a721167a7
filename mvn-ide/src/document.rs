//! One text, and all that is worked out from it. Each thing is worked out when it is first asked
//! for, and an edit makes a new document, so that nothing is ever stale or piles up.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use crate::index::Index;
use crate::position::{Lines, Position, Range};
use mvn_asm::{AssemblySurvey, Expansion};
use mvn_driver::{
    Contents, FileKind, Files, FrontEnd, Policy, Product, Recipe, Stage, Target, Workspace,
};
use mvn_link::{Layout, Module};
use mvn_source::{Alignment, Diagnostic, Diagnostics, SourceFile, Sources, Span, text};

/// How every text of a project is built.
#[derive(Debug, Default)]
pub(crate) struct Settings {
    pub recipe: Recipe,
    pub policy: Policy,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Language {
    Assembly,
    Compiled(&'static FrontEnd),
}

impl Language {
    /// The language that is `named`, if it is one; or else that of the file's extension.
    pub(crate) fn of(file: &str, named: Option<&str>) -> Option<Self> {
        match (named.map(|name| (name, FrontEnd::named(name))), FileKind::of(Path::new(file))) {
            (Some(("asm", _)), _) => Some(Self::Assembly),
            (Some((_, Ok(front_end))), _) => Some(Self::Compiled(front_end)),
            (_, Some(FileKind::Assembly)) => Some(Self::Assembly),
            (_, Some(FileKind::Compiled(front_end))) => Some(Self::Compiled(front_end)),
            _ if is_header(file) => FrontEnd::named("birl").ok().map(Self::Compiled),
            _ => None,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Assembly => "asm",
            Self::Compiled(front_end) => front_end.language.name,
        }
    }
}

fn is_header(name: &str) -> bool {
    name.to_lowercase().ends_with(".h")
}

#[derive(Debug)]
pub(crate) struct Document {
    /// Its whole path, with `/` after each folder.
    pub name: String,
    pub language: Language,
    /// The text as the editor holds it.
    pub text: String,
    pub settings: Rc<Settings>,
    /// The texts that it could include.
    pub others: Rc<Others>,
    lines: OnceCell<Lines>,
    decoded: OnceCell<(Arc<SourceFile>, Alignment)>,
    joined: OnceCell<(Arc<SourceFile>, Workspace)>,
    built: OnceCell<Built>,
    index: OnceCell<Index>,
}

/// What the commands would make of the text, and say of it.
#[derive(Debug)]
pub(crate) struct Built {
    pub diagnostics: Diagnostics,
    pub sources: Sources,
    pub module: Option<Module>,
    pub expansion: Option<Expansion>,
}

impl Document {
    pub(crate) fn new(
        name: &str,
        language: Language,
        text: String,
        settings: Rc<Settings>,
    ) -> Self {
        Self {
            name: name.to_owned(),
            language,
            text,
            settings,
            others: Rc::default(),
            lines: OnceCell::new(),
            decoded: OnceCell::new(),
            joined: OnceCell::new(),
            built: OnceCell::new(),
            index: OnceCell::new(),
        }
    }

    pub(crate) fn with_text(&self, text: String) -> Self {
        let fresh = Self::new(&self.name, self.language, text, Rc::clone(&self.settings));
        Self { others: Rc::clone(&self.others), ..fresh }
    }

    /// Whether it may include another file: a guess that is never wrongly `false`, and costs no build.
    pub(crate) fn may_include(&self) -> bool {
        let starts_with_it = |line: &str| {
            let code = line.trim_start_matches(|c: char| !c.is_ascii_graphic());
            code.get(..7).is_some_and(|word| word.eq_ignore_ascii_case("INCLUDE"))
        };
        match self.language {
            Language::Assembly => self.text.split(['\n', '\r']).any(starts_with_it),
            Language::Compiled(front_end) => !front_end.includes(self.file().text()).is_empty(),
        }
    }

    /// A compiled language's text with the files that it includes, and the workspace that read them.
    pub(crate) fn joined(&self, front_end: &FrontEnd) -> &(Arc<SourceFile>, Workspace) {
        self.joined.get_or_init(|| {
            let mut workspace = Workspace::new(self.settings.policy.clone());
            let file = self.read(&mut workspace).unwrap_or_else(|| Arc::clone(&self.decoded().0));
            (workspace.include(front_end, file, Path::new(&self.name), &*self.others), workspace)
        })
    }

    fn read(&self, workspace: &mut Workspace) -> Option<Arc<SourceFile>> {
        let path = PathBuf::from(self.short_name());
        workspace.read(&BTreeMap::from([(path.clone(), self.text.clone().into_bytes())]), &path)
    }

    pub(crate) fn is_assembly(&self) -> bool {
        matches!(self.language, Language::Assembly)
    }

    pub(crate) fn folder(&self) -> &str {
        self.name.rsplit_once('/').map_or("", |(folder, _)| folder)
    }

    pub(crate) fn short_name(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or_default()
    }

    /// The text as the assembler and the front ends read it. Spans point into this.
    pub(crate) fn file(&self) -> &SourceFile {
        &self.decoded().0
    }

    pub(crate) fn index(&self) -> &Index {
        self.index.get_or_init(|| match self.language {
            Language::Compiled(front_end) if self.may_include() => {
                let (joined, _) = self.joined(front_end);
                let mut survey = front_end.survey(joined);
                let included = survey.leave_includes(joined);
                Index::of_compiled(self.file(), survey, included)
            }
            Language::Compiled(front_end) => {
                Index::of_compiled(self.file(), front_end.survey(self.file()), BTreeMap::new())
            }
            Language::Assembly => Index::of_assembly(self.file(), self.assembly_survey()),
        })
    }

    fn assembly_survey(&self) -> AssemblySurvey {
        let options = &self.settings.recipe.assembly;
        if self.may_include()
            && let Some(expansion) = &self.built().expansion
        {
            return expansion.survey(self.file(), options);
        }
        mvn_asm::survey(self.file(), options)
    }

    pub(crate) fn built(&self) -> &Built {
        self.built.get_or_init(|| {
            let mut workspace = Workspace::new(self.settings.policy.clone());
            let mut expansion = None;
            let module = self.build(&mut workspace, &mut expansion);
            let diagnostics = workspace.take_diagnostics();
            Built { diagnostics, sources: workspace.sources, module, expansion }
        })
    }

    /// Builds it as `mvn build` does. A module that needs others is built as `mvn-asm` does.
    fn build(
        &self,
        workspace: &mut Workspace,
        expansion: &mut Option<Expansion>,
    ) -> Option<Module> {
        let recipe = &self.settings.recipe;
        let module = match self.language {
            Language::Assembly => {
                let file = self.read(workspace)?;
                *expansion = workspace.expand(&file, Path::new(&self.name), &*self.others);
                // A file to include is no program: what it lacks may be in the one that includes it.
                if self.name.to_lowercase().ends_with(".inc") {
                    for error in expansion.iter().flat_map(Expansion::errors) {
                        workspace.diagnostics.push(error.clone());
                    }
                    return None;
                }
                recipe.assemble_expanded(&file, expansion.as_ref(), workspace)?
            }
            Language::Compiled(front_end) => {
                let (file, reader) = self.joined(front_end);
                workspace.clone_from(reader);
                if workspace.diagnostics.has_errors() {
                    return None;
                }
                let mut product = Product::default();
                // A header is no program, so only its syntax is looked at.
                product.stage = is_header(&self.name).then_some(Stage::Tree);
                if recipe.target != Target::Mvn || product.stage.is_some() {
                    recipe.translate(front_end, file, &product, workspace);
                    return None;
                }
                recipe.compile(front_end, file, workspace)?
            }
        };
        if module.imports().next().is_some() {
            workspace.lint(&module);
        } else {
            recipe.link(std::slice::from_ref(&module), Layout::Fit, workspace)?;
        }
        Some(module)
    }

    /// Where a span of the decoded text is in the editor's.
    pub(crate) fn range(&self, span: Span) -> Range {
        let raw = self.raw_range(span);
        Range::new(self.lines().position(raw.start), self.lines().position(raw.end))
    }

    pub(crate) fn raw_range(&self, span: Span) -> std::ops::Range<usize> {
        let raw = self.decoded().1.to_raw(span.range());
        self.text.floor_char_boundary(raw.start)..self.text.ceil_char_boundary(raw.end)
    }

    /// The offset in the decoded text.
    pub(crate) fn offset(&self, position: Position) -> usize {
        let offset = self.decoded().1.to_decoded(self.raw_offset(position));
        self.file().text().floor_char_boundary(offset)
    }

    pub(crate) fn raw_offset(&self, position: Position) -> usize {
        self.lines().offset(&self.text, position)
    }

    pub(crate) fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::of(&self.text))
    }

    fn decoded(&self) -> &(Arc<SourceFile>, Alignment) {
        self.decoded.get_or_init(|| {
            // A text that the commands refuse for its size is not looked into.
            let is_too_large = self.text.len() > mvn_source::MAX_SOURCE_BYTES;
            let text = if is_too_large { "" } else { &self.text };
            let file = Sources::new().add(self.short_name(), text);
            let alignment = Alignment::new(text, file.text());
            (file, alignment)
        })
    }
}

/// The texts that a document could include, by their names.
#[derive(Debug, Default)]
pub(crate) struct Others(pub BTreeMap<PathBuf, String>);

impl Files for Others {
    fn read(&self, path: &Path) -> Result<Contents, Diagnostic> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let missing = || {
            Diagnostic::error(text!("there is no file `{name}`", "o arquivo `{name}` não existe"))
        };
        Ok(Contents::new(name.clone(), self.0.get(path).ok_or_else(missing)?.clone().into_bytes()))
    }
}
