//! The runtime library: relocatable modules, of which a program gets only those that it uses.
//!
//! In the files, `;;;` starts a module. A module lists its exports; whatever else it names and
//! does not define is imported. Constants are imported too, from the program's one pool, under
//! names that spell their values: `_10`, `_N1`, `_H8000`.

use std::collections::{BTreeSet, HashSet};
use std::sync::LazyLock;

use mvn_link::{Address, Import, Item, Module, needed_from};
use mvn_source::{Diagnostics, Sources};

const FILES: [&str; 7] = [
    include_str!("control.asm"),
    include_str!("words.asm"),
    include_str!("long.asm"),
    include_str!("text.asm"),
    include_str!("digits.asm"),
    include_str!("float.asm"),
    include_str!("float_text.asm"),
];

/// The modules that a program needs.
#[derive(Default)]
pub(super) struct Runtime {
    pub modules: Vec<Module>,
    /// Their code without imports and exports, to follow the program's in one file.
    pub text: String,
    /// What they import that only the program can supply.
    pub wants: BTreeSet<String>,
}

impl Runtime {
    pub(super) fn supplying(names: &BTreeSet<String>, sources: &mut Sources) -> Self {
        let mut user = Module::new("");
        let import = |name: &String| {
            Item::Import(Import { name: name.clone(), declared_at: Address::default(), span: None })
        };
        user.items.extend(names.iter().map(import));
        let mut runtime = Self::default();
        runtime.modules = needed_from(&user, |name| {
            let Some(text) = modules().find(|text| exports(text).any(|it| it == name)) else {
                runtime.wants.insert(name.to_owned());
                return None;
            };
            runtime.text += "\n";
            runtime.text.extend(
                text.lines().filter(|line| !matches!(fields(line)[..], [">", _])).map(tidy),
            );
            Some(assemble(text, sources))
        });
        runtime
    }

    pub(super) fn words(&self) -> usize {
        self.modules.iter().map(|module| module.words().count()).sum()
    }
}

fn modules() -> impl Iterator<Item = &'static str> {
    static MODULES: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let split = |file: &'static str| {
            let starts: Vec<_> =
                file.match_indices(";;;").map(|(at, _)| at).chain([file.len()]).collect();
            (1..starts.len()).map(move |next| file[starts[next - 1]..starts[next]].trim_end())
        };
        FILES.into_iter().flat_map(split).collect()
    });
    MODULES.iter().copied()
}

fn fields(line: &str) -> Vec<&str> {
    line.split(';').next().unwrap_or_default().split_whitespace().collect()
}

fn exports(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().skip_while(|line| line.starts_with(';'));
    lines.map_while(|line| Some(line.trim_start().strip_prefix('>')?.trim()))
}

/// A line in the columns of generated code.
fn tidy(line: &str) -> String {
    let comment =
        line.split_once(';').map(|(_, comment)| comment.trim_start_matches(';').trim_end());
    match fields(line)[..] {
        [label, operation, operand] => super::emit::columns(label, operation, operand, comment),
        [operation, operand] => super::emit::columns("", operation, operand, comment),
        _ if comment == Some("") => String::new(),
        _ => comment.map_or("\n".to_owned(), |comment| format!(";{comment}\n")),
    }
}

fn assemble(text: &str, sources: &mut Sources) -> Module {
    let lines: Vec<_> = text.lines().map(fields).collect();
    let defined: HashSet<_> =
        lines.iter().filter(|line| line.len() == 3).map(|line| line[0]).collect();
    let operands = lines.iter().filter_map(|line| line.last()?.split('+').next());
    let imports: BTreeSet<_> =
        operands.filter(|name| name.starts_with('_') && !defined.contains(name)).collect();
    let mut source: String =
        imports.into_iter().map(|name| super::emit::columns("", "<", name, None)).collect();
    source += &super::emit::columns("", "&", "/000", None);
    source.extend(text.lines().map(tidy));
    let file =
        sources.add(&format!("runtime{}", exports(text).next().unwrap_or_default()), &source);
    // A test assembles every module; were one to fail, the link would name what is missing.
    mvn_asm::assemble(&file, &mvn_asm::Options::default(), &mut Diagnostics::new())
        .unwrap_or_default()
}

/// The name of a pooled constant.
pub(super) fn constant_name(value: u16) -> String {
    match value.cast_signed() {
        number @ 0..4094 => format!("_{number}"),
        number @ -4095..0 => format!("_N{}", -number),
        _ => format!("_H{value:04X}"),
    }
}

/// The value that a name spells, if it does.
pub(super) fn constant_value(name: &str) -> Option<u16> {
    let name = name.strip_prefix('_')?;
    match (name.strip_prefix('H'), name.strip_prefix('N')) {
        (Some(digits), _) => u16::from_str_radix(digits, 16).ok(),
        (_, Some(digits)) => digits.parse().ok().map(u16::wrapping_neg),
        _ => name.parse().ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_module_assembles_and_no_label_is_in_two() {
        let everything = modules().flat_map(exports).map(str::to_owned).collect();
        let runtime = Runtime::supplying(&everything, &mut Sources::new());
        assert_eq!(runtime.modules.len(), modules().count());
        assert!(runtime.modules.iter().all(|module| module.words().count() > 0));
        let mut labels = HashSet::new();
        for label in runtime.modules.iter().flat_map(|module| &module.labels) {
            assert!(
                labels.insert(&label.name) && constant_value(&label.name).is_none(),
                "{}",
                label.name
            );
        }
        let not_constants = runtime
            .wants
            .iter()
            .filter(|name| constant_value(name).map(constant_name).as_ref() != Some(name));
        assert_eq!(not_constants.collect::<Vec<_>>(), ["_DIGITS", "_ERROR", "_STACK_LIMIT"]);
    }
}
