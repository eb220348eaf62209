//! `break`, `continue` and `goto`. A jump forwards leaves a labelled block, and one backwards
//! repeats a loop.

use crate::hir::{self, StmtKind, VarId, statements};
use crate::lower::body::{Body, Site, Target};
use crate::problem::{Outcome, unsupported};
use crate::rust::{Head, Loop, Stmt};

/// The label of the block that is a whole action.
const ACTION: &str = "action";

fn rust_label(label: &str) -> String {
    if shared::names::is_keyword(label) { format!("{label}_") } else { label.into() }
}

fn goes_to(stmt: &hir::Stmt, label: &str) -> bool {
    statements(std::slice::from_ref(stmt))
        .iter()
        .any(|it| matches!(&it.kind, StmtKind::Goto(target) if target == label))
}

fn labels(body: &[hir::Stmt]) -> impl DoubleEndedIterator<Item = (usize, &str)> {
    body.iter().enumerate().filter_map(|(at, stmt)| {
        if let StmtKind::Label(label) = &stmt.kind { Some((at, label.as_str())) } else { None }
    })
}

impl Body<'_> {
    pub fn statements(&mut self, body: &[hir::Stmt]) {
        let backward =
            labels(body).find(|(at, label)| body[*at..].iter().any(|stmt| goes_to(stmt, label)));
        let Some((at, label)) = backward else { return self.forward(body) };
        self.forward(&body[..=at]);
        let mut repeated =
            self.inside(Target::Backward(label.into()), |it| it.block(&body[at + 1..]));
        repeated.push(Stmt::Break(rust_label(label)));
        self.out.push(Stmt::Loop(Loop {
            label: rust_label(label),
            head: Head::Forever,
            body: repeated,
            counter: None,
        }));
    }

    fn forward(&mut self, body: &[hir::Stmt]) {
        let first_jump =
            |(at, label): (usize, &str)| body[..at].iter().position(|stmt| goes_to(stmt, label));
        let (Some(start), Some((end, label))) = (
            labels(body).filter_map(first_jump).min(),
            labels(body).rfind(|it| first_jump(*it).is_some()),
        ) else {
            return body.iter().for_each(|stmt| self.statement(stmt));
        };
        body[..start].iter().for_each(|stmt| self.statement(stmt));
        let declared = self.declare_ahead(body[start..end].iter());
        let skipped = self.inside(declared, |it| {
            it.inside(Target::Forward(label.into()), |it| it.block(&body[start..end]))
        });
        self.out.push(Stmt::Block { label: Some(rust_label(label)), body: skipped });
        body[end..].iter().for_each(|stmt| self.statement(stmt));
    }

    /// Declares here the variables that `body` declares.
    pub(super) fn declare_ahead<'s>(
        &mut self,
        body: impl Iterator<Item = &'s hir::Stmt>,
    ) -> Target {
        let vars: Vec<VarId> = body
            .filter_map(
                |stmt| if let StmtKind::Declare(var, _) = stmt.kind { Some(var) } else { None },
            )
            .collect();
        vars.iter().for_each(|var| self.declare(*var, None));
        Target::Declared(vars)
    }

    pub(super) fn inside<T>(&mut self, target: Target, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.targets.push(target);
        let result = lower(self);
        self.targets.pop();
        result
    }

    /// A label that no enclosing target has.
    pub(super) fn label(&self, kind: &str) -> String {
        let is_same_kind = |target: &&Target| matches!(target, Target::Loop(label, _) | Target::Switch(label) if label.starts_with(kind));
        match self.targets.iter().filter(is_same_kind).count() {
            0 => kind.into(),
            depth => format!("{kind}{}", depth + 1),
        }
    }

    pub(super) fn jump(&mut self, stmt: &hir::Stmt) -> Outcome<()> {
        for target in self.targets.clone().into_iter().rev() {
            let jump = match (&stmt.kind, target) {
                (StmtKind::Break, Target::Loop(label, _) | Target::Switch(label)) => {
                    Stmt::Break(label)
                }
                // The `switch` of a scanner's actions is the last thing in its loop.
                (StmtKind::Continue, Target::Switch(label))
                    if label == ACTION && self.site == Site::ScannerAction =>
                {
                    Stmt::Break(label)
                }
                (StmtKind::Continue, Target::Loop(label, it)) => {
                    self.end_of_round(&label, &it);
                    Stmt::Continue(label)
                }
                (StmtKind::Goto(wanted), Target::Forward(label)) if *wanted == label => {
                    Stmt::Break(rust_label(&label))
                }
                (StmtKind::Goto(wanted), Target::Backward(label)) if *wanted == label => {
                    Stmt::Continue(rust_label(&label))
                }
                _ => continue,
            };
            self.out.push(jump);
            return Ok(());
        }
        unsupported(
            stmt.span,
            "this jump does not go to a statement of a block around it",
            "use a loop, a flag or a function",
        )
    }

    /// An action is a `case` of a `switch` in C, so `break` ends it.
    pub fn action_statements(&mut self, body: &[hir::Stmt]) {
        let body = self.inside(Target::Switch(ACTION.into()), |it| it.block(body));
        if body.iter().any(|stmt| stmt.breaks_to(ACTION)) {
            self.out.push(Stmt::Block { label: Some(ACTION.into()), body });
        } else {
            self.out.extend(body);
        }
    }
}
