//! Hover and inlay hints.

use mvn_source::Locale;

use crate::support::Editor;

fn hover(editor: &Editor, locale: Locale) -> String {
    let hover = editor.project.hover(editor.name, editor.cursor);
    hover.map(|hover| hover.markdown("", locale)).unwrap_or_default()
}

#[track_caller]
fn check(name: &'static str, text: &str, pieces: &[&str]) {
    let shown = hover(&Editor::with(name, text), Locale::English);
    assert!(pieces.iter().all(|piece| shown.contains(piece)), "{shown}");
}

#[track_caller]
fn check_hints(name: &'static str, text: &str, wanted: &str) {
    let hints = Editor::with(name, text).project.hints(name);
    let shown = |hint: &mvn_ide::Hint| {
        format!("{}: {}", hint.position.line, hint.label.get(Locale::English))
    };
    assert_eq!(hints.iter().map(shown).collect::<Vec<_>>().join(", "), wanted);
}

#[test]
fn assembly() {
    check("a.asm", "N $0+ N", &["AD address", "adds to AC", "6 cycles", "`AC←AC+MDR`"]);
    check("a.asm", "$0@ /100", &["Absolute origin"]);
    check(
        "a.asm",
        "LD $0N\n; how many\nN K =-2 ; so far",
        &["; how many\nN K =-2  ; so far", "`002`", "`FFFE` (-2)"],
    );
    check("a.asm", "K /4F$04B", &["=20299", "/4F4B", "@47513", "#100111101001011", "'OK'"]);
    check("a.asm", "K $0/FFFF", &["=65535", "-1"]);
    check("a.asm", "PD /1$000", &["The screen"]);
    check("a.asm", "LV /1$000", &["=256"]);
    check("a.asm", "K =1 ; allow(over$0lap)", &["two words at one address"]);
    let editor = Editor::with_all(&[("a.asm", "< $0N"), ("b.asm", "> N\n& /0\nK =0\nN K =7")]);
    assert!(
        hover(&editor, Locale::Portuguese)
            .contains("; b.asm\nN K =7\n```\n\nEndereço `002` a partir")
    );
}

#[test]
fn compiled_languages() {
    check("a.birl", "long m[2][3]; int main() { $0m[0][0]++; }", &["MONSTRAO m[2][3]", "24 bytes"]);
    check(
        "a.birl",
        "// Doubles.\nfloat f(char *s) {} int main() { $0f(0); }",
        &["// Doubles.\nTRAPEZIO f(FRANGO *s)"],
    );
    check("a.birl", "HORA DO SHOW QUE NUM VAI $0DAR O QUE (1)", &["`else if`"]);
    check("a.birl", "int main() { return $0strlen(\"\") + 010; }", &["length of a text"]);
    check("a.birl", "int main() { return $0010; }", &["decimal `8`", "0b1000"]);
    check("a.pl0", "CONST k = 7; OUT $0k.", &["CONST k = 7"]);
    check("a.pl0", "PROCEDURE p(a, b); ; CALL $0p(1, 2).", &["PROCEDURE p(a, b)"]);
    check("a.pl0", "PROCEDURE p(a); OUT $0a; .", &["A parameter"]);
    check("a.pl0", "$0write 1.", &["Prints a number"]);
    check("a.fs", "1 2 $0tuck", &["( a b -- b a b )"]);
    check(
        "a.fs",
        ": avg ( a b -- m ) + 2 / ; 1 2 $0avg .",
        &[": avg ( a b -- m )", "takes 2, leaves 1"],
    );
    check("a.fs", "HEX $010 .", &["decimal `16`"]);
    check("a.k", "1>$0@", &["decimal digits"]);
    check("a.l0", "$0255", &["`FF`"]);
}

#[test]
fn what_is_in_doubt_is_not_told() {
    let told = |name, text| hover(&Editor::with(name, text), Locale::English);
    assert!(!told("a.asm", "LD $0N\nSUB N\nN K =1").contains("Address"));
    assert!(!told("a.fs", ": f lost ; : $0g f 1 ;").contains("takes"));
}

#[test]
fn a_comment_cannot_leave_its_fence() {
    check("a.asm", "$0N K =1 ; ``` [x](y)", &["````\nN K =1  ; ``` [x](y)\n````"]);
}

#[test]
fn hints_give_addresses_and_words() {
    check_hints(
        "a.asm",
        "@ /10\nL LD L\n\nK \"abcd\"\n$ =3",
        "1: 010 8010, 3: 012 6162 (2 words), 4: 016 (3 words)",
    );
    check_hints(
        "a.asm",
        "< X\n& /0\nL JP L\nSC X\nLV =1",
        "2: 000+ 0000+, 3: 002+ A???, 4: 004+ 3001",
    );
    // After a line of unknown size nothing is sure until the next origin.
    check_hints(
        "a.asm",
        "LD N\nLV =1\nJP LOST\nSUB N\nN K =1\n@ /20\nK =2",
        "0: 000, 1: 002 3001, 2: 004, 6: 020 0002",
    );
    let editor = Editor::with("a.pl0", "VAR n;\nBEGIN\nn := 5\nEND.");
    assert!(editor.project.hints("a.pl0").iter().any(|hint| hint.position.line == 2));
}
