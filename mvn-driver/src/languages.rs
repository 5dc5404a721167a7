//! The table of languages. A row here brings a new one to every command.

use mvn_ir::Language;
use mvn_source::{Diagnostics, SourceFile, Survey, Text, text};

use crate::Target;
use crate::targets::HAS_TEXT_TARGETS;

static FRONT_ENDS: &[FrontEnd] = &[
    FrontEnd {
        comment: Some("//"),
        includes: birlc::includes,
        has_probes: true,
        ..FrontEnd::new(birlc::LANGUAGE, birlc::STARTER, birlc::survey)
    },
    FrontEnd {
        comment: Some("//"),
        has_probes: true,
        ..FrontEnd::new(pl0c::LANGUAGE, pl0c::STARTER, pl0c::survey)
    },
    FrontEnd {
        comment: Some("#"),
        reads_arguments: true,
        ..FrontEnd::new(kipplec::LANGUAGE, kipplec::STARTER, kipplec::survey)
    },
    FrontEnd {
        comment: Some("\\"),
        starter_output: "42 \n",
        own_targets: if HAS_TEXT_TARGETS { &[(Target::Ewvm, forthc::to_ewvm)] } else { &[] },
        includes: forthc::includes,
        ..FrontEnd::new(forthc::LANGUAGE, forthc::STARTER, forthc::survey)
    },
    FrontEnd {
        own_targets: if HAS_TEXT_TARGETS {
            &[(Target::V0, l0c::to_v0), (Target::C, l0c::to_c)]
        } else {
            &[]
        },
        ..FrontEnd::new(l0c::LANGUAGE, l0c::STARTER, l0c::survey)
    },
];

/// From a source straight to a target's text, with no IR between them.
type BackEnd = fn(&SourceFile, &mut Diagnostics) -> Option<String>;

/// A compiled language, and all that the toolchain knows of it.
#[derive(Debug)]
pub struct FrontEnd {
    /// Its name, its extensions and its stages.
    pub language: Language,
    starter: &'static str,
    survey: fn(&SourceFile) -> Survey,
    starter_output: &'static str,
    /// What starts a comment that goes to the end of its line.
    comment: Option<&'static str>,
    own_targets: &'static [(Target, BackEnd)],
    pub(crate) includes: fn(&str) -> Vec<&str>,
    /// On the JVM its arguments are its input.
    pub(crate) reads_arguments: bool,
    /// `--check` can look for mistakes in its source.
    pub(crate) has_probes: bool,
}

impl FrontEnd {
    const fn new(
        language: Language,
        starter: &'static str,
        survey: fn(&SourceFile) -> Survey,
    ) -> Self {
        Self {
            language,
            starter,
            survey,
            starter_output: "42\n",
            comment: None,
            own_targets: &[],
            includes: |_| Vec::new(),
            reads_arguments: false,
            has_probes: false,
        }
    }

    /// Every compiled language.
    pub fn all() -> &'static [Self] {
        FRONT_ENDS
    }

    /// The language with this name, however it is spelled: `PL/0` is `pl0`, and `BIRL++` is `birl`.
    pub fn named(name: &str) -> Result<&'static Self, Text> {
        let plain = name.to_lowercase().replace(['/', '+'], "");
        FRONT_ENDS.iter().find(|it| it.language.name == plain).ok_or_else(|| {
            let names = Self::names();
            text!("the languages are {names}", "as linguagens são {names}")
        })
    }

    /// The names of all the languages, with commas between them.
    pub fn names() -> String {
        FRONT_ENDS.iter().map(|it| it.language.name).collect::<Vec<_>>().join(", ")
    }

    /// The names and the pieces of a source, for an editor.
    pub fn survey(&self, file: &SourceFile) -> Survey {
        (self.survey)(file)
    }

    /// The names of the files that a source may ask to include, as it writes them.
    pub fn includes<'a>(&self, text: &'a str) -> Vec<&'a str> {
        (self.includes)(text)
    }

    /// Whether this language can be compiled for `target`.
    pub fn has_target(&self, target: Target) -> bool {
        target.takes_ir() || self.own_back_end(target).is_some()
    }

    pub(crate) fn own_back_end(&self, target: Target) -> Option<BackEnd> {
        let row = self.own_targets.iter().find(|(own, _)| *own == target);
        row.map(|(_, back_end)| *back_end)
    }
}

/// A small program for a new project to start from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Starter {
    /// The name of its file.
    pub file_name: String,
    /// Its text.
    pub source: &'static str,
    /// The lines of a test file's case that it passes.
    pub case: String,
    /// What starts a comment in its language; `None` if that has none.
    pub comment: Option<&'static str>,
}

impl Starter {
    /// The starter of a compiled language, or of `asm`.
    pub fn in_language(name: &str) -> Result<Self, Text> {
        if matches!(name.to_lowercase().as_str(), "asm" | "assembly") {
            return Ok(Self {
                file_name: "main.asm".to_owned(),
                source: mvn_asm::STARTER,
                case: "set = { N = 21 }\nexpect = { RESULT = 42 }".to_owned(),
                comment: Some(";"),
            });
        }
        let Ok(front_end) = FrontEnd::named(name) else {
            let names = FrontEnd::names();
            return Err(text!("the languages are asm, {names}", "as linguagens são asm, {names}"));
        };
        Ok(Self {
            file_name: format!("main.{}", front_end.language.extensions[0]),
            source: front_end.starter,
            case: format!("stdout = {:?}", front_end.starter_output),
            comment: front_end.comment,
        })
    }
}
