//! The plans for reading the fields and methods of instances, for the sites that have no room for them: those that meet
//! several shapes, above all.
//!
//! Invariant: it keeps nothing alive. It is emptied by each collection, and whenever a class changes its layout.

use super::access::AccessPlan;
use super::{Gc, Instance, Shape, Symbol, Value};

const SIZE: usize = 256;

/// Without memory until something is remembered.
#[derive(Default)]
pub struct Lookups(Vec<Option<(Gc<Shape>, Symbol, AccessPlan)>>);

impl Lookups {
    #[inline(always)]
    fn place(shape: Gc<Shape>, name: Symbol) -> usize {
        let key = (shape.address() ^ name.string().address().rotate_left(20)) as u64;
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - SIZE.ilog2())) as usize
    }

    /// With the value of the field, or the method's function, as it is now.
    #[inline(always)]
    pub fn find(&self, instance: Gc<Instance>, name: Symbol) -> Option<(AccessPlan, Value)> {
        let shape = instance.shape.get();
        let (known_shape, known_name, plan) = self.0.get(Self::place(shape, name))?.as_ref()?;
        match *plan {
            _ if *known_shape != shape || *known_name != name => None,
            // SAFETY: `remember` checked that the shape holds the field.
            AccessPlan::Field(field) => Some((AccessPlan::Field(field), unsafe { instance.slot(field) }.get())),
            AccessPlan::Method(variable) => Some((AccessPlan::Method(variable), variable.value.get())),
            _ => None,
        }
    }

    /// Plans of any other kind are not worth the room.
    #[inline]
    pub fn remember(&mut self, shape: Gc<Shape>, name: Symbol, plan: AccessPlan) {
        if matches!(plan, AccessPlan::Field(field) if shape.holds(field)) || plan.is_method() {
            self.0.resize(SIZE, None);
            self.0[Self::place(shape, name)] = Some((shape, name, plan));
        }
    }

    pub fn forget(&mut self) {
        self.0.clear();
    }
}
