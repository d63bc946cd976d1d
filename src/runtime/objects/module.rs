//! Modules, and the variables that they and classes are made of.
//!
//! Invariant: a variable's mutability and its set of types only ever widen, and its watchers hear of each step.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::Symbol;
use crate::runtime::heap::{HeapCell, HeapRefCell};
use crate::runtime::watch::{Change, Watchers};
use crate::runtime::{Gc, Tracer, TypeSet, Value, Vm};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mutability {
    /// The script has not assigned it, or has deleted it. It holds the built-in of that name, or is unset.
    Undefined,
    /// Assigned once.
    Constant,
    Varying,
}

/// A global or a class attribute. Code refers to it directly, so reading it needs no look-up.
#[repr(C)]
pub struct Variable {
    pub value: HeapCell<Value>,
    pub name: Symbol,
    mutability: Cell<Mutability>,
    was_deleted: Cell<bool>,
    types: Cell<TypeSet>,
    pub watchers: Watchers,
}

impl Gc<Variable> {
    #[inline(always)]
    pub fn mutability(self) -> Mutability {
        self.mutability.get()
    }

    /// Every type that the script has stored.
    pub fn types(self) -> TypeSet {
        self.types.get()
    }

    /// Such a variable may come and go again, so compiled code assumes nothing of it.
    pub fn was_deleted(self) -> bool {
        self.was_deleted.get()
    }

    /// The value that the script gave it, as opposed to a built-in.
    pub fn defined(self) -> Option<Value> {
        (self.mutability() != Mutability::Undefined).then(|| self.value.get())
    }

    /// Stores `value` if that changes nothing that compiled code may have assumed.
    #[inline(always)]
    pub fn try_store(self, value: Value) -> bool {
        let is_routine = self.mutability() == Mutability::Varying && self.types().contains(value.tag());
        if is_routine {
            self.write_cell(&self.value, value);
        }
        is_routine
    }

    pub fn store(self, value: Value) {
        if self.try_store(value) {
            return;
        }
        let was_varying = self.mutability() == Mutability::Varying;
        self.mutability.set(if self.types().is_empty() { Mutability::Constant } else { Mutability::Varying });
        TypeSet::record(&self.types, value);
        self.write_cell(&self.value, value);
        self.watchers.notify(if was_varying { Change::NewType(self.name) } else { Change::Rebound(self.name) });
    }

    /// `fallback` is the built-in that shows through, or unset.
    pub fn undefine(self, fallback: Value) {
        self.mutability.set(Mutability::Undefined);
        self.was_deleted.set(true);
        self.write_cell(&self.value, fallback);
        self.watchers.notify(Change::Rebound(self.name));
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.value(self.value.get());
    }
}

pub struct Module {
    pub name: Symbol,
    by_name: HeapRefCell<FxHashMap<Symbol, Gc<Variable>>>,
    in_order: HeapRefCell<Vec<Gc<Variable>>>,
}

impl Gc<Module> {
    pub fn find(self, name: Symbol) -> Option<Gc<Variable>> {
        self.by_name.borrow().get(&name).copied()
    }

    /// The variable of that name, made undefined if it is new.
    pub fn variable(self, vm: &mut Vm, name: Symbol) -> Gc<Variable> {
        self.find(name).unwrap_or_else(|| {
            let builtin = vm.builtin(name.as_str()).unwrap_or(Value::UNSET);
            let variable = vm.new_variable(name, builtin);
            self.edit(&self.by_name).insert(name, variable);
            self.edit(&self.in_order).push(variable);
            variable
        })
    }

    pub fn lookup(self, name: Symbol) -> Option<Value> {
        self.find(name)?.defined()
    }

    pub fn define(self, vm: &mut Vm, name: &str, value: Value) {
        let name = vm.intern(name);
        self.variable(vm, name).store(value);
    }

    /// Returns whether the script had defined it.
    pub fn delete(self, vm: &mut Vm, name: Symbol) -> bool {
        let variable = self.find(name).filter(|variable| variable.defined().is_some());
        variable.inspect(|variable| variable.undefine(vm.builtin(name.as_str()).unwrap_or(Value::UNSET))).is_some()
    }

    /// Its variables in the order in which they were made, from that position on.
    pub fn variables_from(self, position: usize) -> Vec<Gc<Variable>> {
        self.in_order.borrow()[position..].to_vec()
    }

    /// The variables that the script has defined.
    pub fn members(self) -> Vec<(Symbol, Value)> {
        self.in_order.borrow().iter().filter_map(|variable| Some((variable.name, variable.defined()?))).collect()
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.objects(self.in_order.borrow().iter().copied());
    }
}

impl Vm {
    pub fn new_module(&mut self, name: &str) -> Gc<Module> {
        let name = self.intern(name);
        self.heap.alloc(Module { name, by_name: HeapRefCell::default(), in_order: HeapRefCell::default() })
    }

    pub(super) fn new_variable(&mut self, name: Symbol, fallback: Value) -> Gc<Variable> {
        let (value, mutability) = (HeapCell::new(fallback), Cell::new(Mutability::Undefined));
        self.heap.alloc(Variable {
            value,
            name,
            mutability,
            was_deleted: Cell::default(),
            types: Cell::default(),
            watchers: Watchers::default(),
        })
    }
}
