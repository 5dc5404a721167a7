//! Builds and loads what a `launch` names. Its fields become the flags of the other debuggers, so
//! that they are read, checked and explained in the same way.

use std::ffi::OsString;
use std::path::{Path, absolute};

use mvn_debug::Debugger;
use mvn_driver::Workspace;
use mvn_source::{Diagnostic, Text, text};
use serde_json::Value;

use super::console::EditorConsole;
use super::{Adapter, Answer};
use crate::failure::Failure;
use crate::host::files;
use crate::host::guard::Guard;
use crate::{cli, locale};

/// A program that was launched.
pub(super) struct Program {
    pub debugger: Debugger<EditorConsole>,
    pub workspace: Workspace,
    pub stops_on_entry: bool,
    /// The editor asked for a run that nothing stops.
    pub is_undebugged: bool,
    pub is_waiting: bool,
    /// The fault or run-time error that it stands at.
    pub failure: Option<Diagnostic>,
}

impl Adapter {
    pub(super) fn launch(&mut self, arguments: &Value) -> Answer {
        if self.program.is_some() {
            return Err(text!("a program is running already", "já há um programa em execução"));
        }
        if let Some(folder) = arguments["cwd"].as_str() {
            std::env::set_current_dir(folder)
                .map_err(|error| files::cannot_read(Path::new(folder), &error).message().clone())?;
        }
        let options = cli::debugging_options(&command_line(arguments)?).map_err(cause_of)?;
        if options.machine.disks.iter().any(|disk| files::is_stream(&disk.path)) {
            return Err(text!(
                "a disk cannot be `-`, since the editor uses the standard streams",
                "um disco não pode ser `-`, pois o editor usa a entrada e a saída padrão"
            ));
        }
        let mut workspace = options.program.workspace();
        let loaded = load(&options, &mut workspace);
        let diagnostics = workspace.take_diagnostics();
        self.output("stderr", &diagnostics.render(&workspace.sources, locale::current()));
        let mut debugger = match (diagnostics.iter().find(|it| it.is_error()), loaded) {
            (Some(error), _) => return Err(at_its_place(error, &workspace)),
            (None, loaded) => loaded.map_err(cause_of)?,
        };
        if let Some(text) = arguments["stdin"].as_str() {
            debugger.devices_mut().console_mut().type_text(text);
            debugger.devices_mut().console_mut().end_input();
        }
        self.program = Some(Program {
            debugger,
            workspace,
            stops_on_entry: arguments["stopOnEntry"] == true,
            is_undebugged: arguments["noDebug"] == true,
            is_waiting: false,
            failure: None,
        });
        self.bind_earlier_points();
        self.begin()
    }
}

/// Errors of the build and of the devices are left in the workspace.
fn load(options: &cli::Web, workspace: &mut Workspace) -> Result<Debugger<EditorConsole>, Failure> {
    let guard = Guard::new();
    let model = options.machine.choice.model;
    let recipe = options.program.recipe_to_debug(model, options.choice.language, &options.launch);
    let build = recipe.build(&options.files, &guard, workspace);
    let mut devices = options.machine.device_plan(&guard, workspace);
    let setup = options.machine.setup();
    let mut debugger = Debugger::new(setup.machine(), setup.devices(EditorConsole::new()));
    if !workspace.diagnostics.has_errors()
        && let Some(build) = build
    {
        debugger.load(build);
        debugger.prepare(|session| options.launch.apply(session, workspace.policy()))?;
        // Only now is it sure to start, and may a disk's file be emptied.
        devices.attach_to(debugger.devices_mut(), &guard, &mut workspace.diagnostics);
    }
    Ok(debugger)
}

fn command_line(arguments: &Value) -> Result<Vec<OsString>, Text> {
    let mut words: Vec<OsString> = Vec::new();
    for flag in items(&arguments["flags"]) {
        words.push(flag.into());
    }
    if let Some(machine) = arguments["machine"].as_str() {
        words.push(format!("--machine={machine}").into());
    }
    for (key, flag) in [("disks", "--disk"), ("set", "--set")] {
        words.extend(items(&arguments[key]).iter().map(|pair| format!("{flag}={pair}").into()));
    }
    words.push("--".into());
    let programs = items(&arguments["program"]);
    if programs.is_empty() {
        return Err(text!(
            "the launch needs a `program`: a path, or a list of paths",
            "o launch precisa de um `program`: um caminho, ou uma lista de caminhos"
        ));
    }
    // The editor finds a source by its whole path.
    words.extend(programs.iter().map(|path| absolute(path).unwrap_or(path.into()).into()));
    Ok(words)
}

/// A string, the strings of a list, or each `key=value` of an object, where a number is decimal.
fn items(value: &Value) -> Vec<String> {
    let pair = |(key, value): (&String, &Value)| match value.as_str() {
        Some(text) => format!("{key}={text}"),
        None => format!("{key}=={value}"),
    };
    match value {
        Value::Null => Vec::new(),
        Value::String(text) => vec![text.clone()],
        Value::Array(list) => list.iter().flat_map(items).collect(),
        Value::Object(pairs) => pairs.iter().map(pair).collect(),
        other => vec![other.to_string()],
    }
}

fn cause_of(failure: Failure) -> Text {
    failure.into_message().map(|error| error.message().clone()).unwrap_or_default()
}

fn at_its_place(error: &Diagnostic, workspace: &Workspace) -> Text {
    let cause = error.message();
    let Some(place) = error.span().map(|span| workspace.sources.place(span)) else {
        return cause.clone();
    };
    text!("{place}: {cause}", "{place}: {cause}", cause)
}
