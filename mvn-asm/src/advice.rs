//! How to mend an operand. That depends on what its operation takes: the same `END` is a line to
//! jump to, a subroutine to write or a word to reserve.

use std::collections::HashSet;

use mvn_core::{DeviceId, Instruction, Opcode};
use mvn_source::{Diagnostic, SourceFile, Text, text};

use crate::fields::Fields;
use crate::statement::Operation;
use crate::symbols::without_colon;

/// An operand that is wrong, and the operation that it is for.
#[derive(Clone, Copy)]
pub(crate) struct Use<'a> {
    pub file: &'a SourceFile,
    pub operation: Operation,
}

impl<'a> Use<'a> {
    fn opcode(self) -> Option<Opcode> {
        match self.operation {
            Operation::Instruction(opcode) => Some(opcode),
            _ => None,
        }
    }

    /// Advises on `name`, which nothing defines; `near` is a label that is spelt almost so.
    pub(crate) fn undefined(self, name: &str, near: Option<&str>) -> Diagnostic {
        let cause = text!("undefined label `{name}`", "rótulo não definido `{name}`");
        let error = Diagnostic::error(cause).at(self.file.span_of(name)).common();
        if let Some(line) = self.commented_out(name) {
            let remark = text!(
                "this would define it, but it is a comment",
                "esta linha definiria o rótulo, mas está comentada"
            );
            let fix = text!("remove that `;`", "remova esse `;`");
            return error.related(self.file.span_of(line.trim()), remark).help(fix);
        }
        if self.opcode() == Some(Opcode::Return)
            && let Some(routine) = subroutine_around(self.file, name)
        {
            return error.help(name_the_subroutine(routine)).instead(Some(routine));
        }
        // `A000` is surely a number. `FF` may be one, though after `LD` it is more likely a name.
        let as_number = u16::from_str_radix(name, 16).ok();
        if as_number > Some(0xFFF) && name.contains(|c: char| c.is_ascii_digit()) && near.is_none()
        {
            return self.hexadecimal(error, name);
        }
        let error = error.suggest(near);
        let error = match as_number {
            Some(0..=0xFFF) if !self.reads_a_word() || name.len() >= 3 => {
                let fix = text!(
                    "if it is a hexadecimal number, write `/{name}`",
                    "se for um número hexadecimal, escreva `/{name}`"
                );
                error.help(fix).instead(Some(format!("/{name}")))
            }
            Some(_) if self.operation == Operation::Constant => self.hexadecimal(error, name),
            _ => error,
        };
        error.help(near.is_none().then(|| self.how_to_define(name)))
    }

    /// Whether a label of data can have been meant.
    pub(crate) fn takes_data(self) -> bool {
        !self.opcode().is_some_and(Opcode::is_jump)
    }

    /// Advises on `#12`, which elsewhere is the number itself.
    pub(crate) fn immediate(self, error: Diagnostic, digits: &str) -> Diagnostic {
        match self.opcode() {
            Some(opcode) if self.reads_a_word() => value_for_address(error, opcode, digits),
            Some(Opcode::LoadValue) | None => {
                let fix = text!(
                    "for the decimal number write `={digits}`",
                    "para o número decimal, escreva `={digits}`"
                );
                error.help(fix).instead(Some(format!("={digits}")))
            }
            _ => self.hexadecimal(error, digits),
        }
    }

    fn reads_a_word(self) -> bool {
        self.opcode().is_some_and(|opcode| opcode.reads_memory() && opcode != Opcode::Return)
    }

    /// The line of a comment that reads as a statement with this label.
    fn commented_out(self, name: &str) -> Option<&'a str> {
        let defines = |line: &&str| {
            let Some(comment) = line.trim_start().strip_prefix(';') else { return false };
            matches!(*Fields::split(comment.trim_start_matches(';')).list(), [label, mnemonic, _]
                if label.eq_ignore_ascii_case(name) && Operation::named(mnemonic).is_some()
                    && mnemonic.starts_with(|c: char| c.is_alphabetic() || c == '$'))
        };
        self.file.text().lines().find(defines)
    }

    fn how_to_define(self, name: &str) -> Text {
        match self.opcode() {
            Some(opcode) if opcode.is_jump() => text!(
                "write `{name}` before the instruction to jump to, at the start of its line",
                "escreva `{name}` no início da linha da instrução que é o destino do desvio"
            ),
            Some(Opcode::Call) => text!(
                "write the subroutine, from `{name} K /0` to `RS {name}`, or import it from another module with `< {name}`",
                "escreva a sub-rotina, de `{name} K /0` até `RS {name}`, ou use `< {name}` se ela for de outro módulo"
            ),
            Some(Opcode::Return) => text!(
                "`RS` names the first word of its subroutine, as the `SC` does; start it with `{name} K /0`",
                "`RS` recebe a primeira palavra da sub-rotina, como o `SC`; comece a sub-rotina com `{name} K /0`"
            ),
            Some(Opcode::Halt) => text!(
                "give this line that label, as in `{name} HM {name}`",
                "dê esse rótulo a esta linha, como em `{name} HM {name}`"
            ),
            Some(Opcode::Get) => text!(
                "the operand is a device, and the data goes to AC: `GD /000` reads the keyboard, and `MM` stores what it read",
                "o operando é um dispositivo, e o dado vai para o AC: `GD /000` lê o teclado, e `MM` guarda o que foi lido"
            ),
            Some(Opcode::Put) => text!(
                "the operand is a device, and the data comes from AC: load it with `LD`, and `PD /100` shows it on the screen",
                "o operando é um dispositivo, e o dado vem do AC: carregue o dado com `LD` e use `PD /100` para escrever na tela"
            ),
            _ => text!(
                "define it after the code, as in `{name} K =0`, or import it from another module with `< {name}`",
                "defina o rótulo depois do código, como em `{name} K =0`, ou use `< {name}` se ele for de outro módulo"
            ),
        }
    }

    /// Advises on hexadecimal digits that lack their prefix, or have a wrong one.
    pub(crate) fn hexadecimal(self, error: Diagnostic, digits: &str) -> Diagnostic {
        let value = u32::from_str_radix(digits, 16).unwrap_or(u32::MAX);
        if self.opcode().is_some() && value > 0xFFF {
            return self.too_large(error, &format!("/{digits}"), value.into());
        }
        // In `PD 41` the number is the data: with a prefix, it would name a keyboard to write on.
        let device_type = DeviceId(value as u16).device_type();
        if matches!(
            (self.opcode(), device_type),
            (Some(Opcode::Put), 0) | (Some(Opcode::Get), 1 | 2)
        ) {
            return error.help(self.how_to_define(digits));
        }
        let fix =
            text!("hexadecimal is written `/{digits}`", "em hexadecimal, escreva `/{digits}`");
        error.help(fix).instead((value <= 0xFFFF).then(|| format!("/{digits}")))
    }

    /// Advises on decimal digits with no prefix.
    pub(crate) fn unprefixed(self, error: Diagnostic, digits: &str) -> Diagnostic {
        let decimal = digits.parse::<u32>().unwrap_or(u32::MAX);
        let is_padded = digits.starts_with('0') && digits.len() >= 3;
        let takes_value = matches!(self.opcode(), Some(Opcode::LoadValue) | None)
            && !matches!(self.operation, Operation::Origin { .. });
        // `AD 1` means the value, and `AD 010` an address.
        if self.reads_a_word()
            && decimal <= 20
            && !is_padded
            && let Some(opcode) = self.opcode()
        {
            return value_for_address(error, opcode, digits);
        }
        // Addresses and devices are always given in hexadecimal.
        if !takes_value || is_padded && decimal >= 10 {
            return self.hexadecimal(error, digits);
        }
        let largest = if self.opcode().is_some() { 0xFFF } else { 0xFFFF };
        let fits_as_hex = u32::from_str_radix(digits, 16).is_ok_and(|value| value <= largest);
        if decimal > largest {
            return self.too_large(error, &format!("={digits}"), -1);
        }
        if decimal < 10 || !fits_as_hex {
            let fix = text!("write `={digits}`", "escreva `={digits}`");
            return error.help(fix).instead(Some(format!("={digits}")));
        }
        let fix = text!(
            "write `/{digits}` for hexadecimal or `={digits}` for decimal",
            "escreva `/{digits}` para hexadecimal ou `={digits}` para decimal"
        );
        error.help(fix).instead(Some(format!("/{digits}"))).instead(Some(format!("={digits}")))
    }

    /// Advises on a value, written as `text`, that is past an instruction's operand.
    pub(crate) fn too_large(self, error: Diagnostic, text: &str, value: i64) -> Diagnostic {
        let Some(opcode) = self.opcode() else {
            return error.help(text!(
                "a word goes up to =65535, which is /FFFF",
                "uma palavra vai até =65535, que é /FFFF"
            ));
        };
        let mnemonic = opcode.mnemonic();
        // `AD /4010` repeats the opcode. `LD /8000` is more often a value than the instruction that
        // loads from address 0.
        if text.starts_with('/')
            && let Ok(word) = u16::try_from(value).map(Instruction)
            && word.opcode() == opcode
            && opcode != Opcode::LoadValue
            && (word.operand() != 0 || !opcode.reads_memory())
        {
            let whole = word.0;
            let operand = format!("/{:03X}", word.operand());
            let fix = text!(
                "{whole:04X} is the whole instruction, whose first digit `{mnemonic}` already gives: write `{mnemonic} {operand}`",
                "{whole:04X} é a instrução inteira, e o primeiro dígito já vem de `{mnemonic}`: escreva `{mnemonic} {operand}`"
            );
            return error.help(fix).instead(Some(operand));
        }
        let mnemonic = if opcode == Opcode::LoadValue { "LD" } else { mnemonic };
        error.help(if self.reads_a_word() || opcode == Opcode::LoadValue {
            let opening = text!(
                "put the value in a word of its own,",
                "ponha o valor em uma palavra própria,"
            );
            value_in_a_word(opening, text, mnemonic)
        } else {
            text!(
                "an operand has three hexadecimal digits",
                "um operando tem três dígitos hexadecimais"
            )
        })
    }

    /// What to write for `(X)`, `[X]` or `#X`, where `meant` is that X.
    pub(crate) fn addressing(self, meant: &str) -> Text {
        let Some(opcode) = self.opcode().filter(|&it| it == Opcode::Store || self.reads_a_word())
        else {
            return text!("write `{meant}` alone", "escreva só `{meant}`");
        };
        let mnemonic = opcode.mnemonic();
        let pattern = Instruction::new(opcode, 0).0;
        let keep = if opcode == Opcode::Load {
            Text::verbatim("")
        } else {
            text!("; then load AC again before it", "; antes dessa linha, carregue o AC de novo")
        };
        text!(
            "`{mnemonic} {meant}` uses the word at `{meant}`, and `LV {meant}` gives its address. If that word is a pointer, build the instruction: `LD {meant}`, `AD CODE`, `MM NEXT`, with `CODE K /{pattern:04X}` among the data and `NEXT K /0` where it must run{keep}",
            "`{mnemonic} {meant}` usa a palavra em `{meant}`, e `LV {meant}` dá o endereço. Se essa palavra for um ponteiro, monte a instrução: `LD {meant}`, `AD CODIGO`, `MM PROX`, com `CODIGO K /{pattern:04X}` entre os dados e `PROX K /0` no ponto em que ela deve ser executada{keep}",
            keep
        )
    }
}

/// The last label before `place` that an `SC` or an export names, and that holds no instruction.
pub(crate) fn subroutine_around<'a>(file: &'a SourceFile, place: &str) -> Option<&'a str> {
    let mut entries = HashSet::new();
    for fields in file.text().lines().map(Fields::split) {
        if let [.., mnemonic, name] = *fields.list()
            && matches!(
                Operation::named(mnemonic),
                Some(Operation::Instruction(Opcode::Call) | Operation::Export)
            )
        {
            entries.insert(name.to_uppercase());
        }
        if let [name, ">"] = *fields.list() {
            entries.insert(name.to_uppercase());
        }
    }
    let before = &file.text()[..file.span_of(place).range().start];
    before.rsplit('\n').skip(1).find_map(|line| match *Fields::split(line).list() {
        [label, "K" | "k" | "$" | "JP" | "jp", _] => {
            Some(without_colon(label)).filter(|name| entries.contains(&name.to_uppercase()))
        }
        _ => None,
    })
}

fn name_the_subroutine(name: &str) -> Text {
    text!(
        "name the subroutine that this ends, as its `SC` does: `RS {name}`",
        "informe o nome da sub-rotina que termina aqui, como no `SC`: `RS {name}`"
    )
}

/// `AD 1`: any prefix would make it assemble, and add the word at address 1.
fn value_for_address(error: Diagnostic, opcode: Opcode, digits: &str) -> Diagnostic {
    let mnemonic = opcode.mnemonic();
    error.help(if opcode == Opcode::Load {
        text!(
            "`LD` takes an address; to load the number itself, write `LV ={digits}`",
            "`LD` recebe um endereço; para carregar o próprio número, escreva `LV ={digits}`"
        )
    } else {
        let opening = text!(
            "`{mnemonic}` takes an address; keep the number in a word,",
            "`{mnemonic}` recebe um endereço; guarde o número em uma palavra,"
        );
        value_in_a_word(opening, &format!("={digits}"), mnemonic)
    })
}

/// Ends a piece of advice with how to give `value` to an instruction that takes an address.
pub(crate) fn value_in_a_word(opening: Text, value: &str, mnemonic: &str) -> Text {
    text!(
        "{opening} `VALUE K {value}`, and write `{mnemonic} VALUE`",
        "{opening} `VALOR K {value}`, e escreva `{mnemonic} VALOR`",
        opening
    )
}
