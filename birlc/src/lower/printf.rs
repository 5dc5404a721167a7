//! `printf` and `sprintf`, as one step for each piece of the format.
//!
//! The usual conversions of a `printf` are [operations of the IR](super::print_directly), which are
//! small. The others go through the library's formatter, and so does all that must be counted or
//! kept in a text.

use mvn_ir::{Type, Value, Width};
use mvn_source::{Lifetime, Span, text};

use super::format::{Amount, Conversion, Piece, not_a_format, split, suited_to_print};
use super::{Lowered, Lowering, Typed, fault};
use crate::ast::{Expression, Form};
use crate::types::{Rank, Ty};

/// The largest width or precision that a format may have.
const WIDEST: u16 = 255;

#[derive(Clone, Copy)]
pub(super) enum Output {
    Screen,
    /// The screen, for a caller that wants to know how much was printed.
    CountedScreen,
    /// At most `room` bytes at an address, the zero included.
    Text {
        address: Value,
        room: Value,
    },
}

/// A conversion with its arguments.
pub(super) struct Field<'c> {
    pub conversion: &'c Conversion,
    /// These two are `I16`.
    pub width: Value,
    pub precision: Option<Value>,
    /// It has the type that the conversion prints.
    pub value: Typed,
    /// Its bytes, if it is a text in quotes.
    pub quoted: Option<&'c [u8]>,
}

impl Lowering<'_> {
    /// `arguments` start at the format. Gives how many bytes it made, unless the output is the
    /// plain screen.
    pub(super) fn printf(
        &mut self,
        arguments: &[Expression],
        output: Output,
        call: Span,
    ) -> Lowered<Typed> {
        let (format, written) = arguments.split_first().ok_or_else(|| not_a_format(call))?;
        let lone =
            if written.is_empty() && !is_quoted(format) { Some(self.value(format)?) } else { None };
        let values = self.evaluate_all(written.iter())?;
        match output {
            Output::Screen => {}
            Output::CountedScreen => _ = self.call_library("__start_screen", &[]),
            Output::Text { address, room } => {
                _ = self.call_library("__start_text", &[address, room])
            }
        }
        match lone {
            Some(value) => self.print_alone(value, output)?,
            None => {
                self.print_chosen(format, &values.iter().zip(written).collect::<Vec<_>>(), output)?
            }
        }
        Ok(match output {
            Output::Screen => self.number(&Ty::Void, 0, call),
            _ => Typed { value: self.call_library("__end_output", &[]), ty: Ty::INT, span: call },
        })
    }

    /// With no format, a number is printed on a line of its own, and a text is its own format.
    fn print_alone(&mut self, value: Typed, output: Output) -> Lowered<()> {
        if value.ty.element().is_some_and(Ty::is_character) {
            let helper = if matches!(output, Output::Screen) {
                "__lone_format"
            } else {
                "__emit_lone_format"
            };
            self.call_library(helper, &[value.value]);
            return Ok(());
        }
        self.require_number(&value)?;
        let format =
            format!("{}\n", suited_to_print(&self.types.promoted(&value.ty)).unwrap_or_default());
        let unwritten = Expression { form: Form::Broken, span: value.span };
        self.print_format(format.as_bytes(), value.span, &[(&value, &unwritten)], output).map(drop)
    }

    /// In `printf(n == 1 ? "%d item" : "%d items", n)`, each format gets its own code.
    fn print_chosen(
        &mut self,
        format: &Expression,
        values: &[(&Typed, &Expression)],
        output: Output,
    ) -> Lowered<()> {
        let used = self.print_each_choice(format, values, output)?;
        if let Some((extra, _)) = values.get(used) {
            let cause = text!(
                "the format has no conversion for this argument",
                "o formato não tem conversão para este argumento"
            );
            self.warn(
                "format",
                cause,
                extra.span,
                text!("add one, such as `%d`", "acrescente uma conversão, como `%d`"),
            );
        }
        Ok(())
    }

    /// Prints by whichever format is chosen, and gives the most values that any of them takes.
    fn print_each_choice(
        &mut self,
        format: &Expression,
        values: &[(&Typed, &Expression)],
        output: Output,
    ) -> Lowered<usize> {
        let [test, yes, no] = match &format.form {
            Form::Text(bytes) => return self.print_format(bytes, format.span, values, output),
            Form::Conditional(parts) => &**parts,
            _ => return Err(not_a_format(format.span)),
        };
        let [first, second, after] = [(); 3].map(|()| self.code().block());
        self.condition(test, [first, second])?;
        self.code().enter(first);
        let used = self.print_each_choice(yes, values, output)?;
        self.code().jump(after);
        self.code().enter(second);
        let used = used.max(self.print_each_choice(no, values, output)?);
        self.code().enter(after);
        Ok(used)
    }

    /// Prints by one format, and gives how many values it takes.
    fn print_format(
        &mut self,
        format: &[u8],
        span: Span,
        values: &[(&Typed, &Expression)],
        output: Output,
    ) -> Lowered<usize> {
        let pieces = split(format, span, &mut self.limits)?;
        let mut rest = values.iter().copied();
        for piece in &pieces {
            match (piece, output) {
                (Piece::Text(bytes), Output::Screen) => self.code().put_text(bytes),
                (Piece::Text(bytes), _) => {
                    let text = self.text(bytes);
                    self.call_library("__emit_text", &[text]);
                }
                (Piece::Conversion(conversion), _) => {
                    let field = self.field_for(conversion, &mut rest, span)?;
                    if !matches!(output, Output::Screen) {
                        self.print_by_library(&field);
                    } else if field.is_usual() {
                        self.print_directly(&field);
                    } else {
                        self.call_library("__start_screen", &[]);
                        self.print_by_library(&field);
                    }
                }
            }
        }
        Ok(values.len() - rest.len())
    }

    fn field_for<'c, 'a: 'c>(
        &mut self,
        conversion: &'c Conversion,
        values: &mut dyn Iterator<Item = (&'c Typed, &'c Expression<'a>)>,
        span: Span,
    ) -> Lowered<Field<'c>> {
        let is_too_wide = |amount| matches!(amount, Some(Amount::Fixed(number)) if number > WIDEST);
        if !"diuxXocspfFeEgG".contains(conversion.letter)
            || conversion.flags.contains('*')
            || is_too_wide(conversion.width)
            || is_too_wide(conversion.precision)
        {
            return Err(conversion.unsupported(span));
        }
        let mut next = || values.next().ok_or_else(|| conversion.lacks_argument(span));
        let mut amounts = [None; 2];
        for (amount, written) in amounts.iter_mut().zip([conversion.width, conversion.precision]) {
            *amount = match written {
                Some(Amount::Fixed(number)) => Some(Value::i16(number.cast_signed())),
                Some(Amount::Given) => {
                    let (given, _) = next()?;
                    self.require_number(given)?;
                    Some(self.cast(given, &Ty::SHORT))
                }
                None => None,
            };
        }
        let (value, argument) = next()?;
        let quoted = if let Form::Text(bytes) = &argument.form { Some(&bytes[..]) } else { None };
        let [width, precision] = amounts;
        let value = self.as_printed(conversion, value)?;
        Ok(Field { conversion, width: width.unwrap_or(Value::i16(0)), precision, value, quoted })
    }

    /// Holds an argument to its conversion, and gives it the type that is printed.
    fn as_printed(&mut self, conversion: &Conversion, value: &Typed) -> Lowered<Typed> {
        let (cause, fix) =
            conversion.disagreement(&self.types.name(&value.ty), suited_to_print(&value.ty));
        let is_signed = matches!(conversion.letter, 'd' | 'i');
        let ty = match (conversion.letter, &value.ty) {
            ('s', Ty::Pointer(target)) if target.ty.innermost().is_character() => {
                return Ok(value.clone());
            }
            ('f' | 'F' | 'e' | 'E' | 'g' | 'G', Ty::Float | Ty::Double) => return Ok(value.clone()),
            ('p', Ty::Pointer(_)) => Ty::Integer(
                if value.value.ty() == Type::I16 { Rank::Short } else { Rank::Long },
                false,
            ),
            ('c', Ty::Integer(..)) => Ty::SHORT,
            ('d' | 'i' | 'u' | 'x' | 'X' | 'o', &Ty::Integer(rank, was_signed)) => {
                let asked = conversion.rank();
                // On students' own computers a `size_t` is printed with `%lu`.
                let is_size =
                    conversion.length == "z" || (value.ty == Ty::SIZE && asked == Rank::Long);
                if rank.max(Rank::Int) != asked.max(Rank::Int)
                    && !is_size
                    && self.exact(value).is_none()
                {
                    self.warn("format", cause, value.span, fix.unwrap_or_default());
                }
                let printed = match asked {
                    Rank::Char | Rank::Short => asked,
                    // These look the same in 16 bits, which are cheaper to print.
                    _ if rank < Rank::Int && was_signed && is_signed => Rank::Short,
                    // A value is never cut to fit a format that lacks its `l`.
                    _ => asked.max(rank),
                };
                Ty::Integer(printed, is_signed)
            }
            _ => return Err(fault(cause, value.span, fix)),
        };
        Ok(self.cast_typed(value, &ty))
    }

    /// The formatter is told the field's layout, and then given its value.
    fn print_by_library(&mut self, field: &Field) {
        let flags = &field.conversion.flags;
        let letter = if field.conversion.letter == 'i' { 'd' } else { field.conversion.letter };
        let pad = ['-', '0'].into_iter().find(|&flag| flags.contains(flag)).unwrap_or(' ');
        let plus = ['+', ' '].into_iter().find(|&flag| flags.contains(flag)).unwrap_or('\0');
        let is_marked = flags.contains('#') || letter == 'p';
        let [letter, pad, plus] =
            [if letter == 'p' { 'x' } else { letter }, pad, plus].map(|it| Value::i16(it as i16));
        self.call_library(
            "__layout",
            &[field.width, field.precision.unwrap_or(Value::i16(-1)), pad],
        );
        let value = &field.value;
        let is_marked = Value::i16(is_marked.into());
        match &value.ty {
            Ty::Pointer(_) => self.call_library("__format_text", &[value.value]),
            _ if field.conversion.letter == 'c' => {
                self.call_library("__format_character", &[value.value])
            }
            Ty::Float | Ty::Double => {
                let bytes = self.types.size(&value.ty);
                let address = self.in_memory(value.value);
                self.call_library(
                    "__format_float",
                    &[address, Value::i16(bytes as i16), letter, plus, is_marked],
                )
            }
            ty => {
                // The formatter uses the bytes up.
                let (address, bytes) = if ty.is_long_long() {
                    let end = self.offset(value.value, 8);
                    (self.long_long_from("__copy", &[value.value, end]), 8)
                } else {
                    (self.in_memory(value.value), value.value.ty().bytes())
                };
                self.call_library(
                    "__format_integer",
                    &[address, Value::i16(bytes as i16), letter, plus, is_marked],
                )
            }
        };
    }

    /// The address of a copy of a value.
    fn in_memory(&mut self, value: Value) -> Value {
        let object = self.object("printed", value.ty().bytes(), Lifetime::Local);
        let address = self.program.address(object, 0);
        self.code().store(Width::Whole, address, value);
        address
    }
}

/// Whether it is a text in quotes, or a choice between such.
fn is_quoted(format: &Expression) -> bool {
    match &format.form {
        Form::Conditional(parts) => is_quoted(&parts[1]) && is_quoted(&parts[2]),
        form => matches!(form, Form::Text(_)),
    }
}
