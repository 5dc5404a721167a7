//! Kept routines and variables, used on the machine as a test file uses them.

use mvn_core::{Devices, Machine, Model, Register, ScriptedConsole, Stop};
use mvn_ir::{Language, Program, Widths};
use mvn_link::{Module, Routine};
use mvn_source::{Diagnostics, Sources};

const BIRL: Language = birlc::LANGUAGE;
const FORTH: Language = forthc::LANGUAGE;
const PL0: Language = pl0c::LANGUAGE;
/// Free memory, between any small program and its stack.
const CALLER: u16 = 0xF00;

struct Loaded {
    module: Module,
    machine: Machine,
    output: String,
}

fn compile(language: Language, source: &str, sources: &mut Sources) -> Program {
    let file = sources.add("source", source);
    (language.compile)(&file, Widths::NARROW, &mut Diagnostics::new()).expect(source)
}

/// The program optimised and not, each in a fresh machine.
fn load(language: Language, source: &str, kept: &[&str]) -> [Loaded; 2] {
    [true, false].map(|optimize| {
        let mut sources = Sources::new();
        let mut program = compile(language, source, &mut sources);
        for name in kept {
            program.keep(name);
        }
        assert_eq!(program.check(), Ok(()));
        if optimize {
            program.optimize();
        }
        let module = mvn_codegen::to_mvn(&program, "p", optimize, &mut sources).unwrap().module;
        let mut machine = Machine::new(Model::Standard);
        for word in module.words() {
            word.store(machine.memory_mut());
        }
        Loaded { module, machine, output: String::new() }
    })
}

impl Loaded {
    fn routine(&self, name: &str) -> &Routine {
        self.module.routines.iter().find(|routine| routine.name == name).expect(name)
    }

    fn index_of(&self, name: &str) -> usize {
        let is_local = |index: &usize| {
            self.module.routines.iter().any(|routine| routine.variables.contains(index))
        };
        let (candidates, name) = match name.split_once('.') {
            Some((routine, name)) => (self.routine(routine).variables.clone(), name),
            None => ((0..self.module.variables.len()).filter(|it| !is_local(it)).collect(), name),
        };
        candidates.into_iter().find(|&index| self.module.variables[index].name == name).expect(name)
    }

    fn set(&mut self, name: &str, words: &[u16]) {
        let address = self.module.variables[self.index_of(name)].address;
        for (address, &word) in (address..).step_by(2).zip(words) {
            self.machine.memory_mut().set_word(address, word);
        }
    }

    fn get(&self, name: &str) -> u16 {
        self.machine.memory().word(self.module.variables[self.index_of(name)].address).unwrap()
    }

    /// Gives AC at the halt.
    fn run(&mut self) -> u16 {
        let mut devices = Devices::new(Model::Standard, ScriptedConsole::default());
        assert_eq!(self.machine.run(&mut devices, 1_000_000), Err(Stop::Halt));
        assert_eq!(self.machine.memory().word(2), Some(0), "a run-time error");
        self.output = String::from_utf8_lossy(devices.console().output()).into_owned();
        self.machine.registers().get(Register::Ac)
    }

    fn call(&mut self, name: &str, ac: u16) -> u16 {
        let call = 0xA000 | self.routine(name).address;
        self.machine.memory_mut().set_word(CALLER, call);
        self.machine.memory_mut().set_word(CALLER + 2, 0xC000);
        self.machine.registers_mut().set(Register::Ic, CALLER);
        self.machine.registers_mut().set(Register::Ac, ac);
        self.run()
    }
}

#[test]
fn keep_says_whether_the_code_may_change() {
    let source =
        "int g; int f(int a) { int x; return a; } int F() { return 1; } int main() { int n; }";
    let mut program = compile(BIRL, source, &mut Sources::new());
    for name in ["nothing", "main", "n", "main.n", "x", "f.nothing", "", "."] {
        assert!(!program.keep(name), "{name}");
    }
    for name in ["G", "f", "F", "f.X"] {
        assert!(program.keep(name), "{name}");
        assert!(!program.keep(name), "{name} again");
    }
    assert!(!program.keep("f.a"));
    assert!(!compile(FORTH, "variable v", &mut Sources::new()).keep("v"));
    assert!(!compile(PL0, "var v; v := 1.", &mut Sources::new()).keep("v"));
    assert!(!compile(kipplec::LANGUAGE, "1>a", &mut Sources::new()).keep("a"));
}

#[test]
fn routines_have_the_names_and_variables_of_the_source() {
    let source = "int ad(int a, int b) { static int calls; int sum = a + b; calls++; return sum; }
                  int unused() { return 1; }
                  int main() { int a = 1; return ad(a, abs(getchar())); }";
    for program in load(BIRL, source, &[]) {
        let [routine] = &program.module.routines[..] else { panic!("one routine is in use") };
        let names: Vec<_> =
            routine.variables.iter().map(|&index| &program.module.variables[index].name).collect();
        assert_eq!(routine.name, "ad");
        assert_eq!(names, ["a", "b", "calls", "sum"]);
        assert_eq!(routine.parameter_in_ac, Some(program.index_of("ad.b")));
        assert_ne!(program.index_of("a"), program.index_of("ad.a"));
    }
}

#[test]
fn a_routine_is_not_specialised_to_main() {
    let source = "int twice(int n) { return n < 5 ? 2 * n : -n; } int main() { twice(3); }";
    for mut program in load(BIRL, source, &["twice"]) {
        assert_eq!(program.call("twice", 10), -10i16 as u16);
    }
    for mut program in load(FORTH, ": 2x 2 * ; 3 2x drop", &["2X"]) {
        assert_eq!(program.call("2x", 10), 20);
    }
}

#[test]
fn every_argument_but_one_is_in_its_variable() {
    let source = "int add(int a, long wide, int unread, long unread_wide, int b) { return a + (wide >> 16) + b; }
                  int main() { return add(1, 0x20000, 0, 0, 3); }";
    for mut program in load(BIRL, source, &["add"]) {
        assert_eq!(program.run(), 6);
        program.set("add.a", &[100]);
        program.set("add.wide", &[20, 0]);
        program.set("add.unread", &[9]);
        program.set("add.unread_wide", &[9, 9]);
        assert_eq!(program.call("add", 3), 123);
    }
    for mut program in load(FORTH, ": minus { a b } a b - ; 5 1 minus .", &["minus"]) {
        program.run();
        assert_eq!(program.output, "4 ");
        program.set("minus.a", &[50]);
        assert_eq!(program.call("minus", 8), 42);
        assert_eq!(program.routine("minus").parameter_in_ac, Some(program.index_of("minus.b")));
    }
}

#[test]
fn a_parameter_may_have_its_address_taken() {
    let source =
        "int f(char c, int a, int b) { char *p = &c; int *q = &a, *r = &b; return *p + *q + *r; }
                  int main() {}";
    for mut program in load(BIRL, source, &["f"]) {
        program.set("f.c", &[100]);
        program.set("f.a", &[20]);
        assert_eq!(program.call("f", 3), 123);
    }
}

#[test]
fn a_routine_needs_nothing_that_main_sets_up() {
    let floats = "int scale(float x) { return x * 2.5f; } int main() {}";
    for mut program in load(BIRL, floats, &["scale"]) {
        program.set("scale.x", &[0x4100, 0]);
        assert_eq!(program.call("scale", 0), 20);
    }
    let doubles = "int scale(int n) { return n * 2.5; } int main() {}";
    for mut program in load(BIRL, doubles, &["scale"]) {
        assert_eq!(program.call("scale", 8), 20);
    }
    let recursive = "int sum(long n, long total) { return n ? sum(n - 1, total + n) + 1 : total; }
                          int main() {}";
    for mut program in load(BIRL, recursive, &["sum"]) {
        program.set("sum.n", &[0, 4]);
        program.set("sum.total", &[0, 100]);
        assert_eq!(program.call("sum", 0), 114);
    }
    for mut program in load(FORTH, ": pile 3 0 do i loop depth . + + . ;", &["pile"]) {
        program.call("pile", 0);
        assert_eq!(program.output, "3 3 ");
    }
    for mut program in load(FORTH, "variable v : show v @ 1 d. ;", &["show"]) {
        program.set("v", &[4]);
        program.call("show", 0);
        assert_eq!(program.output, "65540 ");
    }
}

#[test]
fn an_uncalled_procedure_may_be_recursive() {
    let source = "var n; procedure down; var mine; procedure show; ! mine;
                  begin mine := n; n := n - 1; if n > 0 then call down; call show end; n := 0.";
    for mut program in load(PL0, source, &["DOWN"]) {
        program.set("n", &[3]);
        program.call("down", 0);
        assert_eq!(program.output, "1\n2\n3\n");
    }
}

#[test]
fn a_name_means_the_latest_word() {
    for mut program in load(FORTH, ": f 1 + ; 1 f . : f f f ; : broken >r ;", &["f"]) {
        assert_eq!(program.call("f", 5), 7);
    }
}

#[test]
fn static_variables_exist_and_are_read() {
    let source = "int unused, unassigned, first = 1, spare[3], table[2] = {1, 2};
                  int count() { static int idle, calls = 0; return ++calls; }
                  int main() { return unassigned + first + table[1] + count(); }";
    let kept = ["unused", "unassigned", "first", "spare", "table", "count.calls", "count.idle"];
    for mut program in load(BIRL, source, &kept) {
        for name in ["unused", "spare", "count.idle"] {
            program.set(name, &[5]);
        }
        program.set("unassigned", &[1000]);
        program.set("first", &[200]);
        program.set("table", &[0, 30]);
        program.set("count.calls", &[3]);
        assert_eq!(program.run(), 1234);
        assert_eq!(program.get("unused"), 5);
    }
    for mut program in load(FORTH, "variable v 5 value w variable idle v @ w + .", &["v", "w"]) {
        program.set("v", &[40]);
        program.set("w", &[2]);
        program.set("idle", &[9]);
        program.run();
        assert_eq!(program.output, "42 ");
    }
}

#[test]
fn the_first_call_takes_what_a_local_was_set_to() {
    let source = "int f() { int x, idle, zero = 0, list[2]; long y; x++; printf(\"%d %ld %d %d,\", x, y, zero, list[1]); return 0; }
                  int g(int n) { int other[9]; other[n] = n; other[1] = n; return other[n]; }
                  int main() { g(2); f(); f(); g(3); }";
    for mut program in load(BIRL, source, &["f.x", "f.idle", "f.zero", "f.list", "f.y"]) {
        for name in ["f.x", "f.idle", "f.zero"] {
            program.set(name, &[7]);
        }
        program.set("f.list", &[0, 6]);
        program.set("f.y", &[1, 0]);
        program.run();
        assert_eq!(program.output, "8 65536 0 6,1 0 0 6,");
        assert_eq!(program.get("f.x"), 1);
    }
    let source = "procedure p; var own, shared, idle; procedure q; ! shared;
                  begin ! own; call q end; begin call p; call p end.";
    for mut program in load(PL0, source, &["p.own", "p.shared", "p.idle"]) {
        program.set("p.own", &[1]);
        program.set("p.shared", &[2]);
        program.set("p.idle", &[3]);
        program.run();
        assert_eq!(program.output, "1\n2\n0\n0\n");
    }
    for mut program in load(FORTH, ": f { | x } x . ; f f", &["f.x"]) {
        program.set("f.x", &[4]);
        program.run();
        assert_eq!(program.output, "4 0 ");
    }
}
