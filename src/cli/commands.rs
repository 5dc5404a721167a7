//! The commands, with their summaries and examples.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, Parser, Subcommand};
use mvn_driver::Target;

use super::arguments::*;
use crate::locale::say;

#[derive(Parser)]
#[command(
    about = say!("The toolchain of the MVN teaching computer", "As ferramentas da MVN, a Máquina de von Neumann"),
    after_help = examples(&["mvn run fat.asm --dump 000c:000d", "mvn monitor fat.asm", "mvn help run"]),
    disable_help_subcommand = true
)]
pub(super) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    #[command(
        about = say!("Build a program in memory and run it", "Monta ou compila um programa na memória e o executa"),
        after_help = examples(&["mvn run main.asm lib.asm", "mvn run fat.asm --set N=5 --dump RES", "mvn run prog.mvn --machine modern --disk 0=out.txt:e --trace -"])
    )]
    Run(Box<Run>),
    #[command(
        about = say!("Load, run and debug programs at a prompt", "Carrega, executa e depura programas em um prompt"),
        after_help = examples(&["mvn monitor fat.asm", "mvn monitor --machine classic < script.txt"]),
        mut_arg("target", only_mvn)
    )]
    Monitor(Monitor),
    #[command(
        about = say!("Show the machine at work, and debug, in a browser", "Abre no navegador o depurador, que mostra a máquina funcionando"),
        after_help = examples(&["mvn web fat.asm", "mvn web primes.birl --port 8000 --no-open"]),
        mut_arg("target", only_mvn)
    )]
    Web(Web),
    #[command(
        about = say!("Be an editor's debugger, by the Debug Adapter Protocol", "Funciona como depurador de um editor, pelo Debug Adapter Protocol"),
        after_help = examples(&["mvn dap"])
    )]
    Dap,
    #[command(
        about = say!("Be an editor's language server, by the Language Server Protocol", "Funciona como servidor de linguagem de um editor, pelo Language Server Protocol"),
        after_help = examples(&["mvn lsp", "mvn lsp --strict modern --int-bits 32"])
    )]
    Lsp(Lsp),
    #[command(
        about = say!("Compile, assemble and link into an executable", "Compila, monta e liga, gerando um executável"),
        after_help = examples(&["mvn build main.asm lib.asm -o prog.mvn", "birlc fat.birl --emit asm", "mvn build fib.k --target jvm -o fib.jar"])
    )]
    Build(Build),
    #[command(
        about = say!("Assemble one source into an object file", "Monta um arquivo-fonte, gerando um arquivo objeto"),
        after_help = examples(&["mvn-asm fat.asm --listing", "mvn-asm lib.asm --strict modern --format modern -o lib.int"])
    )]
    Asm(Asm),
    #[command(
        about = say!("Link and relocate object files", "Liga e reloca arquivos objeto"),
        after_help = examples(&["mvn-link main.mvn lib.mvn -o prog.mvn --map -", "mvn-link main.mvn lib.mvn --base 100 -o prog.mvn", "mvn-cli link -i main.int -i lib.int --complete > prog.lig"])
    )]
    Link(Link),
    #[command(
        about = say!("Turn an object or executable back into source", "Converte um objeto ou executável de volta em código-fonte"),
        after_help = examples(&["mvn disasm prog.mvn"])
    )]
    Disasm(Disasm),
    #[command(
        about = say!("Align assembly in columns", "Alinha o código assembly em colunas"),
        after_help = examples(&["mvn fmt main.asm lib.asm", "mvn fmt --check *.asm"])
    )]
    Fmt(Fmt),
    #[command(
        about = say!("Explain an instruction, directive, register, device or warning", "Explica uma instrução, pseudoinstrução, registrador, dispositivo ou aviso"),
        after_help = examples(&["mvn explain SC", "mvn explain runs-into-data", "mvn explain"])
    )]
    Explain {
        #[arg(help = say!("What to explain; with none, the names are listed", "O que explicar; se omitido, lista os nomes"))]
        name: Option<String>,
    },
    #[command(
        about = say!("Turn a grammar in Wirth's notation into automata", "Converte uma gramática em notação de Wirth em autômatos"),
        after_help = examples(&["mvn grammar pl0.wirth -o pl0.svg", "mvn grammar pl0.wirth --recognize prog.pl0 --trace"])
    )]
    Grammar(Grammar),
    #[command(
        about = say!("Run a test file on one program, or grade a class", "Executa um arquivo de testes em um programa, ou corrige uma turma"),
        after_help = examples(&["mvn test", "mvn test tests.toml submissions/* --csv grades.csv"])
    )]
    Test(Test),
    #[command(
        about = say!("Start a small project, with its test file", "Cria um pequeno projeto, com seu arquivo de testes"),
        after_help = examples(&["mvn new lab1", "mvn new lab2 --language birl"])
    )]
    New(New),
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
    #[command(
        about = say!("Print a completion script for a shell", "Mostra um script de autocompletar para um shell"),
        after_help = examples(&["source <(mvn completions bash)", "mvn completions fish --for birlc | source"])
    )]
    Completions {
        #[arg(help = "bash, zsh, fish, powershell, elvish")]
        shell: clap_complete::Shell,
        #[arg(long = "for", value_name = "COMMAND", value_parser = super::BINARIES.map(|(name, _)| name), help = say!(
            "mvn, mvn-cli, mvn-asm, mvn-link or birlc (default: this command)", "mvn, mvn-cli, mvn-asm, mvn-link ou birlc (padrão: este comando)"))]
        binary: Option<String>,
    },
    #[command(
        about = say!("Print the man page, or write all of them into a folder", "Mostra a página de manual, ou grava todas em uma pasta"),
        after_help = examples(&["mvn man | man -l -", "mvn man ~/.local/share/man/man1"])
    )]
    Man {
        #[arg(help = say!("Where to write a page for each command", "Onde gravar uma página por comando"))]
        folder: Option<PathBuf>,
    },
}

/// Only the MVN can be debugged.
fn only_mvn(target: Arg) -> Arg {
    target
        .value_parser(PossibleValuesParser::new([Target::Mvn.name()]).map(|_| Target::Mvn))
        .help(say!("What to compile for: only mvn", "O alvo da compilação: apenas mvn"))
}

fn examples(lines: &[&str]) -> String {
    // Where a line starts with the command, or a shell substitutes it; never in `main.mvn `.
    let name = super::called_name();
    let lines = lines.iter().map(|line| match line.strip_prefix("mvn ") {
        Some(rest) => format!("{name} {rest}"),
        None => line.replace("(mvn ", &format!("({name} ")),
    });
    let lines = lines.collect::<Vec<_>>().join("\n  ");
    format!("{}\n  {lines}", say!("Examples:", "Exemplos:"))
}
