//! Where names have been found for the shapes of instances. It serves the sites that meet too many shapes to keep their own
//! answer.
//!
//! Invariant: it keeps nothing alive. It is emptied by each collection, and whenever a class changes its layout.

use super::{Gc, Instance, Shape, Symbol, Value, Variable};

const SIZE: usize = 256;

#[derive(Clone, Copy)]
pub enum Meaning {
    /// An attribute of the instance's own, which nothing in its class overrides.
    Field(Gc<Shape>),
    /// The variable of its class, which holds a script function.
    Method(Gc<Variable>),
}

impl Meaning {
    #[inline(always)]
    pub fn is_method(self) -> bool {
        matches!(self, Self::Method(_))
    }
}

/// Without memory until something is remembered.
#[derive(Default)]
pub struct Lookups(Vec<Option<(Gc<Shape>, Symbol, Meaning)>>);

impl Lookups {
    #[inline(always)]
    fn place(shape: Gc<Shape>, name: Symbol) -> usize {
        let key = (shape.address() ^ name.string().address().rotate_left(20)) as u64;
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - SIZE.ilog2())) as usize
    }

    /// With the value that is there now.
    #[inline(always)]
    pub fn find(&self, instance: Gc<Instance>, name: Symbol) -> Option<(Meaning, Value)> {
        let shape = instance.shape.get();
        let (known_shape, known_name, meaning) = (*self.0.get(Self::place(shape, name))?)?;
        (known_shape == shape && known_name == name).then(|| match meaning {
            Meaning::Field(field) => (meaning, instance.slot(field).get()),
            Meaning::Method(variable) => (meaning, variable.value.get()),
        })
    }

    pub fn remember(&mut self, shape: Gc<Shape>, name: Symbol, meaning: Meaning) {
        self.0.resize(SIZE, None);
        self.0[Self::place(shape, name)] = Some((shape, name, meaning));
    }

    pub fn forget(&mut self) {
        self.0.clear();
    }
}
