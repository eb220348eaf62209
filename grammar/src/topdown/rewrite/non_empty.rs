//! Takes ε out of some bodies without removing the grammar's empty rules, which would take
//! exponentially many new ones. Both ways to remove left recursion need this.

use shared::Diagnostic;

use super::{Body, Draft, Role};
use crate::model::SymbolId;
use crate::topdown::obstacles::left_corners;

/// Bodies for the strings of `bodies` other than ε, none of which starts with a nullable symbol.
pub fn non_empty(
    draft: &mut Draft,
    head: SymbolId,
    bodies: &[Body],
) -> Result<Vec<Body>, Diagnostic> {
    let mut undefined = Vec::new();
    let result = split(draft, head, bodies, &mut undefined)?;
    while let Some((nullable, solid)) = undefined.pop() {
        let bodies = draft.bodies[nullable].clone();
        let bodies = split(draft, head, &bodies, &mut undefined)?;
        draft.set(solid, bodies);
    }
    Ok(result)
}

/// One body for each symbol that can be the first to derive something: `B C d` gives `B⁺ C d`,
/// `C⁺ d` and `d`. Each new `B⁺` is added to `undefined` with its `B`.
fn split(
    draft: &mut Draft,
    head: SymbolId,
    bodies: &[Body],
    undefined: &mut Vec<(SymbolId, SymbolId)>,
) -> Result<Vec<Body>, Diagnostic> {
    let mut result = Vec::new();
    for body in bodies {
        for (at, &symbol) in left_corners(body, &draft.nullable).iter().enumerate() {
            let first = match draft.non_empty.get(&symbol) {
                _ if !draft.nullable[symbol] => symbol,
                Some(&solid) => solid,
                None => {
                    let solid = draft.fresh(symbol, Role::NonEmpty, false);
                    draft.non_empty.insert(symbol, solid);
                    undefined.push((symbol, solid));
                    solid
                }
            };
            draft.grow(head, body.len() - at)?;
            result.push([&[first], &body[at + 1..]].concat());
        }
    }
    Ok(result)
}
