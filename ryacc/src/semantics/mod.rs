//! What the actions of a grammar mean: which value each `$n` names, and of what type.

mod below;
mod lifetimes;
mod misuse;
mod resolve;
mod types;

pub use resolve::{Place, Use};
pub use types::{Field, TypeId, Types, ValueType};

use shared::{Diagnostic, Diagnostics, IdVec, Lint, Sources, Span};
use syntax::code::{self, Evidence, Snippet};
use syntax::yacc::DeclarationKind;
use syntax::yacc::vocabulary::{self, ErrorHook, Params, TokenInfo};

use grammar::analysis::Analysis;
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::read::Yacc;

/// The code of one rule.
#[derive(Clone, Debug)]
pub struct Action {
    /// With its braces.
    pub code: Span,
    pub uses: Vec<Use>,
    /// The symbols that `$1`, `$2`, ... name: the rule's body, or what precedes a mid-rule action.
    pub frame: Vec<SymbolId>,
    pub is_mid_rule: bool,
}

impl Action {
    pub fn uses_value(&self, place: Place) -> bool {
        self.uses.iter().any(|used| used.place == place && !used.location)
    }
}

/// Symbols and rules are those of the [`Analysis`], without the useless ones.
#[derive(Clone, Debug)]
pub struct Semantics {
    /// In the order of the grammar's terminals.
    pub tokens: Vec<TokenInfo>,
    pub params: Params,
    pub error_hook: Option<ErrorHook>,
    pub types: Types,
    pub actions: IdVec<RuleId, Option<Action>>,
}

impl Semantics {
    /// For a recogniser: no actions, no parameters, no values.
    pub fn bare(yacc: &Yacc, grammar: &Grammar) -> Semantics {
        Semantics {
            tokens: vocabulary::tokens(&yacc.spec, &yacc.symbols),
            params: Params::default(),
            error_hook: None,
            types: Types::none(grammar),
            actions: IdVec::filled(None, grammar.rules.len()),
        }
    }

    /// The mistakes in `$n` that any yacc would report, whatever the language of the actions.
    pub fn check_references(sources: &Sources, yacc: &Yacc, diagnostics: &mut Diagnostics) {
        let actions = resolve::actions(sources, yacc, diagnostics);
        diagnostics.extend(types::untyped_uses(yacc, &actions));
    }

    /// For Rust actions.
    pub fn of(
        sources: &Sources,
        yacc: &Yacc,
        analysis: &Analysis,
        diagnostics: &mut Diagnostics,
    ) -> Semantics {
        let grammar = &analysis.grammar;
        let tokens = vocabulary::tokens(&yacc.spec, &yacc.symbols);
        let params = Params::of(sources, &yacc.spec, diagnostics);
        let error_hook =
            ErrorHook::of(sources, &yacc.spec, yacc.options.prefix.as_deref(), &params);
        diagnostics.extend(code::rust_slips(sources, yacc.spec.code(), yacc.spec.items()));
        diagnostics
            .extend(error_hook.as_ref().and_then(|hook| hook.check(sources, &yacc.spec, &params)));
        let mut all = resolve::actions(sources, yacc, diagnostics);
        for action in all.iter().flatten() {
            diagnostics.extend(misuse::of(&Snippet::rust(sources, action.code), &params));
        }
        for declaration in &yacc.spec.declarations {
            if let DeclarationKind::InitialAction { body } = declaration.kind {
                diagnostics
                    .extend(misuse::of_initial_action(&Snippet::rust(sources, body), &params));
            }
        }
        let mut types = Types::of(sources, yacc, &tokens, &mut all, diagnostics);

        diagnostics.extend(lifetimes::check(sources, &types, &params));

        let mut renamed: IdVec<SymbolId, SymbolId> = yacc.grammar.symbols.ids().collect();
        let mut of_symbol: IdVec<SymbolId, _> =
            grammar.symbols.ids().map(|id| types.of_symbol[id]).collect();
        for rule in grammar.rules.iter() {
            let before = yacc.grammar.rules[rule.origin].head;
            (renamed[before], of_symbol[rule.head]) = (rule.head, types.of_symbol[before]);
        }
        types.of_symbol = of_symbol;
        let rename = |action: Action| Action {
            frame: action.frame.iter().map(|&symbol| renamed[symbol]).collect(),
            ..action
        };
        let actions =
            grammar.rules.iter().map(|rule| all[rule.origin].take().map(rename)).collect();

        let mut semantics = Semantics { tokens, params, error_hook, types, actions };
        below::check(&mut semantics, analysis, diagnostics);
        diagnostics.extend(
            grammar.rules.ids().skip(1).filter_map(|rule| semantics.lost_value(grammar, rule)),
        );
        semantics
    }

    /// Whether the actions are to be checked as Rust, even when nothing is generated.
    pub fn applies(yacc: &Yacc) -> bool {
        yacc.evidence == Evidence::Rust
    }

    /// Whether the rule's value is that of its first symbol, by `$$ = $1`.
    pub fn passes_first(&self, grammar: &Grammar, rule: RuleId) -> bool {
        let (head, first) = (grammar.rules[rule].head, grammar.rules[rule].body.first());
        let assigns =
            self.actions[rule].as_ref().is_some_and(|action| action.uses_value(Place::Result));
        !assigns
            && first.is_some_and(|&first| self.types.of_symbol[first] == self.types.of_symbol[head])
    }

    /// Whether any action uses `@`.
    pub fn uses_locations(&self) -> bool {
        self.actions.iter().flatten().flat_map(|action| &action.uses).any(|used| used.location)
    }

    /// A rule without an action whose head gets `Default::default()`, though its body has a value.
    fn lost_value(&self, grammar: &Grammar, id: RuleId) -> Option<Diagnostic> {
        let rule = &grammar.rules[id];
        let wanted = &self.types.all[self.types.of_symbol[rule.head]?].text;
        let has_value = rule.body.iter().any(|&symbol| self.types.of_symbol[symbol].is_some());
        if self.actions[id].is_some()
            || self.passes_first(grammar, id)
            || !has_value
            || rule.body.contains(&SymbolId::ERROR)
        {
            return None;
        }
        let found = self.types.of_symbol[rule.body[0]]
            .map_or("no value".to_owned(), |ty| format!("the type `{}`", self.types.all[ty].text));
        let message = format!(
            "`{}` has the type `{wanted}`, but {} has {found}",
            grammar.name(rule.head),
            grammar.name(rule.body[0])
        );
        let warning = Diagnostic::warning(Lint::Other, message)
            .label(rule.span, "without an action, this rule would do `$$ = $1`");
        Some(warning.help("write an action that sets `$$`; until then it is `Default::default()`"))
    }
}
