//! Word processors and slides swap quotes and dashes for characters that look the same.

use crate::{Diagnostic, Sources, text};

/// How far past the start of an error they are looked for.
const MOST_BYTES: usize = 200;

impl Diagnostic {
    /// Adds advice on a typographic character near an error, as [rendering](Self::render) does.
    #[must_use]
    pub fn with_look_alikes(mut self, sources: &Sources) -> Self {
        if !self.is_error {
            return self;
        }
        let Some(span) = self.span else { return self };
        let Some(file) = sources.get(span.file()) else { return self };
        let from_span = file.text().get(span.range().start..).unwrap_or_default();
        let near = &from_span[..from_span.floor_char_boundary(MOST_BYTES)];
        // In a comment, or in what was meant as one, such a character does no harm.
        let ends = ["\n", ";", "//", "/*", "# "].iter().filter_map(|mark| near.find(mark));
        let code = &near[..ends.min().unwrap_or(near.len())];
        let Some(found) = code.chars().find(|&c| plain(c) != c) else { return self };
        let meant = plain(found);
        let advice = text!(
            "`{found}` is a typographic character, as word processors write; retype it as `{meant}`",
            "`{found}` é um caractere tipográfico, típico de processadores de texto; troque por `{meant}`"
        );
        self.help.insert(0, advice);
        let marked = file.slice(span);
        let retyped = marked.contains(found).then(|| marked.chars().map(plain).collect::<String>());
        self.instead(retyped)
    }
}

fn plain(character: char) -> char {
    match character {
        '“' | '”' | '„' | '″' => '"',
        '‘' | '’' | '´' | '′' => '\'',
        '–' | '—' | '−' | '‑' | '‐' => '-',
        other => other,
    }
}
