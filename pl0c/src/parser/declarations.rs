//! Blocks, and what they declare.

use mvn_source::{Diagnostic, closest, text};

use super::{Parsed, Parser};
use crate::ast::{Block, Declaration, Name};
use crate::lexer::Kind;

const DECLARING: [&str; 3] = ["CONST", "VAR", "PROCEDURE"];

type Declarations<'a> = Vec<(Name<'a>, Declaration<'a>)>;

impl<'a> Parser<'a, '_> {
    /// Whether the program starts with `PROGRAM name;`. The name declares nothing.
    pub(super) fn heading(&mut self) -> bool {
        if !self.eat_before_name("PROGRAM") {
            return false;
        }
        self.tokens.take();
        if let Err(error) = self.expect(";") {
            self.skip_declaration(error, 0, &mut Vec::new());
        }
        true
    }

    /// The program seemed to end too soon. The procedures that follow can still be checked.
    pub(super) fn later_procedures(&mut self, program: &mut Block<'a>) {
        self.skip_to(&["PROCEDURE"]);
        while self.tokens.peek().is_some() {
            let rest = self.block();
            program.declarations.extend(rest.declarations);
            program.span = program.span.to(rest.span);
            self.skip_to(&["PROCEDURE"]);
        }
    }

    /// ```text
    /// block = {"CONST" name constant {"," name constant} ";" | ("VAR" | "INT") name {"," name} ";"
    ///         | "PROCEDURE" name [parameters] ";" block ";"} statement .
    /// ```
    pub(super) fn block(&mut self) -> Block<'a> {
        let start = self.tokens.span();
        let mut declarations = Vec::new();
        while let Some(keyword) = self.declaring_keyword() {
            let first = self.tokens.at;
            if keyword == "PROCEDURE" {
                self.procedure(&mut declarations);
            } else if let Err(error) = self.name_list(keyword, &mut declarations) {
                self.skip_declaration(error, first, &mut declarations);
            }
        }
        let body = self.whole_statement();
        let end = self.tokens.previous();
        Block { declarations, body, span: start.to(end), end }
    }

    fn declaring_keyword(&mut self) -> Option<&'static str> {
        if self.eat_before_name("INT") {
            return Some("VAR");
        }
        self.eat_any(&DECLARING).or_else(|| self.misspelt_keyword())
    }

    /// No statement starts with two names, so in `VRA x;` the first was meant as a keyword.
    fn misspelt_keyword(&mut self) -> Option<&'static str> {
        let (Some(&Kind::Name(word)), Some(Kind::Name(_))) =
            (self.tokens.peek(), self.tokens.ahead(1))
        else {
            return None;
        };
        if self.declared.contains(word) {
            return None;
        }
        let meant = closest(word, DECLARING)?;
        let error = self.tokens.expected(text!("a keyword", "uma palavra-chave"));
        self.fail(error.suggest(Some(meant)), self.tokens.at);
        self.tokens.take();
        Some(meant)
    }

    fn name_list(&mut self, keyword: &str, declarations: &mut Declarations<'a>) -> Parsed<()> {
        loop {
            let name = self.name()?;
            self.declared.insert(name.text);
            let declaration =
                if keyword == "VAR" { Declaration::Variable } else { self.constant()? };
            declarations.push((name, declaration));
            if !self.eat(",") {
                return self.expect(";");
            }
        }
    }

    fn procedure(&mut self, declarations: &mut Declarations<'a>) {
        let first = self.tokens.at;
        let name = self.name();
        let mut in_header = Vec::new();
        match name.clone().and_then(|_| self.parameters()) {
            Ok(names) => {
                in_header.extend(names.into_iter().map(|name| (name, Declaration::Parameter)))
            }
            Err(error) => {
                self.skip_declaration(error, first + usize::from(name.is_ok()), &mut in_header)
            }
        }
        self.declared.extend(in_header.iter().map(|(name, _)| name.text));
        self.declared.extend(name.iter().map(|name| name.text));
        let mut block = match self.nested(|it| Ok(it.block())) {
            Ok(block) => block,
            Err(error) => return self.fail(error, self.tokens.at),
        };
        block.declarations.splice(..0, in_header);
        if let Err(error) = self.expect(";") {
            self.fail(error, self.tokens.at);
        }
        declarations.extend(name.map(|name| (name, Declaration::Procedure(block))));
    }

    /// `parameters = "(" [["INT"] name {("," | ";") ["INT"] name}] ")" .`, and the `;` after them.
    fn parameters(&mut self) -> Parsed<Vec<Name<'a>>> {
        let mut names = Vec::new();
        if self.eat("(") && !self.eat(")") {
            loop {
                self.refuse_reference();
                self.eat_before_name("INT");
                names.push(self.name()?);
                if self.eat_any(&[",", ";"]).is_none() {
                    break;
                }
            }
            self.expect(")")?;
        }
        self.expect(";")?;
        Ok(names)
    }

    /// Goes past a declaration that began at the token `first`, and keeps the names in it.
    fn skip_declaration(&mut self, error: Diagnostic, first: usize, names: &mut Declarations<'a>) {
        self.fail(error, first);
        let lacks_only_its_end =
            self.tokens.starts_line() && self.tokens.ahead(1) == Some(&Kind::Symbol(":="));
        if !lacks_only_its_end {
            self.skip_to(&[";", "CONST", "VAR", "PROCEDURE", "BEGIN"]);
        }
        for token in &self.tokens.list[first..self.tokens.at] {
            if let Kind::Name(text) = token.kind {
                names.push((Name { text, span: token.span }, Declaration::Broken));
            }
        }
        self.eat(";");
    }

    /// `constant = ("=" | ":=") ["+" | "-"] number .`
    fn constant(&mut self) -> Parsed<Declaration<'a>> {
        if !self.eat(":=") {
            self.expect("=")?;
        }
        let sign = if self.eat_any(&["+", "-"]) == Some("-") { -1 } else { 1 };
        let Some(&Kind::Number(size)) = self.tokens.peek() else {
            return Err(self.tokens.expected(text!("a number", "um número")));
        };
        self.tokens.take();
        Ok(Declaration::Constant(sign * size, self.tokens.previous()))
    }
}
