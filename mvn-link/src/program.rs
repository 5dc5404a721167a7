//! A linked program as a machine and a debugger need it.

use std::sync::Arc;

use mvn_core::{LAST_WORD, MEMORY_SIZE, Memory, Model};
use mvn_source::Variable;

use crate::{Address, Compiled, Content, Label, Linked, Routine, SourceMap, Word};

/// Words at fixed addresses, with what is known of their source.
#[derive(Clone, Debug, Default)]
pub struct Program {
    words: Vec<Word>,
    /// For each byte, the index of the word that last loaded it.
    owners: Vec<Option<u32>>,
    /// The labels, in the order of their addresses.
    labels: Vec<Label>,
    variables: Vec<Variable>,
    routines: Vec<Routine>,
    source_map: Option<Arc<SourceMap>>,
    compiled: Option<Compiled>,
}

impl Word {
    /// Stores it, and returns it as a whole word: a single byte takes its neighbour from memory.
    pub fn store(&self, memory: &mut Memory) -> Self {
        if let Some(bytes) = memory.bytes_mut().get_mut(self.bytes(0)) {
            bytes.copy_from_slice(&self.value.to_be_bytes()[2 - self.size() as usize..]);
        }
        if self.content != Content::Byte {
            return *self;
        }
        let address = Address { value: self.address.value.min(LAST_WORD), ..self.address };
        Self::new(address, memory.word(address.value).unwrap_or(0), Content::Unknown, self.span)
    }
}

impl Program {
    /// The program that an executable link gave. On `modern`, reserved space is not loaded.
    pub fn new(linked: &Linked, model: Model) -> Self {
        let module = linked.module();
        let loaded = |word: &&Word| model != Model::Modern || word.content != Content::Reserved;
        let words = module.words().filter(loaded).copied().collect();
        let mut program = Self::default();
        program.overlay(&Self {
            words,
            owners: Vec::new(),
            labels: module.labels.clone(),
            variables: module.variables.clone(),
            routines: module.routines.clone(),
            source_map: module.source_map.clone(),
            compiled: module.compiled,
        });
        program
    }

    /// Adds a program that is loaded over this one. Labels go with the words they named.
    pub fn overlay(&mut self, later: &Self) {
        self.labels.retain(|label| {
            later.labels.is_empty() || later.word_at(label.address.value).is_none()
        });
        if later.word_at(0).is_some() || later.compiled.is_some() {
            self.compiled = later.compiled;
            self.variables = later.variables.clone();
            self.routines = later.routines.clone();
            self.source_map = later.source_map.clone();
        }
        self.owners.resize(MEMORY_SIZE, None);
        for word in &later.words {
            if let Some(owners) = self.owners.get_mut(word.bytes(0)) {
                owners.fill(Some(self.words.len() as u32));
            }
            self.words.push(*word);
        }
        self.labels.extend_from_slice(&later.labels);
        self.labels.sort_by_key(|label| label.address.value);
    }

    /// Stores its words; the rest of memory is left as it is.
    pub fn load(&self, memory: &mut Memory) {
        for word in &self.words {
            word.store(memory);
        }
    }

    /// Where `model` starts it.
    pub fn entry(&self, model: Model) -> u16 {
        match (model, self.words.first()) {
            (Model::Modern, _) | (_, None) => 0,
            (Model::Standard, _) if self.word_at(0).is_some() => 0,
            (_, Some(first)) => first.address.value,
        }
    }

    /// The words that end up in memory, in the order of their addresses.
    pub fn words(&self) -> impl Iterator<Item = &Word> {
        (0..MEMORY_SIZE as u16).filter_map(|address| self.word_at(address))
    }

    /// The word that starts at `address`.
    pub fn word_at(&self, address: u16) -> Option<&Word> {
        self.word_over(address).filter(|word| word.address.value == address)
    }

    /// The word that the byte at `address` belongs to.
    pub fn word_over(&self, address: u16) -> Option<&Word> {
        Some(&self.words[(*self.owners.get(usize::from(address))?)? as usize])
    }

    /// Its labels, in the order of their addresses.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// The address of the label with this spelling, or else of one that differs only in case.
    pub fn address_of(&self, name: &str) -> Option<u16> {
        let exact = self.labels.iter().find(|label| label.name == name);
        let folded = || self.labels.iter().find(|it| it.name.to_uppercase() == name.to_uppercase());
        exact.or_else(folded).map(|label| label.address.value)
    }

    /// The first label of exactly this address. Memory that routines take turns to use has none.
    pub fn label_at(&self, address: u16) -> Option<&str> {
        if self.source_map().is_some_and(|map| map.shared.contains(&address)) {
            return None;
        }
        let first = self.labels.partition_point(|label| label.address.value < address);
        let label = self.labels.get(first).filter(|label| label.address.value == address)?;
        Some(&label.name)
    }

    /// A name for an address, such as `LOOP` or `LOOP+4`, if a label leads up to it.
    pub fn name_of(&self, address: u16) -> Option<String> {
        let before = &self.labels[..self.labels.partition_point(|it| it.address.value <= address)];
        let start = before.last()?.address.value;
        let name = self.label_at(start)?;
        let unbroken = (start..=address).all(|byte| self.word_over(byte).is_some());
        match address - start {
            0 => Some(name.to_owned()),
            offset => unbroken.then(|| format!("{name}+{offset}")),
        }
    }

    /// The variables of a compiled program.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The user's routines in a compiled program. A variable that none lists is a global or
    /// main's. Of several with one name, the first is the one that the name means.
    pub fn routines(&self) -> &[Routine] {
        &self.routines
    }

    /// What a debugger needs, if the program was compiled from a source that is at hand.
    pub fn source_map(&self) -> Option<&SourceMap> {
        self.source_map.as_deref()
    }

    /// The mark that a compiler left, if the program was compiled.
    pub fn compiled(&self) -> Option<Compiled> {
        self.compiled
    }
}
