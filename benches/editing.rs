//! `cargo bench --bench editing`: the language server against the command, within this run.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

const MVN: &str = env!("CARGO_BIN_EXE_mvn");
const LINES: usize = 2000;
const EDITS: usize = 10_000;
const RUNS: usize = 41;

/// A server with one text open.
struct Server {
    process: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    edits: usize,
}

impl Server {
    fn with(name: &str, text: &str) -> Self {
        let mut command = Command::new(MVN);
        let process = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process = process.unwrap();
        let output = BufReader::new(process.stdout.take().unwrap());
        let mut server = Self { process, output, uri: format!("untitled:{name}"), edits: 0 };
        server.exchange(&json!({ "id": 0, "method": "initialize" }));
        let params = json!({ "textDocument": { "uri": server.uri, "text": text } });
        server.exchange(&json!({ "method": "textDocument/didOpen", "params": params }));
        server
    }

    /// Sends a message, and waits for the one that it draws.
    fn exchange(&mut self, message: &Value) -> Value {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.process.stdin.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.output.read_line(&mut header).unwrap() > 0);
        }
        let mut body = vec![0; header["Content-Length:".len()..].trim().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    /// Types a blank in the middle of the text, or takes it out again, and waits for the problems.
    fn edit(&mut self) {
        let at = |character| json!({ "line": LINES / 2, "character": character });
        let (length, text) = if self.edits.is_multiple_of(2) { (0, " ") } else { (1, "") };
        self.edits += 1;
        let change = json!({ "range": { "start": at(0), "end": at(length) }, "text": text });
        let params = json!({ "textDocument": { "uri": self.uri }, "contentChanges": [change] });
        let answer =
            self.exchange(&json!({ "method": "textDocument/didChange", "params": params }));
        assert_eq!(answer["params"]["diagnostics"], json!([]));
    }

    fn hover(&mut self) {
        let position = json!({ "line": LINES / 2, "character": 2 });
        let params = json!({ "textDocument": { "uri": self.uri }, "position": position });
        self.exchange(&json!({ "id": 1, "method": "textDocument/hover", "params": params }));
    }

    /// In KiB; only Linux tells it so.
    fn memory(&self) -> Option<f64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.process.id())).ok()?;
        status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// Sources of 2,000 lines that build, so that every stage runs. No more than 2,048 words fit, so
/// most lines of a compiled one are comments.
fn sources() -> [(&'static str, String); 6] {
    let lines = |every: usize, comment: &str, code: &dyn Fn(usize) -> String| -> String {
        let line = |at: usize| match at % every {
            0 => code(at) + "\n",
            _ => format!("{}\n", comment.replace('N', &at.to_string())),
        };
        (0..LINES).map(line).collect()
    };
    let assembly = lines(1, "", &|at| format!("L{at} JZ L{} ; on", at / 2));
    let birl = lines(16, "// remark N", &|at| format!("if (x > {at}) x = x * 3 + {at};"));
    let pl0 = lines(16, "{ remark N }", &|at| format!("IF x > {at} THEN x := x * 3 + {at};"));
    let forth = lines(16, "\\ remark N", &|at| format!("DUP {at} > IF 3 * {at} + THEN"));
    [
        ("a.asm", assembly + "HM /0"),
        ("a.birl", format!("int main() {{ int x = getchar();\n{birl}return x; }}")),
        ("a.pl0", format!("VAR x; BEGIN IN x;\n{pl0}OUT x END.")),
        ("a.k", lines(32, "# remark N", &|at| format!("i>a a+{at} a>o"))),
        ("a.fs", format!("KEY\n{forth}.")),
        ("a.l0", lines(1, "", &|at| format!("{at} * 3 +")) + "1"),
    ]
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn main() {
    let scratch = tempfile::tempdir().unwrap();
    println!("an edit of {LINES} lines, against `mvn build`");
    for (name, text) in sources() {
        fs::write(scratch.path().join(name), &text).unwrap();
        let mut build = Command::new(MVN);
        build.current_dir(&scratch).args(["build", name]);
        let mut server = Server::with(name, &text);
        // They take turns, so that a busy machine slows both alike.
        let (mut builds, mut edits) = (Vec::new(), Vec::new());
        for _ in 0..RUNS {
            builds.push(seconds(|| assert!(build.status().unwrap().success())));
            edits.push(seconds(|| server.edit()));
        }
        let edit = median(edits);
        println!("  {name:26} {:7.2}x   ({:.1} ms)", edit / median(builds), edit * 1e3);
    }

    println!("\nmemory after {EDITS} edits and hovers, against that after 100");
    for (name, text) in sources().into_iter().take(2) {
        let mut server = Server::with(name, &text);
        let mut early = None;
        for count in 1..=EDITS {
            server.edit();
            server.hover();
            if count == 100 {
                early = server.memory();
            }
        }
        if let (Some(early), Some(late)) = (early, server.memory()) {
            println!("  {name:26} {:7.2}x   ({:.1} MiB)", late / early, late / 1024.0);
        }
    }
}
