//! The syntax tree. What is long without being nested, such as a sum, is a list.

use mvn_source::Span;

use crate::lexer::Integer;
use crate::operators::{Operator, Prefix};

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
            | Form::Field(operand, _) => vec![operand],
            Form::Chain(chain) => chain.operands().collect(),
            Form::Assign(_, parts) | Form::Index(parts) => parts.iter().collect(),
            Form::Conditional(parts) => parts.iter().collect(),
            Form::Call(_, items) | Form::List(items) => items.iter().collect(),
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
    /// `{1, 2}`, in an initialiser.
    List(Vec<Expression<'a>>),
    /// The head of an `if`, a loop or a `switch` that has a syntax error.
    Broken,
}

/// Operators of one precedence, applied from the left.
pub(crate) struct Chain<'a> {
    pub first: Expression<'a>,
    /// It is never empty.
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

pub(crate) enum BaseType<'a> {
    /// Words such as `unsigned` and `long`.
    Words(Vec<&'static str>),
    Named(Name<'a>),
    Struct(Option<Name<'a>>, Option<Vec<Declaration<'a>>>),
    Enum(Vec<(Name<'a>, Option<Expression<'a>>)>),
}

/// A type and what is declared with it. A parameter or a cast has one declarator, maybe unnamed.
pub(crate) struct Declaration<'a> {
    /// `typedef`, `static`, `const` and the like.
    pub qualifiers: Vec<&'static str>,
    pub base: BaseType<'a>,
    pub base_span: Span,
    pub declarators: Vec<Declarator<'a>>,
}

pub(crate) struct Declarator<'a> {
    pub name: Name<'a>,
    pub pointers: usize,
    pub dimensions: Vec<Option<Expression<'a>>>,
    /// Present for a function.
    pub parameters: Option<Vec<Declaration<'a>>>,
    pub initializer: Option<Expression<'a>>,
}

pub(crate) struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    /// What closes it.
    pub end: Span,
}

pub(crate) struct Statement<'a> {
    pub action: Action<'a>,
    /// All of a simple statement, and the head of a compound one.
    pub span: Span,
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
    /// `None` is `default`.
    Case(Option<Expression<'a>>),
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
    /// Those that it seems to declare for its body alone: parameters, or a loop's variable.
    pub declared_inside: Vec<Name<'a>>,
    /// The block that it opened, which is read as usual.
    pub body: Option<Block<'a>>,
}

/// A declaration at the top level, with the body if it defines a function.
pub(crate) struct Item<'a> {
    pub declaration: Declaration<'a>,
    pub body: Option<Block<'a>>,
}

/// A whole file.
pub(crate) struct Unit<'a> {
    pub items: Vec<Item<'a>>,
    /// The items that have a syntax error in their heads.
    pub broken: Vec<Broken<'a>>,
    /// It has a syntax error somewhere.
    pub has_errors: bool,
}
