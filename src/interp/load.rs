//! Linking bytecode to a VM and a module.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::routine;
use crate::bytecode::{Op, Proto};
use crate::runtime::code::{Code, Feedback, Site};
use crate::runtime::{Array, Function, Gc, Module, Outcome, Value, Vm, throw};
use crate::syntax::ast::Literal;

/// The top level of a file, as a function without parameters.
pub fn load(vm: &mut Vm, proto: &Rc<Proto>, module: Gc<Module>) -> Outcome<Gc<Function>> {
    let code = load_code(vm, proto, module)?;
    Ok(vm.new_function(code, |_| Value::UNSET))
}

fn load_code(vm: &mut Vm, proto: &Rc<Proto>, module: Gc<Module>) -> Outcome<Gc<Code>> {
    let vm = &mut *vm.no_collection();
    let constants: Box<[Value]> =
        proto.constants.iter().map(|literal| constant(vm, literal)).collect::<Outcome<_>>()?;
    let globals = proto.globals.iter().map(|name| {
        let name = vm.intern(name);
        module.variable(vm, name)
    });
    let globals = globals.collect();
    let children = proto.children.iter().map(|child| vm.with_stack(|vm| load_code(vm, child, module)));
    let children = children.collect::<Outcome<_>>()?;
    let countdown = |length: usize| vm.tier().map_or(i32::MAX, |tier| tier.initial_countdown(length));
    let signature = proto.signature;
    let is_direct = !proto.is_generator && signature.positional as usize == proto.param_count();
    let code = Code {
        proto: proto.clone(),
        module,
        register_count: proto.register_count,
        operand_count: proto.capture_count + proto.defaulted_params.len() as u32,
        direct_arity: if is_direct { signature.positional } else { u32::MAX },
        preloaded: proto.preloaded.iter().map(|id| constants[id.0 as usize]).collect(),
        constants,
        globals,
        children,
        sites: proto.ops.iter().map(|_| Site::default()).collect(),
        feedback: proto.ops.iter().map(|_| Feedback::default()).collect(),
        param_types: proto.param_names.iter().map(|_| Cell::default()).collect(),
        countdown: Cell::new(countdown(proto.ops.len())),
        compiled: Cell::new(0),
        attachment: OnceCell::new(),
    };
    routine::link(&code);
    for found in &proto.loops {
        code.sites[found.back_edge as usize].countdown.set(countdown((found.back_edge - found.header + 1) as usize));
    }
    let bytes_per_op = size_of::<Op>() + size_of_val(&code.sites[0]) + size_of::<Feedback>();
    let code = vm.new_code(code, size_of::<Proto>() + proto.ops.len() * bytes_per_op);
    vm.tier().into_iter().for_each(|tier| tier.loaded(code));
    Ok(code)
}

fn constant(vm: &mut Vm, literal: &Literal) -> Outcome<Value> {
    Ok(match literal {
        Literal::Unset => Value::UNSET,
        Literal::None => Value::NONE,
        Literal::Bool(bool) => Value::bool(*bool),
        Literal::Int(int) => Value::int(*int),
        Literal::BigInt(big) => vm.int_value((**big).clone()),
        Literal::Float(float) => Value::float(*float),
        Literal::Imaginary(im) => vm.complex_value(0.0, *im),
        Literal::Str(text) => vm.intern(text).into(),
        Literal::Bytes(bytes) => {
            let array = vm.empty_array(Array::BYTES);
            bytes.iter().try_for_each(|&byte| array.items().push(vm, Value::int(byte.into())))?;
            array.into()
        }
        Literal::Tuple(items) => {
            let vm = &mut *vm.no_collection();
            let items: Vec<_> =
                items.iter().map(|item| vm.with_stack(|vm| constant(vm, item))).collect::<Outcome<_>>()?;
            vm.new_tuple(&items).into()
        }
        Literal::Builtin(name) => match vm.builtin(name) {
            Some(builtin) => builtin,
            None => throw!(vm, SystemError, "the built-in '{name}' is missing"),
        },
    })
}
