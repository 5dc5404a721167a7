//! Running a source on the targets that have an interpreter here: the IR, the EWVM and V0.

use std::io::{self, BufRead, Read, Write};

use forthc::{EWVM_STEP_LIMIT, EwvmEnding};
use mvn_debug::Ending;
use mvn_ir::Program;
use mvn_source::{Diagnostic, SourceFile, printable, text};

use crate::{FrontEnd, Product, Recipe, Target, Workspace};

/// A program for a target that needs no outside tool to run.
#[derive(Debug)]
pub struct Simulated(Code);

#[derive(Debug)]
enum Code {
    Ir(Box<Program>),
    Ewvm(String),
    V0(String),
}

impl Target {
    /// Whether [`Simulated`] runs its programs.
    pub fn is_simulated(self) -> bool {
        matches!(self, Self::Ir | Self::Ewvm | Self::V0)
    }
}

impl Simulated {
    /// Compiles a source for the recipe's target, or for the interpreter of the IR if that target
    /// is not [simulated](Target::is_simulated); `None` after an error.
    pub fn compile(
        recipe: &Recipe,
        front_end: &FrontEnd,
        file: &SourceFile,
        workspace: &mut Workspace,
    ) -> Option<Self> {
        let as_code = match recipe.target {
            Target::Ewvm => Code::Ewvm,
            Target::V0 => Code::V0,
            _ => return Some(Self(Code::Ir(recipe.to_ir(front_end, file, workspace)?.into()))),
        };
        let bytes = recipe.translate(front_end, file, &Product::default(), workspace)?;
        Some(Self(as_code(String::from_utf8_lossy(&bytes).into_owned())))
    }

    /// Runs at most `limit` steps. Warnings go to the workspace.
    pub fn run(
        &self,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        limit: u64,
        workspace: &mut Workspace,
    ) -> io::Result<Ending> {
        let input = &mut WithoutMark { input, has_started: false };
        Ok(match &self.0 {
            Code::Ir(program) => match program.interpret(input, output, limit)? {
                mvn_ir::Ending::Halted(_) => Ending::Halted,
                mvn_ir::Ending::Failed(error, span) => Ending::Failed(error.diagnostic().at(span)),
                _ => Ending::Unfinished,
            },
            Code::Ewvm(code) => match forthc::run_ewvm(code, input, output, limit)? {
                EwvmEnding::Stopped(steps) => {
                    if steps >= EWVM_STEP_LIMIT {
                        workspace.diagnostics.push(too_long_for_the_ewvm(steps));
                    }
                    Ending::Halted
                }
                EwvmEnding::Failed(instruction) => Ending::Failed(failed_on_the_ewvm(&instruction)),
                _ => Ending::Unfinished,
            },
            Code::V0(code) => match l0c::run_v0(code) {
                Some(printed) => {
                    output.write_all(printed.as_bytes())?;
                    Ending::Halted
                }
                None => Ending::Failed(Diagnostic::error(text!(
                    "run-time error: V0 could not run the program",
                    "erro de execução: a V0 não conseguiu executar o programa"
                ))),
            },
        })
    }
}

/// Input, less the byte-order mark that PowerShell puts first. It waits for none before its time.
struct WithoutMark<'a> {
    input: &'a mut dyn BufRead,
    has_started: bool,
}

impl BufRead for WithoutMark<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if !std::mem::replace(&mut self.has_started, true) {
            match self.input.fill_buf()? {
                [] => return Ok(&[]),
                [0xEF, 0xBB, 0xBF, ..] => self.input.consume(3),
                _ => {}
            }
        }
        self.input.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.input.consume(count);
    }
}

impl Read for WithoutMark<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

fn too_long_for_the_ewvm(steps: u64) -> Diagnostic {
    let cause = text!(
        "this run takes {steps} instructions, and the real EWVM gives up after {EWVM_STEP_LIMIT}",
        "esta execução leva {steps} instruções, e a EWVM real interrompe o programa após {EWVM_STEP_LIMIT}"
    );
    Diagnostic::warning("ewvm-steps", cause)
}

fn failed_on_the_ewvm(instruction: &str) -> Diagnostic {
    let instruction = printable(instruction);
    Diagnostic::error(text!(
        "run-time error: the EWVM failed at `{instruction}`",
        "erro de execução: a EWVM falhou em `{instruction}`"
    ))
}
