//! The listing: each source line beside its words, then the symbol table.

use std::collections::BTreeMap;

use mvn_link::{Content, Generation, Item, Module};
use mvn_source::{Locale, SourceFile};

/// The listing of the `module` that `file` assembled to. Source and symbols are comments, so
/// that it still loads.
pub fn listing(file: &SourceFile, module: &Module, format: Generation, locale: Locale) -> String {
    let mut by_line: BTreeMap<usize, Vec<(String, Option<u16>)>> = BTreeMap::new();
    for (item, text) in module.items.iter().zip(module.lines(format)) {
        let (span, reserved_at) = match item {
            Item::Word(word) => {
                (word.span, (word.content == Content::Reserved).then_some(word.address.value))
            }
            Item::Import(import) => (import.span, None),
            Item::Export(export) => (export.span, None),
            _ => continue,
        };
        if let (Some(span), Some(text)) = (span, text) {
            by_line.entry(file.line_of(span)).or_default().push((text, reserved_at));
        }
    }
    let mut listing = String::new();
    for (number, line) in (1..).zip(file.text().lines()) {
        let words = by_line.remove(&number).unwrap_or_default();
        let first_reserved = words.first().and_then(|(_, reserved_at)| *reserved_at);
        for (text, reserved_at) in &words {
            let offset =
                reserved_at.zip(first_reserved).map(|(at, first)| format!("   {:x}", at - first));
            listing += &format!("{text}\t\t;\t{line}{}\n", offset.unwrap_or_default());
        }
        let code = line.trim_start();
        if code.is_empty() || code.starts_with(';') {
            listing += &format!("{line}\n");
        } else if words.is_empty() || first_reserved.is_some() {
            listing += &format!("\t\t\t\t;\t{line}\n");
        }
    }
    listing + &symbol_table(file, module, locale)
}

fn symbol_table(file: &SourceFile, module: &Module, locale: Locale) -> String {
    let exported: std::collections::HashSet<_> =
        module.exports().map(|it| it.name.to_uppercase()).collect();
    let line = |span: Option<_>| span.map_or(0, |span| file.line_of(span));
    let mut rows = Vec::new();
    for label in &module.labels {
        let kind = if label.address.relocatable {
            locale.pick("relocatable", "relocável")
        } else {
            locale.pick("absolute", "absoluto")
        };
        let export = if exported.contains(&label.name.to_uppercase()) {
            locale.pick(", exported", ", exportado")
        } else {
            ""
        };
        rows.push((
            &label.name,
            format!("{:03X}", label.address.value),
            line(label.span),
            format!("{kind}{export}"),
        ));
    }
    for import in module.imports() {
        rows.push((
            &import.name,
            "---".to_owned(),
            line(import.span),
            locale.pick("imported", "importado").to_owned(),
        ));
    }
    rows.sort_by_key(|row| row.0.to_uppercase());
    let [symbol, value, line, kind] =
        locale.pick(["Symbol", "Value", "Line", "Kind"], ["Símbolo", "Valor", "Linha", "Tipo"]);
    let mut table = format!("\n; {symbol:20} {value:5} {line:>5}  {kind}\n");
    for (name, value, line, kind) in rows {
        table += &format!("; {name:20} {value:5} {line:5}  {kind}\n");
    }
    table
}
