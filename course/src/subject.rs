//! The grammar under study, and how textbooks write its symbols, rules, items and sets.

use shared::{Diagnostics, IdVec, Sources};

use super::document::{Anchor, Line};
use super::read::Written;
use super::{EMPTY, Method};
use crate::effects::{self, Effects};
use grammar::automaton::{Item, StateId};
use grammar::model::{Grammar, RuleId, SymbolId, useless};
use grammar::sets::{Sets, TokenSet};

pub struct Subject {
    /// The file's name, without its folder.
    pub name: String,
    pub written: Written,
    /// Without useless rules. The end of input is called `$`, and `$accept` is called `S'`.
    pub grammar: Grammar,
    pub sets: Sets,
    /// The terminals of the rules as a table lists them: words, then punctuation, then `$`.
    pub terminals: Vec<SymbolId>,
    /// By the rule's number in the file.
    effects: IdVec<RuleId, Effects>,
    /// `->`, unless the output is for display alone.
    pub arrow: &'static str,
}

impl Subject {
    pub fn new(
        sources: &Sources,
        written: Written,
        diagnostics: &mut Diagnostics,
    ) -> Option<Subject> {
        let mut grammar = useless::remove(&written.grammar, diagnostics)?;
        if grammar.starts().len() > 1 {
            // Textbooks know only one.
            let first = grammar.starting_at(grammar.start());
            grammar = useless::remove(&first, &mut Diagnostics::new())?;
        }
        let start = &grammar.symbols[grammar.start()];
        let path = std::path::Path::new(&sources.file(start.span.start).name);
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();

        let mut augmented = format!("{}'", start.name);
        while written.grammar.symbols.iter().any(|symbol| symbol.name == augmented) {
            augmented.push('\'');
        }
        let accept = grammar.accept();
        grammar.symbols[accept].name = augmented;
        grammar.symbols[SymbolId::END].name = "$".to_owned();

        let mut used = IdVec::filled(false, grammar.symbols.len());
        grammar.rules.iter().flat_map(|rule| &rule.body).for_each(|&symbol| used[symbol] = true);
        let mut terminals: Vec<SymbolId> =
            grammar.terminals().filter(|&token| used[token]).collect();
        terminals.sort_by_key(|&token| {
            let is_word =
                grammar.name(token).starts_with(|c: char| c.is_alphanumeric() || c == '_');
            (token == SymbolId::END, token == SymbolId::ERROR, !is_word)
        });
        let sets = Sets::of(&grammar);
        let effects = match &written.yacc {
            Some(yacc) => effects::of(sources, yacc, &written.actions),
            None => IdVec::filled(Effects::default(), written.actions.len()),
        };
        Some(Subject { name, written, grammar, sets, terminals, effects, arrow: "->" })
    }

    pub(crate) fn effects(&self, rule: RuleId) -> &Effects {
        &self.effects[self.grammar.rules[rule].origin]
    }

    /// The method that the grammar's own parser uses.
    pub fn own_method(&self) -> Method {
        let options = &self.written.options;
        if options.descent { Method::Ll1 } else { Method::Lr(options.method) }
    }

    pub fn name(&self, symbol: SymbolId) -> &str {
        self.grammar.name(symbol)
    }

    pub fn names(&self, symbols: &[SymbolId]) -> Vec<&str> {
        symbols.iter().map(|&symbol| self.name(symbol)).collect()
    }

    /// A string of symbols, or `ε`.
    pub fn string(&self, symbols: &[SymbolId]) -> String {
        if symbols.is_empty() { EMPTY.to_owned() } else { self.names(symbols).join(" ") }
    }

    pub fn number(&self, rule: RuleId) -> u32 {
        self.written.numbers[self.grammar.rules[rule].origin]
    }

    /// Without the `$` of rule 0, which textbooks leave out.
    pub fn body(&self, rule: RuleId) -> &[SymbolId] {
        let body = &self.grammar.rules[rule].body;
        if rule == RuleId::ACCEPT { &body[..1] } else { body }
    }

    pub fn rule_text(&self, rule: RuleId) -> String {
        let head = self.name(self.grammar.rules[rule].head);
        format!("{head} {} {}", self.arrow, self.string(self.body(rule)))
    }

    /// Of a very long rule, only what is near the dot.
    pub fn item_text(&self, item: Item) -> String {
        const REACH: usize = 40;
        let body = self.body(item.rule);
        let (before, after) = body.split_at((item.dot as usize).min(body.len()));
        let mut words = vec![self.name(self.grammar.rules[item.rule].head), self.arrow];
        words.extend((before.len() > REACH).then_some("..."));
        words.extend(self.names(&before[before.len().saturating_sub(REACH)..]));
        words.push("•");
        words.extend(self.names(&after[..after.len().min(REACH)]));
        words.extend((after.len() > REACH).then_some("..."));
        words.join(" ")
    }

    /// The names in `tokens` in alphabetical order, and then `ε` if `nullable`.
    pub fn sorted(&self, tokens: &TokenSet, nullable: bool) -> Vec<&str> {
        let mut names: Vec<&str> = tokens.iter().map(|token| self.name(token)).collect();
        names.sort_unstable();
        names.extend(nullable.then_some(EMPTY));
        names
    }

    pub fn set(&self, tokens: &TokenSet, nullable: bool) -> Line {
        Line::code(self.sorted(tokens, nullable).join(" "))
    }

    pub fn symbol(&self, symbol: SymbolId) -> Line {
        let name = Line::code(self.name(symbol));
        if symbol > self.grammar.accept() { name.to(Anchor::Nonterminal(symbol)) } else { name }
    }

    pub fn rule(&self, rule: RuleId) -> Line {
        Line::code(self.rule_text(rule)).to(self.anchor(rule))
    }

    pub fn item(&self, item: Item) -> Line {
        Line::code(self.item_text(item)).to(self.anchor(item.rule))
    }

    pub fn anchor(&self, rule: RuleId) -> Anchor {
        Anchor::Rule(self.grammar.rules[rule].origin)
    }

    pub fn state(&self, state: StateId) -> Line {
        Line::from(format!("state {state}")).to(Anchor::State(state))
    }
}
