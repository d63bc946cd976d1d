//! How Zing's types are held. An Array is a list and an element an instance; Colors and Ranges are described here.

use crate::runtime::{BuiltinType, Foreign, GcRef, Value, View};
use crate::syntax::ast::Literal;
use crate::syntax::operators::Kind;

/// The types that are not elements, each with the engine's test for it if there is one.
pub const VALUE_TYPES: [(&str, Option<Kind>); 7] = [
    ("Int", Some(Kind::Int)),
    ("Float", Some(Kind::Float)),
    ("Bool", Some(Kind::Bool)),
    ("String", Some(Kind::Str)),
    ("Array", Some(Kind::List)),
    ("Color", None),
    ("Range", None),
];

pub fn is_value_type(name: &str) -> bool {
    VALUE_TYPES.iter().any(|&(known, _)| known == name)
}

/// `0xrrggbb`. As a value it is three bytes, which makes a color literal a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Color(pub u32);

impl Color {
    pub const NAMED: [(&str, Color); 10] = [
        ("black", Color(0x000000)),
        ("white", Color(0xffffff)),
        ("red", Color(0xff0000)),
        ("green", Color(0x008000)),
        ("blue", Color(0x0000ff)),
        ("yellow", Color(0xffff00)),
        ("cyan", Color(0x00ffff)),
        ("magenta", Color(0xff00ff)),
        ("gray", Color(0x808080)),
        ("orange", Color(0xffa500)),
    ];

    /// Reads what follows the `#`.
    pub fn parse(spelling: &str) -> Option<Self> {
        match (spelling.len(), u32::from_str_radix(spelling, 16)) {
            (6, Ok(rgb)) => Some(Self(rgb)),
            (3, Ok(short)) => Some(Self(((short & 0xf00) << 8 | (short & 0xf0) << 4 | short & 0xf) * 0x11)),
            _ => Self::NAMED.iter().find(|&&(name, _)| name == spelling).map(|&(_, color)| color),
        }
    }

    pub fn literal(self) -> Literal {
        Literal::Bytes(self.0.to_be_bytes()[1..].into())
    }

    pub fn of(value: Value) -> Option<Self> {
        let [red, green, blue] = *value.as_array()?.as_bytes()? else { return None };
        Some(Self(u32::from_be_bytes([0, red, green, blue])))
    }
}

/// A range that is used as a value. One that is written in the head of a `for` is never made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Range {
    pub start: i64,
    pub end: i64,
    pub is_closed: bool,
}

impl Range {
    pub fn operator(is_closed: bool) -> &'static str {
        if is_closed { "..." } else { "..<" }
    }
}

impl Foreign for Range {
    fn builtin_type(&self) -> &'static BuiltinType {
        static RANGE: BuiltinType = BuiltinType { name: "Range", base: None, constructor: None, methods: &[] };
        &RANGE
    }
}

pub fn type_name(value: Value) -> GcRef<str> {
    GcRef::from(match value.view() {
        View::None => "Null",
        View::Bool(_) => "Bool",
        View::Int(_) => "Int",
        View::Float(_) => "Float",
        View::Str(_) => "String",
        View::List(_) => "Array",
        View::Instance(element) => return element.class().name().text(),
        _ if Color::of(value).is_some() => "Color",
        _ if value.downcast::<Range>().is_some() => "Range",
        _ => "HostValue",
    })
}
