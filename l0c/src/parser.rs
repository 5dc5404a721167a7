//! Tokens and the tree. The value of every node is known as it is built, so overflow is found here.
//!
//! After an error parsing goes on, with 0 for whatever is missing: that can cause no false overflow.

use mvn_source::{Diagnostic, Diagnostics, Lexeme, SourceFile, Span, Text, Tokens, Tree, text};
use nom::Parser as _;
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

pub(crate) fn scan<'a>(file: &'a SourceFile, diagnostics: &mut Diagnostics) -> Tokens<'a, Kind> {
    let number = |digits: &str| match digits.parse() {
        Ok(number) => Lexeme::Token(Kind::Number(number)),
        Err(_) => Lexeme::Bad(
            text!("this number does not fit in 32 bits", "este número não cabe em 32 bits"),
            largest(),
        ),
    };
    let symbol = one_of::<_, _, ()>("+*()").map(|symbol| Lexeme::Token(Kind::Symbol(symbol)));
    let mut lexeme = alt((value(Lexeme::Skip, multispace1), digit1.map(number), symbol));
    Tokens::scan_past_errors(file, diagnostics, |input| lexeme.parse(input))
}

fn largest() -> Text {
    text!("the largest value is 2147483647", "o maior valor possível é 2147483647")
}

struct Parser<'a, 'd> {
    tokens: Tokens<'a, Kind>,
    diagnostics: &'d mut Diagnostics,
}

pub(crate) fn parse(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Node> {
    let errors = diagnostics.error_count();
    let mut parser = Parser { tokens: scan(file, diagnostics), diagnostics };
    let whole = parser.chain('+');
    while parser.tokens.peek().is_some() {
        parser.expected(text!("`+`, `*` or the end", "`+`, `*` ou o fim da expressão"));
        parser.skip_signs();
        if parser.tokens.peek().is_some() {
            parser.chain('+');
        }
    }
    (diagnostics.error_count() == errors).then_some(whole)
}

impl Parser<'_, '_> {
    /// ```text
    /// sum     = product {"+" product} .
    /// product = factor {"*" factor} .
    /// ```
    fn chain(&mut self, operator: char) -> Node {
        let first = self.operand_of(operator);
        let mut node = Node {
            value: first.value,
            span: first.span,
            operator: Some(operator),
            operands: vec![first],
        };
        while self.tokens.eat(&Kind::Symbol(operator)) {
            let sign = self.tokens.previous();
            let next = self.operand_of(operator);
            node.value = self.apply(node.value, operator, next.value, sign);
            node.span = node.span.to(next.span);
            node.operands.push(next);
        }
        if node.operands.len() == 1 { node.operands.remove(0) } else { node }
    }

    fn operand_of(&mut self, operator: char) -> Node {
        if operator == '+' { self.chain('*') } else { self.factor() }
    }

    fn apply(&mut self, left: i32, operator: char, right: i32, sign: Span) -> i32 {
        let result =
            if operator == '+' { left.checked_add(right) } else { left.checked_mul(right) };
        if result.is_none() {
            let cause = text!(
                "overflow: {left} {operator} {right} does not fit in 32 bits",
                "estouro: {left} {operator} {right} não cabe em 32 bits"
            );
            self.diagnostics.push(Diagnostic::error(cause).at(sign).help(largest()));
        }
        result.unwrap_or(0)
    }

    /// `factor = number | "(" sum ")" .`
    fn factor(&mut self) -> Node {
        if let Some(&Kind::Number(value)) = self.tokens.peek() {
            self.tokens.take();
            return self.number(value);
        }
        if !self.tokens.eat(&Kind::Symbol('(')) {
            self.expected(text!("a number or `(`", "um número ou `(`"));
            return self.number(0);
        }
        let depth = self.tokens.depth();
        if let Err(error) = self.tokens.descend() {
            self.fail(error);
            return self.number(0);
        }
        let inner = self.chain('+');
        while let Err(error) = self.tokens.expect(&Kind::Symbol(')'), ")") {
            self.fail(error);
            if self.tokens.peek().is_none() {
                break;
            }
            // A sign is missing, and this is the operand that would follow it.
            self.chain('+');
        }
        self.tokens.ascend_to(depth);
        inner
    }

    fn number(&self, value: i32) -> Node {
        Node { value, span: self.tokens.previous(), operator: None, operands: Vec::new() }
    }

    fn skip_signs(&mut self) {
        while let Some(Kind::Symbol(')' | '+' | '*')) = self.tokens.peek() {
            self.tokens.take();
        }
    }

    fn expected(&mut self, wanted: Text) {
        self.fail(self.tokens.expected(wanted));
    }

    fn fail(&mut self, error: Diagnostic) {
        self.tokens.report(error, self.tokens.at, self.diagnostics);
    }
}
