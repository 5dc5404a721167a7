use super::Dice;

const TYPES: [&str; 7] =
    ["MONSTRO", "MONSTRO", "MONSTRO", "BICEPS MONSTRO", "FRANGO", "BICEPS FRANGO", "MONSTRAO"];

/// `f` and `h` are at most five calls deep between them. Each keeps about a dozen variables, a
/// struct, a return address and a few temporaries, of at most four bytes each.
pub(super) const MOST_STACK_BYTES: usize = 5 * 22 * 4;

/// All of them at once would not fit in the machine.
#[derive(Clone, Copy, PartialEq)]
enum Theme {
    Integers,
    Pointers,
    Structs,
    Floats,
}

/// Every routine has variables of the same names, so that any statement may stand in any of them.
struct Writer<'a> {
    dice: &'a mut Dice,
    theme: Theme,
    /// The type of `m`, which `q` points to.
    pointee: &'static str,
    is_in_main: bool,
}

pub(super) fn program(dice: &mut Dice) -> String {
    let theme = [Theme::Integers, Theme::Pointers, Theme::Structs, Theme::Floats][dice.below(4)];
    let mut writer = Writer { dice, theme, pointee: "MONSTRO", is_in_main: false };
    writer.pointee = writer.ty();
    writer.globals() + &writer.routines() + &writer.main()
}

impl Writer<'_> {
    fn ty(&mut self) -> &'static str {
        // Floats leave no room for the routines of 32 bits.
        TYPES[self.dice.below(TYPES.len() - usize::from(self.theme == Theme::Floats))]
    }

    fn number(&mut self) -> &'static str {
        self.dice.pick("0 1 1 2 3 5 7 8 10 16 -1 -3 100 127 128 255 256 4095 4096 30000 -30000 32767 0x8000 0xFFFF")
    }

    fn declare(&mut self, names: &str) -> String {
        names
            .split(' ')
            .map(|name| format!("{} {name} = {};\n", self.ty(), self.number()))
            .collect()
    }

    fn globals(&mut self) -> String {
        let text = format!("{} v[4] = {{1, -2, 3}};\n{}", self.ty(), self.declare("g"));
        if self.theme != Theme::Structs {
            return text;
        }
        text + &format!(
            "struct node {{ MONSTRO key; {} w; struct node *next; }};\n\
             struct node ring[2] = {{{{1, 2, &ring[1]}}, {{3, 4, &ring[0]}}}};\n",
            self.ty()
        )
    }

    /// The theme's own parameter, `x` or `q` or `p`.
    fn parameter(&self) -> String {
        match self.theme {
            Theme::Integers => "MONSTRO x".to_owned(),
            Theme::Pointers => format!("{} *q", self.pointee),
            Theme::Structs => "struct node *p".to_owned(),
            Theme::Floats => "TRAPEZIO x".to_owned(),
        }
    }

    /// No pointer outlives what it points to: a struct's `next` is always in the ring.
    fn argument(&mut self) -> &'static str {
        match self.theme {
            Theme::Integers => self.dice.pick("x a 3"),
            Theme::Pointers => self.dice.pick("q &m"),
            Theme::Structs => self.dice.pick("p &s p->next"),
            Theme::Floats => self.dice.pick("x 0.1f -x"),
        }
    }

    fn locals(&mut self) -> String {
        let pointee = self.pointee;
        let own = match self.theme {
            Theme::Pointers => format!("{pointee} m = {};\n", self.number()),
            Theme::Structs => format!("struct node s = {{{}, 9, &ring[1]}};\n", self.number()),
            _ => String::new(),
        };
        format!("{}{own}MONSTRO i1, i2;\n", self.declare("c"))
    }

    fn call(&mut self, routine: &str, depth: &str) -> String {
        format!("{routine}({}, {}, {depth}, {})", self.value(1), self.value(0), self.argument())
    }

    /// `f` calls itself, or else `h`, which calls `f`.
    fn routines(&mut self) -> String {
        if self.dice.below(2) == 0 {
            return self.routine("f", "f", 1);
        }
        self.routine("f", "h", 0) + &self.routine("h", "f", 0)
    }

    fn routine(&mut self, name: &str, callee: &str, nesting: usize) -> String {
        format!(
            "OH O HOME AI PO ({} {name}({} a, {} b, MONSTRO n, {}))\n{}{}\n\
             ELE QUE A GENTE QUER? (n > 0)\nc = {} - {};\nBIRL\nBORA CUMPADE {};\nBIRL\n",
            self.ty(),
            self.ty(),
            self.ty(),
            self.parameter(),
            self.locals(),
            self.statement(nesting),
            self.call(callee, "n - 1"),
            self.value(0),
            self.value(1 + nesting)
        )
    }

    fn main(&mut self) -> String {
        self.is_in_main = true;
        let first = match self.theme {
            Theme::Pointers => "&m",
            Theme::Structs => "&s",
            Theme::Floats => "2.5f",
            Theme::Integers => "4",
        };
        let variables =
            format!("{}{}{} = {first};\n", self.declare("a b"), self.locals(), self.parameter());
        let (read, body, results) = if self.theme == Theme::Floats {
            ("a += getchar();", self.block(2, 1), "\"%d %d\", a + b + c, (MONSTRO) x")
        } else {
            (
                "QUE QUE CE QUER MONSTRAO? (\"%d\", &i1);\na += i1;",
                self.block(if self.theme == Theme::Integers { 4 } else { 3 }, 2),
                "\"%lx %lx %lx\", (MONSTRAO) a + b, (MONSTRAO) c, (MONSTRAO) g + v[1]",
            )
        };
        let call = self.call("f", "2");
        format!(
            "HORA DO SHOW\n{variables}{read}\n{body}\nb += {call};\n\
             CE QUER VER ESSA PORRA? ({results});\nBORA CUMPADE 0;\nBIRL\n"
        )
    }

    fn place(&mut self) -> String {
        match (self.dice.below(6), self.theme) {
            (0, _) => format!("v[{} & 3]", self.dice.pick("a b c 1 2")),
            (1 | 2, Theme::Pointers) => self.dice.pick("(*q) q[0] m").to_owned(),
            (1 | 2, Theme::Structs) => {
                self.dice.pick("p->key p->w s.w p->next->key ring[1].w").to_owned()
            }
            _ => self.dice.pick("a b c g").to_owned(),
        }
    }

    fn value(&mut self, depth: usize) -> String {
        if depth == 0 {
            return if self.dice.below(3) == 0 { self.number().to_owned() } else { self.place() };
        }
        let depths = [self.dice.below(depth), self.dice.below(depth)];
        let [left, right] = depths.map(|depth| self.value(depth));
        let dice = &mut *self.dice;
        match dice.below(10) {
            _ if self.theme == Theme::Floats => format!("({left} {} {right})", dice.pick("+ - *")),
            0 => format!("({} {left})", dice.pick("- ~ ! (FRANGO) (MONSTRO) (MONSTRAO)")),
            1 => format!("({left} {} ({right} | 1))", dice.pick("/ %")),
            2 => format!("({left} {} {})", dice.pick("<< >> / % &"), dice.pick("1 2 3 4 8 15")),
            3 => format!("({} ? {left} : {right})", self.condition(depth - 1)),
            4 => self.condition(depth - 1),
            _ => format!("({left} {} {right})", dice.pick("+ + - - * & | ^")),
        }
    }

    fn condition(&mut self, depth: usize) -> String {
        if depth > 0 && self.dice.below(3) == 0 {
            let joint = self.dice.pick("&& ||");
            return format!(
                "({} {joint} {})",
                self.condition(depth - 1),
                self.condition(depth - 1)
            );
        }
        let is_float = self.theme == Theme::Floats && self.dice.below(2) == 0;
        let left = if is_float { "x".to_owned() } else { self.value(depth) };
        format!("({left} {} {})", self.dice.pick("< <= > >= == !="), self.value(0))
    }

    fn block(&mut self, most: usize, nesting: usize) -> String {
        let count = 1 + self.dice.below(most);
        (0..count).map(|_| self.statement(nesting)).collect::<Vec<_>>().join("\n")
    }

    fn statement(&mut self, nesting: usize) -> String {
        if nesting == 0 || self.dice.below(2) == 0 {
            return self.simple_statement();
        }
        let inner = self.block(2, nesting - 1);
        let counter = format!("i{nesting}");
        match self.dice.below(7) {
            0 => format!("ELE QUE A GENTE QUER? {}\n{inner}\nBIRL", self.condition(1)),
            1 => format!(
                "ELE QUE A GENTE QUER? {}\n{inner}\nNAO VAI DAR NAO\n{}\nBIRL",
                self.condition(1),
                self.simple_statement()
            ),
            2 => format!(
                "switch ({} % 3) {{\ncase 0:\n{inner}\n{}\ncase 1:\n{}\nbreak;\ndefault:\nc++;\n}}",
                self.place(),
                self.dice.pick("break; ;"),
                self.simple_statement()
            ),
            3 => format!("{{\n{} a = b + 1;\n{inner}\n}}", self.ty()),
            4 => format!("{counter} = 0;\ndo {{\n{inner}\n}}\nwhile (++{counter} < 2);"),
            _ => format!(
                "MAIS QUERO MAIS ({counter} = 0; {counter} < {}; {counter}++)\nb += {counter};\n{inner}\n\
                 ELE QUE A GENTE QUER? {}\n{};\nBIRL\nc--;\nBIRL",
                self.dice.below(5),
                self.condition(0),
                self.dice.pick("break continue")
            ),
        }
    }

    fn simple_statement(&mut self) -> String {
        match (self.dice.below(7), self.theme) {
            (0, _) if self.is_in_main => {
                let depth = self.dice.pick("0 1 2");
                format!("{} = {};", self.place(), self.call("f", depth))
            }
            (1, _) => format!("{}{};", self.place(), self.dice.pick("++ --")),
            (2 | 3, Theme::Floats) => {
                format!("x {} {};", self.dice.pick("+= *="), self.dice.pick("0.3f 2 x a"))
            }
            (2, _) => {
                let format = self.dice.pick("d d u 4x");
                format!("CE QUER VER ESSA PORRA? (\"%{format} \", (MONSTRO) {});", self.value(2))
            }
            (3, Theme::Pointers) => "q = &m;".to_owned(),
            (3, Theme::Structs) => {
                ["p = p->next;", "p = &s;", "s = ring[0];"][self.dice.below(3)].to_owned()
            }
            _ => format!("{} {} {};", self.place(), self.dice.pick("= = += -= *="), self.value(2)),
        }
    }
}
