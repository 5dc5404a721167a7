//! The loaders of the three machines.
//!
//! A line is an address and its data. To the modern loader `0010 5` is the word 0005, and to the
//! classic one the byte 05; the classic one also takes several fields. The standard loader takes
//! both forms, and warns where the two would differ.

use mvn_core::{MEMORY_SIZE, Model};
use mvn_source::{Diagnostic, Diagnostics, SourceFile, text};

use super::line::{Line, hex_digits};
use super::{MOST_WORDS, too_many_words};
use crate::{Address, Content, Item, Module, Word};

pub(super) fn read<'a>(
    file: &SourceFile,
    lines: impl Iterator<Item = Line<'a>>,
    model: Model,
    diagnostics: &mut Diagnostics,
) -> Module {
    let mut loader = Loader { file, model, diagnostics, module: Module::new(file.name()) };
    for line in lines {
        if let Err(error) = loader.line(line) {
            loader.diagnostics.push(error);
        }
        if loader.module.items.len() > MOST_WORDS {
            loader.diagnostics.push(too_many_words(file, line));
            break;
        }
        if loader.diagnostics.is_full() {
            break;
        }
    }
    loader.module
}

struct Loader<'a> {
    file: &'a SourceFile,
    model: Model,
    diagnostics: &'a mut Diagnostics,
    module: Module,
}

impl Loader<'_> {
    fn line(&mut self, line: Line) -> Result<(), Diagnostic> {
        let span = self.file.span_of(line.code);
        let fields: Vec<_> = line.fields().take(2 * MEMORY_SIZE).collect();
        let shape = text!(
            "a line holds an address and a word, as in `0010 8020`; comments start with `;`",
            "uma linha tem um endereço e uma palavra, como `0010 8020`; comentários começam com `;`"
        );
        if self.model == Model::Modern && !matches!(fields.len(), 0 | 2) {
            let cause = text!(
                "the modern loader wants exactly two fields on a line",
                "o carregador moderno exige exatamente dois campos por linha"
            );
            return Err(Diagnostic::error(cause).at(span).help(shape));
        }
        let [address_field, data @ ..] = fields.as_slice() else { return Ok(()) };
        if data.is_empty() {
            let cause = text!(
                "this line has one field, and loads nothing",
                "esta linha tem um só campo e não carrega nada"
            );
            self.diagnostics.push(Diagnostic::warning("lone-field", cause).at(span).help(shape));
            return Ok(());
        }
        let address = u32::from_str_radix(&self.digits(address_field)?, 16).unwrap_or(u32::MAX);
        let mut bytes = Vec::new();
        for field in data {
            bytes.extend(self.bytes(field, data.len())?);
        }
        if address as usize + bytes.len() > MEMORY_SIZE {
            let cause = text!(
                "address {address_field} is outside memory",
                "o endereço {address_field} está fora da memória"
            );
            return Err(Diagnostic::error(cause)
                .at(self.file.span_of(address_field))
                .help(text!("words go from 000 to FFE", "as palavras vão de 000 a FFE")));
        }
        for (value, chunk) in (address as u16..).step_by(2).zip(bytes.chunks(2)) {
            let content = if chunk.len() == 1 { Content::Byte } else { Content::Unknown };
            let word = chunk.iter().fold(0, |word, &byte| word << 8 | u16::from(byte));
            let address = Address { value, relocatable: false };
            self.module.items.push(Item::Word(Word::new(address, word, content, Some(span))));
        }
        Ok(())
    }

    fn digits(&self, field: &str) -> Result<String, Diagnostic> {
        let plain = |digits: &&str| *digits == field && !digits.contains('_');
        let digits = hex_digits(field).filter(|it| self.model != Model::Classic || plain(it));
        digits.map(|digits| digits.replace('_', "")).ok_or_else(|| {
            let cause = text!(
                "`{field}` is not a hexadecimal number",
                "`{field}` não é um número hexadecimal"
            );
            Diagnostic::error(cause).at(self.file.span_of(field)).help(text!(
                "use the digits 0-9 and A-F alone; comments start with `;`",
                "use só os dígitos 0-9 e A-F; comentários começam com `;`"
            ))
        })
    }

    /// The modern loader takes any field for a word; the classic one, for as many bytes as it has.
    fn bytes(&mut self, field: &str, data_fields: usize) -> Result<Vec<u8>, Diagnostic> {
        let span = self.file.span_of(field);
        let digits = self.digits(field)?;
        let as_word = u16::from_str_radix(&digits, 16).ok();
        let whole_bytes = digits.len() > 4 && digits.len().is_multiple_of(2);
        let is_word = match self.model {
            Model::Modern => true,
            Model::Classic => false,
            _ => data_fields == 1 && as_word.is_some() && !whole_bytes,
        };
        let advice =
            text!("write all four digits of a word", "escreva os quatro dígitos da palavra");
        if digits.len() <= 2 && self.model != Model::Modern {
            let cause = if is_word {
                text!(
                    "`{field}` is loaded as the word {digits:0>4}; the classic loader would store one byte",
                    "`{field}` é carregado como a palavra {digits:0>4}; o carregador clássico guardaria um só byte"
                )
            } else {
                text!(
                    "`{field}` is loaded as a single byte",
                    "`{field}` é carregado como um único byte"
                )
            };
            self.diagnostics.push(Diagnostic::warning("short-field", cause).at(span).help(advice));
        } else if digits.len() != 4 && self.model == Model::Standard && is_word {
            let word = as_word.unwrap_or_default();
            let cause = text!(
                "`{field}` is loaded as the word {word:04X}",
                "`{field}` é carregado como a palavra {word:04X}"
            );
            self.diagnostics.push(Diagnostic::warning("short-field", cause).at(span).help(advice));
        }
        if is_word {
            let cause =
                text!("`{field}` does not fit in a word", "`{field}` não cabe em uma palavra");
            let too_wide = Diagnostic::error(cause)
                .at(span)
                .help(text!("the largest word is FFFF", "a maior palavra é FFFF"));
            return as_word.map(|word| word.to_be_bytes().to_vec()).ok_or(too_wide);
        }
        let nibbles: Vec<_> = digits.chars().filter_map(|digit| digit.to_digit(16)).collect();
        let byte = |pair: &[u32]| pair.iter().fold(0, |byte, &nibble| byte << 4 | nibble as u8);
        Ok(nibbles.rchunks(2).rev().map(byte).collect())
    }
}
