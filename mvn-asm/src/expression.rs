//! Operands: numbers and labels, added and subtracted.
//!
//! ```text
//! expression = term {("+" | "-") term} .
//! term       = ("/" | "=" | "@" | "#") ["-"] digits | "0x" digits | label | decimal digits .
//! ```
//!
//! Labels may hold `+` and `-`, so a term is the longest defined label that it starts with.

use mvn_source::{Diagnostic, Text, closest, text};
use nom::bytes::complete::take_till;
use nom::character::complete::{char, one_of, space0};
use nom::combinator::{consumed, opt};
use nom::{IResult, Parser};

use crate::advice::Use;
use crate::mistakes::{comments_start_with_semicolon, foreign_comment};
use crate::portability::{Checker, Feature};
use crate::statement::{Operation, PREFIXES};
use crate::symbols::{Meaning, Symbol, Symbols};

/// How many signs a label may hold and still be found inside an expression.
const MOST_SIGNS_IN_A_LABEL: usize = 8;
/// Numbers stop growing here, far past any that fits.
const HUGE: i64 = 1 << 32;

/// What an operand is relative to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Base {
    Nothing,
    /// The module, and this is the offset of the label named.
    Module(u16),
    Import(u16),
}

#[derive(Clone, Copy)]
pub(crate) struct Value {
    pub base: Base,
    pub addend: i64,
}

/// What a piece of an operand turned out to be.
#[derive(Clone, Copy)]
pub(crate) enum Term<'a> {
    Number(i64),
    /// A label, with its name as it stands at the definition.
    Label(&'a str),
}

/// Each piece that was read, for a [survey](crate::survey).
pub(crate) type Terms<'a> = Vec<(&'a str, Term<'a>)>;

pub(crate) struct Evaluator<'a, 'b> {
    /// Whose operand it is, for the advice.
    pub operation: Operation,
    pub terms: &'b mut Terms<'a>,
    pub symbols: &'b Symbols<'a>,
    pub checker: &'b mut Checker<'a>,
}

impl<'a, 'b> Evaluator<'a, 'b> {
    pub(crate) fn evaluate(&mut self, text: &'a str) -> Result<Value, Diagnostic> {
        let mut sum = Sum::default();
        let mut rest = text;
        let mut sign = 1;
        loop {
            let after = self.term(rest, text, sign, &mut sum)?.trim_start();
            sign = match after.chars().next() {
                None => break,
                Some('+') => 1,
                Some('-') if !after.starts_with("--") => -1,
                Some(_) => return Err(self.left_over(text, after)),
            };
            rest = after[1..].trim_start();
        }
        if rest.len() < text.len() {
            self.checker.found(Feature::Expression, text);
        }
        sum.value().ok_or_else(|| {
            self.error(
                text,
                text!("the linker could not work out `{text}`", "o ligador não tem como calcular `{text}`"),
                text!(
                    "add at most one relocatable or imported label, or subtract two of one module",
                    "some no máximo um rótulo relocável ou importado, ou subtraia dois do mesmo módulo"
                ),
            )
        })
    }

    /// Adds the term that `rest` starts with, and returns what follows it.
    fn term(
        &mut self,
        rest: &'a str,
        whole: &'a str,
        sign: i64,
        sum: &mut Sum,
    ) -> Result<&'a str, Diagnostic> {
        if let Ok((after, (written, parts))) = prefixed_number(rest) {
            let number = self.number(written, parts)?;
            self.terms.push((written, Term::Number(number)));
            sum.add_number(sign * number);
            return Ok(after);
        }
        if let Some((name, symbol)) = self.longest_label(rest) {
            symbol.used.set(true);
            self.terms.push((name, Term::Label(symbol.name())));
            self.checker.label_use(name, symbol);
            sum.add_label(sign, symbol.meaning);
            return Ok(&rest[name.len()..]);
        }
        let end = rest
            .char_indices()
            .skip(1)
            .find(|&(_, c)| ends_term(c))
            .map_or(rest.len(), |(at, _)| at);
        let (word, after) = rest.split_at(end);
        let hex = word.strip_prefix("0x").or(word.strip_prefix("0X")).and_then(|it| digits(it, 16));
        // The 2 of `TABLE+2` needs no prefix, but a 2 alone does.
        let is_part =
            word.len() < whole.len() && !after.trim_start().starts_with(|c: char| !ends_term(c));
        if hex.is_some() {
            self.checker.found(Feature::CHexadecimal, word);
        }
        let number = if is_part { hex.or(digits(word, 10)) } else { hex };
        let number = number.ok_or_else(|| self.undefined(word, whole))?;
        self.terms.push((word, Term::Number(number)));
        sum.add_number(sign * number);
        Ok(after)
    }

    fn longest_label(&self, text: &'a str) -> Option<(&'a str, &'b Symbol<'a>)> {
        let symbols = self.symbols;
        let mut ends = Vec::new();
        for (at, character) in text.char_indices().chain([(text.len(), ' ')]) {
            if ends_term(character) {
                ends.push(at);
            }
            if character.is_whitespace() || ends.len() > MOST_SIGNS_IN_A_LABEL {
                break;
            }
        }
        ends.into_iter().rev().find_map(|end| Some((&text[..end], symbols.find(&text[..end])?)))
    }

    fn number(
        &mut self,
        written: &'a str,
        (prefix, blanks, minus, body): NumberParts<'a>,
    ) -> Result<i64, Diagnostic> {
        let radix = match prefix {
            '/' => 16,
            '=' => 10,
            '@' => 8,
            _ => 2,
        };
        let value = digits(body, radix).ok_or_else(|| self.bad_number(written, prefix, body))?;
        self.checker.found_if(radix < 10, Feature::OctalOrBinary, written);
        self.checker.found_if(!blanks.is_empty(), Feature::BlankAfterPrefix, written);
        self.checker.found_if(minus.is_some(), Feature::Negative, written);
        Ok(if minus.is_some() { -value } else { value })
    }

    fn bad_number(&self, written: &'a str, prefix: char, body: &str) -> Diagnostic {
        if prefix == '@' && self.symbols.find(body).is_some() {
            // Elsewhere this is indirection, so dropping the sign would not mend it.
            return self.error(written, no_such_mode(written), self.user().addressing(body));
        }
        let hex = body.strip_prefix("0x").or(body.strip_prefix("0X")).unwrap_or(body);
        let with_zeros = body.replace(['O', 'o'], "0");
        let cause = not_a_number(written, prefix, body);
        let (fix, meant) = if self.symbols.find(body).is_some() {
            // `/TOTAL`
            (label_has_no_prefix(body), Some(body.to_owned()))
        } else if body.is_empty() || (prefix == '/' && body.starts_with(['/', '*'])) {
            // `/` alone, or `// a comment`
            let fix = text!(
                "write a number, as in `{prefix}0`; comments start with `;`",
                "escreva um número, como `{prefix}0`; comentários começam com `;`"
            );
            (fix, None)
        } else if prefix == '#' && digits(body, 10).is_some() {
            // `#12`
            let error = Diagnostic::error(cause).at(self.checker.file.span_of(written));
            let sign = if written.contains('-') { "-" } else { "" };
            return self.user().immediate(error, &format!("{sign}{body}"));
        } else if digits(hex, 16).is_some() {
            // `=1F` or `/0x1F`
            if !written.contains('-') {
                let error = Diagnostic::error(cause).at(self.checker.file.span_of(written));
                return self.user().hexadecimal(error, hex);
            }
            (text!("hexadecimal is written `/-{hex}`", "em hexadecimal, escreva `/-{hex}`"), None)
        } else if with_zeros != body && digits(&with_zeros, 16).is_some() {
            // `/1OO`
            let fix = text!(
                "that is the letter O, not a zero: write `{prefix}{with_zeros}`",
                "você digitou a letra O no lugar do zero: escreva `{prefix}{with_zeros}`"
            );
            (fix, Some(format!("{prefix}{with_zeros}")))
        } else {
            let fix = text!(
                "`/` takes the digits 0-9 and A-F, `=` takes 0-9, and a label has no prefix",
                "`/` aceita os dígitos 0-9 e A-F, `=` aceita 0-9, e um rótulo não leva prefixo"
            );
            (fix, None)
        };
        // An edit that dropped a minus sign would change the value in silence.
        let edit = if written.contains('-') { None } else { meant };
        self.error(written, cause, fix).instead(edit)
    }

    fn undefined(&self, word: &'a str, whole: &'a str) -> Diagnostic {
        let is_decoration = |c| "[](){}&*$, ".contains(c);
        let word = if !word.is_empty() && word.chars().all(is_decoration) { whole } else { word };
        let inner = word.trim_matches(is_decoration);
        if word.is_empty() {
            let cause = text!("`{whole}` ends too soon", "a expressão `{whole}` está incompleta");
            return self.error(
                whole,
                cause,
                text!(
                    "put a number or a label after the sign",
                    "ponha um número ou um rótulo depois do sinal"
                ),
            );
        }
        if let Some(error) = self.unprefixed_number(word) {
            return error;
        }
        // `[X]`, `(X)` or `*X`
        if inner != word && !inner.is_empty() && !word.ends_with(',') {
            let cause = no_such_mode(word);
            let prefix = if inner.starts_with(char::is_numeric) { "/" } else { "" };
            let meant = format!("{prefix}{inner}");
            return self.error(word, cause, self.user().addressing(&meant)).instead(Some(meant));
        }
        if let Some(comma) = word.find(',') {
            return self.left_over(whole, &word[comma..]);
        }
        // With no blank and no known part, a hyphen is more likely part of the name.
        let one_name = !whole.contains([' ', '\t', '+']) && whole.starts_with(word);
        let name = if one_name { whole } else { word };
        let fitting = self.symbols.iter().filter(|it| !it.is_data || self.user().takes_data());
        let near = closest(name, fitting.map(Symbol::name));
        self.user().undefined(name, near)
    }

    fn user(&self) -> Use<'a> {
        Use { file: self.checker.file, operation: self.operation }
    }

    /// The error for `-5`, `10`, `1Fh`, `$1F` or `\1F`; `None` if `word` is no number.
    fn unprefixed_number(&self, word: &'a str) -> Option<Diagnostic> {
        let body = word.trim_start_matches(['\\', '$']).trim_end_matches(['h', 'H']);
        let cause =
            text!("the number `{word}` needs a prefix", "o número `{word}` precisa de um prefixo");
        let span = self.checker.file.span_of(word);
        let error = Diagnostic::error(cause).at(span);
        if word.strip_prefix('-').is_some_and(|size| digits(size, 10).is_some()) {
            if self.operation != Operation::Constant {
                return Some(self.user().too_large(error, &format!("={word}"), -1));
            }
            let fix = text!("write `={word}`", "escreva `={word}`");
            Some(error.help(fix).edit(span, format!("={word}")))
        } else if digits(word, 10).is_some() {
            Some(self.user().unprefixed(error, word))
        } else if digits(body, 16).is_some()
            && (body.starts_with(char::is_numeric) || word.starts_with('\\'))
        {
            Some(self.user().hexadecimal(error, body))
        } else {
            None
        }
    }

    /// The error for `text`, which is the end of `operand`, past what could be read.
    fn left_over(&self, operand: &'a str, text: &'a str) -> Diagnostic {
        if ["#", "//", "/*", "--"].iter().any(|mark| text.starts_with(mark)) {
            return foreign_comment(self.checker.file, text);
        }
        // `K /0010 8020`
        let is_word = |text: &str| text.len() == 4 && digits(text, 16).is_some();
        let first = operand.trim_start_matches(['/', ' ']).split_whitespace().next();
        if is_word(text) && first.is_some_and(is_word) {
            let cause = text!(
                "this is an address and a word, as in machine code; assembly takes only the word",
                "esta linha tem um endereço e uma palavra, como no código de máquina; em assembly, escreva só a palavra"
            );
            let fix = text!(
                "write `K /{text}`, or the instruction's mnemonic; a line such as `@ /100` sets the address",
                "escreva `K /{text}`, ou o mnemônico da instrução; uma linha como `@ /100` define o endereço"
            );
            let edit = (self.operation == Operation::Constant).then(|| format!("/{text}"));
            return self.error(operand, cause, fix).instead(edit).common();
        }
        let fix = if text.starts_with(['/', '-']) {
            comments_start_with_semicolon()
        } else {
            text!(
                "a line has one operation with one operand (the other is always AC); comments start with `;`",
                "uma linha tem uma operação com um operando (o outro é sempre o AC); comentários começam com `;`"
            )
        };
        // After a comma comes a second operand, which is no comment.
        let as_comment = (!text.starts_with(',')).then(|| format!("; {text}"));
        let cause =
            text!("unexpected `{text}` after the operand", "sobrou `{text}` depois do operando");
        self.error(text, cause, fix).instead(as_comment)
    }

    fn error(&self, at: &str, cause: Text, fix: Text) -> Diagnostic {
        Diagnostic::error(cause).at(self.checker.file.span_of(at)).help(fix)
    }
}

fn not_a_number(written: &str, prefix: char, body: &str) -> Text {
    match prefix {
        _ if body.is_empty() => {
            text!("`{prefix}` has no digits after it", "faltam os dígitos depois de `{prefix}`")
        }
        '/' => text!(
            "`{written}` is not a hexadecimal number",
            "`{written}` não é um número hexadecimal"
        ),
        '=' => text!("`{written}` is not a decimal number", "`{written}` não é um número decimal"),
        '@' => text!(
            "`@` starts an octal number, and `{body}` is not one",
            "`@` inicia um número octal, e `{body}` não é um número válido nessa base"
        ),
        _ => text!(
            "`#` starts a binary number, and `{body}` is not one",
            "`#` inicia um número binário, e `{body}` não é um número válido nessa base"
        ),
    }
}

fn no_such_mode(written: &str) -> Text {
    text!(
        "the MVN has no addressing mode like `{written}`",
        "a MVN não tem um modo de endereçamento como `{written}`"
    )
}

fn label_has_no_prefix(label: &str) -> Text {
    text!(
        "write `{label}` alone: `LD {label}` loads its word and `LV {label}` its address",
        "escreva só `{label}`: `LD {label}` carrega a palavra, e `LV {label}`, o endereço"
    )
}

fn ends_term(character: char) -> bool {
    character.is_whitespace() || character == '+' || character == '-'
}

/// The prefix, the blanks after it, the sign and the digits.
type NumberParts<'a> = (char, &'a str, Option<char>, &'a str);

fn prefixed_number(input: &str) -> IResult<&str, (&str, NumberParts<'_>)> {
    consumed((one_of(&PREFIXES[..4]), space0, opt(char('-')), take_till(ends_term))).parse(input)
}

fn digits(text: &str, radix: u32) -> Option<i64> {
    if text.is_empty() {
        return None;
    }
    let mut value = 0;
    for digit in text.chars() {
        value = (value * i64::from(radix) + i64::from(digit.to_digit(radix)?)).min(HUGE);
    }
    Some(value)
}

/// The terms so far. The linker can add one address to a word, so in the end the module's base or
/// one import may be counted once: `END-START` and `START+2` can be linked, and `END+START` cannot.
#[derive(Default)]
struct Sum {
    total: i64,
    /// How many times the module's base is counted.
    bases: i64,
    first_offset: Option<u16>,
    imports: Vec<(i64, u16)>,
}

impl Sum {
    fn add_number(&mut self, number: i64) {
        self.total += number;
    }

    fn add_label(&mut self, sign: i64, meaning: Meaning) {
        match meaning {
            Meaning::Import(import) => self.imports.push((sign, import)),
            Meaning::Address(address) => {
                self.total += sign * i64::from(address.value);
                if address.relocatable {
                    self.bases += sign;
                    self.first_offset = self.first_offset.or((sign > 0).then_some(address.value));
                }
            }
        }
    }

    fn value(&self) -> Option<Value> {
        let (base, counted) = match (self.bases, &self.imports[..]) {
            (0, []) => (Base::Nothing, 0),
            (1, []) => (Base::Module(self.first_offset?), self.first_offset?),
            (0, [(1, import)]) => (Base::Import(*import), 0),
            _ => return None,
        };
        Some(Value { base, addend: self.total - i64::from(counted) })
    }
}
