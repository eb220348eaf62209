//! Statements. One that cannot be translated becomes a `todo!` under its C.

mod jumps;
mod loops;
mod returns;
mod switch;

use shared::Span;

use super::body::Body;
use crate::hir::{self, Expr, Kind, StmtKind, Trivia, Type, VarId};
use crate::problem::{Outcome, Unsupported, unsupported};
use crate::rust::{Code, Stmt, Value, string};

impl Body<'_> {
    pub fn block(&mut self, body: &[hir::Stmt]) -> Vec<Stmt> {
        self.capture(|it| it.statements(body)).0
    }

    fn statement(&mut self, stmt: &hir::Stmt) {
        let (failures, targets) = (self.result.failures.len(), self.targets.len());
        self.hoisted.clear();
        let (lowered, outcome) = self.capture(|it| it.try_statement(stmt));
        let Err(failure) = outcome else { return self.append(lowered) };
        self.result.failures.truncate(failures);
        self.targets.truncate(targets);
        self.pins_indexes = false;
        self.quote(stmt.span);
        let todo = self.todo(failure);
        match stmt.kind {
            StmtKind::Declare(var, _) => {
                self.declare(var, Some(Value { text: todo, is_pure: false }))
            }
            StmtKind::Return(_) => self.leave(todo),
            _ => self.emit(todo),
        }
    }

    /// Leaves out `x.name = String::new()`, which `malloc` gave, when the next statement sets
    /// `x.name`.
    fn append(&mut self, lowered: Vec<Stmt>) {
        if let (Some(Stmt::Expr(last)), [Stmt::Expr(next)]) = (self.out.last(), &lowered[..])
            && let Some((place, "String::new()" | "Chars::default()" | "Some(String::new())")) =
                last.split_once(" = ")
            && next
                .strip_prefix(&format!("{place} = "))
                .is_some_and(|value| !self.overlaps(&Code::atom(place), &Code::atom(value)))
        {
            self.out.pop();
        }
        self.out.extend(lowered);
    }

    fn quote(&mut self, span: Span) {
        for line in self.cx.sources[span].lines() {
            self.out.push(Stmt::Trivia(Trivia::Comment {
                text: format!("// C: {}", line.trim()),
                trailing: false,
            }));
        }
    }

    /// Records the failure, and gives what stands in its place.
    pub fn todo(&mut self, failure: Unsupported) -> String {
        let todo =
            format!("todo!({})", string(&failure.message.replace('{', "{{").replace('}', "}}")));
        self.result.failures.push(failure);
        todo
    }

    /// A condition that cannot be translated does not keep what it governs from being translated.
    fn condition(&mut self, condition: &Expr, wanted: bool) -> Code {
        let (before, outcome) =
            self.capture(|it| it.check(condition).and_then(|()| it.truth(condition, wanted)));
        match outcome {
            Ok(code) => {
                self.out.extend(before);
                code
            }
            Err(failure) => {
                self.quote(condition.span);
                Code::atom(self.todo(failure))
            }
        }
    }

    /// Refuses an expression that the analysis found would behave differently.
    pub fn check(&self, expr: &Expr) -> Outcome<()> {
        let is_here = |hazard: &&Unsupported| expr.any(&|it| it.span == hazard.span);
        self.cx
            .analysis
            .hazards
            .iter()
            .map(|hazard| &hazard.failure)
            .chain(&self.cx.program.failures)
            .find(is_here)
            .map_or(Ok(()), |hazard| Err(hazard.clone()))
    }

    fn try_statement(&mut self, stmt: &hir::Stmt) -> Outcome<()> {
        match &stmt.kind {
            StmtKind::Trivia(trivia) => self.out.push(Stmt::Trivia(trivia.clone())),
            StmtKind::Expr(expr) => self.expression_statement(expr)?,
            StmtKind::Declare(var, value) => self.declaration(*var, value.as_ref())?,
            StmtKind::Block(body) => {
                let body = self.block(body);
                self.out.push(Stmt::Block { label: None, body });
            }
            StmtKind::If(condition, then, otherwise) => self.branch(condition, then, otherwise),
            StmtKind::Loop(it) => self.repeat(it),
            StmtKind::Switch(value, cases) => self.switch(value, cases)?,
            StmtKind::Return(value) => {
                value.iter().try_for_each(|value| self.check(value))?;
                self.give_back(value.as_ref(), stmt.span)?;
            }
            StmtKind::Break | StmtKind::Continue | StmtKind::Goto(_) => self.jump(stmt)?,
            StmtKind::Label(_) => {}
            StmtKind::Unsupported(failure) => return Err(failure.clone()),
        }
        Ok(())
    }

    /// Runs `lower`, and then the `x++` of `whole` that could wait.
    fn with_steps_after(
        &mut self,
        whole: &Expr,
        lower: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        self.check(whole)?;
        let outer = self.statement.replace((whole.clone(), Vec::new()));
        let outcome = lower(self);
        let steps = std::mem::replace(&mut self.statement, outer);
        self.out.extend(steps.into_iter().flat_map(|(_, steps)| steps));
        outcome
    }

    pub fn expression_statement(&mut self, expr: &Expr) -> Outcome<()> {
        if expr.kind == Kind::Comma {
            return expr.args.iter().try_for_each(|part| self.expression_statement(part));
        }
        self.with_steps_after(expr, |it| it.effect(expr))
    }

    fn branch(&mut self, condition: &Expr, then: &[hir::Stmt], otherwise: &[hir::Stmt]) {
        let condition = self.condition(condition, true).text;
        let stmt = match condition.as_str() {
            "true" => Stmt::Block { label: None, body: self.block(then) },
            "false" => Stmt::Block { label: None, body: self.block(otherwise) },
            _ => Stmt::If { condition, then: self.block(then), otherwise: self.block(otherwise) },
        };
        self.out.push(stmt);
    }

    /// Declares the variable, unless that has been done ahead of a jump, and then assigns it.
    fn declare(&mut self, var: VarId, value: Option<Value>) {
        let local = self.local(var);
        if !self.targets.iter().any(|target| target.declares(var)) {
            let ty = self.cx.slot_type(var);
            let zero = Some(Value { text: self.cx.slot_zero(var).text, is_pure: true });
            self.out.push(Stmt::Let { local, ty: Some(ty), value: zero, is_mutable: true });
        }
        self.out.extend(value.map(|value| Stmt::Assign { local, operator: "=".into(), value }));
    }

    fn declaration(&mut self, var: VarId, value: Option<&Expr>) -> Outcome<()> {
        let declared = &self.cx.program.vars[var];
        if matches!(declared.ty, Type::Opaque | Type::File) {
            return unsupported(
                declared.span,
                "a variable of this type has no translation",
                "use the Rust type that does its job",
            );
        }
        if value.is_none() && !self.cx.analysis.pointers.in_arena.contains(&var) {
            self.declare(var, None);
            return Ok(());
        }
        let nothing = Expr::int(0, declared.span);
        self.with_steps_after(value.unwrap_or(&nothing), |it| {
            let text = it.initial_value(var, value)?.text;
            it.declare(var, Some(Value { text, is_pure: value.is_none_or(Expr::is_pure) }));
            Ok(())
        })
    }
}
