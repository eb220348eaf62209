//! All the code of a scanner, each piece summarised once for every later stage.

use shared::{Diagnostic, IdVec, Sources, diagnostic::Severity};
use syntax::code::words::{Classic, Tool};
use syntax::code::{self, Declared, Evidence, Language, Param, Scope, Summary, habits};
use syntax::yacc::vocabulary::TokenInfo;

use crate::read::{ActionId, Spec};

/// What the grammar of `%grammar` adds to the scope of a scanner's code.
pub struct Outside<'a> {
    pub params: Vec<Param>,
    pub tokens: &'a [TokenInfo],
}

pub struct Code {
    /// With `%grammar` or another directive of ours, the code is Rust whatever slips it has.
    pub evidence: Evidence,
    /// Whether nothing in the code itself is plainly Rust, so that a call of C's is surely that.
    looks_like_c: bool,
    /// The parameters of `yylex`.
    pub params: Vec<Param>,
    /// What the actions see, with the variables of `entry`.
    pub scope: Scope,
    /// The prologues and the epilogue.
    pub items: Vec<Summary>,
    /// The code before the first rule.
    pub entry: Vec<Summary>,
    pub user_action: Option<Summary>,
    pub actions: IdVec<ActionId, Summary>,
}

impl Code {
    pub fn of(sources: &Sources, spec: &Spec, grammar: Option<Outside>) -> Code {
        let seen = Evidence::of(sources, spec.code(), spec.language);
        let is_ours =
            spec.grammar.is_some() || spec.user_action.is_some() || !spec.params.is_empty();
        let evidence = if is_ours { Evidence::Rust } else { seen };
        let language =
            if matches!(evidence, Evidence::C(_)) { Language::C } else { Language::Rust };
        let tokens = grammar.as_ref().map_or(&[][..], |grammar| grammar.tokens).iter();
        let params = match grammar {
            Some(grammar) => grammar.params,
            None => {
                spec.params.iter().flat_map(|&body| code::params(sources, body)).flatten().collect()
            }
        };
        let mut scope = Scope::new(sources, (Tool::Lex, language), spec.items(), &params);
        tokens.flat_map(|token| &token.name).for_each(|name| scope.declare(name, Declared::Token));

        let items = spec.items().map(|span| Summary::of_items(sources, span, &scope)).collect();
        let mut entry = Vec::new();
        for code in &spec.entry {
            let summary = Summary::of(sources, code.body, &scope);
            summary.kept.iter().for_each(|&(name, kind)| scope.declare(&sources[name], kind));
            entry.push(summary);
        }
        let summary = |&span| Summary::of(sources, span, &scope);
        let user_action = spec.user_action.as_ref().map(summary);
        let actions = spec.actions.iter().map(summary).collect();
        let looks_like_c = matches!(seen, Evidence::C(_));
        Code { evidence, looks_like_c, params, scope, items, entry, user_action, actions }
    }

    /// What runs inside `yylex`.
    pub fn statements(&self) -> impl Iterator<Item = &Summary> {
        self.entry.iter().chain(&self.user_action).chain(self.actions.iter())
    }

    pub fn all(&self) -> impl Iterator<Item = &Summary> {
        self.items.iter().chain(self.statements())
    }

    /// Whether the word may be used anywhere, if only as a method.
    pub fn spells(&self, classic: Classic) -> bool {
        self.all().any(|code| code.spells(classic))
    }

    /// What is wrong with code that is to be compiled as Rust.
    pub fn slips(
        &self,
        sources: &Sources,
        spec: &Spec,
        grammar: Option<&Scope>,
    ) -> Vec<Diagnostic> {
        let mut slips = code::rust_slips(sources, spec.code(), spec.items());
        let may_be_declared = |name: &str| {
            self.scope.may_declare(name) || grammar.is_some_and(|it| it.may_declare(name))
        };
        for action in self.statements() {
            let firm = |call: Diagnostic| match self.looks_like_c {
                true => Diagnostic { severity: Severity::Error, lint: None, ..call },
                false => call,
            };
            slips.extend(habits::c_calls(sources, action, may_be_declared).map(firm));
            slips.extend(habits::trapped_words(action));
        }
        slips
    }
}
