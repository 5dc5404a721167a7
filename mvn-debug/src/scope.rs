//! Finds what a name means where a compiled program stands. In order:
//!
//! 1. a variable or constant in scope, the innermost first;
//! 2. `routine.name`: a variable of that routine's nearest call, or one that outlives it;
//! 3. a variable of the main program's outermost block, which is then said to be out of scope.
//!
//! Any other variable is out of scope, and its memory may be another's by now.

use mvn_link::{MappedVariable, SourceMap};
use mvn_source::{Constant, Lifetime, Span, Text, did_you_mean, text};

use crate::Build;
use crate::scene::Scene;

/// From where names are looked up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Viewpoint {
    pub frame: usize,
    pub statement: Option<Span>,
    /// The variables of the routine's other blocks count too, and of the main program's: a watch
    /// waits for them, and after the halt they hold results.
    pub sees_every_block: bool,
}

/// What a name stands for.
#[derive(Clone, Copy)]
pub(crate) enum Meaning<'a> {
    Variable(Found<'a>),
    Constant(&'a Constant),
}

#[derive(Clone, Copy)]
pub(crate) struct Found<'a> {
    pub variable: &'a MappedVariable,
    /// The call that it belongs to, if one is under way.
    pub frame: Option<usize>,
    /// It is not in scope, and only its memory is still there.
    pub is_out_of_scope: bool,
}

pub(crate) fn covers(scope: Option<Span>, statement: Option<Span>) -> bool {
    let Some(scope) = scope else { return true };
    statement.is_some_and(|it| it.file() == scope.file() && scope.to(it) == scope)
}

pub(crate) fn width(scope: Option<Span>) -> usize {
    scope.map_or(usize::MAX, |scope| scope.range().len())
}

fn all_names(map: &SourceMap) -> impl Iterator<Item = &str> + Clone {
    let constants = map.names.constants.iter().map(|constant| constant.name.as_str());
    map.variables.iter().map(|variable| variable.name.as_str()).chain(constants)
}

/// The name as the source spells it, if it is a variable's or a constant's anywhere. Letter case
/// does not count in PL/0 and Forth.
pub(crate) fn spelling<'a>(map: &'a SourceMap, name: &str) -> Option<&'a str> {
    let exact = all_names(map).find(|known| *known == name);
    exact.or_else(|| all_names(map).find(|known| known.eq_ignore_ascii_case(name)))
}

pub(crate) fn is_routine(map: &SourceMap, name: &str) -> bool {
    map.routines.iter().any(|routine| routine.name.eq_ignore_ascii_case(name))
}

pub(crate) fn unknown_name(map: &SourceMap, name: &str) -> Text {
    let hint = if name.chars().all(|digit| digit.is_ascii_hexdigit()) {
        text!("the address is written 0x{name}", "o endereço se escreve 0x{name}")
    } else {
        did_you_mean(name, all_names(map)).unwrap_or_else(|| {
            text!("`print` alone lists the variables", "`print` sozinho lista as variáveis")
        })
    };
    text!(
        "there is no variable `{name}` in scope, nor anywhere in the program; {hint}",
        "não há variável `{name}` no escopo, nem em outra parte do programa; {hint}",
        hint
    )
}

impl Build {
    /// Fails unless a name could be found at the code at `place`, or with no place, anywhere.
    pub(crate) fn require_in_scope(&self, typed: &str, place: Option<u16>) -> Result<(), Text> {
        let Some(map) = self.program.source_map() else { return Ok(()) };
        let Some(name) = spelling(map, typed) else {
            let last_part = typed.rsplit('.').next().unwrap_or(typed);
            return spelling(map, last_part).map(drop).ok_or_else(|| unknown_name(map, last_part));
        };
        let Some(statement) = place.and_then(|address| self.statement_at(address)) else {
            return Ok(());
        };
        let is_found = |variable: &MappedVariable| {
            covers(variable.scope, Some(statement)) || lasts_until_the_end(map, variable)
        };
        if map.variables.iter().any(|variable| variable.name == name && is_found(variable))
            || map.names.constants.iter().any(|constant| constant.name == name)
        {
            return Ok(());
        }
        let place = self.sources.place(statement);
        Err(text!("`{name}` is not in scope at {place}", "`{name}` está fora do escopo em {place}"))
    }
}

/// Whether a variable is in the outermost block of the main program.
fn lasts_until_the_end(map: &SourceMap, variable: &MappedVariable) -> bool {
    let in_main = map.spots.values().filter(|spot| spot.routine == Some(0));
    let mut statements = in_main.filter_map(|spot| spot.starts);
    variable.routine == 0 && statements.all(|it| it.range().end <= end_of(variable.scope))
}

impl<'a> Scene<'a> {
    pub(crate) fn viewpoint(&self, frame: usize) -> Viewpoint {
        Viewpoint { frame, statement: self.frames[frame].statement, sees_every_block: false }
    }

    /// The variables in scope, in the order of their declarations; of two with one name, the inner.
    pub(crate) fn variables_in_scope(&self, from: Viewpoint) -> Vec<Found<'a>> {
        let mut visible: Vec<Found> = Vec::new();
        for found in self.map.variables.iter().filter_map(|it| self.in_scope(it, from)) {
            match visible.iter_mut().find(|other| other.variable.name == found.variable.name) {
                Some(other) if nearness(&found) <= nearness(other) => *other = found,
                Some(_) => {}
                None => visible.push(found),
            }
        }
        visible
    }

    fn in_scope(&self, variable: &'a MappedVariable, from: Viewpoint) -> Option<Found<'a>> {
        if !covers(variable.scope, from.statement) {
            return None;
        }
        let frame = self.call_of(variable.routine, from.frame);
        let exists = frame.is_some() || variable.lifetime == Lifetime::Static;
        exists.then_some(Found { variable, frame, is_out_of_scope: false })
    }

    pub(crate) fn find(&self, typed: &str, from: Viewpoint) -> Result<Meaning<'a>, Text> {
        let Some(name) = spelling(self.map, typed) else {
            return match typed.split_once('.') {
                Some((routine, name)) => self.find_in(routine, name, from).map(Meaning::Variable),
                None => Err(unknown_name(self.map, typed)),
            };
        };
        let named = self.map.variables.iter().filter(|variable| variable.name == name);
        let in_scope = named.clone().rev().filter_map(|variable| self.in_scope(variable, from));
        let constants = self.map.names.constants.iter().rev();
        let constant = constants
            .filter(|constant| constant.name == name && covers(constant.scope, from.statement))
            .min_by_key(|constant| width(constant.scope));
        match (in_scope.min_by_key(nearness), constant) {
            (Some(found), Some(constant)) if width(constant.scope) < nearness(&found).0 => {
                return Ok(Meaning::Constant(constant));
            }
            (Some(found), _) => return Ok(Meaning::Variable(found)),
            (None, Some(constant)) => return Ok(Meaning::Constant(constant)),
            (None, None) => {}
        }
        let own = self.frames[from.frame].routine;
        let counts = |it: &&MappedVariable| match it.routine {
            routine if from.sees_every_block && routine == own => true,
            0 if it.lasting_address.is_some() => {
                from.sees_every_block || lasts_until_the_end(self.map, it)
            }
            _ => false,
        };
        // Of several, the routine's own that comes next in the text.
        let is_over = |it: &MappedVariable| end_of(it.scope) < end_of(from.statement);
        match named.clone().filter(counts).min_by_key(|it| (it.routine != own, is_over(it))) {
            Some(variable) => Ok(Meaning::Variable(Found {
                variable,
                frame: (variable.routine == own).then_some(from.frame),
                is_out_of_scope: !from.sees_every_block,
            })),
            None => Err(self.out_of_scope(name, named.clone().next(), from)),
        }
    }

    fn find_in(&self, routine: &str, typed: &str, from: Viewpoint) -> Result<Found<'a>, Text> {
        let name = spelling(self.map, typed).unwrap_or(typed);
        let mut candidates = Vec::new();
        for variable in self.map.variables.iter().filter(|variable| variable.name == name) {
            if self.map.routines[variable.routine].name.eq_ignore_ascii_case(routine) {
                let frame = self.call_of(variable.routine, from.frame);
                let frame = frame.or_else(|| self.call_of(variable.routine, 0));
                let frame = frame.filter(|&it| covers(variable.scope, self.frames[it].statement));
                let is_over = frame.is_none()
                    && variable.routine != 0
                    && variable.lifetime != Lifetime::Static;
                candidates.push(Found { variable, frame, is_out_of_scope: is_over });
            }
        }
        match candidates.into_iter().min_by_key(|it| (it.frame.is_none(), width(it.variable.scope)))
        {
            Some(found) if found.frame.is_some() || found.variable.lasting_address.is_some() => {
                Ok(found)
            }
            Some(_) => Err(text!(
                "`{routine}.{name}` is not in scope: no call of `{routine}` is in its block now",
                "`{routine}.{name}` está fora do escopo: nenhuma chamada de `{routine}` está no bloco dela agora"
            )),
            None => Err(text!(
                "`{routine}` has no variable `{name}`",
                "`{routine}` não tem a variável `{name}`"
            )),
        }
    }

    fn out_of_scope(&self, name: &str, variable: Option<&MappedVariable>, from: Viewpoint) -> Text {
        let Some(variable) = variable else {
            return text!("`{name}` is not in scope here", "`{name}` está fora do escopo aqui");
        };
        let routine = &self.map.routines[variable.routine].name;
        let place = variable.scope.map(|it| self.build.sources.place(it)).unwrap_or_default();
        let hint = if self.find_in(routine, name, from).is_ok_and(|found| !found.is_out_of_scope) {
            text!("; `{routine}.{name}` reads it", "; para ver o valor, use `{routine}.{name}`")
        } else {
            Text::default()
        };
        text!(
            "`{name}` is not in scope here: it belongs to `{routine}`, from {place}{hint}",
            "`{name}` está fora do escopo aqui: pertence a `{routine}`, a partir de {place}{hint}",
            hint
        )
    }
}

/// The least is the innermost.
fn nearness(found: &Found) -> (usize, Option<usize>) {
    (width(found.variable.scope), found.frame)
}

fn end_of(span: Option<Span>) -> usize {
    span.map_or(usize::MAX, |span| span.range().end)
}
