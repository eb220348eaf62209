//! The pass between a spec and the grammar model: writes out as plain rules whatever a `.y` file
//! says in shorthand, and makes up the nonterminals that this takes.
//!
//! It needs a spec without syntax errors. After it, a body holds nothing but symbols, and a rule
//! has at most one action, which runs when the rule is reduced. Nothing is numbered yet.
//!
//! An `%inline` rule is still a nonterminal then. That is the grammar *as written*, in which each
//! `$n` counts as the user counted. [`inline`] makes the parser's grammar from it.

mod builtin;
pub mod inline;
mod instances;

pub use builtin::Built;
pub use instances::{Formula, Shape};

use rustc_hash::FxHashMap;
use shared::{Diagnostic, Diagnostics, Id, IdVec, Lint, Sources, Span, id};
use syntax::yacc::symbols::{DeclaredId, Symbols};
use syntax::yacc::{
    self, Action, Alternative, Call, Callee, Element, Expectation, Kind, Settling, Spec, Term, Word,
};

use crate::automaton::limits::MAX_RULES;
use crate::model::{Origin, PrecPlace, RuleId, Shorthands, Symbol};
use instances::Scope;

id! {
    /// A nonterminal that this pass made up.
    pub MadeUpId
}

/// A symbol before it has its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Declared(DeclaredId),
    MadeUp(MadeUpId),
}

#[derive(Clone, Debug)]
pub struct MadeUp {
    /// Its span is the shorthand that it stands for, which also decides its number.
    pub symbol: Symbol,
    /// Its type, unless that has a [`Formula`].
    pub tag: Option<Word>,
}

#[derive(Clone, Debug)]
pub struct PlainRule {
    pub head: Name,
    pub body: Vec<Name>,
    /// Its `%prec`.
    pub prec: Option<DeclaredId>,
    pub prec_place: Option<PrecPlace>,
    pub expectations: Vec<Expectation>,
    pub settling: Settling,
    pub shorthands: Shorthands,
    pub span: Span,
    pub site: Site,
}

/// Where a rule's action stands.
#[derive(Clone, Debug)]
pub struct Site {
    /// With its braces.
    pub action: Option<Span>,
    /// Whether the action is a `%?{ }`.
    pub is_predicate: bool,
    /// What a built-in rule has instead of an action.
    pub built: Option<Built>,
    /// The rule whose body `$1` counts in: this one, unless this one is a mid-rule action.
    pub host: RuleId,
    /// How many symbols of that body precede the action.
    pub position: usize,
    /// What the action calls the head, and then each symbol of the body, if not by its own name.
    pub labels: Vec<Option<Word>>,
}

impl Site {
    /// For a rule of `length` symbols that has no action.
    pub fn blank(host: RuleId, length: usize) -> Site {
        let labels = vec![None; length + 1];
        Site { action: None, is_predicate: false, built: None, host, position: length, labels }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Expanded {
    pub made_up: IdVec<MadeUpId, MadeUp>,
    /// In the order of the model, where they follow the rule for `$accept`.
    pub rules: Vec<PlainRule>,
    /// The types that follow from others, each after those that it follows from.
    pub formulas: Vec<Formula<Name>>,
}

/// Fails if the grammar is over a limit. With `is_top_down`, lists recurse on the right.
pub fn expand(
    sources: &Sources,
    (spec, symbols): (&Spec, &Symbols),
    is_top_down: bool,
    diagnostics: &mut Diagnostics,
) -> Option<Expanded> {
    spec.alternatives().for_each(|alternative| check(alternative, diagnostics));
    let (done, instances, open) = Default::default();
    let mut expander =
        Expander { sources, spec, symbols, is_top_down, done, instances, open, mid_rules: 0 };
    for rule in &spec.rules {
        let head = Name::Declared(symbols.id(&rule.head));
        diagnostics.take(expander.rule(head, rule, Scope::default()))?;
    }
    // A use that is wrong is a use all the same.
    if !diagnostics.has_errors() {
        diagnostics.extend(expander.unused_definitions());
    }
    Some(expander.done)
}

struct Expander<'a> {
    sources: &'a Sources,
    spec: &'a Spec,
    symbols: &'a Symbols,
    is_top_down: bool,
    done: Expanded,
    instances: FxHashMap<(Callee, Vec<Name>), MadeUpId>,
    /// The calls that are being expanded, from the outermost.
    open: Vec<&'a Call>,
    mid_rules: usize,
}

impl PlainRule {
    fn new(head: Name, body: Vec<Name>, span: Span, site: Site) -> PlainRule {
        let (expectations, settling, shorthands) = Default::default();
        let (prec, prec_place) = (None, None);
        PlainRule { head, body, prec, prec_place, expectations, settling, shorthands, span, site }
    }
}

impl<'a> Expander<'a> {
    fn rule(&mut self, head: Name, rule: &'a yacc::Rule, scope: Scope) -> Result<(), Diagnostic> {
        // The name of an instance is not one that a `$` can be followed by.
        let own_name = || Word { text: rule.head.key.to_string(), span: rule.head.span };
        let label = rule.label.clone().or_else(|| scope.definition.map(|_| own_name()));
        let mut alternatives = rule.alternatives.iter();
        alternatives.try_for_each(|it| self.alternative((head, label.clone()), it, scope))
    }

    /// Adds the rules of the instances that are new, as Lrama does; then an empty rule for each
    /// mid-rule action and, as bison does, the rule that has them.
    fn alternative(
        &mut self,
        (head, label): (Name, Option<Word>),
        alternative: &'a Alternative,
        scope: Scope,
    ) -> Result<(), Diagnostic> {
        let (elements, action) = body_of(alternative);
        let (mut body, mut labels) = (Vec::new(), vec![label]);
        let mut shorthands = Shorthands::default();
        for (position, element) in elements.iter().enumerate() {
            let (name, label) = match element {
                Element::Symbol { symbol, label } => {
                    (Name::Declared(self.symbols.id(symbol)), label.clone())
                }
                Element::Shorthand { term, label, tag } => {
                    shorthands
                        .uses
                        .extend(matches!(term, Term::Call(_)).then(|| (position, term.span())));
                    let label = label.clone().unwrap_or_else(|| term.name());
                    (self.term(term, tag.as_ref(), scope)?, Some(label))
                }
                Element::Action(action) => (self.mid_rule(action, scope), action.label.clone()),
            };
            body.push(name);
            labels.push(label);
        }

        let mid_rules = alternative.actions().count() - usize::from(action.is_some());
        let host = RuleId::new(self.next_rule().index() + mid_rules);
        let mut expectations = alternative.expectations.clone();
        for (position, element) in elements.iter().enumerate() {
            let Element::Action(action) = element else { continue };
            // Each has its own list of the symbols before it, so that the cost is quadratic.
            const MAX_BEFORE_ACTION: usize = 500;
            if position > MAX_BEFORE_ACTION {
                let message = format!(
                    "over the limit of {MAX_BEFORE_ACTION} symbols before a mid-rule action"
                );
                return Err(Diagnostic::error(message).at(action.code));
            }
            // As in bison, the action takes those that come before the next symbol.
            let own = expectations.partition_point(|it| it.position <= position + 1);
            let site = site(Some(action), host, position, vec![action.label.clone()]);
            let rule = PlainRule::new(body[position], Vec::new(), action.code, site);
            self.push(PlainRule { expectations: expectations.drain(..own).collect(), ..rule })?;
        }
        let site = site(action, host, body.len(), labels);
        self.push(PlainRule {
            prec: alternative.prec.as_ref().map(|token| self.prec(token, scope)).transpose()?,
            prec_place: prec_place(self.spec, alternative),
            expectations,
            settling: alternative.settling.clone(),
            shorthands,
            ..PlainRule::new(head, body, symbols_span(alternative), site)
        })
    }

    /// The nonterminal that matches nothing, and has a mid-rule action as its own.
    fn mid_rule(&mut self, action: &Action, scope: Scope) -> Name {
        self.mid_rules += 1;
        let symbol = Symbol::made_up(Origin::MidRule, format!("$@{}", self.mid_rules), action.code);
        let id = self.done.made_up.push(MadeUp { symbol, tag: None });
        action.tag.iter().for_each(|tag| self.give_type(id, tag, scope));
        Name::MadeUp(id)
    }

    fn next_rule(&self) -> RuleId {
        RuleId::new(1 + self.done.rules.len())
    }

    fn push(&mut self, rule: PlainRule) -> Result<(), Diagnostic> {
        if self.done.rules.len() == MAX_RULES {
            return Err(self.over_limit(&format!("{MAX_RULES} rules"), rule.span));
        }
        self.done.rules.push(rule);
        Ok(())
    }
}

fn site(action: Option<&Action>, host: RuleId, position: usize, labels: Vec<Option<Word>>) -> Site {
    let is_predicate = action.is_some_and(|action| action.is_predicate);
    Site { action: action.map(|it| it.code), is_predicate, built: None, host, position, labels }
}

fn check(alternative: &Alternative, diagnostics: &mut Diagnostics) {
    let (body, action) = body_of(alternative);
    if let Some(span) = alternative.empty.filter(|_| !body.is_empty()) {
        let error = Diagnostic::error("`%empty` on a rule that is not empty").at(span);
        diagnostics.push(error.replace(span, ""));
    }
    if let Some(tag) = action.and_then(|action| action.tag.as_ref()) {
        let message =
            "only a mid-rule action takes a tag; this one has the type of the rule's head";
        diagnostics.push(Diagnostic::warning(Lint::Other, message).at(tag.span));
    }
}

fn prec_place(spec: &Spec, alternative: &Alternative) -> Option<PrecPlace> {
    if let Some(token) = &alternative.prec {
        return Some(PrecPlace::Named(token.span));
    }
    let node = spec.tree.token_at(alternative.span.start)?.enclosing(Kind::Alternative)?;
    let before_action =
        node.children().filter(|it| !it.kind().is_trivia() && it.kind() != Kind::Action);
    Some(PrecPlace::Free(before_action.last()?.span().end))
}

/// The elements that become symbols, and the final action.
fn body_of(alternative: &Alternative) -> (&[Element], Option<&Action>) {
    match alternative.elements.split_last() {
        Some((Element::Action(action), body)) => (body, Some(action)),
        _ => (&alternative.elements, None),
    }
}

/// The span of an alternative without its final action, which can be pages long.
fn symbols_span(alternative: &Alternative) -> Span {
    let end = match body_of(alternative) {
        ([.., Element::Symbol { symbol, .. }], _) => symbol.span.end,
        ([.., Element::Shorthand { term, .. }], _) => term.span().end,
        ([.., Element::Action(action)], _) => action.code.end,
        ([], Some(action)) => alternative.empty.map_or(action.code.start + 1, |empty| empty.end),
        ([], None) => alternative.span.end,
    };
    Span::new(alternative.span.start, end)
}
