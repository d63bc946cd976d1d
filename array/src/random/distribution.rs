//! The distributions of single numbers, in one table: their names, parameters, checks and draws.

use super::binomial::Binomial;
use super::fill::{Target, Values, for_each_pair, read_trials, result_shape, to_real, to_trials};
use super::poisson::Poisson;
use super::rule::Rule;
use super::{Sampler, Stream};
use crate::error::{bail, error};
use crate::{Array, Context, DType, Number, Operand, Order, Result};

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// Its keyword.
    pub name: &'static str,
    pub default: Option<f64>,
    rule: Rule,
}

macro_rules! distributions {
    (@default) => { None };
    (@default $value:literal) => { Some($value) };
    (@list $($parameter:ident $(= $default:literal)? : $rule:ident),*) => {
        &[$(Parameter {
            name: stringify!($parameter),
            default: distributions!(@default $($default)?),
            rule: Rule::$rule,
        }),*]
    };
    (
        real { $($real:ident $method:ident ($($parameter:ident $(= $default:literal)? : $rule:ident),*);)* }
        counts { $($count:ident $name:ident ($($parameters:tt)*);)* }
    ) => {
        /// A method that both `RandomState` and `Generator` have. Its `size` follows its parameters.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Distribution { $($real,)* $($count,)* }

        impl Distribution {
            pub const ALL: &[Self] = &[$(Self::$real,)* $(Self::$count,)*];

            pub const fn name(self) -> &'static str {
                match self { $(Self::$real => stringify!($method),)* $(Self::$count => stringify!($name),)* }
            }

            /// At most two.
            #[inline]
            pub const fn parameters(self) -> &'static [Parameter] {
                match self {
                    $(Self::$real => distributions!(@list $($parameter $(= $default)? : $rule),*),)*
                    $(Self::$count => distributions!(@list $($parameters)*),)*
                }
            }

            pub const fn dtype(self) -> DType {
                match self { $(Self::$real => DType::Float64,)* $(Self::$count => DType::Int64,)* }
            }

            #[inline]
            fn draw_real(self, sampler: &impl Sampler, values: [f64; 2]) -> f64 {
                match self {
                    $(Self::$real => {
                        let [$($parameter,)* ..] = values;
                        sampler.$method($($parameter),*)
                    })*
                    _ => unreachable!("{self:?} gives integers"),
                }
            }

            /// Each distribution gets a loop of its own, with its draw inlined.
            pub(super) fn fill_real(
                self,
                cx: &mut dyn Context,
                sampler: &impl Sampler,
                values: (&Values<f64>, &Values<f64>),
                target: Target<f64>,
            ) -> Result<()> {
                match self {
                    $(Self::$real => {
                        let draw = |&[$($parameter,)* ..]: &[f64; 2]| sampler.$method($($parameter),*);
                        target.fill_from(cx, values, |a, b| [a, b], draw)
                    })*
                    _ => unreachable!("{self:?} gives integers"),
                }
            }
        }
    };
}

distributions! {
    real {
        Random random();
        Uniform uniform(low = 0.0: Any, high = 1.0: Any);
        StandardNormal standard_normal();
        Normal normal(loc = 0.0: Any, scale = 1.0: NotNegative);
        Lognormal lognormal(mean = 0.0: Any, sigma = 1.0: NotNegative);
        StandardExponential standard_exponential();
        Exponential exponential(scale = 1.0: NotNegative);
        StandardGamma standard_gamma(shape: NotNegative);
        Gamma gamma(shape: NotNegative, scale = 1.0: NotNegative);
        Beta beta(a: Positive, b: Positive);
        Chisquare chisquare(df: Positive);
        StandardT standard_t(df: Positive);
        Laplace laplace(loc = 0.0: Any, scale = 1.0: NotNegative);
        Gumbel gumbel(loc = 0.0: Any, scale = 1.0: NotNegative);
        Logistic logistic(loc = 0.0: Any, scale = 1.0: NotNegative);
        Rayleigh rayleigh(scale = 1.0: NotNegative);
        Weibull weibull(a: NotNegative);
        Pareto pareto(a: Positive);
        Power power(a: Positive);
        F f(dfnum: Positive, dfden: Positive);
        StandardCauchy standard_cauchy();
    }
    counts {
        Poisson poisson(lam = 1.0: PoissonMean);
        Binomial binomial(n: Any, p: Chance);
        Geometric geometric(p: PositiveChance);
    }
}

impl Distribution {
    /// Whether the [`Sampler`]'s method may be called with these. Values beyond its parameters are ignored.
    #[inline]
    pub fn check(self, stream: Stream, values: [f64; 2]) -> Result<()> {
        for (parameter, value) in self.parameters().iter().zip(values) {
            parameter.rule.check(parameter.name, value, false)?;
        }
        match self {
            Self::Uniform => check_range(stream, values[1] - values[0], false),
            Self::Binomial => to_trials(Number::Float(values[0])).map(drop),
            _ => Ok(()),
        }
    }

    /// One checked draw, with nothing allocated. Parameters that are left off the end take their defaults.
    #[inline]
    pub fn draw<S: Sampler>(self, sampler: &S, arguments: &[Number]) -> Result<Number> {
        let [first, second] = self.complete(arguments, Number::Float)?;
        let values = [to_real(first)?, to_real(second)?];
        if self == Self::Binomial {
            Rule::Chance.check("p", values[1], false)?;
            return Ok(Number::Int(sampler.binomial(to_trials(first)?, values[1]).into()));
        }
        self.check(S::STREAM, values)?;
        Ok(match self {
            Self::Poisson => Number::Int(sampler.poisson(values[0]).into()),
            Self::Geometric => Number::Int(sampler.geometric(values[0]).into()),
            _ => Number::Float(self.draw_real(sampler, values)),
        })
    }

    /// An array of draws. Parameters that are left off the end take their defaults.
    pub fn sample<S: Sampler>(
        self,
        cx: &mut dyn Context,
        sampler: &S,
        arguments: &[Operand],
        size: Option<&[usize]>,
    ) -> Result<Array> {
        let operands = self.complete(arguments, |value| Operand::Number(Number::Float(value)))?;
        let (first, second) = self.read(cx, S::STREAM, operands)?;
        let trials = (self == Self::Binomial).then(|| read_trials(cx, operands[0])).transpose()?;
        let array = Array::zeros(cx, self.dtype(), &result_shape(size, [&first.shape, &second.shape])?, Order::C)?;
        let (values, bits) = ((&first, &second), sampler.bits());
        match (self, trials) {
            (_, Some(trials)) => {
                let prepare = |trials, chance| Binomial::new(S::STREAM, trials, chance);
                Target::new(&array)?.fill_from(cx, (&trials, &second), prepare, |binomial| binomial.draw(bits))
            }
            (Self::Poisson, _) => {
                Target::new(&array)?.fill_from(cx, values, |mean, _| Poisson::new(mean), |poisson| poisson.draw(bits))
            }
            (Self::Geometric, _) => {
                Target::new(&array)?.fill_from(cx, values, |chance, _| chance, |&chance| sampler.geometric(chance))
            }
            _ => self.fill_real(cx, sampler, values, Target::new(&array)?),
        }?;
        Ok(array)
    }

    /// Exactly two arguments, padded with defaults and then with zeros.
    #[inline]
    fn complete<T: Copy>(self, arguments: &[T], wrap: impl Fn(f64) -> T) -> Result<[T; 2]> {
        let (name, parameters) = (self.name(), self.parameters());
        if arguments.len() > parameters.len() {
            bail!(Type, "{name}() takes {} parameters, not {}", parameters.len(), arguments.len());
        }
        let argument = |index: usize| match (arguments.get(index), parameters.get(index)) {
            (Some(&argument), _) => Ok(argument),
            (None, Some(Parameter { name: missing, default, .. })) => {
                default.map(&wrap).ok_or_else(|| error!(Type, "{name}() is missing its argument '{missing}'"))
            }
            (None, None) => Ok(wrap(0.0)),
        };
        Ok([argument(0)?, argument(1)?])
    }

    /// The parameters, all checked before anything is drawn.
    pub(super) fn read(
        self,
        cx: &mut dyn Context,
        stream: Stream,
        [first, second]: [Operand; 2],
    ) -> Result<(Values<f64>, Values<f64>)> {
        let (first, second) = (Values::read(cx, first, to_real)?, Values::read(cx, second, to_real)?);
        let of_array = !first.shape.is_empty() || !second.shape.is_empty();
        for (Parameter { name, rule, .. }, values) in self.parameters().iter().zip([&first, &second]) {
            values.items.iter().try_for_each(|&value| rule.check(name, value, of_array))?;
        }
        if self == Self::Uniform {
            let shapes = [&first.shape[..], &second.shape];
            for_each_pair(cx, &crate::broadcast_shapes(&shapes)?, shapes, &mut |_, low, high| {
                check_range(stream, second.items[high] - first.items[low], of_array)
            })?;
        }
        Ok((first, second))
    }
}

#[inline]
fn check_range(stream: Stream, range: f64, of_array: bool) -> Result<()> {
    if !range.is_finite() {
        let subject = if of_array { "Range" } else { stream.pick("Range", "high - low range") };
        bail!(Overflow, "{subject} exceeds valid bounds");
    }
    stream.pick(Rule::Any, Rule::NotNegative).check("high - low", range, of_array)
}
