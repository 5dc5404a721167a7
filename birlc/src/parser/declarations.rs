//! Types and declarations.

use mvn_source::{Diagnostic, Span, text};

use super::{Parsed, Parser, unsupported};
use crate::ast::{
    BaseType, Declaration, Declarator, Designator, Expression, Form, Name, RecordKind, Step,
    Storage,
};
use crate::token::Kind;

const STORAGE_WORDS: [&str; 5] = ["typedef", "static", "extern", "register", "auto"];
/// These change nothing in the code that is made.
const IGNORED_WORDS: [&str; 3] = ["volatile", "restrict", "inline"];
const TYPE_WORDS: [&str; 10] =
    ["void", "_Bool", "char", "short", "int", "long", "float", "double", "unsigned", "signed"];

/// Whether a declarator has a name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Naming {
    Required,
    /// In a parameter.
    Optional,
    /// In a cast, or after `sizeof`.
    Absent,
}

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
                STORAGE_WORDS.contains(word)
                    || IGNORED_WORDS.contains(word)
                    || TYPE_WORDS.contains(word)
                    || ["const", "struct", "enum", "union"].contains(word)
            }
            (Some(Kind::Name("MUTANTE")), Some(Kind::Name(_) | Kind::Symbol("{"))) => true,
            (Some(Kind::Name(name)), _) => self.type_names.contains(name),
            _ => false,
        }
    }

    /// `declaration = specifiers [declarator ["=" initializer] {"," declarator ["=" initializer]}] .`
    pub(super) fn declaration(&mut self) -> Parsed<Declaration<'a>> {
        let mut declaration = self.specifiers()?;
        let defines_a_type =
            matches!(declaration.base, BaseType::Record { .. } | BaseType::Enum(_));
        if defines_a_type && self.is_next(";") {
            return Ok(declaration);
        }
        loop {
            let mut declarator = self.declarator(Naming::Required)?;
            if declaration.storage == Storage::Typedef {
                self.type_names.add_type(declarator.name.text);
            } else {
                self.type_names.add_other(declarator.name.text);
            }
            if self.eat("=") {
                declarator.initializer = Some(self.initializer()?);
            }
            declaration.declarators.push(declarator);
            if !self.eat(",") {
                return Ok(declaration);
            }
        }
    }

    /// `header = [specifiers] declarator .` With no type, a function returns `MONSTRO`.
    pub(super) fn header(&mut self) -> Parsed<Declaration<'a>> {
        let mut header = self.specifiers()?;
        header.declarators.push(self.declarator(Naming::Required)?);
        if header.declarators[0].parameters().is_none() {
            return Err(self
                .tokens
                .expected(text!("`(` and the parameters", "`(` e os parâmetros")));
        }
        Ok(header)
    }

    /// The type of a cast or of a `sizeof`.
    pub(super) fn type_name(&mut self) -> Parsed<Declaration<'a>> {
        self.nested(|it| it.lone_declaration(Naming::Absent))
    }

    fn lone_declaration(&mut self, naming: Naming) -> Parsed<Declaration<'a>> {
        let span = self.tokens.span();
        if self.is_next("...") {
            return Err(variable_arguments(span));
        }
        if !self.starts_type() {
            let error =
                self.tokens.expected(text!("a type, such as `MONSTRO`", "um tipo, como `MONSTRO`"));
            return Err(match self.slip_at(span) {
                Some(slip) => self.with_slip(error, &slip, span),
                None => error,
            });
        }
        let mut declaration = self.specifiers()?;
        refuse_storage(&declaration)?;
        declaration.declarators.push(self.declarator(naming)?);
        Ok(declaration)
    }

    /// `specifiers = {storage | "const" | type-word | record | enum | type-name} .`
    fn specifiers(&mut self) -> Parsed<Declaration<'a>> {
        let start = self.tokens.span();
        let first = self.tokens.at;
        let mut storage_word = None;
        let mut is_const = false;
        let mut words = Vec::new();
        let mut other = None;
        while self.starts_type() {
            if let Some(word) = self.eat_any(&STORAGE_WORDS) {
                if let Some(earlier) = storage_word.replace(word) {
                    return Err(two_storage_words(earlier, word, self.tokens.previous()));
                }
            } else if self.eat("const") {
                is_const = true;
            } else if self.eat_any(&IGNORED_WORDS).is_some() {
            } else if other.is_some() {
                break;
            } else if let Some(word) = self.eat_any(&TYPE_WORDS) {
                words.push(word);
            } else if words.is_empty() {
                other = Some(self.nested(Self::compound_type)?);
            } else {
                break;
            }
        }
        let end = self.tokens.previous();
        let storage = match storage_word {
            Some("typedef") => Storage::Typedef,
            Some("static") => Storage::Static,
            Some("extern") => Storage::Extern,
            _ => Storage::Plain,
        };
        Ok(Declaration {
            storage,
            is_const,
            base: other.unwrap_or(BaseType::Words(words)),
            base_span: if self.tokens.at > first { start.to(end) } else { end.after() },
            declarators: Vec::new(),
        })
    }

    fn compound_type(&mut self) -> Parsed<BaseType<'a>> {
        if self.eat("enum") {
            self.enumeration()
        } else if self.eat("union") {
            self.record(RecordKind::Union)
        } else if self.eat("struct") || self.tokens.eat(&Kind::Name("MUTANTE")) {
            self.record(RecordKind::Struct)
        } else {
            self.name().map(BaseType::Named)
        }
    }

    /// `enum = "enum" [name] ["{" name ["=" value] {"," name ["=" value]} [","] "}"] .`
    fn enumeration(&mut self) -> Parsed<BaseType<'a>> {
        self.optional_name();
        if !self.eat("{") {
            return Ok(BaseType::Enum(Vec::new()));
        }
        let members = self.list("}", |parser| {
            let name = parser.name()?;
            parser.type_names.add_other(name.text);
            Ok((name, if parser.eat("=") { Some(parser.conditional()?) } else { None }))
        });
        members.map(BaseType::Enum)
    }

    /// `record = ("struct" | "union") (name | [name] "{" {declaration ";"} "}") .`
    fn record(&mut self, kind: RecordKind) -> Parsed<BaseType<'a>> {
        let tag = if self.is_next("{") { None } else { Some(self.name()?) };
        if !self.eat("{") {
            return Ok(BaseType::Record { kind, tag, fields: None });
        }
        Ok(BaseType::Record { kind, tag, fields: Some(self.fields()?) })
    }

    fn fields(&mut self) -> Parsed<Vec<Declaration<'a>>> {
        let mut fields = Vec::new();
        while !self.eat("}") {
            if !self.starts_type() {
                return Err(self.tokens.expected(text!("a field or `}}`", "um campo ou `}}`")));
            }
            // A field's name hides no type.
            let field = self.scoped(Self::declaration)?;
            refuse_storage(&field)?;
            fields.push(field);
            if self.is_next(":") {
                return Err(bit_field(self.tokens.span()));
            }
            self.expect(";")?;
        }
        Ok(fields)
    }

    /// ```text
    /// declarator = {"*" ["const"]} (name | "(" declarator ")") {"[" [size] "]" | "(" parameters ")"} .
    /// ```
    fn declarator(&mut self, naming: Naming) -> Parsed<Declarator<'a>> {
        let mut steps = Vec::new();
        while self.eat("*") {
            let mut is_const = false;
            while let Some(word) = self.eat_any(&["const", "volatile", "restrict"]) {
                is_const |= word == "const";
            }
            steps.push(Step::Pointer { is_const });
        }
        let mut inner = self.name_or_inner_declarator(naming)?;
        let mut suffixes = Vec::new();
        while let Some(opening) = self.eat_any(&["[", "("]) {
            suffixes.push(self.nested(|parser| {
                if opening == "[" { parser.length() } else { parser.scoped(Self::parameters) }
            })?);
        }
        // In `int *(*p)[2][3]`: a pointer to `int`, 3 of those, 2 of those, a pointer to them.
        steps.extend(suffixes.into_iter().rev());
        steps.append(&mut inner.steps);
        Ok(Declarator { steps, ..inner })
    }

    fn name_or_inner_declarator(&mut self, naming: Naming) -> Parsed<Declarator<'a>> {
        // Where there may be no name, `(int)` and `()` are a function's parameters.
        let opens_parameters = naming != Naming::Required
            && (self.type_is_ahead(1) || self.tokens.ahead(1) == Some(&Kind::Symbol(")")));
        if !opens_parameters && self.eat("(") {
            let inner = self.nested(|it| it.declarator(naming))?;
            self.expect(")")?;
            return Ok(inner);
        }
        let unnamed = Name { text: "", span: self.tokens.previous() };
        let name = match naming {
            Naming::Required => self.name()?,
            Naming::Optional => self.optional_name().unwrap_or(unnamed),
            Naming::Absent => unnamed,
        };
        Ok(Declarator { name, steps: Vec::new(), initializer: None })
    }

    fn length(&mut self) -> Parsed<Step<'a>> {
        let length = if self.is_next("]") { None } else { Some(self.conditional()?) };
        self.expect("]")?;
        Ok(Step::Array(length))
    }

    /// `parameters = ["void" | parameter {"," parameter}] ")" .`
    fn parameters(&mut self) -> Parsed<Step<'a>> {
        if self.eat(")") {
            return Ok(Step::Function(None));
        }
        if self.tokens.ahead(1) == Some(&Kind::Symbol(")")) {
            self.eat("void");
        }
        let has_no_types = self.are_bare_names_next();
        let parameters = self.list(")", |parser| {
            if has_no_types {
                return Ok(Declaration::of_int(parser.name()?, Vec::new()));
            }
            let parameter = parser.lone_declaration(Naming::Optional)?;
            parser.type_names.add_other(parameter.declarators[0].name.text);
            Ok(parameter)
        })?;
        Ok(Step::Function(Some(parameters)))
    }

    /// As in the old style of `int area(a, b) {`, where each parameter is an `int`.
    fn are_bare_names_next(&self) -> bool {
        let mut ahead = 0;
        while matches!(self.tokens.ahead(ahead), Some(Kind::Name(_))) && !self.type_is_ahead(ahead)
        {
            match self.tokens.ahead(ahead + 1) {
                Some(Kind::Symbol(",")) => ahead += 2,
                Some(Kind::Symbol(")")) => {
                    return self.tokens.ahead(ahead + 2) == Some(&Kind::Symbol("{"));
                }
                _ => break,
            }
        }
        false
    }

    /// `initializer = assignment | "{" [member {"," member} [","]] "}" .`
    pub(super) fn initializer(&mut self) -> Parsed<Expression<'a>> {
        let start = self.tokens.span();
        if !self.eat("{") {
            return self.assignment();
        }
        let items = self.nested(|it| it.list("}", Self::member))?;
        Ok(self.spanning(start, Form::List(items)))
    }

    /// `member = [designator {designator} "="] initializer . designator = "." name | "[" index "]" .`
    fn member(&mut self) -> Parsed<Expression<'a>> {
        let start = self.tokens.span();
        let mut designators = Vec::new();
        while let Some(mark) = self.eat_any(&[".", "["]) {
            if mark == "." {
                designators.push(Designator::Field(self.name()?));
            } else {
                designators.push(Designator::Index(self.conditional()?));
                self.expect("]")?;
            }
        }
        if designators.is_empty() {
            return self.initializer();
        }
        self.expect("=")?;
        let value = self.initializer()?;
        Ok(self.spanning(start, Form::Designated(designators, Box::new(value))))
    }
}

/// Refuses `static`, `extern` and `typedef` in a parameter, a field, a cast or a `for`.
pub(super) fn refuse_storage(declaration: &Declaration) -> Parsed<()> {
    let word = match declaration.storage {
        Storage::Plain => return Ok(()),
        Storage::Static => "static",
        Storage::Extern => "extern",
        Storage::Typedef => "typedef",
    };
    Err(Diagnostic::error(text!(
        "`{word}` cannot be used here",
        "`{word}` não pode ser usado aqui"
    ))
    .at(declaration.base_span)
    .help(text!("remove it", "remova essa palavra")))
}

fn two_storage_words(earlier: &str, word: &str, span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "this is already `{earlier}`, and cannot be `{word}` too",
        "esta declaração já é `{earlier}` e não pode ser também `{word}`"
    ))
    .at(span)
    .help(text!("keep one of them", "deixe só uma das duas palavras"))
}

fn variable_arguments(span: Span) -> Diagnostic {
    let what = text!("a variable number of arguments", "número variável de argumentos");
    let fix =
        text!("give each parameter a type and a name", "dê um tipo e um nome a cada parâmetro");
    unsupported(what, span, fix)
}

fn bit_field(colon: Span) -> Diagnostic {
    let fix = text!("use a whole field", "use um campo comum, sem o número de bits");
    unsupported(text!("bit fields", "campos de bits"), colon, fix)
}
