//! Left factoring: `A → α β | α γ` becomes `A → α A'`, `A' → β | γ`.

use rustc_hash::FxHashMap;
use shared::Id;

use super::{Body, Draft, Role};
use crate::model::SymbolId;
use crate::topdown::obstacles::shared_prefix;

/// Afterwards no two alternatives of a nonterminal start with the same symbol.
pub fn factor(draft: &mut Draft) {
    // New nonterminals join the end of the list, and are factored in their turn.
    let mut index = 0;
    while index < draft.symbols.len() {
        let head = SymbolId::new(index);
        let groups = by_first_symbol(std::mem::take(&mut draft.bodies[head]));
        let first_new = draft.symbols.len();
        let bodies = groups.into_iter().map(|group| merge(draft, head, group)).collect();
        draft.set(head, bodies);
        if draft.symbols.len() > first_new {
            draft.note("Factor out the common prefixes of @", head, &[head], first_new);
        }
        index += 1;
    }
}

fn by_first_symbol(bodies: Vec<Body>) -> Vec<Vec<Body>> {
    let (mut groups, mut places) = (Vec::new(), FxHashMap::default());
    for body in bodies {
        let place = *places.entry(body.first().copied()).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[place].push(body);
    }
    groups
}

fn merge(draft: &mut Draft, head: SymbolId, group: Vec<Body>) -> Body {
    let mut merged = shared_prefix(group.iter().map(Vec::as_slice)).to_vec();
    if group.len() > 1 {
        let mut rests: Vec<Body> = group.iter().map(|body| body[merged.len()..].to_vec()).collect();
        rests.sort_by_key(Vec::is_empty);
        let nullable = rests.iter().any(|rest| draft.is_nullable(rest));
        let rest = draft.fresh(head, Role::Rest, nullable);
        draft.set(rest, rests);
        merged.push(rest);
    }
    merged
}
