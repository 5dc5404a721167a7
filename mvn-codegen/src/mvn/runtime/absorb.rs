//! Puts a routine that is called from one place only in that place.
//!
//! Its return slot and the `SC` go, and each `RS` becomes a jump to what followed the call. A jump
//! to the next line is then dropped, so most routines lose three words. The program's own calls
//! stay, so that its assembly still reads `SC _PUT_DECIMAL`.

use std::collections::{BTreeMap, BTreeSet};

use mvn_core::Opcode;

use crate::mvn::line::Line;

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

/// Replaces the call at `at`, which is never a routine's last line.
fn put_in_place(caller: &mut Vec<Line>, at: usize, callee: &[Line], name: &str) {
    if caller[at + 1].labels.is_empty() {
        caller[at + 1].labels.push(format!("{name}_BACK"));
    }
    let back = Line::naming(Opcode::Jump, &caller[at + 1].labels[0]).content;
    let mut body = callee[1..].to_vec();
    for line in body.iter_mut().filter(|line| line.opcode() == Some(Opcode::Return)) {
        line.content = back.clone();
    }
    body[0].heading.clone_from(&callee[0].heading);
    body[0].labels.append(&mut caller[at].labels);
    caller.splice(at..=at, body);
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
