//! The numbers that instructions need in memory: one word each, for the program and the runtime.
//!
//! A word's label spells its value: `_10`, `_N1`, `_H8000`.

use std::collections::BTreeSet;

use mvn_core::Opcode;

use super::line::{Content, Line, Operand};

/// The words of the numbers that the code uses. `AD _N10` is `SB _10`, so a number that is only
/// added and subtracted needs no word if its opposite has one.
pub(super) fn pool(code: Vec<&mut Line>) -> Vec<Line> {
    let mut numbers = BTreeSet::new();
    let mut needed_as_is = BTreeSet::new();
    for line in &code {
        if let Content::Instruction(opcode, Operand::Constant(number)) = line.content {
            numbers.insert(number);
            if opposite(opcode).is_none() {
                needed_as_is.insert(number);
            }
        }
    }
    // From the top, so that of two that could go it is the negative one.
    for number in numbers.clone().into_iter().rev() {
        let negated = number.wrapping_neg();
        if negated != number && numbers.contains(&negated) && !needed_as_is.contains(&number) {
            numbers.remove(&number);
        }
    }
    for line in code {
        if let Content::Instruction(opcode, Operand::Constant(number)) = line.content
            && !numbers.contains(&number)
            && let Some(opposite) = opposite(opcode)
        {
            line.content = Content::Instruction(opposite, Operand::Constant(number.wrapping_neg()));
        }
    }
    let word = |number| Line::word(number).labelled(Operand::Constant(number).to_string());
    numbers.into_iter().map(word).collect()
}

fn opposite(opcode: Opcode) -> Option<Opcode> {
    match opcode {
        Opcode::Add => Some(Opcode::Subtract),
        Opcode::Subtract => Some(Opcode::Add),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The code afterwards, and then the labels of the pool.
    fn pooled(code: &[(Opcode, i16)]) -> String {
        let line = |&(opcode, number): &(Opcode, i16)| {
            Line::new(Content::Instruction(opcode, Operand::Constant(number.cast_unsigned())))
        };
        let mut lines: Vec<_> = code.iter().map(line).collect();
        let labels = pool(lines.iter_mut().collect()).into_iter().flat_map(|word| word.labels);
        let spelled = lines.iter().map(|line| line.content.spelled());
        let words: Vec<_> = spelled.map(|(a, b)| format!("{a} {b};")).chain(labels).collect();
        words.join(" ")
    }

    #[test]
    fn opposite_numbers_share_a_word_where_one_is_only_added() {
        use Opcode::{Add, Divide, Multiply, Subtract};
        assert_eq!(pooled(&[(Add, -3), (Add, 3)]), "SB _3; AD _3; _3");
        assert_eq!(pooled(&[(Subtract, 10), (Divide, -10)]), "AD _N10; DV _N10; _N10");
        assert_eq!(pooled(&[(Multiply, 2), (Divide, -2)]), "ML _2; DV _N2; _2 _N2");
        assert_eq!(pooled(&[(Add, i16::MIN)]), "AD _H8000; _H8000");
    }
}
