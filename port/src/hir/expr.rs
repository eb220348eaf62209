//! Typed expressions. Every implicit conversion is a node.

use shared::Span;

use super::{ConstId, FuncId, Number, Type, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Shl,
    Shr,
    BitAnd,
    BitOr,
    BitXor,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Op {
    const SYMBOLS: [(Op, &'static str); 16] = [
        (Op::Add, "+"),
        (Op::Sub, "-"),
        (Op::Mul, "*"),
        (Op::Div, "/"),
        (Op::Rem, "%"),
        (Op::Shl, "<<"),
        (Op::Shr, ">>"),
        (Op::BitAnd, "&"),
        (Op::BitOr, "|"),
        (Op::BitXor, "^"),
        (Op::Eq, "=="),
        (Op::Ne, "!="),
        (Op::Lt, "<"),
        (Op::Le, "<="),
        (Op::Gt, ">"),
        (Op::Ge, ">="),
    ];

    pub fn from_symbol(symbol: &str) -> Option<Op> {
        Op::SYMBOLS.iter().find(|(_, known)| *known == symbol).map(|(op, _)| *op)
    }

    /// The same in C and Rust.
    pub fn symbol(self) -> &'static str {
        Op::SYMBOLS[self as usize].1
    }

    pub fn compares(self) -> bool {
        matches!(self, Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge)
    }

    /// The comparison that holds when this one does not, NaN aside.
    pub fn negated(self) -> Op {
        match self {
            Op::Eq => Op::Ne,
            Op::Ne => Op::Eq,
            Op::Lt => Op::Ge,
            Op::Ge => Op::Lt,
            Op::Gt => Op::Le,
            Op::Le => Op::Gt,
            other => other,
        }
    }

    /// The result on integers, where it has one.
    pub fn apply(self, left: i128, right: i128) -> Option<i128> {
        let shift = || u32::try_from(right).ok().filter(|bits| *bits < 64);
        Some(match self {
            Op::Add => left.checked_add(right)?,
            Op::Sub => left.checked_sub(right)?,
            Op::Mul => left.checked_mul(right)?,
            Op::Div => left.checked_div(right)?,
            Op::Rem => left.checked_rem(right)?,
            Op::Shl => left << shift()?,
            Op::Shr => left >> shift()?,
            Op::BitAnd => left & right,
            Op::BitOr => left | right,
            Op::BitXor => left ^ right,
            Op::Eq => (left == right).into(),
            Op::Ne => (left != right).into(),
            Op::Lt => (left < right).into(),
            Op::Le => (left <= right).into(),
            Op::Gt => (left > right).into(),
            Op::Ge => (left >= right).into(),
        })
    }
}

/// The variables that lex and yacc provide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Builtin {
    Text,
    Length,
    Line,
    Start,
    Errors,
    Lookahead,
    /// A member of a location, as in `@1.first_line`.
    Location(String),
}

/// What a node is. The comments list its `args`.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Int {
        value: i128,
        hex: bool,
    },
    /// In Rust's spelling.
    Float(String),
    Char(u8),
    Str(Vec<u8>),
    Null,
    SizeOf(Type),
    Const(ConstId),
    Token(String),
    StartCondition(String),
    Var(VarId),
    /// `$$`, `$1` and the like, with the `%union` member (or the only value type) that it has.
    Value {
        name: String,
        slot: VarId,
    },
    Builtin(Builtin),
    /// `stdin`, `stdout` or `stderr`.
    Stream(&'static str),
    Function(FuncId),
    /// A function of the C library, not called but named.
    LibraryFunction(&'static str),
    /// record
    Member(VarId),
    /// pointer or array, index
    Index,
    /// pointer
    Deref,
    /// place
    Address,
    /// pointer or array, distance
    Offset,
    /// pointer, pointer
    Distance,
    /// operand
    Convert,
    /// operand
    Negate,
    /// operand
    Complement,
    /// condition
    Not,
    /// left, right
    Binary(Op),
    /// left, right
    And,
    /// left, right
    Or,
    /// condition, then, else
    Choice,
    /// first, second
    Comma,
    /// place, value
    Assign,
    /// place, value. `++x` is `x += 1`; the value has the type in which the operation is done.
    Update {
        op: Op,
        postfix: bool,
    },
    /// arguments
    Call(FuncId),
    /// pointer, arguments
    CallPointer,
    /// arguments
    Library(&'static str),
    /// number of elements
    Alloc,
    /// the value of a new block
    New,
    /// pointer, number of elements
    Realloc,
    /// the elements of an array, in order
    Elements,
    /// the values of these members
    Members(Vec<VarId>),
    /// The value that C gives a static variable.
    Zero,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    pub args: Vec<Expr>,
    pub ty: Type,
    pub span: Span,
}

/// Whether two expressions are spelled alike, wherever they stand.
impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.args == other.args
    }
}

impl Expr {
    pub fn new(kind: Kind, args: Vec<Expr>, ty: Type, span: Span) -> Expr {
        Expr { kind, args, ty, span }
    }

    pub fn leaf(kind: Kind, ty: Type, span: Span) -> Expr {
        Expr::new(kind, Vec::new(), ty, span)
    }

    pub fn int(value: i128, span: Span) -> Expr {
        Expr::leaf(Kind::Int { value, hex: false }, Type::INT, span)
    }

    pub fn assign(place: Expr, value: Expr) -> Expr {
        let (ty, span) = (place.ty.clone(), value.span);
        Expr::new(Kind::Assign, vec![place, value], ty, span)
    }

    /// This as a value of type `ty`, with no question asked.
    pub fn converted(self, ty: Type) -> Expr {
        let span = self.span;
        if self.ty == ty { self } else { Expr::new(Kind::Convert, vec![self], ty, span) }
    }

    /// The expression under any conversions.
    pub fn unconverted(&self) -> &Expr {
        if self.kind == Kind::Convert { self.args[0].unconverted() } else { self }
    }

    /// The expression under conversions between integers that keep its value.
    pub fn unwidened(&self) -> &Expr {
        let Kind::Convert = self.kind else { return self };
        let inner = &self.args[0];
        match (inner.ty.number(), self.ty.number()) {
            (Some(from), Some(to))
                if from < to && !to.is_float() && (from.is_unsigned() || !to.is_unsigned()) =>
            {
                if from.bytes() < to.bytes() || from == Number::Bool {
                    inner.unwidened()
                } else {
                    self
                }
            }
            // The scanner's counts are `int` in C only by custom.
            _ if matches!(inner.kind, Kind::Builtin(_)) && self.ty == Type::INT => inner,
            _ => self,
        }
    }

    pub fn is_library(&self, names: &[&str]) -> bool {
        matches!(self.kind, Kind::Library(name) if names.contains(&name))
    }

    /// Visits this and all under it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.args.iter().for_each(|arg| arg.walk(visit));
    }

    /// Visits this and all under it, children first.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.args.iter_mut().for_each(|arg| arg.rewrite(visit));
        visit(self);
    }

    pub fn any(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.args.iter().any(|arg| arg.any(test))
    }

    pub fn mentions(&self, var: VarId) -> bool {
        self.any(&|expr| expr.kind == Kind::Var(var))
    }

    /// The variable, member or semantic value that this names.
    pub fn slot(&self) -> Option<VarId> {
        match self.kind {
            Kind::Var(slot) | Kind::Member(slot) | Kind::Value { slot, .. } => Some(slot),
            _ => None,
        }
    }

    pub fn is_place(&self) -> bool {
        self.slot().is_some() || matches!(self.kind, Kind::Index | Kind::Deref | Kind::Builtin(_))
    }

    /// The pointer or array that this is an offset from.
    pub fn without_offset(&self) -> &Expr {
        if self.kind == Kind::Offset { self.args[0].without_offset() } else { self }
    }

    /// The variable or value that this place is a part of, unless it is reached through a pointer.
    pub fn whole(&self) -> &Expr {
        match self.kind {
            Kind::Member(_) => self.args[0].whole(),
            Kind::Index | Kind::Deref if self.args[0].ty.is_array() => self.args[0].whole(),
            _ => self,
        }
    }

    /// The expression from which this place is reached, through pointers or not.
    pub fn root(&self) -> &Expr {
        match self.kind {
            Kind::Member(_)
            | Kind::Index
            | Kind::Deref
            | Kind::Offset
            | Kind::Address
            | Kind::Convert => self.args[0].root(),
            _ => self,
        }
    }
}
