//! Tokens and the tree. The value of every node is known as it is built, so overflow is found here.

use mvn_source::{Diagnostic, Diagnostics, Lexeme, SourceFile, Span, Tokens, Tree, text};
use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{digit1, multispace1, one_of};
use nom::combinator::value;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    Number(i32),
    Symbol(char),
}

/// A number, or two or more operands of one operator, grouped from the left.
pub(crate) struct Node {
    pub value: i32,
    pub span: Span,
    /// `+` or `*`.
    pub operator: Option<char>,
    pub operands: Vec<Node>,
}

impl Node {
    pub(crate) fn tree(&self) -> Tree {
        Tree::new(
            self.operator.map_or(self.value.to_string(), String::from),
            self.operands.iter().map(Self::tree),
        )
    }
}

pub(crate) fn scan<'a>(
    file: &'a SourceFile,
    diagnostics: &mut Diagnostics,
) -> Option<Tokens<'a, Kind>> {
    let number = |digits: &str| match digits.parse() {
        Ok(number) => Lexeme::Token(Kind::Number(number)),
        Err(_) => Lexeme::Bad(
            text!("this number does not fit in 32 bits", "este número não cabe em 32 bits"),
            largest(),
        ),
    };
    let symbol = one_of::<_, _, ()>("+*()").map(|symbol| Lexeme::Token(Kind::Symbol(symbol)));
    let mut lexeme = alt((value(Lexeme::Skip, multispace1), digit1.map(number), symbol));
    Tokens::scan(file, diagnostics, |input| lexeme.parse(input))
}

fn largest() -> mvn_source::Text {
    text!("the largest value is 2147483647", "o maior valor é 2147483647")
}

pub(crate) fn parse(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Node> {
    let mut tokens = scan(file, diagnostics)?;
    let whole = chain(&mut tokens, '+').and_then(|node| match tokens.peek() {
        None => Ok(node),
        Some(_) => Err(tokens.expected(text!("`+`, `*` or the end", "`+`, `*` ou o fim"))),
    });
    whole.map_err(|error| diagnostics.push(error)).ok()
}

/// ```text
/// sum     = product {"+" product} .
/// product = factor {"*" factor} .
/// ```
fn chain(tokens: &mut Tokens<Kind>, operator: char) -> Result<Node, Diagnostic> {
    let operand = |tokens: &mut Tokens<Kind>| {
        if operator == '+' { chain(tokens, '*') } else { factor(tokens) }
    };
    let first = operand(tokens)?;
    let mut node = Node {
        value: first.value,
        span: first.span,
        operator: Some(operator),
        operands: vec![first],
    };
    while tokens.eat(&Kind::Symbol(operator)) {
        let (sign, next) = (tokens.previous(), operand(tokens)?);
        let (left, right) = (node.value, next.value);
        node.value =
            if operator == '+' { left.checked_add(right) } else { left.checked_mul(right) }
                .ok_or_else(|| {
                    let cause = text!(
                        "overflow: {left} {operator} {right} does not fit in 32 bits",
                        "estouro: {left} {operator} {right} não cabe em 32 bits"
                    );
                    Diagnostic::error(cause).at(sign).help(largest())
                })?;
        node.span = node.span.to(next.span);
        node.operands.push(next);
    }
    Ok(if node.operands.len() == 1 { node.operands.remove(0) } else { node })
}

/// `factor = number | "(" sum ")" .`
fn factor(tokens: &mut Tokens<Kind>) -> Result<Node, Diagnostic> {
    if let Some(&Kind::Number(value)) = tokens.peek() {
        tokens.take();
        return Ok(Node { value, span: tokens.previous(), operator: None, operands: Vec::new() });
    }
    if !tokens.eat(&Kind::Symbol('(')) {
        return Err(tokens.expected(text!("a number or `(`", "um número ou `(`")));
    }
    let depth = tokens.depth();
    tokens.descend()?;
    let inner = chain(tokens, '+')?;
    tokens.ascend_to(depth);
    tokens.expect(&Kind::Symbol(')'), ")").map(|()| inner)
}
