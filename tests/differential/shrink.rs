//! Makes a failing program small: first by simplifying its derivation, then by deleting lines of its text.
//!
//! Invariant: the result is a program that was seen to fail.

use std::time::{Duration, Instant};

use crate::grammar::{Grammar, Tree};

const PATIENCE: Duration = Duration::from_secs(25);

pub fn shrink(grammar: &Grammar, mut tree: Tree, mut fails: impl FnMut(&str) -> bool) -> String {
    let started = Instant::now();
    let mut fails_within = |patience, program: &str| started.elapsed() < patience && fails(program);
    while simplify(grammar, &mut tree, &mut |program| fails_within(PATIENCE * 2 / 3, program)) {}
    let mut program = grammar.render(&tree);
    while delete_blocks(&mut program, &mut |program| fails_within(PATIENCE, program)) {}
    program
}

/// Replaces parts, from the top down, with the simplest of their kind or with a part of their own.
fn simplify(grammar: &Grammar, tree: &mut Tree, fails: &mut dyn FnMut(&str) -> bool) -> bool {
    let mut has_changed = false;
    let mut paths = std::collections::VecDeque::from([Vec::new()]);
    while let Some(path) = paths.pop_front() {
        let mut best = part_at(tree, &path).clone();
        let mut candidates = vec![grammar.simplest(best.rule)];
        collect_nearest(&best, best.rule, &mut candidates);
        let length = grammar.render(tree).len();
        for candidate in candidates {
            *part_at(tree, &path) = candidate.clone();
            let program = grammar.render(tree);
            if program.len() < length && fails(&program) {
                (best, has_changed) = (candidate, true);
                break;
            }
        }
        paths.extend((0..best.children.len()).map(|index| [&path[..], &[index]].concat()));
        *part_at(tree, &path) = best;
    }
    has_changed
}

fn part_at<'a>(tree: &'a mut Tree, path: &[usize]) -> &'a mut Tree {
    path.iter().fold(tree, |part, &index| &mut part.children[index])
}

fn collect_nearest(tree: &Tree, rule: usize, found: &mut Vec<Tree>) {
    for child in &tree.children {
        if child.rule == rule { found.push(child.clone()) } else { collect_nearest(child, rule, found) }
    }
}

/// Deletes each line in turn, with the lines that are indented under it and the one that closes them.
fn delete_blocks(program: &mut String, fails: &mut dyn FnMut(&str) -> bool) -> bool {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let original = program.clone();
    let mut lines: Vec<&str> = original.split_inclusive('\n').collect();
    for start in (0..lines.len()).rev() {
        let body = lines[start + 1..].iter().take_while(|line| indent(line) > indent(lines[start])).count();
        let is_closed = body > 0 && lines.get(start + 1 + body).is_some_and(|line| ["}", "end"].contains(&line.trim()));
        let shorter = [&lines[..start], &lines[start + 1 + body + usize::from(is_closed)..]].concat();
        if fails(&shorter.concat()) {
            lines = shorter;
        }
    }
    *program = lines.concat();
    *program != original
}
