//! The syntax tree. What is long without being nested, such as a sum, is a list.

use mvn_source::{Constant, Span};

use crate::lexer::Integer;

#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub(crate) struct Expression<'a> {
    pub form: Form<'a>,
    pub span: Span,
}

pub(crate) enum Form<'a> {
    Integer(Integer),
    Float {
        value: f64,
        is_single: bool,
    },
    Character(i8),
    Text(Vec<u8>),
    Name(&'a str),
    Prefix(&'static str, Box<Expression<'a>>),
    Postfix(&'static str, Box<Expression<'a>>),
    Cast(Box<Declaration<'a>>, Box<Expression<'a>>),
    SizeOfType(Box<Declaration<'a>>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expression<'a>>, Vec<(&'static str, Expression<'a>)>),
    /// `=`, `+=` and so on.
    Assign(&'static str, Box<[Expression<'a>; 2]>),
    Conditional(Box<[Expression<'a>; 3]>),
    Index(Box<[Expression<'a>; 2]>),
    Field(Box<Expression<'a>>, Name<'a>),
    Call(Name<'a>, Vec<Expression<'a>>),
    /// An initialiser in braces.
    List(Vec<Expression<'a>>),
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
}

/// A declaration at the top level, with the body if it defines a function.
pub(crate) struct Item<'a> {
    pub declaration: Declaration<'a>,
    pub body: Option<Block<'a>>,
}

/// A whole file.
pub(crate) struct Unit<'a> {
    pub items: Vec<Item<'a>>,
    /// Its `#define`s, which by now are expanded, for debuggers.
    pub macros: Vec<Constant>,
}
