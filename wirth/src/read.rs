//! From a grammar's text to its automaton, stage by stage.

use mvn_source::{Diagnostic, Diagnostics, SourceFile, closest, printable, text};

use crate::automaton::{Automaton, Lookahead};
use crate::notation::Rule;
use crate::{construct, notation, review};

impl Automaton {
    /// Builds a grammar's automaton, and warns of what a deterministic parser could not follow.
    pub fn read(grammar: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Self> {
        Self::of(&notation::parse(grammar, diagnostics)?, diagnostics)
    }

    /// Like [`read`](Self::read), but the main rule is the one called `start` and not the first.
    pub fn read_from(
        grammar: &SourceFile,
        start: &str,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let mut rules = notation::parse(grammar, diagnostics)?;
        let start = start.trim_start_matches('<').trim_end_matches('>');
        let Some(main) = rules.iter().position(|rule| rule.name == start) else {
            diagnostics.push(no_such_rule(start, &rules));
            return None;
        };
        rules[..=main].rotate_right(1);
        Self::of(&rules, diagnostics)
    }

    fn of(rules: &[Rule], diagnostics: &mut Diagnostics) -> Option<Self> {
        let mut automaton = construct::construct(rules, diagnostics)?;
        automaton.lookahead = Lookahead::of(&automaton);
        review::review(&automaton, diagnostics);
        Some(automaton)
    }
}

fn no_such_rule(start: &str, rules: &[Rule]) -> Diagnostic {
    let meant = closest(start, rules.iter().map(|rule| rule.name));
    let fix = match meant {
        Some(name) => text!("did you mean `{name}`?", "você quis dizer `{name}`?"),
        None => text!(
            "name one of its rules, such as this one",
            "indique uma das regras da gramática, como esta"
        ),
    };
    let shown = rules.iter().find(|rule| meant.is_none_or(|name| name == rule.name));
    let start = printable(start);
    let cause = text!(
        "the grammar has no rule `{start}` to start from",
        "a gramática não tem a regra `{start}`, pedida como regra inicial"
    );
    Diagnostic::error(cause).at(shown.map(|rule| rule.span)).help(fix)
}
