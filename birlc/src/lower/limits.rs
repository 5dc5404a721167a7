//! Limits on what a short source can make large: a format becomes code for each of its pieces, an
//! initialiser spells out the zeros that it skips, and each variable describes its whole type.

use mvn_source::{Span, text};

use super::{Fault, Lowered, fault};

/// No target takes more operations than this, and each piece is at least one.
const MOST_FORMAT_PIECES: usize = 300_000;
/// No target has more room for data than this.
const MOST_INITIAL_BYTES: usize = 64 << 20;
/// Far more than all the variables that could fit in the MVN need.
const MOST_DESCRIPTION_BYTES: usize = 32 << 20;

/// How much of each limit the whole program has used so far.
#[derive(Default)]
pub(super) struct Limits {
    format_pieces: usize,
    initial_bytes: usize,
    description_bytes: usize,
}

impl Limits {
    pub(super) fn add_format_pieces(&mut self, count: usize, span: Span) -> Lowered<()> {
        add(&mut self.format_pieces, count, MOST_FORMAT_PIECES, || {
            let cause = text!(
                "the formats are past the limit of {MOST_FORMAT_PIECES} pieces",
                "os formatos passam do limite de {MOST_FORMAT_PIECES} partes"
            );
            let fix = text!(
                "each conversion, and each character that `scanf` must match, becomes code; use a loop",
                "cada conversão e cada caractere que `scanf` precisa reconhecer viram código; use um laço"
            );
            fault(cause, span, fix)
        })
    }

    pub(super) fn add_initial_bytes(&mut self, count: usize, span: Span) -> Lowered<()> {
        add(&mut self.initial_bytes, count, MOST_INITIAL_BYTES, || {
            let cause = text!(
                "the initial values do not fit in memory: they are past the limit of 64 MiB",
                "os valores iniciais não cabem na memória: passam do limite de 64 MiB"
            );
            fault(cause, span, text!("make the arrays smaller", "diminua os vetores"))
        })
    }

    /// Whether there is room to describe one more variable to debuggers.
    pub(super) fn add_description(&mut self, bytes: usize) -> bool {
        self.description_bytes = self.description_bytes.saturating_add(bytes);
        self.description_bytes <= MOST_DESCRIPTION_BYTES
    }
}

/// A limit is reported only where it is first passed.
fn add(used: &mut usize, count: usize, most: usize, error: impl FnOnce() -> Fault) -> Lowered<()> {
    if *used > most {
        return Err(Fault(None));
    }
    *used = used.saturating_add(count);
    if *used > most { Err(error()) } else { Ok(()) }
}
