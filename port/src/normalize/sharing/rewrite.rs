//! Rewrites every use of the shared slots. Each step fails on a use that a pointer to a whole
//! buffer cannot serve, such as pointing into the middle of one.

use super::{Slots, comparisons, is_given};
use crate::analysis::flows;
use crate::c::{format, typing};
use crate::hir::{
    Builtin, Expr, Kind, Op, Program, Record, Role, Stmt, StmtKind, Storage, Trivia, Type, Var,
    VarId, library,
};

pub fn share(old: &Program, slots: &Slots) -> Option<Program> {
    let mut new = old.clone();
    let record = new.records.push(Record { name: "buffer".into(), ..Record::default() });
    let ty = Type::Array(Box::new(Type::CHAR), None);
    let comment = "// In C several pointers lead to this string.".into();
    let text = new.vars.push(Var {
        comments: vec![Trivia::Comment { text: comment, trailing: false }],
        ..Var::new("text", ty, Storage::Member(record), Default::default())
    });
    new.records[record].members.push(text);
    let mut it = Rewriter {
        old,
        new,
        slots,
        buffer: Type::Record(record),
        text,
        is_compared: false,
        has_nulls: flows(old)
            .iter()
            .any(|it| slots.contains(&it.to) && it.value.kind == Kind::Null),
        literals: Vec::new(),
    };
    it.is_compared = comparisons(old).iter().flat_map(|it| &it.args).any(|side| it.is_shared(side));
    for slot in slots {
        let var = &old.vars[*slot];
        let is_variable = matches!(var.storage, Storage::Global | Storage::Local(_));
        (is_variable || var.ty.holds_text_pointers()).then_some(())?;
        it.new.vars[*slot].ty = it.retyped(&var.ty)?;
    }
    for (id, var) in old.vars.enumerate() {
        if let Some(value) = &var.init {
            it.new.vars[id].init = Some(it.stored(id, &var.ty, value)?);
        }
    }
    for (id, func) in old.funcs.enumerate() {
        let mut func = func.clone();
        it.block(&mut func.body, func.result)?;
        if let Role::ParserAction { result, first, .. } = &mut func.role {
            for value in result.iter_mut().chain(first) {
                if it.is_shared(value) {
                    *value = it.pointer(value)?;
                }
            }
        }
        it.new.funcs[id] = func;
    }
    Some(it.new)
}

struct Rewriter<'a> {
    old: &'a Program,
    new: Program,
    slots: &'a Slots,
    buffer: Type,
    /// The one member of a buffer.
    text: VarId,
    is_compared: bool,
    has_nulls: bool,
    /// gcc gives equal literals one address, so where addresses are compared each has one buffer.
    literals: Vec<(Vec<u8>, VarId)>,
}

impl Rewriter<'_> {
    fn retyped(&self, ty: &Type) -> Option<Type> {
        match ty {
            Type::Pointer(_) if ty.is_text() => Some(self.buffer.clone().pointer()),
            _ if ty.is_text() => Some(self.buffer.clone()),
            Type::Array(element, length) => {
                Some(Type::Array(Box::new(self.retyped(element)?), *length))
            }
            _ => None,
        }
    }

    fn is_shared(&self, expr: &Expr) -> bool {
        (expr.is_place() || matches!(expr.kind, Kind::Call(_) | Kind::Assign))
            && expr.ty.is_text()
            && self.old.home(expr).is_some_and(|home| self.slots.contains(&home))
    }

    fn block(&mut self, body: &mut [Stmt], result: VarId) -> Option<()> {
        let vars = &self.old.vars;
        for stmt in body {
            let slot = match stmt.kind {
                StmtKind::Declare(var, _) => Some(var),
                StmtKind::Return(_) => Some(result),
                _ => None,
            };
            let is_statement = matches!(stmt.kind, StmtKind::Expr(_));
            let (exprs, blocks) = stmt.parts_mut();
            for expr in exprs {
                *expr = match slot {
                    Some(slot) => self.stored(slot, &vars[slot].ty, expr)?,
                    None if is_statement && self.is_shared(expr) => self.pointer(expr)?,
                    None => self.value(expr)?,
                };
            }
            blocks.into_iter().try_for_each(|block| self.block(block, result))?;
        }
        Some(())
    }

    /// `value` for `slot`, or for an element of it, whose type was `ty`.
    fn stored(&mut self, slot: VarId, ty: &Type, value: &Expr) -> Option<Expr> {
        if !self.slots.contains(&slot) {
            return self.value(value);
        }
        match (&value.kind, ty) {
            (_, Type::Pointer(_)) => self.pointer(value),
            (Kind::Zero, _) => Some(Expr::leaf(Kind::Zero, self.retyped(ty)?, value.span)),
            _ if ty.is_text() => self.buffer_of(value),
            (Kind::Elements, Type::Array(element, _)) => {
                let args = value.args.iter().map(|it| self.stored(slot, element, it));
                let args = args.collect::<Option<_>>()?;
                Some(Expr::new(Kind::Elements, args, self.retyped(ty)?, value.span))
            }
            _ => None,
        }
    }

    fn buffer_of(&mut self, text: &Expr) -> Option<Expr> {
        let (members, args) = (Kind::Members(vec![self.text]), vec![self.value(text)?]);
        Some(Expr::new(members, args, self.buffer.clone(), text.span))
    }

    /// The expression with the type that it had.
    fn value(&mut self, expr: &Expr) -> Option<Expr> {
        let with = |args| Some(Expr::new(expr.kind.clone(), args, expr.ty.clone(), expr.span));
        let has_shared = expr.args.iter().any(|arg| self.is_shared(arg));
        match &expr.kind {
            _ if self.is_shared(expr) => {
                let buffer = typing::deref(self.pointer(expr)?, expr.span).ok()?;
                let ty = if expr.ty.is_array() { &expr.ty } else { &self.new.vars[self.text].ty };
                Some(Expr::new(Kind::Member(self.text), vec![buffer], ty.clone(), expr.span))
            }
            Kind::Convert | Kind::Binary(Op::Eq | Op::Ne)
                if has_shared && expr.ty == Type::BOOL =>
            {
                with(expr.args.iter().map(|arg| self.pointer(arg)).collect::<Option<_>>()?)
            }
            Kind::Address | Kind::Update { .. } | Kind::Realloc if has_shared => None,
            Kind::Function(func) => {
                let func = &self.old.funcs[*func];
                let mut own = func.params.iter().chain([&func.result]);
                own.all(|slot| !self.slots.contains(slot)).then(|| expr.clone())
            }
            _ if expr.slot().is_some_and(|slot| self.slots.contains(&slot)) => None,
            _ => with(self.operands(expr)?),
        }
    }

    fn operands(&mut self, expr: &Expr) -> Option<Vec<Expr>> {
        let old = self.old;
        let slots = match &expr.kind {
            Kind::Call(func) => &old.funcs[*func].params[..],
            Kind::Members(members) => members,
            _ => &[],
        };
        let format = format::position(expr);
        let operand = |(index, arg): (usize, &Expr)| match slots.get(index) {
            Some(slot) => self.stored(*slot, &old.vars[*slot].ty, arg),
            None if format.is_some_and(|format| index > format) => self.printed(arg),
            None => self.value(arg),
        };
        expr.args.iter().enumerate().map(operand).collect()
    }

    /// glibc prints a null pointer as `(null)`.
    fn printed(&mut self, arg: &Expr) -> Option<Expr> {
        let text = self.value(arg)?;
        if !(self.has_nulls && self.is_shared(arg) && arg.ty.is_pointer() && arg.is_pure()) {
            return Some(text);
        }
        let null = Expr::leaf(Kind::Str(b"(null)".to_vec()), Type::text(), arg.span);
        let args = vec![typing::condition(self.pointer(arg)?), text, null];
        Some(Expr::new(Kind::Choice, args, Type::text(), arg.span))
    }

    /// A shared slot, or an element of one, with its new type.
    fn place(&mut self, expr: &Expr) -> Option<Expr> {
        let args = match &expr.kind {
            Kind::Index => vec![self.place(&expr.args[0])?, self.value(&expr.args[1])?],
            _ => expr.slot().and_then(|_| self.operands(expr))?,
        };
        Some(Expr::new(expr.kind.clone(), args, self.retyped(&expr.ty)?, expr.span))
    }

    /// The string as a pointer to its buffer.
    fn pointer(&mut self, text: &Expr) -> Option<Expr> {
        let ty = self.buffer.clone().pointer();
        let node = |kind, args| Some(Expr::new(kind, args, ty.clone(), text.span));
        let is_fresh = |it: &Expr| it.kind == Kind::Alloc || it.is_library(&["strdup", "strndup"]);
        let is_outside = text.kind == Kind::Builtin(Builtin::Text)
            || text.is_place() && self.old.home(text).is_some_and(|it| is_given(self.old, it));
        let literal = self.old.literal(text);
        match (&text.kind, &text.args[..]) {
            (Kind::Null | Kind::Zero, _) => node(Kind::Null, Vec::new()),
            (Kind::Alloc, [size]) if size.is_pure() => {
                node(Kind::Alloc, vec![Expr::int(1, text.span)])
            }
            (Kind::Choice, [test, then, otherwise]) => node(
                Kind::Choice,
                vec![self.value(test)?, self.pointer(then)?, self.pointer(otherwise)?],
            ),
            (Kind::Comma, [first, second]) => {
                node(Kind::Comma, vec![self.value(first)?, self.pointer(second)?])
            }
            (Kind::Assign, [place, value]) => {
                node(Kind::Assign, vec![self.place(place)?, self.pointer(value)?])
            }
            (Kind::Call(_), _) => node(text.kind.clone(), self.operands(text)?),
            _ if self.is_shared(text) && text.ty.is_array() => {
                typing::address(self.place(text)?, text.span).ok()
            }
            _ if self.is_shared(text) => self.place(text),
            (_, [target, ..]) if text.is_library(&library::RETURN_FIRST) && !is_fresh(target) => {
                target.is_pure().then_some(())?;
                node(Kind::Comma, vec![self.value(text)?, self.pointer(target)?])
            }
            _ if self.is_compared && !is_fresh(text.sources()[0]) => self.literal(literal?, text),
            _ if literal.is_some() || is_outside || is_fresh(text.sources()[0]) => {
                node(Kind::New, vec![self.buffer_of(text)?])
            }
            _ => None,
        }
    }

    fn literal(&mut self, bytes: &[u8], text: &Expr) -> Option<Expr> {
        let known = self.literals.iter().find(|(known, _)| known == bytes).map(|(_, var)| *var);
        let var = match known {
            Some(var) => var,
            None => {
                let var = Var::new("literal", self.buffer.clone(), Storage::Global, text.span);
                let init = Some(self.buffer_of(text)?);
                let var = self.new.vars.push(Var { init, ..var });
                self.literals.push((bytes.to_vec(), var));
                var
            }
        };
        typing::address(self.new.var(var, text.span), text.span).ok()
    }
}
