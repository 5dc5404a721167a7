//! `mvn monitor`: the one-letter commands of both generations, and the debugger's whole words.
//!
//! One loop reads a line and obeys it. Its first word is looked for in the debugger's table, and
//! failing that is a letter, whose questions and answers are those of the chosen machine's original
//! monitor, since scripts pipe them in. The files beside this one add the commands to [`Monitor`].

mod classic;
mod debugging;
mod devices;
mod editor;
mod frames;
mod help;
mod loading;
mod modern;
mod points;
mod running;
mod values;
mod views;

use std::path::PathBuf;

use debugging::Command;
use editor::{Editor, Typed};
use mvn_core::Model;
use mvn_debug::Debugger;
use mvn_driver::{FrontEnd, Workspace};
use mvn_source::{Locale, Text, printable, text};

use crate::failure::{self, Failure, Outcome, Status};
use crate::host::guard::Guard;
use crate::host::interrupt;
use crate::host::plan::DevicePlan;
use crate::host::terminal::Terminal;
use crate::locale::{self, say};
use crate::{cli, layouts};

/// Why a command did not finish.
enum Abort {
    /// A mistake to tell the user of; the monitor goes on.
    Mistake(Failure),
    /// The monitor ends.
    Exit(Failure),
}

type Reply<T = ()> = Result<T, Abort>;

impl From<Text> for Abort {
    fn from(cause: Text) -> Self {
        Self::Mistake(Failure::input(cause))
    }
}

impl From<Failure> for Abort {
    fn from(failure: Failure) -> Self {
        Self::Mistake(failure)
    }
}

impl From<std::io::Error> for Abort {
    fn from(error: std::io::Error) -> Self {
        Self::Exit(error.into())
    }
}

struct Monitor {
    options: cli::Monitor,
    model: Model,
    debugger: Debugger<Terminal>,
    /// It holds the sources of all that is loaded.
    workspace: Workspace,
    guard: Guard,
    devices: DevicePlan,
    /// It holds the `disp.lst` that the devices came from.
    device_workspace: Workspace,
    /// The files of each load since the last `i`, for `reload`.
    loaded: Vec<Vec<PathBuf>>,
    ever_loaded: bool,
    /// The modern monitor's `b`: `r` enters its own small debugger.
    modern_debugger: bool,
    /// The line editor, which there is only on a terminal.
    editor: Option<Editor>,
    /// The step that Enter alone does again.
    repeated: Option<String>,
}

pub(crate) fn monitor(options: cli::Monitor) -> Outcome {
    if let Some(language) =
        options.language.as_deref().filter(|name| FrontEnd::named(name).is_err())
    {
        locale::choose(Locale::from_tag(language));
    }
    let setup = options.machine.setup();
    let mut monitor = Monitor {
        model: options.machine.choice.model,
        debugger: Debugger::new(setup.machine(), setup.devices(options.machine.terminal())),
        workspace: options.program.workspace(),
        guard: Guard::new(),
        devices: DevicePlan::default(),
        device_workspace: options.program.workspace(),
        loaded: Vec::new(),
        ever_loaded: false,
        modern_debugger: false,
        editor: Editor::on_terminal(),
        repeated: None,
        options,
    };
    let waits_for_a_person =
        monitor.editor.is_some() && monitor.options.machine.keyboard_timeout.is_none();
    monitor.terminal().announces_waiting = waits_for_a_person;
    // A Windows console cannot give up a plain read. After Ctrl-C it would go on, drawing over what
    // the monitor says and taking its next command. The editor has no time-out, though.
    monitor.terminal().leaves_reading_to_editor = cfg!(windows) && waits_for_a_person;
    interrupt::catch();
    let (Abort::Exit(end) | Abort::Mistake(end)) = monitor.serve();
    monitor.terminal().flush()?;
    Err(end)
}

impl Monitor {
    /// Runs until there is a reason to end. Only at start-up is a mistake one.
    fn serve(&mut self) -> Abort {
        if let Err(abort) = self.start() {
            return abort;
        }
        loop {
            let line = self.print("\n").and_then(|()| self.ask("> "));
            match line.and_then(|line| self.obey(line.trim())) {
                Ok(()) => {}
                Err(Abort::Mistake(mistake)) => self.complain(mistake),
                Err(exit) => return exit,
            }
        }
    }

    fn start(&mut self) -> Reply {
        for path in &self.options.files {
            self.guard.protect(path);
        }
        self.plan_devices()?;
        self.print(help::banner(self.model))?;
        if self.options.files.is_empty() {
            return self.launch();
        }
        self.load(self.options.files.clone())?;
        self.launch()?;
        self.show_opening()
    }

    fn obey(&mut self, line: &str) -> Reply {
        let repeated = self.repeated.take();
        let line = if line.is_empty() { repeated.as_deref().unwrap_or(line) } else { line };
        let (word, arguments) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        if let Some(command) = Command::named(word, self.model) {
            if command.repeats() && self.editor.is_some() && self.model == Model::Standard {
                self.repeated = Some(line.to_owned());
            }
            return (command.action)(self, arguments.trim());
        }
        // The classic monitor looks at the first character alone, so `m0 1` works.
        let split =
            if self.model == Model::Classic { line.ceil_char_boundary(1) } else { word.len() };
        let (letter, arguments) = line.split_at(split);
        let arguments = arguments.trim();
        let modern = self.model == Model::Modern;
        match letter {
            "i" => self.initialize(),
            "p" => self.load_named(arguments),
            "r" | "run" if self.model == Model::Standard => self.standard_run(arguments),
            "r" if modern => self.modern_run(),
            "r" => self.classic_run(arguments),
            "b" if modern => self.toggle_modern_debugger(),
            "b" if self.model == Model::Standard => self.set_breakpoint(arguments),
            "b" => self.line(&say!(
                "Errors are always explained; `help` lists the debugger's commands.",
                "Os erros são sempre explicados; `help` lista os comandos do depurador."
            )),
            "s" => self.manage_devices(),
            "g" => self.show_registers(),
            "m" if modern => self.modern_dump(arguments),
            "m" => self.classic_dump(arguments),
            "h" if self.model == Model::Standard => self.show_help(arguments),
            "h" => self.show_help(""),
            "x" => self.quit(),
            "" => Ok(()),
            // The modern graders' scripts hold stray lines.
            _ if modern && self.editor.is_none() => Ok(()),
            _ => Err(help::no_such_command(word)
                .help(text!("`h` lists the commands", "`h` lista os comandos"))
                .into()),
        }
    }

    fn quit(&mut self) -> Reply {
        self.line(&say!("Monitor closed.", "Monitor encerrado."))?;
        Err(Abort::Exit(Status::Done.into()))
    }

    fn terminal(&mut self) -> &mut Terminal {
        self.debugger.devices_mut().console_mut()
    }

    fn print(&mut self, text: impl AsRef<str>) -> Reply {
        Ok(self.terminal().print(printable(text.as_ref()).as_bytes())?)
    }

    fn line(&mut self, text: &str) -> Reply {
        self.print(format!("{text}\n"))
    }

    fn complain(&mut self, mistake: Failure) {
        let Some(diagnostic) = mistake.into_message() else { return };
        // A failure here comes back at the next prompt.
        _ = self.terminal().flush();
        failure::show(&diagnostic.into(), &self.debugger.build().sources);
    }

    /// Shows a prompt and reads a line. The end of input ends the monitor.
    fn ask(&mut self, prompt: &str) -> Reply<String> {
        let answer = if self.editor.is_some() && !self.terminal().input.is_reading() {
            self.terminal().start_line()?;
            self.terminal().flush()?;
            interrupt::take();
            match &mut self.editor {
                Some(editor) => editor.read(prompt, self.debugger.build()),
                None => Typed::EndOfInput,
            }
        } else {
            self.print(prompt)?;
            if self.terminal().input.would_block() {
                self.terminal().flush()?;
            }
            match self.terminal().input.line() {
                Some(line) => Typed::Line(line),
                // At a terminal Ctrl-C gives up the line, and not the monitor.
                None if self.editor.is_some() && interrupt::take() => Typed::GivenUp,
                None => Typed::EndOfInput,
            }
        };
        match answer {
            Typed::Line(line) => {
                self.terminal().assume_line_start();
                Ok(line)
            }
            Typed::GivenUp => Err(Abort::Mistake(Status::Interrupted.into())),
            Typed::EndOfInput => {
                self.terminal().start_line()?;
                Err(Abort::Exit(
                    if interrupt::take() { Status::Interrupted } else { Status::Done }.into(),
                ))
            }
        }
    }

    fn show_registers(&mut self) -> Reply {
        self.print(format!("{}{}\n", layouts::register_header(self.model), self.register_row()))
    }

    fn register_row(&self) -> String {
        layouts::register_row(self.model, self.debugger.machine().registers())
    }
}
