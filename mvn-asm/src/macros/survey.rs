//! What an editor is told of a source that has macros: the survey of its expansion, traced back,
//! and with the constants, macros and parameters that the expansion no longer has.

use std::collections::{BTreeMap, HashMap};

use mvn_source::{Class, Named, Role, SourceFile, Span};

use super::Expansion;
use super::token::{self, Kind};
use crate::{AssemblySurvey, Located, Options, line_parts};

/// No more of a macro than this is quoted, in bytes.
const LONGEST_SIGNATURE: usize = 600;

impl Expansion {
    /// Surveys `file`, of which this is the expansion.
    pub fn survey(&self, file: &SourceFile, options: &Options) -> AssemblySurvey {
        let plain = crate::survey::survey_plain(&self.text, options);
        let mut result = AssemblySurvey::default();
        result.survey.ignores_case = true;
        result.survey.is_partial = true;
        let mut names = Names { file, result, elsewhere: HashMap::new() };
        self.add_definitions(&mut names);
        self.add_labels(&plain, &mut names);
        for &(at, definition) in &self.mentions {
            names.mention(at, definition);
        }
        let mut result = names.result;
        self.add_pieces(file, &plain, &mut result);
        let exports = plain.exports.iter().filter_map(|&span| self.exact_origin(span));
        result.exports = exports.filter(|span| span.file() == file.id()).collect();
        // A line that was left out for an error has no known size.
        if self.errors.is_empty() {
            result.statements = self.statements(file, &plain);
        } else {
            result.addresses.clear();
        }
        result
    }

    fn source<'a>(&'a self, own: &'a SourceFile, span: Span) -> &'a str {
        let mut files = self.included.iter().filter_map(|(_, file)| file.as_deref());
        files.find(|file| file.id() == span.file()).unwrap_or(own).slice(span)
    }

    fn add_definitions(&self, names: &mut Names) {
        for definition in &self.definitions {
            let whole = self.source(names.file, definition.whole);
            let signature = whole[..whole.floor_char_boundary(LONGEST_SIGNATURE)].to_owned();
            let role = if definition.is_macro { Role::Macro } else { Role::Constant };
            let name = self.source(names.file, definition.name);
            let mut named = Named::new(name, role, definition.name, signature);
            named.extent = Some(definition.whole);
            names.define(named);
        }
        let file = names.file;
        let parameters =
            self.mentions.iter().filter(|(at, own)| at == own && at.file() == file.id());
        for &(place, _) in parameters {
            let name = file.slice(place);
            let mut named = Named::new(name, Role::Variable, place, name.to_owned());
            named.scope = self.macro_around(place);
            names.define(named);
        }
    }

    fn macro_around(&self, place: Span) -> Option<Span> {
        let mut wholes = self.definitions.iter().filter(|it| it.is_macro).map(|it| it.whole);
        wholes.find(|whole| whole.file() == place.file() && whole.to(place) == *whole)
    }

    fn add_labels(&self, plain: &AssemblySurvey, names: &mut Names) {
        let mut places = Vec::new();
        for label in plain.survey.names() {
            let place = label.place.and_then(|place| self.origin(place));
            places.push(place);
            let (Some(place), Some(in_text)) = (place, label.place) else { continue };
            let scope = self.macro_around(place);
            if scope.is_some() && place.file() != names.file.id() {
                continue;
            }
            let code = self.line_at(in_text).map_or(place, |line| line.code);
            let [name, signature] = [place, code].map(|span| self.source(names.file, span));
            let mut named = Named::new(name, label.role, place, signature.to_owned());
            named.scope = scope;
            names.define(named);
            // A macro's label has another address in each use.
            if scope.is_none()
                && let Some(&address) = plain.addresses.get(&in_text)
            {
                names.result.addresses.insert(place, address);
            }
        }
        for (at, index) in plain.survey.mentions() {
            if let (Some(at), Some(definition)) = (self.origin(at), places[index]) {
                names.mention(at, definition);
            }
        }
    }

    fn add_pieces(&self, file: &SourceFile, plain: &AssemblySurvey, result: &mut AssemblySurvey) {
        let traced = plain
            .survey
            .pieces()
            .iter()
            .filter_map(|&(it, class)| Some((self.exact_origin(it)?, class)));
        let known: HashMap<_, _> = traced.collect();
        for line in line_parts(file) {
            let end = line.comment.map_or(line.line.range().end, |it| it.range().start);
            let code = file.slice(file.span(line.line.range().start..end));
            for token in token::of_code(file, code) {
                let is_keyword = Some(token.span) == line.mnemonic
                    && result.survey.named_at(token.span).is_none();
                let class = match token.text.chars().next() {
                    _ if is_keyword => Class::Keyword,
                    _ if token.kind != Kind::Word => continue,
                    Some('"' | '\'') => Class::Text,
                    _ if token.is_name() => Class::Name,
                    _ => Class::Number,
                };
                result
                    .survey
                    .add_piece(token.span, known.get(&token.span).copied().unwrap_or(class));
            }
            if let Some(comment) = line.comment {
                result.survey.add_piece(comment, Class::Comment);
            }
        }
    }

    /// A use of a macro is one statement, with all the words that it makes.
    fn statements(&self, file: &SourceFile, plain: &AssemblySurvey) -> Vec<Located> {
        let mut by_line: BTreeMap<Span, Located> = BTreeMap::new();
        for &statement in &plain.statements {
            let span = self.line_at(statement.span).map(|line| self.outermost(line));
            let Some(span) = span.filter(|span| span.file() == file.id()) else { continue };
            let whole = by_line.entry(span).or_insert(Located { span, bytes: 0, ..statement });
            whole.bytes = whole.bytes.saturating_add(statement.bytes);
        }
        by_line.into_values().collect()
    }
}

/// A survey's places all lie in its own file, so what an included file defines is kept apart.
struct Names<'a> {
    file: &'a SourceFile,
    result: AssemblySurvey,
    elsewhere: HashMap<Span, String>,
}

impl Names<'_> {
    fn define(&mut self, named: Named) {
        let Some(place) = named.place.filter(|place| place.file() != self.file.id()) else {
            self.result.survey.define(named);
            return;
        };
        self.elsewhere.insert(place, named.name.clone());
        self.result.included.insert(named.name.clone(), place);
        self.result.survey.define(Named::built_in(&named.name, named.role, named.signature));
    }

    fn mention(&mut self, at: Span, definition: Span) {
        match self.elsewhere.get(&definition) {
            _ if at.file() != self.file.id() => {}
            Some(name) => self.result.survey.mention_built_in(at, name),
            None => self.result.survey.mention(at, definition),
        }
    }
}
