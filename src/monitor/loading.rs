//! Loading programs, and starting over.

use std::path::{Path, PathBuf};

use mvn_core::Model;
use mvn_debug::Build;
use mvn_driver::{FrontEnd, Workspace};
use mvn_source::text;

use super::{Monitor, Reply};
use crate::failure;
use crate::locale::say;

impl Monitor {
    /// `p`: one name, which may hold blanks, or several files to link.
    pub(super) fn load_named(&mut self, names: &str) -> Reply {
        let names = if names.is_empty() {
            self.ask(&say!("File to load: ", "Arquivo do programa: "))?
        } else {
            names.to_owned()
        };
        let whole = names.trim().trim_matches(['"', '“', '”']);
        if whole.is_empty() || whole == "-" {
            return Err(
                text!("`p` needs the name of a file", "`p` precisa do nome de um arquivo").into()
            );
        }
        if self.ever_loaded && !Path::new(whole).exists() && self.debugger.evaluate(whole).is_ok() {
            return Err(text!(
                "there is no file `{whole}`; `p` loads a program, and `print {whole}` shows a value",
                "o arquivo `{whole}` não existe; `p` carrega um programa, e `print {whole}` mostra um valor"
            )
            .into());
        }
        let several = split_names(&names);
        let is_several = !Path::new(whole).exists() && several.iter().any(|path| path.exists());
        self.load(if is_several { several } else { vec![whole.into()] })
    }

    pub(super) fn load(&mut self, paths: Vec<PathBuf>) -> Reply {
        let mut workspace = self.workspace.clone();
        let build = self.build(&paths, &mut workspace)?;
        self.workspace = workspace;
        let words = build.program.words().count();
        self.debugger.load(build);
        let names =
            paths.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(", ");
        self.loaded.push(paths);
        self.ever_loaded = true;
        self.line(&say!(
            "Loaded {names}; words: {words}",
            "Programa {names} carregado; palavras: {words}"
        ))
    }

    fn build(&mut self, paths: &[PathBuf], workspace: &mut Workspace) -> Reply<Build> {
        self.terminal().flush()?;
        let language = self.options.language.as_deref().and_then(|name| FrontEnd::named(name).ok());
        let recipe =
            self.options.program.recipe_to_debug(self.model, language, &self.options.launch);
        let build = recipe.build(paths, &self.guard, workspace);
        Ok(failure::conclude(workspace, build)?)
    }

    /// Fails unless there is something to run: a loaded program, or a first word set by hand.
    pub(super) fn require_a_program(&self) -> Reply {
        if !self.ever_loaded && self.debugger.machine().memory().word(0) == Some(0) {
            return Err(nothing_loaded());
        }
        Ok(())
    }

    /// Does what `--check`, `--start` and `--set` ask.
    pub(super) fn launch(&mut self) -> Reply {
        let policy = self.workspace.policy();
        self.debugger.prepare(|session| self.options.launch.apply(session, policy))?;
        self.tell_warnings();
        Ok(())
    }

    /// Builds the loaded files again, into a fresh machine. After an error nothing changes.
    pub(super) fn reload(&mut self) -> Reply {
        if self.loaded.is_empty() {
            return Err(nothing_loaded());
        }
        let mut workspace = self.options.program.workspace();
        let mut builds = Vec::new();
        for paths in self.loaded.clone() {
            builds.push(self.build(&paths, &mut workspace)?);
        }
        self.workspace = workspace;
        self.start_over();
        for build in builds {
            self.debugger.load(build);
        }
        self.launch()?;
        self.line(&say!("Reloaded.", "Recarregado."))?;
        self.warn_of_lost_points()?;
        self.show_opening()
    }

    /// `i`. Classic scripts run their program again after it, so there the loaded words stay.
    pub(super) fn initialize(&mut self) -> Reply {
        let earlier = self.debugger.machine().clone();
        let build = self.debugger.build().clone();
        self.start_over();
        self.plan_devices()?;
        if self.model == Model::Classic {
            let mut machine = self.options.machine.setup().machine();
            let is_loaded = |address: &usize| build.program.word_over(*address as u16).is_some();
            for address in (0..earlier.memory().bytes().len()).filter(is_loaded) {
                machine.memory_mut().bytes_mut()[address] = earlier.memory().bytes()[address];
            }
            self.debugger.replace_machine(machine, build);
        } else {
            self.loaded.clear();
            self.workspace = self.options.program.workspace();
        }
        self.line(&say!("The machine was reset.", "A máquina foi reiniciada."))
    }

    fn start_over(&mut self) {
        self.debugger.replace_machine(self.options.machine.setup().machine(), Build::default());
        self.debugger.devices_mut().reset();
        self.workspace.start_run();
        self.terminal().screen.clear();
        self.devices.release(&self.guard);
    }
}

pub(super) fn nothing_loaded() -> super::Abort {
    text!(
        "nothing is loaded; `p FILE` loads a program",
        "nada foi carregado; `p ARQUIVO` carrega um programa"
    )
    .into()
}

/// Names separated by blanks; one that holds blanks stands in quotes.
fn split_names(text: &str) -> Vec<PathBuf> {
    let pieces = text.split('"').enumerate();
    let names = pieces.flat_map(|(index, piece)| {
        if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
    });
    names.map(PathBuf::from).collect()
}
