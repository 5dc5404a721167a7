//! The C back end: one C99 file, with no undefined behaviour.
//!
//! Memory is one array of bytes, so every address is a number. Each function of the IR becomes a C
//! function, and only the routines of runtime.c that those name are put before them.

mod function;

use mvn_ir::{Program, Type, Value};
use mvn_source::{Diagnostic, RunTimeError};

use crate::hosted::{Hosted, Origin, quoted, used_pieces};

const HEADERS: [&str; 7] =
    ["errno.h", "math.h", "signal.h", "stdint.h", "stdio.h", "stdlib.h", "string.h"];
const WINDOWS_HEADERS: &str = "#ifdef _WIN32\n#include <fcntl.h>\n#include <io.h>\n#endif\n";
/// What the frames may take of a stack of 1 MiB, by a guess that a compiler may well double.
const FIRST_STACK_BYTES: usize = 384 << 10;
/// C99 promises string literals of 4095 characters.
const LONGEST_TEXT: usize = 1024;

/// The text of a C program that does what `program` does.
pub fn to_c(program: &Program, origin: Origin) -> Result<String, Diagnostic> {
    let hosted = Hosted::new(program)?;
    let mut code = String::new();
    for &var in &hosted.globals {
        let initial = constant(hosted.flat.program.globals[var.index as usize].initial);
        code += &format!("static {} {} = {initial};\n", type_name(var.ty), hosted.global_name(var));
    }
    for &id in &hosted.functions {
        code += &format!("{};\n", function::head(&hosted, id));
    }
    for &id in &hosted.functions {
        code += &format!("\n{}", function::define(&hosted, id, origin));
    }
    let main = hosted.function_name(Program::MAIN);
    let recursion_budget = hosted.recursion_budget();
    let needs_own_stack = recursion_budget.is_some() || frame_bytes(&hosted) > FIRST_STACK_BYTES;
    if needs_own_stack {
        code += &format!("\n{}", include_str!("own_stack.c").replace("PROGRAM", &main));
    }
    code += "\nint main(void) {\n    open_streams();\n";
    for (address, bytes) in hosted.initial_memory(LONGEST_TEXT) {
        code += &format!("    memcpy(memory + {address}, {}, {});\n", quoted(bytes), bytes.len());
    }
    // The program ends the process, so this comes back only if there was no thread to run it.
    if needs_own_stack {
        code += "    run_on_own_stack();\n";
    }
    if let Some(budget) = recursion_budget {
        code += &format!("    {} = {FIRST_STACK_BYTES};\n", hosted.global_name(budget));
    }
    code += &format!("    {main}();\n    halt();\n    return 0;\n}}\n");

    let memory = format!("static unsigned char memory[{}];", hosted.flat.size);
    let routines =
        include_str!("runtime.c").trim_end().split("\n\n").map(|it| (routine_name(it), it));
    let pieces: Vec<_> = [("memory", memory.as_str())].into_iter().chain(routines).collect();
    let mut text =
        HEADERS.map(|header| format!("#include <{header}>\n")).concat() + WINDOWS_HEADERS;
    let message = |error| origin.message(error);
    for (name, value) in [
        ("SOURCE", origin.file.name().to_owned()),
        ("CANNOT_WRITE", origin.cannot_write().to_owned()),
        ("DIVISION_BY_ZERO", message(RunTimeError::DivisionByZero)),
        ("BAD_ADDRESS", message(RunTimeError::BadAddress)),
        ("OUT_OF_MEMORY", message(RunTimeError::OutOfMemory)),
    ] {
        text += &format!("\n#define {name} {}", quoted(value.as_bytes()));
    }
    Ok(format!("{text}\n\n{}\n\n{code}", used_pieces(&pieces, &code).join("\n\n")))
}

/// A guess at the stack that all the functions would take together.
fn frame_bytes(hosted: &Hosted) -> usize {
    let functions = hosted.functions.iter().map(|&id| &hosted.flat.program.functions[id]);
    functions.map(|function| 64 + 8 * function.locals.len()).sum()
}

fn routine_name(routine: &str) -> &str {
    let head = routine.split('(').next().unwrap_or_default();
    head.rsplit([' ', '*']).next().unwrap_or_default()
}

fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::I16 => "int16_t",
        Type::I32 => "int32_t",
        Type::F32 => "float",
        Type::F64 => "double",
    }
}

fn constant(value: Value) -> String {
    let text = match value {
        Value::Float(ty, bits) => match f64::from_bits(bits) {
            number if number.is_nan() => "NAN".to_owned(),
            number if number.is_infinite() => {
                format!("{}INFINITY", if number < 0.0 { "-" } else { "" })
            }
            number if ty == Type::F32 => format!("{:?}f", number as f32),
            number => format!("{number:?}"),
        },
        Value::Int(_, i32::MIN) => "INT32_MIN".to_owned(),
        _ => value.int().unwrap_or_default().to_string(),
    };
    if text.starts_with('-') { format!("({text})") } else { text }
}
