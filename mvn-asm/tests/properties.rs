//! Round trips, relocation, and hostile text.

use mvn_asm::{Options, Portability, assemble, disassemble, listing};
use mvn_core::{Devices, Machine, Model, Opcode, ScriptedConsole};
use mvn_link::{Generation, Layout, Module, Program, link, read};
use mvn_source::{Diagnostics, Locale, Sources};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const FORMATS: [Generation; 2] = [Generation::Classic, Generation::Modern];

fn module(source: &str) -> Module {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let module = assemble(&sources.add("a.asm", source), &Options::default(), &mut diagnostics);
    module.unwrap_or_else(|| panic!("{source}\n{}", diagnostics.render(&sources, Locale::English)))
}

fn reread(text: &str) -> Module {
    read(&Sources::new().add("a.mvn", text), Model::Standard, &mut Diagnostics::new()).unwrap()
}

/// Twelve labelled statements in both kinds of segment, with imports, exports and offsets.
fn linkable_source() -> impl Strategy<Value = String> {
    let operand = prop_oneof!["L[0-9]", "L[0-9]\\+[24]", "(ONE|TWO)([+-]2)?", "/[0-9A-F]{3}"];
    let operation = prop_oneof![4 => prop::sample::select(&Opcode::ALL[..]).prop_map(Opcode::mnemonic), 1 => Just("K")];
    let origin = prop::option::weighted(0.2, "[@&] /[0-9][0-9A-F]{2}\n");
    prop::collection::vec((origin, operation, operand), 12).prop_map(|lines| {
        let line =
            |(number, (origin, operation, operand)): (usize, (Option<String>, &str, String))| {
                format!("{}L{number} {operation} {operand}\n", origin.unwrap_or_default())
            };
        "< ONE\n< TWO\n> L3\n& /0\n".to_owned()
            + &lines.into_iter().enumerate().map(line).collect::<String>()
    })
}

/// Forward jumps, arithmetic, calls and output, with no address in any result.
fn relocatable_program() -> impl Strategy<Value = String> {
    let statement = prop_oneof![
        "(LD|AD|SB|ML|MM) V[0-2]",
        "LV =[0-9]{2}",
        "J[PZN] NEXT",
        "SC SHOW",
        "LD V0\\+2"
    ];
    prop::collection::vec(statement, 1..30).prop_map(|statements| {
        let end = statements.len();
        let line = |(at, text): (usize, String)| {
            format!("L{at} {}\n", text.replace("NEXT", &format!("L{}", end.min(at + 3))))
        };
        let body: String = statements.into_iter().enumerate().map(line).collect();
        format!("< SHOW\n& /0\n{body}L{end} SC SHOW\nHM\nV0 K =3\nV1 K =-7\nV2 $ =1\nK /0\n")
    })
}

fn hostile_text() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        "[ \t\n;:]",
        "[-+*/=@#$&<>'\"\\\\]",
        "(K|LD|HM|JP|X|x|0x)",
        "[0-9A-F]{1,5}",
        "\\PC",
        "[0-9a-f]{4} [0-9a-f]{4}( ; [<>] X| ; \"X[<>]\")?\n",
    ];
    prop::collection::vec(piece, 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_executable_disassembles_to_itself(words in prop::collection::vec((0..0x60u16, any::<u16>(), any::<bool>()), 1..40)) {
        let line = |&(address, word, near): &(u16, u16, bool)| format!("{address:04x} {:04x}\n", if near { word & 0xF03E } else { word });
        let text: String = words.iter().map(line).collect();
        prop_assert_eq!(module(&disassemble(&reread(&text))).write(Generation::Classic), text);
    }

    #[test]
    fn any_object_disassembles_to_itself(source in linkable_source()) {
        for format in FORMATS {
            let object = module(&source).write(format);
            prop_assert_eq!(reread(&object).write(format), object.as_str());
            let words = |text: &str| text.lines().filter(|it| !it.contains(['<', '>'])).map(str::to_owned).collect::<Vec<_>>();
            let again = module(&disassemble(&reread(&object)));
            prop_assert_eq!(words(&again.write(format)), words(&object));
            prop_assert_eq!(again.write(Generation::Classic), module(&source).write(Generation::Classic));
        }
    }

    #[test]
    fn a_program_behaves_alike_at_every_base(source in relocatable_program(), base in 0..0xF00u16, format in prop::sample::select(&FORMATS[..])) {
        let library = "> SHOW\n& /0\nSHOW K /0\nPD /100\nRS SHOW\n";
        let modules = [&source, library].map(|source| reread(&module(source).write(Generation::Classic)));
        let outcome = |base| {
            let linked = link(&modules, Layout::AtBase { rule: Some(format), base }, &mut Diagnostics::new()).unwrap();
            let program = Program::new(&linked, Model::Classic);
            let mut machine = Machine::new(Model::Classic);
            program.load(machine.memory_mut());
            machine.registers_mut().ic = program.entry(Model::Classic);
            let mut devices = Devices::new(Model::Classic, ScriptedConsole::default());
            (machine.run(&mut devices, 1000), machine.cycles(), machine.registers().ac, devices.console().clone())
        };
        prop_assert_eq!(outcome(base), outcome(0));
    }

    #[test]
    fn any_text_gives_a_module_or_an_error(texts in prop::collection::vec(hostile_text(), 10)) {
        for text in texts {
            let (mut sources, mut options) = (Sources::new(), Options::default());
            let file = sources.add("a", &text);
            options.portability = Portability::Warn(FORMATS[text.len() % 2]);
            for model in [None, Some(Model::Standard), Some(Model::Classic), Some(Model::Modern)] {
                let mut diagnostics = Diagnostics::new();
                let module = match model {
                    None => assemble(&file, &options, &mut diagnostics),
                    Some(model) => read(&file, model, &mut diagnostics),
                };
                prop_assert_eq!(module.is_none(), diagnostics.has_errors());
                if let Some(module) = module {
                    listing(&file, &module, Generation::Modern, Locale::English);
                    disassemble(&module);
                    link(&[module], Layout::Fit, &mut diagnostics);
                }
                diagnostics.render(&sources, Locale::Portuguese);
            }
        }
    }
}
