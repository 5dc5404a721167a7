//! Every command and flag.

use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use mvn_asm::Portability;
use mvn_core::{DiskMode, Model};
use mvn_ir::{Language, Type};
use mvn_link::Generation;

use crate::builder::Recipe;
use crate::compiler::{Compiler, LANGUAGES, Stage, Target, language_named};
use crate::locale::say;
use crate::warnings::Warnings;

#[derive(Parser)]
#[command(
    about = say!("The toolchain of the MVN teaching computer", "As ferramentas da MVN, a Máquina de von Neumann"),
    after_help = examples(&["mvn run fat.asm --dump 000c:000d", "mvn monitor fat.asm", "mvn run --help"]),
    disable_help_subcommand = true
)]
pub(super) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    #[command(
        about = say!("Build a program in memory and run it", "Constrói um programa na memória e o executa"),
        after_help = examples(&["mvn run main.asm lib.asm", "mvn run fat.asm --set N=5 --dump RES:RES+1", "mvn run prog.mvn --machine modern --disk 0=out.txt:e --trace -"])
    )]
    Run(Box<Run>),
    #[command(
        about = say!("Load, run and debug programs at a prompt", "Carrega, executa e depura programas em um prompt"),
        after_help = examples(&["mvn monitor fat.asm", "mvn monitor --machine classic < script.txt"])
    )]
    Monitor(Monitor),
    #[command(
        about = say!("Show the machine at work, and debug, in a browser", "Mostra a máquina funcionando, e depura, em um navegador"),
        after_help = examples(&["mvn web fat.asm", "mvn web primes.birl --port 8000 --no-open"])
    )]
    Web(Web),
    #[command(
        about = say!("Compile, assemble and link into an executable", "Compila, monta e liga, gerando um executável"),
        after_help = examples(&["mvn build main.asm lib.asm -o prog.mvn", "birlc fat.birl --emit asm", "mvn build fib.k --target jvm -o fib.jar"])
    )]
    Build(Build),
    #[command(
        about = say!("Assemble one source into an object file", "Monta um fonte em um arquivo objeto"),
        after_help = examples(&["mvn-asm fat.asm --listing", "mvn-asm lib.asm --strict modern --format modern -o lib.int"])
    )]
    Asm(Asm),
    #[command(
        about = say!("Link and relocate object files", "Liga e reloca arquivos objeto"),
        after_help = examples(&["mvn-link main.mvn lib.mvn -o prog.mvn --map -", "mvn-link main.mvn lib.mvn --base 100 -o prog.mvn", "mvn-cli link -i main.int -i lib.int --complete > prog.lig"])
    )]
    Link(Link),
    #[command(
        about = say!("Turn an object or executable back into source", "Converte um objeto ou executável de volta em fonte"),
        after_help = examples(&["mvn disasm prog.mvn"])
    )]
    Disasm(Disasm),
    #[command(
        about = say!("Turn a grammar in Wirth's notation into automata", "Converte uma gramática em notação de Wirth em autômatos"),
        after_help = examples(&["mvn grammar pl0.wirth -o pl0.svg", "mvn grammar pl0.wirth --recognize prog.pl0 --trace"])
    )]
    Grammar(Grammar),
    #[command(
        about = say!("Run a test file on one program, or grade a class", "Executa um arquivo de testes em um programa, ou corrige uma turma"),
        after_help = examples(&["mvn test tests.toml", "mvn test tests.toml submissions/* --csv grades.csv"])
    )]
    Test(Test),
    #[command(
        about = say!("Assemble as the modern mvn-cli does", "Monta como o mvn-cli moderno"),
        after_help = examples(&["mvn-cli assemble -i main.asm > main.int"])
    )]
    Assemble(ModernFiles),
    #[command(
        about = say!("Relocate as the modern mvn-cli does", "Reloca como o mvn-cli moderno"),
        after_help = examples(&["mvn-cli relocate -i prog.lig --base 0 > prog.mvn"])
    )]
    Relocate(Relocate),
}

fn examples(lines: &[&str]) -> String {
    format!("{}\n  {}", say!("Examples:", "Exemplos:"), lines.join("\n  "))
}

#[derive(Args)]
pub(crate) struct SourceOptions {
    #[arg(long, value_name = "G", value_parser = generation(), help = say!(
        "Refuse what that original assembler would refuse or read differently: classic, modern",
        "Recusa o que esse montador original recusaria ou leria de outro modo: classic, modern"))]
    strict: Option<Generation>,
    #[arg(long, value_name = "UNIT", value_parser = ["words", "bytes"], help = say!(
        "What `$` counts: words (default), bytes", "O que `$` conta: words (padrão), bytes"))]
    reserve_unit: Option<String>,
    #[command(flatten)]
    warnings: Warnings,
}

impl SourceOptions {
    pub(crate) fn recipe(&self, model: Model, format: Option<Generation>) -> Recipe {
        let mut recipe = Recipe { model, warnings: self.warnings.clone(), ..Recipe::default() };
        let of_machine = (model == Model::Modern).then_some(Generation::Modern);
        recipe.assembly.format = format.or(of_machine).unwrap_or_default();
        recipe.assembly.reserve_bytes = self.reserve_unit.as_deref() == Some("bytes");
        recipe.assembly.portability = self.strict.map_or(Portability::Ignore, Portability::Require);
        recipe
    }
}

/// How sources of every kind are read and compiled.
#[derive(Args)]
pub(crate) struct ProgramOptions {
    #[arg(long, value_name = "T", value_enum, default_value = "mvn", help = say!(
        "What to compile for: mvn (default), ir, c, jvm; ewvm for Forth; v0 for L0",
        "Para onde compilar: mvn (padrão), ir, c, jvm; ewvm para Forth; v0 para L0"))]
    pub target: Target,
    #[arg(short = 'O', value_name = "LEVEL", value_parser = ["0", "1", "2", "3", "s"], help = say!(
        "-O0 gives the literal translation", "-O0 dá a tradução literal"))]
    level: Option<String>,
    #[arg(long, value_name = "BITS", value_parser = ["16", "32"], help = say!(
        "The width of MONSTRO and of PL/0 integers: 16 or 32", "A largura de MONSTRO e dos inteiros de PL/0: 16 ou 32"))]
    int_bits: Option<String>,
    #[command(flatten)]
    source: SourceOptions,
}

impl ProgramOptions {
    pub(crate) fn require_mvn(&self) -> crate::failure::Outcome {
        let cause = || {
            mvn_source::text!(
                "only the MVN target can be debugged",
                "só o alvo MVN pode ser depurado"
            )
        };
        if self.target == Target::Mvn {
            Ok(())
        } else {
            Err(crate::failure::Failure::usage(cause()))
        }
    }

    pub(crate) fn recipe(
        &self,
        model: Model,
        format: Option<Generation>,
        language: Option<Language>,
    ) -> Recipe {
        let int =
            self.int_bits.as_deref().map(|bits| if bits == "16" { Type::I16 } else { Type::I32 });
        let compiler = Compiler {
            language,
            target: self.target,
            is_literal: self.level.as_deref() == Some("0"),
            int,
        };
        Recipe { compiler, ..self.source.recipe(model, format) }
    }
}

#[derive(Args)]
pub(crate) struct LanguageChoice {
    #[arg(long, value_name = "L", value_parser = language, help = say!(
        "The sources' language, whatever their extension: birl, pl0, kipple, forth, l0",
        "A linguagem dos fontes, qualquer que seja a extensão: birl, pl0, kipple, forth, l0"))]
    pub language: Option<Language>,
}

#[derive(Args)]
pub(crate) struct Output {
    #[arg(short = 'o', long = "output", value_name = "OUT", help = say!(
        "The file to write; - is standard output", "O arquivo a gravar; - é a saída padrão"))]
    pub path: Option<PathBuf>,
    #[arg(long, value_name = "F", value_parser = generation(), help = say!(
        "The format to write: classic (default), modern", "O formato a gravar: classic (padrão), modern"))]
    pub format: Option<Generation>,
}

#[derive(Args)]
pub(crate) struct Asm {
    #[arg(help = say!("The source; the output takes its name with .mvn", "O fonte; a saída recebe o nome dele com .mvn"))]
    pub file: PathBuf,
    #[command(flatten)]
    pub output: Output,
    #[arg(long, help = say!("Also write a listing, with .lst", "Grava também uma listagem, com .lst"))]
    pub listing: bool,
    #[command(flatten)]
    pub source: SourceOptions,
}

#[derive(Args)]
pub(crate) struct Link {
    #[arg(value_name = "FILE", required_unless_present = "inputs", requires = "path", help = say!(
        "Objects of any format, or sources; the main module first", "Objetos de qualquer formato, ou fontes; o módulo principal primeiro"))]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[arg(long, value_name = "HEX", value_parser = hex_address, conflicts_with_all = ["relocatable", "partial", "complete"], help = say!(
        "Place the modules from this address, as the original tools do", "Posiciona os módulos a partir deste endereço, como as ferramentas originais"))]
    pub base: Option<u16>,
    #[arg(long, help = say!("Write a module that can still be moved", "Grava um módulo que ainda pode ser movido"))]
    pub relocatable: bool,
    #[arg(long, help = say!("The same, leaving missing symbols open", "O mesmo, deixando em aberto os símbolos que faltam"))]
    pub partial: bool,
    #[arg(long, value_name = "FILE", help = say!(
        "Write where each module went and what is free", "Grava onde ficou cada módulo e o que está livre"))]
    pub map: Option<PathBuf>,
    #[arg(short = 'i', long = "input", value_name = "FILE", conflicts_with = "files", help = say!(
        "An input as the modern mvn-cli takes it; the result goes to standard output", "Uma entrada como no mvn-cli moderno; o resultado vai para a saída padrão"))]
    pub inputs: Vec<PathBuf>,
    #[arg(long, conflicts_with = "partial", help = say!("The modern name of --relocatable", "O nome moderno de --relocatable"))]
    pub complete: bool,
    #[command(flatten)]
    pub source: SourceOptions,
}

#[derive(Args)]
pub(crate) struct Disasm {
    #[arg(help = say!("An object or executable", "Um objeto ou executável"))]
    pub file: PathBuf,
    #[arg(short, long, value_name = "OUT", default_value = "-", help = say!(
        "The file to write (default: standard output)", "O arquivo a gravar (padrão: a saída padrão)"))]
    pub output: PathBuf,
    #[command(flatten)]
    pub machine: MachineChoice,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Picture {
    Text,
    C,
    Dot,
    Svg,
    Jflap,
}

#[derive(Args)]
pub(crate) struct Grammar {
    #[arg(help = say!("The grammar; its first rule is the main one", "A gramática; a primeira regra é a principal"))]
    pub file: PathBuf,
    #[arg(long, value_name = "FORM", value_enum, help = say!(
        "text, c, dot, svg or jflap (default: by the extension of OUT)", "text, c, dot, svg ou jflap (padrão: pela extensão de OUT)"))]
    pub emit: Option<Picture>,
    #[arg(short, long, value_name = "OUT", help = say!(
        "The file to write; for jflap, a folder gets a file for each rule", "O arquivo a gravar; para jflap, uma pasta recebe um arquivo por regra"))]
    pub output: Option<PathBuf>,
    #[arg(long, alias = "recognise", value_name = "INPUT", allow_hyphen_values = true, value_parser = clap::builder::OsStringValueParser::new().map(PathBuf::from), help = say!(
        "Run the automaton on this file, or on this text", "Executa o autômato com este arquivo, ou com este texto"))]
    pub recognize: Option<PathBuf>,
    #[arg(long, requires = "recognize", help = say!(
        "For grammars that spell names and numbers letter by letter", "Para gramáticas que soletram nomes e números letra a letra"))]
    pub characters: bool,
    #[arg(long, requires = "recognize", help = say!("Show the state and the stack at each token", "Mostra o estado e a pilha a cada símbolo"))]
    pub trace: bool,
}

#[derive(Args)]
pub(crate) struct Test {
    #[arg(value_name = "SPEC.toml", help = say!("The test file", "O arquivo de testes"))]
    pub spec: PathBuf,
    #[arg(value_name = "FOLDER", help = say!("A folder for each submission (default: the spec's own)", "Uma pasta por entrega (padrão: a do próprio arquivo de testes)"))]
    pub folders: Vec<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write every result as JSON", "Grava todos os resultados em JSON"))]
    pub report: Option<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write JUnit XML", "Grava XML do JUnit"))]
    pub junit: Option<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write the points, for a spreadsheet", "Grava os pontos, para uma planilha"))]
    pub csv: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct ModernFiles {
    #[arg(short, long, value_name = "FILE", help = say!("The file to read", "O arquivo a ler"))]
    pub input: PathBuf,
    #[arg(short, long, value_name = "OUT", default_value = "-", help = say!(
        "The file to write (default: standard output)", "O arquivo a gravar (padrão: a saída padrão)"))]
    pub output: PathBuf,
}

#[derive(Args)]
pub(crate) struct Relocate {
    #[command(flatten)]
    pub files: ModernFiles,
    #[arg(short, long, value_name = "N", value_parser = decimal_or_hex::<u16>, help = say!(
        "The base: decimal, or hex after 0x", "A base: decimal, ou hexadecimal depois de 0x"))]
    pub base: u16,
}

#[derive(Args)]
pub(crate) struct Build {
    #[arg(value_name = "FILE", required = true, help = say!(
        "Sources, objects and executables; the output takes the first one's name",
        "Fontes, objetos e executáveis; a saída recebe o nome do primeiro"))]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub program: ProgramOptions,
    #[command(flatten)]
    pub choice: LanguageChoice,
    #[arg(long, value_name = "STAGE", value_enum, help = say!(
        "Show a stage of the compilation instead: tokens, ast, ir, asm", "Mostra uma etapa da compilação: tokens, ast, ir, asm"))]
    pub emit: Option<Stage>,
}

#[derive(Args)]
pub(crate) struct MachineChoice {
    #[arg(long = "machine", value_name = "M", env = "MVN_MACHINE", default_value = "standard", ignore_case = true, value_parser = model(), help = say!(
        "standard (default), classic or modern; also from MVN_MACHINE", "standard (padrão), classic ou modern; também por MVN_MACHINE"))]
    pub model: Model,
}

/// What `run` and `monitor` share.
#[derive(Args)]
pub(crate) struct MachineOptions {
    #[command(flatten)]
    pub choice: MachineChoice,
    #[arg(short = 's', long, aliases = ["max_step", "max-step"], value_name = "N", value_parser = decimal_or_hex::<u64>, help = say!(
        "Stop a run after N instructions (default 1000000000; 0 lifts the limit)", "Interrompe após N instruções (padrão 1000000000; 0 tira o limite)"))]
    pub max_steps: Option<u64>,
    #[arg(short = 'i', long, alias = "time_interrupt", value_name = "N", value_parser = decimal_or_hex::<u32>, help = say!(
        "Interrupt every N instructions, and protect 000-0FF", "Gera uma interrupção a cada N instruções, e protege 000-0FF"))]
    pub timer: Option<u32>,
    #[arg(short = 'f', long, alias = "line_feed", value_name = "TEXT", allow_hyphen_values = true, help = say!(
        "What the screen writes after each word", "O que a tela escreve depois de cada palavra"))]
    pub line_feed: Option<String>,
    #[arg(short = 't', long, alias = "timeout_input", value_name = "MS", value_parser = decimal_or_hex::<u32>, help = say!(
        "The keyboard gives 0000 after waiting this long", "O teclado devolve 0000 depois de esperar esse tempo"))]
    pub keyboard_timeout: Option<u32>,
    #[arg(long = "disk", value_name = "UNIT=FILE:MODE", help = say!(
        "Attach a disk: decimal unit; mode l (read), e (write) or b (both)", "Conecta um disco: unidade decimal; modo l (leitura), e (escrita) ou b (ambos)"))]
    pub disks: Vec<DiskOption>,
    #[arg(long, value_name = "SEED", value_parser = decimal_or_hex::<u64>, help = say!(
        "Fill unloaded memory with noise", "Preenche com ruído a memória não carregada"))]
    pub random_memory: Option<u64>,
}

#[derive(Args)]
pub(crate) struct Run {
    #[arg(value_name = "FILE", required = true, help = say!("Sources, objects and executables", "Fontes, objetos e executáveis"))]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub machine: MachineOptions,
    #[arg(long, value_name = "ADDR", help = say!("Start at this address or label", "Começa neste endereço ou rótulo"))]
    pub start: Option<String>,
    #[arg(long, value_name = "WHERE=HEX", value_parser = pair('='), help = say!(
        "Set a register, label or address first", "Define antes um registrador, rótulo ou endereço"))]
    pub set: Vec<(String, String)>,
    #[arg(long, value_name = "FROM:TO", value_parser = pair(':'), help = say!(
        "Show these bytes at the end", "Mostra estes bytes ao final"))]
    pub dump: Vec<(String, String)>,
    #[arg(long, value_name = "FILE", help = say!("Write the registers after each instruction", "Grava os registradores após cada instrução"))]
    pub trace: Option<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write each cycle's transfer and registers", "Grava a transferência e os registradores de cada ciclo"))]
    pub trace_cycles: Option<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write waveforms, for GTKWave and the like", "Grava formas de onda, para o GTKWave e similares"))]
    pub vcd: Option<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write the final state as JSON", "Grava o estado final em JSON"))]
    pub report: Option<PathBuf>,
    #[arg(long, help = say!("Report unset memory, bad calls, overflow and endless loops", "Aponta memória sem valor, chamadas erradas, estouro e laços sem fim"))]
    pub check: bool,
    #[arg(long, help = say!("Show instructions and cycles by routine and by line", "Mostra instruções e ciclos por rotina e por linha"))]
    pub profile: bool,
    #[arg(short, long, help = say!("Leave out the closing line", "Omite a linha final"))]
    pub quiet: bool,
    #[command(flatten)]
    pub program: ProgramOptions,
    #[command(flatten)]
    pub choice: LanguageChoice,
}

impl Run {
    /// A flag that was given and that only the MVN can serve.
    pub(crate) fn machine_flag(&self) -> Option<&'static str> {
        let given = [
            ("--start", self.start.is_some()),
            ("--set", !self.set.is_empty()),
            ("--dump", !self.dump.is_empty()),
            ("--trace", self.trace.is_some()),
            ("--trace-cycles", self.trace_cycles.is_some()),
            ("--vcd", self.vcd.is_some()),
            ("--check", self.check),
            ("--profile", self.profile),
            ("--report", self.report.is_some()),
            ("--timer", self.machine.timer.is_some()),
            ("--disk", !self.machine.disks.is_empty()),
        ];
        given.into_iter().find(|(_, is_given)| *is_given).map(|(flag, _)| flag)
    }
}

#[derive(Args)]
pub(crate) struct Monitor {
    #[arg(value_name = "FILE", help = say!("Sources, objects and executables to load", "Fontes, objetos e executáveis a carregar"))]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub machine: MachineOptions,
    #[arg(short, long, help = say!("Leave out warnings about devices and supervisor calls", "Omite avisos sobre dispositivos e chamadas de supervisor"))]
    pub quiet: bool,
    #[arg(short, long, value_name = "L", help = say!("The language of messages (en, pt), or of the sources (birl, pl0, ...)", "O idioma das mensagens (en, pt), ou a linguagem dos fontes (birl, pl0, ...)"))]
    pub language: Option<String>,
    #[command(flatten)]
    pub program: ProgramOptions,
}

#[derive(Args)]
pub(crate) struct Web {
    #[arg(value_name = "FILE", required = true, help = say!("Sources, objects and executables", "Fontes, objetos e executáveis"))]
    pub files: Vec<PathBuf>,
    #[arg(long, value_name = "N", default_value_t = 0, help = say!("The port on 127.0.0.1 (default: any free one)", "A porta em 127.0.0.1 (padrão: qualquer uma livre)"))]
    pub port: u16,
    #[arg(long, help = say!("Only print the address", "Apenas mostra o endereço"))]
    pub no_open: bool,
    #[command(flatten)]
    pub machine: MachineOptions,
    #[command(flatten)]
    pub program: ProgramOptions,
    #[command(flatten)]
    pub choice: LanguageChoice,
}

#[derive(Clone)]
pub(crate) struct DiskOption {
    pub unit: u8,
    pub path: PathBuf,
    pub mode: DiskMode,
}

impl FromStr for DiskOption {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parsed = text.split_once('=').and_then(|(unit, rest)| {
            let (path, mode) =
                rest.rsplit_once(':').filter(|(path, mode)| !path.is_empty() && mode.len() == 1)?;
            Some(Self {
                unit: decimal_or_hex(unit).ok()?,
                path: path.into(),
                mode: DiskMode::from_letter(mode)?,
            })
        });
        parsed.ok_or_else(|| say!("write it as in 0=data.txt:l", "escreva como em 0=dados.txt:l"))
    }
}

fn generation() -> impl TypedValueParser<Value = Generation> {
    PossibleValuesParser::new([Generation::Classic, Generation::Modern].map(Generation::name)).map(
        |name| {
            if name == Generation::Modern.name() { Generation::Modern } else { Generation::Classic }
        },
    )
}

fn model() -> impl TypedValueParser<Value = Model> {
    PossibleValuesParser::new(Model::ALL.iter().map(|model| model.name()))
        .map(|name| Model::from_name(&name).unwrap_or_default())
}

fn language(name: &str) -> Result<Language, String> {
    let names = LANGUAGES.map(|language| language.name).join(", ");
    language_named(name)
        .ok_or_else(|| say!("the languages are {names}", "as linguagens são {names}"))
}

fn pair(separator: char) -> impl Fn(&str) -> Result<(String, String), String> + Clone {
    move |text| {
        let halves = text
            .split_once(separator)
            .filter(|(left, right)| !left.is_empty() && !right.is_empty());
        let halves = halves.map(|(left, right)| (left.to_owned(), right.to_owned()));
        halves.ok_or_else(|| {
            say!(
                "it needs something on each side of a `{separator}`",
                "precisa de algo de cada lado de um `{separator}`"
            )
        })
    }
}

fn hex_address(text: &str) -> Result<u16, String> {
    let digits = text.strip_prefix("0x").or(text.strip_prefix('/')).unwrap_or(text);
    let address = u16::from_str_radix(digits, 16).ok().filter(|&address| address <= 0xFFF);
    address.ok_or_else(|| {
        say!("an address is hexadecimal, from 0 to FFF", "um endereço é hexadecimal, de 0 a FFF")
    })
}

fn decimal_or_hex<T: TryFrom<u64>>(text: &str) -> Result<T, String> {
    let number = text
        .strip_prefix("0x")
        .map_or_else(|| text.parse(), |digits| u64::from_str_radix(digits, 16));
    let number = number.map_err(|_| {
        say!("write a whole number, in decimal", "escreva um número inteiro, em decimal")
    })?;
    T::try_from(number).map_err(|_| say!("it is too large", "é grande demais"))
}
