//! Which registers hold a value that is still needed.
//!
//! Invariant: a register that a reachable exception handler reads is live throughout the code that it covers.

use smallvec::{SmallVec, smallvec};

use super::{Op, Pc, Proto, Reg};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegSet(SmallVec<[u64; 2]>);

impl RegSet {
    pub fn empty(register_count: u32) -> Self {
        Self(smallvec![0; (register_count as usize).div_ceil(64)])
    }

    pub fn contains(&self, reg: Reg) -> bool {
        self.0[reg.index() / 64] >> (reg.0 % 64) & 1 == 1
    }

    pub fn insert(&mut self, reg: Reg) {
        self.0[reg.index() / 64] |= 1 << (reg.0 % 64);
    }

    pub fn remove(&mut self, reg: Reg) {
        self.0[reg.index() / 64] &= !(1 << (reg.0 % 64));
    }

    pub fn add_all(&mut self, other: &RegSet) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }

    pub fn iter(&self) -> impl Iterator<Item = Reg> + '_ {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let nonzero = |bits: u64| (bits != 0).then_some(bits);
            std::iter::successors(nonzero(word), move |bits| nonzero(bits & (bits - 1)))
                .map(move |bits| Reg(index as u32 * 64 + bits.trailing_zeros()))
        })
    }
}

/// The registers that are live before each opcode. Preloaded constants are never counted.
#[derive(Debug)]
pub struct Liveness(Vec<RegSet>);

impl Liveness {
    pub fn of(proto: &Proto) -> Self {
        let mut live = Self(vec![RegSet::empty(proto.register_count); proto.ops.len() + 1]);
        let mut changed = true;
        while changed {
            changed = false;
            for pc in (0..proto.ops.len() as Pc).rev() {
                let before = live.flow(proto, pc);
                changed |= before != live.0[pc as usize];
                live.0[pc as usize] = before;
            }
        }
        live
    }

    pub fn before(&self, pc: Pc) -> &RegSet {
        &self.0[pc as usize]
    }

    fn flow(&self, proto: &Proto, pc: Pc) -> RegSet {
        let op = &proto.ops[pc as usize];
        let mut live = RegSet::empty(proto.register_count);
        let mut exhausted = None;
        if let Op::IterNext { when, target, .. } = *op {
            let (with_item, without) = if when { (target, pc + 1) } else { (pc + 1, target) };
            live.add_all(self.before(with_item));
            exhausted = Some(without);
        } else {
            let successors = op.falls_through().then_some(pc + 1).into_iter().chain(op.jump_target());
            successors.for_each(|successor| live.add_all(self.before(successor)));
        }
        op.each_write(|reg| live.remove(reg));
        // Along these edges the opcode has written nothing.
        for successor in exhausted.into_iter().chain(proto.handler_at(pc)) {
            live.add_all(self.before(successor));
        }
        op.each_read(|reg| {
            if proto.preloaded_in(reg).is_none() {
                live.insert(reg);
            }
        });
        live
    }
}
