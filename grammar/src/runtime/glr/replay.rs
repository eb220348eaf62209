//! Turns the stack that has survived a split into the moves of an LR parser, which then runs the
//! actions as it always does. Under `%merge` the readings of a phrase take turns on that one stack,
//! while values that are wanted again wait in numbered slots.

// if never
use super::forks::Forks;
use super::graph::{Edge, EdgeId, Graph, Level, NO, ReadingId};
use crate::runtime::step::{Rule, State};

// end
/// What the parser is to do next.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// Shift the token with this number, counted from the split.
    Shift(State, usize),
    Reduce(Rule),
    // if merges
    /// Pop the top symbol into a slot.
    Keep(usize),
    /// Push what is in a slot, and leave that empty.
    Take(State, usize),
    /// Push a clone of it.
    Share(State, usize),
    /// Replace the top value by the rule's `%merge` of the slot's and that.
    Merge(Rule, usize),
    // end
    /// No more, since nothing chooses between the readings of the phrase that comes next.
    Ambiguous,
    Done,
}

#[derive(Clone, Copy)]
enum Chore {
    Visit(EdgeId),
    Reduce(EdgeId, u32),
    // if merges
    /// A reading that is to be merged with the slot.
    Also(EdgeId, ReadingId, u32),
    Keep(EdgeId, u32),
    Merge(u32, u32),
    /// The slot is free.
    Release(u32),
    // end
}

/// What is known of a symbol that several readings may have in common.
#[derive(Clone, Copy)]
struct Use {
    /// How many still want it.
    count: u32,
    /// Whether the survey is inside it.
    is_open: bool,
    slot: u32, // if merges
}

#[derive(Default)]
pub struct Replay {
    /// The top state before the last order. The parser's own may be further on, by shortcuts.
    pub top: State,
    /// The same after it.
    after: State,
    /// The level that the last order leads to.
    pub level: Level,
    // if recalls
    /// The last level at which an LR parser would have read its lookahead.
    pub looked: Level,
    /// How many tokens have been shifted.
    pub shifted: usize,
    // end
    chores: Vec<Chore>,
    /// By `key`. Empty if no edge has several readings.
    uses: Vec<Use>,
    /// The first phrase that is ambiguous, and two of its readings.
    pub tie: Option<(EdgeId, [ReadingId; 2])>,
    // if merges
    free: Vec<u32>,
    slots: u32,
    // end
}

/// All the edges for one token share its value.
fn key(graph: &Graph, edge: EdgeId) -> usize {
    let Edge { reading, level, .. } = graph.edges[edge as usize];
    if reading == NO && level > 0 { graph.edges.len() + level as usize } else { edge as usize }
}

impl Replay {
    /// Plans the moves that lead from the base to a stack whose top is `top`. False if the readings
    /// that are left go round in a circle.
    pub fn start<T: Forks>(&mut self, tables: &T, graph: &Graph, top: EdgeId) -> bool {
        (self.after, self.level, self.tie) = (graph.nodes[0].state, 0, None);
        (self.looked, self.shifted) = (0, 0); // if recalls
        self.chores.clear();
        self.uses.clear();
        let mut edge = top;
        while let Some(it) = graph.edges.get(edge as usize) {
            if it.reading == NO && it.level <= 0 {
                break;
            }
            self.chores.push(Chore::Visit(edge));
            edge = graph.nodes[it.below as usize].first;
        }
        if graph.has_ties {
            if !self.survey(tables, graph) {
                return false;
            }
            self.lift(graph); // if merges
        }
        true
    }

    /// Counts the uses of each symbol, in the order of the replay and as far as that will get.
    fn survey<T: Forks>(&mut self, tables: &T, graph: &Graph) -> bool {
        let unused = Use {
            count: 0,
            is_open: false,
            slot: NO, // if merges
        };
        self.uses.resize(graph.edges.len() + graph.level as usize + 1, unused);
        let mut pending = self.chores.clone();
        while let Some(chore) = pending.pop() {
            let edge = match chore {
                Chore::Visit(edge) => edge,
                Chore::Reduce(edge, _) => {
                    self.uses[edge as usize].is_open = false;
                    continue;
                }
                _ => continue, // if merges
            };
            let used = &mut self.uses[key(graph, edge)];
            let newest = graph.edges[edge as usize].reading;
            used.count += 1;
            if used.is_open {
                return false;
            } else if used.count > 1 || newest == NO {
                continue;
            }
            used.is_open = true;
            pending.push(Chore::Reduce(edge, 0));
            let settling = |reading| {
                let rule = graph.rule_of(reading);
                (tables.merger(rule), tables.dprec(rule))
            };
            let (planned, mut reading) = (pending.len(), newest);
            while reading != NO {
                let merges = settling(newest).0 != 0 && settling(reading) == settling(newest);
                if reading != newest && !merges {
                    self.tie = Some((edge, [reading, newest]));
                    return true;
                }
                let children = graph.children(tables, reading).iter().rev();
                pending.extend(children.map(|&child| Chore::Visit(child)));
                reading = graph.older(reading);
            }
            pending[planned..].reverse();
        }
        true
    }

    pub fn next<T: Forks>(&mut self, tables: &T, graph: &Graph) -> Order {
        self.top = self.after;
        while let Some(chore) = self.chores.pop() {
            match chore {
                Chore::Visit(edge) => {
                    let Edge { state, level, reading, .. } = graph.edges[edge as usize];
                    if !self.uses.is_empty() {
                        if self.tie.is_some_and(|tie| tie.0 == edge) {
                            return Order::Ambiguous;
                        }
                        // if merges
                        if let Some(order) = self.reuse(graph, edge) {
                            (self.after, self.level) = (state, level);
                            return order;
                        }
                        // end
                    }
                    if reading != NO {
                        self.plan_older(graph, edge, reading, NO); // if merges
                        self.plan(tables, graph, edge, reading);
                    } else if level > 0 {
                        (self.after, self.level) = (state, level);
                        self.shifted = level as usize; // if recalls
                        return Order::Shift(state, level as usize - 1);
                    }
                }
                Chore::Reduce(edge, rule) => {
                    let Edge { state, level, .. } = graph.edges[edge as usize];
                    // if recalls
                    if tables.reads(self.top) {
                        self.looked = level;
                    }
                    // end
                    (self.after, self.level) = (state, level);
                    if !tables.is_idle(rule as Rule) {
                        return Order::Reduce(rule as Rule);
                    }
                    self.top = state;
                }
                // if merges
                Chore::Also(edge, reading, slot) => {
                    self.plan_older(graph, edge, reading, slot);
                    self.chores.push(Chore::Merge(graph.rule_of(reading) as u32, slot));
                    self.plan(tables, graph, edge, reading);
                }
                Chore::Keep(edge, slot) => {
                    self.after = graph.nodes[graph.edges[edge as usize].below as usize].state;
                    return Order::Keep(slot as usize);
                }
                Chore::Merge(rule, slot) => return Order::Merge(rule as Rule, slot as usize),
                Chore::Release(slot) => self.free.push(slot),
                // end
            }
        }
        Order::Done
    }

    #[inline(always)]
    fn plan<T: Forks>(&mut self, tables: &T, graph: &Graph, edge: EdgeId, reading: ReadingId) {
        self.chores.push(Chore::Reduce(edge, graph.rule_of(reading) as u32));
        for &child in graph.children(tables, reading) {
            self.chores.push(Chore::Visit(child));
        }
    }
    // if merges

    /// Plans what follows `reading`. `slot` is the one that the phrase has used so far, if any.
    #[inline(always)]
    fn plan_older(&mut self, graph: &Graph, edge: EdgeId, reading: ReadingId, slot: u32) {
        let older = graph.older(reading);
        if older != NO {
            let slot = if slot == NO { self.new_slot() } else { slot };
            self.chores
                .extend_from_slice(&[Chore::Also(edge, older, slot), Chore::Keep(edge, slot)]);
        } else if slot != NO {
            self.chores.push(Chore::Release(slot));
        }
    }

    fn new_slot(&mut self) -> u32 {
        self.slots += u32::from(self.free.is_empty());
        self.free.pop().unwrap_or(self.slots - 1)
    }

    /// The order for a symbol that is in a slot. If it should be and is not, plans to put it there.
    fn reuse(&mut self, graph: &Graph, edge: EdgeId) -> Option<Order> {
        let (key, state) = (key(graph, edge), graph.edges[edge as usize].state);
        let Use { count, slot, .. } = self.uses[key];
        if slot == NO {
            // An empty phrase is made anew each time, since a mid-rule action sees what is before it.
            if count > 1 && !graph.extent(edge).is_empty() {
                let slot = self.new_slot();
                self.uses[key].slot = slot;
                self.chores.extend_from_slice(&[Chore::Visit(edge), Chore::Keep(edge, slot)]);
            }
            return None;
        }
        self.uses[key].count -= 1;
        if count > 1 {
            return Some(Order::Share(state, slot as usize));
        }
        self.free.push(slot);
        Some(Order::Take(state, slot as usize))
    }

    /// Plans to move the base into slots, down to the lowest symbol that several readings want.
    fn lift(&mut self, graph: &Graph) {
        let (mut base, mut edge) = (Vec::new(), graph.nodes[0].first);
        while let Some(it) = graph.edges.get(edge as usize) {
            base.push(edge);
            edge = graph.nodes[it.below as usize].first;
        }
        let lowest = base.iter().rposition(|&edge| self.uses[edge as usize].count > 1);
        for &edge in base[..lowest.map_or(0, |at| at + 1)].iter().rev() {
            let slot = self.new_slot();
            self.uses[edge as usize].slot = slot;
            self.chores.push(Chore::Keep(edge, slot));
        }
    }
    // end
}
