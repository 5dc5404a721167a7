//! Forth, where compiling ahead could differ from interpreting. Unless a test is about cells of
//! 16 bits or about the EWVM, the outputs are those of gforth.

use crate::sandbox::{Ran, Sandbox};
use crate::support::hosts::Hosts;

fn run(source: &str, flags: &str) -> Ran {
    Sandbox::with(&[("a.fs", source)]).feed(&format!("mvn run a.fs -q {flags}"), "ab\n")
}

#[track_caller]
fn prints_with(flags: &str, source: &str, output: &str) {
    run(source, flags).exits(0).prints(output);
}

#[track_caller]
fn prints(source: &str, output: &str) {
    for flags in ["", "--target ir -O0"] {
        prints_with(flags, source, output);
    }
}

#[test]
fn a_word_needs_only_the_cells_of_the_path_that_it_takes() {
    let replace = ": replace if drop 1 then ;";
    prints(&format!("{replace} : main 0 replace 7 . ; main"), "7 ");
    prints(&format!("{replace} 2 0 do 0 replace loop 5 key replace ."), "1 ");
    prints(": sum 0 ?do over + loop ; : go key 0= sum ; go depth .", "0 ");
    prints(": quit? if 3 . bye then ; : f quit? drop ; key f", "3 ");
    run(&format!("{replace} : main key replace ; main"), "").exits(3).says(&["underflow"]);
}

#[test]
fn execute_chooses_among_words_of_any_effects() {
    let words = ": greet .\" hi \" ; : square dup * ; defer first defer second";
    let set = "' greet is first ' square is second";
    prints(&format!("{words} {set} : main first 5 second . ; main"), "hi 25 ");
    prints(
        "create t ' cr , ' swap , ' rot , : go cells t + @ execute ; 0 go 1 2 1 go . .",
        "\n1 2 ",
    );
}

#[track_caller]
fn prints_on_the_ewvm(source: &str, output: &str) {
    prints_with("--target ewvm", source, output);
}

#[test]
fn the_ewvm_counts_the_callers_cells() {
    prints_on_the_ewvm(": total depth 1- 0 do + loop ; 1 2 3 total .", "6 ");
    prints_on_the_ewvm(": show .s ; 1 2 show 3 show drop drop", "<2> 1 2 <3> 1 2 3 ");
    prints_on_the_ewvm(": n depth . ; : f 1 n 2 3 bye ; 9 f", "2 ");
}

#[test]
fn the_ewvm_computes_with_large_numbers_as_the_real_one_does() {
    let factorial = ": ! 1 swap 1+ 1 do i * loop ;";
    prints_on_the_ewvm(
        &format!("{factorial} 13 ! 2 / . 15 ! -11 / ."),
        "3113510400 -118879488000 ",
    );
    prints_on_the_ewvm(&format!("{factorial} 25 ! ."), "1.5511210043330986e+25 ");
    run("1 0 / .", "--target ewvm").exits(3).says(&["`div`"]);
}

#[test]
fn literals_and_constants_do_not_wrap_on_the_ewvm() {
    prints_on_the_ewvm("40000 . 20000 20000 + 40000 = . 100000 u.", "40000 -1 100000 ");
    prints_on_the_ewvm("300 300 * constant area area . -70000 value v v .", "90000 -70000 ");
    prints_on_the_ewvm("create t 5000000000 , 7 c, t @ . t cell+ c@ .", "5000000000 7 ");
    run("9007199254740993 .", "--target ewvm").exits(1).says(&["does not fit", "a.fs:1:1"]);
}

#[test]
fn strings_lie_outside_the_data_space() {
    prints("create size s\" abc\" nip c, size c@ .", "3 ");
    prints("create t s\" one\" , , s\" three\" , , t 2@ type t 2 cells + 2@ type", "onethree");
    prints("here s\" abc\" 2drop here - .", "0 ");
    prints_on_the_ewvm("create t s\" one\" , , t 2@ type", "one");
}

#[test]
fn the_memory_past_here_is_the_programs_own() {
    prints("7 here ! here @ .", "7 ");
    prints("here 600 66 fill here 599 + c@ . 1 2 + .", "66 3 ");
    prints("here 80 accept here swap type s\" !\" type", "ab!");
    prints("here constant line : ask line 80 accept ; ask line swap type", "ab");
    prints("7 here ! here @ . create x 5 , x @ .", "7 5 ");
    prints_on_the_ewvm(": f 3 0 do i . loop ; 7 here ! f here @ .", "0 1 2 7 ");
}

#[test]
fn allot_keeps_what_was_stored_before_it() {
    prints(": filled dup here swap 9 fill allot ; create row 10 filled row 3 + c@ .", "9 ");
    prints("create row here 4 65 fill 4 allot row 4 type", "AAAA");
    prints("create x 1 , x @ . -1 cells allot 2 , x @ .", "1 2 ");
    prints("variable v : set 258 v ! 3 v c! 0 allot ; set v cell+ 1- c@ .", "2 ");
}

#[test]
fn pictured_output_and_pad_work_while_compiling() {
    prints("123 0 <# #s #> nip constant digits digits .", "3 ");
    prints(": sized hex 255 . decimal create ; sized x 10 .", "FF 10 ");
    prints("5 pad ! pad @ constant five five . pad @ .", "5 5 ");
    prints(": digits 0 <# #s #> 0 allot ; 45 digits type", "45");
}

#[test]
fn cells_have_32_bits_only_on_request() {
    let factorial = ": f 1 11 1 do i * loop ; f . 1 cells .";
    prints_with("--int-bits 32", factorial, "3628800 4 ");
    prints(factorial, "24320 2 ");
    let sandbox = Sandbox::with(&[("a.fs", factorial)]);
    for (flags, output) in [("", "24320 2 "), ("--int-bits 32", "3628800 4 ")] {
        for (_, ran) in Hosts::find().run(&sandbox, &format!("a.fs {flags}"), b"") {
            ran.exits(0).prints(output);
        }
    }
    run("100000 .", "").exits(1).says(&["--int-bits 32"]);
}

#[test]
fn wide_cells_go_through_memory_and_the_stack() {
    let wide = |source, output| prints_with("--int-bits 32", source, output);
    wide("create t 100000 , -5 , t 2@ . . 70000 pad ! pad @ .", "100000 -5 70000 ");
    wide(": pile 0 do i 65536 * loop ; 3 pile .s 1 20 lshift .", "<3> 0 65536 131072 1048576 ");
    wide("variable v 3 v ! 16 base ! v @ base @ * 0= . decimal", "0 ");
    run(": flood begin 1 again ; flood", "--int-bits 32").exits(3).says(&["overflow"]);
    run("variable v 1 c, 1 c, : flood begin v again ; flood", "--int-bits 32")
        .exits(3)
        .says(&["overflow"]);
}

#[test]
fn wide_doubles_have_64_bits() {
    let wide = |source, output| prints_with("--int-bits 32 --target ir", source, output);
    wide("4294967295. 1. d+ d. 0. 1. d- d.", "4294967296 -1 ");
    wide(
        "-2000000000 2000000000 m* 2dup d. 2000000001 fm/mod . .",
        "-4000000000000000000 -2000000000 2000000000 ",
    );
    wide("-1 -1 um* -1 um/mod u. . 100000 100000 300 */ .", "4294967295 0 33333333 ");
}

#[track_caller]
fn refuses(source: &str, pieces: &[&str]) {
    run(source, "").exits(1).says(pieces);
}

#[test]
fn immediate_words_extend_the_compiler() {
    let unless = ": unless postpone 0= postpone if ; immediate";
    prints(&format!("{unless} : t unless .\" no \" then ; 0 t key t"), "no ");
    prints(": five 5 postpone literal ; immediate : f five five * ; f .", "25 ");
    prints(": times 0 do dup compile, loop drop ; : f [ ' 2* 3 times ] ; key f .", "776 ");
    prints(": now .\" now \" ; immediate 1 . : f now 3 . ; 2 . f", "1 now 2 3 ");
    prints(": mode state @ 0<> . ; immediate mode : f mode [ mode ] ;", "0 -1 0 ");
    prints(": const >r : r> postpone literal postpone ; ; 7 const seven seven .", "7 ");
    prints(
        ": adder >r :noname r> postpone literal postpone + postpone ; ; 1 4 adder execute .",
        "5 ",
    );
    prints(": rem postpone \\ ; immediate rem 1 .\n2 .", "2 ");
    prints(": f c\" dup\" find nip . c\" if\" find nip . c\" lost\" find nip . ; f", "-1 1 0 ");
    prints_on_the_ewvm(&format!("{unless} : t unless 1 . then ; 0 t"), "1 ");
    refuses(&format!("{unless} 0 unless"), &["`unless` only makes sense inside a definition"]);
    refuses(": ask key ; immediate : f ask ;", &["depends on input"]);
    prints(": seven : 7 postpone literal postpone ; ; seven s s .", "7 ");
    refuses(": a 1 : b 2 ;", &["cannot start here"]);
    refuses(": many begin postpone dup again ; immediate : f many ;", &["500000 operations"]);
}

#[test]
fn a_defining_word_has_a_token() {
    prints("' variable execute v 3 v ! v @ . 4 ' . execute", "3 4 ");
    refuses("defer d ' here is d d .", &["while the program runs", "a.fs:1:21"]);
}

#[test]
fn words_can_read_the_source() {
    prints(": say parse-name type ; say hello 1 . parse-name there type", "hello1 there");
    prints(": upto [char] | parse ; upto a b| type char , word ,,x y, count type", "a bx y");
    prints(": initial bl word 1+ c@ postpone literal ; immediate : f initial zed ; f .", "122 ");
    prints("source type\n>in @ . 2 >in +! 9 5 .", "source type6 5 ");
    prints(": skip refill drop ; skip 1 .\n2 .", "2 ");
    prints("variable n : again? 1 n +! n @ 3 < if 0 >in ! then ;\nn @ . again?", "0 1 2 ");
    prints(": twice save-input parse-name type restore-input . ; twice 7 .", "70 7 ");
    refuses(": back 0 >in ! ;\nback", &["limit of"]);
}

#[test]
fn evaluate_reads_a_string_while_compiling() {
    prints("s\" : sq dup * ; key sq .\" evaluate 3 sq .", "9409 9 ");
    prints(": plus s\" 1 +\" evaluate ; immediate : f plus plus ; key f . 1 plus .", "99 2 ");
    prints(": each 3 0 do i s\" 10 * .\" evaluate loop ; each", "0 10 20 ");
    prints("s\" hex ff .\" evaluate", "FF ");
    refuses("1 .\ns\" lost\" evaluate", &["undefined word `lost`", "a.fs:2:10"]);
    refuses("pad 9 accept pad swap evaluate", &["depends on input"]);
    refuses(": spin begin s\" \" evaluate again ; spin", &["20 million"]);
    refuses(": self s\" self\" evaluate ; self", &["32 levels"]);
    refuses(": open s\" 1 if\" evaluate ; open", &["never closed"]);
}

#[test]
fn files_are_included_while_compiling() {
    let sandbox = Sandbox::with(&[
        ("a.fs", "include lib/b.fs s\" lib/b.fs\" included require lib/c.fs 3 sq . \\ end"),
        ("lib/b.fs", "require c.fs 1 ."),
        ("lib/c.fs", ": sq dup * ; 2 . \\ no newline"),
        ("bad.fs", "1 .\ninclude lib/worse.fs"),
        ("lib/worse.fs", "\n\nlost"),
        ("self.fs", "include self.fs include self.fs"),
    ]);
    for flags in ["", "-Og", "--target ewvm"] {
        sandbox.run(&format!("mvn run a.fs -q {flags}")).exits(0).prints("2 1 1 9 ");
    }
    sandbox.run("mvn run bad.fs").exits(1).says(&["worse.fs:3:1", "included here"]);
    sandbox.run("mvn run self.fs").exits(1).says(&["32 levels"]);
    refuses("include none.fs", &["none.fs", "a.fs:1:9"]);
    refuses(": load s\" a.fs\" included ;", &["not supported: `INCLUDED` in a definition"]);
}

#[test]
fn the_kin_of_do_skip_an_empty_range() {
    let cases = [
        (": f +do i . loop ; 3 0 f 0 3 f 2 2 f 1 -1 f", "0 1 2 -1 0 "),
        (": f u+do i . loop ; 3 1 f 1 -1 f", "1 2 "),
        (": f -do i . 2 -loop ; 0 4 f 0 5 f 4 0 f -2 -1 f", "4 2 5 3 1 -1 "),
        (": f u-do i . i 2 = if leave then 1 -loop ; 0 4 f -1 1 f", "4 3 2 "),
    ];
    for (source, output) in cases {
        prints(source, output);
        prints_on_the_ewvm(source, output);
    }
}

#[test]
fn the_double_words() {
    for flags in ["", "--int-bits 32 --target ir"] {
        let prints = |source, output| prints_with(flags, source, output);
        prints("5. 7. dmax d. 5. -7. dmin d. 1.5 d. -131073. d2/ d.", "7 -7 15 -65537 ");
        prints(
            "1. -1. du< . 1. 2. d<> . 2. 2. d<= . 65536. d0> . 70000. ud.",
            "-1 -1 -1 -1 70000 ",
        );
        prints("1000000000. 30000 20000 m*/ d. -5. 7 11 m*/ d.", "1500000000 -4 ");
        prints("1. 2value v : f [ 70000. ] 2literal to v ; v d. f v d.", "1 70000 ");
    }
}

#[test]
fn the_core_extension_words() {
    prints(
        "defer d ' 1+ is d 1 action-of d execute . ' 2* ' d defer! 4 ' d defer@ execute .",
        "2 8 ",
    );
    prints(": f 1 ; here marker m : f 2 ; variable v f . m f . here = .", "2 1 -1 ");
    prints(r#"s\" a\tb\x41\"\\" type unused 1 allot unused - ."#, "a\tbA\"\\1 ");
    refuses("marker m : f ; m f", &["undefined word `f`"]);
    refuses(r#"s\" \y""#, &["unknown escape"]);
}

#[test]
fn allocate_throw_and_read_line() {
    prints("create x 4 allocate throw constant p 1 , key p ! p @ . x @ . p free .", "97 1 0 ");
    prints(": f pad 9 stdin read-line throw . pad swap type ; f f", "-1 ab0 ");
    run("key throw", "").exits(3);
    refuses("key allocate", &["depends on input"]);
}

#[test]
fn other_standard_words_are_refused_by_name() {
    for word in ["fsqrt", "1.5e0", "open-file", "at-xy", "[if]", "wordlist", "begin-structure"] {
        refuses(&format!(": f {word} ;"), &[&format!("not supported: `{word}`")]);
    }
    prints(": page 7 . ; page", "7 ");
}

#[test]
fn the_tester_tells_passes_from_failures() {
    let tester = include_str!("../cases/tester.fs");
    let suite = "TESTING three tests\nT{ 1 2 SWAP -> 2 1 }T T{ 1 -> 2 }T T{ 1 1 -> 1 }T REPORT";
    prints(&format!("{tester}{suite}"), "FAILED: test 2 \nFAILED: test 3 \n1 of 3 passed\n");
}

#[test]
fn the_tree_is_shown_for_either_width_of_cell() {
    let sandbox = Sandbox::with(&[("a.fs", "100000 ."), ("b.fs", "lost")]);
    sandbox.run("mvn build a.fs --emit ast --int-bits 32").exits(0).shows(&["100000"]);
    sandbox.run("mvn build b.fs --emit ast").exits(1).says(&["`lost`"]);
}
