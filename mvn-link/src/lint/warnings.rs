//! The words of the lint's warnings. `name` is the label of the word concerned, or its address.

use mvn_core::{DeviceId, Opcode};
use mvn_source::{Diagnostic, Span, Text, text};

pub(super) fn reads_an_output(device: DeviceId) -> Diagnostic {
    let cause = text!(
        "`GD` reads, but device {device} is for output",
        "`GD` lê, mas o dispositivo {device} é de saída"
    );
    Diagnostic::warning("device-direction", cause).help(text!(
        "the keyboard is `GD /000`, and the screen `PD /100`",
        "o teclado é `GD /000`, e a tela é `PD /100`"
    ))
}

pub(super) fn writes_a_keyboard(device: DeviceId) -> Diagnostic {
    let cause = text!(
        "`PD` writes, but device {device} is a keyboard",
        "`PD` escreve, mas o dispositivo {device} é um teclado"
    );
    Diagnostic::warning("device-direction", cause).help(text!(
        "`PD /100` writes AC to the screen; the operand names the device, not the data",
        "`PD /100` escreve o AC na tela; o operando é o dispositivo, e não o dado"
    ))
}

pub(super) fn call_into_code(name: &str, place: Option<Span>) -> Diagnostic {
    let cause = text!(
        "`SC` overwrites the instruction at `{name}` with the return address",
        "`SC` sobrescreve a instrução em `{name}` com o endereço de retorno"
    );
    Diagnostic::warning("call-into-code", cause)
        .related(place, text!("this never runs", "esta instrução nunca é executada"))
        .help(text!(
            "start the subroutine with `{name} K /0`, and its code on the next line",
            "comece a sub-rotina com `{name} K /0`, e o código na linha seguinte"
        ))
}

pub(super) fn no_return(name: &str) -> Diagnostic {
    let cause =
        text!("the subroutine `{name}` never returns", "a sub-rotina `{name}` nunca retorna");
    Diagnostic::warning("no-return", cause).help(text!(
        "end it with `RS {name}`; or, if it must not return, go to it with `JP`",
        "termine a sub-rotina com `RS {name}`; se ela não deve retornar, troque `SC` por `JP`"
    ))
}

pub(super) fn return_from_code(name: &str, place: Option<Span>) -> Diagnostic {
    let cause = text!(
        "`RS` takes its address from `{name}`, which holds an instruction",
        "`RS` lê o endereço de retorno em `{name}`, que contém uma instrução"
    );
    Diagnostic::warning("return-from-code", cause).related(place, text!("here", "aqui")).help(text!(
        "`RS` names the subroutine's first word, a `K /0` in which `SC` leaves the return address",
        "`RS` recebe a primeira palavra da sub-rotina, um `K /0` em que `SC` deixa o endereço de retorno"
    ))
}

pub(super) fn jump_to_slot(name: &str) -> Diagnostic {
    let cause = text!(
        "this jumps to `{name}`, which holds a return address and not code",
        "esta instrução desvia para `{name}`, que guarda um endereço de retorno, e não código"
    );
    Diagnostic::warning("jump-to-slot", cause).help(text!(
        "call it with `SC {name}`; to loop inside it, label its next word",
        "chame a sub-rotina com `SC {name}`; para fazer um laço dentro dela, ponha um rótulo na palavra seguinte"
    ))
}

pub(super) fn jump_to_data(name: &str, place: Option<Span>) -> Diagnostic {
    let cause = text!(
        "this jumps to `{name}`, which holds data",
        "esta instrução desvia para `{name}`, que contém um dado"
    );
    Diagnostic::warning("runs-into-data", cause)
        .related(place, text!("here", "aqui"))
        .help(text!("put the label on an instruction", "ponha o rótulo em uma instrução"))
}

pub(super) fn runs_off_the_end(name: &str) -> Diagnostic {
    let cause = text!(
        "execution goes on from here to {name}, where nothing is loaded",
        "a execução segue daqui para {name}, onde nada foi carregado"
    );
    Diagnostic::warning("runs-off-the-end", cause).help(how_to_end(name))
}

pub(super) fn runs_into_data(name: &str, place: Option<Span>) -> Diagnostic {
    let cause = text!(
        "execution goes on from here into `{name}`, which is not code",
        "a execução segue daqui para `{name}`, que não é código"
    );
    let remark =
        text!("this would run as an instruction", "esta palavra seria executada como instrução");
    Diagnostic::warning("runs-into-data", cause).related(place, remark).help(how_to_end(name))
}

fn how_to_end(name: &str) -> Text {
    // `ML K =2` was meant as an instruction, and is a constant with the label `ML`.
    if Opcode::from_mnemonic(name).is_some() {
        return text!(
            "`{name}` is the label of that word, and no `{name}` is assembled; move the `K` to the data, with another label, and write `{name}` with that label",
            "`{name}` é o rótulo dessa palavra, e nenhum `{name}` é montado; mova o `K` para junto dos dados, com outro rótulo, e escreva `{name}` com esse rótulo"
        );
    }
    text!("end the code with `HM`, `RS` or `JP`", "termine o código com `HM`, `RS` ou `JP`")
}

pub(super) fn address_as_value(opcode: Opcode, number: u16) -> Diagnostic {
    let mnemonic = opcode.mnemonic();
    let cause = text!(
        "`{mnemonic}` uses the word at address {number:03X}, not the value {number}",
        "`{mnemonic}` usa a palavra no endereço {number:03X}, e não o valor {number}"
    );
    let fix = if opcode == Opcode::Load {
        text!("`LV /{number:X}` loads the value itself", "`LV /{number:X}` carrega o próprio valor")
    } else {
        text!(
            "keep the value in a word, as in `VALUE K /{number:X}`, and write `{mnemonic} VALUE`",
            "guarde o valor em uma palavra, como em `VALOR K /{number:X}`, e escreva `{mnemonic} VALOR`"
        )
    };
    Diagnostic::warning("address-as-value", cause).help(fix)
}
