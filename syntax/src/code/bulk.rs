//! Shares actions out among functions, since rustc's time grows with the square of a function's size.
//!
//! The lightest stay where they are, and the others are grouped into closures. Each closure has the
//! return type of the function around it, so that `return` and `?` need no rewriting.

use shared::Sources;

use super::summary::{Access, Role};
use super::words::Effect;
use super::{Declared, Kind, PRIMITIVES, Param, Scope, Snippet, Summary};

/// The most weight that stays in the main function. Up to here, rustc's time is about linear.
const MAX_INLINE: usize = 1800;
/// The most in one group.
const MAX_GROUP: usize = 800;

/// The weight of a call, or of a value that may have to be dropped.
pub const CALL: usize = 3;

/// A guess at what an action costs to compile. Returning a token costs nothing.
pub fn weight(sources: &Sources, action: &Summary) -> usize {
    let code = Snippet::rust(sources, action.code);
    let of_token = |at: usize| match code.text(at) {
        "!" if code.opens(at + 1) && code.kind(at.wrapping_sub(1)) == Some(Kind::Word) => 3 * CALL,
        "(" if code.kind(at.wrapping_sub(1)) == Some(Kind::Word) => CALL,
        "?" => CALL,
        _ => 0,
    };
    code.len().saturating_sub(4) / 4 + (0..code.len()).map(of_token).sum::<usize>()
}

/// Whether the action surely compiles in a closure as it does in a loop. There it could not move a
/// variable of the function's and then leave or refill it, nor return what it borrows from one.
/// `scope` has its variables, if there are more than `params`.
pub fn can_be_closure(
    sources: &Sources,
    action: &Summary,
    scope: Option<&Scope>,
    params: &[Param],
) -> bool {
    let param = |name: &str| params.iter().find(|param| param.name == name);
    let is_owned = |name: &str| match param(name).map(|param| &sources[param.ty]) {
        Some(ty) => !ty.starts_with('&') && !PRIMITIVES.contains(&ty),
        None => matches!(scope.and_then(|scope| scope.get(name)), Some(Declared::Variable { .. })),
    };
    let leaves =
        !action.returns.is_empty() || action.words().any(|(word, _)| word.effect == Effect::Leaves);
    let moves = action.names.iter().filter(|name| is_owned(&sources[name.span])).any(|name| {
        let is_assigned = |other: &super::summary::Name| {
            other.access == Access::Assigned && sources[other.span] == sources[name.span]
        };
        name.access != Access::Assigned
            && !matches!(name.role, Role::Captured(_) | Role::Written(_))
            && !sources.text()[..name.span.start].trim_end_matches("mut ").ends_with('&')
            && (leaves || action.names.iter().any(is_assigned))
    });
    let values = action.returns.iter().filter_map(|statement| statement.value);
    let mut lent = values.filter(|&value| sources[value].starts_with("Ok"));
    !moves
        && !lent
            .any(|it| action.names_in(it).iter().any(|name| param(&sources[name.span]).is_some()))
}

/// The groups for `actions`, which have their weights. Both they and their members are in order.
pub fn groups<T: Ord>(mut actions: Vec<(usize, T)>) -> Vec<Vec<T>> {
    actions.sort();
    let mut room = MAX_INLINE;
    actions.retain(|&(weight, _)| room.checked_sub(weight).map(|rest| room = rest).is_none());
    actions.sort_by(|a, b| a.1.cmp(&b.1));
    let (mut groups, mut room) = (Vec::<Vec<T>>::new(), 0);
    for (weight, action) in actions {
        match groups.last_mut().filter(|_| weight <= room) {
            Some(group) => group.push(action),
            None => {
                room = MAX_GROUP;
                groups.push(vec![action]);
            }
        }
        room = room.saturating_sub(weight);
    }
    groups
}

#[test]
fn the_lightest_stay_and_the_rest_fill_groups_in_order() {
    assert!(groups(vec![(MAX_INLINE, 'a'), (0, 'b')]).is_empty());
    let half = MAX_GROUP / 2;
    let light = (0..MAX_INLINE).map(|_| (1, 'z'));
    let heavy = [(half, 'b'), (half, 'a'), (9 * half, 'c'), (half, 'd')];
    assert_eq!(groups(light.chain(heavy).collect()), [vec!['a', 'b'], vec!['c'], vec!['d']]);
}
