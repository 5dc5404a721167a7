//! Control structures, as jumps. They work at the top level too.
//!
//! A word that opens a structure leaves an `Open` on the draft's stack, and the word that closes it
//! takes that off. `IF a THEN` emits a jump with no target, then `a`, and `THEN` gives the jump its
//! target. `BEGIN` only notes its place, for `UNTIL` to jump back to.

use mvn_ir::Relation;
use mvn_source::{Diagnostic, MAX_NESTING, Span, text};

use super::{Read, Reader, mistakes};
use crate::code::{Op, Primitive};

const EQUAL: Op = Op::Primitive(Primitive::Compare(Relation::Equal));
const DROP: Op = Op::Primitive(Primitive::Drop);

/// A structure that is not yet closed.
pub(super) enum Open {
    /// The jump at this step waits for its target.
    Forward(usize),
    Begin(usize),
    /// Its first step, and the jumps to its end.
    Do(usize, Vec<usize>),
    Case(Vec<usize>),
    Of(usize),
}

impl Open {
    pub(super) fn unclosed(&self, span: Span) -> Diagnostic {
        let closers = match self {
            Self::Forward(_) => "`THEN`",
            Self::Begin(_) => "`UNTIL`, `REPEAT`, `AGAIN`",
            Self::Do(..) => "`LOOP`, `+LOOP`",
            Self::Case(_) => "`ENDCASE`",
            Self::Of(_) => "`ENDOF`",
        };
        Diagnostic::error(text!("this is never closed", "esta estrutura não foi fechada"))
            .at(span)
            .help(text!("close it with {closers}", "feche a estrutura com {closers}"))
    }
}

impl Reader<'_, '_> {
    /// Carries out `name` if it is a word of a control structure, and says whether it is.
    pub(super) fn control_word(&mut self, name: &str, span: Span) -> Read<bool> {
        let opened = match name {
            "IF" => Open::Forward(self.jump_if_zero(span)),
            "BEGIN" => Open::Begin(self.label()),
            "CASE" => Open::Case(Vec::new()),
            "OF" => {
                self.emit_all([Op::Pick(1), EQUAL], span);
                let jump = self.jump_if_zero(span);
                self.emit(DROP, span);
                Open::Of(jump)
            }
            "DO" | "?DO" | "+DO" | "U+DO" | "-DO" | "U-DO" => {
                // The last four make an empty range's limit equal to its start, and are then `?DO`.
                if !matches!(name, "DO" | "?DO") {
                    self.emit_library_word(&format!("({name})"), span);
                }
                let skip = (name != "DO").then(|| {
                    self.emit_all([Op::Pick(1), Op::Pick(1), EQUAL], span);
                    let differ = self.jump_if_zero(span);
                    self.emit_all([DROP, DROP], span);
                    let skip = self.jump(span);
                    self.resolve([differ]);
                    skip
                });
                self.emit(Op::Do, span);
                Open::Do(self.label(), Vec::from_iter(skip))
            }
            "LEAVE" => return self.leave(span).map(|()| true),
            _ => return self.closing_word(name, span),
        };
        if self.draft().open.len() >= MAX_NESTING {
            self.stop(mistakes::too_deep(MAX_NESTING, span))?;
        }
        self.draft().open.push((opened, span));
        Ok(true)
    }

    fn closing_word(&mut self, name: &str, span: Span) -> Read<bool> {
        let opener = match name {
            "ELSE" | "THEN" | "ENDIF" => "IF",
            "UNTIL" | "AGAIN" | "WHILE" | "REPEAT" => "BEGIN",
            "LOOP" | "+LOOP" | "-LOOP" => "DO",
            "ENDOF" => "OF",
            "ENDCASE" => "CASE",
            _ => return Ok(false),
        };
        let unmatched = || mistakes::never_opened(name, opener, span);
        let (open, opened_at) = self.draft().open.pop().ok_or_else(unmatched)?;
        match (name, open) {
            ("THEN" | "ENDIF", Open::Forward(jump)) => self.resolve([jump]),
            ("ELSE", Open::Forward(jump)) => {
                let skip = self.jump(span);
                self.resolve([jump]);
                self.draft().open.push((Open::Forward(skip), opened_at));
            }
            ("UNTIL", Open::Begin(start)) => self.emit(Op::JumpIfZero(start), span),
            ("AGAIN", Open::Begin(start)) => self.emit(Op::Jump(start), span),
            ("WHILE", begin @ Open::Begin(_)) => {
                let exit = Open::Forward(self.jump_if_zero(span));
                self.draft().open.extend([(exit, span), (begin, opened_at)]);
            }
            ("REPEAT", Open::Begin(start)) => {
                self.emit(Op::Jump(start), span);
                let Some((Open::Forward(exit), _)) = self.draft().open.pop() else {
                    return Err(mistakes::never_opened(name, "WHILE", span).into());
                };
                self.resolve([exit]);
            }
            ("LOOP" | "+LOOP" | "-LOOP", Open::Do(start, exits)) => {
                if name == "-LOOP" {
                    self.emit_all([Op::PickReturn(0), Op::PickReturn(1)], span);
                    self.emit_library_word("(-LOOP)", span);
                }
                self.emit(Op::Loop { start, has_step: name != "LOOP" }, span);
                self.resolve(exits);
            }
            ("ENDOF", Open::Of(jump)) => {
                let exit = self.jump(span);
                self.resolve([jump]);
                let Some((Open::Case(exits), _)) = self.draft().open.last_mut() else {
                    return Err(mistakes::never_opened("OF", "CASE", opened_at).into());
                };
                exits.push(exit);
            }
            ("ENDCASE", Open::Case(exits)) => {
                self.emit(DROP, span);
                self.resolve(exits);
            }
            _ => {
                return Err(unmatched()
                    .related(
                        opened_at,
                        text!("this is still open", "esta estrutura ainda está aberta"),
                    )
                    .into());
            }
        }
        Ok(true)
    }

    fn leave(&mut self, span: Span) -> Read {
        self.emit_all([Op::FromReturn, DROP, Op::FromReturn, DROP], span);
        let exit = self.jump(span);
        for (open, _) in self.draft().open.iter_mut().rev() {
            if let Open::Do(_, exits) = open {
                exits.push(exit);
                return Ok(());
            }
        }
        Err(mistakes::leave_outside_a_loop(span).into())
    }

    /// The place of the next step, which something may jump to.
    fn label(&mut self) -> usize {
        let draft = self.draft();
        draft.fence = draft.word.steps.len();
        draft.fence
    }

    /// Until it is resolved, a jump goes past any step.
    fn jump(&mut self, span: Span) -> usize {
        self.emit(Op::Jump(usize::MAX), span);
        self.draft().word.steps.len() - 1
    }

    /// Emits a jump on zero, and gives its place. A `?DUP` before it joins it in one step, which
    /// has a stack effect although `?DUP` has none.
    pub(super) fn jump_if_zero(&mut self, span: Span) -> usize {
        let optional_copy = self.library.get("?DUP").and_then(|entry| entry.ops.first().cloned());
        let keeps = self.last_step().is_some_and(|(op, _)| Some(&*op) == optional_copy.as_ref());
        if keeps {
            self.take_last_step();
        }
        self.emit(
            if keeps { Op::JumpIfZeroElseKeep(usize::MAX) } else { Op::JumpIfZero(usize::MAX) },
            span,
        );
        self.draft().word.steps.len() - 1
    }

    /// Makes these jumps go to the next step.
    pub(super) fn resolve(&mut self, jumps: impl IntoIterator<Item = usize>) {
        for jump in jumps {
            let here = self.label();
            if let Some((op, _)) = self.draft().word.steps.get_mut(jump)
                && let Some(target) = op.target_mut()
            {
                *target = here;
            }
        }
    }
}
