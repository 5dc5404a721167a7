//! What the playground's worker runs: `mvn-web`'s engine on files that are in memory, and the answers
//! of `mvn-ide` and `mvn-grade`. Requests and answers are JSON; `site/types.d.ts` describes them.
//!
//! ```
//! let mut playground = mvn_playground::Playground::new(|| std::time::Duration::ZERO);
//! playground.answer(r#"{"ask": "load", "work": {"files": [{"name": "a.l0", "text": "6 * 7"}]}}"#);
//! let state = playground.machine(r#"{"do": "run", "backward": false}"#);
//! assert!(state.contains(r#""screen":"42\n""#));
//! ```

mod bench;
mod editing;
mod products;
#[cfg(target_arch = "wasm32")]
mod wasm;
mod work;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use mvn_source::{Locale, Text};
use mvn_web::Engine;
use serde::Deserialize;
use serde_json::{Value, json};

use bench::{Bench, Shared};
use editing::Question;
use work::Work;

/// The toolchain, with one piece of work loaded.
pub struct Playground {
    engine: Engine<'static>,
    shared: Rc<RefCell<Shared>>,
    texts: mvn_ide::Project,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "kebab-case")]
enum Request {
    /// Builds it, and starts the machine over.
    Load {
        work: Work,
    },
    /// About a text that may be newer than the one loaded.
    Editor {
        name: String,
        text: String,
        question: Question,
    },
    Stage {
        name: String,
        stage: String,
    },
    Executable,
    /// What a disk holds now.
    Disk {
        unit: u8,
    },
    Check,
    /// The text of a file's bytes, which are in hexadecimal.
    Decode {
        bytes: String,
    },
}

impl Playground {
    /// One with no files. `clock` gives the time since any fixed moment.
    pub fn new(clock: fn() -> Duration) -> Self {
        let shared = Rc::new(RefCell::new(Shared::default()));
        // The engine borrows both, and a worker has one playground for as long as it lives.
        let bench = Box::leak(Box::new(Bench::new(Rc::clone(&shared))));
        let engine = Engine::new(bench, Box::leak(Box::new(clock)));
        Self { engine, shared, texts: mvn_ide::Project::default() }
    }

    /// Answers what the page of `mvn web` would send to its server.
    pub fn machine(&mut self, request: &str) -> String {
        self.engine.ask_in_json(request).unwrap_or_else(|| Value::Null.to_string())
    }

    /// Does what is due of a run, and gives the milliseconds until more is; `None` if nothing runs.
    pub fn advance(&mut self) -> Option<f64> {
        self.engine.advance();
        self.engine.patience().map(|wait| wait.as_secs_f64() * 1e3)
    }

    /// Answers any other request. A refusal is an object with an `error`.
    pub fn answer(&mut self, request: &str) -> String {
        let request = serde_json::from_str(request).map_err(|it| Text::verbatim(it.to_string()));
        let answer = request.and_then(|request| self.obey(request));
        answer.unwrap_or_else(|cause| json!({ "error": both(&cause) })).to_string()
    }

    fn obey(&mut self, request: Request) -> Result<Value, Text> {
        match request {
            Request::Load { work } => {
                self.texts = editing::project_of(&work);
                self.shared.borrow_mut().replace(work);
                self.engine.follow_edits();
                Ok(json!({}))
            }
            Request::Editor { name, text, question } => {
                self.texts.open(&name, &text, None);
                Ok(editing::answer(&self.texts, &name, question))
            }
            Request::Stage { name, stage } => {
                products::stage(&self.shared.borrow().work, &name, &stage)
            }
            Request::Executable => products::executable(&self.shared.borrow().work),
            Request::Check => products::check(&self.shared.borrow().work),
            Request::Disk { unit } => {
                Ok(json!({ "bytes": hex::encode(self.shared.borrow().disk(unit)) }))
            }
            Request::Decode { bytes } => {
                Ok(json!({ "text": mvn_source::decode(&hex::decode(bytes).unwrap_or_default())? }))
            }
        }
    }
}

fn both(text: &Text) -> Value {
    json!({ "en": text.get(Locale::English), "pt": text.get(Locale::Portuguese) })
}
