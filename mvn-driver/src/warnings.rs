//! The table of warnings. The flags take these names, and a test holds the manual to these rows.

use Group::{Checks, Compiled, Flow, Grammars, Notices, TestFiles, Text};
use mvn_source::Locale;

/// Where a warning comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Group {
    /// Following the flow of control in assembly.
    Flow,
    /// Reading assembly, objects and `disp.lst`.
    Text,
    /// The compiled languages.
    Compiled,
    /// Grammars.
    Grammars,
    /// Any run, in which an instruction had no effect.
    Notices,
    /// A run that is checked.
    Checks,
    /// Test files.
    TestFiles,
}

/// A warning that users can allow or deny.
#[derive(Debug)]
pub struct Warning {
    /// The name that they do it by.
    pub name: &'static str,
    /// Where it comes from.
    pub group: Group,
    english: &'static str,
    portuguese: &'static str,
}

impl Warning {
    /// Every warning.
    pub fn all() -> &'static [Self] {
        WARNINGS
    }

    /// The warning with this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        WARNINGS.iter().find(|warning| warning.name == name)
    }

    /// What draws it, in a phrase of Markdown.
    pub fn cause(&self, locale: Locale) -> &'static str {
        locale.pick(self.english, self.portuguese)
    }
}

const fn row(
    group: Group,
    name: &'static str,
    english: &'static str,
    portuguese: &'static str,
) -> Warning {
    Warning { name, group, english, portuguese }
}

#[rustfmt::skip]
static WARNINGS: &[Warning] = &[
    row(Flow, "call-into-code",
        "`SC` to a word that holds a real instruction, which the call overwrites",
        "`SC` para uma palavra que contém uma instrução de verdade, e que a chamada sobrescreve"),
    row(Flow, "return-from-code",
        "`RS` on a word that holds a real instruction",
        "`RS` com uma palavra que contém uma instrução de verdade"),
    row(Flow, "jump-to-slot",
        "a jump to a subroutine's first word",
        "um desvio para a primeira palavra de uma sub-rotina"),
    row(Flow, "no-return",
        "`SC` to a subroutine that never returns",
        "`SC` para uma sub-rotina que nunca retorna"),
    row(Flow, "runs-into-data",
        "falling or jumping into a constant, reserved space or a return slot",
        "a execução segue ou desvia para uma constante, um espaço reservado ou a palavra de retorno"),
    row(Flow, "runs-off-the-end",
        "falling into memory where nothing is loaded",
        "a execução segue para uma parte da memória onde nada foi carregado"),
    row(Flow, "address-as-value",
        "`AD /1` and its like, where the value was meant",
        "`AD /1` e semelhantes, quando a intenção era usar o valor"),
    row(Flow, "store-through-pointer",
        "`MM PTR` where the word that `PTR` points to was meant",
        "`MM PTR` quando a intenção era guardar na palavra para a qual `PTR` aponta"),
    row(Flow, "value-or-address",
        "`LV ONE` for `LD ONE`, in a program that has no use for an address",
        "`LV UM` no lugar de `LD UM`, em um programa que não usa endereços"),
    row(Flow, "device-direction",
        "`GD` on a screen or printer, `PD` on a keyboard",
        "`GD` em uma tela ou impressora, `PD` em um teclado"),
    row(Flow, "odd-origin",
        "an odd origin or base",
        "uma origem ou base ímpar"),

    row(Text, "duplicate-label",
        "a label defined twice; the last wins",
        "um rótulo definido duas vezes; vale o último"),
    row(Text, "label-case",
        "two labels that differ only in case",
        "dois rótulos que só diferem em maiúsculas e minúsculas"),
    row(Text, "repeated-import",
        "a name imported twice",
        "um nome importado duas vezes"),
    row(Text, "undefined-export",
        "the export of a name never defined; an error once a link needs it",
        "a exportação de um nome nunca definido; é um erro quando uma ligação precisa dele"),
    row(Text, "undefined-end-label",
        "a name after `#` that is no label",
        "um nome depois de `#` que não é um rótulo"),
    row(Text, "label-on-origin",
        "a label on an `@` or `&` line",
        "um rótulo em uma linha de `@` ou `&`"),
    row(Text, "unusable-label",
        "a label that starts like a number, as in `# JP X`",
        "um rótulo que começa como um número, como em `# JP X`"),
    row(Text, "lone-word",
        "a word alone on its line that nothing refers to",
        "um nome sozinho na linha, que nunca é usado"),
    row(Text, "mnemonic-label",
        "an unused label that is a mnemonic, as in `SB K =1`",
        "um rótulo sem uso que é um mnemônico, como em `SB K =1`"),
    row(Text, "two-characters",
        "`'A'`, `\"A\"`, or `\"A` before a blank; a string cut by a `;` after two characters",
        "`'A'`, `\"A\"`, ou `\"A` antes de um espaço; um texto cortado por um `;` depois de dois caracteres"),
    row(Text, "overlap",
        "two words at one address; the later wins",
        "duas palavras no mesmo endereço; vale a última"),
    row(Text, "trailing-reserve",
        "a final `$` that the modern format cannot record",
        "um `$` final, que o formato moderno não registra"),
    row(Text, "unused-import",
        "an import that nothing uses and no module exports",
        "uma importação que nunca é usada e que nenhum módulo exporta"),
    row(Text, "portability",
        "what an original assembler would refuse or read differently",
        "o que um montador original recusaria ou leria de outro modo"),
    row(Text, "extension",
        "assembly source in a file named like an executable",
        "código assembly em um arquivo com nome de executável"),
    row(Text, "lone-field",
        "a line of an executable with an address and no data",
        "uma linha de um executável com endereço e sem dado"),
    row(Text, "short-field",
        "a line of an executable with fewer than four digits of data",
        "uma linha de um executável com menos de quatro dígitos de dado"),
    row(Text, "unknown-device",
        "a line of `disp.lst` with a type that does not exist",
        "uma linha de `disp.lst` com um tipo que não existe"),

    row(Compiled, "format",
        "a `printf` or `scanf` format that disagrees with its arguments, where the meaning is still clear",
        "um formato de `printf` ou `scanf` que não combina com os argumentos, quando o sentido ainda é claro"),
    row(Compiled, "truncation",
        "a constant that does not fit where it is put",
        "uma constante que não cabe onde é guardada"),
    row(Compiled, "octal",
        "a number that its leading 0 changes, such as `010`, which is 8",
        "um número cujo 0 inicial muda o valor, como `010`, que vale 8"),
    row(Compiled, "assignment-as-test",
        "`=` as a condition",
        "`=` usado como condição"),
    row(Compiled, "chained-comparison",
        "`a < b < c`",
        "`a < b < c`"),
    row(Compiled, "division-by-zero",
        "a constant divisor of zero",
        "um divisor constante igual a zero"),
    row(Compiled, "missing-return",
        "a function that can end without its value",
        "uma função que pode terminar sem devolver seu valor"),
    row(Compiled, "pointer-type",
        "a pointer given to one of another type",
        "um ponteiro atribuído a outro de tipo diferente"),
    row(Compiled, "incompatible-pointer",
        "a pointer given to one that reads other values there, or compared with one of another type; an error unless it or `pointer-type` is allowed",
        "um ponteiro atribuído a outro que interpreta os mesmos bytes de outra forma, ou comparado com um de outro tipo; é um erro, a menos que este aviso ou `pointer-type` seja permitido"),
    row(Compiled, "const-dropped",
        "a pointer to `const` given to one that may write",
        "um ponteiro para `const` atribuído a outro que permite escrita"),
    row(Compiled, "directive",
        "a `#warning` line",
        "uma linha `#warning`"),
    row(Compiled, "optimised",
        "a program that a debugger had to build at `-Os`, since nothing else fits",
        "um programa que o depurador teve que compilar com `-Os`, pois só assim cabe"),
    row(Compiled, "hex-value",
        "`--set n=10` for a compiled program's variable, which is 16; `n==10` is decimal and `n=0x10` hexadecimal",
        "`--set n=10` para uma variável de programa compilado, que vale 16; `n==10` é decimal e `n=0x10` é hexadecimal"),

    row(Grammars, "left-recursion",
        "a rule that can call itself before it reads anything",
        "uma regra que pode chamar a si mesma antes de ler qualquer símbolo"),
    row(Grammars, "endless-rule",
        "a rule that accepts no input",
        "uma regra que não aceita nenhuma entrada"),
    row(Grammars, "unreachable-rule",
        "a rule that the main one never leads to",
        "uma regra que nunca é alcançada a partir da principal"),
    row(Grammars, "conflict",
        "a choice that one token cannot decide",
        "uma escolha que não pode ser decidida com um só símbolo"),
    row(Grammars, "token-class",
        "a name that no rule defines, and that is close to one that a rule does",
        "um nome que nenhuma regra define, parecido com o de uma regra"),

    row(TestFiles, "checks-nothing",
        "a case that any program passes by ending",
        "um caso em que qualquer programa passa, se terminar"),
    row(TestFiles, "reference-fails",
        "a case with no `vary` or `compare` whose results the teacher's own solution does not give",
        "um caso sem `vary` nem `compare` em que nem a solução do professor passa"),

    row(Notices, "supervisor",
        "`OS` on the classic machine, or a call or function that does not exist",
        "`OS` na máquina clássica, ou uma chamada ou função que não existe"),
    row(Notices, "absent-device",
        "`PD` to a device that is not attached, on the modern machine",
        "`PD` para um dispositivo que não está conectado, na máquina moderna"),
    row(Notices, "end-of-disk",
        "`GD` past the end of a modern disk, which gives 0000",
        "`GD` depois do fim de um disco moderno, que devolve 0000"),
    row(Notices, "ewvm-steps",
        "a run that is longer than the real EWVM allows",
        "uma execução mais longa do que a EWVM real permite"),

    row(Checks, "unset-memory",
        "a read of a word that nothing loaded or wrote, or of a BIRL++ variable that was given no value",
        "a leitura de uma palavra que nunca foi carregada nem escrita, ou de uma variável de BIRL++ que não recebeu valor"),
    row(Checks, "unloaded-code",
        "executing a word that nothing loaded or wrote",
        "a execução de uma palavra que nunca foi carregada nem escrita"),
    row(Checks, "return-without-call",
        "`RS` with no `SC` waiting, and no address stored by the program",
        "`RS` sem um `SC` pendente e sem um endereço guardado pelo programa"),
    row(Checks, "reentered",
        "`SC` to a subroutine that has not returned, and whose return address was not saved",
        "`SC` para uma sub-rotina que ainda não retornou e cujo endereço de retorno não foi guardado"),
    row(Checks, "overflow",
        "a signed result that does not fit in AC, or in its type",
        "um resultado com sinal que não cabe no AC, ou no seu tipo"),
    row(Checks, "out-of-bounds",
        "in BIRL++, an index or a pointer that leaves its array, variable or block",
        "em BIRL++, um índice ou um ponteiro que sai do seu vetor, variável ou bloco"),
    row(Checks, "bad-pointer",
        "in BIRL++, following a null pointer or one to what no longer exists; a wrong `free`",
        "em BIRL++, o uso de um ponteiro nulo ou para algo que não existe mais; um `free` indevido"),
];
