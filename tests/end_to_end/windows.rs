//! What goes wrong on Windows. Most of it must hold on every system, and is tried on all.

use crate::sandbox::{Ran, Sandbox, has_tool};
use crate::support::binaries;

const SPEC: &str = "sources = ['a.asm']\n[[case]]\nname = 'one'\nexpect = { ac = 1 }\n";

fn run(sandbox: &Sandbox, arguments: &[&str]) -> Ran {
    Ran::of(sandbox.program("mvn").args(arguments), b"")
}

#[test]
fn pipes_and_files_keep_their_bytes() {
    let copy = " GD /0\n PD /100\n PD /300\n".repeat(4) + " HM /0\n";
    let sandbox = Sandbox::with(&[("a.asm", &copy)]);
    let bytes = b"\xEF\xBB\xBF\r\n\x1A\xE7\n";
    assert_eq!(sandbox.feed("mvn run a.asm --disk 0=d:e", bytes).exits(0).bytes, bytes);
    assert_eq!(sandbox.bytes("d"), bytes);
}

#[test]
fn a_compiled_program_reads_what_powershell_pipes() {
    let sandbox = Sandbox::with(&[("a.pl0", "VAR x; BEGIN IN x; OUT 2 * x END.")]);
    for target in ["mvn", "ir"] {
        sandbox.feed(&format!("mvn run a.pl0 --target {target}"), "\u{FEFF}21\r\n").prints("42\n");
    }
}

#[test]
fn names_may_have_blanks_accents_and_backslashes() {
    let sandbox =
        Sandbox::with(&[("t.toml", SPEC), ("Área de Trabalho/João/a.asm", " LV =2\n HM /0")]);
    let separator = if binaries::are_for_windows() { "\\" } else { "/" };
    let folder = format!("Área de Trabalho{separator}João");
    let source = format!("{folder}{separator}a.asm");
    run(&sandbox, &["asm", &source, "--listing"]).exits(0);
    assert_eq!(sandbox.text("Área de Trabalho/João/a.mvn"), "0000 3002\n0002 c000\n");
    run(&sandbox, &["run", &source, "--disk", &format!("0={folder}{separator}saída:e")]).exits(0);
    assert_eq!(sandbox.text("Área de Trabalho/João/saída"), "");
    // The report is the same on every system, and its replay is read by cmd too.
    run(&sandbox, &["test", "t.toml", &folder])
        .exits(1)
        .shows(&["mvn monitor \"Área de Trabalho/João/a.asm\"", "0/1  Área de Trabalho/João"]);
    sandbox
        .feed("mvn monitor", format!("p \"{source}\"\nbreak {source}:2\ncontinue\n"))
        .says_nothing()
        .shows(&["Breakpoint 1."]);
}

#[test]
fn wildcards_are_expanded_where_no_shell_does_it() {
    let sandbox = Sandbox::with(&[
        ("tests.toml", SPEC),
        ("my [class]/ana/a.asm", " LV =1\n HM /0"),
        ("my [class]/Bia/a.asm", " LV =1\n HM /0"),
    ]);
    for arguments in [&["test", "tests.toml", "my [class]/*"][..], &["test", "my [class]\\??a"]] {
        let ran = run(&sandbox, arguments);
        if binaries::are_for_windows() {
            let ran = ran.exits(0);
            assert!(ran.stdout.contains("1/1  my [class]/ana") && ran.stdout.contains("/Bia"));
        } else {
            ran.exits(1);
        }
    }
}

#[test]
fn rules_that_differ_only_in_case_get_a_file_each() {
    let sandbox = Sandbox::with(&[("g.wirth", "A = \"x\" a . a = \"y\" ."), ("out/keep", "")]);
    sandbox.run("mvn grammar g.wirth --emit jflap -o out").exits(0);
    assert!(
        sandbox.text("out/A.jff").contains(">x<") && sandbox.text("out/a~2.jff").contains(">y<")
    );
}

#[test]
fn an_output_that_is_open_is_replaced() {
    let sandbox = Sandbox::with(&[("a.asm", " HM /0"), ("a.mvn", "an older and longer text")]);
    if let Some(wine) = binaries::wine() {
        // C's `fopen` holds a file as most programs do: others may write it, but not rename over it.
        let exe = sandbox.program("mvn-asm").get_args().next().unwrap().to_owned();
        sandbox.write("mvn-asm.exe", std::fs::read(exe).unwrap());
        sandbox.write("hold.c", HOLDS_A_FILE);
        sandbox.run("x86_64-w64-mingw32-gcc hold.c -o hold.exe").exits(0);
        Ran::of(sandbox.program(wine.to_str().unwrap()).arg("hold.exe"), b"").exits(0);
    } else {
        let _open = std::fs::File::open(sandbox.path("a.mvn")).unwrap();
        sandbox.run("mvn-asm a.asm").exits(0);
    }
    assert_eq!(sandbox.text("a.mvn"), "0000 c000\n");
}

const HOLDS_A_FILE: &str = r#"
#include <stdio.h>
#include <stdlib.h>
int main(void) { return fopen("a.mvn", "r") ? system("mvn-asm.exe a.asm") : 9; }
"#;

#[test]
fn generated_c_keeps_its_bytes_and_its_depth_under_wine() {
    let Some(wine) = binaries::wine().filter(|_| has_tool("x86_64-w64-mingw32-gcc")) else {
        return;
    };
    let source = "int f(int n) { return n ? f(n - 1) + 1 : 0; }\nint main() { int c; while ((c = getchar()) >= 0) putchar(c); printf(\"%d\\n\", f(40000)); }";
    let sandbox = Sandbox::with(&[("a.birl", source)]);
    sandbox.run("mvn build a.birl --target c").exits(0);
    sandbox.run("x86_64-w64-mingw32-gcc -std=c99 -Wall -Wextra -Werror a.c -o a.exe").exits(0);
    Ran::of(sandbox.program(wine.to_str().unwrap()).arg("a.exe"), b"\xEF\xBB\xBFa\x1Ab\n")
        .exits(0)
        .prints("a\x1Ab\n40000\n");
}
