//! Lua-style tables: a list for the keys 1, 2, 3, ... and a dict for the rest.
//!
//! Invariants: no stored value is `None`, and `rest` never holds a key from 1 to one past the end of `sequence`.

use super::{Dict, List};
use crate::runtime::{Gc, Outcome, Tag, Tracer, Value, Vm};

/// Opening a gap reorders only about this many other keys, so that opening many stays linear.
const MAX_REORDERED: usize = 64;

#[repr(C)]
pub struct Table {
    pub sequence: Gc<List>,
    /// Its `extra` counts the items of the sequence that are older than all its keys.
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

    /// Whether storing under `key` would extend the sequence.
    pub fn is_next_key(self, key: Value) -> bool {
        position(key) == Some(self.sequence.len())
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
            Some(index) if index < len && value.is_none() => self.open_gap(vm, index),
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
            _ => {
                if self.rest.is_empty() {
                    self.rest.set_extra(Value::int(len as i64));
                }
                self.rest.insert(vm, stored_key(key), value)
            }
        }
    }

    /// Removes an item of the sequence. Those after it join the other keys, in front of them if they came first.
    #[cold]
    fn open_gap(self, vm: &mut Vm, index: usize) -> Outcome<()> {
        let (sequence, rest) = (self.sequence, self.rest);
        let entry = |at: usize| Some((Value::float(at as f64 + 1.0), sequence.item(at)?));
        let older = rest.extra.get().as_int().filter(|_| !rest.is_empty()).map_or(sequence.len(), |len| len as usize);
        let mut earlier = index + 1..older.clamp(index + 1, sequence.len());
        let mut others = Vec::new();
        if earlier.is_empty() || rest.len() > earlier.len() + MAX_REORDERED {
            earlier.end = earlier.start;
        } else {
            others.extend(rest.iter());
            rest.clear();
        }
        let later = (earlier.end..sequence.len()).filter_map(entry);
        let vm = &mut vm.no_collection();
        earlier.filter_map(entry).chain(others).chain(later).try_for_each(|(key, item)| rest.insert(vm, key, item))?;
        rest.set_extra(Value::int(older.min(index) as i64));
        sequence.truncate(index);
        Ok(())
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
