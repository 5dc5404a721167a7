//! Running other programs so that none outlives this one.
//!
//! A grader's time-out sends SIGTERM to this process alone. So while there are children the signal
//! only sets a flag; the wait sees it and kills the child, and the signal takes effect afterwards.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use super::interrupt;
use super::stdout::StandardOutput;

const POLL: Duration = Duration::from_millis(2);

pub(crate) struct Supervisor {
    /// The number of the signal that asked this process to end, or zero.
    signal: Arc<AtomicUsize>,
}

impl Supervisor {
    pub(crate) fn new() -> Self {
        interrupt::catch();
        let signal = Arc::new(AtomicUsize::new(0));
        #[cfg(unix)]
        for number in [signal_hook::consts::SIGTERM, signal_hook::consts::SIGHUP] {
            // If this fails, the signal goes on ending the process at once.
            _ = signal_hook::flag::register_usize(number, Arc::clone(&signal), number as usize);
        }
        Self { signal }
    }

    pub(crate) fn is_terminated(&self) -> bool {
        self.signal.load(Ordering::Relaxed) != 0
    }

    /// Runs the user's program, with this process's standard streams.
    pub(crate) fn run_program(&self, command: &mut Command) -> io::Result<ExitStatus> {
        if StandardOutput::takes_only_text() {
            command.stdout(Stdio::piped());
        }
        let mut child = command.spawn()?;
        thread::scope(|scope| {
            if let Some(bytes) = child.stdout.take() {
                scope.spawn(|| relay(bytes));
            }
            self.wait(&mut child, |child| _ = child.kill())
        })
    }

    /// Runs a tool such as a compiler, which may have children of its own.
    pub(crate) fn run_tool(&self, command: &mut Command) -> io::Result<ExitStatus> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        // The standard input and output are the program's.
        self.wait(&mut command.stdin(Stdio::null()).stdout(io::stderr()).spawn()?, kill_group)
    }

    fn wait(&self, child: &mut Child, kill: fn(&mut Child)) -> io::Result<ExitStatus> {
        loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            }
            if self.is_terminated() || interrupt::is_pending() {
                kill(child);
                return child.wait();
            }
            thread::sleep(POLL);
        }
    }
}

#[cfg(unix)]
impl Drop for Supervisor {
    fn drop(&mut self) {
        if let signal @ 1.. = self.signal.load(Ordering::Relaxed) {
            _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}

/// Shows a child's output as it comes, since it may be a question that the child waits on.
fn relay(output: impl Read) -> io::Result<()> {
    let mut output = BufReader::with_capacity(1 << 16, output);
    let mut console = StandardOutput::new();
    while let bytes @ [_, ..] = output.fill_buf()? {
        let count = bytes.len();
        console.write_all(bytes)?;
        console.flush()?;
        output.consume(count);
    }
    Ok(())
}

fn kill_group(child: &mut Child) {
    #[cfg(unix)]
    {
        use nix::sys::signal::{Signal, killpg};
        _ = killpg(nix::unistd::Pid::from_raw(child.id().cast_signed()), Signal::SIGKILL);
    }
    _ = child.kill();
}
