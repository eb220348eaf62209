//! Closes sets over a relation, as `Digraph` of DeRemer and Pennello (1982) does.

use shared::graph::components;
use shared::{Id, IdVec};

use super::TokenSet;

/// The least sets with `F(x) ⊇ initial(x)`, and `F(x) ⊇ F(y)` wherever `relation` leads from x to y.
pub fn digraph<I: Id>(
    relation: &IdVec<I, Vec<I>>,
    initial: IdVec<I, TokenSet>,
) -> IdVec<I, TokenSet> {
    let mut sets = initial;
    for component in components(relation) {
        let mut union = std::mem::take(&mut sets[component[0]]);
        for &member in &component {
            union.union_with(&sets[member]);
            for &related in &relation[member] {
                union.union_with(&sets[related]);
            }
        }
        for &member in &component[1..] {
            sets[member].clone_from(&union);
        }
        sets[component[0]] = union;
    }
    sets
}
