//! Where control can go: branches, loops, jumps and closures.

use shared::Span;
use syn::{Expr, ExprBlock, ExprIf, ExprMatch, ExprReturn, Label, Lifetime};

use super::{Use, Walk};
use crate::code::summary::{Ending, Return, Role, Runs, Setting};

/// What holds at one place, over all the paths to it.
#[derive(Clone, Copy, Default)]
pub struct Flow {
    pub ending: Ending,
    /// Whether `$$` has been assigned.
    pub result: Runs,
}

impl Flow {
    const NOWHERE: Flow = Flow { ending: Ending::Diverges, result: Runs::Always };

    fn join(self, other: Flow) -> Flow {
        let result = match (self.ending, other.ending) {
            (Ending::Diverges, _) => other.result,
            (_, Ending::Diverges) => self.result,
            _ if self.result == other.result => self.result,
            _ => Runs::Sometimes,
        };
        Flow { ending: self.ending.min(other.ending), result }
    }
}

/// A loop or a labelled block that the walk is inside.
struct Target {
    label: Option<String>,
    is_loop: bool,
    /// Of the `break`s so far.
    exit: Flow,
}

#[derive(Default)]
pub struct Control {
    pub flow: Flow,
    /// Whether some path has left the action, or a block of it, before here.
    pub may_have_left: bool,
    /// How many conditions the walk is under.
    conditions: usize,
    targets: Vec<Target>,
}

impl Control {
    pub fn runs(&self) -> Runs {
        match self.flow.ending {
            Ending::Diverges => Runs::Never,
            _ if self.conditions > 0 || self.may_have_left => Runs::Sometimes,
            _ => Runs::Always,
        }
    }
}

impl Walk<'_, '_> {
    /// For what never returns. A path that ends the program makes nothing after it less certain.
    pub(super) fn diverge(&mut self) {
        self.control.flow = Flow::NOWHERE;
    }

    pub(super) fn leave(&mut self) {
        self.control.may_have_left = true;
        self.diverge();
    }

    /// Walks code that runs under a condition, and gives what holds after it.
    fn branch(&mut self, walk: impl FnOnce(&mut Self)) -> Flow {
        let before = self.control.flow;
        self.control.conditions += 1;
        walk(self);
        self.control.conditions -= 1;
        std::mem::replace(&mut self.control.flow, before)
    }

    /// Walks code that may be passed over.
    pub(super) fn maybe(&mut self, walk: impl FnOnce(&mut Self)) {
        self.control.flow = self.branch(walk).join(self.control.flow);
    }

    /// A plain condition is a `bool`, but one with a `let` lends to the block after it.
    fn condition(&mut self, condition: &Expr) {
        let (first, bound) = (self.open.len(), self.summary.bound.len());
        self.expr(condition, Use::Value);
        if self.summary.bound.len() == bound {
            self.seal(first, |walk| walk.span(condition).end);
        }
    }

    pub(super) fn choice(&mut self, mut choice: &ExprIf, used: Use) {
        let (mut after, conditions) = (Flow::NOWHERE, self.control.conditions);
        // A loop, since a chain of `else if` can be long.
        loop {
            self.scoped(|walk| {
                walk.condition(&choice.cond);
                after = after.join(walk.branch(|walk| walk.block(&choice.then_branch.stmts, used)));
            });
            self.control.conditions += 1;
            match choice.else_branch.as_ref().map(|(_, other)| &**other) {
                Some(Expr::If(next)) => choice = next,
                other => break other.into_iter().for_each(|other| self.expr(other, used)),
            }
        }
        (self.control.flow, self.control.conditions) = (after.join(self.control.flow), conditions);
    }

    pub(super) fn arms(&mut self, choice: &ExprMatch, used: Use) {
        self.expr(&choice.expr, Use::Value);
        let mut after = Flow::NOWHERE;
        for arm in &choice.arms {
            after = after.join(self.branch(|walk| {
                walk.scoped(|walk| {
                    walk.pattern(&arm.pat, true);
                    walk.outliving(|walk| walk.expr(&arm.body, used));
                })
            }));
        }
        self.control.flow = after;
    }

    /// Walks what a `break` can leave, and gives what holds after those that do.
    pub(super) fn target(
        &mut self,
        label: &Option<Label>,
        is_loop: bool,
        walk: impl FnOnce(&mut Self),
    ) -> Flow {
        let label = label.as_ref().map(|label| label.name.ident.to_string());
        self.control.targets.push(Target { label, is_loop, exit: Flow::NOWHERE });
        walk(self);
        self.control.targets.pop().map_or(Flow::NOWHERE, |target| target.exit)
    }

    pub(super) fn labelled(&mut self, block: &ExprBlock, used: Use) {
        let exit = self.target(&block.label, false, |walk| walk.block(&block.block.stmts, used));
        self.control.flow = self.control.flow.join(exit);
    }

    pub(super) fn repetition(&mut self, expr: &Expr) {
        let (label, body) = match expr {
            Expr::Loop(it) => (&it.label, &it.body),
            Expr::While(it) => (&it.label, &it.body),
            Expr::ForLoop(it) => {
                self.expr(&it.expr, Use::Value);
                (&it.label, &it.body)
            }
            _ => return,
        };
        let round = |walk: &mut Self| {
            match expr {
                Expr::While(it) => walk.condition(&it.cond),
                Expr::ForLoop(it) => walk.pattern(&it.pat, false),
                _ => {}
            }
            walk.maybe(|walk| walk.block(&body.stmts, Use::Effect));
        };
        let exit = self.target(label, true, |walk| {
            // A `for` takes its iterator once, so only its body goes round.
            match expr {
                Expr::ForLoop(_) => walk.framed(body, true, |walk| walk.scoped(round)),
                _ => walk.framed(expr, true, |walk| walk.scoped(round)),
            }
        });
        let is_endless = matches!(expr, Expr::Loop(_));
        self.control.flow = if is_endless { exit } else { self.control.flow.join(exit) };
    }

    pub(super) fn jump(
        &mut self,
        keyword: Span,
        label: &Option<Lifetime>,
        value: &Option<Box<Expr>>,
    ) {
        self.outliving(|walk| walk.values(value.as_deref()));
        let (flow, is_break) = (self.control.flow, self.text(keyword) == "break");
        let is_meant = |target: &&mut Target| match label {
            Some(label) => target.label.as_ref().is_some_and(|own| label.ident == own),
            None => target.is_loop,
        };
        match self.control.targets.iter_mut().rfind(is_meant) {
            Some(target) => {
                target.exit = if is_break { target.exit.join(flow) } else { target.exit };
                self.control.may_have_left |= !target.is_loop;
                self.diverge();
            }
            None => {
                self.summary.jumps.extend(label.is_none().then_some(keyword));
                self.leave();
            }
        }
    }

    pub(super) fn give(&mut self, statement: &ExprReturn) {
        let value = statement.expr.as_deref();
        if self.setting != Setting::Action {
            self.values(value);
            return self.leave();
        }
        match value.and_then(|value| self.token_word(value)) {
            Some(name) => self.record(name, None, Role::Read, Use::Value),
            _ => self.sealed(|walk| walk.span(statement).end, |walk| walk.values(value)),
        }
        let mut leaves = Vec::new();
        value.into_iter().for_each(|value| self.leaves(value, &mut leaves));
        let keyword = self.span(&statement.return_token);
        self.summary.returns.push(Return { keyword, value: value.map(|it| self.span(it)), leaves });
        self.leave();
    }

    /// `operand?`
    pub(super) fn attempt(&mut self, attempt: &syn::ExprTry) {
        self.expr(&attempt.expr, Use::Value);
        if self.setting == Setting::Action {
            self.summary.tries = true;
            self.summary.attempts.push(self.span(attempt));
        }
        self.control.may_have_left = true;
    }

    /// What a closure mentions stays borrowed for as long as the closure is kept.
    pub(super) fn closure(&mut self, walk: impl FnOnce(&mut Self)) {
        let (first, open) = (self.summary.names.len(), self.open.len());
        let inner = Control { flow: self.control.flow, conditions: 1, ..Control::default() };
        let outer = std::mem::replace(&mut self.control, inner);
        let setting = std::mem::replace(&mut self.setting, Setting::Closure);
        // What a `break` does in here is for rustc to say.
        self.target(&None, true, |this| this.scoped(walk));
        (self.control, self.setting) = (outer, setting);
        self.open.truncate(open);
        self.open.extend(first..self.summary.names.len());
        for name in &mut self.summary.names[first..] {
            (name.lasts, name.is_fleeting) = (self.code.whole.end, false);
        }
    }
}
