//! The table-driven predictive parser. The grammar must have no left recursion.

use shared::Diagnostic;

use super::run::{Act, Run, Slot, Verb};
use super::{Recovery, phrase};
use crate::Subject;
use crate::document::phrase;
use crate::tree::Kind;
use grammar::model::{RuleId, SymbolId};
use grammar::topdown::{self, Ll1};

pub fn parse(run: &mut Run, table: &Ll1, recovery: Recovery) -> Result<(), Diagnostic> {
    let subject = run.subject;
    let root = run.tree.add_symbol(&subject.grammar, subject.grammar.start(), 0);
    run.tree.roots.push(root);
    let start = Slot { symbol: subject.grammar.start(), state: None, node: Some(root) };
    Parser { subject, table, stack: vec![Slot::BOTTOM, start] }.parse(run, recovery)
}

struct Parser<'a> {
    subject: &'a Subject,
    table: &'a Ll1,
    stack: Vec<Slot>,
}

impl Parser<'_> {
    /// In a conflict, a rule that reads the token wins over one that leaves it: so an `else` goes
    /// to the nearest `if`.
    fn choose(&self, head: SymbolId, token: SymbolId) -> Option<RuleId> {
        let Subject { grammar, sets, .. } = self.subject;
        let rules = self.table.cell(head, token);
        let reads =
            |rule: &&RuleId| rules.len() == 1 || topdown::starts_with(grammar, sets, **rule, token);
        rules.iter().find(reads).or(rules.first()).copied()
    }

    /// How many of `tokens` would be matched.
    fn progress(&self, tokens: &[SymbolId]) -> usize {
        let (mut below, mut pushed) = (self.stack.iter().rev().map(|slot| slot.symbol), Vec::new());
        let mut matched = 0;
        while let (Some(&token), Some(top)) =
            (tokens.get(matched), pushed.pop().or_else(|| below.next()))
        {
            match self.choose(top, token) {
                _ if top == token => matched += 1,
                Some(rule) => pushed.extend(self.subject.body(rule).iter().rev()),
                None => break,
            }
        }
        matched
    }

    fn acceptable(&self) -> Vec<SymbolId> {
        self.subject
            .terminals
            .iter()
            .copied()
            .filter(|&token| self.progress(&[token]) == 1)
            .collect()
    }

    fn parse(&mut self, run: &mut Run, recovery: Recovery) -> Result<(), Diagnostic> {
        let (subject, grammar) = (self.subject, &self.subject.grammar);
        // Until a token is matched, further errors are part of the last.
        let (mut fresh, mut quiet, mut expected) = (true, false, Vec::new());
        // Each rule in progress, with the height that the stack falls to when it is complete.
        let mut open: Vec<(RuleId, usize)> = Vec::new();
        loop {
            while let Some((rule, _)) = open.pop_if(|rule| rule.1 >= self.stack.len()) {
                if run.leave(&self.stack, rule)?.is_some() {
                    return Ok(());
                }
            }
            let (top, token) = (self.stack[self.stack.len() - 1], run.lookahead());
            if std::mem::take(&mut fresh) && self.progress(&[token]) == 0 {
                expected = self.acceptable();
            }
            let cell = (!grammar.is_terminal(top.symbol)).then_some((top.symbol.0, token));
            match (top.node, self.choose(top.symbol, token)) {
                (None, _) if token == SymbolId::END => {
                    run.outcome.finished = true;
                    return run.record(&self.stack, Act::new(Verb::Accept, "accept"));
                }
                (Some(leaf), _) if top.symbol == token => {
                    run.record(&self.stack, Act::new(Verb::Match, phrase!["match ", run.named()]))?;
                    run.consume(leaf);
                    self.stack.pop();
                    (fresh, quiet) = (true, false);
                }
                (Some(node), Some(rule)) => {
                    let remark = if self.table.cell(top.symbol, token).len() > 1 {
                        " (a conflict)"
                    } else {
                        ""
                    };
                    let act =
                        Act::new(Verb::Expand, phrase!["expand by ", subject.rule(rule), remark]);
                    let entry = Some(subject.number(rule).to_string());
                    run.record(&self.stack, Act { entry, cell, rule: Some(rule), ..act })?;
                    let children = run.tree.expand(grammar, node, rule, run.now());
                    let slots = subject.body(rule).iter().zip(children).rev();
                    self.stack.pop();
                    open.push((rule, self.stack.len()));
                    self.stack.extend(slots.map(|(&symbol, node)| Slot {
                        symbol,
                        state: None,
                        node: Some(node),
                    }));
                }
                _ => {
                    if !std::mem::replace(&mut quiet, true) {
                        let message = run.report(std::mem::take(&mut expected));
                        run.record(&self.stack, Act { cell, ..Act::new(Verb::Error, message) })?;
                    }
                    let correction = match recovery {
                        Recovery::None => return Ok(()),
                        Recovery::Phrase => phrase::correct(run, &|tokens| self.progress(tokens)),
                        _ => None,
                    };
                    match correction {
                        Some((edits, text)) => run.edit(&self.stack, &edits, text)?,
                        None => self.panic(run, top, cell)?,
                    }
                }
            }
        }
    }

    /// Pops a terminal, or a nonterminal at `synch`, and otherwise skips the token. The last symbol
    /// stays while there is input, since popping it would end the parse.
    fn panic(
        &mut self,
        run: &mut Run,
        top: Slot,
        cell: Option<(u32, SymbolId)>,
    ) -> Result<(), Diagnostic> {
        let token = run.lookahead();
        let synch = cell.is_some() && self.table.is_synch(&self.subject.sets, top.symbol, token);
        let pops = token == SymbolId::END || (self.stack.len() > 2 && (synch || cell.is_none()));
        let Some(node) = top.node.filter(|_| pops) else { return run.skip(&self.stack) };
        let act = Act::new(Verb::Pop, phrase!["pop ", self.subject.symbol(top.symbol)]);
        run.recover(&self.stack, Act { cell, entry: synch.then(|| "synch".to_owned()), ..act })?;
        run.tree.nodes[node].kind = Kind::Supplied;
        self.stack.pop();
        Ok(())
    }
}
