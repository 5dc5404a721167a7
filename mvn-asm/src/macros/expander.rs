//! Reading a source and those that it includes, and putting each macro's lines in place of its use.
//!
//! It takes one pass, so a macro must be defined before it is used. The use of a macro and an
//! `INCLUDE` are alike: each is entered, expands some lines and is left, and every line and error
//! notes the use that it lies within.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use mvn_source::{Diagnostic, SourceFile, Span, included_path, text};

use super::errors::{
    bad_include, bad_name, bad_parameters, defined_twice, nested, too_much, unfinished,
    used_too_early, wrong_arguments,
};
use super::token::{self, Kind, Token};
use super::{Definition, Line, Loader, MOST_BYTES, MOST_DEPTH, MOST_FILES, MOST_PARAMETERS, Use};
use crate::directive::{Directive, Keyword, ends_macro, macro_use};
use crate::fields::Fields;
use crate::parser::Parser;
use crate::statement::{Operation, PREFIXES};

struct Macro {
    name: Span,
    parameters: Vec<Token>,
    body: Vec<(Span, Vec<Token>)>,
    /// The labels that the body defines, in upper case.
    labels: HashSet<String>,
    /// The labels that have no colon and no operation after them, and so may be the use of a
    /// macro that was not yet defined.
    doubtful: HashSet<String>,
}

#[derive(Default)]
pub(super) struct Expander {
    pub lines: Vec<(Line, Vec<Token>)>,
    pub uses: Vec<Use>,
    /// By name in upper case, with the place of that name.
    pub constants: HashMap<String, (Span, Vec<Token>)>,
    pub definitions: Vec<Definition>,
    pub mentions: Vec<(Span, Span)>,
    pub errors: Vec<(Diagnostic, Option<usize>)>,
    pub included: Vec<(PathBuf, Option<Arc<SourceFile>>)>,
    /// The first keyword that an original assembler would refuse.
    pub first_keyword: Option<Span>,
    /// The innermost use that is being expanded; after an error that ends everything, where that was.
    pub within: Option<usize>,
    macros: HashMap<String, Rc<Macro>>,
    /// The work done so far, in bytes of text.
    pub spent: usize,
}

impl Expander {
    /// Expands the lines of a file. An error that is returned ends everything.
    pub(super) fn file(
        &mut self,
        file: &SourceFile,
        path: &Path,
        loader: &mut Loader,
    ) -> Result<(), Diagnostic> {
        let parser = Parser::new(file);
        let mut lines = file.text().lines();
        while let Some(line) = lines.next() {
            let fields = Fields::split(line);
            let code = file.span_of(fields.code);
            let Some(directive) = Directive::of(&parser, fields) else {
                self.statement(code, self.tokens(&parser, line))?;
                continue;
            };
            self.first_keyword.get_or_insert(file.span_of(directive.written));
            match directive.keyword {
                Keyword::Constant => self.constant(file, directive, code),
                Keyword::Macro => self.define(&parser, directive, code, &mut lines)?,
                Keyword::Include => self.include(file, directive, path, loader)?,
            }
        }
        Ok(())
    }

    /// Only here is it known whether a first word is a label or a macro.
    fn tokens<'a>(&self, parser: &Parser<'a>, line: &'a str) -> Vec<Token> {
        let mut tokens = token::of_line(parser, line);
        let is_macro = |name: &str| self.macros.contains_key(&name.to_uppercase());
        if let Some((label, _)) = macro_use(parser, Fields::split(line), is_macro)
            && let Some(first) = tokens.iter_mut().find(|token| token.kind != Kind::Blank)
        {
            first.kind = if label.is_some() { Kind::Label } else { Kind::Word };
        }
        tokens
    }

    fn constant(&mut self, file: &SourceFile, directive: Directive, code: Span) {
        if let Some(place) = self.new_name(file, directive.name) {
            let value = token::of_code(file, directive.rest);
            self.constants.insert(file.slice(place).to_uppercase(), (place, value));
            self.definitions.push(Definition { name: place, whole: code, is_macro: false });
        }
    }

    fn define<'a>(
        &mut self,
        parser: &Parser<'a>,
        directive: Directive,
        code: Span,
        lines: &mut impl Iterator<Item = &'a str>,
    ) -> Result<(), Diagnostic> {
        let file = parser.file;
        let mut body = Vec::new();
        let mut doubtful = HashSet::new();
        let end = loop {
            let line = lines.next().ok_or_else(|| unfinished(code))?;
            let fields = Fields::split(line);
            if ends_macro(fields) {
                break file.span_of(fields.code);
            }
            if let Some(inner) = Directive::of(parser, fields) {
                return Err(nested(file, inner.written, code));
            }
            if !parser.parse(fields).is_ok_and(|statement| statement.action.is_some()) {
                doubtful.extend(fields.list().first().map(|first| first.to_uppercase()));
            }
            body.push((file.span_of(fields.code), self.tokens(parser, line)));
        };
        let mut parameters: Vec<Token> = Vec::new();
        for item in token::items(&token::of_code(file, directive.rest)) {
            match item {
                [name]
                    if is_free(&name.text)
                        && parameters.len() < MOST_PARAMETERS
                        && parameters.iter().all(|it| it.key() != name.key()) =>
                {
                    parameters.push(name.clone());
                }
                _ => return Err(bad_parameters(file.span_of(directive.rest))),
            }
        }
        for token in parameters.iter().chain(body.iter().flat_map(|(_, tokens)| tokens)) {
            let parameter = parameters.iter().find(|it| token.is_name() && it.key() == token.key());
            self.mentions.extend(parameter.map(|parameter| (token.span, parameter.span)));
        }
        let labels = body.iter().flat_map(|(_, tokens)| tokens).filter(|it| it.kind == Kind::Label);
        let labels = labels.map(Token::key).collect();
        if let Some(name) = self.new_name(file, directive.name) {
            self.macros.insert(
                file.slice(name).to_uppercase(),
                Rc::new(Macro { name, parameters, body, labels, doubtful }),
            );
            self.definitions.push(Definition { name, whole: code.to(end), is_macro: true });
        }
        Ok(())
    }

    /// The place of a new constant's or macro's name; `None`, after an error, if it cannot be that.
    fn new_name(&mut self, file: &SourceFile, written: &str) -> Option<Span> {
        let name = written.strip_suffix(':').unwrap_or(written);
        let place = file.span_of(name);
        let key = name.to_uppercase();
        let earlier =
            self.constants.get(&key).map(|it| it.0).or(self.macros.get(&key).map(|it| it.name));
        let error = match earlier {
            Some(earlier) => defined_twice(name, place, earlier),
            None if is_free(name) => return Some(place),
            None => bad_name(name, place),
        };
        self.errors.push((error, self.within));
        None
    }

    fn include(
        &mut self,
        file: &SourceFile,
        directive: Directive,
        own_path: &Path,
        loader: &mut Loader,
    ) -> Result<(), Diagnostic> {
        let place = file.span_of(directive.rest);
        let name = directive.rest.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        // To the commands `-` is standard input.
        let name = name.filter(|it| !["", "-"].contains(it) && !it.contains('"'));
        let name = name.ok_or_else(|| bad_include(place))?;
        let path = included_path(own_path, name);
        // Once is enough, and so two libraries may share a third, or include each other.
        if self.included.iter().any(|(known, _)| *known == path) {
            return Ok(());
        }
        if self.included.len() > MOST_FILES {
            return Err(too_much(place));
        }
        let loaded = loader(&path).map_err(|error| error.at(place));
        self.included.push((path.clone(), loaded.clone().ok()));
        let loaded = loaded?;
        self.enter(place, None)?;
        self.file(&loaded, &path, loader)?;
        self.leave();
        Ok(())
    }

    /// Starts the use on `line` of the macro `name`, or of an include, and gives its number.
    fn enter(&mut self, line: Span, name: Option<String>) -> Result<usize, Diagnostic> {
        if super::chain(&self.uses, self.within).count() >= MOST_DEPTH {
            let cause = text!(
                "macros and includes are nested past the limit of {MOST_DEPTH}",
                "macros e inclusões aninhadas passam do limite de {MOST_DEPTH}"
            );
            let fix = text!("a macro cannot use itself", "uma macro não pode usar a si mesma");
            return Err(Diagnostic::error(cause).at(line).help(fix));
        }
        let number = self.uses.len();
        self.uses.push(Use { line, name, parent: self.within });
        self.within = Some(number);
        Ok(number)
    }

    fn leave(&mut self) {
        self.within = self.within.and_then(|number| self.uses[number].parent);
    }

    /// Once all macros are known: the error for a line that named one before its definition.
    pub(super) fn early_use(&self, line: &[Token]) -> Option<Diagnostic> {
        let mut code = token::trimmed(line).iter().filter(|token| token.kind != Kind::Blank);
        let (first, second) = (code.next()?, code.next());
        let is_label =
            second.is_some_and(|it| it.text == ":" || Operation::named(&it.text).is_some());
        let (name, used) = match (self.macros.get(&first.key()), second) {
            (Some(used), _) if !is_label => (first, used),
            (None, Some(second)) if first.kind == Kind::Label => {
                (second, self.macros.get(&second.key())?)
            }
            _ => return None,
        };
        Some(used_too_early(name, used.name))
    }

    /// A line that is no directive: a plain one, or the use of a macro.
    fn statement(&mut self, code: Span, tokens: Vec<Token>) -> Result<(), Diagnostic> {
        self.spent += tokens.iter().map(|token| token.text.len() + 1).sum::<usize>() + 8;
        if self.spent > MOST_BYTES {
            return Err(too_much(
                super::chain(&self.uses, self.within).last().map_or(code, |it| it.line),
            ));
        }
        let first_word =
            tokens.iter().position(|token| matches!(token.kind, Kind::Word | Kind::Sign));
        let used =
            first_word.and_then(|at| Some((at, self.macros.get(&tokens[at].key())?.clone())));
        let Some((at, used)) = used else {
            self.lines.push((Line { code, within: self.within }, tokens));
            return Ok(());
        };
        let name = &tokens[at];
        self.mentions.push((name.span, used.name));
        // The use stays as a comment, after its label if it has one.
        let whole: String =
            token::trimmed(&tokens[at..]).iter().map(|it| it.text.as_str()).collect();
        let remark = Token { kind: Kind::Comment, ..name.spelt(format!("; {whole}")) };
        self.lines.push((Line { code, within: self.within }, [&tokens[..at], &[remark]].concat()));

        let arguments = token::items(&tokens[at + 1..]);
        if arguments.len() != used.parameters.len() || arguments.iter().any(|it| it.is_empty()) {
            self.errors
                .push((wrong_arguments(name, &used.parameters, used.name, code), self.within));
            return Ok(());
        }
        let number = self.enter(code, Some(name.text.clone()))?;
        for (code, line) in &used.body {
            // A line that names a long argument many times is refused before it is made.
            if line.len() * whole.len() > MOST_BYTES {
                return Err(too_much(*code));
            }
            self.statement(*code, used.instance(line, &arguments, number, &self.macros))?;
        }
        self.leave();
        Ok(())
    }
}

impl Macro {
    /// A line of the body with the arguments in it, and with the labels of the use `number`.
    fn instance(
        &self,
        line: &[Token],
        arguments: &[&[Token]],
        number: usize,
        macros: &HashMap<String, Rc<Macro>>,
    ) -> Vec<Token> {
        let mut tokens = Vec::new();
        for token in line {
            let is_same = |other: &Token| token.is_name() && other.key() == token.key();
            if let Some(at) = self.parameters.iter().position(is_same) {
                let start = tokens.len();
                token::append_term(&mut tokens, arguments[at]);
                if token.kind == Kind::Label {
                    tokens[start].kind = Kind::Label;
                }
            } else if self.doubtful.contains(&token.key()) && macros.contains_key(&token.key()) {
                tokens.push(Token { kind: Kind::Word, ..token.clone() });
            } else if token.is_name() && self.labels.contains(&token.key()) {
                // Each use has labels of its own: `LOOP` is `LOOP__1` in the first.
                tokens.push(token.spelt(format!("{}__{}", token.text, number + 1)));
            } else {
                tokens.push(token.clone());
            }
        }
        tokens
    }
}

fn is_free(name: &str) -> bool {
    name.chars().all(|c| c.is_alphanumeric() || c == '_')
        && name.starts_with(|c: char| !c.is_numeric() && !PREFIXES.contains(&c))
        && Operation::named(name).is_none()
}
