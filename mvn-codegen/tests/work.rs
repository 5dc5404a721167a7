//! No source makes a build long: work grows with its size, and what is too large is refused.

use mvn_ir::{Budget, Language, Program, Widths};
use mvn_source::{Diagnostics, Locale, Sources};

const BIRL: Language = birlc::LANGUAGE;
const FORTH: Language = forthc::LANGUAGE;
const FOR: &str = "for (int i = 0; i < x; i++) ";

fn repeat(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn in_routine(body: &str) -> String {
    format!("int f(int x) {{ {body} return x; }} int main() {{ return f(getchar()); }}")
}

/// Macros `M0` to `M3`, each ten times the one before.
fn macros(body: &str) -> String {
    let tenfold = |level| format!("#define M{} {}\n", level + 1, format!("M{level} ").repeat(10));
    format!("#define M0 {body}\n{}", repeat(3, tenfold))
}

/// The program, or else the errors.
fn compile(language: Language, source: &str) -> Result<Program, String> {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("source", source);
    (language.compile)(&file, Widths::NARROW, &mut diagnostics)
        .ok_or_else(|| diagnostics.render(&sources, Locale::English))
}

fn work(language: Language, source: &str) -> usize {
    let mut budget = Budget::new(usize::MAX);
    compile(language, source).unwrap().optimize_within(&mut budget);
    usize::MAX - budget.left()
}

fn assert_near_linear(language: Language, source: impl Fn(usize) -> String) {
    let small = work(language, &source(30));
    let large = work(language, &source(90));
    assert!(large <= 5 * small, "{small} to {large} for three times {}", source(1));
}

fn assert_refused(language: Language, source: &str, limit: &str) {
    let Err(errors) = compile(language, source) else { panic!("{limit} was not met") };
    assert_eq!(errors.matches(limit).count(), 1, "{errors:.500}");
}

fn mvn_error(source: &str) -> String {
    let program = compile(BIRL, source).unwrap();
    let error = mvn_codegen::to_mvn(&program, "p", true, &mut Sources::new()).unwrap_err();
    error.message().get(Locale::English).to_owned()
}

#[test]
fn work_is_near_linear_in_the_depth_of_loops() {
    assert_near_linear(BIRL, |depth| in_routine(&(FOR.repeat(depth) + "putchar(65);")));
    assert_near_linear(FORTH, |depth| {
        format!(": f {} i . {} ; f", "key 0 do ".repeat(depth), "loop ".repeat(depth))
    });
    assert_near_linear(kipplec::LANGUAGE, |depth| "(i ".repeat(depth) + "i>o" + &")".repeat(depth));
    assert_near_linear(pl0c::LANGUAGE, |depth| {
        let names = repeat(depth, |at| format!(", a{at}"));
        let heads = repeat(depth, |at| {
            format!("a{at} := 0; while a{at} < x do begin a{at} := a{at} + 1; ")
        });
        format!("var x{names}; begin {heads} ! x {} end.", "end ".repeat(depth))
    });
}

#[test]
fn work_is_near_linear_in_flat_code() {
    assert_near_linear(BIRL, |count| in_routine(&format!("{FOR} putchar(i);").repeat(count)));
    assert_near_linear(BIRL, |count| {
        in_routine(&format!("switch (x) {{ {} }}", repeat(count, |at| format!("case {at}: x++;"))))
    });
    assert_near_linear(FORTH, |count| {
        format!(
            ": w0 key ; {} w{count} .",
            repeat(count, |at| format!(": w{} w{at} 1+ ; ", at + 1))
        )
    });
}

#[test]
fn the_program_is_correct_wherever_the_budget_runs_out() {
    let body = "int sum = 0; for (int a = 0; a < 3; a++) for (int b = a; b < x % 7; b++)
                for (int c = 9; c > b; c -= 2) sum += a < 3 && c ? abs(b - c) : 1000; printf(sum);";
    let literal = compile(BIRL, &in_routine(body)).unwrap();
    let output = |program: &Program| {
        let mut output = Vec::new();
        program.interpret(&mut &b"D"[..], &mut output, 100_000).unwrap();
        output
    };
    let needed = work(BIRL, &in_routine(body));
    for units in (0..2 * needed).step_by(97) {
        let mut program = literal.clone();
        program.optimize_within(&mut Budget::new(units));
        assert_eq!(program.check(), Ok(()));
        assert_eq!(output(&program), output(&literal), "with {units} units");
    }
}

#[test]
fn a_nest_too_deep_to_follow_is_still_optimised() {
    let source = in_routine(&(FOR.repeat(60) + "{ int n = x & 7; if (n > 7) printf(\"never\"); }"));
    let mut program = compile(BIRL, &source).unwrap();
    program.optimize();
    assert!(!program.to_string().contains("never"));
}

#[test]
fn what_birl_expands_is_bounded() {
    let text = |piece: &str| macros(&format!("\"{}\"", piece.repeat(500)));
    let name = "n".repeat(20_000);
    assert_refused(BIRL, &(text("a") + &in_routine(&"puts(M3);".repeat(20))), "limit of 4 MiB");
    assert_refused(BIRL, &(macros(&name) + "int M3;"), "limit of 4 MiB");
    assert_refused(BIRL, &(text("a") + &in_routine("scanf(M3); scanf(M3);")), "300000 pieces");
    assert_refused(BIRL, &(text("%%") + &in_routine("printf(M3);")), "300000 pieces");
    let arrays = repeat(12, |at| format!("char a{at}[2][8000000] = {{{{1}}, {{1}}}};"));
    assert_refused(BIRL, &(arrays + "int main() {}"), "limit of 64 MiB");
}

#[test]
fn the_descriptions_of_variables_are_bounded() {
    let fields = repeat(2000, |at| format!("int f{at};"));
    let variables = repeat(2000, |at| format!("Wide v{at};"));
    let source = format!("typedef struct {{ {fields} }} Wide; {variables} int main() {{}}");
    assert!(compile(BIRL, &source).unwrap().symbols.len() < 1000);
}

#[test]
fn what_forth_expands_is_bounded() {
    let printing = format!(": p .\" {}\" 0 allot ; {}", "a".repeat(500_000), "p ".repeat(41));
    assert!(compile(FORTH, &printing).unwrap_err().contains("20 million operations"));
    let shuffling = format!(": r 32 roll ; : f {} {} ; f", "key ".repeat(33), "r ".repeat(16_000));
    assert_refused(FORTH, &shuffling, "500000 values");
}

#[test]
fn uncalled_words_do_not_make_a_program_too_large() {
    let source = repeat(11_000, |at| format!(": w{at} 1 ; ")) + "variable v w7 .";
    assert!(compile(FORTH, &source).unwrap().functions.len() < 100);
}

#[test]
fn the_mvn_refuses_at_once_what_has_too_many_values() {
    let locals = |count| repeat(count, |at| format!("int a{at} = getchar();"));
    let uses = |count| repeat(count, |at| format!("x += a{at};"));
    assert!(mvn_error(&in_routine(&(locals(1500) + &uses(1500)))).contains("its values"));
    let calls = "if (x) f(x - 1);".repeat(300);
    assert!(mvn_error(&in_routine(&(locals(200) + &calls + &uses(200)))).contains("its values"));
}
