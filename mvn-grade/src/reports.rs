//! Grades as a table, JSON, JUnit XML and CSV. Names and output stay text in each.

use mvn_source::{Locale, Text, printable, text};
use serde_json::json;

use crate::Grade;
use crate::spec::{Case, Spec};
use crate::verdict::{Count, Verdict};

/// Of one submission's failed cases, so many are explained, and so many named.
const MOST_EXPLAINED: usize = 3;
const MOST_NAMED: usize = 10;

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
    /// CSV for a spreadsheet set to Portuguese: with a byte-order mark, `;` and decimal commas.
    PortugueseCsv,
}

impl Report {
    pub(crate) fn write(self, spec: &Spec, grades: &[Grade], locale: Locale) -> String {
        match self {
            Self::Text => failures(spec, grades, locale) + &table(spec, grades, locale),
            Self::Json => json(spec, grades, locale),
            Self::Junit => junit(spec, grades, locale),
            Self::Csv => csv(spec, grades, b',', "."),
            Self::PortugueseCsv => format!("\u{FEFF}{}", csv(spec, grades, b';', ",")),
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

/// The cases of a lone submission; of a class, only those that failed.
fn failures(spec: &Spec, grades: &[Grade], locale: Locale) -> String {
    let is_class = grades.len() > 1;
    let text: String = grades.iter().map(|it| failures_of(it, spec, is_class, locale)).collect();
    if text.is_empty() { text } else { text + "\n" }
}

fn failures_of(grade: &Grade, spec: &Spec, is_class: bool, locale: Locale) -> String {
    let folder = if is_class { one_line(&grade.name) + ": " } else { String::new() };
    let mut text = String::new();
    let mut explained: Vec<&Verdict> = Vec::new();
    let mut failed = 0;
    for (case, verdict) in grade.cases(spec) {
        let name = one_line(&case.name);
        if verdict.passed() {
            if !is_class {
                text += &format!("ok    {name}{}\n", extent(case).get(locale));
            }
            continue;
        }
        failed += 1;
        if failed <= MOST_NAMED {
            text += &format!("{:<5} {folder}{name}\n", locale.pick("FAIL", "FALHA"));
        }
        // A build's errors are shown once, not for each case.
        let is_new =
            |earlier: &&Verdict| verdict.replay.is_some() || earlier.problems != verdict.problems;
        if failed <= MOST_NAMED && explained.len() < MOST_EXPLAINED && explained.iter().all(is_new)
        {
            text.extend(details(verdict, locale).lines().map(|line| format!("      {line}\n")));
            explained.push(verdict);
        }
    }
    if failed > MOST_NAMED {
        let rest = text!(
            "{failed} cases fail in all; `--report FILE` explains each",
            "ao todo, {failed} casos falharam; `--report ARQUIVO` explica cada um"
        );
        text += &format!("      {folder}{}\n", rest.get(locale));
    }
    // A sample that was passed proves less, and a class's report would not say so otherwise.
    let sampled = grade.cases(spec).filter(|(case, it)| case.space.is_sampled() && it.passed());
    if is_class {
        for (case, _) in sampled {
            text +=
                &format!("ok    {folder}{}{}\n", one_line(&case.name), extent(case).get(locale));
        }
    }
    text
}

/// How much a case that was passed has tried.
fn extent(case: &Case) -> Text {
    let runs = case.runs();
    match case.space.size() {
        None => text!(" (a sample of {runs} inputs)", " (uma amostra de {runs} entradas)"),
        Some(all) if case.space.is_sampled() => text!(
            " (a sample of {runs} of the {all} inputs)",
            " (uma amostra de {runs} das {all} entradas)"
        ),
        Some(2..) => text!(" (all {runs} inputs)", " (todas as {runs} entradas)"),
        _ if runs > 1 => text!(" ({runs} rows)", " ({runs} linhas)"),
        _ => Text::verbatim(""),
    }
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
        let mut result = json!({
            "name": case.name,
            "passed": verdict.passed(),
            "points": earned(case, verdict),
            "max_points": case.points,
            "steps": verdict.steps,
            "cycles": verdict.cycles,
            "words": verdict.words,
            "problems": verdict.problems.iter().map(|it| it.get(locale)).collect::<Vec<_>>(),
            "replay": verdict.replay.as_ref().map(|it| it.get(locale)),
        });
        if let Some(Count { tried, failed }) = verdict.count {
            let sampled = case.space.is_sampled();
            result["inputs"] = json!({ "planned": case.runs(), "tried": tried, "failed": failed, "sampled": sampled });
        }
        result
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
         <testsuites name=\"mvn test\" tests=\"{}\" failures=\"{}\" errors=\"0\">\n",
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

fn csv(spec: &Spec, grades: &[Grade], separator: u8, point: &str) -> String {
    let number = |points: f64| points.to_string().replace('.', point);
    // Writing to memory cannot fail.
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    let case_names = spec.cases.iter().map(|case| case.name.as_str());
    _ = writer
        .write_record(["folder", "points", "max_points"].into_iter().chain(case_names).map(cell));
    for grade in grades {
        let mut row = vec![cell(&grade.name), number(grade.points(spec)), number(possible(spec))];
        row.extend(grade.cases(spec).map(|(case, verdict)| number(earned(case, verdict))));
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
