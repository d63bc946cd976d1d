//! Functions that remember their results, for `cache` and `lru_cache`.
//!
//! Invariant: a bounded cache keeps its dict in order of use, the least recent first.

use std::cell::Cell;

use smallvec::SmallVec;

use super::callable;
use crate::model;
use crate::runtime::{Args, BuiltinType, Dict, Foreign, Gc, Native, Outcome, Tag, Tracer, Value, Vm, throw};
use crate::stdlib::modules::collections::named_tuple;

static CACHED: BuiltinType = BuiltinType {
    name: "functools._lru_cache_wrapper",
    base: Some(&model::OBJECT),
    constructor: None,
    methods: &[
        callable::CALL,
        callable::ATTRIBUTES,
        &[
            Native::method("cache_info", 0, 0, info),
            Native::method("cache_clear", 0, 0, clear),
            Native::method("cache_parameters", 0, 0, parameters),
        ],
    ],
};

pub struct Cached {
    pub attributes: Gc<Dict>,
    function: Value,
    results: Gc<Dict>,
    capacity: Option<usize>,
    /// Equal arguments of different types are told apart.
    is_typed: bool,
    hits: Cell<i64>,
    misses: Cell<i64>,
}

/// `(function, maxsize, typed)`.
pub fn wrap(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (function, capacity) = (args[0], Some(args[1]).filter(|capacity| !capacity.is_none()));
    if !model::is_callable(vm, function) {
        throw!(vm, TypeError, "the first argument must be callable");
    }
    let capacity = capacity.map(|capacity| model::as_index(vm, capacity)).transpose()?.map(|size| size.max(0) as usize);
    let (is_typed, results, attributes) = (model::truth(vm, args[2])?, vm.new_dict(), vm.new_dict());
    let [hits, misses] = Default::default();
    Ok(vm.new_object(Cached { attributes, function, results, capacity, is_typed, hits, misses }))
}

impl Foreign for Cached {
    fn builtin_type(&self) -> &'static BuiltinType {
        &CACHED
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.function);
        tracer.objects([self.results, self.attributes]);
    }

    fn call(&self, vm: &mut Vm, args: Args) -> Option<Outcome<Value>> {
        Some(self.recall_or_compute(vm, args))
    }

    fn binds_as_method(&self) -> bool {
        true
    }
}

impl Cached {
    #[inline]
    fn key(&self, vm: &mut Vm, args: Args) -> Value {
        match *args.values {
            _ if self.is_typed || !args.keywords.is_empty() => self.elaborate_key(vm, args),
            [only] if matches!(only.tag(), Tag::Int | Tag::BigInt | Tag::Str) => only,
            _ => vm.new_tuple(args.values).into(),
        }
    }

    /// The keywords follow a value that no script would pass.
    #[inline(never)]
    fn elaborate_key(&self, vm: &mut Vm, args: Args) -> Value {
        let mut parts = SmallVec::<[Value; 8]>::from_slice(args.values);
        parts.push(vm.builtin_class(&CACHED).into());
        parts.extend_from_slice(args.keywords);
        if self.is_typed {
            parts.extend(args.values.iter().map(|&value| model::class_of(vm, value).into()));
        }
        vm.new_tuple(&parts).into()
    }

    #[inline]
    fn recall_or_compute(&self, vm: &mut Vm, args: Args) -> Outcome<Value> {
        if self.capacity == Some(0) {
            return self.compute(vm, args);
        }
        let key = self.key(vm, args);
        let place = self.results.locate(vm, key)?;
        if let Some(result) = place.value() {
            self.hits.set(self.hits.get() + 1);
            // The order is kept even while there is room, since it decides what goes first.
            if self.capacity.is_some() {
                self.results.move_to_end(vm, place, true)?;
            }
            return Ok(result);
        }
        let result = self.compute(vm, args)?;
        self.results.insert(vm, key, result)?;
        if self.capacity.is_some_and(|capacity| self.results.len() > capacity) {
            self.results.pop_end(vm, false);
        }
        Ok(result)
    }

    #[inline]
    fn compute(&self, vm: &mut Vm, args: Args) -> Outcome<Value> {
        self.misses.set(self.misses.get() + 1);
        vm.call_with(self.function, args)
    }

    fn capacity_value(&self) -> Value {
        self.capacity.map_or(Value::NONE, |capacity| Value::int(capacity as i64))
    }
}

fn receiver<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a Cached> {
    args.values[0].downcast().ok_or_else(|| model::wrong_receiver(vm, CACHED.name, args[0]))
}

fn info(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let cached = receiver(vm, args)?;
    let (hits, misses, size) = (cached.hits.get(), cached.misses.get(), cached.results.len() as i64);
    let class = named_tuple::library_class(vm, "CacheInfo", &["hits", "misses", "maxsize", "currsize"])?;
    Ok(vm.new_named_tuple(class, &[hits.into(), misses.into(), cached.capacity_value(), size.into()]).into())
}

fn clear(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let cached = receiver(vm, args)?;
    cached.results.clear();
    cached.hits.set(0);
    cached.misses.set(0);
    Ok(Value::NONE)
}

fn parameters(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (cached, parameters) = (receiver(vm, args)?, vm.new_dict());
    for (name, value) in [("maxsize", cached.capacity_value()), ("typed", cached.is_typed.into())] {
        let name = vm.str_value(name);
        parameters.insert(vm, name, value)?;
    }
    Ok(parameters.into())
}
