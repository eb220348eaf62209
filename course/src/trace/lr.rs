//! The shift-reduce parser, with each way to recover. It moves by the driver of generated parsers, and
//! keeps a record beside it.

use shared::{Diagnostic, Id};

use super::glr::{self, Ending};
use super::run::{Act, Run, Slot, Verb};
use super::{Recovery, phrase};
use crate::document::{Line, phrase};
use crate::effects::Exit;
use crate::textbook::{Entry, Textbook};
use crate::tree::{Kind, NodeId};
use grammar::automaton::{StateId, lookup};
use grammar::model::{RuleId, SymbolId};
use grammar::runtime::driver::{Driver, States};
use grammar::runtime::glr::split::{expected_by, splits};
use grammar::runtime::recovery::{self, Response, Trouble};
use grammar::runtime::repair::{self, Edit};
use grammar::runtime::step::{Step, Tables, feed};
use grammar::runtime::symbols::UNDEFINED;
use grammar::runtime::trial::Trial;
use grammar::runtime::{Model, panic_mode, roles};
use grammar::tables::Action;
use grammar::tables::forks::Forked;

/// With `always_reads`, the grammar's own parser makes no reduction without a lookahead.
pub fn parse(
    run: &mut Run,
    book: &Textbook,
    method: Recovery,
    always_reads: bool,
) -> Result<(), Diagnostic> {
    let states = &mut States::new(usize::MAX);
    let subject = run.subject;
    let mut parser = Parser {
        forked: subject.written.options.glr.map(|_| Forked::of(&subject.grammar, &book.lr)),
        expected: None,
        model: Model { grammar: &run.subject.grammar, table: &book.lr.table },
        run,
        book,
        method,
        always_reads,
        driver: Driver::new(states),
        errors: recovery::Recovery::default(),
        stack: vec![Slot { state: Some(StateId::START), ..Slot::BOTTOM }],
        popped: Vec::new(),
        has_read: false,
    };
    parser.parse()?;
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
    /// None unless the grammar is for a GLR parser.
    forked: Option<Forked<'a>>,
    /// What would have fitted the stacks of a split that has just failed.
    expected: Option<Vec<SymbolId>>,
    method: Recovery,
    always_reads: bool,
    driver: Driver<'a>,
    errors: recovery::Recovery,
    /// A slot for each state of the driver.
    stack: Vec<Slot>,
    /// What recovery has thrown away since the last push, topmost first.
    popped: Vec<NodeId>,
    /// Whether the grammar's own parser would have read the next token by now.
    has_read: bool,
}

impl Parser<'_, '_> {
    fn parse(&mut self) -> Result<(), Diagnostic> {
        // The driver's own patience starts anew after each recovery, which may itself be endless.
        let (mut seen, mut patience) = (None, 0);
        loop {
            if seen.replace(self.run.rest.last().copied()) != Some(self.run.rest.last().copied()) {
                self.look();
                self.has_read = false;
                patience = 16 * (self.book.items.len() + self.stack.len()) + 1024;
            }
            patience = patience.checked_sub(1).ok_or_else(|| self.endless())?;
            if !self.step()? {
                return Ok(());
            }
        }
    }

    /// As in a generated parser, recovery by editing the input has each token tried first.
    fn look(&mut self) {
        let edits = matches!(self.method, Recovery::Panic | Recovery::Phrase | Recovery::Repair);
        self.driver.look();
        self.driver.must_try = self.run.subject.written.options.lac
            || (edits && self.run.lookahead() != SymbolId::END);
    }

    /// Makes and records one move. Tells whether the parse goes on.
    fn step(&mut self) -> Result<bool, Diagnostic> {
        let (state, token) = (StateId(self.driver.top), self.run.lookahead());
        if self.forked.as_ref().is_some_and(|it| splits(it, state.0, token.index())) {
            return self.split();
        }
        let row = &self.book.lr.table.rows[state];
        // A textbook's table has no default reductions where the parser's own has.
        let actions = row.actions();
        let only =
            actions.first().map(|entry| entry.1).filter(|it| matches!(it, Action::Reduce(_)));
        let is_consistent = actions.iter().all(|entry| Some(entry.1) == only);
        self.has_read |= row.immediate().is_none() && (self.always_reads || !is_consistent);

        let entry = self.book.entry(row.action(token));
        let mut act = Act { cell: Some((state.0, token)), ..Act::new(Verb::Error, "error") };
        act.entry = (entry != Entry::Error).then(|| entry.text(self.run.subject));
        let remark = match lookup(&actions, token) {
            None => " (by default)",
            Some(_) if self.book.conflict(state, token).is_some() => " (a conflict)",
            Some(_) => "",
        };
        match self.driver.step(&self.model, token.index()) {
            _ if entry == Entry::Accept => {
                self.run.outcome.finished = true;
                let act = Act { verb: Verb::Accept, text: "accept".into(), ..act };
                self.run.record(&self.stack, act).map(|()| false)
            }
            Step::Shifted => {
                let text = phrase!["shift ", self.run.named(), remark];
                self.run.record(&self.stack, Act { verb: Verb::Shift, text, ..act })?;
                let leaf = self.run.tree.add_symbol(self.model.grammar, token, self.run.now());
                self.run.consume(leaf);
                self.push(token, leaf);
                self.errors.shifted();
                Ok(true)
            }
            Step::Reduced(rule) => self.reduce(RuleId::new(rule), act, remark),
            Step::Stopped(Trouble::Syntax) => {
                // A token that fails its trial has an entry, which is not used.
                (act.entry, act.cell) = (None, act.cell.filter(|_| entry == Entry::Error));
                self.recover(Trouble::Syntax, Some(act))
            }
            Step::Stopped(_) | Step::NeedsToken => Err(self.endless()),
        }
    }

    fn split(&mut self) -> Result<bool, Diagnostic> {
        let Parser { run, book, forked: Some(forked), driver, stack, .. } = self else {
            unreachable!("only a GLR parser splits")
        };
        let (unread, as_read) = (run.rest.len(), expected_by(forked, driver.states));
        let ending = glr::split(
            run,
            book,
            forked,
            stack,
            &driver.states.as_it_is(driver.depth, driver.top),
        )?;
        // Only the top of the stack can have changed, but nothing says how much of it.
        let states = stack.iter().filter_map(|slot| slot.state);
        let is_kept = |(old, new): &(&u32, StateId)| **old == new.0;
        let kept = driver.below().iter().zip(states.clone()).take_while(is_kept).count().max(1);
        (kept..=driver.depth).for_each(|_| driver.retreat());
        states.skip(kept).for_each(|state| _ = driver.push(state.0));
        let shifted = unread - run.rest.len();
        (0..shifted).for_each(|_| self.errors.shifted());
        match ending {
            Ending::Joined => {
                self.look();
                Ok(true)
            }
            Ending::Ambiguous => Ok(false),
            Ending::Stuck(expected) => {
                let as_read = as_read.into_iter().map(SymbolId::new).collect();
                self.expected = Some(if shifted == 0 { as_read } else { expected });
                self.recover(Trouble::Syntax, Some(Act::new(Verb::Error, "error")))
            }
        }
    }

    fn endless(&self) -> Diagnostic {
        Diagnostic::error("the parser goes round in a circle without reading a token")
            .label(self.run.token().span, "it is stuck here")
            .note("a conflict that is settled for an empty or cyclic rule does this, and so does `yyerrok` straight after `error`")
    }

    /// Records the symbol whose state the driver has just pushed.
    fn push(&mut self, symbol: SymbolId, node: NodeId) {
        // The stepper draws what was thrown away in the place of what follows it.
        self.run.tree.nodes[node].children.extend(self.popped.drain(..).rev());
        self.stack.push(Slot { symbol, state: Some(StateId(self.driver.top)), node: Some(node) });
    }

    fn reduce(&mut self, rule: RuleId, act: Act, remark: &str) -> Result<bool, Diagnostic> {
        let subject = self.run.subject;
        let (head, length) = (subject.grammar.rules[rule].head, subject.body(rule).len());
        let (uncovered, target) = (StateId(self.driver.uncovered()), StateId(self.driver.top));
        let goto = Some((uncovered, target));
        let onward = format!("; uncover {uncovered}, goto {target}");
        let text = phrase!["reduce by ", subject.rule(rule), remark, onward];
        self.run.record(
            &self.stack,
            Act { verb: Verb::Reduce, text, rule: Some(rule), handle: Some(length), goto, ..act },
        )?;
        let kept = self.stack.len() - length;
        let children: Vec<NodeId> = self.stack.drain(kept..).filter_map(|slot| slot.node).collect();
        let now = self.run.now();
        let node = self.run.tree.add_symbol(&subject.grammar, head, now);
        self.run.tree.attach(node, rule, &children, now);
        self.push(head, node);

        let effects = subject.effects(rule);
        if effects.clears && self.has_read && self.run.lookahead() != SymbolId::END {
            let act = Act::new(Verb::Skip, phrase!["skip ", self.run.named()]);
            match self.errors.is_on() {
                true => self.run.recover(&self.stack, act)?,
                false => self.run.record(&self.stack, act)?,
            }
            self.run.advance();
        }
        if effects.resumes {
            self.errors.resume();
        }
        match self.run.leave(&self.stack, rule)? {
            None => Ok(true),
            Some(Exit::Raises) => self.recover(Trouble::Raised, None),
            Some(Exit::Accepts | Exit::Aborts) => Ok(false),
        }
    }

    /// Records that the driver has popped a state.
    fn pop(&mut self) -> Result<(), Diagnostic> {
        let slot = self.stack[self.stack.len() - 1];
        self.run.recover(
            &self.stack,
            Act::new(Verb::Pop, phrase!["pop ", self.run.subject.symbol(slot.symbol)]),
        )?;
        self.stack.pop();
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

    /// Tells whether the parse can go on. `act` is the move that has found a syntax error.
    fn recover(&mut self, trouble: Trouble, act: Option<Act>) -> Result<bool, Diagnostic> {
        let is_fresh = trouble == Trouble::Syntax && !self.errors.is_on();
        // An `error` that is typed in the input is a token like any other.
        let token = self.run.lookahead();
        let mut symbol = if token == SymbolId::ERROR { UNDEFINED } else { token.index() };
        let response = self.errors.respond(trouble, &mut symbol).ok();
        let known = self.expected.take();
        if let Some(mut act) = act {
            if response == Some(Response::Report) {
                let expected = || match &self.forked {
                    Some(forked) => expected_by(forked, self.driver.states),
                    None => self.driver.states.as_seen().expected(&self.model),
                };
                let expected =
                    known.unwrap_or_else(|| expected().into_iter().map(SymbolId::new).collect());
                act.text = self.run.report(expected);
            }
            self.run.record(&self.stack, act)?;
        }
        let Some(response) = response else { return Ok(false) };
        let has_recovered = match self.method {
            Recovery::None => return Ok(false),
            Recovery::Panic if is_fresh => self.panic()?,
            Recovery::Repair if is_fresh => self.repair()?,
            Recovery::Phrase if trouble == Trouble::Syntax => self.correct()?,
            _ => false,
        };
        let goes_on = has_recovered || self.shift_error(trouble, response)?;
        if goes_on {
            self.look();
        }
        Ok(goes_on)
    }

    fn correct(&mut self) -> Result<bool, Diagnostic> {
        let Parser { model, run, driver, .. } = self;
        let correction = driver.with_stack(|states| {
            phrase::correct(run, &|tokens| {
                let mut trial = Trial::of(states);
                tokens.iter().take_while(|token| feed(model, &mut trial, token.index())).count()
            })
        });
        // Input that ends early may lack more than one token.
        let Some((edits, text)) = correction else { return self.repair() };
        self.errors.quiet = 1;
        self.run.edit(&self.stack, &edits, text).map(|()| true)
    }

    fn shift_error(&mut self, trouble: Trouble, response: Response) -> Result<bool, Diagnostic> {
        if response == Response::Discard {
            self.run.skip(&self.stack)?;
        }
        if self.driver.recover(&self.model, trouble, &mut self.errors, |_| ()).is_err() {
            return Ok(false);
        }
        let told = self.run.outcome.errors.last().map_or(0, |error| error.remedies.len());
        (self.driver.depth..self.stack.len()).try_for_each(|_| self.pop())?;
        let leaf = self.supply(SymbolId::ERROR, phrase!["shift ", Line::code("error")])?;
        self.push(SymbolId::ERROR, leaf);
        // The moves show that `error` is shifted anew for each token skipped; the summary need not.
        if let (Response::Discard, Some(error)) = (response, self.run.outcome.errors.last_mut()) {
            error.remedies.truncate(told);
        }
        Ok(true)
    }

    fn panic(&mut self) -> Result<bool, Diagnostic> {
        let input = self.run.upcoming().map(SymbolId::index);
        let model = &self.model;
        let found = self.driver.with_stack(|it| panic_mode::panic_mode(model, model, it, input));
        let Some(resume) = found else { return Ok(false) };
        for _ in 0..resume.pop {
            self.driver.retreat();
            self.pop()?;
        }
        if let Some(symbol) = resume.stand_in.map(SymbolId::new) {
            let node =
                self.supply(symbol, phrase!["stand in ", self.run.subject.symbol(symbol)])?;
            self.driver.push(self.model.goto(self.driver.top, symbol.index()));
            self.push(symbol, node);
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
        let search = |states: &[_]| repair::repair(&self.model, states, input, &|it| roles[it]);
        let Some(edits) = self.driver.with_stack(search) else { return Ok(false) };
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
