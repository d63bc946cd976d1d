//! Tests a grammar against its operator table: a random expression must mean the same with the fewest parentheses that
//! the table allows as with all of them.

use fastrand::Rng;
use hotloop::Dialect;

const EXPRESSIONS: u64 = 600;
const DEPTH: u32 = 4;
/// One operand in this many ignores the sort that its operator wants, so that errors are compared too.
const MISFIT_ODDS: u32 = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Postfix,
    Left,
    Right,
    /// As `Right`, but the right operand may also be of the next looser level, as in `2 ^ -1`.
    Power,
    Unchained,
    /// Groups to the right, and takes anything in the middle. This is the word between the last two operands.
    Ternary(&'static str),
    /// As `Ternary`, but the middle operand must be of a tighter level, as in `a if c else b`.
    Conditional(&'static str),
}

/// Operators, separated by commas, and their sorts: a letter for each operand, then one for the result.
pub type Operators = (&'static str, &'static str);

#[derive(Clone, Copy)]
pub struct Ladder<'a> {
    pub dialect: Dialect,
    /// A program that prints the expression that replaces `EXPRESSION`.
    pub program: &'static str,
    /// Each sort, and its simplest expressions, separated by commas.
    pub atoms: &'a [(char, &'static str)],
    /// Tightest first.
    pub levels: &'a [(Fixity, &'a [Operators])],
}

struct Expression {
    /// Zero for an atom.
    looseness: usize,
    sparse: String,
    full: String,
}

fn pick(rng: &mut Rng, list: &'static str) -> &'static str {
    rng.choice(list.split(", ").collect::<Vec<_>>()).expect("a split gives at least one part")
}

impl Ladder<'_> {
    pub fn check(&self) {
        match self.values_found() {
            Ok(values) => assert!(values > EXPRESSIONS / 3, "only {values} expressions had a value"),
            Err(difference) => panic!("{difference}"),
        }
    }

    /// Shows that `check` can fail, by exchanging each of these levels with the next.
    pub fn check_swaps_are_caught(&self, firsts: &[usize]) {
        for &first in firsts {
            let mut levels = self.levels.to_vec();
            levels.swap(first, first + 1);
            assert!(Ladder { levels: &levels, ..*self }.values_found().is_err(), "level {first} could be swapped");
        }
    }

    /// How many of the expressions ran without an error, or the first that shows the table to be wrong.
    pub fn values_found(&self) -> Result<u64, String> {
        (0..EXPRESSIONS).try_fold(0, |values, seed| {
            let rng = &mut Rng::with_seed(seed);
            let sort = self.any_sort(rng);
            let Expression { sparse, full, .. } = self.expression(rng, sort, DEPTH);
            match (self.outcome(&sparse), self.outcome(&full)) {
                (a, b) if a == b => Ok(values + u64::from(a.1.is_none())),
                (a, b) => Err(format!("seed {seed}:\n{sparse}\ngives {a:?}, but\n{full}\ngives {b:?}")),
            }
        })
    }

    fn outcome(&self, expression: &str) -> (String, Option<String>) {
        let mut engine = crate::engine(self.dialect);
        let error = engine.run(&self.program.replace("EXPRESSION", expression)).err();
        (engine.take_output(), error.map(|error| error.message().to_owned()))
    }

    fn any_sort(&self, rng: &mut Rng) -> char {
        self.atoms[rng.usize(..self.atoms.len())].0
    }

    fn expression(&self, rng: &mut Rng, sort: char, depth: u32) -> Expression {
        let rows =
            (1..).zip(self.levels).flat_map(|(level, (fixity, rows))| rows.iter().map(move |row| (level, fixity, row)));
        let rows: Vec<_> = rows.filter(|(_, _, (_, sorts))| sorts.ends_with(sort)).collect();
        let Some((looseness, &fixity, &(operators, sorts))) = rng.choice(rows).filter(|_| depth > 0) else {
            let (_, atoms) = self.atoms.iter().find(|(own, _)| *own == sort).expect("every sort has atoms");
            let atom = pick(rng, atoms);
            return Expression { looseness: 0, sparse: atom.into(), full: atom.into() };
        };
        let (operator, tighter) = (pick(rng, operators), looseness - 1);
        // For each operand, the word before it and the loosest level that it can have without parentheses.
        let slots = match fixity {
            Fixity::Prefix => vec![(operator, looseness)],
            Fixity::Postfix => vec![("", looseness)],
            Fixity::Left => vec![("", looseness), (operator, tighter)],
            Fixity::Right => vec![("", tighter), (operator, looseness)],
            Fixity::Power => vec![("", tighter), (operator, looseness + 1)],
            Fixity::Unchained => vec![("", tighter), (operator, tighter)],
            Fixity::Ternary(second) => vec![("", tighter), (operator, usize::MAX), (second, looseness)],
            Fixity::Conditional(second) => vec![("", tighter), (operator, tighter), (second, looseness)],
        };
        let (mut sparse, mut full) = (String::new(), String::new());
        for ((word, loosest), wanted) in slots.into_iter().zip(sorts.chars()) {
            let sort = if rng.u32(..MISFIT_ODDS) == 0 { self.any_sort(rng) } else { wanted };
            let depth = if rng.bool() { depth - 1 } else { rng.u32(..depth) };
            let operand = self.expression(rng, sort, depth);
            let (open, close) = if operand.looseness > loosest { ("(", ")") } else { ("", "") };
            sparse += &format!(" {word} {open}{}{close}", operand.sparse);
            full += &format!(" {word} {}", operand.full);
        }
        let suffix = if fixity == Fixity::Postfix { operator } else { "" };
        let join = |text: String| format!("{text} {suffix}").trim().to_owned();
        Expression { looseness, sparse: join(sparse), full: format!("({})", join(full)) }
    }
}
