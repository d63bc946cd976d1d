//! The operators of the built-in types, as groups of methods for their tables: `(1).__add__`, `d.__getitem__`.
//!
//! Invariant: these call only the built-in half of each operation, never the half that looks for special methods, which
//! would find them again.

use super::arithmetic::{self, builtin_binary, is_number};
use super::comparison::builtin_compare;
use super::protocols::{builtin_hash, builtin_len};
use super::{display, number, sequences, subscript, type_name};
use crate::runtime::iteration::{Cursor, IterKind};
use crate::runtime::{Args, Exc, Native, Outcome, Tag, Value, View, Vm, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, Rules, UnaryKind, UnaryOp, Width};

/// The methods for all six comparisons, or for those named, given a `fn(&mut Vm, Args, CompareKind) -> Outcome<Value>`.
macro_rules! comparisons {
    ($compare:ident) => {
        comparisons!($compare: Eq "__eq__", Ne "__ne__", Lt "__lt__", Le "__le__", Gt "__gt__", Ge "__ge__")
    };
    ($compare:ident: $($kind:ident $name:literal),*) => {
        &[$(Native::method($name, 1, 1, |vm, args| $compare(vm, args, CompareKind::$kind))),*]
    };
}
pub(crate) use comparisons;

macro_rules! operator {
    ($kind:ident, $form:ident) => {
        Native::method(arithmetic::spelling(BinaryKind::$kind).1[Form::$form as usize].name(), 1, 1, |vm, args| {
            binary(vm, BinaryKind::$kind, Form::$form, args)
        })
    };
}

/// The plain and reflected forms of some operators, then other methods.
macro_rules! operators {
    ($($kind:ident)*; $($other:expr),*) => { &[$(operator!($kind, Plain), operator!($kind, Reflected),)* $($other),*] };
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Plain,
    Reflected,
    InPlace,
}

pub static EQUALITY: &[Native] = comparisons!(compare: Eq "__eq__", Ne "__ne__");
pub static COMPARISON: &[Native] = comparisons!(compare);

pub static HASH: &[Native] = &[Native::method("__hash__", 0, 0, |vm, args| {
    let hash = builtin_hash(vm, args[0]);
    applied(vm, args, hash).map(Value::int)
})];

pub static REPR: &[Native] = &[Native::method("__repr__", 0, 0, |vm, args| {
    let mut text = String::new();
    let written = display::write_builtin(vm, &mut text, args[0].as_plain_float())?.then_some(Ok(()));
    applied(vm, args, written).map(|()| vm.str_value(&text))
})];

pub static ARITHMETIC: &[Native] = operators! {
    Add Sub Mul Div FloorDiv FloorMod Pow;
    Native::method("__neg__", 0, 0, |vm, args| unary(vm, UnaryKind::Neg, args)),
    Native::method("__pos__", 0, 0, |vm, args| unary(vm, UnaryKind::Pos, args)),
    Native::method("__bool__", 0, 0, |vm, args| {
        let truth = is_number(args[0]).then(|| super::truth(vm, args[0]));
        applied(vm, args, truth).map(Value::bool)
    })
};

pub static BITWISE: &[Native] = operators! {
    And Or Xor Shl Shr;
    Native::method("__invert__", 0, 0, |vm, args| unary(vm, UnaryKind::Invert, args))
};

const LEN: Native = Native::method("__len__", 0, 0, |vm, args| {
    let len = (builtin_len(args[0]).is_some() || args[0].tag() == Tag::Range).then(|| super::len(vm, args[0]));
    applied(vm, args, len).map(|len| Value::int(len as i64))
});

const GET_ITEM: Native = Native::method("__getitem__", 1, 1, |vm, args| {
    let item = subscript::builtin_get(vm, args[0], args[1]);
    applied(vm, args, item)
});

const CONTAINS: Native = Native::method("__contains__", 1, 1, |vm, args| {
    let found = sequences::builtin_contains(vm, args[0], args[1]);
    applied(vm, args, found).map(Value::bool)
});

const ITER: Native = Native::method("__iter__", 0, 0, |vm, args| {
    let cursor = (builtin_len(args[0]).is_some() || args[0].tag() == Tag::Range).then(|| Cursor::over(vm, args[0]));
    applied(vm, args, cursor).map(|cursor| vm.new_iter(IterKind::Plain, Value::NONE, &[cursor]))
});

pub static SUBSCRIPT: &[Native] = &[LEN, GET_ITEM, CONTAINS, ITER];
pub static SEQUENCE: &[Native] = operators! { Mul; operator!(Add, Plain), LEN, GET_ITEM, CONTAINS, ITER };
pub static IN_PLACE: &[Native] = &[operator!(Add, InPlace), operator!(Mul, InPlace)];

pub static ITEM_ASSIGNMENT: &[Native] = &[
    Native::method("__setitem__", 2, 2, |vm, args| {
        let done = subscript::builtin_set(vm, args[0], args[1], args[2]);
        applied(vm, args, done).map(|()| Value::NONE)
    }),
    Native::method("__delitem__", 1, 1, |vm, args| {
        let done = subscript::builtin_delete(vm, args[0], args[1]);
        applied(vm, args, done).map(|()| Value::NONE)
    }),
];

/// For generators, `Iter`s, and foreign objects that have a next item.
pub static ITERATOR: &[Native] =
    &[Native::method("__iter__", 0, 0, |_, args| Ok(args[0])), Native::method("__next__", 0, 0, next)];

/// The result of an operation that gives `None` for a receiver of the wrong type.
fn applied<T>(vm: &mut Vm, args: Args, result: Option<Outcome<T>>) -> Outcome<T> {
    match result {
        Some(result) => result,
        None => throw!(vm, TypeError, "descriptor doesn't apply to a '{}' object", type_name(vm, args[0])),
    }
}

/// A number's methods refuse a wider kind of number, whose own methods then take over.
fn is_wider(other: Value, receiver: Value) -> bool {
    number::rank(receiver).is_some_and(|own| number::rank(other).is_none_or(|rank| rank > own))
}

fn compare(vm: &mut Vm, args: Args, kind: CompareKind) -> Outcome<Value> {
    let is_related = if is_number(args[0]) { !is_wider(args[1], args[0]) } else { args[0].tag() == args[1].tag() };
    is_related.then(|| builtin_compare(vm, kind, args[0], args[1])).flatten().unwrap_or(Ok(Value::NOT_IMPLEMENTED))
}

fn binary(vm: &mut Vm, kind: BinaryKind, form: Form, args: Args) -> Outcome<Value> {
    if is_wider(args[1], args[0]) {
        return Ok(Value::NOT_IMPLEMENTED);
    }
    let op = BinaryOp { in_place: form == Form::InPlace, ..BinaryOp::standard(kind) };
    let (lhs, rhs) = if form == Form::Reflected { (args[1], args[0]) } else { (args[0], args[1]) };
    builtin_binary(vm, op, lhs, rhs).unwrap_or(Ok(Value::NOT_IMPLEMENTED))
}

fn unary(vm: &mut Vm, kind: UnaryKind, args: Args) -> Outcome<Value> {
    let result = number::unary(vm, UnaryOp { kind, width: Width::Unbounded, rules: Rules::Standard }, args[0]);
    applied(vm, args, result)
}

fn next(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let item = match args[0].view() {
        View::Generator(generator) => Some((vm.executor.resume)(vm, generator)),
        View::Iter(iter) => Some(iter.next(vm)),
        View::Object(object) => object.inner().next(vm),
        _ => None,
    };
    applied(vm, args, item)?.ok_or_else(|| match args[0].as_generator() {
        Some(generator) => super::generators::stop(vm, generator),
        None => vm.throw(Exc::StopIteration, ""),
    })
}
