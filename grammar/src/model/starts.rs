//! The start symbols. Several share one automaton, as in bison: each has a rule
//! `$accept: marker symbol $end`, and its parser begins in the state that the marker leads to.
//!
//! All those rules have one length, and the tables accept by [`RuleId::ACCEPT`] for each of them.

use shared::{Id, IdVec};

use super::{Grammar, Rule, RuleId, SymbolId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Start {
    pub symbol: SymbolId,
    /// A token that no input holds. None if the grammar has one start symbol.
    pub marker: Option<SymbolId>,
}

impl Grammar {
    /// In the order of `%start`.
    pub fn starts(&self) -> impl ExactSizeIterator<Item = Start> + Clone {
        self.rules_of(self.accept()).iter().map(|&rule| match self.rules[rule].body[..] {
            [marker, symbol, _] => Start { symbol, marker: Some(marker) },
            ref body => Start { symbol: body[0], marker: None },
        })
    }

    /// The first start symbol.
    pub fn start(&self) -> SymbolId {
        let body = &self.rules[RuleId::ACCEPT].body;
        body[body.len() - 2]
    }

    pub fn is_start(&self, symbol: SymbolId) -> bool {
        self.starts().any(|start| start.symbol == symbol)
    }

    pub fn is_marker(&self, symbol: SymbolId) -> bool {
        self.starts().any(|start| start.marker == Some(symbol))
    }

    /// Whether the rule is one of `$accept`.
    pub fn accepts_by(&self, rule: RuleId) -> bool {
        self.rules[rule].head == self.accept()
    }

    /// All rules but those of `$accept`.
    pub fn own_rules(&self) -> impl DoubleEndedIterator<Item = RuleId> + Clone + use<> {
        (self.starts().len()..self.rules.len()).map(RuleId::new)
    }

    /// The same rules with one start symbol, which may leave some of them useless.
    pub fn starting_at(&self, symbol: SymbolId) -> Grammar {
        let rules = self.own_rules().map(|rule| self.rules[rule].clone()).collect();
        let start = [Start { symbol, marker: None }];
        self.rebuilt(self.symbols.clone(), &start, rules)
    }

    /// The symbols that `from` leads to by the rules for which `through` holds, and itself.
    pub fn reachable(
        &self,
        from: SymbolId,
        through: impl Fn(&Rule) -> bool,
    ) -> IdVec<SymbolId, bool> {
        let mut seen = IdVec::filled(false, self.symbols.len());
        let mut pending = vec![from];
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut seen[symbol], true) {
                let rules = self.rules_of(symbol).iter().map(|&rule| &self.rules[rule]);
                pending.extend(rules.filter(|rule| through(rule)).flat_map(|rule| &rule.body));
            }
        }
        seen
    }
}
