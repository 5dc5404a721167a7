//! Which locals hold a value that may yet be read.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::{BlockId, Function, Instruction, Var};

/// The most pairs of a block and a local live there that are worth finding.
const BUDGET: usize = 2_000_000;

/// The locals live at the entry of each block.
#[derive(Clone, Debug)]
pub struct Liveness(Vec<Vec<Var>>);

impl Liveness {
    /// `None` for a function too large to analyse.
    pub fn of(function: &Function) -> Option<Self> {
        let mut assigned = HashSet::new();
        let mut first_read: BTreeMap<Var, Vec<BlockId>> = BTreeMap::new();
        for (id, block) in function.blocks.iter().enumerate() {
            let steps = block.instructions.iter().map(|it| (&it.operands[..], &it.results[..]));
            for (operands, results) in steps.chain([(block.exit.operands(), &[][..])]) {
                let read = operands.iter().filter_map(|it| it.var());
                for var in read.filter(|var| !var.is_global && !assigned.contains(&(id, *var))) {
                    first_read.entry(var).or_default().push(id);
                }
                assigned.extend(results.iter().map(|&var| (id, var)));
            }
        }
        // Each variable is followed backward from its uses, so the work is the size of the answer.
        let predecessors = function.predecessors();
        let (mut live, mut found) = (vec![Vec::new(); function.blocks.len()], 0);
        for (var, mut pending) in first_read {
            while let Some(id) = pending.pop() {
                if live[id].last() != Some(&var) {
                    live[id].push(var);
                    found += 1;
                    pending.extend(
                        predecessors[id].iter().filter(|&&from| !assigned.contains(&(from, var))),
                    );
                }
            }
            if found > BUDGET {
                return None;
            }
        }
        Some(Self(live))
    }

    /// In order.
    pub fn at_entry(&self, block: BlockId) -> &[Var] {
        &self.0[block]
    }

    /// Those live after a block's last instruction, its exit's operands included.
    pub fn before_exit(&self, function: &Function, block: BlockId) -> BTreeSet<Var> {
        let exit = &function.blocks[block].exit;
        let later = exit.targets().iter().flat_map(|&target| self.0[target].iter().copied());
        later
            .chain(exit.operands().iter().filter_map(|it| it.var()).filter(|var| !var.is_global))
            .collect()
    }

    /// Turns those live after an instruction into those live before it.
    pub fn step_back(live: &mut BTreeSet<Var>, instruction: &Instruction) {
        instruction.results.iter().for_each(|var| _ = live.remove(var));
        live.extend(
            instruction.operands.iter().filter_map(|it| it.var()).filter(|var| !var.is_global),
        );
    }
}
