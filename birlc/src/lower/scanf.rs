//! `scanf`, as a chain of reads that ends at the first that fails.

use mvn_ir::{BlockId, Op, Relation, Type, Value, Var, Width};
use mvn_source::{Span, text};

use super::format::{Conversion, Piece, split, suited};
use super::{Location, Lowered, Lowering, Place, Typed, fault};
use crate::ast::{Expression, Form};
use crate::operators::Prefix;
use crate::types::{Rank, Ty};

impl Lowering<'_> {
    /// The count of values assigned, or -1 if the input ended before the first.
    pub(super) fn scanf_with_result(
        &mut self,
        arguments: &[Expression],
        call: Span,
    ) -> Lowered<Typed> {
        let (count, code) = (self.scanf(arguments, call)?, self.code());
        let [none, ended, after] = [(); 3].map(|()| code.block());
        code.branch(Relation::Equal, count.into(), Value::i16(0), [none, after]);
        code.enter(none);
        let next = code.compute(Op::PeekChar, &[], Type::I16);
        code.branch(Relation::Less, next, Value::i16(0), [ended, after]);
        code.enter(ended);
        code.assign(count, Value::i16(-1));
        code.enter(after);
        Ok(Typed { value: count.into(), ty: Ty::Integer(Rank::Short, true), span: call })
    }

    /// Gives the variable that counts the values assigned.
    pub(super) fn scanf(&mut self, arguments: &[Expression], call: Span) -> Lowered<Var> {
        let (pieces, span, arguments) = split(arguments, call, &mut self.limits)?;
        let mut targets = arguments
            .iter()
            .map(|argument| self.target(argument))
            .collect::<Lowered<Vec<_>>>()?
            .into_iter();
        let (count, failed, mut assigned) =
            (self.code().temporary(Type::I16), self.code().block(), 0);
        self.code().assign(count, Value::i16(0));
        for (at, piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Text(bytes) => {
                    self.limits.add_format_pieces(bytes.len(), span)?;
                    let skips_next = matches!(pieces.get(at + 1), Some(Piece::Conversion(next)) if !"c[".contains(next.letter));
                    self.match_text(
                        if skips_next { bytes.trim_ascii_end() } else { bytes },
                        failed,
                    )?;
                }
                Piece::Conversion(conversion) if conversion.flags == "*" => {
                    self.convert(conversion, None, failed, span)?
                }
                Piece::Conversion(conversion) => {
                    let target = targets.next().ok_or_else(|| conversion.lacks_argument(span))?;
                    self.convert(conversion, Some(target), failed, span)?;
                    assigned += 1;
                    self.code().assign(count, Value::i16(assigned));
                }
            }
        }
        if let Some(extra) = targets.next() {
            let cause =
                text!("the format reads nothing into this", "o formato não lê nada para isto");
            self.warn(
                "format",
                cause,
                extra.span,
                text!("add a conversion, such as `%d`", "acrescente uma conversão, como `%d`"),
            );
        }
        self.code().enter(failed);
        Ok(count)
    }

    fn target(&mut self, argument: &Expression) -> Lowered<Place> {
        if let Form::Prefix(Prefix::Address, operand) = &argument.form {
            let place = self.place(operand)?;
            return self.require_writable(&place).map(|()| place);
        }
        let pointer = self.value(argument)?;
        let fix = text!("put `&` before the variable", "ponha `&` antes da variável");
        let ty = pointer.ty.element().ok_or_else(|| {
            self.mismatch(
                &pointer,
                text!("an address to read into", "um endereço para a leitura"),
                Some(fix),
            )
        })?;
        let address = self.current.builder.snapshot(pointer.value);
        let is_const = matches!(&pointer.ty, Ty::Pointer(target) if target.is_const);
        let place =
            Place { is_const, ..Place::new(Location::Memory(address), ty.clone(), pointer.span) };
        self.require_writable(&place).map(|()| place)
    }

    fn match_text(&mut self, bytes: &[u8], failed: BlockId) -> Lowered<()> {
        for run in bytes.chunk_by(|a, b| a.is_ascii_whitespace() && b.is_ascii_whitespace()) {
            if run[0].is_ascii_whitespace() {
                self.call_library("__skip", &[]);
                continue;
            }
            let code = self.code();
            let (next, matches) = (code.compute(Op::PeekChar, &[], Type::I16), code.block());
            code.branch(Relation::Equal, next, Value::i16(run[0].into()), [matches, failed]);
            code.enter(matches);
            code.compute(Op::GetChar, &[], Type::I16);
        }
        Ok(())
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
        let is_plain = matches!(conversion.flags.as_str(), "" | "*")
            && conversion.precision.is_none()
            && !conversion.length.contains("ll");
        let ty = match (conversion.letter, conversion.length.as_str(), conversion.width) {
            _ if !is_plain => return Err(conversion.unsupported(span)),
            ('s', ..) => return self.read_text(conversion, target, failed),
            ('[', ..) if conversion.stop.is_some() => {
                return self.read_text(conversion, target, failed);
            }
            ('c', _, None | Some(1)) => Ty::CHAR,
            ('f' | 'e' | 'g', length @ ("" | "l"), None) => {
                if length == "l" {
                    Ty::Double
                } else {
                    Ty::Float
                }
            }
            ('d' | 'i' | 'u' | 'x' | 'X' | 'o', length, _) => {
                let rank = [("hh", Rank::Char), ("h", Rank::Short), ("l", Rank::Long)]
                    .into_iter()
                    .find(|(written, _)| *written == length);
                Ty::Integer(rank.map_or(Rank::Int, |(_, rank)| rank), true)
            }
            _ => return Err(conversion.unsupported(span)),
        };
        let target =
            target.map(|target| self.checked_target(conversion, &ty, target)).transpose()?;
        let ty = target
            .as_ref()
            .filter(|_| conversion.letter != 'c')
            .map_or(ty, |target| target.ty.clone());
        let value = if conversion.letter == 'c' {
            let code = self.code().compute(Op::GetChar, &[], Type::I16);
            self.leave_if(Relation::Less, code, failed);
            Typed { value: code, ty: Ty::Integer(Rank::Short, true), span }
        } else if ty.is_integer() {
            self.read_integer(conversion, self.types.ir(&ty), failed, span)?
        } else {
            self.call_library("__skip", &[]);
            let results = [self.types.ir(&ty), Type::I16].map(|ty| self.code().temporary(ty));
            self.code().push(Op::GetFloat, &[], &results);
            self.leave_if(Relation::Equal, results[1].into(), failed);
            Typed { value: results[0].into(), ty, span }
        };
        target.map_or(Ok(()), |target| self.assign(&target, &value).map(drop))
    }

    /// A number of the wrong size is read as its variable needs, with a warning.
    fn checked_target(
        &mut self,
        conversion: &Conversion,
        wanted: &Ty,
        mut target: Place,
    ) -> Lowered<Place> {
        let (cause, fix) =
            conversion.disagreement(&self.types.name(&target.ty), suited(&target.ty, true));
        while let Ty::Array(element, _) = &target.ty {
            target.ty = (**element).clone();
        }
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
        ty: Type,
        failed: BlockId,
        span: Span,
    ) -> Lowered<Typed> {
        let value = if matches!(conversion.letter, 'd' | 'u') && conversion.width.is_none() {
            let sign = self.call_library("__sign", &[]);
            self.leave_if(Relation::Equal, sign, failed);
            self.call_library(if ty == Type::I16 { "__decimal16" } else { "__decimal32" }, &[sign])
        } else {
            let radix = [('i', 0), ('o', 8), ('x', 16), ('X', 16)]
                .into_iter()
                .find(|(letter, _)| *letter == conversion.letter)
                .map_or(10, |(_, radix)| radix);
            let result = self.object("number", 4, true);
            let result = self.program.address(result, 0);
            let digits =
                self.call_library("__number", &[result, Value::i16(radix), width_of(conversion)]);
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
        let address = match target {
            None => Value::number(self.types.widths.address, 0),
            Some(Place { location: Location::Memory(address), ty, .. })
                if ty.is_character() || matches!(&ty, Ty::Array(it, _) if it.is_character()) =>
            {
                address
            }
            Some(Place { ty, span, .. }) => {
                let (cause, _) = conversion.disagreement(&self.types.name(&ty), None);
                return Err(fault(
                    cause,
                    span,
                    text!(
                        "a text is read into an array, such as `FRANGO name[20]`",
                        "um texto é lido para um vetor, como `FRANGO nome[20]`"
                    ),
                ));
            }
        };
        let read = match conversion.stop {
            Some(stop) => self
                .call_library("__until", &[address, width_of(conversion), Value::i16(stop.into())]),
            None => self.call_library("__word", &[address, width_of(conversion)]),
        };
        self.leave_if(Relation::Equal, read, failed);
        Ok(())
    }
}

fn width_of(conversion: &Conversion) -> Value {
    Value::i16(conversion.width.unwrap_or(0x7FFF).min(0x7FFF) as i16)
}
