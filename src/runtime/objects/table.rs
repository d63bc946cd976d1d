//! Lua-style tables: a list for the keys 1, 2, 3, ... and a dict for the rest.
//!
//! Invariants: no stored value is `None`, and `rest` never holds a key from 1 to one past the end of `sequence`.

use super::{Dict, List};
use crate::runtime::{Gc, Outcome, Tag, Tracer, Value, Vm};

#[repr(C)]
pub struct Table {
    pub sequence: Gc<List>,
    pub rest: Gc<Dict>,
}

/// The position in the sequence that a key names, if it is a whole number from 1 up.
#[inline(always)]
fn position(key: Value) -> Option<usize> {
    let number = key.as_float()?;
    let whole = number as i64;
    (whole as f64 == number && whole >= 1).then(|| whole as usize - 1)
}

/// In a dict `true` is the key 1, so booleans are stored under stand-ins that tables never otherwise meet.
fn stored_key(key: Value) -> Value {
    key.as_bool().map_or(key, |bool| if bool { Value::ELLIPSIS } else { Value::NOT_IMPLEMENTED })
}

impl Gc<Table> {
    /// An item of the sequence.
    #[inline(always)]
    pub fn item(self, key: Value) -> Option<Value> {
        self.sequence.item(position(key)?)
    }

    /// Replaces an item of the sequence, if that changes nothing else.
    #[inline(always)]
    pub fn try_set(self, key: Value, value: Value) -> bool {
        !value.is_none() && position(key).is_some_and(|index| self.sequence.try_set(index, value))
    }

    /// `None` for an absent key.
    pub fn lookup(self, vm: &mut Vm, key: Value) -> Outcome<Value> {
        match self.item(key) {
            Some(item) => Ok(item),
            None => Ok(self.rest.lookup(vm, stored_key(key))?.unwrap_or(Value::NONE)),
        }
    }

    pub fn is_valid_key(key: Value) -> bool {
        !key.is_none() && !key.as_float().is_some_and(f64::is_nan)
    }

    /// Storing `None` removes the key, which must be valid.
    pub fn store(self, vm: &mut Vm, key: Value, value: Value) -> Outcome<()> {
        let (sequence, len) = (self.sequence, self.sequence.len());
        match position(key) {
            Some(index) if index < len && value.is_none() => {
                for (offset, item) in sequence.iter().enumerate().skip(index + 1) {
                    self.rest.insert(vm, Value::float(offset as f64 + 1.0), item)?;
                }
                sequence.truncate(index);
                Ok(())
            }
            Some(index) if index < len => sequence.set(vm, index, value),
            Some(index) if index == len && !value.is_none() => {
                sequence.push(vm, value)?;
                while !self.rest.is_empty()
                    && let Some(next) = self.rest.remove(vm, Value::float(sequence.len() as f64 + 1.0))?
                {
                    sequence.push(vm, next)?;
                }
                Ok(())
            }
            _ if value.is_none() => self.rest.remove(vm, stored_key(key)).map(drop),
            _ => self.rest.insert(vm, stored_key(key), value),
        }
    }

    /// The keys outside the sequence, in insertion order.
    pub fn other_keys(self) -> impl Iterator<Item = Value> {
        self.rest.iter().map(|(key, _)| if key.tag() == Tag::Marker { key.is(Value::ELLIPSIS).into() } else { key })
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.object(self.sequence);
        tracer.object(self.rest);
    }
}

impl Vm {
    pub fn new_table(&mut self) -> Gc<Table> {
        let table = Table { sequence: self.empty_list(), rest: self.new_dict() };
        self.heap.alloc(table)
    }
}
