//! Finds a page's code blocks.
//!
//! A block lies between two lines that start with three backquotes. Markdown has other ways to
//! write one, which would go untried, so they are refused. Indented text is left for drawings.

const FENCE: &str = "```";

pub(super) struct Block {
    pub line: usize,
    pub header: String,
    pub body: String,
}

pub(super) fn may_be_in(page: &str) -> bool {
    page.lines().any(looks_like_an_example)
}

pub(super) fn read(page: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = (1..).zip(page.lines());
    while let Some((line, text)) = lines.next() {
        let Some(header) = text.strip_prefix(FENCE) else {
            assert!(!looks_like_an_example(text), "line {line}: start a block with {FENCE}");
            continue;
        };
        let mut body = String::new();
        loop {
            match lines.next() {
                Some((_, FENCE)) => break,
                Some((_, text)) => body += &format!("{text}\n"),
                None => panic!("line {line}: the block is never closed"),
            }
        }
        assert!(!body.trim().is_empty(), "line {line}: the block is empty");
        blocks.push(Block { line, header: header.to_owned(), body });
    }
    blocks
}

fn looks_like_an_example(line: &str) -> bool {
    let text = line.trim_start_matches([' ', '\t', '>']);
    [FENCE, "~~~", "$ "].iter().any(|start| text.starts_with(start))
}
