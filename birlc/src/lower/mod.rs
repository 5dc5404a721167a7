//! From the syntax tree to IR, checking names and types on the way. After an error, checking goes
//! on at the next statement. A file with syntax errors is checked too, as far as it was understood.

mod addresses;
mod arithmetic;
mod broken;
mod calls;
mod conditions;
mod constants;
mod conversions;
mod declarations;
mod describe;
mod expressions;
mod format;
mod functions;
mod initializers;
mod limits;
mod notes;
mod places;
mod printf;
mod scanf;
mod scopes;
mod specifiers;
mod statements;

use std::collections::{HashMap, HashSet};

use mvn_ir::{BlockId, Builder, FunctionId, Program, Value, Var, Widths};
use mvn_source::{Diagnostic, Diagnostics, SourceFile, Span, Survey, Text, text};

use crate::ast::{Item, Unit};
use crate::source::Source;
use crate::types::{Ty, Types};
#[cfg(test)]
pub(crate) use calls::library_names;
use describe::Pointees;
use functions::Signature;
use limits::Limits;
use scopes::Scopes;

/// An error; `None` if its cause was already reported.
struct Fault(Option<Box<Diagnostic>>);

type Lowered<T> = Result<T, Fault>;

impl From<Diagnostic> for Fault {
    fn from(error: Diagnostic) -> Self {
        Self(Some(Box::new(error)))
    }
}

fn fault(cause: Text, span: Span, fix: impl Into<Option<Text>>) -> Fault {
    Diagnostic::error(cause).at(span).help(fix).into()
}

/// A value and its type. That of an array or record is its address.
#[derive(Clone)]
struct Typed {
    value: Value,
    ty: Ty,
    span: Span,
}

/// Where something that can be assigned is.
#[derive(Clone, Copy)]
enum Location {
    Var(Var),
    Memory(Value),
}

#[derive(Clone)]
struct Place {
    location: Location,
    ty: Ty,
    span: Span,
}

struct Lowering<'d> {
    file: &'d SourceFile,
    diagnostics: &'d mut Diagnostics,
    /// It is taken only for an editor.
    survey: Option<&'d mut Survey>,
    program: Program,
    types: Types,
    scopes: Scopes,
    functions: HashMap<String, Signature>,
    library: HashMap<String, Signature>,
    texts: HashMap<Vec<u8>, mvn_ir::ObjectId>,
    /// The types that the variables' pointers point to.
    pointees: Pointees,
    limits: Limits,
    current: Current,
    /// Blocks may then be paired wrongly, so what a statement is inside of proves nothing.
    has_syntax_errors: bool,
}

/// The function being lowered.
struct Current {
    id: FunctionId,
    builder: Builder,
    result: Ty,
    /// The names whose address is taken somewhere, and which therefore live in memory.
    addressed: HashSet<String>,
    breaks: Vec<BlockId>,
    continues: Vec<BlockId>,
    /// What was tried as a constant expression has a test that only a run can decide.
    is_undecided: bool,
}

impl Current {
    fn new(id: FunctionId, builder: Builder, result: Ty) -> Self {
        Self {
            id,
            builder,
            result,
            addressed: HashSet::new(),
            breaks: Vec::new(),
            continues: Vec::new(),
            is_undecided: false,
        }
    }
}

pub(crate) fn lower<'d>(
    source: &'d Source,
    widths: Widths,
    diagnostics: &'d mut Diagnostics,
    survey: Option<&'d mut Survey>,
) -> Option<Program> {
    let Unit { items, broken, has_errors } = &source.unit;
    let file = source.file;
    let errors = diagnostics.error_count();
    let mut lowering = Lowering {
        file,
        diagnostics,
        survey,
        program: Program::with_widths(widths),
        types: Types { widths, records: Vec::new() },
        scopes: Scopes::new(widths),
        functions: HashMap::new(),
        library: HashMap::new(),
        texts: HashMap::new(),
        pointees: Pointees::default(),
        limits: Limits::default(),
        current: Current::new(Program::MAIN, Builder::new("", &[]), Ty::Void),
        has_syntax_errors: *has_errors,
    };
    for item in broken {
        lowering.excuse(&item.declared);
    }
    items
        .iter()
        .flat_map(|item| &item.body)
        .for_each(|body| addresses::collect(body, &mut lowering.current.addressed));
    items.iter().for_each(|item| {
        addresses::collect_declaration(&item.declaration, &mut lowering.current.addressed)
    });
    // All declarations come first, so that a function may be used before its definition.
    let signatures: Vec<_> =
        items.iter().map(|item| lowering.attempt(|it| it.declare_item(item)).flatten()).collect();
    lowering.note_functions(items);
    for (item, signature) in items.iter().zip(signatures) {
        if let (Some(body), Some(signature)) = (&item.body, signature) {
            lowering.define_function(&item.declaration, body, &signature);
        }
    }
    for item in broken {
        lowering.broken_function(item);
    }
    let is_main =
        |item: &Item| item.body.is_some() && item.declaration.declarators[0].name.text == "main";
    if !items.iter().any(is_main) && !has_errors {
        let error = Diagnostic::error(text!(
            "the program has no main block",
            "o programa não tem bloco principal"
        ))
        .at(file.span(0..0));
        lowering.diagnostics.push(error.help(text!(
            "put its statements between `HORA DO SHOW` and `BIRL`",
            "ponha os comandos entre `HORA DO SHOW` e `BIRL`"
        )));
    }
    lowering.describe_names(&source.directives.constants);
    let program = lowering.program;
    (diagnostics.error_count() == errors && !has_errors).then_some(program)
}

impl Lowering<'_> {
    /// Reports a failure, and goes on.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Lowered<T>) -> Option<T> {
        work(self).map_err(|Fault(error)| error.map(|error| self.diagnostics.push(*error))).ok()
    }

    fn warn(&mut self, name: &'static str, cause: Text, span: Span, fix: Text) {
        if !self.current.builder.function.is_library {
            self.diagnostics.push(Diagnostic::warning(name, cause).at(span).help(fix));
        }
    }

    fn code(&mut self) -> &mut Builder {
        &mut self.current.builder
    }

    /// Makes `span` the statement that code is for, unless it is the library's.
    fn at(&mut self, span: Span) {
        self.current.builder.span =
            Some(span).filter(|_| !self.current.builder.function.is_library);
    }

    /// Says that a statement starts here, where a debugger may stop.
    fn start(&mut self, span: Span) {
        self.at(span);
        self.program.mark(&mut self.current.builder);
    }

    fn number(&self, ty: &Ty, number: i64, span: Span) -> Typed {
        Typed { value: Value::number(self.types.ir(ty), number), ty: ty.clone(), span }
    }
}
