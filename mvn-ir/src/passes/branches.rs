//! Simplifies control flow: skips empty blocks, joins chains of blocks, drops what is unreachable.

use crate::{Block, BlockId, Exit, Function};

pub(super) fn run(function: &mut Function) {
    skip_empty_blocks(function);
    function.keep_reachable(0..function.blocks.len());
    join_chains(function);
    function.keep_reachable(0..function.blocks.len());
}

fn skip_empty_blocks(function: &mut Function) {
    let mut destination: Vec<BlockId> = (0..function.blocks.len()).collect();
    // From the last block up, so that a chain of forward jumps is settled in one sweep.
    for (id, block) in function.blocks.iter().enumerate().rev() {
        if let (Exit::Jump(target), true) = (&block.exit, block.instructions.is_empty()) {
            destination[id] = destination[*target];
        }
    }
    for block in &mut function.blocks {
        for target in block.exit.targets_mut() {
            *target = destination[*target];
        }
        if let Exit::Branch(_, _, [yes, no]) = block.exit
            && yes == no
        {
            block.exit = Exit::Jump(yes);
        }
    }
}

fn join_chains(function: &mut Function) {
    let predecessors = function.predecessors();
    for id in 0..function.blocks.len() {
        while let Exit::Jump(next) = function.blocks[id].exit
            && next != id
            && predecessors[next].len() == 1
        {
            // What is left in its place goes nowhere else, and is dropped as unreachable.
            let joined =
                std::mem::replace(&mut function.blocks[next], Block::new(Exit::Jump(next)));
            let block = &mut function.blocks[id];
            block.instructions.extend(joined.instructions);
            block.exit = joined.exit;
            block.exit_span = joined.exit_span;
        }
    }
}
