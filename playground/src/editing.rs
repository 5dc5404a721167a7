//! The editor's questions. A position is `[line, column]` from 0, and a range is two of them.

use mvn_driver::Policy;
use mvn_ide::{Completion, Highlight, Position, Problem, Project, Range, TextEdit};
use mvn_source::{Class, Role};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::both;
use crate::work::Work;

#[derive(Deserialize)]
#[serde(tag = "about", rename_all = "kebab-case")]
pub(crate) enum Question {
    /// Its problems and its colours.
    Whole,
    Hover {
        at: [usize; 2],
    },
    Completion {
        at: [usize; 2],
    },
    Format,
}

pub(crate) fn project_of(work: &Work) -> Project {
    let mut project = Project::new(work.recipe(), Policy::default());
    for file in &work.files {
        project.open(&file.name, &file.text, None);
    }
    project
}

pub(crate) fn answer(project: &Project, name: &str, question: Question) -> Value {
    let position = |[line, column]: [usize; 2]| Position::new(line, column);
    match question {
        Question::Whole => json!({
            "problems": project.problems(name).iter().map(problem).collect::<Value>(),
            "colours": project.highlights(name).iter().filter_map(colour).collect::<Value>(),
        }),
        Question::Hover { at } => match project.hover(name, position(at)) {
            Some(hover) => {
                json!({ "range": range(hover.range), "code": hover.code, "text": both(&hover.text) })
            }
            None => json!({}),
        },
        Question::Completion { at } => {
            project.completions(name, position(at)).iter().map(completion).collect()
        }
        Question::Format => project.format(name).iter().map(edit).collect(),
    }
}

fn range(range: Range) -> Value {
    json!([[range.start.line, range.start.column], [range.end.line, range.end.column]])
}

fn edit(edit: &TextEdit) -> Value {
    json!({ "range": range(edit.range), "text": edit.text })
}

fn problem(problem: &Problem) -> Value {
    let fixes =
        problem.fixes.iter().map(|it| json!({ "title": both(&it.title), "edit": edit(&it.edit) }));
    json!({
        "range": range(problem.range),
        "isError": problem.is_error,
        "message": both(&problem.message),
        "advice": problem.advice.iter().map(both).collect::<Value>(),
        "fixes": fixes.collect::<Value>(),
    })
}

fn completion(offer: &Completion) -> Value {
    json!({
        "name": offer.name,
        "range": range(offer.range),
        "isOwn": offer.is_own,
        "signature": offer.signature,
        "meaning": both(&offer.meaning),
    })
}

fn colour(highlight: &Highlight) -> Option<Value> {
    let name = match (highlight.class, highlight.role) {
        (Class::Keyword, _) | (Class::Name, Some(Role::Keyword)) => "keyword",
        (Class::Integer(_) | Class::Number, _) => "number",
        (Class::Text, _) => "string",
        (Class::Comment, _) => "comment",
        (
            Class::Name,
            Some(Role::Routine | Role::Macro | Role::Label | Role::Import | Role::Type),
        ) => "routine",
        _ => return None,
    };
    Some(json!([range(highlight.range), name]))
}
