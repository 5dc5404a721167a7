//! The usual conversions of `printf`, as operations of the IR.

use mvn_ir::{Binary, Builder, Format, Op, Relation, Value};

use super::Lowering;
use super::format::Amount;
use super::printf::Field;

impl Field<'_> {
    /// Whether it can be printed here.
    pub(super) fn is_usual(&self) -> bool {
        let conversion = self.conversion;
        let has_given_width = conversion.width == Some(Amount::Given);
        if !"diuxXocsfF".contains(conversion.letter)
            || conversion.precision == Some(Amount::Given)
            || self.value.ty.is_long_long()
        {
            return false;
        }
        if !conversion.flags.contains('#') {
            return !(has_given_width && "cs".contains(conversion.letter));
        }
        // The prefix of a base is printed apart, and so no blanks may come before it.
        let pads_after_prefix = conversion.width.is_none() || conversion.flags.contains(['-', '0']);
        "oxX".contains(conversion.letter)
            && conversion.precision.is_none()
            && pads_after_prefix
            && !has_given_width
    }
}

impl Lowering<'_> {
    pub(super) fn print_directly(&mut self, field: &Field) {
        let value = field.value.value;
        match (field.conversion.letter, field.quoted) {
            ('c', _) => self.padded(field, 1, |code| code.push(Op::PutChar, &[value], &[])),
            ('s', Some(bytes)) => {
                let text = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
                let most =
                    field.precision.and_then(Value::int).map_or(text.len(), |it| it as usize);
                let shown = &text[..most.min(text.len())];
                self.padded(field, shown.len(), |code| code.put_text(shown));
            }
            ('s', None) if field.width == Value::i16(0) && field.precision.is_none() => {
                self.call_library("__text", &[value]);
            }
            ('s', None) => {
                let width = field.width.int().unwrap_or_default() as i16;
                let width = if field.conversion.flags.contains('-') { -width } else { width };
                let most = field.precision.unwrap_or(Value::i16(i16::MAX));
                self.call_library("__padded", &[value, Value::i16(width), most]);
            }
            _ => print_number(self.code(), field),
        }
    }

    /// Has `print` print `length` bytes, and fills the rest of the field's width with blanks.
    fn padded(&mut self, field: &Field, length: usize, print: impl FnOnce(&mut Builder)) {
        let width = field.width.int().unwrap_or_default() as usize;
        let blanks = vec![b' '; width.saturating_sub(length)];
        let is_left = field.conversion.flags.contains('-');
        self.code().put_text(if is_left { &[] } else { &blanks });
        print(self.code());
        self.code().put_text(if is_left { &blanks } else { &[] });
    }
}

fn print_number(code: &mut Builder, field: &Field) {
    let flags = &field.conversion.flags;
    let letter = match field.conversion.letter {
        'i' => 'd',
        'F' => 'f',
        other => other,
    };
    let precision = field.precision.and_then(Value::int).map(|digits| digits as u8);
    let number = field.value.value;
    let put = |code: &mut Builder, flags: &str, width| {
        code.push(Op::PutNumber(Format::new(flags, precision, letter)), &[number, width], &[]);
    };
    let put_plainly = |code: &mut Builder| put(code, flags, field.width);
    if field.conversion.width == Some(Amount::Given) {
        // A negative width pads on the right.
        let on_the_right = |code: &mut Builder| {
            let size = code.binary(Binary::Subtract, Value::i16(0), field.width);
            put(code, &format!("-{flags}"), size);
        };
        either(code, Relation::Less, field.width, on_the_right, put_plainly);
    } else if flags.contains('#') {
        let prefix = if letter == 'o' { "0".to_owned() } else { format!("0{letter}") };
        let prefixed = |code: &mut Builder| {
            code.put_text(prefix.as_bytes());
            let width = field.width.int().unwrap_or_default() as usize;
            put(code, flags, Value::i16(width.saturating_sub(prefix.len()) as i16));
        };
        either(code, Relation::Equal, number, put_plainly, prefixed);
    } else {
        put_plainly(code);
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
