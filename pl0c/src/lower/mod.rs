//! From the syntax tree to IR.
//!
//! Each procedure becomes a function, and names are checked on the way, against a stack of scopes.
//! The main program's variables are globals. A procedure's are locals, but for those that a nested
//! procedure uses: [`sharing`] says how these work.

mod notes;
mod sharing;
mod statements;

use std::collections::HashMap;
use std::ops::Range;

use mvn_ir::{
    Builder, CallGraph, Exit, FunctionId, Home, Program, Symbol, Type, Value, Var, Widths,
};
use mvn_source::{
    Constant, Diagnostic, Diagnostics, Lifetime, Shape, Span, Survey, Text, closest, text,
};

use crate::ast::{Block, Declaration, Name};
use sharing::{Mentions, mentions, nested_procedures, save_and_restore};

#[derive(Clone, Copy)]
enum Meaning {
    Constant(Value),
    Variable(Var),
    /// With how many parameters it has, unless its heading is broken.
    Procedure(FunctionId, Option<usize>),
    /// It was already reported as undeclared, or its declaration as wrong.
    Unknown,
}

struct Lowering<'a, 'd> {
    diagnostics: &'d mut Diagnostics,
    /// It is taken only for an editor.
    survey: Option<&'d mut Survey>,
    program: Program,
    int: Type,
    scopes: Vec<HashMap<&'a str, (Meaning, Span)>>,
    /// For each procedure, the globals that stand for its variables, each with its symbol's index.
    shared: Vec<(FunctionId, Vec<(Var, usize)>)>,
    read: Option<FunctionId>,
    mentions: Mentions<'a>,
}

/// Checks a program and gives its IR, which after an error is good for nothing.
pub(crate) fn lower<'d>(
    program: &Block,
    widths: Widths,
    diagnostics: &'d mut Diagnostics,
    survey: Option<&'d mut Survey>,
) -> Program {
    let mut lowering = Lowering {
        diagnostics,
        survey,
        program: Program::with_widths(widths),
        int: widths.int,
        scopes: Vec::new(),
        shared: Vec::new(),
        read: None,
        mentions: mentions(program),
    };
    lowering.procedure(Program::MAIN, "main", program);
    let Lowering { mut program, shared, .. } = lowering;
    // A procedure that main never calls may yet be kept for a test.
    let calls = CallGraph::of_all(&program);
    for (id, globals) in shared.into_iter().filter(|(id, _)| calls.is_recursive(*id)) {
        save_and_restore(&mut program, id, &globals);
    }
    program
}

impl<'a> Lowering<'a, '_> {
    fn procedure(&mut self, id: FunctionId, name: &str, block: &Block<'a>) {
        let mut code = Builder::new(name, &[]);
        let mut shared = Vec::new();
        let is_main = id == Program::MAIN;
        let zero = Value::number(self.int, 0);
        let nested = nested_procedures(block);
        self.scopes.push(HashMap::new());
        for (name, declaration) in &block.declarations {
            let meaning = match declaration {
                Declaration::Constant(value, span) => {
                    let scope = (!is_main).then_some(block.span);
                    self.program.names.constants.push(Constant::new(name.text, value, scope));
                    Meaning::Constant(self.literal(*value, *span))
                }
                Declaration::Broken
                    if self.scopes.last().is_some_and(|it| it.contains_key(name.text)) =>
                {
                    continue;
                }
                Declaration::Broken => Meaning::Unknown,
                Declaration::Procedure(inner) => {
                    let count = inner.parameters().map(|names| names.len());
                    Meaning::Procedure(self.program.declare(), count)
                }
                Declaration::Variable | Declaration::Parameter => {
                    let is_global = is_main || self.is_mentioned(name.text, &nested);
                    let var = if is_global {
                        self.program.add_global(name.text, zero, true)
                    } else {
                        code.function.add_local(name.text, self.int, true)
                    };
                    if is_global && !is_main {
                        shared.push((var, self.program.symbols.len()));
                    }
                    let described = self.describe(name.text, var, id, block);
                    if matches!(declaration, Declaration::Parameter) {
                        described.lifetime = Lifetime::Parameter;
                        receive(var, &mut code);
                    } else if is_global && !is_main {
                        code.clear(var);
                    }
                    Meaning::Variable(var)
                }
            };
            self.declare(*name, meaning);
            if let Some(survey) = &mut self.survey
                && let Some(named) = notes::named(*name, declaration, block.span)
            {
                survey.define(named);
            }
            if let (Declaration::Procedure(inner), Meaning::Procedure(inner_id, _)) =
                (declaration, meaning)
            {
                self.procedure(inner_id, name.text, inner);
            }
        }
        self.statement(&block.body, &mut code);
        code.span = Some(block.end);
        self.program.mark(&mut code);
        code.exit(if is_main { Exit::Halt(Value::i16(0)) } else { Exit::Return(Vec::new()) });
        self.scopes.pop();
        self.shared.push((id, shared));
        self.program.define(id, code.finish());
    }

    /// Tells the debuggers of a variable of `block`, which is the procedure `owner`.
    fn describe(
        &mut self,
        name: &str,
        var: Var,
        owner: FunctionId,
        block: &Block,
    ) -> &mut mvn_ir::Declaration {
        let home = if var.is_global { Home::Global(var) } else { Home::Local(owner, var) };
        let shape = Shape::Integer { bytes: self.int.bytes(), signed: true };
        let mut scope = None;
        if owner == Program::MAIN {
            self.program.pinned.push(home);
        } else {
            scope = Some(block.span);
        }
        self.program.add_symbol(Symbol { name: name.to_owned(), shape, scope, home }, owner)
    }

    /// Whether a statement in this part of the source mentions `name`. A procedure that
    /// declares the name for itself counts too, harmlessly.
    fn is_mentioned(&self, name: &str, within: &Range<usize>) -> bool {
        let Some(offsets) = self.mentions.get(name) else { return false };
        let first = offsets.partition_point(|&offset| offset < within.start);
        offsets.get(first).is_some_and(|offset| within.contains(offset))
    }

    fn declare(&mut self, Name { text, span }: Name<'a>, meaning: Meaning) {
        let earlier = self.scopes.last_mut().and_then(|scope| scope.insert(text, (meaning, span)));
        if let Some((meaning, first)) = earlier
            && !matches!(meaning, Meaning::Unknown)
        {
            self.diagnostics.push(declared_twice(text, span, first));
        }
    }

    fn meaning(&mut self, Name { text, span }: Name<'a>) -> Meaning {
        if let Some(&(meaning, place)) = self.scopes.iter().rev().find_map(|scope| scope.get(text))
        {
            if let Some(survey) = &mut self.survey {
                survey.mention(span, place);
            }
            return meaning;
        }
        let known = self
            .scopes
            .iter()
            .flatten()
            .filter(|(_, (meaning, _))| !matches!(meaning, Meaning::Unknown));
        let is_worth_it = !self.diagnostics.is_full();
        let near = if is_worth_it { closest(text, known.map(|(name, _)| *name)) } else { None };
        self.diagnostics.push(undeclared(text, span, near));
        self.declare(Name { text, span }, Meaning::Unknown);
        Meaning::Unknown
    }

    fn misuse(&mut self, Name { text, span }: Name, meaning: Meaning, wanted: Text) {
        let found = match meaning {
            Meaning::Constant(_) => text!("a constant", "uma constante"),
            Meaning::Variable(_) => text!("a variable", "uma variável"),
            Meaning::Procedure(..) => text!("a procedure", "um procedimento"),
            Meaning::Unknown => return,
        };
        let cause = text!(
            "`{text}` is {found}, where {wanted} is needed",
            "`{text}` é {found}, mas aqui é preciso usar {wanted}",
            found,
            wanted
        );
        self.diagnostics.push(Diagnostic::error(cause).at(span));
    }
}

/// Makes a variable the procedure's next parameter.
fn receive(var: Var, code: &mut Builder) {
    if var.is_global {
        let passed = code.temporary(var.ty);
        code.function.parameters.push(passed);
        code.assign(var, passed.into());
    } else {
        code.function.parameters.push(var);
    }
}

fn declared_twice(text: &str, span: Span, first: Span) -> Diagnostic {
    let cause = text!("`{text}` is declared twice", "o nome `{text}` foi declarado duas vezes");
    let remark = text!("first declared here", "a primeira declaração está aqui");
    Diagnostic::error(cause).at(span).related(first, remark)
}

fn undeclared(text: &str, span: Span, near: Option<&str>) -> Diagnostic {
    let cause = text!("`{text}` is not declared", "o nome `{text}` não foi declarado");
    let error = Diagnostic::error(cause).at(span);
    if near.is_some() {
        return error.suggest(near);
    }
    error.help(text!(
        "declare it before this point, as in `VAR {text};`",
        "declare o nome antes deste ponto, como em `VAR {text};`"
    ))
}
