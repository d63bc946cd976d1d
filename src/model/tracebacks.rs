//! What a caught exception remembers of the places that it has passed, and how a script reads that.

use std::cell::{Cell, RefCell};

use super::{OBJECT, address_of, wrong_receiver};
use crate::runtime::{Args, BuiltinType, Foreign, Native, Outcome, TraceEntry, Tracer, Value, Vm};

#[derive(Default)]
pub(super) struct Traceback {
    /// Innermost first. A script sees the last as this object, and the rest as its `tb_next`.
    pub trace: RefCell<Vec<TraceEntry>>,
    pub help: Cell<Option<String>>,
}

/// A call as it was when the error passed, or the function that it ran.
struct Place(TraceEntry, &'static BuiltinType);

impl Foreign for Traceback {
    fn builtin_type(&self) -> &'static BuiltinType {
        &TRACEBACK
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.objects(self.trace.borrow().iter().map(|entry| entry.code));
    }
}

impl Foreign for Place {
    fn builtin_type(&self) -> &'static BuiltinType {
        self.1
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.object(self.0.code);
    }
}

const LINE: fn(&mut Vm, Args) -> Outcome<Value> =
    |vm, args| place(vm, args).map(|entry| Value::int(entry.code.proto.line_at(entry.pc).into()));

const fn place_type(name: &'static str, methods: &'static [&'static [Native]]) -> BuiltinType {
    BuiltinType { name, base: Some(&OBJECT), constructor: None, methods }
}

static TRACEBACK: BuiltinType = place_type(
    "traceback",
    &[&[
        Native::getter("tb_lineno", LINE),
        Native::getter("tb_frame", |vm, args| place(vm, args).map(|entry| vm.new_object(Place(entry, &FRAME)))),
        Native::getter("tb_next", next),
        Native::getter("tb_lasti", |vm, _| Err(vm.unsupported("tb_lasti"))),
        Native::method("__repr__", 0, 0, |vm, args| {
            let text = format!("<traceback object at {:#x}>", address_of(vm, args[0]));
            Ok(vm.str_value(&text))
        }),
    ]],
);

static FRAME: BuiltinType = place_type(
    "frame",
    &[&[
        Native::getter("f_lineno", LINE),
        Native::getter("f_code", |vm, args| place(vm, args).map(|entry| vm.new_object(Place(entry, &CODE)))),
        Native::method("__getattr__", 1, 1, |vm, args| lacking(vm, args, "f_")),
    ]],
);

static CODE: BuiltinType = place_type(
    "code",
    &[&[
        Native::getter("co_name", |vm, args| place(vm, args).map(|entry| name_of(vm, entry, &entry.code.proto.name))),
        Native::getter("co_qualname", |vm, args| {
            place(vm, args).map(|entry| name_of(vm, entry, &entry.code.proto.qualified_name))
        }),
        Native::getter("co_filename", |vm, args| {
            place(vm, args).map(|entry| vm.str_value(entry.code.proto.source.name()))
        }),
        Native::method("__getattr__", 1, 1, |vm, args| lacking(vm, args, "co_")),
    ]],
);

fn place(vm: &mut Vm, args: Args) -> Outcome<TraceEntry> {
    if let Some(place) = args[0].downcast::<Place>() {
        return Ok(place.0);
    }
    let traceback = args[0].downcast::<Traceback>().ok_or_else(|| wrong_receiver(vm, "traceback", args[0]))?;
    let outermost = traceback.trace.borrow().last().copied();
    outermost.ok_or_else(|| vm.unsupported("reading the traceback of an exception that is being raised"))
}

fn next(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let traceback = args[0].downcast::<Traceback>().ok_or_else(|| wrong_receiver(vm, "traceback", args[0]))?;
    let inner = traceback.trace.borrow().split_last().map_or(Vec::new(), |(_, inner)| inner.to_vec());
    Ok(if inner.is_empty() { Value::NONE } else { new(vm, inner) })
}

pub(super) fn new(vm: &mut Vm, trace: Vec<TraceEntry>) -> Value {
    vm.heap.charge(size_of_val(&trace[..]));
    vm.new_object(Traceback { trace: RefCell::new(trace), help: Cell::new(None) })
}

fn name_of(vm: &mut Vm, entry: TraceEntry, name: &str) -> Value {
    vm.str_value(if entry.code.proto.is_top_level { vm.language.top_level_name() } else { name })
}

/// The real attributes of a frame or a code object all have one prefix.
fn lacking(vm: &mut Vm, args: Args, prefix: &str) -> Outcome<Value> {
    let name = super::name_argument(vm, args[1])?;
    Err(if name.as_str().starts_with(prefix) {
        vm.unsupported(name.as_str())
    } else {
        super::no_attribute(vm, args[0], name)
    })
}
