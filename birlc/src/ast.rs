//! The syntax tree. What is long without being nested, such as a sum, is a list.

use mvn_source::Span;

use crate::lexer::Integer;

/// The binary operators, from the loosest to the tightest.
pub(crate) const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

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
            Form::Chain(first, rest) => {
                std::iter::once(&**first).chain(rest.iter().map(|(_, operand)| operand)).collect()
            }
            Form::Assign(_, parts) | Form::Index(parts) => parts.iter().collect(),
            Form::Conditional(parts) => parts.iter().collect(),
            Form::Call(_, items) | Form::List(items) => items.iter().collect(),
            _ => Vec::new(),
        }
    }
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
    /// The head of an `if`, a loop or a `switch` that has a syntax error.
    Broken,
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
