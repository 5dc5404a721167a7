//! `mvn grammar`, and the sample grammars against the front ends.

use mvn_source::{Diagnostics, Sources};
use wirth::{Automaton, Cut};

use crate::random::Dice;
use crate::sandbox::{Sandbox, has_tool, repository};

fn grammar(text: &str) -> Sandbox {
    Sandbox::with(&[("g", text)])
}

#[test]
fn generated_sentences_are_recognised_and_parsed_by_the_front_ends() {
    for language in [birlc::LANGUAGE, pl0c::LANGUAGE, kipplec::LANGUAGE, l0c::LANGUAGE] {
        let text = std::fs::read_to_string(
            repository().join(format!("samples/grammars/{}.wirth", language.name)),
        );
        let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
        let automaton =
            Automaton::read(&sources.add("g", &text.unwrap()), &mut diagnostics).unwrap();
        assert!(diagnostics.is_empty(), "{diagnostics:?}");
        let (mut dice, mut longest) = (Dice::new(3), 0);
        for _ in 0..300 {
            let words = automaton.sentence(60, |ways| dice.below(ways)).unwrap();
            longest = longest.max(words.len());
            let sentence = sources.add("s", &words.join(" "));
            assert!(
                automaton.recognize(&sentence, Cut::Tokens, None).is_ok(),
                "{}",
                sentence.text()
            );
            assert!(
                (language.tree)(&sentence, &mut diagnostics).is_some(),
                "{}\n{diagnostics:?}",
                sentence.text()
            );
            let unbalanced = sources.add("u", &format!("{} )", sentence.text()));
            assert!(automaton.recognize(&unbalanced, Cut::Tokens, None).is_err());
        }
        assert!(longest >= 60);
    }
}

#[test]
fn submachines_are_deterministic_and_minimal() {
    let table = grammar(r#"s = {"a" | "b"} "a" "b" "b" | "a" "a" "b" "b" ."#)
        .run("mvn grammar g")
        .exits(0)
        .stdout;
    assert_eq!(table.matches("->").count(), 4 * 2, "{table}");
}

#[test]
fn problems_come_with_an_example() {
    for (text, pieces) in [
        (r#"e = t . t = [ "-" ] e "+" | number ."#, &["left-recursive: e → t → e", "`1`"][..]),
        (r#"s = "a" . lost = "b" "c" ."#, &["`lost` cannot be reached", "`b c`"]),
        (
            r#"s = "if" s ["else" s] | "x" ."#,
            &[r#"on "else" it can read it or return"#, "`if if x else`"],
        ),
        (r#"s = "k" (a | b) . a = "x" "y" . b = "x" "z" ."#, &["call `a` or call `b`", "`k x`"]),
        (r#"s = "a" s ."#, &["accepts no input"]),
        (r#"s = trem . term = "a" ."#, &["`trem`", "`term`"]),
    ] {
        grammar(text).run("mvn grammar g").exits(0).says(pieces);
    }
    grammar("s = \"a\"\nt = \"b\" .").run("mvn grammar g").exits(1).says(&["`.`"]);
}

#[test]
fn any_grammar_is_followed_exactly() {
    let sandbox = grammar(r#"e = e "+" e | o o number . o = ["-"] ."#);
    sandbox.feed("mvn grammar g --recognize - --trace", "1 + --2 + 3").exits(0).shows(&[
        "1",
        "+",
        "-",
        "o.0 → 1",
        "3",
    ]);
    sandbox
        .feed("mvn grammar g --recognize -", "1 +\n---2")
        .exits(1)
        .says(&["expected number, found `-`", ":2:3"]);
    let sandbox = grammar(r#"s = "if" name . name = letter {letter} . letter = "a" | ... | "z" ."#);
    sandbox.feed("mvn grammar g --recognize -", "if iffy").exits(1);
    sandbox.feed("mvn grammar g --recognize - --characters", "if iffy").exits(0);
    grammar(r#"l = ident [l] ."#).feed("mvn grammar g --recognize -", "a ".repeat(50_000)).exits(0);
}

#[test]
fn terminals_stay_text_in_every_form() {
    let sandbox = grammar(r#"s = "</text>&" """" "\" "??/" [s] ."#);
    for form in ["svg", "jflap"] {
        sandbox
            .run(&format!("mvn grammar g --emit {form}"))
            .exits(0)
            .shows(&["&lt;/text&gt;&amp;"]);
    }
    sandbox.run("mvn grammar g --emit dot").shows(&[r#"label="\"\\\"""#]);
    sandbox.run("mvn grammar g --emit jflap -o .").exits(0);
    assert!(sandbox.text("s.jff").contains("<type>fa</type>"));
    sandbox.run("mvn grammar g -o table.c").exits(0);
    if has_tool("cc") {
        sandbox.run("cc -std=c99 -Wall -Wextra -Werror -c table.c").exits(0);
    }
}

/// Checks the verdict on each input: those that the grammar must take, and those that it must not.
#[track_caller]
fn check(text: &str, taken: &[&str], refused: &[&str]) {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let automaton = Automaton::read(&sources.add("g", text), &mut diagnostics);
    let automaton = automaton.unwrap_or_else(|| panic!("{diagnostics:?}"));
    for input in taken.iter().chain(refused) {
        let verdict = automaton.recognize(&sources.add("input", input), Cut::Tokens, None);
        assert_eq!(verdict.is_ok(), taken.contains(input), "{input}: {verdict:?}");
    }
}

#[test]
fn a_hash_starts_a_comment_outside_quotes() {
    check("# it's a note\ns = \"a\" # \"b\"\n '#' . # the end", &["a #"], &["a b #", "a"]);
}

#[test]
fn jflap_gets_a_bracket_only_in_a_pushdown_automaton() {
    for terminal in ["[", "a[", "[0-9]"] {
        let ran = grammar(&format!("s = '{terminal}' ']' .")).run("mvn grammar g --emit jflap");
        ran.shows(&["<type>pda</type>", &format!("<read>{terminal}</read><pop/><push/>")]);
    }
    let sandbox = grammar("s = '[' t . t = ']' .");
    sandbox.run("mvn grammar g --emit jflap -o .").exits(0);
    assert!(sandbox.text("s.jff").contains("<type>pda</type>"));
    assert!(sandbox.text("t.jff").contains("<type>fa</type>"));
}

#[test]
fn any_rule_can_be_the_main_one() {
    let sandbox = grammar(r#"item = "x" . pair = item item . list = "(" pair ")" ."#);
    sandbox.run("mvn grammar g").says(&["`pair` cannot be reached from `item`", "--start"]);
    sandbox.run("mvn grammar g --start list").says_nothing().shows(&["list:", "item:", "pair:"]);
    sandbox.feed("mvn grammar g --start list --recognize -", "(x x)").exits(0);
    sandbox
        .feed("mvn grammar g --start pair --recognize -", "(x x)")
        .exits(1)
        .says(&["`list` cannot be reached from `pair`"]);
    sandbox
        .run("mvn grammar g --start lsit")
        .exits(1)
        .says(&["no rule `lsit`", "did you mean `list`?"]);
    sandbox.run("mvn grammar g --start expression").exits(1).says(&["one of its rules"]);
    sandbox.run("mvn completions fish").shows(&["The main rule"]);
}

#[test]
fn a_picture_fits_a_page_and_shows_each_transition_once() {
    let words: Vec<_> = (0..200).map(|number| format!("'word{number}'")).collect();
    let branches: Vec<_> = words.chunks(5).map(|branch| branch.join(" ")).collect();
    let loops: Vec<_> = words.iter().map(|word| format!("{{{word}}} ';'")).collect();
    let width = regex::Regex::new(r#"<svg [^>]*width="(\d+)""#).unwrap();
    for body in [words.join(" "), format!("{{{}}}", branches.join(" | ")), loops.join(" ")] {
        let sandbox = grammar(&format!("s = {body} t . t = '{}' .", "long".repeat(100)));
        let svg = sandbox.run("mvn grammar g --emit svg").exits(0).stdout;
        assert!(width.captures(&svg).unwrap()[1].parse::<usize>().unwrap() <= 960);
        for number in 0..200 {
            assert_eq!(svg.matches(&format!("word{number}&quot;")).count(), 1, "word{number}");
        }
    }
}

#[test]
fn bnf_needs_neither_quotes_nor_final_dots() {
    let pascal = "# a little Pascal
        <programa> ::= program ID ; <comando composto> .
        <comando composto> ::= begin <comando> { ; <comando> } end
        <comando> ::= ID:=<expressão>   // an assignment
                    | <if> | var ID : integer
        <comando> ::= <comando composto> | <vazio>
        <if> ::= if <expressão> <relação> <expressão> then <comando> [else <comando>]
        <relação> ::= = | <> | < | <= | # | >
        <expressão> ::= <fator> {(*|/) <fator>}
        <fator> ::= <numero> | ( <expressão> )";
    check(
        pascal,
        &[
            "program p; begin end.",
            "program p; begin var x: integer; if 1 # (2 * 3) then x := 4 / 2; if 1 <= 2 then end.",
        ],
        &[
            "program p; begin end",
            "program p; begin var x: 5 end.",
            "program p; begin x := (1 end.",
        ],
    );
    check("E ::= E + T | T\nT ::= id | ( E )", &["a + (b + c)"], &["a +", "(a"]);
    check("E → id E'\nE' → + id E' | ε", &["a", "a + b + c"], &["a +"]);
    check("S -> a S b\n  | c\nS -> d", &["a c b", "d"], &["a c"]);
    check("<p> ::= ( | ) | <d>\n<d> ::= 0 | 1 | ... | 9", &["(", ")", "7"], &[""]);
}

#[test]
fn bnf_may_have_quotes_final_dots_and_repetitions() {
    check("<s> ::= \"a\" (<t> \"c\") .\n<t> ::= \"b\"", &["a b c"], &["a (b c)", "a b c ."]);
    check("<s> ::= a <t> .\n<t> ::= b .", &["a b"], &["a b ."]);
    check("s ::= 'a' t\nt ::= 'b' | '.' ;", &["a b", "a ."], &["a"]);
    check(
        "<s> ::= <t>+ (, <t>)* x? {y}+\n<t> ::= a",
        &["a y", "a a, a, a x y y"],
        &["y", "a", "a x x y"],
    );
    check("<s> ::= <t>+<t>*<t>\n<t> ::= a", &["a + a * a"], &["a a"]);
    grammar("<a> ::= x\n<b c> ::= <a> y").run("mvn grammar g").says(&["`b c` cannot be reached"]);
    grammar("<a> ::= x\n<b> ::= <a> y").run("mvn grammar g --start <b>").exits(0).says_nothing();
}

#[test]
fn the_empty_alternative_has_many_spellings() {
    for empty in ["", "ε", "ϵ", "λ", "\"\"", "<empty>", "<vazio>", "epsilon", "EPSILON", "lambda"]
    {
        check(&format!("<s> ::= ( <s> ) <s> | {empty}"), &["", "(())()"], &["(", "epsilon"]);
    }
    check("<s> ::= lambda x | <empty>\n<empty> ::= y", &["lambda x", "y"], &["", "x"]);
    // In Wirth's notation a name with no rule is a token class, whatever it is called.
    check("s ::= \"a\" | empty .", &["empty"], &[""]);
    check("s ::= empty . //", &["empty"], &[""]);
}

#[test]
fn what_bnf_cannot_mean_is_explained() {
    for (text, pieces) in [
        ("<s> ::= a [ b", &["expected `]` for this `[`", "g:1:11", "write \"[\""][..]),
        ("<s> ::= a }", &["`}` closes nothing", "write \"}\""]),
        ("<s> ::= [a-z]+", &["character classes", "a | ... | z"]),
    ] {
        grammar(text).run("mvn grammar g").exits(1).says(pieces);
    }
}
