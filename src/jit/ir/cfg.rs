//! The shape of the control flow: order, predecessors, dominators and loops. Any change to an edge outdates it.

use super::{Block, Graph, Val};

pub struct Loop {
    pub header: Block,
    pub preheader: Block,
    pub latch: Block,
    /// In reverse postorder, inner loops included.
    pub blocks: Vec<Block>,
}

impl Loop {
    /// Its parameters and instructions.
    pub fn values<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = Val> + 'a {
        self.blocks.iter().flat_map(|&block| graph[block].params.iter().chain(&graph[block].insts).copied())
    }

    pub fn is_innermost(&self, cfg: &Cfg) -> bool {
        !self.blocks[1..].iter().any(|&block| cfg.is_loop_header(block))
    }
}

pub struct Cfg {
    /// The reachable blocks in reverse postorder. A branch's first successor comes before its second where it can.
    pub order: Vec<Block>,
    rank: Vec<u32>,
    predecessors: Vec<Vec<Block>>,
    dominator: Vec<Block>,
}

const UNREACHABLE: u32 = u32::MAX;

impl Cfg {
    pub fn of(graph: &Graph) -> Self {
        let count = graph.block_count();
        let mut cfg = Self {
            order: reverse_postorder(graph),
            rank: vec![UNREACHABLE; count],
            predecessors: vec![Vec::new(); count],
            dominator: vec![Graph::ENTRY; count],
        };
        for (rank, &block) in cfg.order.iter().enumerate() {
            cfg.rank[block.index()] = rank as u32;
            graph[block].end.edges().iter().for_each(|edge| cfg.predecessors[edge.to.index()].push(block));
        }
        // The graph is reducible, so back edges never matter and one sweep is enough.
        for &block in &cfg.order[1..] {
            let forward = cfg.predecessors(block).iter().copied().filter(|&from| !cfg.is_back_edge(from, block));
            let dominator = forward.reduce(|a, b| cfg.common_dominator(a, b));
            cfg.dominator[block.index()] = dominator.expect("a reachable block has a forward edge");
        }
        cfg
    }

    pub fn rank(&self, block: Block) -> u32 {
        self.rank[block.index()]
    }

    /// In reverse postorder, so a loop's latch comes last. A block with two edges here is listed twice.
    pub fn predecessors(&self, block: Block) -> &[Block] {
        &self.predecessors[block.index()]
    }

    pub fn dominator(&self, block: Block) -> Block {
        self.dominator[block.index()]
    }

    pub fn is_back_edge(&self, from: Block, to: Block) -> bool {
        self.rank(to) <= self.rank(from)
    }

    pub fn is_loop_header(&self, block: Block) -> bool {
        self.predecessors(block).last().is_some_and(|&from| self.is_back_edge(from, block))
    }

    pub fn dominates(&self, above: Block, mut block: Block) -> bool {
        while self.rank(block) > self.rank(above) {
            block = self.dominator(block);
        }
        block == above
    }

    pub fn common_dominator(&self, mut a: Block, mut b: Block) -> Block {
        while a != b {
            if self.rank(a) > self.rank(b) { a = self.dominator(a) } else { b = self.dominator(b) }
        }
        a
    }

    /// Inner loops come before the loops around them.
    pub fn loops(&self) -> Vec<Loop> {
        self.order.iter().rev().filter_map(|&header| self.loop_at(header)).collect()
    }

    pub fn loop_at(&self, header: Block) -> Option<Loop> {
        let &[preheader, latch] = self.predecessors(header) else { return None };
        if !self.is_back_edge(latch, header) {
            return None;
        }
        let mut is_inside = vec![false; self.rank.len()];
        is_inside[header.index()] = true;
        let (mut blocks, mut pending) = (vec![header], vec![latch]);
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut is_inside[block.index()], true) {
                blocks.push(block);
                pending.extend(self.predecessors(block));
            }
        }
        blocks.sort_unstable_by_key(|&block| self.rank(block));
        Some(Loop { header, preheader, latch, blocks })
    }

    /// The innermost loop that a block is in.
    pub fn loop_around(&self, block: Block) -> Option<Loop> {
        let above = std::iter::successors(Some(block), |&below| (below != Graph::ENTRY).then(|| self.dominator(below)));
        above.filter_map(|header| self.loop_at(header)).find(|found| found.blocks.contains(&block))
    }

    /// Every reachable block, each directly followed by the blocks that it dominates, which are in reverse postorder.
    pub fn dominator_preorder(&self) -> Vec<Block> {
        let mut children = vec![Vec::new(); self.rank.len()];
        self.order[1..].iter().rev().for_each(|&block| children[self.dominator(block).index()].push(block));
        let (mut order, mut pending) = (Vec::with_capacity(self.order.len()), vec![Graph::ENTRY]);
        while let Some(block) = pending.pop() {
            order.push(block);
            pending.append(&mut children[block.index()]);
        }
        order
    }
}

fn reverse_postorder(graph: &Graph) -> Vec<Block> {
    let mut seen = vec![false; graph.block_count()];
    let (mut order, mut path) = (Vec::new(), vec![(Graph::ENTRY, 0)]);
    seen[Graph::ENTRY.index()] = true;
    while let Some((block, taken)) = path.last_mut() {
        let Some(edge) = graph[*block].end.edges().iter().rev().nth(*taken) else {
            order.push(*block);
            path.pop();
            continue;
        };
        *taken += 1;
        if !std::mem::replace(&mut seen[edge.to.index()], true) {
            path.push((edge.to, 0));
        }
    }
    order.reverse();
    order
}
