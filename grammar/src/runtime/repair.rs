//! Least-cost repair, after the CPCT+ of Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax
//! Errors for LR Parsers" (2020).
//!
//! Each insertion or deletion costs one. The search visits all edits of one cost before any of the
//! next, and a repair is found when the parser can shift three real tokens in a row or accept. Of
//! the cheapest repairs, the one after which parsing gets furthest is chosen. Where several get as
//! far as the same next error, the one with the fewest errors after that is.
//!
//! One step goes beyond the paper. If the chosen repair runs into another error within a few tokens,
//! mending that would cost at least one more edit. So a repair that costs one more, all in the
//! first place, and gets past both is no dearer, and is taken instead.

// if never
use super::loss::Loss;
use super::step::{Move, Stack, State, Tables, feed};
use super::symbols::{END, Symbol, UNDEFINED};
// end
// if nostd
#[cfg(false)] // if never
use std::collections::{BTreeMap as Map, BTreeSet as Set};
// else
use std::hash::{BuildHasherDefault, Hasher};

type Map<K, V> = std::collections::HashMap<K, V, BuildHasherDefault<Mixer>>;
type Set<K> = std::collections::HashSet<K, BuildHasherDefault<Mixer>>;
// end

/// Shifts in a row that make a repair.
const REPAIR_SHIFTS: usize = 3;
/// An error within this many tokens of the first may be the fault of its repair.
const REPAIR_RELAPSE: usize = 12;
/// How many tokens a repair and the ranking of its rivals may read.
const REPAIR_HORIZON: usize = 1000;
/// Table look-ups for one search, and as many again for choosing among its repairs.
const REPAIR_STEPS: usize = 3_000_000;
/// Stacks and edits that one search may hold, and as many again for the choice.
const REPAIR_NODES: usize = 400_000;
/// While no cost has more attempts than this, all are followed and the repair is a cheapest one.
const REPAIR_EXHAUSTIVE: usize = 2000;
/// After that, this many go on from each cost: those with the lowest stacks.
const REPAIR_BEAM: usize = 100;

/// How many repairs that meet the same next error are followed beyond it.
const REPAIR_RIVALS: usize = 6;
/// With this many errors ahead, the input is too far gone for that to be worth its time.
const REPAIR_HOPELESS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Insert(Symbol),
    Delete(Symbol),
    /// A token of the input that is kept, between two edits.
    Keep(Symbol),
}

/// What a token is, as far as that decides between equal repairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Inserting it hands an action a made-up value.
    Valued,
    // if slots
    /// No value can be made up for it, so it is never inserted.
    Unique,
    // end
    /// It ends a rule and starts none. A stray one is better deleted than given a phrase to close.
    Closer,
    Plain,
}

/// The edits, from the offending token on, that let the parser continue from `stack`.
///
/// `input` starts with the offending token, and is read only as far as the choice needs and never
/// past [`END`].
pub fn repair<T: Tables, I: Iterator<Item = Symbol>>(
    tables: &T,
    stack: &[State],
    input: I,
    role: &dyn Fn(Symbol) -> Role,
) -> Option<Vec<Edit>> {
    let steps = REPAIR_STEPS + 16 * stack.len();
    let stacks = Stacks {
        base: stack,
        nodes: Vec::new(),
        ids: Map::default(),
        kept: 0,
        pushed: Vec::new(),
        steps,
    };
    let mut insertable: Vec<Symbol> = (UNDEFINED + 1..tables.tokens()).collect();
    insertable.retain(|&token| role(token) != Role::Unique); // if slots
    insertable.sort_by_key(|&token| role(token) == Role::Valued);
    let mut search = Search {
        tables,
        insertable: &insertable,
        role,
        room: REPAIR_NODES,
        goal: 0,
        stacks,
        input: input.fuse(),
        tokens: Vec::new(),
        attempts: Vec::new(),
        seen: Set::default(),
        frontier: Vec::new(),
        repairs: Vec::new(),
    };
    let repairs = search.cheapest(stack.len() - 1, 0, usize::MAX);
    search.stacks.steps = steps;
    search.room += REPAIR_NODES;
    let chosen = search.choose(repairs)?;
    let lasting = search.without_relapse(chosen).unwrap_or(chosen);
    Some(search.edits(lasting.attempt))
}

/// A repair in words: "missing ';'", "extra ')'", "expected ']' instead of ')'".
pub fn describe_repair(edits: &[Edit], name: &dyn Fn(Symbol) -> String) -> String {
    const MAX_NAMED: usize = 6;
    const MAX_PARTS: usize = 3;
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
    if parts.len() > MAX_PARTS + 1 {
        let more = parts.split_off(MAX_PARTS).len();
        parts.push(format!("{more} more changes"));
    }
    parts.join(", and ")
}

// if !nostd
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

// end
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
    ids: Map<u64, StackId>,
    /// The stack that is being fed: one of those, and states on it that get ids only if the token
    /// is shifted.
    kept: StackId,
    pushed: Vec<State>,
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
        self.kept = stack;
        self.pushed.clear();
        if !self.spend() || !feed(tables, self, token) {
            Fed::Refused
        } else if token == END && tables.action(self.top(), END) == Move::Reduce(0) {
            Fed::Accepted
        } else {
            let pushed = 0..self.pushed.len();
            Fed::Shifted(pushed.fold(self.kept, |below, at| self.push(below, self.pushed[at])))
        }
    }

    /// Counts a look-up, unless none is left.
    fn spend(&mut self) -> bool {
        let has_step = self.steps > 0;
        self.steps -= usize::from(has_step);
        has_step
    }
}

impl Stack for Stacks<'_> {
    fn top(&self) -> State {
        self.pushed.last().map_or_else(|| self.node(self.kept).state, |&top| top)
    }

    fn height(&self) -> usize {
        self.node(self.kept).height + self.pushed.len()
    }

    fn shift(&mut self, state: State) -> bool {
        self.pushed.push(state);
        true
    }

    fn reduce<F: FnOnce(State) -> State>(&mut self, length: usize, goto: F) -> bool {
        let own = length.min(self.pushed.len());
        self.pushed.truncate(self.pushed.len() - own);
        self.kept = (own..length).fold(self.kept, |id, _| self.node(id).below);
        self.shift(goto(self.top())) && self.spend()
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
    /// Tokens without a value come first.
    insertable: &'s [Symbol],
    role: &'s dyn Fn(Symbol) -> Role,
    /// The limit on stacks and attempts together.
    room: usize,
    /// If not 0, a repair has to reach this position with edits in one place.
    goal: usize,
    stacks: Stacks<'s>,
    input: I,
    tokens: Vec<Symbol>,
    attempts: Vec<Attempt>,
    seen: Set<u64>,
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
        self.stacks.steps == 0 || self.attempts.len() + self.stacks.nodes.len() > self.room
    }

    /// All repairs of the least cost that has any, up to `max_cost`; the fewest drawbacks first.
    fn cheapest(&mut self, stack: StackId, position: usize, max_cost: usize) -> Vec<Runner> {
        self.seen = Set::default();
        let mut cheaper = vec![self.attempts.len()];
        self.attempts.push(Attempt { stack, position, from: None });
        let mut width = REPAIR_EXHAUSTIVE;
        for _ in 0..max_cost {
            if !self.repairs.is_empty() || cheaper.is_empty() || self.is_spent() {
                break;
            }
            if cheaper.len() > width {
                width = REPAIR_BEAM;
                cheaper.sort_by_key(|&at| self.stacks.node(self.attempts[at].stack).height);
                cheaper.truncate(width);
            }
            for &attempt in &cheaper {
                if !self.is_spent() {
                    self.extend(attempt);
                }
            }
            cheaper = self.frontier.split_off(0);
        }
        let mut repairs = self.repairs.split_off(0);
        repairs.sort_by_cached_key(|repair| self.drawbacks(repair));
        repairs
    }

    fn extend(&mut self, attempt: usize) {
        let Attempt { stack, position, from } = self.attempts[attempt];
        if position + REPAIR_SHIFTS >= REPAIR_HORIZON {
            return;
        }
        // Deleting and then inserting is the same as inserting and then deleting.
        if !matches!(from, Some((Edit::Delete(_), _))) {
            for &token in self.insertable {
                if let Fed::Shifted(stack) = self.stacks.feed(self.tables, stack, token) {
                    self.try_out(stack, position, Edit::Insert(token), attempt);
                }
            }
        }
        let token = self.token(position);
        if token != END {
            self.try_out(stack, position + 1, Edit::Delete(token), attempt);
        }
    }

    /// Records an edit, and parses on after it. Each token kept is a place for further edits.
    fn try_out(&mut self, mut stack: StackId, start: usize, edit: Edit, before: usize) {
        let Some(attempt) = self.record(stack, start, edit, before) else { return };
        let mut kept = [(0, END); REPAIR_SHIFTS - 1];
        let end = self.goal.max(start + REPAIR_SHIFTS);
        for shifts in 0..end - start {
            let token = self.token(start + shifts);
            match self.stacks.feed(self.tables, stack, token) {
                Fed::Shifted(next) => stack = next,
                Fed::Accepted if self.loss(attempt).is_heavy() => return,
                Fed::Accepted => {
                    return self.repairs.push(Runner { attempt, stack: None, position: start });
                }
                // Edits further on would only put a second mistake into the first one's message.
                Fed::Refused if self.goal > 0 => return,
                Fed::Refused => {
                    let mut last = attempt;
                    for (&(stack, token), position) in kept.iter().zip(start + 1..).take(shifts) {
                        let Some(next) = self.record(stack, position, Edit::Keep(token), last)
                        else {
                            break;
                        };
                        last = next;
                    }
                    return;
                }
            }
            if let Some(slot) = kept.get_mut(shifts) {
                *slot = (stack, token);
            }
        }
        self.repairs.push(Runner { attempt, stack: Some(stack), position: end });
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

    fn loss(&self, attempt: usize) -> Loss {
        let mut loss = Loss::default();
        for edit in self.edits(attempt) {
            if let Edit::Delete(token) = edit {
                loss.note(token);
            }
        }
        loss
    }

    /// The values that a repair makes up, whether it does more than delete closers, the tokens that
    /// it deletes, and how much it leaves open.
    fn drawbacks(&self, repair: &Runner) -> (usize, bool, usize, usize) {
        let (mut made_up, mut does_more, mut deleted) = (0, false, 0);
        for edit in self.edits(repair.attempt) {
            match edit {
                Edit::Insert(token) => {
                    made_up += usize::from((self.role)(token) == Role::Valued);
                    does_more = true;
                }
                Edit::Delete(token) => {
                    deleted += 1;
                    does_more |= (self.role)(token) != Role::Closer;
                }
                Edit::Keep(_) => {}
            }
        }
        (
            made_up,
            does_more,
            deleted,
            repair.stack.map_or(0, |stack| self.stacks.node(stack).height),
        )
    }

    fn choose(&mut self, repairs: Vec<Runner>) -> Option<Runner> {
        let rivals = self.race(repairs, 2, REPAIR_HORIZON);
        let mut best = (REPAIR_HOPELESS, *rivals.first()?);
        for &rival in rivals.iter().take(REPAIR_RIVALS).filter(|_| rivals.len() > 1) {
            if let Some(errors) = self.errors_ahead(rival, best.0) {
                best = (errors, rival);
            } else if best.0 == REPAIR_HOPELESS {
                break;
            }
        }
        Some(best.1)
    }

    /// A repair of one more edit that gets past the error which `chosen` soon runs into, if it does.
    fn without_relapse(&mut self, chosen: Runner) -> Option<Runner> {
        let stopped = *self.race(vec![chosen], 1, REPAIR_RELAPSE).first()?;
        if stopped.stack.is_none() || stopped.position >= REPAIR_RELAPSE {
            return None;
        }
        let edits = self.edits(chosen.attempt);
        let cost = edits.iter().filter(|edit| !matches!(**edit, Edit::Keep(_))).count();
        self.goal = stopped.position + REPAIR_SHIFTS;
        let repairs = self.cheapest(self.stacks.base.len() - 1, 0, cost + 1);
        self.goal = 0;
        self.choose(repairs)
    }

    /// The errors between a runner that has stopped and the horizon, if they are below `limit`.
    fn errors_ahead(&mut self, mut runner: Runner, limit: usize) -> Option<usize> {
        for errors in 0..limit {
            let within = runner.position + REPAIR_SHIFTS < REPAIR_HORIZON;
            let Some(stack) = runner.stack.filter(|_| within) else { return Some(errors) };
            let repairs = self.cheapest(stack, runner.position, usize::MAX);
            runner = *self.race(repairs, 1, REPAIR_HORIZON).first()?;
        }
        None
    }

    /// Parses on after each repair, side by side, while at least `field` are running. Gives those
    /// that got furthest, in their order.
    fn race(&mut self, mut runners: Vec<Runner>, field: usize, end: usize) -> Vec<Runner> {
        let start = runners.iter().map(|runner| runner.position).min().unwrap_or(0);
        self.seen = Set::default();
        for position in start..end.min(REPAIR_HORIZON - REPAIR_SHIFTS) {
            if runners.len() < field || runners[0].stack.is_none() || self.is_spent() {
                break;
            }
            let token = self.token(position);
            let mut survivors = Vec::new();
            self.seen.clear();
            for &runner in &runners {
                let Some(stack) = runner.stack.filter(|_| runner.position == position) else {
                    survivors.push(runner);
                    continue;
                };
                let stack = match self.stacks.feed(self.tables, stack, token) {
                    Fed::Accepted => None,
                    // A repair that has come to the same stack as a better one drops out.
                    Fed::Shifted(next) if self.seen.insert(next as u64) => Some(next),
                    Fed::Shifted(_) | Fed::Refused => continue,
                };
                survivors.push(Runner { stack, position: position + 1, ..runner });
            }
            if survivors.is_empty() {
                break;
            }
            runners = survivors;
        }
        runners
    }
}
