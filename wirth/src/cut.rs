//! Cutting input into a grammar's tokens.

use crate::automaton::{Automaton, END, Token, TokenId};

/// How input becomes tokens. Blanks between tokens are skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cut {
    /// By the longest match; a terminal wins a tie with a class.
    Tokens,
    /// In every way that the terminals allow, for grammars that spell names letter by letter.
    Characters,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Ident,
    Number,
    String,
    Letter,
    Digit,
}

impl Class {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name.to_lowercase().as_str() {
            "ident" | "identifier" | "id" | "name" | "identificador" | "nome" => Self::Ident,
            "number" | "integer" | "num" | "numero" | "número" | "inteiro" => Self::Number,
            "string" | "cadeia" => Self::String,
            "letter" | "letra" => Self::Letter,
            "digit" | "digito" | "dígito" => Self::Digit,
            _ => return None,
        })
    }

    fn length(self, input: &str) -> Option<usize> {
        let run = |wanted: fn(char) -> bool| input.find(|it| !wanted(it)).unwrap_or(input.len());
        let first = input.chars().next()?;
        match self {
            Self::Ident => (first.is_alphabetic() || first == '_')
                .then(|| run(|it| it.is_alphanumeric() || it == '_')),
            Self::Number => first.is_ascii_digit().then(|| run(|it| it.is_ascii_digit())),
            Self::Letter => first.is_alphabetic().then_some(first.len_utf8()),
            Self::Digit => first.is_ascii_digit().then_some(1),
            Self::String => {
                let mut is_escaped = false;
                let end = input.strip_prefix('"')?.find(|character| {
                    let was_escaped = std::mem::replace(&mut is_escaped, false);
                    is_escaped = character == '\\' && !was_escaped;
                    character == '"' && !was_escaped
                });
                end.map(|end| end + 2)
            }
        }
    }
}

impl Token {
    /// An input that it matches.
    pub(crate) fn example(&self) -> &str {
        match self {
            Self::End => "⊣",
            Self::Terminal(text) => text,
            Self::Class(name) => match Class::named(name) {
                Some(Class::Ident) => "x1",
                Some(Class::Letter) => "x",
                Some(Class::Number | Class::Digit) => "1",
                Some(Class::String) => "\"s\"",
                None => name,
            },
        }
    }

    /// How many bytes of `input` it matches. A class that is not built in matches its own name.
    fn length(&self, input: &str) -> Option<usize> {
        match self {
            Self::End => None,
            Self::Class(name) if let Some(class) = Class::named(name) => class.length(input),
            Self::Terminal(text) | Self::Class(text) if input.starts_with(text) => Some(text.len()),
            // A blank inside a terminal stands for any run of them.
            Self::Terminal(text) | Self::Class(text) => {
                let mut words = text.split(' ');
                let rest = input.strip_prefix(words.next().filter(|it| !it.is_empty())?)?;
                let rest = words.try_fold(rest, |rest, word| {
                    rest.strip_prefix(char::is_whitespace)?.trim_start().strip_prefix(word)
                })?;
                Some(input.len() - rest.len())
            }
        }
    }
}

/// A token that the input may go on with, and where it ends.
pub(crate) type Match = (TokenId, usize);

impl Automaton {
    /// Where the next token starts, and what it can be. Blanks count only if a terminal has them.
    pub(crate) fn cut(&self, text: &str, at: usize, cut: Cut) -> (usize, Vec<Match>) {
        let start = text.len() - text[at..].trim_start().len();
        let matches = |at: usize| {
            self.tokens
                .iter()
                .enumerate()
                .filter_map(move |(id, token)| Some((id, at + token.length(&text[at..])?)))
        };
        let mut found: Vec<_> = matches(start).collect();
        if cut == Cut::Characters {
            if at < start {
                found.extend(matches(at));
            }
        } else {
            // The longest wins, and in a tie a terminal beats a class: `if` is no identifier.
            let rank = |&(id, end): &Match| {
                let is_class =
                    matches!(&self.tokens[id], Token::Class(name) if Class::named(name).is_some());
                (end, !is_class)
            };
            let best = found.iter().map(rank).max();
            found.retain(|it| Some(rank(it)) == best);
        }
        if start == text.len() {
            found.push((END, start));
        }
        (start, found)
    }
}
