//! Grades as a table, JSON, JUnit XML and CSV. Names and output stay text in each.

use mvn_source::{Locale, printable};
use serde_json::json;

use crate::Grade;
use crate::spec::{Case, Spec};
use crate::verdict::Verdict;

/// A way to write grades down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// For people: each failure, then a table of points.
    Text,
    /// Every result, as JSON.
    Json,
    /// JUnit XML, with a suite for each submission.
    Junit,
    /// The points, for a spreadsheet.
    Csv,
}

impl Report {
    pub(crate) fn write(self, spec: &Spec, grades: &[Grade], locale: Locale) -> String {
        match self {
            Self::Text => failures(spec, grades, locale) + &table(spec, grades, locale),
            Self::Json => json(spec, grades, locale),
            Self::Junit => junit(spec, grades, locale),
            Self::Csv => csv(spec, grades),
        }
    }
}

impl Grade {
    fn cases<'a>(&'a self, spec: &'a Spec) -> impl Iterator<Item = (&'a Case, &'a Verdict)> {
        spec.cases.iter().zip(&self.verdicts)
    }

    fn points(&self, spec: &Spec) -> f64 {
        total(self.cases(spec).map(|(case, verdict)| earned(case, verdict)))
    }
}

fn earned(case: &Case, verdict: &Verdict) -> f64 {
    if verdict.passed() { case.points } else { 0.0 }
}

/// Rounded, so that 0.1 and 0.2 make 0.3.
fn total(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, it| sum + it) * 1e6).round() / 1e6
}

fn possible(spec: &Spec) -> f64 {
    total(spec.cases.iter().map(|case| case.points))
}

fn one_line(text: &str) -> String {
    printable(text).replace(['\n', '\r', '\t', '\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

fn details(verdict: &Verdict, locale: Locale) -> String {
    let mut text = crate::verdict::lines(&verdict.problems).get(locale).to_owned();
    if let Some(replay) = &verdict.replay {
        let heading = locale.pick("to replay it:", "para repetir:");
        text += &format!("\n{heading}\n  {}", replay.get(locale).replace('\n', "\n  "));
    }
    printable(&text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

/// Every case of a lone submission; of a class, only those that failed.
fn failures(spec: &Spec, grades: &[Grade], locale: Locale) -> String {
    let is_class = grades.len() > 1;
    let mut text = String::new();
    for grade in grades {
        let folder = if is_class { one_line(&grade.name) + ": " } else { String::new() };
        let mut last = None;
        for (case, verdict) in grade.cases(spec) {
            if is_class && verdict.passed() {
                continue;
            }
            let mark = if verdict.passed() { "ok" } else { locale.pick("FAIL", "FALHA") };
            text += &format!("{mark:<5} {folder}{}\n", one_line(&case.name));
            // A build's errors are shown once, not for each case.
            if !verdict.passed() && (verdict.replay.is_some() || last != Some(&verdict.problems)) {
                text.extend(details(verdict, locale).lines().map(|line| format!("      {line}\n")));
            }
            last = Some(&verdict.problems);
        }
    }
    if text.is_empty() { text } else { text + "\n" }
}

fn table(spec: &Spec, grades: &[Grade], locale: Locale) -> String {
    let head = locale.pick("    points     cases  folder\n", "    pontos     casos  pasta\n");
    let mut text = head.to_owned();
    for grade in grades {
        let points = format!("{}/{}", grade.points(spec), possible(spec));
        let passed = grade.verdicts.iter().filter(|verdict| verdict.passed()).count();
        let cases = format!("{passed}/{}", grade.verdicts.len());
        text += &format!("{points:>10} {cases:>9}  {}\n", one_line(&grade.name));
    }
    text
}

fn json(spec: &Spec, grades: &[Grade], locale: Locale) -> String {
    let case = |(case, verdict): (&Case, &Verdict)| {
        json!({
            "name": case.name,
            "passed": verdict.passed(),
            "points": earned(case, verdict),
            "max_points": case.points,
            "steps": verdict.steps,
            "cycles": verdict.cycles,
            "words": verdict.words,
            "problems": verdict.problems.iter().map(|it| it.get(locale)).collect::<Vec<_>>(),
            "replay": verdict.replay.as_ref().map(|it| it.get(locale)),
        })
    };
    // A line for each submission, so that only one is a tree at a time.
    let line = |grade: &Grade| {
        let submission = json!({
            "folder": grade.name,
            "passed": grade.passed(),
            "points": grade.points(spec),
            "max_points": possible(spec),
            "cases": grade.cases(spec).map(case).collect::<Vec<_>>(),
        });
        submission.to_string()
    };
    let lines = grades.iter().map(line).collect::<Vec<_>>().join(",\n");
    format!("{{\"version\":1,\"submissions\":[\n{lines}\n]}}\n")
}

fn junit(spec: &Spec, grades: &[Grade], locale: Locale) -> String {
    let failures = |grade: &Grade| grade.verdicts.iter().filter(|it| !it.passed()).count();
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuites name=\"mvn test\" tests=\"{}\" skipped=\"0\" failures=\"{}\" errors=\"0\">\n",
        grades.len() * spec.cases.len(),
        grades.iter().map(failures).sum::<usize>()
    );
    for grade in grades {
        let suite = xml_text(&one_line(&grade.name));
        xml += &format!(
            "    <testsuite name=\"{suite}\" tests=\"{}\" skipped=\"0\" errors=\"0\" failures=\"{}\">\n",
            spec.cases.len(),
            failures(grade)
        );
        for (case, verdict) in grade.cases(spec) {
            let name = xml_text(&one_line(&case.name));
            xml += &format!("        <testcase name=\"{name}\" classname=\"{suite}\"");
            xml += &match verdict.problems.first() {
                None => "/>\n".to_owned(),
                Some(first) => format!(
                    ">\n            <failure message=\"{}\">{}</failure>\n        </testcase>\n",
                    xml_text(&one_line(first.get(locale).lines().next().unwrap_or_default())),
                    xml_text(&details(verdict, locale))
                ),
            };
        }
        xml += "    </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

/// For text whose control characters, which XML cannot hold, were already replaced.
fn xml_text(text: &str) -> String {
    let escapes = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&apos;")];
    escapes.iter().fold(text.to_owned(), |text, (special, escape)| text.replace(*special, escape))
}

fn csv(spec: &Spec, grades: &[Grade]) -> String {
    // Writing to memory cannot fail.
    let mut writer = csv::Writer::from_writer(Vec::new());
    let case_names = spec.cases.iter().map(|case| case.name.as_str());
    _ = writer
        .write_record(["folder", "points", "max_points"].into_iter().chain(case_names).map(cell));
    for grade in grades {
        let mut row =
            vec![cell(&grade.name), grade.points(spec).to_string(), possible(spec).to_string()];
        row.extend(grade.cases(spec).map(|(case, verdict)| earned(case, verdict).to_string()));
        _ = writer.write_record(row);
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// After an apostrophe a spreadsheet sees no formula. In Brazil a `;` starts a cell too.
fn cell(text: &str) -> String {
    let guard = |part: &str| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        if is_formula { format!("'{part}") } else { part.to_owned() }
    };
    one_line(text).split(';').map(guard).collect::<Vec<_>>().join(";")
}
