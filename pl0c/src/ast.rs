//! The syntax tree.

use mvn_source::{Span, Tree};

#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub(crate) struct Block<'a> {
    /// A procedure's parameters come first.
    pub declarations: Vec<(Name<'a>, Declaration<'a>)>,
    pub body: Statement<'a>,
    pub span: Span,
    /// Its last token.
    pub end: Span,
}

pub(crate) enum Declaration<'a> {
    Constant(i64, Span),
    Variable,
    Parameter,
    Procedure(Block<'a>),
    /// A name within a declaration that has a syntax error.
    Broken,
}

pub(crate) struct Statement<'a> {
    pub action: Action<'a>,
    pub span: Span,
}

pub(crate) enum Action<'a> {
    Assign(Name<'a>, Expression<'a>),
    Call(Name<'a>, Vec<Expression<'a>>),
    Read(Vec<Name<'a>>),
    Write(Vec<Expression<'a>>),
    Sequence(Vec<Statement<'a>>),
    /// A chain of `IF ... ELSE IF`, and its last `ELSE`.
    If(Vec<(Condition<'a>, Statement<'a>)>, Option<Box<Statement<'a>>>),
    While(Condition<'a>, Box<Statement<'a>>),
}

/// `left relation right`, or `ODD left`, which has no comparison.
pub(crate) struct Condition<'a> {
    pub left: Expression<'a>,
    pub comparison: Option<(&'static str, Expression<'a>)>,
    pub span: Span,
}

pub(crate) enum Expression<'a> {
    Number(i64, Span),
    Name(Name<'a>),
    Negated(Box<Expression<'a>>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expression<'a>>, Vec<(&'static str, Expression<'a>)>),
}

impl<'a> Block<'a> {
    /// The names of a procedure's parameters; `None` if a syntax error may have hidden some.
    pub(crate) fn parameters(&self) -> Option<Vec<&'a str>> {
        let mut names = Vec::new();
        for (name, declaration) in &self.declarations {
            match declaration {
                Declaration::Parameter => names.push(name.text),
                Declaration::Broken => return None,
                _ => break,
            }
        }
        Some(names)
    }

    pub(crate) fn tree(&self, label: &str) -> Tree {
        let declaration = |(Name { text, .. }, declaration): &(Name, Declaration)| match declaration
        {
            Declaration::Constant(value, _) => Tree::leaf(format!("const {text} = {value}")),
            Declaration::Broken => Tree::leaf(*text),
            Declaration::Variable => Tree::leaf(format!("var {text}")),
            Declaration::Parameter => Tree::leaf(format!("parameter {text}")),
            Declaration::Procedure(block) => block.tree(&format!("procedure {text}")),
        };
        Tree::new(label, self.declarations.iter().map(declaration).chain([self.body.tree()]))
    }
}

impl Statement<'_> {
    /// An empty statement, which also stands for one that has a syntax error.
    pub(crate) fn nothing(span: Span) -> Self {
        Self { action: Action::Sequence(Vec::new()), span }
    }

    fn tree(&self) -> Tree {
        match &self.action {
            Action::Assign(name, value) => Tree::new(format!("{} :=", name.text), [value.tree()]),
            Action::Call(name, arguments) => {
                Tree::new(format!("call {}", name.text), arguments.iter().map(Expression::tree))
            }
            Action::Read(names) => Tree::new("in", names.iter().map(|name| Tree::leaf(name.text))),
            Action::Write(values) => Tree::new("out", values.iter().map(Expression::tree)),
            Action::Sequence(statements) => Tree::new("begin", statements.iter().map(Self::tree)),
            Action::If(arms, otherwise) => {
                let arms = arms.iter().flat_map(|(condition, body)| {
                    [condition.tree(), Tree::new("then", [body.tree()])]
                });
                Tree::new(
                    "if",
                    arms.chain(otherwise.iter().map(|body| Tree::new("else", [body.tree()]))),
                )
            }
            Action::While(condition, body) => Tree::new("while", [condition.tree(), body.tree()]),
        }
    }
}

impl Condition<'_> {
    fn tree(&self) -> Tree {
        match &self.comparison {
            Some((relation, right)) => Tree::new(*relation, [self.left.tree(), right.tree()]),
            None => Tree::new("odd", [self.left.tree()]),
        }
    }
}

impl Expression<'_> {
    fn tree(&self) -> Tree {
        match self {
            Self::Number(value, _) => Tree::leaf(value.to_string()),
            Self::Name(name) => Tree::leaf(name.text),
            Self::Negated(operand) => Tree::new("-", [operand.tree()]),
            Self::Chain(first, rest) => {
                let operators: Vec<_> = rest.iter().map(|(operator, _)| *operator).collect();
                Tree::new(
                    operators.join(" "),
                    [first.tree()]
                        .into_iter()
                        .chain(rest.iter().map(|(_, operand)| operand.tree())),
                )
            }
        }
    }
}
