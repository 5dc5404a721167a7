//! What a case can ask of one program, and what a teacher can get wrong.

use super::spec;
use crate::sandbox::{Ran, Sandbox};

fn case(source: &str, keys: &str) -> Ran {
    spec(source, &format!("[[case]]\nname = 'c'\n{keys}")).run("mvn test t.toml")
}

#[test]
fn text_fills_words_in_pairs_and_an_array_by_elements() {
    case(
        "HM /0",
        "set = { 0x800 = { text = 'hello' } }\nexpect = { 0x800 = [0x6865, 0x6C6C, 0x6F00] }",
    )
    .exits(0);
    let spec =
        "sources = ['a.birl']\n[[case]]\nname = 'c'\nset = { s = { text = 'oi' } }\nstdout = 'oi'";
    Sandbox::with(&[
        ("a.birl", "char s[6] = \"xxxxx\";\nint main() { printf(\"%s\", s); }"),
        ("t.toml", spec),
    ])
    .run("mvn test t.toml")
    .exits(0);
}

#[test]
fn rows_add_to_their_case() {
    let source = "LD X\nML Y\nHM /0\nX K =0\nY K =0";
    let keys = |last| {
        format!(
            "set = {{ X = 1, Y = 3 }}\nrows = [\n{{ expect = {{ ac = 3 }} }},\n\
         {{ set = {{ X = 2 }}, expect = {{ ac = {last} }} }},\n]"
        )
    };
    case(source, &keys(6)).exits(0).shows(&["(2 rows)"]);
    case(source, &keys(7))
        .exits(1)
        .shows(&["1 of 2 rows; the first is row 2", "--set Y==3 --set X==2"]);
}

#[test]
fn output_may_be_loose_and_an_answer_either_of_two() {
    let source = "LV /4F\nPD /100\nLV /0A\nPD /100\nLV /4B\nPD /100\nHM /0";
    for (keys, status, piece) in [
        ("stdout = \"OK\\r\\n\"\nignore_line_feeds = true", 0, "ok"),
        ("stdout = 'OK'", 1, r#"got "O\nK""#),
        ("stdout = { matches = 'O.K' }", 0, "ok"),
        ("stdout = { matches = 'O|K' }", 1, "a match of `O|K`"),
        ("stdout = { either = ['no', \"O\\nK\"] }", 0, "ok"),
        ("stdout = { either = ['a', 'b'] }", 1, r#"expected "a" or "b""#),
        ("expect = { ac = { either = [1, 0x4B] } }", 0, "ok"),
        ("expect = { ac = { either = [1, 2] } }", 1, "expected 0001  1 or 0002  2, got 004B"),
    ] {
        case(source, keys).exits(status).shows(&[piece]);
    }
}

#[test]
fn rules_on_instructions_and_addresses_spare_the_teachers_modules() {
    let given = "< S\n> OUT\nLV =2\nML OUT\nSC S\nE HM E\nOUT K =1";
    let own = "> S\n< OUT\n@ /100\nS K /0\nAD OUT\nMM OUT\nMM /200\nRS S\nML OUT";
    for (keys, status, piece) in [
        ("must_not_execute = ['ML', 'SC']\nmust_execute = ['+', 'rs']\nexports = ['S']", 0, "ok"),
        ("must_execute = ['ML']", 1, "`ML` was never executed"),
        ("must_not_execute = ['AD']", 1, "a.asm:5"),
        ("exports = ['OUT']", 1, "`OUT` must be exported"),
        ("addresses = ['0x100..0x10B', '512..513']", 0, "ok"),
        ("addresses = ['0x100..0x10B']", 1, "this wrote to 200"),
        ("addresses = ['0x100..0x10B']\nexpect = { 0x200 = 3 }", 0, "ok"),
        ("addresses = ['0x100..0x108', '0x200..0x200']", 1, "this word is at 10A"),
    ] {
        let sandbox = spec(own, &format!("link_before = ['g.asm']\n[[case]]\nname = 'c'\n{keys}"));
        sandbox.write("g.asm", given);
        sandbox.run("mvn test t.toml").exits(status).shows(&[piece]);
    }
    case("S K /0\nRS S", "call = 'S'\nmust_not_execute = ['SC', 'HM']").exits(0);
}

#[test]
fn a_base_moves_the_program_and_strict_holds_it_to_an_original() {
    let source = "& /0\nHERE LV HERE\nHM HERE";
    let moved = spec(source, "base = 0x200\n[[case]]\nname = 'c'\nexpect = { ac = 0 }");
    moved.run("mvn test t.toml").exits(1).shows(&["got 0200", "--base 0x200"]);
    for base in ["0x200", "200"] {
        moved.run(&format!("mvn run a.asm --base {base}")).says(&["AC = 0200"]);
    }
    let keys = "[[case]]\nname = 'c'\nexpect = { ac = 1 }";
    spec(" lv =1\n HM", keys).run("mvn test t.toml").exits(0);
    spec(" lv =1\n HM", &format!("strict = 'modern'\n{keys}"))
        .run("mvn test t.toml")
        .exits(1)
        .shows(&["a.asm:"]);
}

#[test]
fn a_program_that_need_not_halt_is_looked_at_when_its_steps_or_its_input_end() {
    let counter = "L AD ONE\nJP L\nONE K =1";
    case(counter, "must_halt = false\nmax_steps = 10\nexpect = { ac = 5 }").exits(0);
    case("DV ZERO\nZERO K =0", "must_halt = false\nexpect = { ac = 0 }").exits(1);
    let keys = "machine = 'modern'\n[[case]]\nname = 'c'\nstdin = \"hi\\n\"\nstdout = { matches = 'hi.*' }";
    let echo = "L GD /000\nPD /100\nJP L";
    spec(echo, keys).run("mvn test t.toml").exits(1);
    spec(echo, &format!("{keys}\nmust_halt = false")).run("mvn test t.toml").exits(0);
}

#[test]
fn a_teachers_mistake_is_said_once_on_its_line_in_each_language() {
    for keys in [
        "set = { 0x800 = '=12x' }",
        "set = { N = 70000 }",
        "set = { N = 1.5 }",
        "set = { 0x1000 = 1 }",
        "set = { 0xFFC = [1, 2, 3] }",
        "set = { 0xFFE = { text = 'abc' } }",
        "set = { N = { either = [1, 2] } }",
        "set = { N = '=x' }\nrows = [{ stdout = '' }, { stdout = '' }]",
        "expect = { ac = \"'abc'\" }",
        "stdout = { matches = 'a)(b' }",
        "stdout = { match = 'a' }",
        "disks = { 256 = 'a' }",
        "must_execute = ['MUL']",
        "addresses = ['0x100']",
        "max_inputs = 0",
        "max_steps = '1000'",
        "max_steps = -1",
        "points = 'two'",
        "sources = 'a.asm'",
        "must_halt = 1",
        "stdin = hello",
        "stdin = \"open",
        "stdin = \"\\q\"",
        "name = 'again'",
        "set = { N = 1 M = 2 }",
        "set = { N = /1F }",
        "words",
    ] {
        let sandbox = spec("HM /0\nN K =0", &format!("[[case]]\nname = 'c'\n{keys}"));
        let ran = sandbox.run("mvn test t.toml . .").exits(1).says(&["t.toml:4:"]);
        assert_eq!((ran.stdout.as_str(), ran.stderr.matches("-->").count()), ("", 1), "{keys}");
        let portuguese = Ran::of(sandbox.command("mvn test t.toml").env("MVN_LANG", "pt"), b"");
        let cause =
            |ran: &Ran| ran.stderr.lines().next().unwrap().split_once(": ").unwrap().1.to_owned();
        assert_ne!(cause(&ran), cause(&portuguese), "{keys}");
    }
}

#[test]
fn a_case_that_checks_nothing_is_a_warning() {
    case("HM /0", "stdin = 'x'").exits(0).says(&["warning[checks-nothing]", "t.toml:2"]);
    case("HM /0", "max_words = 1").exits(0).says_nothing();
}
