//! Execution tokens. Each is a small number, and `EXECUTE` is a word that tries them in turn.

use mvn_ir::Relation;
use mvn_source::{RunTimeError, Span};

use super::{Entry, Name, Read, Reader};
use crate::code::{Definition, EXECUTE, Op, Primitive, WordId};

impl Reader<'_, '_> {
    /// The execution token of the next word of the source.
    pub(super) fn tick(&mut self, span: Span) -> Read<i64> {
        let (name, entry) = self.next_entry(span)?;
        Ok(self.token_of(&name, &entry))
    }

    pub(super) fn token_of(&mut self, name: &Name, entry: &Entry) -> i64 {
        let steps: Vec<_> =
            entry.ops.iter().cloned().chain([Op::Exit]).map(|op| (op, None)).collect();
        let wrapper =
            self.executable.iter().copied().find(|&id| self.code.words[id].steps == steps);
        let id = match entry.ops[..] {
            [Op::Call(id)] if id != EXECUTE => id,
            _ => wrapper.unwrap_or_else(|| {
                let defines = entry.ops.iter().any(|op| self.defines(op));
                self.code.words.push(Definition {
                    name: name.text.clone(),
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
        token
    }

    /// The word that a token stands for.
    pub(super) fn word_of(&self, token: i64) -> Option<WordId> {
        self.executable.get(usize::try_from(token - 1).ok()?).copied()
    }

    pub(super) fn token_for(&mut self, id: usize) -> i64 {
        if let Some(at) = self.executable.iter().position(|&other| other == id) {
            return at as i64 + 1;
        }
        self.executable.push(id);
        self.executable.len() as i64
    }

    pub(super) fn define_execute(&mut self) {
        let drop = Op::Primitive(Primitive::Drop);
        let equal = Op::Primitive(Primitive::Compare(Relation::Equal));
        let mut ops = Vec::new();
        for (token, &word) in (1..).zip(&self.executable) {
            // A defining word can run only while compiling.
            if self.code.words[word].defines {
                continue;
            }
            let test = [Op::Pick(0), Op::Literal(token), equal.clone()];
            let action = [drop.clone(), Op::Call(word), Op::Exit];
            ops.extend(test);
            ops.push(Op::JumpIfZero(ops.len() + 1 + action.len()));
            ops.extend(action);
        }
        ops.push(Op::Fail(RunTimeError::BadAddress));
        self.code.words[EXECUTE].steps = ops.into_iter().map(|op| (op, None)).collect();
    }
}
