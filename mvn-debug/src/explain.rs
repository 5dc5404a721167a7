//! Faults, notices and transfers in words.

use std::io::ErrorKind;

use mvn_core::{Cause, DeviceId, Fault, Instruction, Machine, Notice, Opcode, Stop, Transfer};
use mvn_source::{Diagnostic, RunTimeError, Text, text};

use crate::Build;

impl Build {
    /// The error that a stop amounts to: a fault, or the halt of a compiled program that failed.
    pub fn failure(&self, stop: Stop, machine: &Machine) -> Option<Diagnostic> {
        match stop {
            Stop::Fault(fault) => Some(self.explain_fault(&fault, machine)),
            Stop::Halt => {
                let error_word = self.program.compiled()?.error_word;
                let code = machine.memory().word(error_word).filter(|&code| code != 0)?;
                // A stray store can reach that word too. A failure halts right after its own.
                let before_halt = machine.memory().word(machine.registers().ic.wrapping_sub(2));
                if before_halt != Some(Instruction::new(Opcode::Store, error_word).0) {
                    return None;
                }
                let unknown =
                    || Diagnostic::error(text!("run-time error {code}", "erro de execução {code}"));
                Some(RunTimeError::from_code(code).map_or_else(unknown, RunTimeError::diagnostic))
            }
            _ => None,
        }
    }

    fn explain_fault(&self, fault: &Fault, machine: &Machine) -> Diagnostic {
        let (cause, fix) = explain_cause(fault.cause, fault.instruction.is_some());
        let place = self.describe(fault.address);
        let Some(instruction) = fault.instruction else {
            let previous = Instruction(machine.registers().ir);
            let culprit = (previous.opcode() == Opcode::Return).then(|| {
                let shown = self.disassemble(previous);
                text!(
                    "`{shown}` returned there: was that subroutine entered with `SC`, and its first word left alone?",
                    "`{shown}` retornou para lá: a sub-rotina foi chamada com `SC`, e a primeira palavra dela ficou intacta?"
                )
            });
            return Diagnostic::error(text!(
                "fault at {place}: {cause}",
                "falha em {place}: {cause}",
                cause
            ))
            .help(culprit.or(fix));
        };
        let word = instruction.0;
        let shown = self.disassemble(instruction);
        let loaded = self.program.word_at(fault.address);
        let strayed = loaded.is_none().then(|| {
            text!(
                "nothing was loaded at that address: the program jumped or ran out of its code",
                "nada foi carregado nesse endereço: o programa desviou para fora do código, ou passou do fim dele"
            )
        });
        Diagnostic::error(text!(
            "fault at {place}, in `{shown}` ({word:04X}): {cause}",
            "falha em {place}, em `{shown}` ({word:04X}): {cause}",
            cause
        ))
        .at(self.span_at(fault.address))
        .related(
            loaded.and_then(|word| word.definition),
            text!("this line of the macro", "esta linha da macro"),
        )
        .help(strayed)
        .help(fix)
    }
}

fn attach_hint(device: DeviceId) -> Text {
    let unit = device.unit();
    if device.device_type() == 3 {
        return text!(
            "attach it with `--disk {unit}=FILE:l` (to read) or `:e` (to write), or list it in disp.lst",
            "conecte o disco com `--disk {unit}=ARQUIVO:l` (leitura) ou `:e` (escrita), ou ponha uma linha para ele em disp.lst"
        );
    }
    text!(
        "the keyboard is /000 and the screen /100, unless a classic disp.lst leaves them out",
        "o teclado é /000 e a tela /100, a menos que faltem em um disp.lst clássico"
    )
}

fn explain_cause(cause: Cause, fetched: bool) -> (Text, Option<Text>) {
    let direction = || {
        Some(text!(
            "`GD` reads the keyboard (/000) and `l` disks; `PD` writes the screen (/100) and `e` disks",
            "`GD` lê o teclado (/000) e discos `l`; `PD` escreve na tela (/100) e em discos `e`"
        ))
    };
    match cause {
        Cause::OutsideMemory(_) if !fetched => (
            text!("IC is outside memory", "o IC está fora da memória"),
            Some(text!(
                "the program ran off the end; is an `HM` missing?",
                "o programa passou do fim; falta um `HM`?"
            )),
        ),
        Cause::OutsideMemory(address) => (
            text!(
                "address {address:03X} is outside memory",
                "o endereço {address:03X} está fora da memória"
            ),
            Some(text!("the last word is at FFE", "a última palavra fica em FFE")),
        ),
        Cause::DivisionByZero => (RunTimeError::DivisionByZero.message(), None),
        Cause::ProtectedArea(address) => (
            text!(
                "address {address:03X} is in the protected area",
                "o endereço {address:03X} está na área protegida"
            ),
            Some(text!(
                "with the timer on, only code below 100 may use `LD` and `MM` below 100",
                "com o temporizador ligado, só código abaixo de 100 pode usar `LD` e `MM` abaixo de 100"
            )),
        ),
        Cause::AbsentDevice(device) => (
            text!("there is no device {device}", "não existe o dispositivo {device}"),
            Some(attach_hint(device)),
        ),
        Cause::NotReadable(device) => (
            text!("device {device} cannot be read", "o dispositivo {device} não pode ser lido"),
            direction(),
        ),
        Cause::NotWritable(device) => (
            text!("device {device} cannot be written", "o dispositivo {device} não aceita escrita"),
            direction(),
        ),
        Cause::EndOfInput => (
            text!("the keyboard's input has ended", "a entrada do teclado acabou"),
            Some(text!(
                "give the program more lines of input",
                "dê mais linhas de entrada ao programa"
            )),
        ),
        Cause::ArgumentCount(count) => (
            text!(
                "this supervisor call takes {count} argument words",
                "esta chamada ao supervisor recebe {count} palavras de argumento"
            ),
            Some(text!(
                "the operand's first digit must be {count}",
                "o primeiro dígito do operando deve ser {count}"
            )),
        ),
        Cause::WrongDeviceForCall(device) => (
            text!(
                "this supervisor call does not apply to device {device}",
                "esta chamada ao supervisor não se aplica ao dispositivo {device}"
            ),
            None,
        ),
        Cause::BadProgramAddress(address) => (
            text!(
                "supervisor call EF cannot start a program at {address:03X}",
                "a chamada ao supervisor EF não pode iniciar um programa em {address:03X}"
            ),
            Some(text!("put its address in AC first", "antes, ponha no AC o endereço do programa")),
        ),
        Cause::Host(device, ErrorKind::QuotaExceeded | ErrorKind::StorageFull) => {
            (text!("device {device} is full", "o dispositivo {device} está cheio"), None)
        }
        Cause::Host(device, kind) => {
            (text!("device {device} failed: {kind}", "o dispositivo {device} falhou: {kind}"), None)
        }
        other => (Text::verbatim(format!("{other:?}")), None),
    }
}

/// The warning for something that had no effect.
pub fn explain_notice(notice: Notice) -> Diagnostic {
    match notice {
        Notice::NoSupervisor => Diagnostic::warning(
            "supervisor",
            text!(
                "`OS` does nothing on the classic machine",
                "`OS` não faz nada na máquina clássica"
            ),
        ),
        Notice::UnknownCall(call) => Diagnostic::warning(
            "supervisor",
            text!(
                "there is no supervisor call {call:02X}; it did nothing",
                "não existe a chamada ao supervisor {call:02X}; ela não fez nada"
            ),
        ),
        Notice::UnknownFunction(call, function) => Diagnostic::warning(
            "supervisor",
            text!(
                "supervisor call {call:02X} has no function for AC = {function:04X}",
                "a chamada ao supervisor {call:02X} não tem função para AC = {function:04X}"
            ),
        ),
        Notice::OutputLost(device) => Diagnostic::warning(
            "absent-device",
            text!(
                "there is no device {device}; what `PD` writes to it is lost",
                "não existe o dispositivo {device}; o que `PD` escreve nele se perde"
            ),
        )
        .help(attach_hint(device)),
        Notice::EndOfDisk(device) => Diagnostic::warning(
            "end-of-disk",
            text!(
                "disk {device} has no more data; `GD` gives 0000",
                "o disco {device} não tem mais dados; `GD` devolve 0000"
            ),
        ),
        other => Diagnostic::warning("notice", Text::verbatim(format!("{other:?}"))),
    }
}

/// What a cycle does, as a teacher would say it.
pub fn explain_transfer(transfer: Transfer) -> Text {
    match transfer {
        Transfer::IcToMar => text!(
            "the address of the instruction goes to MAR",
            "o endereço da instrução vai para o MAR"
        ),
        Transfer::MemoryToMdr => text!(
            "memory gives MDR the word that MAR points at",
            "a memória entrega ao MDR a palavra apontada pelo MAR"
        ),
        Transfer::MdrToIr => text!(
            "the instruction goes to IR, and splits into OP and OI",
            "a instrução vai para o IR, e se divide em OP e OI"
        ),
        Transfer::InterruptToIr => text!(
            "the timer puts `SC /000` in IR in place of the instruction",
            "o temporizador põe `SC /000` no IR em vez da instrução"
        ),
        Transfer::OiToIc => {
            text!("the operand goes to IC: a jump", "o operando vai para o IC: um desvio")
        }
        Transfer::OiToIcIfZero => text!(
            "the operand goes to IC if AC is zero; otherwise IC advances",
            "o operando vai para o IC se o AC for zero; se não, o IC avança"
        ),
        Transfer::OiToIcIfNegative => text!(
            "the operand goes to IC if AC is negative; otherwise IC advances",
            "o operando vai para o IC se o AC for negativo; se não, o IC avança"
        ),
        Transfer::OiToAc => {
            text!("the operand itself goes to AC", "o próprio operando vai para o AC")
        }
        Transfer::OiToMar => text!(
            "the operand goes to MAR, as an address",
            "o operando vai para o MAR, como endereço"
        ),
        Transfer::Add => text!("the ALU adds MDR to AC", "a ULA soma o MDR ao AC"),
        Transfer::Subtract => text!("the ALU subtracts MDR from AC", "a ULA subtrai o MDR do AC"),
        Transfer::Multiply => {
            text!("the ALU multiplies AC by MDR", "a ULA multiplica o AC pelo MDR")
        }
        Transfer::Divide => text!("the ALU divides AC by MDR", "a ULA divide o AC pelo MDR"),
        Transfer::MdrToAc => text!("the word read goes to AC", "a palavra lida vai para o AC"),
        Transfer::AcToMdr => {
            text!(
                "AC goes to MDR, to be stored",
                "o AC vai para o MDR, para ser guardado na memória"
            )
        }
        Transfer::MdrToMemory => {
            text!(
                "memory stores MDR where MAR points",
                "a memória guarda o MDR no endereço apontado pelo MAR"
            )
        }
        Transfer::ReturnAddressToMdr => {
            text!("the return address goes to MDR", "o endereço de retorno vai para o MDR")
        }
        Transfer::EntryToIc => text!(
            "IC goes to the subroutine's first instruction",
            "o IC vai para a primeira instrução da sub-rotina"
        ),
        Transfer::MdrToIc => {
            text!("the return address goes to IC", "o endereço de retorno vai para o IC")
        }
        Transfer::Halt => text!("the machine halts", "a máquina para"),
        Transfer::DeviceToAc => {
            text!("the device gives AC a word", "o dispositivo entrega uma palavra ao AC")
        }
        Transfer::AcToDevice => text!("AC goes to the device", "o AC vai para o dispositivo"),
        Transfer::Supervisor => {
            text!("the supervisor serves the call", "o supervisor atende a chamada")
        }
        other => Text::verbatim(other.to_string()),
    }
}
