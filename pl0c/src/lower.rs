//! From the syntax tree to IR.
//!
//! A variable that a nested procedure uses is a global. Procedures cannot be passed around, so the
//! activation that encloses another is always its procedure's latest; a recursive procedure
//! therefore only has to save those globals when it is entered, and restore them when it returns.

use std::collections::HashMap;
use std::ops::Range;

use mvn_ir::{
    Binary, BlockId, Builder, CallGraph, Exit, FunctionId, Home, Instruction, Op, Program,
    Relation, Symbol, Type, Value, Var, Widths,
};
use mvn_source::{Constant, Diagnostic, Diagnostics, Shape, Span, Survey, Text, closest, text};

use crate::ast::{Action, Block, Condition, Declaration, Expression, Name, Statement};
use crate::survey;

#[derive(Clone, Copy)]
enum Meaning {
    Constant(Value),
    Variable(Var),
    Procedure(FunctionId),
    /// It was already reported as undeclared, or its declaration as wrong.
    Unknown,
}

/// For each name, the offsets in the source at which statements mention it, in order.
type Mentions<'a> = HashMap<&'a str, Vec<usize>>;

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

/// After an error, the program is good for nothing.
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

fn save_and_restore(program: &mut Program, id: FunctionId, globals: &[(Var, usize)]) {
    let copy = |to: Var, from: Var| Instruction {
        op: Op::Copy,
        operands: vec![from.into()],
        results: vec![to],
        span: None,
    };
    // A debugger finds the variables of the earlier calls in the copies.
    let is_debugged = program.marker().is_some();
    let (mut saves, mut restores) = (Vec::new(), Vec::new());
    for &(global, symbol) in globals {
        let local = program.functions[id].add_local("saved", global.ty, is_debugged);
        saves.push(copy(local, global));
        restores.push(copy(global, local));
        if let Some(declaration) = program.declaration_mut(symbol) {
            declaration.saved_in = Some(local);
        }
    }
    let blocks = &mut program.functions[id].blocks;
    blocks[0].instructions.splice(..0, saves);
    for block in blocks.iter_mut().filter(|block| matches!(block.exit, Exit::Return(_))) {
        let first = block.instructions.len();
        block.instructions.extend_from_slice(&restores);
        // `END` must start while the variables are still this call's.
        if let Some(restore) = block.instructions.get_mut(first) {
            restore.span = block.exit_span.take();
        }
    }
}

impl<'a> Lowering<'a, '_> {
    fn procedure(&mut self, id: FunctionId, name: &str, block: &Block<'a>) {
        let (mut code, mut shared, is_main) =
            (Builder::new(name, &[]), Vec::new(), id == Program::MAIN);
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
                Declaration::Procedure(_) => Meaning::Procedure(self.program.declare()),
                Declaration::Variable => {
                    let is_global = is_main || self.is_mentioned(name.text, &nested);
                    let var = if is_global {
                        self.program.add_global(name.text, zero, true)
                    } else {
                        code.function.add_local(name.text, self.int, true)
                    };
                    let home = if is_global { Home::Global(var) } else { Home::Local(id, var) };
                    let shape = Shape::Integer { bytes: self.int.bytes(), signed: true };
                    let symbol = Symbol {
                        name: name.text.to_owned(),
                        shape,
                        scope: (!is_main).then_some(block.span),
                        home,
                    };
                    if is_global && !is_main {
                        shared.push((var, self.program.symbols.len()));
                    }
                    self.program.add_symbol(symbol, id);
                    self.program.pinned.extend(is_main.then_some(home));
                    Meaning::Variable(var)
                }
            };
            self.declare(*name, meaning);
            if let Some(survey) = &mut self.survey
                && let Some(named) = survey::named(*name, declaration, block.span)
            {
                survey.define(named);
            }
            if let (Declaration::Procedure(inner), Meaning::Procedure(inner_id)) =
                (declaration, meaning)
            {
                self.procedure(inner_id, name.text, inner);
            }
        }
        for &(var, _) in &shared {
            code.clear(var);
        }
        self.statement(&block.body, &mut code);
        code.span = Some(block.end);
        self.program.mark(&mut code);
        code.exit(if is_main { Exit::Halt(Value::i16(0)) } else { Exit::Return(Vec::new()) });
        self.scopes.pop();
        self.shared.push((id, shared));
        self.program.define(id, code.finish());
    }

    /// A procedure that declares the name for itself counts too, harmlessly.
    fn is_mentioned(&self, name: &str, within: &Range<usize>) -> bool {
        let Some(offsets) = self.mentions.get(name) else { return false };
        let first = offsets.partition_point(|&offset| offset < within.start);
        offsets.get(first).is_some_and(|offset| within.contains(offset))
    }

    fn declare(&mut self, Name { text, span }: Name<'a>, meaning: Meaning) {
        let earlier = self.scopes.last_mut().and_then(|scope| scope.insert(text, (meaning, span)));
        if let Some((_, first)) =
            earlier.filter(|(meaning, _)| !matches!(meaning, Meaning::Unknown))
        {
            let error = Diagnostic::error(text!(
                "`{text}` is declared twice",
                "`{text}` é declarado duas vezes"
            ))
            .at(span);
            self.diagnostics
                .push(error.related(first, text!("first declared here", "declarado antes aqui")));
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
        let declare_it = near.is_none().then(|| {
            text!(
                "declare it before this point, as in `VAR {text};`",
                "declare-o antes deste ponto, como em `VAR {text};`"
            )
        });
        let cause = text!("`{text}` is not declared", "`{text}` não foi declarado");
        self.diagnostics.push(Diagnostic::error(cause).at(span).suggest(near).help(declare_it));
        self.declare(Name { text, span }, Meaning::Unknown);
        Meaning::Unknown
    }

    fn misuse(&mut self, Name { text, span }: Name, meaning: Meaning, wanted: Text) {
        let found = match meaning {
            Meaning::Constant(_) => text!("a constant", "uma constante"),
            Meaning::Variable(_) => text!("a variable", "uma variável"),
            Meaning::Procedure(_) => text!("a procedure", "um procedimento"),
            Meaning::Unknown => return,
        };
        let cause = text!(
            "`{text}` is {found}, where {wanted} is needed",
            "`{text}` é {found}, onde é preciso {wanted}",
            found,
            wanted
        );
        self.diagnostics.push(Diagnostic::error(cause).at(span));
    }

    fn assign(&mut self, name: Name<'a>, value: Value, code: &mut Builder) {
        match self.meaning(name) {
            Meaning::Variable(var) => code.assign(var, value),
            other => self.misuse(name, other, text!("a variable", "uma variável")),
        }
    }

    fn statement(&mut self, statement: &Statement<'a>, code: &mut Builder) {
        code.span = Some(statement.span);
        // The others are marked at their conditions, or at the statements inside them.
        if !matches!(statement.action, Action::Sequence(_) | Action::If(..) | Action::While(..)) {
            self.program.mark(code);
        }
        match &statement.action {
            Action::Assign(name, value) => {
                let value = self.expression(value, code);
                self.assign(*name, value, code);
            }
            Action::Call(name) => match self.meaning(*name) {
                Meaning::Procedure(id) => _ = code.call(id, &[], &[]),
                other => self.misuse(*name, other, text!("a procedure", "um procedimento")),
            },
            Action::Read(names) => {
                for name in names {
                    let value = code.call(self.read_function(), &[], &[self.int])[0];
                    self.assign(*name, value, code);
                }
            }
            Action::Write(values) => {
                for value in values {
                    let value = self.expression(value, code);
                    code.put_decimal(value);
                    code.put_text(b"\n");
                }
            }
            Action::Sequence(statements) => {
                statements.iter().for_each(|statement| self.statement(statement, code))
            }
            Action::If(arms, otherwise) => {
                let after = code.block();
                for (condition, body) in arms {
                    let no = self.enter_if(condition, code);
                    self.statement(body, code);
                    code.jump(after);
                    code.enter(no);
                }
                otherwise.iter().for_each(|body| self.statement(body, code));
                code.enter(after);
            }
            Action::While(condition, body) => {
                let head = code.block();
                code.span = Some(condition.span);
                code.enter(head);
                let after = self.enter_if(condition, code);
                self.statement(body, code);
                code.jump(head);
                code.enter(after);
            }
        }
    }

    fn read_function(&mut self) -> FunctionId {
        let (int, tenth) =
            if self.int == Type::I16 { ("i16", "-3276") } else { ("i32", "-214748364L") };
        *self.read.get_or_insert_with(|| {
            let text = include_str!("read.ir").replace("INT", int).replace("TENTH", tenth);
            self.program.include(&text).map_or(Program::MAIN, |functions| functions["read"])
        })
    }

    /// Goes on where the condition holds, and gives the block for where it does not.
    fn enter_if(&mut self, condition: &Condition<'a>, code: &mut Builder) -> BlockId {
        code.span = Some(condition.span);
        self.program.mark(code);
        let (left, yes, no) = (self.expression(&condition.left, code), code.block(), code.block());
        match condition
            .comparison
            .as_ref()
            .map(|(relation, right)| (*relation, self.expression(right, code)))
        {
            Some(("=", right)) => code.branch(Relation::Equal, left, right, [yes, no]),
            Some(("#", right)) => code.branch(Relation::Equal, left, right, [no, yes]),
            Some(("<", right)) => code.branch(Relation::Less, left, right, [yes, no]),
            Some((">", right)) => code.branch(Relation::Less, right, left, [yes, no]),
            Some(("<=", right)) => code.branch(Relation::AtMost, left, right, [yes, no]),
            Some((_, right)) => code.branch(Relation::AtMost, right, left, [yes, no]),
            None => {
                let low_word = code.convert(left, true, Type::I16);
                let bit = code.binary(Binary::And, low_word, Value::i16(1));
                code.branch(Relation::Equal, bit, Value::i16(0), [no, yes]);
            }
        }
        code.enter(yes);
        no
    }

    fn expression(&mut self, expression: &Expression<'a>, code: &mut Builder) -> Value {
        let zero = Value::number(self.int, 0);
        match expression {
            Expression::Number(value, span) => self.literal(*value, *span),
            Expression::Name(name) => match self.meaning(*name) {
                Meaning::Constant(value) => value,
                Meaning::Variable(var) => var.into(),
                other => {
                    self.misuse(*name, other, text!("a value", "um valor"));
                    zero
                }
            },
            Expression::Negated(operand) => {
                let operand = self.expression(operand, code);
                code.binary(Binary::Subtract, zero, operand)
            }
            Expression::Chain(first, rest) => {
                rest.iter().fold(self.expression(first, code), |left, (operator, right)| {
                    let binary = match *operator {
                        "+" => Binary::Add,
                        "-" => Binary::Subtract,
                        "*" => Binary::Multiply,
                        _ => Binary::Divide,
                    };
                    let right = self.expression(right, code);
                    code.binary(binary, left, right)
                })
            }
        }
    }

    fn literal(&mut self, number: i64, span: Span) -> Value {
        let (value, bits) = (Value::number(self.int, number), 8 * self.int.bytes());
        if value.int().map(i64::from) != Some(number) {
            let fix = (i32::try_from(number).is_ok())
                .then(|| text!("build with `--int-bits 32`", "compile com `--int-bits 32`"));
            let cause = text!(
                "this number does not fit in {bits} bits",
                "este número não cabe em {bits} bits"
            );
            self.diagnostics.push(Diagnostic::error(cause).at(span).help(fix));
        }
        value
    }
}

/// The part of the source that a block's procedures take.
fn nested_procedures(block: &Block) -> Range<usize> {
    let mut procedures = Vec::new();
    for (name, declaration) in &block.declarations {
        if let Declaration::Procedure(inner) = declaration {
            procedures.push(name.span.range().start..inner.span.range().end);
        }
    }
    match (procedures.first(), procedures.last()) {
        (Some(first), Some(last)) => first.start..last.end,
        _ => 0..0,
    }
}

fn mentions<'a>(program: &Block<'a>) -> Mentions<'a> {
    let mut names = Vec::new();
    names_in_block(program, &mut names);
    names.sort_by_key(|name| name.span.range().start);
    let mut mentions = Mentions::new();
    for name in names {
        mentions.entry(name.text).or_default().push(name.span.range().start);
    }
    mentions
}

/// Every mention of a name in the statements of a block and of its procedures.
fn names_in_block<'a>(block: &Block<'a>, names: &mut Vec<Name<'a>>) {
    for (_, declaration) in &block.declarations {
        if let Declaration::Procedure(inner) = declaration {
            names_in_block(inner, names);
        }
    }
    let (mut statements, mut conditions, mut expressions) =
        (vec![&block.body], Vec::new(), Vec::new());
    while let Some(statement) = statements.pop() {
        match &statement.action {
            Action::Assign(name, value) => {
                names.push(*name);
                expressions.push(value);
            }
            Action::Call(_) => {}
            Action::Read(read) => names.extend(read),
            Action::Write(values) => expressions.extend(values),
            Action::Sequence(inner) => statements.extend(inner),
            Action::If(arms, otherwise) => {
                conditions.extend(arms.iter().map(|(condition, _)| condition));
                statements.extend(arms.iter().map(|(_, body)| body).chain(otherwise.as_deref()));
            }
            Action::While(condition, body) => {
                conditions.push(condition);
                statements.push(body);
            }
        }
    }
    expressions.extend(
        conditions.into_iter().flat_map(|it| {
            [&it.left].into_iter().chain(it.comparison.iter().map(|(_, right)| right))
        }),
    );
    while let Some(expression) = expressions.pop() {
        match expression {
            Expression::Number(..) => {}
            Expression::Name(name) => names.push(*name),
            Expression::Negated(operand) => expressions.push(operand),
            Expression::Chain(first, rest) => {
                expressions.extend(rest.iter().map(|(_, operand)| operand).chain([&**first]))
            }
        }
    }
}
