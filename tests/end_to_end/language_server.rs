//! `mvn lsp` as a server. What it answers is tested in `mvn-ide`, and with real editors in
//! `editors`.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::random::Dice;
use crate::sandbox::{Ran, Sandbox, entries, file_name};
use crate::support::framing::{framed, messages};

const QUERIES: &str = "hover definition references documentHighlight prepareRename rename \
    documentSymbol completion codeAction inlayHint formatting semanticTokens/full";

/// All that an editor sends, written ahead.
#[derive(Default)]
struct Script {
    text: String,
    requests: u64,
}

impl Script {
    fn initialized(params: Value) -> Self {
        let mut script = Self::default();
        script.request("initialize", params);
        script
    }

    fn request(&mut self, method: &str, params: Value) -> usize {
        let message =
            json!({ "jsonrpc": "2.0", "id": self.requests, "method": method, "params": params });
        self.text += &framed(&message.to_string());
        self.requests += 1;
        self.requests as usize - 1
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.text += &framed(&json!({ "method": method, "params": params }).to_string());
    }

    fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "version": 1, "languageId": "x", "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn ask(&mut self, query: &str, uri: &str, [line, character]: [usize; 2]) -> usize {
        let position = json!({ "line": line, "character": character });
        let params =
            json!({ "textDocument": { "uri": uri }, "position": position, "newName": "z" });
        self.request(&format!("textDocument/{query}"), params)
    }

    /// The responses, of which there must be one for each request; and each list of problems.
    fn outcome(&self, ran: Ran) -> (Vec<Value>, Vec<Value>) {
        assert!(!ran.stderr.contains("panicked"), "{}", ran.stderr);
        let (responses, notices): (Vec<_>, Vec<_>) =
            messages(&ran.stdout).into_iter().partition(|message| message.get("id").is_some());
        assert!(responses.iter().map(|it| it["id"].as_u64().unwrap()).eq(0..self.requests));
        (responses, notices.into_iter().map(|notice| notice["params"].clone()).collect())
    }

    fn run(&self, sandbox: &Sandbox, command: &str) -> (Vec<Value>, Vec<Value>) {
        self.outcome(sandbox.feed(command, &self.text).exits(0))
    }
}

fn samples(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in entries(folder) {
        if path.is_dir() {
            found.extend(samples(&path));
        } else if mvn_driver::FileKind::of(&path).is_some() {
            found.push(path);
        }
    }
    found
}

#[test]
fn the_problems_are_those_of_the_command() {
    let header =
        regex::Regex::new(r"(?m)^(?:error|warning)(?:\[.*\])?: (.*)(?:\n +--> .*:(\d+):(\d+))?");
    let header = header.unwrap();
    for (name, flags, source) in [
        ("a.asm", "", "LD N\r\nSUB N\r\nJZ 10\r\nN K =1\r\nN K 'A'"),
        ("a.asm", "--deny all", "LV =5\nAD /1\nPD /0 ; allow(device-direction)"),
        ("a.asm", "--strict modern", "L: HM L"),
        ("a.birl", "", "int main() { int é = 1 $ 2;\nshort s = 99999; f(s) }"),
        ("a.birl", "", "int v[3000];\nint main() { return v[getchar()]; }"),
        ("a.pl0", "", "VAR n;\nBEGIN n := 40000; m := 1 END."),
        ("a.pl0", "--int-bits 32", "VAR n;\nBEGIN n := 40000; m := 1 END."),
        ("a.k", "", "(a 1>2"),
        ("a.fs", "", "1 + ."),
        ("a.l0", "", "1 + + 2 3"),
    ] {
        let sandbox = Sandbox::with(&[(name, source)]);
        let said = sandbox.run(&format!("mvn build {name} {flags}")).stderr;
        let mut script = Script::initialized(json!({}));
        script.open(&format!("file:///{name}"), source);
        let (_, published) = script.run(&sandbox, &format!("mvn lsp --stdio {flags}"));
        let problems = published[0]["diagnostics"].as_array().unwrap();
        assert!(
            !problems.is_empty() && problems.len() == header.find_iter(&said).count(),
            "{said}"
        );
        for (problem, found) in problems.iter().zip(header.captures_iter(&said)) {
            assert_eq!(problem["message"].as_str().unwrap().lines().next(), Some(&found[1]));
            let [line, character] =
                [2, 3].map(|at| found.get(at).map_or(1, |it| it.as_str().parse().unwrap()) - 1);
            assert_eq!(problem["range"]["start"], json!({ "line": line, "character": character }));
        }
    }
}

#[test]
fn it_speaks_the_editors_language_unless_the_user_chose_one() {
    let mut script = Script::initialized(json!({ "locale": "pt-br" }));
    script.open("untitled:a.asm", " SUB X");
    let sandbox = Sandbox::new();
    for (chosen, piece) in
        [("", "operação desconhecida `SUB`\najuda: "), ("en", "unknown operation")]
    {
        let ran =
            Ran::of(sandbox.command("mvn lsp").env("MVN_LANG", chosen), script.text.as_bytes());
        let (_, published) = script.outcome(ran);
        assert!(published[0]["diagnostics"][0]["message"].as_str().unwrap().contains(piece));
    }
}

#[test]
fn modules_that_are_not_open_are_read_from_the_disk() {
    let sandbox = Sandbox::new();
    sandbox.write("ação 1/lib ç.asm", b"; a\xE7\xE3o\r\n> N\r\nN K =7\r\n");
    sandbox.write("ação 1/other.asm", "N K =0");
    let folder = format!("file://{}/a%C3%A7%C3%A3o%201", sandbox.path("").display());
    let (main, library) = (format!("{folder}/main.asm"), format!("{folder}/lib%20%C3%A7.asm"));
    let mut script = Script::initialized(json!({}));
    script.open(&main, "< N\n LD N\n HM /0");
    let definition = script.ask("definition", &main, [1, 4]);
    let rename = script.ask("rename", &main, [1, 4]);
    let program = script.request("mvn/program", json!({ "textDocument": { "uri": main } }));
    let (responses, _) = script.run(&sandbox, "mvn lsp");
    let found = &responses[definition]["result"][0];
    assert_eq!((&found["uri"], &found["range"]["start"]["line"]), (&json!(library), &json!(2)));
    let changes = responses[rename]["result"]["changes"].as_object().unwrap();
    assert!(changes.keys().eq([&library, &main]));
    assert_eq!(responses[program]["result"], json!({ "files": [main, library], "words": 3 }));
}

#[test]
fn what_a_source_includes_is_read_from_the_disk_until_it_is_opened() {
    let sandbox = Sandbox::new();
    sandbox.write("ação/all.inc", "INCLUDE \"n ç.inc\"");
    sandbox.write("ação/n ç.inc", "\nN EQU =7");
    let folder = format!("file://{}", sandbox.path("").display());
    let (main, library) =
        (format!("{folder}/lab/a.asm"), format!("{folder}/a%C3%A7%C3%A3o/n%20%C3%A7.inc"));
    let mut script = Script::initialized(json!({}));
    script.open(&main, "INCLUDE \"../ação/all.inc\"\n LV N\n HM /0");
    let definition = script.ask("definition", &main, [1, 4]);
    script.open(&library, "M EQU =7");
    script.ask("hover", &main, [0, 0]);
    let (responses, published) = script.run(&sandbox, "mvn lsp");
    let found = &responses[definition]["result"][0];
    assert_eq!((&found["uri"], &found["range"]["start"]["line"]), (&json!(library), &json!(1)));
    let last = published.iter().rfind(|it| it["uri"] == main).unwrap();
    assert!(last["diagnostics"][0]["message"].as_str().unwrap().contains("undefined label `N`"));
}

#[test]
fn the_protocols_order_is_kept_to() {
    let mut script = Script::default();
    script.open("file:///a.asm", "SUB");
    script.ask("hover", "file:///a.asm", [0, 0]);
    for method in
        ["initialize", "initialize", "nonsense", "textDocument/hover", "shutdown", "shutdown"]
    {
        script.request(method, json!({}));
    }
    script.notify("exit", Value::Null);
    let sandbox = Sandbox::new();
    let (responses, published) = script.run(&sandbox, "mvn lsp");
    let codes: Vec<_> =
        responses.iter().map(|it| it["error"]["code"].as_i64().unwrap_or(0)).collect();
    assert_eq!(codes, [-32002, 0, -32600, -32601, -32602, 0, -32600]);
    assert!(published.is_empty());
    sandbox.feed("mvn lsp", framed(r#"{"method":"exit"}"#)).exits(1);
}

/// Each is typed a character at a time, and asked about at the cursor.
#[test]
fn every_prefix_of_every_sample_is_answered() {
    let sandbox = Sandbox::new();
    let queries: Vec<_> = QUERIES.split(' ').collect();
    for path in samples(Path::new("samples")) {
        let uri = format!("memory:/lab/{}", file_name(&path));
        let mut script = Script::initialized(json!({}));
        let beside = entries(path.parent().unwrap());
        for other in beside.iter().filter(|it| **it != path && file_name(it).ends_with(".inc")) {
            script.open(
                &format!("memory:/lab/{}", file_name(other)),
                &crate::sandbox::read_text(other),
            );
        }
        script.open(&uri, "");
        let mut cursor = [0, 0];
        for (typed, character) in crate::sandbox::read_text(&path).chars().enumerate() {
            let at = json!({ "line": cursor[0], "character": cursor[1] });
            let change = json!({ "range": { "start": at, "end": at }, "text": character });
            let params = json!({ "textDocument": { "uri": uri }, "contentChanges": [change] });
            script.notify("textDocument/didChange", params);
            cursor =
                if character == '\n' { [cursor[0] + 1, 0] } else { [cursor[0], cursor[1] + 1] };
            script.ask(queries[typed % queries.len()], &uri, cursor);
        }
        let (responses, mut published) = script.run(&sandbox, "mvn lsp");
        published.retain(|it| it["uri"] == uri);
        assert!(responses.iter().all(|it| it["error"]["code"] != -32603));
        assert_eq!(published.len(), responses.len());
        assert_eq!(published.last().unwrap()["diagnostics"], json!([]), "{uri}");
    }
}

#[test]
fn any_message_in_any_order_is_survived() {
    let sandbox = Sandbox::new();
    let texts = [
        "",
        "\0",
        "\r",
        "L LD L\r\n",
        "😀e\u{301}\u{FEFF}",
        "int main() { a.b",
        ": a { b }",
        "\u{2028}(a",
    ];
    let numbers = json!([0, 0, 1, 2, 5, -1, u64::MAX, 0.5, "1", null]);
    for seed in 0..10 {
        let dice = &mut Dice::new(seed);
        let mut script = Script::initialized(Value::Null);
        script.text += &format!("noise\r\n{}{}", framed("{"), framed("[1]"));
        for _ in 0..500 {
            let uri = dice.pick("file:///a.asm a.birl %FF.fs file://a.k a.pl0 a.l0 a.txt");
            let text = texts[dice.below(texts.len())];
            let mut place =
                || json!({ "line": numbers[dice.below(10)], "character": numbers[dice.below(10)] });
            let range = json!({ "start": place(), "end": place() });
            let params = json!({
                "textDocument": { "uri": uri, "text": text },
                "contentChanges": [{ "range": range, "text": text }, 7],
                "position": place(), "range": range, "newName": text,
            });
            match dice.pick("didOpen didChange didChange didClose ? ? ? ?") {
                "?" => _ = script.request(&format!("textDocument/{}", dice.pick(QUERIES)), params),
                notice => script.notify(&format!("textDocument/{notice}"), params),
            }
        }
        script.run(&sandbox, "mvn lsp");
    }
}
