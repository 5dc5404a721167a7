//! BNF as courses write it, translated token by token into Wirth's notation.
//!
//! Its rules need no final `.` and its terminals no quotes, so a `.` or a `(` may belong to the
//! notation or to the language. The habits of the whole grammar decide: in one that quotes most of
//! its terminals, they belong to the notation.

use std::collections::HashSet;

use mvn_source::{Diagnostic, Diagnostics, SourceFile, Token, Tokens};

use super::Kind;
use super::bnf_lexer::{self, Piece};
use crate::cut::Class;

const DEFINING_SIGNS: [&str; 5] = ["::=", "->", "→", "=", ":="];
const EMPTY_WORDS: [&str; 6] = ["empty", "epsilon", "eps", "lambda", "vazio", "vazia"];
/// Bare, these are likelier the keywords of types than the token classes of the same names.
const TYPE_WORDS: [&str; 4] = ["integer", "inteiro", "string", "cadeia"];

type Pieces<'a> = [Token<Piece<'a>>];

/// A name as it is written. In one grammar, `<if>` may be a rule and `if` a terminal.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Head<'a> {
    name: &'a str,
    is_angled: bool,
}

struct Grammar<'a, 'p> {
    /// Each starts with its name and its defining sign.
    rules: Vec<&'p Pieces<'a>>,
    /// The rules' names, as they are written.
    heads: HashSet<Head<'a>>,
    quotes_terminals: bool,
}

/// Whether a file looks like BNF: by its first rule's name or sign, or by a missing final `.`.
pub(super) fn is_bnf(file: &SourceFile) -> bool {
    let pieces = bnf_lexer::scan(file, &mut Diagnostics::new()).list;
    let rules = rules(file, &pieces);
    match &pieces[..] {
        _ if rules.is_empty() => false,
        [Token { kind: Piece::Angled(_), .. }, ..] => true,
        [_, Token { kind: Piece::Sign("->" | "→"), .. }, ..] => true,
        [_, Token { kind: Piece::Sign("::="), .. }, ..] => {
            !rules.iter().all(|rule| has_final_mark(rule))
        }
        _ => false,
    }
}

pub(super) fn translate<'a>(
    file: &'a SourceFile,
    diagnostics: &mut Diagnostics,
) -> Option<Tokens<'a, Kind<'a>>> {
    let pieces = bnf_lexer::scan(file, diagnostics).unless_failed()?.list;
    let tokens = Grammar::new(rules(file, &pieces)).tokens(file);
    tokens.map_err(|error| diagnostics.push(error)).ok()
}

/// Cuts before each name that the first rule's sign follows. Any sign but `::=` may also be a
/// terminal, so its name must start a line.
fn rules<'a, 'p>(file: &SourceFile, pieces: &'p Pieces<'a>) -> Vec<&'p Pieces<'a>> {
    let sign = match pieces {
        [name, Token { kind: Piece::Sign(sign), .. }, ..]
            if head(&name.kind).is_some() && DEFINING_SIGNS.contains(sign) =>
        {
            *sign
        }
        _ => return Vec::new(),
    };
    let mut rules = Vec::new();
    let mut start = 0;
    for at in 2..pieces.len() - 1 {
        if head(&pieces[at].kind).is_some()
            && pieces[at + 1].kind == Piece::Sign(sign)
            && (sign == "::=" || file.line_of(pieces[at - 1].span) < file.line_of(pieces[at].span))
        {
            rules.push(&pieces[start..at]);
            start = at;
        }
    }
    rules.push(&pieces[start..]);
    rules
}

/// The name that a piece could give to a rule.
fn head<'a>(piece: &Piece<'a>) -> Option<Head<'a>> {
    match *piece {
        Piece::Angled(name) => Some(Head { name, is_angled: true }),
        Piece::Word(name) => Some(Head { name, is_angled: false }),
        _ => None,
    }
}

fn has_final_mark(rule: &Pieces) -> bool {
    matches!(rule, [.., Token { kind: Piece::Sign("." | ";"), .. }])
}

impl<'a, 'p> Grammar<'a, 'p> {
    fn new(rules: Vec<&'p Pieces<'a>>) -> Self {
        let heads = rules.iter().filter_map(|rule| head(&rule[0].kind)).collect();
        let mut grammar = Self { rules, heads, quotes_terminals: false };
        let (mut quoted, mut bare) = (0, 0);
        for piece in grammar.rules.iter().flat_map(|rule| &rule[2..]) {
            match &piece.kind {
                Piece::Quoted(text) if !text.is_empty() => quoted += 1,
                Piece::Word(word) if !grammar.is_name(word) => bare += 1,
                Piece::Sign(sign) if !"|()[]{}.;*+?…".contains(sign) => bare += 1,
                _ => {}
            }
        }
        grammar.quotes_terminals = quoted > bare;
        grammar
    }

    /// Whether a bare word is a rule or a token class, and so no terminal.
    fn is_name(&self, word: &str) -> bool {
        let is_type = TYPE_WORDS.iter().any(|it| it.eq_ignore_ascii_case(word));
        self.heads.contains(&Head { name: word, is_angled: false })
            || Class::named(word).is_some() && !is_type
    }

    fn tokens(&self, file: &'a SourceFile) -> Result<Tokens<'a, Kind<'a>>, Diagnostic> {
        let marks_ends =
            self.quotes_terminals || self.rules.iter().all(|rule| has_final_mark(rule));
        let mut tokens = Tokens::empty(file);
        for rule in &self.rules {
            let end = rule.len() - usize::from(marks_ends && has_final_mark(rule));
            let body = &rule[2..end];
            let Head { name, .. } = head(&rule[0].kind).unwrap_or_default();
            let mut kinds = vec![Kind::Name(name), Kind::Symbol('=')];
            kinds.extend(self.body(body));
            tokens.extend(
                kinds.into_iter().zip(*rule).map(|(kind, piece)| Token { kind, span: piece.span }),
            )?;
            let span = rule.get(end).map_or(rule[end - 1].span.after(), |mark| mark.span);
            tokens.extend([Token { kind: Kind::Symbol('.'), span }])?;
        }
        Ok(tokens)
    }

    fn body(&self, body: &Pieces<'a>) -> Vec<Kind<'a>> {
        let mut kinds: Vec<_> = (0..body.len()).map(|at| self.kind(body, at)).collect();
        // Bare parentheses are terminals, unless they hold a choice or are repeated.
        let mut open = Vec::new();
        for (at, piece) in body.iter().enumerate() {
            match piece.kind {
                Piece::Sign("(" | "[" | "{") => open.push((at, self.quotes_terminals)),
                Piece::Sign("|") if let Some((_, is_group)) = open.last_mut() => *is_group = true,
                Piece::Sign(closing @ (")" | "]" | "}")) => {
                    if let Some((start, is_group)) = open.pop()
                        && closing == ")"
                        && body[start].kind == Piece::Sign("(")
                        && (is_group || self.is_repetition(body, at + 1))
                        && !is_choice_alone(body, start)
                        && !is_choice_alone(body, at)
                    {
                        kinds[start] = Kind::Symbol('(');
                        kinds[at] = Kind::Symbol(')');
                    }
                }
                _ => {}
            }
        }
        kinds
    }

    fn kind(&self, body: &Pieces<'a>, at: usize) -> Kind<'a> {
        let piece = &body[at].kind;
        if let Some(written @ Head { name, .. }) = head(piece)
            && !self.heads.contains(&written)
        {
            let is_empty_word = EMPTY_WORDS.iter().any(|it| it.eq_ignore_ascii_case(name));
            if matches!(name, "ε" | "ϵ" | "λ") || is_empty_word && is_choice_alone(body, at) {
                return Kind::Quoted(String::new());
            }
        }
        match *piece {
            Piece::Angled(name) => Kind::Name(name),
            Piece::Word(word) if self.quotes_terminals || self.is_name(word) => Kind::Name(word),
            Piece::Quoted(ref text) => Kind::Quoted(text.clone()),
            Piece::Sign("..." | "…") if is_choice_alone(body, at) => Kind::Symbol('…'),
            Piece::Sign("..." | "…" | "..") if self.quotes_terminals => Kind::Symbol('…'),
            Piece::Sign(sign)
                if let Ok(symbol) = sign.parse()
                    && ("|[]{}".contains(symbol)
                        || self.quotes_terminals && "()".contains(symbol)
                        || self.is_repetition(body, at)) =>
            {
                Kind::Symbol(symbol)
            }
            Piece::Word(text) | Piece::Sign(text) => Kind::Quoted(text.to_owned()),
        }
    }

    /// Whether a piece is a `*`, `+` or `?` that repeats what it touches, as in `<digit>+`. In
    /// `<a>+<b>` and `<a> + <b>` it is a terminal.
    fn is_repetition(&self, body: &Pieces<'a>, at: usize) -> bool {
        let touches =
            |left: usize| body[left].span.range().end == body[left + 1].span.range().start;
        if at == 0
            || !matches!(body.get(at), Some(Token { kind: Piece::Sign("*" | "+" | "?"), .. }))
        {
            return false;
        }
        if matches!(body[at - 1].kind, Piece::Sign(sign) if !")]}".contains(sign)) {
            return false;
        }
        let touches_an_operand = match body.get(at + 1).map(|it| &it.kind) {
            Some(Piece::Sign(sign)) if *sign != "(" => false,
            Some(_) => touches(at),
            None => false,
        };
        touches(at - 1) && (self.quotes_terminals || !touches_an_operand)
    }
}

/// Whether a piece is a whole alternative of its rule.
fn is_choice_alone(body: &Pieces, at: usize) -> bool {
    let is_edge = |at: usize| body.get(at).is_none_or(|it| it.kind == Piece::Sign("|"));
    is_edge(at.wrapping_sub(1)) && is_edge(at + 1)
}
