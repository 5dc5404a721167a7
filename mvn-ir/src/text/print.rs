//! Writing the text form.

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use super::{OPS, RELATIONS, TYPES, name_in};
use crate::{Base, CallGraph, Exit, Function, Home, Instruction, Op, Program, Type, Value, Var};

/// A distinct name for each key, as near as can be to the one it has.
fn distinct<'a, K: Ord>(named: impl Iterator<Item = (K, &'a str)>) -> BTreeMap<K, String> {
    let mut taken = HashSet::new();
    let mut count = 0;
    let name = |(key, name): (K, &str)| {
        let plain: String =
            name.chars().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
        let mut name = plain.clone();
        while name.is_empty() || !taken.insert(name.clone()) {
            count += 1;
            name = format!("{plain}{count}");
        }
        (key, name)
    };
    named.map(name).collect()
}

struct Names {
    vars: BTreeMap<Var, String>,
    objects: BTreeMap<usize, String>,
    functions: BTreeMap<usize, String>,
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let calls = CallGraph::of(self);
        let (globals, objects) = self.data_in_use(&calls);
        let mut functions: Vec<_> = calls.callees_first().collect();
        functions.sort_unstable();
        let function_name =
            |id: usize| if id == Self::MAIN { "main" } else { &self.functions[id].name };
        let mut names = Names {
            vars: distinct(
                globals.iter().map(|var| (*var, self.globals[var.index as usize].name.as_str())),
            ),
            objects: distinct(objects.iter().map(|&id| (id, self.objects[id].name.as_str()))),
            functions: distinct(functions.iter().map(|&id| (id, function_name(id)))),
        };
        writeln!(out, "addresses {}", name_in(&TYPES, &self.address_type))?;
        for (&id, name) in &names.objects {
            let object = &self.objects[id];
            write!(out, "object &{name} {}", object.size)?;
            if let Some(address) = object.fixed_at {
                write!(out, " at {address}")?;
            }
            if let Some(owner) = object.owner.and_then(|owner| names.functions.get(&owner)) {
                write!(out, " in {owner}")?;
            }
            if !object.bytes.is_empty() {
                write!(out, " \"{}\"", object.bytes.escape_ascii())?;
            }
            for &(at, address) in &object.addresses {
                write!(out, ", {at}: {}", names.value(address))?;
            }
            writeln!(out)?;
        }
        for &var in &globals {
            writeln!(
                out,
                "global {} = {}",
                names.value(var.into()),
                names.value(self.globals[var.index as usize].initial)
            )?;
        }
        if !self.pinned.is_empty() {
            let pinned = self.pinned.iter().map(|home| match *home {
                Home::Global(var) | Home::Local(_, var) => var.into(),
                Home::Object(id, _) => self.address(id, 0),
            });
            writeln!(out, "pinned {}", names.values(&pinned.collect::<Vec<_>>()))?;
        }
        for id in functions {
            let function = &self.functions[id];
            names.vars.extend(distinct(
                function
                    .locals_in_use()
                    .into_iter()
                    .map(|var| (var, function.locals[var.index as usize].name.as_str())),
            ));
            names.function(out, id, function)?;
        }
        Ok(())
    }
}

impl Names {
    fn value(&self, value: Value) -> String {
        match value {
            Value::Var(var) => {
                format!("{}{}", if var.is_global { '@' } else { '%' }, self.vars[&var])
            }
            Value::Int(Type::I16, number) => number.to_string(),
            Value::Int(_, number) => format!("{number}L"),
            Value::Float(Type::F32, bits) => format!("{:?}F", f64::from_bits(bits) as f32),
            Value::Float(_, bits) => format!("{:?}D", f64::from_bits(bits)),
            Value::Address(_, base, offset) => {
                let offset = if offset == 0 { String::new() } else { format!("{offset:+}") };
                match base {
                    Base::Object(id) => format!("&{}{offset}", self.objects[&id]),
                    Base::HeapStart => format!("heap_start{offset}"),
                    Base::HeapEnd => format!("heap_end{offset}"),
                }
            }
        }
    }

    fn values(&self, values: &[Value]) -> String {
        values.iter().map(|value| self.value(*value)).collect::<Vec<_>>().join(", ")
    }

    fn typed(&self, vars: &[Var]) -> String {
        vars.iter()
            .map(|&var| format!("{}: {}", self.value(var.into()), name_in(&TYPES, &var.ty)))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn function(
        &self,
        out: &mut fmt::Formatter<'_>,
        id: usize,
        function: &Function,
    ) -> fmt::Result {
        let results: Vec<_> = function.results.iter().map(|ty| name_in(&TYPES, ty)).collect();
        let results =
            if results.is_empty() { String::new() } else { format!(" -> {}", results.join(", ")) };
        let kind = if function.is_library { "library" } else { "function" };
        writeln!(
            out,
            "\n{kind} {}({}){results}",
            self.functions[&id],
            self.typed(&function.parameters)
        )?;
        for (id, block) in function.blocks.iter().enumerate() {
            if id > 0 {
                writeln!(out, "b{id}:")?;
            }
            for instruction in &block.instructions {
                writeln!(out, "    {}", self.instruction(instruction).trim_end())?;
            }
            let exit = match &block.exit {
                Exit::Jump(target) => format!("jump b{target}"),
                Exit::Branch(relation, [left, right], [yes, no]) => {
                    format!(
                        "if {} {} {} then b{yes} else b{no}",
                        self.value(*left),
                        name_in(&RELATIONS, relation),
                        self.value(*right)
                    )
                }
                Exit::Return(values) => format!("return {}", self.values(values)),
                Exit::Halt(value) => format!("halt {}", self.value(*value)),
                Exit::Fail(error) => format!("fail {error:?}"),
            };
            writeln!(out, "    {}", exit.trim_end())?;
        }
        Ok(())
    }

    fn instruction(&self, instruction: &Instruction) -> String {
        let op = match &instruction.op {
            Op::Call(callee) => format!("call {}", self.functions[callee]),
            Op::PutText(bytes) => format!("put_text \"{}\"", bytes.escape_ascii()),
            Op::PutNumber(format) => format!("put_number \"{format}\""),
            other => name_in(&OPS, other).to_owned(),
        };
        let assigned = if instruction.results.is_empty() {
            String::new()
        } else {
            self.typed(&instruction.results) + " = "
        };
        format!("{assigned}{op} {}", self.values(&instruction.operands))
    }
}
