//! Drives the engine on the server's side: hands it requests, and wakes it when a step is due.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use crate::Project;
use crate::command::Request;
use crate::engine::Engine;

const FILE_CHECK: Duration = Duration::from_millis(200);

/// A request, and where its answer goes.
pub(super) type Letter = (Request, Sender<String>);

/// Goes on for as long as letters can come.
pub(super) fn pump(project: &mut dyn Project, letters: &Receiver<Letter>) {
    let start = Instant::now();
    let clock = || start.elapsed();
    let mut engine = Engine::new(project, &clock);
    let mut checked = start;
    loop {
        match letters.recv_timeout(engine.patience().unwrap_or(FILE_CHECK).min(FILE_CHECK)) {
            Ok((request, reply)) => _ = reply.send(engine.answer(request)),
            Err(RecvTimeoutError::Timeout) => engine.advance(),
            Err(RecvTimeoutError::Disconnected) => return,
        }
        if checked.elapsed() >= FILE_CHECK {
            engine.follow_edits();
            checked = Instant::now();
        }
    }
}
