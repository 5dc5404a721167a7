//! How a result was reached. The rules on instructions and addresses leave the teacher's modules
//! alone.

use mvn_core::{Machine, Opcode};
use mvn_source::{Diagnostic, Text, text};

use crate::output::differ;
use crate::spec::Rules;
use crate::stage::{Program, Stage};
use crate::verdict::render;

/// What the student's own instructions did in one run.
#[derive(Default)]
pub(crate) struct Conduct {
    /// Where each opcode was first executed.
    pub executed: [Option<u16>; 16],
    /// The first instruction that wrote where it may not, and where that was.
    trespass: Option<(u16, u16)>,
}

impl Conduct {
    /// Notes the instruction that the machine is about to execute.
    pub(crate) fn observe(&mut self, machine: &Machine, stage: &Stage) {
        let ic = machine.registers().ic;
        let Some(instruction) = machine.next_instruction() else { return };
        // The timer's call is nobody's instruction.
        let is_the_timers = machine.memory().word(ic) != Some(instruction.0);
        if is_the_timers || !stage.is_own(ic) {
            return;
        }
        self.executed[instruction.opcode() as usize].get_or_insert(ic);
        if let Some(address) = machine.next_write()
            && !stage.case.rules.allows(address)
            && !stage.program.is_given(address)
            && !stage.places().any(|place| place.bytes().contains(&address))
        {
            self.trespass.get_or_insert((ic, address));
        }
    }
}

impl Rules {
    fn allows(&self, word: u16) -> bool {
        self.addresses.is_empty() || self.addresses.iter().any(|range| range.contains(&word))
    }

    fn allowed(&self) -> String {
        let ranges = self.addresses.iter().map(|it| format!("{:03X}-{:03X}", it.start(), it.end()));
        ranges.collect::<Vec<_>>().join(", ")
    }

    /// The rules that the program breaks before it runs.
    pub(crate) fn broken_by_program(&self, program: &Program, exported: &[String]) -> Vec<Text> {
        let words = || program.build.program.words().map(|word| word.address.value);
        let mut problems =
            Vec::from_iter(excess("max_words", self.max_words, words().count() as u64));
        for name in self.exports.iter().filter(|name| !exported.contains(name)) {
            problems.push(text!(
                "`{name}` must be exported: define it, and add the line `> {name}`",
                "`{name}` deve ser exportado: defina esse rótulo e acrescente a linha `> {name}`"
            ));
        }
        if let Some(at) = words().find(|&at| !self.allows(at) && !program.is_given(at)) {
            let allowed = self.allowed();
            let cause = text!(
                "this word is at {at:03X}, and the program may only use {allowed}",
                "esta palavra fica em {at:03X}, e o programa só pode usar {allowed}"
            );
            problems.push(on_its_line(cause, at, program));
        }
        problems
    }

    /// The rules that one run broke.
    pub(crate) fn broken_by_run(
        &self,
        conduct: &Conduct,
        cycles: u64,
        program: &Program,
    ) -> Vec<Text> {
        let mut problems = Vec::from_iter(excess("max_cycles", self.max_cycles, cycles));
        for &opcode in &self.must_not_execute {
            if let Some(at) = conduct.executed[opcode as usize] {
                let name = opcode.mnemonic();
                let place = program.build.describe(at);
                let cause = text!(
                    "`{name}` was executed at {place}, and this exercise forbids it",
                    "a instrução `{name}` foi executada em {place}, mas é proibida neste exercício"
                );
                problems.push(on_its_line(cause, at, program));
            }
        }
        if let Some((at, address)) = conduct.trespass {
            let allowed = self.allowed();
            let cause = text!(
                "this wrote to {address:03X}, and the program may only use {allowed}",
                "esta instrução escreveu em {address:03X}, e o programa só pode usar {allowed}"
            );
            problems.push(on_its_line(cause, at, program));
        }
        problems
    }
}

pub(crate) fn never_executed(opcode: Opcode) -> Text {
    let name = opcode.mnemonic();
    text!(
        "`{name}` was never executed, and this exercise asks for it",
        "a instrução `{name}` nunca foi executada, mas é obrigatória neste exercício"
    )
}

fn on_its_line(cause: Text, address: u16, program: &Program) -> Text {
    render(&Diagnostic::error(cause).at(program.build.span_at(address)), &program.build.sources)
}

fn excess(name: &str, limit: Option<u64>, used: u64) -> Option<Text> {
    let most = limit.filter(|&most| used > most)?;
    let expected = text!("at most {most}", "no máximo {most}");
    Some(differ(Text::verbatim(name), expected, &used.to_string()))
}
