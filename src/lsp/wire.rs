//! The project's values as the protocol writes them.

use mvn_ide::{Highlight, Position, Problem, Range, Symbol, TextEdit};
use mvn_source::{Class, Role};
use serde_json::{Value, json};

use crate::locale::{said, say};

pub(super) const TOKEN_TYPES: [&str; 10] = [
    "keyword", "number", "string", "operator", "comment", "variable", "function", "type",
    "property", "label",
];

pub(super) fn read_position(position: &Value) -> Option<Position> {
    let count = |key| Some(usize::try_from(position[key].as_u64()?).unwrap_or(usize::MAX));
    Some(Position::new(count("line")?, count("character")?))
}

pub(super) fn read_range(range: &Value) -> Option<Range> {
    Some(Range::new(read_position(&range["start"])?, read_position(&range["end"])?))
}

pub(super) fn position(position: Position) -> Value {
    json!({ "line": position.line, "character": position.column })
}

pub(super) fn range(range: Range) -> Value {
    json!({ "start": position(range.start), "end": position(range.end) })
}

pub(super) fn location(uri: &str, place: Range) -> Value {
    json!({ "uri": uri, "range": range(place) })
}

pub(super) fn edit(edit: &TextEdit) -> Value {
    json!({ "range": range(edit.range), "newText": edit.text })
}

pub(super) fn markdown(text: &str) -> Value {
    json!({ "kind": "markdown", "value": text })
}

pub(super) fn diagnostic(problem: &Problem, uri: &str) -> Value {
    let mut message = said(&problem.message).to_owned();
    for advice in &problem.advice {
        message += &say!("\nhelp: {advice}", "\najuda: {advice}", advice);
    }
    let mut diagnostic = json!({
        "range": range(problem.range),
        "severity": if problem.is_error { 1 } else { 2 },
        "source": "mvn",
        "message": message,
    });
    if let Some(name) = problem.name {
        diagnostic["code"] = name.into();
    }
    let related = problem.related.iter().map(
        |(place, remark)| json!({ "location": location(uri, *place), "message": said(remark) }),
    );
    if !problem.related.is_empty() {
        diagnostic["relatedInformation"] = related.collect();
    }
    diagnostic
}

/// The protocol's `SymbolKind`.
fn symbol_kind(role: Role) -> u8 {
    match role {
        Role::Import => 2,
        Role::Field => 8,
        Role::Routine | Role::Macro | Role::Keyword => 12,
        Role::Constant => 14,
        Role::Label => 20,
        Role::Type => 23,
        _ => 13,
    }
}

/// The protocol's `CompletionItemKind`.
pub(super) fn completion_kind(role: Role) -> u8 {
    match role {
        Role::Routine | Role::Macro => 3,
        Role::Field => 5,
        Role::Keyword => 14,
        Role::Label | Role::Import => 18,
        Role::Constant => 21,
        Role::Type => 22,
        _ => 6,
    }
}

pub(super) fn symbol_list(symbols: &[Symbol], uri: &str) -> Value {
    let entry = |symbol: &Symbol| {
        json!({
            "name": symbol.name,
            "kind": symbol_kind(symbol.role),
            "location": location(uri, symbol.range),
            "containerName": symbol.parent.map_or("", |parent| &symbols[parent].name),
        })
    };
    symbols.iter().map(entry).collect()
}

/// It is built from the end, so that each entry's children are there before it.
pub(super) fn symbol_tree(symbols: &[Symbol]) -> Value {
    let mut children = vec![Vec::new(); symbols.len()];
    let mut roots = Vec::new();
    for (index, symbol) in symbols.iter().enumerate().rev() {
        let mut entry = json!({
            "name": symbol.name,
            "detail": symbol.signature,
            "kind": symbol_kind(symbol.role),
            "range": range(symbol.range),
            "selectionRange": range(symbol.name_range),
        });
        entry["children"] = children[index].drain(..).rev().collect();
        symbol.parent.map_or(&mut roots, |parent| &mut children[parent]).push(entry);
    }
    roots.into_iter().rev().collect()
}

/// Five numbers a token, with its place counted from the token before.
pub(super) fn semantic_tokens(highlights: &[Highlight]) -> Value {
    let mut data = Vec::new();
    let mut previous = Position::default();
    for highlight in highlights {
        let Range { start, end, .. } = highlight.range;
        let Some(kind) = token_type(highlight) else { continue };
        let kind = TOKEN_TYPES.iter().position(|name| *name == kind).unwrap_or_default();
        let lines = start.line - previous.line;
        let columns = if lines == 0 { start.column - previous.column } else { start.column };
        let is_readonly = usize::from(highlight.role == Some(Role::Constant));
        data.extend([lines, columns, end.column.saturating_sub(start.column), kind, is_readonly]);
        previous = start;
    }
    json!({ "data": data })
}

fn token_type(highlight: &Highlight) -> Option<&'static str> {
    Some(match (highlight.class, highlight.role) {
        (Class::Keyword, _) | (Class::Name, Some(Role::Keyword)) => "keyword",
        (Class::Integer(_) | Class::Number, _) => "number",
        (Class::Text, _) => "string",
        (Class::Operator, _) => "operator",
        (Class::Comment, _) => "comment",
        (_, Some(Role::Routine | Role::Macro)) => "function",
        (_, Some(Role::Type)) => "type",
        (_, Some(Role::Field)) => "property",
        (_, Some(Role::Label | Role::Import)) => "label",
        (_, Some(_)) => "variable",
        (_, None) => return None,
    })
}
