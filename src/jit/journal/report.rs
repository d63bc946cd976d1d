//! Sorting a journal by region and by line.
//!
//! Invariant: each opcode is in one region, so no time is counted twice. That is its function, if the function was ever
//! compiled whole or the opcode is in no loop, and otherwise its outermost loop.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::cliffs::{self, Evidence};
use super::facts::Facts;
use super::fallbacks::{self, Fallback};
use super::terms::{self, Terms};
use super::{Compilation, Journal};
use crate::bytecode::Pc;
use crate::jit::ir::state::Place;
use crate::jit::unit::{FunctionState, Start};
use crate::runtime::activity::Phase;
use crate::runtime::code::Code;
use crate::runtime::{Gc, Vm};

/// Code that the JIT never looked at is listed once it has this share of the time, and this many samples.
const HOT_SHARE: f64 = 0.01;
const HOT_SAMPLES: f64 = 3.0;
/// The same for a note on a call into the runtime.
const COSTLY_SHARE: f64 = 0.04;
const COSTLY_SAMPLES: f64 = 10.0;

/// Where the time went, and why.
pub struct Report {
    /// By the wall clock.
    pub seconds: f64,
    /// How many samples the shares rest on.
    pub samples: usize,
    /// The seconds of each phase. The compiler and the collector are timed, and samples divide the rest.
    pub split: [(Phase, f64); 6],
    /// The hottest first.
    pub regions: Vec<Region>,
    /// In order of time.
    pub events: Vec<Event>,
    /// The name and the text of each of the user's files that has a region.
    pub files: BTreeMap<String, String>,
}

/// A hot function or loop.
pub struct Region {
    /// The name of the function, or of the one that the loop is in.
    pub name: String,
    /// Whether it is a loop.
    pub is_loop: bool,
    /// The name of its file.
    pub file: String,
    /// Where it starts.
    pub line: u32,
    /// Its part of the whole time, without the script functions that it calls.
    pub share: f64,
    /// Why it is interpreted, unless it is compiled.
    pub reason: Option<String>,
    /// In order. A function of the library has none.
    pub lines: Vec<Line>,
}

/// A line of a region, or one elsewhere that upset it.
#[derive(Default)]
pub struct Line {
    /// Counted from 1.
    pub number: u32,
    /// Its source.
    pub text: String,
    /// Its part of the whole time.
    pub share: f64,
    /// Where most of its samples fell, if it has any.
    pub phase: Option<Phase>,
    /// Its variables, and the types that they had.
    pub types: Vec<(String, String)>,
    /// The functions that were compiled into it.
    pub inlined: Vec<String>,
    /// What sent it back to the interpreter.
    pub fallbacks: Vec<Note>,
    /// What keeps it slow.
    pub cliffs: Vec<Note>,
}

/// A finding, in plain words.
pub struct Note {
    /// A fixed word for the cause.
    pub kind: &'static str,
    /// How often a fallback happened.
    pub count: Option<u64>,
    /// What happened.
    pub reason: String,
    /// What to change.
    pub advice: Option<String>,
}

/// A compilation, or the first time of a fallback.
pub struct Event {
    /// Since the start.
    pub seconds: f64,
    /// Whether it is a compilation.
    pub is_compilation: bool,
    /// Where it happened.
    pub line: u32,
    /// What was compiled, or the reason.
    pub text: String,
}

impl Note {
    pub(super) fn new(kind: &'static str, reason: impl Into<String>) -> Self {
        Self { kind, count: None, reason: reason.into(), advice: None }
    }

    pub(super) fn advise(self, advice: impl Into<String>) -> Self {
        Self { advice: Some(advice.into()), ..self }
    }
}

/// A function, and the header of one of its loops or else none.
type RegionId = (Gc<Code>, Option<Pc>);

/// A share of the whole time for each phase.
#[derive(Clone, Copy, Default)]
struct Shares([f64; Phase::ALL.len()]);

impl Shares {
    fn of(self, phase: Phase) -> f64 {
        self.0[phase as usize]
    }

    fn total(self) -> f64 {
        self.0.iter().sum()
    }

    fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] + other.0[index]))
    }

    fn largest(self) -> Option<Phase> {
        Phase::ALL.into_iter().filter(|&phase| self.of(phase) > 0.0).max_by(|&a, &b| self.of(a).total_cmp(&self.of(b)))
    }
}

/// The journal, indexed by opcode.
#[derive(Default)]
struct Survey {
    why_cold: &'static str,
    share_per_sample: f64,
    shares: FxHashMap<Place, Shares>,
    facts: FxHashMap<Place, Facts>,
    throws: FxHashMap<Place, u64>,
    inlined: FxHashMap<Place, Vec<Gc<Code>>>,
    compiled_whole: FxHashSet<Gc<Code>>,
}

impl Journal {
    /// `compile_time` is the JIT's total so far.
    pub fn report(&self, vm: &Vm, compile_time: Duration) -> Report {
        let (baseline, terms) = (self.baseline.get(), Terms(vm.language));
        let seconds = baseline.at.elapsed().as_secs_f64().max(f64::MIN_POSITIVE);
        let mut split = Phase::ALL.map(|phase| (phase, 0.0));
        split[Phase::Compiler as usize].1 = (compile_time - baseline.compile_time).as_secs_f64();
        split[Phase::Collector as usize].1 = (vm.collector_time - baseline.collector_time).as_secs_f64();
        let untimed = (seconds - split.iter().map(|&(_, timed)| timed).sum::<f64>()).max(0.0);

        let compilations = self.compilations.borrow();
        let (mut survey, mut samples) = (Survey::of(&compilations), self.resolve_samples());
        samples.retain(|(phase, _)| !matches!(phase, Phase::Compiler | Phase::Collector));
        let per_sample = untimed / samples.len().max(1) as f64;
        (survey.share_per_sample, survey.why_cold) = (per_sample / seconds, self.why_cold.get());
        for &(phase, place) in &samples {
            split[phase as usize].1 += per_sample;
            if let Some(place) = place {
                survey.shares.entry(place).or_default().0[phase as usize] += survey.share_per_sample;
            }
        }

        let mut fallbacks = fallbacks::all(&compilations, terms);
        let events = events(&compilations, &fallbacks, baseline.at);
        let (mut regions, mut files) = (Vec::new(), BTreeMap::new());
        for &code in self.codes.borrow().values() {
            let mut members = BTreeMap::<_, Vec<_>>::new();
            for place in (0..code.sites.len() as Pc).map(|pc| Place { code, pc }) {
                members.entry(survey.region_of(place).1).or_default().push(place);
            }
            for (header, places) in members {
                let id = (code, header);
                let is_known = survey.is_compiled(id, &places) || survey.refusal(id).is_some();
                if is_known || survey.sum(&places).total() >= HOT_SHARE.max(HOT_SAMPLES * survey.share_per_sample) {
                    let own = fallbacks.extract_if(.., |fallback| survey.region_of(fallback.victim) == id).collect();
                    regions.push(survey.region(id, &places, own, terms));
                    let source = &code.proto.source;
                    if !source.is_library() {
                        files.entry(source.name().to_owned()).or_insert_with(|| source.text().to_owned());
                    }
                }
            }
        }
        regions.sort_by(|a, b| b.share.total_cmp(&a.share).then((&a.file, a.line).cmp(&(&b.file, b.line))));
        Report { seconds, samples: samples.len(), split, regions, events, files }
    }
}

fn events(compilations: &[Compilation], fallbacks: &[Fallback], start: Instant) -> Vec<Event> {
    let compiled = compilations.iter().map(|record| (record.at, true, record.entry(), &record.title));
    let failed = fallbacks.iter().map(|fallback| (fallback.at, false, fallback.place, &fallback.note.reason));
    let mut all: Vec<_> = compiled.chain(failed).filter(|&(at, ..)| at >= start).collect();
    all.sort_by_key(|&(at, ..)| at);
    let event = |(at, is_compilation, place, text): (Instant, bool, Place, &String)| Event {
        seconds: (at - start).as_secs_f64(),
        is_compilation,
        line: terms::line(place),
        text: text.clone(),
    };
    all.into_iter().map(event).collect()
}

fn add_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

impl Survey {
    fn of(compilations: &[Compilation]) -> Self {
        let mut survey = Self::default();
        for record in compilations {
            survey.facts.extend(&record.facts);
            if !matches!(record.unit.start, Start::Loop(_)) {
                survey.compiled_whole.insert(record.unit.function);
            }
            for &(call, callee) in record.unit.parts.get().into_iter().flat_map(|(_, needs)| &needs.inlined) {
                add_new(survey.inlined.entry(call).or_default(), callee);
                survey.compiled_whole.insert(callee);
            }
            let callees =
                record.unit.parts.get().into_iter().flat_map(|(_, needs)| &needs.inlined).map(|&(_, callee)| callee);
            for code in callees.chain([record.unit.function]) {
                let places = (0..code.sites.len() as u32).map(|pc| Place { code, pc });
                survey.throws.extend(
                    places.map(|place| (place, place.feedback().throws.get().into())).filter(|&(_, count)| count > 0),
                );
            }
        }
        survey
    }

    fn region_of(&self, place: Place) -> RegionId {
        let outermost = terms::loops_around(&place).next().filter(|_| !self.compiled_whole.contains(&place.code));
        (place.code, outermost.map(|found| found.header))
    }

    fn sum(&self, places: &[Place]) -> Shares {
        places.iter().filter_map(|place| self.shares.get(place)).fold(Shares::default(), |sum, &more| sum.plus(more))
    }

    fn refusal(&self, id @ (code, _): RegionId) -> Option<String> {
        let entries = FunctionState::of(&code).entries.borrow();
        let mut own = entries.iter().filter(|entry| self.region_of(Place { code, pc: entry.start.pc() }) == id);
        own.find_map(|entry| entry.refusal.get().cloned())
    }

    fn is_compiled(&self, (code, header): RegionId, places: &[Place]) -> bool {
        match header {
            // The opcodes next to a compiled loop can be origins too, but they are not compiled.
            None => self.compiled_whole.contains(&code),
            Some(_) => places.iter().any(|place| self.facts.contains_key(place)),
        }
    }

    fn why_interpreted(&self, id: RegionId, places: &[Place]) -> Option<String> {
        (!self.is_compiled(id, places)).then(|| self.refusal(id).unwrap_or_else(|| self.why_cold.into()))
    }

    fn region(
        &self,
        id @ (code, header): RegionId,
        places: &[Place],
        fallbacks: Vec<Fallback>,
        terms: Terms,
    ) -> Region {
        let (proto, source) = (&code.proto, &code.proto.source);
        let span = header.and_then(|pc| proto.loop_with_header(pc)).map_or(proto.span, |found| found.span);
        Region {
            name: proto.qualified_name.to_string(),
            is_loop: header.is_some(),
            file: source.name().to_owned(),
            line: source.position(span.start).line,
            share: self.sum(places).total(),
            reason: self.why_interpreted(id, places),
            lines: if source.is_library() { Vec::new() } else { self.lines(places, fallbacks, terms) },
        }
    }

    fn lines(&self, places: &[Place], fallbacks: Vec<Fallback>, terms: Terms) -> Vec<Line> {
        let source = &places[0].code.proto.source;
        let mut by_number = BTreeMap::<_, Vec<_>>::new();
        places.iter().for_each(|&place| by_number.entry(terms::line(place)).or_default().push(place));
        let mut lines: BTreeMap<_, _> =
            by_number.iter().map(|(&number, own)| (number, self.line(own, terms))).collect();
        for Fallback { victim, place, note, .. } in fallbacks {
            let is_in_file = std::sync::Arc::ptr_eq(&place.code.proto.source, source);
            let notes = &mut lines.entry(terms::line(if is_in_file { place } else { victim })).or_default().fallbacks;
            match notes.iter_mut().find(|earlier| earlier.reason == note.reason) {
                Some(earlier) => earlier.count = earlier.count.zip(note.count).map(|(a, b)| a + b),
                None => notes.push(note),
            }
        }
        lines.into_iter().map(|(number, line)| Line { number, text: source.line(number).to_owned(), ..line }).collect()
    }

    fn line(&self, places: &[Place], terms: Terms) -> Line {
        let (shares, mut inlined) = (self.sum(places), Vec::new());
        for callee in places.iter().filter_map(|place| self.inlined.get(place)).flatten() {
            add_new(&mut inlined, callee.proto.qualified_name.to_string());
        }
        let costly = COSTLY_SHARE.max(COSTLY_SAMPLES * self.share_per_sample);
        let evidence = |&place| Evidence {
            place,
            facts: self.facts.get(&place).copied(),
            throws: self.throws.get(&place).copied().unwrap_or(0),
            runtime_share: Some(self.sum(&[place]).of(Phase::Runtime)).filter(|&share| share >= costly),
            terms,
        };
        Line {
            share: shares.total(),
            phase: shares.largest(),
            types: terms.variable_types(places),
            inlined,
            cliffs: cliffs::of_line(places.iter().map(evidence).collect()),
            ..Line::default()
        }
    }
}
