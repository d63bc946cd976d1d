//! Checks a table's rows once, before a nest of loops that walks down one of its columns after another, as in `b[k][j]`.
//!
//! Invariant: nothing in the outer loop replaces a row, shortens one or changes its storage, so a column that is within
//! the shortest row is within them all. Every turn of that loop would visit every row, so the check costs less than a turn.

use super::count::Count;
use super::hoist::entry_of;
use crate::jit::helpers::SHORTEST_ROW;
use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::field::Field;
use crate::jit::ir::memory::Effects;
use crate::jit::ir::state::Cause;
use crate::jit::ir::{Block, Cond, Exit, Graph, Inst, Opcode, Terminator, Val};
use crate::runtime::{Storage, Tag};

/// Fewer rows are checked sooner in the loop than by a call.
const MIN_ROWS: i64 = 8;

/// The instructions of `table[counter][column]`.
struct Visit {
    table: Val,
    item: Val,
    storage: Storage,
    storage_guard: Val,
    column: Val,
    column_guard: Val,
}

pub fn run(graph: &mut Graph) -> bool {
    let cfg = Cfg::of(graph);
    let loops = cfg.loops();
    let mut changed = false;
    for (index, inner) in loops.iter().enumerate().filter(|(_, found)| found.is_innermost(&cfg)) {
        let outer = loops[index + 1..].iter().find(|outer| outer.blocks.contains(&inner.header));
        changed |= outer.and_then(|outer| check_ahead(graph, &cfg, inner, outer)).is_some();
    }
    changed
}

fn check_ahead(graph: &mut Graph, cfg: &Cfg, inner: &Loop, outer: &Loop) -> Option<()> {
    let (entry, 0) = entry_of(graph, inner)? else { return None };
    let count = Count::of(graph, cfg, inner).filter(|count| count.step == 1)?;
    let is_short = matches!((graph.as_int(count.first), graph.as_int(count.stop)),
        (Some(first), Some(stop)) if stop.saturating_sub(first) < MIN_ROWS);
    let is_fixed = |graph: &Graph, value| !outer.defines(graph, value);
    if is_short || !is_fixed(graph, count.first) || !is_fixed(graph, count.stop) {
        return None;
    }
    if !is_entered_every_turn(graph, cfg, inner, outer, &count) || exit_count(graph, inner) != 1 {
        return None;
    }
    // Appending to a table or a row leaves the old items as they were.
    let ops = outer.values(graph).map(|value| graph[value].op).filter(|op| !matches!(op, Opcode::Push(_)));
    let writes = ops.fold(Effects::NONE, |writes, op| writes | op.writes());
    let every_turn = inner.blocks.iter().filter(|&&block| cfg.dominates(block, inner.latch));
    let insts: Vec<Val> = every_turn.flat_map(|&block| graph[block].insts.clone()).collect();
    let mut changed = None;
    for &guard in &insts {
        let Some(visit) = Visit::ending_in(graph, &insts, count.counter, guard) else { continue };
        let relied_on = Effects::STORAGE
            | Effects::size(Storage::Any)
            | Effects::items(Storage::Any)
            | Effects::size(visit.storage);
        if writes.overlaps(relied_on) || !is_fixed(graph, visit.table) || inner.defines(graph, visit.column) {
            continue;
        }
        let cause = Cause { speculated_in: Some(entry.cause.place), ..graph[guard].exit?.cause };
        let (origin, storage) = (graph[guard].origin, graph.constant(visit.storage as i64));
        let mut emit =
            |block, op, args: &[Val], exit| graph.append(block, Inst { exit, origin, ..graph.inst(op, args) });
        let arguments = [visit.table, count.first, count.stop, storage];
        let shortest = emit(outer.preheader, Opcode::Call(SHORTEST_ROW), &arguments, None);
        let fits = emit(inner.preheader, Opcode::IntCompare(Cond::Below), &[visit.column, shortest], None);
        emit(inner.preheader, Opcode::Guard, &[fits], Some(Exit { state: entry.state, cause }));
        visit.remove_checks(graph);
        changed = Some(());
    }
    changed
}

/// Whether only an empty range keeps a turn of `outer` from entering `inner`.
fn is_entered_every_turn(graph: &Graph, cfg: &Cfg, inner: &Loop, outer: &Loop, count: &Count) -> bool {
    let is_certain = |block| cfg.dominates(block, outer.latch);
    let tests_range = |block: Block| match graph[block].end {
        Terminator::Branch(test, _) => graph[test].args.contains(&count.stop),
        _ => false,
    };
    let before = cfg.dominator(inner.preheader);
    is_certain(inner.preheader) || (is_certain(before) && tests_range(before))
}

fn exit_count(graph: &Graph, found: &Loop) -> usize {
    let edges = found.blocks.iter().flat_map(|&block| graph[block].end.edges());
    edges.filter(|edge| !found.blocks.contains(&edge.to)).count()
}

impl Visit {
    fn ending_in(graph: &Graph, insts: &[Val], counter: Val, column_guard: Val) -> Option<Self> {
        let test = graph.made_by(column_guard, Opcode::Guard)?[0];
        let &[column, len] = graph.made_by(test, Opcode::IntCompare(Cond::Below))? else { return None };
        let (storage, row) = [Storage::Int, Storage::Float, Storage::Bool, Storage::Any]
            .into_iter()
            .find_map(|storage| Some((storage, graph.made_by(len, Opcode::Load(Field::len(storage)))?[0])))?;
        let item = graph.made_by(row, Opcode::GuardType(Tag::List.into()))?[0];
        let &[buffer, index] = graph.made_by(item, Opcode::Load(Field::item(Storage::Any)))? else { return None };
        let table = graph.made_by(buffer, Opcode::Load(Field::buffer(Storage::Any)))?[0];
        let checks_storage = |&value: &Val| graph.made_by(value, Opcode::GuardStorage(storage)) == Some(&[row]);
        let storage_guard = insts.iter().copied().find(checks_storage)?;
        let is_walk = index == counter && graph.tag(table) == Some(Tag::List);
        is_walk.then_some(Self { table, item, storage, storage_guard, column, column_guard })
    }

    /// The guard on the row's type then folds away.
    fn remove_checks(&self, graph: &mut Graph) {
        let field = Field::item(Storage::Any).typed(Tag::List.into());
        graph[self.item].op = Opcode::Load(field);
        graph[self.item].set_type(field.content());
        for guard in [self.storage_guard, self.column_guard] {
            graph[guard] = Inst { after: graph[guard].after, ..graph.inst(Opcode::Pin, &[]) };
        }
    }
}
