//! Random programs from a weighted grammar, written as text:
//!
//! ```text
//! # A comment.
//! [digit] 0; 1; 3* 7          Short alternatives. `3*` is a weight.
//! [statement nests]           The deeper a rule that nests is, the likelier its first alternative.
//! - pass                      Long alternatives, which may go on in indented lines.
//! - 2* while w<depth> < 3:    `<depth>` is a number that differs in any alternative indented within this one.
//!       <statement -jump>     Nothing within this statement will mention the rule `jump`.
//! - <name:1> = <name:1> + 1   References with the same label have the same text.
//! - ?helper def helper():     This line, with those indented under it, is left out unless the program mentions `helper`.
//! ```
//!
//! What starts with `$` is filled in afterwards: `$warm_up` with a number of turns, and the rest by `names.rs`.
//!
//! Invariant: a rule's first alternative is its simplest, and always choosing the first leads to an end.

use fastrand::Rng;

/// Rules that nest never go deeper than this, all counted together.
const MAX_NESTING: u32 = 6;

pub struct Grammar {
    /// The first is the whole program.
    rules: Vec<Rule>,
}

struct Rule {
    name: String,
    nests: bool,
    alternatives: Vec<Alternative>,
}

struct Alternative {
    weight: u32,
    pieces: Vec<Piece>,
    references: Vec<Reference>,
}

enum Piece {
    Text(String),
    Child(usize),
    Depth,
}

struct Reference {
    rule: usize,
    bans: Vec<usize>,
}

/// How a program, or a part of one, was derived.
#[derive(Clone, PartialEq, Eq)]
pub struct Tree {
    pub rule: usize,
    choice: usize,
    pub children: Vec<Tree>,
}

impl Grammar {
    pub fn parse(text: &str) -> Self {
        let mut sections: Vec<(&str, Vec<String>)> = Vec::new();
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            if let Some((head, short)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                sections.push((head, short.trim().split_terminator("; ").map(str::to_owned).collect()));
                continue;
            }
            let alternatives = &mut sections.last_mut().expect("a grammar starts with a rule").1;
            match (line.split_at(2), alternatives.last_mut()) {
                (("- ", first), _) => alternatives.push(first.to_owned()),
                (("  ", next), Some(alternative)) => alternative.extend(["\n", next]),
                _ => panic!("this line belongs to no alternative: {line}"),
            }
        }
        let names: Vec<_> = sections.iter().map(|(head, _)| head.trim_end_matches(" nests")).collect();
        let rules = sections.iter().zip(&names).map(|((head, alternatives), &name)| Rule {
            name: name.to_owned(),
            nests: head.ends_with(" nests"),
            alternatives: alternatives.iter().map(|text| Alternative::parse(text, &names)).collect(),
        });
        Self { rules: rules.collect() }
    }

    /// Each seed leaves out about half of the alternatives and favours others. Programs that use a few features many
    /// times keep their types steady for long enough to be optimised, and those features meet each other.
    pub fn derive(&self, seed: u64) -> Tree {
        let mut rng = Rng::with_seed(seed);
        let mut weigh = |(index, alternative): (usize, &Alternative)| {
            alternative.weight * if index == 0 { 2 } else { [0, 0, 0, 1, 2, 6][rng.usize(..6)] }
        };
        let weights = self.rules.iter().map(|rule| rule.alternatives.iter().enumerate().map(&mut weigh).collect());
        Deriver { grammar: self, weights: weights.collect(), rng }.derive(0, 0, &[])
    }

    pub fn simplest(&self, rule: usize) -> Tree {
        let references = &self.rules[rule].alternatives[0].references;
        Tree { rule, choice: 0, children: references.iter().map(|reference| self.simplest(reference.rule)).collect() }
    }

    /// The text of a rule at its simplest.
    pub fn example(&self, name: &str) -> String {
        let rule = self.rules.iter().position(|rule| rule.name == name).unwrap_or_else(|| panic!("no [{name}]"));
        self.render(&self.simplest(rule))
    }

    pub fn render(&self, tree: &Tree) -> String {
        let mut text = String::new();
        self.write(tree, &mut text);
        without_unused(&(text + "\n"))
    }

    fn write(&self, tree: &Tree, out: &mut String) {
        let indent = out.rsplit('\n').next().unwrap_or_default().bytes().take_while(|&byte| byte == b' ').count();
        for piece in &self.rules[tree.rule].alternatives[tree.choice].pieces {
            match piece {
                Piece::Text(text) => *out += &text.replace('\n', &format!("\n{:indent$}", "")),
                Piece::Child(index) => self.write(&tree.children[*index], out),
                Piece::Depth => *out += &indent.to_string(),
            }
        }
    }
}

impl Alternative {
    fn parse(text: &str, names: &[&str]) -> Self {
        let weighted = text.split_once("* ").and_then(|(weight, rest)| Some((weight.parse().ok()?, rest)));
        let (weight, mut rest) = weighted.unwrap_or((1, text));
        let find = |name: &str| names.iter().position(|&known| known == name).unwrap_or_else(|| panic!("no <{name}>"));
        let (mut pieces, mut references, mut spellings) = (Vec::new(), Vec::new(), Vec::new());
        while let Some((before, spelling, after)) = split_at_reference(rest) {
            pieces.push(Piece::Text(before.to_owned()));
            rest = after;
            if spelling == "depth" {
                pieces.push(Piece::Depth);
                continue;
            }
            let earlier = spellings.iter().position(|&other| other == spelling).filter(|_| spelling.contains(':'));
            pieces.push(Piece::Child(earlier.unwrap_or(references.len())));
            if earlier.is_none() {
                let mut rules = spelling.split(" -").map(|word| find(word.split(':').next().unwrap_or(word)));
                references
                    .push(Reference { rule: rules.next().expect("a reference has a name"), bans: rules.collect() });
                spellings.push(spelling);
            }
        }
        pieces.push(Piece::Text(rest.to_owned()));
        Self { weight, pieces, references }
    }
}

/// Parsing declarations that a program never uses would cost more than running it.
fn without_unused(program: &str) -> String {
    // Each stretch of text, and the name that it waits for.
    let mut parts: Vec<(String, Option<&str>)> = Vec::new();
    let mut optional_indent = None;
    for line in program.split_inclusive('\n') {
        let (indent, code) = line.split_at(line.len() - line.trim_start().len());
        optional_indent = optional_indent.filter(|&outer| outer < indent.len());
        match (code.strip_prefix('?').and_then(|rest| rest.split_once(' ')), parts.last_mut()) {
            (Some((name, code)), _) => {
                parts.push(([indent, code].concat(), Some(name)));
                optional_indent = Some(indent.len());
            }
            (None, Some((text, name))) if name.is_some() == optional_indent.is_some() => *text += line,
            (None, _) => parts.push((line.to_owned(), None)),
        }
    }
    let is_mentioned = |parts: &[(String, Option<&str>)], name: &str| {
        parts.iter().any(|(text, waits)| waits.is_none() && text.contains(name))
    };
    while let Some(wanted) = parts.iter().position(|(_, name)| name.is_some_and(|name| is_mentioned(&parts, name))) {
        parts[wanted].1 = None;
    }
    parts.into_iter().filter(|(_, name)| name.is_none()).map(|(text, _)| text).collect()
}

/// A `<` is an operator unless a letter follows it at once.
fn split_at_reference(text: &str) -> Option<(&str, &str, &str)> {
    let (start, _) = text.match_indices('<').find(|&(at, _)| text[at + 1..].starts_with(char::is_alphabetic))?;
    let (spelling, after) = text[start + 1..].split_once('>')?;
    Some((&text[..start], spelling, after))
}

struct Deriver<'a> {
    grammar: &'a Grammar,
    /// For each alternative of each rule.
    weights: Vec<Vec<u32>>,
    rng: Rng,
}

impl Deriver<'_> {
    fn derive(&mut self, rule: usize, nesting: u32, bans: &[usize]) -> Tree {
        let Rule { nests, alternatives, .. } = &self.grammar.rules[rule];
        let choice = if *nests && self.rng.u32(..MAX_NESTING) < nesting { 0 } else { self.choose(rule, bans) };
        let children = alternatives[choice]
            .references
            .iter()
            .map(|child| self.derive(child.rule, nesting + u32::from(*nests), &[bans, &child.bans].concat()));
        Tree { rule, choice, children: children.collect() }
    }

    fn choose(&mut self, rule: usize, bans: &[usize]) -> usize {
        let mut total = 0;
        let running_totals: Vec<u32> = (self.grammar.rules[rule].alternatives.iter().zip(&self.weights[rule]))
            .map(|(alternative, weight)| {
                let is_banned = alternative.references.iter().any(|reference| bans.contains(&reference.rule));
                total += if is_banned { 0 } else { *weight };
                total
            })
            .collect();
        let ticket = self.rng.u32(..total);
        running_totals.partition_point(|&total| total <= ticket)
    }
}
