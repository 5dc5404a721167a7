//! The first pass: where each statement goes, and what each label means.
//!
//! A location counter starts at 0, is set by `@` and `&`, and grows by each statement's size. A
//! label takes its value. Operands wait for the second pass, except those that move the counter.

use mvn_core::{MEMORY_SIZE, Opcode};
use mvn_link::{Address, Compiled, Generation};
use mvn_source::{Diagnostic, Diagnostics, Text, text};

use crate::characters::{self, Constant};
use crate::expression::{Evaluator, Terms};
use crate::fields::Fields;
use crate::parser::Parser;
use crate::portability::{Checker, Feature};
use crate::statement::{Action, Misread, Operation, PREFIXES, Statement};
use crate::symbols::{Meaning, Symbols};
use crate::{Options, mistakes};

/// Far more words and labels than fit in memory, and few enough to keep a hostile file cheap.
const MOST_ITEMS: usize = 1 << 16;
/// A classic object numbers imports with three decimal digits.
const MOST_IMPORTS: u16 = 1000;

pub(crate) struct Placed<'a> {
    pub label: Option<&'a str>,
    pub action: Action<'a>,
    pub code: &'a str,
    pub address: Address,
    pub bytes: u16,
}

#[derive(Default)]
pub(crate) struct Layout<'a> {
    pub placed: Vec<Placed<'a>>,
    pub symbols: Symbols<'a>,
    /// Words alone on a line, with no colon: labels, or mistaken operations.
    pub lone_words: Vec<&'a str>,
    pub compiled: Option<Compiled>,
    pub terms: Terms<'a>,
}

impl Layout<'_> {
    pub(crate) fn has_end_mark(&self) -> bool {
        self.placed.iter().any(|placed| placed.action.operation == Operation::End)
    }
}

pub(crate) fn lay_out<'a>(
    parser: &Parser<'a>,
    options: &Options,
    checker: &mut Checker<'a>,
    diagnostics: &mut Diagnostics,
) -> Layout<'a> {
    let mut pass = Pass {
        options,
        checker,
        diagnostics,
        layout: Layout::default(),
        here: Address::default(),
        imports: 0,
        items: 0,
        overflowed: false,
    };
    for line in parser.file.text().lines() {
        let fields = Fields::split(line);
        pass.layout.compiled =
            pass.layout.compiled.or_else(|| Compiled::from_comment(fields.comment));
        if fields.code.is_empty() {
            continue;
        }
        let outcome = match parser.parse(fields) {
            Ok(statement) => pass.statement(&statement),
            Err(Misread { error, label }) => {
                if let Some(label) = label {
                    pass.define(label, Meaning::Address(pass.here));
                }
                Err(*error)
            }
        };
        if let Err(error) = outcome {
            pass.diagnostics.push(error);
        }
        pass.items += 1;
        if pass.items > MOST_ITEMS {
            let cause = text!(
                "the file is past the limit of {MOST_ITEMS} statements and reserved words",
                "o arquivo passa do limite de {MOST_ITEMS} comandos e palavras de espaço reservado"
            );
            pass.diagnostics.push(Diagnostic::error(cause).at(parser.file.span_of(fields.code)));
            return Layout::default();
        }
        if pass.diagnostics.is_full() {
            return Layout::default();
        }
    }
    pass.layout
}

struct Pass<'a, 'b> {
    options: &'b Options,
    checker: &'b mut Checker<'a>,
    diagnostics: &'b mut Diagnostics,
    layout: Layout<'a>,
    here: Address,
    imports: u16,
    items: usize,
    /// The end of memory was reported since the last origin.
    overflowed: bool,
}

impl<'a> Pass<'a, '_> {
    fn statement(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        self.checker.statement(statement, self.here.value);
        if let Some(label) = statement.label {
            self.label(label, statement);
        }
        let Some(action) = statement.action else { return Ok(()) };
        let file = self.checker.file;
        let optional =
            matches!(action.operation, Operation::End | Operation::Instruction(Opcode::Halt));
        if action.operand.is_empty() && !optional {
            return Err(mistakes::missing_operand(file, action));
        }
        let bytes = match action.operation {
            Operation::Origin { relocatable } => {
                self.here.relocatable = relocatable;
                return self.origin(action);
            }
            Operation::Instruction(_) => 2,
            Operation::Constant if action.operand.starts_with(['"', '\'']) => {
                match characters::parse(action.operand) {
                    Ok(Constant::Quoted(bytes)) => bytes.len().next_multiple_of(2),
                    _ => 2,
                }
            }
            Operation::Constant => 2,
            Operation::Reserve => {
                self.checker.found_if(
                    self.options.reserve_bytes,
                    Feature::ReserveInBytes,
                    action.mnemonic,
                );
                self.number(action)? * if self.options.reserve_bytes { 1 } else { 2 }
            }
            Operation::Import | Operation::Export => {
                self.symbol_line(action)?;
                0
            }
            Operation::End => 0,
        };
        self.place(statement, action, bytes)
    }

    fn label(&mut self, label: &'a str, statement: &Statement<'a>) {
        let mut address = self.here;
        let span = self.checker.file.span_of(label);
        match statement.action.map(|action| action.operation) {
            None if !statement.fields.code.ends_with(':') => self.layout.lone_words.push(label),
            Some(Operation::Origin { relocatable }) => {
                // In `X & /10`, only the modern assembler makes `X` relocatable.
                if self.options.format == Generation::Modern {
                    address.relocatable = relocatable;
                }
                self.diagnostics.push(label_on_origin(label, address.value).at(span));
            }
            _ => {}
        }
        if label.starts_with(PREFIXES) || label == "--" {
            self.diagnostics.push(unusable_label(label).at(span));
        }
        self.define(label, Meaning::Address(address));
        if let Some(Operation::Constant | Operation::Reserve) =
            statement.action.map(|it| it.operation)
        {
            self.layout.symbols.mark_the_last_as_data();
        }
    }

    fn define(&mut self, name: &'a str, meaning: Meaning) {
        if let Some(earlier) =
            self.layout.symbols.define(self.checker.file, name, meaning, self.diagnostics)
        {
            let feature =
                if earlier == name { Feature::DuplicateLabel } else { Feature::LabelsDifferInCase };
            self.checker.found(feature, name);
        }
    }

    fn symbol_line(&mut self, action: Action<'a>) -> Result<(), Diagnostic> {
        let Action { mnemonic, operand, operation } = action;
        let span = self.checker.file.span_of(operand);
        if operand.starts_with(PREFIXES) || operand.contains(char::is_whitespace) {
            let cause = text!("`{mnemonic}` takes one name", "`{mnemonic}` recebe um nome");
            return Err(Diagnostic::error(cause).at(span).help(text!(
                "write a line for each name, as in `{mnemonic} X`",
                "escreva uma linha para cada nome, como `{mnemonic} X`"
            )));
        }
        if operation == Operation::Import {
            if self.imports == MOST_IMPORTS {
                return Err(Diagnostic::error(text!(
                    "a module has at most {MOST_IMPORTS} imports",
                    "um módulo tem no máximo {MOST_IMPORTS} importações"
                ))
                .at(span));
            }
            self.define(operand, Meaning::Import(self.imports));
            self.imports += 1;
        }
        Ok(())
    }

    fn origin(&mut self, action: Action<'a>) -> Result<(), Diagnostic> {
        self.overflowed = false;
        let value = self.number(action)?;
        let operand = action.operand;
        if value >= MEMORY_SIZE {
            let cause = text!(
                "the origin `{operand}` is outside memory",
                "a origem `{operand}` está fora da memória"
            );
            return Err(Diagnostic::error(cause)
                .at(self.checker.file.span_of(operand))
                .help(text!("addresses go from /000 to /FFF", "os endereços vão de /000 a /FFF")));
        }
        if value % 2 == 1 {
            self.diagnostics.push(odd_origin(value).at(self.checker.file.span_of(operand)));
        }
        self.here.value = value as u16;
        self.layout.placed.push(Placed {
            label: None,
            action,
            code: action.operand,
            address: self.here,
            bytes: 0,
        });
        Ok(())
    }

    /// The operand of a directive that moves the location counter, and so cannot wait for labels.
    fn number(&mut self, action: Action<'a>) -> Result<usize, Diagnostic> {
        let Action { mnemonic, operand, .. } = action;
        let span = self.checker.file.span_of(operand);
        let wants_number = || {
            let cause = text!(
                "`{mnemonic}` takes a number that is not negative, and no label",
                "`{mnemonic}` só aceita um número não negativo, sem rótulos"
            );
            let digits =
                if operand.chars().all(|c| c.is_ascii_hexdigit()) { operand } else { "10" };
            Diagnostic::error(cause).at(span).help(text!(
                "for example `{mnemonic} /{digits}`; a label goes first on the line that it names",
                "por exemplo, `{mnemonic} /{digits}`; um rótulo vem no início da linha que ele nomeia"
            ))
        };
        if operand.starts_with(|c: char| c.is_alphabetic() || "_\"'".contains(c)) {
            return Err(wants_number());
        }
        let terms = &mut self.layout.terms;
        let operation = action.operation;
        let symbols = &Symbols::default();
        let value =
            Evaluator { operation, symbols, checker: self.checker, terms }.evaluate(operand)?;
        usize::try_from(value.addend).map_err(|_| wants_number())
    }

    fn place(
        &mut self,
        statement: &Statement<'a>,
        action: Action<'a>,
        bytes: usize,
    ) -> Result<(), Diagnostic> {
        let label = statement.label;
        let code = statement.fields.code;
        let address = self.here;
        let end = usize::from(address.value) + bytes;
        if end <= MEMORY_SIZE {
            self.layout.placed.push(Placed { label, action, code, address, bytes: bytes as u16 });
            self.here.value = end as u16;
            self.items += (bytes / 2).saturating_sub(1);
            return Ok(());
        }
        if std::mem::replace(&mut self.overflowed, true) {
            return Ok(());
        }
        let cause = no_room(bytes, address.value);
        let fix = if action.operation == Operation::Reserve {
            text!(
                "`$` counts words of two bytes; reserve fewer",
                "`$` conta palavras de dois bytes; reserve menos"
            )
        } else {
            text!(
                "the last word is at FFE; use a lower origin",
                "a última palavra fica em FFE; use uma origem mais baixa"
            )
        };
        Err(Diagnostic::error(cause).at(self.checker.file.span_of(code)).help(fix))
    }
}

fn label_on_origin(label: &str, value: u16) -> Diagnostic {
    let cause = text!(
        "`{label}` gets the address from before this origin, {value:03X}",
        "`{label}` recebe o endereço de antes desta origem, {value:03X}"
    );
    Diagnostic::warning("label-on-origin", cause).help(text!(
        "to name the new address, put the label on the next statement",
        "para nomear o novo endereço, ponha o rótulo no comando seguinte"
    ))
}

/// For `# JP X` and `/100 JP X`, which the original assemblers take for labelled statements.
fn unusable_label(label: &str) -> Diagnostic {
    let cause = text!(
        "`{label}` is read as a label, and the rest of the line is assembled",
        "`{label}` é lido como um rótulo, e o resto da linha é montado"
    );
    Diagnostic::warning("unusable-label", cause).help(text!(
        "comments start with `;`, and an address is set with `@` on a line of its own",
        "comentários começam com `;`, e um endereço se define com `@` em uma linha própria"
    ))
}

fn odd_origin(value: usize) -> Diagnostic {
    let cause = text!("the origin {value:03X} is odd", "a origem {value:03X} é ímpar");
    Diagnostic::warning("odd-origin", cause).help(text!(
        "a word takes two bytes, so origins are even; `/` is hexadecimal and `=` decimal",
        "uma palavra ocupa dois bytes, e por isso as origens são pares; `/` é hexadecimal e `=` decimal"
    ))
}

fn no_room(bytes: usize, start: u16) -> Text {
    let unit = if bytes == 1 { "byte" } else { "bytes" };
    let left = match MEMORY_SIZE - usize::from(start) {
        1 => text!("1 is left", "resta 1"),
        left => text!("{left} are left", "restam {left}"),
    };
    text!(
        "this does not fit in memory: it needs {bytes} {unit} at {start:03X}, where {left}",
        "esta linha não cabe na memória: precisa de {bytes} {unit} em {start:03X}, onde {left}",
        left
    )
}
