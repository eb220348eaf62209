//! The conflicts of the LALR(1) table before precedence, and which action wins in a copy of the
//! state that has only some of the conflicting reductions.

use shared::{Diagnostic, IdVec, id};

use crate::automaton::limits::Budget;
use crate::automaton::{Automaton, Lookaheads, StateId};
use crate::model::{Grammar, RuleId, SymbolId};
use crate::precedence::Outcome;
use crate::sets::TokenSet;

id! {
    pub InadequacyId
}

pub struct Inadequacy {
    pub state: StateId,
    pub token: SymbolId,
    shifts: bool,
    /// In rising order. Those that precedence always rules out are left out.
    pub reductions: Vec<Reduction>,
}

pub struct Reduction {
    pub rule: RuleId,
    against_shift: Strength,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Strength {
    /// It has no precedence, so it can win only once another reduction has removed the shift.
    Passive,
    /// A tie under `%precedence` counts here, as in bison, though the table then shifts.
    RemovesShift,
    MakesError,
}

/// The paper's dominant contribution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    Shift,
    Reduce(RuleId),
    Error,
}

/// Whether the copies of a state have a reduction on the token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Always,
    Potential,
    Never,
}

impl Inadequacy {
    /// `present` is asked about positions in `reductions`. Nothing wins in an empty cell.
    pub fn winner(&self, present: impl Fn(usize) -> bool) -> Option<Winner> {
        let rivals = self.reductions.iter().enumerate().filter(|&(at, _)| present(at));
        let mut rivals = rivals.map(|(_, reduction)| reduction).peekable();
        let first = rivals.peek().map(|first| Winner::Reduce(first.rule));
        if !self.shifts {
            return first;
        }
        match rivals.map(|rival| rival.against_shift).find(|&it| it != Strength::Passive) {
            None => Some(Winner::Shift),
            Some(Strength::MakesError) => Some(Winner::Error),
            Some(_) => first,
        }
    }

    /// Whether the same action wins whichever potential reductions are present.
    pub fn is_split_stable(&self, presence: impl Iterator<Item = Presence>) -> bool {
        let rivals = self.reductions.iter().zip(presence).filter(|&(_, it)| it != Presence::Never);
        let mut rivals =
            rivals.map(|(rival, it)| (rival.against_shift, it == Presence::Always)).peekable();
        let first_is_certain = rivals.peek().is_none_or(|&(_, always)| always);
        if !self.shifts {
            return first_is_certain;
        }
        let mut deciding = rivals.filter(|&(strength, _)| strength != Strength::Passive).peekable();
        match deciding.peek() {
            None => true,
            Some(&(Strength::MakesError, always)) => always,
            Some(_) => {
                first_is_certain
                    && deciding
                        .take_while(|&(strength, _)| strength == Strength::RemovesShift)
                        .any(|(_, always)| always)
            }
        }
    }
}

/// Needs the LALR(1) lookaheads from before precedence: merging can also change what that decides.
pub fn find(
    grammar: &Grammar,
    lr0: &Automaton,
    lookaheads: &Lookaheads,
    budget: &mut Budget<'_>,
) -> Result<IdVec<InadequacyId, Inadequacy>, Diagnostic> {
    let mut found = IdVec::new();
    for (id, state) in lr0.states.enumerate().filter(|(_, state)| !state.is_consistent(grammar)) {
        let symbols = state.transitions.iter().map(|&(symbol, _)| symbol);
        let shifted = TokenSet::of(grammar, symbols.filter(|&it| grammar.is_terminal(it)));
        let (mut taken, mut contested) = (shifted.clone(), TokenSet::empty(grammar));
        for set in &lookaheads[id] {
            let mut again = taken.clone();
            again.intersect_with(set);
            contested.union_with(&again);
            taken.union_with(set);
        }
        for token in contested.iter() {
            budget.spend(16 + 4 * state.reductions.len())?;
            let shifts = shifted.contains(token);
            let ranked = |rule: RuleId| {
                grammar.rule_precedence(rule).is_some()
                    && grammar.symbols[token].precedence.is_some()
            };
            let reduction = |rule: RuleId| {
                let against_shift = match Outcome::of(grammar, rule, token) {
                    _ if !shifts || !ranked(rule) => Strength::Passive,
                    Some(Outcome::Shift) => return None,
                    Some(Outcome::Error) => Strength::MakesError,
                    Some(Outcome::Reduce) | None => Strength::RemovesShift,
                };
                Some(Reduction { rule, against_shift })
            };
            let rules = state.reductions.iter().zip(&lookaheads[id]);
            let rules = rules.filter(|(_, set)| set.contains(token)).map(|(&rule, _)| rule);
            let reductions = rules.filter_map(reduction).collect();
            found.push(Inadequacy { state: id, token, shifts, reductions });
        }
    }
    Ok(found)
}
