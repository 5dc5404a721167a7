//! The JVM back end: Jasmin text, which our own assembler turns into one class.

mod class;
mod jar;
mod method;

use std::collections::BTreeSet;

use mvn_ir::{Program, Type};
use mvn_source::{Diagnostic, text};

use crate::hosted::{Hosted, Origin, quoted, used_pieces};

/// A string constant has up to 65535 bytes, and a character may take two.
const LONGEST_TEXT: usize = 16_384;
const FIELDS: [&str; 5] = [
    "memory Ljava/nio/ByteBuffer;",
    "in Ljava/io/InputStream;",
    "out Ljava/io/BufferedOutputStream;",
    "ahead I",
    "started I",
];

/// A program for the JVM.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct JvmOutput {
    /// The class, in Jasmin's assembly language.
    pub listing: String,
    /// The class file.
    pub class: Vec<u8>,
    /// A jar of that class, for `java -jar`.
    pub jar: Vec<u8>,
}

/// Compiles a program to one class, called `name`.
pub fn to_jvm(program: &Program, name: &str, origin: Origin) -> Result<JvmOutput, Diagnostic> {
    if name.is_empty()
        || name.len() > 50
        || !name.chars().all(|c| c.is_alphanumeric() || "_$-".contains(c))
    {
        return Err(Diagnostic::error(text!(
            "`{name}` cannot be the name of a class",
            "`{name}` não pode ser o nome de uma classe"
        ))
        .help(text!(
            "name the file with up to 50 letters, digits and `_`",
            "dê ao arquivo um nome de até 50 letras, dígitos e `_`"
        )));
    }
    let listing = listing(&Hosted::new(program)?, name, origin);
    let class = class::assemble(&listing).map_err(|method| {
        // Our methods are called `f3_name`.
        let routine = method.split_once('_').map_or(method, |(_, routine)| routine);
        Diagnostic::error(text!(
            "`{routine}` is too large for the JVM, where a method has 64 KiB of code, jumps of 32 KiB and 255 arguments",
            "`{routine}` é grande demais para a JVM, em que um método tem 64 KiB de código, desvios de 32 KiB e 255 argumentos"
        ))
        .help(text!("split it into smaller routines", "divida a rotina em outras menores"))
    })?;
    let jar = jar::jar(name, &class);
    Ok(JvmOutput { listing, class, jar })
}

fn listing(hosted: &Hosted, class: &str, origin: Origin) -> String {
    let program = &hosted.flat.program;
    let mut start = method::Writer::new(hosted, Program::MAIN, class, origin);
    for &var in &hosted.globals {
        start.push(program.globals[var.index as usize].initial);
        start.assign(var);
    }
    for (address, bytes) in hosted.initial_memory(LONGEST_TEXT) {
        start.integer(address as i32);
        start.line(format!("ldc {}", quoted(bytes)));
        start.call("fill(ILjava/lang/String;)V");
    }
    start.call(&format!("{}()V", hosted.function_name(Program::MAIN)));
    start.call("halt()V");
    start.line("return");
    let mut methods = vec![start.finish("public run()V", 1)];

    let mut main = method::Writer::new(hosted, Program::MAIN, class, origin);
    main.line("getstatic java/lang/System/in Ljava/io/InputStream;");
    main.line(format!("putstatic {class}/in Ljava/io/InputStream;"));
    if origin.reads_arguments {
        main.line("aload_0");
        main.call("readArguments([Ljava/lang/String;)V");
    }
    main.integer(hosted.flat.size as i32);
    main.call("start(I)V");
    main.line("return");
    methods.push(main.finish("public static main([Ljava/lang/String;)V", 1));
    methods.extend(
        hosted.functions.iter().map(|&id| method::Writer::new(hosted, id, class, origin).define()),
    );
    let code = methods.join("\n");

    let cannot_write = quoted(format!("{}: ", origin.cannot_write()).as_bytes());
    let runtime =
        include_str!("runtime.j").replace("CANNOT_WRITE", &cannot_write).replace("CLASS", class);
    let pieces: Vec<_> = runtime.trim_end().split("\n\n").map(|it| (method_name(it), it)).collect();
    let results = hosted
        .functions
        .iter()
        .flat_map(|&id| program.functions[id].results.iter().enumerate().skip(1));
    let results: BTreeSet<_> = results.map(|(at, &ty)| result_field(at, ty)).collect();
    let globals = hosted
        .globals
        .iter()
        .map(|&var| format!("{} {}", hosted.global_name(var), descriptor(var.ty)));
    let fields: String = FIELDS
        .map(str::to_owned)
        .into_iter()
        .chain(results)
        .chain(globals)
        .map(|it| format!(".field static {it}\n"))
        .collect();
    format!(
        ".class public {class}\n.super java/lang/Object\n.implements java/lang/Runnable\n\
         .implements java/lang/Thread$UncaughtExceptionHandler\n\n{fields}\n{code}\n{}\n",
        // The JVM calls the handler, so no code names it.
        used_pieces(&pieces, &format!("{code}\nuncaughtException")).join("\n\n")
    )
}

fn method_name(method: &str) -> &str {
    let head =
        method.lines().find(|line| line.starts_with(".method")).and_then(|it| it.split('(').next());
    head.and_then(|it| it.rsplit(' ').next()).unwrap_or_default().trim_matches(['<', '>'])
}

fn descriptor(ty: Type) -> char {
    match ty {
        Type::I16 | Type::I32 => 'I',
        Type::F32 => 'F',
        Type::F64 => 'D',
    }
}

/// A method returns its first result, and leaves the others in fields.
fn result_field(at: usize, ty: Type) -> String {
    format!("result{at}{0} {0}", descriptor(ty))
}
