//! `goto` and `switch`, which jump into the middle of other statements.

use std::collections::{HashMap, VecDeque};

use mvn_ir::{BlockId, Relation, Value, Var};
use mvn_source::{Diagnostic, Span, closest, text};

use super::{Fault, Lowered, Lowering, Typed, fault};
use crate::ast::{Action, Block, Expression, Name, Statement};

/// The labels, `goto`s and `switch`es of one function.
#[derive(Default)]
pub(super) struct Jumps {
    /// The function has a label somewhere, so that any of its statements may run again.
    pub has_labels: bool,
    labels: HashMap<String, Label>,
    gotos: Vec<Goto>,
    /// The innermost is the last.
    switches: Vec<Switch>,
    /// For each array of variable length, the one that was in scope before it.
    array_before: HashMap<Var, Var>,
}

impl Jumps {
    pub(super) fn add_array(&mut self, array: Var, before: Var) {
        self.array_before.insert(array, before);
    }

    /// Whether a jump would pass the declaration of an array of variable length, and land in its
    /// scope. Each place is given by the latest such array that is in scope there.
    fn skips_an_array(&self, from: Option<Var>, to: Option<Var>) -> bool {
        let mut in_scope =
            std::iter::successors(from, |array| self.array_before.get(array).copied());
        to.is_some_and(|to| !in_scope.any(|array| array == to))
    }
}

struct Label {
    block: BlockId,
    /// `None` while only a `goto` has named it.
    place: Option<Span>,
    latest_array: Option<Var>,
}

struct Goto {
    label: String,
    span: Span,
    latest_array: Option<Var>,
}

struct Switch {
    /// The blocks of the cases that are yet to be met.
    entries: VecDeque<BlockId>,
    latest_array: Option<Var>,
}

impl Lowering<'_> {
    fn label_named(&mut self, name: &str) -> &mut Label {
        let current = &mut self.current;
        let labels = &mut current.jumps.labels;
        labels.entry(name.to_owned()).or_insert_with(|| Label {
            block: current.builder.block(),
            place: None,
            latest_array: None,
        })
    }

    pub(super) fn label(&mut self, name: Name) -> Lowered<()> {
        let latest_array = self.scopes.latest_array();
        let label = self.label_named(name.text);
        label.latest_array = latest_array;
        if let Some(first) = label.place.replace(name.span) {
            return Err(repeated_label(name, first).into());
        }
        let block = label.block;
        self.code().enter(block);
        self.note_label(name);
        Ok(())
    }

    pub(super) fn go_to(&mut self, name: Name) {
        let block = self.label_named(name.text).block;
        self.code().jump(block);
        self.current.jumps.gotos.push(Goto {
            label: name.text.to_owned(),
            span: name.span,
            latest_array: self.scopes.latest_array(),
        });
    }

    /// Checks the `goto`s at the end of a function, when all its labels are known.
    pub(super) fn check_gotos(&mut self) {
        let jumps = std::mem::take(&mut self.current.jumps);
        let labels = &jumps.labels;
        for &Goto { label: ref name, span, latest_array } in &jumps.gotos {
            if jumps.skips_an_array(latest_array, labels[name].latest_array) {
                self.diagnostics.push(skips_an_array(span));
            }
            match labels[name].place {
                Some(place) => self.note_goto(span, place),
                None if self.has_syntax_errors || self.diagnostics.is_full() => {}
                None => {
                    let defined = labels.iter().filter(|(_, it)| it.place.is_some());
                    let near = closest(name, defined.map(|(name, _)| name.as_str()));
                    self.diagnostics.push(no_such_label(name, span, near));
                }
            }
        }
    }

    /// The value is compared with each case in turn, and then comes the body.
    pub(super) fn switch(&mut self, value: &Expression, body: &Block) -> Lowered<()> {
        let value = self.value(value)?;
        self.require_integer(&value)?;
        let value = self.cast_typed(&value, &self.types.promoted(&value.ty));
        let after = self.code().block();
        let mut default = after;
        let mut seen = HashMap::new();
        let mut entries = VecDeque::new();
        for statement in cases_of(body) {
            let Action::Case(written) = &statement.action else { continue };
            let label = written.as_ref().map(|it| self.case_value(it, &value)).transpose()?;
            if let Some(first) = seen.insert(label, statement.span) {
                let error = Diagnostic::error(text!(
                    "this case is already there",
                    "este caso está repetido"
                ));
                return Err(error.at(statement.span).related(first, text!("here", "aqui")).into());
            }
            let [entry, next] = [self.code().block(), self.code().block()];
            match label {
                Some(label) => {
                    let [left, right] =
                        self.comparable(&value.ty, value.value, label, statement.span);
                    self.code().branch(Relation::Equal, left, right, [entry, next]);
                }
                None => default = entry,
            }
            self.code().enter(next);
            entries.push_back(entry);
        }
        self.code().jump(default);
        self.current.breaks.push(after);
        self.current
            .jumps
            .switches
            .push(Switch { entries, latest_array: self.scopes.latest_array() });
        self.block(body);
        self.current.jumps.switches.pop();
        self.current.breaks.pop();
        self.code().enter(after);
        Ok(())
    }

    fn case_value(&mut self, written: &Expression, switched: &Typed) -> Lowered<Value> {
        let number = self.integer_constant(written)?;
        self.warn_if_cut(number, &switched.ty, written.span);
        Ok(self.number(&switched.ty, number as i64, written.span).value)
    }

    pub(super) fn case(&mut self, span: Span) -> Lowered<()> {
        let Some(switch) = self.current.jumps.switches.last_mut() else {
            return Err(outside_a_switch(span));
        };
        let entry = switch.entries.pop_front().ok_or(Fault(None))?;
        if switch.latest_array != self.scopes.latest_array() {
            return Err(skips_an_array(span).into());
        }
        self.code().enter(entry);
        Ok(())
    }
}

fn skips_an_array(span: Span) -> Diagnostic {
    let cause = text!(
        "this jump skips the declaration of an array of variable length",
        "este desvio pula a declaração de um vetor de tamanho variável"
    );
    let fix = text!(
        "put the array and its uses in braces of their own",
        "coloque o vetor e os comandos que o usam em um bloco próprio, entre chaves"
    );
    Diagnostic::error(cause).at(span).help(fix)
}

/// The cases of a `switch`, in order and at any depth, but not those of another `switch`.
fn cases_of<'s, 'a>(body: &'s Block<'a>) -> Vec<&'s Statement<'a>> {
    let mut cases = Vec::new();
    let mut pending: Vec<_> = body.statements.iter().rev().collect();
    while let Some(statement) = pending.pop() {
        match statement.action {
            Action::Case(_) => cases.push(statement),
            Action::Switch(..) => {}
            _ => pending.extend(statement.inner().into_iter().rev()),
        }
    }
    cases
}

fn repeated_label(name: Name, first: Span) -> Diagnostic {
    let text = name.text;
    let cause = text!(
        "this function already has a label `{text}`",
        "esta função já tem um rótulo `{text}`"
    );
    let error = Diagnostic::error(cause).at(name.span).related(first, text!("here", "aqui"));
    error.help(text!("rename one of them", "troque o nome de um deles"))
}

fn no_such_label(name: &str, span: Span, near: Option<&str>) -> Diagnostic {
    let cause =
        text!("this function has no label `{name}`", "esta função não tem o rótulo `{name}`");
    let fix = text!("put `{name}:` before a statement", "coloque `{name}:` antes de um comando");
    let error = Diagnostic::error(cause).at(span).suggest(near);
    error.help(near.is_none().then_some(fix))
}

fn outside_a_switch(span: Span) -> Fault {
    let cause = text!("this is not inside a `switch`", "este caso está fora de um `switch`");
    fault(
        cause,
        span,
        text!("is there a `}}` too many before it?", "será que há um `}}` sobrando antes dele?"),
    )
}
