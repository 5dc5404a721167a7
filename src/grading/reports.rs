//! Grades as a table, JSON, JUnit XML and CSV. Names and output stay text in each.

use mvn_source::printable;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use serde_json::json;

use super::spec::{Case, Spec};
use super::{Grade, Verdict};
use crate::locale::say;

impl Grade {
    fn name(&self) -> String {
        if self.folder.as_os_str().is_empty() {
            ".".to_owned()
        } else {
            self.folder.display().to_string()
        }
    }

    fn cases<'a>(&'a self, spec: &'a Spec) -> impl Iterator<Item = (&'a Case, &'a Verdict)> {
        spec.cases().zip(&self.verdicts)
    }

    fn points(&self, spec: &Spec) -> f64 {
        total(self.cases(spec).map(|(case, verdict)| earned(case, verdict)))
    }
}

fn earned(case: &Case, verdict: &Verdict) -> f64 {
    if verdict.passed() { case.points() } else { 0.0 }
}

/// Rounded, so that 0.1 and 0.2 make 0.3.
fn total(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, it| sum + it) * 1e6).round() / 1e6
}

fn possible(spec: &Spec) -> f64 {
    total(spec.cases().map(Case::points))
}

fn one_line(text: &str) -> String {
    printable(text).replace(['\n', '\r', '\t', '\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

fn details(verdict: &Verdict) -> String {
    let replay = verdict.replay.iter().map(|lines| {
        format!("{}\n  {}", say!("to replay it:", "para repetir:"), lines.replace('\n', "\n  "))
    });
    let lines: Vec<_> = verdict.problems.iter().cloned().chain(replay).collect();
    printable(&lines.join("\n")).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

pub(super) fn text(spec: &Spec, grades: &[Grade]) -> String {
    let mut text = String::new();
    for grade in grades {
        let folder = if grades.len() > 1 { one_line(&grade.name()) + ": " } else { String::new() };
        let mut last = None;
        for (case, verdict) in
            grade.cases(spec).filter(|(_, verdict)| grades.len() == 1 || !verdict.passed())
        {
            let mark = if verdict.passed() { "ok".to_owned() } else { say!("FAIL", "FALHA") };
            text += &format!("{mark:<5} {folder}{}\n", one_line(&case.name));
            // A build's errors are shown once, not for each case.
            if !verdict.passed() && (verdict.replay.is_some() || last != Some(&verdict.problems)) {
                text.extend(details(verdict).lines().map(|line| format!("      {line}\n")));
            }
            last = Some(&verdict.problems);
        }
    }
    text += &format!(
        "{}{}\n",
        if text.is_empty() { "" } else { "\n" },
        say!("    points     cases  folder", "    pontos     casos  pasta")
    );
    for grade in grades {
        let points = format!("{}/{}", grade.points(spec), possible(spec));
        let cases = format!(
            "{}/{}",
            grade.verdicts.iter().filter(|it| it.passed()).count(),
            grade.verdicts.len()
        );
        text += &format!("{points:>10} {cases:>9}  {}\n", one_line(&grade.name()));
    }
    text
}

pub(super) fn json(spec: &Spec, grades: &[Grade]) -> String {
    let case = |(case, verdict): (&Case, &Verdict)| {
        json!({
            "name": case.name, "passed": verdict.passed(), "points": earned(case, verdict), "max_points": case.points(),
            "steps": verdict.steps, "cycles": verdict.cycles, "words": verdict.words, "problems": verdict.problems, "replay": verdict.replay,
        })
    };
    // A line for each submission, so that only one is a tree at a time.
    let submissions = grades.iter().map(|grade| json!({
        "folder": grade.name(), "passed": grade.verdicts.iter().all(Verdict::passed), "points": grade.points(spec),
        "max_points": possible(spec), "cases": grade.cases(spec).map(case).collect::<Vec<_>>(),
    }).to_string());
    format!(
        "{{\"version\":1,\"submissions\":[\n{}\n]}}\n",
        submissions.collect::<Vec<_>>().join(",\n")
    )
}

pub(super) fn junit(spec: &Spec, grades: &[Grade]) -> String {
    let mut report = Report::new("mvn test");
    for grade in grades {
        let mut suite = TestSuite::new(one_line(&grade.name()));
        for (case, verdict) in grade.cases(spec) {
            let mut status = TestCaseStatus::success();
            if let Some(first) = verdict.problems.first() {
                status = TestCaseStatus::non_success(NonSuccessKind::Failure);
                status
                    .set_message(one_line(first.lines().next().unwrap_or_default()))
                    .set_description(details(verdict));
            }
            let mut test = TestCase::new(one_line(&case.name), status);
            test.set_classname(one_line(&grade.name()));
            suite.add_test_case(test);
        }
        report.add_test_suite(suite);
    }
    report.to_string().unwrap_or_default()
}

pub(super) fn csv(spec: &Spec, grades: &[Grade]) -> String {
    // After an apostrophe a spreadsheet sees no formula. In Brazil a `;` starts a cell too.
    let guard = |part: &str| {
        format!(
            "{}{part}",
            if part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']) {
                "'"
            } else {
                ""
            }
        )
    };
    let cell = |text: &str| one_line(text).split(';').map(guard).collect::<Vec<_>>().join(";");
    let head = ["folder", "points", "max_points"]
        .into_iter()
        .chain(spec.cases().map(|case| case.name.as_str()))
        .map(cell)
        .collect();
    let rows = grades.iter().map(|grade| {
        let points = [grade.points(spec), possible(spec)]
            .into_iter()
            .chain(grade.cases(spec).map(|(case, verdict)| earned(case, verdict)));
        [cell(&grade.name())].into_iter().chain(points.map(|it| it.to_string())).collect::<Vec<_>>()
    });
    let mut writer = csv::Writer::from_writer(Vec::new());
    [head].into_iter().chain(rows).for_each(|row| _ = writer.write_record(row));
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}
