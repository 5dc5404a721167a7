//! Integers of 64 bits, and math.h.

use super::{prints, prints_on_the_hosts, reads_and_prints};
use crate::sandbox::Sandbox;

#[test]
fn the_value_of_an_assignment_does_not_change_later() {
    prints(
        r#"int n = 1, *p;
        long long big = 1;
        int change(void) { n = 10; big = 10; return 0; }
        int main() {
            int x, t = (x = n) + change();
            long long y; big = 1;
            long long u = (y = big) + change();
            printf("%d%d", t == x, u == y);
        }"#,
        "11",
    );
}

#[test]
fn a_leading_zero_draws_a_warning_where_it_changes_the_number() {
    let sandbox = Sandbox::with(&[("a.birl", "int main() {\n int a = 07 + 00;\n return 012; }")]);
    let ran = sandbox.run("mvn build a.birl").exits(0).says(&["it is 10", "a.birl:3", "for 12"]);
    assert_eq!(ran.stderr.matches("warning").count(), 1);
    super::refuses(&[("int main() { return 09; }", "8 and 9 are no digits")]);
}

#[test]
fn long_long_works_on_the_mvn() {
    reads_and_prints(
        r#"long long factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }
        int main() { long long n; scanf("%lld", &n); printf("%lld", factorial(20) + n++); }"#,
        "-5000000000",
        "2432902003176640000",
    );
}

/// Each operation is done at run time on values from an array, and by the compiler on constants.
#[test]
fn long_long_agrees_with_rust() {
    let values =
        [0, 1, -1, 7, -10, 0xFFFF_FFFF, 0x1_0000_0000, -0x1234_5678_9ABC, i64::MAX, i64::MIN + 1];
    let mut expected = String::new();
    let mut constants = String::new();
    for a in values {
        for b in values.into_iter().filter(|&b| b != 0) {
            let [unsigned_a, unsigned_b] = [a, b].map(i64::cast_unsigned);
            let count = b & 63;
            let bits = (a & b)
                ^ (a | !b)
                ^ (a << count)
                ^ (a >> count)
                ^ (unsigned_a >> count).cast_signed();
            let wrapped = a.wrapping_add(b) ^ a.wrapping_sub(b).wrapping_mul(a);
            let order = [a < b, unsigned_a <= unsigned_b, a == b, a != 0].map(u8::from);
            let order: String = order.iter().map(u8::to_string).collect();
            expected += &format!(
                "{wrapped} {} {} {} {bits:x} {order} {:.0} {:.0} {}\n",
                a / b,
                a % b,
                unsigned_a / unsigned_b,
                a as f64,
                unsigned_a as f32,
                (a / 4) as f64 as i64,
            );
            if b == -10 {
                constants += &format!("SHOW({a}LL, {b}LL);");
            }
        }
    }
    let again: String = expected.split_inclusive('\n').skip(3).step_by(values.len() - 1).collect();
    let list: Vec<_> = values.iter().map(|it| format!("{it}LL")).collect();
    let source = format!(
        r#"#define U(x) ((unsigned long long)(x))
        #define SHOW(a, b) printf("%lld %lld %lld %llu %llx %d%d%d%d %.0f %.0f %lld\n", \
            (long long)((U(a) + b) ^ (U(a) - b) * a), a / b, a % b, U(a) / b, \
            (a & b) ^ (a | ~b) ^ (U(a) << (b & 63)) ^ (a >> (b & 63)) ^ (U(a) >> (b & 63)), \
            a < b, U(a) <= b, a == b, !!a, (double)a, (float)U(a), (long long)(double)(a / 4))
        long long v[] = {{{}}};
        int main() {{
            for (int i = 0; i < 10; i++)
                for (int j = 0; j < 10; j++)
                    switch (v[j]) {{ case 0: break; default: SHOW(v[i], v[j]); }}
            {constants}
        }}"#,
        list.join(", ")
    );
    prints_on_the_hosts(&source, "", &(expected + &again));
}

fn results_of(call: &str, arguments: &[f64]) -> Vec<f64> {
    let source = format!(
        r#"int main() {{ double x; while (scanf("%lf", &x) == 1) printf("%.17e\n", {call}); }}"#
    );
    let input: Vec<_> = arguments.iter().map(|it| format!("{it:e}")).collect();
    let ran =
        Sandbox::with(&[("a.birl", &source)]).feed("mvn run a.birl --target ir", input.join(" "));
    let results: Vec<f64> = ran.exits(0).stdout.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(results.len(), arguments.len());
    results
}

#[test]
fn the_square_root_is_the_nearest_double() {
    let mut arguments: Vec<_> = (1..=400).map(f64::from).collect();
    let edges = [1.0, 2.0, 4.0, 1e300, 1e-300, f64::MIN_POSITIVE].into_iter();
    arguments.extend(
        edges.flat_map(|it: f64| [it.next_down(), it.next_up(), it.next_up().next_up().next_up()]),
    );
    for (x, root) in arguments.iter().zip(results_of("sqrt(x)", &arguments)) {
        assert_eq!(root, x.sqrt(), "{x:e}");
    }
    prints(r#"int main() { printf("%.16f", sqrt(2)); }"#, "1.4142135623730951");
}

#[test]
fn the_other_functions_are_within_eight_units_of_the_last_place() {
    type Function = fn(f64) -> f64;
    let functions: [(&str, Function); 19] = [
        ("exp(x)", f64::exp),
        ("log(x * x)", |x| (x * x).ln()),
        ("log10(x * x)", |x| (x * x).log10()),
        ("log2(x * x)", |x| (x * x).log2()),
        ("sin(x)", f64::sin),
        ("cos(x)", f64::cos),
        ("tan(x)", f64::tan),
        ("atan(x)", f64::atan),
        ("atan2(1, x)", |x| 1f64.atan2(x)),
        ("asin(x / 32)", |x| (x / 32.0).asin()),
        ("acos(x / 32)", |x| (x / 32.0).acos()),
        ("sinh(x)", f64::sinh),
        ("tanh(x)", f64::tanh),
        ("cbrt(x)", f64::cbrt),
        ("hypot(x, 3)", |x| x.hypot(3.0)),
        ("pow(1.5, x)", |x| 1.5f64.powf(x)),
        ("pow(x, -5)", |x| x.powf(-5.0)),
        ("fmod(x, 0.3)", |x| x % 0.3),
        ("round(x)", f64::round),
    ];
    let arguments: Vec<_> = (-12..=12).map(|n| f64::from(n * n * n) / 57.0 + 0.001).collect();
    for (call, exact) in functions {
        for (&x, result) in arguments.iter().zip(results_of(call, &arguments)) {
            assert!(result.to_bits().abs_diff(exact(x).to_bits()) <= 8, "{call} of {x}: {result}");
        }
    }
}

#[test]
fn results_that_programs_cut_to_integers_are_exact() {
    prints_on_the_hosts(
        r#"int main() {
            double two = 2, half = 0.5;
            printf("%d %d %d %d ", (int)pow(10, two), (int)pow(5, 3), (int)pow(49, half), (int)pow(-2, two + 1));
            printf("%d %d %d %d ", (int)log10(1000), (int)log2(8192), (int)cbrt(27), (int)sqrtf(81));
            printf("%.0f %.0f %.0f", round(2.5), round(-0.49999999999999994), pow(2, 64));
        }"#,
        "",
        "100 125 7 -8 3 13 3 9 3 -0 18446744073709551616",
    );
}
