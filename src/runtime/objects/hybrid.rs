//! Maps that keep the values of consecutive numeric keys in a list, where both tiers reach them as fast as a list's items.
//! What else such a map does is its language's to say, in [`HybridRules`].

use super::{Dict, List};
use crate::runtime::{Gc, Outcome, Tag, Tracer, Value, View, Vm};

#[repr(C)]
pub struct Hybrid {
    pub sequence: Gc<List>,
    /// A string or a number of the key type is here as itself, unless the sequence has it.
    pub rest: Gc<Dict>,
}

/// None of the functions runs script code, reaches a safepoint or changes another object, and one that throws has changed
/// nothing. Compiled code relies on that.
pub struct HybridRules {
    /// The type of the sequence's keys, `Int` or `Float`, and the first of them.
    pub key_type: Tag,
    pub first_key: i64,
    /// What a missing key gives.
    pub absent: Value,
    /// Reads a key that is neither a string nor of the key type.
    pub get: fn(&mut Vm, Gc<Hybrid>, Value) -> Outcome<Value>,
    /// For a value of another type than `absent`, it must simply replace an item of the sequence, or append to it while
    /// `rest` is empty, since compiled code does those itself.
    pub set: fn(&mut Vm, Gc<Hybrid>, Value, Value) -> Outcome<()>,
    /// The key that one of `rest` stands for.
    pub key_of: fn(Value) -> Value,
}

impl HybridRules {
    /// The place in a long enough sequence that the key would name.
    #[inline(always)]
    pub fn position(&self, key: Value) -> Option<usize> {
        let whole = match key.view() {
            _ if key.tag() != self.key_type => return None,
            View::Float(float) => Some(float as i64).filter(|&whole| whole as f64 == float)?,
            _ => key.as_int()?,
        };
        whole.checked_sub(self.first_key)?.try_into().ok()
    }

    pub fn key_at(&self, position: usize) -> Value {
        let whole = position as i64 + self.first_key;
        if self.key_type == Tag::Float { Value::float(whole as f64) } else { Value::int(whole) }
    }
}

impl Gc<Hybrid> {
    #[inline]
    pub fn lookup(self, vm: &mut Vm, key: Value) -> Outcome<Value> {
        let rules = vm.hybrid_rules();
        if key.tag() != Tag::Str {
            if key.tag() != rules.key_type {
                return (rules.get)(vm, self, key);
            } else if let Some(item) = rules.position(key).and_then(|position| self.sequence.item(position)) {
                return Ok(item);
            }
        }
        Ok(self.rest.lookup(vm, key)?.unwrap_or(rules.absent))
    }

    #[inline(always)]
    pub fn store(self, vm: &mut Vm, key: Value, value: Value) -> Outcome<()> {
        (vm.hybrid_rules().set)(vm, self, key, value)
    }

    /// Those of the sequence, and then the others in the order of `rest`.
    pub fn keys(self, rules: &'static HybridRules) -> impl Iterator<Item = Value> {
        let others = self.rest.iter().map(|(key, _)| (rules.key_of)(key));
        (0..self.sequence.len()).map(|position| rules.key_at(position)).chain(others)
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.object(self.sequence);
        tracer.object(self.rest);
    }
}

impl Vm {
    pub fn new_hybrid(&mut self) -> Gc<Hybrid> {
        let hybrid = Hybrid { sequence: self.empty_list(), rest: self.new_dict() };
        self.heap.alloc(hybrid)
    }

    #[inline(always)]
    pub fn hybrid_rules(&self) -> &'static HybridRules {
        self.hybrids.expect("only a language that has rules for hybrids makes one")
    }
}

#[cfg(test)]
mod tests {
    use super::{HybridRules, Tag, Value};

    fn numbered(key_type: Tag, first_key: i64) -> HybridRules {
        let (get, set, key_of) = (|_: &mut _, _, key| Ok(key), |_: &mut _, _, _, _| Ok(()), |key| key);
        HybridRules { key_type, first_key, absent: Value::NONE, get, set, key_of }
    }

    #[test]
    fn only_whole_numbers_of_the_key_type_have_positions() {
        let keys =
            [0.into(), 2.into(), i64::MIN.into(), 0.0.into(), 2.0.into(), 2.5.into(), f64::NAN.into(), Value::TRUE];
        let (ints, floats) = (numbered(Tag::Int, 0), numbered(Tag::Float, 1));
        assert_eq!(keys.map(|key| ints.position(key)), [Some(0), Some(2), None, None, None, None, None, None]);
        assert_eq!(keys.map(|key| floats.position(key)), [None, None, None, None, Some(1), None, None, None]);
        assert!(ints.key_at(2).is(2.into()) && floats.key_at(1).is(2.0.into()));
    }
}
