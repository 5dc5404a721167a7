//! Ctrl-C, as a flag that long loops look at.

use std::sync::atomic::{AtomicBool, Ordering};

static PRESSED: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C sets the flag. If no handler can be set, it goes on ending the process.
pub(crate) fn catch() {
    _ = ctrlc::set_handler(press);
}

/// For a Ctrl-C that the line editor has read as a key.
pub(crate) fn press() {
    PRESSED.store(true, Ordering::Relaxed);
}

pub(crate) fn is_pending() -> bool {
    PRESSED.load(Ordering::Relaxed)
}

/// Whether Ctrl-C was pressed since the last call.
pub(crate) fn take() -> bool {
    PRESSED.swap(false, Ordering::Relaxed)
}
