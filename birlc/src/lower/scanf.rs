//! `scanf` and `sscanf`, as a chain of reads that ends at the first that fails.
//!
//! The format is read while compiling. Each of its pieces becomes a read and a branch to one block,
//! `failed`, which is also where the last piece ends. A variable counts the values assigned so far.

use mvn_ir::{BlockId, Op, Probe, Relation, Type, Value, Var, Width};
use mvn_source::{Lifetime, Span, text};

use super::format::{Amount, Conversion, Piece, not_a_format, split, suited_to_read};
use super::{Location, Lowered, Lowering, Place, Typed, fault};
use crate::ast::{Expression, Form};
use crate::operators::Prefix;
use crate::types::{Rank, Ty};

impl Lowering<'_> {
    /// `arguments` start at the format. Gives the count of values assigned, or -1 if the input
    /// ended before the first conversion was done.
    pub(super) fn scanf_with_result(
        &mut self,
        arguments: &[Expression],
        text: Option<Value>,
        call: Span,
    ) -> Lowered<Typed> {
        let count = self.scanf(arguments, text, call)?;
        let [none, empty, after] = [(); 3].map(|()| self.code().block());
        self.code().branch(Relation::Less, count.into(), Value::i16(0), [none, after]);
        self.code().enter(none);
        let next = self.next_character(Op::PeekChar);
        self.code().branch(Relation::Less, next, Value::i16(0), [after, empty]);
        self.code().enter(empty);
        self.code().assign(count, Value::i16(0));
        self.code().enter(after);
        Ok(Typed { value: count.into(), ty: Ty::SHORT, span: call })
    }

    /// Reads `text`, or else the keyboard. Gives the variable that counts the values assigned,
    /// which is -1 if it failed before any conversion was done.
    pub(super) fn scanf(
        &mut self,
        arguments: &[Expression],
        text: Option<Value>,
        call: Span,
    ) -> Lowered<Var> {
        let [Expression { form: Form::Text(format), span }, arguments @ ..] = arguments else {
            return Err(not_a_format(arguments.first().map_or(call, |it| it.span)));
        };
        let pieces = split(format, *span, &mut self.limits)?;
        let targets: Lowered<Vec<_>> = arguments.iter().map(|it| self.target(it)).collect();
        let mut targets = targets?.into_iter();
        if self.reads_texts {
            self.call_library(
                "__read_from",
                &[text.unwrap_or(Value::number(self.types.widths.address, 0))],
            );
        }
        let count = self.code().temporary(Type::I16);
        let failed = self.code().block();
        let mut assigned = 0;
        self.code().assign(count, Value::i16(-1));
        for (at, piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Text(bytes) => {
                    self.limits.add_format_pieces(bytes.len(), *span)?;
                    let skips_next = matches!(pieces.get(at + 1), Some(Piece::Conversion(next)) if !"c[".contains(next.letter));
                    self.match_text(
                        if skips_next { bytes.trim_ascii_end() } else { bytes },
                        failed,
                    );
                }
                Piece::Conversion(conversion) => {
                    let mut target = None;
                    if conversion.flags != "*" && conversion.width != Some(Amount::Given) {
                        target =
                            Some(targets.next().ok_or_else(|| conversion.lacks_argument(*span))?);
                        assigned += 1;
                    }
                    self.convert(conversion, target, failed, *span)?;
                    self.code().assign(count, Value::i16(assigned));
                }
            }
        }
        if assigned == 0 {
            self.code().assign(count, Value::i16(0));
        }
        if let Some(extra) = targets.next() {
            let cause = text!(
                "the format reads nothing into this",
                "o formato não tem conversão para este argumento"
            );
            let fix =
                text!("add a conversion, such as `%d`", "acrescente uma conversão, como `%d`");
            self.warn("format", cause, extra.span, fix);
        }
        self.code().enter(failed);
        Ok(count)
    }

    /// `op` takes a character or peeks at it. In a program with `sscanf`, it may be a text's.
    pub(super) fn next_character(&mut self, op: Op) -> Value {
        if self.reads_texts {
            return self.call_library("__next", &[Value::i16((op == Op::GetChar).into())]);
        }
        self.code().compute(op, &[], Type::I16)
    }

    fn target(&mut self, argument: &Expression) -> Lowered<Place> {
        if let Form::Prefix(Prefix::Address, operand) = &argument.form {
            let place = self.place(operand)?;
            return self.require_writable(&place).map(|()| place);
        }
        let pointer = self.value(argument)?;
        let fix = text!("put `&` before the variable", "coloque `&` antes da variável");
        let ty = pointer.ty.element().ok_or_else(|| {
            self.mismatch(
                &pointer,
                text!("an address to read into", "um endereço onde guardar o valor lido"),
                Some(fix),
            )
        })?;
        let address = self.current.builder.snapshot(pointer.value);
        let is_const = matches!(&pointer.ty, Ty::Pointer(target) if target.is_const);
        let place =
            Place { is_const, ..Place::new(Location::Memory(address), ty.clone(), pointer.span) };
        self.require_writable(&place).map(|()| place)
    }

    fn match_text(&mut self, bytes: &[u8], failed: BlockId) {
        for run in bytes.chunk_by(|a, b| a.is_ascii_whitespace() && b.is_ascii_whitespace()) {
            if run[0].is_ascii_whitespace() {
                self.call_library("__blanks", &[]);
                continue;
            }
            let next = self.next_character(Op::PeekChar);
            let matches = self.code().block();
            self.code().branch(Relation::Equal, next, Value::i16(run[0].into()), [matches, failed]);
            self.code().enter(matches);
            self.next_character(Op::GetChar);
        }
    }

    fn leave_if(&mut self, relation: Relation, value: Value, failed: BlockId) {
        let goes_on = self.code().block();
        self.code().branch(relation, value, Value::i16(0), [failed, goes_on]);
        self.code().enter(goes_on);
    }

    fn convert(
        &mut self,
        conversion: &Conversion,
        target: Option<Place>,
        failed: BlockId,
        span: Span,
    ) -> Lowered<()> {
        let has_width = matches!(conversion.width, Some(Amount::Fixed(_)));
        let ty = match conversion.letter {
            _ if !matches!(conversion.flags.as_str(), "" | "*")
                || conversion.precision.is_some() =>
            {
                None
            }
            's' => return self.read_text(conversion, target, failed),
            '[' if !conversion.set.is_empty() => return self.read_text(conversion, target, failed),
            'c' if !has_width || conversion.width == Some(Amount::Fixed(1)) => Some(Ty::CHAR),
            'f' | 'e' | 'g' if !has_width => {
                Some(if conversion.length.is_empty() { Ty::Float } else { Ty::Double })
            }
            'd' | 'i' | 'u' | 'x' | 'X' | 'o' => Some(Ty::Integer(conversion.rank(), true)),
            _ => None,
        };
        let mut ty = ty.ok_or_else(|| conversion.unsupported(span))?;
        let target =
            target.map(|target| self.checked_target(conversion, &ty, target)).transpose()?;
        if let Some(target) = &target {
            ty = target.ty.clone();
        }
        let value = if conversion.letter == 'c' {
            let code = self.next_character(Op::GetChar);
            self.leave_if(Relation::Less, code, failed);
            Typed { value: code, ty: Ty::SHORT, span }
        } else if ty.is_integer() {
            let mut read = self.read_integer(conversion, &ty, failed, span)?;
            if let Some(target) = &target
                && [Ty::INT, Ty::LONG].contains(&ty)
            {
                // Converted here, so that the assignment does not take `%x` of FFFF for an overflow.
                read = self.cast_typed(&read, &ty);
                if conversion.letter == 'd' && !self.reads_texts {
                    self.probe(Probe::Typed, target.span, read.value, None);
                }
            }
            read
        } else {
            Typed { value: self.read_float(self.types.ir(&ty), failed), ty, span }
        };
        target.map_or(Ok(()), |target| self.assign(&target, &value).map(drop))
    }

    fn read_float(&mut self, ty: Type, failed: BlockId) -> Value {
        self.call_library("__blanks", &[]);
        let number = self.code().temporary(ty);
        let is_there = self.code().temporary(Type::I16);
        let mut done = None;
        if self.reads_texts {
            let [keyboard, text, after] = [(); 3].map(|()| self.code().block());
            let is_text = self.call_library("__is_reading_text", &[]);
            self.code().branch(Relation::Equal, is_text, Value::i16(0), [keyboard, text]);
            self.code().enter(text);
            let object = self.object("number", 8, Lifetime::Local);
            let address = self.program.address(object, 0);
            let found = self.call_library("__float_in_text", &[address]);
            self.code().assign(is_there, found);
            let double = self.code().load(Width::Whole, address, Type::F64);
            let converted = self.code().convert(double, true, ty);
            self.code().assign(number, converted);
            self.code().jump(after);
            self.code().enter(keyboard);
            done = Some(after);
        }
        self.code().push(Op::GetFloat, &[], &[number, is_there]);
        if let Some(after) = done {
            self.code().enter(after);
        }
        self.leave_if(Relation::Equal, is_there.into(), failed);
        number.into()
    }

    /// A number of the wrong size is read as its variable needs, with a warning.
    fn checked_target(
        &mut self,
        conversion: &Conversion,
        wanted: &Ty,
        mut target: Place,
    ) -> Lowered<Place> {
        let (cause, fix) =
            conversion.disagreement(&self.types.name(&target.ty), suited_to_read(&target.ty));
        target.ty = target.ty.innermost().clone();
        match (wanted, &target.ty) {
            (Ty::Integer(a, _), Ty::Integer(b, _)) if a == b => {}
            (a, b) if a == b || (a.is_character() && b.is_character()) => {}
            (a, b) if b.is_number() && a.is_integer() == b.is_integer() => {
                self.warn("format", cause, target.span, fix.unwrap_or_default())
            }
            _ => return Err(fault(cause, target.span, fix)),
        }
        Ok(target)
    }

    fn read_integer(
        &mut self,
        conversion: &Conversion,
        ty: &Ty,
        failed: BlockId,
        span: Span,
    ) -> Lowered<Typed> {
        let has_width = matches!(conversion.width, Some(Amount::Fixed(_)));
        if ty.is_long_long() {
            if has_width || !"diu".contains(conversion.letter) {
                return Err(conversion.unsupported(span));
            }
            let sign = self.call_library("__sign", &[]);
            self.leave_if(Relation::Equal, sign, failed);
            return Ok(Typed {
                value: self.long_long_from("__decimal64", &[sign]),
                ty: ty.clone(),
                span,
            });
        }
        let ty = self.types.ir(ty);
        let is_decimal = matches!(conversion.letter, 'd' | 'u') && !has_width;
        let value = if is_decimal && ty == Type::I16 {
            let found = self.call_library("__read16", &[]);
            self.leave_if(Relation::Equal, found, failed);
            self.call_library("__last16", &[])
        } else if is_decimal {
            let sign = self.call_library("__sign", &[]);
            self.leave_if(Relation::Equal, sign, failed);
            self.call_library("__decimal32", &[sign])
        } else {
            // With radix 0, the number's own prefix decides.
            let radix = match conversion.letter {
                'i' => 0,
                'o' => 8,
                'x' | 'X' => 16,
                _ => 10,
            };
            let result = self.object("number", 4, Lifetime::Local);
            let result = self.program.address(result, 0);
            let digits = self.call_library(
                "__number",
                &[result, Value::i16(radix), width_of(conversion, i16::MAX)],
            );
            self.leave_if(Relation::Equal, digits, failed);
            self.code().load(Width::Whole, result, Type::I32)
        };
        Ok(Typed {
            value,
            ty: Ty::Integer(if value.ty() == Type::I16 { Rank::Short } else { Rank::Long }, true),
            span,
        })
    }

    fn read_text(
        &mut self,
        conversion: &Conversion,
        target: Option<Place>,
        failed: BlockId,
    ) -> Lowered<()> {
        let keeps = Value::i16(target.is_some().into());
        let address = match target {
            None => Value::number(self.types.widths.address, 0),
            Some(Place { location: Location::Memory(address), ty, .. })
                if ty.is_character()
                    || (ty.is_array() && ty.element().is_some_and(Ty::is_character)) =>
            {
                address
            }
            Some(Place { ty, span, .. }) => {
                let (cause, _) = conversion.disagreement(&self.types.name(&ty), None);
                let fix = text!(
                    "a text is read into an array, such as `FRANGO name[20]`",
                    "para ler um texto, use um vetor, como `FRANGO nome[20]`"
                );
                return Err(fault(cause, span, fix));
            }
        };
        let width = width_of(conversion, -1);
        let read = match conversion.set[..] {
            [] => self.call_library("__word", &[address, width, keeps]),
            [b'^', stop] => {
                self.call_library("__until", &[address, width, keeps, Value::i16(stop.into())])
            }
            _ => {
                let members = conversion.set.strip_prefix(b"^");
                let set = self.text(&spelled_out(members.unwrap_or(&conversion.set)));
                self.call_library(
                    "__among",
                    &[address, width, keeps, set, Value::i16(members.is_none().into())],
                )
            }
        };
        self.leave_if(Relation::Equal, read, failed);
        Ok(())
    }
}

fn width_of(conversion: &Conversion, no_limit: i16) -> Value {
    match conversion.width {
        Some(Amount::Fixed(width)) => Value::i16(i16::try_from(width).unwrap_or(i16::MAX)),
        _ => Value::i16(no_limit),
    }
}

/// The members of a set, with `a-d` as `abcd`.
fn spelled_out(mut set: &[u8]) -> Vec<u8> {
    let mut members = Vec::new();
    while let [first, rest @ ..] = set {
        set = match rest {
            [b'-', last, after @ ..] if first <= last => {
                members.extend(*first..=*last);
                after
            }
            _ => {
                members.push(*first);
                rest
            }
        };
    }
    (1..=u8::MAX).filter(|byte| members.contains(byte)).collect()
}
