//! The operator-precedence parser.
//!
//! The relations find each handle by its terminals alone, and never reduce by a rule such as
//! `E → T`. So that the parser accepts only sentences and ends with a true parse tree, each phrase
//! keeps all the rules that it could be, and those steps are put back at the end.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use shared::Diagnostic;

use super::run::{Act, Run, Slot, Verb};
use crate::document::{Line, phrase};
use crate::operator::{self, Relation, Relations};
use crate::tree::NodeId;
use grammar::model::{Grammar, RuleId, SymbolId};

/// The nonterminals that a phrase can be, each with the first rule on the way down to it.
type Readings = FxHashMap<SymbolId, RuleId>;

struct Parser<'a, 's> {
    run: &'a mut Run<'s>,
    grammar: &'s Grammar,
    relations: &'a Relations,
    stack: Vec<Slot>,
    readings: FxHashMap<NodeId, Readings>,
}

pub fn parse(run: &mut Run, relations: &Relations) -> Result<(), Diagnostic> {
    let grammar = &run.subject.grammar;
    let mut parser = Parser {
        run,
        grammar,
        relations,
        stack: vec![Slot::BOTTOM],
        readings: FxHashMap::default(),
    };
    parser.parse()?;
    parser.run.tree.roots = parser.stack.iter().filter_map(|slot| slot.node).collect();
    if parser.run.outcome.finished {
        parser.restore_unit_rules();
    }
    Ok(())
}

impl Parser<'_, '_> {
    /// The place of the topmost terminal below `end`.
    fn terminal_below(&self, end: usize) -> usize {
        self.stack[..end]
            .iter()
            .rposition(|slot| self.grammar.is_terminal(slot.symbol))
            .unwrap_or(0)
    }

    fn relation(&self, a: SymbolId, b: SymbolId) -> Result<Option<Relation>, Diagnostic> {
        let Some(cell) = self.relations.cells.get(&(a, b)) else { return Ok(None) };
        if cell.len() > 1 {
            let reason = operator::conflict_reason(self.run.subject, a, b, cell).quoted();
            let error =
                Diagnostic::error(format!("this is not an operator-precedence grammar: {reason}"));
            return Err(error.label(self.run.token().span, "the parser cannot choose here"));
        }
        Ok(cell.keys().next().copied())
    }

    fn can_be(&self, slot: &Slot, symbol: SymbolId) -> bool {
        let readings = slot.node.and_then(|node| self.readings.get(&node));
        readings.map_or(slot.symbol == symbol, |readings| readings.contains_key(&symbol))
    }

    fn fail(&mut self, message: Line, cell: Option<(u32, SymbolId)>) -> Result<(), Diagnostic> {
        self.run.report_as(message.clone(), Vec::new());
        self.run.record(&self.stack, Act { cell, ..Act::new(Verb::Error, message) })
    }

    fn parse(&mut self) -> Result<(), Diagnostic> {
        let subject = self.run.subject;
        loop {
            let at = self.terminal_below(self.stack.len());
            let (a, b) = (self.stack[at].symbol, self.run.lookahead());
            if at == 0 && b == SymbolId::END {
                let start = self.grammar.start();
                if !self.stack.get(1).is_some_and(|slot| self.can_be(slot, start)) {
                    return self
                        .fail(phrase!["the input is not a whole ", subject.symbol(start)], None);
                }
                self.run.outcome.finished = true;
                return self.run.record(&self.stack, Act::new(Verb::Accept, "accept"));
            }
            let cell = Some((a.0, b));
            let Some(relation) = self.relation(a, b)? else {
                return self.fail(
                    phrase![
                        "no relation holds between ",
                        subject.symbol(a),
                        " and ",
                        self.run.named()
                    ],
                    cell,
                );
            };
            let entry =
                Some(format!("{} {} {}", subject.name(a), relation.sign(), subject.name(b)));
            let act =
                Act { cell, entry, ..Act::new(Verb::Shift, phrase!["shift ", self.run.named()]) };
            if relation != Relation::Takes {
                self.run.record(&self.stack, act)?;
                let leaf = self.run.tree.add_symbol(self.grammar, b, self.run.now());
                self.run.consume(leaf);
                self.stack.push(Slot { symbol: b, state: None, node: Some(leaf) });
            } else if !self.reduce(at, act)? {
                return Ok(());
            }
        }
    }

    /// Pops back to a `<`. Tells whether that was the body of a rule.
    fn reduce(&mut self, mut last: usize, act: Act) -> Result<bool, Diagnostic> {
        let subject = self.run.subject;
        let start = loop {
            let below = self.terminal_below(last);
            if below == 0
                || self.relation(self.stack[below].symbol, self.stack[last].symbol)?
                    != Some(Relation::Equals)
            {
                break below + 1;
            }
            last = below;
        };
        let handle = &self.stack[start..];
        let fits = |&rule: &RuleId| {
            let body = subject.body(rule);
            body.len() == handle.len()
                && handle.iter().zip(body).all(|(slot, &symbol)| self.can_be(slot, symbol))
        };
        let rules: Vec<RuleId> = self.grammar.rules.ids().skip(1).filter(fits).collect();
        let Some(&rule) = rules.first() else {
            let symbols: Vec<SymbolId> = handle.iter().map(|slot| slot.symbol).collect();
            self.fail(
                phrase!["no rule has the body ", Line::code(subject.string(&symbols))],
                act.cell,
            )?;
            return Ok(false);
        };
        let text = phrase!["reduce by ", subject.rule(rule)];
        self.run.record(
            &self.stack,
            Act { verb: Verb::Reduce, text, rule: Some(rule), handle: Some(handle.len()), ..act },
        )?;
        let children: Vec<NodeId> =
            self.stack.drain(start..).filter_map(|slot| slot.node).collect();
        let (head, now) = (self.grammar.rules[rule].head, self.run.now());
        let node = self.run.tree.add_symbol(self.grammar, head, now);
        self.run.tree.attach(node, rule, &children, now);
        self.readings.insert(node, self.with_unit_rules(rules));
        self.stack.push(Slot { symbol: head, state: None, node: Some(node) });
        Ok(true)
    }

    fn with_unit_rules(&self, mut rules: Vec<RuleId>) -> Readings {
        let (mut readings, mut done) = (Readings::default(), 0);
        while let Some(&rule) = rules.get(done) {
            done += 1;
            let head = self.grammar.rules[rule].head;
            if let Entry::Vacant(vacant) = readings.entry(head) {
                vacant.insert(rule);
                rules.extend(
                    self.grammar
                        .rules
                        .ids()
                        .filter(|&unit| self.grammar.rules[unit].body == [head]),
                );
            }
        }
        readings
    }

    /// From the root down, gives each phrase the rule that its place calls for.
    fn restore_unit_rules(&mut self) {
        let (grammar, now, tree) = (self.grammar, self.run.now(), &mut self.run.tree);
        let mut pending = vec![(None, 0, grammar.start())];
        while let Some((parent, index, symbol)) = pending.pop() {
            let node =
                parent.map_or(tree.roots[0], |parent: NodeId| tree.nodes[parent].children[index]);
            let Some(&rule) = self.readings.get(&node).and_then(|readings| readings.get(&symbol))
            else {
                continue;
            };
            let body = &grammar.rules[rule].body;
            let mut own = node;
            if matches!(body[..], [only] if !grammar.is_terminal(only)) {
                let born = parent.map_or(now - 1, |parent| tree.nodes[parent].born);
                own = tree.add_symbol(grammar, symbol, born);
                tree.attach(own, rule, &[node], born);
                match parent {
                    Some(parent) => tree.nodes[parent].children[index] = own,
                    None => tree.roots[0] = own,
                }
            }
            (tree.nodes[own].label, tree.nodes[own].rule) =
                (grammar.name(symbol).to_owned(), Some(rule));
            pending
                .extend(body.iter().enumerate().map(|(index, &symbol)| (Some(own), index, symbol)));
        }
    }
}
