//! Questions about a program that several passes ask.

use shared::Span;

use super::library;
use super::{
    Expr, FuncId, Kind, Op, Program, RecordId, Role, Storage, Type, VarId, expressions,
    rewrite_expressions,
};

impl Program {
    pub fn function(&self, name: &str) -> Option<FuncId> {
        self.funcs
            .enumerate()
            .find(|(_, func)| func.role == Role::Function && func.name == name)
            .map(|(id, _)| id)
    }

    pub fn var(&self, var: VarId, span: Span) -> Expr {
        Expr::leaf(Kind::Var(var), self.vars[var].ty.clone(), span)
    }

    /// Every expression at any depth, in functions, actions and the first values of globals.
    pub fn expressions(&self) -> Vec<&Expr> {
        let mut found: Vec<&Expr> =
            self.funcs.enumerate().flat_map(|(_, func)| expressions(&func.body)).collect();
        for init in self.vars.enumerate().filter_map(|(_, var)| var.init.as_ref()) {
            init.walk(&mut |expr| found.push(expr));
        }
        found
    }

    /// Visits every expression, inner ones first.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        for func in self.funcs.iter_mut() {
            rewrite_expressions(&mut func.body, visit);
            if let Role::ParserAction { result, first, .. } = &mut func.role {
                result.iter_mut().chain(first).for_each(|value| value.rewrite(visit));
            }
        }
        self.vars
            .iter_mut()
            .filter_map(|var| var.init.as_mut())
            .for_each(|init| init.rewrite(visit));
    }

    pub fn uses_library(&self, names: &[&str]) -> bool {
        self.expressions().iter().any(|expr| expr.is_library(names))
    }

    /// The `%union`, when there is one.
    pub fn value_union(&self) -> Option<RecordId> {
        match self.vars[self.yylval?].ty {
            Type::Record(record) if self.records[record].name == "YYSTYPE" => Some(record),
            _ => None,
        }
    }

    /// The slot that holds this value, or the array or pointer that it is an element of.
    pub fn home(&self, expr: &Expr) -> Option<VarId> {
        match expr.kind {
            Kind::Call(func) => Some(self.funcs[func].result),
            Kind::Index | Kind::Deref | Kind::Offset | Kind::Address | Kind::Convert => {
                self.home(&expr.args[0])
            }
            Kind::Assign | Kind::Update { .. } | Kind::Realloc => self.home(&expr.args[0]),
            _ if expr.is_library(&library::RETURN_FIRST) => self.home(&expr.args[0]),
            _ => expr.slot(),
        }
    }

    pub fn is_global(&self, expr: &Expr) -> bool {
        matches!(expr.kind, Kind::Var(var) if self.vars[var].storage == Storage::Global)
    }

    /// The value of an integer constant expression.
    pub fn constant(&self, expr: &Expr) -> Option<i128> {
        let number = expr.ty.number().filter(|number| !number.is_float())?;
        let arg = |index: usize| self.constant(&expr.args[index]);
        let value = match &expr.kind {
            Kind::Int { value, .. } => *value,
            Kind::Char(byte) => i128::from(*byte),
            Kind::SizeOf(ty) => self.size_of(ty)?.into(),
            Kind::Const(id) => self.constant(&self.consts[*id].value)?,
            Kind::Convert => arg(0)?,
            Kind::Negate => -arg(0)?,
            Kind::Complement => !arg(0)?,
            Kind::Not => Op::Eq.apply(arg(0)?, 0)?,
            Kind::Binary(op) => op.apply(arg(0)?, arg(1)?)?,
            Kind::And => (arg(0)? != 0 && arg(1)? != 0).into(),
            Kind::Or => (arg(0)? != 0 || arg(1)? != 0).into(),
            Kind::Choice => arg(if arg(0)? != 0 { 1 } else { 2 })?,
            _ => return None,
        };
        Some(number.wrap(value))
    }

    /// The bytes of a string literal, or of a constant that names one.
    pub fn literal<'a>(&'a self, expr: &'a Expr) -> Option<&'a [u8]> {
        match &expr.kind {
            Kind::Str(bytes) => Some(bytes),
            Kind::Const(id) => self.literal(&self.consts[*id].value),
            _ => None,
        }
    }

    pub fn size_of(&self, ty: &Type) -> Option<u64> {
        self.layout(ty).map(|(size, _)| size)
    }

    /// Size and alignment.
    fn layout(&self, ty: &Type) -> Option<(u64, u64)> {
        match ty {
            Type::Number(number) => Some((number.bytes(), number.bytes())),
            Type::Pointer(_) => Some((8, 8)),
            Type::Array(element, length) => {
                let (size, align) = self.layout(element)?;
                Some((size.checked_mul(length.as_ref()?.value)?, align))
            }
            Type::Record(record) => {
                self.record_layout(*record).map(|(_, size, align)| (size, align))
            }
            _ => None,
        }
    }

    /// Where each member starts.
    pub fn offsets(&self, record: RecordId) -> Option<Vec<u64>> {
        self.record_layout(record).map(|(offsets, ..)| offsets)
    }

    fn record_layout(&self, record: RecordId) -> Option<(Vec<u64>, u64, u64)> {
        let record = &self.records[record];
        let (mut offsets, mut end, mut widest) = (Vec::new(), 0u64, 1);
        for member in &record.members {
            let (size, align) = match &self.vars[*member].ty {
                Type::Array(element, None) => (0, self.layout(element)?.1),
                other => self.layout(other)?,
            };
            let offset = if record.is_union { 0 } else { end.checked_next_multiple_of(align)? };
            offsets.push(offset);
            end = end.max(offset.checked_add(size)?);
            widest = widest.max(align);
        }
        Some((offsets, end.checked_next_multiple_of(widest)?, widest))
    }
}

impl Expr {
    /// Whether this node itself changes anything, or may.
    pub fn acts(&self) -> bool {
        match self.kind {
            Kind::Assign | Kind::Update { .. } | Kind::Call(_) | Kind::CallPointer => true,
            Kind::Library(name) => !library::is_pure(name),
            _ => false,
        }
    }

    pub fn is_pure(&self) -> bool {
        !self.any(&Expr::acts)
    }

    /// The expressions that this one may take its value from.
    pub fn sources(&self) -> Vec<&Expr> {
        match self.kind {
            Kind::Choice => [self.args[1].sources(), self.args[2].sources()].concat(),
            Kind::Comma => self.args[1].sources(),
            Kind::Assign | Kind::Update { .. } => self.args[0].sources(),
            Kind::Convert if self.ty.is_pointer() => self.args[0].sources(),
            _ if self.is_library(&library::RETURN_FIRST) => self.args[0].sources(),
            _ => vec![self],
        }
    }

    /// The places that this node assigns, or has a library function fill.
    pub fn written(&self) -> Vec<&Expr> {
        match self.kind {
            Kind::Assign | Kind::Update { .. } => vec![&self.args[0]],
            _ => self.filled(),
        }
    }

    /// The arguments through which a library function writes.
    pub fn filled(&self) -> Vec<&Expr> {
        let Kind::Library(name) = self.kind else { return Vec::new() };
        self.args
            .iter()
            .enumerate()
            .filter(|(index, _)| library::writes(name, *index))
            .map(|(_, arg)| arg)
            .collect()
    }
}
