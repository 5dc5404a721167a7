//! The text of lines of assembly.

use mvn_source::{Sources, Span};

use super::line::Line;

fn columns(label: &str, operation: &str, operand: &str, comment: Option<&str>) -> String {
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
                self.push("\n", None);
                // After a routine that stands inside a statement, that is quoted again.
                if heading.is_empty() {
                    quoted = None;
                }
                for sentence in heading.lines() {
                    self.push(&format!("; {}\n", one_line(sentence)), None);
                }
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
            self.push_line(line);
        }
    }

    fn push_line(&mut self, line: &Line) {
        // The original assemblers take one label a line, so the others get an empty line each.
        let mut label = "";
        for next in &line.labels {
            if !label.is_empty() {
                self.push(&columns(label, "$", "=0", None), None);
            }
            label = next;
        }
        let (operation, operand) = line.content.spelled();
        let comment = line.comment.as_deref().map(|comment| format!(" {}", one_line(comment)));
        self.push(&columns(label, operation, &operand, comment.as_deref()), line.span);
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
