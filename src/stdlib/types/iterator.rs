//! The types of iterator objects, and the means to write more of them in Rust.

use crate::model::{self, slots};
use crate::runtime::iteration::{Cursor, DictView, IterKind};
use crate::runtime::{Args, BuiltinType, Gc, Iter, List, Native, Outcome, Value, View, Vm};
use crate::stdlib::builtins::iteration::{ENUMERATE, REVERSED, ZIP};

pub const fn iterator_type(name: &'static str, constructor: Option<&'static Native>) -> BuiltinType {
    BuiltinType { name, base: Some(&model::OBJECT), constructor, methods: PROTOCOL }
}

static PROTOCOL: &[&[Native]] = &[slots::ITERATOR];

pub fn type_of_iter(iter: Gc<Iter>) -> &'static BuiltinType {
    macro_rules! named {
        ($name:literal) => {{
            static TYPE: BuiltinType = iterator_type($name, None);
            &TYPE
        }};
    }
    let cursor = match iter.kind() {
        IterKind::Enumerate => return &ENUMERATE,
        IterKind::Zip => return &ZIP,
        IterKind::Plain => &iter.cursors()[0],
    };
    let extra = cursor.extra.get().bits() as i64;
    match cursor.source.get().view() {
        View::Int(_) => named!("range_iterator"),
        View::Range(_) => named!("longrange_iterator"),
        View::List(_) if extra < 0 => named!("list_reverseiterator"),
        _ if extra < 0 => &REVERSED,
        View::List(_) => named!("list_iterator"),
        View::Tuple(_) => named!("tuple_iterator"),
        View::Array(_) => named!("bytes_iterator"),
        View::Str(text) if text.is_ascii() => named!("str_ascii_iterator"),
        View::Str(_) => named!("str_iterator"),
        View::Set(_) => named!("set_iterator"),
        View::Dict(_) => match DictView::from_extra(extra) {
            DictView::Keys => named!("dict_keyiterator"),
            DictView::Values => named!("dict_valueiterator"),
            DictView::Items => named!("dict_itemiterator"),
        },
        _ => named!("iterator"),
    }
}

/// `iter(iterable)`.
pub fn iterator(vm: &mut Vm, iterable: Value) -> Outcome<Value> {
    let cursor = Cursor::over(vm, iterable)?;
    Ok(match cursor.source.get().view() {
        View::Generator(_) | View::Iter(_) | View::Object(_) | View::Instance(_) => cursor.source.get(),
        _ => vm.new_iter(IterKind::Plain, Value::NONE, &[cursor]),
    })
}

/// A list of `iter(iterable)` for each, which the caller keeps alive.
pub fn iterators(vm: &mut Vm, iterables: &[Value]) -> Outcome<Gc<List>> {
    let all = vm.empty_list();
    for &iterable in iterables {
        let iterator = iterator(vm, iterable)?;
        all.push(vm, iterator)?;
    }
    Ok(all)
}

/// The next item of a value that is known to be an iterator.
#[inline]
pub fn advance(vm: &mut Vm, iterator: Value) -> Outcome<Option<Value>> {
    vm.safepoint()?;
    Cursor::next_of_sequence(iterator).map_or_else(|| Cursor::over_iterator(iterator).next(vm), |item| Ok(Some(item)))
}

/// An iterator over a list, array or tuple from its end.
pub fn reverse_sequence(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let len = match args[0].view() {
        View::List(list) => list.len(),
        View::Array(array) => array.items().len(),
        View::Tuple(tuple) => tuple.len(),
        _ => return Err(model::wrong_receiver(vm, "list", args[0])),
    };
    Ok(vm.new_iter(IterKind::Plain, Value::NONE, &[Cursor::backwards(args[0], len)]))
}

/// Makes a struct with a `step` method an iterator object. The braces name every field that holds script values. The
/// type is a static, or else a field that points at one.
macro_rules! foreign_iterator {
    ($iterator:ident { $($field:ident),* }: self.$kind:ident) => {
        foreign_iterator!(@implement $iterator { $($field),* } |this| this.$kind);
    };
    ($iterator:ident { $($field:ident),* }: $builtin:ident) => {
        foreign_iterator!(@implement $iterator { $($field),* } |_this| &$builtin);
    };
    (@implement $iterator:ident { $($field:ident),* } |$this:ident| $builtin:expr) => {
        impl $crate::runtime::Foreign for $iterator {
            fn builtin_type(&self) -> &'static $crate::runtime::BuiltinType {
                let $this = self;
                $builtin
            }

            fn trace(&self, tracer: &mut $crate::runtime::Tracer) {
                $($crate::runtime::heap::Traced::mark(&self.$field, tracer);)*
            }

            fn next(&self, vm: &mut Vm) -> Option<Outcome<Option<Value>>> {
                Some(self.step(vm))
            }
        }
    };
}
pub(crate) use foreign_iterator;
