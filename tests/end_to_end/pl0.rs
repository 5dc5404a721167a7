//! The dialects of PL/0.

use crate::sandbox::{Ran, Sandbox};

fn run(source: &str) -> Ran {
    Sandbox::with(&[("a.pl0", source)]).run("mvn run a.pl0 -q")
}

/// What a program prints, with a blank for each line break.
#[track_caller]
fn output(source: &str) -> String {
    run(source).exits(0).says_nothing().stdout.trim_end().replace('\n', " ")
}

#[test]
fn a_hash_is_a_relation_only_where_a_condition_lacks_one() {
    for source in [
        "# it's a \"note\" {\nif 1 # 2 then ! 7. # the end",
        "var a, # first\n b; # second\nbegin a := 7 # seven\n; ! a # b\nend.",
        "if (1 + 2) * 3\n# 4 # they differ\nthen ! 7.",
        "if # left\n 1 + # more\n 2 = 3 # right\nthen ! 7.",
        "if odd 3 # it is\nthen ! 7.",
        "var odd; if odd # 1 then if odd - 1 # 0 then ! 7.",
        "var n; begin while n#7 do n := n + 1; ! n end.",
    ] {
        assert_eq!(output(source), "7", "{source}");
    }
}
