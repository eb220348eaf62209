//! The tree. Names, numerals and strings are borrowed from the source, as written.

use std::ops::Range;

#[derive(Debug, Hash, PartialEq)]
pub struct Spanned<T> {
    pub node: T,
    /// In bytes.
    pub span: Range<usize>,
}

pub fn at<T>(span: Range<usize>, node: T) -> Spanned<T> {
    Spanned { node, span }
}

pub type Name<'a> = Spanned<&'a str>;
pub type Block<'a> = Vec<Spanned<Stat<'a>>>;
pub type Expr<'a> = Spanned<Exp<'a>>;

#[derive(Debug, Hash, PartialEq)]
pub enum Stat<'a> {
    Empty,
    Assign(Vec<Expr<'a>>, Vec<Expr<'a>>),
    Call(Expr<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While(Expr<'a>, Block<'a>),
    Repeat(Block<'a>, Expr<'a>),
    /// The branches with a condition, and the one without.
    If(Vec<(Expr<'a>, Block<'a>)>, Option<Block<'a>>),
    /// The first value, the last, and perhaps the step.
    For(Name<'a>, Vec<Expr<'a>>, Block<'a>),
    ForIn(Vec<Name<'a>>, Vec<Expr<'a>>, Block<'a>),
    /// The names with dots between them, and the one after a colon.
    Function(Vec<Name<'a>>, Option<Name<'a>>, Box<Function<'a>>),
    LocalFunction(Name<'a>, Box<Function<'a>>),
    /// Each name with its attribute.
    Local(Vec<(Name<'a>, Option<Name<'a>>)>, Vec<Expr<'a>>),
    Return(Vec<Expr<'a>>),
}

#[derive(Debug, Hash, PartialEq)]
pub enum Exp<'a> {
    Nil,
    Boolean(bool),
    Numeral(&'a str),
    String(&'a str),
    Varargs,
    Name(&'a str),
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    /// Brackets cut a list of results down to one.
    Bracketed(Box<Expr<'a>>),
    Index(Box<(Expr<'a>, Expr<'a>)>),
    Member(Box<(Expr<'a>, Name<'a>)>),
    Call(Box<Call<'a>>),
    Unary(Unary, Box<Expr<'a>>),
    Binary(Binary, Box<(Expr<'a>, Expr<'a>)>),
}

#[derive(Debug, Hash, PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<Name<'a>>,
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Debug, Hash, PartialEq)]
pub struct Call<'a> {
    pub callee: Expr<'a>,
    pub method: Option<Name<'a>>,
    pub arguments: Vec<Expr<'a>>,
}

#[derive(Debug, Hash, PartialEq)]
pub enum Field<'a> {
    Item(Expr<'a>),
    Named(Name<'a>, Expr<'a>),
    Keyed(Expr<'a>, Expr<'a>),
}

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub enum Unary {
    Minus,
    Not,
    Length,
    Complement,
}

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub enum Binary {
    Or,
    And,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Unequal,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}
