//! Where values live while parsing: one stack for each type, holding only what may be needed.

use shared::IdVec;

use crate::semantics::{Place, Semantics, TypeId};
use grammar::model::{Grammar, RuleId, SymbolId};

pub struct Values<'a> {
    grammar: &'a Grammar,
    semantics: &'a Semantics,
    /// The stack that each symbol's value is on. A plain number that nothing reads is on none.
    pub stored: IdVec<SymbolId, Option<TypeId>>,
    pub locations: bool,
}

impl<'a> Values<'a> {
    pub fn new(grammar: &'a Grammar, semantics: &'a Semantics, keep_all: bool) -> Values<'a> {
        let types = &semantics.types;
        let mut kept: IdVec<TypeId, bool> =
            types.all.iter().map(|ty| keep_all || !ty.is_primitive()).collect();
        let mut pending = vec![grammar.start()];
        for action in semantics.actions.iter().flatten() {
            for (used, ty) in action.uses.iter().filter_map(|used| Some((used, used.ty?))) {
                match used.place {
                    Place::Result => {}
                    Place::Body(at) => pending.push(action.frame[at]),
                    Place::Below(_) => kept[ty] = true,
                }
            }
        }
        pending.extend(
            grammar
                .symbols
                .ids()
                .filter(|&symbol| types.of_symbol[symbol].is_some_and(|ty| kept[ty])),
        );
        let mut stored = IdVec::filled(None, grammar.symbols.len());
        while let Some(symbol) = pending.pop() {
            if stored[symbol].is_none() && types.of_symbol[symbol].is_some() {
                stored[symbol] = types.of_symbol[symbol];
                let passing = grammar
                    .rules_of(symbol)
                    .iter()
                    .filter(|&&rule| semantics.passes_first(grammar, rule));
                pending.extend(passing.map(|&rule| grammar.rules[rule].body[0]));
            }
        }
        Values { grammar, semantics, stored, locations: semantics.uses_locations() }
    }

    /// The types that have a stack.
    pub fn stacks(&self) -> Vec<TypeId> {
        let beneath = self.semantics.types.beneath.iter().map(|&(ty, _)| ty);
        let mut types: Vec<TypeId> = self.stored.iter().flatten().copied().chain(beneath).collect();
        types.sort_unstable();
        types.dedup();
        types
    }

    /// Whether reducing by the rule changes nothing but the top state.
    pub fn is_idle(&self, id: RuleId) -> bool {
        let rule = &self.grammar.rules[id];
        self.semantics.actions[id].is_none()
            && matches!(rule.body[..], [only] if self.stored[only] == self.stored[rule.head])
    }

    /// The statement that stacks the value of a token that is being shifted, if it has one.
    pub fn shift(&self, token: SymbolId) -> Option<String> {
        Some(format!("{}.push({});", stack(self.stored[token]?), self.taken(token, "yylval")?))
    }

    /// The expression that takes the value of a token out of `yylval`, if it has one.
    pub fn taken(&self, token: SymbolId, yylval: &str) -> Option<String> {
        let types = &self.semantics.types;
        let ty = self.stored[token]?;
        let place = types.fields[token]
            .as_ref()
            .map_or(yylval.to_owned(), |field| format!("{yylval}.{}", field.name));
        let value = match types.all[ty].is_primitive() {
            true => place,
            // The lookahead's value is still to be shifted.
            false if token == SymbolId::ERROR => DEFAULT.to_owned(),
            false => format!("::std::mem::take(&mut {place})"),
        };
        Some(value)
    }
}

pub const DEFAULT: &str = "::std::default::Default::default()";

/// The variable that holds the stack of a type.
pub fn stack(ty: TypeId) -> String {
    format!("yy_values_{ty}")
}
