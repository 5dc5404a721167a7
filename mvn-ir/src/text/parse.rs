//! Reading the text form. Beyond what is printed, it takes `;` comments, any block names, a block
//! that falls into the next, a result without its type once that is known, the type `addr`, and
//! integers of that type, as in `4A`.

use std::collections::HashMap;

use mvn_source::RunTimeError;
use nom::branch::alt;
use nom::bytes::complete::{escaped, is_not, tag};
use nom::character::complete::{anychar, char, one_of, space0};
use nom::combinator::{opt, recognize};
use nom::multi::many0;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::{OPS, RELATIONS, TYPES, named_in};
use crate::{
    Base, BlockId, Builder, Exit, Format, FunctionId, Home, Object, Op, Program, Type, Value, Var,
};

impl Program {
    /// Reads a whole program and checks it.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut program = Self::new(Type::I16);
        program.include(text)?;
        program.check().map(|()| program)
    }

    /// Adds the declarations of `text`, which may use this program's objects and globals by name.
    /// Gives the functions that it defines.
    pub fn include<'a>(&mut self, text: &'a str) -> Result<HashMap<&'a str, FunctionId>, String> {
        let lines: Vec<_> = text.lines().map(words).collect();
        let mut functions = HashMap::new();
        for line in &lines {
            if let ["function" | "library", name, ..] = line[..] {
                functions.insert(name, if name == "main" { Self::MAIN } else { self.declare() });
            }
        }
        // Objects may point at later ones.
        for line in &lines {
            if let ["object", name, ..] = line[..] {
                self.add_object(Object::new(name.trim_start_matches('&'), 0));
            }
        }
        let mut reader = Reader { program: self, functions, current: None };
        for (at, line) in lines.iter().enumerate() {
            reader
                .line(line, &lines[at + 1..])
                .ok_or_else(|| format!("line {}: cannot read `{}`", at + 1, line.join(" ")))?;
        }
        reader.finish_function();
        Ok(reader.functions)
    }
}

/// Commas and parentheses only separate.
fn words(line: &str) -> Vec<&str> {
    let string = recognize((char('"'), opt(escaped(is_not("\"\\"), '\\', anychar)), char('"')));
    let separators = (space0, many0((one_of(",()"), space0)));
    let parsed: IResult<_, _> =
        many0(preceded(separators, alt((string, tag(":"), is_not(" \t,():;\""))))).parse(line);
    parsed.map(|(_, words)| words).unwrap_or_default()
}

fn unescape(quoted: &str) -> Option<Vec<u8>> {
    let mut rest = quoted.strip_prefix('"')?.strip_suffix('"')?.as_bytes();
    let mut bytes = Vec::new();
    loop {
        let (byte, after) = match rest {
            [] => return Some(bytes),
            [b'\\', b'x', high, low, after @ ..] => {
                (u8::from_str_radix(str::from_utf8(&[*high, *low]).ok()?, 16).ok()?, after)
            }
            [b'\\', b'n', after @ ..] => (b'\n', after),
            [b'\\', b'r', after @ ..] => (b'\r', after),
            [b'\\', b't', after @ ..] => (b'\t', after),
            [b'\\', byte, after @ ..] | [byte, after @ ..] => (*byte, after),
        };
        bytes.push(byte);
        rest = after;
    }
}

struct Current<'a> {
    id: FunctionId,
    builder: Builder,
    locals: HashMap<&'a str, Var>,
    blocks: HashMap<&'a str, BlockId>,
}

struct Reader<'a, 'p> {
    program: &'p mut Program,
    functions: HashMap<&'a str, FunctionId>,
    current: Option<Current<'a>>,
}

impl<'a> Reader<'a, '_> {
    fn line(&mut self, line: &[&'a str], later: &[Vec<&'a str>]) -> Option<()> {
        match *line {
            [] => {}
            ["addresses", ty] => {
                self.program.address_type = self.ty(ty).filter(|ty| !ty.is_float())?
            }
            ["object", name, size, ref rest @ ..] => self.object(name, size.parse().ok()?, rest)?,
            ["global", name, "=", initial] => {
                let initial = self.value(initial).filter(|it| it.var().is_none())?;
                self.program.add_global(name.strip_prefix('@')?, initial, false);
            }
            ["pinned", ref names @ ..] => {
                for name in names {
                    self.program.pinned.push(match self.value(name)? {
                        Value::Var(var) => Home::Global(var),
                        Value::Address(_, Base::Object(id), _) => Home::Object(id, 0),
                        _ => return None,
                    });
                }
            }
            [kind @ ("function" | "library"), name, ref rest @ ..] => {
                self.function(kind, name, rest, later)?
            }
            [label, ":"] => {
                let current = self.current.as_mut()?;
                current.builder.enter(*current.blocks.get(label)?);
            }
            _ => match self.exit(line) {
                Some(exit) => self.current.as_mut()?.builder.exit(exit),
                None => self.instruction(line)?,
            },
        }
        Some(())
    }

    fn object(&mut self, name: &str, size: u32, mut rest: &[&str]) -> Option<()> {
        let mut object = Object::new(name.strip_prefix('&')?, size);
        while !rest.is_empty() {
            match *rest {
                ["at", address, ..] => {
                    object.fixed_at = Some(address.parse().ok().filter(|at| (4..=10).contains(at))?)
                }
                ["in", owner, ..] => object.owner = Some(*self.functions.get(owner)?),
                [offset, ":", address, ..] => {
                    object.addresses.push((offset.parse().ok()?, self.value(address)?))
                }
                _ => {
                    object.bytes = unescape(rest[0]).filter(|bytes| bytes.len() <= size as usize)?
                }
            }
            rest =
                &rest[if rest[0].starts_with('"') { 1 } else { 2 + usize::from(rest[1] == ":") }..];
        }
        let id = self.program.objects.iter().rposition(|other| other.name == object.name)?;
        self.program.objects[id] = object;
        Some(())
    }

    /// Declares its locals and blocks first, as they may be used on an earlier line.
    fn function(
        &mut self,
        kind: &str,
        name: &'a str,
        header: &[&'a str],
        later: &[Vec<&'a str>],
    ) -> Option<()> {
        self.finish_function();
        let arrow = header.iter().position(|word| *word == "->").unwrap_or(header.len());
        let results =
            header.iter().skip(arrow + 1).map(|ty| self.ty(ty)).collect::<Option<Vec<_>>>()?;
        let mut current = Current {
            id: self.functions[name],
            builder: Builder::new(name, &results),
            locals: HashMap::new(),
            blocks: HashMap::new(),
        };
        current.builder.function.is_library = kind == "library";
        let body =
            later.iter().take_while(|line| !matches!(line.first(), Some(&"function" | &"library")));
        for line in [header].into_iter().chain(body.map(Vec::as_slice)) {
            if let [label, ":"] = *line {
                current.blocks.insert(label, current.builder.block());
            }
            for words in
                line.windows(3).filter(|words| words[0].starts_with('%') && words[1] == ":")
            {
                let ty = self.ty(words[2])?;
                current.locals.entry(words[0]).or_insert_with(|| {
                    current.builder.function.add_local(&words[0][1..], ty, false)
                });
            }
        }
        current.builder.function.parameters =
            header[..arrow].iter().filter_map(|word| current.locals.get(word).copied()).collect();
        self.current = Some(current);
        Some(())
    }

    fn finish_function(&mut self) {
        if let Some(Current { id, builder, .. }) = self.current.take() {
            self.program.define(id, builder.finish());
        }
    }

    fn exit(&self, line: &[&str]) -> Option<Exit> {
        let block = |name| self.current.as_ref()?.blocks.get(name).copied();
        Some(match *line {
            ["jump", target] => Exit::Jump(block(target)?),
            ["if", left, relation, right, "then", yes, "else", no] => Exit::Branch(
                named_in(&RELATIONS, relation)?,
                [self.value(left)?, self.value(right)?],
                [block(yes)?, block(no)?],
            ),
            ["return", ref values @ ..] => Exit::Return(self.values(values)?),
            ["halt", value] => Exit::Halt(self.value(value)?),
            ["fail", name] => {
                Exit::Fail(*RunTimeError::ALL.iter().find(|error| format!("{error:?}") == name)?)
            }
            _ => return None,
        })
    }

    fn instruction(&mut self, line: &[&str]) -> Option<()> {
        let (assigned, rest) = line
            .iter()
            .position(|word| *word == "=")
            .map_or((&[][..], line), |at| (&line[..at], &line[at + 1..]));
        let results = assigned
            .iter()
            .filter(|word| word.starts_with(['%', '@']))
            .map(|word| self.value(word)?.var());
        let results = results.collect::<Option<Vec<_>>>()?;
        let (op, operands) = match *rest {
            ["call", name, ref operands @ ..] => (Op::Call(*self.functions.get(name)?), operands),
            ["put_text", text] => (Op::PutText(unescape(text)?), &[][..]),
            ["put_number", format, ref operands @ ..] => {
                let body = format.strip_prefix("\"%")?.strip_suffix('"')?;
                let conversion = body.chars().last().filter(|it| "duoxXf".contains(*it))?;
                let (flags, precision) = body[..body.len() - 1]
                    .split_once('.')
                    .map_or((body, None), |(flags, digits)| (flags, digits.parse().ok()));
                (Op::PutNumber(Format::new(flags, precision, conversion)), operands)
            }
            [name, ref operands @ ..] => (named_in(&OPS, name)?, operands),
            [] => return None,
        };
        let operands = self.values(operands)?;
        // In library text, a conversion to or from `addr` may turn out to be none.
        let converts_nothing =
            matches!(op, Op::Convert { .. }) && operands.first()?.ty() == results.first()?.ty;
        self.current.as_mut()?.builder.push(
            if converts_nothing { Op::Copy } else { op },
            &operands,
            &results,
        );
        Some(())
    }

    fn ty(&self, word: &str) -> Option<Type> {
        if word == "addr" { Some(self.program.address_type) } else { named_in(&TYPES, word) }
    }

    fn values(&self, words: &[&str]) -> Option<Vec<Value>> {
        words.iter().map(|word| self.value(word)).collect()
    }

    fn value(&self, word: &str) -> Option<Value> {
        let program = &self.program;
        let (name, offset) = word.split_at(word.find(['+', '-']).unwrap_or(word.len()));
        let address = |base| {
            Some(Value::Address(
                program.address_type,
                base,
                if offset.is_empty() { 0 } else { offset.parse().ok()? },
            ))
        };
        let (digits, suffix) = word.split_at_checked(word.len() - 1).unwrap_or((word, ""));
        match (word.chars().next()?, suffix) {
            ('%', _) => self.current.as_ref()?.locals.get(word).copied().map(Value::Var),
            ('@', _) => {
                let index = program.globals.iter().rposition(|global| global.name == word[1..])?;
                Some(
                    Var {
                        is_global: true,
                        index: index as u32,
                        ty: program.globals[index].initial.ty(),
                    }
                    .into(),
                )
            }
            ('&', _) => address(Base::Object(
                program.objects.iter().rposition(|object| object.name == name[1..])?,
            )),
            _ if name == "heap_start" => address(Base::HeapStart),
            _ if name == "heap_end" => address(Base::HeapEnd),
            (_, "F") => Some(Value::float(Type::F32, digits.parse::<f32>().ok()?.into())),
            (_, "D") => Some(Value::float(Type::F64, digits.parse().ok()?)),
            (_, "L") => Some(Value::number(Type::I32, digits.parse().ok()?)),
            (_, "A") => Some(Value::number(program.address_type, digits.parse().ok()?)),
            _ => Some(Value::number(Type::I16, word.parse().ok()?)),
        }
    }
}
