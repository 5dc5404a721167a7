//! Globals and functions, which may be declared many times and are defined once.
//!
//! Every declaration at the top level is taken before any function's body, so that a function may
//! be used before its definition. An `extern` or a prototype in a block then means what the top
//! level has under that name, even if a local hides it.

use std::collections::HashMap;
use std::rc::Rc;

use mvn_ir::{Home, Program};
use mvn_source::{Diagnostic, Lifetime, Span, text};

use super::declarations::declared_twice;
use super::functions::Signature;
use super::initializers::Start;
use super::scopes::{Meaning, Variable};
use super::{Fault, Lowered, Lowering, Place, fault};
use crate::ast::{Declarator, Name, Storage};
use crate::types::{FunctionType, Qualified, Ty};

#[derive(Default)]
pub(super) struct Linkage {
    /// The first declaration of each name.
    firsts: HashMap<String, First>,
    globals: HashMap<String, Global>,
    /// The number of the item at the top level that is being lowered.
    pub item: usize,
}

struct First {
    span: Span,
    ty: Ty,
    is_static: bool,
    item: usize,
}

#[derive(Clone)]
struct Global {
    variable: Variable,
    home: Home,
    /// Some declaration of it is not `extern`, or has a value.
    is_defined: bool,
    initialized_at: Option<Span>,
    used_at: Option<Span>,
}

impl Lowering<'_> {
    /// Holds a declaration to the earlier ones of the same name.
    fn link(&mut self, name: Name, ty: &Ty, storage: Storage) -> Lowered<()> {
        let is_static = storage == Storage::Static;
        let item = self.linkage.item;
        let Some(first) = self.linkage.firsts.get_mut(name.text) else {
            let first = First { span: name.span, ty: ty.clone(), is_static, item };
            self.linkage.firsts.insert(name.text.to_owned(), first);
            return Ok(());
        };
        if !first.ty.agrees_with(ty) {
            return Err(disagreement(
                name,
                first.span,
                self.types.declaration(&first.ty, name.text),
            ));
        }
        // `extern`, and a function with neither word, follow a `static` that comes before them.
        let follows = storage == Storage::Extern
            || (storage == Storage::Plain && matches!(ty, Ty::Function(_)));
        if first.is_static != is_static && !(follows && first.item <= item) {
            return Err(static_and_not(name, first.span));
        }
        let says_little = match &first.ty {
            Ty::Array(_, length) => *length == 0,
            Ty::Function(function) => function.is_open,
            _ => false,
        };
        if says_little {
            first.ty = ty.clone();
        }
        Ok(())
    }

    /// Declares a function, and gives the signature that it has so far.
    pub(super) fn declare_function(
        &mut self,
        name: Name,
        ty: &Rc<FunctionType>,
        storage: Storage,
    ) -> Lowered<&mut Signature> {
        if storage == Storage::Static && self.scopes.is_in_a_function() {
            return Err(static_in_a_block(name.span));
        }
        self.link(name, &Ty::Function(Rc::clone(ty)), storage)?;
        // If its definition has a syntax error, nothing more is said of its uses.
        if !matches!(self.scopes.find(name.text), Some(Meaning::Unknown)) {
            self.declare_unseen(name, Meaning::Function)?;
        }
        if self.scopes.is_in_a_function() {
            self.note_use(name.text);
        }
        Ok(self.functions.entry(name.text.to_owned()).or_insert_with(|| {
            let id = if name.text == "main" { Program::MAIN } else { self.program.declare() };
            Signature { id, ty: Rc::clone(ty), span: name.span, has_body: false }
        }))
    }

    pub(super) fn declare_global(
        &mut self,
        storage: Storage,
        mut ty: Qualified,
        declarator: &Declarator,
    ) -> Lowered<()> {
        let name = declarator.name;
        self.link(name, &ty.ty, storage)?;
        // `extern int v[];` takes the length that another declaration gave.
        ty.ty = self.linkage.firsts[name.text].ty.clone();
        let parts =
            declarator.initializer.as_ref().map(|it| self.parts(&mut ty.ty, it)).transpose()?;
        self.link(name, &ty.ty, storage)?;
        let defines = storage != Storage::Extern || parts.is_some();
        if defines || ty.ty == Ty::Void {
            self.complete_size(&ty.ty, name.span)?;
        }

        let mut global = self.global_named(name, &ty);
        if parts.is_some()
            && let Some(first) = global.initialized_at
        {
            return Err(declared_twice(name, first).into());
        }
        if let Home::Object(id, _) = global.home {
            self.program.objects[id].size = self.types.size(&ty.ty).next_multiple_of(2);
        }
        if defines && !global.is_defined {
            self.describe_variable(name, &ty, global.home, Lifetime::Static);
        }
        global.is_defined |= defines;
        if parts.is_some() {
            global.initialized_at = Some(name.span);
        }
        global.variable.known = self.known_value(&ty, declarator).or(global.variable.known);
        global.variable.ty = ty;
        let place = Place::new(global.variable.location, global.variable.ty.ty.clone(), name.span);
        let meaning = Meaning::Variable(global.variable.clone());
        self.linkage.globals.insert(name.text.to_owned(), global);

        let first = self.linkage.firsts[name.text].span;
        if first == name.span {
            self.declare(name, meaning)?;
        } else {
            self.note_mention(name.text, first);
            self.declare_unseen(name, meaning)?;
        }
        parts.map_or(Ok(()), |parts| self.initialize(&place, &parts, Start::BeforeTheRun))
    }

    fn global_named(&mut self, name: Name, ty: &Qualified) -> Global {
        self.linkage.globals.get(name.text).cloned().unwrap_or_else(|| {
            let (location, home) = self.room_for(name.text, &ty.ty, Lifetime::Static);
            let variable = Variable { is_linked: true, ..Variable::new(location, ty.clone()) };
            Global { variable, home, is_defined: false, initialized_at: None, used_at: None }
        })
    }

    pub(super) fn use_global(&mut self, name: &str, span: Span) {
        if let Some(global) = self.linkage.globals.get_mut(name) {
            global.used_at.get_or_insert(span);
        }
    }

    pub(super) fn report_undefined_globals(&mut self) {
        for (name, global) in self.linkage.globals.iter().filter(|(_, it)| !it.is_defined) {
            let Some(used_at) = global.used_at else { continue };
            self.diagnostics.push(never_defined(name, used_at, self.linkage.firsts[name].span));
        }
    }
}

fn disagreement(name: Name, first: Span, earlier: String) -> Fault {
    Diagnostic::error(text!(
        "this disagrees with the earlier declaration",
        "esta declaração não combina com a anterior"
    ))
    .at(name.span)
    .related(first, text!("there it is `{earlier}`", "aqui foi declarado `{earlier}`"))
    .help(text!(
        "give both the same type, or different names",
        "use o mesmo tipo nas duas declarações ou troque um dos nomes"
    ))
    .into()
}

fn static_and_not(name: Name, first: Span) -> Fault {
    let text = name.text;
    Diagnostic::error(text!(
        "`{text}` is `static` in one declaration, and not in another",
        "`{text}` é `static` em uma declaração, mas não na outra"
    ))
    .at(name.span)
    .related(first, text!("the other one", "a outra declaração"))
    .help(text!("write `static` in both, or in neither", "escreva `static` nas duas ou em nenhuma"))
    .into()
}

fn static_in_a_block(span: Span) -> Fault {
    let cause = text!(
        "a function declared in a block cannot be `static`",
        "uma função declarada em um bloco não pode ser `static`"
    );
    fault(cause, span, text!("declare it outside the block", "declare a função fora do bloco"))
}

fn never_defined(name: &str, used_at: Span, first: Span) -> Diagnostic {
    let cause = text!(
        "`{name}` is declared `extern`, and never defined",
        "a variável `{name}` foi declarada como `extern`, mas não foi definida"
    );
    let fix = text!(
        "declare it once without `extern`, outside any function",
        "declare a variável uma vez sem `extern`, fora das funções"
    );
    let declared = text!("declared here", "declarada aqui");
    Diagnostic::error(cause).at(used_at).related(first, declared).help(fix)
}
