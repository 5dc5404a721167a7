//! Seeded random programs must do the same on every target, with and without optimisation.
//!
//! The oracle is the IR's interpreter on the literal translation. It has more memory than the MVN,
//! so there a program may fail for lack of room, and that is excused in two cases only:
//!
//! - the build is refused because the program does not fit;
//! - the run overflows, has printed nothing wrong, and its code left less free memory than the most
//!   that such a program can need. Each generator works out that bound from what it writes.
//!
//! Excused runs are counted, and nine in ten must need no excuse.

mod birl;
mod debugging;
mod forth;
mod kipple;
mod l0;
mod oracle;
mod pl0;
mod recursion;

use mvn_source::{Locale, RunTimeError};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::sandbox::{Ran, Sandbox};
use crate::support::hosts::Hosts;

pub(crate) struct Dice(TestRng);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    pub(crate) fn bits(&mut self) -> u64 {
        self.0.random()
    }

    pub(crate) fn below(&mut self, limit: usize) -> usize {
        self.0.random_range(0..limit)
    }

    /// One of the words of `choices`.
    pub(crate) fn pick<'a>(&mut self, choices: &'a str) -> &'a str {
        let choices: Vec<_> = choices.split(' ').collect();
        choices[self.below(choices.len())]
    }

    pub(crate) fn some(
        &mut self,
        most: usize,
        mut make: impl FnMut(&mut Self) -> String,
    ) -> Vec<String> {
        (0..=self.below(most)).map(|_| make(self)).collect()
    }
}

const INPUT: &str = "12\n-7\n300\n";
const ON_THE_MVN: [&str; 2] = ["-O0 --random-memory 1", "--random-memory 2"];

/// The most bytes of stack and heap that a generated source needs, given what it prints.
type MemoryBound = fn(source: &str, output: &[u8]) -> usize;

/// `MVN_TEST_SEEDS=2000` searches further than the usual run.
fn seeds(usual: u64) -> u64 {
    std::env::var("MVN_TEST_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

fn agree(name: &str, generate: fn(&mut Dice) -> String, most_bytes: MemoryBound) {
    let seeds = seeds(60);
    let hosts = Hosts::find();
    let mut excused = 0;
    for seed in 0..seeds {
        let source = generate(&mut Dice::new(seed));
        let sandbox = Sandbox::with(&[(name, &source)]);
        let run = |flags: &str| sandbox.feed(&format!("mvn run {name} -q {flags}"), INPUT);
        let oracle = run("--target ir -O0");
        // Of the run-time errors, the generators write only this one.
        let may_be = [(0, None), (3, Some(RunTimeError::DivisionByZero))];
        let ending = (oracle.status, run_time_error(&oracle));
        assert!(may_be.contains(&ending), "seed {seed}\n{source}\n{}", oracle.stderr);

        let mut runs = vec![("--target ir", run("--target ir"))];
        for flags in ON_THE_MVN {
            let ran = run(&format!("{flags} --report r.json"));
            let lacks_room = overflowed(&ran)
                && oracle.bytes.starts_with(&ran.bytes)
                && free_bytes(&sandbox.json("r.json")) < most_bytes(&source, &oracle.bytes);
            if does_not_fit(&ran) || lacks_room {
                excused += 1;
            } else {
                runs.push((flags, ran));
            }
        }
        if seed % 10 == 0 {
            runs.extend(hosts.run(&sandbox, &format!("{name} --int-bits 16"), INPUT.as_bytes()));
        }
        for (way, ran) in runs {
            assert_eq!(
                (ran.status, run_time_error(&ran), &ran.stdout),
                (oracle.status, run_time_error(&oracle), &oracle.stdout),
                "seed {seed}, {way}\n{source}\n{}",
                ran.stderr
            );
            assert_eq!(ran.bytes, oracle.bytes, "seed {seed}, {way}\n{source}");
        }
    }
    let tried = seeds * ON_THE_MVN.len() as u64;
    assert!(excused * 10 <= tried, "{excused} of {tried} runs on the MVN lacked room");
}

fn run_time_error(ran: &Ran) -> Option<RunTimeError> {
    let is_named = |error: &RunTimeError| {
        let message = format!("run-time error: {}", error.message().get(Locale::English));
        ran.stderr.contains(&message)
    };
    RunTimeError::ALL.iter().copied().find(is_named)
}

fn does_not_fit(ran: &Ran) -> bool {
    ran.status == 1 && ran.stderr.contains("the program does not fit in the MVN's memory")
}

fn overflowed(ran: &Ran) -> bool {
    matches!(run_time_error(ran), Some(RunTimeError::StackOverflow | RunTimeError::OutOfMemory))
}

fn free_bytes(report: &serde_json::Value) -> usize {
    4096 - 2 * report["words"].as_u64().unwrap() as usize
}

#[test]
fn birl_programs_agree() {
    agree("p.birl", birl::program, |_, _| birl::MOST_STACK_BYTES);
}

#[test]
fn recursive_programs_agree() {
    agree("p.birl", recursion::program, |_, _| recursion::MOST_STACK_BYTES);
}

#[test]
fn pl0_programs_agree() {
    agree("p.pl0", pl0::program, |_, _| pl0::MOST_STACK_BYTES);
}

#[test]
fn kipple_programs_agree() {
    agree("p.k", kipple::program, kipple::most_bytes);
}

#[test]
fn forth_programs_agree() {
    agree("p.fs", forth::program, |_, _| forth::MOST_STACK_BYTES);
}
