//! Finishes a parse of a given sentence from the middle, trying every action of every conflict on
//! the way. This is generalised LR parsing on a graph-structured stack (Tomita, 1986), with each
//! reduction made one symbol at a time so that empty and cyclic rules need no special case. The
//! work is cubic in the sentence at worst.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{IdVec, id};

use super::example::Step;
use super::parser::Parser;
use super::shortest::MAX_STEPS;
use crate::automaton::StateId;
use crate::model::{RuleId, SymbolId};

id! { TopId }
id! { LinkId }
id! { PopId }

/// The top of all stacks that have one state after one number of tokens.
struct Top {
    state: StateId,
    read: usize,
    links: Vec<LinkId>,
    /// The reductions that have come down to here, and go on along each link.
    waiting: Vec<PopId>,
}

/// One symbol of a stack. It keeps only the first way in which it was made, which uses only older
/// links, so the trees are finite.
struct Link {
    below: TopId,
    made: Made,
}

#[derive(Clone, Copy)]
enum Made {
    /// It was on the stack at the start.
    Before,
    Shift(SymbolId),
    Reduce(PopId),
}

/// A reduction after `read` tokens that has got down to `at`, and has `left` symbols still to pop.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pop {
    rule: RuleId,
    read: usize,
    left: usize,
    at: TopId,
}

enum Task {
    Act(TopId),
    Link(TopId, Link),
    /// With the pop before it, and the link that lies between them.
    Pop(Pop, Option<(PopId, LinkId)>),
}

/// Each move that the table allows in `state` with `token` next.
pub fn steps<'a>(
    parser: &'a Parser<'_>,
    state: StateId,
    token: SymbolId,
) -> impl Iterator<Item = Step> + 'a {
    let moves = parser.moves(state);
    parser.spend(moves.reductions.len());
    let reductions = moves.reductions.iter().filter(move |(_, tokens)| tokens.contains(token));
    let shift = moves.shifts.contains(token).then_some(Step::Shift(token));
    shift.into_iter().chain(reductions.map(|&(rule, _)| Step::Reduce(rule)))
}

/// The moves, from `first` to acceptance, of a parse of `rest` with `stack` under it. `rest` ends
/// with `$end`. Gives nothing if there is no such parse, or once the parser's work passes `limit`.
pub fn finish(
    parser: &Parser<'_>,
    stack: &[StateId],
    first: Step,
    rest: &[SymbolId],
    limit: usize,
) -> Option<Vec<Step>> {
    let mut forest = Forest {
        parser,
        rest,
        tops: IdVec::new(),
        links: IdVec::new(),
        pops: IdVec::new(),
        top_of: FxHashMap::default(),
        linked: FxHashSet::default(),
        popped: FxHashSet::default(),
        tasks: Vec::new(),
    };
    // These tops are not in `top_of`, so no move but `first` is ever made from them.
    let mut top = None;
    for &state in stack {
        let link = top.map(|below| forest.links.push(Link { below, made: Made::Before }));
        let links = Vec::from_iter(link);
        top = Some(forest.tops.push(Top { state, read: 0, links, waiting: Vec::new() }));
    }
    parser.spend(stack.len());
    forest.take(top?, first);
    while let Some(task) = forest.tasks.pop().filter(|_| parser.work() <= limit) {
        parser.spend(4);
        match task {
            Task::Act(top) => forest.act(top),
            Task::Link(above, link) => forest.link(above, link),
            Task::Pop(pop, from) if (pop.rule, pop.left) == (RuleId::ACCEPT, 0) => {
                let whole = forest.pops.push((pop, from));
                return forest.steps(whole);
            }
            Task::Pop(pop, from) => forest.pop(pop, from),
        }
    }
    None
}

struct Forest<'a> {
    parser: &'a Parser<'a>,
    rest: &'a [SymbolId],
    tops: IdVec<TopId, Top>,
    links: IdVec<LinkId, Link>,
    pops: IdVec<PopId, (Pop, Option<(PopId, LinkId)>)>,
    top_of: FxHashMap<(StateId, usize), TopId>,
    linked: FxHashSet<(TopId, TopId)>,
    popped: FxHashSet<Pop>,
    tasks: Vec<Task>,
}

impl Forest<'_> {
    fn act(&mut self, top: TopId) {
        let (parser, Top { state, read, .. }) = (self.parser, &self.tops[top]);
        match self.rest.get(*read) {
            Some(&token) => steps(parser, *state, token).for_each(|step| self.take(top, step)),
            None if parser.grammar.accepts_by(parser.kernel(*state)[0].rule) => {
                self.take(top, Step::Reduce(RuleId::ACCEPT));
            }
            None => {}
        }
    }

    fn take(&mut self, top: TopId, step: Step) {
        let read = self.tops[top].read;
        match step {
            Step::Shift(token) => self.push(top, token, read + 1, Made::Shift(token)),
            Step::Reduce(rule) => {
                let left = self.parser.grammar.rules[rule].body.len();
                self.tasks.push(Task::Pop(Pop { rule, read, left, at: top }, None));
            }
        }
    }

    fn push(&mut self, below: TopId, symbol: SymbolId, read: usize, made: Made) {
        let Some(state) = self.parser.target(self.tops[below].state, symbol) else { return };
        let above = *self.top_of.entry((state, read)).or_insert_with(|| {
            let top = self.tops.push(Top { state, read, links: Vec::new(), waiting: Vec::new() });
            self.tasks.push(Task::Act(top));
            top
        });
        if self.linked.insert((below, above)) {
            self.tasks.push(Task::Link(above, Link { below, made }));
        }
    }

    fn link(&mut self, above: TopId, link: Link) {
        let link = self.links.push(link);
        self.tops[above].links.push(link);
        let onward = self.tops[above].waiting.iter().map(|&pop| self.along(pop, link));
        self.tasks.append(&mut onward.collect());
    }

    fn pop(&mut self, pop: Pop, from: Option<(PopId, LinkId)>) {
        if !self.popped.insert(pop) {
            return;
        }
        let id = self.pops.push((pop, from));
        if pop.left == 0 {
            let head = self.parser.grammar.rules[pop.rule].head;
            return self.push(pop.at, head, pop.read, Made::Reduce(id));
        }
        self.tops[pop.at].waiting.push(id);
        let onward = self.tops[pop.at].links.iter().map(|&link| self.along(id, link));
        self.tasks.append(&mut onward.collect());
    }

    fn along(&self, id: PopId, link: LinkId) -> Task {
        let pop = self.pops[id].0;
        Task::Pop(Pop { left: pop.left - 1, at: self.links[link].below, ..pop }, Some((id, link)))
    }

    /// The moves that end in the reduction `whole`, unless they are too many to show.
    fn steps(&self, whole: PopId) -> Option<Vec<Step>> {
        // They are found last first: a reduction, and then its symbols from right to left.
        let (mut steps, mut pending) = (Vec::new(), vec![Made::Reduce(whole)]);
        while let Some(made) = pending.pop() {
            match made {
                _ if steps.len() > MAX_STEPS => return None,
                Made::Before => {}
                Made::Shift(token) => steps.push(Step::Shift(token)),
                Made::Reduce(id) => {
                    steps.push(Step::Reduce(self.pops[id].0.rule));
                    let route = std::iter::successors(self.pops[id].1, |&(id, _)| self.pops[id].1);
                    pending.extend(route.map(|(_, link)| self.links[link].made));
                }
            }
        }
        steps.reverse();
        Some(steps)
    }
}
