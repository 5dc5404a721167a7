//! Puts a module's functions in the order in which it compresses best, and drops their names.
//!
//! gzip finds only repeats that are near each other, and functions with like names have like code.
//! Those that are called most go first, where a call takes one byte less.

use std::collections::HashMap;
use std::convert::Infallible;
use std::error::Error;

use wasm_encoder::reencode::{self, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionSectionReader, KnownCustom, Name, Operator,
    Parser, Payload, TypeRef,
};

/// An index below this is one byte long.
const SHORT_INDICES: usize = 128;

struct Reorder {
    /// Among the module's own functions, the old position of each new one.
    order: Vec<usize>,
    /// The imported functions, which come first, keep theirs.
    new_indices: HashMap<u32, u32>,
}

pub(crate) fn reordered(bytes: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut imports = 0;
    let mut count = 0;
    let mut calls: HashMap<usize, usize> = HashMap::new();
    let mut names = HashMap::new();
    for payload in Parser::new(0).parse_all(bytes) {
        match payload? {
            Payload::ImportSection(section) => {
                for import in section.into_imports() {
                    imports += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => {
                count += 1;
                for operator in body.get_operators_reader()? {
                    if let Operator::Call { function_index } = operator? {
                        *calls.entry(function_index as usize).or_default() += 1;
                    }
                }
            }
            Payload::CustomSection(section) => read_names(&section, &mut names)?,
            _ => {}
        }
    }

    let mut order: Vec<_> = (0..count).collect();
    order.sort_by_key(|own| std::cmp::Reverse(calls.get(&(imports + own))));
    let most_called = SHORT_INDICES.saturating_sub(imports).min(count);
    order[most_called..].sort_by_key(|own| names.get(&(imports + own)));
    let moves =
        order.iter().enumerate().map(|(new, old)| ((imports + old) as u32, (imports + new) as u32));
    let mut reorder = Reorder { new_indices: moves.collect(), order };
    let mut module = Module::new();
    reorder.parse_core_module(&mut module, Parser::new(0), bytes)?;
    Ok(module.finish())
}

fn read_names<'a>(
    section: &CustomSectionReader<'a>,
    names: &mut HashMap<usize, &'a str>,
) -> wasmparser::Result<()> {
    let KnownCustom::Name(parts) = section.as_known() else { return Ok(()) };
    for part in parts {
        if let Name::Function(functions) = part? {
            for function in functions {
                let function = function?;
                names.insert(function.index as usize, function.name);
            }
        }
    }
    Ok(())
}

type Done = Result<(), reencode::Error>;

impl Reencode for Reorder {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Result<u32, reencode::Error> {
        Ok(self.new_indices.get(&old).copied().unwrap_or(old))
    }

    fn parse_function_section(
        &mut self,
        new: &mut FunctionSection,
        old: FunctionSectionReader,
    ) -> Done {
        let types = old.into_iter().collect::<Result<Vec<_>, _>>()?;
        for &position in &self.order {
            new.function(types[position]);
        }
        Ok(())
    }

    fn parse_code_section(&mut self, new: &mut CodeSection, old: CodeSectionReader) -> Done {
        let bodies = old.into_iter().collect::<Result<Vec<_>, _>>()?;
        for position in self.order.clone() {
            self.parse_function_body(new, bodies[position].clone())?;
        }
        Ok(())
    }

    fn parse_custom_section(&mut self, _: &mut Module, _: CustomSectionReader) -> Done {
        Ok(())
    }
}
