//! Removes left recursion by Paull's algorithm, one group of mutually recursive nonterminals at a
//! time, so that the rest of the grammar stays as it is.
//!
//! The algorithm as taught assumes no empty rules and no cycles. Most empty rules do no harm, and
//! are kept. Where one does, the group is first rewritten so that each of its bodies starts with a
//! symbol that is not nullable, which needs only a linear number of new rules.

use shared::{Diagnostic, IdVec};

use super::non_empty::non_empty;
use super::{Body, Draft, Role, left_corner};
use crate::model::SymbolId;
use crate::topdown::obstacles::{left_corners, loops};

/// Substitution can multiply rules exponentially. Past this many new symbols in one group, the
/// left-corner transform is used instead.
const MAX_SUBSTITUTED: usize = 2000;

/// Needs a draft of a reduced grammar. Afterwards no nonterminal can begin with itself, even past
/// symbols that derive ε, and the start symbol derives what it did. Some nonterminals may have lost
/// their uses, and go when the draft is finished.
pub fn remove(draft: &mut Draft) -> Result<(), Diagnostic> {
    // A round may copy the recursion of a later group into a new nonterminal; the next removes it.
    loop {
        let groups = left_recursive(draft);
        if groups.is_empty() {
            return Ok(());
        }
        let tangled: Vec<_> = groups.iter().filter(|group| is_tangled(draft, group)).collect();
        if tangled.is_empty() {
            for group in &groups {
                let before = (group.len() > 1).then(|| draft.clone());
                if let (false, Some(before)) = (paull(draft, group)?, before) {
                    *draft = before;
                    let first_new = draft.symbols.len();
                    left_corner::transform(draft, group)?;
                    draft.note(
                        "Take the left-corner transform of the group of @",
                        group[0],
                        group,
                        first_new,
                    );
                }
            }
        }
        tangled.into_iter().try_for_each(|group| expose(draft, group))?;
    }
}

fn left_recursive(draft: &Draft) -> Vec<Vec<SymbolId>> {
    let corners = |bodies: &Vec<Body>| {
        bodies.iter().flat_map(|body| left_corners(body, &draft.nullable)).copied().collect()
    };
    loops(&draft.bodies.iter().map(corners).collect::<IdVec<_, _>>())
}

/// Whether a member of the group can be reached past a nullable symbol.
fn is_tangled(draft: &Draft, group: &[SymbolId]) -> bool {
    let bodies = group.iter().flat_map(|&head| &draft.bodies[head]);
    let mut hidden = bodies.flat_map(|body| left_corners(body, &draft.nullable).iter().skip(1));
    hidden.any(|symbol| group.binary_search(symbol).is_ok())
}

/// Makes every body that takes part in the recursion start with a symbol that is not nullable.
fn expose(draft: &mut Draft, group: &[SymbolId]) -> Result<(), Diagnostic> {
    for &head in group {
        let bodies =
            if draft.nullable[head] { vec![vec![head]] } else { draft.bodies[head].clone() };
        let first_new = draft.symbols.len();
        let mut exposed = non_empty(draft, head, &bodies)?;
        exposed.extend(draft.nullable[head].then(Vec::new));
        draft.set(head, exposed);
        draft.note(
            "Let each body of @ start with a symbol that cannot be empty",
            head,
            &[head],
            first_new,
        );
    }
    Ok(())
}

/// Substitutes earlier members at the left of later ones, until all recursion is immediate.
/// Gives up, with `false`, at [`MAX_SUBSTITUTED`].
fn paull(draft: &mut Draft, group: &[SymbolId]) -> Result<bool, Diagnostic> {
    let limit = draft.growth + MAX_SUBSTITUTED;
    for (index, &head) in group.iter().enumerate() {
        let earlier = |body: &Body| {
            body.first().copied().filter(|it| group[..index].binary_search(it).is_ok())
        };
        // The bodies of each earlier member start with none before it, so each comes up once.
        while let Some(first) = draft.bodies[head].iter().filter_map(earlier).min() {
            let mut bodies = Vec::new();
            for body in draft.bodies[head].clone() {
                let Some(rest) = body.strip_prefix(&[first]) else {
                    bodies.push(body);
                    continue;
                };
                let starts = &draft.bodies[first];
                let size = starts.iter().map(|start| start.len() + rest.len() + 1).sum();
                bodies.extend(starts.iter().map(|start| [start, rest].concat()));
                draft.grow(head, size)?;
                if draft.growth > limit {
                    return Ok(false);
                }
            }
            draft.set(head, bodies);
            draft.note(
                "Substitute the bodies of @ where it comes first",
                first,
                &[head],
                usize::MAX,
            );
        }
        remove_immediate(draft, head)?;
    }
    Ok(true)
}

/// `A → A α | β` becomes `A → β A'`, `A' → α A' | ε`.
fn remove_immediate(draft: &mut Draft, head: SymbolId) -> Result<(), Diagnostic> {
    let (recursive, mut starts): (Vec<Body>, Vec<Body>) =
        draft.bodies[head].iter().cloned().partition(|body| body.first() == Some(&head));
    let (mut repeats, first_new, is_recursive) =
        (Vec::new(), draft.symbols.len(), !recursive.is_empty());
    for mut body in recursive {
        body.remove(0);
        if draft.is_nullable(&body) {
            // A cycle. Repeating ε adds nothing, and would make the tail left-recursive.
            repeats.extend(non_empty(draft, head, &[body])?);
        } else {
            repeats.push(body);
        }
    }
    if !repeats.is_empty() {
        let tail = draft.fresh(head, Role::Tail, true);
        starts.iter_mut().chain(&mut repeats).for_each(|body| body.push(tail));
        repeats.push(Vec::new());
        draft.set(tail, repeats);
    }
    draft.set(head, starts);
    if is_recursive {
        draft.note("Remove the immediate left recursion of @", head, &[head], first_new);
    }
    Ok(())
}
