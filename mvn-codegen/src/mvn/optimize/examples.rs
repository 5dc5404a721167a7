//! Routines as text, for the passes' tests.
//!
//! Each line is a block, numbered from 0, and is indented by a `>` for each loop that it is in.
//! Steps are parted by `;`. A number is a constant, `t1` a temporary, `p1` a patched instruction,
//! and a letter one of the user's variables. `JZ 1 2` goes to block 1 if AC is zero, else to 2.

use mvn_ir::{Function, Type, Var};

use crate::mvn::code::{Action, Block, End, Place, Routine, Step};

const NAMES: [&str; 9] = ["a", "b", "c", "i", "x", "y", "t1", "t2", "t3"];

/// Asserts that a pass makes `after` of `before`. Blocks that cannot run are not compared.
#[track_caller]
pub(super) fn check(pass: impl Fn(&mut Routine, &Function), before: &str, after: &str) {
    let mut function = Function::default();
    for name in NAMES {
        function.add_local(name, Type::I16, !name.starts_with('t'));
    }
    let mut routine = parse(before);
    pass(&mut routine, &function);
    assert_eq!(summary(&routine), summary(&parse(after)));
}

/// Asserts that a pass leaves a routine alone.
#[track_caller]
pub(super) fn check_kept(pass: impl Fn(&mut Routine, &Function), text: &str) {
    check(pass, text, text);
}

fn summary(routine: &Routine) -> Vec<(usize, Vec<Action>, End)> {
    let mut blocks = Vec::new();
    for (id, block) in routine.blocks.iter().enumerate() {
        if routine.reachable().contains(&id) {
            blocks.push((id, block.steps.iter().map(|step| step.action).collect(), block.end));
        }
    }
    blocks
}

pub(in crate::mvn) fn parse(text: &str) -> Routine {
    let mut blocks = Vec::new();
    for (origin, line) in text.trim().lines().enumerate() {
        let depth = line.matches('>').count() as u32;
        let line = line.replace('>', "");
        let mut parts: Vec<Vec<_>> =
            line.split(';').map(|part| part.split_whitespace().collect()).collect();
        let end = end(&parts.pop().unwrap());
        let steps = parts.iter().map(|words| Step::new(action(words), None)).collect();
        blocks.push(Block { steps, end, end_span: None, depth, origin });
    }
    Routine { id: 0, blocks }
}

fn end(words: &[&str]) -> End {
    let target = |at: usize| words[at].parse().unwrap();
    match words[0] {
        "JP" => End::Jump(target(1)),
        "JZ" => End::IfZero([target(1), target(2)]),
        "JN" => End::IfNegative([target(1), target(2)]),
        "RS" => End::Return { gives_ac: false },
        "HM" => End::Halt,
        other => panic!("`{other}` ends no block"),
    }
}

fn action(words: &[&str]) -> Action {
    match *words {
        ["LD", operand] => Action::Load(place(operand)),
        ["AD", operand] => Action::Add(place(operand)),
        ["SB", operand] => Action::Subtract(place(operand)),
        ["ML", operand] => Action::Multiply(place(operand)),
        ["DV", operand] => Action::Divide(place(operand)),
        ["MM", operand] => Action::Store(place(operand)),
        ["fetch", patch] => Action::Fetch(patch[1..].parse().unwrap()),
        ["deposit", patch] => Action::Deposit(patch[1..].parse().unwrap()),
        ["PD"] => Action::Put,
        ["mark"] => Action::Mark(0),
        _ => panic!("{words:?} is no action"),
    }
}

fn place(word: &str) -> Place {
    if let Some(index) = NAMES.iter().position(|&name| name == word) {
        return Place::Var(0, Var { is_global: false, index: index as u32, ty: Type::I16 });
    }
    if let Some(patch) = word.strip_prefix('p') {
        return Place::Patch(patch.parse().unwrap());
    }
    match word.strip_prefix('/') {
        Some(hex) => Place::number(i64::from_str_radix(hex, 16).unwrap()),
        None => Place::number(word.parse::<i64>().unwrap()),
    }
}
