//! What the server of `mvn web` refuses. The page's tests are in mvn-web/tests.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use crate::sandbox::Sandbox;
use crate::support::server::Server;

struct Served(Child);

impl Drop for Served {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn only_the_page_is_answered() {
    let sandbox = Sandbox::with(&[("a.asm", "HM /0")]);
    let mut server = Served(
        sandbox
            .command("mvn web a.asm --no-open")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap(),
    );
    let url = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let (host, token) =
        url.strip_prefix("http://").unwrap().trim_end_matches('/').split_once('/').unwrap();
    assert!(host.starts_with("127.0.0.1:") && token.len() == 32);
    let status = |head: &str, body: &str| {
        let head = head.replace("TOKEN", token).replace("HOST", host).replace('\n', "\r\n");
        let mut stream = TcpStream::connect(host).unwrap();
        stream
            .write_all(format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .unwrap();
        BufReader::new(stream).lines().next().unwrap().unwrap()[9..12].to_owned()
    };
    let (look, long) = (r#"{"do":"look"}"#, " ".repeat(66_000));
    for (expected, head, body) in [
        ("200", "GET /TOKEN/ HTTP/1.1\nHost: HOST", ""),
        ("200", "POST /TOKEN/do HTTP/1.1\nHost: HOST\nOrigin: http://HOST", look),
        ("403", "GET / HTTP/1.1\nHost: HOST", ""),
        ("403", "GET //main.js HTTP/1.1\nHost: HOST", ""),
        ("403", "POST /00000000000000000000000000000000/do HTTP/1.1\nHost: HOST", look),
        ("403", "GET /TOKEN/ HTTP/1.1\nHost: example.invalid", ""),
        ("403", "POST /TOKEN/do HTTP/1.1\nHost: HOST\nOrigin: http://example.invalid", look),
        ("403", "POST /TOKEN/do HTTP/1.1\nHost: HOST\nOrigin: null", look),
        ("404", "GET /TOKEN/a.asm HTTP/1.1\nHost: HOST", ""),
        ("404", "GET /TOKEN/../a.asm HTTP/1.1\nHost: HOST", ""),
        ("400", "POST /TOKEN/do HTTP/1.1\nHost: HOST", "{"),
        ("400", "POST /TOKEN/do HTTP/1.1\nHost: HOST\nContent-Length: 1", look),
        ("400", "not a request", ""),
        ("403", "GET /TOKEN/ HTTP/1.1\nHost: HOST\nHost: example.invalid", ""),
        ("405", "PUT /TOKEN/main.js HTTP/1.1\nHost: HOST", ""),
        ("411", "POST /TOKEN/do HTTP/1.1\nHost: HOST\nTransfer-Encoding: chunked", look),
        ("413", "POST /TOKEN/do HTTP/1.1\nHost: HOST", &long),
        (
            "200",
            "POST /TOKEN/do HTTP/1.1\nHost: HOST",
            r#"{"do":"watch","address":65535,"reads":true,"window":65535}"#,
        ),
    ] {
        assert_eq!(status(head, body), expected, "{head}");
    }
    let port = host.split_once(':').unwrap().1;
    sandbox.run(&format!("mvn web a.asm --no-open --port {port}")).exits(1).says(&[port]);
}

#[test]
fn the_page_runs_as_the_commands_do() {
    let source = " LD N\n PD /305\n LD /800\nE HM E\nN K =0\n";
    let sandbox = Sandbox::with(&[("a.asm", source), ("d", "kept")]);
    let flags = "--machine modern --set N=7 --check --deny absent-device --disk 0=d:e";
    let server = Server::start(&sandbox, &format!("mvn web a.asm --no-open {flags}"));
    server.post(r#"{"do":"reset"}"#);
    assert_eq!(sandbox.text("d"), "kept");

    let step = r#"{"do":"step","unit":"instruction","backward":false}"#;
    assert_eq!(server.post(step)["registers"]["AC"], 7);
    assert_eq!(sandbox.text("d"), "");
    server.post(step);
    let state = server.post(step);
    let problems = state["program"]["problems"].as_array().unwrap();
    let found: Vec<_> = problems.iter().map(|it| (&it["line"][1], &it["isError"])).collect();
    assert_eq!(found, [(&2.into(), &true.into()), (&3.into(), &false.into())]);
}
