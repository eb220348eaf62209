//! The order of a call's arguments. C leaves it open, gcc goes from right to left and Rust from
//! left to right, so an argument is evaluated beforehand where that shows, or where an earlier one
//! borrows what it changes.

use crate::analysis::Pointer;
use crate::hir::{Expr, Kind};
use crate::lower::Needs;
use crate::lower::body::{Body, Hoisted};
use crate::problem::Outcome;
use crate::rust::Code;

impl Body<'_> {
    pub fn hoisted(&self, expr: &Expr) -> Option<Hoisted> {
        self.hoisted.iter().find(|(at, _)| std::ptr::eq(*at, expr)).map(|(_, value)| value.clone())
    }

    pub fn hoisted_value(&self, expr: &Expr) -> Option<Code> {
        if let Hoisted::Value(code) = self.hoisted(expr)? { Some(code) } else { None }
    }

    /// Evaluates `expr` now. From here on it stands for the result.
    pub fn hoist(&mut self, expr: &Expr) -> Outcome<()> {
        let expr = expr.unconverted();
        if self.hoisted(expr).is_some() {
            return Ok(());
        }
        let hoisted = if expr.ty.is_text() {
            let text = self.nullable_text(expr)?;
            Hoisted::Text(self.kept(text))
        } else {
            let value = self.value(expr, self.cx.program.home(expr))?;
            Hoisted::Value(self.temporary("value", &value).code())
        };
        self.hoisted.push((expr, hoisted));
        Ok(())
    }

    /// `borrows_numbers` is set for a formatting macro, which borrows all its arguments.
    pub fn order(&mut self, args: &[Expr], borrows_numbers: bool) -> Outcome<()> {
        if args.iter().all(Expr::is_pure) {
            return Ok(());
        }
        let (program, analysis) = (self.cx.program, self.cx.analysis);
        let accesses: Vec<_> =
            args.iter().map(|arg| analysis.accesses.expr(program, arg)).collect();
        let is_pointer =
            |arg: &Expr| arg.ty.target().is_some() && analysis.pointers.form(arg) != Pointer::Id;
        let is_borrow = |arg: &Expr| {
            is_pointer(arg) || arg.kind == Kind::Address || arg.ty.is_text() && arg.is_pure()
        };
        let is_outside = |it: &Expr| {
            program.is_global(it)
                || matches!(
                    it.kind,
                    Kind::Deref | Kind::Index | Kind::Builtin(_) | Kind::Alloc | Kind::New
                )
        };
        // Of a borrow, only the call that finds its place can be made beforehand.
        let parts = args.iter().enumerate().rev().filter_map(|(index, arg)| {
            let is_found =
                matches!(arg.root().kind, Kind::Call(_)) && arg.root().ty.points_to_data();
            if is_borrow(arg) { is_found.then(|| (index, arg.root())) } else { Some((index, arg)) }
        });
        for (index, arg) in parts {
            let takes_context = |it: &Expr| match it.kind {
                Kind::Call(func) => self.cx.needs_of(func) != Needs::default(),
                _ => it.is_library(&["yylex", "yyparse", "input", "yyinput"]),
            };
            let holds_borrow = |other: &Expr| {
                (borrows_numbers || is_borrow(other) || other.ty.is_stream())
                    && other.any(&is_outside)
            };
            let is_early = (0..index).any(|other| {
                accesses[other].interferes(&accesses[index])
                    && !(args[other].ty.is_array() && args[other].is_pure())
            });
            let clashes = arg.any(&takes_context) && args[..index].iter().any(holds_borrow);
            // A string is read when the call is made, which is after every argument has been
            // evaluated.
            let changes_later = args[index + 1..]
                .iter()
                .zip(&accesses[index + 1..])
                .any(|(other, access)| is_borrow(other) && access.interferes(&accesses[index]));
            if is_early || clashes || changes_later && borrows_numbers {
                self.hoist(arg)?;
            }
        }
        Ok(())
    }
}
