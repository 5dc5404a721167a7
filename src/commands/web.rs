//! `mvn web`.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use mvn_core::{Devices, Machine};
use mvn_debug::{Build, Session};
use mvn_driver::{Recipe, Workspace};
use mvn_source::{Diagnostic, Diagnostics, Locale, Sources, Text, text};
use mvn_web::{PageConsole, Project, Server};

use crate::cli::Web;
use crate::failure::{self, Failure, Outcome};
use crate::host::guard::Guard;
use crate::host::{files, output};
use crate::locale::{self, say};

/// When a file was saved, and its size.
type Stamp = Option<(SystemTime, u64)>;

struct Files<'a> {
    options: &'a Web,
    recipe: Recipe,
    guard: Guard,
    /// The workspace of the latest build, which also judges the warnings of its runs.
    workspace: Workspace,
    /// The sources, and what they include.
    watched: Vec<PathBuf>,
    stamps: Vec<Stamp>,
}

pub(super) fn web(options: &Web) -> Outcome {
    let guard = Guard::new();
    // A file that is missing now is a slip on the command line, not an edit under way.
    for path in &options.files {
        path.metadata().map_err(|error| files::cannot_read(path, &error))?;
        guard.protect(path);
    }
    let mut workspace = options.program.workspace();
    options.machine.device_plan(&guard, &mut workspace).release(&guard);
    failure::conclude(&mut workspace, Some(()))?;
    let cannot_serve = |error: std::io::Error| {
        let port = options.port;
        let cause = failure::explain(&error);
        Failure::input(text!(
            "cannot serve on port {port}: {cause}",
            "não é possível abrir o servidor na porta {port}: {cause}",
            cause
        ))
        .help(text!(
            "without `--port`, a free one is chosen",
            "sem `--port`, o servidor escolhe uma porta livre"
        ))
    };
    let server = Server::bind(options.port).map_err(cannot_serve)?;
    output::print(format!("{}\n", server.url()))?;
    let is_open = !options.no_open && open::that_detached(server.url()).is_ok();
    if !is_open {
        failure::remark(&say!(
            "Open that address in a browser. ",
            "Abra esse endereço em um navegador. "
        ));
    }
    failure::remark(&say!("Ctrl-C stops the server.\n", "Ctrl-C encerra o servidor.\n"));
    let model = options.machine.choice.model;
    let recipe = options.program.recipe_to_debug(model, options.choice.language, &options.launch);
    server
        .serve(&mut Files {
            options,
            recipe,
            guard,
            workspace,
            watched: Vec::new(),
            stamps: Vec::new(),
        })
        .map_err(cannot_serve)
}

fn stamps(paths: &[PathBuf]) -> Vec<Stamp> {
    paths
        .iter()
        .map(|path| path.metadata().and_then(|it| Ok((it.modified()?, it.len()))).ok())
        .collect()
}

impl Project for Files<'_> {
    fn build(&mut self, sources: &mut Sources, diagnostics: &mut Diagnostics) -> Option<Build> {
        self.stamps = stamps(&self.watched);
        self.workspace = self.options.program.workspace();
        let build = self.recipe.build(&self.options.files, &self.guard, &mut self.workspace);
        let included = self.workspace.included().map(Path::to_owned);
        let watched: Vec<_> = self.options.files.iter().cloned().chain(included).collect();
        if watched != self.watched {
            self.stamps = stamps(&watched);
            self.watched = watched;
        }
        *diagnostics = self.workspace.take_diagnostics();
        *sources = self.workspace.sources.clone();
        if diagnostics.has_errors() { None } else { build }
    }

    fn has_changed(&mut self) -> bool {
        stamps(&self.watched) != self.stamps
    }

    fn switch_on(&mut self, console: PageConsole) -> (Machine, Devices<PageConsole>) {
        let setup = self.options.machine.setup();
        (setup.machine(), setup.devices(console))
    }

    fn connect(&mut self, devices: &mut Devices<PageConsole>) -> Vec<Diagnostic> {
        let mut workspace = self.options.program.workspace();
        let mut plan = self.options.machine.device_plan(&self.guard, &mut workspace);
        plan.attach_to(devices, &self.guard, &mut workspace.diagnostics);
        plan.release(&self.guard);
        // The page has no listing of `disp.lst` to point into, and goes on without the device.
        workspace.diagnostics.iter().map(|problem| problem.clone().at(None)).collect()
    }

    fn locale(&self) -> Locale {
        locale::current()
    }

    fn reference(&self) -> Text {
        mvn_ide::Entry::all_as_markdown()
    }

    fn launch(&mut self, session: &mut Session<PageConsole>) -> Result<(), Diagnostic> {
        self.workspace.start_run();
        let launched = self.options.launch.apply(session, self.workspace.policy());
        launched.err().and_then(Failure::into_message).map_or(Ok(()), Err)
    }

    fn judge(&mut self, warning: Diagnostic) -> Option<Diagnostic> {
        self.workspace.judge_in_run(warning)
    }
}
