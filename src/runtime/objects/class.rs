//! Classes, for scripts' own types and for the built-in ones.
//!
//! Invariant: which variable a name finds in a class changes only through [`Vm::class_layout_changed`], so a cache may
//! keep that variable, or the fact that there is none, and read the value afresh each time.

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Shape, Symbol, Variable};
use crate::bytecode::{Op, Reg};
use crate::runtime::code::Code;
use crate::runtime::heap::{HeapCell, HeapRefCell};
use crate::runtime::watch::Change;
use crate::runtime::{BuiltinType, Gc, Native, Tag, Tracer, Value, Vm};

const MAX_INLINE_FIELDS: usize = 64;

pub struct Class {
    name: Cell<Symbol>,
    /// Its own class, unless that is the standard one.
    pub metaclass: HeapCell<Option<Gc<Class>>>,
    pub bases: Vec<Gc<Class>>,
    /// The method resolution order, without the class itself.
    pub ancestors: Vec<Gc<Class>>,
    /// Set for a type that is implemented in Rust.
    pub builtin: Option<&'static BuiltinType>,
    /// Calling the class makes an instance without attributes and passes it to `__init__`, and nothing else, so the
    /// interpreter and the JIT may do that themselves.
    pub is_plain: Cell<bool>,
    /// The built-in type of the payload that each instance keeps in its first field, if the class derives from one.
    pub wraps: Cell<Option<&'static BuiltinType>>,
    /// Whether a script's method may take part in reading any attribute of its instances.
    pub has_read_hooks: Cell<bool>,
    /// Whether an instance, as a member of another class, decides what that attribute does.
    pub makes_descriptors: Cell<bool>,
    /// Whether some instance has been given a dict to keep its attributes in.
    pub has_shared_attributes: Cell<bool>,
    /// How many attributes its instances are known to get, beyond those that its methods visibly assign.
    pub declared_fields: Cell<usize>,
    /// For a built-in type whose methods have been called, the tag and the subtype that mark its values.
    pub receivers: Cell<Option<(Tag, usize)>>,
    /// Whether another class derives from it.
    is_base: Cell<bool>,
    /// Those that derive from it directly, unless it is built in.
    subclasses: HeapRefCell<Vec<Gc<Class>>>,
    own: HeapRefCell<Vec<Gc<Variable>>>,
    own_by_name: HeapRefCell<FxHashMap<Symbol, Gc<Variable>>>,
    found: RefCell<FxHashMap<Symbol, Option<Gc<Variable>>>>,
    /// The names that have been searched for through this class. Adding any other name upsets no cache.
    searched: RefCell<FxHashSet<Symbol>>,
    empty_shape: HeapCell<Option<Gc<Shape>>>,
}

impl Gc<Class> {
    pub fn name(self) -> Symbol {
        self.name.get()
    }

    pub fn rename(self, name: Symbol) {
        self.name.set(name);
    }

    /// For a class that no script has seen yet.
    pub fn set_metaclass(self, metaclass: Gc<Class>) {
        self.write_cell(&self.metaclass, Some(metaclass));
    }

    pub fn is_base(self) -> bool {
        self.is_base.get()
    }

    /// Keeps a subclass alive for as long as this class is, so that when the collector runs makes no difference to a script.
    pub fn keep_subclass(self, subclass: Gc<Class>) {
        self.edit(&self.subclasses).push(subclass);
    }

    /// Those that derive from it directly, oldest first.
    pub fn subclasses(self, vm: &Vm) -> Vec<Gc<Class>> {
        match self.builtin.is_some() || vm.exception_classes.contains(&Some(self)) {
            true => vm.all_classes().filter(|class| class.bases.contains(&self)).collect(),
            false => self.subclasses.borrow().clone(),
        }
    }

    pub fn resolution_order(self) -> impl Iterator<Item = Gc<Class>> {
        std::iter::once(self).chain((0..self.ancestors.len()).map(move |index| self.ancestors[index]))
    }

    #[inline]
    pub fn is_subclass_of(self, other: Gc<Class>) -> bool {
        self == other || self.ancestors.contains(&other)
    }

    pub fn own_variable(self, name: Symbol) -> Option<Gc<Variable>> {
        self.own_by_name.borrow().get(&name).copied()
    }

    /// The attribute, unless it is absent or inherited.
    pub fn own(self, name: Symbol) -> Option<Value> {
        self.own_variable(name).map(|variable| variable.value.get())
    }

    /// The attributes that the class itself defines, in order.
    pub fn members(self) -> Vec<(Symbol, Value)> {
        self.own.borrow().iter().map(|variable| (variable.name, variable.value.get())).collect()
    }

    fn search(classes: impl IntoIterator<Item = Gc<Class>>, name: Symbol) -> Option<Gc<Variable>> {
        classes.into_iter().find_map(|class| {
            class.searched.borrow_mut().insert(name);
            class.own_variable(name)
        })
    }

    #[inline]
    pub fn find(self, name: Symbol) -> Option<Gc<Variable>> {
        let known = self.found.borrow().get(&name).copied();
        known.unwrap_or_else(|| self.find_afresh(name))
    }

    #[cold]
    fn find_afresh(self, name: Symbol) -> Option<Gc<Variable>> {
        let found = Self::search(self.resolution_order(), name);
        self.found.borrow_mut().insert(name, found);
        found
    }

    /// Searches the classes that follow `after` in this one's resolution order, as `super` does.
    pub fn find_after(self, after: Gc<Class>, name: Symbol) -> Option<Gc<Variable>> {
        Self::search(self.resolution_order().skip_while(|&class| class != after).skip(1), name)
    }

    #[inline]
    pub fn lookup(self, name: Symbol) -> Option<Value> {
        self.find(name).map(|variable| variable.value.get())
    }

    /// The variable that holds `__init__`, if the class is plain and that is a script function.
    #[inline]
    pub fn plain_initializer(self, vm: &Vm) -> Option<Gc<Variable>> {
        let found = self.is_plain.get().then(|| self.find(vm.strings.initializer))??;
        (found.value.get().tag() == Tag::Function).then_some(found)
    }

    pub fn define(self, vm: &mut Vm, name: Symbol, value: Value) {
        // Properties and the like decide how instances are searched, so they count as layout.
        let is_descriptor = |value: Value| match value.as_instance() {
            Some(instance) => instance.class().makes_descriptors.get(),
            None => matches!(value.tag(), Tag::Object | Tag::Native),
        };
        let changes_layout = match self.own_variable(name) {
            Some(variable) => {
                let old = variable.value.get();
                variable.store(value);
                is_descriptor(old)
                    || is_descriptor(value)
                    || (old.tag() == Tag::Function) != (value.tag() == Tag::Function)
            }
            None => {
                let variable = vm.new_variable(name, Value::UNSET);
                variable.store(value);
                self.edit(&self.own).push(variable);
                self.edit(&self.own_by_name).insert(name, variable);
                true
            }
        };
        if changes_layout && self.searched.borrow().contains(&name) {
            vm.class_layout_changed(self, name);
        }
    }

    /// Returns whether the class itself had the attribute.
    pub fn delete(self, vm: &mut Vm, name: Symbol) -> bool {
        let existed = self.edit(&self.own_by_name).remove(&name).is_some();
        if existed {
            self.edit(&self.own).retain(|variable| variable.name != name);
            vm.class_layout_changed(self, name);
        }
        existed
    }

    #[inline]
    pub fn empty_shape(self, vm: &mut Vm) -> Gc<Shape> {
        self.empty_shape.get().unwrap_or_else(|| self.first_shape(vm))
    }

    #[cold]
    fn first_shape(self, vm: &mut Vm) -> Gc<Shape> {
        let shape = vm.new_shape(self, None, self.expected_fields() as u32);
        self.write_cell(&self.empty_shape, Some(shape));
        shape
    }

    /// Counts the attributes that methods assign through their first parameter.
    fn expected_fields(self) -> usize {
        let mut names = FxHashSet::default();
        let members = self.resolution_order().flat_map(Gc::<Class>::members);
        for code in members.filter_map(|(_, value)| Some(value.as_function()?.code)) {
            names.extend(code.proto.ops.iter().filter_map(|op| match op {
                Op::SetAttr { object: Reg(0), name, .. } => Some(code.symbol(*name)),
                _ => None,
            }));
        }
        match names.len().max(self.resolution_order().map(|class| class.declared_fields.get()).sum()) {
            // A class that assigns nothing is usually a record that is filled from outside.
            0 => 4,
            count => (count + usize::from(self.wraps.get().is_some())).min(MAX_INLINE_FIELDS),
        }
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.objects(self.ancestors.iter().copied().chain(self.metaclass.get()));
        tracer.objects(self.subclasses.borrow().iter().copied());
        tracer.objects(self.own.borrow().iter().copied());
        tracer.objects(self.empty_shape.get());
    }
}

impl Vm {
    pub fn new_class(
        &mut self,
        name: Symbol,
        bases: Vec<Gc<Class>>,
        ancestors: Vec<Gc<Class>>,
        builtin: Option<&'static BuiltinType>,
    ) -> Gc<Class> {
        ancestors.iter().for_each(|ancestor| ancestor.is_base.set(true));
        self.heap.alloc(Class {
            name: Cell::new(name),
            metaclass: HeapCell::new(None),
            bases,
            ancestors,
            builtin,
            is_plain: Cell::new(false),
            wraps: Cell::new(None),
            has_read_hooks: Cell::new(false),
            makes_descriptors: Cell::new(false),
            has_shared_attributes: Cell::new(false),
            declared_fields: Cell::new(0),
            receivers: Cell::new(None),
            is_base: Cell::new(false),
            subclasses: HeapRefCell::default(),
            own: HeapRefCell::default(),
            own_by_name: HeapRefCell::default(),
            found: RefCell::default(),
            searched: RefCell::default(),
            empty_shape: HeapCell::new(None),
        })
    }

    /// The class of a type that is implemented in Rust, made on first use.
    #[inline]
    pub fn builtin_class(&mut self, builtin: &'static BuiltinType) -> Gc<Class> {
        let known = self.builtin_classes.get(&std::ptr::from_ref(builtin)).copied();
        known.unwrap_or_else(|| self.new_builtin_class(builtin, None))
    }

    /// Makes the class of a type that has a second base, which derives only from the root. Nothing may have needed it yet.
    pub fn declare_second_base(&mut self, builtin: &'static BuiltinType, second: &'static BuiltinType) {
        if !self.builtin_classes.contains_key(&std::ptr::from_ref(builtin)) {
            let second = self.builtin_class(second);
            self.new_builtin_class(builtin, Some(second));
        }
    }

    #[cold]
    fn new_builtin_class(&mut self, builtin: &'static BuiltinType, second: Option<Gc<Class>>) -> Gc<Class> {
        let base = builtin.base.map(|base| self.builtin_class(base));
        let mut ancestors: Vec<_> = base.into_iter().flat_map(Gc::resolution_order).collect();
        if let Some(second) = second {
            ancestors.insert(ancestors.len() - 1, second);
        }
        let name = self.intern(builtin.name);
        let class = self.new_class(name, base.into_iter().chain(second).collect(), ancestors, Some(builtin));
        self.builtin_classes.insert(builtin, class);
        for method in builtin.methods.iter().copied().flatten() {
            let name = self.intern(method.name);
            class.define(self, name, method.into());
        }
        class
    }

    /// The type that has this method, for messages. Of several that share it, the one whose name sorts first.
    pub fn owner_of(&self, method: &'static Native) -> Option<&'static BuiltinType> {
        let has_it =
            |builtin: &&BuiltinType| builtin.methods.iter().copied().flatten().any(|own| std::ptr::eq(own, method));
        self.builtin_classes
            .values()
            .filter_map(|class| class.builtin)
            .filter(has_it)
            .min_by_key(|builtin| builtin.name)
    }

    /// Oldest first. Some may be dead.
    pub fn all_classes(&self) -> impl Iterator<Item = Gc<Class>> {
        self.heap.all::<Class>()
    }

    /// Forgets every cached class look-up. Programs rarely reshape a class that is already in use.
    pub fn class_layout_changed(&mut self, class: Gc<Class>, name: Symbol) {
        class.found.borrow_mut().remove(&name);
        // Inline caches know a class only through its instances, so a decorator's changes need no sweep.
        if class.is_base.get() || class.empty_shape.get().is_some() || class.receivers.get().is_some() {
            self.heap.all::<Class>().for_each(|class| _ = class.found.borrow_mut().remove(&name));
            self.heap.all::<Code>().for_each(Gc::forget_caches);
        }
        self.lookups.forget();
        self.class_watchers.notify(Change::ClassLayout(name));
    }
}
