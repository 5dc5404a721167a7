//! From the syntax tree to IR, checking names and types on the way. After an error, checking goes
//! on at the next statement. A file with syntax errors is checked too, as far as it was understood.
//!
//! One `Lowering` holds all the state, and each module here adds the methods for one part of the
//! language. An expression is lowered to a `Typed` value, or to a `Place` if it is to be assigned
//! or have its address taken, or to branches if it is a condition. There is no separate pass for
//! types: each method checks its operands, and then emits their code.

mod addresses;
mod arithmetic;
mod broken;
mod built_in;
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
mod jumps;
mod library;
mod limits;
mod linkage;
mod lists;
mod long_long;
mod notes;
mod places;
mod pointers_to_functions;
mod print_directly;
mod printf;
mod probes;
mod records;
mod scanf;
mod scopes;
mod specifiers;
mod statements;
mod variable_arrays;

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
use jumps::Jumps;
use library::Library;
use limits::Limits;
use linkage::Linkage;
use long_long::LongLongs;
use pointers_to_functions::FunctionPointers;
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
    is_const: bool,
    /// It is part of a value, as in `f().x`, and so cannot be assigned.
    is_temporary: bool,
}

impl Place {
    fn new(location: Location, ty: Ty, span: Span) -> Self {
        Self { location, ty, span, is_const: false, is_temporary: false }
    }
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
    linkage: Linkage,
    function_pointers: FunctionPointers,
    library: Library,
    long_longs: LongLongs,
    texts: HashMap<Vec<u8>, mvn_ir::ObjectId>,
    /// The types that the variables' pointers point to.
    pointees: Pointees,
    limits: Limits,
    current: Current,
    /// Blocks may then be paired wrongly, so what a statement is inside of proves nothing.
    has_syntax_errors: bool,
    has_own_scanf: bool,
    /// It may call `sscanf`, so that what reads input must ask where that comes from.
    reads_texts: bool,
    has_assertions: bool,
}

/// The function being lowered.
struct Current {
    id: FunctionId,
    builder: Builder,
    result: Ty,
    is_library: bool,
    /// The names whose address is taken somewhere, and which therefore live in memory.
    addressed: HashSet<String>,
    breaks: Vec<BlockId>,
    continues: Vec<BlockId>,
    jumps: Jumps,
    /// What was tried as a constant expression has a test that only a run can decide.
    is_undecided: bool,
    /// The code that is being made will be thrown away.
    is_in_scratch: bool,
    /// How far the arrays of variable length reached when it was called, if it has any.
    top_at_entry: Option<Var>,
}

impl Current {
    fn new(id: FunctionId, builder: Builder, result: Ty) -> Self {
        Self {
            id,
            builder,
            result,
            is_library: false,
            addressed: HashSet::new(),
            breaks: Vec::new(),
            continues: Vec::new(),
            jumps: Jumps::default(),
            is_undecided: false,
            is_in_scratch: false,
            top_at_entry: None,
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
        linkage: Linkage::default(),
        function_pointers: FunctionPointers::default(),
        library: Library::default(),
        long_longs: LongLongs::default(),
        texts: HashMap::new(),
        pointees: Pointees::default(),
        limits: Limits::default(),
        current: Current::new(Program::MAIN, Builder::new("", &[]), Ty::Void),
        has_syntax_errors: *has_errors,
        reads_texts: source.mentions_sscanf,
        has_assertions: source.directives.has_assertions,
        has_own_scanf: items.iter().any(|item| item.defines("scanf")),
    };
    for item in broken {
        lowering.excuse(&item.declared);
    }
    lowering.items(items);
    for item in broken {
        lowering.broken_function(item);
    }
    if !items.iter().any(|item| item.defines("main")) && !has_errors {
        lowering.diagnostics.push(no_main_block(file.span(0..0)));
    }
    if !has_errors {
        lowering.report_undefined_globals();
    }
    lowering.define_dispatchers();
    lowering.describe_names(&source.directives.constants);
    let program = lowering.program;
    (diagnostics.error_count() == errors && !has_errors).then_some(program)
}

impl Lowering<'_> {
    fn items(&mut self, items: &[Item]) {
        for item in items {
            addresses::collect_in(
                item.declaration.expressions(),
                self.has_own_scanf,
                &mut self.current.addressed,
            );
            if let Some(body) = &item.body {
                addresses::collect(body, self.has_own_scanf, &mut self.current.addressed);
            }
        }
        // All declarations come first, so that a function may be used before its definition.
        let mut definitions = Vec::new();
        for (number, Item { declaration, body }) in items.iter().enumerate() {
            self.linkage.item = number;
            match body {
                None => self.declaration(declaration),
                Some(body) => {
                    let signature = self.attempt(|it| it.declare_definition(declaration));
                    definitions.extend(signature.map(|it| (number, declaration, body, it)));
                }
            }
        }
        self.note_functions(items);
        for (number, header, body, signature) in definitions {
            self.linkage.item = number;
            self.define_function(header, body, &signature);
        }
    }

    /// Reports a failure, and goes on.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Lowered<T>) -> Option<T> {
        match work(self) {
            Ok(result) => Some(result),
            Err(Fault(None)) => None,
            Err(Fault(Some(error))) => {
                self.diagnostics.push(*error);
                None
            }
        }
    }

    fn warn(&mut self, name: &'static str, cause: Text, span: Span, fix: Text) {
        if !self.current.is_library && !self.current.is_in_scratch {
            self.diagnostics.push(Diagnostic::warning(name, cause).at(span).help(fix));
        }
    }

    fn code(&mut self) -> &mut Builder {
        &mut self.current.builder
    }

    /// Makes `span` the statement that code is for, unless it is the library's.
    fn at(&mut self, span: Span) {
        let code = self.code();
        code.span = if code.function.is_library { None } else { Some(span) };
    }

    /// Says that a statement starts here, where a debugger may stop.
    fn start(&mut self, span: Span) {
        self.at(span);
        self.program.mark(&mut self.current.builder);
    }

    fn number(&mut self, ty: &Ty, number: i64, span: Span) -> Typed {
        let value = if ty.is_long_long() {
            self.long_long_constant(number)
        } else {
            Value::number(self.types.ir(ty), number)
        };
        Typed { value, ty: ty.clone(), span }
    }

    /// The value as it is now, whatever is assigned later.
    fn snapshot(&mut self, given: Typed) -> Typed {
        if !given.ty.is_long_long() {
            return Typed { value: self.code().snapshot(given.value), ..given };
        }
        if self.exact(&given).is_some() {
            return given;
        }
        let end = self.offset(given.value, 8);
        Typed { value: self.long_long_from("__copy", &[given.value, end]), ..given }
    }
}

fn no_main_block(span: Span) -> Diagnostic {
    let cause = text!("the program has no main block", "o programa não tem bloco principal");
    Diagnostic::error(cause).at(span).help(text!(
        "put its statements between `HORA DO SHOW` and `BIRL`",
        "coloque os comandos entre `HORA DO SHOW` e `BIRL`"
    ))
}
