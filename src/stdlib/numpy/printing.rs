//! Arrays as text, and the options that govern it.

use std::cell::{Cell, RefCell};

use hotloop_array::{Array, FloatMode, Kind, PrintOptions, Sign};

use super::ndarray::receiver;
use super::{OrRaise, bind, function, given, to_array};
use crate::model::{self, number};
use crate::runtime::{Args, Extension, Native, Outcome, Tracer, Value, Vm, throw};

pub static FUNCTIONS: &[Native] = &[
    function("set_printoptions", set_printoptions),
    Native::function("get_printoptions", 0, 0, |vm, _| get_printoptions(vm)),
    function("array2string", array2string),
    function("array_repr", |vm, args| with_options(vm, "array_repr", "arr", args, repr)),
    function("array_str", |vm, args| with_options(vm, "array_str", "a", args, str)),
];

pub const METHODS: &[Native] = &[
    Native::method("__repr__", 0, 0, |vm, args| match vm.extension::<State>().override_repr.get() {
        Some(replacement) => vm.call(replacement, &args),
        None => as_it_is(vm, args, repr),
    }),
    Native::method("__str__", 0, 0, |vm, args| as_it_is(vm, args, str)),
];

const SIGNS: [(&str, Sign); 3] = [("-", Sign::Nothing), ("+", Sign::Plus), (" ", Sign::Space)];
const FLOAT_MODES: [(&str, FloatMode); 4] = [
    ("fixed", FloatMode::Fixed),
    ("unique", FloatMode::Unique),
    ("maxprec", FloatMode::MaxPrec),
    ("maxprec_equal", FloatMode::MaxPrecEqual),
];

#[derive(Default)]
struct State {
    options: RefCell<PrintOptions>,
    formatter: Cell<Option<Value>>,
    override_repr: Cell<Option<Value>>,
}

impl Extension for State {
    fn trace(&self, tracer: &mut Tracer) {
        [self.formatter.get(), self.override_repr.get()].into_iter().flatten().for_each(|value| tracer.value(value));
    }
}

/// The options of one call.
struct Style {
    options: PrintOptions,
    /// A dict of functions that format items, by kind.
    formatter: Option<Value>,
}

impl Style {
    /// The current options, with those that are given in their place.
    fn with(vm: &mut Vm, names: &[&str], values: &[Option<Value>]) -> Outcome<Self> {
        let state = vm.extension::<State>();
        let mut style = Style { options: state.options.borrow().clone(), formatter: state.formatter.get() };
        for (name, &value) in names.iter().zip(values) {
            given(value).map(|value| style.set(vm, name, value)).transpose()?;
        }
        Ok(style)
    }

    fn set(&mut self, vm: &mut Vm, name: &str, value: Value) -> Outcome<()> {
        let options = &mut self.options;
        match name {
            "precision" => match model::try_integer(vm, value)?.and_then(Value::as_int).map(usize::try_from) {
                Some(Ok(precision)) => options.precision = precision,
                Some(Err(_)) => throw!(vm, ValueError, "precision must be >= 0"),
                None => throw!(vm, TypeError, "precision must be an integer"),
            },
            "threshold" => options.threshold = limit(vm, name, value)?,
            "edgeitems" => options.edge_items = limit(vm, name, value)?,
            "linewidth" | "max_line_width" => options.line_width = limit(vm, name, value)?,
            "suppress" | "suppress_small" => options.suppress = model::truth(vm, value)?,
            "nanstr" => options.nan = model::str(vm, value)?,
            "infstr" => options.infinity = model::str(vm, value)?,
            "formatter" => self.formatter = Some(value),
            "sign" => match SIGNS.iter().find(|(text, _)| value.text() == Some(text)) {
                Some(found) => options.sign = found.1,
                None => throw!(vm, ValueError, "sign option must be one of ' ', '+', or '-'"),
            },
            "floatmode" => match FLOAT_MODES.iter().find(|(text, _)| value.text() == Some(text)) {
                Some(found) => options.float_mode = found.1,
                None => throw!(
                    vm,
                    ValueError,
                    r#"floatmode option must be one of "fixed", "unique", "maxprec", "maxprec_equal""#
                ),
            },
            "legacy" if !value.is(Value::FALSE) => return Err(vm.unsupported("NumPy's legacy printing")),
            _ => {}
        }
        Ok(())
    }

    /// The text of each item that is shown, if the script formats them itself.
    fn words(&self, vm: &mut Vm, array: &Array) -> Outcome<Option<Vec<String>>> {
        let Some(formatter) = self.formatter else { return Ok(None) };
        let keys: &[_] = match array.dtype().kind() {
            Kind::Bool => &["bool", "all"],
            Kind::Signed | Kind::Unsigned => &["int", "int_kind", "all"],
            Kind::Float => &["float", "float_kind", "all"],
            Kind::Complex => &["complexfloat", "complex_kind", "all"],
        };
        for key in keys {
            let key = vm.str_value(key);
            let Some(format) = given(Some(model::call_method(vm, formatter, "get", &[key])?)) else { continue };
            let (mut words, mut bytes) = (Vec::new(), 0);
            for &item in array.shown_items(vm, &self.options).or_raise(vm)?.iter() {
                let item = vm.scalar_value(item);
                let word = vm.call(format, &[item])?;
                let Some(word) = word.text() else {
                    throw!(vm, TypeError, "a formatter must return a str, not {}", model::type_name(vm, word));
                };
                bytes += size_of::<String>() + word.len();
                vm.reserve(bytes)?;
                words.push(word.into());
            }
            return Ok(Some(words));
        }
        Ok(None)
    }
}

/// A count that may be infinite.
fn limit(vm: &mut Vm, name: &str, value: Value) -> Outcome<usize> {
    match number::try_real(vm, value)? {
        Some(count) if count.is_nan() => {
            throw!(vm, ValueError, "{name} must be non-NAN, try sys.maxsize for untruncated representation")
        }
        Some(count) => Ok(count as usize),
        None => throw!(vm, TypeError, "{name} must be numeric"),
    }
}

type Printer = fn(&mut Vm, &Array, &Style) -> Outcome<Value>;

fn repr(vm: &mut Vm, array: &Array, style: &Style) -> Outcome<Value> {
    let words = style.words(vm, array)?;
    let text = array.repr_with(vm, &style.options, words.as_deref()).or_raise(vm)?;
    vm.checked_str(&text)
}

fn str(vm: &mut Vm, array: &Array, style: &Style) -> Outcome<Value> {
    if array.rank() > 0 {
        return in_brackets(vm, array, style, [" ", "", ""]);
    }
    array.str(vm, &style.options).or_raise(vm).map(|text| vm.str_value(&text))
}

fn in_brackets(vm: &mut Vm, array: &Array, style: &Style, punctuation: [&str; 3]) -> Outcome<Value> {
    let words = style.words(vm, array)?;
    let text = array.array2string_with(vm, &style.options, punctuation, words.as_deref()).or_raise(vm)?;
    vm.checked_str(&text)
}

fn as_it_is(vm: &mut Vm, args: Args, print: Printer) -> Outcome<Value> {
    let (array, style) = (receiver(vm, args)?.array(), Style::with(vm, &[], &[])?);
    print(vm, &array, &style)
}

fn with_options(vm: &mut Vm, function: &str, first: &str, args: Args, print: Printer) -> Outcome<Value> {
    let names = ["max_line_width", "precision", "suppress_small"];
    let ([array], values) = bind(vm, function, args, [first], names)?;
    let (array, style) = (to_array(vm, array)?, Style::with(vm, &names, &values)?);
    print(vm, &array, &style)
}

fn array2string(vm: &mut Vm, args: Args) -> Outcome<Value> {
    #[rustfmt::skip]
    let names = [
        "max_line_width", "precision", "suppress_small", "separator", "prefix", "formatter", "threshold", "edgeitems",
        "sign", "floatmode", "suffix", "legacy",
    ];
    let ([array], values) = bind(vm, "array2string", args, ["a"], names)?;
    let (array, style) = (to_array(vm, array)?, Style::with(vm, &names, &values)?);
    let mut text = |name, default: &str| match args_named(&names, &values, name) {
        Some(value) => model::str(vm, value),
        None => Ok(default.into()),
    };
    let punctuation = [text("separator", " ")?, text("prefix", "")?, text("suffix", "")?];
    in_brackets(vm, &array, &style, punctuation.each_ref().map(String::as_str))
}

fn args_named(names: &[&str], values: &[Option<Value>], wanted: &str) -> Option<Value> {
    given(values[names.iter().position(|&name| name == wanted)?])
}

fn set_printoptions(vm: &mut Vm, args: Args) -> Outcome<Value> {
    #[rustfmt::skip]
    let names = [
        "precision", "threshold", "edgeitems", "linewidth", "suppress", "nanstr", "infstr", "formatter", "sign",
        "floatmode", "legacy", "override_repr",
    ];
    let ([], values) = bind(vm, "set_printoptions", args, [], names)?;
    let (style, state) = (Style::with(vm, &names, &values)?, vm.extension::<State>());
    state.options.replace(style.options);
    // Every call resets these two.
    state.formatter.set(args_named(&names, &values, "formatter"));
    state.override_repr.set(args_named(&names, &values, "override_repr"));
    Ok(Value::NONE)
}

fn get_printoptions(vm: &mut Vm) -> Outcome<Value> {
    let (state, all) = (vm.extension::<State>(), vm.new_dict());
    let options = state.options.borrow().clone();
    let count = |count: usize| i64::try_from(count).map_or(f64::INFINITY.into(), Value::int);
    for (name, value) in [
        ("edgeitems", count(options.edge_items)),
        ("threshold", count(options.threshold)),
        ("floatmode", vm.str_value(FLOAT_MODES[options.float_mode as usize].0)),
        ("precision", count(options.precision)),
        ("suppress", options.suppress.into()),
        ("linewidth", count(options.line_width)),
        ("nanstr", vm.str_value(&options.nan)),
        ("infstr", vm.str_value(&options.infinity)),
        ("sign", vm.str_value(SIGNS[options.sign as usize].0)),
        ("formatter", state.formatter.get().unwrap_or(Value::NONE)),
        ("legacy", Value::FALSE),
        ("override_repr", state.override_repr.get().unwrap_or(Value::NONE)),
    ] {
        let name = vm.str_value(name);
        all.insert(vm, name, value)?;
    }
    Ok(all.into())
}
