//! From a module to source that assembles back to the same words, in the same order.
//!
//! Words that control can reach are shown as instructions, and the rest as constants.

use std::collections::{BTreeMap, BTreeSet};

use mvn_core::{Instruction, Memory, Opcode};
use mvn_link::{Address, Item, Module, Operand, Word};

/// Whether an address is relocatable, and its value. Unlike an [`Address`], it sorts.
type Place = (bool, u16);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shown {
    AsInstruction,
    AsConstant,
}

fn place(address: Address) -> Place {
    (address.relocatable, address.value)
}

/// The source of a module.
pub fn disassemble(module: &Module) -> String {
    let mut memory = Memory::default();
    let words: Vec<_> = module.words().map(|word| word.store(&mut memory)).collect();
    let last_at: BTreeMap<_, _> =
        words.iter().enumerate().map(|(index, word)| (place(word.address), index)).collect();
    let code = reachable(module, &words, &last_at);
    let is_code = |word: &Word| {
        code.contains(&place(word.address))
            || (word.operand != Operand::Fixed && word.value > 0xFFF)
    };
    let targets = words.iter().filter_map(|word| match word.operand {
        Operand::Fixed => target(word).filter(|it| is_code(word) && last_at.contains_key(it)),
        _ => target(word),
    });
    let mut names = names(module, targets);
    let first_names: BTreeMap<_, _> =
        names.iter().map(|(place, names)| (*place, names[0].clone())).collect();
    let imports: Vec<_> = module.imports().map(|import| import.name.as_str()).collect();

    let mut source = module.compiled.map(|mark| format!("; {mark}\n")).unwrap_or_default();
    let mut words = words.iter().enumerate();
    let mut next = None;
    for item in &module.items {
        let (index, word) = match item {
            Item::Import(import) => {
                source += &line("", "<", &import.name, "");
                continue;
            }
            Item::Export(export) => {
                source += &line("", ">", &export.name, "");
                continue;
            }
            _ => match words.next() {
                Some(word) => word,
                None => continue,
            },
        };
        let here = place(word.address);
        if next.replace((here.0, here.1 + 2)) != Some(here) {
            source += &origin(here);
        }
        let mut labels =
            if last_at[&here] == index { names.remove(&here).unwrap_or_default() } else { vec![] };
        let label = labels.pop().unwrap_or_default();
        source.extend(labels.iter().map(|other| line(other, "$", "=0", "")));
        let (mnemonic, shown) = if is_code(word) {
            (Instruction(word.value).opcode().mnemonic(), Shown::AsInstruction)
        } else {
            ("K", Shown::AsConstant)
        };
        let operand = operand(word, shown, &first_names, &imports);
        source += &line(&label, mnemonic, &operand, &comment(word, shown));
    }
    for (place, labels) in names {
        source += &origin(place);
        source.extend(labels.iter().map(|label| line(label, "$", "=0", "")));
    }
    source
}

/// The address that a word's operand names, within this module.
fn target(word: &Word) -> Option<Place> {
    let instruction = Instruction(word.value);
    let opcode = instruction.opcode();
    let is_address = opcode.is_jump()
        || opcode.reads_memory()
        || opcode.writes_memory()
        || opcode == Opcode::Halt;
    match word.operand {
        Operand::Relocatable { .. } => Some((true, instruction.operand())),
        Operand::Fixed if is_address => Some((false, instruction.operand())),
        _ => None,
    }
}

fn reachable(module: &Module, words: &[Word], last_at: &BTreeMap<Place, usize>) -> BTreeSet<Place> {
    let word_at = |place: &Place| last_at.get(place).map(|&index| &words[index]);
    let zero = Some((false, 0)).filter(|zero| last_at.contains_key(zero));
    let first = words.first().map(|word| place(word.address));
    let exports: BTreeSet<_> =
        module.exports().filter_map(|export| export.address.map(place)).collect();
    let mut pending: Vec<_> =
        zero.or(first.filter(|it| !exports.contains(it))).into_iter().collect();
    // A subroutine is told by the `RS` that names its first word.
    let returns = words.iter().filter(|word| Instruction(word.value).opcode() == Opcode::Return);
    let subroutines = returns.filter_map(target).filter(|slot| exports.contains(slot));
    pending.extend(subroutines.map(|(moves, slot)| (moves, slot + 2)));
    let mut reached = BTreeSet::new();
    while let Some(here) = pending.pop() {
        let Some(word) = word_at(&here) else { continue };
        if !reached.insert(here) {
            continue;
        }
        let opcode = Instruction(word.value).opcode();
        // A zero amid code is a word that the program fills in before running it.
        let to_be_patched = word.value == 0 && word.operand == Operand::Fixed;
        if opcode.continues() || to_be_patched {
            pending.push((here.0, here.1 + 2));
        }
        match target(word) {
            Some(to) if opcode.is_jump() && !to_be_patched => pending.push(to),
            Some((moves, slot)) if opcode == Opcode::Call => pending.push((moves, slot + 2)),
            _ => {}
        }
    }
    reached.retain(|here| {
        word_at(here).is_some_and(|word| word.value != 0 || word.operand != Operand::Fixed)
    });
    reached
}

/// The exported names of each place, and a made-up one for each other target.
fn names(module: &Module, targets: impl Iterator<Item = Place>) -> BTreeMap<Place, Vec<String>> {
    let mut names: BTreeMap<_, Vec<String>> = BTreeMap::new();
    for export in module.exports() {
        if let Some(known) = export.address.map(|address| names.entry(place(address)).or_default())
            && !known.contains(&export.name)
        {
            known.push(export.name.clone());
        }
    }
    let taken = module.exports().map(|it| &it.name).chain(module.imports().map(|it| &it.name));
    let taken: BTreeSet<_> = taken.map(|name| name.to_uppercase()).collect();
    for (moves, address) in targets {
        names.entry((moves, address)).or_insert_with(|| {
            let mut name = format!("{}{address:03X}", if moves { 'R' } else { 'L' });
            while taken.contains(&name) {
                name.push('_');
            }
            vec![name]
        });
    }
    names
}

fn operand(word: &Word, shown: Shown, names: &BTreeMap<Place, String>, imports: &[&str]) -> String {
    let name = target(word).and_then(|place| names.get(&place)).map(String::as_str);
    let (name, addend) = match word.operand {
        Operand::Relocatable { addend } => (name, addend),
        Operand::Imported { import, addend } => (imports.get(usize::from(import)).copied(), addend),
        _ if shown == Shown::AsInstruction => (name, 0),
        _ => (None, 0),
    };
    match name {
        Some(name) if addend == 0 => name.to_owned(),
        Some(name) => format!("{name}{addend:+}"),
        None if shown == Shown::AsInstruction => format!("/{:03X}", word.value & 0xFFF),
        None => format!("/{:04X}", word.value),
    }
}

fn comment(word: &Word, shown: Shown) -> String {
    let numbers = format!("{:03X}: {:04X}", word.address.value, word.value);
    let bytes = word.value.to_be_bytes();
    let signed = word.value.cast_signed();
    if shown == Shown::AsInstruction || word.operand != Operand::Fixed {
        numbers
    } else if bytes.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        format!("{numbers}  {signed}  \"{}\"", bytes.escape_ascii())
    } else {
        format!("{numbers}  {signed}")
    }
}

fn origin((relocatable, address): Place) -> String {
    line("", if relocatable { "&" } else { "@" }, &format!("/{address:03X}"), "")
}

fn line(label: &str, operation: &str, operand: &str, comment: &str) -> String {
    let code = format!("{label:7} {operation:3} {operand:10}");
    if comment.is_empty() {
        format!("{}\n", code.trim_end())
    } else {
        format!("{code} ; {comment}\n")
    }
}
