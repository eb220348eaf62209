//! The one grammar model: symbols, rules and precedence, without any code.

pub mod cycles;
mod instances;
mod places;
mod starts;
pub mod useless;

pub use instances::{Instance, Shorthands};
pub use places::{LevelPlace, Places, PrecPlace};
pub use starts::Start;

use shared::{Id, IdVec, Span, id};
use syntax::yacc::symbols::Precedence;
use syntax::yacc::{Expectation, Settling};

id! {
    /// Terminals come first, then `$accept`, then the other nonterminals.
    pub SymbolId
}

id! {
    /// Rule 0 is `$accept: start $end`, and any further [`Start`] has the next. The rest keep the order of the file.
    pub RuleId
}

impl SymbolId {
    pub const END: SymbolId = SymbolId(0);
    pub const ERROR: SymbolId = SymbolId(1);
    /// Stands for any token that the grammar does not know.
    pub const UNDEFINED: SymbolId = SymbolId(2);
}

impl RuleId {
    pub const ACCEPT: RuleId = RuleId(0);
}

/// Who made a symbol. Ask this, never the name: a name is only for showing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user.
    Written,
    /// Every grammar has it: `$end`, `error`, `$undefined` or `$accept`. An end of input that the
    /// user has named is `Written`.
    Predefined,
    /// It stands for a mid-rule action, which is the action of its one, empty rule.
    MidRule,
    /// It stands for `X*` or another use of a parameterised rule, and has that as its name.
    Instance,
    /// A pass made it in rewriting the grammar.
    Derived,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    /// As written: `expr`, `NUMBER`, `'+'`, `"<="`; or `$end`, `$accept`, `$@1`.
    pub name: String,
    pub origin: Origin,
    /// The string that also names this token, without its quotes.
    pub alias: Option<String>,
    /// Empty for a symbol that the file does not mention.
    pub span: Span,
    pub precedence: Option<Precedence>,
    /// Some if its origin is [`Origin::Instance`].
    pub instance: Option<Box<Instance>>,
}

impl Symbol {
    pub fn new(name: impl Into<String>, span: Span) -> Symbol {
        let (name, origin) = (name.into(), Origin::Written);
        Symbol { name, origin, alias: None, span, precedence: None, instance: None }
    }

    pub fn made_up(origin: Origin, name: impl Into<String>, span: Span) -> Symbol {
        Symbol { origin, ..Symbol::new(name, span) }
    }

    /// The head of the first rule.
    pub fn accept() -> Symbol {
        Symbol::made_up(Origin::Predefined, "$accept", Span::default())
    }

    /// The three terminals that every grammar starts with.
    pub fn predefined() -> [Symbol; 3] {
        ["$end", "error", "$undefined"]
            .map(|name| Symbol::made_up(Origin::Predefined, name, Span::default()))
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: SymbolId,
    pub body: Vec<SymbolId>,
    /// The token whose precedence the rule takes, if that token has any: its `%prec`, or else
    /// its last terminal.
    pub precedence: Option<SymbolId>,
    pub span: Span,
    /// Which rule this was when the grammar was read, before useless ones were dropped.
    pub origin: RuleId,
    /// Its own `%expect` and `%expect-rr`.
    pub expectations: Vec<Expectation>,
    pub settling: Settling,
    pub shorthands: Shorthands,
    /// None unless the rule is an alternative of a `.y` file.
    pub prec_place: Option<PrecPlace>,
}

impl Rule {
    /// A rule without precedence. [`Grammar::new`] fills in its origin.
    pub fn new(head: SymbolId, body: Vec<SymbolId>, span: Span) -> Rule {
        Rule {
            head,
            body,
            precedence: None,
            span,
            origin: RuleId::ACCEPT,
            expectations: Vec::new(),
            settling: Settling::default(),
            shorthands: Shorthands::default(),
            prec_place: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub symbols: IdVec<SymbolId, Symbol>,
    pub rules: IdVec<RuleId, Rule>,
    /// None unless the grammar is that of a `.y` file.
    pub places: Option<Places>,
    terminals: usize,
    rules_by_head: IdVec<SymbolId, Vec<RuleId>>,
}

impl Grammar {
    /// `symbols` holds [`Symbol::predefined`], the other terminals, `$accept` and the other
    /// nonterminals, in that order. The rule for `$accept` is added before `rules`.
    pub fn new(
        symbols: IdVec<SymbolId, Symbol>,
        accept: SymbolId,
        start: SymbolId,
        rules: Vec<Rule>,
    ) -> Grammar {
        Grammar::with_starts(symbols, accept, &[Start { symbol: start, marker: None }], rules)
    }

    /// The same for any number of start symbols.
    pub fn with_starts(
        symbols: IdVec<SymbolId, Symbol>,
        accept: SymbolId,
        starts: &[Start],
        rules: Vec<Rule>,
    ) -> Grammar {
        let first = starts.iter().map(|&Start { symbol, marker }| {
            let body = marker.into_iter().chain([symbol, SymbolId::END]).collect();
            Rule::new(accept, body, symbols[symbol].span)
        });
        let mut rules: IdVec<RuleId, Rule> = first.chain(rules).collect();
        let mut rules_by_head = IdVec::filled(Vec::new(), symbols.len());
        for id in rules.ids() {
            rules[id].origin = id;
            rules_by_head[rules[id].head].push(id);
        }
        Grammar { symbols, rules, places: None, terminals: accept.index(), rules_by_head }
    }

    /// A grammar with the terminals and the places of this one, whose `rules` keep their origins.
    fn rebuilt(
        &self,
        symbols: IdVec<SymbolId, Symbol>,
        starts: &[Start],
        rules: Vec<Rule>,
    ) -> Grammar {
        let origins: Vec<RuleId> = rules.iter().map(|rule| rule.origin).collect();
        let mut grammar = Grammar::with_starts(symbols, self.accept(), starts, rules);
        grammar.own_rules().zip(origins).for_each(|(id, origin)| grammar.rules[id].origin = origin);
        Grammar { places: self.places.clone(), ..grammar }
    }

    pub fn accept(&self) -> SymbolId {
        SymbolId::new(self.terminals)
    }

    pub fn is_terminal(&self, symbol: SymbolId) -> bool {
        symbol.index() < self.terminals
    }

    /// Whether the symbol stands for a mid-rule action.
    pub fn is_mid_rule(&self, symbol: SymbolId) -> bool {
        self.symbols[symbol].origin == Origin::MidRule
    }

    /// Whether the user neither wrote nor named the symbol.
    pub fn is_made_up(&self, symbol: SymbolId) -> bool {
        self.symbols[symbol].origin != Origin::Written
    }

    pub fn terminal_count(&self) -> usize {
        self.terminals
    }

    pub fn terminals(&self) -> impl DoubleEndedIterator<Item = SymbolId> + Clone + use<> {
        (0..self.terminals).map(SymbolId::new)
    }

    /// Without `$accept`.
    pub fn nonterminals(&self) -> impl DoubleEndedIterator<Item = SymbolId> + Clone + use<> {
        (self.terminals + 1..self.symbols.len()).map(SymbolId::new)
    }

    pub fn rules_of(&self, head: SymbolId) -> &[RuleId] {
        &self.rules_by_head[head]
    }

    pub fn name(&self, symbol: SymbolId) -> &str {
        &self.symbols[symbol].name
    }

    pub fn rule_precedence(&self, rule: RuleId) -> Option<Precedence> {
        self.symbols[self.rules[rule].precedence?].precedence
    }

    /// `expr: expr '+' term`, with a `.` before the symbol at `dot` if there is one.
    pub fn show_rule(&self, rule: RuleId, dot: Option<usize>) -> String {
        let Rule { head, body, .. } = &self.rules[rule];
        let mut words: Vec<&str> = body.iter().map(|&symbol| self.name(symbol)).collect();
        match dot {
            Some(dot) => words.insert(dot, "."),
            None if body.is_empty() => words.push("%empty"),
            None => {}
        }
        format!("{}: {}", self.name(*head), words.join(" "))
    }

    /// Which symbols derive the empty string.
    pub fn nullable(&self) -> IdVec<SymbolId, bool> {
        self.closure_over_bodies(|_| false)
    }

    /// The least set that holds `seed`, and the head of every rule whose whole body it holds.
    pub fn closure_over_bodies(&self, seed: impl Fn(SymbolId) -> bool) -> IdVec<SymbolId, bool> {
        let mut missing: IdVec<RuleId, usize> =
            self.rules.iter().map(|rule| rule.body.len()).collect();
        let mut uses = IdVec::filled(Vec::new(), self.symbols.len());
        for (id, rule) in self.rules.enumerate() {
            rule.body.iter().for_each(|&symbol| uses[symbol].push(id));
        }
        let empty_heads =
            self.rules.iter().filter(|rule| rule.body.is_empty()).map(|rule| rule.head);
        let mut pending: Vec<SymbolId> =
            self.symbols.ids().filter(|&id| seed(id)).chain(empty_heads).collect();
        let mut members = IdVec::filled(false, self.symbols.len());
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut members[symbol], true) {
                for &rule in &uses[symbol] {
                    missing[rule] -= 1;
                    pending.extend((missing[rule] == 0).then_some(self.rules[rule].head));
                }
            }
        }
        members
    }
}
