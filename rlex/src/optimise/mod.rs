//! Decides what the generated matcher looks like.
//!
//! Every scanner gets the whole automaton as a compact [`table`]. Most also get direct code for the
//! common tokens. That code may give up on any token, and the table then matches it afresh, so
//! nothing here can lose a match: it only has to be right where it answers.
//!
//! Needs the minimal DFA. In the plan, a state's blanks, its run and its edges are disjoint sets of
//! bytes, and a rule is accepted only where its text ends a fixed number of bytes back, however the
//! state was reached.

pub mod byte_set;
pub mod keywords;
pub mod layout;
pub mod table;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use shared::{Id, IdVec};

use crate::analysis::Analysis;
use crate::automaton::{Dfa, StateId};
use crate::read::{Form, RuleId};
use crate::runtime::automaton::Split;
use byte_set::ByteSet;
use keywords::Keywords;
use layout::{Layout, NodeId};

/// Up to this many states become code. rustc needs a second or two for them.
const AUTO_STATES: usize = 400;
/// The same, when direct code is forced.
const FORCED_STATES: usize = 1000;

/// Where control goes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Node(NodeId),
    /// The rule has matched, and its text ended `back` bytes ago.
    Accept {
        rule: RuleId,
        back: usize,
    },
    /// Leaves this token to the table.
    GiveUp,
}

#[derive(Clone, Debug)]
pub enum Node {
    /// Goes to a start state, by its index in [`Dfa::starts`].
    Start(Vec<Target>),
    State(State),
    /// Looks the text up in one of [`Direct::keywords`].
    Keywords {
        table: usize,
        back: usize,
    },
}

#[derive(Clone, Debug)]
pub struct State {
    /// In a start state, the bytes of a rule such as `[ \t]+ ;`. They are passed over before the
    /// token starts, which spares each run of them a trip through the jump table.
    pub blanks: ByteSet,
    /// The bytes that lead back to this state.
    pub run: ByteSet,
    /// A byte that leaves the run only for a state that is just like this one, unless the second
    /// byte follows: `*` and `/` in a C comment.
    pub closer: Option<[u8; 2]>,
    /// Each takes a byte.
    pub edges: Vec<(ByteSet, Target)>,
    /// For any other byte, which is not taken.
    pub otherwise: Target,
}

impl State {
    /// The bytes that `otherwise` is for.
    pub fn rest(&self) -> ByteSet {
        let sets = self.edges.iter().map(|&(bytes, _)| bytes).chain([self.blanks, self.run]);
        sets.flat_map(ByteSet::bytes).collect::<ByteSet>().complement()
    }
}

pub struct Direct {
    /// The first is the [`Node::Start`].
    pub nodes: IdVec<NodeId, Node>,
    pub layout: Layout,
    pub keywords: Vec<Keywords>,
}

impl Direct {
    /// For each node, one of the shortest texts that lead to it, for comments.
    pub fn examples(&self) -> IdVec<NodeId, Vec<u8>> {
        let mut examples = IdVec::filled(None, self.nodes.len());
        let mut pending = VecDeque::from([(Target::Node(NodeId(0)), Vec::new())]);
        while let Some((target, text)) = pending.pop_front() {
            let Target::Node(node) = target else { continue };
            if examples[node].is_some() {
                continue;
            }
            match &self.nodes[node] {
                Node::Start(targets) => pending.extend(targets.iter().map(|&it| (it, Vec::new()))),
                Node::State(state) => {
                    pending.push_back((state.otherwise, text.clone()));
                    for &(bytes, target) in &state.edges {
                        let plainest = bytes.bytes().min_by_key(|byte| {
                            (!byte.is_ascii_lowercase(), !byte.is_ascii_graphic())
                        });
                        pending.push_back((target, text.iter().copied().chain(plainest).collect()));
                    }
                }
                Node::Keywords { .. } => {}
            }
            examples[node] = Some(text);
        }
        examples.iter_mut().map(|text| text.take().unwrap_or_default()).collect()
    }
}

/// The plan for direct code; none where tables are asked for, or the automaton is too large.
///
/// `skipped` marks the rules for which nothing at all is done.
pub fn direct(analysis: &Analysis, skipped: &IdVec<RuleId, bool>) -> Option<Direct> {
    let form = analysis.rules.spec.options.form;
    if form == Form::Tables {
        return None;
    }
    let (dfa, keywords) =
        keywords::extract(analysis).unwrap_or_else(|| (analysis.automaton.dfa.clone(), Vec::new()));
    let starts = &dfa.starts[..analysis.automaton.token_starts];
    let states = states_to_cover(&dfa, starts, form)?;

    let ids: FxHashMap<StateId, NodeId> =
        states.iter().zip(1..).map(|(&state, id)| (state, NodeId(id))).collect();
    let fallbacks = fallbacks(&dfa, starts);
    let mut lookups: Vec<(usize, usize)> = Vec::new();
    let mut otherwise = |state: StateId| {
        let Some(Fallback::To(rule, back)) = fallbacks[state] else { return Target::GiveUp };
        let Split::Tail(tail) = analysis.automaton.splits[rule] else { return Target::GiveUp };
        match keywords.iter().position(|keywords| keywords.host == rule) {
            _ if analysis.rules.pattern(rule).can_stand_still() => Target::GiveUp,
            None => Target::Accept { rule, back: back + tail },
            Some(table) => {
                let known = lookups.iter().position(|&lookup| lookup == (table, back));
                lookups.extend(known.is_none().then_some((table, back)));
                Target::Node(NodeId::new(1 + states.len() + known.unwrap_or(lookups.len() - 1)))
            }
        }
    };
    // An ending is where a state goes when no byte leads on.
    let endings: FxHashMap<StateId, Target> =
        states.iter().map(|&state| (state, otherwise(state))).collect();
    let serving = serving(&dfa, starts, |state| endings.get(&state) == Some(&Target::GiveUp));
    // A state that reads nothing more is just its ending.
    let target = |state: StateId| match ids.get(&serving[state]) {
        Some(_) if dfa.row(state).iter().all(|&next| next == StateId::DEAD) => endings[&state],
        Some(&node) => Target::Node(node),
        None => Target::GiveUp,
    };

    let mut nodes: IdVec<NodeId, Node> =
        vec![Node::Start(starts.iter().map(|&start| target(start)).collect())].into();
    let is_anchored = starts.chunks(2).any(|pair| pair[0] != pair[1]);
    for &state in &states {
        let is_only_start = starts.contains(&state) && !dfa.transitions.contains(&state);
        let is_skipped = |state: StateId| matches!(endings.get(&state), Some(&Target::Accept { rule, back: 0 }) if skipped[rule]);
        // Passing blanks must leave the scanner in this same state, which `^` could change.
        let blanks = if is_only_start && !is_anchored {
            blanks(&dfa, state, is_skipped)
        } else {
            ByteSet::default()
        };
        let (mut run, mut edges) = (ByteSet::default(), Vec::<(ByteSet, Target)>::new());
        for byte in blanks.complement().bytes() {
            match dfa.next(state, byte) {
                StateId::DEAD => {}
                next if next == state => run.insert(byte),
                next => match edges.iter_mut().find(|(_, other)| *other == target(next)) {
                    Some((bytes, _)) => bytes.insert(byte),
                    None => edges.push((ByteSet::from_iter([byte]), target(next))),
                },
            }
        }
        let closer = closer(&dfa, state, |other| endings.get(&other) == Some(&endings[&state]));
        nodes.push(Node::State(State { blanks, run, closer, edges, otherwise: endings[&state] }));
    }
    lookups.into_iter().for_each(|(table, back)| _ = nodes.push(Node::Keywords { table, back }));
    let layout = Layout::of(&nodes.iter().map(successors).collect());
    Some(Direct { nodes, layout, keywords })
}

/// For each state, the one whose code serves for it: mostly itself.
///
/// After the opening quote of a string is a state that differs from the inside only in what it
/// falls back to. If the inside gives up there anyway, it can serve for both. This is only for
/// states that a first byte alone leads to; a later one may well be where most tokens end.
fn serving(
    dfa: &Dfa,
    starts: &[StateId],
    gives_up: impl Fn(StateId) -> bool,
) -> IdVec<StateId, StateId> {
    let mut is_first = IdVec::filled(true, dfa.accepts.len());
    starts.iter().for_each(|&start| is_first[start] = false);
    for state in
        dfa.states().filter(|state| !starts.contains(state) || dfa.transitions.contains(state))
    {
        dfa.row(state).iter().for_each(|&next| is_first[next] = false);
    }
    let is_inside = |&state: &StateId| gives_up(state) && dfa.row(state).contains(&state);
    let insides: FxHashMap<&[StateId], StateId> =
        dfa.states().filter(is_inside).map(|state| (dfa.row(state), state)).collect();
    dfa.states()
        .map(|state| {
            insides.get(dfa.row(state)).filter(|_| is_first[state]).map_or(state, |&inside| inside)
        })
        .collect()
}

/// The bytes that start nothing but skipped tokens, which consist of such bytes alone.
fn blanks(dfa: &Dfa, start: StateId, is_skipped: impl Fn(StateId) -> bool) -> ByteSet {
    let is_blank = |&first: &u8| {
        let state = dfa.next(start, first);
        let stays = |byte: u8| dfa.next(state, byte) == state && dfa.next(start, byte) == state;
        is_skipped(state)
            && (0..=u8::MAX).all(|byte| dfa.next(state, byte) == StateId::DEAD || stays(byte))
    };
    (0..=u8::MAX).filter(is_blank).collect()
}

/// See [`State::closer`]. Direct code may stay in `state` where the DFA would be in the other, so the
/// two must end alike, and differ on that one byte alone.
fn closer(dfa: &Dfa, state: StateId, ends_alike: impl Fn(StateId) -> bool) -> Option<[u8; 2]> {
    let only = |test: &dyn Fn(u8) -> bool| match (0..=u8::MAX)
        .filter(|&byte| test(byte))
        .collect::<Vec<_>>()[..]
    {
        [byte] => Some(byte),
        _ => None,
    };
    let mut others =
        dfa.row(state).iter().copied().filter(|&other| other != state && ends_alike(other));
    dfa.row(state).contains(&state).then_some(())?;
    others.find_map(|other| {
        Some([
            only(&|byte| dfa.next(state, byte) == other)?,
            only(&|byte| dfa.next(state, byte) != dfa.next(other, byte))?,
        ])
    })
}

/// All states if they are few; else those that ASCII text reaches, which spares Unicode classes.
fn states_to_cover(dfa: &Dfa, starts: &[StateId], form: Form) -> Option<Vec<StateId>> {
    let reached = |last: u8| -> Vec<StateId> {
        dfa.breadth_first(starts, &Vec::from_iter(0..=last))
            .into_iter()
            .map(|(state, _)| state)
            .collect()
    };
    let weight = |states: &[StateId]| {
        states
            .iter()
            .filter(|&&state| dfa.row(state).iter().any(|&next| next != StateId::DEAD))
            .count()
    };
    let (mut all, ascii) = (reached(0xFF), reached(0x7F));
    if form == Form::Direct {
        all.truncate(FORCED_STATES);
        Some(all)
    } else if weight(&all) <= AUTO_STATES.min(weight(&ascii) + AUTO_STATES / 8) {
        Some(all)
    } else {
        Some(ascii).filter(|ascii| weight(ascii) <= AUTO_STATES)
    }
}

/// One entry for each place in the node's code that jumps to another node.
fn successors(node: &Node) -> Vec<NodeId> {
    let targets = match node {
        Node::Start(targets) => (0..targets.len())
            .filter(|&at| !targets[..at].contains(&targets[at]))
            .map(|at| targets[at])
            .collect(),
        Node::State(state) => state
            .edges
            .iter()
            .map(|&(_, target)| target)
            .chain((!state.rest().is_empty()).then_some(state.otherwise))
            .collect(),
        Node::Keywords { .. } => Vec::new(),
    };
    targets
        .into_iter()
        .filter_map(|target| if let Target::Node(node) = target { Some(node) } else { None })
        .collect()
}

/// The last match before a state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fallback {
    /// This rule, this many bytes ago, however the state was reached.
    To(RuleId, usize),
    Varies,
}

/// By propagation from the starts. A state's value only moves from none to `To` to `Varies`, so this
/// ends. None is left for the states that no token reaches.
fn fallbacks(dfa: &Dfa, starts: &[StateId]) -> IdVec<StateId, Option<Fallback>> {
    let mut known: IdVec<StateId, Option<Fallback>> = IdVec::filled(None, dfa.accepts.len());
    let mut pending: Vec<(StateId, Fallback)> =
        starts.iter().map(|&start| (start, Fallback::Varies)).collect();
    while let Some((state, incoming)) = pending.pop() {
        let fallback = match (dfa.accepts[state].first(), known[state]) {
            (Some(&rule), _) => Fallback::To(rule, 0),
            (None, Some(other)) if other != incoming => Fallback::Varies,
            (None, _) => incoming,
        };
        if known[state].replace(fallback) != Some(fallback) {
            let onward = if let Fallback::To(rule, back) = fallback {
                Fallback::To(rule, back + 1)
            } else {
                fallback
            };
            pending.extend(
                dfa.row(state)
                    .iter()
                    .filter(|&&next| next != StateId::DEAD)
                    .map(|&next| (next, onward)),
            );
        }
    }
    known
}
