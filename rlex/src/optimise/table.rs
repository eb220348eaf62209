//! The DFA as a compact table. Most states are much like some other, as the prefixes of keywords
//! are like a name, so each is stored as its differences from one of a few whole rows.

use rustc_hash::FxHashMap;
use shared::pack::{Packed, Row};

use crate::automaton::{Dfa, StateId};

/// [`crate::runtime::tables`] reads it. A template is a whole row, so no lookup has to follow a chain.
pub struct Table {
    /// The whole rows, one after another.
    pub templates: Vec<u32>,
    /// Where each state's template starts.
    pub template_of: Vec<u32>,
    pub differences: Packed,
}

impl Table {
    pub fn of(dfa: &Dfa) -> Table {
        let mut templates = Vec::new();
        let mut placed: FxHashMap<&[StateId], u32> = FxHashMap::default();
        let (mut template_of, mut rows) = (Vec::new(), Vec::new());
        for state in dfa.states() {
            let template = dfa.row(template_for(dfa, state));
            template_of.push(*placed.entry(template).or_insert_with(|| {
                templates.extend(template.iter().map(|next| next.0));
                (templates.len() - dfa.classes) as u32
            }));
            rows.push(differences(dfa.row(state), template));
        }
        Table { templates, template_of, differences: Packed::new(rows, dfa.classes) }
    }
}

/// The state that `state` most often leads to, if that saves enough; or else the dead one.
fn template_for(dfa: &Dfa, state: StateId) -> StateId {
    const WORTHWHILE: usize = 4;
    let mut targets: Vec<StateId> =
        dfa.row(state).iter().copied().filter(|&next| next != StateId::DEAD).collect();
    targets.sort_unstable();
    let commonest =
        targets.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map(|same| same[0]);
    let saves = |&other: &StateId| {
        differences(dfa.row(state), dfa.row(other)).len() + WORTHWHILE < targets.len()
    };
    commonest.filter(saves).unwrap_or(StateId::DEAD)
}

fn differences(row: &[StateId], template: &[StateId]) -> Row {
    (0..row.len())
        .filter(|&class| row[class] != template[class])
        .map(|class| (class, row[class].0))
        .collect()
}
