//! `switch` becomes `match`. An arm that falls through repeats the code that it falls into.

use crate::hir::{self, Case, Expr, Kind, StmtKind, Type};
use crate::lower::body::{Body, Target};
use crate::problem::{Outcome, unsupported};
use crate::rust::{self, Arm, Code, Stmt, diverges};

/// What the patterns of a `match` are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Patterns {
    Bytes,
    Chars,
    Tokens,
    Numbers,
}

/// Drops the value of `body`, if that is one call.
fn discard(body: &mut [Stmt]) {
    let mut code = body.iter_mut().filter(|it| !it.is_trivia() && !matches!(it, Stmt::Break(_)));
    let (Some(only), None) = (code.next(), code.next()) else { return };
    match only {
        Stmt::Block { body, .. } => discard(body),
        Stmt::Expr(text) => {
            let callee = text.split('(').next().unwrap_or_default();
            if text.ends_with(')') && !callee.contains(['!', '=']) && !text.contains("= ") {
                text.insert_str(0, "_ = ");
            }
        }
        _ => {}
    }
}

impl Body<'_> {
    pub(super) fn switch(&mut self, value: &Expr, cases: &[Case]) -> Outcome<()> {
        self.check(value)?;
        let program = self.cx.program;
        let labels = || cases.iter().flat_map(|case| &case.values);
        let is_ascii =
            |label: &Expr| matches!(label.kind, Kind::Char(0..128) | Kind::Int { value: 0, .. });
        let fits_byte = |label: &Expr| {
            is_ascii(label) || label.ty.is_char() && program.constant(label) >= Some(0)
        };
        let (patterns, scrutinee) = if value.unwidened().ty.is_char() && labels().all(fits_byte) {
            (Patterns::Bytes, self.number(value.unwidened())?)
        } else if labels().all(is_ascii) && labels().any(|label| label.ty.is_char()) {
            (Patterns::Chars, Code::call("as_char", &[self.number_as(value, &Type::INT)?]))
        } else if labels().all(|label| matches!(label.kind, Kind::Token(_)))
            && labels().next().is_some()
        {
            (Patterns::Tokens, self.token(value)?)
        } else {
            (Patterns::Numbers, self.number(value)?)
        };
        let has_odd_names = labels().any(|label| matches!(label.kind, Kind::Const(id) if self.cx.names.consts[id].contains(char::is_lowercase)));
        let label = self.label("switch");
        let (body, outcome) = self.capture(|it| {
            let declared = it.declare_ahead(cases.iter().flat_map(|case| &case.body));
            let arms = it.inside(declared, |it| {
                it.inside(Target::Switch(label.clone()), |it| it.arms(cases, patterns, &value.ty))
            })?;
            it.out.push(Stmt::Match { value: scrutinee.text, arms, has_odd_names });
            Ok(())
        });
        self.out.push(Stmt::Block { label: Some(label), body });
        outcome
    }

    fn arms(&mut self, cases: &[Case], patterns: Patterns, ty: &Type) -> Outcome<Vec<Arm>> {
        let (mut arms, mut default) = (Vec::new(), Vec::new());
        for (index, case) in
            cases.iter().enumerate().filter(|(_, case)| case.is_default || !case.values.is_empty())
        {
            let (mut body, mut has_value) = (Vec::new(), false);
            for next in &cases[index..] {
                if !std::ptr::eq(next, case) {
                    self.count_repeat(&next.body)?;
                }
                let is_kept = |stmt: &&hir::Stmt| {
                    std::ptr::eq(next, case) || !matches!(stmt.kind, StmtKind::Trivia(_))
                };
                body.extend(
                    self.block(&next.body.iter().filter(is_kept).cloned().collect::<Vec<_>>()),
                );
                has_value |= hir::statements(&next.body).into_iter().any(|it| self.drops_value(it));
                if diverges(&body) {
                    break;
                }
            }
            // An arm of one call is written without braces, and must still give `()`.
            if has_value {
                discard(&mut body);
            }
            if case.is_default {
                default = body;
            } else {
                arms.push(Arm { pattern: self.pattern(&case.values, patterns, ty)?, body });
            }
        }
        arms.push(Arm { pattern: "_".into(), body: default });
        Ok(arms)
    }

    fn drops_value(&self, stmt: &hir::Stmt) -> bool {
        let StmtKind::Expr(whole) = &stmt.kind else { return false };
        whole.any(&|expr| match expr.kind {
            Kind::Call(func) => self.cx.returns_value(func),
            Kind::Library(_) | Kind::CallPointer => expr.ty != Type::Void,
            _ => false,
        })
    }

    /// Counts `body` as repeated. In nested switches the repeats multiply.
    fn count_repeat(&mut self, body: &[hir::Stmt]) -> Outcome<()> {
        const MAX_REPEATED: usize = 10_000;
        self.repeated += hir::statements(body).len();
        match body.first() {
            Some(first) if self.repeated > MAX_REPEATED => unsupported(
                first.span,
                "too much code would be repeated for the cases that fall through to here",
                "end them with `break`, or move this code to a function",
            ),
            _ => Ok(()),
        }
    }

    fn pattern(&mut self, labels: &[Expr], patterns: Patterns, ty: &Type) -> Outcome<String> {
        let program = self.cx.program;
        let pattern = |label: &Expr| match (&label.kind, patterns) {
            (Kind::Token(name), Patterns::Tokens) => {
                Some(format!("Token::{}", shared::names::identifier(name)))
            }

            (Kind::Const(id), _) if patterns == Patterns::Bytes || label.ty == *ty => {
                Some(self.cx.names.consts[*id].clone())
            }
            (Kind::StartCondition(name), _) => Some(name.clone()),
            (_, Patterns::Bytes) => Some(rust::byte(program.constant(label)? as u8)),
            (_, Patterns::Chars) => Some(rust::character(program.constant(label)? as u8)),
            (Kind::Char(_), _) => None,
            _ => Some(ty.number()?.wrap(program.constant(label)?).to_string()),
        };
        if let Some(patterns) = labels.iter().map(pattern).collect::<Option<Vec<String>>>() {
            return Ok(patterns.join(" | "));
        }
        if let Some(label) = labels.iter().find(|label| label.any(&|it| it.is_place() || it.acts()))
        {
            return unsupported(label.span, "this label is not a constant", "correct the C");
        }
        let test = |label| Ok(format!("case == {}", self.number_as(label, ty)?));
        Ok(format!(
            "case if {}",
            labels.iter().map(test).collect::<Outcome<Vec<_>>>()?.join(" || ")
        ))
    }
}
