//! Cuts BNF into pieces. What a piece means depends on the whole grammar, and is decided later.

use mvn_source::{Diagnostics, Lexeme, SourceFile, Tokens, text};

/// These join up, as in `:=` and `<=`. Any other sign is a piece alone.
const OPERATOR_SIGNS: &str = ":=<>!+-*/&%^~@$?\\";
const LONGEST_NAME: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Piece<'a> {
    /// `<name>`, without its brackets.
    Angled(&'a str),
    Quoted(String),
    Word(&'a str),
    Sign(&'a str),
}

pub(super) fn scan<'a>(
    file: &'a SourceFile,
    diagnostics: &mut Diagnostics,
) -> Tokens<'a, Piece<'a>> {
    Tokens::scan_past_errors(file, diagnostics, |input| {
        let before = &file.text()[..file.text().len() - input.len()];
        lexeme(before, input).ok_or(())
    })
}

fn lexeme<'a>(before: &str, input: &'a str) -> Option<(&'a str, Lexeme<Piece<'a>>)> {
    if input.starts_with(char::is_whitespace) {
        return Some((input.trim_start(), Lexeme::Skip));
    }
    if !only_looks_like_a_comment(before, input)
        && let Some(comment) = super::comment(input)
    {
        return Some(comment);
    }
    if let Some(terminal) = super::quoted(input, Piece::Quoted) {
        return Some(terminal);
    }
    if let Some((rest, name)) = angled(input) {
        return Some((rest, Lexeme::Token(Piece::Angled(name))));
    }
    if let [b'[', first, b'-', last, ..] = input.as_bytes()
        && first.is_ascii_alphanumeric()
        && last.is_ascii_alphanumeric()
    {
        let cause = text!(
            "character classes are not supported",
            "classes de caracteres não são suportadas"
        );
        let fix = text!("write `[a-z]` as `a | ... | z`", "escreva `[a-z]` como `a | ... | z`");
        return Some((&input[4..], Lexeme::Bad(cause, fix)));
    }
    let first = input.chars().next().filter(|it| !it.is_control())?;
    if first.is_alphanumeric() || first == '_' {
        let mut rest = input.trim_start_matches(super::is_in_name);
        // The primes of `E'` and `E''` open no terminal.
        let after_primes = rest.trim_start_matches('\'');
        if after_primes.chars().next().is_none_or(char::is_whitespace) {
            rest = after_primes;
        }
        return Some((rest, Lexeme::Token(Piece::Word(&input[..input.len() - rest.len()]))));
    }
    let (sign, rest) = input.split_at(sign_length(first, input));
    Some((rest, Lexeme::Token(Piece::Sign(sign))))
}

/// Bare terminals can: `(* | /)`, `/ | //` and `= | # | <`.
fn only_looks_like_a_comment(before: &str, input: &str) -> bool {
    let blanks = [' ', '\t'];
    let Some(rest) = ["(*", "//", "#"].iter().find_map(|opening| input.strip_prefix(opening))
    else {
        return false;
    };
    let before = before.trim_end_matches(blanks);
    if before.is_empty() || before.ends_with('\n') {
        return false;
    }
    let rest = rest.trim_start_matches(blanks);
    let ends_a_choice = before.ends_with('|') && rest.starts_with([')', '<', '\r', '\n']);
    rest.is_empty() || rest.starts_with('|') || ends_a_choice
}

/// What follows a `<name>`, and the name. It starts with a letter, unlike the middle of `< | >`.
fn angled(input: &str) -> Option<(&str, &str)> {
    let inside = input.strip_prefix('<')?;
    let mut characters = inside.char_indices().take(LONGEST_NAME);
    let (end, _) = characters.find(|&(_, it)| !super::is_in_name(it) && !" '".contains(it))?;
    let name = inside[..end].trim();
    let rest = inside[end..].strip_prefix('>')?;
    name.starts_with(char::is_alphabetic).then_some((rest, name))
}

fn sign_length(first: char, input: &str) -> usize {
    if let Some(sign) = ["::=", "...", "..", "||"].iter().find(|sign| input.starts_with(**sign)) {
        return sign.len();
    }
    let mut length = first.len_utf8();
    let joins = |sign: char| OPERATOR_SIGNS.contains(sign);
    while joins(first) && input[length..].starts_with(joins) && angled(&input[length..]).is_none() {
        length += 1;
    }
    length
}
