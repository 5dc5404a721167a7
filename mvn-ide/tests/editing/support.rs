//! Texts in which `$0` is the cursor.

use mvn_ide::{Position, Project, Range, TextEdit};

pub(crate) struct Editor {
    pub project: Project,
    /// The text that has the cursor; or else the first.
    pub name: &'static str,
    pub cursor: Position,
}

impl Editor {
    pub(crate) fn with(name: &'static str, text: &str) -> Self {
        Self::with_all(&[(name, text)])
    }

    pub(crate) fn with_all(texts: &[(&'static str, &str)]) -> Self {
        let mut editor =
            Self { project: Project::default(), name: texts[0].0, cursor: Position::default() };
        for &(name, text) in texts {
            if let Some((before, _)) = text.split_once("$0") {
                let last_line = before.rsplit('\n').next().unwrap();
                editor.name = name;
                editor.cursor =
                    Position::new(before.matches('\n').count(), last_line.encode_utf16().count());
            }
            assert!(editor.project.open(name, &text.replace("$0", ""), None));
        }
        editor
    }

    /// The text, after edits that are in order.
    pub(crate) fn apply(&mut self, name: &str, edits: &[TextEdit]) -> String {
        for edit in edits.iter().rev() {
            self.project.edit(name, Some(edit.range), &edit.text);
        }
        self.project.text(name).unwrap().to_owned()
    }

    /// What a range of one line covers.
    pub(crate) fn slice(&self, name: &str, range: Range) -> String {
        let line = self.project.text(name).unwrap().split('\n').nth(range.start.line).unwrap();
        let units: Vec<_> = line.encode_utf16().collect();
        String::from_utf16(&units[range.start.column..range.end.column]).unwrap()
    }
}
