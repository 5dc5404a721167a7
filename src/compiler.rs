//! The languages and targets, and the way from a source to checked IR.

use std::path::Path;

use clap::ValueEnum;
use mvn_ir::{Language, Program, Type, Widths};
use mvn_source::{Diagnostic, Diagnostics, SourceFile, text};

use crate::host::files;

/// These keep a compilation within seconds and 512 MiB.
const MOST_OPERATIONS: usize = 300_000;
const MOST_ROUTINES: usize = 10_000;

pub(crate) const LANGUAGES: [Language; 5] =
    [birlc::LANGUAGE, pl0c::LANGUAGE, kipplec::LANGUAGE, forthc::LANGUAGE, l0c::LANGUAGE];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Target {
    #[default]
    Mvn,
    Ir,
    C,
    Jvm,
    Ewvm,
    V0,
}

impl Target {
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Mvn => "mvn",
            Self::Ir => "ir",
            Self::C => "c",
            Self::Jvm => "jar",
            Self::Ewvm => "vm",
            Self::V0 => "v0",
        }
    }

    /// The one language that it serves, if it does not serve all.
    pub(crate) fn only_language(self) -> Option<Language> {
        match self {
            Self::Ewvm => Some(forthc::LANGUAGE),
            Self::V0 => Some(l0c::LANGUAGE),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Stage {
    Tokens,
    Ast,
    Ir,
    Asm,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Compiler {
    /// For files whose extension does not say.
    pub language: Option<Language>,
    pub target: Target,
    pub is_literal: bool,
    pub int: Option<Type>,
}

/// `PL/0` is `pl0`, and `BIRL++` is `birl`.
pub(crate) fn plain_name(language: &str) -> String {
    language.to_lowercase().replace(['/', '+'], "")
}

pub(crate) fn language_named(name: &str) -> Option<Language> {
    let name = plain_name(name);
    LANGUAGES.into_iter().find(|language| language.name == name)
}

impl Compiler {
    /// `None` for assembly and machine text.
    pub(crate) fn language_of(&self, path: &Path) -> Option<Language> {
        let extension = files::extension(path);
        let by_extension = LANGUAGES
            .into_iter()
            .find(|language| language.extensions.contains(&extension.as_str()));
        self.language.filter(|_| !crate::builder::is_low_level(&extension)).or(by_extension)
    }

    pub(crate) fn translate(
        &self,
        language: Language,
        file: &SourceFile,
        diagnostics: &mut Diagnostics,
    ) -> Option<Program> {
        let mut widths = if matches!(self.target, Target::C | Target::Jvm) {
            Widths::WIDE
        } else {
            Widths::NARROW
        };
        widths.int = self.int.unwrap_or(widths.int);
        let mut program = (language.compile)(file, widths, diagnostics)?;
        let size: usize = program.functions.iter().map(|function| function.size()).sum();
        if size > MOST_OPERATIONS || program.functions.len() > MOST_ROUTINES {
            diagnostics.push(Diagnostic::error(text!(
                "the program does not fit on any target: the limits are {MOST_OPERATIONS} operations and {MOST_ROUTINES} routines",
                "o programa não cabe em nenhum alvo: os limites são {MOST_OPERATIONS} operações e {MOST_ROUTINES} rotinas"
            )));
            return None;
        }
        if let Err(fault) = program.check() {
            diagnostics.push(Diagnostic::error(text!(
                "the compiler made bad IR; please report this: {fault}",
                "o compilador gerou IR inválida; por favor relate isto: {fault}"
            )));
            return None;
        }
        if !self.is_literal {
            program.optimize();
        }
        Some(program)
    }
}
