//! Leaves one test of finiteness where many float operations had one each. An infinity or a NaN survives most arithmetic,
//! so the test of a chain's last value answers for the rest, a sum's for its terms, and a total's for every turn of its loop.
//!
//! Invariant: the test that is left resumes from before all that it answers for, with nothing irreversible and no other way
//! out in between. So when it fails, the interpreter runs all of those operations again, and reports on each.

use super::dead_code;
use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::loops::LoopInfo;
use crate::jit::ir::memory::Effects;
use crate::jit::ir::repr::Repr;
use crate::jit::ir::state::Cause;
use crate::jit::ir::{Block, Exit, FloatOp, Graph, Inst, Opcode, Val};

/// How many operations back a value is followed.
const MAX_FOLLOWED: usize = 64;

/// Removes each test that a later one of its run answers for.
pub fn thin(graph: &mut Graph) -> bool {
    let mut changed = false;
    for (_, tests) in runs(graph) {
        let mut answered = Vec::new();
        for (test, number) in tests.into_iter().rev() {
            if answered.contains(&number) {
                remove(graph, test);
                changed = true;
            }
            answered.extend(sources(graph, number));
        }
    }
    changed
}

/// Moves what tests it can out of loops, and joins the rest. It comes after the other checks have left the loops.
pub fn gather(graph: &mut Graph) -> bool {
    if !(0..graph.value_count() as u32).any(|value| graph[Val(value)].op == Opcode::IsFinite) {
        return false;
    }
    let sunk = LoopInfo::for_each(graph, |graph, cfg, info| sink(graph, cfg, &info).is_some());
    // Otherwise `simplify` would share a moved test with the one that it has left behind.
    dead_code::run(graph);
    (0..graph.block_count() as u32).for_each(|block| hold_back_stores(graph, Block(block)));
    runs(graph).into_iter().fold(sunk, |changed, (block, tests)| join(graph, block, tests).is_some() | changed)
}

/// The number that a guard requires to be finite.
pub fn tested_by(graph: &Graph, guard: Val) -> Option<Val> {
    Some(graph.made_by(graph.made_by(guard, Opcode::Guard)?[0], Opcode::IsFinite)?[0])
}

/// Whether a number of a loop that is not finite on one turn is not on any later one.
pub fn stays_infinite(graph: &Graph, info: &LoopInfo, number: Val) -> bool {
    let (own, returning) = (
        sources(graph, number),
        &graph[info.latch]
            .end
            .edges()
            .iter()
            .find(|edge| edge.to == info.header)
            .expect("a latch leads to its header")
            .args,
    );
    let mut carried = graph[info.header].params.iter().zip(returning);
    carried.any(|(param, &next)| own.contains(param) && sources(graph, next).contains(&number))
}

/// Numbers that are sure to be finite if this one is, itself included.
fn sources(graph: &Graph, number: Val) -> Vec<Val> {
    use FloatOp::{Abs, Add, Div, Mul, Neg, Sqrt, Sub};
    let (mut found, mut next) = (vec![number], 0);
    while next < found.len().min(MAX_FOLLOWED) {
        let inst = &graph[found[next]];
        let is_double = |value: Val| matches!(graph[value].repr, Repr::F64 | Repr::TaggedF64);
        let operands = match inst.op {
            Opcode::Float(Add | Sub | Mul | Neg | Abs | Sqrt) | Opcode::ToFloat(_) => &inst.args[..],
            Opcode::Float(Div) => &inst.args[..1],
            Opcode::Retag(_) if is_double(found[next]) && is_double(inst.args[0]) => &inst.args[..],
            _ => &[],
        };
        for operand in operands {
            if !found.contains(operand) {
                found.push(*operand);
            }
        }
        next += 1;
    }
    found
}

/// Each group of several tests that resume from one snapshot, with their numbers.
fn runs(graph: &Graph) -> Vec<(Block, Vec<(Val, Val)>)> {
    let mut found = Vec::new();
    for block in (0..graph.block_count() as u32).map(Block) {
        let (mut tests, mut state) = (Vec::new(), None);
        for &value in &graph[block].insts {
            let own_state = graph[value].exit.map(|exit| exit.state);
            if graph[value].op.is_irreversible() || (own_state.is_some() && own_state != state) {
                found.extend((tests.len() > 1).then(|| (block, tests.clone())));
                tests.clear();
                state = own_state;
            }
            tests.extend(tested_by(graph, value).map(|number| (value, number)));
        }
        found.extend((tests.len() > 1).then_some((block, tests)));
    }
    found
}

fn remove(graph: &mut Graph, guard: Val) {
    graph[guard] = Inst { after: graph[guard].after, ..graph.inst(Opcode::Pin, &[]) };
}

/// Tests the totals of a loop when it has ended, if it changes nothing and so can be run again from its start.
fn sink(graph: &mut Graph, cfg: &Cfg, info: &LoopInfo) -> Option<()> {
    let entry = info.entry_for_guesses().filter(|_| info.is_innermost(cfg) && info.has_one_way_out(graph))?;
    let ways_out = info.blocks.iter().flat_map(|&from| graph[from].end.edges().iter().map(move |edge| (from, edge.to)));
    let (last, after) =
        ways_out.into_iter().find(|(_, to)| !info.blocks.contains(to) && cfg.predecessors(*to).len() == 1)?;
    let mut tests = Vec::new();
    for (block, &value) in
        info.blocks.iter().flat_map(|&block| graph[block].insts.iter().map(move |value| (block, value)))
    {
        let is_whole_turn = cfg.dominates(block, last) && cfg.dominates(last, info.latch);
        match tested_by(graph, value).filter(|&number| is_whole_turn && stays_infinite(graph, info, number)) {
            Some(number) => tests.push((value, number)),
            // Only an interruption leaves here, and the moment of that is open anyway.
            None if graph[value].op == Opcode::Poll && info.int_count(graph).is_some() => {}
            None if graph[value].exit.is_some() || graph[value].op.is_irreversible() => return None,
            None => {}
        }
    }
    let position = graph[after].insts.iter().take_while(|&&value| graph[value].op == Opcode::Pin).count();
    for &(test, number) in &tests {
        let (origin, cause) = (graph[test].origin, graph[test].exit?.cause);
        let exit = Some(Exit { state: entry.state, cause: Cause { speculated_in: Some(entry.cause.place), ..cause } });
        let is_finite = graph.add(Inst { origin, ..graph.inst(Opcode::IsFinite, &[number]) });
        let guard = graph.add(Inst { origin, exit, ..graph.inst(Opcode::Guard, &[is_finite]) });
        graph[after].insts.splice(position..position, [is_finite, guard]);
        remove(graph, test);
    }
    (!tests.is_empty()).then_some(())
}

/// Stores to neighbouring items, such as the components of a vector, wait for each other, so that their tests form one run.
fn hold_back_stores(graph: &mut Graph, block: Block) {
    let (mut ordered, mut waiting, mut exit) = (Vec::new(), Vec::new(), None::<Exit>);
    // Where the stores go if no further test turns up.
    let mut place = 0;
    for value in std::mem::take(&mut graph[block].insts) {
        let (inst, is_test) = (&graph[value], tested_by(graph, value).is_some());
        let is_neighbour = waiting.iter().all(|&store: &Val| are_neighbours(&graph[store], inst));
        if matches!(inst.op, Opcode::Store(field) if field.class == Effects::ELEMENTS) && exit.is_some() && is_neighbour
        {
            place = ordered.len();
            waiting.push(value);
            continue;
        }
        let is_in_the_way = inst.op.is_irreversible()
            || (inst.exit.is_some() && !is_test)
            || (inst.op.reads().overlaps(Effects::ELEMENTS) && !is_neighbour)
            || inst.after.is_some_and(|after| waiting.contains(&after));
        if is_in_the_way {
            ordered.splice(place..place, waiting.drain(..));
            exit = None;
        } else if let Some(own) = inst.exit {
            let state = exit.filter(|_| !waiting.is_empty()).unwrap_or(own).state;
            exit = Some(Exit { state, ..own });
            graph[value].exit = exit;
            place = ordered.len() + 1;
        }
        ordered.push(value);
    }
    ordered.splice(place..place, waiting);
    graph[block].insts = ordered;
}

/// Whether a store and another access are to different items at one address.
fn are_neighbours(store: &Inst, other: &Inst) -> bool {
    let (Opcode::Store(stored), Opcode::Load(field) | Opcode::Store(field)) = (store.op, other.op) else {
        return false;
    };
    let other_index = other.args.get(if let Opcode::Load(_) = other.op { 1 } else { 2 });
    (stored.kind, stored.access, store.args[0], store.args.get(2))
        == (field.kind, field.access, other.args[0], other_index)
        && (stored.offset - field.offset).abs() >= field.access.size()
}

/// Makes the last of the tests take the sum of their numbers. If only that overflows, the exit is merely needless.
fn join(graph: &mut Graph, block: Block, mut tests: Vec<(Val, Val)>) -> Option<()> {
    let (last, mut sum) = tests.pop()?;
    tests.retain(|&(_, number)| graph[number].repr == graph[sum].repr);
    let (origin, mut added) = (graph[last].origin, Vec::new());
    for &(test, number) in &tests {
        sum = graph.add(Inst { origin, ..graph.inst(Opcode::Float(FloatOp::Add), &[sum, number]) });
        added.push(sum);
        remove(graph, test);
    }
    let position = graph[block].insts.iter().position(|&value| value == last).filter(|_| !added.is_empty())?;
    let is_finite = graph.add(Inst { origin, ..graph.inst(Opcode::IsFinite, &[sum]) });
    graph[last].args[0] = is_finite;
    graph[block].insts.splice(position..position, added.into_iter().chain([is_finite]));
    Some(())
}
