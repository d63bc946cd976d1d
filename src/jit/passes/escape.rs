//! Escape analysis. An object that is only read and written field by field is never made: its fields become values.
//!
//! Invariant: a snapshot that mentioned the object gets a `Virtual` with the fields as they are at that point, one for
//! each object, so an exit makes exactly the objects that the interpreter would have.

use rustc_hash::FxHashMap;

use super::{Replacements, params};
use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::field::{Access, Field};
use crate::jit::ir::layout::Layout;
use crate::jit::ir::repr::bare_tag;
use crate::jit::ir::{Block, Edge, Graph, Inst, Opcode, Val};
use crate::runtime::{Tag, TypeSet, Value};

struct Candidate {
    /// With every field that is ever stored.
    layout: Layout,
    home: Block,
    is_stored_to: bool,
    /// Where its fields start in the list of all tracked fields, and its new layout's number.
    first_field: usize,
    layout_id: u32,
}

type Candidates = FxHashMap<Val, Candidate>;

pub fn run(graph: &mut Graph) -> bool {
    let cfg = Cfg::of(graph);
    let mut changed = split_params(graph, &cfg);
    // Removing an object may free the ones that it held.
    while replace_objects(graph, &cfg) {
        changed = true;
    }
    changed
}

/// Passes the parts of a complex number, or of a fresh tuple or view, to a block, and makes the object there, where it may
/// not be needed. A typed scalar is passed bare, so that the other passes can follow it round a loop.
fn split_params(graph: &mut Graph, cfg: &Cfg) -> bool {
    let mut changed = false;
    for &block in &cfg.order[1..] {
        for index in (0..graph[block].params.len()).rev() {
            changed |= pass_bare(graph, cfg, block, index).is_some();
            let Some(layout) = splittable(graph, cfg, block, index) else { continue };
            let (param, args) =
                (graph[block].params[index], params::incoming(graph, cfg, block, index).collect::<Vec<_>>());
            let mut parts = Vec::new();
            for &field in &layout.fields {
                parts.push(graph.add_param(block, field.content()));
                for (&from, &object) in cfg.predecessors(block).iter().zip(&args) {
                    let part = graph.append(from, graph.inst(Opcode::Load(field), &[object]));
                    graph.pass_argument(from, block, part);
                }
            }
            params::retain(graph, cfg, block, |other| other != param);
            graph.layouts.push(layout);
            graph[param] = graph.inst(Opcode::Alloc(graph.layouts.len() as u32 - 1), &parts);
            graph[block].insts.insert(0, param);
            changed = true;
        }
    }
    changed
}

fn pass_bare(graph: &mut Graph, cfg: &Cfg, block: Block, index: usize) -> Option<()> {
    let param = graph[block].params[index];
    let tag = graph.tag(param).filter(|&tag| bare_tag(tag) != tag)?;
    for &from in cfg.predecessors(block) {
        for edge in 0..graph[from].end.edges().len() {
            let Edge { to, args } = &graph[from].end.edges()[edge];
            if *to == block {
                let bare = graph.append(from, graph.inst(Opcode::Retag(bare_tag(tag)), &[args[index]]));
                graph[from].end.edges_mut()[edge].args[index] = bare;
            }
        }
    }
    let bare = graph.add_param(block, bare_tag(tag));
    graph[block].params.swap_remove(index);
    graph[param] = graph.inst(Opcode::Retag(tag), &[bare]);
    graph[block].insts.insert(0, param);
    Some(())
}

/// Whether a view is made in `from` and passed on once, and nothing else can tell it from a copy.
fn is_fresh_view(graph: &Graph, cfg: &Cfg, from: Block, view: Val) -> bool {
    let only_looks = |inst: &Inst| matches!(inst.op, Opcode::Load(_) | Opcode::Snapshot(_) | Opcode::Virtual(_));
    let uses = |block: Block| {
        let users = graph[block].insts.iter().map(|&value| &graph[value]).filter(|inst| inst.args.contains(&view));
        users.filter(|inst| block != from || !only_looks(inst)).count()
            + graph[block].end.inputs().filter(|&input| input == view).count()
    };
    graph[from].insts.contains(&view) && cfg.order.iter().map(|&block| uses(block)).sum::<usize>() == 1
}

fn splittable(graph: &Graph, cfg: &Cfg, block: Block, index: usize) -> Option<Layout> {
    match graph.tag(graph[block].params[index])? {
        Tag::Complex => return Some(Layout::complex()),
        Tag::Complex128 => return Some(Layout::complex128()),
        _ => {}
    }
    // A tuple has an identity, so each must come straight from its allocation and have no other use.
    let layouts =
        cfg.predecessors(block).iter().zip(params::incoming(graph, cfg, block, index)).map(|(&from, object)| {
            let Opcode::Alloc(layout) = graph[object].op else { return None };
            let (data, layout) = (&graph[from], &graph.layouts[layout as usize]);
            let is_private =
                data.insts.last() == Some(&object) && data.end.inputs().filter(|&input| input == object).count() == 1;
            let is_fresh = if layout.is_view() {
                is_fresh_view(graph, cfg, from, object)
            } else {
                layout.ty == Tag::Tuple.into() && is_private
            };
            (is_fresh && data.end.edges().len() == 1).then_some(layout)
        });
    let layouts: Vec<_> = layouts.collect::<Option<_>>()?;
    let is_alike =
        |layout: &&Layout| layout.header_word() == layouts[0].header_word() && layout.fields == layouts[0].fields;
    layouts.iter().all(is_alike).then(|| layouts[0].clone())
}

fn find_candidates(graph: &Graph, cfg: &Cfg) -> Candidates {
    let mut candidates = Candidates::default();
    for &block in &cfg.order {
        for &value in &graph[block].insts {
            let inst = &graph[value];
            let harmless = match (inst.op, inst.args.len()) {
                (Opcode::Snapshot(_) | Opcode::Virtual(_), _) => continue,
                (Opcode::Load(_), 1) => 1,
                (Opcode::GuardStorage(storage), _) => {
                    usize::from(candidates.get(&inst.args[0]).is_some_and(|list| list.layout.variant == storage as u8))
                }
                (Opcode::Store(field), 2) => match candidates.get_mut(&inst.args[0]) {
                    Some(object) if object.layout.header_field(field).is_none() => {
                        object.is_stored_to = true;
                        if object.layout.position(field).is_none() {
                            // On another path, under another shape, the same place may take other types.
                            object.layout.fields.push(Field { access: Access::Value, ty: TypeSet::ANY, ..field });
                        }
                        1
                    }
                    _ => 0,
                },
                _ => 0,
            };
            inst.args[harmless..].iter().for_each(|arg| drop(candidates.remove(arg)));
            if let Opcode::Alloc(layout) = inst.op {
                let layout = graph.layouts[layout as usize].clone();
                candidates.insert(
                    value,
                    Candidate { layout, home: block, is_stored_to: false, first_field: 0, layout_id: 0 },
                );
            }
        }
        graph[block].end.inputs().for_each(|input| drop(candidates.remove(&input)));
    }
    candidates
}

fn replace_objects(graph: &mut Graph, cfg: &Cfg) -> bool {
    let mut candidates = find_candidates(graph, cfg);
    let mut field_count = 0;
    for candidate in candidates.values_mut() {
        (candidate.first_field, candidate.layout_id) = (field_count, graph.layouts.len() as u32);
        field_count += candidate.layout.fields.len();
        graph.layouts.push(candidate.layout.clone());
    }
    if candidates.is_empty() {
        return false;
    }
    let mut replaced = Replacements::new();
    let mut at_end: Vec<Vec<Val>> = vec![Vec::new(); graph.block_count()];
    let mut merges: Vec<(Block, usize)> = Vec::new();
    for &block in &cfg.order {
        let predecessors = cfg.predecessors(block);
        let mut fields = match predecessors.first() {
            Some(from) => at_end[from.index()].clone(),
            None => vec![graph.constant(Value::UNSET); field_count],
        };
        let merging = candidates.values().filter(|object| {
            predecessors.len() > 1 && object.is_stored_to && object.home != block && cfg.dominates(object.home, block)
        });
        for field in merging.flat_map(|object| object.first_field..object.first_field + object.layout.fields.len()) {
            if cfg.is_loop_header(block) || predecessors.iter().any(|from| at_end[from.index()][field] != fields[field])
            {
                fields[field] = graph.add_param(block, TypeSet::ANY);
                merges.push((block, field));
            }
        }
        rewrite_block(graph, block, &candidates, &mut fields, &mut replaced);
        at_end[block.index()] = fields;
    }
    for (block, field) in merges {
        for &from in cfg.predecessors(block) {
            let edges = graph[from].end.edges_mut().iter_mut().filter(|edge| edge.to == block);
            edges.for_each(|edge| edge.args.push(at_end[from.index()][field]));
        }
    }
    replaced.apply(graph);
    true
}

fn rewrite_block(
    graph: &mut Graph,
    block: Block,
    candidates: &Candidates,
    fields: &mut [Val],
    replaced: &mut Replacements,
) {
    // The virtual objects of the snapshot that is being described.
    let mut virtuals: FxHashMap<Val, Val> = FxHashMap::default();
    for value in std::mem::take(&mut graph[block].insts) {
        let inst = graph[value].clone();
        let object = inst.args.first().and_then(|first| candidates.get(first));
        let slot =
            |object: &Candidate, field| object.layout.position(field).map(|position| object.first_field + position);
        match (inst.op, object) {
            (Opcode::Alloc(_), _) if let Some(own) = candidates.get(&value) => {
                let initial = inst.args.iter().copied().chain(std::iter::repeat(graph.constant(Value::UNSET)));
                fields[own.first_field..][..own.layout.fields.len()]
                    .iter_mut()
                    .zip(initial)
                    .for_each(|(field, value)| *field = value);
                continue;
            }
            (Opcode::Store(field), Some(object)) => {
                fields[slot(object, field).expect("stored fields were added to the layout")] = inst.args[1];
                continue;
            }
            (Opcode::GuardStorage(_), Some(_)) => {
                replaced.insert(value, inst.after.unwrap_or_else(|| graph.constant(true)));
                continue;
            }
            (Opcode::Load(field), Some(object)) => {
                let header = object.layout.header_field(field).map_or(Value::UNSET, Value::int);
                let content = slot(object, field).map_or_else(|| graph.constant(header), |slot| fields[slot]);
                graph[value] = Inst { op: Opcode::Narrow(inst.ty), args: [content][..].into(), ..inst };
            }
            (Opcode::Snapshot(_) | Opcode::Virtual(_), _) => {
                for (index, arg) in inst.args.iter().enumerate() {
                    let Some(object) = candidates.get(arg) else { continue };
                    let parts = &fields[object.first_field..][..object.layout.fields.len()];
                    let describe = || graph.append(block, graph.inst(Opcode::Virtual(object.layout_id), parts));
                    graph[value].args[index] = *virtuals.entry(*arg).or_insert_with(describe);
                }
                if matches!(inst.op, Opcode::Snapshot(_)) {
                    virtuals.clear();
                }
            }
            _ => {}
        }
        graph[block].insts.push(value);
    }
}
