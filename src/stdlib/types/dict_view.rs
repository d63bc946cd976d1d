//! What `keys()`, `values()` and `items()` give: live views of a dict, of which the first and last act as sets.

use std::cell::Cell;

use super::iterator::{foreign_iterator, iterator, iterator_type};
use super::list::repr_of_items;
use super::set_algebra::{self as algebra, collect_set};
use crate::model;
use crate::model::slots::comparisons;
use crate::runtime::iteration::{Cursor, DictView};
use crate::runtime::{Args, BuiltinType, Dict, Foreign, Gc, Native, Outcome, Set, Tracer, Value, Vm, throw};
use crate::stdlib::modules::collections::is_ordered_dict;
use crate::syntax::operators::CompareKind;

const fn view_type(name: &'static str, methods: &'static [&'static [Native]]) -> BuiltinType {
    BuiltinType { name, base: Some(&model::OBJECT), constructor: None, methods }
}

/// Indexed by [`DictView`].
static OF_DICT: [BuiltinType; 3] =
    [view_type("dict_keys", SET_LIKE), view_type("dict_values", &[COMMON]), view_type("dict_items", SET_LIKE)];
static OF_ORDERED_DICT: [BuiltinType; 3] =
    [view_type("odict_keys", SET_LIKE), view_type("odict_values", &[COMMON]), view_type("odict_items", SET_LIKE)];

static COMMON: &[Native] = &[
    Native::method("__len__", 0, 0, |vm, args| Ok(Value::int(receiver(vm, args)?.dict.len() as i64))),
    Native::method("__iter__", 0, 0, |vm, args| receiver(vm, args).and_then(|_| iterator(vm, args[0]))),
    Native::method("__reversed__", 0, 0, |vm, args| receiver(vm, args).map(|of| reverse_dict(vm, of.dict, of.part))),
    Native::method("__repr__", 0, 0, repr),
];

static SET_LIKE: &[&[Native]] = &[
    COMMON,
    comparisons!(compare),
    &[
        Native::method("__contains__", 1, 1, |vm, args| Ok(receiver(vm, args)?.contains(vm, args[1])?.into())),
        Native::method("isdisjoint", 1, 1, |vm, args| Ok((!finds(vm, args[1], args[0], true)?).into())),
        Native::method("__and__", 1, 1, intersection),
        Native::method("__rand__", 1, 1, intersection),
        Native::method("__or__", 1, 1, |vm, args| combine(vm, args[0], args[1], algebra::add_all)),
        Native::method("__ror__", 1, 1, |vm, args| combine(vm, args[1], args[0], algebra::add_all)),
        Native::method("__sub__", 1, 1, |vm, args| combine(vm, args[0], args[1], algebra::remove_all)),
        Native::method("__rsub__", 1, 1, |vm, args| combine(vm, args[1], args[0], algebra::remove_all)),
        Native::method("__xor__", 1, 1, |vm, args| combine(vm, args[0], args[1], algebra::toggle_all)),
        Native::method("__rxor__", 1, 1, |vm, args| combine(vm, args[1], args[0], algebra::toggle_all)),
    ],
];

#[derive(Clone, Copy)]
struct ViewOf {
    dict: Gc<Dict>,
    part: DictView,
}

impl Foreign for ViewOf {
    fn builtin_type(&self) -> &'static BuiltinType {
        &(if is_ordered_dict(self.dict) { &OF_ORDERED_DICT } else { &OF_DICT })[self.part as usize]
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.object(self.dict);
    }

    fn known_len(&self) -> Option<usize> {
        Some(self.dict.len())
    }

    fn cursor(&self) -> Option<Cursor> {
        Some(Cursor::over_dict(self.dict, self.part))
    }
}

impl ViewOf {
    fn set_like(value: Value) -> Option<Self> {
        value.downcast::<Self>().copied().filter(|view| view.part != DictView::Values)
    }

    fn contains(self, vm: &mut Vm, item: Value) -> Outcome<bool> {
        if self.part == DictView::Keys {
            return Ok(self.dict.lookup(vm, item)?.is_some());
        }
        let Some(&[key, value]) = item.tuple_items() else { return Ok(false) };
        self.dict.lookup(vm, key)?.map_or(Ok(false), |found| model::same_or_equal(vm, found, value))
    }
}

pub fn new(vm: &mut Vm, dict: Gc<Dict>, part: DictView) -> Value {
    vm.new_object(ViewOf { dict, part })
}

fn receiver(vm: &mut Vm, args: Args) -> Outcome<ViewOf> {
    args[0].downcast().copied().ok_or_else(|| model::wrong_receiver(vm, "dict_keys", args[0]))
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let name = receiver(vm, args)?.builtin_type().name;
    let text = model::guard_cycle(vm, args[0], "...", |vm| Ok(format!("{name}({})", repr_of_items(vm, args[0])?)))?;
    Ok(vm.str_value(&text))
}

/// Whether some item's membership of `container` is as `wanted`.
fn finds(vm: &mut Vm, iterable: Value, container: Value, wanted: bool) -> Outcome<bool> {
    let cursor = Cursor::over(vm, iterable)?;
    while let Some(item) = cursor.next(vm)? {
        if model::contains(vm, container, item)? == wanted {
            return Ok(true);
        }
    }
    Ok(false)
}

fn compare(vm: &mut Vm, args: Args, kind: CompareKind) -> Outcome<Value> {
    let len = receiver(vm, args)?.dict.len();
    let other_len = args[1].as_set().map(|set| set.len()).or(ViewOf::set_like(args[1]).map(|view| view.dict.len()));
    let Some(other_len) = other_len else { return Ok(Value::NOT_IMPLEMENTED) };
    model::compare_by_inclusion(kind, [len, other_len], |inner| Ok(!finds(vm, args[inner], args[1 - inner], false)?))
}

fn combine(
    vm: &mut Vm,
    left: Value,
    right: Value,
    change: fn(&mut Vm, Gc<Set>, Value) -> Outcome<()>,
) -> Outcome<Value> {
    let keys_of = ViewOf::set_like(left).filter(|view| view.part == DictView::Keys);
    let result = collect_set(vm, keys_of.map_or(left, |view| view.dict.into()), false)?;
    change(vm, result, right)?;
    Ok(result.into())
}

/// The smaller operand is walked, which decides the order of the result.
fn intersection(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let view = receiver(vm, args)?;
    if let Some(set) = args[1].as_set().filter(|set| !set.is_frozen() && set.len() >= view.dict.len()) {
        return algebra::intersection(vm, set, args[0]).map(Value::from);
    }
    let larger = ViewOf::set_like(args[1]).filter(|other| other.dict.len() > view.dict.len());
    let (searched, walked) = larger.map_or((view, args[1]), |larger| (larger, args[0]));
    let (result, cursor) = (vm.new_set(false), Cursor::over(vm, walked)?);
    while let Some(item) = cursor.next(vm)? {
        if searched.contains(vm, item)? {
            result.add(vm, item)?;
        }
    }
    Ok(result.into())
}

static REVERSED: [BuiltinType; 3] = [
    iterator_type("dict_reversekeyiterator", None),
    iterator_type("dict_reversevalueiterator", None),
    iterator_type("dict_reverseitemiterator", None),
];

struct Backwards {
    kind: &'static BuiltinType,
    dict: Gc<Dict>,
    part: DictView,
    /// The length that the dict must have, which none does once it has changed size. `None` after the end.
    len: Cell<Option<usize>>,
    position: Cell<usize>,
}

foreign_iterator!(Backwards { dict }: self.kind);

impl Backwards {
    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let Some(len) = self.len.take() else { return Ok(None) };
        if self.dict.len() != len {
            self.len.set(Some(usize::MAX));
            throw!(vm, RuntimeError, "dictionary changed size during iteration");
        }
        Ok(self.dict.entry_before(self.position.get()).map(|(entry, position)| {
            self.len.set(Some(len));
            self.position.set(position);
            self.part.of(vm, entry)
        }))
    }
}

pub fn reverse_dict(vm: &mut Vm, dict: Gc<Dict>, part: DictView) -> Value {
    let position = Cell::new(dict.end());
    vm.new_object(Backwards { kind: &REVERSED[part as usize], dict, part, len: Cell::new(Some(dict.len())), position })
}
