//! `functools.partial`: a callable with some of its arguments supplied.

use super::callable;
use crate::model;
use crate::runtime::{Args, BuiltinType, Dict, Foreign, Gc, Native, Outcome, Tracer, Tuple, Value, Vm, throw};
use crate::stdlib::types::dict::fill;

pub static PARTIAL: BuiltinType = BuiltinType {
    name: "functools.partial",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("partial", 0, Native::ANY_NUMBER, new).with_keywords()),
    methods: &[
        callable::CALL,
        callable::ATTRIBUTES,
        &[
            Native::getter("func", |vm, args| Ok(receiver(vm, args)?.function)),
            Native::getter("args", |vm, args| Ok(receiver(vm, args)?.positional.into())),
            Native::getter("keywords", |vm, args| Ok(receiver(vm, args)?.keywords.into())),
            Native::method("__repr__", 0, 0, repr),
        ],
    ],
};

#[derive(Clone, Copy)]
pub struct Partial {
    function: Value,
    positional: Gc<Tuple>,
    keywords: Gc<Dict>,
    pub attributes: Gc<Dict>,
}

impl Foreign for Partial {
    fn builtin_type(&self) -> &'static BuiltinType {
        &PARTIAL
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.function, self.positional.into(), self.keywords.into(), self.attributes.into()]);
    }

    fn call(&self, vm: &mut Vm, args: Args) -> Option<Outcome<Value>> {
        Some(vm.recurse(" while calling a Python object", |vm| self.apply(vm, args)))
    }
}

impl Partial {
    fn keywords_with(&self, vm: &mut Vm, args: Args) -> Outcome<Gc<Dict>> {
        let keywords = self.keywords.copy(vm)?;
        fill(vm, keywords, args, args.len())?;
        Ok(keywords)
    }

    fn apply(&self, vm: &mut Vm, args: Args) -> Outcome<Value> {
        let supplied = self.positional.items().iter().copied();
        if self.keywords.is_empty() {
            return vm.with_rooted(supplied.chain(args.values.iter().copied()), |vm, values| {
                vm.call_with(self.function, Args { values, keywords: args.keywords })
            });
        }
        let named = if args.keywords.is_empty() { self.keywords } else { self.keywords_with(vm, args)? };
        if named.iter().any(|(name, _)| name.as_str().is_none()) {
            throw!(vm, TypeError, "keywords must be strings");
        }
        let values = supplied.chain(args.iter().copied()).chain(named.iter().map(|(_, value)| value));
        vm.with_rooted(named.iter().map(|(name, _)| name).chain(values), |vm, all| {
            let (keywords, values) = all.split_at(named.len());
            vm.call_with(self.function, Args { values, keywords })
        })
    }
}

fn receiver(vm: &mut Vm, args: Args) -> Outcome<Partial> {
    args[0].downcast().copied().ok_or_else(|| model::wrong_receiver(vm, PARTIAL.name, args[0]))
}

fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [function, ref rest @ ..] = *args else { throw!(vm, TypeError, "type 'partial' takes at least one argument") };
    if !model::is_callable(vm, function) {
        throw!(vm, TypeError, "the first argument must be callable");
    }
    let attributes = vm.new_dict();
    let bare = || Partial { function, positional: vm.new_tuple(&[]), keywords: vm.new_dict(), attributes };
    let inner = function.downcast().copied().unwrap_or_else(bare);
    let positional = vm.new_tuple(&[inner.positional.items(), rest].concat());
    let keywords = inner.keywords_with(vm, args)?;
    Ok(vm.new_object(Partial { function: inner.function, positional, keywords, attributes }))
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let partial = receiver(vm, args)?;
    let text = model::guard_cycle(vm, args[0], "...", |vm| {
        let mut parts = vec![model::repr(vm, partial.function)?];
        for &value in partial.positional.items() {
            parts.push(model::repr(vm, value)?);
        }
        for (name, value) in partial.keywords.iter() {
            parts.push(format!("{}={}", model::str(vm, name)?, model::repr(vm, value)?));
        }
        vm.reserve_scratch(4 * parts.iter().map(String::len).sum::<usize>())?;
        Ok(format!("{}({})", PARTIAL.name, parts.join(", ")))
    })?;
    vm.checked_str(&text)
}
