//! The macros of C's headers, as the preprocessor sees them.
//!
//! The library's constants are [always there](crate::predefined), so `#if INT_MAX > 32767` knows
//! their values. But one is *defined* only after an `#include` of its header, as in C. Otherwise
//! `#ifndef INFINITY`, `#define INFINITY 9999` would leave a program with the float from math.h.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use mvn_ir::Widths;

use crate::predefined;

/// The library needs none of these, so they may be missing even if their names are in quotes.
const STANDARD: &str = "assert conio ctype errno float inttypes iso646 limits locale math stdarg \
                        stdbool stddef stdint stdio stdlib string time unistd windows";

/// How the names of each header's constants start.
const OWNERS: [(&str, &str); 10] = [
    ("float", "FLT_ DBL_"),
    ("limits", "CHAR_ SCHAR_ UCHAR_ SHRT_ USHRT_ INT_ UINT_ LONG_ ULONG_ LLONG_ ULLONG_"),
    ("locale", "LC_ NULL"),
    ("math", "M_ INFINITY NAN HUGE_VAL"),
    ("stdbool", "bool true false"),
    ("stdint inttypes", "INT8 INT16 INT32 INT64 UINT8 UINT16 UINT32 UINT64 SIZE_MAX"),
    ("stdio", "EOF BUFSIZ _IO std NULL"),
    ("stdlib", "EXIT_ RAND_MAX NULL"),
    ("stddef string", "NULL"),
    ("time", "CLOCKS_PER_SEC NULL"),
];

/// The name of a standard header without its `.h`.
pub(super) fn standard(file: &str) -> Option<&'static str> {
    STANDARD.split(' ').find(|&it| Some(it) == file.strip_suffix(".h"))
}

pub(super) struct Headers {
    widths: Widths,
    included: HashSet<&'static str>,
    defined: HashSet<&'static str>,
    /// Most programs never ask for these.
    integers: OnceCell<HashMap<&'static str, (i64, bool)>>,
}

impl Headers {
    pub(super) fn new(widths: Widths) -> Self {
        Self {
            widths,
            included: HashSet::new(),
            defined: HashSet::new(),
            integers: OnceCell::new(),
        }
    }

    pub(super) fn include(&mut self, header: &'static str) {
        if !self.included.insert(header) {
            return;
        }
        let owner = OWNERS.iter().find(|(headers, _)| headers.split(' ').any(|it| it == header));
        let Some((_, starts)) = owner else { return };
        let constants = predefined::constants(self.widths).into_iter().map(|(name, ..)| name);
        let long_longs = predefined::LONG_LONGS.map(|(name, ..)| name);
        for name in constants.chain(long_longs).chain(["bool"]) {
            if starts.split(' ').any(|start| name.starts_with(start)) {
                self.defined.insert(name);
            }
        }
    }

    pub(super) fn defines(&self, name: &str) -> bool {
        self.defined.contains(name)
    }

    pub(super) fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// The value of an integer constant, and whether it is signed.
    pub(super) fn integer(&self, name: &str) -> Option<(i64, bool)> {
        self.integers.get_or_init(|| integers(self.widths)).get(name).copied()
    }
}

fn integers(widths: Widths) -> HashMap<&'static str, (i64, bool)> {
    let mut integers = HashMap::new();
    for (name, number, is_signed) in predefined::LONG_LONGS {
        integers.insert(name, (number, is_signed));
    }
    for (name, value, ty) in predefined::constants(widths) {
        let Some(number) = value.int() else { continue };
        // The IR extends the sign of every number.
        let own_bits = if ty.is_signed() { -1 } else { (1 << (8 * value.ty().bytes())) - 1 };
        integers.insert(name, (i64::from(number) & own_bits, ty.is_signed()));
    }
    integers
}
