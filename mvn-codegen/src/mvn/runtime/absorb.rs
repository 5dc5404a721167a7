//! Puts a routine that is called from one place only in that place.
//!
//! Its return slot and the `SC` go, and each `RS` becomes a jump to what followed the call. The
//! last needs no jump, so most routines lose three words. Into the program's own code
//! only short routines go, so that its assembly can still be read statement by statement.

use std::collections::{BTreeMap, BTreeSet};

use mvn_core::Opcode;

use crate::mvn::line::Line;

/// In words: the longest routine that goes into the program's code.
const SHORT: usize = 32;

/// `outside` has the labels that the program names.
pub(super) fn absorb(routines: &mut Vec<Vec<Line>>, outside: &BTreeSet<String>) {
    let mut calls = BTreeMap::<String, usize>::new();
    for line in routines.iter().flatten() {
        if let (Some(Opcode::Call), Some(name)) = (line.opcode(), line.named()) {
            *calls.entry(name.to_owned()).or_default() += 1;
        }
    }
    for (name, count) in calls {
        if count > 1 || outside.contains(&name) {
            continue;
        }
        let Some(callee) = routines.iter().position(|lines| lines[0].labels.contains(&name)) else {
            continue;
        };
        let callee = routines.remove(callee);
        let call = Line::naming(Opcode::Call, &name).content;
        for caller in routines.iter_mut() {
            if let Some(at) = caller.iter().position(|line| line.content == call) {
                put_in_place(caller, at, &callee, &name);
            }
        }
    }
}

/// Absorbs into a program's statements the short routines that nothing else calls.
pub(super) fn absorb_into_program(program: &mut Vec<Line>, routines: &mut Vec<Vec<Line>>) {
    for index in (0..routines.len()).rev() {
        let name = routines[index][0].labels[0].clone();
        let call = Line::naming(Opcode::Call, &name).content;
        let everywhere = program.iter().chain(routines.iter().flatten());
        let is_called_once = everywhere.filter(|line| line.content == call).count() == 1;
        let at = program.iter().position(|line| line.content == call && line.span.is_some());
        // One with nothing between its slot and its `RS` might leave a statement with no code.
        let is_short = (3..=SHORT).contains(&routines[index].len());
        let Some(at) = at else { continue };
        if !is_called_once || !is_short {
            continue;
        }
        let callee = routines.remove(index);
        let mut place = program[at..at + 2].to_vec();
        put_in_place(&mut place, 0, &callee, &name);
        // To a debugger it is all part of the statement, and starts where the call did.
        let end = place.len() - 1;
        for line in &mut place[..end] {
            line.span = program[at].span;
        }
        place[0].steps = std::mem::take(&mut program[at].steps);
        place[end].heading.get_or_insert_default();
        program.splice(at..at + 2, place);
    }
}

/// Replaces the call at `at`, which is never a routine's last line.
fn put_in_place(caller: &mut Vec<Line>, at: usize, callee: &[Line], name: &str) {
    let mut body = callee[1..].to_vec();
    let after = &mut caller[at + 1].labels;
    if let Some(last) = body.pop_if(|line| line.opcode() == Some(Opcode::Return)) {
        after.extend(last.labels);
    }
    for line in body.iter_mut().filter(|line| line.opcode() == Some(Opcode::Return)) {
        if after.is_empty() {
            after.push(format!("{name}_BACK"));
        }
        line.content = Line::naming(Opcode::Jump, &after[0]).content;
    }
    let labels = std::mem::take(&mut caller[at].labels);
    if let Some(first) = body.first_mut() {
        first.heading.clone_from(&callee[0].heading);
    }
    caller.splice(at..=at, body);
    caller[at].labels.extend(labels);
}

/// Drops each jump to the line after it.
pub(super) fn drop_needless_jumps(code: &mut Vec<Line>) {
    for at in (1..code.len()).rev() {
        let jump = &code[at - 1];
        let next = &code[at];
        let is_to_next = jump.named().is_some_and(|name| next.labels.iter().any(|it| it == name));
        if jump.opcode() == Some(Opcode::Jump) && is_to_next {
            let jump = code.remove(at - 1);
            code[at - 1].labels.extend(jump.labels);
        }
    }
}

#[cfg(test)]
mod tests {
    use mvn_source::Sources;

    use super::*;
    use crate::mvn::emit::Text;
    use crate::mvn::runtime::pieces;

    fn absorbed(text: &str, outside: &[&str]) -> String {
        let mut pieces = Vec::new();
        pieces::read(text, &BTreeSet::new(), &mut pieces);
        let mut routines = pieces.into_iter().map(|piece| piece.lines).collect();
        absorb(&mut routines, &outside.iter().map(|&name| name.to_owned()).collect());
        let mut code = routines.concat();
        drop_needless_jumps(&mut code);
        let mut text = Text::default();
        text.extend(&code, &Sources::new());
        text.text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// A program of one statement that calls `_A` so many times, and the routines that are left.
    fn program_absorbing(calls: usize, body: &str) -> (Vec<Line>, usize) {
        let mut pieces = Vec::new();
        pieces::read(&format!("_A K =0\n{body} RS _A"), &BTreeSet::new(), &mut pieces);
        let mut routines = vec![pieces.remove(0).lines];
        let span = Some(Sources::new().add("a", "x").span(0..1));
        let mut program = vec![Line { span, ..Line::naming(Opcode::Call, "_A") }; calls];
        program.push(Line::naming(Opcode::Halt, "end"));
        absorb_into_program(&mut program, &mut routines);
        (program, routines.len())
    }

    #[test]
    fn a_short_routine_becomes_part_of_the_one_statement_that_calls_it() {
        let (program, left) = program_absorbing(1, " LV =7\n PD /100\n");
        let lines: Vec<_> =
            program.iter().map(|line| (line.content.spelled().0, line.span.is_some())).collect();
        assert_eq!((lines, left), (vec![("LV", true), ("PD", true), ("HM", false)], 0));
        assert_eq!(program_absorbing(2, " PD /100\n").1, 1);
        assert_eq!(program_absorbing(1, &" PD /100\n".repeat(SHORT)).1, 1);
    }

    #[test]
    fn only_a_routine_with_one_call_in_all_is_absorbed() {
        let callee = "\n\n_B K =0\n JZ _END\n RS _B\n_END PD /100\n RS _B";
        let once = format!("_A K =0\n SC _B\n RS _A{callee}");
        assert_eq!(
            absorbed(&once, &["_A"]),
            "_A K =0 JZ _END JP _B_BACK _END PD /100 _B_BACK RS _A"
        );
        assert!(absorbed(&once, &["_A", "_B"]).contains("SC _B"));
        assert!(absorbed(&once.replace(" SC _B", " SC _B\n SC _B"), &["_A"]).contains("SC _B"));
    }
}
