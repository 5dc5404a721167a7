//! Numbers in the source.

use mvn_source::Span;

use super::{Read, Reader, mistakes};
use crate::cells::Cells;
use crate::code::Op;

impl Reader<'_, '_> {
    /// The literals of `word`, if it is a number: in the current base, or after `#`, `$` or `%`.
    /// A point anywhere makes it a double, and `'c'` is a character.
    pub(super) fn number(&mut self, word: &str, span: Span) -> Read<Option<Vec<Op>>> {
        if let [b'\'', code, b'\''] = *word.as_bytes() {
            return Ok(Some(vec![Op::Literal(code.into())]));
        }
        let prefixed = [('#', 10), ('$', 16), ('%', 2)]
            .into_iter()
            .find_map(|(prefix, radix)| Some((word.strip_prefix(prefix)?, radix)));
        let (written, radix) = prefixed.unwrap_or_else(|| (word, self.current_radix()));
        let is_double = written.contains('.');
        let digits = written.replacen('.', "", 1);
        let size = digits.strip_prefix('-').unwrap_or(&digits);
        let is_number = !size.is_empty() && size.chars().all(|digit| digit.is_digit(radix));
        if !is_number {
            return Ok(None);
        }
        let cells = self.code.cells;
        if is_double && cells == Cells::Ewvm {
            return Err(mistakes::beyond_the_ewvm(word, span).into());
        }
        let parts = i128::from_str_radix(&digits, radix)
            .ok()
            .and_then(|number| cells.split(number, 1 + u32::from(is_double)))
            .ok_or_else(|| mistakes::does_not_fit(word, cells, span))?;
        Ok(Some(parts.into_iter().map(Op::Literal).collect()))
    }
}
