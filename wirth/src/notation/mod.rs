//! Wirth's notation, into which BNF is first translated.
//!
//! It is read by recursive descent. After an error, reading goes on at the next rule.

mod bnf;
mod bnf_lexer;

use std::collections::HashMap;

use mvn_source::{Diagnostic, Diagnostics, Lexeme, SourceFile, Span, Tokens, text};
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{multispace1, one_of};
use nom::combinator::value;

const LONGEST_RANGE: usize = 128;

#[derive(Clone, Debug, PartialEq)]
enum Kind<'a> {
    Name(&'a str),
    Quoted(String),
    Symbol(char),
}

pub(crate) enum Expression<'a> {
    Terminal(String),
    Range(std::ops::RangeInclusive<char>),
    Name(&'a str, Span),
    Sequence(Vec<Self>),
    Choice(Vec<Self>),
    Repetition(Box<Self>),
    AtLeastOnce(Box<Self>),
}

pub(crate) struct Rule<'a> {
    pub name: &'a str,
    pub span: Span,
    pub body: Expression<'a>,
}

type Parsed<T> = Result<T, Diagnostic>;

pub(crate) fn parse<'a>(
    file: &'a SourceFile,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Rule<'a>>> {
    // A grammar with `::=` can be valid in both notations.
    if bnf::is_bnf(file) && in_wirths_notation(file, &mut Diagnostics::new()).is_none() {
        rules(bnf::translate(file, diagnostics)?, diagnostics).map(joined)
    } else {
        in_wirths_notation(file, diagnostics)
    }
}

fn in_wirths_notation<'a>(
    file: &'a SourceFile,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Rule<'a>>> {
    rules(Tokens::scan(file, diagnostics, lexeme)?, diagnostics)
}

/// BNF may give each alternative of a name a rule of its own.
fn joined(rules: Vec<Rule>) -> Vec<Rule> {
    let mut joined: Vec<Rule> = Vec::new();
    let mut places = HashMap::new();
    for rule in rules {
        let place = *places.entry(rule.name).or_insert(joined.len());
        match joined.get_mut(place) {
            Some(Rule { body: Expression::Choice(choices), .. }) => choices.push(rule.body),
            _ => joined.push(rule),
        }
    }
    joined
}

fn rules<'a>(mut tokens: Tokens<Kind<'a>>, diagnostics: &mut Diagnostics) -> Option<Vec<Rule<'a>>> {
    let mut rules = Vec::new();
    let errors = diagnostics.error_count();
    loop {
        tokens.ascend_to(0);
        match rule(&mut tokens) {
            Ok(rule) => rules.push(rule),
            Err(error) => {
                diagnostics.push(error);
                while !starts_rule(&tokens) && tokens.take().is_some() {}
            }
        }
        if tokens.peek().is_none() || diagnostics.is_full() {
            return (diagnostics.error_count() == errors).then_some(rules);
        }
    }
}

fn lexeme(input: &str) -> Result<(&str, Lexeme<Kind<'_>>), nom::Err<()>> {
    if let Some(found) = comment(input).or_else(|| quoted(input, Kind::Quoted)) {
        return Ok(found);
    }
    let symbol = |symbol| Lexeme::Token(Kind::Symbol(symbol));
    let name = |name| {
        Lexeme::Token(if name == "ε" { Kind::Quoted(String::new()) } else { Kind::Name(name) })
    };
    alt((
        value(Lexeme::Skip, multispace1),
        value(symbol('='), tag("::=")),
        value(symbol('…'), alt((tag("..."), tag("..")))),
        value(symbol('.'), tag(";")),
        one_of("=|[]{}().…").map(symbol),
        take_while1(is_in_name).map(name),
    ))
    .parse(input)
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '-'
}

fn comment<K>(input: &str) -> Option<(&str, Lexeme<K>)> {
    let comments = [("(*", "*)"), ("/*", "*/"), ("//", "\n"), ("#", "\n")];
    comments.iter().find_map(|(open, close)| Lexeme::comment(input, open, close))
}

/// A quote is doubled inside a terminal; `"""` alone is also one. Typographic quotes serve too.
fn quoted<K>(input: &str, token: fn(String) -> K) -> Option<(&str, Lexeme<K>)> {
    let closers: &[char] = match input.chars().next()? {
        '"' => &['"'],
        '\'' => &['\''],
        '“' | '”' => &['”', '“'],
        '‘' | '’' => &['’', '‘'],
        _ => return None,
    };
    if let Some(rest) = input
        .strip_prefix("\"\"\"")
        .filter(|rest| !rest.starts_with(|c: char| c == '"' || c.is_alphanumeric()))
    {
        return Some((rest, Lexeme::Token(token("\"".to_owned()))));
    }
    let mut text = String::new();
    let mut rest = input.chars();
    rest.next();
    while let Some(character) = rest.next().filter(|&it| it != '\n') {
        if closers.contains(&character) {
            if !rest.as_str().starts_with(character) {
                return Some((rest.as_str(), Lexeme::Token(token(text))));
            }
            rest.next();
        }
        text.push(character);
    }
    let cause = text!("this terminal never ends", "este terminal não foi fechado");
    Some((
        rest.as_str(),
        Lexeme::Bad(
            cause,
            text!("close its quotes on the same line", "feche as aspas na mesma linha"),
        ),
    ))
}

fn starts_rule(tokens: &Tokens<Kind>) -> bool {
    matches!((tokens.peek(), tokens.ahead(1)), (Some(Kind::Name(_)), Some(Kind::Symbol('='))))
}

/// `rule = name "=" choice "." .`
fn rule<'a>(tokens: &mut Tokens<Kind<'a>>) -> Parsed<Rule<'a>> {
    let Some(&Kind::Name(name)) = tokens.peek() else {
        return Err(tokens
            .expected(text!("a rule, as in `name = ... .`", "uma regra, como em `nome = ... .`")));
    };
    let span = tokens.span();
    tokens.take();
    tokens.expect(&Kind::Symbol('='), "=")?;
    let body = choice(tokens)?;
    if let Some(Kind::Symbol(closing @ (')' | ']' | '}'))) = tokens.peek() {
        return Err(closes_nothing(*closing, tokens.span()));
    }
    tokens.expect(&Kind::Symbol('.'), ".")?;
    Ok(Rule { name, span, body })
}

/// `choice = sequence {"|" sequence} .`
fn choice<'a>(tokens: &mut Tokens<Kind<'a>>) -> Parsed<Expression<'a>> {
    let mut choices = vec![sequence(tokens)?];
    while tokens.eat(&Kind::Symbol('|')) {
        choices.push(sequence(tokens)?);
    }
    Ok(Expression::Choice(choices))
}

/// `sequence = {(name | terminal | group) ["*" | "+" | "?"]} .`
fn sequence<'a>(tokens: &mut Tokens<Kind<'a>>) -> Parsed<Expression<'a>> {
    let mut factors = Vec::new();
    while !starts_rule(tokens)
        && let Some(kind) = tokens.peek().cloned()
    {
        if matches!(kind, Kind::Symbol(symbol) if !"([{".contains(symbol)) {
            break;
        }
        tokens.take();
        let factor = match kind {
            Kind::Name(name) => Expression::Name(name, tokens.previous()),
            Kind::Quoted(text) => terminal(text, tokens)?,
            Kind::Symbol(opening) => group(opening, tokens)?,
        };
        factors.push(repeated(factor, tokens));
    }
    Ok(Expression::Sequence(factors))
}

/// BNF's `a*`, `a+` and `a?`. Some books write `{a}+`.
fn repeated<'a>(factor: Expression<'a>, tokens: &mut Tokens<Kind<'a>>) -> Expression<'a> {
    match ['*', '+', '?'].into_iter().find(|&sign| tokens.eat(&Kind::Symbol(sign))) {
        Some('*') => Expression::Repetition(Box::new(factor)),
        Some('+') if let Expression::Repetition(body) = factor => Expression::AtLeastOnce(body),
        Some('+') => Expression::AtLeastOnce(Box::new(factor)),
        Some(_) => Expression::Choice(vec![factor, Expression::Sequence(Vec::new())]),
        None => factor,
    }
}

/// One terminal, or a range: `"a" | ... | "z"` or `"a".."z"`.
fn terminal<'a>(first: String, tokens: &mut Tokens<Kind<'a>>) -> Parsed<Expression<'a>> {
    let bar = Kind::Symbol('|');
    let dots = Kind::Symbol('…');
    let start = tokens.previous();
    if tokens.ahead(usize::from(tokens.peek() == Some(&bar))) != Some(&dots) {
        return Ok(if first.is_empty() {
            Expression::Sequence(Vec::new())
        } else {
            Expression::Terminal(first)
        });
    }
    tokens.eat(&bar);
    tokens.eat(&dots);
    tokens.eat(&bar);
    let range = match (first.parse::<char>(), tokens.take()) {
        (Ok(first), Some(Kind::Quoted(last))) => last.parse().ok().map(|last| first..=last),
        _ => None,
    };
    match range {
        Some(range) if (1..=LONGEST_RANGE).contains(&range.clone().count()) => {
            Ok(Expression::Range(range))
        }
        _ => Err(bad_range(start.to(tokens.previous()))),
    }
}

/// `group = "(" choice ")" | "[" choice "]" | "{" choice "}" .`
fn group<'a>(opening: char, tokens: &mut Tokens<Kind<'a>>) -> Parsed<Expression<'a>> {
    let start = tokens.previous();
    let depth = tokens.depth();
    tokens.descend()?;
    let inner = choice(tokens)?;
    tokens.ascend_to(depth);
    let (closing, group) = match opening {
        '(' => (')', inner),
        '[' => (']', Expression::Choice(vec![inner, Expression::Sequence(Vec::new())])),
        _ => ('}', Expression::Repetition(Box::new(inner))),
    };
    if tokens.eat(&Kind::Symbol(closing)) {
        return Ok(group);
    }
    Err(never_closed(opening, closing, start))
}

fn closes_nothing(closing: char, span: Span) -> Diagnostic {
    let cause = text!("this `{closing}` closes nothing", "este `{closing}` não fecha nada");
    Diagnostic::error(cause).at(span).help(text!(
        "remove it; or if it is a terminal, write \"{closing}\"",
        "remova o `{closing}` ou, se ele for um terminal, escreva \"{closing}\""
    ))
}

fn bad_range(span: Span) -> Diagnostic {
    let cause = text!(
        "a range goes up from one character to another, by at most {LONGEST_RANGE}",
        "um intervalo vai de um caractere a outro, em ordem crescente, e tem no máximo {LONGEST_RANGE} caracteres"
    );
    let fix = text!("write it as in \"a\" | ... | \"z\"", "escreva como em \"a\" | ... | \"z\"");
    Diagnostic::error(cause).at(span).help(fix)
}

fn never_closed(opening: char, closing: char, span: Span) -> Diagnostic {
    let cause = text!(
        "expected `{closing}` for this `{opening}`",
        "falta o `{closing}` que fecha este `{opening}`"
    );
    Diagnostic::error(cause).at(span).help(text!(
        "close it; or if it is a terminal, write \"{opening}\"",
        "feche o `{opening}` ou, se ele for um terminal, escreva \"{opening}\""
    ))
}
