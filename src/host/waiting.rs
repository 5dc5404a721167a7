//! Reading standard input without being stuck in the read, so that Ctrl-C and time-outs are seen.

use std::io::{self, Read};

pub(super) use system::Reader;

/// Larger than the standard library's own buffer, which such reads bypass: waiting on the
/// descriptor is only right if nothing is held back there.
const READ_SIZE: usize = 1 << 15;

/// Some bytes, or none at the end of the input.
fn read_some() -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; READ_SIZE];
    let count = io::stdin().read(&mut bytes)?;
    bytes.truncate(count);
    Ok(bytes)
}

/// Unix can say whether a read would wait.
#[cfg(unix)]
mod system {
    use std::io;
    use std::os::fd::AsFd;
    use std::time::Duration;

    use nix::errno::Errno;
    use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

    #[derive(Default)]
    pub(crate) struct Reader {}

    impl Reader {
        /// What comes within `patience`; `None` if nothing does.
        pub(crate) fn read(&mut self, patience: Duration) -> Option<io::Result<Vec<u8>>> {
            let stdin = io::stdin();
            let timeout = PollTimeout::try_from(patience).unwrap_or(PollTimeout::MAX);
            match poll(&mut [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)], timeout) {
                Ok(0) | Err(Errno::EINTR) => None,
                _ => Some(super::read_some()),
            }
        }

        pub(crate) fn is_reading(&self) -> bool {
            false
        }
    }
}

/// Windows cannot, so a thread makes each read, and is waited for in its place.
#[cfg(not(unix))]
mod system {
    use std::io::{self, IsTerminal};
    use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
    use std::thread::{self, JoinHandle};
    use std::time::Duration;

    #[derive(Default)]
    pub(crate) struct Reader {
        pending: Option<Reading>,
    }

    /// A read that is under way.
    struct Reading {
        result: Receiver<io::Result<Vec<u8>>>,
        thread: Option<JoinHandle<()>>,
    }

    impl Reader {
        /// What comes within `patience`; `None` if nothing does.
        pub(crate) fn read(&mut self, patience: Duration) -> Option<io::Result<Vec<u8>>> {
            let pending = self.pending.get_or_insert_with(|| {
                let (sender, result) = mpsc::channel();
                let thread = thread::Builder::new().spawn(move || _ = sender.send(read_as_typed()));
                Reading { result, thread: thread.ok() }
            });
            // Input that is already there must win over a time-out of zero.
            let patience = patience.max(Duration::from_millis(20));
            let result = match pending.result.recv_timeout(patience) {
                Ok(result) => result,
                Err(RecvTimeoutError::Timeout) => return None,
                Err(RecvTimeoutError::Disconnected) => Err(io::ErrorKind::OutOfMemory.into()),
            };
            // The process must not end while the thread is ending too.
            if let Some(thread) = self.pending.take().and_then(|reading| reading.thread) {
                _ = thread.join();
            }
            Some(result)
        }

        /// Whether a read that was given up is still under way. It will get the next line typed.
        pub(crate) fn is_reading(&self) -> bool {
            self.pending.is_some()
        }
    }

    /// A console gives Enter as CR LF, where it is one key. Files and pipes are left as they are.
    fn read_as_typed() -> io::Result<Vec<u8>> {
        let mut bytes = super::read_some()?;
        if io::stdin().is_terminal() && bytes != b"\r" {
            bytes.retain(|&byte| byte != b'\r');
        }
        Ok(bytes)
    }
}
