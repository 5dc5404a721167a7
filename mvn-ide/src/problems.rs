//! The errors and warnings of a text, as the commands give them.

use mvn_source::{Diagnostic, Edit, Span, Text, text};

use crate::document::Document;
use crate::{Project, Range, TextEdit};

/// An error or a warning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// Its place; the start of the text if it is about the whole.
    pub range: Range,
    /// Whether it stops the build.
    pub is_error: bool,
    /// The name of the warning.
    pub name: Option<&'static str>,
    /// The cause.
    pub message: Text,
    /// The ways to mend it, in words.
    pub advice: Vec<Text>,
    /// Other places that have to do with it.
    pub related: Vec<(Range, Text)>,
    /// The ways to mend it that are one edit each, the likeliest first.
    pub fixes: Vec<Fix>,
}

/// A quick fix.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fix {
    /// What it does.
    pub title: Text,
    /// The change.
    pub edit: TextEdit,
}

impl Project {
    /// What `mvn build` would say of a text; or `mvn-asm`, of a module that imports names.
    pub fn problems(&self, name: &str) -> Vec<Problem> {
        let Some(document) = self.documents.get(name) else { return Vec::new() };
        let built = document.built();
        let with_all_advice = |it: &Diagnostic| it.clone().with_look_alikes(&built.sources);
        built.diagnostics.iter().map(|it| problem(document, &with_all_advice(it))).collect()
    }
}

fn problem(document: &Document, diagnostic: &Diagnostic) -> Problem {
    // The build may add files of its own, such as the assembly that a compiler wrote.
    let is_own = |span: &Span| span.file() == document.file().id();
    let related = diagnostic.related_places().iter().filter(|(span, _)| is_own(span));
    let edits = diagnostic.edits().iter().filter(|edit| is_own(&edit.span));
    // What is wrong in an included file is shown on the line that led there, and says where it is.
    let place = diagnostic.span().filter(is_own).or(related.clone().map(|it| it.0).next());
    let included = diagnostic.span().filter(|it| !is_own(it) && document.may_include());
    let elsewhere = included.map(|span| document.built().sources.place(span));
    let whence = elsewhere.map(|place| text!("it is at {place}", "o problema está em {place}"));
    Problem {
        range: place.map(|it| document.range(it)).unwrap_or_default(),
        is_error: diagnostic.is_error(),
        name: diagnostic.name(),
        message: diagnostic.message().clone(),
        advice: whence.into_iter().chain(diagnostic.fixes().to_vec()).collect(),
        related: related.map(|(span, remark)| (document.range(*span), remark.clone())).collect(),
        fixes: edits.map(|edit| fix(document, edit)).collect(),
    }
}

fn fix(document: &Document, edit: &Edit) -> Fix {
    let old = document.file().slice(edit.span);
    let new = edit.text.trim();
    let title = if old.is_empty() {
        text!("Add `{new}`", "Acrescentar `{new}`")
    } else {
        text!("Change `{old}` to `{new}`", "Trocar `{old}` por `{new}`")
    };
    Fix { title, edit: TextEdit { range: document.range(edit.span), text: edit.text.clone() } }
}
