//! The distributions: one number by the short way, and anything else through the kernels' checks and broadcasting.

use hotloop_array::random::{self, Bits, Distribution, Integers, Sampler, Standard, Stream};
use hotloop_array::{Array, DType, Number, Operand, PerAxis};
use smallvec::SmallVec;

use super::{METHODS_IN_PYTHON, Modern};
use crate::runtime::{Args, Outcome, Value, Vm, throw};
use crate::stdlib::numpy::{
    Input, OrRaise, as_number, bind, call_python, given, number_value, to_array, to_array_of, to_dtype, to_flag,
    to_input, to_isize, to_shape, wrap,
};

/// One of Python's numbers or NumPy's.
#[inline(always)]
pub(super) fn number_of(value: Value) -> Option<Number> {
    as_number(value).or_else(|| Some(value.as_scalar()?.to_number()))
}

pub(super) fn to_size(vm: &mut Vm, size: Option<Value>) -> Outcome<Option<PerAxis<usize>>> {
    given(size).map(|size| to_shape(vm, size)).transpose()
}

/// Without a size, an array with no axes gives one of Python's numbers.
pub(super) fn deliver(vm: &mut Vm, array: Array, has_size: bool) -> Outcome<Value> {
    if has_size || array.rank() > 0 {
        return Ok(wrap(vm, array));
    }
    array.get(&[]).or_raise(vm).map(|item| number_value(vm, item.to_number()))
}

#[inline(always)]
pub fn sample<S: Sampler>(vm: &mut Vm, sampler: &S, distribution: Distribution, args: Args) -> Outcome<Value> {
    let numbers = match *args.values {
        _ if !args.keywords.is_empty() || args.len() > distribution.parameters().len() => None,
        [first] => number_of(first).map(|first| [first; 2]),
        [first, second] => number_of(first).zip(number_of(second)).map(Into::into),
        _ => Some([Number::Int(0); 2]),
    };
    match numbers {
        Some(numbers) => distribution.draw(sampler, &numbers[..args.len()]).or_raise(vm).map(|it| number_value(vm, it)),
        None => sample_any(vm, sampler, distribution, args),
    }
}

#[inline(never)]
fn sample_any<S: Sampler>(vm: &mut Vm, sampler: &S, distribution: Distribution, args: Args) -> Outcome<Value> {
    let (name, parameters) = (distribution.name(), distribution.parameters());
    let (values, size) = match parameters {
        [] => bind(vm, name, args, [], ["size"]).map(|(_, [size])| ([None; 2], size)),
        [only] => bind(vm, name, args, [], [only.name, "size"]).map(|(_, [only, size])| ([only, None], size)),
        [a, b, ..] => bind(vm, name, args, [], [a.name, b.name, "size"]).map(|(_, [a, b, size])| ([a, b], size)),
    }?;
    let mut inputs = SmallVec::<[Input; 2]>::new();
    for (index, (parameter, value)) in parameters.iter().zip(values).enumerate() {
        inputs.push(match (value, parameter.default) {
            (Some(value), _) if distribution == Distribution::Binomial && index == 0 => to_trials(vm, value)?,
            (Some(value), _) => to_parameter(vm, value)?,
            (None, Some(default)) => Input::Number(Number::Float(default)),
            (None, None) => throw!(vm, TypeError, "{name}() is missing its argument '{}'", parameter.name),
        });
    }
    let size = to_size(vm, size)?;
    let as_number = |input: &Input| if let Input::Number(number) = *input { Some(number) } else { None };
    if let (None, Some(numbers)) = (&size, inputs.iter().map(as_number).collect::<Option<SmallVec<[_; 2]>>>()) {
        return distribution.draw(sampler, &numbers).or_raise(vm).map(|drawn| number_value(vm, drawn));
    }
    let operands: SmallVec<[Operand; 2]> = inputs.iter().map(Input::operand).collect();
    let array = distribution.sample(vm, sampler, &operands, size.as_deref()).or_raise(vm)?;
    deliver(vm, array, size.is_some())
}

fn to_parameter(vm: &mut Vm, value: Value) -> Outcome<Input> {
    match number_of(value) {
        Some(number) => Ok(Input::Number(number)),
        None if value.is_none() => throw!(vm, TypeError, "must be real number, not NoneType"),
        None => to_array_of(vm, value, Some(DType::Float64)).map(Input::Array),
    }
}

/// NumPy truncates a list of floats, though it refuses an array of them.
fn to_trials(vm: &mut Vm, value: Value) -> Outcome<Input> {
    match number_of(value) {
        Some(number) => Ok(Input::Number(number)),
        None => to_array_of(vm, value, value.as_ndarray().is_none().then_some(DType::Int64)).map(Input::Array),
    }
}

/// `rand` and `randn`, whose arguments are the shape.
#[inline(always)]
pub fn of_lengths<S: Sampler>(vm: &mut Vm, sampler: &S, name: &str, kind: Distribution, args: Args) -> Outcome<Value> {
    if let Some((keyword, _)) = args.named().next() {
        throw!(vm, TypeError, "{name}() got an unexpected keyword argument '{keyword}'");
    } else if args.is_empty() {
        return sample(vm, sampler, kind, args);
    }
    let size = vm.new_tuple(args.values).into();
    sample_any(vm, sampler, kind, Args::positional(&[size]))
}

pub fn standard_random(vm: &mut Vm, sampler: &Modern, args: Args) -> Outcome<Value> {
    if args.values.is_empty() {
        return Ok(sampler.random().into());
    }
    let ([], options) = bind(vm, "random", args, [], ["size", "dtype", "out"])?;
    standard(vm, sampler, Standard::Random, options)
}

pub fn standard_normal(vm: &mut Vm, sampler: &Modern, args: Args) -> Outcome<Value> {
    if args.values.is_empty() {
        return Ok(sampler.standard_normal().into());
    }
    let ([], options) = bind(vm, "standard_normal", args, [], ["size", "dtype", "out"])?;
    standard(vm, sampler, Standard::Normal, options)
}

pub fn standard_exponential(vm: &mut Vm, sampler: &Modern, args: Args) -> Outcome<Value> {
    if args.values.is_empty() {
        return Ok(sampler.standard_exponential().into());
    }
    let names = ["size", "dtype", "method", "out"];
    let ([], [size, dtype, method, out]) = bind(vm, "standard_exponential", args, [], names)?;
    let inverts = method.is_some_and(|method| method.text() != Some("zig"));
    standard(
        vm,
        sampler,
        if inverts { Standard::ExponentialByInversion } else { Standard::Exponential },
        [size, dtype, out],
    )
}

pub fn standard_gamma(vm: &mut Vm, sampler: &Modern, args: Args) -> Outcome<Value> {
    if args.values.len() == 1 {
        return sample(vm, sampler, Distribution::StandardGamma, args);
    }
    let ([shape], options) = bind(vm, "standard_gamma", args, ["shape"], ["size", "dtype", "out"])?;
    let shape = to_parameter(vm, shape)?;
    standard(vm, sampler, Standard::Gamma(shape.operand()), options)
}

fn standard(vm: &mut Vm, sampler: &Modern, kind: Standard, [size, dtype, out]: [Option<Value>; 3]) -> Outcome<Value> {
    let (size, dtype) = (to_size(vm, size)?, to_dtype(vm, dtype.unwrap_or(Value::NONE))?);
    let target = match given(out).map(Value::as_ndarray) {
        Some(None) => {
            throw!(
                vm,
                ValueError,
                "Supplied output array must be contiguous, writable, aligned, and in machine byte-order."
            )
        }
        target => target.flatten().map(|target| target.array()),
    };
    let array = sampler.standard(vm, kind, size.as_deref(), dtype, target.as_ref()).or_raise(vm)?;
    given(out).map_or_else(|| deliver(vm, array, size.is_some()), Ok)
}

/// `randint` and `integers`.
#[inline(always)]
pub fn integers<S: Sampler>(vm: &mut Vm, sampler: &S, args: Args) -> Outcome<Value> {
    let bounds = match *args.values {
        _ if !args.keywords.is_empty() => None,
        [high] => high.as_int().map(|high| (0, high)),
        [low, high] => low.as_int().zip(high.as_int()),
        _ => None,
    };
    match bounds.filter(|(low, high)| low < high).map(|(low, high)| sampler.integer(low, high - 1)) {
        Some(drawn) if S::STREAM == Stream::Legacy => Ok(Value::int(drawn)),
        Some(drawn) => Ok(Value::int64(drawn)),
        None => any_integers(vm, sampler, args),
    }
}

#[inline(never)]
fn any_integers<S: Sampler>(vm: &mut Vm, sampler: &S, args: Args) -> Outcome<Value> {
    let ([low], [high, size, dtype, endpoint]) = match S::STREAM {
        Stream::Legacy => bind(vm, "randint", args, ["low"], ["high", "size", "dtype"])
            .map(|(low, [high, size, dtype])| (low, [high, size, dtype, None])),
        Stream::Modern => bind(vm, "integers", args, ["low"], ["high", "size", "dtype", "endpoint"]),
    }?;
    let (low, high) = given(high).map_or((Value::int(0), low), |high| (low, high));
    let is_pythons =
        |class: &str, vm: &mut Vm| dtype.and_then(Value::as_class) == vm.builtin(class).and_then(Value::as_class);
    let stays_pythons =
        if dtype.is_some() { is_pythons("int", vm) || is_pythons("bool", vm) } else { S::STREAM == Stream::Legacy };
    let dtype = dtype.map_or(Ok(DType::Int64), |dtype| to_dtype(vm, dtype))?;
    let (call, size) = (Integers { dtype, endpoint: to_flag(vm, endpoint, false)? }, to_size(vm, size)?);
    let item = if let (None, Some(low), Some(high)) = (&size, number_of(low), number_of(high)) {
        call.draw(sampler, low, high)
    } else {
        let (low, high) = (to_input(vm, low)?, to_input(vm, high)?);
        let array = call.sample(vm, sampler, low.operand(), high.operand(), size.as_deref()).or_raise(vm)?;
        if size.is_some() || array.rank() > 0 {
            return Ok(wrap(vm, array));
        }
        array.get(&[])
    };
    item.or_raise(vm).map(|item| if stays_pythons { number_value(vm, item.to_number()) } else { vm.scalar_value(item) })
}

pub fn bytes<S: Sampler>(vm: &mut Vm, sampler: &S, args: Args) -> Outcome<Value> {
    let ([length], []) = bind(vm, "bytes", args, ["length"], [])?;
    let Ok(length) = usize::try_from(to_isize(vm, length)?) else {
        throw!(vm, ValueError, "negative dimensions are not allowed")
    };
    vm.reserve_copies(length, 2)?;
    let mut bytes = Vec::with_capacity(length + 4);
    // NumPy draws a word even for no bytes.
    while bytes.len() < length.max(1) {
        vm.check_interrupt()?;
        bytes.extend(sampler.bits().next_u32().to_le_bytes());
    }
    vm.bytes_value(&bytes[..length])
}

pub fn dirichlet<S: Sampler>(vm: &mut Vm, sampler: &S, args: Args) -> Outcome<Value> {
    let ([alpha], [size]) = bind(vm, "dirichlet", args, ["alpha"], ["size"])?;
    let (alpha, size) = (to_array(vm, alpha)?, to_size(vm, size)?.unwrap_or_default());
    random::dirichlet(vm, sampler, &alpha, &size).or_raise(vm).map(|array| wrap(vm, array))
}

pub fn multinomial<S: Sampler>(vm: &mut Vm, sampler: &S, args: Args) -> Outcome<Value> {
    let ([trials, chances], [size]) = bind(vm, "multinomial", args, ["n", "pvals"], ["size"])?;
    let (trials, chances, size) = (to_trials(vm, trials)?, to_array(vm, chances)?, to_size(vm, size)?);
    random::multinomial(vm, sampler, trials.operand(), &chances, size.as_deref()).or_raise(vm).map(|it| wrap(vm, it))
}

pub fn multivariate_normal<S: Sampler>(vm: &mut Vm, sampler: &S, args: Args) -> Outcome<Value> {
    const NAME: &str = "multivariate_normal";
    let ([mean, covariance], [size, check, tolerance, method]) =
        bind(vm, NAME, args, ["mean", "cov"], ["size", "check_valid", "tol", "method"])?;
    if method.is_some() && S::STREAM == Stream::Legacy {
        throw!(vm, TypeError, "{NAME}() got an unexpected keyword argument 'method'");
    }
    let (mean, covariance) = (to_array(vm, mean)?, to_array(vm, covariance)?);
    let size = to_size(vm, size)?.unwrap_or_default();
    // The kernel refuses anything else before it asks for the factor.
    let is_fit = matches!(*mean.shape(), [len] if covariance.shape() == [len; 2]) && !covariance.dtype().is_complex();
    let factor = if is_fit {
        let (check, method) = (check.unwrap_or(vm.str_value("warn")), method.unwrap_or(vm.str_value("svd")));
        let values = [wrap(vm, covariance.clone()), check, tolerance.unwrap_or(Value::float(1e-8)), method];
        let factor = call_python(vm, METHODS_IN_PYTHON, "_factorise", Args::positional(&values))?;
        to_array(vm, factor)?
    } else {
        covariance.clone()
    };
    if factor.shape() != covariance.shape() {
        throw!(vm, ValueError, "the factor of the covariance has another shape");
    }
    let drawn = random::multivariate_normal(vm, sampler, &mean, &covariance, &size, &|_, _| Ok(factor.clone()));
    drawn.or_raise(vm).map(|array| wrap(vm, array))
}
