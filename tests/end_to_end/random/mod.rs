//! Seeded random programs must do the same on every target, with and without optimisation.

mod birl;
mod forth;
mod kipple;
mod pl0;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::sandbox::Sandbox;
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

/// `MVN_TEST_SEEDS=2000` searches further than the usual run.
fn agree(name: &str, generate: fn(&mut Dice) -> String) {
    let seeds = std::env::var("MVN_TEST_SEEDS").map_or(60, |count| count.parse().unwrap());
    let (hosts, mut compared) = (Hosts::find(), 0);
    for seed in 0..seeds {
        let source = generate(&mut Dice::new(seed));
        let sandbox = Sandbox::with(&[(name, &source)]);
        let run =
            |flags: &str| sandbox.feed(&format!("mvn run {name} -q {flags}"), "12\n-7\n300\n");
        let oracle = run("--target ir -O0");
        assert!([0, 3].contains(&oracle.status), "seed {seed}\n{source}\n{}", oracle.stderr);
        let mut runs = Vec::from(
            ["--target ir", "-O0 --random-memory 1", "--random-memory 2"]
                .map(|flags| (flags, run(flags))),
        );
        if seed % 10 == 0 {
            runs.extend(hosts.run(&sandbox, &format!("{name} --int-bits 16"), b"12\n-7\n300\n"));
        }
        let lacks_room = |line: &str| {
            line.starts_with("error")
                && ["not fit", "out of memory", "stack overflow"].iter().any(|it| line.contains(it))
        };
        runs.retain(|(_, ran)| !ran.stderr.lines().any(lacks_room));
        for (flags, ran) in runs {
            compared += u64::from(flags.starts_with("--random"));
            assert_eq!(
                (ran.status, &ran.stdout),
                (oracle.status, &oracle.stdout),
                "seed {seed}, {flags}\n{source}\n{}",
                ran.stderr
            );
        }
    }
    assert!(compared * 10 >= seeds * 8, "only {compared} programs fit the MVN");
}

#[test]
fn birl_programs_agree() {
    agree("p.birl", birl::program);
}

#[test]
fn pl0_programs_agree() {
    agree("p.pl0", pl0::program);
}

#[test]
fn kipple_programs_agree() {
    agree("p.k", kipple::program);
}

#[test]
fn forth_programs_agree() {
    agree("p.fs", forth::program);
}
