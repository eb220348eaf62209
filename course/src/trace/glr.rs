//! What the shift-reduce parser does at a conflict of a GLR grammar. It runs the graph of generated
//! parsers, and records each move with one of the stacks that make it.

use rustc_hash::FxHashMap;
use shared::{Diagnostic, Id};

use super::run::{Act, MAX_MOVES, Run, Slot, TokenId, Verb, WINDOW};
use crate::document::{Line, phrase};
use crate::textbook::{Entry, Textbook};
use grammar::automaton::StateId;
use grammar::model::{RuleId, SymbolId};
use grammar::runtime::glr::drawing::Drawing;
use grammar::runtime::glr::forks::Forks;
use grammar::runtime::glr::graph::{EdgeId, Event, Graph, Level, NodeId, Progress};
use grammar::runtime::glr::replay::{Order, Replay};
use grammar::runtime::step::Move;
use grammar::runtime::trial::Trial;
use grammar::tables::forks::Forked;

/// How a split has ended. The stack is then the one that is left.
pub enum Ending {
    Joined,
    /// The next token fits no stack. These would have.
    Stuck(Vec<SymbolId>),
    Ambiguous,
}

struct Split<'a, 's> {
    run: &'a mut Run<'s>,
    book: &'a Textbook<'a>,
    forked: &'a Forked<'a>,
    stack: &'a mut Vec<Slot>,
    graph: Graph,
    /// For each node, that of the stack through its first edges.
    heights: Vec<usize>,
    shifted: Vec<TokenId>,
}

/// Goes on until one stack is left.
pub fn split(
    run: &mut Run,
    book: &Textbook,
    forked: &Forked,
    stack: &mut Vec<Slot>,
    base: &Trial,
) -> Result<Ending, Diagnostic> {
    // Each part of the forest comes with a move, so the limit on those is reached first.
    let longest = forked.grammar.rules.iter().map(|rule| rule.body.len()).max().unwrap_or(0);
    let mut graph = Graph::new(MAX_MOVES * (2 * longest + 4));
    graph.start(forked, base);
    let (heights, shifted) = Default::default();
    let mut split = Split { run, book, forked, stack, graph, heights, shifted };
    loop {
        split.graph.log = Some(Vec::new());
        let token = split.run.lookahead();
        let progress = split.graph.advance(forked, base, token.index(), |_| true);
        for event in split.graph.log.take().into_iter().flatten() {
            split.event(event)?;
        }
        match progress {
            Progress::Several => split.shift()?,
            Progress::One(top) => {
                split.shift()?;
                return split.replay(top, Ending::Joined);
            }
            Progress::Stuck(top) => {
                let expected = split.graph.expected(forked, base).into_iter().map(SymbolId::new);
                return split.replay(top, Ending::Stuck(expected.collect()));
            }
            Progress::Full => unreachable!("the limit on moves comes first"),
        }
    }
}

impl Split<'_, '_> {
    fn slot(&self, state: u32) -> Slot {
        let state = StateId(state);
        Slot { symbol: self.forked.accessing[state], state: Some(state), node: None }
    }

    /// Records `act` with the stack of `node`, and `more` on top of that.
    fn record(&mut self, node: NodeId, more: &[Slot], act: Act) -> Result<(), Diagnostic> {
        let graph = &self.graph;
        let below = |node: usize| graph.edges[graph.nodes[node].first as usize].below as usize;
        let is_base = |node: usize| node == 0 || graph.nodes[node].level < 0;
        let in_base =
            |node: usize| self.stack.len() - graph.nodes[node].level.unsigned_abs() as usize;
        for node in self.heights.len()..graph.nodes.len() {
            let height = if is_base(node) { in_base(node) } else { self.heights[below(node)] + 1 };
            self.heights.push(height);
        }
        let (mut slots, mut at) = (Vec::from_iter(more.iter().rev().copied()), node as usize);
        let shown = WINDOW.max(more.len() + 1);
        while !is_base(at) && slots.len() < shown {
            slots.push(self.slot(graph.nodes[at].state));
            at = below(at);
        }
        if is_base(at) {
            let room = shown - slots.len();
            slots.extend(self.stack[..in_base(at)].iter().rev().take(room));
        }
        slots.reverse();
        self.run.record_top(slots, self.heights[node as usize] + more.len(), act)
    }

    /// The same for the stack whose top is `edge`, which is empty if there is no such edge.
    fn record_at(&mut self, edge: EdgeId, act: impl Fn(StateId) -> Act) -> Result<(), Diagnostic> {
        let top = self.graph.edges.get(edge as usize).copied();
        let state = StateId(top.map_or(self.graph.nodes[0].state, |edge| edge.state));
        let act = Act { cell: Some((state.0, self.run.lookahead())), ..act(state) };
        let more = Vec::from_iter(top.map(|edge| self.slot(edge.state)));
        self.record(top.map_or(0, |edge| edge.below), &more, act)
    }

    fn event(&mut self, event: Event) -> Result<(), Diagnostic> {
        let (subject, forked, token) = (self.run.subject, self.forked, self.run.lookahead());
        match event {
            Event::Split(edge) => self.record_at(edge, |state| {
                let (usual, rivals) = forked.cell(state.0, token.index());
                let usual = match usual {
                    Move::Shift(target) => Some(Entry::Shift(StateId(target))),
                    Move::Reduce(rule) => Some(Entry::Reduce(RuleId::new(rule))),
                    Move::Error => None,
                };
                let entries =
                    usual.into_iter().chain(rivals.iter().map(|&it| Entry::Reduce(RuleId(it))));
                let entries = Vec::from_iter(entries.map(|entry| entry.text(subject)));
                let text = format!("split into {} stacks", entries.len());
                Act { entry: Some(entries.join("/")), ..Act::new(Verb::Split, text) }
            }),
            Event::Fail(edge) => {
                let text = phrase!["drop this stack: ", self.run.named(), " does not fit"];
                self.record_at(edge, |_| Act::new(Verb::Drop, text.clone()))
            }
            Event::Reduce { rule, below, merges } => {
                let rule = RuleId::new(rule);
                let mut state = StateId(self.graph.nodes[below as usize].state);
                let mut handle = Vec::new();
                for &symbol in subject.body(rule) {
                    let target = self.book.lr.automaton.states[state].target(symbol);
                    state = target.expect("the body of a rule is a path");
                    handle.push(self.slot(state.0));
                }
                let head = subject.symbol(subject.grammar.rules[rule].head);
                let (verb, more) = match merges {
                    true => (Verb::Merge, phrase![", and merge: a further reading of ", head]),
                    false => (Verb::Reduce, Line::default()),
                };
                let act = Act {
                    entry: Some(Entry::Reduce(rule).text(subject)),
                    cell: Some((state.0, token)),
                    rule: Some(rule),
                    handle: Some(handle.len()),
                    ..Act::new(verb, phrase!["reduce by ", subject.rule(rule), more])
                };
                self.run.guesses.extend(subject.effects(rule).predicate);
                self.record(below, &handle, act)
            }
        }
    }

    /// A textbook's parser accepts instead of shifting the end, which is left to the caller.
    fn accepts(&self, state: u32) -> bool {
        state as usize >= self.book.items.len()
    }

    fn shift(&mut self) -> Result<(), Diagnostic> {
        let tops = Vec::from_iter(self.graph.tops().map(|top| self.graph.edges[top as usize]));
        for top in tops.iter().filter(|top| !self.accepts(top.state)).collect::<Vec<_>>() {
            let act = Act {
                entry: Some(Entry::Shift(StateId(top.state)).text(self.run.subject)),
                cell: Some((self.graph.nodes[top.below as usize].state, self.run.lookahead())),
                ..Act::new(Verb::Shift, phrase!["shift ", self.run.named()])
            };
            self.record(top.below, &[], act)?;
        }
        self.shifted.push(self.run.next_id());
        self.run.advance();
        Ok(())
    }

    /// Builds the trees of the stack that is left. Of readings that are merged, it keeps the first.
    fn replay(&mut self, top: EdgeId, ending: Ending) -> Result<Ending, Diagnostic> {
        let (subject, now) = (self.run.subject, self.run.now() + 1);
        let mut replay = Replay::default();
        if !replay.start(self.forked, &self.graph, top) {
            let error = Diagnostic::error("the readings that are left go round in a circle");
            return Err(error.label(self.run.token().span, "the parser had got this far"));
        } else if replay.tie.is_some() {
            return self.ambiguous(&replay, top);
        }
        let (mut slots, mut merged) = (FxHashMap::default(), 0);
        loop {
            let order = replay.next(self.forked, &self.graph);
            let length = self.stack.len();
            // The state after a reduction is known only now.
            self.stack[length - 1].state = Some(StateId(replay.top));
            match order {
                Order::Shift(state, _) if self.accepts(state) => break,
                Order::Shift(state, at) => {
                    let token = &self.run.outcome.tokens[self.shifted[at]];
                    let leaf = self.run.tree.add_symbol(&subject.grammar, token.symbol, now);
                    self.run.tree.nodes[leaf].text = token.text.clone();
                    self.stack.push(Slot { node: Some(leaf), ..self.slot(state) });
                }
                Order::Reduce(rule) => {
                    let (rule, (head, length)) = (RuleId::new(rule), self.forked.rule(rule));
                    let body = self.stack.drain(self.stack.len() - length..);
                    let children = Vec::from_iter(body.filter_map(|slot| slot.node));
                    let symbol = SymbolId::new(head);
                    let node = self.run.tree.add_symbol(&subject.grammar, symbol, now);
                    self.run.tree.attach(node, rule, &children, now);
                    self.stack.push(Slot { symbol, state: None, node: Some(node) });
                    let effects = subject.effects(rule);
                    self.run.guesses.extend(effects.doubts.iter().chain(&effects.sure));
                }
                Order::Keep(slot) => slots.extend(self.stack.pop().map(|top| (slot, top))),
                Order::Take(_, slot) | Order::Share(_, slot) => self.stack.push(slots[&slot]),
                Order::Merge(_, slot) => {
                    (self.stack[length - 1], merged) = (slots[&slot], merged + 1)
                }
                Order::Ambiguous | Order::Done => break,
            }
        }
        let which = match ending {
            Ending::Joined => "one stack is left",
            _ => "no stack is left, so take the last",
        };
        let merges = match merged {
            0 => Line::default(),
            _ => phrase![
                ", with ",
                shared::names::counted(merged, "call"),
                " for ",
                Line::code("%merge")
            ],
        };
        let text = phrase![which, ": its actions run", merges];
        self.run.record(self.stack, Act::new(Verb::Join, text))?;
        Ok(ending)
    }

    fn ambiguous(&mut self, replay: &Replay, top: EdgeId) -> Result<Ending, Diagnostic> {
        let (edge, [one, other]) = replay.tie.expect("the caller has found a tie");
        let leaf = &|level: Level| match usize::try_from(level) {
            Ok(at) => self.run.outcome.tokens[self.shifted[at]].symbol.index(),
            Err(_) => self.stack[self.stack.len() - level.unsigned_abs() as usize].symbol.index(),
        };
        let drawing = Drawing { tables: self.forked, graph: &self.graph, leaf };
        let text = phrase!["this ", Line::code(drawing.name(edge)), " has two readings"];
        let drawn = [(one, other), (other, one)].map(|(own, other)| {
            let tree = drawing.tree(edge, own, other).replace('\n', "\n    ");
            format!("by `{}`:\n    {tree}", drawing.rule(edge, own))
        });
        let last = (self.graph.extent(edge).end - 1).max(0) as usize;
        let token = self.shifted.get(last).copied().unwrap_or(self.run.next_id());
        self.run.report_as(text.clone(), Vec::new());
        if let Some(error) = self.run.outcome.errors.last_mut() {
            (error.token, error.readings) = (token, drawn.join("\n"));
        }
        self.record_at(top, |_| Act::new(Verb::Error, text.clone()))?;
        Ok(Ending::Ambiguous)
    }
}
