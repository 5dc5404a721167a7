//! `mvn web` still serves a release's page files, and still answers its requests.
//!
//! page.tsv has each file's path and type. Each line of answers.jsonl is what the release answered to
//! that line of requests.jsonl, with long lists and strings cut short.

use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::Value;

use super::json::{assert_same_shape, assert_same_values};
use super::users_folder;
use crate::Suite;
use crate::support::sandbox::read_text;
use crate::support::server::Server;

const COMMAND: &str = "mvn web page.asm --no-open";

/// The keys whose values show that a request was obeyed, and not merely answered.
const EFFECTS: [&str; 9] = [
    "status",
    "steps",
    "cycles",
    "registers",
    "screen",
    "lineBreaks",
    "breaks",
    "writeWatches",
    "accessWatches",
];

pub(super) fn add_tests(suite: &mut Suite, prefix: &str, release: &Path) {
    let mut add = |name: &str, check: fn(&Path)| {
        let release = release.to_owned();
        suite.add(format!("{prefix}::routes::{name}"), move || check(&release));
    };
    add("page", page_files_are_served);
    add("do", requests_are_answered);
}

fn page_files_are_served(release: &Path) {
    let folder = users_folder(release);
    let server = Server::start(&folder, COMMAND);
    for row in rows(&release.join("page.tsv")) {
        let (path, kind) = row.split_once('\t').unwrap();
        let response = server.request("GET", path, "");
        assert_eq!(response.status, 200, "{path}");
        assert!(response.head.contains(&format!("content-type: {kind}")), "{}", response.head);
        assert!(!response.body.is_empty(), "{path}");
        assert_eq!(server.request("HEAD", path, "").status, 200, "{path}");
    }
}

fn requests_are_answered(release: &Path) {
    let folder = users_folder(release);
    let server = Server::start(&folder, COMMAND);
    let requests = rows(&release.join("requests.jsonl"));
    let answers = rows(&release.join("answers.jsonl"));
    assert_eq!(requests.len(), answers.len());
    for (request, released) in requests.iter().zip(answers) {
        let released: Value = released.parse().unwrap();
        let today = settled_answer(&server, request);
        assert_same_shape(&released, &today, request);
        for key in EFFECTS {
            assert_same_values(&released[key], &today[key], &format!("{request}.{key}"), &[]);
        }
        assert_eq!(today["table"][0]["address"], released["table"][0]["address"], "{request}");
    }
}

/// How far a run has got by its first answer depends on the clock, so this waits for its end.
fn settled_answer(server: &Server, request: &str) -> Value {
    let started = Instant::now();
    let mut answer = server.post(request);
    while answer["status"] == "running" {
        assert!(started.elapsed() < Duration::from_secs(60), "{request} never ends");
        answer = server.post(r#"{"do":"look","revision":1}"#);
    }
    answer
}

fn rows(file: &Path) -> Vec<String> {
    let rows: Vec<_> = read_text(file).lines().map(str::to_owned).collect();
    assert!(!rows.is_empty(), "{} is empty", file.display());
    rows
}
