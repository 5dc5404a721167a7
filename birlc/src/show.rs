//! The syntax tree, for `--emit ast`.

use mvn_source::{SourceFile, Tree};

use crate::ast::{
    Action, Block, Declaration, Declarator, Designator, Expression, Form, Item, Statement, Step,
};

pub(crate) fn program(items: &[Item], file: &SourceFile) -> Tree {
    let show = Show(file);
    let item = |item: &Item| match &item.body {
        Some(body) => {
            Tree::new("function", [show.declaration(&item.declaration), show.block("body", body)])
        }
        None => show.declaration(&item.declaration),
    };
    Tree::new("program", items.iter().map(item))
}

struct Show<'a>(&'a SourceFile);

impl Show<'_> {
    fn declaration(&self, declaration: &Declaration) -> Tree {
        let base: Vec<_> = self.0.slice(declaration.base_span).split_whitespace().collect();
        Tree::new(
            format!("declare {}", base.join(" ")),
            declaration.declarators.iter().map(|it| self.declarator(it)),
        )
    }

    fn declarator(&self, declarator: &Declarator) -> Tree {
        // The pointers that come first are written before the name, as in the source.
        let stars =
            declarator.steps.iter().take_while(|it| matches!(it, Step::Pointer { .. })).count();
        let mut parts = Vec::new();
        for step in declarator.steps[stars..].iter().rev() {
            parts.push(match step {
                Step::Pointer { .. } => Tree::leaf("*"),
                Step::Array(length) => Tree::new("[]", self.each(length)),
                Step::Function(parameters) => Tree::new(
                    "parameters",
                    parameters.iter().flatten().map(|it| self.declaration(it)),
                ),
            });
        }
        if let Some(value) = &declarator.initializer {
            parts.push(Tree::new("=", [self.expression(value)]));
        }
        Tree::new("*".repeat(stars) + declarator.name.text, parts)
    }

    fn block(&self, label: &str, block: &Block) -> Tree {
        Tree::new(label, block.statements.iter().map(|statement| self.statement(statement)))
    }

    fn statement(&self, statement: &Statement) -> Tree {
        match &statement.action {
            Action::Declare(declaration) => self.declaration(declaration),
            Action::Evaluate(expression) => self.expression(expression),
            Action::Block(block) => self.block("block", block),
            Action::If(arms, otherwise) => {
                let arms = arms.iter().flat_map(|(condition, body)| {
                    [self.expression(condition), self.block("then", body)]
                });
                Tree::new("if", arms.chain(otherwise.iter().map(|body| self.block("else", body))))
            }
            Action::For { start, condition, step, body } => {
                let start = start.iter().map(|start| Tree::new("start", [self.statement(start)]));
                let step = step.iter().map(|step| Tree::new("step", [self.expression(step)]));
                Tree::new(
                    "loop",
                    start
                        .chain([Tree::new("while", self.each(condition))])
                        .chain(step)
                        .chain([self.block("body", body)]),
                )
            }
            Action::DoWhile(body, condition) => Tree::new(
                "loop",
                [self.block("body", body), Tree::new("while", [self.expression(condition)])],
            ),
            Action::Switch(value, body) => {
                Tree::new("switch", [self.expression(value), self.block("body", body)])
            }
            Action::Case(value) => {
                Tree::new(if value.is_some() { "case" } else { "default" }, self.each(value))
            }
            Action::Broken(_) => Tree::leaf("?"),
            Action::Label(name) => Tree::leaf(format!("{}:", name.text)),
            Action::Goto(name) => Tree::leaf(format!("goto {}", name.text)),
            Action::Break => Tree::leaf("break"),
            Action::Continue => Tree::leaf("continue"),
            Action::Return(value) => Tree::new("return", self.each(value)),
        }
    }

    fn each<'e, 's: 'e>(
        &self,
        expressions: impl IntoIterator<Item = &'e Expression<'s>>,
    ) -> Vec<Tree> {
        expressions.into_iter().map(|expression| self.expression(expression)).collect()
    }

    fn expression(&self, expression: &Expression) -> Tree {
        match &expression.form {
            Form::Prefix(operator, operand) => {
                Tree::new(operator.symbol(), [self.expression(operand)])
            }
            Form::Postfix(operator, operand) => Tree::new(
                format!("then {}", operator.symbol().repeat(2)),
                [self.expression(operand)],
            ),
            Form::Cast(ty, operand) => {
                Tree::new("cast", [self.declaration(ty), self.expression(operand)])
            }
            Form::SizeOfType(ty) => Tree::new("sizeof", [self.declaration(ty)]),
            Form::Chain(chain) => {
                let operators: Vec<_> = chain.rest.iter().map(|(it, _)| it.symbol()).collect();
                Tree::new(operators.join(" "), self.each(chain.operands()))
            }
            Form::Assign(operator, sides) => {
                let first = operator.map_or("", |operator| operator.symbol());
                Tree::new(format!("{first}="), self.each(&**sides))
            }
            Form::Conditional(parts) => Tree::new("?:", self.each(&**parts)),
            Form::Index(parts) => Tree::new("[]", self.each(&**parts)),
            Form::Field(record, field) => {
                Tree::new(format!(".{}", field.text), [self.expression(record)])
            }
            Form::Call(name, arguments) => {
                Tree::new(format!("call {}", name.text), self.each(arguments))
            }
            Form::CallThrough(..) => Tree::new("call", self.each(expression.operands())),
            Form::Literal(ty, list) => {
                Tree::new("literal", [self.declaration(ty), self.expression(list)])
            }
            Form::Designated(designators, value) => {
                let path = designators.iter().map(|designator| match designator {
                    Designator::Field(name) => Tree::leaf(format!(".{}", name.text)),
                    Designator::Index(index) => Tree::new("[]", [self.expression(index)]),
                });
                Tree::new("=", path.chain([self.expression(value)]))
            }
            Form::List(items) => Tree::new("{}", self.each(items)),
            _ => Tree::leaf(self.0.slice(expression.span)),
        }
    }
}
