//! The built-in exception classes and their methods. An exception is an ordinary instance with an `args` attribute.

use super::special::Special;
use super::{OBJECT, classes, display, wrong_receiver};
use crate::runtime::{Args, BuiltinType, Class, Exc, Gc, Instance, Native, Outcome, Tuple, Value, Vm, throw};

pub(super) static BASE_EXCEPTION: BuiltinType = BuiltinType {
    name: "BaseException",
    base: Some(&OBJECT),
    constructor: None,
    methods: &[&[
        Native::method("__init__", 0, Native::ANY_NUMBER, init).with_keywords(),
        Native::method("__str__", 0, 0, str),
        Native::method("__repr__", 0, 0, repr),
        Native::method("add_note", 1, 1, add_note),
        Native::method("with_traceback", 1, 1, |vm, args| {
            receiver(vm, args).map(|exception| set_field(vm, exception, Special::Traceback, args[1]))?;
            Ok(args[0])
        }),
        Native::getter("__suppress_context__", |vm, args| {
            receiver(vm, args).map(|exception| field(vm, exception, Special::Cause).is_some().into())
        }),
    ]],
};

/// The methods that a class adds, and the attributes that are `None` until they are set.
fn members(kind: Exc) -> (&'static [Native], &'static [&'static str]) {
    static KEY_ERROR: &[Native] = &[Native::method("__str__", 0, 0, key_error_str)];
    static STOP_ITERATION: &[Native] = &[Native::getter("value", first_argument)];
    static SYNTAX_ERROR: &[Native] = &[Native::getter("msg", first_argument)];
    static IMPORT_ERROR: &[Native] = &[
        Native::method("__init__", 0, Native::ANY_NUMBER, |vm, args| {
            init_with_fields(vm, args, "ImportError", IMPORT_ERROR_FIELDS)
        })
        .with_keywords(),
        Native::getter("msg", |vm, args| {
            arguments(vm, args).map(|all| if let &[only] = all.items() { only } else { Value::NONE })
        }),
    ];
    static NAME_ERROR: &[Native] = &[Native::method("__init__", 0, Native::ANY_NUMBER, |vm, args| {
        init_with_fields(vm, args, "NameError", ["name"])
    })
    .with_keywords()];
    static ATTRIBUTE_ERROR: &[Native] = &[Native::method("__init__", 0, Native::ANY_NUMBER, |vm, args| {
        init_with_fields(vm, args, "AttributeError", ["name", "obj"])
    })
    .with_keywords()];
    static SYSTEM_EXIT: &[Native] = &[Native::getter("code", |vm, args| {
        arguments(vm, args)
            .map(|all| if all.len() > 1 { all.into() } else { *all.items().first().unwrap_or(&Value::NONE) })
    })];
    static OS_ERROR: &[Native] = &[
        Native::method("__init__", 0, Native::ANY_NUMBER, os_error_init).with_keywords(),
        Native::method("__str__", 0, 0, os_error_str),
    ];
    match kind {
        Exc::BaseException => (&[], &["__cause__", "__context__", "__traceback__"]),
        Exc::BaseExceptionGroup => (super::exception_groups::METHODS, &[]),
        Exc::KeyError => (KEY_ERROR, &[]),
        Exc::NameError => (NAME_ERROR, &["name"]),
        Exc::AttributeError => (ATTRIBUTE_ERROR, &["name", "obj"]),
        Exc::StopIteration => (STOP_ITERATION, &[]),
        Exc::SystemExit => (SYSTEM_EXIT, &[]),
        Exc::OSError => (OS_ERROR, &OS_ERROR_FIELDS),
        Exc::ImportError => (IMPORT_ERROR, &IMPORT_ERROR_FIELDS),
        Exc::SyntaxError => (SYNTAX_ERROR, &[]),
        _ => (&[], &[]),
    }
}

pub fn exception_class(vm: &mut Vm, kind: Exc) -> Gc<Class> {
    if let Some(class) = vm.exception_classes[kind as usize] {
        return class;
    }
    let class = match kind.base().map(|base| exception_class(vm, base)) {
        Some(base) => {
            let name = vm.intern(kind.name());
            let second = (kind == Exc::ExceptionGroup).then(|| exception_class(vm, Exc::Exception));
            let bases: Vec<_> = [base].into_iter().chain(second).collect();
            let ancestors = bases.iter().chain(&base.ancestors).copied().collect();
            vm.new_class(name, bases, ancestors, None)
        }
        None => vm.builtin_class(&BASE_EXCEPTION),
    };
    let (methods, attributes) = members(kind);
    let methods = methods.iter().map(|method| (method.name, method.into()));
    for (name, value) in methods.chain(attributes.iter().map(|&name| (name, Value::NONE))) {
        let name = vm.intern(name);
        class.define(vm, name, value);
    }
    *vm.exception_classes[kind as usize].insert(class)
}

/// Whether the class is `kind` or derives from it.
pub(super) fn is_kind(vm: &Vm, class: Gc<Class>, kind: Exc) -> bool {
    vm.exception_classes[kind as usize].is_some_and(|wanted| class.is_subclass_of(wanted))
}

pub fn is_exception(vm: &Vm, value: Value) -> bool {
    value.as_instance().is_some_and(|instance| is_kind(vm, instance.class(), Exc::BaseException))
}

pub(super) fn field(vm: &mut Vm, exception: Gc<Instance>, name: Special) -> Option<Value> {
    exception.attribute(vm.special(name))
}

pub(super) fn set_field(vm: &mut Vm, exception: Gc<Instance>, name: Special, value: Value) {
    let name = vm.special(name);
    exception.set_attribute(vm, name, value);
}

/// An exception has its `args` even if its `__init__` never calls the base's.
pub(super) fn allocate(vm: &mut Vm, mut class: Gc<Class>, args: &[Value]) -> Gc<Instance> {
    if vm.exception_classes[Exc::OSError as usize] == Some(class)
        && let [number, _, ..] = args
    {
        class = exception_class(vm, os_error_kind(number.as_int().unwrap_or(0)));
    }
    let (exception, args) = (vm.new_instance(class), vm.new_tuple(args));
    set_field(vm, exception, Special::Args, args.into());
    exception
}

fn os_error_kind(number: i64) -> Exc {
    use std::io::ErrorKind;
    match std::io::Error::from_raw_os_error(i32::try_from(number).unwrap_or(0)).kind() {
        ErrorKind::NotFound => Exc::FileNotFoundError,
        ErrorKind::AlreadyExists => Exc::FileExistsError,
        ErrorKind::PermissionDenied => Exc::PermissionError,
        ErrorKind::IsADirectory => Exc::IsADirectoryError,
        ErrorKind::NotADirectory => Exc::NotADirectoryError,
        ErrorKind::TimedOut => Exc::TimeoutError,
        ErrorKind::BrokenPipe => Exc::BrokenPipeError,
        ErrorKind::WouldBlock => Exc::BlockingIOError,
        ErrorKind::Interrupted => Exc::InterruptedError,
        ErrorKind::ConnectionAborted => Exc::ConnectionAbortedError,
        ErrorKind::ConnectionRefused => Exc::ConnectionRefusedError,
        ErrorKind::ConnectionReset => Exc::ConnectionResetError,
        // These have no kind, and the same number on every system that has them.
        _ if number == 3 => Exc::ProcessLookupError,
        _ if number == 10 => Exc::ChildProcessError,
        _ => Exc::OSError,
    }
}

fn receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<Instance>> {
    args[0]
        .as_instance()
        .filter(|_| is_exception(vm, args[0]))
        .ok_or_else(|| wrong_receiver(vm, "BaseException", args[0]))
}

fn arguments(vm: &mut Vm, args: Args) -> Outcome<Gc<Tuple>> {
    let exception = receiver(vm, args)?;
    let Some(stored) = field(vm, exception, Special::Args) else { return Ok(vm.new_tuple(&[])) };
    match stored.as_tuple() {
        Some(tuple) => Ok(tuple),
        None => vm.collect_list(stored).and_then(|list| {
            vm.reserve_scratch(list.len() * size_of::<Value>())?;
            Ok(vm.tuple_from(list.len(), |index| list.item(index).unwrap_or(Value::NONE)))
        }),
    }
}

fn first_argument(vm: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(arguments(vm, args)?.items().first().copied().unwrap_or(Value::NONE))
}

fn init(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let exception = receiver(vm, args)?;
    if !args.keywords.is_empty() {
        throw!(vm, TypeError, "{}() takes no keyword arguments", exception.class().name());
    }
    let all = vm.new_tuple(&args[1..]);
    set_field(vm, exception, Special::Args, all.into());
    Ok(Value::NONE)
}

fn str(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let all = arguments(vm, args)?;
    let text = match all.items() {
        [] => String::new(),
        &[only] => display::str(vm, only)?,
        _ => display::repr(vm, all.into())?,
    };
    Ok(vm.str_value(&text))
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (name, all) = (classes::short_name(receiver(vm, args)?.class()), arguments(vm, args)?);
    let text = match all.items() {
        &[only] => format!("{name}({})", display::repr(vm, only)?),
        _ => format!("{name}{}", display::repr(vm, all.into())?),
    };
    Ok(vm.str_value(&text))
}

fn add_note(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if args[1].as_str().is_none() {
        throw!(vm, TypeError, "note must be a str, not '{}'", super::type_name(vm, args[1]));
    }
    let (exception, name) = (receiver(vm, args)?, vm.intern("__notes__"));
    let notes = exception.attribute(name).and_then(Value::as_list).unwrap_or_else(|| vm.empty_list());
    exception.set_attribute(vm, name, notes.into());
    notes.push(vm, args[1]).map(|()| Value::NONE)
}

fn key_error_str(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match arguments(vm, args)?.items() {
        &[key] => display::repr(vm, key).map(|text| vm.str_value(&text)),
        _ => str(vm, args),
    }
}

static IMPORT_ERROR_FIELDS: [&str; 2] = ["name", "path"];

/// The `__init__` of a class whose keyword arguments become attributes.
fn init_with_fields<const N: usize>(vm: &mut Vm, args: Args, class: &str, fields: [&str; N]) -> Outcome<Value> {
    let exception = receiver(vm, args)?;
    super::parse_keywords(vm, class, args, fields)?;
    for (name, value) in args.named() {
        let name = vm.intern(name);
        exception.set_attribute(vm, name, value);
    }
    init(vm, Args::positional(&args))
}

static OS_ERROR_FIELDS: [&str; 3] = ["errno", "strerror", "filename"];

fn os_error_init(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let exception = receiver(vm, args)?;
    if !(3..=4).contains(&args.len()) || !args.keywords.is_empty() {
        return init(vm, args);
    }
    for (name, &value) in OS_ERROR_FIELDS.iter().zip(&args[1..]) {
        let name = vm.intern(name);
        exception.set_attribute(vm, name, value);
    }
    init(vm, Args::positional(&args[..3]))
}

fn os_error_str(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let exception = receiver(vm, args)?;
    let [Some(number), Some(reason), file] = OS_ERROR_FIELDS.map(|name| exception.attribute(vm.intern(name))) else {
        return str(vm, args);
    };
    let mut text = format!("[Errno {}] {}", display::str(vm, number)?, display::str(vm, reason)?);
    if let Some(file) = file.filter(|file| !file.is_none()) {
        text = format!("{text}: {}", display::repr(vm, file)?);
    }
    Ok(vm.str_value(&text))
}
