//! Advice depends on the operation, and an edit that it offers leaves nothing to report.

use mvn_asm::{Options, assemble};
use mvn_source::{Diagnostics, Locale, Sources};

fn messages(text: &str) -> (Diagnostics, String) {
    let mut sources = Sources::new();
    let mut diagnostics = Diagnostics::new();
    if let Some(module) =
        assemble(&sources.add("a.asm", text), &Options::default(), &mut diagnostics)
    {
        module.lint(&mut diagnostics);
    }
    let shown = diagnostics.render(&sources, Locale::English);
    (diagnostics, shown)
}

/// A program in which any right line is silent.
fn around(line: &str) -> String {
    format!("LOOP LD N\n{line}\nEND HM END\n@ /200\nN K =5\nONE K =1\n")
}

#[test]
fn every_edit_leaves_nothing_to_report() {
    let operands = [
        "1", "10", "100", "0100", "200", "4000", "9999", "70000", "-5", "E100", "8200", "/8200",
        "/E100", "1Fh", "=1F", "=0F00", "=FFFF", "/1O0", "#12", "#N", "(N)", "[200]", "ONEE",
        "N // why", "N # why", "FACE", "ABC",
    ];
    let mut applied = 0;
    for operation in ["LV", "LD", "AD", "MM", "PD", "JZ"] {
        for operand in operands {
            let text = around(&format!("{operation} {operand}"));
            for diagnostic in messages(&text).0.iter() {
                for edit in diagnostic.edits() {
                    let mut edited = text.clone();
                    edited.replace_range(edit.span.range(), &edit.text);
                    let (after, shown) = messages(&edited);
                    // `JZ N`, `PD N` and `LV N` were a second mistake, which the edit did not make.
                    let has_two =
                        operand.contains(['N', '2']) && ["JZ", "PD", "LV"].contains(&operation);
                    let is_mended = if has_two { !after.has_errors() } else { after.is_empty() };
                    assert!(is_mended, "{operation} {operand}: {shown}");
                    applied += 1;
                }
            }
        }
    }
    assert!(applied > 80, "{applied}");
}

#[test]
fn advice_suits_the_operation() {
    for (line, said, unsaid) in [
        ("JZ DONE", "instruction to jump to", "DONE K"),
        ("SC SHOW", "from `SHOW K /0` to `RS SHOW`", "=0"),
        ("HM STOP", "`STOP HM STOP`", " K "),
        ("PD TEXT", "`PD /100`", "TEXT K"),
        ("MM TOTAL", "`TOTAL K =0`", "jump"),
        ("LD TOTAL\n; TOTAL K =0", "remove that `;`", "import"),
        ("PD E100", "write `PD /100`", "/E100"),
        ("AD 1", "`VALUE K =1`", "/1"),
        ("LD 7", "`LV =7`", "/7"),
        ("JP 008", "`/008`", "=008"),
        ("MM (N)", "`CODE K /9000`", "/8000"),
        ("MM @N", "`CODE K /9000`", "octal"),
        ("PD 1", "`PD /100`", "/1`"),
        ("SC COPY\nHM /0\nCOPY K /0\nRS OTHER", "`RS COPY`", "OTHER K"),
        ("SC COPY\nHM /0\nCOPY K /0\nRS", "`RS COPY`", "NAME"),
        ("@100", "`@ /100`", "K @100"),
        ("K /0000 8100", "write `K /8100`", "comments"),
        ("RS ; back – “done”", "needs an operand", "typographic"),
        ("LD N # back – done", "does not start a comment", "typographic"),
        ("SB K =1", "warning[mnemonic-label]", "error"),
        ("JP END\nK \"Oi; tudo bem?\"", "`K \"; tudo bem?\"`", "error"),
        ("LV ONE\nMM N", "`LD ONE`", "error"),
    ] {
        let (_, shown) = messages(&around(line));
        let advice: String = shown.lines().filter(|it| !it.contains(" | ")).collect();
        assert!(advice.contains(said) && !advice.contains(unsaid), "{line}: {shown}");
    }
}

#[test]
fn one_cause_is_said_once_with_its_other_places() {
    let (all, shown) = messages(&"0000 3001\n".repeat(30));
    assert_eq!((all.error_count(), shown.matches("error").count()), (30, 1));
    assert!(shown.contains("the same at a.asm:2") && shown.contains("and 21 more"), "{shown}");
    assert_eq!(messages("LD X\nAD Y\nMM X\nHM /0").1.matches("undefined label").count(), 2);
}

#[test]
fn a_store_over_a_pointer_is_told_from_ordinary_loops() {
    let step = "LD P\nAD TWO\nMM P\nJP L\nTWO K =2";
    let (_, shown) = messages(&format!("L GD /000\nMM P\n{step}\nP K /100"));
    assert!(shown.contains("store-through-pointer") && shown.contains("a.asm:2:"), "{shown}");
    for right in [
        format!("L GD /000\nMM P\n{step}\nP K =1"),
        format!("L LV /100\nMM P\n{step}\nP K /100"),
        format!("GD /000\nMM P\nL PD /100\n{step}\nP K /100"),
        format!("L LV P\nAD C\nMM I\nI K /0\nMM P\n{step}\nP K /100\nC K /8000"),
        "> READ\n> WRITE\n& /0\nREAD LD /000\nWRITE PD /000".to_owned(),
    ] {
        assert_eq!(messages(&right).1, "", "{right}");
    }
}
