//! What the actions of a grammar mean: which value each `$n` names, and of what type.

mod below;
mod glr;
mod lifetimes;
mod misuse;
mod resolve;
mod results;
mod types;

pub use resolve::{Place, Use};
pub use results::Outcome;
pub use types::{Field, Types, ValueType};

use shared::{Diagnostics, Id, IdVec, Sources, Span, id};
use syntax::code::words::{Classic, Tool};
use syntax::code::{self, Evidence, Language, Scope, Snippet, Summary, references};
use syntax::yacc::DeclarationKind;
use syntax::yacc::vocabulary::{self, ErrorHook, Params, TokenInfo};

use grammar::analysis::Analysis;
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::read::Yacc;

id! {
    /// Two may yet be one type, if they are spelt differently; see [`Types::differ`].
    pub TypeId
}

/// The code of one rule.
#[derive(Clone, Debug)]
pub struct Action {
    /// With its braces.
    pub code: Span,
    pub uses: Vec<Use>,
    /// The symbols that `$1`, `$2`, ... name: the rule's body, or what precedes a mid-rule action.
    pub frame: Vec<SymbolId>,
    pub is_mid_rule: bool,
    /// Whether it is a `%?{ }`.
    pub is_predicate: bool,
    /// Blank unless the action is Rust.
    pub summary: Summary,
}

impl Action {
    /// The first `$$`.
    pub fn result(&self) -> Option<&Use> {
        self.uses.iter().find(|used| used.place == Place::Result && !used.location)
    }

    pub fn has_result(&self) -> bool {
        self.result().is_some()
    }
}

/// Symbols and rules are those of the [`Analysis`], without the useless ones.
#[derive(Clone, Debug)]
pub struct Semantics {
    /// In the order of the grammar's terminals. The marker of a start symbol is a `YYUNDEF`.
    pub tokens: Vec<TokenInfo>,
    pub params: Params,
    pub error_hook: Option<ErrorHook>,
    pub types: Types,
    pub actions: IdVec<RuleId, Option<Action>>,
    /// Each `%initial-action`, without its braces.
    pub initial: Vec<Summary>,
    /// For each symbol whose value may be cloned, a `%merge` that is the reason.
    pub shared: IdVec<SymbolId, Option<Span>>,
    /// Whether an action can come to use each symbol's value.
    read: IdVec<SymbolId, bool>,
}

impl Semantics {
    /// For a recogniser: no actions, no parameters, no values.
    pub fn bare(yacc: &Yacc, grammar: &Grammar) -> Semantics {
        Semantics {
            tokens: tokens(yacc),
            params: Params::default(),
            error_hook: None,
            types: Types::none(grammar),
            actions: IdVec::filled(None, grammar.rules.len()),
            initial: Vec::new(),
            shared: IdVec::new(),
            read: IdVec::filled(false, grammar.symbols.len()),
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
        let tokens = tokens(yacc);
        let params = Params::of(sources, &yacc.spec, diagnostics);
        let error_hook =
            ErrorHook::of(sources, &yacc.spec, yacc.options.prefix.as_deref(), &params);
        diagnostics.extend(code::rust_slips(sources, yacc.spec.code(), yacc.spec.items()));
        diagnostics
            .extend(error_hook.as_ref().and_then(|hook| hook.check(sources, &yacc.spec, &params)));
        let mut all = resolve::actions(sources, yacc, diagnostics);
        let mut scope =
            Scope::new(sources, (Tool::Yacc, Language::Rust), yacc.spec.items(), &params.all());
        scope.reports_by = error_hook.as_ref().map(|hook| hook.name.clone());
        for action in all.iter_mut().flatten() {
            action.summary =
                Summary::with_references(sources, action.code, &scope, resolve::references(action));
            diagnostics.extend(misuse::of(sources, &action.summary, &scope, false));
        }
        let mut initial = Vec::new();
        for declaration in &yacc.spec.declarations {
            if let DeclarationKind::InitialAction { body } = declaration.kind {
                let found = references::find(&Snippet::rust(sources, body), diagnostics);
                let summary = Summary::with_references(sources, body, &scope, found);
                diagnostics.extend(misuse::of(sources, &summary, &scope, true));
                initial.push(summary);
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

        let (shared, read) = (IdVec::new(), IdVec::new());
        let mut semantics =
            Semantics { tokens, params, error_hook, types, actions, initial, shared, read };
        below::check(&mut semantics, analysis, diagnostics);
        semantics.types.settle(&mut semantics.actions);
        if yacc.options.glr.is_some() {
            diagnostics.extend(semantics.share(sources, analysis));
        }
        semantics.read = semantics.looked_at(grammar);
        diagnostics.extend(semantics.lost_values(sources, grammar));
        diagnostics.extend(semantics.unsure_returns(sources, grammar));
        semantics
    }

    /// Whether the actions are to be checked as Rust, even when nothing is generated.
    pub fn applies(yacc: &Yacc) -> bool {
        yacc.evidence == Evidence::Rust
    }

    /// The summary of each action, and of each `%initial-action`.
    pub fn summaries(&self) -> impl Iterator<Item = &Summary> {
        self.initial.iter().chain(self.actions.iter().flatten().map(|action| &action.summary))
    }

    /// Whether any action uses the classic word.
    pub fn uses(&self, classic: Classic) -> bool {
        self.summaries().any(|summary| summary.uses(classic).next().is_some())
    }

    /// Whether any action uses `@`.
    pub fn uses_locations(&self) -> bool {
        self.actions.iter().flatten().flat_map(|action| &action.uses).any(|used| used.location)
    }
}

fn tokens(yacc: &Yacc) -> Vec<TokenInfo> {
    let mut tokens = vocabulary::tokens(&yacc.spec, &yacc.symbols);
    tokens.resize(yacc.grammar.terminal_count(), tokens[SymbolId::UNDEFINED.index()].clone());
    tokens
}
