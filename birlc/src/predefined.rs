//! The types and constants of C's headers. They are always there, and a program may declare its own
//! with the same names.

use mvn_ir::{Type, Value, Widths};

use crate::types::{Rank, Ty};

const TYPES: [(&str, Ty); 12] = [
    ("bool", Ty::Integer(Rank::Bool, false)),
    ("size_t", Ty::SIZE),
    ("ssize_t", Ty::INT),
    ("ptrdiff_t", Ty::INT),
    ("time_t", Ty::Integer(Rank::Long, true)),
    ("clock_t", Ty::Integer(Rank::Long, true)),
    ("int8_t", Ty::Integer(Rank::SignedChar, true)),
    ("uint8_t", Ty::Integer(Rank::Char, false)),
    ("int16_t", Ty::Integer(Rank::Short, true)),
    ("uint16_t", Ty::Integer(Rank::Short, false)),
    ("int64_t", Ty::Integer(Rank::LongLong, true)),
    ("uint64_t", Ty::Integer(Rank::LongLong, false)),
];

/// The constants of 64 bits, and whether each is signed.
pub(crate) const LONG_LONGS: [(&str, i64, bool); 6] = [
    ("LLONG_MIN", i64::MIN, true),
    ("INT64_MIN", i64::MIN, true),
    ("LLONG_MAX", i64::MAX, true),
    ("INT64_MAX", i64::MAX, true),
    ("ULLONG_MAX", -1, false),
    ("UINT64_MAX", -1, false),
];

pub(crate) fn is_type(name: &str) -> bool {
    types(Widths::NARROW).any(|(known, _)| known == name)
}

pub(crate) fn types(widths: Widths) -> impl Iterator<Item = (&'static str, Ty)> {
    let address = if widths.address == Type::I16 { Rank::Short } else { Rank::Long };
    let varying = [
        ("intptr_t", Ty::Integer(address, true)),
        ("uintptr_t", Ty::Integer(address, false)),
        ("int32_t", Ty::Integer(rank_of_32_bits(widths), true)),
        ("uint32_t", Ty::Integer(rank_of_32_bits(widths), false)),
    ];
    // Nothing is ever read from a `FILE`: there are only the three standard streams.
    TYPES.into_iter().chain(varying).chain([("FILE", Ty::Void)])
}

/// Where `int` is wide enough it is chosen, as on a PC, whose programs count on that.
fn rank_of_32_bits(widths: Widths) -> Rank {
    if widths.int == Type::I32 { Rank::Int } else { Rank::Long }
}

/// What a macro of inttypes.h stands for: `PRId64` is `lld`, and `SCNu16` is `hu`.
pub(crate) fn conversion(name: &str, widths: Widths) -> Option<String> {
    let (family, rest) = name.split_at_checked(3)?;
    let (letter, bits) = rest.split_at_checked(1)?;
    let length = match (family, bits) {
        ("PRI", "8" | "16") => "",
        ("SCN", "8") => "hh",
        ("SCN", "16") => "h",
        ("PRI" | "SCN", "32") if rank_of_32_bits(widths) == Rank::Int => "",
        ("PRI" | "SCN", "32") => "l",
        ("PRI" | "SCN", "64") => "ll",
        _ => return None,
    };
    "diuoxX".contains(letter).then(|| format!("{length}{letter}"))
}

pub(crate) fn constants(widths: Widths) -> Vec<(&'static str, Value, Ty)> {
    let largest: i64 = (1 << (8 * widths.int.bytes() - 1)) - 1;
    let integers = [
        ("true", 1),
        ("false", 0),
        ("EOF", -1),
        ("EXIT_SUCCESS", 0),
        ("EXIT_FAILURE", 1),
        ("RAND_MAX", 32767),
        ("BUFSIZ", 256),
        ("_IOFBF", 0),
        ("_IOLBF", 1),
        ("_IONBF", 2),
        ("LC_CTYPE", 0),
        ("LC_NUMERIC", 1),
        ("LC_TIME", 2),
        ("LC_COLLATE", 3),
        ("LC_MONETARY", 4),
        ("LC_ALL", 6),
        ("CHAR_BIT", 8),
        ("CHAR_MIN", -128),
        ("CHAR_MAX", 127),
        ("SCHAR_MIN", -128),
        ("SCHAR_MAX", 127),
        ("UCHAR_MAX", 255),
        ("SHRT_MIN", -32768),
        ("SHRT_MAX", 32767),
        ("INT8_MIN", -128),
        ("INT8_MAX", 127),
        ("UINT8_MAX", 255),
        ("INT16_MIN", -32768),
        ("INT16_MAX", 32767),
        ("INT_MIN", !largest),
        ("INT_MAX", largest),
    ];
    let mut all = Vec::new();
    for (name, number) in integers {
        all.push((name, Value::number(widths.int, number), Ty::INT));
    }
    for name in ["UINT_MAX", "SIZE_MAX"] {
        all.push((name, Value::number(widths.int, -1), Ty::SIZE));
    }
    for name in ["USHRT_MAX", "UINT16_MAX"] {
        all.push((name, Value::i16(-1), Ty::Integer(Rank::Short, false)));
    }
    let longs: [(_, i64); 7] = [
        ("LONG_MIN", i32::MIN.into()),
        ("INT32_MIN", i32::MIN.into()),
        ("LONG_MAX", i32::MAX.into()),
        ("INT32_MAX", i32::MAX.into()),
        ("ULONG_MAX", u32::MAX.into()),
        ("UINT32_MAX", u32::MAX.into()),
        ("CLOCKS_PER_SEC", 1_000_000),
    ];
    for (name, number) in longs {
        let is_signed = number <= i32::MAX.into();
        let rank = if name.contains("INT32") { rank_of_32_bits(widths) } else { Rank::Long };
        all.push((name, Value::number(Type::I32, number), Ty::Integer(rank, is_signed)));
    }
    let singles = [
        ("FLT_MAX", f32::MAX),
        ("FLT_MIN", f32::MIN_POSITIVE),
        ("FLT_EPSILON", f32::EPSILON),
        ("INFINITY", f32::INFINITY),
        ("NAN", f32::NAN),
    ];
    for (name, number) in singles {
        all.push((name, Value::float(Type::F32, number.into()), Ty::Float));
    }
    let doubles = [
        ("DBL_MAX", f64::MAX),
        ("DBL_MIN", f64::MIN_POSITIVE),
        ("DBL_EPSILON", f64::EPSILON),
        ("HUGE_VAL", f64::INFINITY),
        ("M_PI", std::f64::consts::PI),
        ("M_PI_2", std::f64::consts::FRAC_PI_2),
        ("M_PI_4", std::f64::consts::FRAC_PI_4),
        ("M_E", std::f64::consts::E),
        ("M_SQRT2", std::f64::consts::SQRT_2),
        ("M_LN2", std::f64::consts::LN_2),
        ("M_LN10", std::f64::consts::LN_10),
    ];
    for (name, number) in doubles {
        all.push((name, Value::float(Type::F64, number), Ty::Double));
    }
    for (name, number) in [("NULL", 0), ("stdin", 1), ("stdout", 2), ("stderr", 3)] {
        all.push((name, Value::number(widths.address, number), Ty::Void.pointer()));
    }
    all
}
