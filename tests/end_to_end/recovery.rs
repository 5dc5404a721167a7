//! One mistake neither hides the others nor causes more.
//!
//! In each source, a line that is to draw an error ends in `<- ` and a piece of the message. No
//! other line may draw one.

use crate::sandbox::Sandbox;

#[track_caller]
fn check(name: &str, marked: &str) {
    let mut source = String::new();
    let mut wanted = Vec::new();
    for (number, line) in (1..).zip(marked.lines()) {
        let (code, piece) = line.split_once("<- ").unwrap_or((line, ""));
        source += &format!("{}\n", code.trim_end());
        if !piece.is_empty() {
            wanted.push((number, piece));
        }
    }
    let ran = Sandbox::with(&[(name, &source)]).run(&format!("mvn build {name}")).exits(1);
    let pattern = regex::Regex::new(r"(?m)^(?:error|warning)(.*)\n +--> [^:]+:(\d+)").unwrap();
    let found: Vec<_> = pattern.captures_iter(&ran.stderr).collect();
    assert_eq!(found.len(), wanted.len(), "{}", ran.stderr);
    for (found, (number, piece)) in found.iter().zip(wanted) {
        assert!(found[2] == number.to_string() && found[1].contains(piece), "{}", ran.stderr);
    }
}

#[test]
fn birl_reports_characters_syntax_and_names_together() {
    check(
        "a.birl",
        r#"HORA DO SHOW
    MONSTRO a = 1 $ 2;                       <- unexpected character
    MONSTRO b = ;                            <- expected a value
    MONSTRO c = 3                            <- expected `;`
    a = b + c + d;                           <- `d` is not declared
    CE QUER VER ESSA PORRA? ("%d, a);        <- closing
    c[1] = 2;                                <- array or a pointer
BIRL"#,
    );
}

#[test]
fn the_block_of_a_broken_head_is_still_read() {
    check(
        "a.birl",
        "HORA DO SHOW
    MONSTRO n = 0;
    ELE QUE A GENTE QER? (n > 1)             <- not a phrase
        n = one;                             <- `one` is not declared
    NAO VAI DAR NAO
        n = two;                             <- `two` is not declared
    BIRL
    MAIS QUERO MAIS (MONSTRO i = 0 i < 3; i++)   <- expected `;`
        SAI FDP;
        n += i + three;                      <- `three` is not declared
    BIRL
    NEGATIVA BAMBAM (n > )                   <- expected a value
        n--;
    BIRL
    MONSTOR m = 2;                           <- not a phrase
    BORA CUMPADE n + m;
BIRL",
    );
}

#[test]
fn a_bad_header_hides_no_later_function() {
    check(
        "a.birl",
        "int twice(int a b) {                  <- expected `)`
    return a + c;                            <- `c` is not declared
}
typedef struct { int x int y; } Point;       <- expected `;`
int size(Point *p) { return p->x; }
int table[] = {1, 2;                         <- expected `}`
int main() {
    if (twice(1, 2) > table[0] {             <- expected `)`
        nothing();                           <- no function `nothing`
    } else {
        int n = 1 +;                         <- expected a value
    }
}",
    );
}

#[test]
fn a_missing_brace_ends_at_the_next_function() {
    check(
        "a.birl",
        "int first() {                         <- never closed
    return 1;
int second() {
    return third;                            <- `third` is not declared
}
int main() { return first() + second(); }",
    );
}

#[test]
fn a_brace_too_many_is_one_error() {
    check(
        "a.birl",
        "int first(int n) {
    n++; }
    n--;                                     <- expected `HORA DO SHOW`
    return n;
}
int main() { return first(lost); }           <- `lost` is not declared",
    );
}

#[test]
fn a_refused_directive_leaves_its_name_in_peace() {
    check(
        "a.birl",
        "#define F(int x) x                    <- different names
int main() { F(1); return lost; }                  <- `lost` is not declared",
    );
}

#[test]
fn pl0_reports_characters_syntax_and_names_together() {
    check(
        "a.pl0",
        "CONST k = ;                           <- expected a number
VRA a, b;                                    <- expected a keyword
PROCEDURE p n;                               <- expected `;`
BEGIN
    a := n $ 1;                              <- unexpected character
    b := lost                                <- `lost` is not declared
END;
BEGIN
    a = k;                                   <- expected `:=`
    IF a > THEN BEGIN                        <- expected a name
        b := gone                            <- `gone` is not declared
    END ELSE b := 1
END.",
    );
}

#[test]
fn pl0_goes_on_after_a_missing_semicolon() {
    check(
        "a.pl0",
        "VAR a                                 <- expected `;`
BEGIN
    a := 1                                   <- expected `;`
    CALL a                                   <- is a variable
END.",
    );
}

#[test]
fn forth_goes_on_after_a_text_or_a_definition_that_never_ends() {
    check(
        "a.fs",
        r#": greet ." hello ;                  <- never ends
: twice dup +
: main greet 2 twice ;                       <- cannot start here
main lost                                    <- undefined word `lost`"#,
    );
}

#[test]
fn kipple_reports_what_comes_before_a_comment_that_never_ends() {
    check("a.k", "1>2   <- needs a stack\n(a /* a>b)   <- never ends");
}

#[test]
fn l0_reports_every_mistake() {
    check(
        "a.l0",
        "1 - 2 +                               <- unexpected character
(3 + ) +                                     <- expected a number
65536 * 65536 +                              <- overflow
(4 5) +                                      <- expected `)`
6 )                                          <- or the end",
    );
}
