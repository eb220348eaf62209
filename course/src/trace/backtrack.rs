//! Recursive descent with full backtracking: the alternatives of a nonterminal are tried in order,
//! and a failure returns to the latest choice that has one left, even in a call that has ended.
//! The grammar must have no left recursion.

use shared::{Diagnostic, Id, IdVec, id};

use super::run::{Act, Run, Slot, TokenId, Verb, WINDOW};
use crate::document::phrase;
use crate::tree::NodeId;
use grammar::model::SymbolId;

id! {
    /// A stack of goals. Stacks share their lower parts, so a choice can keep its own.
    GoalId
}

#[derive(Clone, Copy)]
struct Goal {
    slot: Slot,
    below: GoalId,
    height: usize,
}

/// An expansion that is in force.
struct Choice {
    goal: GoalId,
    alternative: usize,
    position: usize,
    children: Vec<NodeId>,
}

struct Parser<'a, 's> {
    run: &'a mut Run<'s>,
    goals: IdVec<GoalId, Goal>,
    top: GoalId,
    choices: Vec<Choice>,
    /// The furthest position at which a token was wanted in vain, and what was wanted there.
    furthest: (usize, Vec<SymbolId>),
}

pub fn parse(run: &mut Run) -> Result<(), Diagnostic> {
    let grammar = &run.subject.grammar;
    let root = run.tree.add_symbol(grammar, grammar.start(), 0);
    run.tree.roots.push(root);
    let top = GoalId(0);
    let goals = vec![Goal { slot: Slot::BOTTOM, below: top, height: 1 }].into();
    let mut parser = Parser { run, goals, top, choices: Vec::new(), furthest: (0, Vec::new()) };
    parser.push(grammar.start(), root);
    parser.parse().map_err(|error| {
        error.note("backtracking can take exponential time; `--method general` does not")
    })
}

impl Parser<'_, '_> {
    fn position(&self) -> usize {
        self.run.outcome.given - self.run.rest.len()
    }

    fn move_to(&mut self, position: usize) {
        let here = self.position();
        self.run.rest.truncate(self.run.outcome.given - position);
        self.run.rest.extend((position..here).rev().map(TokenId::new));
    }

    fn push(&mut self, symbol: SymbolId, node: NodeId) {
        let slot = Slot { symbol, state: None, node: Some(node) };
        self.top = self.goals.push(Goal {
            slot,
            below: self.top,
            height: self.goals[self.top].height + 1,
        });
    }

    fn record(&mut self, act: Act) -> Result<(), Diagnostic> {
        let top = self.goals[self.top];
        let downwards = std::iter::successors(Some(top), |goal| Some(self.goals[goal.below]));
        let mut stack: Vec<Slot> =
            downwards.take(top.height.min(WINDOW)).map(|goal| goal.slot).collect();
        stack.reverse();
        self.run.record_top(stack, top.height, act)
    }

    fn parse(&mut self) -> Result<(), Diagnostic> {
        let subject = self.run.subject;
        loop {
            let Goal { slot, below, .. } = self.goals[self.top];
            match slot.node {
                _ if !subject.grammar.is_terminal(slot.symbol) => self.expand(0)?,
                _ if slot.symbol != self.run.lookahead() => {
                    if !self.back_up(slot.symbol)? {
                        return Ok(());
                    }
                }
                Some(leaf) => {
                    self.record(Act::new(Verb::Match, phrase!["match ", self.run.named()]))?;
                    self.run.consume(leaf);
                    self.top = below;
                }
                None => {
                    self.run.outcome.finished = true;
                    return self.record(Act::new(Verb::Accept, "accept"));
                }
            }
        }
    }

    fn expand(&mut self, alternative: usize) -> Result<(), Diagnostic> {
        let subject = self.run.subject;
        let Goal { slot, below, .. } = self.goals[self.top];
        let rule = subject.grammar.rules_of(slot.symbol)[alternative];
        let act = Act::new(Verb::Expand, phrase!["try ", subject.rule(rule)]);
        self.record(Act { rule: Some(rule), ..act })?;
        let Some(node) = slot.node else { return Ok(()) };
        let (now, older) = (self.run.now(), self.run.tree.nodes[node].children.len());
        let body = self.run.tree.expand(&subject.grammar, node, rule, now);
        let children = self.run.tree.nodes[node].children[older..].to_vec();
        self.choices.push(Choice {
            goal: self.top,
            alternative,
            position: self.position(),
            children,
        });
        self.top = below;
        subject
            .body(rule)
            .iter()
            .zip(body)
            .rev()
            .for_each(|(&symbol, node)| self.push(symbol, node));
        Ok(())
    }

    /// After `wanted` has failed to match. Tells whether there was another alternative to try.
    fn back_up(&mut self, wanted: SymbolId) -> Result<bool, Diagnostic> {
        let subject = self.run.subject;
        if self.position() > self.furthest.0 {
            self.furthest = (self.position(), Vec::new());
        }
        if self.position() == self.furthest.0 && !self.furthest.1.contains(&wanted) {
            self.furthest.1.push(wanted);
        }
        let failure = phrase![subject.symbol(wanted), " fails at ", self.run.named()];
        let head = |choice: &Choice| self.goals[choice.goal].slot.symbol;
        let is_open =
            |choice: &Choice| choice.alternative + 1 < subject.grammar.rules_of(head(choice)).len();
        let Some(open) = self.choices.iter().rposition(is_open) else {
            self.record(Act::new(Verb::Error, phrase![failure, ", and no alternative is left"]))?;
            self.move_to(self.furthest.0);
            self.run.report(std::mem::take(&mut self.furthest.1));
            return Ok(false);
        };
        let text = phrase![failure, ": back up to ", subject.symbol(head(&self.choices[open]))];
        self.record(Act::new(Verb::Backtrack, text))?;
        let Choice { goal, alternative, position, .. } = self.choices[open];
        for node in self.choices.drain(open..).flat_map(|choice| choice.children) {
            self.run.tree.nodes[node].died = Some(self.run.now());
        }
        self.top = goal;
        self.move_to(position);
        self.expand(alternative + 1).map(|()| true)
    }
}
