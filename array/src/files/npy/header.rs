//! The header of a `.npy` file: a Python dict with three keys, which is parsed and never evaluated.

use super::ByteOrder;
use crate::error::{Tuple, bail, error};
use crate::{DType, Error, Order, PerAxis, Result};

/// NumPy leaves room for the slowest axis to grow to this many digits in place.
const GROWTH_DIGITS: usize = 21;

pub struct Header {
    pub dtype: DType,
    pub byte_order: ByteOrder,
    pub order: Order,
    pub shape: PerAxis<usize>,
}

impl Header {
    pub fn to_text(&self) -> String {
        let Self { dtype, shape, .. } = self;
        let mark = match self.byte_order {
            _ if dtype.size() == 1 => '|',
            ByteOrder::Little => '<',
            ByteOrder::Big => '>',
        };
        let (fortran, slowest) = if self.order == Order::F { ("True", shape.last()) } else { ("False", shape.first()) };
        let room = " ".repeat(slowest.map_or(0, |len| GROWTH_DIGITS - len.to_string().len()));
        let (kind, size, shape) = (dtype.kind().code(), dtype.size(), Tuple(shape));
        format!("{{'descr': '{mark}{kind}{size}', 'fortran_order': {fortran}, 'shape': {shape}, }}{room}")
    }

    pub fn parse(text: &[u8]) -> Result<Self> {
        let mut parser = Parser { text, rest: text };
        let (mut description, mut order, mut shape) = (None, None, None);
        parser.expect("{")?;
        while !parser.eat("}") {
            let key = parser.string()?;
            parser.expect(":")?;
            match key {
                "descr" if parser.eat("[") || parser.eat("(") => {
                    bail!(Unsupported, "the .npy file holds records, and structured dtypes are not supported")
                }
                "descr" => description = Some(parser.string()?),
                "fortran_order" if parser.eat("True") => order = Some(Order::F),
                "fortran_order" if parser.eat("False") => order = Some(Order::C),
                "fortran_order" => return Err(parser.expected("True or False")),
                "shape" => shape = Some(parser.shape()?),
                _ => bail!(Value, "the .npy header is damaged: it has the unknown key '{}'", key.escape_debug()),
            }
            if !parser.eat(",") {
                parser.expect("}")?;
                break;
            }
        }
        if !parser.rest.trim_ascii().is_empty() {
            return Err(parser.expected("only padding"));
        }
        let missing = |key| error!(Value, "the .npy header is damaged: it lacks the key '{key}'");
        let (dtype, byte_order) = parse_dtype(description.ok_or_else(|| missing("descr"))?)?;
        let order = order.ok_or_else(|| missing("fortran_order"))?;
        Ok(Self { dtype, byte_order, order, shape: shape.ok_or_else(|| missing("shape"))? })
    }
}

fn parse_dtype(description: &str) -> Result<(DType, ByteOrder)> {
    let (byte_order, name) = match description.split_at_checked(1) {
        Some(("<", name)) => (ByteOrder::Little, name),
        Some((">", name)) => (ByteOrder::Big, name),
        Some(("=" | "|", name)) => (ByteOrder::NATIVE, name),
        _ => (ByteOrder::NATIVE, description),
    };
    let shown = description.escape_debug();
    let contents = match (DType::from_name(name), name.as_bytes()) {
        (Some(dtype), _) => return Ok((dtype, byte_order)),
        (_, [b'O', ..]) => {
            bail!(Value, "Object arrays cannot be loaded: they are pickled, and unpickling could run any code")
        }
        (_, [b'U' | b'S', b'0'..=b'9', ..]) => "strings",
        (_, [b'M' | b'm', b'8', ..]) => "dates or durations",
        (_, [b'V', b'0'..=b'9', ..]) => "raw bytes",
        (_, b"f12" | b"f16" | b"c24" | b"c32") => "long doubles",
        _ => bail!(Value, "the .npy header is damaged: '{shown}' is not a dtype"),
    };
    bail!(Unsupported, "the .npy file holds {contents}, and the dtype '{shown}' is not supported")
}

struct Parser<'a> {
    text: &'a [u8],
    rest: &'a [u8],
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> Error {
        let (place, text) = (self.text.len() - self.rest.len(), self.text.trim_ascii_end());
        let shown = text[..text.len().min(200)].escape_ascii().to_string().replace("\\'", "'");
        error!(Value, "the .npy header is damaged: expected {what} at byte {place} of {shown}")
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_ascii_start();
        self.rest.strip_prefix(token.as_bytes()).inspect(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("'{token}'"))) }
    }

    /// The text up to the first byte that is not `wanted`.
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.iter().take_while(|&&b| b.is_ascii() && wanted(b)).count());
        str::from_utf8(taken).expect("it is ASCII")
    }

    fn string(&mut self) -> Result<&'a str> {
        // Python 2 marked some strings.
        self.eat("u");
        let quote = ["'", "\""].into_iter().find(|quote| self.eat(quote)).ok_or_else(|| self.expected("a string"))?;
        let contents = self.take_while(|byte| byte != quote.as_bytes()[0]);
        self.expect(quote)?;
        Ok(contents)
    }

    fn shape(&mut self) -> Result<PerAxis<usize>> {
        let mut shape = PerAxis::new();
        self.expect("(")?;
        while !self.eat(")") {
            let length = self.take_while(|byte| byte.is_ascii_digit()).parse();
            shape.push(length.map_err(|_| self.expected("a length from 0 to 2**63"))?);
            // Python 2 marked long integers.
            self.eat("L");
            if shape.len() > 1 && self.eat(")") {
                break;
            }
            self.expect(",")?;
        }
        Ok(shape)
    }
}
