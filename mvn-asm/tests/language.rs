//! The extensions, the messages for real mistakes, and `--strict`.

use mvn_asm::{Options, Portability, assemble};
use mvn_link::Generation::{self, Classic, Modern};
use mvn_source::{Diagnostics, Locale, Sources};

/// The words in hex, if it assembles, and all messages.
fn assembled(source: &str, options: &Options) -> (Option<String>, String) {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let module = assemble(&sources.add("a.asm", source), options, &mut diagnostics);
    let words = module.map(|module| {
        module.words().map(|word| format!("{:04X}", word.value)).collect::<Vec<_>>().join(" ")
    });
    (words, diagnostics.render(&sources, Locale::English))
}

fn strict(generation: Generation) -> Options {
    let mut options = Options::default();
    options.portability = Portability::Require(generation);
    options
}

const EXTENSIONS: &[(&str, &str)] = &[
    ("LOOP\n JP LOOP", "0000"),
    ("K /1\nLOOP: JP LOOP", "0001 0002"),
    ("K /1\nLOOP:\nA:JP loop\nB : JP A", "0001 0002 0002"),
    ("LV =1\nHM", "3001 C002"),
    ("FIM HM", "C000"),
    ("K=0\nX K=7\nY K = 1\nK = 2\nK / 1F", "0000 0007 0001 0002 001F"),
    ("@/100\nX JZ/400\n$/0001\nJP X", "1400 0000 0100"),
    ("X K /1\n-X\n+X", "0001 5000 4000"),
    ("K =-5\nK /-1", "FFFB FFFF"),
    ("K 0x1F\nLV 0X10", "001F 3010"),
    ("K \"Hello\"", "4865 6C6C 6F00"),
    ("K \"a b;c\\n\" ; comment", "6120 623B 630A"),
    ("LV 'A'\nLV \"B\"\nLV ' '\nLV \"C\nK '\\n'", "3041 3042 3020 3043 000A"),
    ("T LD T+2\nLD T + /10\nE K E-T", "8002 8010 0004"),
    ("A K /1\nB K /2\nA-B K A-B+2\nK B-A", "0001 0002 0006 0002"),
    ("SO /0EE", "F0EE"),
];

#[test]
fn extensions_assemble_as_meant_and_in_silence() {
    for (source, words) in EXTENSIONS {
        assert_eq!(
            assembled(source, &Options::default()),
            (Some(words.to_string()), String::new()),
            "{source}"
        );
    }
}

#[test]
fn strict_refuses_every_extension() {
    for (source, _) in EXTENSIONS {
        for generation in [Classic, Modern] {
            let (words, messages) = assembled(&format!("{source}\n# /0\n"), &strict(generation));
            assert!(words.is_none() && messages.contains("error[portability]"), "{source}");
        }
    }
}

#[test]
fn strict_tells_the_generations_apart() {
    let classic_only = [
        "X + X",
        "X <\nJP X",
        "K 'A",
        "K @17",
        "K #101",
        "a-b JP a-b",
        "N K /0\nn K /0",
        "LD LD LD",
    ];
    let modern_only =
        ["X AD X", "< X\nJP X", "K \"AB", "K /1;c", "x JP X", "X K /0\nX K /0", "X K /0\n> X"];
    for (sources, accepts, refuses) in
        [(&classic_only[..], Classic, Modern), (&modern_only[..], Modern, Classic)]
    {
        for source in sources.iter().map(|source| format!("{source}\n# /0\n")) {
            assert!(assembled(&source, &strict(accepts)).0.is_some(), "{source}");
            assert!(assembled(&source, &strict(refuses)).0.is_none(), "{source}");
        }
    }
    assert!(assembled("HM /0\n", &strict(Classic)).1.contains("no `#` line"));
    assert!(assembled("HM\u{A0}/0\n", &strict(Modern)).1.contains("no-break"));
}

#[test]
fn each_real_mistake_gets_its_fix() {
    let mistakes = [
        ("SUB X\nX K /0", "did you mean `SB`?"),
        ("L MUL X\nX K /0", "did you mean `ML`?"),
        ("JUMP L\nL HM", "did you mean `JP`?"),
        ("ORG /100", "did you mean `@`?"),
        ("HALT", "did you mean `HM`?"),
        ("FIM HALT\nJP FIM", "did you mean `HM`?"),
        ("MOV A, B", "did you mean `MM`?"),
        ("JNZ X", "the only tests are `JZ` and `JN`"),
        ("DL X\nX K /0", "did you mean"),
        ("RES =0", "`RES K =0`"),
        ("N 5", "`N K =5`"),
        ("/10", "`K /10`"),
        ("LV 10", "`/10` for hexadecimal or `=10` for decimal"),
        ("K -5", "write `=-5`"),
        ("JP F00", "write `/F00`"),
        ("LD", "needs an operand"),
        ("RS", "name the subroutine"),
        ("LOOP JP LOPO", "did you mean `LOOP`?"),
        ("SC PRINT", "`< PRINT`"),
        ("K =0x400", "hexadecimal is written `/400`"),
        ("K =0F00", "hexadecimal is written `/0F00`"),
        ("K /1O", "letter O"),
        ("K \\0", "hexadecimal is written `/0`"),
        ("K /", "has no digits"),
        ("X LD /X", "write `X` alone"),
        ("X LD [X]", "no addressing mode"),
        ("X LD (X)", "no addressing mode"),
        ("X LD @X", "If that word is a pointer"),
        ("X K /0\nMM @ X", "If that word is a pointer"),
        ("X K /0\nLD & X", "no addressing mode"),
        ("LV #5", "write `=5`"),
        ("LV =5000", "`VALUE K =5000`, and write `LD VALUE`"),
        ("LV =-1", "`VALUE K =-1`"),
        ("K /123456789ABCDEF01", "does not fit in a word"),
        ("# a comment here", "comments start with `;`"),
        ("X LD X # load it", "comments start with `;`"),
        ("// a comment", "comments start with `;`"),
        ("K /1 K /2", "one operation with one operand"),
        ("0000 8010", "machine code"),
        ("INI ...", "still to be written"),
        ("<<<<<<< HEAD", "merge conflict"),
        ("X @ X", "takes a number"),
        ("@ /FFE\nK /1\nK /2", "does not fit in memory"),
        ("$ =3000", "`$` counts words"),
        ("K “AB”", "typographic"),
        ("< A\n< B\nK A+B", "the linker could not work out"),
    ];
    for (source, fix) in mistakes {
        let (words, messages) = assembled(source, &Options::default());
        assert!(
            words.is_none() && messages.contains(fix) && messages.contains("--> a.asm:"),
            "{source}\n{messages}"
        );
    }
}

#[test]
fn what_working_files_have_is_a_warning() {
    let cases = [
        ("X K /1\nX K /2", "duplicate-label"),
        ("N K /1\nn K /2", "label-case"),
        ("< X\n< X", "repeated-import"),
        ("K /1\n# MAIN", "undefined-end-label"),
        ("> X", "undefined-export"),
        ("K /1\n@ /0\nK /2", "overlap"),
        ("X @ /10", "label-on-origin"),
        ("K 'A'", "two-characters"),
        ("X K /0\n# JP X", "unusable-label"),
        ("X K /0\nJPX", "lone-word"),
    ];
    for (source, name) in cases {
        let (words, messages) = assembled(source, &Options::default());
        assert!(
            words.is_some() && messages.contains(&format!("warning[{name}]")),
            "{source}\n{messages}"
        );
    }
}

#[test]
fn all_errors_come_in_one_run_and_none_cascades() {
    let (_, messages) = assembled("A SUB B\nJP A\nB =5\nLD B\nJP C\nLV 7", &Options::default());
    let places: Vec<_> =
        messages.lines().filter_map(|line| line.trim().strip_prefix("--> a.asm:")).collect();
    assert_eq!(places, ["1:3", "3:3", "5:4", "6:4"]);
}

#[test]
fn reserve_can_count_bytes() {
    let mut options = Options::default();
    options.reserve_bytes = true;
    assert_eq!(assembled("$ =4\nX K X", &options).0.unwrap(), "0000 0000 0004");
}
