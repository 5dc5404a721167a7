//! What the C and JVM back ends share: a program with flat memory, names, and error messages.

use std::collections::{BTreeSet, HashSet};

use mvn_ir::{CallGraph, Flat, Function, FunctionId, Program, Var};
use mvn_source::{Diagnostic, Locale, RunTimeError, SourceFile, Span, printable, text};

/// Where a program came from, and how it speaks to its user.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Origin<'a> {
    /// Its source, for comments and for the places of run-time errors.
    pub file: &'a SourceFile,
    /// The language of those errors.
    pub locale: Locale,
    /// On the JVM, its arguments are its input if it has any.
    pub reads_arguments: bool,
}

impl<'a> Origin<'a> {
    /// A program that speaks English and reads standard input.
    pub fn new(file: &'a SourceFile) -> Self {
        Self { file, locale: Locale::English, reads_arguments: false }
    }

    /// Zero for library code, and for that of an included file.
    pub(crate) fn line(&self, span: Option<Span>) -> usize {
        span.filter(|span| span.file() == self.file.id()).map_or(0, |span| self.file.line_of(span))
    }

    /// The source line, if it is not the one last quoted, with nothing that could end a comment.
    pub(crate) fn quote(&self, span: Option<Span>, last: &mut usize) -> Option<String> {
        let line = Some(self.line(span)).filter(|&line| line > 0 && line != *last)?;
        *last = line;
        let text: String = self.file.line(line)?.trim().chars().take(100).collect();
        let text = printable(&text).replace("*/", "* /").replace("/*", "/ *").replace("??", "? ?");
        Some(format!("{line}: {}", text.replace("??", "? ?")))
    }

    pub(crate) fn message(&self, error: RunTimeError) -> String {
        error.diagnostic().message().get(self.locale).to_owned()
    }

    /// The system's reason follows it.
    pub(crate) fn cannot_write(&self) -> &'static str {
        self.locale.pick("cannot write the output", "não é possível escrever a saída")
    }
}

pub(crate) struct Hosted {
    pub flat: Flat,
    /// The functions that run.
    pub functions: Vec<FunctionId>,
    pub globals: BTreeSet<Var>,
}

impl Hosted {
    pub(crate) fn new(program: &Program) -> Result<Self, Diagnostic> {
        let flat = program.flatten().map_err(|(size, room)| {
            Diagnostic::error(text!(
                "the data take {size} bytes, and this target has room for {room}",
                "os dados ocupam {size} bytes, e este alvo tem espaço para {room}"
            ))
        })?;
        let calls = CallGraph::of(&flat.program);
        let globals = flat.program.data_in_use(&calls).0;
        Ok(Self { functions: calls.callees_first().collect(), globals, flat })
    }

    /// The memory that does not start as zeros, by address, in pieces of at most `longest` bytes.
    pub(crate) fn initial_memory(&self, longest: usize) -> impl Iterator<Item = (usize, &[u8])> {
        self.flat.image.chunks(longest).enumerate().filter_map(move |(at, bytes)| {
            Some((at * longest, &bytes[..=bytes.iter().rposition(|&byte| byte != 0)?]))
        })
    }

    /// In a program that recurses, the global that counts down the bytes of the host's stack.
    /// Flattening adds it last.
    pub(crate) fn recursion_budget(&self) -> Option<Var> {
        let last = self.flat.program.globals.len() - 1;
        self.globals.iter().copied().find(|var| var.index as usize == last)
    }

    pub(crate) fn function_name(&self, id: FunctionId) -> String {
        identifier(&self.flat.program.functions[id].name, 'f', id)
    }

    pub(crate) fn global_name(&self, var: Var) -> String {
        identifier(&self.flat.program.globals[var.index as usize].name, 'g', var.index as usize)
    }

    pub(crate) fn variable_name(&self, function: &Function, var: Var) -> String {
        if var.is_global {
            return self.global_name(var);
        }
        identifier(&function.locals[var.index as usize].name, 'v', var.index as usize)
    }
}

/// The prefix keeps it apart from every other name, the host's included.
fn identifier(name: &str, kind: char, index: usize) -> String {
    let letters: String =
        name.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '_').take(40).collect();
    format!("{kind}{index}{}{letters}", if letters.is_empty() { "" } else { "_" })
}

/// The text in quotes, with the escapes that C and Jasmin share.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    let escape = |&byte: &u8| match byte {
        b'\n' => "\\n".to_owned(),
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        // Two question marks could start a trigraph.
        b' '..=b'~' if byte != b'?' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", bytes.iter().map(escape).collect::<String>())
}

/// The pieces of a runtime that `code` uses, directly or not, in their order.
pub(crate) fn used_pieces<'a>(pieces: &[(&str, &'a str)], code: &str) -> Vec<&'a str> {
    let names: HashSet<_> = pieces.iter().map(|&(name, _)| name).collect();
    let words = |text: &str| -> HashSet<&str> {
        let text = text.replace("\\\\", "").replace("\\\"", "");
        let lines = text.lines().filter(|line| !line.trim_start().starts_with(['/', ';']));
        let outside_quotes = lines.flat_map(|line| line.split('"').step_by(2));
        let words = outside_quotes
            .flat_map(|it| it.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
        words.filter(|word| word.len() > 2).filter_map(|word| names.get(word).copied()).collect()
    };
    let mut named = words(code);
    // A piece uses only those before it.
    let mut used: Vec<_> = pieces
        .iter()
        .rev()
        .filter_map(|&(name, piece)| {
            named.contains(name).then(|| named.extend(words(piece)))?;
            Some(piece)
        })
        .collect();
    used.reverse();
    used
}
