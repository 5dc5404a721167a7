//! The interpreter's input, read as the MVN's runtime reads its keyboard.

use std::io::{self, BufRead};

use crate::{Type, Value};

pub(crate) struct Input<'a> {
    pub reader: &'a mut dyn BufRead,
    pub has_ended: bool,
}

impl Input<'_> {
    pub(crate) fn peek(&mut self) -> io::Result<Option<u8>> {
        while !self.has_ended {
            match self.reader.fill_buf()?.first() {
                Some(0 | b'\r') => self.reader.consume(1),
                None | Some(0xFF) => self.has_ended = true,
                Some(&byte) => return Ok(Some(byte)),
            }
        }
        Ok(None)
    }

    pub(crate) fn take_if(&mut self, wanted: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        let taken = self.peek()?.filter(|&byte| wanted(byte));
        self.reader.consume(usize::from(taken.is_some()));
        Ok(taken)
    }

    /// See [`Op::GetFloat`](crate::Op::GetFloat).
    pub(crate) fn float(&mut self, ty: Type) -> io::Result<Option<Value>> {
        let mut text = self.sign()?;
        let whole = self.digits()?;
        let fraction = if self.take_if(|byte| byte == b'.')?.is_some() {
            self.digits()?
        } else {
            String::new()
        };
        if whole.is_empty() && fraction.is_empty() {
            return Ok(None);
        }
        text += &format!("0{whole}.{fraction}");
        if self.take_if(|byte| byte.eq_ignore_ascii_case(&b'e'))?.is_some() {
            text += &format!("e{}0{}", self.sign()?, self.digits()?);
        }
        let number =
            if ty == Type::F32 { text.parse::<f32>().map(f64::from) } else { text.parse() };
        Ok(number.ok().map(|number| Value::float(ty, number)))
    }

    fn sign(&mut self) -> io::Result<String> {
        Ok(self.take_if(|byte| matches!(byte, b'+' | b'-'))?.into_iter().map(char::from).collect())
    }

    fn digits(&mut self) -> io::Result<String> {
        std::iter::from_fn(|| self.take_if(|byte| byte.is_ascii_digit()).transpose())
            .map(|digit| digit.map(char::from))
            .collect()
    }
}
