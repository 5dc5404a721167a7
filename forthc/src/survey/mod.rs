//! What an editor is told of a source. The reader notes each name as it meets it; the stack
//! effects are inferred afterwards.

use mvn_source::{Class, Diagnostics, Role, SourceFile, Span, Survey, Text, Token, text};

use crate::code::{Code, WordId};
use crate::effects::{Effect, Effects};
use crate::lexer::{self, Kind};
use crate::reader;

const WORDS: &str = include_str!("words.txt");
const KEYWORDS: &str = include_str!("keywords.txt");

/// The words and the pieces of a source, whatever errors it has.
pub fn survey(file: &SourceFile) -> Survey {
    let mut survey = Survey::default();
    survey.ignores_case = true;
    survey.define_all(Role::Routine, WORDS);
    survey.define_all(Role::Keyword, KEYWORDS);
    let mut tokens = lexer::scan(file, &mut Diagnostics::new()).list;
    // An empty token keeps a last comment from running on into the included files.
    tokens.push(Token { kind: Kind::Word(""), span: file.span_of(file.own_text()).after() });
    survey.add_tokens(file, &tokens, |token| match token.kind {
        Kind::Word(_) => Class::Name,
        Kind::Text(..) => Class::Text,
    });
    let mut diagnostics = Diagnostics::new();
    let code = reader::read_for_survey(file, &mut diagnostics, &mut survey);
    survey.is_partial = diagnostics.has_errors();
    let first_error = diagnostics.iter().find_map(|error| error.span());
    describe_words(&code, file, first_error, &mut survey);
    survey
}

fn describe_words(code: &Code, file: &SourceFile, first_error: Option<Span>, survey: &mut Survey) {
    let effects = Effects::of(code);
    for (id, word) in code.words.iter().enumerate() {
        let Some(span) = word.span else { continue };
        let Some(named) = word.name_place.and_then(|place| survey.named_at(place)) else {
            continue;
        };
        named.extent = Some(span);
        let after_name = file.slice(named.place.unwrap_or(span).after().to(span.after()));
        if let Some((comment, _)) = after_name.trim_start().split_once(')')
            && comment.starts_with("( ")
            && !comment.contains('\n')
        {
            named.signature += &format!(" {comment})");
        }
        // From the first error on, a word may use one whose effect is unknown.
        let is_sound = first_error.is_none_or(|error| span.range().end <= error.range().start);
        if is_sound && !word.defines {
            named.meaning = in_words(&effects, id);
        }
    }
}

fn in_words(effects: &Effects, id: WordId) -> Option<Text> {
    let Effect { takes, gives: Some(gives), .. } = effects.words[id].as_ref()? else { return None };
    Some(text!(
        "Its stack effect, in cells: takes {takes}, leaves {gives}.",
        "Efeito na pilha, em células: retira {takes} e deixa {gives}."
    ))
}

#[cfg(test)]
mod tests {
    use mvn_source::{Locale, Sources};

    use super::*;

    fn cells(items: &str) -> usize {
        let is_double = |item: &str| ["d", "ud"].contains(&item.trim_end_matches(char::is_numeric));
        items.split_whitespace().map(|item| if is_double(item) { 2 } else { 1 }).sum()
    }

    #[test]
    fn each_effect_in_the_table_is_the_one_inferred() {
        let mut compared = 0;
        for line in WORDS.lines().skip(3) {
            let name = line.split(' ').next().unwrap();
            let effect = line.split_once(" ( ").unwrap().1.split_once(") | ").unwrap().0;
            let file = Sources::new().add("a.fs", &format!(": probe {name} ;"));
            let survey = survey(&file);
            assert!(!survey.is_partial, "{name}");
            let Some(inferred) = &survey.names().last().unwrap().meaning else {
                let never_returns = ["BYE", "QUIT", "ABORT"].contains(&name);
                assert!(
                    effect.contains("...") || effect.contains(" or ") || never_returns,
                    "{name}"
                );
                continue;
            };
            let (takes, gives) = effect.split_once("-- ").unwrap();
            let (takes, gives) = (cells(takes), cells(gives));
            // `D>S` drops one cell, and never touches the one that it seems to take and give back.
            let agrees = (0..=takes.min(gives)).any(|untouched| {
                let wanted = format!("takes {}, leaves {}.", takes - untouched, gives - untouched);
                inferred.get(Locale::English).ends_with(&wanted)
            });
            assert!(agrees, "{name}: {inferred:?}");
            compared += 1;
        }
        assert!(compared > 100);
    }

    #[test]
    fn every_word_of_the_library_is_described() {
        let survey = survey(&Sources::new().add("a.fs", ""));
        for name in reader::library_names() {
            assert!(survey.names().iter().any(|named| named.name == name), "{name}");
        }
    }
}
