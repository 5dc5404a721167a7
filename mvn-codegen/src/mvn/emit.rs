//! Lines of assembly, and their text.

use mvn_source::{Sources, Span};

use super::code::StepId;

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub labels: Vec<String>,
    pub operation: &'static str,
    pub operand: String,
    pub span: Option<Span>,
    /// A comment on a line of its own, after an empty one.
    pub heading: Option<String>,
    pub comment: Option<String>,
    /// It may be moved into a shared subroutine.
    pub is_movable: bool,
    /// The steps that it does: one, the ends that share it, or all of the shared code that it calls.
    pub steps: Vec<StepId>,
    /// The index of the mark that it comes right after.
    pub mark: Option<usize>,
    /// The statement that falls into this `RS`, for lack of one of its own.
    pub also_ends: Option<Span>,
}

impl Line {
    pub(super) fn new(operation: &'static str, operand: impl Into<String>) -> Self {
        Self { operation, operand: operand.into(), ..Self::default() }
    }

    pub(super) fn word(value: u16) -> Self {
        Self::new("K", if value < 0x1000 { format!("={value}") } else { format!("/{value:04X}") })
    }

    pub(super) fn reserve(words: usize) -> Self {
        if words == 1 { Self::word(0) } else { Self::new("$", format!("={words}")) }
    }

    pub(super) fn labelled(mut self, label: impl Into<String>) -> Self {
        self.labels.push(label.into());
        self
    }

    pub(super) fn words(&self) -> usize {
        match self.operation {
            "$" => self.operand.trim_start_matches('=').parse().unwrap_or(0),
            "@" | "<" | ">" => 0,
            _ => 1,
        }
    }
}

pub(super) fn words(lines: &[Line]) -> usize {
    lines.iter().map(Line::words).sum()
}

pub(super) fn columns(
    label: &str,
    operation: &str,
    operand: &str,
    comment: Option<&str>,
) -> String {
    let code = format!("{label:15} {operation:3} {operand}");
    comment.map_or_else(|| format!("{code}\n"), |comment| format!("{code:36} ;{comment}\n"))
}

/// Assembly text, with the statement that each of its lines is for.
#[derive(Default)]
pub(super) struct Text {
    pub text: String,
    pub statements: Vec<Option<Span>>,
}

impl Text {
    pub(super) fn push(&mut self, line: &str, statement: Option<Span>) {
        self.text += line;
        self.statements.extend(line.lines().map(|_| statement));
    }

    /// Each run of lines is headed by the source line that it is for.
    pub(super) fn extend(&mut self, lines: &[Line], sources: &Sources) {
        let mut quoted = None;
        for line in lines {
            if let Some(heading) = &line.heading {
                self.push(&format!("\n; {}\n", one_line(heading)), None);
            }
            if let Some((span, file)) =
                line.span.and_then(|span| Some((span, sources.get(span.file())?)))
            {
                let number = file.line_of(span);
                if quoted.replace(number) != Some(number) {
                    self.push(
                        &format!(
                            "; {number}: {}\n",
                            one_line(file.line(number).unwrap_or_default())
                        ),
                        None,
                    );
                }
            }
            let (last, others) =
                line.labels.split_last().map_or(("", &[][..]), |(last, others)| (last, others));
            others.iter().for_each(|label| self.push(&columns(label, "$", "=0", None), None));
            let comment = line.comment.as_deref().map(|comment| format!(" {}", one_line(comment)));
            self.push(&columns(last, line.operation, &line.operand, comment.as_deref()), line.span);
        }
    }
}

fn one_line(text: &str) -> String {
    text.trim_start()
        .chars()
        .take(100)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect::<String>()
        .trim_end()
        .to_owned()
}
