//! Diagnostics as text for a terminal.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use crate::{Diagnostic, Diagnostics, Locale, SourceFile, Sources, Span, Text, printable, text};

/// How much of a very long line is quoted on each side of the place.
const CONTEXT_BYTES: usize = 200;
/// Messages quote names, and a name can be megabytes long.
const MAX_MESSAGE_BYTES: usize = 2000;
/// So many of a cause's other places are named.
const MOST_PLACES: usize = 8;

impl Diagnostic {
    /// The message with its line quoted, in plain text.
    pub fn render(&self, sources: &Sources, locale: Locale) -> String {
        self.render_with(&Renderer::plain(), sources, locale)
    }

    fn render_with(&self, renderer: &Renderer, sources: &Sources, locale: Locale) -> String {
        let level = if self.is_error {
            Level::ERROR.with_name(locale.pick("error", "erro"))
        } else {
            Level::WARNING.with_name(locale.pick("warning", "aviso"))
        };
        let mut title = level.primary_title(shown(&self.message, locale));
        if let Some(name) = self.name {
            title = title.id(name);
        }
        let primary = self.span.map(|span| (span, AnnotationKind::Primary, None));
        let related = self.related.iter();
        let related =
            related.map(|(span, text)| (*span, AnnotationKind::Context, Some(shown(text, locale))));
        let mut group = Group::with_title(title);
        for (span, kind, label) in primary.into_iter().chain(related) {
            if let Some(file) = sources.get(span.file()) {
                group = group.elements(quote(file, span, kind, label));
            }
        }
        for fix in &self.clone().with_look_alikes(sources).help {
            let help = Level::HELP.with_name(locale.pick("help", "ajuda"));
            group = group.element(help.message(shown(fix, locale)));
        }
        renderer.render(&[group]) + "\n"
    }
}

impl Diagnostics {
    /// Every message with its line quoted, in plain text.
    pub fn render(&self, sources: &Sources, locale: Locale) -> String {
        self.render_with(&Renderer::plain(), sources, locale)
    }

    /// Every message with its line quoted, in a terminal's colours.
    pub fn render_in_colour(&self, sources: &Sources, locale: Locale) -> String {
        self.render_with(&Renderer::styled(), sources, locale)
    }

    fn render_with(&self, renderer: &Renderer, sources: &Sources, locale: Locale) -> String {
        let all: Vec<_> = self.iter().collect();
        let mut parts = Vec::new();
        for (at, &diagnostic) in all.iter().enumerate() {
            if all[..at].iter().any(|earlier| diagnostic.repeats(earlier)) {
                continue;
            }
            let repeats = all[at + 1..].iter().filter(|later| later.repeats(diagnostic));
            let places: Vec<_> = repeats.filter_map(|later| later.span).collect();
            let with_places = diagnostic.clone().help(also_at(&places, sources));
            parts.push(with_places.render_with(renderer, sources, locale));
        }
        if self.some_left_out() {
            let limit = Self::LIMIT;
            let note = text!(
                "only the first {limit} errors and warnings are shown\n",
                "só os primeiros {limit} erros e avisos são mostrados\n"
            );
            parts.push(note.get(locale).to_owned());
        }
        parts.join("\n")
    }
}

fn also_at(places: &[Span], sources: &Sources) -> Option<Text> {
    let named: Vec<_> = places.iter().take(MOST_PLACES).map(|&it| sources.place(it)).collect();
    let list = named.join(", ");
    let more = places.len() - named.len();
    match more {
        _ if places.is_empty() => None,
        0 => Some(text!("the same at {list}", "o mesmo acontece em {list}")),
        _ => Some(text!(
            "the same at {list} and {more} more",
            "o mesmo acontece em {list} (e mais {more})"
        )),
    }
}

fn shown(text: &Text, locale: Locale) -> String {
    let text = text.get(locale);
    if text.len() <= MAX_MESSAGE_BYTES {
        return printable(text).into_owned();
    }
    let head = &text[..text.floor_char_boundary(CONTEXT_BYTES)];
    let tail = &text[text.ceil_char_boundary(text.len() - CONTEXT_BYTES)..];
    format!("{}…{}", printable(head), printable(tail))
}

/// The span's first line with the span marked, cut down if the line is very long.
fn quote(
    file: &SourceFile,
    span: Span,
    kind: AnnotationKind,
    label: Option<String>,
) -> Vec<Element<'static>> {
    let number = file.line_of(span);
    let line = file.line(number).unwrap_or_default();
    let line_start = file.span_of(line).range().start;
    let start = line.floor_char_boundary(span.range().start - line_start);
    let end = line.floor_char_boundary((span.range().end - line_start).min(start + CONTEXT_BYTES));
    let from = line.floor_char_boundary(start.saturating_sub(CONTEXT_BYTES));
    let to = line.floor_char_boundary(end + CONTEXT_BYTES);
    let [before, marked, after] =
        [from..start, start..end, end..to].map(|part| printable(&line[part]));
    let snippet = Snippet::source(format!("{before}{marked}{after}"))
        .line_start(number)
        .annotation(kind.span(before.len()..before.len() + marked.len()).label(label));
    let name = printable(file.name()).into_owned();
    if from == 0 {
        return vec![snippet.path(name).into()];
    }
    let origin = Origin::path(name).line(number).char_column(file.column_of(span));
    vec![origin.into(), snippet.into()]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rendered(source: &str, range: std::ops::Range<usize>, locale: Locale) -> String {
        let mut sources = Sources::new();
        let file = sources.add("a.asm", source);
        let error = Diagnostic::error(text!("bad", "ruim")).at(file.span(range));
        error.help(text!("fix it", "conserte")).render(&sources, locale)
    }

    #[test]
    fn shows_place_line_cause_and_fix() {
        assert_eq!(
            rendered("x\né SUB X\n", 5..8, Locale::Portuguese),
            "erro: ruim\n --> a.asm:2:3\n  |\n2 | é SUB X\n  |   ^^^\n  |\n  = ajuda: conserte\n"
        );
    }

    #[test]
    fn a_huge_line_is_cut_and_keeps_its_column() {
        let shown = rendered(&"x".repeat(1_000_000), 500_000..900_000, Locale::English);
        assert!(shown.contains("a.asm:1:500001") && shown.len() < 2000, "{shown}");
    }

    #[test]
    fn control_characters_never_reach_the_terminal() {
        assert!(!rendered("\x1b[2J \u{9b}x", 0..7, Locale::English).contains(['\x1b', '\u{9b}']));
    }

    #[test]
    fn typographic_quotes_are_named() {
        assert!(rendered("K “A”", 2..5, Locale::English).contains("retype it as `\"`"));
    }

    #[test]
    fn what_a_screen_drops_takes_no_room() {
        let mut all = Diagnostics::new();
        all.screen_with(|warning| (warning.name() != Some("noise")).then_some(warning));
        for name in ["noise"; 500].into_iter().chain(["signal"]) {
            all.push(Diagnostic::warning(name, text!("odd", "estranho")));
        }
        assert_eq!(all.render(&Sources::new(), Locale::English), "warning[signal]: odd\n");
    }

    #[test]
    fn errors_are_capped() {
        let mut all = Diagnostics::new();
        for _ in 0..500 {
            all.push(Diagnostic::error(text!("bad", "ruim")));
        }
        let shown = all.render(&Sources::new(), Locale::English);
        assert_eq!(shown.matches("error: bad").count(), Diagnostics::LIMIT);
        assert!(shown.contains("only the first 100"));
    }
}
