//! Carries what is known of the grammar as written over to the parser's, which has inlined rules
//! and lacks useless ones.

use shared::{IdVec, Span};

use super::{Action, Inlined, Place, Semantics, Use, Value};
use grammar::expand::inline::{Recipe, Slot, Step};
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::read::Yacc;

pub struct Projection<'a> {
    written: &'a Grammar,
    grammar: &'a Grammar,
    /// For each symbol of `grammar`, the one as written.
    pub symbols: IdVec<SymbolId, SymbolId>,
    /// For each rule of `grammar`, with its symbols in the frame.
    pub recipes: IdVec<RuleId, Recipe>,
    /// For each rule as written, whether any recipe has it.
    pub is_used: IdVec<RuleId, bool>,
}

impl<'a> Projection<'a> {
    /// `grammar` is that of `yacc`, with or without its useless rules.
    pub fn onto(yacc: &'a Yacc, grammar: &'a Grammar) -> Projection<'a> {
        let written = yacc.written();
        let mut renamed: IdVec<SymbolId, SymbolId> = yacc.grammar.symbols.ids().collect();
        let mut symbols: IdVec<SymbolId, SymbolId> = grammar.symbols.ids().collect();
        for rule in grammar.rules.iter() {
            let before = yacc.grammar.rules[rule.origin].head;
            (renamed[before], symbols[rule.head]) = (rule.head, yacc.as_written(before));
        }
        let mut recipes: IdVec<RuleId, Recipe> =
            grammar.rules.iter().map(|rule| yacc.recipe(rule.origin)).collect();
        let mut is_used = IdVec::filled(false, written.rules.len());
        for recipe in recipes.iter_mut() {
            recipe.frame.iter_mut().for_each(|symbol| *symbol = renamed[*symbol]);
            recipe.steps().for_each(|step| is_used[step.rule] = true);
        }
        Projection { written, grammar, symbols, recipes, is_used }
    }

    pub fn apply(&self, mut semantics: Semantics) -> Semantics {
        semantics.actions =
            self.grammar.rules.ids().map(|id| self.action(&semantics, id)).collect();
        semantics.read = self.symbols.iter().map(|&symbol| semantics.read[symbol]).collect();
        let types = &mut semantics.types;
        types.of_symbol = self.symbols.iter().map(|&symbol| types.of_symbol[symbol]).collect();
        semantics
    }

    fn action(&self, semantics: &Semantics, id: RuleId) -> Option<Action> {
        let recipe = &self.recipes[id];
        if recipe.inlined.is_empty() {
            let action = semantics.actions[recipe.own.rule].clone()?;
            let value = action.built.map(|_| semantics.value(self.written, recipe.own.rule));
            return Some(Action { frame: recipe.frame.clone(), value, ..action });
        }
        let type_of = |step: &Step| semantics.types.of_symbol[self.written.rules[step.rule].head];
        let mut own = self.step(semantics, recipe, &recipe.own);
        let mut inlined = Vec::from_iter(recipe.inlined.iter().map(|step| Inlined {
            action: match own.is_mid_rule {
                // It runs when the whole rule is reduced, so only its place is known yet.
                true => Action {
                    value: Some(Value::default()),
                    ..Action::blank(Span::default(), Vec::new())
                },
                false => self.step(semantics, recipe, step),
            },
            range: step.range.clone(),
            ty: None,
            is_located: false,
        }));
        // Each is wanted only by those after it.
        let mut wants = Vec::from_iter(wanted_by(&own, type_of(&recipe.own).is_some()));
        for (at, step) in inlined.iter_mut().enumerate().rev() {
            let is_wanted = |location: bool| wants.contains(&(Place::Inlined(at), location));
            let is_own = |used: &Use| used.location && used.place == Place::Result;
            step.ty = type_of(&recipe.inlined[at]).filter(|_| is_wanted(false));
            step.is_located = is_wanted(true) || step.action.uses.iter().any(is_own);
            wants.extend(wanted_by(&step.action, step.ty.is_some()));
        }
        let is_idle = |step: &Inlined| !step.action.has_code() && step.ty.is_none();
        let passes_first = own.value.as_ref().is_some_and(Value::is_plain);
        if !own.has_code()
            && inlined.iter().all(is_idle)
            && (passes_first || type_of(&recipe.own).is_none())
        {
            return None;
        }
        own.inlined = inlined;
        Some(own)
    }

    /// The action of a step, with its `$n` counted in the recipe's frame.
    fn step(&self, semantics: &Semantics, recipe: &Recipe, step: &Step) -> Action {
        let moved = |place: &mut Place| {
            if let Place::Body(at) = *place {
                *place = match step.operands[at] {
                    Slot::Symbol(at) => Place::Body(at),
                    Slot::Inlined(at) => Place::Inlined(at),
                };
            }
        };
        let blank = || Action::blank(self.written.rules[step.rule].span, Vec::new());
        let mut action = semantics.actions[step.rule].clone().unwrap_or_else(blank);
        let mut value = semantics.value(self.written, step.rule);
        action.uses.iter_mut().map(|used| &mut used.place).for_each(moved);
        value.operands.iter_mut().flatten().for_each(moved);
        Action { frame: recipe.frame.clone(), value: Some(value), ..action }
    }
}

/// The places that an action looks at, each with whether it is for the location.
fn wanted_by(action: &Action, gives_value: bool) -> impl Iterator<Item = (Place, bool)> {
    let values = action.value.iter().filter(move |_| gives_value);
    let operands = values.flat_map(|value| value.operands.iter().flatten());
    action
        .uses
        .iter()
        .map(|used| (used.place, used.location))
        .chain(operands.map(|&it| (it, false)))
}
