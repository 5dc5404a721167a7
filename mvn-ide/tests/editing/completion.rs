//! Completion.

use crate::support::Editor;

/// Each of `wanted` must be offered, unless it starts with `-`: then it must not.
#[track_caller]
fn check(name: &'static str, text: &str, wanted: &[&str]) {
    let editor = Editor::with_all(&[(name, text), ("lib.asm", "> SHARED\nSHARED K =0")]);
    let offers = editor.project.completions(name, editor.cursor);
    let names: Vec<_> = offers.iter().map(|offer| offer.name.as_str()).collect();
    assert_eq!(names.is_empty(), wanted.is_empty(), "{names:?}");
    for wanted in wanted {
        let is_offered = names.contains(&wanted.trim_start_matches('-'));
        assert_eq!(is_offered, !wanted.starts_with('-'), "{wanted} in {names:?}");
    }
}

#[test]
fn assembly_offers_mnemonics_and_then_operands() {
    check("a.asm", "N K =1\n L$0", &["LD", "K", "@", "-N"]);
    check("a.asm", "N K =1\nGO S$0", &["SB", "-N"]);
    check("a.asm", "N K =1\n LD $0", &["N", "-LD"]);
    check("a.asm", " JP E$0\nEND HM END", &["END", "-JP"]);
    check("a.asm", " PD $0", &["/100", "-/000"]);
    check("a.asm", "< $0", &["SHARED"]);
    check("a.asm", "N LV /1$0", &[]);
    check("a.asm", "N LD N ; L$0", &[]);
}

#[test]
fn only_names_in_scope_are_offered() {
    let text =
        "int g; int f(int a) { int b; } int main() { int m; { int gone; } m = $0\nint late; }";
    check("a.birl", text, &["g", "f", "m", "MONSTRO", "strlen", "-a", "-b", "-gone"]);
    check("a.birl", "HORA DO SHOW MONSTRO n;\n n = 1;\n$0", &["n"]);
    check(
        "a.pl0",
        "VAR g; PROCEDURE p; VAR v; v := 1; BEGIN g := $0 END.",
        &["g", "p", "WHILE", "-v"],
    );
    check("a.fs", ": f { a } a ; $0 : later ;", &["f", "DUP", "IF", "+", "-a", "-later"]);
    check("a.birl", "int main() { puts(\"a$0\"); }", &[]);
    check("a.birl", "int main() { // a $0\n}", &[]);
}

#[test]
fn fields_are_those_of_the_record() {
    let types = "struct P { int x; }; struct Q { struct P p; int y; } q[2], *r;";
    check("a.birl", &format!("{types} int main() {{ q[1].$0 }}"), &["p", "y", "-x", "-q"]);
    check("a.birl", &format!("{types} int main() {{ r->p.$0 }}"), &["x", "-y"]);
    check("a.birl", &format!("{types} int main() {{ struct $0 }}"), &["P", "Q", "-q"]);
}

#[test]
fn a_phrase_replaces_all_that_was_typed_of_it() {
    let editor = Editor::with("a.birl", "HORA DO SHOW\n  ce quer v$0\nBIRL");
    let offers = editor.project.completions("a.birl", editor.cursor);
    let typed = |name: &str| {
        editor.slice("a.birl", offers.iter().find(|offer| offer.name == name).unwrap().range)
    };
    assert_eq!(typed("CE QUER VER ESSA PORRA?"), "ce quer v");
    assert_eq!(typed("VAMO MONSTRO"), "v");
}
