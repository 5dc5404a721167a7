//! Defining and expanding macros, by C's rules.
//!
//! A use is replaced by the macro's body, with each argument put in once it is itself expanded. The
//! result goes back to the front of the input, since it may name other macros. While it is being
//! read the macro is off, so `#define n (n + 1)` ends.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use bumpalo::Bump;
use mvn_ir::Widths;
use mvn_source::{Diagnostic, Lexeme, MAX_NESTING, SourceFile, Span, Text, text};

use super::errors;
use crate::ast::Name;
use crate::lexer::{self, Gap, Written};
use crate::predefined;
use crate::token::Kind;

/// The most tokens that expanding may handle, in bodies and in arguments.
const MOST_HANDLED: usize = 2_000_000;
/// The most bytes of names and texts that all uses of macros may bring in.
const MOST_BYTES: usize = 4 << 20;
/// The parameter that `...` stands for.
const THE_REST: &str = "__VA_ARGS__";

struct Macro<'a> {
    name: Name<'a>,
    /// `None` if its name is not followed by parentheses.
    parameters: Option<Vec<&'a str>>,
    body: Vec<Written<'a>>,
}

/// A token on its way.
#[derive(Clone)]
struct Pending<'a> {
    token: Written<'a>,
    /// It named a macro that was off, and will never be expanded.
    is_final: bool,
}

enum Input<'a> {
    Token(Pending<'a>),
    /// What a macro brought in ends here.
    EndOf(&'a str),
}

type Argument<'a> = Vec<Pending<'a>>;

/// Each use in the text, with the name in the macro's definition.
#[derive(Default)]
pub(crate) struct Uses(Vec<(Span, Span)>);

impl Uses {
    /// Adds to a message about the use of a macro the definitions that it came through.
    pub(crate) fn explain(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let Some(span) = diagnostic.span() else { return diagnostic };
        let around =
            self.0.iter().filter(|(used, _)| used.file() == span.file() && used.to(span) == *used);
        let mut shown = HashSet::new();
        for &(_, definition) in around.filter(|it| shown.insert(it.1)).take(4) {
            let remark = text!("in this macro", "nesta macro");
            diagnostic = diagnostic.related(definition, remark);
        }
        diagnostic
    }
}

pub(super) struct Macros<'a> {
    file: &'a SourceFile,
    widths: Widths,
    arena: &'a Bump,
    defined: HashMap<&'a str, Rc<Macro<'a>>>,
    off: HashSet<&'a str>,
    pub uses: Uses,
    depth: usize,
    handled: usize,
    bytes: usize,
}

/// Whether the token after a macro's name starts its parameters: `F(x)`, and not `F (x)`.
pub(super) fn opens_parameters(token: &Written) -> bool {
    token.is("(") && token.gap == Gap::Nothing
}

impl<'a> Macros<'a> {
    pub(super) fn new(file: &'a SourceFile, widths: Widths, arena: &'a Bump) -> Self {
        Self {
            file,
            widths,
            arena,
            defined: HashMap::new(),
            off: HashSet::new(),
            uses: Uses::default(),
            depth: 0,
            handled: 0,
            bytes: 0,
        }
    }

    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name)
            || matches!(name, "__LINE__" | "__FILE__")
            || self.fixed_answer(name).is_some()
    }

    /// What a built-in macro stands for, if that is the same at every use.
    fn fixed_answer(&self, name: &str) -> Option<String> {
        match name {
            "__STDC__" => Some("1".to_owned()),
            "__STDC_VERSION__" => Some("199901L".to_owned()),
            _ => predefined::conversion(name, self.widths).map(|it| quoted(&it)),
        }
    }

    pub(super) fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// `rest` is what follows the name on the `whole` line.
    pub(super) fn define(
        &mut self,
        name: Name<'a>,
        rest: &[Written<'a>],
        whole: Span,
    ) -> Result<(), Diagnostic> {
        let (parameters, body) = if rest.first().is_some_and(opens_parameters) {
            let (parameters, body) =
                parameters(&rest[1..]).ok_or_else(|| errors::bad_parameters(whole))?;
            (Some(parameters), body)
        } else {
            (None, rest)
        };
        if let Some(paste) = body.first().into_iter().chain(body.last()).find(|it| it.is("##")) {
            return Err(errors::lone_paste(paste.span));
        }
        self.defined.insert(name.text, Rc::new(Macro { name, parameters, body: body.to_vec() }));
        Ok(())
    }

    /// An error is a limit that was passed. Another mistake becomes a bad token.
    pub(super) fn expand(
        &mut self,
        tokens: Vec<Written<'a>>,
    ) -> Result<Vec<Written<'a>>, Diagnostic> {
        if !tokens.iter().filter_map(Written::name).any(|name| self.is_defined(name)) {
            return Ok(tokens);
        }
        let pending = tokens.into_iter().map(|token| Pending { token, is_final: false });
        Ok(self.expand_all(pending.collect())?.into_iter().map(|it| it.token).collect())
    }

    fn expand_all(&mut self, tokens: Vec<Pending<'a>>) -> Result<Vec<Pending<'a>>, Diagnostic> {
        // The next token is the last.
        let mut input: Vec<_> = tokens.into_iter().rev().map(Input::Token).collect();
        let mut output = Vec::new();
        while let Some(mut next) = self.take(&mut input) {
            let used = next.token.name().and_then(|name| self.defined.get(name)).cloned();
            // A macro with parameters is used only where a `(` follows its name.
            if let Some(used) = used
                && !next.is_final
                && (used.parameters.is_none() || starts_with_parenthesis(&input))
            {
                self.replace(&used, &next.token, &mut input)?;
            } else {
                self.answer_built_in(&mut next.token);
                output.push(next);
            }
        }
        Ok(output)
    }

    fn take(&mut self, input: &mut Vec<Input<'a>>) -> Option<Pending<'a>> {
        loop {
            match input.pop()? {
                Input::EndOf(name) => _ = self.off.remove(name),
                Input::Token(mut next) => {
                    next.is_final |= next.token.name().is_some_and(|name| self.off.contains(name));
                    return Some(next);
                }
            }
        }
    }

    fn answer_built_in(&self, token: &mut Written<'a>) {
        let answer = match token.kind {
            Kind::Name("__LINE__") => self.file.written_at(token.span).1.to_string(),
            Kind::Name("__FILE__") => quoted(self.file.written_at(token.span).0),
            Kind::Name(name) if let Some(answer) = self.fixed_answer(name) => answer,
            _ => return,
        };
        *token = self.read_again(&answer, token);
    }

    /// Takes the arguments of a use from `input`, and puts there what the use stands for.
    fn replace(
        &mut self,
        used: &Macro<'a>,
        name: &Written<'a>,
        input: &mut Vec<Input<'a>>,
    ) -> Result<(), Diagnostic> {
        let mut place = name.span;
        let arguments = match &used.parameters {
            Some(parameters) => self.arguments(used.name.text, parameters, input, &mut place),
            None => Ok(Vec::new()),
        };
        self.uses.0.push((place, used.name.span));
        let mut result = match arguments {
            Ok(arguments) => self.substitute(used, &arguments, place)?,
            Err(mistake) => {
                let token =
                    Written { kind: Kind::Bad(Rc::new(mistake)), span: place, ..name.clone() };
                vec![Pending { token, is_final: true }]
            }
        };
        if let Some(first) = result.first_mut() {
            first.token.gap = name.gap;
        }
        self.off.insert(used.name.text);
        input.push(Input::EndOf(used.name.text));
        input.extend(result.into_iter().rev().map(Input::Token));
        Ok(())
    }

    /// Makes `place` reach to the closing parenthesis. An error is a cause and a fix.
    fn arguments(
        &mut self,
        name: &str,
        parameters: &[&str],
        input: &mut Vec<Input<'a>>,
        place: &mut Span,
    ) -> Result<Vec<Argument<'a>>, (Text, Text)> {
        self.take(input);
        let mut arguments = Vec::new();
        let mut current = Vec::new();
        let mut depth = 0;
        loop {
            let next = self.take(input).ok_or_else(|| errors::unclosed_use(name))?;
            self.handled += 1;
            let takes_the_rest = parameters.get(arguments.len()) == Some(&THE_REST);
            match next.token.kind {
                Kind::Symbol(")") if depth == 0 => {
                    *place = place.to(next.token.span);
                    break;
                }
                Kind::Symbol(",") if depth == 0 && !takes_the_rest => {
                    arguments.push(std::mem::take(&mut current));
                    continue;
                }
                Kind::Symbol("(") => depth += 1,
                Kind::Symbol(")") => depth -= 1,
                _ => {}
            }
            current.push(next);
        }
        if !(parameters.is_empty() && arguments.is_empty() && current.is_empty()) {
            arguments.push(current);
        }
        if parameters.get(arguments.len()) == Some(&THE_REST) {
            arguments.push(Vec::new());
        }
        if arguments.len() != parameters.len() {
            return Err(errors::wrong_arguments(name, parameters, arguments.len()));
        }
        Ok(arguments)
    }

    /// The body with the arguments in it. Next to `#` or `##`, an argument stays as it was written.
    fn substitute(
        &mut self,
        used: &Macro<'a>,
        arguments: &[Argument<'a>],
        place: Span,
    ) -> Result<Vec<Pending<'a>>, Diagnostic> {
        let parameters = used.parameters.as_deref().unwrap_or_default();
        let argument_for = |token: Option<&Written>| {
            let name = token?.name()?;
            Some(&arguments[parameters.iter().position(|it| *it == name)?])
        };
        let mut result: Vec<Pending> = Vec::new();
        // After a `##`: whether what came before it was something.
        let mut paste = None;
        let mut was_something = false;
        let mut body = used.body.iter().peekable();
        while let Some(token) = body.next() {
            if token.is("##") {
                paste = Some(was_something);
                continue;
            }
            let own = Written { span: place, ..token.clone() };
            let is_pasted = paste.is_some() || body.peek().is_some_and(|next| next.is("##"));
            let mut piece = if token.is("#")
                && let Some(argument) = argument_for(body.peek().copied())
            {
                body.next();
                vec![Pending {
                    token: self.read_again(&quoted(&spelling(argument)), &own),
                    is_final: true,
                }]
            } else {
                match argument_for(Some(token)) {
                    Some(argument) if is_pasted => argument.clone(),
                    Some(argument) => self.expand_argument(argument, place)?,
                    None => vec![Pending { token: own, is_final: false }],
                }
            };
            self.pay_for(&piece, place)?;
            was_something = !piece.is_empty() || paste == Some(true);
            if let Some(first) = piece.first_mut() {
                first.token.gap = token.gap;
            }
            if paste.take() == Some(true) {
                self.paste(&mut result, &mut piece, token, place);
            }
            result.append(&mut piece);
        }
        Ok(result)
    }

    /// Joins the last token of `before` to the first of `after`, which `right` stood for.
    fn paste(
        &mut self,
        before: &mut Vec<Pending<'a>>,
        after: &mut [Pending<'a>],
        right: &Written,
        place: Span,
    ) {
        // In `, ## __VA_ARGS__`, the comma goes if there is nothing after it.
        if right.text == THE_REST && before.last().is_some_and(|it| it.token.is(",")) {
            if after.is_empty() {
                before.pop();
            }
        } else if let Some(first) = after.first_mut()
            && let Some(last) = before.pop()
        {
            let joined = format!("{}{}", last.token.text, first.token.text);
            self.bytes += joined.len();
            let token = self.read_again(&joined, &Written { span: place, ..last.token });
            *first = Pending { token, is_final: false };
        }
    }

    fn expand_argument(
        &mut self,
        argument: &Argument<'a>,
        place: Span,
    ) -> Result<Argument<'a>, Diagnostic> {
        if self.depth == MAX_NESTING {
            return Err(errors::too_deep(place));
        }
        self.pay_for(argument, place)?;
        self.depth += 1;
        let expanded = self.expand_all(argument.clone())?;
        self.depth -= 1;
        Ok(expanded)
    }

    fn pay_for(&mut self, tokens: &[Pending], place: Span) -> Result<(), Diagnostic> {
        self.handled += 1 + tokens.len();
        let is_long = |it: &&Pending| matches!(it.token.kind, Kind::Name(_) | Kind::Text(_));
        self.bytes += tokens.iter().filter(is_long).map(|it| it.token.text.len()).sum::<usize>();
        if self.bytes > MOST_BYTES {
            return Err(errors::too_many_bytes(place));
        }
        if self.handled > MOST_HANDLED {
            return Err(errors::too_many_tokens(MOST_HANDLED, place));
        }
        Ok(())
    }

    /// The token that `text` is, in the place of `model`.
    fn read_again(&self, text: &str, model: &Written<'a>) -> Written<'a> {
        let text = &*self.arena.alloc_str(text);
        let kind = match lexer::lexeme(text) {
            Some(("", Lexeme::Token(kind))) => kind,
            _ => Kind::Bad(Rc::new(errors::not_one_token(text))),
        };
        Written { kind, text, ..*model }
    }
}

/// The names up to the `)`, and the tokens after it.
fn parameters<'t, 'a>(mut rest: &'t [Written<'a>]) -> Option<(Vec<&'a str>, &'t [Written<'a>])> {
    let mut names = Vec::new();
    if rest.first()?.is(")") {
        return Some((names, &rest[1..]));
    }
    while let [first, separator, after @ ..] = rest {
        let name = if first.is("...") { THE_REST } else { first.name()? };
        if names.contains(&name) || names.len() == MAX_NESTING {
            return None;
        }
        names.push(name);
        if separator.is(")") {
            return Some((names, after));
        }
        if !separator.is(",") || name == THE_REST {
            return None;
        }
        rest = after;
    }
    None
}

fn starts_with_parenthesis(input: &[Input]) -> bool {
    let next = input.iter().rfind(|it| matches!(it, Input::Token(_)));
    matches!(next, Some(Input::Token(next)) if next.token.is("("))
}

fn spelling(argument: &Argument) -> String {
    let mut text = String::new();
    for Pending { token, .. } in argument {
        if token.gap != Gap::Nothing && !text.is_empty() {
            text.push(' ');
        }
        text += token.text;
    }
    text
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', " "))
}
