//! Standard output. Files, pipes and Unix terminals get the program's bytes as they are. A Windows
//! console takes only text, so there what is not UTF-8 is shown as Windows-1252, as in sources.

use std::io::{self, IsTerminal, Stdout, Write};

pub(crate) enum StandardOutput {
    Bytes(Stdout),
    Text(AsText<Stdout>),
}

impl StandardOutput {
    pub(crate) fn new() -> Self {
        if Self::takes_only_text() {
            Self::Text(AsText::new(io::stdout()))
        } else {
            Self::Bytes(io::stdout())
        }
    }

    pub(crate) fn takes_only_text() -> bool {
        cfg!(windows) && io::stdout().is_terminal()
    }
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Bytes(stdout) => stdout.write(bytes),
            Self::Text(console) => console.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Bytes(stdout) => stdout.flush(),
            Self::Text(console) => console.flush(),
        }
    }
}

/// Passes bytes on as UTF-8.
pub(crate) struct AsText<W> {
    pub console: W,
    /// What may be the start of a UTF-8 character whose rest comes in the next write.
    unfinished: Vec<u8>,
}

impl<W: Write> AsText<W> {
    pub(crate) fn new(console: W) -> Self {
        Self { console, unfinished: Vec::new() }
    }

    fn show(&mut self, bytes: &[u8]) -> io::Result<()> {
        let text = mvn_source::decode_narrow(bytes);
        // A Unix terminal shows nothing for a zero byte, where a console would show a blank.
        self.console.write_all(text.replace('\0', "").as_bytes())
    }
}

impl<W: Write> Write for AsText<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut all = [&self.unfinished, bytes].concat();
        let tail = all.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        let may_go_on = str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
        self.unfinished = all.split_off(all.len() - if may_go_on { tail.len() } else { 0 });
        self.show(&all)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let unfinished = std::mem::take(&mut self.unfinished);
        self.show(&unfinished)?;
        self.console.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(pieces: &[&[u8]]) -> String {
        let mut text = AsText::new(Vec::new());
        for piece in pieces {
            text.write_all(piece).unwrap();
        }
        text.flush().unwrap();
        String::from_utf8(text.console).unwrap()
    }

    #[test]
    fn any_bytes_become_text() {
        assert_eq!(shown(&[b"a\xC3", b"\xA7\xC3", b"\xA3o"]), "ação");
        assert_eq!(shown(&[b"a\xE7", b"\xE3o"]), "ação");
        assert_eq!(shown(&[b"\0A\xFF\xE7"]), "Aÿç");
    }
}
