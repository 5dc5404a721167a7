//! What the source says of its variables, beyond what a [`Symbol`] holds.

use mvn_source::{Lifetime, Shape};

use crate::{FunctionId, Home, Program, Symbol, Var};

/// A variable as the source declares it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    /// The function that declares it, wherever its value lives. A global's is main.
    pub owner: FunctionId,
    /// Its type, with what its pointers point to.
    pub shape: Shape,
    /// Where its function reads it. [Keeping](Program::keep) it moves only the symbol's home.
    pub home: Home,
    /// How long it lives.
    pub lifetime: Lifetime,
    /// The source forbids assigning it, so the compiler may have used its value already.
    pub is_constant: bool,
    /// Every call of a recursive function has it in the same global. This local then holds the
    /// value that it had in the call before.
    pub saved_in: Option<Var>,
}

impl Declaration {
    fn of(symbol: &Symbol, owner: FunctionId) -> Self {
        let (owner, lifetime) = match symbol.home {
            Home::Local(owner, _) => (owner, Lifetime::Local),
            _ if symbol.scope.is_some() => (owner, Lifetime::Local),
            _ => (owner, Lifetime::Static),
        };
        let shape = symbol.shape.clone();
        Self { owner, shape, home: symbol.home, lifetime, is_constant: false, saved_in: None }
    }
}

impl Program {
    /// Adds a variable that the source declares in `owner`. A global's owner is main. One that has
    /// a scope is taken for a local; the result is there to say otherwise.
    pub fn add_symbol(&mut self, mut symbol: Symbol, owner: FunctionId) -> &mut Declaration {
        let declaration = Declaration::of(&symbol, owner);
        symbol.shape = symbol.shape.plain();
        self.symbols.push(symbol);
        self.declarations.entry(self.symbols.len() - 1).insert_entry(declaration).into_mut()
    }

    /// The function that declares the symbol with this index, wherever its value lives.
    pub fn owner_of(&self, symbol: usize) -> FunctionId {
        match (self.declarations.get(&symbol), self.symbols.get(symbol)) {
            (Some(declaration), _) => declaration.owner,
            (None, Some(&Symbol { home: Home::Local(owner, _), .. })) => owner,
            _ => Self::MAIN,
        }
    }

    /// Each symbol, with its declaration.
    pub fn declarations(&self) -> impl Iterator<Item = (&Symbol, Declaration)> {
        self.symbols.iter().enumerate().map(|(index, symbol)| {
            let known = self.declarations.get(&index).cloned();
            (symbol, known.unwrap_or_else(|| Declaration::of(symbol, Self::MAIN)))
        })
    }

    /// The declaration of a symbol that was [added](Self::add_symbol), to change.
    pub fn declaration_mut(&mut self, symbol: usize) -> Option<&mut Declaration> {
        self.declarations.get_mut(&symbol)
    }
}
