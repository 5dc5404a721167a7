//! A text's survey, arranged for look-up by place.
//!
//! A statement that has an error may never be asked what its names mean, and that is the statement
//! being typed. There a name is taken for the innermost one in scope with its spelling.

use std::collections::{BTreeMap, HashMap};

use mvn_asm::{AssemblySurvey, Located};
use mvn_link::Address;
use mvn_source::{Class, Named, Role, SourceFile, Span, Survey};

use crate::reference::{self, Entry};

/// No more names than this with one spelling are told apart by guessing.
const MOST_HOMONYMS: usize = 256;
/// How many pieces before a `.` its record is looked for in.
const LONGEST_OPERAND: usize = 64;

#[derive(Debug, Default)]
pub(crate) struct Index {
    pub survey: Survey,
    /// Each place that stands for a name, guesses included, with the name's index in the survey.
    pub mentions: BTreeMap<Span, usize>,
    /// These three are for assembly.
    pub statements: Vec<Located>,
    pub addresses: BTreeMap<Span, Address>,
    pub exports: Vec<Span>,
    /// Where the files that it includes define each of their names.
    pub included: BTreeMap<String, Span>,
}

impl Index {
    pub(crate) fn of_compiled(
        file: &SourceFile,
        survey: Survey,
        included: BTreeMap<String, Span>,
    ) -> Self {
        Self { survey, included, ..Self::default() }.with_mentions(file)
    }

    pub(crate) fn of_assembly(file: &SourceFile, surveyed: AssemblySurvey) -> Self {
        let mut survey = surveyed.survey;
        for entry in reference::operations() {
            let named = Named::built_in(entry.name, Role::Keyword, entry.form.to_owned());
            survey.define(named).meaning = Some(entry.description());
        }
        for (span, class) in survey.pieces().to_vec() {
            if class == Class::Keyword
                && let Some(entry) = Entry::named(file.slice(span))
            {
                survey.mention_built_in(span, entry.name);
            }
        }
        Self {
            survey,
            mentions: BTreeMap::new(),
            statements: surveyed.statements,
            addresses: surveyed.addresses,
            exports: surveyed.exports,
            included: surveyed.included,
        }
        .with_mentions(file)
    }

    fn with_mentions(mut self, file: &SourceFile) -> Self {
        self.mentions = self.survey.mentions().collect();
        if self.survey.is_partial {
            self.guess_the_rest(file);
        }
        self
    }

    fn guess_the_rest(&mut self, file: &SourceFile) {
        let mut by_spelling: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, named) in self.survey.names().iter().enumerate() {
            by_spelling.entry(self.spelling(&named.name)).or_default().push(index);
        }
        for at in 0..self.survey.pieces().len() {
            let (span, class) = self.survey.pieces()[at];
            let Some(homonyms) = by_spelling.get(&self.spelling(file.slice(span))) else {
                continue;
            };
            if class != Class::Name || homonyms.len() > MOST_HOMONYMS {
                continue;
            }
            let context = self.context_before(at, file);
            let offset = span.range().start;
            let fitting = homonyms.iter().filter(|&&it| self.fits(self.named(it), context, offset));
            if let Some(&innermost) = fitting.max_by_key(|&&it| self.named(it).place) {
                self.mentions.entry(span).or_insert(innermost);
            }
        }
    }

    /// What two names have in common if they are the same name.
    pub(crate) fn spelling(&self, name: &str) -> String {
        if self.survey.ignores_case { name.to_uppercase() } else { name.to_owned() }
    }

    pub(crate) fn named(&self, index: usize) -> &Named {
        &self.survey.names()[index]
    }

    /// The mention that the cursor is in; or else one that it is at the end of.
    pub(crate) fn mention_at(&self, file: &SourceFile, offset: usize) -> Option<(Span, usize)> {
        let starts_by_then = ..=file.span(offset..usize::MAX);
        let (&span, &index) = self.mentions.range(starts_by_then).next_back()?;
        (offset <= span.range().end).then_some((span, index))
    }

    /// The piece that the cursor is in or at the end of, with its index.
    pub(crate) fn piece_at(&self, offset: usize) -> Option<(usize, Span, Class)> {
        let pieces = self.survey.pieces();
        let at = pieces.partition_point(|(span, _)| span.range().start <= offset).checked_sub(1)?;
        let (span, class) = pieces[at];
        (offset <= span.range().end).then_some((at, span, class))
    }

    pub(crate) fn mentions_of(&self, index: usize) -> impl Iterator<Item = Span> {
        self.mentions.iter().filter(move |(_, other)| **other == index).map(|(span, _)| *span)
    }

    /// What may stand at the piece with this index, going by the pieces before it.
    pub(crate) fn context_before(&self, at: usize, file: &SourceFile) -> Context {
        let before = &self.survey.pieces()[..at];
        match before.split_last() {
            Some((&(mark, Class::Operator), operand)) if matches!(file.slice(mark), "." | "->") => {
                Context::Field(self.record_of(operand, file))
            }
            Some((&(word, Class::Keyword), _)) if file.slice(word) == "struct" => Context::Tag,
            _ => Context::Anything,
        }
    }

    /// The record that `a`, `a[i]` or `a(x)` leads to, where these pieces end in one of them.
    fn record_of(&self, pieces: &[(Span, Class)], file: &SourceFile) -> Option<usize> {
        let mut depth = 0;
        for &(span, _) in pieces.iter().rev().take(LONGEST_OPERAND) {
            match file.slice(span) {
                "]" | ")" => depth += 1,
                "[" | "(" => depth -= 1,
                _ if depth > 0 => {}
                _ => return self.named(*self.mentions.get(&span)?).leads_to,
            }
        }
        None
    }

    pub(crate) fn fits(&self, named: &Named, context: Context, offset: usize) -> bool {
        let is_tag = named.role == Role::Type && named.signature.starts_with("struct ");
        let is_in_scope = named.scope.is_none_or(|scope| {
            // A block that is never closed goes on past its last token.
            let last = self.survey.pieces().last().map(|(span, _)| span.range().end);
            let is_open = self.survey.is_partial && last == Some(scope.range().end);
            scope.range().start <= offset && (offset <= scope.range().end || is_open)
        });
        match context {
            Context::Field(None) => named.field_of.is_some(),
            Context::Field(record) => named.field_of == record,
            Context::Tag => is_tag && is_in_scope,
            Context::Anything => named.field_of.is_none() && !is_tag && is_in_scope,
        }
    }
}

/// What sort of name a place calls for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context {
    Anything,
    /// After `.` or `->`, with the record if it is known.
    Field(Option<usize>),
    /// After `struct`.
    Tag,
}
