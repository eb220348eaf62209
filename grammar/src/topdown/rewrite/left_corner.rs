//! The left-corner transform (Rosenkrantz and Lewis, 1970), for one group of left-recursive
//! nonterminals. Its result is further from the original than Paull's, but of polynomial size.
//!
//! `A/X` derives what is left of an `A` once an `X` has been found at its start.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::Diagnostic;

use super::non_empty::non_empty;
use super::{Body, Draft, Role};
use crate::model::SymbolId;

/// No member of `group`, which is sorted, may be reachable at the left past a nullable symbol.
pub fn transform(draft: &mut Draft, group: &[SymbolId]) -> Result<(), Diagnostic> {
    let is_member = |symbol: &SymbolId| group.binary_search(symbol).is_ok();
    // `B → β` starts a phrase. `B → X γ` climbs from `X` to `B`, reading `γ`, or for free.
    let mut starts: Vec<(Body, SymbolId)> = Vec::new();
    let mut climbs: FxHashMap<SymbolId, Vec<(Body, SymbolId)>> = FxHashMap::default();
    let mut free: FxHashMap<SymbolId, Vec<SymbolId>> = FxHashMap::default();
    for &head in group {
        for mut body in draft.bodies[head].clone() {
            if !body.first().is_some_and(is_member) {
                starts.push((body, head));
                continue;
            }
            let (corner, mut rests) = (body.remove(0), vec![body]);
            if draft.is_nullable(&rests[0]) {
                free.entry(corner).or_default().push(head);
                rests = non_empty(draft, head, &rests)?;
            }
            climbs.entry(corner).or_default().extend(rests.into_iter().map(|rest| (rest, head)));
        }
    }

    // A member that only ever stands at the left of another needs no rules of its own.
    let mut wanted: FxHashSet<SymbolId> = draft.original.starts().map(|it| it.symbol).collect();
    for (head, bodies) in draft.bodies.enumerate() {
        wanted
            .extend(bodies.iter().flat_map(|body| body.iter().skip(usize::from(is_member(&head)))));
    }
    wanted.extend(climbs.values().flatten().flat_map(|(rest, _)| rest));
    group.iter().for_each(|&member| draft.set(member, Vec::new()));

    for &goal in group.iter().filter(|member| wanted.contains(member)) {
        let rests: FxHashMap<SymbolId, SymbolId> =
            group.iter().map(|&member| (member, draft.fresh(goal, Role::Tail, false))).collect();
        let chained = |(body, head): &(Body, SymbolId)| [&body[..], &[rests[head]]].concat();
        draft.grow(goal, starts.iter().map(|(body, _)| body.len() + 1).sum())?;
        draft.set(goal, starts.iter().map(chained).collect());
        for &corner in group {
            let (mut reached, mut seen, mut done) =
                (vec![corner], FxHashSet::from_iter([corner]), 0);
            while let Some(above) = reached.get(done).map(|member| free.get(member)) {
                reached.extend(above.into_iter().flatten().filter(|&&member| seen.insert(member)));
                done += 1;
            }
            let mut bodies: Vec<Body> = reached
                .iter()
                .filter_map(|member| climbs.get(member))
                .flatten()
                .map(chained)
                .collect();
            bodies.extend(seen.contains(&goal).then(Vec::new));
            draft.grow(goal, reached.len() + bodies.iter().map(Vec::len).sum::<usize>())?;
            draft.nullable[rests[&corner]] = seen.contains(&goal);
            draft.set(rests[&corner], bodies);
        }
    }
    Ok(())
}
