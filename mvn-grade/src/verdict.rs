//! How a submission did. Messages are kept in both languages until a report is written.

use mvn_source::{Diagnostic, Locale, Sources, Text};

const LONGEST_MESSAGE: usize = 1500;
pub(crate) const MOST_PROBLEMS: usize = 8;

/// The results of one submission, with a verdict for each case.
#[derive(Clone, Debug)]
pub struct Grade {
    pub(crate) name: String,
    pub(crate) verdicts: Vec<Verdict>,
}

impl Grade {
    /// Whether every case passed.
    pub fn passed(&self) -> bool {
        self.verdicts.iter().all(Verdict::passed)
    }
}

/// How one case went. It passed if there are no problems.
#[derive(Clone, Debug, Default)]
pub(crate) struct Verdict {
    pub problems: Vec<Text>,
    pub replay: Option<Text>,
    pub steps: u64,
    pub cycles: u64,
    pub words: usize,
    /// In a case of several runs.
    pub count: Option<Count>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Count {
    pub tried: u64,
    pub failed: u64,
}

impl Verdict {
    pub(crate) fn failed(problem: Text) -> Self {
        Self { problems: vec![problem], ..Self::default() }
    }

    pub(crate) fn passed(&self) -> bool {
        self.problems.is_empty()
    }
}

pub(crate) fn in_each_language(say: impl Fn(Locale) -> String) -> Text {
    Text::new(say(Locale::English), say(Locale::Portuguese))
}

/// Texts as the lines of one.
pub(crate) fn lines(texts: &[Text]) -> Text {
    in_each_language(|locale| {
        texts.iter().map(|text| text.get(locale)).collect::<Vec<_>>().join("\n")
    })
}

/// An error with its line quoted, cut to a length that a report can bear.
pub(crate) fn render(error: &Diagnostic, sources: &Sources) -> Text {
    in_each_language(|locale| {
        error.render(sources, locale).trim_end().chars().take(LONGEST_MESSAGE).collect()
    })
}
