//! Brackets, line breaks and summaries.

use super::PrintOptions;
use super::column::Column;
use crate::error::{Tuple, bail};
use crate::memory::Text;
use crate::{Array, Context, DType, Pace, PerAxis, Result, Scalar, Scratch};

/// More places than any float has digits.
const MAX_PRECISION: usize = 2000;

impl Array {
    pub fn str(&self, cx: &mut dyn Context, options: &PrintOptions) -> Result<String> {
        if self.rank() == 0 { Ok(self.get(&[])?.to_string()) } else { self.array2string(cx, options, " ", "", "") }
    }

    pub fn repr(&self, cx: &mut dyn Context, options: &PrintOptions) -> Result<String> {
        self.repr_with(cx, options, None)
    }

    /// `words`, if given, are the text of each of the [`Array::shown_items`].
    pub fn repr_with(&self, cx: &mut dyn Context, options: &PrintOptions, words: Option<&[String]>) -> Result<String> {
        const PREFIX: &str = "array(";
        let mut text = self.array2string_with(cx, options, [", ", PREFIX, ")"], words)?;
        text.insert_str(0, PREFIX);
        let mut extras = Vec::new();
        if self.size() == 0 && self.shape() != [0] || self.size() > options.threshold {
            extras.push(format!("shape={}", Tuple(self.shape())));
        }
        if self.size() == 0 || !matches!(self.dtype(), DType::Bool | DType::Int64 | DType::Float64 | DType::Complex128)
        {
            extras.push(format!("dtype={}", self.dtype()));
        }
        if !extras.is_empty() {
            let extras = extras.join(", ");
            let last_line = text.lines().next_back().map_or(0, |line| line.chars().count());
            let fits = last_line + ", ".len() + extras.len() + ")".len() <= options.line_width;
            text += &if fits { format!(", {extras}") } else { format!(",\n{}{extras}", " ".repeat(PREFIX.len())) };
        }
        Ok(text + ")")
    }

    /// The items in brackets. Room is left for `prefix` and `suffix`, which the caller adds.
    pub fn array2string(
        &self,
        cx: &mut dyn Context,
        options: &PrintOptions,
        separator: &str,
        prefix: &str,
        suffix: &str,
    ) -> Result<String> {
        self.array2string_with(cx, options, [separator, prefix, suffix], None)
    }

    /// How many items a summary keeps at each end of an axis, and which axes are longer than that.
    fn elision(&self, options: &PrintOptions) -> (usize, PerAxis<bool>) {
        let edge = if self.size() > options.threshold { options.edge_items } else { usize::MAX };
        (edge, self.shape().iter().map(|&len| len > edge.saturating_mul(2)).collect())
    }

    /// The items that printing shows, in order.
    pub fn shown_items(&self, cx: &mut dyn Context, options: &PrintOptions) -> Result<Scratch<Scalar>> {
        let (edge, elided) = self.elision(options);
        shown(cx, self, &elided, edge, edge.max(1)).map(|(_, items)| items)
    }

    /// As [`Array::array2string`], with `words` as for [`Array::repr_with`].
    pub fn array2string_with(
        &self,
        cx: &mut dyn Context,
        options: &PrintOptions,
        [separator, prefix, suffix]: [&str; 3],
        words: Option<&[String]>,
    ) -> Result<String> {
        if options.precision > MAX_PRECISION {
            bail!(Value, "a precision of {} is too large to print; the most is {MAX_PRECISION}", options.precision);
        } else if self.size() == 0 {
            return Ok("[]".into());
        }
        let (edge, elided) = self.elision(options);
        // Even with no edge items, NumPy shows the last one, and fits the format to them all.
        let (shape, items) = shown(cx, self, &elided, edge, edge.max(1))?;
        let all = (edge == 0).then(|| shown(cx, self, &PerAxis::from_elem(false, self.rank()), 0, 0)).transpose()?;
        let column = match words {
            Some(words) => Column::Given(words.iter()),
            None => Column::new(cx, all.as_ref().map_or(&items, |all| &all.1), self.rank(), options)?,
        };
        let mut page = Page { text: Text::default(), column, separator, shape, elided, edge, pace: Pace::default() };
        let width = options.line_width.min(isize::MAX as usize) as isize - suffix.chars().count() as isize;
        page.block(cx, &items, 0, prefix.chars().count() + 1, width)?;
        Ok(page.text.into_string())
    }
}

/// The shape and the items that are left when elided axes keep only their first `head` and last `tail`.
fn shown(
    cx: &mut dyn Context,
    array: &Array,
    elided: &[bool],
    head: usize,
    tail: usize,
) -> Result<(PerAxis<usize>, Scratch<Scalar>)> {
    let shape: PerAxis<_> =
        array.shape().iter().zip(elided).map(|(&len, &cut)| if cut { head + tail } else { len }).collect();
    let (mut items, mut pace) = (Scratch::new(cx, shape.iter().product(), Scalar::new(false))?, Pace::default());
    let mut position = PerAxis::from_elem(0, shape.len());
    for (mut number, item) in items.iter_mut().enumerate() {
        for (axis, &len) in shape.iter().enumerate().rev() {
            let index = number % len;
            position[axis] = index as isize - if elided[axis] && index >= head { len as isize } else { 0 };
            number /= len;
        }
        *item = array.get(&position)?;
        pace.advance(cx, 1)?;
    }
    Ok((shape, items))
}

struct Page<'a> {
    text: Text,
    column: Column<'a>,
    separator: &'a str,
    /// Of the items that are shown.
    shape: PerAxis<usize>,
    elided: PerAxis<bool>,
    edge: usize,
    pace: Pace,
}

impl Page<'_> {
    /// Writes the items of `axis` and those after it. Lines after the first are indented, and may end at `width`.
    fn block(
        &mut self,
        cx: &mut dyn Context,
        items: &[Scalar],
        axis: usize,
        indent: usize,
        width: isize,
    ) -> Result<()> {
        let Some(&len) = self.shape.get(axis) else {
            return self.text.push(cx, &self.column.text(items[0]));
        };
        let mut parts = items.chunks(items.len() / len);
        let gap = self.elided[axis].then_some(self.edge);
        let parts =
            (0..len + usize::from(gap.is_some())).map(|index| if gap == Some(index) { None } else { parts.next() });
        self.text.push(cx, "[")?;
        if axis + 1 == self.shape.len() {
            self.row(cx, parts, indent, width)?;
        } else {
            let breaks = "\n".repeat(self.shape.len() - axis - 1);
            let between = format!("{}{breaks}{}", self.separator.trim_end(), " ".repeat(indent));
            for (index, part) in parts.enumerate() {
                self.text.push(cx, if index == 0 { "" } else { &between })?;
                match part {
                    Some(items) => self.block(cx, items, axis + 1, indent + 1, width - 1)?,
                    None => self.text.push(cx, "...")?,
                }
            }
        }
        self.text.push(cx, "]")
    }

    fn row<'s>(
        &mut self,
        cx: &mut dyn Context,
        parts: impl Iterator<Item = Option<&'s [Scalar]>>,
        indent: usize,
        width: isize,
    ) -> Result<()> {
        // Room is kept for the separator or the bracket that follows each word.
        let width = width - self.separator.trim_end().chars().count().max(1) as isize;
        let mut used = indent;
        for (index, part) in parts.enumerate() {
            let word = part.map_or_else(|| "...".into(), |item| self.column.text(item[0]));
            if index > 0 {
                self.text.push(cx, self.separator)?;
                used += self.separator.chars().count();
                if (used + word.chars().count()) as isize > width {
                    self.text.trim_end();
                    self.text.push(cx, &format!("\n{}", " ".repeat(indent)))?;
                    used = indent;
                }
            }
            self.text.push(cx, &word)?;
            used += word.chars().count();
            self.pace.advance(cx, 16 + word.len())?;
        }
        Ok(())
    }
}
