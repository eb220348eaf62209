//! The pass between a spec and the grammar model: writes out as plain rules whatever a `.y` file
//! says in shorthand, and makes up the nonterminals that this takes.
//!
//! It needs a spec without syntax errors. After it, a body holds nothing but symbols, and a rule
//! has at most one action, which runs when the rule is reduced. Nothing is numbered yet.

use shared::{Diagnostic, Diagnostics, Id, IdVec, Lint, Span, id};
use syntax::yacc::symbols::{DeclaredId, Symbols};
use syntax::yacc::{self, Action, Alternative, Element, Expectation, Kind, Settling, Spec, Word};

use crate::automaton::limits::MAX_RULES;
use crate::model::{Origin, PrecPlace, RuleId, Symbol};

id! {
    /// A nonterminal that this pass made up.
    pub MadeUpId
}

/// A symbol before it has its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Name {
    Declared(DeclaredId),
    MadeUp(MadeUpId),
}

#[derive(Clone, Debug)]
pub struct MadeUp {
    /// Its span is the shorthand that it stands for, which also decides its number.
    pub symbol: Symbol,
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
    /// The rule whose body `$1` counts in: this one, unless this one is a mid-rule action.
    pub host: RuleId,
    /// How many symbols of that body precede the action.
    pub position: usize,
    /// The `[name]` of the head, and then of each symbol of the body.
    pub labels: Vec<Option<Word>>,
}

#[derive(Clone, Debug, Default)]
pub struct Expanded {
    pub made_up: IdVec<MadeUpId, MadeUp>,
    /// In the order of the model, where they follow the rule for `$accept`.
    pub rules: Vec<PlainRule>,
}

/// Fails if the grammar is over a limit.
pub fn expand(spec: &Spec, symbols: &Symbols, diagnostics: &mut Diagnostics) -> Option<Expanded> {
    let mut expanded = Expanded::default();
    if let Some(span) = spec.first_shorthand() {
        diagnostics.push(Diagnostic::error("`%rule` and its uses are not supported").at(span));
        return None;
    }
    for rule in &spec.rules {
        for alternative in &rule.alternatives {
            check(alternative, diagnostics);
            diagnostics.take(expanded.add(spec, symbols, rule, alternative))?;
        }
    }
    Some(expanded)
}

impl Expanded {
    /// Adds an empty rule for each mid-rule action and then, as bison does, the rule that has them.
    fn add(
        &mut self,
        spec: &Spec,
        symbols: &Symbols,
        rule: &yacc::Rule,
        alternative: &Alternative,
    ) -> Result<(), Diagnostic> {
        let (elements, action) = body_of(alternative);
        let mid_rules = alternative.actions().count() - usize::from(action.is_some());
        let host = RuleId::new(1 + self.rules.len() + mid_rules);
        let (mut body, mut labels) = (Vec::new(), vec![rule.label.clone()]);
        let mut expectations = alternative.expectations.clone();
        for (position, element) in elements.iter().enumerate() {
            let (name, label) = match element {
                Element::Symbol { symbol, label } => (Name::Declared(symbols.id(symbol)), label),
                Element::Shorthand { .. } => continue,
                Element::Action(action) => {
                    // As in bison, the action takes those that come before the next symbol.
                    let own = expectations.partition_point(|it| it.position <= position + 1);
                    let own = expectations.drain(..own).collect();
                    (self.lift(action, host, position, own)?, &action.label)
                }
            };
            body.push(name);
            labels.push(label.clone());
        }
        let is_predicate = action.is_some_and(|action| action.is_predicate);
        let action = action.map(|action| action.code);
        self.rules.push(PlainRule {
            site: Site { action, is_predicate, host, position: body.len(), labels },
            head: Name::Declared(symbols.id(&rule.head)),
            body,
            prec: alternative.prec.as_ref().map(|token| symbols.id(token)),
            prec_place: prec_place(spec, alternative),
            expectations,
            settling: alternative.settling.clone(),
            span: symbols_span(alternative),
        });
        if self.rules.len() > MAX_RULES {
            let message = format!("the grammar is over the limit of {MAX_RULES} rules");
            return Err(Diagnostic::error(message).label(alternative.span, "passed here"));
        }
        Ok(())
    }

    /// Makes a mid-rule action the action of a new nonterminal that matches nothing.
    fn lift(
        &mut self,
        action: &Action,
        host: RuleId,
        position: usize,
        expectations: Vec<Expectation>,
    ) -> Result<Name, Diagnostic> {
        // Each has its own list of the symbols before it, so that the cost is quadratic.
        const MAX_BEFORE_ACTION: usize = 500;
        if position > MAX_BEFORE_ACTION {
            let message =
                format!("over the limit of {MAX_BEFORE_ACTION} symbols before a mid-rule action");
            return Err(Diagnostic::error(message).at(action.code));
        }
        let name = format!("$@{}", self.made_up.len() + 1);
        let symbol = Symbol::made_up(Origin::MidRule, name, action.code);
        let head = Name::MadeUp(self.made_up.push(MadeUp { symbol, tag: action.tag.clone() }));
        let labels = vec![action.label.clone()];
        self.rules.push(PlainRule {
            head,
            body: Vec::new(),
            prec: None,
            prec_place: None,
            expectations,
            settling: Settling::default(),
            span: action.code,
            site: Site {
                action: Some(action.code),
                is_predicate: action.is_predicate,
                host,
                position,
                labels,
            },
        });
        Ok(head)
    }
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
