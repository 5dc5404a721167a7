//! The labels of a plain source: which line each stands on, and how it is spelled there.

use std::collections::{BTreeMap, HashMap, HashSet};

use mvn_link::Generation;
use mvn_source::{SourceFile, Span};

use crate::layout::{Layout, Placed};
use crate::portability::is_modern_label;
use crate::statement::Operation;
use crate::symbols::Meaning;

pub(super) struct Labels<'a> {
    file: &'a SourceFile,
    /// The statements that take room, in the order of their lines.
    with_bytes: Vec<&'a Placed<'a>>,
    imports: Vec<&'a str>,
    /// By the number of a line, and the offset in its statement.
    placed: BTreeMap<(usize, u16), String>,
    /// The name that each label goes by, by the place of its definition.
    names: HashMap<Span, String>,
    /// In upper case: to the modern assembler, `a` and `A` are one.
    taken: HashSet<String>,
}

impl<'a> Labels<'a> {
    pub(super) fn of(file: &'a SourceFile, layout: &'a Layout<'a>, generation: Generation) -> Self {
        let operands_of = |operation: Operation| -> Vec<&'a str> {
            let lines = layout.placed.iter().filter(|it| it.action.operation == operation);
            lines.map(|it| it.action.operand).collect()
        };
        let mut labels = Self {
            file,
            with_bytes: layout.placed.iter().filter(|it| it.bytes > 0).collect(),
            imports: operands_of(Operation::Import),
            placed: BTreeMap::new(),
            names: HashMap::new(),
            taken: layout.symbols.iter().map(|it| it.name().to_uppercase()).collect(),
        };
        let exports = operands_of(Operation::Export);
        let exported = exports.iter().filter_map(|name| layout.symbols.find(name));
        let exported: HashSet<_> = exported.map(|it| it.spelling).collect();

        // An exported name cannot change, and one from a macro is the least telling.
        let mut symbols: Vec<_> = layout.symbols.iter().collect();
        symbols.sort_by_key(|it| (!exported.contains(it.spelling), it.name().contains("__")));
        let mut spelled: HashSet<_> = labels.imports.iter().map(|it| it.to_uppercase()).collect();
        for symbol in symbols {
            let Meaning::Address(address) = symbol.meaning else { continue };
            let name = symbol.name();
            let own_line = labels.line_of(name);
            let next = labels.with_bytes.partition_point(|it| labels.line_of(it.code) < own_line);
            let named = labels.with_bytes.get(next).filter(|it| it.address == address);
            let mut line = named.map_or(own_line, |it| labels.line_of(it.code));
            let is_exported = exported.contains(symbol.spelling);
            if is_exported && labels.at(line, 0).is_some() {
                line = own_line;
            }
            if labels.at(line, 0).is_none() {
                let suits_modern = spelled.insert(name.to_uppercase()) && is_modern_label(name);
                let stays = is_exported || suits_modern || generation == Generation::Classic;
                let label = if stays { name.to_owned() } else { labels.fresh(address.value) };
                labels.placed.insert((line, 0), label);
            }
            labels.names.insert(file.span_of(name), labels.placed[&(line, 0)].clone());
        }
        labels
    }

    pub(super) fn line_of(&self, text: &str) -> usize {
        self.file.line_of(self.file.span_of(text))
    }

    pub(super) fn at(&self, line: usize, offset: u16) -> Option<&str> {
        self.placed.get(&(line, offset)).map(String::as_str)
    }

    /// The offsets of the labels within a line's statement, past its start.
    pub(super) fn inside(&self, line: usize) -> impl Iterator<Item = u16> {
        self.placed.range((line, 1)..(line + 1, 0)).map(|(&(_, offset), _)| offset)
    }

    pub(super) fn new_name<'b>(&'b self, definition: &'b str) -> &'b str {
        self.names.get(&self.file.span_of(definition)).map_or(definition, String::as_str)
    }

    pub(super) fn of_import(&self, import: u16) -> &str {
        self.imports[usize::from(import)]
    }

    /// The label of the word at a relocatable address.
    pub(super) fn of_word(&self, address: u16) -> Option<&str> {
        let (line, offset) = self.place_of(address)?;
        self.at(line, offset)
    }

    /// Gives a label to the word at a relocatable address, if there is one and it has none.
    pub(super) fn name_the_word_at(&mut self, address: u16) {
        if let Some(place) = self.place_of(address)
            && !self.placed.contains_key(&place)
        {
            let label = self.fresh(address);
            self.placed.insert(place, label);
        }
    }

    /// The line and the offset of the word at a relocatable address. The address just after a `$`
    /// counts as part of it, where nothing follows: that is how the end of a table is named.
    fn place_of(&self, address: u16) -> Option<(usize, u16)> {
        let mut end_of_space = None;
        for placed in self.with_bytes.iter().filter(|it| it.address.relocatable) {
            let Some(offset) = address.checked_sub(placed.address.value) else { continue };
            let place = (self.line_of(placed.code), offset);
            if offset < placed.bytes && offset % 2 == 0 {
                return Some(place);
            }
            if offset == placed.bytes && placed.action.operation == Operation::Reserve {
                end_of_space = Some(place);
            }
        }
        end_of_space
    }

    /// A name that the source does not have.
    fn fresh(&mut self, address: u16) -> String {
        let mut name = format!("AT_{address:03X}");
        while !self.taken.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}
