//! Checks that a graph is well formed:
//! - every input is a constant or is defined where it dominates the use;
//! - each edge passes one argument for each parameter, of a type that the parameter has;
//! - arithmetic, tests and stores have operands of the types that their machine code expects;
//! - every exit resumes from a snapshot, and virtual objects are used by nothing else;
//! - a loop header has one forward edge, which is its predecessor's only one, and one back edge.

use super::cfg::Cfg;
use super::memory::Access;
use super::{Block, Graph, Inst, Opcode, Terminator, Val};
use crate::runtime::TypeSet;

pub fn verify(graph: &Graph) -> Result<(), String> {
    let cfg = Cfg::of(graph);
    let mut home: Vec<Option<Block>> = vec![None; graph.value_count()];
    for &block in &cfg.order {
        let data = &graph[block];
        data.params.iter().for_each(|param| home[param.index()] = Some(block));
        let check_input = |home: &[Option<Block>], user: &dyn std::fmt::Display, input: Val| {
            let is_defined = home[input.index()].is_some_and(|defined| cfg.dominates(defined, block));
            ensure(is_defined || graph.as_constant(input).is_some(), || {
                format!("{user} uses {input} before it is defined")
            })
        };
        for &value in &data.insts {
            graph[value].inputs().try_for_each(|input| check_input(&home, &value, input))?;
            ensure(is_well_typed(graph, &graph[value]), || format!("{value} has an operand of the wrong type"))?;
            home[value.index()] = Some(block);
        }
        data.end.inputs().try_for_each(|input| check_input(&home, &block, input))?;
        check_end(graph, block)?;
        if cfg.is_loop_header(block) {
            let has_preheader = cfg.loop_at(block).is_some_and(|found| graph[found.preheader].end.edges().len() == 1);
            ensure(has_preheader, || format!("the loop at {block} is not in normal form"))?;
        }
    }
    Ok(())
}

fn ensure(holds: bool, message: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(message()) }
}

fn check_end(graph: &Graph, block: Block) -> Result<(), String> {
    let end = &graph[block].end;
    for edge in end.edges() {
        let params = &graph[edge.to].params;
        let fits = |(&arg, &param): (&Val, &Val)| graph[arg].ty.is_within(graph[param].ty) && !is_virtual(graph, arg);
        let matches = edge.args.len() == params.len() && edge.args.iter().zip(params).all(fits);
        ensure(matches, || format!("{block} passes the wrong arguments to {}", edge.to))?;
    }
    let is_valid = match *end {
        Terminator::Branch(condition, _) => graph[condition].ty == TypeSet::BOOL,
        Terminator::Exit(exit) => matches!(graph[exit.state].op, Opcode::Snapshot(_)),
        Terminator::Return(value) => !is_virtual(graph, value),
        Terminator::Jump(_) | Terminator::Unreachable => true,
    };
    ensure(is_valid, || format!("{block} ends with the wrong operand"))
}

fn is_virtual(graph: &Graph, value: Val) -> bool {
    matches!(graph[value].op, Opcode::Virtual(_) | Opcode::VirtualSum)
}

fn is_well_typed(graph: &Graph, inst: &Inst) -> bool {
    let ty = |index: usize| graph[inst.args[index]].ty;
    let all = |wanted: TypeSet| inst.args.iter().all(|&arg| graph[arg].ty == wanted);
    let is_object = |index: usize| ty(index).single().is_some_and(|tag| tag.is_heap() || ty(index) == TypeSet::INT);
    let is_state = matches!(inst.op, Opcode::Snapshot(_) | Opcode::Virtual(_));
    let operands_fit = match inst.op {
        Opcode::Int(_) | Opcode::Checked(_) | Opcode::Fits(_) | Opcode::IntCompare(_) => all(TypeSet::INT),
        Opcode::Wrap(_) | Opcode::IntToFloat => all(TypeSet::INT),
        Opcode::Float(_) | Opcode::FloatCompare(_) | Opcode::FloatToInt(_) => all(TypeSet::FLOAT),
        Opcode::Not | Opcode::Guard => all(TypeSet::BOOL),
        Opcode::Select => ty(0) == TypeSet::BOOL && (ty(1) | ty(2)).is_within(inst.ty),
        Opcode::Load(_) => is_object(0) && (inst.args.len() == 1 || ty(1) == TypeSet::INT),
        Opcode::Store(field) => is_object(0) && (field.access == Access::Value || ty(1).single().is_some()),
        Opcode::Push(storage) => {
            is_object(0) && ty(1).is_within(storage.item_types() | crate::runtime::Tag::Unset.into())
        }
        Opcode::Alloc(layout) | Opcode::Virtual(layout) => {
            inst.args.len() == graph.layouts[layout as usize].fields.len()
        }
        _ => true,
    };
    operands_fit
        && (is_state || !inst.args.iter().any(|&arg| is_virtual(graph, arg)))
        && inst.exit.is_none_or(|exit| matches!(graph[exit.state].op, Opcode::Snapshot(_)))
}
