//! Who calls whom, from the main function down.
//!
//! Functions that can reach each other form a group: a strongly connected component. The groups are
//! kept callees first, so what a call may do is worked out in one sweep over them.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::{FunctionId, Op, Program, Var};

/// Past this many, a function is taken to assign every global.
const MOST_GLOBALS_LISTED: usize = 256;

/// The call graph, cut into groups of functions that can each reach all the others.
#[derive(Clone, Debug)]
pub struct CallGraph {
    /// Once for each call.
    callees: Vec<Vec<FunctionId>>,
    /// Callees come before their callers.
    groups: Vec<Vec<FunctionId>>,
    group_of: Vec<usize>,
    /// For each function, whether it calls one of its own group.
    recursive: Vec<bool>,
    /// For each group, the indices of the globals that a call to it may assign, in order.
    assigned: Vec<Option<Vec<u32>>>,
    /// For each group, whether a call to it may come to a mark.
    stops: Vec<bool>,
}

impl CallGraph {
    /// The graph of the functions that the main one, or a [kept](Program::keep) one, leads to.
    pub fn of(program: &Program) -> Self {
        let kept = (0..program.functions.len()).filter(|&id| program.functions[id].is_kept());
        Self::from_roots(program, kept.chain([Program::MAIN]).collect())
    }

    /// The graph of every function, whether or not anything calls it.
    pub fn of_all(program: &Program) -> Self {
        Self::from_roots(program, (0..program.functions.len()).collect())
    }

    fn from_roots(program: &Program, mut pending: Vec<FunctionId>) -> Self {
        let count = program.functions.len();
        let mut callees = vec![Vec::new(); count];
        let mut reached = vec![false; count];
        let mut graph = DiGraph::<(), ()>::new();
        for _ in 0..count {
            graph.add_node(());
        }
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut reached[id], true) {
                continue;
            }
            for instruction in
                program.functions[id].blocks.iter().flat_map(|block| &block.instructions)
            {
                if let Op::Call(callee) = instruction.op {
                    graph.add_edge(NodeIndex::new(id), NodeIndex::new(callee), ());
                    callees[id].push(callee);
                    pending.push(callee);
                }
            }
        }
        let groups = kosaraju_scc(&graph)
            .into_iter()
            .map(|group| group.into_iter().map(NodeIndex::index).collect::<Vec<_>>());
        let groups: Vec<_> = groups.filter(|group| reached[group[0]]).collect();
        let mut group_of = vec![usize::MAX; count];
        for (index, group) in groups.iter().enumerate() {
            for &id in group {
                group_of[id] = index;
            }
        }
        let recursive = (0..count)
            .map(|id| callees[id].iter().any(|&callee| group_of[callee] == group_of[id]))
            .collect();
        let mut stops = vec![false; groups.len()];
        for (index, group) in groups.iter().enumerate() {
            let mut called = group.iter().flat_map(|&id| &callees[id]);
            stops[index] =
                program.marker == Some(group[0]) || called.any(|&it| stops[group_of[it]]);
        }
        let mut graph = Self { callees, groups, group_of, recursive, assigned: Vec::new(), stops };
        let mut listed_by = vec![None; program.globals.len()];
        for index in 0..graph.groups.len() {
            let assigned = graph.assigned_by(index, program, &mut listed_by);
            graph.assigned.push(assigned);
        }
        graph
    }

    /// `listed_by` has the last group to list each global, which keeps repeats out cheaply.
    fn assigned_by(
        &self,
        group: usize,
        program: &Program,
        listed_by: &mut [Option<usize>],
    ) -> Option<Vec<u32>> {
        let mut assigned = Vec::new();
        let mut list = |global: u32| {
            if let Some(last) = listed_by.get_mut(global as usize)
                && last.replace(group) != Some(group)
            {
                assigned.push(global);
            }
        };
        let mut others = Vec::new();
        for &id in &self.groups[group] {
            for var in program.functions[id].blocks.iter().flat_map(|block| block.results()) {
                if var.is_global {
                    list(var.index);
                }
            }
            others.extend(self.callees[id].iter().map(|&callee| self.group_of[callee]));
        }
        others.sort_unstable();
        others.dedup();
        for other in others.into_iter().filter(|&other| other != group) {
            for &global in self.assigned[other].as_ref()? {
                list(global);
            }
        }
        assigned.sort_unstable();
        (assigned.len() <= MOST_GLOBALS_LISTED).then_some(assigned)
    }

    /// The functions in use. Outside a group, each comes after those that it calls.
    pub fn callees_first(&self) -> impl DoubleEndedIterator<Item = FunctionId> + Clone {
        self.groups.iter().flatten().copied()
    }

    /// The groups of functions that can reach each other, callees first.
    pub fn groups(&self) -> &[Vec<FunctionId>] {
        &self.groups
    }

    /// What a function calls, once for each call.
    pub fn callees(&self, id: FunctionId) -> &[FunctionId] {
        &self.callees[id]
    }

    /// Whether a call from one function to the other can lead back to the first.
    pub fn reenters(&self, caller: FunctionId, callee: FunctionId) -> bool {
        self.group_of[caller] == self.group_of[callee]
    }

    /// Whether a function can be entered again before it returns.
    pub fn is_recursive(&self, id: FunctionId) -> bool {
        self.recursive[id]
    }

    /// Whether a debugger may stop during a call to a function, and so change the caller's locals.
    pub fn may_stop(&self, callee: FunctionId) -> bool {
        self.stops.get(self.group_of[callee]) == Some(&true)
    }

    /// Whether a call to a function may assign a variable.
    pub(crate) fn may_assign(&self, callee: FunctionId, var: Var) -> bool {
        if self.may_stop(callee) {
            return true;
        }
        let assigned = self.assigned.get(self.group_of[callee]).and_then(Option::as_ref);
        var.is_global && assigned.is_none_or(|globals| globals.binary_search(&var.index).is_ok())
    }
}
