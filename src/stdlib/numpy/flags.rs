//! `ndarray.flags` and `setflags`.

use super::{OrRaise, bind, given, method, ndarray};
use crate::model::{self, OBJECT};
use crate::runtime::{Args, BuiltinType, Foreign, Gc, Native, NdArray, Outcome, Tracer, Value, Vm, throw};

pub const METHODS: &[Native] = &[
    Native::getter("flags", |vm, args| ndarray::receiver(vm, args).map(|array| vm.new_object(Flags(array)))),
    method("setflags", |vm, args| {
        let (_, changes) = bind(vm, "setflags", args, ["self"], ["write", "align", "uic"])?;
        let array = ndarray::receiver(vm, args)?;
        for (name, value) in ["W", "A", "X"].into_iter().zip(changes) {
            given(value).map(|value| change(vm, array, name, value)).transpose()?;
        }
        Ok(Value::NONE)
    }),
];

struct Flags(Gc<NdArray>);

impl Foreign for Flags {
    fn builtin_type(&self) -> &'static BuiltinType {
        &FLAGS
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.object(self.0);
    }
}

static FLAGS: BuiltinType = BuiltinType {
    name: "numpy._core.multiarray.flagsobj",
    base: Some(&OBJECT),
    constructor: None,
    methods: &[&[
        Native::method("__getitem__", 1, 1, |vm, args| match read(receiver(vm, args)?, args[1].text().unwrap_or("")) {
            Some(flag) => Ok(flag.into()),
            None => throw!(vm, KeyError, "Unknown flag"),
        }),
        Native::method("__getattr__", 1, 1, |vm, args| {
            let (array, name) = (receiver(vm, args)?, model::name_argument(vm, args[1])?);
            let flag = key_of(name.as_str()).and_then(|key| read(array, &key));
            flag.map(Value::bool).ok_or_else(|| model::no_attribute(vm, args[0], name))
        }),
        Native::method("__setitem__", 2, 2, |vm, args| {
            let array = receiver(vm, args)?;
            match change(vm, array, args[1].text().unwrap_or(""), args[2])? {
                true => Ok(Value::NONE),
                false => throw!(vm, KeyError, "Unknown flag"),
            }
        }),
        Native::method("__setattr__", 2, 2, |vm, args| {
            let (array, name) = (receiver(vm, args)?, model::name_argument(vm, args[1])?);
            match change(vm, array, &key_of(name.as_str()).unwrap_or_default(), args[2])? {
                true => Ok(Value::NONE),
                false => throw!(vm, AttributeError, "attribute '{name}' of '{}' objects is not writable", FLAGS.name),
            }
        }),
        Native::method("__eq__", 1, 1, |vm, args| {
            let own = describe(receiver(vm, args)?);
            Ok(args[1].downcast::<Flags>().map_or(Value::NOT_IMPLEMENTED, |other| (own == describe(other.0)).into()))
        }),
        Native::method("__repr__", 0, 0, |vm, args| receiver(vm, args).map(|array| vm.str_value(&describe(array)))),
    ]],
};

fn receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<NdArray>> {
    args[0].downcast::<Flags>().map(|flags| flags.0).ok_or_else(|| model::wrong_receiver(vm, FLAGS.name, args[0]))
}

/// An attribute is a flag's full name in lower case.
fn key_of(attribute: &str) -> Option<String> {
    (attribute.len() > 2 && attribute == attribute.to_lowercase()).then(|| attribute.to_uppercase())
}

fn describe(array: Gc<NdArray>) -> String {
    let shown = ["C_CONTIGUOUS", "F_CONTIGUOUS", "OWNDATA", "WRITEABLE", "ALIGNED", "WRITEBACKIFCOPY"];
    shown.map(|key| format!("  {key} : {}\n", if read(array, key) == Some(true) { "True" } else { "False" })).concat()
}

fn read(object: Gc<NdArray>, key: &str) -> Option<bool> {
    let array = object.array();
    let (c, f, alignment) = (array.is_c_contiguous(), array.is_f_contiguous(), array.dtype().real().size());
    let is_aligned = array.readable().is_ok_and(|first| first.addr().is_multiple_of(alignment))
        && array.strides().iter().all(|stride| stride.unsigned_abs().is_multiple_of(alignment));
    let is_behaved = is_aligned && array.is_writeable();
    Some(match key {
        "C" | "CONTIGUOUS" | "C_CONTIGUOUS" => c,
        "F" | "FORTRAN" | "F_CONTIGUOUS" => f,
        "O" | "OWNDATA" => object.base().is_none(),
        "W" | "WRITEABLE" => array.is_writeable(),
        "A" | "ALIGNED" => is_aligned,
        "X" | "WRITEBACKIFCOPY" => false,
        "B" | "BEHAVED" => is_behaved,
        "CA" | "CARRAY" => is_behaved && c,
        "FA" | "FARRAY" => is_behaved && f && !c,
        "FNC" => f && !c,
        "FORC" => f || c,
        _ => return None,
    })
}

/// Returns whether there is such a flag to change.
fn change(vm: &mut Vm, object: Gc<NdArray>, key: &str, value: Value) -> Outcome<bool> {
    let wanted = model::truth(vm, value)?;
    match key {
        "W" | "WRITEABLE" => {
            if wanted && object.base().as_ndarray().is_some_and(|base| !base.borrow(vm).is_writeable()) {
                throw!(vm, ValueError, "cannot set WRITEABLE flag to True of this array");
            }
            let mut array = object.array();
            array.set_writeable(wanted).or_raise(vm)?;
            object.replace(vm, array);
        }
        "X" | "WRITEBACKIFCOPY" if wanted => throw!(vm, ValueError, "cannot set WRITEBACKIFCOPY flag to True"),
        "A" | "ALIGNED" if read(object, key) != Some(wanted) => {
            return Err(vm.unsupported("changing an array's ALIGNED flag"));
        }
        "X" | "WRITEBACKIFCOPY" | "A" | "ALIGNED" => {}
        _ => return Ok(false),
    }
    Ok(true)
}
