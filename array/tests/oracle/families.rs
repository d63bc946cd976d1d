//! Our side of each family in tools/array_cases/families.py.

use hotloop_array::*;

use crate::values::Arguments;

pub enum Outcome {
    Text(String),
    Arrays(Vec<Array>),
}

impl Arguments<'_> {
    fn name(&self) -> &str {
        self.word("f").unwrap()
    }

    fn ufunc(&self) -> Ufunc {
        Ufunc::from_name(self.name()).unwrap()
    }

    fn a(&self) -> &Array {
        self.array("a").unwrap()
    }

    fn b(&self) -> &Array {
        self.array("b").unwrap()
    }

    fn operands(&self) -> Vec<Operand<'_>> {
        ["a", "b"].into_iter().filter_map(|key| self.operand(key)).collect()
    }

    fn dtype(&self) -> Option<DType> {
        self.word("dtype").map(|name| DType::from_name(name).unwrap())
    }

    fn casting(&self) -> Casting {
        self.word("casting").map_or(Casting::SameKind, |name| Casting::from_name(name).unwrap())
    }

    fn order(&self) -> Order {
        match self.word("order") {
            Some("C") => Order::C,
            Some("F") => Order::F,
            Some("A") => Order::A,
            _ => Order::K,
        }
    }

    fn flag(&self, key: &str) -> bool {
        self.word(key) == Some("True")
    }

    fn call(&self) -> Call<'_> {
        let (out, mask) = ([self.array("out"), None], self.array("where"));
        Call { out, mask, dtype: self.dtype(), casting: self.casting(), order: self.order() }
    }
}

pub fn run(cx: &mut dyn Context, family: &str, it: &Arguments) -> Result<Outcome> {
    Ok(Outcome::Arrays(match family {
        "promotion" => return Ok(Outcome::Text(promotion(it))),
        "text" => return text(cx, it).map(Outcome::Text),
        "ufunc" if it.word("unsigned_zeros").is_some() => {
            let result = it.ufunc().apply(cx, &it.operands())?;
            vec![Ufunc::Add.apply(cx, &[(&result).into(), Scalar::new(false).into()])?]
        }
        "ufunc" | "keywords" | "conditions" => it.ufunc().call(cx, &it.operands(), &it.call())?.into_vec(),
        "outer" => it.ufunc().outer(cx, it.a(), it.b(), &it.call())?.into_vec(),
        "arrange" if it.name() == "nonzero" => it.a().nonzero(cx)?,
        _ => vec![one_array(cx, family, it)?],
    }))
}

fn one_array(cx: &mut dyn Context, family: &str, it: &Arguments) -> Result<Array> {
    let a = it.a();
    match family {
        "overlap" => {
            match it.name() {
                "assign" => it.array("out").unwrap().assign(cx, a.into())?,
                _ => drop(it.ufunc().call(cx, &it.operands(), &it.call())?),
            }
            Ok(it.bases.values().next().unwrap().clone())
        }
        "operator" => {
            let result = it.ufunc().scalar_operator(cx, &it.operands())?[0];
            Array::from_scalar(cx, result)
        }
        "cast" => a.astype(cx, it.dtype().unwrap(), it.order(), it.casting()),
        "reduce" | "long_sum" => {
            let listed =
                it.word("axis").map(|axes| axes.split(',').filter_map(|it| it.parse().ok()).collect::<Vec<_>>());
            let axes = match &listed {
                None => Axes::All,
                Some(axes) if it.word("axis").unwrap().ends_with(',') => Axes::These(axes),
                Some(axes) => Axes::One(axes[0]),
            };
            let (initial, mask, keepdims) = (it.operand("initial"), it.array("where"), it.flag("keepdims"));
            it.ufunc().reduce(cx, a, &Reduce { axes, dtype: it.dtype(), out: None, keepdims, initial, mask })
        }
        "accumulate" => it.ufunc().accumulate(cx, a, it.get("axis").unwrap(), it.dtype(), None),
        "index" => match a.index(cx, &it.subscript())? {
            Indexed::Scalar(scalar) => Array::from_scalar(cx, scalar),
            Indexed::View(array) | Indexed::Copy(array) => Ok(array),
        },
        "store" if it.name() == "assign" => {
            a.assign_index(cx, &it.subscript(), it.operand("b").unwrap()).map(|()| a.clone())
        }
        "store" => it.ufunc().at(cx, a, &it.subscript(), it.operand("b")).map(|()| a.clone()),
        _ => function(cx, a, it),
    }
}

fn function(cx: &mut dyn Context, a: &Array, it: &Arguments) -> Result<Array> {
    let axes = it.list::<isize>("axis");
    let (axes, axis) = (axes.as_deref(), axes.as_ref().and_then(|axes| axes.first().copied()));
    let mode = match it.word("mode") {
        Some("wrap") => OutOfBounds::Wrap,
        Some("clip") => OutOfBounds::Clip,
        _ => OutOfBounds::Raise,
    };
    match it.name() {
        "reshape" => a.reshape(cx, &it.list("shape").unwrap(), it.order()),
        "ravel" => a.ravel(cx, it.order()),
        "flatten" => a.flatten(cx, it.order()),
        "copy" => a.copy(cx, it.order()),
        "transpose" => a.transpose(axes),
        "swapaxes" => a.swap_axes(axis.unwrap(), it.get("other").unwrap()),
        "moveaxis" => a.move_axes(axes.unwrap(), &it.list("other").unwrap()),
        "diagonal" => a.diagonal(it.get("offset").unwrap(), axis.unwrap(), it.get("other").unwrap()),
        "squeeze" => a.squeeze(axes),
        "expand_dims" => a.expand_dims(axes.unwrap()),
        "flip" => a.flip(axes),
        "real" => a.real(),
        "imag" => a.imag(cx),
        "view" => a.view_as(it.dtype().unwrap()),
        "broadcast_to" => a.broadcast_to(&it.list("shape").unwrap()),
        "concatenate" => concatenate(cx, &[a, it.b(), a], axis, None, Casting::SameKind),
        "where" => choose_where(cx, a, it.operand("b").unwrap(), it.operand("c").unwrap()),
        "take" => a.take(cx, it.b(), axis, mode),
        "put" => a.put(cx, it.b(), it.array("c").unwrap(), mode).map(|()| a.clone()),
        "repeat" => a.repeat(cx, it.b(), axis),
        "tile" => a.tile(cx, &it.list("shape").unwrap()),
        "roll" => a.roll(cx, it.get("shift").unwrap(), axis),
        "sort" => a.sorted(cx, axis),
        "argsort" => a.argsort(cx, axis),
        "argmax" => a.argmax(cx, axis, it.flag("keepdims")),
        "argmin" => a.argmin(cx, axis, it.flag("keepdims")),
        "searchsorted" => {
            let side = if it.word("side") == Some("right") { Side::Right } else { Side::Left };
            a.sorted(cx, None)?.searchsorted(cx, it.b(), side)
        }
        "matmul" => matmul(cx, a, it.b()),
        "dot" => dot(cx, a, it.b()),
        name => panic!("no function is called {name}"),
    }
}

fn promotion(it: &Arguments) -> String {
    let dtypes: Vec<_> = it.list::<String>("dtypes").unwrap().iter().map(|it| DType::from_name(it).unwrap()).collect();
    let weak = it.word("weak").and_then(DType::from_name).map(Type::Weak);
    let result = result_type(dtypes.iter().copied().map(Type::Strong).chain(weak)).unwrap();
    let rules = [Casting::No, Casting::Safe, Casting::SameKind, Casting::Unsafe];
    let allowed: String =
        rules.iter().map(|&rule| if dtypes[0].can_cast(dtypes[1], rule) { '1' } else { '0' }).collect();
    format!("{result} {allowed}")
}

fn text(cx: &mut dyn Context, it: &Arguments) -> Result<String> {
    let usual = PrintOptions::default();
    let options = PrintOptions {
        precision: it.get("precision").unwrap_or(usual.precision),
        threshold: it.get("threshold").unwrap_or(usual.threshold),
        edge_items: it.get("edgeitems").unwrap_or(usual.edge_items),
        line_width: it.get("linewidth").unwrap_or(usual.line_width),
        suppress: it.flag("suppress"),
        nan: it.get("nanstr").unwrap_or(usual.nan),
        infinity: usual.infinity,
        sign: it.word("sign").map_or(usual.sign, |sign| if sign == "+" { Sign::Plus } else { Sign::Space }),
        float_mode: match it.word("floatmode") {
            Some("fixed") => FloatMode::Fixed,
            Some("unique") => FloatMode::Unique,
            Some("maxprec_equal") => FloatMode::MaxPrecEqual,
            _ => usual.float_mode,
        },
    };
    match (it.operand("a").unwrap(), it.name()) {
        (Operand::Scalar(scalar), "str") => Ok(scalar.to_string()),
        (Operand::Scalar(scalar), _) => Ok(scalar.repr()),
        (_, "str") => it.a().str(cx, &options),
        _ => it.a().repr(cx, &options),
    }
}
