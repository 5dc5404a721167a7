//! Messages as editors send and read them.

use serde_json::Value;

pub(crate) fn framed(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

/// All of the output must be messages.
pub(crate) fn messages(mut output: &str) -> Vec<Value> {
    let mut messages = Vec::new();
    while !output.is_empty() {
        let (header, rest) = output.split_once("\r\n\r\n").unwrap();
        let (body, rest) =
            rest.split_at(header.strip_prefix("Content-Length: ").unwrap().parse().unwrap());
        messages.push(serde_json::from_str(body).unwrap());
        output = rest;
    }
    messages
}
