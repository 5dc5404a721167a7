//! From the Jasmin text that we write to a class file.
//!
//! Its version is 49, the last that needs no stack maps: the JVM infers the types as it verifies.

use std::collections::HashMap;
use std::io::Cursor;

use ristretto_classfile::attributes::{Attribute, Instruction};
use ristretto_classfile::byte_reader::ByteReader;
use ristretto_classfile::{
    ClassAccessFlags, ClassFile, ConstantPool, Field, FieldAccessFlags, FieldType, JAVA_5, Method,
    MethodAccessFlags,
};

const MOST_CODE_BYTES: usize = 65_535;
const MOST_ARGUMENT_SLOTS: usize = 255;

struct Assembler<'a> {
    pool: ConstantPool<'static>,
    /// The constants so far, by the kind and the text of their operand.
    constants: HashMap<(&'a str, &'a str), u16>,
    /// The instructions that have no operand.
    plain: HashMap<String, Instruction>,
}

/// Gives the name of the method that is past one of the JVM's limits.
pub(super) fn assemble(listing: &str) -> Result<Vec<u8>, &str> {
    let decoded = (0..=u8::MAX)
        .filter_map(|code| Instruction::from_bytes(&mut ByteReader::new(&[code])).ok());
    let plain = decoded.map(|it| (it.to_string(), it)).collect();
    let mut assembler =
        Assembler { pool: ConstantPool::default(), constants: HashMap::new(), plain };
    let mut class = ClassFile {
        version: JAVA_5,
        access_flags: ClassAccessFlags::PUBLIC | ClassAccessFlags::SUPER,
        ..ClassFile::default()
    };
    let mut lines = listing.lines().map(str::trim).filter(|line| !line.starts_with(';'));
    while let Some(line) = lines.next() {
        match line.split(' ').collect::<Vec<_>>()[..] {
            [".class", .., name] => {
                class.this_class = assembler.constant("new", name).ok_or(name)?
            }
            [".super", name] => class.super_class = assembler.constant("new", name).ok_or(name)?,
            [".implements", name] => {
                class.interfaces.push(assembler.constant("new", name).ok_or(name)?)
            }
            [".field", _, name, descriptor] => {
                class.fields.push(assembler.field(name, descriptor).ok_or(name)?)
            }
            [".method", ref flags @ .., signature] => {
                let body: Vec<_> =
                    lines.by_ref().take_while(|&line| line != ".end method").collect();
                let (name, descriptor) = signature.split_at(signature.find('(').unwrap_or(0));
                class.methods.push(assembler.method(flags, name, descriptor, &body).ok_or(name)?);
            }
            _ => {}
        }
    }
    class.constant_pool = assembler.pool;
    let mut bytes = Vec::new();
    class.to_bytes(&mut bytes).map_err(|_| "main")?;
    Ok(bytes)
}

impl<'a> Assembler<'a> {
    fn field(&mut self, name: &str, descriptor: &str) -> Option<Field> {
        Some(Field {
            access_flags: FieldAccessFlags::STATIC,
            name_index: self.pool.add_utf8(name).ok()?,
            descriptor_index: self.pool.add_utf8(descriptor).ok()?,
            field_type: FieldType::parse(descriptor).ok()?,
            attributes: Vec::new(),
        })
    }

    fn method(
        &mut self,
        flags: &[&str],
        name: &str,
        descriptor: &str,
        body: &[&'a str],
    ) -> Option<Method> {
        let limit = |what: &str| body.iter().find_map(|line| line.strip_prefix(what)?.parse().ok());
        let mut lines = Vec::new();
        let mut labels = HashMap::new();
        for &line in body.iter().filter(|line| !line.starts_with('.')) {
            match line.strip_suffix(':') {
                Some(label) => _ = labels.insert(label, u16::try_from(lines.len()).ok()?),
                None => lines.push(line.split_once(' ').unwrap_or((line, ""))),
            }
        }
        let code: Vec<_> = lines
            .iter()
            .map(|&(name, operand)| self.instruction(name, operand, &labels))
            .collect::<Option<_>>()?;
        let arguments = descriptor.split(')').next()?;
        let slots = arguments.matches(['I', 'F', 'D']).count() + arguments.matches('D').count();
        // The operand of `ldc` is a constant, even if it is spelled like a label.
        let targets =
            lines.iter().map(
                |&(name, operand)| if name == "ldc" { None } else { labels.get(operand).copied() },
            );
        if slots > MOST_ARGUMENT_SLOTS || !fits(&code, targets) {
            return None;
        }
        let mut access_flags = MethodAccessFlags::empty();
        access_flags.set(MethodAccessFlags::PUBLIC, flags.contains(&"public"));
        access_flags.set(MethodAccessFlags::STATIC, flags.contains(&"static"));
        let code = Attribute::Code {
            name_index: self.pool.add_utf8("Code").ok()?,
            max_stack: limit(".limit stack ")?,
            max_locals: limit(".limit locals ")?,
            code,
            exception_table: Vec::new(),
            attributes: Vec::new(),
        };
        Some(Method {
            access_flags,
            name_index: self.pool.add_utf8(name).ok()?,
            descriptor_index: self.pool.add_utf8(descriptor).ok()?,
            attributes: vec![code],
        })
    }

    fn instruction(
        &mut self,
        name: &'a str,
        operand: &'a str,
        labels: &HashMap<&str, u16>,
    ) -> Option<Instruction> {
        use Instruction::*;
        let slot = |short: fn(u8) -> Instruction, wide: fn(u16) -> Instruction| {
            operand.parse().map(short).or_else(|_| operand.parse().map(wide)).ok()
        };
        let jump = |make: fn(u16) -> Instruction| labels.get(operand).copied().map(make);
        match name {
            "bipush" => operand.parse().map(Bipush).ok(),
            "sipush" => operand.parse().map(Sipush).ok(),
            "iload" => slot(Iload, Iload_w),
            "fload" => slot(Fload, Fload_w),
            "dload" => slot(Dload, Dload_w),
            "istore" => slot(Istore, Istore_w),
            "fstore" => slot(Fstore, Fstore_w),
            "dstore" => slot(Dstore, Dstore_w),
            "goto" => jump(Goto),
            "ifeq" => jump(Ifeq),
            "ifne" => jump(Ifne),
            "iflt" => jump(Iflt),
            "ifge" => jump(Ifge),
            "ifgt" => jump(Ifgt),
            "ifle" => jump(Ifle),
            "if_icmpeq" => jump(If_icmpeq),
            "if_icmpne" => jump(If_icmpne),
            "if_icmplt" => jump(If_icmplt),
            "if_icmpge" => jump(If_icmpge),
            "if_icmple" => jump(If_icmple),
            "ldc" => self.constant(name, operand).map(Ldc_w),
            "ldc2_w" => self.constant(name, operand).map(Ldc2_w),
            "new" => self.constant(name, operand).map(New),
            "getstatic" => self.constant("field", operand).map(Getstatic),
            "putstatic" => self.constant("field", operand).map(Putstatic),
            "invokestatic" => self.constant("method", operand).map(Invokestatic),
            "invokevirtual" => self.constant("method", operand).map(Invokevirtual),
            "invokespecial" => self.constant("method", operand).map(Invokespecial),
            _ => self.plain.get(name).cloned(),
        }
    }

    fn constant(&mut self, kind: &'a str, operand: &'a str) -> Option<u16> {
        if let Some(&index) = self.constants.get(&(kind, operand)) {
            return Some(index);
        }
        let index = match kind {
            "new" => self.pool.add_class(operand),
            "ldc2_w" => self.pool.add_double(operand.parse().ok()?),
            "ldc" if operand.starts_with('"') => self.pool.add_string(unquoted(operand)?),
            "ldc" if operand.contains('.') => self.pool.add_float(operand.parse().ok()?),
            "ldc" => self.pool.add_integer(operand.parse().ok()?),
            _ => {
                let (path, descriptor) = operand.split_at(operand.find([' ', '('])?);
                let (class, name) = path.rsplit_once('/')?;
                let class = self.constant("new", class)?;
                let add = if kind == "field" {
                    ConstantPool::add_field_ref
                } else {
                    ConstantPool::add_method_ref
                };
                add(&mut self.pool, class, name, descriptor.trim_start())
            }
        };
        self.constants.insert((kind, operand), *index.as_ref().ok()?);
        index.ok()
    }
}

/// Whether the code is short enough, and each jump reaches its target.
fn fits(code: &[Instruction], targets: impl Iterator<Item = Option<u16>> + Clone) -> bool {
    let mut offsets = vec![0];
    for (instruction, target) in code.iter().zip(targets.clone()) {
        let mut bytes = Cursor::new(Vec::new());
        let size = if target.is_none() && instruction.to_bytes(&mut bytes).is_ok() {
            bytes.get_ref().len()
        } else {
            3
        };
        offsets.push(offsets[offsets.len() - 1] + size);
    }
    let mut jumps = targets.enumerate().filter_map(|(at, target)| Some((at, usize::from(target?))));
    offsets[code.len()] <= MOST_CODE_BYTES
        && jumps.all(|(from, to)| offsets[from].abs_diff(offsets[to]) <= i16::MAX as usize)
}

/// Each byte becomes the character that has its code.
fn unquoted(operand: &str) -> Option<String> {
    let mut rest = operand.get(1..operand.len() - 1)?;
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        text += plain;
        let (byte, length) = match *escape.as_bytes().first()? {
            b'n' => (b'\n', 1),
            b'0'..=b'3' => (u8::from_str_radix(escape.get(..3)?, 8).ok()?, 3),
            other => (other, 1),
        };
        text.push(byte.into());
        rest = &escape[length..];
    }
    Some(text + rest)
}
