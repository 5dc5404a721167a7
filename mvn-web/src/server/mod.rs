//! The server. It answers only on loopback, to its own page, under a path that is a secret.

mod pump;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, mpsc};

use axum::body::to_bytes;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use tokio::sync::oneshot;

use crate::Project;
use pump::{Letter, pump};

const MOST_BODY_BYTES: usize = 64 << 10;
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

macro_rules! embedded {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../page/", $name)))),+] };
}

const FILES: [(&str, &str); 11] = embedded!(
    "index.html",
    "style.css",
    "main.js",
    "server.js",
    "dom.js",
    "words.js",
    "controls.js",
    "datapath.js",
    "listings.js",
    "memory.js",
    "panels.js"
);

/// A port that is listened on.
#[derive(Debug)]
pub struct Server {
    listener: TcpListener,
    port: u16,
    token: String,
}

struct Site {
    port: u16,
    token: String,
    engine: mpsc::Sender<Letter>,
}

impl Server {
    /// Listens on 127.0.0.1; port 0 is any free one.
    pub fn bind(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Self { port: listener.local_addr()?.port(), listener, token: hex::encode(secret) })
    }

    /// The page's address, with its token.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// Debugs `project` on this thread, until the process ends or the socket fails.
    pub fn serve(self, project: &mut dyn Project) -> io::Result<()> {
        let (engine, letters) = mpsc::channel();
        let site = Arc::new(Site { port: self.port, token: self.token, engine });
        self.listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let answering = std::thread::Builder::new().spawn(move || {
            runtime.block_on(async {
                let listener = tokio::net::TcpListener::from_std(self.listener)?;
                axum::serve(listener, axum::Router::new().fallback(answer).with_state(site)).await
            })
        })?;
        pump(project, &letters);
        answering.join().unwrap_or_else(|_| Err(io::ErrorKind::Other.into()))
    }
}

async fn answer(State(site): State<Arc<Site>>, request: Request) -> Response {
    let mut response = site.route(request).await.into_response();
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

impl Site {
    async fn route(&self, request: Request) -> Result<Response, StatusCode> {
        let name = self.admit(&request).ok_or(StatusCode::FORBIDDEN)?;
        if (request.method(), name) == (&Method::POST, "do") {
            let body = to_bytes(request.into_body(), MOST_BODY_BYTES)
                .await
                .map_err(|_| StatusCode::PAYLOAD_TOO_LARGE)?;
            let asked = serde_json::from_slice(&body).map_err(|_| StatusCode::BAD_REQUEST)?;
            let (reply, state) = oneshot::channel();
            self.engine.send((asked, reply)).map_err(|_| StatusCode::SERVICE_UNAVAILABLE)?;
            let state = state.await.map_err(|_| StatusCode::SERVICE_UNAVAILABLE)?;
            return Ok(([(header::CONTENT_TYPE, "application/json")], state).into_response());
        }
        let name = if name.is_empty() { "index.html" } else { name };
        let (_, text) = FILES.iter().find(|(it, _)| *it == name).ok_or(StatusCode::NOT_FOUND)?;
        if ![Method::GET, Method::HEAD].contains(request.method()) {
            return Err(StatusCode::METHOD_NOT_ALLOWED);
        }
        let kind = name.rsplit('.').next().filter(|&it| it != "js").unwrap_or("javascript");
        Ok(([(header::CONTENT_TYPE, format!("text/{kind}; charset=utf-8"))], *text).into_response())
    }

    /// What follows the token in the path, if the request is from the page.
    fn admit<'a>(&self, request: &'a Request) -> Option<&'a str> {
        let is_ours = |value: &HeaderValue, scheme: &str| {
            ["127.0.0.1", "localhost"]
                .iter()
                .any(|host| *value == format!("{scheme}{host}:{}", self.port))
        };
        let (hosts, origins) =
            (request.headers().get_all(header::HOST), request.headers().get_all(header::ORIGIN));
        let is_local = hosts.iter().count() == 1
            && hosts.iter().all(|it| is_ours(it, ""))
            && origins.iter().all(|it| is_ours(it, "http://"));
        let (token, name) = request.uri().path().strip_prefix('/')?.split_once('/')?;
        // The time taken does not tell how much of a guess was right.
        let difference = token
            .bytes()
            .zip(self.token.bytes())
            .fold(0, |bits, (left, right)| bits | left ^ right);
        (is_local && token.len() == self.token.len() && difference == 0).then_some(name)
    }
}
