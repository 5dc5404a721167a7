//! As much of HTTP/1.1 as a browser needs of one page: requests with a stated length, one after
//! another on a connection. `httparse` reads the heads.

use std::io::{self, BufRead, Read, Write};

const MOST_HEAD_BYTES: u64 = 32 << 10;
const MOST_HEADERS: usize = 100;
const MOST_BODY_BYTES: u64 = 64 << 10;

/// A status code and its reason.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Status(&'static str);

impl Status {
    pub(super) const OK: Self = Self("200 OK");
    pub(super) const BAD_REQUEST: Self = Self("400 Bad Request");
    pub(super) const FORBIDDEN: Self = Self("403 Forbidden");
    pub(super) const NOT_FOUND: Self = Self("404 Not Found");
    pub(super) const METHOD_NOT_ALLOWED: Self = Self("405 Method Not Allowed");
    pub(super) const LENGTH_REQUIRED: Self = Self("411 Length Required");
    pub(super) const TOO_LARGE: Self = Self("413 Payload Too Large");
    pub(super) const UNAVAILABLE: Self = Self("503 Service Unavailable");
}

/// A request, up to its body.
pub(super) struct Head {
    pub method: String,
    /// Without its query.
    pub path: String,
    /// The client will send no other request on this connection.
    pub is_last: bool,
    headers: Vec<(String, String)>,
}

impl Head {
    /// The next request's head; `None` if the client has left.
    pub(super) fn read(stream: &mut impl BufRead) -> Result<Option<Self>, Status> {
        let mut bytes = Vec::new();
        let mut limited = stream.take(MOST_HEAD_BYTES);
        while !bytes.ends_with(b"\n\r\n") && !bytes.ends_with(b"\n\n") {
            match limited.read_until(b'\n', &mut bytes) {
                Ok(1..) => {}
                _ if bytes.is_empty() => return Ok(None),
                _ => return Err(Status::BAD_REQUEST),
            }
        }
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut parsed = httparse::Request::new(&mut headers);
        if !parsed.parse(&bytes).is_ok_and(|status| status.is_complete()) {
            return Err(Status::BAD_REQUEST);
        }
        let text_of = |header: &httparse::Header| {
            (header.name.to_lowercase(), String::from_utf8_lossy(header.value).into_owned())
        };
        let target = parsed.path.unwrap_or_default();
        let mut head = Self {
            method: parsed.method.unwrap_or_default().to_owned(),
            path: target.split('?').next().unwrap_or_default().to_owned(),
            is_last: parsed.version == Some(0),
            headers: parsed.headers.iter().map(text_of).collect(),
        };
        head.is_last |= head.values("connection").iter().any(|it| it.eq_ignore_ascii_case("close"));
        Ok(Some(head))
    }

    /// The values of every header with this name, which is in lower case.
    pub(super) fn values(&self, name: &str) -> Vec<&str> {
        let named = self.headers.iter().filter(|(header, _)| header == name);
        named.map(|(_, value)| value.as_str()).collect()
    }

    pub(super) fn read_body(&self, stream: &mut impl Read) -> Result<Vec<u8>, Status> {
        if !self.values("transfer-encoding").is_empty() {
            return Err(Status::LENGTH_REQUIRED);
        }
        let length = match self.values("content-length")[..] {
            [] => 0,
            [digits] => digits.parse().map_err(|_| Status::BAD_REQUEST)?,
            _ => return Err(Status::BAD_REQUEST),
        };
        if length > MOST_BODY_BYTES {
            return Err(Status::TOO_LARGE);
        }
        let mut body = vec![0; length as usize];
        stream.read_exact(&mut body).map_err(|_| Status::BAD_REQUEST)?;
        Ok(body)
    }
}

pub(super) struct Response {
    pub status: Status,
    pub headers: Vec<(&'static str, String)>,
    pub body: String,
    /// Only the body's length is sent, as `HEAD` asks.
    pub is_head_only: bool,
}

impl Response {
    pub(super) fn empty(status: Status) -> Self {
        Self { status, headers: Vec::new(), body: String::new(), is_head_only: false }
    }

    pub(super) fn of(content_type: String, body: String) -> Self {
        Self { headers: vec![("content-type", content_type)], body, ..Self::empty(Status::OK) }
    }

    pub(super) fn write(&self, stream: &mut impl Write) -> io::Result<()> {
        let mut text = format!("HTTP/1.1 {}\r\n", self.status.0);
        for (name, value) in &self.headers {
            text += &format!("{name}: {value}\r\n");
        }
        text += &format!("content-length: {}\r\n\r\n", self.body.len());
        if !self.is_head_only {
            text += &self.body;
        }
        stream.write_all(text.as_bytes())
    }
}
