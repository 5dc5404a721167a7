//! The second pass: from placed statements to the module's words and symbols.
//!
//! The first pass has given every label its address, so each statement is encoded by itself. An
//! operand that is relocatable or imported is marked so in its word, for the linker to finish.

use mvn_core::Instruction;
use mvn_link::{Address, Content, Export, Generation, Import, Item, Label, Module, Operand, Word};
use mvn_source::{Diagnostic, Diagnostics, SourceFile, Span, closest, text};

use crate::advice::Use;
use crate::characters::{self, Constant};
use crate::expression::{Base, Evaluator, Term, Terms, Value};
use crate::layout::{Layout, Placed, lay_out};
use crate::parser::Parser;
use crate::portability::{Checker, Feature};
use crate::statement::{Action, Operation, PREFIXES};
use crate::symbols::{Meaning, Symbol, Symbols};
use crate::{Options, doubts, mistakes};

pub(crate) fn assemble_plain(
    file: &SourceFile,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Module> {
    let errors = diagnostics.error_count();
    let parser = Parser::new(file);
    let mut checker = Checker::new(file, options.portability);
    let layout = lay_out(&parser, options, &mut checker, diagnostics);

    let Encoded { mut module, checker, .. } = encode(&layout, checker, diagnostics);
    if diagnostics.is_full() {
        return None;
    }
    module.compiled = layout.compiled;
    module.labels = layout.symbols.iter().filter_map(|symbol| label(file, symbol)).collect();

    doubts::question_lone_words(&parser, &layout, diagnostics);
    checker.finish(layout.has_end_mark(), diagnostics);
    if diagnostics.error_count() > errors {
        return None;
    }
    doubts::question(file, &layout, &module, diagnostics);
    module.warn_of_overlaps(diagnostics);
    if options.format == Generation::Modern {
        warn_of_trailing_reserve(&module, diagnostics);
    }
    Some(module)
}

/// What the second pass makes. A statement that has an error gives no words.
pub(crate) struct Encoded<'a> {
    pub module: Module,
    pub terms: Terms<'a>,
    checker: Checker<'a>,
}

pub(crate) fn encode<'a>(
    layout: &Layout<'a>,
    checker: Checker<'a>,
    diagnostics: &mut Diagnostics,
) -> Encoded<'a> {
    let file = checker.file;
    let module = Module::new(file.name());
    let symbols = &layout.symbols;
    let mut pass = Pass { file, symbols, checker, diagnostics, module, terms: Vec::new() };
    for placed in &layout.placed {
        if let Err(error) = pass.statement(placed) {
            pass.diagnostics.push(error);
        }
        if pass.diagnostics.is_full() {
            break;
        }
    }
    Encoded { module: pass.module, terms: pass.terms, checker: pass.checker }
}

fn label(file: &SourceFile, symbol: &Symbol) -> Option<Label> {
    let Meaning::Address(address) = symbol.meaning else { return None };
    Some(Label { name: symbol.name().to_owned(), address, span: Some(file.span_of(symbol.name())) })
}

fn warn_of_trailing_reserve(module: &Module, diagnostics: &mut Diagnostics) {
    let last =
        module.words().filter(|word| word.address.relocatable).max_by_key(|it| it.address.value);
    if let Some(word) = last.filter(|word| word.content == Content::Reserved) {
        let cause = text!(
            "a modern object file does not record a final `$`, so the next module linked from it may overlay this space",
            "um arquivo objeto moderno não registra um `$` final, e o módulo ligado em seguida pode ocupar este espaço"
        );
        let warning = Diagnostic::warning("trailing-reserve", cause).at(word.span);
        diagnostics.push(warning.help(text!("put `K /0` after it", "ponha `K /0` depois dele")));
    }
}

struct Pass<'a, 'b> {
    file: &'a SourceFile,
    symbols: &'b Symbols<'a>,
    checker: Checker<'a>,
    diagnostics: &'b mut Diagnostics,
    module: Module,
    terms: Terms<'a>,
}

impl<'a> Pass<'a, '_> {
    fn statement(&mut self, placed: &Placed<'a>) -> Result<(), Diagnostic> {
        let Placed { action, address, bytes, .. } = *placed;
        let span = Some(self.file.span_of(placed.code));
        let word = |offset: u16, value, content| {
            Word::new(Address { value: address.value + offset, ..address }, value, content, span)
        };
        let words = match action.operation {
            Operation::Instruction(opcode) => {
                let (field, operand) = self.operand_field(placed)?;
                let mut word = word(0, Instruction::new(opcode, field).0, Content::Instruction);
                word.operand = operand;
                vec![word]
            }
            Operation::Constant if action.operand.starts_with(['"', '\'']) => {
                let values = self.characters(action.operand, u16::MAX)?;
                (0..)
                    .step_by(2)
                    .zip(values)
                    .map(|(at, value)| word(at, value, Content::Data))
                    .collect()
            }
            Operation::Constant => {
                let (value, operand) = self.constant(action.operand)?;
                let mut word = word(0, value, Content::Data);
                word.operand = operand;
                vec![word]
            }
            Operation::Reserve => {
                // An odd last byte is skipped, not written.
                let offsets = (0..bytes.saturating_sub(1)).step_by(2);
                offsets.map(|offset| word(offset, 0, Content::Reserved)).collect()
            }
            Operation::Import => {
                let name = action.operand.to_owned();
                self.module.items.push(Item::Import(Import { name, declared_at: address, span }));
                return Ok(());
            }
            Operation::Export => return self.export(placed),
            Operation::End => return self.end_mark(action.operand),
            Operation::Origin { .. } => return Ok(()),
        };
        self.module.items.extend(words.into_iter().map(Item::Word));
        Ok(())
    }

    fn evaluate(&mut self, operation: Operation, text: &'a str) -> Result<Value, Diagnostic> {
        let Self { symbols, checker, terms, .. } = self;
        Evaluator { operation, symbols, checker, terms }.evaluate(text)
    }

    fn operand_field(&mut self, placed: &Placed<'a>) -> Result<(u16, Operand), Diagnostic> {
        let Action { operation, operand: text, .. } = placed.action;
        let value = if text.is_empty() {
            // A bare `HM` stays where it is, on every machine.
            let Address { value, relocatable } = placed.address;
            if relocatable {
                Value { base: Base::Module(value), addend: 0 }
            } else {
                Value { base: Base::Nothing, addend: value.into() }
            }
        } else if text.starts_with(['"', '\'']) {
            let words = self.characters(text, 0xFFF)?;
            Value {
                base: Base::Nothing,
                addend: if let [only] = words[..] { only.into() } else { i64::MAX },
            }
        } else {
            self.evaluate(operation, text)?
        };
        field(value).ok_or_else(|| {
            let cause = text!(
                "`{text}` does not fit in an instruction's operand, which goes from 0 to /FFF (4095)",
                "`{text}` não cabe no operando de uma instrução, que vai de 0 a /FFF (4095)"
            );
            let error = Diagnostic::error(cause).at(self.file.span_of(text));
            Use { file: self.file, operation }.too_large(error, text, value.addend)
        })
    }

    fn constant(&mut self, text: &'a str) -> Result<(u16, Operand), Diagnostic> {
        let value = self.evaluate(Operation::Constant, text)?;
        self.checker.found_if(matches!(value.base, Base::Import(_)), Feature::ConstantImport, text);
        let word = if value.base == Base::Nothing {
            (-0x8000..=0xFFFF)
                .contains(&value.addend)
                .then_some((value.addend as u16, Operand::Fixed))
        } else {
            // Whole thousands, as in `TABLE+/8000`, are an opcode; the rest is an offset.
            let high =
                if value.addend < 0x1000 { 0 } else { (value.addend + 0x800).min(0xFFFF) & 0xF000 };
            let low = field(Value { addend: value.addend - high, ..value });
            low.map(|(field, operand)| (high as u16 | field, operand))
        };
        word.ok_or_else(|| {
            let cause =
                text!("`{text}` does not fit in a word", "`{text}` não cabe em uma palavra");
            Diagnostic::error(cause).at(self.file.span_of(text)).help(text!(
                "a word goes from =-32768 to =65535, which is /FFFF",
                "uma palavra vai de =-32768 a =65535, que é /FFFF"
            ))
        })
    }

    /// The words of a quoted operand, in a place that has room for values up to `largest`.
    fn characters(&mut self, text: &'a str, largest: u16) -> Result<Vec<u16>, Diagnostic> {
        let span = self.file.span_of(text);
        let constant = characters::parse(text)
            .map_err(|(cause, fix)| Diagnostic::error(cause).at(span).help(fix))?;
        let (words, feature) = match constant {
            Constant::Quoted(bytes) => (characters::pack(&bytes), Feature::QuotedString),
            Constant::Lone(value) => (vec![value], Feature::LoneCharacter),
            Constant::Original { value, meant: Some(meant) } if value > largest => {
                (vec![meant], Feature::QuotedString)
            }
            Constant::Original { value, meant } => {
                if let Some(meant) = meant {
                    self.diagnostics.push(two_characters(text, span, value, meant));
                }
                let is_modern = text.starts_with('"');
                self.checker.found_if(
                    is_modern && text.contains(char::is_lowercase),
                    Feature::LowerCaseConstant,
                    text,
                );
                (
                    vec![value],
                    if is_modern { Feature::ModernConstant } else { Feature::ClassicConstant },
                )
            }
        };
        self.checker.found(feature, text);
        if let [only] = words[..] {
            self.terms.push((text, Term::Number(only.into())));
        }
        Ok(words)
    }

    fn export(&mut self, placed: &Placed<'a>) -> Result<(), Diagnostic> {
        let name = placed.action.operand;
        let span = self.file.span_of(name);
        let symbol = self.symbols.find(name);
        if let Some(symbol) = symbol {
            symbol.used.set(true);
            self.terms.push((name, Term::Label(symbol.name())));
            self.checker.export(name, symbol);
        }
        let address = symbol.and_then(|symbol| label(self.file, symbol)).map(|label| label.address);
        if address.is_none() {
            self.checker.found(Feature::UndefinedExport, name);
            let others = self.symbols.iter().map(Symbol::name).filter(|it| *it != name);
            self.diagnostics.push(undefined_export(name, span, closest(name, others)));
        }
        if address.is_some_and(|address| address.value > 0xFFF) {
            let cause = text!(
                "`{name}` lies past the end of memory",
                "`{name}` fica depois do fim da memória"
            );
            return Err(Diagnostic::error(cause).at(span));
        }
        let export = Export {
            name: name.to_owned(),
            address,
            declared_at: placed.address,
            span: Some(self.file.span_of(placed.code)),
        };
        self.module.items.push(Item::Export(export));
        Ok(())
    }

    fn end_mark(&mut self, operand: &'a str) -> Result<(), Diagnostic> {
        if let Some(symbol) = self.symbols.find(operand) {
            symbol.used.set(true);
            self.terms.push((operand, Term::Label(symbol.name())));
        } else if operand.contains(char::is_whitespace) {
            let cause = text!("`#` does not start a comment", "`#` não inicia um comentário");
            return Err(Diagnostic::error(cause)
                .at(self.file.span_of(operand))
                .help(mistakes::comments_start_with_semicolon()));
        } else if !operand.is_empty() && !operand.starts_with(PREFIXES) {
            self.checker.found(Feature::UndefinedEndLabel, operand);
            let cause = text!(
                "`{operand}`, after `#`, is not a label",
                "`{operand}`, depois de `#`, não é um rótulo"
            );
            let warning =
                Diagnostic::warning("undefined-end-label", cause).at(self.file.span_of(operand));
            self.diagnostics.push(warning.help(text!(
                "`#` marks the end and changes nothing; comments start with `;`",
                "`#` marca o fim e não muda nada; comentários começam com `;`"
            )));
        }
        Ok(())
    }
}

/// For `'A'`, whose closing quote is a character too: it makes `value`, and not what was `meant`.
fn two_characters(text: &str, span: Span, value: u16, meant: u16) -> Diagnostic {
    let cause = text!(
        "`{text}` is two characters, /{value:04X}, as in the original assemblers",
        "`{text}` vale dois caracteres, /{value:04X}, como nos montadores originais"
    );
    let meant = format!("/{meant:04X}");
    let fix =
        text!("for the first alone write `{meant}`", "para ter só o primeiro, escreva `{meant}`");
    Diagnostic::warning("two-characters", cause).at(span).help(fix).edit(span, meant)
}

fn undefined_export(name: &str, span: Span, near: Option<&str>) -> Diagnostic {
    let cause = text!(
        "`{name}` is exported but never defined",
        "`{name}` é exportado, mas não foi definido"
    );
    let warning = Diagnostic::warning("undefined-export", cause).at(span);
    if near.is_some() {
        return warning.suggest(near);
    }
    warning.help(text!(
        "put the label on a line, or remove the export",
        "ponha o rótulo em uma linha, ou remova a exportação"
    ))
}

/// A value as the low 12 bits of a word, if it can be one.
fn field(Value { base, addend }: Value) -> Option<(u16, Operand)> {
    let in_range = |number: i64| u16::try_from(number).ok().filter(|&field| field <= 0xFFF);
    let small = i16::try_from(addend).ok().filter(|addend| addend.unsigned_abs() <= 0xFFF);
    match base {
        Base::Nothing => Some((in_range(addend)?, Operand::Fixed)),
        Base::Import(import) => Some((0, Operand::Imported { import, addend: small? })),
        Base::Module(offset) => match i64::from(offset) + addend {
            // `FIRST-2` lies before the module, so the linker must do the sum.
            ..0 => Some((in_range(offset.into())?, Operand::Relocatable { addend: small? })),
            sum => Some((in_range(sum)?, Operand::Relocatable { addend: 0 })),
        },
    }
}
