//! `einsum`, as diagonals, sums and matrix products of two operands at a time.
//!
//! The pair whose result is smallest goes first, so the order of the work depends on the subscripts and shapes alone.

use std::rc::Rc;

use super::{multiply, reshaped};
use crate::copy::check_cast;
use crate::error::{Tuple, bail};
use crate::shape::{checked_size, common_axes};
use crate::{
    Account, Array, Axes, Call, Casting, Context, DType, MAX_RANK, Number, Order, PerAxis, Reduce, Result, Type, Ufunc,
    result_type,
};

/// A letter, or a number from [`UNNAMED`] up for the axes of an ellipsis, counted from the right.
type Label = u8;
const UNNAMED: Label = 128;
const ELLIPSIS: Label = b'.';

/// An array with one label for each axis, no two alike.
struct Labelled {
    array: Array,
    labels: PerAxis<Label>,
}

/// The letters of one operand, or of the output, with at most one [`ELLIPSIS`].
fn parse(text: &str, operand: Option<usize>) -> Result<PerAxis<Label>> {
    let (mut labels, mut letters) = (PerAxis::new(), text.chars());
    while let Some(letter) = letters.next() {
        match letter {
            ' ' => {}
            'a'..='z' | 'A'..='Z' => labels.push(letter as Label),
            '.' if !labels.contains(&ELLIPSIS) && letters.as_str().starts_with("..") => {
                letters.nth(1);
                labels.push(ELLIPSIS);
            }
            '.' => {
                let place = operand.map_or("the output".into(), |operand| format!("operand {operand}"));
                bail!(
                    Value,
                    "einstein sum subscripts string contains a '.' that is not part of an ellipsis ('...') in {place}"
                )
            }
            _ => bail!(
                Value,
                "invalid subscript '{letter}' in einstein sum subscripts string, subscripts must be letters"
            ),
        }
    }
    Ok(labels)
}

/// Replaces the ellipsis by labels for `unnamed` axes.
fn expand(mut labels: PerAxis<Label>, unnamed: usize, owner: &str) -> Result<PerAxis<Label>> {
    match labels.iter().position(|&label| label == ELLIPSIS) {
        Some(at) => {
            labels.remove(at);
            labels.insert_many(at, (UNNAMED..UNNAMED + unnamed as Label).rev());
        }
        None if unnamed > 0 => bail!(
            Value,
            "{owner} has more dimensions than subscripts given in einstein sum, but no '...' ellipsis provided to \
             broadcast the extra dimensions."
        ),
        None => {}
    }
    Ok(labels)
}

/// The labels of each operand's axes, and of the result's.
fn read_subscripts(subscripts: &str, operands: &[Array]) -> Result<(Vec<PerAxis<Label>>, PerAxis<Label>)> {
    let (inputs, output) = subscripts.split_once("->").map_or((subscripts, None), |(ins, out)| (ins, Some(out)));
    if inputs.contains('-') {
        bail!(Value, "einstein sum subscript string does not contain proper '->' output specified");
    }
    let count = inputs.split(',').count();
    if count != operands.len() {
        bail!(Value, "the subscripts of einstein sum are for {count} operands, but {} were given", operands.len());
    }
    let (mut all, mut most_unnamed, mut uses) = (Vec::new(), 0, [0usize; UNNAMED as usize]);
    for (index, (text, operand)) in inputs.split(',').zip(operands).enumerate() {
        let labels = parse(text, Some(index))?;
        let letters = labels.iter().filter(|&&label| label != ELLIPSIS);
        letters.clone().for_each(|&letter| uses[usize::from(letter)] += 1);
        let Some(unnamed) = operand.rank().checked_sub(letters.count()) else {
            bail!(Value, "einstein sum subscripts string contains too many subscripts for operand {index}");
        };
        most_unnamed = most_unnamed.max(unnamed);
        all.push(expand(labels, unnamed, "operand")?);
    }
    let output = match output {
        Some(text) => parse(text, None)?,
        None => [ELLIPSIS].into_iter().chain((b'A'..=b'z').filter(|&letter| uses[usize::from(letter)] == 1)).collect(),
    };
    for (at, &label) in output.iter().enumerate().filter(|&(_, &label)| label != ELLIPSIS) {
        let letter = char::from(label);
        if output[..at].contains(&label) {
            bail!(Value, "einstein sum subscripts string includes output subscript '{letter}' multiple times");
        } else if uses[usize::from(label)] == 0 {
            bail!(
                Value,
                "einstein sum subscripts string included output subscript '{letter}' which never appeared in an input"
            );
        }
    }
    Ok((all, expand(output, most_unnamed, "output")?))
}

impl Labelled {
    /// Takes the diagonal wherever a label repeats.
    fn new(index: usize, array: &Array, given: &[Label]) -> Result<Labelled> {
        let (mut labels, mut shape, mut strides) = (PerAxis::new(), PerAxis::<usize>::new(), PerAxis::<isize>::new());
        for ((&label, &len), &stride) in given.iter().zip(array.shape()).zip(array.strides()) {
            match labels.iter().position(|&earlier| earlier == label) {
                Some(at) if shape[at] == len => strides[at] = strides[at].wrapping_add(stride),
                Some(at) => {
                    let (letter, earlier) = (char::from(label), shape[at]);
                    bail!(
                        Value,
                        "dimensions in operand {index} for collapsing index '{letter}' don't match ({earlier} != {len})"
                    );
                }
                None => {
                    labels.push(label);
                    shape.push(len);
                    strides.push(stride);
                }
            }
        }
        Ok(Labelled { array: array.as_strided(0, array.dtype(), &shape, &strides)?, labels })
    }

    fn axis(&self, label: Label) -> Option<usize> {
        self.labels.iter().position(|&own| own == label)
    }

    /// The view with its axes in this order. A label that it lacks gets an axis of length 1.
    fn arranged(&self, labels: impl IntoIterator<Item = Label>) -> Result<Array> {
        let axis =
            |label| self.axis(label).map_or((1, 0), |axis| (self.array.shape()[axis], self.array.strides()[axis]));
        let (shape, strides): (PerAxis<_>, PerAxis<_>) = labels.into_iter().map(axis).unzip();
        self.array.as_strided(0, self.array.dtype(), &shape, &strides)
    }

    fn sum_all_but(&mut self, cx: &mut dyn Context, is_kept: &dyn Fn(Label) -> bool) -> Result<()> {
        let axes: PerAxis<_> = (0..).zip(&self.labels).filter(|&(_, &label)| !is_kept(label)).map(|it| it.0).collect();
        if !axes.is_empty() {
            let how = Reduce { axes: Axes::These(&axes), dtype: Some(self.array.dtype()), ..Reduce::default() };
            self.array = Ufunc::Add.reduce(cx, &self.array, &how)?;
            self.labels.retain(|label| is_kept(*label));
        }
        Ok(())
    }
}

/// The length of each label's axes.
struct Lengths([usize; UNNAMED as usize + MAX_RANK]);

impl Lengths {
    /// Axes of length 1 that broadcast are dropped from the operands.
    fn agreed_by(terms: &mut [Labelled]) -> Result<Lengths> {
        let mut lengths = Lengths([1; _]);
        for (&label, &len) in terms.iter().flat_map(|term| term.labels.iter().zip(term.array.shape())) {
            match &mut lengths.0[usize::from(label)] {
                known @ 1 => *known = len,
                known if len == 1 || len == *known => {}
                known => {
                    let shapes: Vec<_> = terms.iter().map(|term| format!("{:#}", Tuple(term.array.shape()))).collect();
                    let name = if label < UNNAMED { char::from(label).into() } else { String::from("...") };
                    bail!(
                        Value,
                        "operands could not be broadcast together with shapes {}: '{name}' has lengths {known} and {len}",
                        shapes.join(" ")
                    );
                }
            }
        }
        for term in terms {
            let axes = term.labels.iter().zip(term.array.shape());
            let full: PerAxis<_> = axes.filter(|&(&label, &len)| len == lengths.of(label)).map(|it| *it.0).collect();
            if full.len() < term.labels.len() {
                *term = Labelled { array: term.arranged(full.iter().copied())?, labels: full };
            }
        }
        Ok(lengths)
    }

    fn of(&self, label: Label) -> usize {
        self.0[usize::from(label)]
    }

    fn size<'a>(&self, labels: impl IntoIterator<Item = &'a Label>) -> usize {
        labels.into_iter().fold(1, |size, &label| size.saturating_mul(self.of(label)))
    }
}

/// Multiplies two operands, and sums over the labels that they share and that are not kept.
fn contract(cx: &mut dyn Context, a: &Labelled, b: &Labelled, kept: &[Label], lengths: &Lengths) -> Result<Labelled> {
    let among = |labels: &[Label], in_a: bool, in_b: bool| -> PerAxis<Label> {
        labels.iter().copied().filter(|&it| (a.axis(it).is_some(), b.axis(it).is_some()) == (in_a, in_b)).collect()
    };
    let summed: PerAxis<_> = a.labels.iter().copied().filter(|label| !kept.contains(label)).collect();
    if summed.is_empty() {
        let (a, b) = (a.arranged(kept.iter().copied())?, b.arranged(kept.iter().copied())?);
        let array = Ufunc::Multiply.apply(cx, &[(&a).into(), (&b).into()])?;
        if array.dtype().is_inexact() {
            // A sum starts at zero, so even a sum of one term is never a negative zero.
            let in_place = Call { out: [Some(&array), None], ..Call::default() };
            Ufunc::Add.call(cx, &[(&array).into(), Number::Int(0).into()], &in_place)?;
        }
        return Ok(Labelled { array, labels: kept.into() });
    }
    let (stack, rows, columns) = (among(kept, true, true), among(kept, true, false), among(kept, false, true));
    let labels: PerAxis<_> = stack.iter().chain(&rows).chain(&columns).copied().collect();
    let shape: PerAxis<_> = labels.iter().map(|&label| lengths.of(label)).collect();
    checked_size(&shape, a.array.dtype())?;
    let mut as_matrices = |term: &Labelled, down: &[Label], across: &[Label]| {
        let sizes = shape[..stack.len()].iter().copied().chain([lengths.size(down), lengths.size(across)]);
        reshaped(cx, &term.arranged(stack.iter().chain(down).chain(across).copied())?, &sizes.collect::<PerAxis<_>>())
    };
    let (a, b) = (as_matrices(a, &rows, &summed)?, as_matrices(b, &summed, &columns)?);
    let product = multiply(cx, &a, &b)?.0;
    Ok(Labelled { array: reshaped(cx, &product, &shape)?, labels })
}

/// The labels of a pair that the output or another operand needs, in the output's order as far as that goes.
fn kept_by(terms: &[Labelled], pair: [usize; 2], output: &[Label]) -> PerAxis<Label> {
    let others = terms.iter().enumerate().filter(|(index, _)| !pair.contains(index)).flat_map(|(_, term)| &term.labels);
    let mut kept = PerAxis::new();
    for &label in output.iter().chain(others) {
        if !kept.contains(&label) && pair.iter().any(|&index| terms[index].axis(label).is_some()) {
            kept.push(label);
        }
    }
    kept
}

/// The output's labels, slowest first, as they would lie in a ufunc's result over all the labels.
fn order_in_memory(terms: &[Labelled], output: &[Label], lengths: &Lengths) -> PerAxis<Label> {
    if output.len() < 2 {
        return output.into();
    }
    let summed = (b'A'..=b'z').filter(|label| !output.contains(label) && lengths.of(*label) > 1);
    let labels: PerAxis<_> = output.iter().copied().chain(summed).collect();
    let shape: PerAxis<_> = labels.iter().map(|&label| lengths.of(label)).collect();
    let stride = |term: &Labelled, label| term.axis(label).map_or(0, |axis| term.array.strides()[axis]);
    let strides: Vec<PerAxis<_>> =
        terms.iter().map(|term| labels.iter().map(|&it| stride(term, it)).collect()).collect();
    let axes = common_axes(&shape, &strides.iter().map(|strides| &strides[..]).collect::<Vec<_>>());
    axes.into_iter().filter_map(|axis| output.get(axis).copied()).collect()
}

/// `einsum` reports no floating-point conditions.
struct Quiet<'a>(&'a mut dyn Context);

impl Context for Quiet<'_> {
    fn grant(&mut self, bytes: usize) -> Result<Option<Rc<dyn Account>>> {
        self.0.grant(bytes)
    }

    fn poll(&mut self) -> Result<()> {
        self.0.poll()
    }
}

/// If there is one operand and nothing to sum, the result is a view of it, in its own dtype.
pub fn einsum(
    cx: &mut dyn Context,
    subscripts: &str,
    operands: &[Array],
    dtype: Option<DType>,
    casting: Casting,
) -> Result<Array> {
    const MOST_OPERANDS: usize = 64;
    let cx = &mut Quiet(cx);
    let Some(dtype) =
        result_type(operands.iter().map(|it| Type::Strong(it.dtype()))).map(|common| dtype.unwrap_or(common))
    else {
        bail!(Value, "must specify the einstein sum subscripts string and at least one operand");
    };
    if operands.len() > MOST_OPERANDS {
        bail!(Value, "too many operands");
    }
    let (inputs, output) = read_subscripts(subscripts, operands)?;
    let terms =
        operands.iter().zip(&inputs).enumerate().map(|(index, (array, labels))| Labelled::new(index, array, labels));
    let mut terms = terms.collect::<Result<Vec<_>>>()?;
    if let [only] = &terms[..]
        && only.labels.len() == output.len()
    {
        return only.arranged(output);
    }
    let lengths = Lengths::agreed_by(&mut terms)?;
    let in_memory = order_in_memory(&terms, &output, &lengths);
    for index in 0..terms.len() {
        let kept = kept_by(&terms, [index; 2], &output);
        let term = &mut terms[index];
        check_cast(term.array.dtype(), dtype, casting)?;
        term.array = term.array.to_dtype(cx, dtype)?;
        term.sum_all_but(cx, &|label| kept.contains(&label))?;
    }
    while terms.len() > 1 {
        let pairs = (1..terms.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let choices = pairs.map(|pair| (pair, kept_by(&terms, pair, &output)));
        let ([first, second], kept) = choices.min_by_key(|(_, kept)| lengths.size(kept)).expect("there is a pair");
        terms[first] = contract(cx, &terms[first], &terms[second], &kept, &lengths)?;
        terms.remove(second);
    }
    let dense = terms[0].arranged(in_memory.iter().copied())?;
    let array = if dense.is_c_contiguous() { dense } else { dense.copy(cx, Order::C)? };
    Labelled { array, labels: in_memory }.arranged(output)
}
