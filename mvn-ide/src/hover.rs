//! What the thing under the cursor is.

use mvn_core::Opcode;
use mvn_source::{Class, Locale, Role, Span, Text, text};

use crate::document::Document;
use crate::modules::Binding;
use crate::{Entry, Position, Project, Range, Topic, hints};

/// No more of a declaration and its comment than this is quoted, in bytes.
const LONGEST_QUOTE: usize = 1000;

/// An explanation of a piece of text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hover {
    /// The piece.
    pub range: Range,
    /// Source to show as it is: a declaration, with its comment. It may be empty.
    pub code: String,
    /// Our own words, in Markdown. Nothing of the user's text is in them.
    pub text: Text,
}

impl Hover {
    /// All of it as Markdown, with the code fenced and marked as `language`.
    pub fn markdown(&self, language: &str, locale: Locale) -> String {
        let text = self.text.get(locale);
        if self.code.is_empty() {
            return text.to_owned();
        }
        // A fence longer than any run of backticks in the code cannot be closed by it.
        let longest_run = self.code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        format!("{fence}{language}\n{}\n{fence}\n\n{text}", self.code).trim_end().to_owned()
    }
}

impl Project {
    /// Explains the name, the word of the language or the number at a position.
    pub fn hover(&self, name: &str, position: Position) -> Option<Hover> {
        let document = self.documents.get(name)?;
        let offset = document.offset(position);
        if let Some((at, span, Class::Integer(value))) = document.index().piece_at(offset) {
            let text = number(document, at, value);
            return Some(Hover { range: document.range(span), code: String::new(), text });
        }
        if let Some((_, comment, Class::Comment)) = document.index().piece_at(offset) {
            return allowed_warning(document, comment, offset);
        }
        let (span, index) = document.index().mention_at(document.file(), offset)?;
        let named = document.index().named(index);
        let mut binding = (document, index);
        if named.role == Role::Import {
            binding = self.exporters(document, &named.name).first().copied().unwrap_or(binding);
        }
        let mut code = quote(binding);
        if binding.0.name != document.name {
            code = format!("; {}\n{code}", binding.0.short_name());
        }
        Some(Hover { range: document.range(span), code, text: meaning(binding) })
    }
}

/// The warning that is named at `offset` in a comment such as `allow(overlap)`.
fn allowed_warning(document: &Document, comment: Span, offset: usize) -> Option<Hover> {
    let file = document.file();
    let (_, list) = file.slice(comment).split_once("allow(")?;
    let mut names = list.split(')').next()?.split(',').map(|name| file.span_of(name.trim()));
    let name = names.find(|name| name.range().contains(&offset))?;
    let entry = Entry::named(file.slice(name)).filter(|entry| entry.topic == Topic::Warning)?;
    Some(Hover { range: document.range(name), code: String::new(), text: entry.description() })
}

pub(crate) fn meaning((document, index): Binding) -> Text {
    let survey = document.index();
    let named = survey.named(index);
    if named.role == Role::Import {
        return text!(
            "Imported: the linker takes its address from the module that exports it.",
            "Importado: o ligador obtém o endereço no módulo que exporta este nome."
        );
    }
    let Some((place, &address)) = named.place.and_then(|it| survey.addresses.get_key_value(&it))
    else {
        return named.meaning.clone().unwrap_or_default();
    };
    let next = survey.statements.partition_point(|it| it.span.range().end < place.range().end);
    hints::in_words(address, survey.statements.get(next).filter(|it| it.address == address))
}

/// A declaration, with the comment just above it and the one after it on its line.
fn quote((document, index): Binding) -> String {
    let named = document.index().named(index);
    let mut code = named.signature.clone();
    // In Kipple all the text between operators counts as comment.
    if document.language.name() != "kipple"
        && let Some(place) = named.place
    {
        let (above, after) = comments_around(document, place);
        if let Some(after) = after.filter(|after| !code.contains(after)) {
            code = format!("{code}  {after}");
        }
        code = above.into_iter().chain([code.as_str()]).collect::<Vec<_>>().join("\n");
    }
    code.truncate(code.floor_char_boundary(LONGEST_QUOTE));
    code
}

fn comments_around(document: &Document, place: Span) -> (Vec<&str>, Option<&str>) {
    let file = document.file();
    let own_line = file.line_of(place);
    // The part of a line that is comment, and whether that is all of it.
    let comment_on = |number: usize| {
        let line = file.span_of(file.line(number)?.trim()).range();
        let (_, span, class) = document.index().piece_at(line.end.checked_sub(1)?)?;
        let start = span.range().start.max(line.start);
        let text = file.slice(file.span(start..line.end));
        (class == Class::Comment && !text.is_empty()).then_some((text, start == line.start))
    };
    let mut above = Vec::new();
    for number in (1..own_line).rev().take(8) {
        match comment_on(number) {
            Some((text, true)) if !text.starts_with("#include") => above.insert(0, text),
            _ => break,
        }
    }
    (above, comment_on(own_line).map(|(text, _)| text))
}

/// The number that is the piece `at`, in each base.
fn number(document: &Document, at: usize, value: i64) -> Text {
    let bits = if (-0x8000..=0xFFFF).contains(&value) { 16 } else { 32 };
    let pattern = if value < 0 { value + (1 << bits) } else { value };
    let [decimal, hexadecimal, octal, binary] = match document.language.name() {
        "asm" => ["=", "/", "@", "#"],
        "birl" => ["", "0x", "0", "0b"],
        "forth" => ["", "$", "", "%"],
        _ => ["", "", "", ""],
    };
    if !(-(1 << 31)..1 << 32).contains(&value) {
        return text!("This number does not fit in 32 bits.", "Este número não cabe em 32 bits.");
    }
    let mut lines = vec![
        text!("decimal `{decimal}{value}`", "decimal `{decimal}{value}`"),
        text!("hexadecimal `{hexadecimal}{pattern:X}`", "hexadecimal `{hexadecimal}{pattern:X}`"),
        text!("octal `{octal}{pattern:o}`", "octal `{octal}{pattern:o}`"),
        text!("binary `{binary}{pattern:b}`", "binário `{binary}{pattern:b}`"),
    ];
    if document.is_assembly() && (0x8000..=0xFFFF).contains(&value) {
        let signed = value - 0x10000;
        lines.push(text!("with its sign `{signed}`", "com sinal `{signed}`"));
    }
    if let Some(characters) = characters(document, value) {
        lines.push(text!("as text `'{characters}'`", "como texto `'{characters}'`"));
    }
    let device = device(document, at, value).map(Entry::description);
    let whole = |locale| {
        let list: Vec<_> = lines.iter().map(|line| format!("- {}", line.get(locale))).collect();
        let device = device.iter().map(|it| format!("{}\n\n", it.get(locale)));
        device.collect::<String>() + &list.join("\n")
    };
    Text::new(whole(Locale::English), whole(Locale::Portuguese))
}

/// The printable character that a number is; in assembly, a word may hold two.
fn characters(document: &Document, value: i64) -> Option<String> {
    let bytes = u16::try_from(value).ok()?.to_be_bytes();
    let bytes = if bytes[0] != 0 && document.is_assembly() {
        &bytes[..]
    } else {
        bytes.strip_prefix(&[0])?
    };
    let is_plain = |byte: &u8| (b' '..=b'~').contains(byte) && *byte != b'`';
    bytes.iter().all(is_plain).then(|| bytes.iter().copied().map(char::from).collect())
}

/// The device that the operand of a `GD` or a `PD` names.
fn device(document: &Document, at: usize, value: i64) -> Option<&'static Entry> {
    let &(mnemonic, _) = document.index().survey.pieces()[..at].last()?;
    let opcode = Opcode::from_mnemonic(document.file().slice(mnemonic))?;
    if !document.is_assembly() || !matches!(opcode, Opcode::Get | Opcode::Put) {
        return None;
    }
    Entry::device(u16::try_from(value).ok()?)
}
