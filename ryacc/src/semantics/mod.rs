//! What the actions of a grammar mean: which value each `$n` names, and of what type.

mod below;
mod glr;
mod library;
mod lifetimes;
mod misuse;
mod projection;
mod resolve;
mod results;
mod types;

pub use resolve::{Place, Use};
pub use results::{Outcome, Value};
pub use types::{Field, Types, ValueType, plain};

use std::ops::Range;

use shared::{Diagnostics, Id, IdVec, Sources, Span, id};
use syntax::code::words::{Classic, Tool};
use syntax::code::{self, Evidence, Language, Scope, Snippet, Summary, references};
use syntax::yacc::DeclarationKind;
use syntax::yacc::vocabulary::{self, ErrorHook, Params, TokenInfo};

use grammar::analysis::Analysis;
use grammar::expand::Built;
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::read::Yacc;
use projection::Projection;

id! {
    /// Two may yet be one type, if they are spelt differently; see [`Types::differ`].
    pub TypeId
}

/// The code of one rule.
#[derive(Clone, Debug, Default)]
pub struct Action {
    /// With its braces. Empty, and at the rule, if that is built in or has only inlined code.
    pub code: Span,
    pub uses: Vec<Use>,
    /// The symbols that `$1`, `$2`, ... name: the rule's body, or what precedes a mid-rule action.
    pub frame: Vec<SymbolId>,
    pub is_mid_rule: bool,
    /// Whether it is a `%?{ }`.
    pub is_predicate: bool,
    /// Blank unless the action is Rust.
    pub summary: Summary,
    pub built: Option<Built>,
    /// The rules that are inlined into this one, in the order in which their actions run.
    pub inlined: Vec<Inlined>,
    /// Where the value comes from, if the rule is built in or has others inlined.
    pub value: Option<Value>,
    /// What a mistake in the rule's value is blamed on: the `}`, or else the rule.
    pub end: Span,
}

/// An `%inline` rule within another. Its action runs just before that one's, on the same frame.
#[derive(Clone, Debug)]
pub struct Inlined {
    /// It has a [`Value`], and nothing inlined of its own: that comes earlier in the same list.
    pub action: Action,
    /// Its part of the frame.
    pub range: Range<usize>,
    /// The type of its value, if a later action wants that.
    pub ty: Option<TypeId>,
    /// Whether any action wants its location.
    pub is_located: bool,
}

impl Action {
    /// One without code, for the rule at `span`.
    fn blank(span: Span, frame: Vec<SymbolId>) -> Action {
        Action { code: Span::new(span.start, span.start), frame, end: span, ..Action::default() }
    }

    pub fn has_code(&self) -> bool {
        !self.code.is_empty()
    }

    /// Those that are inlined into it, and then itself.
    pub fn parts(&self) -> impl Iterator<Item = &Action> {
        self.inlined.iter().map(|inlined| &inlined.action).chain([self])
    }

    pub fn may_return(&self) -> bool {
        self.parts().any(|part| part.summary.may_return())
    }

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
    /// The `yyreport_syntax_error` of `parse.error custom`.
    pub syntax_hook: Option<ErrorHook>,
    /// The `api.error.type`.
    pub error_type: Option<Span>,
    /// Whether the value of a token borrows from the input.
    pub borrows: bool,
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
            syntax_hook: None,
            error_type: None,
            borrows: false,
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
        let (written, grammar) = (yacc.written(), &analysis.grammar);
        let projection = Projection::onto(yacc, grammar);
        let mut semantics = Semantics::as_written(sources, yacc, diagnostics);
        for rule in written.rules.ids().filter(|&rule| !projection.is_used[rule]) {
            semantics.actions[rule] = None;
        }
        below::check(&mut semantics, analysis, &projection, diagnostics);
        semantics.types.settle(&mut semantics.actions);
        semantics.read = semantics.looked_at(written);
        let rules = written.own_rules().filter(|&rule| projection.is_used[rule]);
        diagnostics.extend(semantics.lost_values(sources, written, rules));
        let mut semantics = projection.apply(semantics);
        if yacc.options.glr.is_some() {
            diagnostics.extend(semantics.share(sources, analysis));
        }
        diagnostics.extend(semantics.unsure_returns(sources, grammar));
        diagnostics.extend(library::check(sources, yacc, grammar, &semantics));
        semantics
    }

    /// For every rule of `yacc`, useless or not, without what takes its tables to check. Unless the
    /// actions are Rust, no symbol has a value.
    pub fn unchecked(
        sources: &Sources,
        yacc: &Yacc,
        is_rust: bool,
        diagnostics: &mut Diagnostics,
    ) -> Semantics {
        let mut semantics = match is_rust {
            true => Semantics::as_written(sources, yacc, diagnostics),
            false => {
                let actions = resolve::actions(sources, yacc, diagnostics);
                Semantics { actions, ..Semantics::bare(yacc, yacc.written()) }
            }
        };
        semantics.read = semantics.looked_at(yacc.written());
        Projection::onto(yacc, &yacc.grammar).apply(semantics)
    }

    /// With the symbols and rules of [`Yacc::written`].
    fn as_written(sources: &Sources, yacc: &Yacc, diagnostics: &mut Diagnostics) -> Semantics {
        let tokens = tokens(yacc);
        let params = Params::of(sources, &yacc.spec, diagnostics);
        let error_hook =
            ErrorHook::of(sources, &yacc.spec, yacc.options.prefix.as_deref(), &params);
        diagnostics.extend(code::rust_slips(sources, yacc.spec.code(), yacc.spec.items()));
        let name = (yacc.options.prefix.as_deref(), "report_syntax_error");
        let syntax_hook =
            yacc.options.custom.and_then(|_| ErrorHook::named(sources, &yacc.spec, name, &params));
        let hooks = error_hook.iter().chain(&syntax_hook);
        diagnostics.extend(hooks.filter_map(|hook| hook.check(sources, &yacc.spec, &params)));
        let mut all = resolve::actions(sources, yacc, diagnostics);
        let mut scope =
            Scope::new(sources, (Tool::Yacc, Language::Rust), yacc.spec.items(), &params.all());
        scope.reports_by = error_hook.as_ref().map(|hook| hook.name.clone());
        for action in all.iter_mut().flatten().filter(|action| action.has_code()) {
            action.summary =
                Summary::with_references(sources, action.code, &scope, resolve::references(action));
            diagnostics.extend(misuse::of(sources, &action.summary, &scope, false));
            let other = yacc.options.descent.then_some("recursive descent");
            let other = other.or(yacc.options.glr.map(|_| "a GLR parser"));
            diagnostics.extend(other.iter().flat_map(|it| misuse::backups(&action.summary, it)));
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
        let types = Types::of(sources, yacc, &tokens, &mut all, diagnostics);

        diagnostics.extend(lifetimes::check(sources, &types, &params));
        Semantics {
            tokens,
            params,
            error_hook,
            syntax_hook,
            error_type: yacc.options.error_type.as_ref().map(|ty| ty.span),
            borrows: lifetimes::tokens_borrow(sources, &types),
            types,
            actions: all,
            initial,
            shared: IdVec::new(),
            read: IdVec::new(),
        }
    }

    /// Whether the actions are to be checked as Rust, even when nothing is generated.
    pub fn applies(yacc: &Yacc) -> bool {
        yacc.evidence == Evidence::Rust
    }

    /// The summary of each action, and of each `%initial-action`.
    pub fn summaries(&self) -> impl Iterator<Item = &Summary> {
        self.initial.iter().chain(self.parts().map(|action| &action.summary))
    }

    /// Whether any action uses the classic word.
    pub fn uses(&self, classic: Classic) -> bool {
        self.summaries().any(|summary| summary.uses(classic).next().is_some())
    }

    /// Whether a `?` gives `ParseError::User` the location of its rule.
    pub fn locates_errors(&self) -> bool {
        self.error_type.is_some() && self.summaries().any(|summary| summary.tries)
    }

    /// Whether any action uses `@`, or may.
    pub fn uses_locations(&self) -> bool {
        self.locates_errors()
            || self.parts().flat_map(|action| &action.uses).any(|used| used.location)
    }

    /// Every action, be it inlined or not.
    pub fn parts(&self) -> impl Iterator<Item = &Action> {
        self.actions.iter().flatten().flat_map(Action::parts)
    }
}

fn tokens(yacc: &Yacc) -> Vec<TokenInfo> {
    let mut tokens = vocabulary::tokens(&yacc.spec, &yacc.symbols);
    tokens.resize(yacc.grammar.terminal_count(), tokens[SymbolId::UNDEFINED.index()].clone());
    tokens
}
