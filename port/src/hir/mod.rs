//! The C program, with names resolved and types known: what the parser makes and every later pass
//! reads.

mod expr;
pub mod library;
mod query;
mod size;
mod stmt;
mod types;

pub use expr::{Builtin, Expr, Kind, Op};
pub use stmt::{
    Case, Loop, Stmt, StmtKind, Trivia, expressions, rewrite_blocks, rewrite_expressions,
    statements,
};
pub use types::{Length, Number, Signature, Type};

use shared::{IdVec, Span, id};

use crate::problem::{Remark, Unsupported};

id!(
    /// A variable, parameter, member or function result.
    pub VarId
);
id!(
    /// A function or action.
    pub FuncId
);
id!(
    /// A struct or union.
    pub RecordId
);
id!(
    /// An enumerator or a `#define`d constant.
    pub ConstId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// Also a `static` local.
    Global,
    Local(FuncId),
    Param(FuncId),
    Member(RecordId),
    Result(FuncId),
    /// `yylval`; without a `%union`, also the slot of every semantic value.
    Yylval,
}

/// A slot: anything that is declared with a type and holds values.
#[derive(Clone, Debug)]
pub struct Var {
    pub name: String,
    pub ty: Type,
    pub storage: Storage,
    pub span: Span,
    /// A global's first value.
    pub init: Option<Expr>,
    /// The comments around a global or member.
    pub comments: Vec<Trivia>,
}

impl Var {
    pub fn new(name: impl Into<String>, ty: Type, storage: Storage, span: Span) -> Var {
        Var { name: name.into(), ty, storage, span, init: None, comments: Vec::new() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Record {
    pub name: String,
    pub is_union: bool,
    pub members: Vec<VarId>,
    /// The record that took this one's members, since pointers are cast between the two.
    pub merged_into: Option<RecordId>,
}

#[derive(Clone, Debug)]
pub struct Const {
    pub name: String,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Function,
    /// `ascii` is set when the rule can match nothing else. A prelude is the code before the first
    /// rule.
    ScannerAction {
        ascii: bool,
        is_eof: bool,
        is_prelude: bool,
    },
    /// `result` is `$$` and `first` is `$1`, where they have a value.
    ParserAction {
        result: Option<Expr>,
        first: Option<Expr>,
        is_midrule: bool,
    },
}

/// A function or an action.
#[derive(Clone, Debug)]
pub struct Func {
    pub name: String,
    pub role: Role,
    pub params: Vec<VarId>,
    pub is_variadic: bool,
    pub result: VarId,
    pub body: Vec<Stmt>,
    pub span: Span,
}

impl Func {
    pub fn is_scanner_action(&self) -> bool {
        matches!(self.role, Role::ScannerAction { .. })
    }

    /// Whether it is a scanner's action or a hand-written `yylex`.
    pub fn returns_tokens(&self) -> bool {
        self.is_scanner_action() || self.name == "yylex"
    }

    pub fn is_parser_action(&self) -> bool {
        matches!(self.role, Role::ParserAction { .. })
    }
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    Trivia(Trivia),
    Record(RecordId),
    Const(ConstId),
    Function(FuncId),
    Unsupported(Unsupported),
}

/// Something at the top level of a file. Its span says in which file and section it belongs.
#[derive(Clone, Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub vars: IdVec<VarId, Var>,
    pub records: IdVec<RecordId, Record>,
    pub consts: IdVec<ConstId, Const>,
    pub funcs: IdVec<FuncId, Func>,
    pub items: Vec<Item>,
    pub remarks: Vec<Remark>,
    /// Expressions, by their spans, that are well typed and yet cannot be translated.
    pub failures: Vec<Unsupported>,
    /// With a grammar.
    pub yylval: Option<VarId>,
    /// The globals that stand for the `%parse-param`s.
    pub parse_params: Vec<VarId>,
    /// With a scanner.
    pub yyin: Option<VarId>,
    pub yyout: Option<VarId>,
}
