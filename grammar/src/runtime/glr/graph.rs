//! The graph-structured stack (Tomita, 1985), whose edges are also the nodes of the shared forest.
//!
//! It grows on top of an LR parser's stack, the *base*, which it does not change, and of which it
//! copies only as much as reductions reach into. A *level* is the nodes after one number of tokens.
//!
//! An empty rule makes an edge within a level, so that a later edge can complete a path whose top
//! has been dealt with; this is where Tomita's algorithm fails. Here each path is reduced when its
//! newest edge is entered, and so exactly once. That does for empty rules and hidden left recursion
//! what right-nulled tables do (Scott and Johnstone, 2006), on the tables that bison has.

// if never
use super::forks::Forks;
use crate::runtime::step::{Move, Rule, State};
use crate::runtime::symbols::{END, ERROR, Symbol, UNDEFINED};
use crate::runtime::trial::Trial;

/// What `trace` is told.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// The stacks with this top have several moves.
    Split(EdgeId),
    /// They have none.
    Fail(EdgeId),
    /// The head of a rule is put on `below`, where another reading of it may be already.
    Reduce { rule: Rule, below: NodeId, merges: bool },
}

// end
pub type NodeId = u32;
/// A later edge has a higher number.
pub type EdgeId = u32;
/// Where a reading starts in `Graph::readings`.
pub type ReadingId = u32;
/// How many tokens have been shifted since the split. The base counts down from 0 at its top.
pub type Level = i32;

/// No node, edge or reading.
pub const NO: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Node {
    pub state: State,
    pub level: Level,
    /// Its edges are a list, oldest first. The lowest node that is copied from the base has none.
    pub first: EdgeId,
    last: EdgeId,
    /// The newest edge for a nonterminal that leads here.
    above: EdgeId,
    /// Whether several stacks are known to lie under it.
    is_forked: bool,
}

/// A symbol on a stack. It leads down from a node with this `state` and `level`.
#[derive(Clone, Copy)]
pub struct Edge {
    pub state: State,
    pub level: Level,
    pub below: NodeId,
    /// The next edge of the same node.
    pub next: EdgeId,
    /// The edge of the same level that was `above` before this one.
    sibling: EdgeId,
    /// The newest. A token has none, and neither has a symbol of the base.
    pub reading: ReadingId,
}

#[derive(Clone, Copy)]
enum Job {
    /// Make the moves of the node's cell.
    Enter,
    /// Make the move that an LR parser would, now that the others are made.
    Usual,
    Rival(u32),
    /// Reduce along the paths that come down to the edge through empty phrases.
    Above,
}

/// Work on the stacks whose top is `edge`. Stacks are shifted in the order of their `rank`, and work
/// is done depth first, which gives the readings of a phrase the order that they have in bison.
#[derive(Clone, Copy)]
struct Task {
    node: NodeId,
    edge: EdgeId,
    rank: u32,
    job: Job,
}

/// What a token has done to the stacks.
#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    Several,
    /// It is shifted, and one stack is left, which has this top.
    One(EdgeId),
    /// It fits no stack. This was the top of the last to fail, unless that was empty.
    Stuck(EdgeId),
    /// The forest is over its limit.
    Full,
}

pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// For each reading its rule, the edge's next older reading, and its children from the right.
    pub readings: Vec<u32>,
    pub level: Level,
    /// Whether `%dprec` has left an edge with several readings, or may have chosen a circular one.
    pub has_ties: bool,
    /// The stacks as the last shift left them.
    tops: Vec<Task>,
    /// The lowest node that is copied from the base.
    floor: NodeId,
    /// Where the node of this level for each state is, if there is one.
    by_state: Vec<NodeId>,
    /// The edges within this level.
    empties: Vec<EdgeId>,
    tasks: Vec<Task>,
    /// The rank, the node and the target of each.
    shifts: Vec<(u32, NodeId, State)>,
    path: Vec<EdgeId>,
    ranks: u32,
    failed: EdgeId,
    limit: usize,
    pub log: Option<Vec<Event>>, // if never
}

/// What stays the same while one token is dealt with.
struct Round<'r, 's, T, H> {
    tables: &'r T,
    base: &'r Trial<'s>,
    token: Symbol,
    holds: H,
}

impl Graph {
    pub fn new(limit: usize) -> Graph {
        Graph {
            nodes: Vec::new(),
            edges: Vec::new(),
            readings: Vec::new(),
            level: 0,
            has_ties: false,
            tops: Vec::new(),
            floor: 0,
            by_state: Vec::new(),
            empties: Vec::new(),
            tasks: Vec::new(),
            shifts: Vec::new(),
            path: Vec::new(),
            ranks: 0,
            failed: NO,
            limit,
            log: None, // if never
        }
    }

    /// Starts anew, with `base` as the only stack. Every later call is to be given the same.
    pub fn start<T: Forks>(&mut self, tables: &T, base: &Trial<'_>) {
        self.nodes.clear();
        self.edges.clear();
        self.readings.clear();
        self.tops.clear();
        self.by_state.resize(tables.states(), NO);
        // What the base has reduced is done with, so no new edge may join its top.
        self.by_state[base.top as usize] = NO;
        (self.level, self.has_ties) = (0, false);
        self.floor = self.add_node(base.top, 0);
        let is_empty = base.kept.is_empty() && base.pushed.is_empty();
        let edge = if is_empty { NO } else { self.deepen(base) };
        self.tops.push(Task { node: 0, edge, rank: 0, job: Job::Enter });
    }

    /// Makes every reduction that `token` calls for, and shifts it. `holds` asks a rule's predicate.
    pub fn advance<T: Forks, H: FnMut(Rule) -> bool>(
        &mut self,
        tables: &T,
        base: &Trial<'_>,
        token: Symbol,
        holds: H,
    ) -> Progress {
        // The scanner's `YYerror` must not match an `error` rule.
        let token = if token == ERROR { UNDEFINED } else { token };
        self.reduce_all(&mut Round { tables, base, token, holds });
        if self.is_full() {
            return Progress::Full;
        } else if self.shifts.is_empty() {
            return Progress::Stuck(self.failed);
        }
        self.shift_all();
        let accepts = |top: &&Task| {
            tables.cell(self.nodes[top.node as usize].state, UNDEFINED).0 == Move::Reduce(0)
        };
        if let Some(top) = if token == END { self.tops.iter().find(accepts) } else { None } {
            return Progress::One(top.edge);
        }
        let top = self.tops[0];
        let is_one = self.tops.len() == 1 && self.is_single(top.node);
        if is_one { Progress::One(top.edge) } else { Progress::Several }
    }

    /// Exactly the tokens that could follow the last shift, if every predicate held.
    #[cold]
    pub fn expected<T: Forks>(&mut self, tables: &T, base: &Trial<'_>) -> Vec<Symbol> {
        let (nodes, edges, readings) = (self.nodes.len(), self.edges.len(), self.readings.len());
        let (floor, has_ties) = (self.floor, self.has_ties);
        let log = self.log.take(); // if never
        // On a level of their own, the trials add nothing to the nodes and edges that there are.
        self.level += 1;
        let mut expected = Vec::new();
        for token in (0..tables.tokens()).filter(|&token| token != ERROR && token != UNDEFINED) {
            self.reduce_all(&mut Round { tables, base, token, holds: |_| true });
            expected.extend(self.shifts.first().map(|_| token));
            for edge in self.edges.drain(edges..) {
                self.nodes[edge.below as usize].above = NO;
            }
            self.nodes.truncate(nodes);
            self.readings.truncate(readings);
            self.floor = floor;
            self.nodes[floor as usize].first = NO;
        }
        (self.level, self.has_ties) = (self.level - 1, has_ties);
        self.log = log; // if never
        expected
    }

    // if never
    /// The top edges of the stacks, in order.
    pub fn tops(&self) -> impl Iterator<Item = EdgeId> {
        self.tops.iter().map(|top| top.edge)
    }

    // end
    #[inline(always)]
    fn is_full(&self) -> bool {
        self.edges.len() + self.readings.len() > self.limit
    }

    #[inline(always)]
    fn add_node(&mut self, state: State, level: Level) -> NodeId {
        self.nodes.push(Node { state, level, first: NO, last: NO, above: NO, is_forked: false });
        self.nodes.len() as NodeId - 1
    }

    /// Adds an edge from this level's node for `state`, and the node if it is the first.
    #[inline(always)]
    fn link(&mut self, state: State, below: NodeId, sibling: EdgeId, reading: ReadingId) -> Task {
        let (level, edge) = (self.level, self.edges.len() as EdgeId);
        self.edges.push(Edge { state, level, below, next: NO, sibling, reading });
        let mut node = self.by_state[state as usize];
        match self.nodes.get_mut(node as usize) {
            Some(old) if old.state == state && old.level == level => {
                self.edges[old.last as usize].next = edge;
                old.last = edge;
            }
            _ => {
                node = self.nodes.len() as NodeId;
                self.by_state[state as usize] = node;
                let (first, last) = (edge, edge);
                self.nodes.push(Node { state, level, first, last, above: NO, is_forked: false });
            }
        }
        Task { node, edge, rank: 0, job: Job::Enter }
    }

    /// Copies one more symbol from the base.
    fn deepen(&mut self, base: &Trial<'_>) -> EdgeId {
        let (floor, edge) = (self.floor as usize, self.edges.len() as EdgeId);
        let Node { state, level, .. } = self.nodes[floor];
        self.floor = self.add_node(base.under(level.unsigned_abs() as usize + 1), level - 1);
        let below = self.floor;
        self.edges.push(Edge { state, level, below, next: NO, sibling: NO, reading: NO });
        self.nodes[floor].first = edge;
        edge
    }

    /// Whether one stack lies under `top`. Each node is asked once, since no edge is ever removed.
    fn is_single(&mut self, top: NodeId) -> bool {
        let mut at = top as usize;
        // Node 0 is the top of the base.
        while at != 0 && self.nodes[at].level >= 0 {
            let node = &mut self.nodes[at];
            if std::mem::replace(&mut node.is_forked, true) || node.first != node.last {
                return false;
            }
            at = self.edges[node.first as usize].below as usize;
        }
        true
    }

    fn shift_all(&mut self) {
        self.level += 1;
        self.tops.clear();
        for at in 0..self.shifts.len() {
            let (_, below, state) = self.shifts[at];
            let top = Task { rank: at as u32, ..self.link(state, below, NO, NO) };
            self.tops.push(top);
        }
    }

    fn reduce_all<T: Forks, H: FnMut(Rule) -> bool>(&mut self, round: &mut Round<'_, '_, T, H>) {
        self.shifts.clear();
        self.empties.clear();
        self.tasks.clear();
        self.tasks.extend(self.tops.iter().rev());
        (self.ranks, self.failed) = (self.tops.len() as u32, self.tops[0].edge);
        while let Some(mut task) = self.tasks.pop() {
            let Node { state, first, .. } = self.nodes[task.node as usize];
            let (mut action, rivals) = round.tables.cell(state, round.token);
            match task.job {
                Job::Enter if rivals.is_empty() && self.empties.is_empty() => {}
                Job::Enter => {
                    self.plan(task, rivals);
                    continue;
                }
                Job::Usual => {}
                Job::Rival(rule) => {
                    action = Move::Reduce(rule as Rule);
                    (task.rank, self.ranks) = (self.ranks, self.ranks + 1);
                }
                Job::Above => {
                    self.reduce_from_above(round, task);
                    continue;
                }
            }
            // A move that pops nothing is the node's, and is made for its first edge only.
            match action {
                Move::Shift(_) if task.edge != first => {}
                Move::Shift(target) => {
                    let at = self.shifts.iter().rposition(|shift| shift.0 <= task.rank);
                    self.shifts.insert(at.map_or(0, |at| at + 1), (task.rank, task.node, target));
                }
                Move::Reduce(rule) if task.edge != first && round.tables.rule(rule).1 == 0 => {}
                Move::Reduce(rule) if rule != 0 && (round.holds)(rule) => {
                    self.reduce(round, task, rule, task.edge);
                }
                _ => {
                    self.failed = task.edge;
                    self.note(Event::Fail(task.edge)); // if never
                }
            }
            if self.is_full() {
                return;
            }
        }
    }

    fn plan(&mut self, task: Task, rivals: &[u32]) {
        let edges = &self.edges;
        let covers =
            |&empty: &EdgeId| empty < task.edge && edges[empty as usize].below == task.node;
        if task.edge != NO && self.empties.iter().any(covers) {
            self.tasks.push(Task { job: Job::Above, ..task });
        }
        self.tasks.push(Task { job: Job::Usual, ..task });
        self.tasks.extend(rivals.iter().rev().map(|&rule| Task { job: Job::Rival(rule), ..task }));
        // if never
        if !rivals.is_empty() {
            self.note(Event::Split(task.edge));
        }
        // end
    }

    #[inline(never)]
    fn reduce_from_above<T: Forks, H: FnMut(Rule) -> bool>(
        &mut self,
        round: &mut Round<'_, '_, T, H>,
        task: Task,
    ) {
        let tables = round.tables;
        for at in 0..self.empties.partition_point(|&empty| empty < task.edge) {
            let top = self.empties[at];
            let (usual, rivals) = tables.cell(self.edges[top as usize].state, round.token);
            let usual = if let Move::Reduce(rule) = usual { Some(rule) } else { None };
            for rule in rivals.iter().map(|&rule| rule as Rule).chain(usual) {
                if tables.rule(rule).1 > 1 && (round.holds)(rule) {
                    self.reduce(round, task, rule, top);
                }
            }
        }
    }

    /// Reduces by `rule` along each path that starts with `top` and whose newest edge is the task's.
    #[inline(always)]
    fn reduce<T: Forks, H>(
        &mut self,
        round: &Round<'_, '_, T, H>,
        task: Task,
        rule: Rule,
        top: EdgeId,
    ) {
        let length = round.tables.rule(rule).1;
        match length {
            0 => self.add_phrase(round.tables, task, rule, task.node, &[]),
            1 => self.add_phrase(round.tables, task, rule, self.edges[top as usize].below, &[top]),
            _ => self.reduce_paths(round, task, rule, top),
        }
    }

    fn reduce_paths<T: Forks, H>(
        &mut self,
        round: &Round<'_, '_, T, H>,
        task: Task,
        rule: Rule,
        top: EdgeId,
    ) {
        let (length, planned) = (round.tables.rule(rule).1, self.tasks.len());
        let mut path = std::mem::take(&mut self.path);
        path.clear();
        let mut edge = top;
        'paths: while !self.is_full() {
            path.push(edge);
            let below = self.edges[edge as usize].below;
            let Node { level, first, .. } = self.nodes[below as usize];
            let has_passed = top == task.edge || path.contains(&task.edge);
            if path.len() < length && (has_passed || level == self.level) {
                edge = if first == NO { self.deepen(round.base) } else { first };
                continue;
            } else if has_passed {
                self.add_phrase(round.tables, task, rule, below, &path);
            }
            while path.len() > 1 {
                let Edge { level, next, .. } = self.edges[path[path.len() - 1] as usize];
                path.pop();
                if next != NO && (level < self.level || next <= task.edge) {
                    edge = next;
                    continue 'paths;
                }
            }
            break;
        }
        self.path = path;
        self.tasks[planned..].reverse();
    }

    /// Puts the head of `rule` on `below`. If it is there already, it has one more reading.
    #[inline(always)]
    fn add_phrase<T: Forks>(
        &mut self,
        tables: &T,
        task: Task,
        rule: Rule,
        below: NodeId,
        children: &[EdgeId],
    ) {
        let Node { state, level, above, .. } = self.nodes[below as usize];
        let state = tables.goto(state, tables.rule(rule).0);
        let is_current = self.edges.get(above as usize).is_some_and(|it| it.level == self.level);
        let sibling = if is_current { above } else { NO };
        let mut edge = sibling;
        while let Some(other) = self.edges.get(edge as usize).filter(|it| it.state != state) {
            edge = other.sibling;
        }
        self.note(Event::Reduce { rule, below, merges: edge != NO }); // if never
        if edge != NO {
            return self.pack(tables, edge, rule, children);
        }
        let reading = self.add_reading(rule, NO, children);
        let new = Task { rank: task.rank, ..self.link(state, below, sibling, reading) };
        self.nodes[below as usize].above = new.edge;
        self.tasks.push(new);
        if level == self.level {
            self.empties.push(new.edge);
        }
    }

    #[inline(always)]
    fn add_reading(&mut self, rule: Rule, older: ReadingId, children: &[EdgeId]) -> ReadingId {
        let reading = self.readings.len() as ReadingId;
        self.readings.extend_from_slice(&[rule as u32, older]);
        self.readings.extend_from_slice(children);
        reading
    }

    /// Adds a reading to `edge`, unless `%dprec` has it lose. The readings that are kept have one
    /// `%dprec`, unless some have none.
    fn pack<T: Forks>(&mut self, tables: &T, edge: EdgeId, rule: Rule, children: &[EdgeId]) {
        let (own, mut older) = (tables.dprec(rule), self.edges[edge as usize].reading);
        while own != 0 && older != NO {
            let other = tables.dprec(self.rule_of(older));
            if other > own {
                return;
            } else if other == 0 || other == own {
                break;
            }
            older = self.older(older);
        }
        self.edges[edge as usize].reading = self.add_reading(rule, older, children);
        self.has_ties |= older != NO;
        self.has_ties |= !children.is_empty(); // if cyclic
    }

    #[inline(always)]
    pub fn rule_of(&self, reading: ReadingId) -> Rule {
        self.readings[reading as usize] as Rule
    }

    /// The next reading of the same edge.
    #[inline(always)]
    pub fn older(&self, reading: ReadingId) -> ReadingId {
        self.readings[reading as usize + 1]
    }

    /// From the right.
    #[inline(always)]
    pub fn children<T: Forks>(&self, tables: &T, reading: ReadingId) -> &[EdgeId] {
        &self.readings[reading as usize + 2..][..tables.rule(self.rule_of(reading)).1]
    }

    /// The levels before and after the symbol.
    pub fn extent(&self, edge: EdgeId) -> std::ops::Range<Level> {
        let Edge { below, level, .. } = self.edges[edge as usize];
        self.nodes[below as usize].level..level
    }
    // if never

    fn note(&mut self, event: Event) {
        self.log.iter_mut().for_each(|log| log.push(event));
    }
    // end
}
