//! Unification of types, within one function.
//!
//! Invariant: the only compound type is the array, so a term is a leaf and a count, and nothing here recurses.

use crate::dialects::whistle::types::{Scalar, Type};

/// A set of types: one bit for each scalar, and one for all arrays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Family(u16);

impl Family {
    pub const ANY: Self = Self(u16::MAX);
    const ARRAY: Self = Self(1 << 15);
    pub const BOOL: Self = Self::of(Scalar::Bool);
    pub const INTEGER: Self = Self::of(Scalar::I32).and(Scalar::I64).and(Scalar::U32).and(Scalar::U64);
    pub const FLOAT: Self = Self::of(Scalar::F32).and(Scalar::F64);
    pub const NUMBER: Self = Self(Self::INTEGER.0 | Self::FLOAT.0);
    pub const ADDABLE: Self = Self::NUMBER.and(Scalar::Str);
    pub const CONVERTIBLE: Self = Self::NUMBER.and(Scalar::Char).and(Scalar::Bool);
    pub const SEQUENCE: Self = Self::ARRAY.and(Scalar::Str);

    const fn of(scalar: Scalar) -> Self {
        Self(1 << scalar as u16)
    }

    const fn and(self, scalar: Scalar) -> Self {
        Self(self.0 | Self::of(scalar).0)
    }

    fn meet(self, other: Self) -> Option<Self> {
        (self.0 & other.0 != 0).then_some(Self(self.0 & other.0))
    }

    fn has(self, scalar: Scalar) -> bool {
        scalar == Scalar::Host || self.meet(Self::of(scalar)).is_some()
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::BOOL => "a bool",
            Self::INTEGER => "an integer",
            Self::FLOAT => "a float",
            Self::NUMBER => "a number",
            Self::ADDABLE => "a number or a str",
            Self::CONVERTIBLE => "a number, a char or a bool",
            Self::SEQUENCE => "an array or a str",
            _ => "a value",
        }
    }
}

/// A type that may still be open.
#[derive(Clone, Copy)]
pub struct Term {
    leaf: Leaf,
    rank: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Leaf {
    Known(Scalar),
    Unknown(usize),
}

impl Term {
    pub fn array(self) -> Self {
        Self { rank: self.rank + 1, ..self }
    }
}

impl<T: Into<Type>> From<T> for Term {
    fn from(known: T) -> Self {
        let Type { scalar, rank } = known.into();
        Self { leaf: Leaf::Known(scalar), rank }
    }
}

struct Unknown {
    /// What it has been found to be. Until then, the other fields describe its whole group.
    solution: Option<Term>,
    family: Family,
    has_wide_literal: bool,
    is_from_host: bool,
    /// The smaller group joins the larger, which keeps chains of solutions short.
    group_size: usize,
}

#[derive(Default)]
pub struct Inference {
    unknowns: Vec<Unknown>,
}

impl Inference {
    pub fn open(&mut self, family: Family) -> Term {
        self.add(family, false, false)
    }

    pub fn integer_literal(&mut self, value: i128) -> Term {
        self.add(Family::NUMBER, !Scalar::I32.holds(value), false)
    }

    pub fn host_value(&mut self) -> Term {
        self.add(Family::ANY, false, true)
    }

    fn add(&mut self, family: Family, has_wide_literal: bool, is_from_host: bool) -> Term {
        self.unknowns.push(Unknown { solution: None, family, has_wide_literal, is_from_host, group_size: 1 });
        Term { leaf: Leaf::Unknown(self.unknowns.len() - 1), rank: 0 }
    }

    fn resolve(&self, mut term: Term) -> Term {
        while let Leaf::Unknown(id) = term.leaf
            && let Some(solution) = self.unknowns[id].solution
        {
            term = Term { leaf: solution.leaf, rank: term.rank + solution.rank };
        }
        term
    }

    /// Narrows `term` to `family`. Returns whether that is possible.
    pub fn require(&mut self, term: Term, family: Family) -> bool {
        match self.resolve(term) {
            Term { rank: 1.., .. } => family.meet(Family::ARRAY).is_some(),
            Term { leaf: Leaf::Known(scalar), .. } => family.has(scalar),
            Term { leaf: Leaf::Unknown(id), .. } => {
                let unknown = &mut self.unknowns[id];
                unknown.family.meet(family).map(|narrowed| unknown.family = narrowed).is_some()
            }
        }
    }

    /// Makes two types the same. Returns whether that is possible.
    pub fn unify(&mut self, a: Term, b: Term) -> bool {
        let (a, b) = (self.resolve(a), self.resolve(b));
        if a.leaf == b.leaf {
            return a.rank == b.rank;
        }
        let yields_first = |term: &Term| match term.leaf {
            Leaf::Unknown(id) => (term.rank, self.unknowns[id].group_size),
            Leaf::Known(_) => (term.rank, usize::MAX),
        };
        let (open, other) = if yields_first(&a) <= yields_first(&b) { (a, b) } else { (b, a) };
        let Leaf::Unknown(id) = open.leaf else { return false };
        let solution = Term { rank: other.rank - open.rank, ..other };
        let Unknown { family, has_wide_literal, is_from_host, group_size, .. } = self.unknowns[id];
        if !self.require(solution, family) {
            return false;
        }
        if let Leaf::Unknown(root) = solution.leaf {
            let root = &mut self.unknowns[root];
            root.has_wide_literal |= has_wide_literal;
            root.is_from_host |= is_from_host;
            root.group_size += group_size;
        }
        self.unknowns[id].solution = Some(solution);
        true
    }

    /// The type of the elements, if `term` can be an array.
    pub fn element(&mut self, term: Term) -> Option<Term> {
        let element = self.open(Family::ANY);
        self.unify(term, element.array()).then_some(element)
    }

    /// Makes the type an integer, or an array of them, if nothing but integer literals has shaped it.
    pub fn prefer_integer(&mut self, term: Term) {
        if let Leaf::Unknown(id) = self.resolve(term).leaf
            && let Unknown { family: family @ Family::NUMBER, is_from_host: false, .. } = &mut self.unknowns[id]
        {
            *family = Family::INTEGER;
        }
    }

    /// The type, with the default for whatever is still open.
    pub fn settle(&self, term: Term) -> Type {
        let Term { leaf, rank } = self.resolve(term);
        let scalar = match leaf {
            Leaf::Known(scalar) => scalar,
            Leaf::Unknown(id) => {
                let Unknown { family, has_wide_literal, is_from_host, .. } = self.unknowns[id];
                match (family.has(Scalar::I32), family.has(Scalar::F64)) {
                    (true, true) | (false, false) if is_from_host => Scalar::Host,
                    (true, _) if has_wide_literal || is_from_host => Scalar::I64,
                    (true, _) => Scalar::I32,
                    (_, true) => Scalar::F64,
                    _ if family.has(Scalar::Bool) => Scalar::Bool,
                    _ => Scalar::Str,
                }
            }
        };
        Type { scalar, rank }
    }

    pub fn describe(&self, term: Term) -> String {
        match self.resolve(term) {
            Term { leaf: Leaf::Unknown(id), rank: 0 } => self.unknowns[id].family.description().into(),
            Term { leaf: Leaf::Unknown(id), .. } if self.unknowns[id].family == Family::ANY => "an array".into(),
            _ => self.settle(term).to_string(),
        }
    }
}
