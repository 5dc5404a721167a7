//! Which locals hold a value that may yet be read.
//!
//! A local is live at the entry of a block that reads it before assigning it. From each such block
//! the jumps are followed backward, as far as the blocks that assign it.

use std::collections::BTreeSet;

use crate::{BlockId, Budget, Function, Instruction, Var};

/// The most pairs of a block and a local live there that are worth finding.
const MOST_PAIRS: usize = 2_000_000;
/// A smaller function is allowed fewer, so that many such do not add up to more than their size.
const PAIRS_PER_INSTRUCTION: usize = 256;

/// The locals live at the entry of each block.
#[derive(Clone, Debug)]
pub struct Liveness(Vec<Vec<Var>>);

/// Where one local is read and assigned.
#[derive(Clone, Default)]
struct Uses {
    var: Option<Var>,
    /// The blocks that read it before they assign it.
    reading: Vec<BlockId>,
    assigning: Vec<BlockId>,
}

impl Liveness {
    /// Analyses a function, unless it is too large.
    pub fn of(function: &Function) -> Option<Self> {
        Self::within(function, &mut Budget::default())
    }

    /// Analyses a function, unless it is too large or the budget runs out.
    pub(crate) fn within(function: &Function, budget: &mut Budget) -> Option<Self> {
        let mut live = vec![Vec::new(); function.blocks.len()];
        find_live(function, budget, |block, var| live[block].push(var))?;
        Some(Self(live))
    }

    /// The locals that may be read before they are assigned, without keeping all the rest.
    pub(crate) fn at_start(function: &Function) -> Option<Vec<Var>> {
        let mut live = Vec::new();
        find_live(function, &mut Budget::default(), |block, var| {
            if block == 0 {
                live.push(var);
            }
        })?;
        Some(live)
    }

    /// The locals that are live at a block's entry, sorted.
    pub fn at_entry(&self, block: BlockId) -> &[Var] {
        &self.0[block]
    }

    /// The variables live after a block's last instruction, its exit's operands included.
    pub fn before_exit(&self, function: &Function, block: BlockId) -> BTreeSet<Var> {
        let exit = &function.blocks[block].exit;
        let later = exit.targets().iter().flat_map(|&target| self.0[target].iter().copied());
        later
            .chain(exit.operands().iter().filter_map(|it| it.var()).filter(|var| !var.is_global))
            .collect()
    }

    /// Turns those live after an instruction into those live before it.
    pub fn step_back(live: &mut BTreeSet<Var>, instruction: &Instruction) {
        for var in &instruction.results {
            live.remove(var);
        }
        live.extend(
            instruction.operands.iter().filter_map(|it| it.var()).filter(|var| !var.is_global),
        );
    }
}

/// Calls `found` for each block and each local live at its entry, in the order of the locals.
/// Each is followed backward from its uses, so the work is the size of the answer.
fn find_live(
    function: &Function,
    budget: &mut Budget,
    mut found: impl FnMut(BlockId, Var),
) -> Option<()> {
    let size = function.size() + function.parameters.len();
    let most_pairs = size.saturating_mul(PAIRS_PER_INSTRUCTION).min(MOST_PAIRS);
    let predecessors = function.predecessors();
    // A block is marked with the variable being followed, so the marks never need clearing.
    let mut assigns = vec![None; function.blocks.len()];
    let mut reached = vec![None; function.blocks.len()];
    budget.share(most_pairs, |share| {
        for Uses { var, reading: mut pending, assigning } in uses_of_locals(function) {
            let Some(var) = var else { continue };
            let mark = Some(var.index);
            for id in assigning {
                assigns[id] = mark;
            }
            while let Some(id) = pending.pop() {
                if reached[id] == mark {
                    continue;
                }
                if !share.spend(1) {
                    return None;
                }
                reached[id] = mark;
                found(id, var);
                pending.extend(predecessors[id].iter().filter(|&&from| assigns[from] != mark));
            }
        }
        Some(())
    })
}

/// The uses of each local, by its index.
fn uses_of_locals(function: &Function) -> Vec<Uses> {
    let mut all = vec![Uses::default(); function.locals.len()];
    for (id, block) in function.blocks.iter().enumerate() {
        let steps = block.instructions.iter().map(|it| (&it.operands[..], &it.results[..]));
        for (operands, results) in steps.chain([(block.exit.operands(), &[][..])]) {
            for var in operands.iter().filter_map(|it| it.var()).filter(|var| !var.is_global) {
                if let Some(uses) = all.get_mut(var.index as usize)
                    && uses.assigning.last() != Some(&id)
                {
                    uses.var = Some(var);
                    uses.reading.push(id);
                }
            }
            for var in results.iter().filter(|var| !var.is_global) {
                if let Some(uses) = all.get_mut(var.index as usize) {
                    uses.assigning.push(id);
                }
            }
        }
    }
    all
}
