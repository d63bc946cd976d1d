//! Instances, and the shapes that say where each keeps its attributes.
//!
//! Invariant: every value ever stored in a field has a tag in that field's `types`, so compiled code that watches the
//! field need not check it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Class, Symbol};
use crate::runtime::heap::{Buffer, HEADER_SIZE, HeapCell, HeapRefCell, offsets};
use crate::runtime::watch::{Change, Watchers};
use crate::runtime::{Gc, Tracer, TypeSet, Value, Vm};

/// A shape with more fields than this has an index of the rest.
const MAX_SEARCHED_FIELDS: u32 = 32;

/// An ordered set of attribute names for one class. Each shape but the empty one adds a name to its parent, and also
/// stands for that *field*.
pub struct Shape {
    pub class: Gc<Class>,
    parent: Option<Gc<Shape>>,
    pub name: Symbol,
    pub field_count: u32,
    /// How many fields lie in the instance itself. The rest go to its overflow buffer.
    pub inline_count: u32,
    types: Cell<TypeSet>,
    pub watchers: Watchers,
    children: HeapRefCell<FxHashMap<Symbol, Gc<Shape>>>,
    index: Option<Rc<Index>>,
}

/// The fields of a line of shapes, each the first child of the one before. All of them share it.
struct Index {
    /// The shape that the line grows out of.
    base: Gc<Shape>,
    fields: RefCell<FxHashMap<Symbol, Gc<Shape>>>,
}

impl Gc<Shape> {
    /// Every type that this field has held.
    #[inline(always)]
    pub fn types(self) -> TypeSet {
        self.types.get()
    }

    /// Newest first.
    pub fn fields(self) -> impl Iterator<Item = Gc<Shape>> {
        std::iter::successors(Some(self), |shape| shape.parent).take(self.field_count as usize)
    }

    pub fn field(self, name: Symbol) -> Option<Gc<Shape>> {
        let mut shape = self;
        while let Some(index) = &shape.index {
            if let Some(&field) = index.fields.borrow().get(&name).filter(|it| it.field_count <= shape.field_count) {
                return Some(field);
            }
            shape = index.base;
        }
        shape.fields().find(|field| field.name == name)
    }

    /// Where this field lies from the start of its instance, unless it is in the overflow buffer.
    #[inline(always)]
    pub fn inline_offset(self) -> Option<usize> {
        let index = self.field_count as usize - 1;
        (self.field_count <= self.inline_count)
            .then(|| HEADER_SIZE + size_of::<Instance>() + index * size_of::<Value>())
    }

    /// Where this field lies in the overflow buffer.
    pub fn overflow_index(self) -> usize {
        (self.field_count - 1 - self.inline_count) as usize
    }

    /// Whether its instances have a value in the place where `field` lies.
    #[inline(always)]
    pub(in crate::runtime) fn holds(self, field: Gc<Shape>) -> bool {
        (1..=self.field_count).contains(&field.field_count) && field.inline_count == self.inline_count
    }

    /// The shape with one more field, if some instance has had it.
    pub fn child(self, name: Symbol) -> Option<Gc<Shape>> {
        self.children.borrow().get(&name).copied()
    }

    fn with_field(self, vm: &mut Vm, name: Symbol) -> Gc<Shape> {
        self.child(name).unwrap_or_else(|| {
            let child = vm.new_shape(self.class, Some((self, name)), self.inline_count);
            self.edit(&self.children).insert(name, child);
            child.index.iter().for_each(|index| _ = index.fields.borrow_mut().insert(name, child));
            child
        })
    }

    fn index_for_child(self) -> Option<Rc<Index>> {
        let shared = self.index.clone().filter(|_| self.children.borrow().is_empty());
        let fresh = || Rc::new(Index { base: self, fields: RefCell::default() });
        (self.field_count >= MAX_SEARCHED_FIELDS).then(|| shared.unwrap_or_else(fresh))
    }

    #[inline(always)]
    fn admit(self, value: Value) {
        if !self.types.get().contains(value.tag()) {
            TypeSet::record(&self.types, value);
            self.watchers.notify(Change::NewType(self.name));
        }
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.object(self.class);
        tracer.objects(self.parent);
        tracer.objects(self.children.borrow().values().copied());
    }
}

/// The inline fields follow the object.
#[repr(C)]
pub struct Instance {
    pub shape: HeapCell<Gc<Shape>>,
    overflow: HeapCell<Option<Gc<Buffer>>>,
}

offsets!(Instance { SHAPE_OFFSET: shape, OVERFLOW_OFFSET: overflow });

impl Gc<Instance> {
    #[inline]
    pub fn class(self) -> Gc<Class> {
        self.shape.get().class
    }

    /// # Safety
    /// `offset` must be the `inline_offset` of a field of this instance's shape.
    #[inline(always)]
    pub unsafe fn inline_field(&self, offset: usize) -> &HeapCell<Value> {
        // SAFETY: promised by the caller.
        unsafe { &*((self.address() + offset) as *const HeapCell<Value>) }
    }

    /// With `added`, the instance takes that shape too.
    ///
    /// # Safety
    /// `offset` must be the `inline_offset` of a field of this instance's shape, or of `added`, a child of that shape. The
    /// field must have held the value's type before.
    #[inline(always)]
    pub unsafe fn set_inline_field(self, offset: usize, value: Value, added: Option<Gc<Shape>>) {
        // SAFETY: an instance has room for every inline field that it may get.
        self.write_cell(unsafe { self.inline_field(offset) }, value);
        if let Some(shape) = added {
            self.write_cell(&self.shape, shape);
        }
    }

    /// # Safety
    /// The instance's shape must hold `field`.
    #[inline(always)]
    pub(in crate::runtime) unsafe fn slot(&self, field: Gc<Shape>) -> &HeapCell<Value> {
        // SAFETY: `add` has made room for each field of the shape.
        unsafe {
            match field.inline_offset() {
                Some(offset) => self.inline_field(offset),
                None => &*self.overflow.get().unwrap_unchecked().tail::<HeapCell<Value>>().add(field.overflow_index()),
            }
        }
    }

    /// The instance's own attribute.
    pub fn attribute(self, name: Symbol) -> Option<Value> {
        // SAFETY: the field is one of its shape.
        self.shape.get().field(name).map(|field| unsafe { self.slot(field) }.get())
    }

    /// Oldest first.
    pub fn attributes(self) -> Vec<(Symbol, Value)> {
        let mut all: Vec<_> = self.shape.get().fields().map(|field| (field.name, self.field(field))).collect();
        all.reverse();
        all
    }

    pub fn set_attribute(self, vm: &mut Vm, name: Symbol, value: Value) {
        let field = self.shape.get().field(name).unwrap_or_else(|| self.add(vm, name));
        field.admit(value);
        // SAFETY: the field was found in its shape, or has been added to it.
        self.write_cell(unsafe { self.slot(field) }, value);
    }

    /// Returns whether there was such an attribute.
    pub fn delete_attribute(self, vm: &mut Vm, name: Symbol) -> bool {
        if self.attribute(name).is_none() {
            return false;
        }
        let kept = self.attributes();
        self.write_cell(&self.shape, self.class().empty_shape(vm));
        kept.into_iter()
            .filter(|&(other, _)| other != name)
            .for_each(|(name, value)| self.set_attribute(vm, name, value));
        true
    }

    fn add(self, vm: &mut Vm, name: Symbol) -> Gc<Shape> {
        const FIRST_CAPACITY: usize = 4;
        let field = self.shape.get().with_field(vm, name);
        if field.inline_offset().is_none() {
            // The capacity is implied by the number of fields: the buffer doubles each time that it is full.
            let used = field.overflow_index();
            if used == 0 || (used >= FIRST_CAPACITY && used.is_power_of_two()) {
                let grown = vm.heap.alloc_with_tail(Buffer, (used * 2).max(FIRST_CAPACITY) * size_of::<Value>());
                if let Some(old) = self.overflow.get() {
                    // SAFETY: the old buffer holds `used` values, and the new one is larger.
                    unsafe { grown.tail::<Value>().copy_from_nonoverlapping(old.tail(), used) };
                }
                self.write_cell(&self.overflow, Some(grown));
            }
        }
        self.write_cell(&self.shape, field);
        field
    }

    pub fn trace(self, tracer: &mut Tracer) {
        let shape = self.shape.get();
        tracer.object(shape);
        let inline = shape.field_count.min(shape.inline_count) as usize;
        // SAFETY: the shape says how many fields are filled, in the tail and in the buffer.
        unsafe {
            tracer.values(std::slice::from_raw_parts(self.tail(), inline));
            if let Some(overflow) = self.overflow.get() {
                tracer.object(overflow);
                tracer.values(std::slice::from_raw_parts(overflow.tail(), shape.field_count as usize - inline));
            }
        }
    }
}

impl Value {
    /// For an instance of a built-in type's subclass, the value of that type which it wraps.
    #[inline]
    pub fn payload(self) -> Option<Value> {
        let instance = self.as_instance()?;
        let shape = instance.shape.get();
        let has_one = shape.class.wraps.get().is_some() && shape.field_count.min(shape.inline_count) > 0;
        // SAFETY: the first inline field is filled.
        has_one.then(|| unsafe { *instance.tail::<Value>() })
    }

    /// Its payload if it has one, for code that takes a built-in type and so its subclasses too.
    #[inline]
    pub fn unwrapped(self) -> Value {
        self.payload().unwrap_or(self)
    }
}

impl Vm {
    /// An instance without attributes. `__init__` is not called.
    #[inline]
    pub fn new_instance(&mut self, class: Gc<Class>) -> Gc<Instance> {
        let shape = class.empty_shape(self);
        let instance = Instance { shape: HeapCell::new(shape), overflow: HeapCell::new(None) };
        self.heap.alloc_with_tail(instance, shape.inline_count as usize * size_of::<Value>())
    }

    pub(super) fn new_shape(
        &mut self,
        class: Gc<Class>,
        after: Option<(Gc<Shape>, Symbol)>,
        inline_count: u32,
    ) -> Gc<Shape> {
        self.heap.alloc(Shape {
            class,
            parent: after.map(|(parent, _)| parent),
            name: after.map_or(class.name(), |(_, name)| name),
            field_count: after.map_or(0, |(parent, _)| parent.field_count + 1),
            inline_count,
            types: Cell::default(),
            watchers: Watchers::default(),
            children: HeapRefCell::default(),
            index: after.and_then(|(parent, _)| parent.index_for_child()),
        })
    }
}
