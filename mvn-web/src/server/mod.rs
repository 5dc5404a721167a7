//! The local server. It listens only on loopback, with a thread for each connection; the engine
//! runs on the caller's thread, and gets the requests by a channel.

mod http;
mod pump;
mod site;

use std::io::{self, BufReader, Read};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use crate::Project;
use http::{Head, Response, Status};
use site::Site;

/// A browser opens six.
const MOST_CONNECTIONS: usize = 64;
/// A connection that is silent for this long gives up its place.
const PATIENCE: Duration = Duration::from_secs(30);
const MOST_DISCARDED_BYTES: u64 = 1 << 20;

/// A port that is listened on.
#[derive(Debug)]
pub struct Server {
    listener: TcpListener,
    port: u16,
    token: String,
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

    /// Debugs `project` on this thread, until the process ends.
    pub fn serve(self, project: &mut dyn Project) -> io::Result<()> {
        let (engine, letters) = mpsc::channel();
        let site = Arc::new(Site { port: self.port, token: self.token, engine });
        thread::Builder::new().spawn(move || accept(&self.listener, &site))?;
        pump::pump(project, &letters);
        Err(io::ErrorKind::ConnectionAborted.into())
    }
}

fn accept(listener: &TcpListener, site: &Arc<Site>) {
    for connection in listener.incoming() {
        // Each connection's thread holds the site, so the holders are the count of them.
        match connection {
            Ok(stream) if Arc::strong_count(site) <= MOST_CONNECTIONS => {
                let site = Arc::clone(site);
                _ = thread::Builder::new().spawn(move || converse(&stream, &site));
            }
            // Too many, or out of descriptors: some will have closed in a moment.
            _ => thread::sleep(Duration::from_millis(50)),
        }
    }
}

/// Answers the requests of one connection, until it ends or one is refused.
fn converse(mut stream: &TcpStream, site: &Site) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    stream.set_nodelay(true)?;
    let mut reader = BufReader::new(stream);
    loop {
        let (answer, is_last) = match Head::read(&mut reader) {
            Ok(None) => return Ok(()),
            Ok(Some(head)) => (site.answer(&head, &mut reader), head.is_last),
            Err(status) => (Err(status), true),
        };
        let mut response = answer.unwrap_or_else(Response::empty);
        site::guard(&mut response);
        // The body of a refused request may be unread, and must not pass for the next request.
        if is_last || response.status != Status::OK {
            response.headers.push(("connection", "close".to_owned()));
            response.write(&mut stream)?;
            // Closing with bytes unread would reset the connection, and lose the answer.
            stream.shutdown(Shutdown::Write)?;
            return io::copy(&mut reader.take(MOST_DISCARDED_BYTES), &mut io::sink()).map(drop);
        }
        response.write(&mut stream)?;
    }
}
