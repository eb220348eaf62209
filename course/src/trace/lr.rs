//! The shift-reduce parser, with each way to recover.

use shared::{Diagnostic, Id};

use super::run::{Act, Run, Slot, Verb};
use super::{Recovery, phrase};
use crate::document::{Line, phrase};
use crate::textbook::{Entry, Textbook};
use crate::tree::{Kind, NodeId};
use grammar::automaton::{StateId, lookup};
use grammar::model::{RuleId, SymbolId};
use grammar::runtime::repair::{self, Edit};
use grammar::runtime::simulate::{self, State, Trial};
use grammar::runtime::{Model, panic, roles};
use grammar::tables::Action;

/// After an error, yacc reports no other until it has shifted this many tokens.
const QUIET_SHIFTS: usize = 3;

pub fn parse(run: &mut Run, book: &Textbook, recovery: Recovery) -> Result<(), Diagnostic> {
    let mut parser = Parser {
        model: Model { grammar: &run.subject.grammar, table: &book.lr.table },
        run,
        book,
        stack: vec![Slot { state: Some(StateId::START), ..Slot::BOTTOM }],
        states: vec![StateId::START.0],
        popped: Vec::new(),
        expected: None,
        quiet: 0,
    };
    parser.parse(recovery)?;
    let roots = parser
        .stack
        .iter()
        .filter_map(|slot| slot.node)
        .chain(parser.popped.into_iter().rev())
        .collect();
    run.tree.roots = roots;
    Ok(())
}

struct Parser<'a, 's> {
    run: &'a mut Run<'s>,
    book: &'a Textbook<'a>,
    model: Model<'a>,
    stack: Vec<Slot>,
    /// The states of `stack`, as the run-time code wants them.
    states: Vec<State>,
    /// What recovery has thrown away since the last push, topmost first.
    popped: Vec<NodeId>,
    /// If the next token is in error: those that would do, as found before any reduction on it.
    expected: Option<Vec<SymbolId>>,
    /// How many tokens must be shifted before another error is reported.
    quiet: usize,
}

impl Parser<'_, '_> {
    fn top(&self) -> StateId {
        StateId(self.states[self.states.len() - 1])
    }

    fn parse(&mut self, recovery: Recovery) -> Result<(), Diagnostic> {
        let edits = matches!(recovery, Recovery::Panic | Recovery::Phrase | Recovery::Repair);
        let mut seen = None;
        let mut patience = 0;
        loop {
            let (state, token) = (self.top(), self.run.lookahead());
            if seen.replace(self.run.rest.last().copied()) != Some(self.run.rest.last().copied()) {
                self.look_ahead();
                patience = 16 * (self.book.items.len() + self.stack.len()) + 1024;
            }
            patience = patience.checked_sub(1).ok_or_else(|| self.endless())?;

            let row = &self.book.lr.table.rows[state];
            let lac = self.run.subject.written.options.lac || (edits && token != SymbolId::END);
            let is_refused = lac && self.expected.is_some() && row.immediate().is_none();
            let entry = if is_refused { Entry::Error } else { self.book.entry(row.action(token)) };
            let mut act = Act { cell: Some((state.0, token)), ..Act::new(Verb::Error, "error") };
            act.entry = (entry != Entry::Error).then(|| entry.text(self.run.subject));
            let remark = match lookup(&row.actions, token) {
                None => " (by default)",
                Some(_) if self.book.conflict(state, token).is_some() => " (a conflict)",
                Some(_) => "",
            };
            match entry {
                Entry::Accept => {
                    self.run.outcome.finished = true;
                    return self.run.record(
                        &self.stack,
                        Act { verb: Verb::Accept, text: "accept".into(), ..act },
                    );
                }
                Entry::Shift(target) => {
                    let text = phrase!["shift ", self.run.named(), remark];
                    self.run.record(&self.stack, Act { verb: Verb::Shift, text, ..act })?;
                    let leaf = self.run.tree.add_symbol(self.model.grammar, token, self.run.now());
                    self.run.consume(leaf);
                    self.push(token, target, leaf);
                    self.quiet = self.quiet.saturating_sub(1);
                }
                Entry::Reduce(rule) => self.reduce(rule, act, remark)?,
                Entry::Error => {
                    if self.quiet == 0 {
                        let expected = self.expected.take().unwrap_or_else(|| self.acceptable());
                        act.text = self.run.report(expected);
                    }
                    self.run.record(&self.stack, act)?;
                    if !self.recover(recovery)? {
                        return Ok(());
                    }
                }
            }
        }
    }

    fn acceptable(&self) -> Vec<SymbolId> {
        simulate::expected(&self.model, &Trial::new(&self.states))
            .into_iter()
            .map(SymbolId::new)
            .collect()
    }

    fn look_ahead(&mut self) {
        let fits = Trial::new(&self.states).feed(&self.model, self.run.lookahead().index());
        self.expected = (!fits).then(|| self.acceptable());
    }

    fn endless(&self) -> Diagnostic {
        Diagnostic::error("the parser goes round in a circle without reading a token")
            .label(self.run.token().span, "it is stuck here")
            .note("a conflict that is settled for an empty or cyclic rule does this, and so does `yyerrok` straight after `error`")
    }

    fn push(&mut self, symbol: SymbolId, state: StateId, node: NodeId) {
        // The stepper draws what was thrown away in the place of what follows it.
        self.run.tree.nodes[node].children.extend(self.popped.drain(..).rev());
        self.stack.push(Slot { symbol, state: Some(state), node: Some(node) });
        self.states.push(state.0);
    }

    fn goto(&mut self, nonterminal: SymbolId, node: NodeId) {
        let target = simulate::Tables::goto(&self.model, self.top().0, nonterminal.index());
        self.push(nonterminal, StateId(target), node);
    }

    fn reduce(&mut self, rule: RuleId, act: Act, remark: &str) -> Result<(), Diagnostic> {
        let subject = self.run.subject;
        let (head, length) = (subject.grammar.rules[rule].head, subject.body(rule).len());
        let text = phrase!["reduce by ", subject.rule(rule), remark];
        self.run.record(
            &self.stack,
            Act { verb: Verb::Reduce, text, rule: Some(rule), handle: Some(length), ..act },
        )?;
        let kept = self.stack.len() - length;
        let children: Vec<NodeId> = self.stack.drain(kept..).filter_map(|slot| slot.node).collect();
        self.states.truncate(kept);
        let now = self.run.now();
        let node = self.run.tree.add_symbol(&subject.grammar, head, now);
        self.run.tree.attach(node, rule, &children, now);
        self.goto(head, node);

        let words = subject.recovery_words[subject.grammar.rules[rule].origin];
        if words.clears && self.quiet == QUIET_SHIFTS && self.run.lookahead() != SymbolId::END {
            self.run.skip(&self.stack)?;
        }
        if words.resumes {
            self.quiet = 0;
        }
        Ok(())
    }

    fn pop(&mut self) -> Result<(), Diagnostic> {
        let slot = self.stack[self.stack.len() - 1];
        self.run.recover(
            &self.stack,
            Act::new(Verb::Pop, phrase!["pop ", self.run.subject.symbol(slot.symbol)]),
        )?;
        self.stack.pop();
        self.states.pop();
        if let Some(node) = slot.node {
            self.run.tree.nodes[node].died = Some(self.run.now());
            self.popped.push(node);
        }
        Ok(())
    }

    fn supply(&mut self, symbol: SymbolId, text: Line) -> Result<NodeId, Diagnostic> {
        self.run.recover(&self.stack, Act::new(Verb::Push, text))?;
        Ok(self.run.tree.add(self.run.subject.name(symbol), Kind::Supplied, self.run.now()))
    }

    /// Tells whether the parse can go on.
    fn recover(&mut self, recovery: Recovery) -> Result<bool, Diagnostic> {
        match recovery {
            Recovery::None => Ok(false),
            Recovery::Error => self.shift_error(),
            Recovery::Panic => self.panic(),
            Recovery::Repair => self.repair(),
            Recovery::Phrase => {
                let progress = |tokens: &[SymbolId]| {
                    let mut trial = Trial::new(&self.states);
                    tokens.iter().take_while(|token| trial.feed(&self.model, token.index())).count()
                };
                // Input that ends early may lack more than one token.
                let Some((edits, text)) = phrase::correct(self.run, &progress) else {
                    return self.repair();
                };
                self.quiet = 1;
                self.run.edit(&self.stack, &edits, text).map(|()| true)
            }
        }
    }

    fn shift_error(&mut self) -> Result<bool, Diagnostic> {
        let is_repeat = std::mem::replace(&mut self.quiet, QUIET_SHIFTS) == QUIET_SHIFTS;
        if is_repeat {
            if self.run.lookahead() == SymbolId::END {
                return Ok(false);
            }
            self.run.skip(&self.stack)?;
        }
        let on_error =
            |&state: &State| match self.model.table.rows[StateId(state)].action(SymbolId::ERROR) {
                Action::Shift(target) => Some(target),
                _ => None,
            };
        let found = self
            .states
            .iter()
            .rev()
            .enumerate()
            .find_map(|(pops, state)| Some((pops, on_error(state)?)));
        let Some((pops, target)) = found else { return Ok(false) };
        let told = self.run.outcome.errors.last().map_or(0, |error| error.remedies.len());
        (0..pops).try_for_each(|_| self.pop())?;
        let leaf = self.supply(SymbolId::ERROR, phrase!["shift ", Line::code("error")])?;
        self.push(SymbolId::ERROR, target, leaf);
        // The moves show that `error` is shifted anew for each token skipped; the summary need not.
        if let (true, Some(error)) = (is_repeat, self.run.outcome.errors.last_mut()) {
            error.remedies.truncate(told);
        }
        Ok(true)
    }

    fn panic(&mut self) -> Result<bool, Diagnostic> {
        let input = self.run.upcoming().map(SymbolId::index);
        let Some(resume) = panic::panic_mode(&self.model, &self.states, input) else {
            return Ok(false);
        };
        (0..resume.pop).try_for_each(|_| self.pop())?;
        if let Some(symbol) = resume.stand_in.map(SymbolId::new) {
            let node =
                self.supply(symbol, phrase!["stand in ", self.run.subject.symbol(symbol)])?;
            self.goto(symbol, node);
        }
        (0..resume.skip).try_for_each(|_| self.run.skip(&self.stack))?;
        Ok(true)
    }

    fn repair(&mut self) -> Result<bool, Diagnostic> {
        let subject = self.run.subject;
        let yacc = subject.written.yacc.as_ref();
        let roles =
            roles(&subject.grammar, |token| yacc.is_some_and(|it| it.tags[token].is_some()));
        let input = self.run.upcoming().map(SymbolId::index);
        let Some(edits) = repair::repair(&self.model, &self.states, input, &|token| roles[token])
        else {
            return Ok(false);
        };
        let describe = |edit: &Edit| {
            let (verb, token) = match *edit {
                Edit::Insert(token) => ("insert ", token),
                Edit::Delete(token) => ("delete ", token),
                Edit::Keep(token) => ("keep ", token),
            };
            phrase![verb, subject.symbol(SymbolId::new(token))]
        };
        self.run
            .edit(&self.stack, &edits, Line::join(edits.iter().map(describe), ", "))
            .map(|()| true)
    }
}
