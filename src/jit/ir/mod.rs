//! The typed SSA IR.
//!
//! Each value has a script type, which is a set of tags, and a machine type. A script value with one tag is held unboxed,
//! and one with several as a tag and a payload; the conversions between the two are implicit.
//!
//! Invariants, which [`verify`] checks:
//! - A definition dominates its uses. Constants belong to no block.
//! - Each instruction obeys its [`signature`].
//! - A loop has one entry edge, from a block with no other successor, and one back edge.
//!
//! One more rests on the builder and the passes: an instruction that is safe only because of an earlier check names that
//! check as its `after`.

pub mod cfg;
pub mod field;
pub mod layout;
pub mod loops;
pub mod memory;
mod opcode;
mod print;
pub mod repr;
pub mod signature;
pub mod state;
pub mod verify;

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use opcode::{Cond, Constant, FloatOp, IntOp, Opcode, VectorOp};

use crate::runtime::{Tag, TypeSet, Value};
use layout::Layout;
use memory::Effects;
use repr::{Repr, Type};
use signature::Operand;
use state::{Cause, FrameShape, Place};

/// An instruction, and the value that it defines.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Val(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Block(pub u32);

pub type Args = SmallVec<[Val; 3]>;

/// A way out of compiled code.
#[derive(Clone, Copy)]
pub struct Exit {
    /// The `Snapshot` that the interpreter resumes from.
    pub state: Val,
    pub cause: Cause,
}

#[derive(Clone)]
pub struct Inst {
    pub op: Opcode,
    pub args: Args,
    /// Empty unless it gives a script value or an address.
    pub ty: TypeSet,
    pub repr: Repr,
    pub after: Option<Val>,
    pub exit: Option<Exit>,
    /// The opcode that it was built for, while a journal is kept.
    pub origin: Option<Place>,
}

#[derive(Clone)]
pub struct Edge {
    pub to: Block,
    pub args: Vec<Val>,
}

#[derive(Clone, Default)]
pub enum Terminator {
    /// The block is unfinished, or can never run.
    #[default]
    Unreachable,
    Jump(Edge),
    /// Takes the first edge if the condition holds.
    Branch(Val, [Edge; 2]),
    Return(Val),
    Exit(Exit),
}

#[derive(Clone, Default)]
pub struct BlockData {
    pub params: Vec<Val>,
    pub insts: Vec<Val>,
    pub end: Terminator,
    pub is_cold: bool,
}

#[derive(Default)]
pub struct Graph {
    insts: Vec<Inst>,
    blocks: Vec<BlockData>,
    constants: FxHashMap<(Constant, Repr), Val>,
    pub layouts: Vec<Layout>,
    /// For each `Snapshot`, its frames from the outermost in.
    pub frame_shapes: Vec<Vec<FrameShape>>,
    /// For each call of compiled code or of a host's function, what it takes.
    pub callees: Vec<Vec<Operand>>,
    /// The variables and attributes of each alias class, for listings only.
    pub names: Vec<(Effects, String)>,
}

impl Inst {
    fn new(op: Opcode, args: &[Val], Type { script: ty, repr }: Type) -> Self {
        Self { op, args: args.into(), ty, repr, after: None, exit: None, origin: None }
    }

    pub fn full_type(&self) -> Type {
        Type { script: self.ty, repr: self.repr }
    }

    pub fn set_type(&mut self, new: Type) {
        (self.ty, self.repr) = (new.script, new.repr);
    }

    /// Everything that must be defined before it.
    pub fn inputs(&self) -> impl Iterator<Item = Val> + '_ {
        self.args.iter().copied().chain(self.after).chain(self.exit.map(|exit| exit.state))
    }

    pub fn inputs_mut(&mut self) -> impl Iterator<Item = &mut Val> {
        self.args.iter_mut().chain(&mut self.after).chain(self.exit.as_mut().map(|exit| &mut exit.state))
    }
}

impl Edge {
    pub fn to(to: Block) -> Self {
        Self { to, args: Vec::new() }
    }
}

impl Terminator {
    pub fn edges(&self) -> &[Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_ref(edge),
            Self::Branch(_, edges) => edges,
            _ => &[],
        }
    }

    pub fn edges_mut(&mut self) -> &mut [Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_mut(edge),
            Self::Branch(_, edges) => edges,
            _ => &mut [],
        }
    }

    /// The input that is not an edge's argument.
    pub fn operand(&self) -> Option<Val> {
        match *self {
            Self::Branch(value, _) | Self::Return(value) | Self::Exit(Exit { state: value, .. }) => Some(value),
            _ => None,
        }
    }

    pub fn inputs(&self) -> impl Iterator<Item = Val> + '_ {
        self.operand().into_iter().chain(self.edges().iter().flat_map(|edge| edge.args.iter().copied()))
    }

    pub fn each_input(&mut self, mut visit: impl FnMut(&mut Val)) {
        if let Self::Branch(value, _) | Self::Return(value) | Self::Exit(Exit { state: value, .. }) = self {
            visit(value);
        }
        self.edges_mut().iter_mut().flat_map(|edge| &mut edge.args).for_each(visit);
    }
}

impl Graph {
    pub const ENTRY: Block = Block(0);

    pub fn value_count(&self) -> usize {
        self.insts.len()
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub fn new_block(&mut self) -> Block {
        self.blocks.push(BlockData::default());
        Block(self.blocks.len() as u32 - 1)
    }

    /// An instruction of the type that its signature gives it.
    pub fn inst(&self, op: Opcode, args: &[Val]) -> Inst {
        let mut inst = Inst::new(op, args, Type::NEVER);
        inst.set_type(self.infer(&inst));
        inst
    }

    /// Gives an instruction its number. It is in no block yet.
    pub fn add(&mut self, inst: Inst) -> Val {
        self.insts.push(inst);
        Val(self.insts.len() as u32 - 1)
    }

    pub fn append(&mut self, block: Block, inst: Inst) -> Val {
        let value = self.add(inst);
        self[block].insts.push(value);
        value
    }

    pub fn add_param(&mut self, block: Block, own: impl Into<Type>) -> Val {
        let param = self.add(Inst::new(Opcode::Param, &[], own.into()));
        self[block].params.push(param);
        param
    }

    pub fn constant(&mut self, value: impl Into<Value>) -> Val {
        let value = value.into();
        self.intern(value, value.tag().into())
    }

    pub fn address(&mut self, address: usize) -> Val {
        self.intern(Value::int(address as i64), Type::ADDRESS)
    }

    /// An integer or an address, whichever `like` is.
    pub fn word_like(&mut self, like: Type, word: usize) -> Val {
        if like == Type::ADDRESS { self.address(word) } else { self.constant(word as i64) }
    }

    fn intern(&mut self, value: Value, own: Type) -> Val {
        let key = (Constant(value), own.repr);
        if let Some(&known) = self.constants.get(&key) {
            return known;
        }
        let value = self.add(Inst::new(Opcode::Const(key.0), &[], own));
        self.constants.insert(key, value);
        value
    }

    pub fn constants(&self) -> impl Iterator<Item = Value> + '_ {
        self.constants.keys().map(|(constant, _)| constant.0)
    }

    pub fn as_constant(&self, value: Val) -> Option<Value> {
        if let Opcode::Const(constant) = self[value].op { Some(constant.0) } else { None }
    }

    pub fn as_int(&self, value: Val) -> Option<i64> {
        self.as_constant(value)?.as_int()
    }

    pub fn tag(&self, value: Val) -> Option<Tag> {
        self[value].ty.single()
    }

    /// The arguments, if `value` is defined by `op`.
    pub fn made_by(&self, value: Val, op: Opcode) -> Option<&[Val]> {
        (self[value].op == op).then_some(&self[value].args)
    }

    /// Makes `from` pass `value` to the newest parameter of `to`.
    pub fn pass_argument(&mut self, from: Block, to: Block, value: Val) {
        let wanted = self[to].params.len();
        let edges = self[from].end.edges_mut().iter_mut();
        edges.filter(|edge| edge.to == to && edge.args.len() < wanted).for_each(|edge| edge.args.push(value));
    }
}

macro_rules! indexes {
    ($($id:ident => $field:ident: $data:ident;)*) => {$(
        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Graph {
            type Output = $data;

            fn index(&self, id: $id) -> &$data {
                &self.$field[id.index()]
            }
        }

        impl IndexMut<$id> for Graph {
            fn index_mut(&mut self, id: $id) -> &mut $data {
                &mut self.$field[id.index()]
            }
        }
    )*};
}

indexes! {
    Val => insts: Inst;
    Block => blocks: BlockData;
}
