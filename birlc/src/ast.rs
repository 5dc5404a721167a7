//! The syntax tree. What is long without being nested, such as a sum, is a list.

use mvn_source::Span;

use crate::operators::{Operator, Prefix};
use crate::token::Integer;

#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub(crate) struct Expression<'a> {
    pub form: Form<'a>,
    pub span: Span,
}

impl<'a> Expression<'a> {
    /// The expressions directly inside it, from left to right.
    pub(crate) fn operands(&self) -> Vec<&Self> {
        match &self.form {
            Form::Prefix(_, operand)
            | Form::Postfix(_, operand)
            | Form::Cast(_, operand)
            | Form::Designated(_, operand)
            | Form::Literal(_, operand)
            | Form::Field(operand, _) => vec![operand],
            Form::Chain(chain) => chain.operands().collect(),
            Form::Assign(_, parts) | Form::Index(parts) => parts.iter().collect(),
            Form::Conditional(parts) => parts.iter().collect(),
            Form::Call(_, items) | Form::List(items) => items.iter().collect(),
            Form::CallThrough(callee, arguments) => {
                std::iter::once(&**callee).chain(arguments).collect()
            }
            _ => Vec::new(),
        }
    }
}

pub(crate) enum Form<'a> {
    /// `42`
    Integer(Integer),
    /// `4.2`, or `4.2f`, which is single.
    Float {
        value: f64,
        is_single: bool,
    },
    /// `'a'`
    Character(i8),
    /// `"text"`, without the zero that ends it.
    Text(Vec<u8>),
    Name(&'a str),
    /// `-x`. And `p->x` is read as `(*p).x`.
    Prefix(Prefix, Box<Expression<'a>>),
    /// `x++` adds, and `x--` subtracts.
    Postfix(Operator, Box<Expression<'a>>),
    /// `(type) x`
    Cast(Box<Declaration<'a>>, Box<Expression<'a>>),
    /// `sizeof(type)`
    SizeOfType(Box<Declaration<'a>>),
    /// `a + b - c`
    Chain(Box<Chain<'a>>),
    /// `target = value`, or with an operator `target += value`.
    Assign(Option<Operator>, Box<[Expression<'a>; 2]>),
    /// `test ? yes : no`
    Conditional(Box<[Expression<'a>; 3]>),
    /// `array[index]`
    Index(Box<[Expression<'a>; 2]>),
    /// `record.name`
    Field(Box<Expression<'a>>, Name<'a>),
    /// `name(arguments)`
    Call(Name<'a>, Vec<Expression<'a>>),
    /// `callee(arguments)`, where the callee is more than a name.
    CallThrough(Box<Expression<'a>>, Vec<Expression<'a>>),
    /// `{1, 2}`, in an initialiser.
    List(Vec<Expression<'a>>),
    /// `.x[2] = value`, in a list.
    Designated(Vec<Designator<'a>>, Box<Expression<'a>>),
    /// `(type){1, 2}`
    Literal(Box<Declaration<'a>>, Box<Expression<'a>>),
    /// The head of an `if`, a loop or a `switch` that has a syntax error.
    Broken,
}

/// Says which part of an object a value is for.
pub(crate) enum Designator<'a> {
    Field(Name<'a>),
    Index(Expression<'a>),
}

/// Operators of one precedence, applied from the left.
pub(crate) struct Chain<'a> {
    pub first: Expression<'a>,
    /// Each later operand, with the operator before it. There is at least one.
    pub rest: Vec<(Operator, Expression<'a>)>,
}

impl<'a> Chain<'a> {
    /// The first operator, which tells what kind the others are.
    pub(crate) fn operator(&self) -> Operator {
        self.rest[0].0
    }

    pub(crate) fn operands(&self) -> impl Iterator<Item = &Expression<'a>> {
        std::iter::once(&self.first).chain(self.rest.iter().map(|(_, operand)| operand))
    }

    pub(crate) fn last(&self) -> &Expression<'a> {
        &self.rest[self.rest.len() - 1].1
    }

    pub(crate) fn all_but_last(&self) -> impl Iterator<Item = &Expression<'a>> {
        self.operands().take(self.rest.len())
    }
}

/// The part of a type that comes before any declarator.
pub(crate) enum BaseType<'a> {
    /// Words such as `unsigned` and `long`.
    Words(Vec<&'static str>),
    /// A `typedef`'s name.
    Named(Name<'a>),
    /// `struct tag { fields }`, which may lack either.
    Record {
        kind: RecordKind,
        tag: Option<Name<'a>>,
        fields: Option<Vec<Declaration<'a>>>,
    },
    Enum(Vec<(Name<'a>, Option<Expression<'a>>)>),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum RecordKind {
    #[default]
    Struct,
    Union,
}

impl RecordKind {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Struct => "struct",
            Self::Union => "union",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Storage {
    /// Nothing is said, or `auto` or `register`.
    Plain,
    Static,
    Extern,
    Typedef,
}

/// A type and what is declared with it. A parameter or a cast has one declarator, maybe unnamed.
pub(crate) struct Declaration<'a> {
    pub storage: Storage,
    pub is_const: bool,
    pub base: BaseType<'a>,
    pub base_span: Span,
    pub declarators: Vec<Declarator<'a>>,
}

impl<'a> Declaration<'a> {
    /// The lengths of the arrays that it declares, and its initial values.
    pub(crate) fn expressions(&self) -> Vec<&Expression<'a>> {
        let mut all = Vec::new();
        for declarator in &self.declarators {
            for step in &declarator.steps {
                if let Step::Array(Some(length)) = step {
                    all.push(length);
                }
            }
            all.extend(&declarator.initializer);
        }
        all
    }

    /// The declaration of a name that is an `int` without saying so, like `HORA DO SHOW`'s `main`.
    pub(crate) fn of_int(name: Name<'a>, steps: Vec<Step<'a>>) -> Self {
        Self {
            storage: Storage::Plain,
            is_const: false,
            base: BaseType::Words(vec!["int"]),
            base_span: name.span.after(),
            declarators: vec![Declarator { name, steps, initializer: None }],
        }
    }
}

pub(crate) struct Declarator<'a> {
    /// The name declared. Its text is empty if there is none, as in a cast.
    pub name: Name<'a>,
    /// From the base type to the name's. In `int *v[3]` they are a pointer and then an array.
    pub steps: Vec<Step<'a>>,
    pub initializer: Option<Expression<'a>>,
}

impl<'a> Declarator<'a> {
    /// The parameters of the function that it declares, if it declares one.
    pub(crate) fn parameters(&self) -> Option<&[Declaration<'a>]> {
        match self.steps.last()? {
            Step::Function(parameters) => Some(parameters.as_deref().unwrap_or_default()),
            _ => None,
        }
    }
}

/// Makes one type of another.
pub(crate) enum Step<'a> {
    /// `*`, or `* const`.
    Pointer { is_const: bool },
    /// `[length]`, or `[]`.
    Array(Option<Expression<'a>>),
    /// `(parameters)`; `None` for `()`, which leaves them open.
    Function(Option<Vec<Declaration<'a>>>),
}

pub(crate) struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    /// What closes it.
    pub end: Span,
}

impl<'a> Block<'a> {
    /// Its statements at every depth, in no order.
    pub(crate) fn all_statements(&self) -> Vec<&Statement<'a>> {
        let mut all: Vec<_> = self.statements.iter().collect();
        let mut next = 0;
        while let Some(statement) = all.get(next) {
            all.extend(statement.inner());
            next += 1;
        }
        all
    }
}

pub(crate) struct Statement<'a> {
    pub action: Action<'a>,
    /// All of a simple statement, and the head of a compound one.
    pub span: Span,
}

impl<'a> Statement<'a> {
    /// The statements directly inside it, in order.
    pub(crate) fn inner(&self) -> Vec<&Self> {
        let mut first = None;
        let blocks: Vec<_> = match &self.action {
            Action::Block(body) | Action::DoWhile(body, _) | Action::Switch(_, body) => vec![body],
            Action::If(arms, otherwise) => {
                arms.iter().map(|(_, body)| body).chain(otherwise).collect()
            }
            Action::For { start, body, .. } => {
                first = start.as_deref();
                vec![body]
            }
            Action::Broken(broken) => broken.body.iter().collect(),
            _ => Vec::new(),
        };
        first.into_iter().chain(blocks.into_iter().flat_map(|block| &block.statements)).collect()
    }

    /// Its own expressions, and not those of the statements inside it.
    pub(crate) fn expressions(&self) -> Vec<&Expression<'a>> {
        match &self.action {
            Action::Declare(declaration) => declaration.expressions(),
            Action::Evaluate(value)
            | Action::Return(Some(value))
            | Action::DoWhile(_, value)
            | Action::Switch(value, _) => vec![value],
            Action::If(arms, _) => arms.iter().map(|(condition, _)| condition).collect(),
            Action::For { condition, step, .. } => condition.iter().chain(step).collect(),
            _ => Vec::new(),
        }
    }
}

pub(crate) enum Action<'a> {
    Declare(Declaration<'a>),
    Evaluate(Expression<'a>),
    Block(Block<'a>),
    /// The `if` and each `else if`, and then the `else`.
    If(Vec<(Expression<'a>, Block<'a>)>, Option<Block<'a>>),
    /// `while` is a `for` with only a condition.
    For {
        start: Option<Box<Statement<'a>>>,
        condition: Option<Expression<'a>>,
        step: Option<Expression<'a>>,
        body: Block<'a>,
    },
    DoWhile(Block<'a>, Expression<'a>),
    Switch(Expression<'a>, Block<'a>),
    /// `case value:`, or with `None`, `default:`.
    Case(Option<Expression<'a>>),
    /// `name:`. Like a `case`, it stands beside the statement that it marks.
    Label(Name<'a>),
    Goto(Name<'a>),
    Break,
    Continue,
    Return(Option<Expression<'a>>),
    Broken(Broken<'a>),
}

/// What is left of a statement or an item that has a syntax error.
#[derive(Default)]
pub(crate) struct Broken<'a> {
    /// The names that it seems to declare, whose uses are no further mistakes.
    pub declared: Vec<Name<'a>>,
    /// The names that it seems to declare for its body alone: parameters, or a loop's variable.
    pub declared_inside: Vec<Name<'a>>,
    /// The block that it opened, which is read as usual.
    pub body: Option<Block<'a>>,
}

/// A declaration at the top level, with the body if it defines a function.
pub(crate) struct Item<'a> {
    pub declaration: Declaration<'a>,
    pub body: Option<Block<'a>>,
}

impl Item<'_> {
    pub(crate) fn defines(&self, function: &str) -> bool {
        self.body.is_some() && self.declaration.declarators[0].name.text == function
    }
}

/// A whole file.
pub(crate) struct Unit<'a> {
    pub items: Vec<Item<'a>>,
    /// The items that have a syntax error in their heads.
    pub broken: Vec<Broken<'a>>,
    /// It has a syntax error somewhere.
    pub has_errors: bool,
}
