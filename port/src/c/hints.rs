//! Types that C leaves open and its use settles: what a `void *` points to, and the parameters in
//! `double (*f)()`. The program is read again with them in place.

use shared::Span;

use crate::hir::{Expr, Kind, Length, Program, StmtKind, Type, VarId, statements};

#[derive(Debug, Default)]
pub struct Hints {
    /// By the place where the slot is declared.
    types: Vec<(Span, Type)>,
    /// The functions that only stand for `malloc` and its like, and for which.
    allocators: Vec<(String, &'static str)>,
    /// Where an `int` `yylval` is given a pointer, if it is given nothing else: that worked while
    /// pointers had 32 bits.
    pub pointer_as_value: Option<(Span, Type)>,
}

fn is_open(ty: &Type) -> bool {
    ty.is_void_pointer()
        || ty.is_pointer() && ty.signature().is_some_and(|signature| signature.params.is_none())
}

/// `char *name[20]` is a common slip for `char name[20]`, which works as long as it is used as a
/// string.
fn is_array_of_strings(ty: &Type) -> bool {
    ty.is_array() && ty.target() == Some(&Type::text())
}

fn slot(program: &Program, expr: &Expr) -> Option<VarId> {
    match expr.kind {
        Kind::Call(func) => Some(program.funcs[func].result),
        _ => expr.slot(),
    }
}

impl Hints {
    pub fn settle(&self, declared: Type, span: Span) -> Type {
        let known = self
            .types
            .iter()
            .find(|(at, _)| *at == span && (is_open(&declared) || is_array_of_strings(&declared)));
        known.map_or(declared, |(_, ty)| ty.clone())
    }

    pub fn allocator(&self, name: &str) -> Option<&'static str> {
        self.allocators.iter().find(|(own, _)| own == name).map(|(_, library)| *library)
    }

    /// Whether `program` showed anything new.
    pub fn learn(&mut self, program: &Program) -> bool {
        let allocators = super::allocators::find(program);
        if !allocators.is_empty() {
            self.allocators.extend(allocators);
            self.types.clear();
            return true;
        }
        let mut meetings: Vec<(Option<VarId>, &Expr)> = Vec::new();
        for expr in program.expressions() {
            match &expr.kind {
                Kind::Convert => meetings.push((slot(program, &expr.args[0]), expr)),
                Kind::Assign => {
                    meetings.push((slot(program, &expr.args[0]), expr.args[1].unconverted()))
                }
                Kind::Call(func) => {
                    let params = program.funcs[*func].params.iter().map(|param| Some(*param));
                    meetings.extend(params.zip(expr.args.iter().map(Expr::unconverted)));
                }
                Kind::Members(members) => {
                    meetings.extend(
                        members
                            .iter()
                            .map(|it| Some(*it))
                            .zip(expr.args.iter().map(Expr::unconverted)),
                    );
                }
                _ => {}
            }
        }
        for (_, func) in program.funcs.enumerate() {
            for stmt in statements(&func.body) {
                match &stmt.kind {
                    StmtKind::Return(Some(value)) => {
                        meetings.push((Some(func.result), value.unconverted()))
                    }
                    StmtKind::Declare(var, Some(value)) => {
                        meetings.push((Some(*var), value.unconverted()))
                    }
                    _ => {}
                }
            }
        }

        let is_int = program.yylval.is_some_and(|yylval| program.vars[yylval].ty == Type::INT);
        let assigned = program
            .expressions()
            .into_iter()
            .filter(|it| it.kind == Kind::Assign && it.args[0].slot() == program.yylval);
        let assigned: Vec<&Expr> = assigned.map(|it| it.args[1].unconverted()).collect();
        if let Some(first) = assigned.first().filter(|first| {
            is_int && first.ty.target().is_some() && self.pointer_as_value.is_none()
        }) && assigned
            .iter()
            .all(|value| value.ty.decayed() == first.ty.decayed() || value.slot() == program.yylval)
        {
            self.pointer_as_value = Some((first.span, first.ty.decayed()));
            return true;
        }
        let before = self.types.len();
        for (var, other) in
            meetings.into_iter().filter_map(|(slot, other)| Some((&program.vars[slot?], other)))
        {
            let ty = other.ty.decayed();
            let is_new = !self.types.iter().any(|(at, _)| *at == var.span);
            if is_open(&var.ty) && ty.is_pointer() && !is_open(&ty) && is_new {
                self.types.push((var.span, ty));
            } else if is_array_of_strings(&var.ty)
                && other.kind == Kind::Convert
                && ty.is_text()
                && other.args[0].slot().is_some()
                && is_new
            {
                let length = program.size_of(&var.ty).map(|value| Length { value, name: None });
                self.types.push((var.span, Type::Array(Box::new(Type::CHAR), length)));
            }
        }
        self.types.len() > before
    }
}
