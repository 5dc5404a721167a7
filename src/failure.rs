//! How a command ends badly, and with which exit status.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use mvn_driver::Workspace;
use mvn_source::{Diagnostic, Diagnostics, Sources, Text, text};

use crate::locale;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Done = 0,
    BadInput = 1,
    Usage = 2,
    Fault = 3,
    StepLimit = 4,
    Interrupted = 130,
}

/// A status, and the message for it unless that was already shown.
#[derive(Debug)]
pub(crate) struct Failure {
    status: Status,
    message: Option<Box<Diagnostic>>,
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub(crate) fn input(cause: Text) -> Self {
        Diagnostic::error(cause).into()
    }

    pub(crate) fn usage(cause: Text) -> Self {
        Self { status: Status::Usage, ..Self::input(cause) }
    }

    pub(crate) fn with_status(self, status: Status) -> Self {
        Self { status, ..self }
    }

    pub(crate) fn help(mut self, fix: impl Into<Option<Text>>) -> Self {
        self.message = self.message.map(|message| Box::new(message.help(fix)));
        self
    }

    pub(crate) fn into_message(self) -> Option<Diagnostic> {
        self.message.map(|message| *message)
    }

    pub(crate) fn report(self) -> ExitCode {
        let code = ExitCode::from(self.status as u8);
        if let Some(message) = self.into_message() {
            show(&message.into(), &Sources::new());
        }
        code
    }
}

impl From<Status> for Failure {
    fn from(status: Status) -> Self {
        Self { status, message: None }
    }
}

impl From<Diagnostic> for Failure {
    fn from(message: Diagnostic) -> Self {
        Self { status: Status::BadInput, message: Some(Box::new(message)) }
    }
}

/// For standard output. A reader that has seen enough and left is no error.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == ErrorKind::BrokenPipe {
            return Status::Done.into();
        }
        let cause = explain(&error);
        Self::input(text!(
            "cannot write the output: {cause}",
            "não é possível escrever a saída: {cause}",
            cause
        ))
    }
}

/// Shows the diagnostics so far, and fails unless there is a result and no error.
pub(crate) fn conclude<T>(workspace: &mut Workspace, result: Option<T>) -> Outcome<T> {
    let diagnostics = workspace.take_diagnostics();
    show(&diagnostics, &workspace.sources);
    match result {
        Some(result) if !diagnostics.has_errors() => Ok(result),
        _ => Err(Status::BadInput.into()),
    }
}

/// Writes diagnostics to standard error.
pub(crate) fn show(diagnostics: &Diagnostics, sources: &Sources) {
    let locale = locale::current();
    if io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none() {
        // An old Windows console knows no escape sequences; anstream translates them for it.
        let text = diagnostics.render_in_colour(sources, locale);
        _ = anstream::AutoStream::always(io::stderr()).write_all(text.as_bytes());
    } else {
        remark(&diagnostics.render(sources, locale));
    }
}

/// Writes to standard error; if that fails there is nowhere left to say so.
pub(crate) fn remark(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

/// Why the system refused, in the user's words.
pub(crate) fn explain(error: &io::Error) -> Text {
    const SHARING_VIOLATION: i32 = 32;
    match error.kind() {
        _ if cfg!(windows) && error.raw_os_error() == Some(SHARING_VIOLATION) => text!(
            "another program has it open; close it there",
            "o arquivo está aberto em outro programa; feche o arquivo e tente de novo"
        ),
        ErrorKind::NotFound => text!("no such file or folder", "o arquivo ou a pasta não existe"),
        ErrorKind::PermissionDenied => text!("permission denied", "permissão negada"),
        ErrorKind::IsADirectory => text!("it is a folder", "é uma pasta"),
        ErrorKind::NotADirectory => {
            text!("part of the path is not a folder", "parte do caminho não é uma pasta")
        }
        ErrorKind::StorageFull => text!("the disk is full", "o disco está cheio"),
        ErrorKind::ReadOnlyFilesystem => {
            text!("the disk is read-only", "o disco é somente para leitura")
        }
        _ => Text::verbatim(error.to_string()),
    }
}
