//! A parsed pattern. The flags have been applied, so each node means the same wherever it stands.

use super::class::Set;
use super::folding::Folding;

/// The upper count of a repeat that has none.
pub const UNBOUNDED: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    Start,
    LineStart,
    End,
    /// The end, or before a line break that ends the text.
    LastLineEnd,
    LineEnd,
    Boundary {
        is_unicode: bool,
        is_wanted: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Greed {
    Greedy,
    Lazy,
    Possessive,
}

#[derive(Clone, Copy)]
pub struct Count {
    pub min: u32,
    pub max: u32,
    pub greed: Greed,
}

pub enum Kind {
    Literal(char),
    Set(Box<Set>),
    Anchor(Anchor),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Group(u32, Box<Node>),
    Atomic(Box<Node>),
    Repeat(Count, Box<Node>),
    Look {
        is_behind: bool,
        is_negative: bool,
        body: Box<Node>,
    },
    Reference(u32, Folding),
    /// A group, and what to match if it has matched and if it has not.
    Conditional(u32, Box<[Node; 2]>),
}

/// The fewest and the most characters that something can match.
pub type Width = (u64, u64);

pub struct Node {
    pub kind: Kind,
    pub width: Width,
}

impl Node {
    /// `groups` has the width of each group that is closed.
    pub fn new(kind: Kind, groups: &[Option<Width>]) -> Self {
        let either = |nodes: &[Node]| {
            nodes.iter().fold((u64::MAX, 0), |(min, max), node| (node.width.0.min(min), node.width.1.max(max)))
        };
        let width = match &kind {
            Kind::Literal(_) | Kind::Set(_) => (1, 1),
            Kind::Anchor(_) | Kind::Look { .. } => (0, 0),
            Kind::Sequence(nodes) => nodes
                .iter()
                .fold((0, 0), |(min, max), node| (node.width.0.saturating_add(min), node.width.1.saturating_add(max))),
            Kind::Choice(nodes) => either(nodes),
            Kind::Conditional(_, nodes) => either(&nodes[..]),
            Kind::Group(_, body) | Kind::Atomic(body) => body.width,
            Kind::Repeat(count, body) => {
                let most = if count.max == UNBOUNDED { u64::MAX } else { count.max.into() };
                (body.width.0.saturating_mul(count.min.into()), body.width.1.saturating_mul(most))
            }
            Kind::Reference(group, _) => groups[*group as usize].unwrap_or((0, u64::MAX)),
        };
        Self { kind, width }
    }
}

pub struct Tree {
    pub root: Node,
    pub is_str: bool,
    /// With those that the pattern sets or implies.
    pub flags: u32,
    /// It counts the whole match, which is group 0.
    pub group_count: usize,
    /// In order of number.
    pub names: Vec<(String, u32)>,
}
