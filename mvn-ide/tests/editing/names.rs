//! Definitions, references, renaming and outlines.

use mvn_source::Locale;

use crate::support::Editor;

/// In `marked`, `§` stands wherever the name under the cursor is written. It must be found at all
/// those places and no other, and so be renamed.
#[track_caller]
fn check(name: &'static str, old: &str, new: &str, marked: &str) {
    let mut editor = Editor::with(name, &marked.replace('§', old));
    let found = editor.project.occurrences(name, editor.cursor);
    assert_eq!(found.len(), marked.matches('§').count());
    let definition = found.iter().find(|it| it.is_definition).unwrap();
    assert_eq!(editor.project.definitions(name, editor.cursor)[0], definition.location);
    assert_eq!(editor.slice(name, definition.location.range), old);
    let edits = editor.project.rename(name, editor.cursor, new).unwrap();
    assert_eq!(editor.apply(name, &edits[name]), marked.replace("$0", "").replace('§', new));
}

#[track_caller]
fn refused(name: &'static str, text: &str, new: &str, piece: &str) {
    let editor = Editor::with(name, text);
    let cause = editor.project.rename(name, editor.cursor, new).unwrap_err();
    assert!(cause.get(Locale::English).contains(piece), "{cause:?}");
}

#[test]
fn labels() {
    check("a.asm", "N", "SIZE", "> §\n LD $0§+2 ; N\n LV 'N\n§: K NN\nNN K §\n# §");
    check("a.asm", "A-B", "C", " LD §$0\n LD B-A\n§ K =1\nA K =2\nB K =3");
    check("a.asm", "N", "M", " SUB $0§\n§ K =1");
    let mut editor = Editor::with("a.asm", "Loop JP $0LOOP");
    let edits = editor.project.rename("a.asm", editor.cursor, "L").unwrap();
    assert_eq!(editor.apply("a.asm", &edits["a.asm"]), "L JP L");
}

#[test]
fn birl_follows_scopes_fields_and_macros() {
    let check = |old, marked| check("a.birl", old, "novo", marked);
    check("n", "int §; int f(int n) { return n; } int main() { $0§ = f((§)); { int n; n++; } }");
    check("f", "int §(int); int main() { return $0§(1); } int §(int n) { return §(n); }");
    check(
        "x",
        "struct P { int §; }; struct Q { int x; } q; int main() { struct P *p; int x; p->$0§ = q.x; }",
    );
    check("P", "struct § { struct $0§ *next; }; int P; int main() { struct § p; }");
    check("T", "typedef int §; int main() { $0§ a = (§) sizeof(§); }");
    check("N", "#define § 3\n#define M (§ + 1)\nint v[$0§]; int main() { return M; }");
    check("n", "int §;\n#define TWICE (§ + §)\nint main() { $0§ = TWICE; }");
    check("a", "int main() { int §; scanf(\"%d a\", &$0§); /* a */ }");
    check("n", "int main() { int §;\n§ = ;\nif (§ > ) $0§++; }");
}

#[test]
fn the_other_languages() {
    check("a.pl0", "n", "m", "VAR §; PROCEDURE p; VAR n; n := 1; BEGIN IN §; OUT $0§ END.");
    check("a.pl0", "n", "m", "VAR n; PROCEDURE p(§); CALL p($0§ - 1); CALL p(n).");
    check("a.pl0", "p", "q", "PROCEDURE §; CALL §; CALL $0§.");
    check("a.fs", "f", "g", ": § 1 ; : f $0§ ; f .");
    check("a.fs", "v", "w", "1 VALUE § : f { v } v ; 2 TO § ' § DROP $0§ .");
    check("a.fs", "dup", "copy", ": § 0 PICK ; 1 $0§ . .");
    check("a.k", "a", "z", "1>§ # a\n(§$0>b) and a note");
}

#[test]
fn a_rename_that_would_change_the_program_is_refused() {
    refused("a.asm", "HM /0\n$0A K B\nB K A", "B", "defined twice");
    refused("a.asm", "$0A JP A", "two words", "cannot be the name");
    refused("a.asm", "$0A JP A", "/10", "cannot be the name");
    refused("a.asm", "A $0JP A", "GO", "belongs to the language");
    refused("a.birl", "int g; int main() { int $0n = 1; return g + n; }", "g", "is taken");
    refused("a.birl", "int $0n; int main() { n++; }", "BIRL", "cannot be the name");
    refused("a.birl", "int $0main() {}", "start", "belongs to the language");
    refused("a.fs", ": $0f 1 ; f dup . .", "DUP", "cannot be the name");
    refused("a.k", "1>$0a 2>b", "b", "is taken");
    refused("a.k", "1>$0a", "o", "is taken");
}

#[test]
fn modules_share_what_they_export_and_import() {
    let mut editor = Editor::with_all(&[
        ("ana/main.asm", "< SUM\n SC $0SUM\n HM /0"),
        ("ana/lib.asm", "sum >\n< ONE\n& /0\nsum K /0\n AD ONE\n RS sum"),
        ("ana/one.asm", "> ONE\n& /0\nONE K =1"),
        ("ana/private.asm", "SUM K =0"),
        ("bia/main.asm", "< SUM\n SC SUM"),
        ("bia/lib.asm", "> SUM\nSUM K /0"),
    ]);
    let definitions = editor.project.definitions(editor.name, editor.cursor);
    assert!(definitions.iter().map(|it| (&*it.name, it.range.start.line)).eq([("ana/lib.asm", 3)]));
    let program = editor.project.program(editor.name);
    assert_eq!(program.names, ["ana/main.asm", "ana/lib.asm", "ana/one.asm"]);
    assert_eq!(program.words, Some(6));
    assert!(editor.project.rename(editor.name, editor.cursor, "ONE").is_err());

    let edits = editor.project.rename(editor.name, editor.cursor, "ADD1").unwrap();
    assert!(edits.keys().eq(["ana/lib.asm", "ana/main.asm"]));
    let library = editor.apply("ana/lib.asm", &edits["ana/lib.asm"]);
    assert_eq!(library, "ADD1 >\n< ONE\n& /0\nADD1 K /0\n AD ONE\n RS ADD1");
}

#[test]
fn outlines() {
    for (name, text, wanted) in [
        ("a.asm", "< X\nGO SC S\nS K /0\nN $ =2", "X:Import GO:Label S:Routine N:Variable"),
        (
            "a.birl",
            "int g;\nHORA DO SHOW int n = ; int m; BIRL",
            "g:Variable HORA DO SHOW:Keyword .m:Variable",
        ),
        (
            "a.birl",
            "struct P { int x; };\nint f(int a) {}",
            "P:Type .x:Field f:Routine .a:Variable",
        ),
        ("a.pl0", "CONST k = 1; PROCEDURE p; VAR v; v := k; .", "k:Constant p:Routine .v:Variable"),
        (
            "a.fs",
            "5 CONSTANT k VARIABLE v : f { a } a ;",
            "k:Constant v:Variable f:Routine .a:Variable",
        ),
        ("a.k", "1>a a>b b>o", "a:Variable b:Variable"),
    ] {
        let symbols = Editor::with(name, text).project.outline(name);
        let dot = |symbol: &mvn_ide::Symbol| if symbol.parent.is_some() { "." } else { "" };
        let shown: Vec<_> =
            symbols.iter().map(|it| format!("{}{}:{:?}", dot(it), it.name, it.role)).collect();
        assert_eq!(shown.join(" "), wanted);
    }
}
