//! `mvn lsp`: the answers of `mvn-ide`, for editors that speak the Language Server Protocol.
//!
//! One loop takes the messages in order. The problems of a changed text are sent before the next
//! message is read, unless building is slow and more changes are waiting: then those come first.

mod queries;
mod texts;
mod uri;
mod wire;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use mvn_core::Model;
use mvn_ide::Project;
use mvn_source::{Text, text};
use serde_json::{Value, json};

use crate::cli::Lsp;
use crate::failure::{Outcome, Status};
use crate::host::messages;
use crate::locale::{self, said};
use texts::Texts;

/// A build that takes longer could fall behind a typist.
const SLOW_BUILD: Duration = Duration::from_millis(50);

/// The result of a request, or why it is refused.
type Answer = Result<Value, (Refusal, Text)>;

/// The protocol's codes of errors.
#[derive(Clone, Copy)]
enum Refusal {
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    InternalError = -32603,
    ServerNotInitialized = -32002,
    RequestFailed = -32803,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Uninitialized,
    Serving,
    ShutDown,
}

struct Server {
    stage: Stage,
    texts: Texts,
    /// The texts whose problems the editor has yet to hear of.
    changed: BTreeSet<String>,
    is_slow: bool,
    /// The editor can show an outline as a tree.
    nests_symbols: bool,
}

pub(crate) fn serve(options: &Lsp) -> Outcome {
    let recipe = options.program.recipe(Model::Standard, None, None);
    let project = Project::new(recipe, options.program.source.warnings.policy());
    let mut server = Server {
        stage: Stage::Uninitialized,
        texts: Texts::new(project),
        changed: BTreeSet::new(),
        is_slow: false,
        nests_symbols: false,
    };
    let incoming = messages::receive()?;
    let mut waiting = None;
    while let Some(message) = waiting.take().or_else(|| incoming.recv().ok()) {
        if message["method"] == "exit" {
            // The protocol asks for this status of a server that was not shut down first.
            let is_orderly = server.stage == Stage::ShutDown;
            return if is_orderly { Ok(()) } else { Err(Status::BadInput.into()) };
        }
        server.take(&message)?;
        waiting = if server.is_slow { incoming.try_recv().ok() } else { None };
        if waiting.as_ref().is_none_or(|next| next["method"] != "textDocument/didChange") {
            server.publish_problems()?;
        }
    }
    Ok(())
}

impl Server {
    fn take(&mut self, message: &Value) -> Outcome {
        // What has no method is a response, and the server asks nothing.
        let Some(method) = message["method"].as_str() else { return Ok(()) };
        let params = &message["params"];
        let Some(id) = message.get("id") else {
            if self.stage == Stage::Serving {
                self.notice(method, params)?;
            }
            return Ok(());
        };
        let answer = survive(|| self.answer(method, params));
        let response = match answer.unwrap_or_else(|| Err((Refusal::InternalError, our_fault()))) {
            Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
            Err((code, cause)) => {
                let error = json!({ "code": code as i32, "message": said(&cause) });
                json!({ "jsonrpc": "2.0", "id": id, "error": error })
            }
        };
        Ok(messages::send(&response)?)
    }

    fn answer(&mut self, method: &str, params: &Value) -> Answer {
        match (self.stage, method) {
            (Stage::Uninitialized, "initialize") => Ok(self.initialize(params)),
            (Stage::Uninitialized, _) => Err((
                Refusal::ServerNotInitialized,
                text!("`initialize` must come first", "`initialize` precisa vir primeiro"),
            )),
            (Stage::ShutDown, _) | (_, "initialize") => Err((
                Refusal::InvalidRequest,
                text!("it is too late for `{method}`", "`{method}` não é mais aceito neste ponto"),
            )),
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Serving, _) => self.query(method, params),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        locale::follow_editor(params["locale"].as_str());
        let symbols = &params["capabilities"]["textDocument"]["documentSymbol"];
        self.nests_symbols = symbols["hierarchicalDocumentSymbolSupport"] == true;
        self.stage = Stage::Serving;
        json!({
            "capabilities": queries::capabilities(),
            "serverInfo": { "name": "mvn", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    fn notice(&mut self, method: &str, params: &Value) -> Outcome {
        let document = &params["textDocument"];
        let Some(uri) = document["uri"].as_str() else { return Ok(()) };
        let is_changed = match method {
            "textDocument/didOpen" => self.texts.open(uri, document),
            "textDocument/didChange" => self.texts.change(uri, params),
            "textDocument/didClose" if self.texts.close(uri) => {
                return publish(&json!({ "uri": uri, "diagnostics": [] }));
            }
            _ => false,
        };
        if is_changed {
            self.changed.insert(uri.to_owned());
        }
        Ok(())
    }

    fn publish_problems(&mut self) -> Outcome {
        if !self.changed.is_empty() {
            self.changed.extend(survive(|| self.texts.read_includes()).unwrap_or_default());
        }
        for uri in std::mem::take(&mut self.changed) {
            let started = Instant::now();
            let problems = survive(|| self.texts.project.problems(&uri::name(&uri)));
            self.is_slow = started.elapsed() > SLOW_BUILD;
            let diagnostics = match problems {
                Some(problems) => problems.iter().map(|it| wire::diagnostic(it, &uri)).collect(),
                None => vec![
                    json!({ "range": wire::range(Default::default()), "message": said(&our_fault()) }),
                ],
            };
            let version = self.texts.version(&uri);
            publish(&json!({ "uri": uri, "version": version, "diagnostics": diagnostics }))?;
        }
        Ok(())
    }
}

fn publish(params: &Value) -> Outcome {
    let method = "textDocument/publishDiagnostics";
    Ok(messages::send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }))?)
}

/// Nothing should panic. If something does, the student's other files are still served.
fn survive<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

fn our_fault() -> Text {
    text!(
        "the language server failed on this text; please report it",
        "o servidor de linguagem falhou neste texto; por favor, relate este erro"
    )
}
