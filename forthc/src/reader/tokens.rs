//! Execution tokens. Each is a small number, and `EXECUTE` is a word that tries them in turn.

use mvn_source::Span;

use super::{Read, Reader};
use crate::code::{Definition, EXECUTE, Op, Primitive, WordId};

impl Reader<'_, '_> {
    /// The execution token of the next word of the source.
    pub(super) fn tick(&mut self, span: Span) -> Read<i64> {
        let (name, entry) = self.next_entry(span)?;
        let steps: Vec<_> =
            entry.ops.iter().cloned().chain([Op::Exit]).map(|op| (op, None)).collect();
        let wrapper =
            self.executable.iter().copied().find(|&id| self.code.words[id].steps == steps);
        let id = match entry.ops[..] {
            [Op::Call(id)] if id != EXECUTE => id,
            _ => wrapper.unwrap_or_else(|| {
                let defines = entry.ops.iter().any(|op| self.defines(op));
                self.code.words.push(Definition {
                    name: name.text,
                    steps,
                    defines,
                    ..Definition::default()
                });
                self.code.order.push(self.code.words.len() - 1);
                self.code.words.len() - 1
            }),
        };
        let token = self.token_for(id);
        self.bodies.extend(entry.body.map(|address| (token, address)));
        Ok(token)
    }

    pub(super) fn token_for(&mut self, id: usize) -> i64 {
        let known = self.executable.iter().position(|&other| other == id);
        self.executable.extend(known.is_none().then_some(id));
        known.map_or(self.executable.len(), |at| at + 1) as i64
    }

    pub(super) fn define_execute(&mut self) {
        let choose = |(token, &word): (i64, &WordId)| {
            let next = 7 * token as usize;
            let equal = Op::Primitive(Primitive::Compare(mvn_ir::Relation::Equal));
            [
                Op::Pick(0),
                Op::Literal(token),
                equal,
                Op::JumpIfZero(next),
                Op::Primitive(Primitive::Drop),
                Op::Call(word),
                Op::Exit,
            ]
        };
        let choices = (1..)
            .zip(&self.executable)
            .flat_map(choose)
            .chain([Op::Fail(mvn_source::RunTimeError::BadAddress)]);
        self.code.words[EXECUTE].steps = choices.map(|op| (op, None)).collect();
    }
}
