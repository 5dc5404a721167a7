//! How a number is printed: as C's `printf` does, except that a NaN has no minus sign.

use std::fmt;

use crate::Value;

/// All of a conversion such as `%+08.3f` but its width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Format {
    /// One of `d u o x X f`.
    pub conversion: char,
    /// Pad on the right.
    pub left: bool,
    /// Pad with zeros, after the sign; never together with `left` or an integer's precision.
    pub zeros: bool,
    /// What stands where there is no minus sign, for `d` and `f`: `+` or a blank.
    pub plus: Option<char>,
    /// The digits after a float's point, or the fewest of an integer.
    pub precision: Option<u8>,
}

impl Default for Format {
    fn default() -> Self {
        Self { conversion: 'd', left: false, zeros: false, plus: None, precision: None }
    }
}

impl Format {
    /// A format from the flags, precision and conversion of `printf`, resolving their conflicts.
    pub fn new(flags: &str, precision: Option<u8>, conversion: char) -> Self {
        let left = flags.contains('-');
        let is_signed = matches!(conversion, 'd' | 'f');
        Self {
            conversion,
            left,
            zeros: flags.contains('0') && !left && (precision.is_none() || conversion == 'f'),
            plus: ['+', ' '].into_iter().find(|&flag| is_signed && flags.contains(flag)),
            precision,
        }
    }

    /// The base of the digits.
    pub fn radix(self) -> u16 {
        match self.conversion {
            'o' => 8,
            'x' | 'X' => 16,
            _ => 10,
        }
    }

    /// The precision, or its default.
    pub fn digits(self) -> u8 {
        self.precision.unwrap_or(if self.conversion == 'f' { 6 } else { 1 })
    }

    /// The flags, as `printf` spells them.
    pub fn flags(self) -> String {
        [self.left.then_some('-'), self.plus, self.zeros.then_some('0')]
            .into_iter()
            .flatten()
            .collect()
    }

    /// The text of a numeric constant.
    pub fn render(self, value: Value, width: i32) -> Option<String> {
        let digits = usize::from(self.digits());
        let (negative, body, zeros) = match value {
            Value::Float(_, bits) => match f64::from_bits(bits) {
                number if number.is_nan() => (false, "nan".to_owned(), false),
                number => (
                    number.is_sign_negative(),
                    format!("{:.digits$}", number.abs()),
                    self.zeros && number.is_finite(),
                ),
            },
            Value::Int(ty, number) => {
                let size = if self.conversion == 'd' {
                    i64::from(number).abs()
                } else {
                    ty.unsigned(number)
                };
                let body = match self.conversion {
                    _ if size == 0 && digits == 0 => String::new(),
                    'o' => format!("{size:0digits$o}"),
                    'x' => format!("{size:0digits$x}"),
                    'X' => format!("{size:0digits$X}"),
                    _ => format!("{size:0digits$}"),
                };
                (self.conversion == 'd' && number < 0, body, self.zeros)
            }
            _ => return None,
        };
        let sign: String = if negative { Some('-') } else { self.plus }.into_iter().collect();
        let padding = usize::try_from(width).unwrap_or(0).saturating_sub(sign.len() + body.len());
        Some(match (self.left, zeros) {
            (true, _) => sign + &body + &" ".repeat(padding),
            (_, true) => sign + &"0".repeat(padding) + &body,
            _ => " ".repeat(padding) + &sign + &body,
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let precision = self.precision.map(|digits| format!(".{digits}")).unwrap_or_default();
        write!(formatter, "%{}{precision}{}", self.flags(), self.conversion)
    }
}
