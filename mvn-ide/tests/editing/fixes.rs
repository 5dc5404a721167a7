//! Quick fixes, and the places of problems.

use crate::support::Editor;

/// `|` stands for a line feed. Each result is that of one of the first problem's fixes.
#[track_caller]
fn check(name: &'static str, broken: &str, results: &[&str]) {
    let broken = broken.replace('|', "\n");
    let problems = Editor::with(name, &broken).project.problems(name);
    let problem = problems.iter().find(|problem| problem.is_error).unwrap_or(&problems[0]);
    assert_eq!(problem.fixes.len(), results.len(), "{problem:?}");
    for (fix, result) in problem.fixes.iter().zip(results) {
        let mut editor = Editor::with(name, &broken);
        assert_eq!(editor.apply(name, std::slice::from_ref(&fix.edit)), result.replace('|', "\n"));
        assert!(editor.project.problems(name).iter().all(|problem| !problem.is_error), "{result}");
    }
}

#[test]
fn assembly() {
    check("a.asm", "SUB N|N K =1", &["SB N|N K =1"]);
    check("a.asm", "LV 10", &["LV /10", "LV =10"]);
    check("a.asm", "LOOP JP LOPO", &["LOOP JP LOOP"]);
    check("a.asm", "LV 1Fh", &["LV /1F"]);
    check("a.asm", "LV /1O", &["LV /10"]);
    check("a.asm", "N LD [N]", &["N LD N"]);
    check("a.asm", "// note", &["; note"]);
    check("a.asm", "L JP L // again", &["L JP L ; again"]);
    check("a.asm", "LD N|N 5", &["LD N|N K =5"]);
    check("a.asm", "K “Oi!”", &["K \"Oi!\""]);
    check("a.asm", "HM /0|C K 'A'", &["HM /0|C K /0041"]);
    check("a.asm", "N LD N, N", &[]);
}

#[test]
fn compiled_languages() {
    check("a.birl", "HORA DO SHOW|MONSTRO n|n = 1;|BIRL", &["HORA DO SHOW|MONSTRO n;|n = 1;|BIRL"]);
    check("a.birl", "HORA DO SHOW|BORA CUMPAD 1;|BIRL", &["HORA DO SHOW|BORA CUMPADE 1;|BIRL"]);
    check("a.birl", "int sum; int main() { sun++; }", &["int sum; int main() { sum++; }"]);
    check("a.birl", "int main() { putchr(1); }", &["int main() { putchar(1); }"]);
    check("a.pl0", "VAR n; n = 1.", &["VAR n; n := 1."]);
    check("a.pl0", "PROCEDURE p;; BEGIN p END.", &["PROCEDURE p;; BEGIN CALL p END."]);
    check("a.fs", ": twice 2 * ; 1 twoce .", &[": twice 2 * ; 1 twice ."]);
    check("a.fs", ": down down ;", &[": down RECURSE ;"]);
}

#[test]
fn places_are_in_the_editors_own_text() {
    let before = "\u{FEFF}; 😀\r\nac\u{327}a\u{303}o😀\u{A0}\u{200B}";
    check("a.asm", &format!("{before}SUB N\r\nN K =1"), &[&format!("{before}SB N\r\nN K =1")]);
    // To the assembler this separator ends a line, and to an editor it does not.
    let editor = Editor::with("a.asm", "; a\u{2028} SUB N\rN K 5");
    let starts = editor.project.problems("a.asm").into_iter().map(|it| it.range.start);
    assert!(starts.map(|start| (start.line, start.column)).eq([(0, 5), (1, 4)]));
}

#[test]
fn formatting_changes_only_the_lines_that_need_it() {
    let mut editor = Editor::with("a.asm", "; ação\r\nL LD L\r\n        HM  L\r\n");
    let edits = editor.project.format("a.asm");
    assert_eq!(edits.len(), 1);
    assert_eq!(editor.apply("a.asm", &edits), "; ação\r\nL       LD  L\r\n        HM  L\r\n");
}
