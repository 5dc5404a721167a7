//! Flags that several commands share.

use std::path::PathBuf;

use clap::Args;
use mvn_asm::Portability;
use mvn_core::Model;
use mvn_driver::{FrontEnd, Level, Policy, Recipe, Target, Workspace};
use mvn_ir::Type;
use mvn_link::Generation;

use super::values::{
    Bytes, DiskOption, HeldDisk, decimal_or_hex, generation, hex_address, language, model, pair,
    target, warning,
};
use crate::locale::say;

#[derive(Args, Clone, Default)]
pub(crate) struct Warnings {
    #[arg(long, value_name = "WARNING", value_delimiter = ',', value_parser = warning, help = say!(
        "Make this warning, or all, an error", "Trata como erro este aviso, ou todos (all)"))]
    deny: Vec<String>,
    #[arg(long, value_name = "WARNING", value_delimiter = ',', value_parser = warning, help = say!(
        "Silence this warning, or all", "Silencia este aviso, ou todos (all)"))]
    allow: Vec<String>,
}

impl Warnings {
    pub(crate) fn policy(&self) -> Policy {
        // The names were checked as they were parsed.
        let mut policy = Policy::default();
        for name in &self.deny {
            _ = policy.deny(name);
        }
        for name in &self.allow {
            _ = policy.allow(name);
        }
        policy
    }

    pub(crate) fn workspace(&self) -> Workspace {
        Workspace::new(self.policy())
    }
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
    pub warnings: Warnings,
}

impl SourceOptions {
    pub(crate) fn recipe(&self, model: Model, format: Option<Generation>) -> Recipe {
        let mut recipe = Recipe::for_machine(model);
        recipe.assembly.format = format.unwrap_or(recipe.assembly.format);
        recipe.assembly.reserve_bytes = self.reserve_unit.as_deref() == Some("bytes");
        recipe.assembly.portability = self.strict.map_or(Portability::Ignore, Portability::Require);
        recipe
    }
}

/// How sources of every kind are read and compiled.
#[derive(Args)]
pub(crate) struct ProgramOptions {
    #[arg(long, value_name = "T", value_parser = target(), default_value = "mvn", help = targets_help())]
    pub target: Target,
    #[arg(short = 'O', value_name = "LEVEL", value_parser = ["0", "1", "2", "3", "s", "g"], help = say!(
        "-O0 gives the literal translation, -Og code to debug (the debuggers' default), -Os the smallest",
        "-O0 dá a tradução literal, -Og código para depurar (padrão dos depuradores), -Os o menor"))]
    level: Option<String>,
    #[arg(long, value_name = "BITS", value_parser = ["16", "32"], help = say!(
        "The width of MONSTRO, PL/0 integers and Forth cells: 16 or 32", "O número de bits de MONSTRO, dos inteiros de PL/0 e das células de Forth: 16 ou 32"))]
    int_bits: Option<String>,
    #[arg(long, value_name = "NAME", value_delimiter = ',', help = say!(
        "Keep this routine or variable whole, to call it or set it from outside", "Preserva esta rotina ou variável na otimização, para que possa ser chamada ou alterada de fora"))]
    keep: Vec<String>,
    #[command(flatten)]
    pub source: SourceOptions,
}

fn targets_help() -> String {
    let mut names = Vec::new();
    for &target in Target::ALL {
        let served = FrontEnd::all().iter().filter(|front_end| front_end.has_target(target));
        let served: Vec<_> = served.map(|front_end| front_end.language.name).collect();
        let name = target.name();
        let languages = served.join(", ");
        names.push(match target {
            Target::Mvn => say!("{name} (default)", "{name} (padrão)"),
            _ if target.takes_ir() => name.to_owned(),
            _ => say!("{name} (for {languages})", "{name} (para {languages})"),
        });
    }
    let names = names.join(", ");
    say!("What to compile for: {names}", "O alvo da compilação: {names}")
}

impl ProgramOptions {
    pub(crate) fn recipe(
        &self,
        model: Model,
        format: Option<Generation>,
        language: Option<&'static FrontEnd>,
    ) -> Recipe {
        let mut recipe = self.source.recipe(model, format);
        recipe.language = language;
        recipe.target = self.target;
        recipe.keep = self.keep.clone();
        recipe.level = match self.level.as_deref() {
            Some("0") => Level::Literal,
            Some("g") => Level::Debug,
            _ => Level::Smallest,
        };
        recipe.int =
            self.int_bits.as_deref().map(|bits| if bits == "16" { Type::I16 } else { Type::I32 });
        recipe
    }

    pub(crate) fn recipe_to_debug(
        &self,
        model: Model,
        language: Option<&'static FrontEnd>,
        launch: &LaunchOptions,
    ) -> Recipe {
        let mut recipe = self.recipe(model, None, language);
        recipe.is_debugged = true;
        if self.level.is_none() {
            recipe.level = Level::Debug;
        }
        launch.shape(&mut recipe);
        recipe
    }

    pub(crate) fn workspace(&self) -> Workspace {
        self.source.warnings.workspace()
    }
}

#[derive(Args)]
pub(crate) struct LanguageChoice {
    #[arg(long, value_name = "L", value_parser = language, help = languages_help())]
    pub language: Option<&'static FrontEnd>,
}

fn languages_help() -> String {
    let names = FrontEnd::names();
    say!(
        "The sources' language, whatever their extension: {names}",
        "A linguagem dos arquivos-fonte, qualquer que seja a extensão: {names}"
    )
}

#[derive(Args)]
pub(crate) struct Output {
    #[arg(short = 'o', long = "output", value_name = "OUT", help = say!(
        "The file to write; - is standard output", "O arquivo de saída; - é a saída padrão"))]
    pub path: Option<PathBuf>,
    #[arg(long, value_name = "F", value_parser = generation(), help = say!(
        "The format to write: classic (default), modern", "O formato da saída: classic (padrão), modern"))]
    pub format: Option<Generation>,
}

#[derive(Args)]
pub(crate) struct MachineChoice {
    #[arg(long = "machine", value_name = "M", env = "MVN_MACHINE", default_value = "standard", ignore_case = true, value_parser = model(), help = say!(
        "standard (default), classic or modern; also from MVN_MACHINE", "standard (padrão), classic ou modern; também pode vir de MVN_MACHINE"))]
    pub model: Model,
}

/// The machine that `run`, `monitor` and `web` switch on.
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
    #[arg(long = "disk-holding", value_name = "UNIT=TEXT:MODE", help = say!(
        "Attach a disk with no file, which holds TEXT; it takes the escapes of --type", "Conecta um disco sem arquivo, que contém o TEXTO; valem os escapes de --type"))]
    pub held_disks: Vec<HeldDisk>,
    #[arg(long, value_name = "SEED", value_parser = decimal_or_hex::<u64>, help = say!(
        "Fill unloaded memory with noise", "Preenche com valores aleatórios a memória não carregada"))]
    pub random_memory: Option<u64>,
}

/// How a run starts, and whether it is checked.
#[derive(Args)]
pub(crate) struct LaunchOptions {
    #[arg(long, value_name = "ADDR", requires = "files", help = say!("Start at this address or label", "Começa neste endereço ou rótulo"))]
    pub start: Option<String>,
    #[arg(long, value_name = "WHERE=HEX", requires = "files", value_parser = pair('='), help = say!(
        "Set a register, variable, label or address first; WHERE==10 is decimal", "Dá um valor inicial a um registrador, variável, rótulo ou endereço; ONDE==10 é decimal"))]
    pub set: Vec<(String, String)>,
    #[arg(long = "type", value_name = "TEXT", requires = "files", allow_hyphen_values = true, help = say!(
        "All that the keyboard types; \\n, \\r, \\t, \\\\ and \\x1F are bytes", "Toda a entrada do teclado; \\n, \\r, \\t, \\\\ e \\x1F são bytes"))]
    pub typed: Option<Bytes>,
    #[arg(long, value_name = "HEX", value_parser = hex_address, help = say!(
        "Where relocatable code starts", "Onde começa o código relocável"))]
    pub base: Option<u16>,
    #[arg(long, help = say!("Report unset memory, bad calls, overflow and endless loops", "Aponta memória sem valor, chamadas erradas, estouro e laços infinitos"))]
    pub check: bool,
}
