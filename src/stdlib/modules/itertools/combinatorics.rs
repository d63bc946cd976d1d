//! Products, permutations and combinations, each as a list of indices that advances in lexicographic order.

use std::cell::{Cell, RefCell};

use super::{MANY, tool};
use crate::model;
use crate::runtime::{Args, BuiltinType, Gc, Native, Outcome, Tuple, Value, Vm, throw};
use crate::stdlib::types::iterator::{foreign_iterator, iterator_type};
use crate::stdlib::types::tuple::collect_tuple;

tool!(PRODUCT = "product"(0, MANY, product).with_keywords());
tool!(PERMUTATIONS = "permutations"(0, 2, permutations).with_keywords());
tool!(COMBINATIONS = "combinations"(0, 2, |vm, args| combinations(vm, args, &COMBINATIONS, 1)).with_keywords());
tool!(
    COMBINATIONS_WITH_REPLACEMENT =
        "combinations_with_replacement"(0, 2, |vm, args| { combinations(vm, args, &COMBINATIONS_WITH_REPLACEMENT, 0) })
            .with_keywords()
);

enum Rule {
    /// Each place has a pool of its own.
    Product,
    /// The unchosen indices follow the chosen ones. Each place knows which later one it is next exchanged with.
    Permutations { partners: Vec<usize> },
    /// Each index exceeds the one before by at least `gap`.
    Combinations { gap: usize },
}

struct Odometer {
    rule: Rule,
    indices: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Fresh,
    Running,
    Ended,
}

struct Selections {
    kind: &'static BuiltinType,
    /// For a product, a tuple of pools.
    pool: Gc<Tuple>,
    width: usize,
    odometer: RefCell<Odometer>,
    stage: Cell<Stage>,
}

foreign_iterator!(Selections { pool }: self.kind);

fn inner_pool(pool: &Value) -> &[Value] {
    pool.tuple_items().unwrap_or_default()
}

impl Odometer {
    /// Returns whether there is another selection.
    fn advance(&mut self, pool: &[Value]) -> bool {
        let indices = &mut self.indices[..];
        match &mut self.rule {
            Rule::Product => indices.iter_mut().zip(pool).rev().any(|(index, &pool)| {
                *index = if *index + 1 < inner_pool(&pool).len() { *index + 1 } else { 0 };
                *index != 0
            }),
            Rule::Permutations { partners } => partners.iter_mut().enumerate().rev().any(|(place, partner)| {
                let has_partner = *partner < indices.len();
                if has_partner {
                    indices.swap(place, *partner);
                } else {
                    indices[place..].rotate_left(1);
                }
                *partner = 1 + if has_partner { *partner } else { place };
                has_partner
            }),
            Rule::Combinations { gap } => {
                let (gap, width) = (*gap, indices.len());
                let has_room = |place: usize| indices[place] + (width - 1 - place) * gap + 1 < pool.len();
                let Some(place) = (0..width).rfind(|&place| has_room(place)) else { return false };
                let first = indices[place] + 1;
                indices[place..].iter_mut().enumerate().for_each(|(offset, index)| *index = first + offset * gap);
                true
            }
        }
    }
}

impl Selections {
    /// Without an odometer there is nothing to select.
    fn create(
        vm: &mut Vm,
        kind: &'static BuiltinType,
        pool: Gc<Tuple>,
        width: usize,
        start: Option<Odometer>,
    ) -> Value {
        let stage = Cell::new(if start.is_some() { Stage::Fresh } else { Stage::Ended });
        let odometer = start.unwrap_or(Odometer { rule: Rule::Product, indices: Vec::new() });
        vm.heap.charge(size_of_val(&odometer.indices[..]));
        vm.new_object(Self { kind, pool, width, odometer: RefCell::new(odometer), stage })
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        if self.stage.get() != Stage::Ended {
            vm.reserve_scratch(self.width * size_of::<Value>())?;
        }
        let (mut odometer, pool) = (self.odometer.borrow_mut(), self.pool.items());
        match self.stage.get() {
            Stage::Running if odometer.advance(pool) => {}
            Stage::Fresh => self.stage.set(Stage::Running),
            _ => {
                self.stage.set(Stage::Ended);
                return Ok(None);
            }
        }
        let indices = &odometer.indices;
        let selection = match odometer.rule {
            Rule::Product => vm.tuple_from(self.width, |place| inner_pool(&pool[place])[indices[place]]),
            _ => vm.tuple_from(self.width, |place| pool[indices[place]]),
        };
        Ok(Some(selection.into()))
    }
}

fn as_count(vm: &mut Vm, count: Value, if_negative: &str) -> Outcome<usize> {
    match usize::try_from(model::as_index(vm, count)?) {
        Ok(count) => Ok(count),
        Err(_) => throw!(vm, ValueError, "{if_negative}"),
    }
}

const NEGATIVE_WIDTH: &str = "r must be non-negative";

fn product(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [repeat] = model::parse_keywords(vm, "product", args, ["repeat"])?;
    let repeat = repeat.map_or(Ok(1), |repeat| as_count(vm, repeat, "repeat argument cannot be negative"))?;
    let (width, distinct) = (args.len().saturating_mul(repeat), vm.empty_list());
    vm.reserve_copies(width.saturating_mul(size_of::<Value>()), 2)?;
    for &iterable in args.iter().take(width) {
        let pool = collect_tuple(vm, iterable)?;
        distinct.push(vm, pool.into())?;
    }
    let pools = vm.tuple_from(width, |place| distinct.item(place % distinct.len()).unwrap_or(Value::NONE));
    let is_possible = distinct.iter().all(|pool| !inner_pool(&pool).is_empty());
    let start = is_possible.then(|| Odometer { rule: Rule::Product, indices: vec![0; width] });
    Ok(Selections::create(vm, &PRODUCT, pools, width, start))
}

fn permutations(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [iterable, width] = model::parse_args(vm, "permutations", args, ["iterable", "r"], 1)?;
    let pool = collect_tuple(vm, iterable.unwrap_or(Value::NONE))?;
    let width = match width.filter(|width| !width.is_none()) {
        Some(width) if width.unwrapped().to_big().is_none() => throw!(vm, TypeError, "Expected int as r"),
        Some(width) => as_count(vm, width, NEGATIVE_WIDTH)?,
        None => pool.len(),
    };
    vm.reserve_scratch(2 * pool.len() * size_of::<usize>())?;
    let start = (width <= pool.len()).then(|| Odometer {
        rule: Rule::Permutations { partners: (1..=width).collect() },
        indices: (0..pool.len()).collect(),
    });
    Ok(Selections::create(vm, &PERMUTATIONS, pool, width, start))
}

fn combinations(vm: &mut Vm, args: Args, kind: &'static BuiltinType, gap: usize) -> Outcome<Value> {
    let name = kind.name.trim_start_matches("itertools.");
    let [iterable, width] = model::parse_args(vm, name, args, ["iterable", "r"], 2)?;
    let width = as_count(vm, width.unwrap_or(Value::NONE), NEGATIVE_WIDTH)?;
    let pool = collect_tuple(vm, iterable.unwrap_or(Value::NONE))?;
    vm.reserve_copies(width.saturating_mul(size_of::<Value>()), 2)?;
    let is_possible = width == 0 || (width - 1) * gap < pool.len();
    let start = is_possible
        .then(|| Odometer { rule: Rule::Combinations { gap }, indices: (0..width).map(|place| place * gap).collect() });
    Ok(Selections::create(vm, kind, pool, width, start))
}
