//! Writing modules, line for line as the original tools do.

use mvn_core::Memory;

use super::line::{ADDEND_MARK, UNDEFINED_MARK};
use super::object::{
    CLASSIC_ADDRESS_MOVES, CLASSIC_UNRESOLVED, MODERN_ADDRESS_MOVES, OPERAND_IMPORTED,
    OPERAND_MOVES,
};
use crate::module::Stage;
use crate::{Address, Content, Export, Generation, Import, Item, Module, Operand, Word};

impl Module {
    /// The text of its file. A module with nothing to relocate or link is an executable.
    pub fn write(&self, format: Generation) -> String {
        let mut lines: Vec<_> = self.lines(format).into_iter().flatten().collect();
        if format == Generation::Modern && self.stage == Stage::PartlyLinked {
            // Words, then exports, then imports, each kind of record in alphabetical order.
            lines.sort_by_key(|line| {
                let record = line.split_once("; \t\t").map(|(_, record)| record.to_owned());
                (record.as_ref().map(|record| record.starts_with('<')), record)
            });
        }
        let first_word = lines.iter_mut().find(|line| !line.contains(';'));
        if let (Some(compiled), Some(line)) = (self.compiled, first_word) {
            *line += &format!(" ; {compiled}");
        }
        lines.into_iter().map(|line| line + "\n").collect()
    }

    /// The line of each item; `None` for what the format leaves out.
    pub fn lines(&self, format: Generation) -> Vec<Option<String>> {
        let mut writer = Writer {
            format,
            stage: self.stage,
            import_digits: self.import_digits(format),
            imports_seen: 0,
            has_word_at_zero: self.words().any(|word| word.address == Address::default()),
            memory: Memory::default(),
        };
        let line = |item: &Item| match item {
            Item::Word(word) => writer.word(word),
            Item::Import(import) => Some(writer.import(import)),
            Item::Export(export) => writer.export(export),
        };
        self.items.iter().map(line).collect()
    }

    /// The three hex digits that stand for each import.
    fn import_digits(&self, format: Generation) -> Vec<u16> {
        let names: Vec<_> = self.imports().map(|import| import.name.to_uppercase()).collect();
        let mut alphabetical: Vec<_> = (0..names.len()).collect();
        alphabetical.sort_by_key(|&index| &names[index]);
        let mut digits: Vec<_> = (0..names.len() as u16).collect();
        match (format, self.stage) {
            (Generation::Classic, Stage::Assembled) => {
                // The Java assembler counts in decimal: the import after 009 is 010.
                for number in &mut digits {
                    *number = (*number / 100) << 8 | (*number / 10 % 10) << 4 | (*number % 10);
                }
            }
            (Generation::Modern, Stage::PartlyLinked) => {
                for (index, rank) in alphabetical.into_iter().zip(0..) {
                    digits[index] = rank;
                }
            }
            _ => {}
        }
        digits
    }
}

struct Writer {
    format: Generation,
    stage: Stage,
    import_digits: Vec<u16>,
    imports_seen: usize,
    has_word_at_zero: bool,
    /// The words so far, to complete a single byte with.
    memory: Memory,
}

impl Writer {
    fn numbers(&self, flags: u16, address: u16, value: u16) -> String {
        match self.format {
            Generation::Classic => format!("{flags:x}{:03x} {value:04x}", address & 0xFFF),
            Generation::Modern => format!("{flags:X}{:03X} {value:04X}", address & 0xFFF),
        }
    }

    fn address_flag(&self, address: Address) -> u16 {
        match self.format {
            _ if !address.relocatable => 0,
            Generation::Classic => CLASSIC_ADDRESS_MOVES,
            Generation::Modern => MODERN_ADDRESS_MOVES,
        }
    }

    fn word(&mut self, word: &Word) -> Option<String> {
        if word.content == Content::Reserved && self.format == Generation::Modern {
            return None;
        }
        let word = word.store(&mut self.memory);
        let (operand_flags, value, addend) = match word.operand {
            Operand::Fixed => (0, word.value, 0),
            Operand::Relocatable { addend } => (OPERAND_MOVES, word.value, addend),
            Operand::Imported { import, addend } => {
                let unresolved =
                    if self.format == Generation::Classic { CLASSIC_UNRESOLVED } else { 0 };
                let digits = self.import_digits.get(usize::from(import)).unwrap_or(&0xFFF);
                (unresolved | OPERAND_IMPORTED, word.value & 0xF000 | digits, addend)
            }
        };
        let flags = self.address_flag(word.address) | operand_flags;
        let line = self.numbers(flags, word.address.value, value);
        Some(if addend == 0 { line } else { format!("{line} ; {ADDEND_MARK}{addend:+}") })
    }

    fn import(&mut self, import: &Import) -> String {
        let digits = self.import_digits[self.imports_seen];
        self.imports_seen += 1;
        let numbers = match (self.format, self.stage) {
            (Generation::Classic, _) => self.numbers(CLASSIC_UNRESOLVED, digits, 0),
            (_, Stage::Assembled) => self.numbers(
                self.address_flag(import.declared_at) | OPERAND_IMPORTED,
                digits,
                digits,
            ),
            _ => self.numbers(OPERAND_IMPORTED, 0, digits),
        };
        self.record(&numbers, '<', &import.name)
    }

    fn export(&self, export: &Export) -> Option<String> {
        let target = export.address.unwrap_or_default();
        let flag = if target.relocatable { OPERAND_MOVES } else { 0 };
        let numbers = match (self.format, self.stage, export.address) {
            (Generation::Classic, ..) => self.numbers(flag, target.value, 0),
            (_, Stage::Linked, _) | (_, _, None) => return None,
            (_, Stage::PartlyLinked, _) => self.numbers(flag, 0, target.value),
            (_, Stage::Assembled, _) => {
                let here = export.declared_at;
                self.numbers(self.address_flag(here) | flag, here.value, target.value)
            }
        };
        let line = self.record(&numbers, '>', &export.name);
        // Without a word at 0 the record is known to be undefined, and stays as the original's.
        let ambiguous = export.address.is_none() && self.has_word_at_zero;
        Some(if ambiguous { line.trim_end().to_owned() + UNDEFINED_MARK } else { line })
    }

    fn record(&self, numbers: &str, arrow: char, name: &str) -> String {
        match (self.format, self.stage) {
            (Generation::Classic, Stage::Assembled) => format!("{numbers} ; \"{name}{arrow}\""),
            (Generation::Classic, _) => format!("{numbers} ; \"{name}{arrow}\" "),
            (_, Stage::Assembled) => format!("{numbers} ; {arrow} {}", name.to_uppercase()),
            _ => format!("{numbers} ; \t\t{arrow} {}", name.to_uppercase()),
        }
    }
}
