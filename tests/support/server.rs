//! A running `mvn web`, and the little of HTTP that it takes to talk to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use super::sandbox::Sandbox;

/// It is stopped when dropped.
pub(crate) struct Server {
    process: Child,
    host: String,
    token: String,
}

pub(crate) struct Response {
    pub status: u16,
    /// The status line and the headers, in lower case.
    pub head: String,
    pub body: String,
}

impl Server {
    pub(crate) fn start(sandbox: &Sandbox, line: &str) -> Self {
        let mut command = sandbox.command(line);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
        let process = command.spawn().unwrap();
        // Made at once, so that a failure below still stops the process.
        let mut server = Self { process, host: String::new(), token: String::new() };
        let mut url = String::new();
        BufReader::new(server.process.stdout.as_mut().unwrap()).read_line(&mut url).unwrap();
        assert!(url.starts_with("http://127.0.0.1:"), "`{line}` printed `{url}`, not its address");
        let parts: Vec<_> = url.split('/').collect();
        server.host = parts[2].to_owned();
        server.token = parts[3].to_owned();
        server
    }

    /// `path` is what follows the token.
    pub(crate) fn request(&self, method: &str, path: &str, body: &str) -> Response {
        let Self { host, token, .. } = self;
        let request = format!(
            "{method} /{token}{path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\
             Content-Length: {}\r\n\r\n{body}",
            body.len()
        );
        let mut stream = TcpStream::connect(host).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        let status = head.split(' ').nth(1).unwrap().parse().unwrap();
        Response { status, head: head.to_lowercase(), body: body.to_owned() }
    }

    /// One of the page's commands, which must be answered.
    pub(crate) fn post(&self, command: &str) -> serde_json::Value {
        let response = self.request("POST", "/do", command);
        assert_eq!(response.status, 200, "{command}");
        response.body.parse().unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
