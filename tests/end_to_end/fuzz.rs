//! Mutated inputs must never panic a reader, or what comes after it.
//! `MVN_FUZZ_ROUNDS=1000000 cargo test fuzz` searches further than the usual run.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mvn_codegen::Origin;
use mvn_core::Model;
use mvn_ir::{Language, Widths};
use mvn_link::{Generation, Layout, Module};
use mvn_source::{Diagnostics, Locale, SourceFile, Sources};

use crate::random::Dice;
use crate::sandbox::{Sandbox, entries};

const ODD_WORDS: &str = "0 -1 65535 32768 4095 FFF 2147483648 99999999999999999999 1e999 ( ) [ ] { } \" ' \\ ; : . , = * / & @ $ # % < > ç 𝄞 \u{1b} \n";

fn rounds(usual: usize) -> usize {
    std::env::var("MVN_FUZZ_ROUNDS").map_or(usual, |count| count.parse().unwrap())
}

fn texts(folder: &str, extensions: &[&str]) -> Vec<String> {
    let read = |path: std::path::PathBuf| match path.extension() {
        _ if path.is_dir() => texts(path.to_str().unwrap(), extensions),
        Some(it) if extensions.contains(&it.to_str().unwrap()) => {
            vec![String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned()]
        }
        _ => Vec::new(),
    };
    entries(folder).into_iter().flat_map(read).collect()
}

/// Drops, repeats and swaps words, with others from the corpus or from a list of odd ones.
fn mutant(corpus: &[String], dice: &mut Dice) -> String {
    let mut words = || -> Vec<_> {
        let text = &corpus[dice.below(corpus.len())];
        text.split_inclusive(|it: char| !it.is_alphanumeric())
            .flat_map(|it| <[_; 2]>::from(it.split_at(it.floor_char_boundary(it.len() - 1))))
            .filter(|it| !it.is_empty())
            .chain([" "])
            .collect()
    };
    let (mut own, other) = (words(), words());
    for _ in 0..=dice.below(3) {
        let at = dice.below(own.len() + 1);
        let longest = [1, 1, 12][dice.below(3)];
        let end = own.len().min(at + dice.below(longest + 1));
        let donor = if dice.below(2) == 0 && !own.is_empty() { own.clone() } else { other.clone() };
        let from = dice.below(donor.len());
        let new = match dice.below(4) {
            0 => Vec::new(),
            1 => vec![dice.pick(ODD_WORDS)],
            _ => donor[from..donor.len().min(from + 1 + dice.below(longest))].to_vec(),
        };
        own.splice(at..end, new);
    }
    own.concat()
}

/// `accepts` must not panic on any mutant, and must accept some and refuse some.
fn try_mutants(corpus: &[String], accepts: impl Fn(&str) -> bool + Sync) {
    let work = || {
        let rounds = rounds(400);
        let mut dice = Dice::new(rounds as u64);
        let mut accepted = 0;
        for _ in 0..rounds {
            let text = mutant(corpus, &mut dice);
            match catch_unwind(AssertUnwindSafe(|| accepts(&text))) {
                Ok(true) => accepted += 1,
                Ok(false) => {}
                Err(_) => panic!("on this input:\n{text}"),
            }
        }
        assert!(0 < accepted && accepted < rounds, "{accepted} of {rounds} were accepted");
    };
    // The commands give the parsers a stack of this size too.
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(64 << 20)
            .spawn_scoped(scope, work)
            .unwrap()
            .join()
            .unwrap()
    });
}

/// For a reader that reports through diagnostics: it must give an error for what it refuses.
fn fuzz(
    corpus: &[String],
    read: impl Fn(&SourceFile, &mut Sources, &mut Diagnostics) -> Option<()> + Sync,
) {
    try_mutants(corpus, |text| {
        let mut sources = Sources::new();
        let mut diagnostics = Diagnostics::new();
        let is_accepted = read(&sources.add("a", text), &mut sources, &mut diagnostics).is_some();
        assert!(is_accepted || diagnostics.has_errors(), "refused in silence");
        // No escape reaches the terminal, and no message asks the user to report a bug.
        let shown = diagnostics.render(&sources, Locale::Portuguese);
        assert!(!shown.contains('\u{1b}') && !shown.contains("por favor relate"), "{shown}");
        is_accepted
    });
}

fn link(module: Module, diagnostics: &mut Diagnostics) -> Option<()> {
    module.lint(diagnostics);
    mvn_asm::disassemble(&module);
    for format in [Generation::Classic, Generation::Modern] {
        module.write(format);
        mvn_link::link(
            &[module.clone(), module.clone()],
            Layout::Relocatable { rule: Some(format), partial: true },
            &mut Diagnostics::new(),
        );
    }
    let linked = mvn_link::link(&[module], Layout::Fit, diagnostics)?;
    linked.map(Locale::English);
    mvn_link::Program::new(&linked, Model::Standard).load(&mut mvn_core::Memory::default());
    Some(())
}

/// What assembles must also give the same words once it is written as plain source.
#[test]
fn assembly_with_macros() {
    let whole =
        texts("samples/macros", &["inc"]).concat() + &texts("samples/macros", &["asm"]).concat();
    fuzz(&[whole.replace("INCLUDE", ";")], |file, sources, diagnostics| {
        let options = mvn_asm::Options::default();
        mvn_asm::survey(file, &options);
        let module = mvn_asm::assemble(file, &options, diagnostics)?;
        let refuse = &mut |_: &std::path::Path| unreachable!("it assembled with no other file");
        let expansion = mvn_asm::Expansion::of(file, "a.asm".as_ref(), refuse);
        let plain = mvn_asm::plain_source(expansion.text(), &options, mvn_link::Generation::Modern);
        let again = mvn_asm::assemble(&sources.add("plain.asm", &plain), &options, diagnostics);
        let words = |it: &mvn_link::Module| {
            it.words().map(|word| (word.address, word.value)).collect::<Vec<_>>()
        };
        assert_eq!(again.as_ref().map(words), Some(words(&module)), "{plain}");
        link(module, diagnostics)
    });
}

#[test]
fn assembly() {
    fuzz(&texts("tests/cases", &["asm"]), |file, _, diagnostics| {
        link(mvn_asm::assemble(file, &Default::default(), diagnostics)?, diagnostics)
    });
}

#[test]
fn objects() {
    fuzz(&texts("tests/cases", &["mvn"]), |file, _, diagnostics| {
        let model = Model::ALL[file.text().len() % Model::ALL.len()];
        link(mvn_link::read(file, model, diagnostics)?, diagnostics)
    });
}

fn compile(language: Language) {
    fuzz(&texts("tests/cases/programs", language.extensions), |file, sources, diagnostics| {
        if language.name == "forth"
            && let Some(code) = forthc::to_ewvm(file, &mut Diagnostics::new())
        {
            forthc::run_ewvm(&code, &mut &b"7\n"[..], &mut std::io::sink(), 5000).unwrap();
        }
        let mut program = (language.compile)(file, Widths::NARROW, diagnostics)?;
        program.check().unwrap();
        program.optimize();
        program.interpret(&mut &b"7\n"[..], &mut std::io::sink(), 5000).unwrap();
        let outputs = [
            mvn_codegen::to_mvn(&program, "a", true, sources).err(),
            mvn_codegen::to_c(&program, Origin::new(file)).err(),
            mvn_codegen::to_jvm(&program, "A", Origin::new(file)).err(),
        ];
        outputs.into_iter().flatten().for_each(|error| diagnostics.push(error));
        Some(())
    });
}

#[test]
fn birl() {
    compile(birlc::LANGUAGE);
}

#[test]
fn pl0() {
    compile(pl0c::LANGUAGE);
}

#[test]
fn kipple() {
    compile(kipplec::LANGUAGE);
}

#[test]
fn forth() {
    compile(forthc::LANGUAGE);
}

#[test]
fn l0() {
    compile(l0c::LANGUAGE);
}

#[test]
fn ir_text() {
    let compile = |text: &String| {
        (birlc::LANGUAGE.compile)(
            &Sources::new().add("a", text),
            Widths::NARROW,
            &mut Diagnostics::new(),
        )
        .unwrap()
        .to_string()
    };
    let corpus: Vec<_> = texts("samples", &["birl"]).iter().map(compile).collect();
    try_mutants(&corpus, |text| match mvn_ir::Program::parse(text) {
        Ok(program) => {
            program.check().unwrap();
            program.interpret(&mut &b""[..], &mut std::io::sink(), 2000).unwrap();
            let printed = program.to_string();
            assert_eq!(mvn_ir::Program::parse(&printed).unwrap().to_string(), printed);
            true
        }
        Err(reason) => {
            assert!(!reason.trim().is_empty(), "refused in silence");
            false
        }
    });
}

#[test]
fn grammars() {
    fuzz(&texts("samples", &["wirth"]), |file, sources, diagnostics| {
        let automaton = wirth::Automaton::read(file, diagnostics)?;
        _ = [
            automaton.to_text(),
            automaton.to_c(),
            automaton.to_dot(),
            automaton.to_svg(),
            automaton.to_jflap(),
        ];
        let mut dice = Dice::new(1);
        let words = automaton.sentence(15, |ways| dice.below(ways)).unwrap_or_default();
        for (cut, skipped) in [(wirth::Cut::Tokens, 0), (wirth::Cut::Characters, words.len() / 2)] {
            _ = automaton.recognize(
                &sources.add("s", &words[skipped..].join(" ")),
                cut,
                Some(&mut String::new()),
            );
        }
        Some(())
    });
}

/// Each is tried in its own folder, since it is refused without its reference.
#[test]
fn specs_of_the_labs() {
    let mut dice = Dice::new(rounds(30) as u64);
    let mut graded = 0;
    for lab in crate::sandbox::entries("samples/labs").into_iter().filter(|it| it.is_dir()) {
        let sandbox = Sandbox::copy_of(lab);
        let specs = [sandbox.text("tests.toml")];
        for _ in 0..rounds(30) {
            let spec = mutant(&specs, &mut dice).replace(['/', '\\'], "");
            sandbox.write("t.toml", &spec);
            let ran = sandbox.run("mvn test t.toml mistaken");
            let is_sound = [0, 1].contains(&ran.status) && !ran.stderr.contains("panicked");
            assert!(is_sound, "{spec}\n{}", ran.stderr);
            graded += usize::from(ran.stdout.contains("points"));
        }
    }
    assert!(graded > 0);
}

#[test]
fn specs_device_lists_and_monitor_scripts() {
    let (sandbox, mut dice) =
        (Sandbox::copy_of("samples/assignment"), Dice::new(rounds(40) as u64));
    let specs = texts("samples/assignment", &["toml"]);
    let lists = [
        "0 0\n1 0\n3 1 a.txt e\n2 0 b.txt\n",
        "0 0 mvn.dispositivo.Teclado\n3 255 mvn.dispositivo.Disco a.txt b\n",
    ]
    .map(str::to_owned);
    let scripts = ["break SUM if COUNT == =0 && [100] < 'A'\nwatch TOTAL\nstep 3\nset VECTOR+2 -1\ntick 4\nback 2\nprint AC COUNT\nlist SUM\ndisassemble 0\nm 0 FFF\nr 0\nn\ns\na\n3\n0\nbacktrace\nreverse-continue\ndelete 1\ng\ni\n".to_owned()];
    let mut graded = 0;
    let mut monitored = 0;
    for round in 0..rounds(40) {
        // No path may lead out of the sandbox.
        let [spec, list, script] = [&specs[..], &lists, &scripts]
            .map(|corpus| mutant(corpus, &mut dice).replace(['/', '\\'], ""));
        sandbox.write("t.toml", &spec);
        sandbox.write("disp.lst", if round % 2 == 0 { &list } else { "" });
        let machine = ["standard", "classic", "modern"][round % 3];
        let grader = sandbox.run("mvn test t.toml right");
        let monitor = sandbox.feed(
            &format!("mvn monitor driver.asm right/sum.asm -s 999 --machine {machine}"),
            &script,
        );
        graded += usize::from(grader.stdout.contains("points"));
        monitored += usize::from(monitor.stdout.contains("Breakpoint 1"));
        for ran in [grader, monitor] {
            assert!(
                [0, 1].contains(&ran.status) && !ran.stderr.contains("panicked"),
                "{spec}\n{list}\n{script}\n{}",
                ran.stderr
            );
        }
    }
    // Were every mutant refused at the door, nothing behind it would have been tried.
    assert!(graded > 0 && monitored > 0, "{graded} were graded, and {monitored} monitored");
}
