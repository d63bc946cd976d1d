//! The tests that `match` makes of sequences, mappings and instances.

use super::FROM_FRONT_END;
use crate::model;
use crate::runtime::{Args, Class, Dict, Exc, Gc, GcRef, Native, Outcome, Tag, Value, Vm, throw};
use crate::stdlib::import::library_member;
use crate::stdlib::types::dict::for_each_entry;

pub static FUNCTIONS: &[Native] = &[
    Native::function("%match_sequence", 3, 3, match_sequence),
    Native::function("%match_mapping", 2, 2, match_mapping),
    Native::function("%mapping_rest", 2, 2, mapping_rest),
    Native::function("%match_class", 4, 4, match_class),
];

/// In `int(n)` and the like, the one positional pattern matches the subject itself.
const SELF_MATCHING: [&str; 11] =
    ["bool", "bytearray", "bytes", "dict", "float", "frozenset", "int", "list", "set", "str", "tuple"];

fn derives_from_any(class: Gc<Class>, builtin_names: &[&str]) -> bool {
    class.resolution_order().any(|class| class.builtin.is_some_and(|builtin| builtin_names.contains(&builtin.name)))
}

/// `%match_sequence(subject, length, may_be_longer)`
fn match_sequence(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let is_sequence = matches!(args[0].tag(), Tag::List | Tag::Tuple | Tag::Range)
        || derives_from_any(model::class_of(vm, args[0]), &["list", "tuple", "array.array", "collections.deque"])
        || is_abstract_sequence(vm, args[0])?;
    if !is_sequence {
        return Ok(Value::FALSE);
    }
    let (length, wanted) = (model::len(vm, args[0])?, args[1].as_int().expect(FROM_FRONT_END) as usize);
    Ok((length == wanted || (length > wanted && args[2].is(Value::TRUE))).into())
}

/// Whether a script's class derives from `Sequence`, or is registered with it. Text is never matched as one.
fn is_abstract_sequence(vm: &mut Vm, subject: Value) -> Outcome<bool> {
    let may_be_one = subject.as_instance().is_some_and(|instance| instance.class().wraps.get().is_none())
        && model::find_special(vm, subject, model::Special::GetItem).is_some();
    Ok(may_be_one
        && library_member(vm, "collections.abc", "Sequence").and_then(|it| model::is_instance(vm, subject, it))?)
}

/// The subject if it is a dict, or a copy of it if it is another kind of `Mapping`.
fn entries(vm: &mut Vm, subject: Value) -> Outcome<Option<Gc<Dict>>> {
    if subject.as_instance().is_none() && subject.as_object().is_none() {
        return Ok(subject.as_dict());
    }
    let mapping = library_member(vm, "collections.abc", "Mapping")?;
    if !model::is_instance(vm, subject, mapping)? {
        return Ok(None);
    }
    let copy = vm.new_dict();
    for_each_entry(vm, subject, |vm, key, value| copy.insert(vm, key, value))?;
    Ok(Some(copy))
}

/// `%match_mapping(subject, keys)` gives the values of the keys, or `None`.
fn match_mapping(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let keys = args[1].tuple_items().expect(FROM_FRONT_END);
    let Some(dict) = entries(vm, args[0])?.filter(|dict| dict.len() >= keys.len()) else { return Ok(Value::NONE) };
    let values = vm.empty_list();
    for (position, &key) in keys.iter().enumerate() {
        for &earlier in &keys[..position] {
            if model::same_or_equal(vm, earlier, key)? {
                throw!(vm, ValueError, "mapping pattern checks duplicate key ({})", model::repr(vm, key)?);
            }
        }
        let Some(value) = dict.lookup(vm, key)? else { return Ok(Value::NONE) };
        values.push(vm, value)?;
    }
    Ok(values.into())
}

/// `%mapping_rest(mapping, keys)` gives a dict of the other entries.
fn mapping_rest(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let rest = entries(vm, args[0])?.expect(FROM_FRONT_END).copy(vm)?;
    for &key in args[1].as_tuple().expect(FROM_FRONT_END).items() {
        rest.remove(vm, key)?;
    }
    Ok(rest.into())
}

/// `%match_class(subject, class, positional_count, keywords)` gives the attributes that the patterns match, or `None`.
fn match_class(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (subject, positional) = (args[0], args[2].as_int().expect(FROM_FRONT_END) as usize);
    let Some(class) = args[1].as_class() else { throw!(vm, TypeError, "called match pattern must be a type") };
    if !model::is_instance(vm, subject, args[1])? {
        return Ok(Value::NONE);
    }
    let values = vm.empty_list();
    let fields = if positional == 0 { Some(GcRef::default()) } else { positional_fields(vm, class, positional)? };
    if fields.is_none() {
        values.push(vm, subject)?;
    }
    let names = fields.as_deref().unwrap_or_default().iter().chain(args[3].tuple_items().expect(FROM_FRONT_END));
    for (position, &name) in names.clone().enumerate() {
        let Some(text) = name.as_str() else {
            throw!(vm, TypeError, "__match_args__ elements must be strings (got {})", model::type_name(vm, name));
        };
        let name = vm.symbol(text);
        if names.clone().take(position).any(|earlier| earlier.as_str().is_some_and(|earlier| earlier.equals(text))) {
            throw!(vm, TypeError, "{}() got multiple sub-patterns for attribute '{name}'", class.name());
        }
        match model::get_attr(vm, subject, name) {
            Ok(value) => values.push(vm, value)?,
            Err(raised) if model::pending_is(vm, &raised, Exc::AttributeError) => {
                vm.take_pending(raised);
                return Ok(Value::NONE);
            }
            Err(raised) => return Err(raised),
        }
    }
    Ok(values.into())
}

/// The names of the attributes for `count` positional patterns; `None` if the one pattern matches the subject itself.
fn positional_fields(vm: &mut Vm, class: Gc<Class>, count: usize) -> Outcome<Option<GcRef<[Value]>>> {
    let name = class.name();
    let fields = match class.lookup(vm.intern("__match_args__")) {
        Some(fields) => match fields.as_tuple() {
            Some(fields) => Some(fields.contents()),
            None => {
                throw!(vm, TypeError, "{name}.__match_args__ must be a tuple (got {})", model::type_name(vm, fields))
            }
        },
        None if derives_from_any(class, &SELF_MATCHING) => None,
        None => Some(GcRef::default()),
    };
    let allowed = fields.map_or(1, |fields| fields.len());
    if count > allowed {
        let plural = if allowed == 1 { "" } else { "s" };
        throw!(vm, TypeError, "{name}() accepts {allowed} positional sub-pattern{plural} ({count} given)");
    }
    Ok(fields.map(|fields| fields.map(|names| &names[..count])))
}
