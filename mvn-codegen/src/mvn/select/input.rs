//! Reading, where the runtime does the work of a library routine.
//!
//! The runtime's routines for numbers look at the next byte where it waits, in `_PEEKED`.
//!
//! Invariant: a byte waits there after `_SKIP` or `_PEEK`, until something else is read.

use mvn_ir::{Service, Var};

use super::Selector;
use crate::mvn::code::{Action, Place};

const SKIP: Action = Action::Runtime { name: "_SKIP", takes_ac: false };

/// What does a service in place of its call; `None` if the runtime has nothing for it.
pub(in crate::mvn) fn replacement(service: Service) -> Option<Action> {
    match service {
        Service::SkipBlanks => Some(SKIP),
        Service::ReadDecimal => Some(Action::Runtime { name: "_GET_DECIMAL", takes_ac: false }),
        Service::DecimalRead => Some(Action::Load(Place::runtime("_NUMBER"))),
        _ => None,
    }
}

impl Selector<'_, '_> {
    pub(super) fn serve(&mut self, replacement: Action, results: &[Var]) {
        self.emit([replacement]);
        if let Some(&result) = results.first() {
            self.store(result);
        }
    }

    /// Makes sure that the next byte has been read.
    pub(super) fn look_ahead(&mut self) {
        if self.blocks[self.current].steps.last().is_none_or(|step| step.action != SKIP) {
            self.runtime_alone("_PEEK");
        }
    }
}
