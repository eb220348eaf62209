//! Where the value of each rule comes from, and the warnings for a value that is lost.

use shared::{Diagnostic, Edit, IdVec, Lint, Sources, Span};
use syntax::code::Summary;
use syntax::code::summary::{Ending, Runs};
use syntax::code::words::Classic;

use super::types::{OPTION, VEC};
use super::{Action, Inlined, Place, Semantics, TypeId};
use grammar::expand::Built;
use grammar::model::{Grammar, RuleId, SymbolId};

/// What gives a rule whose head has a type its value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Outcome {
    /// The action, by `$$`.
    Assigned,
    /// `$$ = $1`
    First,
    /// `$$ = $1` if this, the type of `$1`, turns out to be the head's. Only rustc can tell.
    FirstIfSame(TypeId),
    /// The rule is built in.
    Built(Built),
    #[default]
    Default,
}

/// An [`Outcome`], and all that it takes to write it.
#[derive(Clone, Debug, Default)]
pub struct Value {
    pub outcome: Outcome,
    /// Where the values are that it is made of. None for a symbol that has none.
    pub operands: Vec<Option<Place>>,
    /// See [`Semantics::would_lose`].
    pub would_lose: bool,
}

impl Value {
    /// Whether it is what any rule without an action has: the value of its first symbol.
    pub fn is_plain(&self) -> bool {
        self.outcome == Outcome::First && self.operands == [Some(Place::Body(0))]
    }

    /// Those of its operands that are in the rule's frame.
    fn positions(&self) -> impl Iterator<Item = usize> {
        self.operands.iter().filter_map(|place| match place {
            Some(Place::Body(at)) => Some(*at),
            _ => None,
        })
    }

    /// As Rust, where `name` tells what each place is called. Two types that may be one are taken
    /// to be.
    pub fn expression(&self, name: impl Fn(Place) -> String) -> String {
        let operand = |at: usize| self.operands[at].map_or("()".to_owned(), &name);
        match self.outcome {
            Outcome::Assigned => name(Place::Result),
            Outcome::First | Outcome::FirstIfSame(_) | Outcome::Built(Built::Pick(_)) => operand(0),
            Outcome::Default => "::std::default::Default::default()".to_owned(),
            Outcome::Built(Built::None) => format!("{OPTION}::None"),
            Outcome::Built(Built::Some) => format!("{OPTION}::Some({})", operand(0)),
            Outcome::Built(Built::Empty) => format!("{VEC}::new()"),
            Outcome::Built(Built::One) => format!("{VEC}::from([{}])", operand(0)),
            Outcome::Built(Built::Append(_)) => {
                format!("{{ {0}.push({1}); {0} }}", operand(0), operand(1))
            }
            Outcome::Built(Built::Prepend) => {
                format!("{{ {1}.insert(0, {0}); {1} }}", operand(0), operand(1))
            }
            Outcome::Built(Built::Flatten) => format!("{}.unwrap_or_default()", operand(0)),
        }
    }
}

impl Semantics {
    pub fn value(&self, grammar: &Grammar, id: RuleId) -> Value {
        if let Some(value) = self.actions[id].as_ref().and_then(|action| action.value.as_ref()) {
            return value.clone();
        }
        let (outcome, body) = (self.outcome(grammar, id), &grammar.rules[id].body);
        let operands = match outcome {
            Outcome::First | Outcome::FirstIfSame(_) => vec![0],
            Outcome::Built(built) => built.operands(),
            Outcome::Assigned | Outcome::Default => Vec::new(),
        };
        let place = |at: usize| self.types.of_symbol[body[at]].map(|_| Place::Body(at));
        let would_lose = matches!(outcome, Outcome::FirstIfSame(_))
            && !self.read.is_empty()
            && self.would_lose(grammar, id);
        Value { outcome, operands: operands.into_iter().map(place).collect(), would_lose }
    }

    pub fn outcome(&self, grammar: &Grammar, id: RuleId) -> Outcome {
        let (rule, types) = (&grammar.rules[id], &self.types);
        match &self.actions[id] {
            Some(Action { value: Some(value), .. }) => return value.outcome,
            Some(Action { built: Some(built), .. }) => return Outcome::Built(*built),
            _ => {}
        }
        let first = rule.body.first().map(|&first| types.of_symbol[first]);
        match (first, types.of_symbol[rule.head]) {
            _ if self.actions[id].as_ref().is_some_and(Action::has_result) => Outcome::Assigned,
            (Some(first), head) if first == head => Outcome::First,
            (Some(Some(first)), Some(head)) if !types.differ(first, head) => {
                Outcome::FirstIfSame(first)
            }
            _ => Outcome::Default,
        }
    }

    /// Whether the rule's value is, or may be, that of its first symbol.
    pub fn passes_first(&self, grammar: &Grammar, rule: RuleId) -> bool {
        matches!(self.outcome(grammar, rule), Outcome::First | Outcome::FirstIfSame(_))
    }

    /// The symbols whose values an action can come to use, or that are handed on to one of `roots`.
    pub fn wanted(
        &self,
        grammar: &Grammar,
        roots: impl Iterator<Item = SymbolId>,
    ) -> IdVec<SymbolId, bool> {
        let inlined = self.actions.iter().flatten().flat_map(|action| &action.inlined);
        let taken = inlined.filter(|it| it.ty.is_some()).flat_map(|Inlined { action, .. }| {
            action.value.iter().flat_map(Value::positions).map(|at| action.frame[at])
        });
        let used = self.used().map(|(symbol, _)| symbol);
        self.handed_to(grammar, used.chain(taken).chain(roots).collect())
    }

    /// The same without roots, and without the symbols whose values serve an action as variables.
    pub(super) fn looked_at(&self, grammar: &Grammar) -> IdVec<SymbolId, bool> {
        let mut is_scratch = IdVec::filled(false, grammar.symbols.len());
        self.used().for_each(|(symbol, is_overwritten)| is_scratch[symbol] |= is_overwritten);
        let read = self.used().map(|(symbol, _)| symbol).filter(|&symbol| !is_scratch[symbol]);
        self.handed_to(grammar, read.collect())
    }

    /// The symbol behind each `$n` of a rule's own, and whether the action overwrites it there.
    fn used(&self) -> impl Iterator<Item = (SymbolId, bool)> {
        self.parts().flat_map(|action| {
            action.uses.iter().filter(|used| used.ty.is_some()).filter_map(|used| {
                let Place::Body(at) = used.place else { return None };
                Some((
                    action.frame[at],
                    action.summary.overwritten.binary_search(&used.span).is_ok(),
                ))
            })
        })
    }

    /// The symbols in `pending`, and all whose values can be handed on to one of them.
    fn handed_to(&self, grammar: &Grammar, mut pending: Vec<SymbolId>) -> IdVec<SymbolId, bool> {
        let mut wanted = IdVec::filled(false, grammar.symbols.len());
        while let Some(symbol) = pending.pop() {
            if self.types.of_symbol[symbol].is_some()
                && !std::mem::replace(&mut wanted[symbol], true)
            {
                for &rule in grammar.rules_of(symbol) {
                    let body = &grammar.rules[rule].body;
                    pending.extend(self.value(grammar, rule).positions().map(|at| body[at]));
                }
            }
        }
        wanted
    }

    /// Whether a default would stand where the rule has a value of its own to give. After an error it
    /// has none, and an action that sets no `$$` may be meant so if nothing looks at the result.
    pub fn would_lose(&self, grammar: &Grammar, id: RuleId) -> bool {
        let rule = &grammar.rules[id];
        let is_missed =
            |action: &Action| action.summary.ending == Ending::Finishes && self.read[rule.head];
        // Where every symbol has a value, `s : a* ;` means none unless something looks at it.
        let is_unmeant = self.types.of_symbol[rule.head] == self.types.single
            && !self.read[rule.head]
            && rule.body.first().is_some_and(|&first| grammar.instance(first).is_some());
        rule.body.iter().any(|&symbol| self.types.of_symbol[symbol].is_some())
            && !is_unmeant
            && !rule.body.contains(&SymbolId::ERROR)
            && self.actions[id].as_ref().is_none_or(is_missed)
    }

    pub(super) fn lost_values(
        &self,
        sources: &Sources,
        grammar: &Grammar,
        rules: impl Iterator<Item = RuleId>,
    ) -> Vec<Diagnostic> {
        let lost = |id| self.wasted(sources, grammar, id).or_else(|| self.unset(grammar, id));
        let traced = |id| lost(id).map(|warning| grammar.trace_back(id, None, warning));
        rules.flat_map(|id| traced(id).into_iter().chain(self.half_set(grammar, id))).collect()
    }

    /// An action that ends by computing a value, and does not put it in `$$`.
    fn wasted(&self, sources: &Sources, grammar: &Grammar, id: RuleId) -> Option<Diagnostic> {
        let (action, head) = (self.actions[id].as_ref()?, grammar.rules[id].head);
        let (wasted, ty) =
            (action.summary.wasted.filter(|_| !action.is_predicate)?, self.types.of_symbol[head]);
        let outcome = self.outcome(grammar, id);
        // A function is often called for its effect alone. Its result is missed if `$$` could be it,
        // and is wanted, and has nothing else to be.
        let is_missed = |result: Span| {
            outcome == Outcome::Default
                && (self.read[head] || grammar.is_start(head))
                && ty.is_some_and(|ty| self.types.is_written(sources, ty, result))
        };
        if outcome == Outcome::Assigned || !wasted.result.is_none_or(is_missed) {
            return None;
        }
        let label = match (ty, outcome) {
            (None, _) => format!("`{}` has no type, so this is dropped", grammar.name(head)),
            (_, Outcome::Default) => "this is dropped, and `$$` is `Default::default()`".to_owned(),
            _ => "this is dropped, and `$$` is `$1`".to_owned(),
        };
        let warning = Diagnostic::warning(
            Lint::Other,
            "this action computes a value, but never assigns `$$`",
        )
        .label(wasted.span, label);
        let text =
            Some(&sources[wasted.span]).filter(|text| text.len() < 50 && !text.contains('\n'));
        let help = format!("write `$$ = {};`", text.unwrap_or("..."));
        Some(match ty {
            Some(_) => {
                warning.help(help).fix("assign `$$`", [Edit::insert(wasted.span.start, "$$ = ")])
            }
            None if grammar.instance(head).is_some() => {
                warning.help(format!("{help}, and put a `<Type>` before the `:` of the `%rule`"))
            }
            None => warning.help(format!("{help}, and declare `%type <T> {}`", grammar.name(head))),
        })
    }

    /// A rule whose head gets `Default::default()`, though its body has a value.
    fn unset(&self, grammar: &Grammar, id: RuleId) -> Option<Diagnostic> {
        let (rule, types) = (&grammar.rules[id], &self.types);
        let wanted = types.all[types.of_symbol[rule.head]?].shown();
        if self.outcome(grammar, id) != Outcome::Default || !self.would_lose(grammar, id) {
            return None;
        }
        let found = types.of_symbol[rule.body[0]]
            .map_or("no value".to_owned(), |ty| format!("the type `{}`", types.all[ty].shown()));
        let (head, first) = (grammar.name(rule.head), grammar.name(rule.body[0]));
        let message = format!("`{head}` has the type `{wanted}`, but {first} has {found}");
        let warning = Diagnostic::warning(Lint::Other, message);
        Some(match &self.actions[id] {
            Some(action) => warning
                .label(action.code, "this action sets no `$$`, so the rule would do `$$ = $1`")
                .help("assign `$$`; until then it is `Default::default()`"),
            None => warning
                .label(rule.span, "without an action, this rule would do `$$ = $1`")
                .help("write an action that sets `$$`; until then it is `Default::default()`"),
        })
    }

    /// Whether `yyparse` has one type for every start symbol.
    pub fn starts_agree(&self, grammar: &Grammar) -> bool {
        let types = &self.types.of_symbol;
        grammar.starts().all(|start| types[start.symbol] == types[grammar.start()])
    }

    /// Each `return Ok(...)` whose type would depend on the start symbol.
    pub(super) fn unsure_returns(&self, sources: &Sources, grammar: &Grammar) -> Vec<Diagnostic> {
        let leaves = self.summaries().flat_map(Summary::leaves).map(|leaf| leaf.span);
        let error = |span| {
            Diagnostic::error("`return Ok` is not supported with start symbols of several types")
                .at(span)
                .help("`YYACCEPT` ends the parse, with `$$` in a rule of the start symbol")
        };
        let is_unsure =
            |&span: &Span| sources[span].starts_with("Ok(") && !self.starts_agree(grammar);
        leaves.filter(is_unsure).map(error).collect()
    }

    /// A `YYACCEPT` that cannot return `$$`, because only some paths to it have assigned that.
    fn half_set(&self, grammar: &Grammar, id: RuleId) -> Option<Diagnostic> {
        let action =
            self.actions[id].as_ref().filter(|_| grammar.is_start(grammar.rules[id].head))?;
        let name =
            action.summary.uses(Classic::Accept).find(|name| name.has_result == Runs::Sometimes)?;
        Some(
            Diagnostic::warning(
                Lint::Other,
                "`$$` is assigned on only some paths to this `YYACCEPT`",
            )
            .label(name.span, "so it returns `Default::default()` on all of them")
            .help("assign `$$` on every path, or put a `YYACCEPT` in the branch that does"),
        )
    }
}
