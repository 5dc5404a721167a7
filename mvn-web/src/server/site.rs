//! What the server answers. It answers only its own page, under a path that is a secret.

use std::io::Read;
use std::sync::mpsc;

use super::http::{Head, Response, Status};
use super::pump::Letter;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

macro_rules! embedded {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../page/", $name)))),+] };
}

const FILES: &[(&str, &str)] = &embedded!(
    "index.html",
    "style.css",
    "layout.css",
    "listings.css",
    "datapath.css",
    "panels.css",
    "main.js",
    "page.js",
    "server.js",
    "dom.js",
    "preferences.js",
    "variables.js",
    "words.js",
    "controls.js",
    "console.js",
    "datapath.js",
    "devices.js",
    "help.js",
    "listing.js",
    "listings.js",
    "source.js",
    "map.js",
    "markdown.js",
    "memory.js",
    "panels.js"
);

pub(super) struct Site {
    pub port: u16,
    pub token: String,
    pub engine: mpsc::Sender<Letter>,
}

impl Site {
    /// Answers a request whose body, if it has one, is next in `stream`.
    pub(super) fn answer(&self, head: &Head, stream: &mut impl Read) -> Result<Response, Status> {
        let name = self.admit(head).ok_or(Status::FORBIDDEN)?;
        let body = head.read_body(stream)?;
        if (head.method.as_str(), name) == ("POST", "do") {
            let asked = serde_json::from_slice(&body).map_err(|_| Status::BAD_REQUEST)?;
            let (reply, state) = mpsc::channel();
            self.engine.send((asked, reply)).map_err(|_| Status::UNAVAILABLE)?;
            let state = state.recv().map_err(|_| Status::UNAVAILABLE)?;
            return Ok(Response::of("application/json".to_owned(), state));
        }
        let name = if name.is_empty() { "index.html" } else { name };
        let (_, text) = FILES.iter().find(|(it, _)| *it == name).ok_or(Status::NOT_FOUND)?;
        if !matches!(head.method.as_str(), "GET" | "HEAD") {
            return Err(Status::METHOD_NOT_ALLOWED);
        }
        let kind = name.rsplit('.').next().filter(|&it| it != "js").unwrap_or("javascript");
        let mut response = Response::of(format!("text/{kind}; charset=utf-8"), (*text).to_owned());
        response.is_head_only = head.method == "HEAD";
        Ok(response)
    }

    /// What follows the token in the path, if the request is from the page.
    fn admit<'a>(&self, head: &'a Head) -> Option<&'a str> {
        let is_ours = |value: &str, scheme: &str| {
            ["127.0.0.1", "localhost"]
                .iter()
                .any(|host| value == format!("{scheme}{host}:{}", self.port))
        };
        let is_local = matches!(head.values("host")[..], [host] if is_ours(host, ""))
            && head.values("origin").iter().all(|origin| is_ours(origin, "http://"));
        let (token, name) = head.path.strip_prefix('/')?.split_once('/')?;
        // The time taken does not tell how much of a guess was right.
        let difference = token
            .bytes()
            .zip(self.token.bytes())
            .fold(0, |bits, (left, right)| bits | left ^ right);
        (is_local && token.len() == self.token.len() && difference == 0).then_some(name)
    }
}

/// The headers that keep a browser from running, guessing or storing what it should not.
pub(super) fn guard(response: &mut Response) {
    for (name, value) in [
        ("content-security-policy", POLICY),
        ("x-content-type-options", "nosniff"),
        ("referrer-policy", "same-origin"),
        ("cache-control", "no-store"),
    ] {
        response.headers.push((name, value.to_owned()));
    }
}
