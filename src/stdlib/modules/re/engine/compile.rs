//! Turns a tree into steps for the matcher, and works out where a match could start.

use memchr::memmem::Finder;
use rustc_hash::FxHashMap;

use super::Error;
use super::class::{Class, Set};
use super::folding::Folding;
use super::tree::{Anchor, Count, Greed, Kind, Node, Tree, UNBOUNDED};

/// For how many characters of one pattern the other cases are listed in advance.
const FOLDING_BUDGET: usize = 4096;

/// The index of a step.
pub type Target = u32;

#[derive(Clone, Copy, Default)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    const ALL: Self = Self([u64::MAX; 4]);

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 6)] >> (byte & 63) & 1 != 0
    }

    fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 6)] |= 1 << (byte & 63);
    }

    fn add(&mut self, other: Self) {
        self.0 = std::array::from_fn(|word| self.0[word] | other.0[word]);
    }

    fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).any(|(own, other)| own & other != 0)
    }
}

/// A repeat of one character.
#[derive(Clone, Copy)]
pub struct Run {
    pub class: u32,
    pub count: Count,
    /// The byte that must come next, if that is known.
    pub follower: Option<u8>,
    /// See [`Class::sole_exception`].
    pub stop: Option<u8>,
}

pub enum Step {
    Byte(u8),
    Bytes(Box<[u8]>),
    Class(u32),
    Run(Run),
    Anchor(Anchor),
    /// These two have a group's number.
    Open(u32),
    Close(u32),
    Reference(u32, Folding),
    /// Jumps unless the group has matched.
    Test(u32, Target),
    Jump(Target),
    /// Goes on, and tries the target if that fails. With a guard, it goes on only before one of those bytes.
    Fork {
        other: Target,
        guard: Option<u32>,
    },
    /// Jumps, and tries the next step if that fails.
    Defer(Target),
    /// Clears a loop's two registers: its turns so far, and where the last optional one began.
    Reset(u32),
    /// Chooses between another turn and the exit.
    Loop {
        register: u32,
        count: Count,
        exit: Target,
    },
    /// Counts an optional turn.
    Turn(u32),
    /// Starts a part that is never backtracked into. If the part fails, matching goes on at the target, if there is one.
    Fence(Option<Target>),
    /// Forgets the choices since the fence, and may go back to the place of that.
    Commit {
        rewinds: bool,
    },
    /// Undoes everything since the fence, and fails.
    Refute,
    /// Goes back this many characters.
    Back(u32),
    Accept,
}

/// How to find the next place where a match could start.
pub enum Start {
    Anywhere,
    OfText,
    OfLine,
    Prefix(Box<Finder<'static>>),
    /// At one of three bytes, which need not differ.
    Few([u8; 3]),
    Among(Box<[bool; 256]>),
}

pub struct Program {
    pub is_str: bool,
    pub flags: u32,
    /// It counts the whole match, which is group 0.
    pub group_count: usize,
    pub names: Vec<(String, u32)>,
    pub(super) steps: Vec<Step>,
    pub(super) classes: Vec<Class>,
    pub(super) guards: Vec<ByteSet>,
    /// Two for each group, one for the last group that closed, and two for each loop.
    pub(super) register_count: usize,
    pub(super) start: Start,
    /// An unbounded run that every match starts with. Where a match fails, one that starts later in that run would too.
    pub(super) leading_run: Option<Run>,
}

impl Program {
    /// Roughly, in bytes.
    pub fn size(&self) -> usize {
        let classes: usize = self.classes.iter().map(Class::size).sum();
        size_of::<Self>() + size_of_val(&self.steps[..]) + size_of_val(&self.guards[..]) + classes
    }
}

pub fn compile(tree: Tree) -> Result<Program, Error> {
    let Tree { root, is_str, flags, group_count, names } = tree;
    let program = Program {
        is_str,
        flags,
        group_count,
        names,
        steps: Vec::new(),
        classes: Vec::new(),
        guards: Vec::new(),
        register_count: 2 * group_count + 1,
        start: Start::Anywhere,
        leading_run: None,
    };
    let mut compiler =
        Compiler { program, known: FxHashMap::default(), first_bytes: Vec::new(), budget: FOLDING_BUDGET };
    compiler.node(&root)?;
    compiler.emit(Step::Accept);
    compiler.tighten_runs();
    compiler.plan_search(&root);
    Ok(compiler.program)
}

struct Compiler {
    program: Program,
    /// The class that each set became.
    known: FxHashMap<Set, u32>,
    /// For each class, the bytes that its members may start with.
    first_bytes: Vec<ByteSet>,
    budget: usize,
}

impl Compiler {
    fn here(&self) -> Target {
        self.program.steps.len() as Target
    }

    fn emit(&mut self, step: Step) -> Target {
        self.program.steps.push(step);
        self.here() - 1
    }

    /// Points an earlier step at the next one to be emitted.
    fn land(&mut self, step: Target) {
        let here = self.here();
        match &mut self.program.steps[step as usize] {
            Step::Jump(target)
            | Step::Defer(target)
            | Step::Test(_, target)
            | Step::Fence(Some(target))
            | Step::Fork { other: target, .. }
            | Step::Loop { exit: target, .. } => *target = here,
            _ => unreachable!("only a step with a target is landed"),
        }
    }

    fn class(&mut self, set: &Set) -> u32 {
        if let Some(&index) = self.known.get(set) {
            return index;
        }
        let (class, mut first) = (Class::new(set.clone(), self.program.is_str, &mut self.budget), ByteSet::default());
        let is_wide = self.program.is_str && class.may_be_wide();
        (0..=u8::MAX)
            .filter(|&byte| class.bytes[usize::from(byte)] || is_wide && byte >= 0xC0)
            .for_each(|byte| first.insert(byte));
        let index = self.program.classes.len() as u32;
        self.program.classes.push(class);
        self.first_bytes.push(first);
        self.known.insert(set.clone(), index);
        index
    }

    fn encode<'a>(&self, character: char, buffer: &'a mut [u8; 4]) -> &'a [u8] {
        if self.program.is_str {
            return character.encode_utf8(buffer).as_bytes();
        }
        buffer[0] = character as u8;
        &buffer[..1]
    }

    fn sequence(&mut self, nodes: &[Node]) -> Result<(), Error> {
        let is_literal = |node: &Node| matches!(node.kind, Kind::Literal(_));
        for chunk in nodes.chunk_by(|left, right| is_literal(left) && is_literal(right)) {
            let mut bytes = Vec::new();
            for node in chunk {
                match node.kind {
                    Kind::Literal(character) => bytes.extend_from_slice(self.encode(character, &mut [0; 4])),
                    _ => self.node(node)?,
                }
            }
            match bytes[..] {
                [] => {}
                [byte] => _ = self.emit(Step::Byte(byte)),
                _ => _ = self.emit(Step::Bytes(bytes.into())),
            }
        }
        Ok(())
    }

    fn node(&mut self, node: &Node) -> Result<(), Error> {
        let last = match &node.kind {
            Kind::Literal(_) => return self.sequence(std::slice::from_ref(node)),
            Kind::Sequence(nodes) => return self.sequence(nodes),
            Kind::Choice(branches) => return self.choice(branches),
            Kind::Repeat(count, body) => return self.repeat(*count, body),
            Kind::Conditional(group, branches) => return self.conditional(*group, branches),
            &Kind::Look { is_behind, is_negative, ref body } => return self.look(is_behind, is_negative, body),
            Kind::Atomic(body) => return self.atomically(|compiler| compiler.node(body)),
            Kind::Set(set) => Step::Class(self.class(set)),
            &Kind::Anchor(anchor) => Step::Anchor(anchor),
            &Kind::Reference(group, folding) => Step::Reference(group, folding),
            &Kind::Group(group, ref body) => {
                self.emit(Step::Open(group));
                self.node(body)?;
                Step::Close(group)
            }
        };
        self.emit(last);
        Ok(())
    }

    fn atomically(&mut self, body: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        self.emit(Step::Fence(None));
        body(self)?;
        self.emit(Step::Commit { rewinds: false });
        Ok(())
    }

    /// Emits a fork whose first way starts with `node`.
    fn fork_before(&mut self, node: &Node) -> Target {
        let guard = (node.width.0 > 0).then(|| {
            let first = self.first(node);
            self.program.guards.push(first);
            self.program.guards.len() as u32 - 1
        });
        self.emit(Step::Fork { other: 0, guard })
    }

    fn choice(&mut self, branches: &[Node]) -> Result<(), Error> {
        let Some((last, others)) = branches.split_last() else { return Ok(()) };
        let mut exits = Vec::new();
        for branch in others {
            let fork = self.fork_before(branch);
            self.node(branch)?;
            exits.push(self.emit(Step::Jump(0)));
            self.land(fork);
        }
        self.node(last)?;
        exits.into_iter().for_each(|exit| self.land(exit));
        Ok(())
    }

    fn conditional(&mut self, group: u32, [yes, no]: &[Node; 2]) -> Result<(), Error> {
        let test = self.emit(Step::Test(group, 0));
        self.node(yes)?;
        let exit = self.emit(Step::Jump(0));
        self.land(test);
        self.node(no).map(|()| self.land(exit))
    }

    fn look(&mut self, is_behind: bool, is_negative: bool, body: &Node) -> Result<(), Error> {
        let fence = self.emit(Step::Fence(is_negative.then_some(0)));
        if is_behind {
            let fault = |message: &str| Error::Syntax(message.into(), None);
            let width = u32::try_from(body.width.0).map_err(|_| fault("looks too much behind"))?;
            if body.width.0 != body.width.1 {
                return Err(fault("look-behind requires fixed-width pattern"));
            }
            self.emit(Step::Back(width));
        }
        self.node(body)?;
        self.emit(if is_negative { Step::Refute } else { Step::Commit { rewinds: true } });
        if is_negative {
            self.land(fence);
        }
        Ok(())
    }

    /// The class of a node that does nothing but match one character.
    fn single(&mut self, node: &Node) -> Option<u32> {
        match &node.kind {
            &Kind::Literal(character) => Some(self.class(&Set::of(character.into(), Folding::Exact))),
            Kind::Set(set) => Some(self.class(set)),
            Kind::Sequence(nodes) if nodes.len() == 1 => self.single(&nodes[0]),
            _ => None,
        }
    }

    fn repeat(&mut self, count: Count, body: &Node) -> Result<(), Error> {
        if let Some(class) = self.single(body) {
            let stop = self.program.classes[class as usize].sole_exception();
            self.emit(Step::Run(Run { class, count, follower: None, stop }));
            return Ok(());
        }
        match count.greed {
            Greed::Possessive => self.atomically(|compiler| compiler.turns(count, body)),
            _ => self.turns(count, body),
        }
    }

    fn turns(&mut self, count: Count, body: &Node) -> Result<(), Error> {
        let turn = |compiler: &mut Self| match count.greed {
            Greed::Possessive => compiler.atomically(|compiler| compiler.node(body)),
            _ => compiler.node(body),
        };
        // Registers are needed only to count turns, or to notice an empty one.
        let is_endless = count.max == UNBOUNDED && body.width.0 > 0;
        if count.min > 1 || !(is_endless || (count.min, count.max) == (0, 1)) {
            let register = self.program.register_count as u32;
            self.program.register_count += 2;
            self.emit(Step::Reset(register));
            let head = self.emit(Step::Loop { register, count, exit: 0 });
            self.emit(Step::Turn(register));
            turn(self)?;
            self.emit(Step::Jump(head));
            self.land(head);
            return Ok(());
        }
        let entry = (count.min == 1).then(|| self.emit(Step::Jump(0)));
        let head = if count.greed == Greed::Lazy { self.emit(Step::Defer(0)) } else { self.fork_before(body) };
        entry.into_iter().for_each(|entry| self.land(entry));
        turn(self)?;
        if is_endless {
            self.emit(Step::Jump(head));
        }
        self.land(head);
        Ok(())
    }

    /// The bytes that a match of `node` may start with, unless it is empty.
    fn first(&mut self, node: &Node) -> ByteSet {
        let mut first = ByteSet::default();
        match &node.kind {
            &Kind::Literal(character) => first.insert(self.encode(character, &mut [0; 4])[0]),
            Kind::Set(set) => {
                let class = self.class(set);
                first = self.first_bytes[class as usize];
            }
            Kind::Anchor(_) | Kind::Look { .. } => {}
            Kind::Reference(..) => first = ByteSet::ALL,
            Kind::Group(_, body) | Kind::Atomic(body) | Kind::Repeat(_, body) => first = self.first(body),
            Kind::Choice(nodes) => nodes.iter().for_each(|node| first.add(self.first(node))),
            Kind::Conditional(_, nodes) => nodes.iter().for_each(|node| first.add(self.first(node))),
            Kind::Sequence(nodes) => {
                let reached = nodes.iter().position(|node| node.width.0 > 0).map_or(nodes.len(), |index| index + 1);
                nodes[..reached].iter().for_each(|node| first.add(self.first(node)));
            }
        }
        first
    }

    /// The first step from `index` on that does more than mark a group.
    fn significant(&self, index: usize) -> &Step {
        let mut steps = self.program.steps[index..].iter();
        steps.find(|step| !matches!(step, Step::Open(_) | Step::Close(_))).unwrap_or(&Step::Accept)
    }

    /// Tells each run what follows it. One that could gain nothing by giving characters back keeps them.
    fn tighten_runs(&mut self) {
        for index in 0..self.program.steps.len() {
            let Step::Run(mut run) = self.program.steps[index] else { continue };
            let mut next = ByteSet::default();
            match *self.significant(index + 1) {
                Step::Byte(byte) => run.follower = Some(byte),
                Step::Bytes(ref bytes) => run.follower = Some(bytes[0]),
                Step::Class(class) | Step::Run(Run { class, count: Count { min: 1.., .. }, .. }) => {
                    next = self.first_bytes[class as usize];
                }
                _ => continue,
            }
            run.follower.into_iter().for_each(|byte| next.insert(byte));
            if !next.meets(&self.first_bytes[run.class as usize]) {
                run.count.greed = Greed::Possessive;
            }
            self.program.steps[index] = Step::Run(run);
        }
    }

    fn plan_search(&mut self, root: &Node) {
        let has_references = self.program.steps.iter().any(|step| matches!(step, Step::Reference(..) | Step::Test(..)));
        if let &Step::Run(run) = self.significant(0)
            && run.count.max == UNBOUNDED
            && !has_references
        {
            self.program.leading_run = Some(run);
        }
        self.program.start = match self.significant(0) {
            Step::Anchor(Anchor::Start) => Start::OfText,
            Step::Anchor(Anchor::LineStart) => Start::OfLine,
            Step::Bytes(bytes) => Start::Prefix(Finder::new(&bytes[..]).into_owned().into()),
            _ if root.width.0 == 0 => Start::Anywhere,
            _ => {
                let (first, is_str) = (self.first(root), self.program.is_str);
                let may_start = |byte| first.contains(byte) && !(is_str && byte & 0xC0 == 0x80);
                let bytes: Vec<_> = (0..=u8::MAX).filter(|&byte| may_start(byte)).collect();
                match bytes.len() {
                    1..=3 => Start::Few(std::array::from_fn(|index| bytes[index % bytes.len()])),
                    _ => Start::Among(Box::new(std::array::from_fn(|byte| may_start(byte as u8)))),
                }
            }
        };
    }
}
