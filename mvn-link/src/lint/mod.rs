//! Warnings of what assembles and links, and is still almost surely a mistake.

mod flow;
mod pointers;

use std::collections::BTreeSet;

use mvn_core::{DeviceId, Opcode};
use mvn_source::{Diagnostic, Diagnostics, text};

use crate::{Content, Module, Word};
use flow::{Flow, Spot, after, does_work, opcode, spot, target};

/// An operand up to this, with nothing at its address, reads more like a value.
const SMALL_NUMBER: u16 = 0x0F;

impl Module {
    /// Warns of likely mistakes in the flow of control and the use of operands. On a linked
    /// module it also sees those between its parts.
    pub fn lint(&self, diagnostics: &mut Diagnostics) {
        if self.compiled.is_some() {
            return;
        }
        let flow = Flow::of(self);
        let mut blamed = BTreeSet::new();
        for word in flow.running.iter().map(|at| flow.words[at]) {
            let about_operand = target(word).and_then(|to| match opcode(word) {
                Opcode::Call => flow.call(to).filter(|_| blamed.insert(to)),
                Opcode::Return => flow.return_from(to).filter(|_| blamed.insert(to)),
                Opcode::Get | Opcode::Put => direction(word),
                opcode if opcode.is_jump() => flow.jump(spot(word.address), to),
                opcode if opcode.reads_memory() => flow.operand(word, to),
                _ => None,
            });
            about_operand
                .into_iter()
                .chain(flow.fall(word))
                .for_each(|warning| diagnostics.push(warning.at(word.span)));
        }
        flow.stores_over_pointers().into_iter().for_each(|warning| diagnostics.push(warning));
    }
}

fn direction(word: &Word) -> Option<Diagnostic> {
    let device = DeviceId(word.value & 0xFFF);
    let (cause, fix) = match (opcode(word), device.device_type()) {
        (Opcode::Get, 1 | 2) => (
            text!(
                "`GD` reads, but device {device} is for output",
                "`GD` lê, mas o dispositivo {device} é de saída"
            ),
            text!(
                "the keyboard is `GD /000`, and the screen `PD /100`",
                "o teclado é `GD /000`, e a tela é `PD /100`"
            ),
        ),
        (Opcode::Put, 0) => (
            text!(
                "`PD` writes, but device {device} is a keyboard",
                "`PD` escreve, mas o dispositivo {device} é um teclado"
            ),
            text!(
                "`PD /100` writes AC to the screen; the operand names the device, not the data",
                "`PD /100` escreve o AC na tela; o operando é o dispositivo, e não o dado"
            ),
        ),
        _ => return None,
    };
    Some(Diagnostic::warning("device-direction", cause).help(fix))
}

impl Flow<'_> {
    fn name(&self, at: Spot) -> String {
        self.labels.get(&at).map_or_else(|| format!("/{:03X}", at.1), |&name| name.to_owned())
    }

    fn call(&self, slot: Spot) -> Option<Diagnostic> {
        let (word, name) = (self.words.get(&slot)?, self.name(slot));
        if does_work(word) {
            let cause = text!(
                "`SC` overwrites the instruction at `{name}` with the return address",
                "`SC` sobrescreve a instrução em `{name}` com o endereço de retorno"
            );
            return Some(
                Diagnostic::warning("call-into-code", cause)
                    .related(
                        word.span,
                        text!("this never runs", "esta instrução nunca é executada"),
                    )
                    .help(text!(
                        "start the subroutine with `{name} K /0`, and its code on the next line",
                        "comece a sub-rotina com `{name} K /0`, e o código na linha seguinte"
                    )),
            );
        }
        let body = self.reach([after(slot)], false);
        let may_return = |at: &Spot| {
            let word = self.words[at];
            // A callee that does not come back is blamed instead.
            self.is_patched(*at)
                || opcode(word) == Opcode::Call && target(word) != Some(slot) && !self.goes_on(word)
                || (opcode(word) == Opcode::Return || opcode(word).is_jump())
                    && target(word).is_none_or(|to| to == slot)
        };
        let cause =
            text!("the subroutine `{name}` never returns", "a sub-rotina `{name}` nunca retorna");
        (!self.is_read(slot) && !body.iter().any(may_return)).then(|| {
            Diagnostic::warning("no-return", cause).help(text!(
                "end it with `RS {name}`; or, if it must not return, go to it with `JP`",
                "termine a sub-rotina com `RS {name}`; se ela não deve retornar, troque `SC` por `JP`"
            ))
        })
    }

    fn return_from(&self, slot: Spot) -> Option<Diagnostic> {
        let (word, name) = (self.words.get(&slot)?, self.name(slot));
        let cause = text!(
            "`RS` takes its address from `{name}`, which holds an instruction",
            "`RS` lê o endereço de retorno em `{name}`, que contém uma instrução"
        );
        (does_work(word) && !self.is_used(slot, &[Opcode::Call, Opcode::Store])).then(|| {
            Diagnostic::warning("return-from-code", cause).related(word.span, text!("here", "aqui")).help(text!(
                "`RS` names the subroutine's first word, a `K /0` in which `SC` leaves the return address",
                "`RS` recebe a primeira palavra da sub-rotina, um `K /0` em que `SC` deixa o endereço de retorno"
            ))
        })
    }

    fn jump(&self, from: Spot, to: Spot) -> Option<Diagnostic> {
        let name = self.name(to);
        if self.is_slot(to) && !self.is_patched(to) {
            // From inside, executing the stored address is a way to return.
            let is_return = self.is_used(to, &[Opcode::Call])
                && !self.is_used(to, &[Opcode::Return])
                && self.reach([after(to)], false).contains(&from);
            let cause = text!(
                "this jumps to `{name}`, which holds a return address and not code",
                "esta instrução desvia para `{name}`, que guarda um endereço de retorno, e não código"
            );
            return (!is_return).then(|| {
                Diagnostic::warning("jump-to-slot", cause).help(text!(
                    "call it with `SC {name}`; to loop inside it, label its next word",
                    "chame a sub-rotina com `SC {name}`; para fazer um laço dentro dela, ponha um rótulo na palavra seguinte"
                ))
            });
        }
        let cause = text!(
            "this jumps to `{name}`, which holds data",
            "esta instrução desvia para `{name}`, que contém um dado"
        );
        (self.is_data(to) && !self.exported.contains(&to)).then(|| {
            Diagnostic::warning("runs-into-data", cause)
                .related(self.words[&to].span, text!("here", "aqui"))
                .help(text!("put the label on an instruction", "ponha o rótulo em uma instrução"))
        })
    }

    fn fall(&self, word: &Word) -> Option<Diagnostic> {
        let next = after(spot(word.address));
        if !self.goes_on(word) || self.is_patched(next) {
            return None;
        }
        let name = self.name(next);
        // As in `ML K =2`.
        let fix = if Opcode::from_mnemonic(&name).is_some() {
            text!(
                "`{name}` is the label of that word, and no `{name}` is assembled; move the `K` to the data, with another label, and write `{name}` with that label",
                "`{name}` é o rótulo dessa palavra, e nenhum `{name}` é montado; mova o `K` para junto dos dados, com outro rótulo, e escreva `{name}` com esse rótulo"
            )
        } else {
            text!("end the code with `HM`, `RS` or `JP`", "termine o código com `HM`, `RS` ou `JP`")
        };
        let warning = match self.words.get(&next) {
            None => Diagnostic::warning(
                "runs-off-the-end",
                text!(
                    "execution goes on from here to {name}, where nothing is loaded",
                    "a execução segue daqui para {name}, onde nada foi carregado"
                ),
            ),
            Some(data)
                if self.is_data(next)
                    || self.is_slot(next)
                        && opcode(data) != Opcode::Halt
                        && (data.value == 0 || data.content != Content::Instruction) =>
            {
                let cause = text!(
                    "execution goes on from here into `{name}`, which is not code",
                    "a execução segue daqui para `{name}`, que não é código"
                );
                Diagnostic::warning("runs-into-data", cause).related(
                    data.span,
                    text!(
                        "this would run as an instruction",
                        "esta palavra seria executada como instrução"
                    ),
                )
            }
            Some(_) => return None,
        };
        Some(warning.help(fix))
    }

    fn operand(&self, word: &Word, at: Spot) -> Option<Diagnostic> {
        let (relocatable, number) = at;
        let is_in_code = [number, number.wrapping_sub(1)]
            .into_iter()
            .any(|value| self.running.contains(&(false, value)));
        let is_nothing = number <= SMALL_NUMBER
            && !self.words.contains_key(&at)
            && !self.words.contains_key(&(false, number.wrapping_sub(1)));
        // An instruction with operand 0 that is read is the pattern from which others are built.
        let is_pattern = number == 0 && self.is_read(spot(word.address));
        if relocatable
            || is_pattern
            || self.labels.contains_key(&at)
            || self.is_used(at, &[Opcode::Store])
            || !(is_in_code || is_nothing)
            || word.content != Content::Instruction
        {
            return None;
        }
        let mnemonic = opcode(word).mnemonic();
        let fix = match opcode(word) {
            Opcode::Load => text!(
                "`LV /{number:X}` loads the value itself",
                "`LV /{number:X}` carrega o próprio valor"
            ),
            _ => text!(
                "keep the value in a word, as in `VALUE K /{number:X}`, and write `{mnemonic} VALUE`",
                "guarde o valor em uma palavra, como em `VALOR K /{number:X}`, e escreva `{mnemonic} VALOR`"
            ),
        };
        let cause = text!(
            "`{mnemonic}` uses the word at address {number:03X}, not the value {number}",
            "`{mnemonic}` usa a palavra no endereço {number:03X}, e não o valor {number}"
        );
        Some(Diagnostic::warning("address-as-value", cause).help(fix))
    }
}
