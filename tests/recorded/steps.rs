//! Single instructions, as each original simulator executed them.
//!
//! A row of steps.tsv has IC, AC, the instruction and the word that its operand points to. Then
//! comes `fault`, or else the seven registers and that word after the step.

use mvn_core::{Devices, Machine, Model, Register, ScriptedConsole, Stop};

use crate::Suite;
use crate::support::sandbox::read_text;

pub(crate) fn add_tests(suite: &mut Suite) {
    for family in ["classic", "modern"] {
        suite.add(format!("{family}::steps"), move || {
            let table = read_text(format!("tests/cases/{family}/steps.tsv"));
            let rows: Vec<_> = table.lines().skip(1).collect();
            assert!(!rows.is_empty());
            for row in rows {
                try_row(Model::from_name(family).unwrap(), row);
            }
        });
    }
}

fn try_row(model: Model, row: &str) {
    let fields: Vec<_> = row.split('\t').collect();
    let (before, after) = fields.split_at(4);
    let [ic, ac, instruction, operand_word] = words(before);
    let operand = instruction & 0xFFF;
    let mut machine = Machine::new(model);
    machine.memory_mut().set_word(operand, operand_word);
    machine.memory_mut().set_word(ic, instruction);
    machine.registers_mut().ic = ic;
    machine.registers_mut().ac = ac;

    let outcome = machine.step(&mut Devices::new(model, ScriptedConsole::default()));

    let has_faulted = matches!(outcome, Err(Stop::Fault(_)));
    assert_eq!(has_faulted, after == ["fault"], "{row}");
    if !has_faulted {
        let [registers @ .., operand_word] = words::<8>(after);
        assert_eq!(Register::ALL.map(|it| machine.registers().get(it)), registers, "{row}");
        // No word starts at the last byte.
        if operand != 0xFFF {
            assert_eq!(machine.memory().word(operand), Some(operand_word), "{row}");
        }
    }
}

fn words<const COUNT: usize>(fields: &[&str]) -> [u16; COUNT] {
    assert_eq!(fields.len(), COUNT, "{fields:?}");
    std::array::from_fn(|index| u16::from_str_radix(fields[index], 16).unwrap())
}
