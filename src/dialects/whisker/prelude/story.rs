//! The `whisker` library: the story's variables, its passages, and chance.

use super::{Arguments, base, math};
use crate::dialects::common::natives::{global, globals, lenient_native, random_between};
use crate::dialects::whisker::player;
use crate::runtime::{Native, Outcome, Value, Vm};

pub static FUNCTIONS: &[Native] = &[
    lenient_native!("whisker.print", base::print).isolated(),
    lenient_native!("whisker.random", math::random).isolated(),
    lenient_native!("whisker.pick", pick).isolated(),
    lenient_native!("whisker.visited", visited).isolated(),
    lenient_native!("whisker.state.get", get),
    lenient_native!("whisker.state.has", |vm, args| Ok((!get(vm, args)?.is_none()).into())),
    lenient_native!("whisker.state.set", |vm, args| set(vm, args, args.get(1))),
    lenient_native!("whisker.state.delete", |vm, args| set(vm, args, Value::NONE)),
    lenient_native!("whisker.passage.current", current).isolated(),
    lenient_native!("whisker.passage.exists", |vm, args| {
        let name = args.string(vm, 0)?;
        Ok(player::has_passage(vm, name.as_str()).into())
    })
    .isolated(),
    lenient_native!("whisker.passage.go", |vm, args| {
        let name = args.string(vm, 0)?;
        player::request(vm, name)
    })
    .isolated(),
];

fn pick(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    Ok(args.get(random_between(vm, 0, args.values.len().saturating_sub(1) as i64) as usize))
}

fn visited(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let name = args.optional(vm, 0, Arguments::string)?.or_else(|| player::current_passage(vm));
    Ok(Value::float(name.map_or(0, |name| player::visits(vm, name.as_str())) as f64))
}

fn get(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let name = args.string(vm, 0)?;
    Ok(global(vm, name.as_str()))
}

fn set(vm: &mut Vm, args: Arguments, value: Value) -> Outcome<Value> {
    let name = args.string(vm, 0)?;
    globals(vm).define(vm, name.as_str(), value);
    Ok(Value::NONE)
}

fn current(vm: &mut Vm, _: Arguments) -> Outcome<Value> {
    let Some(name) = player::current_passage(vm) else { return Ok(Value::NONE) };
    let table = vm.new_hybrid();
    for key in ["id", "title"] {
        let key = vm.intern(key);
        table.store(vm, key.into(), name.into())?;
    }
    Ok(table.into())
}
