//! An interpreter of the EWVM instructions that the generator uses.
//!
//! The real machine is written in JavaScript, so its numbers are binary64: they are exact up to
//! 2^53 and are rounded beyond, and `div` cuts its quotient to 32 bits.

use std::collections::HashMap;
use std::io::{self, BufRead, Write};
use std::rc::Rc;

/// The real machine fails after this many instructions with no `read` among them.
pub const EWVM_STEP_LIMIT: u64 = 10_000;
const DEEPEST: usize = 1 << 20;

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EwvmEnding {
    /// It reached `stop`. The number is the most instructions that ran between reads.
    Stopped(u64),
    /// It failed at this instruction.
    Failed(String),
    /// It was still running.
    StepLimit,
}

#[derive(Clone)]
enum Cell {
    Number(f64),
    Address(i64),
    Text(Rc<str>),
}

#[derive(Default)]
struct Machine {
    stack: Vec<Cell>,
    /// Nothing below this can be popped.
    frame: usize,
    output: String,
}

/// Runs the text that [`to_ewvm`](crate::to_ewvm) gave, for at most `limit` instructions.
pub fn run_ewvm(
    text: &str,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
    limit: u64,
) -> io::Result<EwvmEnding> {
    let mut program = Vec::new();
    let mut labels = HashMap::new();
    for line in text.lines().map(str::trim).filter(|line| !line.starts_with("//")) {
        match line.strip_suffix(':') {
            Some(label) => _ = labels.insert(label, program.len()),
            None => program.push(line.split_once(' ').unwrap_or((line, ""))),
        }
    }
    let mut machine = Machine::default();
    let mut at = 0;
    let mut since_read = 0;
    let mut longest = 0;
    for _ in 0..limit {
        let &(name, operand) = program.get(at).unwrap_or(&("stop", ""));
        since_read += 1;
        longest = longest.max(since_read);
        let next = match name {
            "stop" => return Ok(EwvmEnding::Stopped(longest)),
            "jump" => labels.get(operand).copied(),
            "jz" => machine.number().and_then(|flag| {
                if flag == 0.0 { labels.get(operand).copied() } else { Some(at + 1) }
            }),
            "read" => {
                let mut line = Vec::new();
                output.flush()?;
                io::Read::take(&mut *input, 1 << 16).read_until(b'\n', &mut line)?;
                machine.stack.push(Cell::Text(
                    String::from_utf8_lossy(&line).trim_end_matches(['\r', '\n']).into(),
                ));
                since_read = 0;
                (!line.is_empty()).then_some(at + 1)
            }
            _ => match machine.execute(name, operand) {
                Some(()) if machine.stack.len() < DEEPEST => Some(at + 1),
                _ => None,
            },
        };
        output.write_all(std::mem::take(&mut machine.output).as_bytes())?;
        let Some(next) = next else {
            return Ok(EwvmEnding::Failed(format!("{name} {operand}").trim_end().to_owned()));
        };
        at = next;
    }
    Ok(EwvmEnding::StepLimit)
}

impl Machine {
    fn pop(&mut self) -> Option<Cell> {
        if self.stack.len() > self.frame { self.stack.pop() } else { None }
    }

    fn number(&mut self) -> Option<f64> {
        if let Cell::Number(number) = self.pop()? { Some(number) } else { None }
    }

    /// Infinity is no integer, nor is the remainder of a division by zero.
    fn integer(&mut self) -> Option<f64> {
        self.number().filter(|number| number.fract() == 0.0)
    }

    fn offset(&mut self) -> Option<i64> {
        Some(self.integer()? as i64)
    }

    fn text(&mut self) -> Option<Rc<str>> {
        if let Cell::Text(text) = self.pop()? { Some(text) } else { None }
    }

    /// The address on top, plus an offset.
    fn address(&mut self, offset: i64) -> Option<i64> {
        if let Cell::Address(base) = self.pop()? { base.checked_add(offset) } else { None }
    }

    fn cell(&mut self, address: i64) -> Option<&mut Cell> {
        self.stack.get_mut(usize::try_from(address).ok()?)
    }

    fn execute(&mut self, name: &str, operand: &str) -> Option<()> {
        let count = || operand.parse::<i64>().ok();
        let result = match name {
            "pushi" => Cell::Number(operand.parse().ok()?),
            "pushs" => Cell::Text(operand.trim_matches('"').into()),
            "pushg" => self.cell(count()?)?.clone(),
            "pushgp" => Cell::Address(0),
            "pushsp" => Cell::Address(self.stack.len() as i64 - 1),
            "padd" => self.offset().and_then(|offset| self.address(offset)).map(Cell::Address)?,
            "load" | "loadn" => {
                let offset = if name == "load" { count()? } else { self.offset()? };
                self.address(offset).and_then(|address| self.cell(address))?.clone()
            }
            "strlen" => Cell::Number(self.text()?.chars().count() as f64),
            "charat" => {
                let index = usize::try_from(self.offset()?).ok()?;
                Cell::Number(u32::from(self.text()?.chars().nth(index)?).into())
            }
            "add" | "sub" | "mul" | "div" | "fdiv" | "mod" | "inf" | "equal" => {
                let right = self.integer()?;
                let left = self.integer()?;
                Cell::Number(match name {
                    "add" => left + right,
                    "sub" => left - right,
                    "mul" => left * right,
                    "div" if right == 0.0 => return None,
                    "div" => low_bits(left / right).into(),
                    "fdiv" => left / right,
                    "mod" => left % right,
                    "inf" => (left < right).into(),
                    _ => (left == right).into(),
                })
            }
            "check" => {
                let (low, high) = operand.split_once(", ")?;
                Cell::Number(self.number().filter(|number| {
                    Some(*number) >= low.parse().ok() && Some(*number) <= high.parse().ok()
                })?)
            }
            _ => return self.execute_for_effect(name, count()),
        };
        self.stack.push(result);
        Some(())
    }

    fn execute_for_effect(&mut self, name: &str, count: Option<i64>) -> Option<()> {
        let height = self.stack.len();
        let size = count.and_then(|count| usize::try_from(count).ok());
        let start_of_top =
            |cells: usize| height.checked_sub(cells).filter(|&start| start >= self.frame);
        match name {
            "pushn" => self.stack.resize(height + size?.min(DEEPEST), Cell::Number(0.0)),
            "start" => self.frame = height,
            "pop" => self.stack.truncate(start_of_top(size?)?),
            "dup" | "copy" => self.stack.extend_from_within(start_of_top(size?)?..),
            "swap" => self.stack.swap(start_of_top(2)?, height - 1),
            "storeg" | "store" | "storen" => {
                let value = self.pop()?;
                let offset = if name == "storen" { self.offset()? } else { count? };
                let address = if name == "storeg" { offset } else { self.address(offset)? };
                *self.cell(address)? = value;
            }
            "writei" => self.output = in_decimal(self.integer()?),
            "writes" => self.output = self.text()?.to_string(),
            "writechr" => {
                self.output =
                    char::from_u32(u32::from(low_bits(self.integer()?) as u16))?.to_string()
            }
            "writeln" => self.output = "\n".to_owned(),
            _ => return None,
        }
        Some(())
    }
}

/// JavaScript's `number | 0`.
fn low_bits(number: f64) -> i32 {
    (number % 4_294_967_296.0) as i64 as i32
}

/// As JavaScript prints an integer.
fn in_decimal(number: f64) -> String {
    if number.abs() >= 1e21 {
        return format!("{number:e}").replace('e', "e+");
    }
    // Adding zero takes the sign off a negative zero.
    (number + 0.0).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(instructions: &str) -> String {
        let text = instructions.replace("; ", "\n") + "\nwritei";
        let mut output = Vec::new();
        run_ewvm(&text, &mut io::empty(), &mut output, 100).unwrap();
        String::from_utf8(output).unwrap()
    }

    #[test]
    fn numbers_are_those_of_javascript() {
        assert_eq!(printed("pushi 6227020800; pushi 2; div"), "-1181456896");
        assert_eq!(printed("pushi 9007199254740992; pushi 1; add"), "9007199254740992");
        assert_eq!(printed("pushi 4294967296; dup 1; mul"), "18446744073709552000");
        assert_eq!(printed("pushi 15000000000; pushi 100000000000; mul"), "1.5e+21");
        assert_eq!(printed("pushi 0; pushi -1; mul"), "0");
        assert_eq!(printed("pushi 1; pushi 0; mod"), "");
    }
}
