//! Recursive descent. A phrase that opens a block stands for C's words and its `{`, and `BIRL` for
//! `}`, so the two styles mix freely. Any text gives a tree: [`recovery`] says how.

mod declarations;
mod expressions;
mod recovery;
mod statements;
mod type_names;

use mvn_source::{Diagnostic, Diagnostics, Span, Text, Tokens, text};

use crate::ast::{Broken, Declaration, Item, Name, Step, Unit};
use crate::token::{Kind, Opening};
use type_names::TypeNames;

type Parsed<T> = Result<T, Diagnostic>;

struct Parser<'a, 'd> {
    tokens: Tokens<'a, Kind<'a>>,
    diagnostics: &'d mut Diagnostics,
    type_names: TypeNames<'a>,
    open_literals: usize,
    /// The name of the function that is being read, for `__func__`.
    function: Option<&'a str>,
}

/// `refused` are names that a line with an error seems to define.
pub(crate) fn parse<'a>(
    tokens: Tokens<'a, Kind<'a>>,
    refused: &[Name<'a>],
    diagnostics: &mut Diagnostics,
) -> Unit<'a> {
    let errors = diagnostics.error_count();
    let mut parser = Parser {
        tokens,
        diagnostics,
        type_names: TypeNames::new(),
        open_literals: 0,
        function: None,
    };
    let mut items = Vec::new();
    let mut broken = vec![Broken { declared: refused.to_vec(), ..Broken::default() }];
    while parser.tokens.peek().is_some() {
        if parser.eat(";") {
            continue;
        }
        let start = parser.tokens.at;
        match parser.item() {
            Ok(item) if item.body.is_none() && parser.is_damaged_since(start) => {
                broken.push(parser.names_since(start));
            }
            Ok(item) => items.push(item),
            Err(error) => broken.push(parser.broken_item(error, start)),
        }
    }
    let has_errors = diagnostics.error_count() > errors;
    Unit { items, broken, has_errors }
}

impl<'a> Parser<'a, '_> {
    /// ```text
    /// item = "HORA DO SHOW" body | "OH O HOME AI PO" "(" header ")" body
    ///      | header "{" body | declaration ";" .
    /// ```
    fn item(&mut self) -> Parsed<Item<'a>> {
        self.tokens.ascend_to(0);
        self.function = None;
        let span = self.tokens.span();
        let declaration = if self.tokens.eat(&Kind::Phrase(Opening::Main)) {
            Declaration::of_int(Name { text: "main", span }, vec![Step::Function(None)])
        } else if self.tokens.eat(&Kind::Phrase(Opening::Function)) {
            self.expect("(")?;
            let header = self.header()?;
            self.expect(")")?;
            header
        } else if self.starts_type() {
            let declaration = self.declaration()?;
            if !(matches!(&declaration.declarators[..], [only] if only.parameters().is_some())
                && self.eat("{"))
            {
                self.end_declaration(&declaration)?;
                return Ok(Item { declaration, body: None });
            }
            declaration
        } else {
            return Err(self.not_an_item(span));
        };
        self.function = Some(declaration.declarators[0].name.text);
        let body = self.scoped(|parser| {
            for parameter in declaration.declarators[0].parameters().unwrap_or_default() {
                parser.type_names.add_other(parameter.declarators[0].name.text);
            }
            parser.closed_block(span)
        })?;
        Ok(Item { declaration, body: Some(body) })
    }

    /// The error for a next token, at `span`, that starts no item.
    fn not_an_item(&self, span: Span) -> Diagnostic {
        let error = self.tokens.expected(text!(
            "`HORA DO SHOW`, `OH O HOME AI PO` or a declaration",
            "`HORA DO SHOW`, `OH O HOME AI PO` ou uma declaração"
        ));
        match self.slip_at(span) {
            Some(slip) => self.with_slip(error, &slip, span),
            None if self.is_function_at(self.tokens.at) => {
                let fix = text!(
                    "a function starts with the type of its result, such as `int`",
                    "uma função começa pelo tipo do resultado, como `int`"
                );
                error.help(fix).edit(span, format!("int {}", self.tokens.file.slice(span)))
            }
            None => error.help(text!(
                "statements go inside a function; is there a `BIRL` too many?",
                "os comandos ficam dentro de uma função; será que há um `BIRL` sobrando?"
            )),
        }
    }

    fn kind_at(&self, index: usize) -> Option<&Kind<'a>> {
        self.tokens.list.get(index).map(|token| &token.kind)
    }

    fn is_next(&self, symbol: &'static str) -> bool {
        self.tokens.peek() == Some(&Kind::Symbol(symbol))
    }

    fn eat(&mut self, symbol: &'static str) -> bool {
        self.tokens.eat(&Kind::Symbol(symbol))
    }

    fn expect(&mut self, symbol: &'static str) -> Parsed<()> {
        self.tokens.expect(&Kind::Symbol(symbol), symbol)
    }

    /// Takes the next token if it is one of these symbols.
    fn eat_any(&mut self, symbols: &[&'static str]) -> Option<&'static str> {
        symbols.iter().copied().find(|symbol| self.eat(symbol))
    }

    fn optional_name(&mut self) -> Option<Name<'a>> {
        let &Kind::Name(text) = self.tokens.peek()? else { return None };
        self.tokens.take();
        Some(Name { text, span: self.tokens.previous() })
    }

    fn name(&mut self) -> Parsed<Name<'a>> {
        self.optional_name().ok_or_else(|| self.tokens.expected(text!("a name", "um nome")))
    }

    /// Items separated by commas, up to and including `closing`. Only a `}` may follow a comma.
    fn list<T>(
        &mut self,
        closing: &'static str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closing) {
            items.push(item(self)?);
            if !self.eat(",") {
                self.expect(closing)?;
                break;
            }
            if closing == ")" && self.is_next(")") {
                let comma = self.tokens.previous();
                let cause = text!("nothing follows this comma", "não há nada depois desta vírgula");
                return Err(Diagnostic::error(cause)
                    .at(comma)
                    .help(text!("remove it", "remova a vírgula"))
                    .edit(comma, ""));
            }
        }
        Ok(items)
    }

    fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.type_names.open();
        let parsed = parse(self);
        self.type_names.close();
        parsed
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.tokens.depth();
        let parsed = self.tokens.descend().and_then(|()| parse(self));
        self.tokens.ascend_to(depth);
        parsed
    }
}

pub(crate) fn unsupported(what: Text, span: Span, fix: Text) -> Diagnostic {
    Diagnostic::error(text!("not supported: {what}", "recurso não suportado: {what}", what))
        .at(span)
        .help(fix)
}
