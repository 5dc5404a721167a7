//! Functions that call themselves, in the shapes that the optimiser looks for and in near misses.
//!
//! One parameter, `n`, brings the recursion to an end. The others are passed on unchanged, stepped,
//! swapped or mixed, and everything is read again after the calls, where a lost value shows.

use super::Dice;

/// Seven calls deep, each with a return address, four parameters, an array and temporaries.
pub(super) const MOST_STACK_BYTES: usize = 7 * 16 * 4;

/// How `n` gets from where it starts to the base case.
struct Descent {
    starts: &'static str,
    base_case: &'static str,
    steps: &'static str,
}

const DESCENTS: [Descent; 7] = [
    Descent { starts: "0 3 4", base_case: "n == 0", steps: "n-1" },
    Descent { starts: "4 read/3", base_case: "n <= 0", steps: "n-1 n-1 n-2" },
    Descent { starts: "5 read-8", base_case: "n < 2", steps: "n-1 n-2" },
    Descent { starts: "0 -1 read-11", base_case: "n >= 3", steps: "n+1 1+n n+2" },
    Descent { starts: "32763", base_case: "n == 32767", steps: "n+1" },
    Descent { starts: "9 read -read", base_case: "n == 0", steps: "n/2 n/3" },
    Descent { starts: "8 read", base_case: "n == 0", steps: "21%n" },
];

struct Writer<'a> {
    dice: &'a mut Dice,
    descent: &'static Descent,
    /// The parameters of `f`, in order.
    order: Vec<char>,
}

pub(super) fn program(dice: &mut Dice) -> String {
    let descent = &DESCENTS[dice.below(DESCENTS.len())];
    let mut order = vec!['a', 'b', 'c'];
    order.insert(dice.below(4), 'n');
    let mut writer = Writer { dice, descent, order };
    writer.functions() + &writer.main()
}

impl Writer<'_> {
    fn functions(&mut self) -> String {
        let type_of_c = self.dice.pick("int int int char long unsigned");
        let declare =
            |name: &char| format!("{} {name}", if *name == 'c' { type_of_c } else { "int" });
        let parameters = self.order.iter().map(declare).collect::<Vec<_>>().join(", ");
        let names = self.order.iter().map(char::to_string).collect::<Vec<_>>().join(", ");
        let (test, result) = (self.descent.base_case, self.dice.pick("a b 1 a+b n"));
        format!(
            "int g;
             int f({parameters});
             void show(int x) {{ printf(\"%d \", x); }}
             int through({parameters}) {{ g++; return f({names}); }}
             int f({parameters}) {{
                 if ({test}) return {result};
                 {}
             }}\n",
            self.body()
        )
    }

    fn body(&mut self) -> String {
        let (first, second) = (self.call(), self.call());
        let (before, between, after) = (self.statement(), self.statement(), self.statement());
        let value = self.dice.pick("a b c n a-b n+1 g");
        match self.dice.below(8) {
            0 => format!("{before} return {first};"),
            1 => format!("{before} if (a < b) return {first}; return {second};"),
            2 => format!("{before} return {first} + {value};"),
            3 => format!("int r = {first}; {between} r -= {second}; return r + {value};"),
            4 => format!("{first}; {between} {second}; {after} return {value};"),
            5 => format!("if (a & 1) {first}; else {between} {after} return {value};"),
            6 => format!("for (int i = 0; i < 2; i++) {{ {first}; {after} }} return {value};"),
            _ => format!("int v[2] = {{a, n}}; {first}; show(v[b & 1]); return {value};"),
        }
    }

    fn statement(&mut self) -> &'static str {
        self.dice.pick("; ; show(n); show(a); show(b); show(c); show(a+b-n); g+=a; g=g*3+n; b++;")
    }

    fn call(&mut self) -> String {
        let n = self.dice.pick(self.descent.steps);
        let a = self.dice.pick("a a a a+1 a-3 b 6-a-b a+n a+b -a 7 a*2 g");
        let b = self.dice.pick("b b b b+1 a 6-a-b b-a b+c n 32767-b 2");
        let c = self.dice.pick("c c c c+1 c-100 a c+b 5");
        let callee = self.dice.pick("f f f f f f f through");
        format!("{callee}({})", self.arguments(n, [a, b, c]))
    }

    fn arguments(&self, n: &str, [a, b, c]: [&str; 3]) -> String {
        let argument = |name: &char| match name {
            'a' => a,
            'b' => b,
            'c' => c,
            _ => n,
        };
        self.order.iter().map(argument).collect::<Vec<_>>().join(", ")
    }

    fn main(&mut self) -> String {
        let constants = [(); 3].map(|()| self.dice.pick("1 2 3 0 -5 32767 read"));
        let mut calls = String::new();
        for _ in 0..=self.dice.below(2) {
            let n = self.dice.pick(self.descent.starts);
            calls += &format!("show(f({}));\n", self.arguments(n, constants));
        }
        let rounds = self.dice.pick("1 2");
        format!(
            "int main() {{
                 int read;
                 scanf(\"%d\", &read);
                 for (int round = 0; round < {rounds}; round++) {{ {calls} }}
                 show(g);
             }}\n"
        )
    }
}
