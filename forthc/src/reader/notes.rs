//! Notes for an editor's survey, if one is being taken.

use mvn_source::{Class, Named, Role, SourceFile, Span, Survey};

use super::Reader;
use super::input::Origin;
use crate::code::Op;

impl Reader<'_, '_> {
    /// The survey, unless the input is the library's or an evaluated string, which no editor shows.
    fn survey_of_input(&mut self) -> Option<&mut Survey> {
        if self.input.origin == Origin::File { self.survey.as_deref_mut() } else { None }
    }

    /// The name last read is defined, by the word at `definer`.
    pub(super) fn note_definition(&mut self, role: Role, definer: Span) {
        let file = self.file;
        let place = self.previous;
        let Some(survey) = self.survey_of_input() else { return };
        let name = file.slice(place);
        let signature = format!("{} {name}", file.slice(definer));
        let named = survey.define(Named::new(name, role, place, signature));
        named.scope = rest_of_source(file, place);
    }

    /// The constant just defined has this value.
    pub(super) fn note_value(&mut self, value: i64) {
        let place = self.previous;
        let Some(survey) = self.survey_of_input() else { return };
        if let Some(named) = survey.named_at(place) {
            named.signature += &format!(" ( -- {value} )");
        }
    }

    /// The locals of the definition that is ending can be used no further.
    pub(super) fn note_end_of_locals(&mut self, places: impl Iterator<Item = Span>) {
        let end = self.previous;
        let Some(survey) = self.survey_of_input() else { return };
        for place in places {
            if let Some(named) = survey.named_at(place) {
                named.scope = Some(place.to(end));
                named.signature = format!("{{ {} }}", named.name);
            }
        }
    }

    /// The word at `span` is used, with the meaning that it has now.
    pub(super) fn note_use(&mut self, name: &str, span: Span) {
        if self.survey.is_none() || self.input.origin != Origin::File {
            return;
        }
        let local = self.draft().locals.get(name).map(|local| local.place);
        let own = local.or(self.dictionary.get(name).and_then(|entry| entry.place));
        let Some(survey) = &mut self.survey else { return };
        match own {
            Some(place) => survey.mention(span, place),
            None => survey.mention_built_in(span, name),
        }
    }

    /// The word at `span` is no name, but a number or a character that gives `ops`.
    pub(super) fn note_number(&mut self, ops: &[Op], span: Span) {
        let value = match *ops {
            [Op::Literal(cell)] => cell,
            [Op::Literal(low), Op::Literal(high)] => self.code.cells.join(low, high),
            _ => return,
        };
        let Some(survey) = self.survey_of_input() else { return };
        survey.reclassify(span, Class::Integer(value));
    }
}

/// Where a name defined at `place` is known. One from an included file has no bounds.
pub(super) fn rest_of_source(file: &SourceFile, place: Span) -> Option<Span> {
    let start = place.range().start;
    let end = file.own_text().len();
    (start < end).then(|| file.span(start..end))
}
