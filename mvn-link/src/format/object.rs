//! Reading object files: the Java MLR's, the Python MLR's and mvn-cli's.
//!
//! Every line is `faaa wwww`: a digit of flags, an address and a word. A comment such as `; < NAME`
//! makes it the record of an import or an export. The formats give the flags different meanings,
//! so all the lines are read first, to tell which format it is.

use std::collections::HashMap;

use mvn_core::Model;
use mvn_source::{Diagnostic, Diagnostics, SourceFile, Span, text};

use super::line::{Dialect, Line, Numbers, Record};
use super::{MOST_WORDS, too_many_words};
use crate::{Address, Content, Export, Generation, Import, Item, Label, Module, Operand, Word};

pub(super) const CLASSIC_ADDRESS_MOVES: u16 = 8;
pub(super) const CLASSIC_UNRESOLVED: u16 = 4;
pub(super) const MODERN_ADDRESS_MOVES: u16 = 4;
pub(super) const OPERAND_MOVES: u16 = 2;
pub(super) const OPERAND_IMPORTED: u16 = 1;

/// Whether a file needs linking, rather than being something to load as it is.
pub(super) fn is_object<'a>(lines: impl Iterator<Item = Line<'a>>, model: Model) -> bool {
    let mut flagged = false;
    let mut records = false;
    let mut handwritten = false;
    for line in lines.filter(|line| !line.code.is_empty()) {
        flagged |= line.numbers().is_some_and(|numbers| numbers.flags != 0);
        let is_record = line.numbers().is_some() && line.record().is_some();
        records |= is_record;
        handwritten |= !is_record && (line.numbers().is_none() || !line.comment.is_empty());
    }
    // The original loaders take an absolute export for a word, and some files count on it.
    flagged || (records && !handwritten && model == Model::Standard)
}

struct Entry<'a> {
    numbers: Numbers,
    record: Option<Record<'a>>,
    addend: i16,
    span: Span,
}

pub(super) fn read<'a>(
    file: &SourceFile,
    lines: impl Iterator<Item = Line<'a>>,
    diagnostics: &mut Diagnostics,
) -> Module {
    let mut entries = Vec::new();
    for line in lines.filter(|line| !line.code.is_empty()) {
        let span = file.span_of(line.code);
        match line.numbers() {
            Some(numbers) => {
                entries.push(Entry { numbers, record: line.record(), addend: line.addend(), span });
            }
            None => diagnostics.push(malformed(span)),
        }
        if entries.len() > MOST_WORDS {
            diagnostics.push(too_many_words(file, line));
            break;
        }
    }
    discard_false_records(&mut entries);
    let dialect = dialect(&entries);
    let mut module = Module::new(file.name());
    module.generation = match dialect {
        Some(Dialect::Java) => Some(Generation::Classic),
        Some(_) => Some(Generation::Modern),
        None => generation_by_letter_case(file, &entries),
    };
    let reader = Reader::new(&entries, dialect);
    for entry in &entries {
        match reader.item(entry) {
            Ok(item) => module.items.push(item),
            Err(error) => diagnostics.push(error),
        }
    }
    let label = |export: &Export| {
        Some(Label { name: export.name.clone(), address: export.address?, span: export.span })
    };
    module.labels = module.exports().filter_map(label).collect();
    module
}

fn malformed(span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "this is not a line of an object file",
        "esta não é uma linha de arquivo objeto"
    ))
    .at(span)
    .help(text!(
        "each line has two fields of four hex digits, as in `8002 3001`; in an executable, no address may be above 0FFE",
        "cada linha tem dois campos de quatro dígitos hexadecimais, como `8002 3001`; em um executável, nenhum endereço passa de 0FFE"
    ))
}

/// A word's own comment may look like mvn-cli's `> NAME`, but its numbers give it away.
fn discard_false_records(entries: &mut [Entry]) {
    for index in 0..entries.len() {
        let Entry { numbers: Numbers { flags, address, value }, record, .. } = entries[index];
        let Some(Record { dialect: Dialect::MvnCli, is_import, .. }) = record else { continue };
        let word_at = |other: Option<&Entry>, wanted: u16| {
            other.is_some_and(|it| it.record.is_none() && it.numbers.address == wanted)
        };
        let fills_a_hole = word_at(entries.get(index + 1), address + 2)
            && word_at(entries.get(index.wrapping_sub(1)), address.wrapping_sub(2))
            && value != address;
        let is_record = value <= 0xFFF
            && flags < CLASSIC_ADDRESS_MOVES
            && is_import == (flags & OPERAND_IMPORTED != 0)
            && if is_import { address == 0 || address == value } else { !fills_a_hole };
        if !is_record {
            entries[index].record = None;
        }
    }
}

fn dialect(entries: &[Entry]) -> Option<Dialect> {
    let by_flags = |entry: &Entry| match entry.numbers.flags {
        8.. => Some(Dialect::Java),
        4 | 6 => Some(Dialect::MvnCli),
        _ => None,
    };
    let by_record = entries.iter().find_map(|entry| Some(entry.record?.dialect));
    by_record.or_else(|| entries.iter().find_map(by_flags))
}

fn generation_by_letter_case(file: &SourceFile, entries: &[Entry]) -> Option<Generation> {
    let mut digits = entries.iter().flat_map(|entry| file.slice(entry.span).chars());
    let letter = digits.find(char::is_ascii_alphabetic)?;
    Some(if letter.is_ascii_lowercase() { Generation::Classic } else { Generation::Modern })
}

struct Reader {
    modern_flags: bool,
    /// From an import's three digits to its place among the imports. The digits are only
    /// compared, since the Java assembler spells them in decimal and its linker in hex.
    imports: HashMap<u16, u16>,
    has_word_at_zero: bool,
}

impl Reader {
    fn new(entries: &[Entry], dialect: Option<Dialect>) -> Self {
        let modern_flags = dialect == Some(Dialect::MvnCli);
        let imports = entries.iter().filter(|entry| entry.record.is_some_and(|it| it.is_import));
        let digits = |it: &Entry| if modern_flags { it.numbers.value } else { it.numbers.address };
        let at_zero =
            |it: &Entry| it.numbers.address == 0 && it.numbers.flags < CLASSIC_ADDRESS_MOVES;
        Self {
            modern_flags,
            imports: imports.map(digits).zip(0..=u16::MAX).collect(),
            has_word_at_zero: entries.iter().any(|entry| entry.record.is_none() && at_zero(entry)),
        }
    }

    fn item(&self, entry: &Entry) -> Result<Item, Diagnostic> {
        let Numbers { flags, address, value } = entry.numbers;
        let moves = if self.modern_flags { MODERN_ADDRESS_MOVES } else { CLASSIC_ADDRESS_MOVES };
        let here = Address { value: address, relocatable: flags & moves != 0 };
        let span = Some(entry.span);
        let Some(record) = entry.record else {
            let mut word = Word::new(here, value, Content::Unknown, span);
            word.operand = self.operand(entry)?;
            return Ok(Item::Word(word));
        };
        let name = record.name.to_owned();
        if record.is_import {
            return Ok(Item::Import(Import { name, declared_at: here, span }));
        }
        let target = Address {
            value: if self.modern_flags { value } else { address },
            relocatable: flags & OPERAND_MOVES != 0,
        };
        // MLR 2.0 exports an undefined name as absolute 0, and MLR 1.1 with flag 5.
        let undefined = record.undefined
            || flags & OPERAND_IMPORTED != 0
            || (record.dialect == Dialect::Java
                && target == Address::default()
                && !self.has_word_at_zero);
        let address = (!undefined).then_some(target);
        Ok(Item::Export(Export { name, address, declared_at: here, span }))
    }

    fn operand(&self, entry: &Entry) -> Result<Operand, Diagnostic> {
        let Entry { numbers: Numbers { flags, value, .. }, addend, span, .. } = *entry;
        let unknown = |cause| {
            Diagnostic::error(cause).at(span).help(text!(
                "assemble its source again; in an executable, no address may be above 0FFE",
                "monte o código-fonte de novo; em um executável, nenhum endereço passa de 0FFE"
            ))
        };
        let is_foreign = if self.modern_flags {
            flags >= CLASSIC_ADDRESS_MOVES || flags & 3 == 3
        } else {
            (flags & CLASSIC_UNRESOLVED != 0) != (flags & OPERAND_IMPORTED != 0)
        };
        if is_foreign {
            return Err(unknown(text!(
                "flag digit {flags:X} has no meaning in this file's format",
                "o dígito de controle {flags:X} não é válido no formato deste arquivo"
            )));
        }
        if flags & OPERAND_MOVES != 0 {
            return Ok(Operand::Relocatable { addend });
        }
        if flags & OPERAND_IMPORTED == 0 {
            return Ok(Operand::Fixed);
        }
        let digits = value & 0xFFF;
        match self.imports.get(&digits) {
            Some(&import) => Ok(Operand::Imported { import, addend }),
            // The Java linker leaves these bits on a resolved address that starts with 5.
            None if !self.modern_flags && format!("{digits:x}").starts_with('5') => {
                Ok(Operand::Fixed)
            }
            None => Err(unknown(text!(
                "this word uses import {digits:03X}, which the file does not declare",
                "esta palavra usa a importação {digits:03X}, que o arquivo não declara"
            ))),
        }
    }
}
