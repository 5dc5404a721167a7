//! The requests about a text.

use mvn_ide::{Completion, Hint, Location, Position, Project, Range};
use mvn_source::{Text, text};
use serde_json::{Map, Value, json};

use super::texts::Texts;
use super::{Answer, Refusal, Server, uri, wire};
use crate::locale::{self, said};

pub(super) fn capabilities() -> Value {
    let legend = json!({ "tokenTypes": wire::TOKEN_TYPES, "tokenModifiers": ["readonly"] });
    json!({
        // 2: the editor sends only what changed.
        "textDocumentSync": { "openClose": true, "change": 2 },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": { "prepareProvider": true },
        "documentSymbolProvider": true,
        "completionProvider": {},
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "inlayHintProvider": true,
        "documentFormattingProvider": true,
        "semanticTokensProvider": { "legend": legend, "full": true },
    })
}

/// A request, and the text that it is about.
struct Query<'a> {
    texts: &'a Texts,
    project: &'a Project,
    uri: &'a str,
    name: &'a str,
    params: &'a Value,
}

impl Server {
    pub(super) fn query(&mut self, method: &str, params: &Value) -> Answer {
        let nests_symbols = self.nests_symbols;
        let handler: fn(&Query) -> Answer = match method {
            "textDocument/hover" => hover,
            "textDocument/definition" => definition,
            "textDocument/references" => references,
            "textDocument/documentHighlight" => highlights,
            "textDocument/prepareRename" => prepare_rename,
            "textDocument/rename" => rename,
            "textDocument/documentSymbol" if nests_symbols => outline_as_tree,
            "textDocument/documentSymbol" => outline_as_list,
            "textDocument/completion" => completion,
            "textDocument/codeAction" => quick_fixes,
            "textDocument/inlayHint" => hints,
            "textDocument/formatting" => formatting,
            "textDocument/semanticTokens/full" => semantic_tokens,
            "mvn/program" => program,
            _ => {
                let cause =
                    text!("there is no request `{method}`", "a requisição `{method}` não existe");
                return Err((Refusal::MethodNotFound, cause));
            }
        };
        let uri = params["textDocument"]["uri"].as_str().ok_or_else(|| missing("textDocument"))?;
        let name = &uri::name(uri);
        if params.get("position").is_some() || method == "mvn/program" {
            self.texts.read_neighbours_of(name);
        }
        handler(&Query { texts: &self.texts, project: &self.texts.project, uri, name, params })
    }
}

impl Query<'_> {
    fn position(&self) -> Result<Position, (Refusal, Text)> {
        wire::read_position(&self.params["position"]).ok_or_else(|| missing("position"))
    }

    /// Without a range, a request is about the whole text.
    fn touches(&self, range: Range) -> bool {
        let asked = wire::read_range(&self.params["range"]);
        asked.is_none_or(|asked| asked.start <= range.end && range.start <= asked.end)
    }

    fn location(&self, location: &Location) -> Value {
        wire::location(self.texts.uri(&location.name), location.range)
    }
}

fn missing(key: &str) -> (Refusal, Text) {
    (Refusal::InvalidParams, text!("the request needs `{key}`", "a requisição precisa de `{key}`"))
}

fn hover(query: &Query) -> Answer {
    let position = query.position()?;
    let Some(hover) = query.project.hover(query.name, position) else {
        return Ok(Value::Null);
    };
    let language = format!("mvn-{}", query.project.language(query.name).unwrap_or_default());
    let contents = wire::markdown(&hover.markdown(&language, locale::current()));
    Ok(json!({ "contents": contents, "range": wire::range(hover.range) }))
}

fn definition(query: &Query) -> Answer {
    let found = query.project.definitions(query.name, query.position()?);
    Ok(found.iter().map(|location| query.location(location)).collect())
}

fn references(query: &Query) -> Answer {
    let wants_definitions = query.params["context"]["includeDeclaration"] != false;
    let mut found = query.project.occurrences(query.name, query.position()?);
    found.retain(|occurrence| wants_definitions || !occurrence.is_definition);
    Ok(found.iter().map(|occurrence| query.location(&occurrence.location)).collect())
}

fn highlights(query: &Query) -> Answer {
    let found = query.project.occurrences(query.name, query.position()?);
    let here = found.iter().filter(|occurrence| occurrence.location.name == query.name);
    Ok(here.map(|occurrence| json!({ "range": wire::range(occurrence.location.range) })).collect())
}

fn prepare_rename(query: &Query) -> Answer {
    let range = query.project.name_to_rename(query.name, query.position()?);
    range.map(wire::range).map_err(|cause| (Refusal::RequestFailed, cause))
}

fn rename(query: &Query) -> Answer {
    let new = query.params["newName"].as_str().ok_or_else(|| missing("newName"))?;
    let renamed = query.project.rename(query.name, query.position()?, new);
    let mut changes = Map::new();
    for (name, edits) in renamed.map_err(|cause| (Refusal::RequestFailed, cause))? {
        changes.insert(query.texts.uri(&name).to_owned(), edits.iter().map(wire::edit).collect());
    }
    Ok(json!({ "changes": changes }))
}

fn outline_as_tree(query: &Query) -> Answer {
    Ok(wire::symbol_tree(&query.project.outline(query.name)))
}

fn outline_as_list(query: &Query) -> Answer {
    Ok(wire::symbol_list(&query.project.outline(query.name), query.uri))
}

fn completion(query: &Query) -> Answer {
    let item = |offer: &Completion| {
        json!({
            "label": offer.name,
            "kind": wire::completion_kind(offer.role),
            "detail": offer.signature,
            "documentation": wire::markdown(said(&offer.meaning)),
            // The program's own names come before the language's.
            "sortText": format!("{}{}", u8::from(!offer.is_own), offer.name),
            "textEdit": { "range": wire::range(offer.range), "newText": offer.name },
        })
    };
    Ok(query.project.completions(query.name, query.position()?).iter().map(item).collect())
}

fn quick_fixes(query: &Query) -> Answer {
    let mut actions = Vec::new();
    for problem in query.project.problems(query.name) {
        // A fix is offered anywhere on its problem's lines, as editors send only the cursor.
        let start = Position::new(problem.range.start.line, 0);
        let end = Position::new(problem.range.end.line, usize::MAX);
        if !query.touches(Range::new(start, end)) {
            continue;
        }
        for fix in &problem.fixes {
            actions.push(json!({
                "title": said(&fix.title),
                "kind": "quickfix",
                "diagnostics": [wire::diagnostic(&problem, query.uri)],
                // Between `/10` and `=10` only the student can choose.
                "isPreferred": problem.fixes.len() == 1,
                "edit": { "changes": { query.uri: [wire::edit(&fix.edit)] } },
            }));
        }
    }
    Ok(actions.into())
}

fn hints(query: &Query) -> Answer {
    let item = |hint: &Hint| {
        json!({
            "position": wire::position(hint.position),
            "label": " ".repeat(hint.padding) + said(&hint.label),
            "tooltip": wire::markdown(said(&hint.tooltip)),
            "paddingRight": true,
        })
    };
    let mut hints = query.project.hints(query.name);
    hints.retain(|hint| {
        query.touches(Range::new(Position::new(hint.position.line, 0), hint.position))
    });
    Ok(hints.iter().map(item).collect())
}

fn formatting(query: &Query) -> Answer {
    Ok(query.project.format(query.name).iter().map(wire::edit).collect())
}

fn semantic_tokens(query: &Query) -> Answer {
    Ok(wire::semantic_tokens(&query.project.highlights(query.name)))
}

/// Our own request: the files to link with this one, and the words that they take.
fn program(query: &Query) -> Answer {
    let program = query.project.program(query.name);
    let files: Vec<_> = program.names.iter().map(|name| query.texts.uri(name)).collect();
    Ok(json!({ "files": files, "words": program.words }))
}
