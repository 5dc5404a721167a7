//! Joining modules: place them, resolve their imports, move their words.
//!
//! Each module first gets a base, which is added to all that is relocatable in it. The exports of
//! all are then known, so the modules are copied one by one, with each operand given its last value.

use std::collections::{BTreeMap, HashMap};

use mvn_core::MEMORY_SIZE;
use mvn_source::{Diagnostic, Diagnostics, text};

use crate::module::Stage;
use crate::overlap::{self, Claim};
use crate::place::Part;
use crate::symbols::Symbols;
use crate::{Address, Export, Generation, Item, Label, Module, Operand, Word, place};

/// How modules are placed and what comes out.
///
/// A `rule` of `None` means that of the inputs' own generation, else the classic one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// An executable, with each module where it overlaps nothing.
    Fit,
    /// An executable, placed as an original linker and relocator would.
    AtBase {
        /// Whose placement.
        rule: Option<Generation>,
        /// Where relocatable offset 0 goes.
        base: u16,
    },
    /// A module that can still be moved.
    Relocatable {
        /// Whose placement.
        rule: Option<Generation>,
        /// Imports that no module supplies stay open.
        partial: bool,
    },
}

/// The result of a link.
#[derive(Clone, Debug)]
pub struct Linked {
    pub(crate) module: Module,
    pub(crate) parts: Vec<Part>,
}

impl Linked {
    /// All the modules as one.
    pub fn module(&self) -> &Module {
        &self.module
    }
}

/// Links modules in the order given. Where absolute words overlap, the later win.
pub fn link(modules: &[Module], layout: Layout, diagnostics: &mut Diagnostics) -> Option<Linked> {
    let errors = diagnostics.error_count();
    let bases = bases(modules, layout, diagnostics);
    let parts: Vec<_> = modules.iter().zip(&bases).map(|(it, &base)| Part::new(it, base)).collect();
    let symbols = Symbols::collect(modules, diagnostics);
    if let Some(error) = overflow(modules, &parts) {
        diagnostics.push(error);
        return None;
    }
    let claims = modules.iter().zip(&bases).enumerate().flat_map(|(index, (module, &base))| {
        let group = move |word: &Word| Some((index, word.address.relocatable));
        module.words().map(move |word| Claim { word, base, module, group: group(word) })
    });
    // Until the base is chosen, nothing says where relocatable words lie among absolute ones.
    let stays_relocatable = matches!(layout, Layout::Relocatable { .. });
    let (moving, fixed): (Vec<_>, Vec<_>) =
        claims.partition(|claim| stays_relocatable && claim.word.address.relocatable);
    overlap::warn(moving.into_iter(), diagnostics);
    overlap::warn(fixed.into_iter(), diagnostics);

    let mut linker = Linker {
        symbols,
        bases: &bases,
        stays_relocatable,
        partial: matches!(layout, Layout::Relocatable { partial: true, .. }),
        open_imports: HashMap::new(),
        output: Module::new(modules.first().map_or("", |first| &first.name)),
        diagnostics,
    };
    for (module, &base) in modules.iter().zip(&bases) {
        linker.copy(module, base);
    }
    let mut module = linker.output;
    module.stage = if linker.partial { Stage::PartlyLinked } else { Stage::Linked };
    module.compiled = modules.iter().find_map(|module| module.compiled);
    (diagnostics.error_count() == errors).then_some(Linked { module, parts })
}

fn bases(modules: &[Module], layout: Layout, diagnostics: &mut Diagnostics) -> Vec<u32> {
    let by_rule = |rule: Option<Generation>, base: u16| {
        let moves = |module: &&Module| module.words().any(|word| word.address.relocatable);
        let own = modules.iter().filter(moves).chain(modules).find_map(|module| module.generation);
        let offsets = place::by_rule(modules, rule.or(own).unwrap_or_default());
        offsets.into_iter().map(|offset| offset + u32::from(base)).collect()
    };
    match layout {
        Layout::Fit => place::to_fit(modules),
        Layout::Relocatable { rule, .. } => by_rule(rule, 0),
        Layout::AtBase { rule, base } => {
            if base % 2 == 1 {
                let cause = text!("the base {base:03X} is odd", "a base {base:03X} é ímpar");
                diagnostics.push(Diagnostic::warning("odd-origin", cause).help(text!(
                    "words take two bytes, so bases are normally even",
                    "uma palavra ocupa dois bytes, e por isso a base costuma ser par"
                )));
            }
            by_rule(rule, base)
        }
    }
}

fn overflow(modules: &[Module], parts: &[Part]) -> Option<Diagnostic> {
    let outside = |word: &&Word, base| word.bytes(base).end > MEMORY_SIZE;
    let (name, word) = modules.iter().zip(parts).find_map(|(module, part)| {
        Some((&module.name, module.words().find(|word| outside(word, part.base))?))
    })?;
    let excess = parts.iter().map(Part::end).max()? - MEMORY_SIZE;
    let mut largest: Vec<_> = parts.iter().map(|part| (part.size(), &part.name)).collect();
    largest.sort_by_key(|&(size, _)| std::cmp::Reverse(size));
    let sizes: Vec<_> =
        largest.iter().take(8).map(|(size, name)| format!("`{name}` {size}")).collect();
    let sizes = sizes.join(", ");
    let unit = if excess == 1 { "byte" } else { "bytes" };
    let error = Diagnostic::error(text!(
        "`{name}` does not fit in memory: the program ends {excess} {unit} past FFF",
        "`{name}` não cabe na memória: o programa termina {excess} {unit} depois de FFF"
    ));
    Some(
        error
            .at(word.span)
            .help(text!("bytes by module: {sizes}", "bytes por módulo: {sizes}"))
            .help(text!(
                "use a lower base or origin, or reserve less space",
                "use uma base ou origem mais baixa, ou reserve menos espaço"
            )),
    )
}

struct Linker<'a> {
    symbols: Symbols<'a>,
    bases: &'a [u32],
    stays_relocatable: bool,
    partial: bool,
    open_imports: HashMap<String, u16>,
    output: Module,
    diagnostics: &'a mut Diagnostics,
}

/// What became of an import.
#[derive(Clone, Copy)]
enum Binding {
    Found(Address),
    Open(u16),
    Missing,
}

impl Linker<'_> {
    fn copy(&mut self, module: &Module, base: u32) {
        // An import that stays open is copied only from the first module that has it.
        let mut next_new = self.open_imports.len() as u16;
        let bindings = self.bind(module);
        let mut imports = bindings.iter();
        for item in &module.items {
            let copy = match item {
                Item::Word(word) => Item::Word(self.word(word, base, &bindings, module)),
                Item::Import(import) => match imports.next() {
                    Some(&Binding::Open(number)) if number == next_new => {
                        next_new += 1;
                        Item::Import(import.clone())
                    }
                    _ => continue,
                },
                Item::Export(export) if self.stays_relocatable => {
                    let address = export.address.map(|address| self.moved(address, base));
                    Item::Export(Export { address, ..export.clone() })
                }
                Item::Export(_) => continue,
            };
            self.output.items.push(copy);
        }
        for label in &module.labels {
            let address = self.moved(label.address, base);
            self.output.labels.push(Label { address, ..label.clone() });
        }
        self.copy_variables_and_routines(module);
        self.warn_of_unrecorded_space(module, base);
    }

    fn copy_variables_and_routines(&mut self, module: &Module) {
        if module.source_map.is_some() {
            self.output.source_map.clone_from(&module.source_map);
        }
        let earlier = self.output.variables.len();
        self.output.variables.extend_from_slice(&module.variables);
        for mut routine in module.routines.iter().cloned() {
            for index in routine.variables.iter_mut().chain(&mut routine.parameter_in_ac) {
                *index = index.saturating_add(earlier);
            }
            self.output.routines.push(routine);
        }
    }

    fn moved(&self, address: Address, base: u32) -> Address {
        Address {
            value: address.placed(base).min(0xFFFF) as u16,
            relocatable: address.relocatable && self.stays_relocatable,
        }
    }

    fn bind(&mut self, module: &Module) -> Vec<Binding> {
        let mut first_uses = BTreeMap::new();
        for word in module.words() {
            if let Operand::Imported { import, .. } = word.operand {
                first_uses.entry(usize::from(import)).or_insert(word.span);
            }
        }
        let mut bindings = Vec::new();
        for (index, import) in module.imports().enumerate() {
            let next_open = self.open_imports.len() as u16;
            bindings.push(match (self.symbols.find(&import.name), first_uses.get(&index)) {
                (Some(found), _) => {
                    Binding::Found(self.moved(found.address, self.bases[found.module]))
                }
                (None, _) if self.partial => Binding::Open(
                    *self.open_imports.entry(import.name.clone()).or_insert(next_open),
                ),
                (None, _) if self.diagnostics.is_full() => Binding::Missing,
                (None, Some(&first_use)) => {
                    self.diagnostics.push(self.symbols.missing(import, module, first_use));
                    Binding::Missing
                }
                (None, None) => {
                    self.diagnostics
                        .push(unused_import(&import.name, &module.name).at(import.span));
                    Binding::Missing
                }
            });
        }
        bindings
    }

    fn word(&mut self, word: &Word, base: u32, bindings: &[Binding], module: &Module) -> Word {
        let copy = Word { address: self.moved(word.address, base), ..*word };
        let (target, addend) = match word.operand {
            Operand::Fixed => return copy,
            Operand::Relocatable { addend } => {
                (self.moved(Address { value: word.value & 0xFFF, relocatable: true }, base), addend)
            }
            Operand::Imported { import, addend } => match bindings.get(usize::from(import)) {
                Some(&Binding::Found(target)) => (target, addend),
                Some(&Binding::Open(import)) => {
                    return Word { operand: Operand::Imported { import, addend }, ..copy };
                }
                _ => return copy,
            },
        };
        let sum = i32::from(target.value) + i32::from(addend);
        let (field, addend) = match sum {
            0..=0xFFF => (sum as u16, 0),
            ..0 if target.relocatable => (target.value & 0xFFF, addend),
            _ => {
                self.diagnostics.push(operand_outside_memory(&module.name, sum).at(word.span));
                (0, 0)
            }
        };
        let operand =
            if target.relocatable { Operand::Relocatable { addend } } else { Operand::Fixed };
        Word { value: word.value & 0xF000 | field, operand, ..copy }
    }

    fn warn_of_unrecorded_space(&mut self, module: &Module, base: u32) {
        let words = module.words().filter(|word| word.address.relocatable);
        let end = words.map(|word| word.address.value + 2).max().unwrap_or(0);
        let followed = self.bases.iter().any(|&other| other > base);
        if followed
            && let Some(offset) = place::unrecorded_space(module).filter(|&it| it >= end).min()
        {
            self.diagnostics.push(trailing_reserve(&module.name, u32::from(offset) + base));
        }
    }
}

fn unused_import(name: &str, user: &str) -> Diagnostic {
    let cause = text!(
        "no module exports `{name}`, which `{user}` imports but does not use",
        "nenhum módulo exporta `{name}`, que `{user}` importa, mas não usa"
    );
    Diagnostic::warning("unused-import", cause).help(text!(
        "remove the import: the original tools would refuse it",
        "remova a importação: as ferramentas originais dariam erro"
    ))
}

fn operand_outside_memory(name: &str, value: i32) -> Diagnostic {
    let sign = if value < 0 { "-" } else { "" };
    let size = value.abs();
    let cause = text!(
        "an operand in `{name}` comes to {sign}{size:03X}, which is outside memory",
        "um operando de `{name}` resulta em {sign}{size:03X}, que está fora da memória"
    );
    Diagnostic::error(cause).help(text!(
        "addresses go from 000 to FFF; use another base, or a smaller offset",
        "os endereços vão de 000 a FFF; use outra base, ou um deslocamento menor"
    ))
}

fn trailing_reserve(name: &str, address: u32) -> Diagnostic {
    let cause = text!(
        "`{name}` uses {address:03X}, past its last word, and the next module may overlay that space",
        "`{name}` usa {address:03X}, depois da sua última palavra, e o módulo seguinte pode ocupar esse espaço"
    );
    Diagnostic::warning("trailing-reserve", cause).help(text!(
        "modern objects do not record a final `$`; end its source with `K /0`, or link it last",
        "objetos modernos não registram um `$` final; termine o código-fonte com `K /0`, ou ligue esse módulo por último"
    ))
}
