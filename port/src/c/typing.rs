//! C's typing rules: each function builds one kind of node, with its conversions.

use shared::Span;

use crate::hir::{Expr, Kind, Number, Op, Program, Type};
use crate::problem::{Outcome, unsupported};

const FIX_THE_C: &str = "correct the C, which a compiler would reject or warn of";

fn is_null(expr: &Expr) -> bool {
    matches!(expr.unconverted().kind, Kind::Null | Kind::Int { value: 0, .. } | Kind::Char(0))
}

/// `expr` as assignment, or a cast, would convert it to `ty`.
pub fn convert(program: &Program, expr: Expr, ty: &Type) -> Expr {
    if ty.is_pointer() {
        if is_null(&expr) {
            return Expr::leaf(Kind::Null, ty.clone(), expr.span);
        }
        if expr.is_library(&["malloc", "calloc", "realloc"]) && !ty.is_void_pointer() {
            return allocation(program, expr, ty);
        }
        if expr.ty.decayed() == *ty {
            return expr;
        }
    }
    if expr.kind == Kind::Null && ty.number().is_some() {
        return Expr::int(0, expr.span).converted(ty.clone());
    }
    expr.converted(ty.clone())
}

/// Turns a number of bytes into a number of elements.
fn allocation(program: &Program, call: Expr, ty: &Type) -> Expr {
    let (is_calloc, is_realloc) = (call.is_library(&["calloc"]), call.is_library(&["realloc"]));
    let Expr { mut args, span, .. } = call;
    let mut bytes = args.pop().unwrap_or(Expr::int(0, span));
    if let Some(count) = args.pop_if(|_| is_calloc) {
        bytes = Expr::new(Kind::Binary(Op::Mul), vec![count, bytes], Type::SIZE, span);
    }
    let count = elements(program, bytes, ty.target().unwrap_or(&Type::CHAR));
    match args.pop().filter(|_| is_realloc) {
        Some(old) => {
            Expr::new(Kind::Realloc, vec![convert(program, old, ty), count], ty.clone(), span)
        }
        None => Expr::new(Kind::Alloc, vec![count], ty.clone(), span),
    }
}

/// How many elements `bytes` is meant to hold.
pub fn elements(program: &Program, bytes: Expr, element: &Type) -> Expr {
    let span = bytes.span;
    let size = program.size_of(element).unwrap_or(1).max(1);
    // `sizeof(struct node *)` is a common slip for `sizeof(struct node)`.
    let is_unit = |expr: &Expr| match &expr.unconverted().kind {
        Kind::SizeOf(ty) => {
            program.size_of(ty) == Some(size) || ty.is_pointer() && !element.is_char()
        }
        _ => false,
    };
    let number = |value: u64| Expr::int(value.into(), span).converted(Type::SIZE);
    let whole = bytes.unconverted();
    let is_record = matches!(element, Type::Record(_));
    match (&whole.kind, &whole.args[..]) {
        _ if is_unit(whole) => number(1),
        (Kind::Binary(Op::Mul), [count, unit] | [unit, count]) if is_unit(unit) => count.clone(),
        (Kind::Binary(Op::Add), [unit, _]) if is_record && is_unit(unit) => number(1),
        _ if size == 1 => bytes,
        _ => match program.constant(&bytes).and_then(|bytes| u64::try_from(bytes).ok()) {
            Some(bytes) => number(bytes.div_ceil(size)),
            None => Expr::new(Kind::Binary(Op::Div), vec![bytes, number(size)], Type::SIZE, span),
        },
    }
}

pub fn condition(expr: Expr) -> Expr {
    expr.converted(Type::BOOL)
}

fn number_of(expr: &Expr) -> Outcome<Number> {
    expr.ty
        .number()
        .map_or_else(|| unsupported(expr.span, "a number is needed here", FIX_THE_C), Ok)
}

fn common(left: &Expr, right: &Expr) -> Outcome<Type> {
    Ok(Type::Number(number_of(left)?.max(number_of(right)?).promoted()))
}

pub fn promote(expr: Expr) -> Outcome<Expr> {
    let ty = Type::Number(number_of(&expr)?.promoted());
    Ok(expr.converted(ty))
}

pub fn offset(pointer: Expr, distance: Expr, span: Span) -> Expr {
    let ty = pointer.ty.decayed();
    Expr::new(Kind::Offset, vec![pointer, distance], ty, span)
}

pub fn negate(operand: Expr, span: Span) -> Outcome<Expr> {
    let operand = promote(operand)?;
    let ty = operand.ty.clone();
    Ok(Expr::new(Kind::Negate, vec![operand], ty, span))
}

pub fn binary(program: &Program, op: Op, left: Expr, right: Expr, span: Span) -> Outcome<Expr> {
    let is_pointer = |expr: &Expr| expr.ty.decayed().is_pointer();
    let node = |left, right, ty| Ok(Expr::new(Kind::Binary(op), vec![left, right], ty, span));
    match (op, is_pointer(&left), is_pointer(&right)) {
        (Op::Add, true, false) => Ok(offset(left, promote(right)?, span)),
        (Op::Add, false, true) => Ok(offset(right, promote(left)?, span)),
        (Op::Sub, true, false) => {
            Ok(offset(left, negate(right.converted(Type::LONG), span)?, span))
        }
        (Op::Sub, true, true) => Ok(Expr::new(Kind::Distance, vec![left, right], Type::LONG, span)),
        (Op::Eq | Op::Ne, ..)
            if is_pointer(&left) && is_null(&right) || is_pointer(&right) && is_null(&left) =>
        {
            let is_set = condition(if is_null(&right) { left } else { right });
            Ok(if op == Op::Ne {
                is_set
            } else {
                Expr::new(Kind::Not, vec![is_set], Type::BOOL, span)
            })
        }
        (Op::Eq | Op::Ne, ..)
            if left.ty.is_text() && right.ty.is_char()
                || left.ty.is_char() && right.ty.is_text() =>
        {
            node(
                convert(program, left, &Type::text()),
                convert(program, right, &Type::text()),
                Type::BOOL,
            )
        }
        (_, true, true) if op.compares() => {
            let right = convert(program, right, &left.ty.decayed());
            node(left, right, Type::BOOL)
        }
        (Op::Shl | Op::Shr, ..) => {
            let left = promote(left)?;
            let ty = left.ty.clone();
            node(left, promote(right)?, ty)
        }
        _ => {
            let ty = common(&left, &right)?;
            let result = if op.compares() { Type::BOOL } else { ty.clone() };
            node(left.converted(ty.clone()), right.converted(ty), result)
        }
    }
}

pub fn choice(
    program: &Program,
    test: Expr,
    then: Expr,
    otherwise: Expr,
    span: Span,
) -> Outcome<Expr> {
    let ty = match (then.ty.decayed(), otherwise.ty.decayed()) {
        (one, other) if one == other => one,
        (Type::Number(_), Type::Number(_)) => common(&then, &otherwise)?,
        (Type::Void, _) | (_, Type::Void) => Type::Void,
        (one, other) => {
            if is_null(&then) {
                other
            } else {
                one
            }
        }
    };
    let args = vec![condition(test), convert(program, then, &ty), convert(program, otherwise, &ty)];
    Ok(Expr::new(Kind::Choice, args, ty, span))
}

/// The scanner's counts are read through a conversion, which an assignment to them leaves out.
fn assignable(place: Expr) -> Outcome<Expr> {
    match place.unconverted() {
        inner if matches!(inner.kind, Kind::Builtin(_)) => Ok(inner.clone()),
        _ if place.is_place() && !place.ty.is_array() => Ok(place),
        _ => unsupported(place.span, "this cannot be assigned to", FIX_THE_C),
    }
}

pub fn assign(program: &Program, place: Expr, value: Expr, span: Span) -> Outcome<Expr> {
    let place = assignable(place)?;
    let value = convert(program, value, &place.ty);
    Ok(Expr { span, ..Expr::assign(place, value) })
}

pub fn update(op: Op, postfix: bool, place: Expr, value: Expr, span: Span) -> Outcome<Expr> {
    let place = assignable(place)?;
    let value = if place.ty.is_pointer() || matches!(op, Op::Shl | Op::Shr) {
        promote(value)?
    } else {
        let ty = common(&place, &value)?;
        value.converted(ty)
    };
    let ty = place.ty.clone();
    Ok(Expr::new(Kind::Update { op, postfix }, vec![place, value], ty, span))
}

pub fn index(base: Expr, index: Expr, span: Span) -> Outcome<Expr> {
    let (base, index) = if index.ty.target().is_some() { (index, base) } else { (base, index) };
    match base.ty.target().cloned() {
        Some(ty) => Ok(Expr::new(Kind::Index, vec![base, promote(index)?], ty, span)),
        None => unsupported(base.span, "this is neither an array nor a pointer", FIX_THE_C),
    }
}

/// `*(p + i)` becomes `p[i]`, `*array` becomes `array[0]`, and `*&x` becomes `x`.
pub fn deref(mut pointer: Expr, span: Span) -> Outcome<Expr> {
    let Some(ty) = pointer.ty.decayed().target().cloned() else {
        return unsupported(pointer.span, "this is not a pointer", FIX_THE_C);
    };
    Ok(match pointer.kind {
        _ if matches!(ty, Type::Function(_)) => pointer,
        Kind::Offset => Expr::new(Kind::Index, pointer.args, ty, span),
        Kind::Address => pointer.args.remove(0),
        _ if pointer.ty.is_array() || ty.is_char() => {
            Expr::new(Kind::Index, vec![pointer, Expr::int(0, span)], ty, span)
        }
        _ => Expr::new(Kind::Deref, vec![pointer], ty, span),
    })
}

/// `&p[i]` becomes `p + i`, and `&*p` becomes `p`. The address of a string is taken for the string,
/// as in `scanf("%s", &name)`.
pub fn address(mut place: Expr, span: Span) -> Outcome<Expr> {
    let ty = place.ty.clone().pointer();
    Ok(match place.kind {
        Kind::Function(_) | Kind::LibraryFunction(_) => place,
        _ if place.ty.is_array() => place,
        Kind::Index => Expr::new(Kind::Offset, place.args, ty, span),
        Kind::Deref => place.args.remove(0),
        _ if place.is_place() => Expr::new(Kind::Address, vec![place], ty, span),
        _ => {
            return unsupported(span, "this has no address", "store the value in a variable first");
        }
    })
}
