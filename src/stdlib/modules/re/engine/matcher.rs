//! Runs a program by backtracking.
//!
//! Invariant: every choice, and the old value of every register that changes, is on one explicit stack. So the matcher
//! never recurses, and an attempt that fails leaves the registers as it found them.

use super::compile::{Program, Run, Step, Target};
use super::subject::Subject;
use super::tree::{Greed, UNBOUNDED};

/// What a register holds before anything is stored in it.
pub const UNSET: usize = usize::MAX;
/// How many steps are taken, or bytes scanned, between polls. No step pushes more than one frame.
const FUEL: usize = 1024;
/// A stack of more frames than this is not kept for the next match.
const KEPT_FRAMES: usize = 4 * FUEL;

/// Whoever may stop a match.
pub trait Host {
    type Stop;

    fn poll(&mut self) -> Result<(), Self::Stop>;

    /// Asks whether the stack may grow to this size.
    fn allow(&mut self, bytes: usize) -> Result<(), Self::Stop>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Search,
    Prefix,
    Whole,
}

#[derive(Clone, Copy)]
pub struct Request {
    pub goal: Goal,
    pub start: usize,
    /// Whether an empty match at the start is refused, as it is after another.
    pub must_advance: bool,
}

#[derive(Clone, Copy)]
enum Frame {
    Choice {
        step: Target,
        at: usize,
    },
    /// The greedy run at `step` ended at `at`, and may give characters back as far as `floor`.
    Shorten {
        step: Target,
        at: usize,
        floor: usize,
    },
    /// The lazy run at `step` ended at `at`, and may take `left` more.
    Lengthen {
        step: Target,
        at: usize,
        left: usize,
    },
    Fence {
        otherwise: Option<Target>,
        at: usize,
    },
    Opened {
        register: u32,
        old: usize,
    },
    Closed {
        register: u32,
        old: usize,
        old_last: usize,
    },
    Counted {
        register: u32,
        old: [usize; 2],
    },
}

/// Working space, which serves one match after another.
#[derive(Default)]
pub struct Matcher {
    registers: Vec<usize>,
    /// The register that has the last group to close.
    last: usize,
    stack: Vec<Frame>,
    spent: usize,
}

impl Matcher {
    /// After a match, where each group starts and ends. Both are [`UNSET`] for one that took no part.
    pub fn spans(&self) -> &[usize] {
        &self.registers[..self.last]
    }

    pub fn last_group(&self) -> Option<usize> {
        Some(self.registers[self.last]).filter(|&group| group != UNSET)
    }

    pub fn find<H: Host>(
        &mut self,
        program: &Program,
        subject: Subject,
        request: Request,
        host: &mut H,
    ) -> Result<bool, H::Stop> {
        self.registers.clear();
        self.registers.resize(program.register_count, UNSET);
        self.last = 2 * program.group_count;
        let found = self.search(program, subject, request, host);
        self.stack.clear();
        if self.stack.capacity() > KEPT_FRAMES {
            self.stack = Vec::new();
        }
        found
    }

    fn search<H: Host>(
        &mut self,
        program: &Program,
        subject: Subject,
        request: Request,
        host: &mut H,
    ) -> Result<bool, H::Stop> {
        let (mut at, is_search) = (request.start, request.goal == Goal::Search);
        while at <= subject.bytes.len() {
            if is_search {
                let Some(candidate) = subject.candidate(&program.start, at) else { break };
                at = candidate;
            }
            if let Some(end) = self.attempt(program, subject, &request, at, host)? {
                self.registers[..2].copy_from_slice(&[at, end]);
                return Ok(true);
            } else if !is_search {
                break;
            } else if let Some(run) = &program.leading_run {
                at = subject.extent(&program.classes[run.class as usize], run, at);
            }
            at = if at < subject.bytes.len() { subject.after(at) } else { at + 1 };
        }
        Ok(false)
    }

    /// Polls, and makes room for all that can be pushed before the next time.
    #[cold]
    fn refuel<H: Host>(&mut self, host: &mut H) -> Result<(), H::Stop> {
        self.spent = 0;
        let len = self.stack.len();
        if len > FUEL && self.stack.capacity() - len <= FUEL {
            let more = len / 2 + 2 * FUEL;
            host.allow((len + more) * size_of::<Frame>())?;
            self.stack.reserve_exact(more);
        }
        host.poll()
    }

    /// Where a match that starts at `at` ends.
    #[inline(always)]
    fn attempt<H: Host>(
        &mut self,
        program: &Program,
        subject: Subject,
        request: &Request,
        mut at: usize,
        host: &mut H,
    ) -> Result<Option<usize>, H::Stop> {
        let (bytes, mut next): (_, Target) = (subject.bytes, 0);
        loop {
            self.spent += 1;
            if self.spent >= FUEL {
                self.refuel(host)?;
            }
            let step = next;
            next += 1;
            let reached = match program.steps[step as usize] {
                Step::Byte(byte) => (bytes.get(at) == Some(&byte)).then_some(at + 1),
                Step::Bytes(ref wanted) => {
                    self.spent += wanted.len() / 16;
                    (bytes.get(at) == wanted.first() && bytes[at..].starts_with(wanted)).then_some(at + wanted.len())
                }
                Step::Class(class) => subject.member(&program.classes[class as usize], at),
                Step::Run(ref run) => self.run(program, subject, run, step, at),
                Step::Anchor(anchor) => subject.is_at(anchor, at).then_some(at),
                Step::Open(group) => {
                    let old = std::mem::replace(&mut self.registers[2 * group as usize], at);
                    self.stack.push(Frame::Opened { register: 2 * group, old });
                    continue;
                }
                Step::Close(group) => {
                    let old = std::mem::replace(&mut self.registers[2 * group as usize + 1], at);
                    let old_last = std::mem::replace(&mut self.registers[self.last], group as usize);
                    self.stack.push(Frame::Closed { register: 2 * group + 1, old, old_last });
                    continue;
                }
                Step::Reference(group, folding) => self.span(group).and_then(|span| {
                    self.spent += span.1 - span.0;
                    subject.copy(span, folding, at)
                }),
                Step::Test(group, otherwise) => {
                    if self.span(group).is_none() {
                        next = otherwise;
                    }
                    continue;
                }
                Step::Jump(target) => {
                    next = target;
                    continue;
                }
                Step::Fork { other, guard } => {
                    let admits =
                        |guard: u32| bytes.get(at).is_some_and(|&byte| program.guards[guard as usize].contains(byte));
                    if guard.is_none_or(admits) {
                        self.stack.push(Frame::Choice { step: other, at });
                    } else {
                        next = other;
                    }
                    continue;
                }
                Step::Defer(target) => {
                    self.stack.push(Frame::Choice { step: next, at });
                    next = target;
                    continue;
                }
                Step::Reset(register) => {
                    self.count(register, [0, UNSET]);
                    continue;
                }
                Step::Loop { register, count, exit } => {
                    let [turns, began] = self.counted(register);
                    if turns < count.min as usize {
                        self.count(register, [turns + 1, began]);
                        next += 1;
                    } else if began == at || count.max != UNBOUNDED && turns >= count.max as usize {
                        next = exit;
                    } else if count.greed == Greed::Lazy {
                        self.stack.push(Frame::Choice { step: next, at });
                        next = exit;
                    } else {
                        self.stack.push(Frame::Choice { step: exit, at });
                    }
                    continue;
                }
                Step::Turn(register) => {
                    self.count(register, [self.counted(register)[0] + 1, at]);
                    continue;
                }
                Step::Fence(otherwise) => {
                    self.stack.push(Frame::Fence { otherwise, at });
                    continue;
                }
                Step::Commit { rewinds } => {
                    let fenced_at = self.commit();
                    Some(if rewinds { fenced_at } else { at })
                }
                Step::Refute => {
                    while let Some(frame) = self.stack.pop().filter(|frame| !matches!(frame, Frame::Fence { .. })) {
                        self.undo(frame);
                    }
                    None
                }
                Step::Back(count) => {
                    self.spent += at.min(count as usize);
                    subject.back(at, count as usize)
                }
                Step::Accept if request.must_advance && at == request.start => None,
                Step::Accept if request.goal == Goal::Whole && at < bytes.len() => None,
                Step::Accept => return Ok(Some(at)),
            };
            match reached.map(|at| (next, at)).or_else(|| self.backtrack(program, subject)) {
                Some(resumed) => (next, at) = resumed,
                None => return Ok(None),
            }
        }
    }

    fn span(&self, group: u32) -> Option<(usize, usize)> {
        let [start, end] = self.counted(2 * group);
        (start <= end && end != UNSET).then_some((start, end))
    }

    /// A register and the one after it.
    #[inline]
    fn counted(&self, register: u32) -> [usize; 2] {
        [self.registers[register as usize], self.registers[register as usize + 1]]
    }

    #[inline]
    fn count(&mut self, register: u32, new: [usize; 2]) {
        self.stack.push(Frame::Counted { register, old: self.counted(register) });
        self.registers[register as usize..][..2].copy_from_slice(&new);
    }

    /// Takes away the innermost fence and the choices above it, and gives its place.
    fn commit(&mut self) -> usize {
        let fence = self.stack.iter().enumerate().rev().find_map(|(index, frame)| match *frame {
            Frame::Fence { at, .. } => Some((index, at)),
            _ => None,
        });
        let (first, at) = fence.expect("each commit follows its fence");
        self.spent += self.stack.len() - first;
        let mut kept = first;
        for index in first..self.stack.len() {
            if let Frame::Opened { .. } | Frame::Closed { .. } | Frame::Counted { .. } = self.stack[index] {
                self.stack[kept] = self.stack[index];
                kept += 1;
            }
        }
        self.stack.truncate(kept);
        at
    }

    #[inline(always)]
    fn run(&mut self, program: &Program, subject: Subject, run: &Run, step: Target, at: usize) -> Option<usize> {
        let (class, count) = (&program.classes[run.class as usize], run.count);
        let floor = match count.min {
            0 => at,
            1 => subject.member(class, at)?,
            min => {
                let (floor, missing) = subject.members(class, at, min as usize);
                self.spent += floor - at;
                (missing == 0).then_some(floor)?
            }
        };
        if count.greed == Greed::Lazy {
            let left = if count.max == UNBOUNDED { usize::MAX } else { (count.max - count.min) as usize };
            return self.lazily(program, subject, run, step, floor, left);
        }
        let end = subject.extent(class, run, floor);
        self.spent += end - floor;
        if count.greed == Greed::Greedy { self.greedily(subject, run, step, end, floor) } else { Some(end) }
    }

    /// Ends a greedy run at the last place up to `at` where what follows could match.
    #[inline(always)]
    fn greedily(&mut self, subject: Subject, run: &Run, step: Target, mut at: usize, floor: usize) -> Option<usize> {
        if let Some(follower) = run.follower
            && subject.bytes.get(at) != Some(&follower)
        {
            at = floor + memchr::memrchr(follower, &subject.bytes[floor..at])?;
        }
        if at > floor {
            self.stack.push(Frame::Shorten { step, at, floor });
        }
        Some(at)
    }

    /// Ends a lazy run at the first place from `start` on where what follows could match.
    #[inline]
    fn lazily(
        &mut self,
        program: &Program,
        subject: Subject,
        run: &Run,
        step: Target,
        start: usize,
        mut left: usize,
    ) -> Option<usize> {
        let (class, mut at) = (&program.classes[run.class as usize], start);
        while run.follower.is_some_and(|follower| subject.bytes.get(at) != Some(&follower)) {
            self.spent += 1;
            (at, left) = (subject.member(class, at)?, left.checked_sub(1)?);
        }
        if left > 0 {
            self.stack.push(Frame::Lengthen { step, at, left });
        }
        Some(at)
    }

    #[inline(always)]
    fn undo(&mut self, frame: Frame) {
        match frame {
            Frame::Opened { register, old } => self.registers[register as usize] = old,
            Frame::Closed { register, old, old_last } => {
                self.registers[register as usize] = old;
                self.registers[self.last] = old_last;
            }
            Frame::Counted { register, old } => self.registers[register as usize..][..2].copy_from_slice(&old),
            _ => {}
        }
    }

    /// The step and the place of the latest choice that is left.
    #[inline(always)]
    fn backtrack(&mut self, program: &Program, subject: Subject) -> Option<(Target, usize)> {
        let run_at = |step: Target| match &program.steps[step as usize] {
            Step::Run(run) => run,
            _ => unreachable!("only a run pushes such a frame"),
        };
        loop {
            let (step, end) = match self.stack.pop()? {
                Frame::Choice { step, at } | Frame::Fence { otherwise: Some(step), at } => return Some((step, at)),
                Frame::Shorten { step, at, floor } => {
                    (step, self.greedily(subject, run_at(step), step, subject.before(at), floor))
                }
                Frame::Lengthen { step, at, left } => {
                    let run = run_at(step);
                    let longer = subject.member(&program.classes[run.class as usize], at);
                    (step, longer.and_then(|at| self.lazily(program, subject, run, step, at, left - 1)))
                }
                frame => {
                    self.undo(frame);
                    continue;
                }
            };
            if let Some(end) = end {
                return Some((step + 1, end));
            }
        }
    }
}
