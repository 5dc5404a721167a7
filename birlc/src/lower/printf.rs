//! `printf`, as one operation for each piece of its format.

use mvn_ir::{Binary, Builder, Format, Op, Relation, Type, Value};
use mvn_source::{Span, text};

use super::format::{Conversion, Piece, split, suited};
use super::{Lowered, Lowering, Typed, fault};
use crate::ast::{Expression, Form};
use crate::types::{Rank, Ty};

impl Lowering<'_> {
    pub(super) fn printf(&mut self, arguments: &[Expression], call: Span) -> Lowered<()> {
        if let [only] = arguments
            && !matches!(only.form, Form::Text(_))
        {
            return self.print_alone(only);
        }
        let (pieces, span, arguments) = split(arguments, call, &mut self.limits)?;
        let values = self.evaluate_all(arguments.iter())?;
        let mut values = values.iter().zip(arguments);
        for piece in pieces {
            match piece {
                Piece::Text(bytes) => self.code().put_text(bytes),
                Piece::Conversion(conversion) => {
                    let is_modest = conversion.width.max(conversion.precision).unwrap_or(0) <= 255;
                    if !"diuxXocsfF".contains(conversion.letter)
                        || !conversion.has_printable_flags()
                        || ["ll", "L"].contains(&&*conversion.length)
                        || !is_modest
                    {
                        return Err(conversion.unsupported(span));
                    }
                    let mut next = || values.next().ok_or_else(|| conversion.lacks_argument(span));
                    let width = if conversion.flags.contains('*') { Some(next()?.0) } else { None };
                    let (value, argument) = next()?;
                    self.print(&conversion, width, value, argument)?;
                }
            }
        }
        if let Some((extra, _)) = values.next() {
            let cause = text!(
                "the format has no conversion for this argument",
                "o formato não tem conversão para este argumento"
            );
            self.warn(
                "format",
                cause,
                extra.span,
                text!("add one, such as `%d`", "acrescente uma, como `%d`"),
            );
        }
        Ok(())
    }

    /// With no format, a number is printed on a line of its own, and a text as it is.
    fn print_alone(&mut self, argument: &Expression) -> Lowered<()> {
        let value = self.value(argument)?;
        if value.ty.element().is_some_and(Ty::is_character) {
            self.call_library("__text", &[value.value]);
            return Ok(());
        }
        self.require_number(&value)?;
        let conversion = if !value.ty.is_integer() {
            'f'
        } else if value.ty.is_signed() {
            'd'
        } else {
            'u'
        };
        self.code().push(
            Op::PutNumber(Format::new("", None, conversion)),
            &[value.value, Value::i16(0)],
            &[],
        );
        self.code().put_text(b"\n");
        Ok(())
    }

    fn print(
        &mut self,
        conversion: &Conversion,
        given_width: Option<&Typed>,
        value: &Typed,
        argument: &Expression,
    ) -> Lowered<()> {
        let (cause, fix) =
            conversion.disagreement(&self.types.name(&value.ty), suited(&value.ty, false));
        let (width, is_left) = (conversion.width.unwrap_or(0), conversion.flags.contains('-'));
        let number = match (conversion.letter, &value.ty) {
            ('s', Ty::Pointer(target))
                if target.ty.is_character()
                    || target.ty.element().is_some_and(Ty::is_character) =>
            {
                let most = conversion.precision.unwrap_or(0x7FFF);
                return match &argument.form {
                    Form::Text(bytes) => {
                        let shown: Vec<_> = bytes
                            .iter()
                            .copied()
                            .take_while(|&byte| byte != 0)
                            .take(most.into())
                            .collect();
                        self.padded(width, shown.len(), is_left, |it| it.code().put_text(&shown));
                        Ok(())
                    }
                    _ if width == 0 && conversion.precision.is_none() => {
                        self.call_library("__text", &[value.value]);
                        Ok(())
                    }
                    _ => {
                        let width = if is_left { -(width as i16) } else { width as i16 };
                        self.call_library(
                            "__padded",
                            &[value.value, Value::i16(width), Value::i16(most as i16)],
                        );
                        Ok(())
                    }
                };
            }
            ('c', Ty::Integer(..)) => {
                let code = self.code().convert(value.value, true, Type::I16);
                self.padded(width, 1, is_left, |it| it.code().push(Op::PutChar, &[code], &[]));
                return Ok(());
            }
            ('f' | 'F', Ty::Float | Ty::Double) => value.value,
            ('d' | 'i' | 'u' | 'x' | 'X' | 'o', &Ty::Integer(rank, _)) => {
                if (rank == Rank::Long) != (conversion.length == "l")
                    && conversion.length != "z"
                    && value.value.var().is_some()
                {
                    self.warn("format", cause, value.span, fix.unwrap_or_default());
                }
                self.integer_to_print(conversion, value)
            }
            _ => return Err(fault(cause, value.span, fix)),
        };
        let letter = match conversion.letter {
            'i' => 'd',
            'F' => 'f',
            other => other,
        };
        let format =
            Format::new(&conversion.flags, conversion.precision.map(|digits| digits as u8), letter);
        let put = |code: &mut Builder, format, width| {
            code.push(Op::PutNumber(format), &[number, width], &[])
        };
        if let Some(given) = given_width {
            self.require_number(given)?;
            let width = self.cast(given, &Ty::Integer(Rank::Short, true));
            // A negative width pads on the right.
            let on_the_right = |code: &mut Builder| {
                let size = code.binary(Binary::Subtract, Value::i16(0), width);
                put(
                    code,
                    Format::new(&format!("-{}", conversion.flags), format.precision, letter),
                    size,
                );
            };
            either(self.code(), Relation::Less, width, on_the_right, |code| {
                put(code, format, width)
            });
        } else if conversion.flags.contains('#') {
            let prefix = if letter == 'o' { "0".to_owned() } else { format!("0{letter}") };
            let prefixed = |code: &mut Builder| {
                code.put_text(prefix.as_bytes());
                put(code, format, Value::i16(width.saturating_sub(prefix.len() as u16) as i16));
            };
            either(
                self.code(),
                Relation::Equal,
                number,
                |code| put(code, format, Value::i16(width as i16)),
                prefixed,
            );
        } else {
            put(self.code(), format, Value::i16(width as i16));
        }
        Ok(())
    }

    /// A value is never cut to fit a format that lacks its `l`.
    fn integer_to_print(&mut self, conversion: &Conversion, value: &Typed) -> Value {
        let signed = matches!(conversion.letter, 'd' | 'i');
        let rank = match (conversion.length.as_str(), &value.ty) {
            ("hh", _) => Rank::Char,
            ("h", _) => Rank::Short,
            ("l", _) | (_, Ty::Integer(Rank::Long, _)) => Rank::Long,
            // These look the same in 16 bits, which are cheaper to print.
            (_, Ty::Integer(Rank::Char | Rank::SignedChar | Rank::Short, true)) if signed => {
                Rank::Short
            }
            _ => Rank::Int,
        };
        self.cast(value, &Ty::Integer(rank, signed))
    }

    fn padded(&mut self, width: u16, length: usize, is_left: bool, print: impl FnOnce(&mut Self)) {
        let blanks = vec![b' '; usize::from(width).saturating_sub(length)];
        self.code().put_text(if is_left { &[] } else { &blanks });
        print(self);
        self.code().put_text(if is_left { &blanks } else { &[] });
    }
}

/// Does `yes` if `value` has the relation to zero, else `no`.
fn either(
    code: &mut Builder,
    relation: Relation,
    value: Value,
    yes: impl FnOnce(&mut Builder),
    no: impl FnOnce(&mut Builder),
) {
    let [first, second, after] = [(); 3].map(|()| code.block());
    code.branch(relation, value, Value::number(value.ty(), 0), [first, second]);
    code.enter(first);
    yes(code);
    code.jump(after);
    code.enter(second);
    no(code);
    code.enter(after);
}
