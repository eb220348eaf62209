//! `while`, `do` and `for`.

use crate::hir::{self, Expr, Kind, Number, Op, Storage, Type, expressions};
use crate::lower::body::{Body, Target};
use crate::rust::{Counter, Head, Loop, Prec, Stmt};

impl Body<'_> {
    pub(super) fn repeat(&mut self, it: &hir::Loop) {
        let label = self.label("repeat");
        let first_test = it.condition.as_ref().filter(|_| it.tests_first);
        let (failures, locals) = (self.result.failures.len(), self.locals.len());
        let (before, test) =
            self.capture(|body| first_test.map(|test| body.condition(test, true).text));
        let head = match test {
            Some(test) if before.iter().all(Stmt::is_trivia) && test != "true" => {
                self.out.extend(before);
                Head::While(test)
            }
            _ => Head::Forever,
        };
        let (body, ()) = self.capture(|body| {
            if let (Head::Forever, Some(test)) = (&head, first_test) {
                body.result.failures.truncate(failures);
body.forget_temporaries(locals);
                body.break_unless(&label, test);
            }
            let own = body.inside(Target::Loop(label.clone(), Box::new(hir::Loop { body: Vec::new(), ..it.clone() })), |body| body.block(&it.body));
            // What the body declares must not hide a variable of the test or the step.
            let hides = |stmt: &hir::Stmt| {
                let hir::StmtKind::Declare(var, _) = stmt.kind else { return false };
                let has_name = |expr: &Expr| matches!(expr.kind, Kind::Var(it) if body.cx.names.vars[it] == body.cx.names.vars[var]);
                it.step.iter().chain(&it.condition).any(|part| part.any(&has_name))
            };
            if it.body.iter().any(hides) { body.out.push(Stmt::Block { label: None, body: own }) } else { body.out.extend(own) }
            body.end_of_round(&label, it);
        });
        let runs_once = matches!(body.last(), Some(Stmt::Break(own)) if *own == label)
            && !body
                .iter()
                .any(|stmt| stmt.any(&|it| matches!(it, Stmt::Continue(own) if *own == label)));
        if runs_once && matches!(head, Head::Forever) {
            return self.out.push(Stmt::Block { label: Some(label), body });
        }
        let counter = self.counter(it).filter(|_| matches!(head, Head::While(_)));
        self.out.push(Stmt::Loop(Loop { label, head, body, counter }));
    }

    fn break_unless(&mut self, label: &str, test: &Expr) {
        self.hoisted.clear();
        let leave = Stmt::Break(label.into());
        match self.condition(test, false).text {
            condition if condition == "false" => {}
            condition if condition == "true" => self.out.push(leave),
            condition => {
                self.out.push(Stmt::If { condition, then: vec![leave], otherwise: Vec::new() })
            }
        }
    }

    /// The step of a `for`, or the test of a `do`.
    pub(super) fn end_of_round(&mut self, label: &str, it: &hir::Loop) {
        if let Some(step) = &it.step {
            self.statement(&hir::Stmt::expr(step.clone()));
        }
        if let Some(test) = it.condition.as_ref().filter(|_| !it.tests_first) {
            self.break_unless(label, test);
        }
    }

    /// Recognises `for (; i < bound; i++)` where the body changes neither `i` nor the bound.
    fn counter(&mut self, it: &hir::Loop) -> Option<Counter> {
        let (program, analysis) = (self.cx.program, self.cx.analysis);
        let (step, test) = (it.step.as_ref()?, it.condition.as_ref()?);
        let (Kind::Update { op, .. }, Kind::Binary(comparison)) = (&step.kind, &test.kind) else {
            return None;
        };
        let (counter, bound) = (&step.args[0], &test.args[1]);
        let Kind::Var(var) = counter.kind else { return None };
        let counts_down = match (op, comparison) {
            (Op::Add, Op::Lt | Op::Le) => false,
            (Op::Sub, Op::Gt | Op::Ge) => true,
            _ => return None,
        };
        let is_plain = matches!(program.vars[var].storage, Storage::Local(_))
            && !analysis.pointers.in_arena.contains(&var);
        let is_length = bound.is_library(&["strlen"]) && !counts_down;
        let has_one_type = counter.ty == bound.ty || counter.ty == Type::INT && is_length;
        let is_known = counter.ty == Type::INT
            || counter.ty.number() >= Some(Number::Long) && program.constant(bound).is_none();
        if !(is_plain
            && has_one_type
            && is_known
            && test.args[0].unconverted() == counter
            && program.constant(&step.args[1]) == Some(1))
        {
            return None;
        }
        let mut watched = analysis.accesses.expr(program, bound);
        let is_from_scanner = bound.any(&|it| matches!(it.kind, Kind::Builtin(_)));
        let has_pointers = bound.any(&|it| it.kind == Kind::Deref || it.kind == Kind::Index);
        watched.reads.insert(var);
        let disturbs = |expr: &&Expr| {
            let through = analysis
                .written
                .places(program, expr)
                .into_iter()
                .filter_map(|place| program.home(place));
            let is_indirect =
                |place: &&Expr| place.kind == Kind::Deref && place.ty.number().is_some();
            expr.acts()
                && (through
                    .chain(analysis.accesses.expr(program, expr).writes)
                    .any(|slot| watched.reads.contains(&slot))
                    || (has_pointers
                        || watched.reads.iter().any(|it| analysis.pointers.in_arena.contains(it)))
                        && (matches!(expr.kind, Kind::Call(_))
                            || expr.written().iter().any(is_indirect))
                    || is_from_scanner
                        && (matches!(expr.kind, Kind::Call(_))
                            || expr.is_library(&["yyless", "yylex", "input"])))
        };
        let is_float = counter.ty.number().is_none_or(Number::is_float);
        if is_float
            || !bound.is_pure()
            || bound.mentions(var)
            || expressions(&it.body).iter().any(disturbs)
        {
            return None;
        }
        let bound = self.number(&bound.clone().converted(counter.ty.clone())).ok()?;
        let is_inclusive = matches!(comparison, Op::Le | Op::Ge);
        Some(Counter { local: self.local(var), bound, is_inclusive, counts_down })
            .filter(|it| it.bound.prec > Prec::Block)
    }
}
