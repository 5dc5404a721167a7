//! Each command's own arguments.

use std::path::PathBuf;

use clap::Args;
use clap::builder::TypedValueParser;
use mvn_driver::{FrontEnd, Stage};

use super::options::*;
use super::values::{decimal_or_hex, hex_address, range, stage};
use crate::locale::say;

#[derive(Args)]
pub(crate) struct Asm {
    #[arg(help = say!("The source; the output takes its name with .mvn", "O arquivo-fonte; a saída recebe o mesmo nome, com a extensão .mvn"))]
    pub file: PathBuf,
    #[command(flatten)]
    pub output: Output,
    #[arg(long, help = say!("Also write a listing, with .lst", "Grava também uma listagem, com a extensão .lst"))]
    pub listing: bool,
    #[arg(long, conflicts_with = "listing", help = say!(
        "Write plain source, with no macros, for the modern assembler or that of --format", "Grava o código-fonte sem macros, para o montador moderno ou o indicado em --format"))]
    pub expand: bool,
    #[command(flatten)]
    pub source: SourceOptions,
}

#[derive(Args)]
pub(crate) struct Link {
    #[arg(value_name = "FILE", required_unless_present = "inputs", requires = "path", help = say!(
        "Objects of any format, or sources; the main module first", "Objetos de qualquer formato, ou arquivos-fonte; o módulo principal vem primeiro"))]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[arg(long, value_name = "HEX", value_parser = hex_address, conflicts_with_all = ["relocatable", "partial", "complete"], help = say!(
        "Place the modules from this address, as the original tools do", "Posiciona os módulos a partir deste endereço, como as ferramentas originais"))]
    pub base: Option<u16>,
    #[arg(long, help = say!("Write a module that can still be moved", "Grava um módulo que ainda pode ser relocado"))]
    pub relocatable: bool,
    #[arg(long, help = say!("The same, leaving missing symbols open", "Como --relocatable, mas deixa em aberto os símbolos que faltam"))]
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
        "The file to write (default: standard output)", "O arquivo de saída (se omitido, usa a saída padrão)"))]
    pub output: PathBuf,
    #[command(flatten)]
    pub machine: MachineChoice,
    #[command(flatten)]
    pub warnings: Warnings,
}

#[derive(Args)]
pub(crate) struct Fmt {
    #[arg(required = true, help = say!(
        "The sources to rewrite; - copies standard input to standard output", "Os arquivos-fonte que serão reescritos; - copia a entrada padrão para a saída padrão"))]
    pub files: Vec<PathBuf>,
    #[arg(long, help = say!(
        "Change nothing, and exit with 1 if a source is not aligned", "Não altera nada, e termina com código 1 se algum arquivo não estiver alinhado"))]
    pub check: bool,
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
    #[arg(help = say!("The grammar, in Wirth's notation or BNF", "A gramática, na notação de Wirth ou em BNF"))]
    pub file: PathBuf,
    #[arg(long, value_name = "RULE", value_hint = clap::ValueHint::Other, help = say!(
        "The main rule (default: the first)", "A regra principal (padrão: a primeira)"))]
    pub start: Option<String>,
    #[arg(long, value_name = "FORM", value_enum, help = say!(
        "text, c, dot, svg or jflap (default: by the extension of OUT)", "text, c, dot, svg ou jflap (padrão: pela extensão de SAÍDA)"))]
    pub emit: Option<Picture>,
    #[arg(short, long, value_name = "OUT", help = say!(
        "The file to write; for jflap, a folder gets a file for each rule", "O arquivo de saída; com jflap, uma pasta recebe um arquivo por regra"))]
    pub output: Option<PathBuf>,
    #[arg(long, alias = "recognise", value_name = "INPUT", allow_hyphen_values = true, value_parser = clap::builder::OsStringValueParser::new().map(PathBuf::from), help = say!(
        "Run the automaton on this file, or on this text", "Executa o autômato com este arquivo, ou com este texto"))]
    pub recognize: Option<PathBuf>,
    #[arg(long, requires = "recognize", help = say!(
        "For grammars that spell names and numbers letter by letter", "Para gramáticas que descrevem nomes e números caractere por caractere"))]
    pub characters: bool,
    #[arg(long, requires = "recognize", help = say!("Show the state and the stack at each token", "Mostra o estado e a pilha a cada símbolo"))]
    pub trace: bool,
    #[command(flatten)]
    pub warnings: Warnings,
}

#[derive(Args)]
pub(crate) struct Test {
    #[arg(value_name = "SPEC.toml", help = say!("The test file (default: tests.toml)", "O arquivo de testes (padrão: tests.toml)"))]
    pub spec: Option<PathBuf>,
    #[arg(value_name = "FOLDER", help = say!("A folder for each submission (default: the spec's own)", "Uma pasta por entrega (padrão: a do próprio arquivo de testes)"))]
    pub folders: Vec<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write every result as JSON", "Grava todos os resultados em JSON"))]
    pub report: Option<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write JUnit XML", "Grava XML do JUnit"))]
    pub junit: Option<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write the points, for a spreadsheet", "Grava as notas, para uma planilha"))]
    pub csv: Option<PathBuf>,
    #[arg(long, value_name = "STYLE", value_parser = ["en", "pt"], default_value = "en", requires = "csv", help = say!(
        "en (default), or pt for a spreadsheet set to Portuguese", "en (padrão), ou pt para uma planilha em português"))]
    pub csv_style: String,
}

#[derive(Args)]
pub(crate) struct New {
    #[arg(help = say!("The folder to make", "A pasta que será criada"))]
    pub name: PathBuf,
    #[arg(long, value_name = "L", default_value = "asm", help = starters_help())]
    pub language: String,
}

fn starters_help() -> String {
    let names = FrontEnd::names();
    say!("asm (default), {names}", "asm (padrão), {names}")
}

#[derive(Args)]
pub(crate) struct ModernFiles {
    #[arg(short, long, value_name = "FILE", help = say!("The file to read", "O arquivo de entrada"))]
    pub input: PathBuf,
    #[arg(short, long, value_name = "OUT", default_value = "-", help = say!(
        "The file to write (default: standard output)", "O arquivo de saída (se omitido, usa a saída padrão)"))]
    pub output: PathBuf,
    #[command(flatten)]
    pub warnings: Warnings,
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
        "Arquivos-fonte, objetos e executáveis; a saída recebe o nome do primeiro"))]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub program: ProgramOptions,
    #[command(flatten)]
    pub choice: LanguageChoice,
    #[arg(long, value_name = "STAGE", value_parser = stage(), help = say!(
        "Show a stage of the compilation instead: tokens, ast, ir, asm", "Mostra uma etapa da compilação: tokens, ast, ir, asm"))]
    pub emit: Option<Stage>,
}

#[derive(Args)]
pub(crate) struct Run {
    #[arg(value_name = "FILE", required = true, help = say!("Sources, objects and executables", "Arquivos-fonte, objetos e executáveis"))]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub machine: MachineOptions,
    #[command(flatten)]
    pub launch: LaunchOptions,
    #[arg(long, value_name = "FROM[:TO]", value_parser = range, help = say!(
        "Show these bytes at the end, or those of one label or variable", "Mostra estes bytes ao final, ou os de um rótulo ou variável"))]
    pub dump: Vec<(String, Option<String>)>,
    #[arg(long, value_name = "FILE", help = say!("Write the registers after each instruction", "Grava os registradores após cada instrução"))]
    pub trace: Option<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write each cycle's transfer and registers", "Grava a transferência e os registradores de cada ciclo"))]
    pub trace_cycles: Option<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write waveforms, for GTKWave and the like", "Grava formas de onda, para o GTKWave e similares"))]
    pub vcd: Option<PathBuf>,
    #[arg(long, value_name = "FILE", help = say!("Write the final state as JSON", "Grava o estado final em JSON"))]
    pub report: Option<PathBuf>,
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
            ("--start", self.launch.start.is_some()),
            ("--set", !self.launch.set.is_empty()),
            ("--type", self.launch.typed.is_some()),
            ("--base", self.launch.base.is_some()),
            ("--disk-holding", !self.machine.held_disks.is_empty()),
            ("--dump", !self.dump.is_empty()),
            ("--trace", self.trace.is_some()),
            ("--trace-cycles", self.trace_cycles.is_some()),
            ("--vcd", self.vcd.is_some()),
            ("--check", self.launch.check),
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
    #[arg(value_name = "FILE", help = say!("Sources, objects and executables to load", "Os arquivos-fonte, objetos e executáveis que serão carregados"))]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub machine: MachineOptions,
    #[command(flatten)]
    pub launch: LaunchOptions,
    #[arg(short, long, help = say!("Leave out warnings about devices and supervisor calls", "Omite avisos sobre dispositivos e chamadas ao supervisor"))]
    pub quiet: bool,
    #[arg(short, long, value_name = "L", help = say!("The language of messages (en, pt), or of the sources (birl, pl0, ...)", "O idioma das mensagens (en, pt), ou a linguagem dos arquivos-fonte (birl, pl0, ...)"))]
    pub language: Option<String>,
    #[command(flatten)]
    pub program: ProgramOptions,
}

#[derive(Args)]
pub(crate) struct Lsp {
    #[command(flatten)]
    pub program: ProgramOptions,
    /// Some editors pass it to every server. The standard streams are the only way there is.
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Args)]
pub(crate) struct Web {
    #[arg(value_name = "FILE", required = true, help = say!("Sources, objects and executables", "Arquivos-fonte, objetos e executáveis"))]
    pub files: Vec<PathBuf>,
    #[arg(long, value_name = "N", default_value_t = 0, help = say!("The port on 127.0.0.1 (default: any free one)", "A porta em 127.0.0.1 (padrão: qualquer uma livre)"))]
    pub port: u16,
    #[arg(long, help = say!("Only print the address", "Apenas mostra o endereço"))]
    pub no_open: bool,
    #[command(flatten)]
    pub machine: MachineOptions,
    #[command(flatten)]
    pub launch: LaunchOptions,
    #[command(flatten)]
    pub program: ProgramOptions,
    #[command(flatten)]
    pub choice: LanguageChoice,
}
