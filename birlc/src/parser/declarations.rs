//! Types and declarations.

use mvn_source::text;

use super::{Parsed, Parser, unsupported};
use crate::ast::{BaseType, Declaration, Declarator, Expression, Form, Name};
use crate::lexer::Kind;

const QUALIFIERS: [&str; 8] =
    ["typedef", "static", "const", "volatile", "register", "auto", "extern", "inline"];
const TYPE_WORDS: [&str; 9] =
    ["void", "bool", "char", "short", "int", "long", "float", "double", "unsigned"];

impl<'a> Parser<'a, '_> {
    pub(super) fn starts_type(&self) -> bool {
        self.type_is_ahead(0)
    }

    pub(super) fn type_is_ahead(&self, count: usize) -> bool {
        self.type_starts_at(self.tokens.at + count)
    }

    pub(super) fn type_starts_at(&self, index: usize) -> bool {
        match (self.kind_at(index), self.kind_at(index + 1)) {
            (Some(Kind::Symbol(word)), _) => {
                QUALIFIERS.contains(word)
                    || TYPE_WORDS.contains(word)
                    || ["signed", "struct", "enum", "union"].contains(word)
            }
            (Some(Kind::Name("MUTANTE")), Some(Kind::Name(_) | Kind::Symbol("{"))) => true,
            (Some(Kind::Name(name)), _) => self.type_names.contains(name),
            _ => false,
        }
    }

    /// `declaration = specifiers [declarator ["=" initializer] {"," declarator ["=" initializer]}] .`
    pub(super) fn declaration(&mut self) -> Parsed<Declaration<'a>> {
        let mut declaration = self.specifiers()?;
        let defines_a_type = matches!(declaration.base, BaseType::Struct(..) | BaseType::Enum(_));
        while !(defines_a_type && declaration.declarators.is_empty() && self.is_next(";")) {
            let mut declarator = self.declarator(true)?;
            if self.eat("=") {
                declarator.initializer = Some(self.initializer()?);
            }
            if declaration.qualifiers.contains(&"typedef") {
                self.type_names.insert(declarator.name.text);
            }
            declaration.declarators.push(declarator);
            if !self.eat(",") {
                break;
            }
        }
        Ok(declaration)
    }

    /// `header = [specifiers] declarator .` With no type, a function returns `MONSTRO`.
    pub(super) fn header(&mut self) -> Parsed<Declaration<'a>> {
        let mut header = self.specifiers()?;
        header.declarators.push(self.declarator(true)?);
        if header.declarators[0].parameters.is_none() {
            return Err(self
                .tokens
                .expected(text!("`(` and the parameters", "`(` e os parâmetros")));
        }
        Ok(header)
    }

    /// A parameter, or the type of a cast.
    pub(super) fn type_name(&mut self) -> Parsed<Declaration<'a>> {
        if self.is_next("...") {
            let fix = text!(
                "give each parameter a type and a name",
                "dê um tipo e um nome a cada parâmetro"
            );
            return Err(unsupported(
                text!("a variable number of arguments", "número variável de argumentos"),
                self.tokens.span(),
                fix,
            ));
        }
        if !self.starts_type() {
            let span = self.tokens.span();
            let error =
                self.tokens.expected(text!("a type, such as `MONSTRO`", "um tipo, como `MONSTRO`"));
            return Err(match self.slip_at(span) {
                Some(slip) => self.with_slip(error, &slip, span),
                None => error,
            });
        }
        let mut declaration = self.specifiers()?;
        declaration.declarators.push(self.declarator(false)?);
        Ok(declaration)
    }

    fn specifiers(&mut self) -> Parsed<Declaration<'a>> {
        let (start, first) = (self.tokens.span(), self.tokens.at);
        let (mut qualifiers, mut words, mut other) = (Vec::new(), Vec::new(), None);
        while self.starts_type() {
            if let Some(qualifier) = self.eat_any(&QUALIFIERS) {
                qualifiers.push(qualifier);
            } else if let Some(word) = other
                .is_none()
                .then(|| self.eat_any(&TYPE_WORDS).or_else(|| self.eat_any(&["signed"])))
                .flatten()
            {
                words.push(word);
            } else if words.is_empty() && other.is_none() {
                other = Some(self.nested(Self::compound_type)?);
            } else {
                break;
            }
        }
        let base_span = if self.tokens.at > first {
            start.to(self.tokens.previous())
        } else {
            self.tokens.previous().after()
        };
        Ok(Declaration {
            qualifiers,
            base: other.unwrap_or(BaseType::Words(words)),
            base_span,
            declarators: Vec::new(),
        })
    }

    fn compound_type(&mut self) -> Parsed<BaseType<'a>> {
        if self.eat("union") {
            return Err(unsupported(
                text!("`union`", "`union`"),
                self.tokens.previous(),
                text!("use a `struct`", "use um `struct`"),
            ));
        }
        if self.eat("enum") {
            self.optional_name();
            let member = |it: &mut Self| {
                Ok((it.name()?, it.eat("=").then(|| it.conditional()).transpose()?))
            };
            return Ok(BaseType::Enum(if self.eat("{") {
                self.list("}", member)?
            } else {
                Vec::new()
            }));
        }
        if !(self.eat("struct") || self.tokens.eat(&Kind::Name("MUTANTE"))) {
            return self.name().map(BaseType::Named);
        }
        let tag = self.optional_name();
        if !self.eat("{") {
            return Ok(BaseType::Struct(Some(tag.map_or_else(|| self.name(), Ok)?), None));
        }
        let mut fields = Vec::new();
        while !self.eat("}") {
            if !self.starts_type() {
                return Err(self.tokens.expected(text!("a field or `}}`", "um campo ou `}}`")));
            }
            fields.push(self.declaration()?);
            if self.is_next(":") {
                return Err(unsupported(
                    text!("bit fields", "campos de bits"),
                    self.tokens.span(),
                    text!("use a whole field", "use um campo inteiro"),
                ));
            }
            self.expect(";")?;
        }
        Ok(BaseType::Struct(tag, Some(fields)))
    }

    /// `declarator = {"*"} name ({"[" [size] "]"} | "(" parameters ")") .`
    fn declarator(&mut self, needs_name: bool) -> Parsed<Declarator<'a>> {
        let mut pointers = 0;
        while let Some(symbol) = self.eat_any(&["*", "const"]) {
            pointers += usize::from(symbol == "*");
        }
        if self.is_next("(") && self.tokens.ahead(1) == Some(&Kind::Symbol("*")) {
            let what = text!(
                "pointers to functions or to whole arrays",
                "ponteiros para funções ou para vetores inteiros"
            );
            return Err(unsupported(
                what,
                self.tokens.span(),
                text!("choose the function with a `switch`", "escolha a função com um `switch`"),
            ));
        }
        let unnamed = Name { text: "", span: self.tokens.previous() };
        let name = if needs_name { self.name()? } else { self.optional_name().unwrap_or(unnamed) };
        let mut declarator = Declarator {
            name,
            pointers,
            dimensions: Vec::new(),
            parameters: None,
            initializer: None,
        };
        if needs_name && self.eat("(") {
            if self.tokens.ahead(1) == Some(&Kind::Symbol(")")) {
                self.eat("void");
            }
            declarator.parameters = Some(self.list(")", Self::type_name)?);
        }
        while declarator.parameters.is_none() && self.eat("[") {
            declarator
                .dimensions
                .push((!self.is_next("]")).then(|| self.nested(Self::conditional)).transpose()?);
            self.expect("]")?;
        }
        Ok(declarator)
    }

    /// `initializer = assignment | "{" [initializer {"," initializer} [","]] "}" .`
    fn initializer(&mut self) -> Parsed<Expression<'a>> {
        let start = self.tokens.span();
        if self.is_next(".") || self.is_next("[") {
            let fix = text!("list the values in order", "liste os valores em ordem");
            return Err(unsupported(
                text!("designated initialisers", "inicializadores designados"),
                start,
                fix,
            ));
        }
        if !self.eat("{") {
            return self.assignment();
        }
        let items = self.nested(|it| it.list("}", Self::initializer))?;
        Ok(Expression { form: Form::List(items), span: start.to(self.tokens.previous()) })
    }
}
