//! Constants, macros and includes, in an editor.

use crate::support::Editor;

const LIBRARY: &str =
    "SCREEN EQU /100\nSHOW MACRO WHAT\n LV WHAT\n JZ SKIP\n PD SCREEN\nSKIP LV =0\n ENDM\n";

#[test]
fn names_lead_into_the_included_file_and_hints_count_a_use_whole() {
    for (line, defined_on) in [(" SH$0OW /4F", 1), (" PD SCR$0EEN", 0)] {
        let main = format!(" INCLUDE \"../lib.inc\"\n{line}\nE HM E");
        let editor = Editor::with_all(&[("x/lab/a.asm", &main), ("x/lib.inc", LIBRARY)]);
        let Editor { project, name, cursor } = &editor;
        assert!(project.problems(name).is_empty() && project.problems("x/lib.inc").is_empty());
        let found = &project.definitions(name, *cursor)[0];
        assert_eq!((found.name.as_str(), found.range.start.line), ("x/lib.inc", defined_on));
        assert!(
            project
                .hover(name, *cursor)
                .unwrap()
                .code
                .starts_with(LIBRARY.lines().nth(defined_on).unwrap())
        );
        assert!(project.rename(name, *cursor, "OTHER").is_err());
    }
    let editor = Editor::with("a.asm", &format!("{LIBRARY} SHOW /4F\nE HM E"));
    let hints = editor.project.hints("a.asm");
    let labels: Vec<_> =
        hints.iter().map(|it| (it.position.line, it.label.get(Default::default()))).collect();
    assert_eq!(labels, [(7, "000 304F (4 words)"), (8, "008 C008")]);
}

#[test]
fn a_change_to_the_included_file_shows_on_the_line_that_uses_it() {
    let mut editor = Editor::with_all(&[
        ("a.asm", " INCLUDE \"lib.inc\"\n SHOW /4F\nE HM E"),
        ("lib.inc", LIBRARY),
    ]);
    editor.project.edit("lib.inc", None, &LIBRARY.replace("JZ SKIP", "JZ GONE"));
    let problem = &editor.project.problems("a.asm")[0];
    assert_eq!(editor.slice("a.asm", problem.range), "SHOW /4F");
    assert_eq!(problem.advice[0].get(Default::default()), "it is at lib.inc:4");
    editor.project.close("lib.inc");
    assert_eq!(editor.slice("a.asm", editor.project.problems("a.asm")[0].range), "\"lib.inc\"");
}

#[test]
fn a_header_gives_its_names_and_its_mistakes_to_the_program_that_includes_it() {
    let header = "#define N 3\nint twice(int n) { return 2 * n; }";
    for (body, defined_on) in [("tw$0ice(N)", 1), ("twice($0N)", 0)] {
        let main = format!("#include \"a.h\"\nint main() {{ return {body}; }}");
        let mut editor = Editor::with_all(&[("a.birl", &main), ("a.h", header)]);
        let Editor { project, name, cursor } = &editor;
        assert!(project.problems(name).is_empty() && project.problems("a.h").is_empty());
        let found = &project.definitions(name, *cursor)[0];
        assert_eq!((found.name.as_str(), found.range.start.line), ("a.h", defined_on));

        editor.project.edit("a.h", None, &header.replace("2 * n", "2 * m"));
        let problem = &editor.project.problems("a.birl")[0];
        assert_eq!(editor.slice("a.birl", problem.range), "a.h");
        assert_eq!(problem.advice[0].get(Default::default()), "it is at a.h:2");
    }
}

#[test]
fn each_kind_of_name_is_renamed_in_its_own_scope() {
    let text = format!("{LIBRARY} SHOW SCREEN\n SHOW WHAT\nSKIP HM SKIP\nWHAT EQU =1");
    for (old, count) in [("SCREEN", 3), ("SHOW", 3), ("WHAT", 2), ("SKIP", 2)] {
        let mut editor = Editor::with("a.asm", &text.replacen(old, &format!("$0{old}"), 1));
        let edits = editor.project.rename("a.asm", editor.cursor, "NEW").unwrap();
        let renamed = editor.apply("a.asm", &edits["a.asm"]);
        assert_eq!(renamed.matches("NEW").count(), count, "{renamed}");
        assert!(editor.project.problems("a.asm").is_empty(), "{renamed}");
    }
}

#[test]
fn macros_complete_as_operations_and_constants_as_operands() {
    for (line, offered, withheld) in [(" S$0", "SHOW", "SCREEN"), (" PD S$0", "SCREEN", "SKIP")] {
        let editor = Editor::with("a.asm", &format!("{LIBRARY} SHOW =1\n{line}"));
        let all = editor.project.completions("a.asm", editor.cursor);
        let has = |name| all.iter().any(|it| it.name == name);
        assert!(has(offered) && !has(withheld), "{line}");
    }
}
