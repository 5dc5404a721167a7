//! A scratch folder in which to run the built commands.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use super::binaries;

pub(crate) fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The entries of one of the repository's folders, in order; there must be some.
pub(crate) fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let folder = repository().join(folder);
    let listed = fs::read_dir(&folder).unwrap();
    let mut paths: Vec<_> = listed.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty(), "{} is empty", folder.display());
    paths
}

/// One of the repository's text files.
pub(crate) fn read_text(file: impl AsRef<Path>) -> String {
    let path = repository().join(file);
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub(crate) fn file_name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// Whether an outside tool is on PATH. Where it is not, CI fails and a user is told.
pub(crate) fn has_tool(name: &str) -> bool {
    let found = Command::new(name).arg("--version").output().is_ok();
    if !found {
        assert!(std::env::var_os("MVN_REQUIRE_TOOLS").is_none(), "`{name}` is not on PATH");
        // The test harness hides what `eprintln!` writes.
        let note = format!("skipped the tests that need `{name}`, which is not on PATH\n");
        std::io::stderr().write_all(note.as_bytes()).unwrap();
    }
    found
}

pub(crate) struct Sandbox(tempfile::TempDir);

pub(crate) struct Ran {
    pub status: i32,
    pub bytes: Vec<u8>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self::new();
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox
    }

    /// Holds a copy of what is in one of the repository's folders.
    pub(crate) fn copy_of(folder: impl AsRef<Path>) -> Self {
        let sandbox = Self::new();
        sandbox.copy(folder.as_ref(), Path::new(""));
        sandbox
    }

    pub(crate) fn copy(&self, from: &Path, to: &Path) {
        for entry in entries(from) {
            let target = to.join(entry.file_name().unwrap());
            if entry.is_dir() {
                self.copy(&entry, &target)
            } else {
                self.write(target, fs::read(entry).unwrap())
            }
        }
    }

    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// A file that is not there fails the test: it is not the same as an empty one.
    #[track_caller]
    pub(crate) fn bytes(&self, name: impl AsRef<Path>) -> Vec<u8> {
        match self.optional_bytes(&name) {
            Some(bytes) => bytes,
            None => panic!("there is no file {}", name.as_ref().display()),
        }
    }

    #[track_caller]
    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.bytes(name)).into_owned()
    }

    /// For an input that a case may leave out; never for an expected result.
    pub(crate) fn optional_bytes(&self, name: impl AsRef<Path>) -> Option<Vec<u8>> {
        let path = self.path(name);
        path.exists().then(|| fs::read(path).unwrap())
    }

    pub(crate) fn optional_text(&self, name: &str) -> Option<String> {
        self.path(name).exists().then(|| self.text(name))
    }

    #[track_caller]
    pub(crate) fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&self.bytes(name)).unwrap()
    }

    /// Any program, with ours first on PATH and none of the user's settings.
    pub(crate) fn program(&self, name: &str) -> Command {
        let mut command = binaries::command(name);
        command.current_dir(self.path("")).env("MVN_LANG", "en").env_remove("MVN_MACHINE");
        command
    }

    /// A command line, split at blanks.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = self.program(words.next().unwrap());
        command.args(words);
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        self.feed(line, "")
    }

    pub(crate) fn feed(&self, line: &str, input: impl AsRef<[u8]>) -> Ran {
        Ran::of(&mut self.command(line), input.as_ref())
    }
}

fn output_of(command: &mut Command, input: &[u8]) -> Output {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // The program may end without reading it all.
        scope.spawn(move || _ = stdin.write_all(input));
        child.wait_with_output().unwrap()
    })
}

impl Ran {
    pub(crate) fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut output = output_of(command, input);
        // A Windows program that crashes exits with a status. A signal is Wine's own crash, which
        // comes once in some thousands of runs.
        if binaries::wine().is_some() && output.status.code().is_none() {
            output = output_of(command, input);
        }
        let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
        let stderr = binaries::without_wine_noise(&String::from_utf8_lossy(&output.stderr));
        // No test expects a crash, and one that does not look at the status would miss it.
        let Some(status) = output.status.code() else {
            panic!("{command:?} was ended by {}\n{stderr}", output.status);
        };
        assert!(!stderr.contains(" panicked at "), "{command:?} crashed\n{stderr}");
        Self { status, bytes: output.stdout, stdout, stderr }
    }

    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn prints(self, stdout: &str) -> Self {
        assert_eq!(self.stdout, stdout, "{}", self.stderr);
        self
    }

    /// Standard output holds these pieces, in this order.
    #[track_caller]
    pub(crate) fn shows(self, pieces: &[&str]) -> Self {
        assert!(
            in_order(&self.stdout, pieces),
            "wanted {pieces:?} in\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    /// Standard error holds these pieces, in this order.
    #[track_caller]
    pub(crate) fn says(self, pieces: &[&str]) -> Self {
        assert!(in_order(&self.stderr, pieces), "wanted {pieces:?} in\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn says_nothing(self) -> Self {
        assert_eq!(self.stderr, "");
        self
    }
}

fn in_order(text: &str, pieces: &[&str]) -> bool {
    assert!(!pieces.is_empty() && !pieces.contains(&""), "any text would pass for {pieces:?}");
    pieces.iter().try_fold(text, |rest, piece| Some(rest.split_once(piece)?.1)).is_some()
}
