//! Statements.

use mvn_ir::{BlockId, Exit, Program, Type, Value};
use mvn_source::{Span, text};

use super::{Fault, Lowered, Lowering, Typed, fault};
use crate::ast::{Action, Block, Expression, Form, Statement, Storage};
use crate::types::Ty;

impl Lowering<'_> {
    pub(super) fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            if self.attempt(|it| it.statement(statement)).is_none()
                && let Action::Evaluate(value) | Action::Return(Some(value)) = &statement.action
            {
                self.check_names(value);
            }
        }
    }

    pub(super) fn block(&mut self, block: &Block) {
        self.scopes.open(block.end);
        self.statements(&block.statements);
        self.scopes.close();
    }

    fn statement(&mut self, statement: &Statement) -> Lowered<()> {
        let span = statement.span;
        if has_own_code(statement) {
            self.start(span);
        } else {
            self.at(span);
        }
        match &statement.action {
            Action::Declare(declaration) => self.declaration(declaration),
            Action::Evaluate(expression) => self.discard(expression)?,
            Action::Block(block) => self.block(block),
            Action::If(arms, otherwise) => {
                let after = self.code().block();
                for (condition, body) in arms {
                    let yes = self.code().block();
                    let no = self.code().block();
                    self.start(condition.span);
                    self.test(condition, [yes, no]);
                    self.code().enter(yes);
                    self.block(body);
                    self.code().jump(after);
                    self.code().enter(no);
                }
                if let Some(body) = otherwise {
                    self.block(body);
                }
                self.code().enter(after);
            }
            Action::For { start, condition, step, body } => {
                self.scopes.open(body.end);
                self.counted_loop(span, start.as_deref(), [condition, step], body);
                self.scopes.close();
            }
            Action::DoWhile(body, condition) => {
                let [inside, next, after] = [(); 3].map(|()| self.code().block());
                self.loop_body(body, inside, next, after);
                self.start(condition.span);
                self.test(condition, [inside, after]);
                self.code().enter(after);
            }
            Action::Broken(broken) => {
                self.excuse(&broken.declared);
                self.broken_body(broken);
            }
            Action::Switch(value, body) if self.has_syntax_errors => {
                self.attempt(|it| it.discard(value));
                self.block(body);
            }
            Action::Case(value) | Action::Return(value) if self.has_syntax_errors => {
                if let Some(value) = value {
                    self.discard(value)?;
                }
            }
            Action::Break | Action::Continue if self.has_syntax_errors => {}
            Action::Switch(value, body) => self.switch(value, body)?,
            Action::Case(_) => self.case(span)?,
            Action::Label(name) => self.label(*name)?,
            Action::Goto(name) => self.go_to(*name),
            Action::Break | Action::Continue => {
                let targets = if matches!(statement.action, Action::Break) {
                    &self.current.breaks
                } else {
                    &self.current.continues
                };
                let target = *targets.last().ok_or_else(|| outside_a_loop(span))?;
                self.code().jump(target);
            }
            Action::Return(value) => self.give_back(value.as_ref(), span)?,
        }
        Ok(())
    }

    /// A step and the test after it are one statement if they share a line, so that a debugger
    /// stops there once a turn.
    fn counted_loop(
        &mut self,
        keyword: Span,
        start: Option<&Statement>,
        [condition, step]: [&Option<Expression>; 2],
        body: &Block,
    ) {
        let mut test_span = condition.as_ref().map_or(keyword, |condition| condition.span);
        let mut step_span = step.as_ref().map(|step| step.span);
        let is_joined =
            step_span.is_some_and(|span| self.file.line_of(span) == self.file.line_of(test_span));
        if is_joined {
            test_span = test_span.to(step_span.unwrap_or(test_span));
            step_span = Some(test_span);
            if !start.is_some_and(has_own_code) {
                self.start(keyword);
            }
        }
        if let Some(start) = start {
            self.statements(std::slice::from_ref(start));
        }
        let [head, inside, next, after] = [(); 4].map(|()| self.code().block());
        self.code().enter(head);
        if is_joined {
            self.at(test_span);
        } else {
            self.start(test_span);
        }
        if let Some(condition) = condition {
            self.test(condition, [inside, after]);
        }
        self.loop_body(body, inside, next, after);
        if let Some((step, span)) = step.as_ref().zip(step_span) {
            self.start(span);
            self.attempt(|it| it.discard(step));
        }
        self.code().jump(head);
        self.code().enter(after);
    }

    fn test(&mut self, condition: &Expression, targets: [BlockId; 2]) {
        // `if (a = b)` draws the warning, and `if ((a = b))`, which starts before `a`, does not.
        if let Form::Assign(None, sides) = &condition.form
            && sides[0].span.range().start == condition.span.range().start
        {
            let cause = text!(
                "this assigns, and does not compare",
                "esta condição faz uma atribuição, não uma comparação"
            );
            let fix = text!(
                "to compare write `==`; to assign, add parentheses",
                "para comparar, escreva `==`; para atribuir, acrescente parênteses"
            );
            self.warn("assignment-as-test", cause, condition.span, fix);
        }
        if self.attempt(|it| it.condition(condition, targets)).is_none() {
            self.check_names(condition);
        }
    }

    fn loop_body(&mut self, body: &Block, inside: BlockId, next: BlockId, after: BlockId) {
        self.code().enter(inside);
        self.current.breaks.push(after);
        self.current.continues.push(next);
        self.block(body);
        self.current.breaks.pop();
        self.current.continues.pop();
        self.code().enter(next);
    }

    fn give_back(&mut self, value: Option<&Expression>, span: Span) -> Lowered<()> {
        let ty = self.current.result.clone();
        if let Some(printing) = value.filter(|it| ty == Ty::Void && self.is_printing(it)) {
            self.discard(printing)?;
            return self.leave(None);
        }
        let value = match value.map(|value| self.value(value)).transpose()? {
            Some(value) if ty == Ty::Void && value.ty != Ty::Void => {
                return Err(returns_from_void(value.span));
            }
            Some(value) if ty != Ty::Void && self.current.id == Program::MAIN => {
                let value = Typed { value: self.implicitly(&value, &ty)?, ty, span };
                Some(self.narrowed(&value, Type::I16))
            }
            Some(value) if ty != Ty::Void => Some(self.implicitly(&value, &ty)?),
            None if ty != Ty::Void && self.current.id != Program::MAIN => {
                return Err(returns_nothing(&self.types.name(&ty), span));
            }
            _ => None,
        };
        self.leave(value)
    }

    /// Returns a value of the function's type, or else zero.
    pub(super) fn leave(&mut self, value: Option<Value>) -> Lowered<()> {
        let exit = match (self.current.builder.function.result_address, value) {
            _ if self.current.id == Program::MAIN => Exit::Halt(value.unwrap_or(Value::i16(0))),
            (Some(to), Some(from)) => {
                self.copy(to.into(), from, self.types.size(&self.current.result));
                Exit::Return(Vec::new())
            }
            _ => {
                let results = self.code().function.results.iter();
                Exit::Return(results.map(|&ty| value.unwrap_or(Value::number(ty, 0))).collect())
            }
        };
        self.code().exit(exit);
        Ok(())
    }
}

/// Whether a statement does something before any statement or condition inside it.
fn has_own_code(statement: &Statement) -> bool {
    match &statement.action {
        Action::Declare(declaration) => {
            let has_value = declaration.declarators.iter().any(|it| it.initializer.is_some());
            has_value && declaration.storage != Storage::Static
        }
        Action::Block(_) | Action::If(..) | Action::For { .. } | Action::DoWhile(..) => false,
        Action::Label(_) | Action::Case(_) => false,
        _ => true,
    }
}

fn outside_a_loop(span: Span) -> Fault {
    fault(text!("this is not inside a loop", "este comando está fora de um laço"), span, None)
}

fn returns_from_void(value: Span) -> Fault {
    let cause = text!("a `void` function returns no value", "uma função `void` não devolve valor");
    let fix = text!(
        "give the function a type, or return nothing",
        "dê um tipo à função ou não devolva nada"
    );
    fault(cause, value, fix)
}

fn returns_nothing(name: &str, span: Span) -> Fault {
    let cause =
        text!("this function must return a `{name}`", "esta função precisa devolver um `{name}`");
    fault(cause, span, None)
}
