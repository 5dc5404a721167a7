//! Expressions in `print`, `set`, `display` and conditions.

use super::{FACTORIAL, all, debug};

const LIST: &str = "#define N 3
enum color { RED, GREEN };
struct node { int v; struct node *next; };
int add(int face) { return face + 1; }
int main() {
  struct node b = {7, NULL}, a = {1, &b}, *p = &a;
  int v[N] = {4, 5, 6}, *q = v, i = 2, big = 300;
  char *text = \"oi\";
  unsigned u = 65535;
  const int k = 2;
  { int c = add(i); }
  printf(\"%d %d\", p->v, *q);
}";

fn at_the_end(commands: &str) -> crate::sandbox::Ran {
    debug("a.birl", LIST, &format!("break :12; c; {commands}"))
}

#[test]
fn an_expression_has_the_value_that_it_has_in_the_source() {
    for (expression, value) in [
        ("p->next->v", "7"),
        ("*p->next", "{v = 7, next = /000}"),
        ("q[i] + *(q + 1) * 2", "16"),
        ("&v[2] - q", "2"),
        ("&b == a.next", "1"),
        ("v[N - 1] / -4", "-1"),
        ("big * big", "24464"),
        ("big * 70000", "21000000"),
        ("u + 1", "0"),
        ("u > -1", "0"),
        ("i / 4.0", "0.5"),
        ("GREEN << 3 | 1", "9"),
        ("b.next && b.next->v || !i", "0"),
        ("text[1] == 'i'", "1"),
        ("*text", "111 'o'"),
        ("12", "12"),
    ] {
        at_the_end(&format!("print {expression}")).shows(&[&format!("> {expression} = {value}\n")]);
    }
    at_the_end("print text; print i big; print *q, v[1]; print 0x002").shows(&[
        " \"oi\"",
        "i = 2\nbig = 300",
        "*q = 4\nv[1] = 5",
        "0x002 = 0000  0",
    ]);
}

#[test]
fn a_wrong_expression_is_explained() {
    for (expression, cause) in [
        ("b.next->v", "the pointer is null"),
        ("v[3]", "there is no element 3"),
        ("q[3000]", "outside memory"),
        ("p.v", "`p->v` for a pointer"),
        ("a.nxt", "did you mean `next`?"),
        ("*i", "can be followed"),
        ("i / 0", "division by zero"),
        ("i +", "needs a value at its end"),
        ("add(1)", "has a call"),
        ("a + 1", "not a number"),
        (&"(".repeat(5000), "limit of 100 parts"),
    ] {
        at_the_end(&format!("print {expression}")).says(&[cause]);
    }
}

#[test]
fn a_name_out_of_scope_is_never_an_address() {
    for command in ["print", "watch", "set", "break :12 if"] {
        let value = if command == "set" { " 1" } else { "" };
        let ran = at_the_end(&format!("{command} face{value}; {command} dad{value}"));
        assert_eq!(all(&ran, r"(face|dad)"), "");
        ran.says(&["`face` is not in scope", "no variable `dad` in scope"]);
    }
    at_the_end("print c; break c; break dad").says(&[
        "`c` is not in scope",
        "is a variable",
        "no routine `dad`",
    ]);
    debug("a.birl", LIST, "break add; c; print big; print main.i")
        .shows(&["big = 300\n(`big` is not in scope here; this is `main.big`)", "main.i = 2\n\n"]);
}

#[test]
fn both_sides_of_set_are_expressions() {
    at_the_end("set p = p->next; set var q=&v[i]; set v[i - 0] big + 1; set k 3; set *text 300; set v 1; c")
        .shows(&["v[i - 0] = 301", "7 301"])
        .says(&["`k` is `const`", "`300` is not a value", "choose a part"]);
}

#[test]
fn constants_have_their_scope() {
    let source =
        "CONST k = 7;\nVAR x;\nPROCEDURE p;\nCONST k = -2;\n  x := k;\nBEGIN\n  CALL p\nEND.";
    debug("a.pl0", source, "print k; step; print k; up; print k")
        .shows(&["k = 7", "k = -2", "k = 7"]);
    debug("a.fs", "12 CONSTANT dozen VARIABLE n+1\ndozen n+1 !\n0 .", "n; n; print DOZEN * n+1")
        .shows(&["DOZEN * n+1 = 144"]);
}

#[test]
fn a_condition_is_of_the_frame_that_stops() {
    let source = "int walk(int n) {\n  int box[2];\n  box[0] = n;\n  if (n > 0) walk(n - 1);\n  return box[0];\n}\n\
                  int main() { printf(\"%d\", walk(4)); }";
    let ran =
        debug("a.birl", source, "break :5 if box[0] == 2 || (n > 3); c; print n; c; print n; c");
    assert_eq!(all(&ran.shows(&["Halted"]), r"n = (\d)"), "2 4");
    debug("a.birl", LIST, "break :12 if b.next->v > 0; c")
        .shows(&["Breakpoint 1.\nThe condition `b.next->v > 0` cannot be worked out here: the pointer is null."]);
}

#[test]
fn what_is_on_display_is_shown_wherever_it_is_in_scope() {
    let ran =
        debug("a.birl", FACTORIAL, "display n * 10; step; n; step; undisplay 1; n; undisplay 1");
    assert_eq!(all(&ran, r"1: n \* 10 = (.*)"), "<not in scope here> 30 30 20");
    ran.says(&["there is no display `1`"]);
}
