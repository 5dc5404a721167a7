//! Each target's arithmetic and number formats against Rust's own, on edge and random values.

use crate::random::Dice;
use crate::sandbox::Sandbox;
use crate::support::hosts::Hosts;

/// Runs `body` for each line of input, on every target, and compares the lines that it prints.
fn compare(
    declarations: &str,
    scan: &str,
    body: &str,
    rows: impl IntoIterator<Item = (String, String)>,
) {
    let source = format!(
        "HORA DO SHOW\n{declarations}\nNEGATIVA BAMBAM (scanf({scan}) > 0)\n{body}\nBIRL\nBIRL"
    );
    let (inputs, expected): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
    let (sandbox, input) = (Sandbox::with(&[("a.birl", &source)]), inputs.join("\n"));
    let mut runs = Hosts::find().run(&sandbox, "a.birl --int-bits 16", input.as_bytes());
    runs.extend(["mvn", "ir"].map(|it| {
        (it, sandbox.feed(&format!("mvn run a.birl --target {it} --max-steps 0"), &input))
    }));
    for (target, ran) in runs {
        let output = ran.exits(0).stdout;
        for ((got, expected), input) in output.lines().zip(&expected).zip(&inputs) {
            assert_eq!(got, expected, "{input} on {target}");
        }
        assert_eq!(output.lines().count(), expected.len());
    }
}

/// Every pair of edges, then random pairs.
fn pairs(edges: &[u64], mut random: impl FnMut(&mut Dice) -> u64) -> Vec<(u64, u64)> {
    let mut dice = Dice::new(1);
    let all = edges.iter().flat_map(|&left| edges.iter().map(move |&right| (left, right)));
    all.chain((0..1500).map(|_| (random(&mut dice), random(&mut dice)))).collect()
}

macro_rules! integers {
    ($test:ident, $signed:ty, $unsigned:ty, $name:literal, $size:literal) => {
        #[test]
        fn $test() {
            let top = u64::from(<$unsigned>::MAX);
            let edges = [0, 1, 2, 10, 255, 256, 0x7FFF, 0x8000, 0xFFFF, top / 2, top / 2 + 1, top - 1, top];
            let random = |dice: &mut Dice| (dice.bits() as $signed >> dice.below(<$signed>::BITS as usize)) as u64;
            let rows = pairs(&edges, random).into_iter().map(|(a, b)| {
                let (a, b, u, v) = (a as $signed, b as $signed, a as $unsigned, b as $unsigned);
                let count = v as u32 % <$signed>::BITS;
                let signed = [a.wrapping_add(b), a.wrapping_sub(b), a.wrapping_mul(b), a & b, a | b, a ^ b, a << count, a >> count];
                let flags = [a < b, a <= b, a == b, u < v, u >= v].map(|it| u8::from(it).to_string()).concat();
                let quotients = if b == 0 { String::new() } else { format!("{} {} {} {}", a.wrapping_div(b), a.wrapping_rem(b), u / v, u % v) };
                (format!("{a} {v:x}"), format!("{} {:o} {flags} {quotients}", signed.map(|it| it.to_string()).join(" "), u >> count))
            });
            let body = r#"u = a; b = v; n = v % (8 * sizeof a);
                printf("%Ld %Ld %Ld %Ld %Ld %Ld %Ld %Ld %Lo ", a + b, a - b, a * b, a & b, a | b, a ^ b, a << n, a >> n, u >> n);
                printf("%d%d%d%d%d ", a < b, a <= b, a == b, u < v, u >= v);
                ELE QUE A GENTE QUER? (b) printf("%Ld %Ld %Lu %Lu", a / b, a % b, u / v, u % v); BIRL
                printf("\n");"#;
            let declarations = concat!($name, " a, b; BICEPS ", $name, " u, v; MONSTRO n;");
            compare(declarations, &r#""%Ld %Lx", &a, &v"#.replace('L', $size), &body.replace("%L", concat!("%", $size)), rows);
        }
    };
}

integers!(words, i16, u16, "MONSTRO", "");
integers!(longs, i32, u32, "MONSTRAO", "l");

macro_rules! floats {
    ($test:ident, $text_test:ident, $float:ty, $bits:ty, $name:literal, $conversion:literal) => {
        #[test]
        fn $test() {
            let edges = [0.0, -0.0, 1.0, -1.0, 3.0, 0.1, 1.0 + <$float>::EPSILON, <$float>::EPSILON / 2.0, <$float>::MAX, <$float>::MIN_POSITIVE, <$float>::from_bits(1), <$float>::from_bits(3), <$float>::INFINITY, <$float>::NEG_INFINITY, <$float>::NAN];
            let random = |dice: &mut Dice| match dice.below(3) {
                0 => dice.bits(),
                1 => (dice.bits() as $bits >> 7).into(),
                _ => (dice.bits() as i32 as $float / (1 + dice.below(999)) as $float).to_bits().into(),
            };
            let words = |it: $float| it.to_be_bytes().chunks(2).map(|it| format!("{:x} ", u16::from_be_bytes([it[0], it[1]]))).collect::<String>();
            let rows = pairs(&edges.map(|it| it.to_bits().into()), random).into_iter().map(|(a, b)| {
                let (a, b) = (<$float>::from_bits(a as $bits), <$float>::from_bits(b as $bits));
                let results = [a + b, a - b, a * b, a / b, a as f32 as $float].map(|it| if it.is_nan() { "nan ".to_owned() } else { words(it) });
                let whole = if a.abs() < 2e9 { a as i32 } else { 0 };
                (words(a) + &words(b), format!("{}{}{}{}", results.concat(), words(whole as $float), u8::from(a < b), u8::from(a == b)))
            });
            let body = r#"for (i = 1; i < sizeof x / 2; i++) scanf("%x", in + i); BIRL
                r[0] = x[0] + x[1]; r[1] = x[0] - x[1]; r[2] = x[0] * x[1]; r[3] = x[0] / x[1]; r[4] = (TRAPEZIO) x[0];
                r[5] = x[0] < 2e9f && x[0] > -2e9f ? (MONSTRAO) x[0] : 0;
                for (i = 0; i < 6; i++)
                    if (r[i] != r[i]) printf("nan "); continue; BIRL
                    for (j = 0; j < sizeof *r / 2; j++) printf("%x ", ((BICEPS MONSTRO *) (r + i))[j]); BIRL
                BIRL
                printf("%d%d\n", x[0] < x[1], x[0] == x[1]);"#.replace("for", "MAIS QUERO MAIS").replace("if", "ELE QUE A GENTE QUER?");
            compare(concat!($name, " x[2], r[6]; BICEPS MONSTRO *in = (BICEPS MONSTRO *) x, i, j;"), r#""%x", in"#, &body, rows);
        }

        #[test]
        fn $text_test() {
            let mut dice = Dice::new(2);
            let edges = "0 -0 0.5 1.5 2.5 0.125 0.375 .1 7. 999.9995 1e3 -1.25E-2 16777217 1e20".split(' ').map(str::to_owned);
            let random: Vec<_> = (0..300).map(|_| format!("{}.{}", dice.bits() as i32 >> dice.below(31), dice.below(10_000))).collect();
            let rows = edges.chain(random).map(|text| {
                let x: $float = text.parse().unwrap();
                (text, format!("{x:.6} {x:.0} {x:+09.2}|{x:<20.12}|"))
            });
            compare(concat!($name, " x;"), concat!("\"%", $conversion, "\", &x"), r#"printf("%f %.0f %+09.2f|%-20.12f|\n", x, x, x, x);"#, rows);
        }
    };
}

floats!(singles, singles_as_text, f32, u32, "TRAPEZIO", "f");
floats!(doubles, doubles_as_text, f64, u64, "TRAPEZIO DESCENDENTE", "lf");
