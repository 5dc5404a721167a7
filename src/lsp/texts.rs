//! The texts that the project holds: those that the editor has open, and the assembly beside them
//! on the disk, which may export what they import.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use mvn_driver::FileKind;
use mvn_ide::Project;
use mvn_source::{decode, decode_narrow};
use serde_json::Value;

use super::{uri, wire};

/// Of each folder no more modules than this are read, and none that is larger than this.
const MOST_NEIGHBOURS: usize = 200;
const LARGEST_NEIGHBOUR: u64 = 1 << 20;

pub(super) struct Texts {
    pub project: Project,
    /// The texts that the editor has open, by their names in the project.
    open: BTreeMap<String, Open>,
    /// The URI of each text that came from the disk.
    neighbours: BTreeMap<String, String>,
    /// The URI of each text that was read because another includes them.
    included: BTreeMap<String, String>,
}

struct Open {
    uri: String,
    version: Option<i64>,
}

impl Texts {
    pub(super) fn new(project: Project) -> Self {
        Self {
            project,
            open: BTreeMap::new(),
            neighbours: BTreeMap::new(),
            included: BTreeMap::new(),
        }
    }

    /// Adds a text that the editor opened, and says whether it is in one of our languages.
    pub(super) fn open(&mut self, uri: &str, document: &Value) -> bool {
        let name = uri::name(uri);
        // An editor's name for a language counts only if it is ours, or if there is no other clue.
        let identifier = document["languageId"].as_str().unwrap_or_default();
        let language = match identifier.strip_prefix("mvn-") {
            None if FileKind::of(Path::new(&name)).is_none() => Some(identifier),
            ours => ours,
        };
        self.neighbours.remove(&name);
        self.open.remove(&name);
        let text = document["text"].as_str().unwrap_or_default();
        let is_ours = self.project.open(&name, text, language);
        if is_ours {
            let version = document["version"].as_i64();
            self.open.insert(name, Open { uri: uri.to_owned(), version });
        }
        is_ours
    }

    /// Makes the editor's changes to a text, and says whether it is open.
    pub(super) fn change(&mut self, uri: &str, params: &Value) -> bool {
        let name = uri::name(uri);
        let Some(open) = self.open.get_mut(&name) else { return false };
        open.version = params["textDocument"]["version"].as_i64();
        for change in params["contentChanges"].as_array().into_iter().flatten() {
            if let Some(text) = change["text"].as_str() {
                self.project.edit(&name, wire::read_range(&change["range"]), text);
            }
        }
        true
    }

    /// Forgets a text, and says whether it was open.
    pub(super) fn close(&mut self, uri: &str) -> bool {
        let name = uri::name(uri);
        self.project.close(&name);
        self.open.remove(&name).is_some()
    }

    pub(super) fn version(&self, uri: &str) -> Option<i64> {
        self.open.get(&uri::name(uri))?.version
    }

    pub(super) fn uri<'a>(&'a self, name: &'a str) -> &'a str {
        let open = self.open.get(name).map(|open| &open.uri);
        open.or(self.neighbours.get(name)).or(self.included.get(name)).map_or(name, String::as_str)
    }

    /// Brings the neighbours up to date, if the text with this name may import or export anything.
    pub(super) fn read_neighbours_of(&mut self, name: &str) {
        let is_module = |name: &str| {
            self.project.language(name) == Some("asm")
                && self.project.text(name).is_some_and(|text| text.contains(['<', '>']))
        };
        if !is_module(name) {
            return;
        }
        let modules = self.open.iter().filter(|(name, _)| is_module(name));
        let folders: BTreeSet<_> =
            modules.filter_map(|(_, open)| Some(open.uri.rsplit_once('/')?.0.to_owned())).collect();
        let earlier = std::mem::take(&mut self.neighbours);
        for folder in folders {
            self.read_folder(&folder);
        }
        for name in earlier.keys() {
            if !self.neighbours.contains_key(name) && !self.included.contains_key(name) {
                self.project.close(name);
            }
        }
    }

    /// Reads from the disk what the open texts include, and gives the URIs of those texts.
    pub(super) fn read_includes(&mut self) -> Vec<String> {
        let includers = self.project.includers().filter(|name| self.open.contains_key(*name));
        let includers: Vec<_> = includers.map(str::to_owned).collect();
        let earlier = std::mem::take(&mut self.included);
        for name in &includers {
            // Each file that is read may name more.
            let mut done = 0;
            while let Some(path) = self.project.included_by(name).get(done) {
                done += 1;
                self.read_included(uri::beside(&self.open[name].uri, path), name);
            }
        }
        for gone in earlier.keys() {
            if ![&self.included, &self.neighbours].iter().any(|it| it.contains_key(gone))
                && !self.open.contains_key(gone)
            {
                self.project.close(gone);
            }
        }
        includers.iter().map(|name| self.open[name].uri.clone()).collect()
    }

    fn read_included(&mut self, uri: String, includer: &str) {
        let name = uri::name(&uri);
        let path = uri
            .rsplit_once('/')
            .and_then(|(folder, file)| Some(uri::folder_path(folder)?.join(uri::name(file))));
        if !self.open.contains_key(&name)
            && let Some(text) = path.and_then(|path| read_as_an_editor(&path))
        {
            self.project.open(&name, &text, self.project.language(includer));
            self.included.insert(name, uri);
        }
    }

    fn read_folder(&mut self, folder: &str) {
        let entries = uri::folder_path(folder).and_then(|path| fs::read_dir(path).ok());
        let paths = entries.into_iter().flatten().flatten().map(|entry| entry.path());
        let is_assembly = |path: &Path| matches!(FileKind::of(path), Some(FileKind::Assembly));
        for path in paths.filter(|path| is_assembly(path)).take(MOST_NEIGHBOURS) {
            let Some(file_name) = path.file_name().and_then(|name| name.to_str()) else { continue };
            let uri = uri::join(folder, file_name);
            let name = uri::name(&uri);
            if !self.open.contains_key(&name)
                && let Some(text) = read_as_an_editor(&path)
            {
                self.project.open(&name, &text, None);
                self.neighbours.insert(name, uri);
            }
        }
    }
}

/// A file's text, with its characters in the columns where an editor would show them.
fn read_as_an_editor(path: &Path) -> Option<String> {
    // A pipe with the name of a source would never end.
    let metadata = path.metadata().ok()?;
    if !metadata.is_file() || metadata.len() > LARGEST_NEIGHBOUR {
        return None;
    }
    let bytes = fs::read(path).ok()?;
    if bytes.contains(&0) {
        return decode(&bytes).ok();
    }
    Some(decode_narrow(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes)))
}
