//! Traces each inadequacy back through the LR(0) automaton, noting in every state on the way
//! which kernel lookaheads decide it.

use std::collections::BTreeSet;

use shared::{Diagnostic, IdVec};

use super::inadequacy::{Inadequacy, InadequacyId, Presence, Winner};
use crate::automaton::flow::{self, Flow, KernelLookaheads, Source};
use crate::automaton::limits::Budget;
use crate::automaton::{Item, StateId};
use crate::model::SymbolId;
use crate::sets::TokenSet;

/// When a state passes the inadequacy's token on to one of its reductions.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Contribution {
    Always,
    /// If one of the kernel items at these positions has the token as a lookahead.
    Through(Vec<usize>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Annotation {
    pub inadequacy: InadequacyId,
    /// One for each of the inadequacy's reductions.
    contributions: Vec<Contribution>,
}

pub type Annotations = IdVec<StateId, BTreeSet<Annotation>>;

impl Annotation {
    /// The action that a copy of the annotated state with this `kernel` leads to.
    pub fn winner(&self, inadequacy: &Inadequacy, kernel: &[TokenSet]) -> Option<Winner> {
        inadequacy.winner(|at| match &self.contributions[at] {
            Contribution::Always => true,
            Contribution::Through(items) => {
                items.iter().any(|&item| kernel[item].contains(inadequacy.token))
            }
        })
    }

    /// The positions of the kernel items that it looks at.
    pub fn items(&self) -> impl Iterator<Item = usize> {
        self.contributions.iter().flat_map(|contribution| match contribution {
            Contribution::Always => [].iter().copied(),
            Contribution::Through(items) => items.iter().copied(),
        })
    }

    pub fn size(&self) -> usize {
        self.contributions.len() + self.items().count()
    }

    fn can_split(&self, inadequacy: &Inadequacy) -> bool {
        !inadequacy.is_split_stable(self.contributions.iter().map(|it| match it {
            Contribution::Always => Presence::Always,
            Contribution::Through(items) if items.is_empty() => Presence::Never,
            Contribution::Through(_) => Presence::Potential,
        }))
    }
}

/// Needs the inadequacies of the LALR(1) table. Afterwards a state has an annotation for each one
/// whose winner can depend on the lookaheads of its kernel, so a state with none need never be
/// split.
pub fn annotate(
    flow: &Flow<'_>,
    inadequacies: &IdVec<InadequacyId, Inadequacy>,
    budget: &mut Budget<'_>,
) -> Result<Annotations, Diagnostic> {
    /// Keeping an annotation is charged well above its time, to bound memory too.
    const COST_OF_KEEPING: usize = 40;
    let (grammar, lr0) = (flow.grammar, flow.lr0);
    let tracer = Tracer { flow, lalr: flow::kernel_lookaheads(grammar, lr0) };
    let predecessors = lr0.predecessors();
    let mut annotations: Annotations = IdVec::filled(BTreeSet::new(), lr0.states.len());
    for (id, inadequacy) in inadequacies.enumerate() {
        let token = inadequacy.token;
        let own = inadequacy.reductions.iter().map(|reduction| {
            let rule = reduction.rule;
            let complete = Item { rule, dot: grammar.rules[rule].body.len() as u32 };
            tracer.contribution(inadequacy.state, token, [complete].into_iter())
        });
        let own = Annotation { inadequacy: id, contributions: own.collect() };
        let mut pending = vec![(inadequacy.state, own)];
        while let Some((state, annotation)) = pending.pop() {
            if !annotation.can_split(inadequacy) || annotations[state].contains(&annotation) {
                continue;
            }
            let kernel = &lr0.states[state].kernel;
            for &before in &predecessors[state] {
                let trace = |contribution: &Contribution| match contribution {
                    Contribution::Always => Contribution::Always,
                    Contribution::Through(items) => {
                        let items = items.iter().map(|&item| kernel[item].retreated());
                        tracer.contribution(before, token, items)
                    }
                };
                let contributions = annotation.contributions.iter().map(trace).collect();
                let traced = Annotation { inadequacy: id, contributions };
                budget.spend(8 + 2 * (annotation.size() + traced.size()))?;
                pending.push((before, traced));
            }
            budget.spend(COST_OF_KEEPING + 4 * annotation.size())?;
            annotations[state].insert(annotation);
        }
    }
    Ok(annotations)
}

struct Tracer<'a> {
    flow: &'a Flow<'a>,
    lalr: IdVec<StateId, KernelLookaheads>,
}

impl Tracer<'_> {
    /// When one of `items`, which are in the closure of `state`, has `token` as a lookahead.
    fn contribution(
        &self,
        state: StateId,
        token: SymbolId,
        items: impl Iterator<Item = Item>,
    ) -> Contribution {
        let mut through = Vec::new();
        for item in items {
            match self.flow.source(state, item) {
                Source::Kernel(position) => through.push(position),
                Source::Goto(goto) if self.flow.always_follows[goto].contains(token) => {
                    return Contribution::Always;
                }
                Source::Goto(goto) => through.extend(&self.flow.follow_kernel_items[goto]),
            }
        }
        through.retain(|&position| self.lalr[state][position].contains(token));
        through.sort_unstable();
        through.dedup();
        Contribution::Through(through)
    }
}
