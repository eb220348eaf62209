//! Least-cost repair, after the CPCT+ of Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax
//! Errors for LR Parsers" (2020).
//!
//! Each insertion or deletion costs one. The search visits all edits of one cost before any of the
//! next, and a repair is found when the parser can shift three real tokens in a row or accept. Of
//! the cheapest repairs, the one after which parsing gets furthest is chosen.

// if never
use super::simulate::{END, Move, State, Symbol, Tables, UNDEFINED};
// end
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

/// Shifts in a row that make a repair.
const REPAIR_SHIFTS: usize = 3;
/// How many tokens a repair and the ranking of its rivals may read.
const REPAIR_HORIZON: usize = 1000;
/// Table look-ups for one search, and as many again for its ranking.
const REPAIR_STEPS: usize = 3_000_000;
/// Stacks and edits that one search may hold.
const REPAIR_NODES: usize = 400_000;
/// While no cost has more attempts than this, all are followed and the repair is a cheapest one.
const REPAIR_EXHAUSTIVE: usize = 2000;
/// After that, this many go on from each cost: those with the lowest stacks.
const REPAIR_BEAM: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Insert(Symbol),
    Delete(Symbol),
    /// A token of the input that is kept, between two edits.
    Keep(Symbol),
}

/// The edits, from the offending token on, that let the parser continue from `stack`.
///
/// `input` starts with the offending token, and is read only as far as the choice needs and never
/// past [`END`]. Among equal repairs, those that insert no token with a value are preferred.
pub fn repair<T: Tables, I: Iterator<Item = Symbol>>(
    tables: &T,
    stack: &[State],
    input: I,
    has_value: &dyn Fn(Symbol) -> bool,
) -> Option<Vec<Edit>> {
    let steps = REPAIR_STEPS + 16 * stack.len();
    let stacks =
        Stacks { base: stack, nodes: Vec::new(), ids: HashMap::default(), top: Vec::new(), steps };
    let mut insertable: Vec<Symbol> = (UNDEFINED + 1..tables.tokens()).collect();
    insertable.sort_by_key(|&token| has_value(token));
    let mut search = Search {
        tables,
        stacks,
        input: input.fuse(),
        tokens: Vec::new(),
        attempts: Vec::new(),
        seen: HashSet::default(),
        frontier: Vec::new(),
        repairs: Vec::new(),
    };
    search.explore(&insertable);
    search.stacks.steps = steps;
    search.furthest(has_value).map(|attempt| search.edits(attempt))
}

/// A repair in words: "missing ';'", "extra ')'", "expected ']' instead of ')'".
pub fn describe_repair(edits: &[Edit], name: &dyn Fn(Symbol) -> String) -> String {
    const MAX_NAMED: usize = 6;
    let list = |tokens: &[Symbol]| {
        let names: Vec<String> = tokens.iter().take(MAX_NAMED).map(|&token| name(token)).collect();
        match tokens.len().saturating_sub(MAX_NAMED) {
            0 => names.join(" "),
            more => format!("{} and {more} more", names.join(" ")),
        }
    };
    let mut parts = Vec::new();
    let (mut missing, mut extra, mut place) = (Vec::new(), Vec::new(), String::new());
    for &edit in edits.iter().chain(&[Edit::Keep(END)]) {
        match edit {
            Edit::Insert(token) => missing.push(token),
            Edit::Delete(token) => extra.push(token),
            Edit::Keep(token) => {
                match (list(&missing), list(&extra)) {
                    _ if missing.is_empty() && extra.is_empty() => {}
                    (new, _) if extra.is_empty() => parts.push(format!("missing {new}{place}")),
                    (_, old) if missing.is_empty() => parts.push(format!("extra {old}{place}")),
                    (new, old) => parts.push(format!("expected {new} instead of {old}{place}")),
                }
                missing.clear();
                extra.clear();
                place = format!(" after {}", name(token));
            }
        }
    }
    parts.join(", and ")
}

/// Hashes the search's small integer keys, which no input chooses, with one multiplication.
#[derive(Default)]
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(u64::from(byte)));
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Equal stacks have equal ids. Those below the length of the parser's own are its prefixes.
type StackId = usize;

#[derive(Clone, Copy)]
struct StackNode {
    state: State,
    below: StackId,
    height: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fed {
    Shifted(StackId),
    Accepted,
    Refused,
}

/// All the stacks of one search, sharing their lower parts.
struct Stacks<'s> {
    base: &'s [State],
    nodes: Vec<StackNode>,
    ids: HashMap<u64, StackId, BuildHasherDefault<Mixer>>,
    /// What `feed` has pushed so far; it gets an id only if the token is shifted.
    top: Vec<State>,
    steps: usize,
}

impl Stacks<'_> {
    fn node(&self, id: StackId) -> StackNode {
        match self.base.get(id) {
            Some(&state) => StackNode { state, below: id.saturating_sub(1), height: id + 1 },
            None => self.nodes[id - self.base.len()],
        }
    }

    fn push(&mut self, below: StackId, state: State) -> StackId {
        if self.base.get(below + 1) == Some(&state) {
            return below + 1;
        }
        let fresh = self.base.len() + self.nodes.len();
        let id = *self.ids.entry((below as u64) << 24 | u64::from(state)).or_insert(fresh);
        if id == fresh {
            let height = self.node(below).height + 1;
            self.nodes.push(StackNode { state, below, height });
        }
        id
    }

    /// Makes the reductions that `token` calls for, and shifts it.
    fn feed<T: Tables>(&mut self, tables: &T, stack: StackId, token: Symbol) -> Fed {
        let StackNode { mut state, height, .. } = self.node(stack);
        let mut kept = stack;
        self.top.clear();
        // Conflicts can be settled so that reductions never end.
        for _ in 0..self.steps.min(16 * (tables.states() + height) + 1024) {
            self.steps -= 1;
            match tables.action(state, token) {
                Move::Error | Move::Reduce(0) => break,
                Move::Shift(to) if token == END && tables.action(to, END) == Move::Reduce(0) => {
                    return Fed::Accepted;
                }
                Move::Shift(to) => {
                    for at in 0..self.top.len() {
                        kept = self.push(kept, self.top[at]);
                    }
                    return Fed::Shifted(self.push(kept, to));
                }
                Move::Reduce(rule) => {
                    let (head, length) = tables.rule(rule);
                    let own = length.min(self.top.len());
                    self.top.truncate(self.top.len() - own);
                    kept = (own..length).fold(kept, |id, _| self.node(id).below);
                    let uncovered = self.top.last().map_or(self.node(kept).state, |&top| top);
                    state = tables.goto(uncovered, head);
                    self.top.push(state);
                }
            }
        }
        Fed::Refused
    }
}

/// Where a sequence of edits has brought the parser.
#[derive(Clone, Copy)]
struct Attempt {
    stack: StackId,
    /// How many tokens of the input are behind it.
    position: usize,
    /// Its last edit and the attempt before that; none at the error itself.
    from: Option<(Edit, usize)>,
}

/// A repair, and how far the parser has got after it.
#[derive(Clone, Copy)]
struct Runner {
    attempt: usize,
    /// None once the input is accepted.
    stack: Option<StackId>,
    position: usize,
}

struct Search<'s, T, I> {
    tables: &'s T,
    stacks: Stacks<'s>,
    input: I,
    tokens: Vec<Symbol>,
    attempts: Vec<Attempt>,
    seen: HashSet<u64, BuildHasherDefault<Mixer>>,
    /// The attempts of the cost that is being explored.
    frontier: Vec<usize>,
    repairs: Vec<Runner>,
}

impl<T: Tables, I: Iterator<Item = Symbol>> Search<'_, T, I> {
    fn token(&mut self, position: usize) -> Symbol {
        while self.tokens.len() <= position && self.tokens.last() != Some(&END) {
            self.tokens.push(self.input.next().unwrap_or(END));
        }
        self.tokens.get(position).map_or(END, |&token| token)
    }

    fn is_spent(&self) -> bool {
        self.stacks.steps == 0 || self.attempts.len() + self.stacks.nodes.len() > REPAIR_NODES
    }

    /// Fills `repairs` with all those of the least cost that has any.
    fn explore(&mut self, insertable: &[Symbol]) {
        self.attempts.push(Attempt { stack: self.stacks.base.len() - 1, position: 0, from: None });
        let mut cheaper = vec![0];
        let mut width = REPAIR_EXHAUSTIVE;
        while self.repairs.is_empty() && !cheaper.is_empty() && !self.is_spent() {
            if cheaper.len() > width {
                width = REPAIR_BEAM;
                cheaper.sort_by_key(|&at| self.stacks.node(self.attempts[at].stack).height);
                cheaper.truncate(width);
            }
            for &attempt in &cheaper {
                if !self.is_spent() {
                    self.extend(attempt, insertable);
                }
            }
            cheaper = self.frontier.split_off(0);
        }
    }

    fn extend(&mut self, attempt: usize, insertable: &[Symbol]) {
        let Attempt { stack, position, from } = self.attempts[attempt];
        // Deleting and then inserting is the same as inserting and then deleting.
        if !matches!(from, Some((Edit::Delete(_), _))) {
            for &token in insertable {
                if let Fed::Shifted(stack) = self.stacks.feed(self.tables, stack, token) {
                    self.try_out(stack, position, Edit::Insert(token), attempt);
                }
            }
        }
        let token = self.token(position);
        if token != END && position + REPAIR_SHIFTS < REPAIR_HORIZON {
            self.try_out(stack, position + 1, Edit::Delete(token), attempt);
        }
    }

    /// Records an edit, and parses on after it. Each token kept is a place for further edits.
    fn try_out(&mut self, mut stack: StackId, start: usize, edit: Edit, before: usize) {
        let Some(attempt) = self.record(stack, start, edit, before) else { return };
        let mut kept = [(0, END); REPAIR_SHIFTS];
        for shifts in 0..REPAIR_SHIFTS {
            let token = self.token(start + shifts);
            match self.stacks.feed(self.tables, stack, token) {
                Fed::Shifted(next) => stack = next,
                Fed::Accepted => {
                    return self.repairs.push(Runner { attempt, stack: None, position: start });
                }
                Fed::Refused => {
                    kept.iter().zip(start + 1..).take(shifts).try_fold(attempt, |last, step| {
                        let (&(stack, token), position) = step;
                        self.record(stack, position, Edit::Keep(token), last)
                    });
                    return;
                }
            }
            kept[shifts] = (stack, token);
        }
        self.repairs.push(Runner { attempt, stack: Some(stack), position: start + REPAIR_SHIFTS });
    }

    /// Adds an attempt to the frontier, unless an earlier one has come to the same.
    fn record(
        &mut self,
        stack: StackId,
        position: usize,
        edit: Edit,
        last: usize,
    ) -> Option<usize> {
        let kind = match edit {
            Edit::Insert(_) => 0,
            Edit::Delete(_) => 1,
            Edit::Keep(_) => 2,
        };
        if !self.seen.insert((stack as u64) << 24 | (position as u64) << 2 | kind) {
            return None;
        }
        self.frontier.push(self.attempts.len());
        self.attempts.push(Attempt { stack, position, from: Some((edit, last)) });
        Some(self.attempts.len() - 1)
    }

    fn edits(&self, mut attempt: usize) -> Vec<Edit> {
        let mut edits = Vec::new();
        while let Some((edit, before)) = self.attempts[attempt].from {
            edits.push(edit);
            attempt = before;
        }
        edits.reverse();
        edits
    }

    /// Runs the repairs side by side until one is left. A tie goes to the one that makes up the
    /// fewest values, then deletes least, then leaves least unfinished.
    fn furthest(&mut self, has_value: &dyn Fn(Symbol) -> bool) -> Option<usize> {
        let mut runners = self.repairs.split_off(0);
        runners.sort_by_cached_key(|runner| {
            let edits = self.edits(runner.attempt);
            let made_up =
                edits.iter().filter(|edit| matches!(**edit, Edit::Insert(it) if has_value(it)));
            let deleted = edits.iter().filter(|edit| matches!(**edit, Edit::Delete(_)));
            let height = runner.stack.map_or(0, |stack| self.stacks.node(stack).height);
            (made_up.count(), deleted.count(), height)
        });
        let mut position = runners.iter().map(|runner| runner.position).min()?;
        let room = self.stacks.nodes.len() + REPAIR_NODES;
        while runners.len() > 1 && runners[0].stack.is_some() && position < REPAIR_HORIZON {
            let token = self.token(position);
            let mut survivors = Vec::new();
            for &(mut runner) in &runners {
                if let (Some(stack), true) = (runner.stack, runner.position == position) {
                    runner.position += 1;
                    runner.stack = match self.stacks.feed(self.tables, stack, token) {
                        Fed::Accepted => None,
                        Fed::Shifted(next) => {
                            // A repair that has come to the same stack as a better one drops out.
                            if !self.seen.insert((next as u64) << 24 | (position as u64) << 2 | 3) {
                                continue;
                            }
                            Some(next)
                        }
                        Fed::Refused => continue,
                    };
                }
                survivors.push(runner);
            }
            if survivors.is_empty() || self.stacks.steps == 0 || self.stacks.nodes.len() > room {
                break;
            }
            runners = survivors;
            position += 1;
        }
        Some(runners[0].attempt)
    }
}
