//! Messages of JSON on the standard streams, each after a header with its length, as editors send.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use serde_json::Value;

use crate::failure;
use crate::locale::say;

const LONGEST_MESSAGE: u64 = 64 << 20;
const LONGEST_HEADER_LINE: u64 = 1 << 10;

/// The messages of standard input. A thread waits for them, so that work can go on meanwhile; the
/// receiver is disconnected when the input ends.
pub(crate) fn receive() -> io::Result<Receiver<Value>> {
    let (sender, receiver) = mpsc::sync_channel(16);
    thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = next_body(&mut input) {
            match serde_json::from_slice(&body) {
                Ok(message) => _ = sender.send(message),
                Err(error) => failure::remark(&say!(
                    "a message is not JSON, and is passed over: {error}\n",
                    "uma mensagem foi ignorada por não ser JSON: {error}\n"
                )),
            }
        }
    })?;
    Ok(receiver)
}

/// Whatever is not a header with a length is skipped, so that one bad message does not lose the rest.
fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.by_ref().take(LONGEST_HEADER_LINE).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_lowercase();
        if let Some((_, digits)) = line.split_once("content-length:") {
            length = digits.trim().parse().ok().filter(|&length| length <= LONGEST_MESSAGE);
        } else if line.trim().is_empty()
            && let Some(length) = length
        {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

pub(crate) fn send(message: &Value) -> io::Result<()> {
    let body = message.to_string();
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
