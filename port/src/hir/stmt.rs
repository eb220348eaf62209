//! Statements. Comments and blank lines are statements too, so that they keep their place.

use shared::Span;

use super::{Expr, VarId};
use crate::problem::Unsupported;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trivia {
    BlankLine,
    /// With its delimiters. A trailing comment shares its line with the code before it.
    Comment {
        text: String,
        trailing: bool,
    },
}

/// The statements from one run of `case` labels to the next.
#[derive(Clone, Debug)]
pub struct Case {
    pub values: Vec<Expr>,
    pub is_default: bool,
    pub body: Vec<Stmt>,
}

/// Any of C's three loops. What starts a `for` stands before it.
#[derive(Clone, Debug)]
pub struct Loop {
    pub condition: Option<Expr>,
    pub step: Option<Expr>,
    pub body: Vec<Stmt>,
    pub tests_first: bool,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    Trivia(Trivia),
    Expr(Expr),
    Declare(VarId, Option<Expr>),
    Block(Vec<Stmt>),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Loop(Box<Loop>),
    Switch(Expr, Vec<Case>),
    Break,
    Continue,
    Return(Option<Expr>),
    Goto(String),
    Label(String),
    Unsupported(Unsupported),
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

impl Stmt {
    pub fn expr(expr: Expr) -> Stmt {
        Stmt { span: expr.span, kind: StmtKind::Expr(expr) }
    }

    pub fn is_trivia(&self) -> bool {
        matches!(self.kind, StmtKind::Trivia(_))
    }

    /// The expressions and blocks directly under this statement.
    pub fn parts(&self) -> (Vec<&Expr>, Vec<&Vec<Stmt>>) {
        match &self.kind {
            StmtKind::Expr(expr) => (vec![expr], vec![]),
            StmtKind::Declare(_, value) | StmtKind::Return(value) => {
                (value.iter().collect(), vec![])
            }
            StmtKind::Block(body) => (vec![], vec![body]),
            StmtKind::If(condition, then, otherwise) => (vec![condition], vec![then, otherwise]),
            StmtKind::Loop(it) => (it.condition.iter().chain(&it.step).collect(), vec![&it.body]),
            StmtKind::Switch(value, cases) => {
                (vec![value], cases.iter().map(|case| &case.body).collect())
            }
            _ => (vec![], vec![]),
        }
    }

    pub fn parts_mut(&mut self) -> (Vec<&mut Expr>, Vec<&mut Vec<Stmt>>) {
        match &mut self.kind {
            StmtKind::Expr(expr) => (vec![expr], vec![]),
            StmtKind::Declare(_, value) | StmtKind::Return(value) => {
                (value.iter_mut().collect(), vec![])
            }
            StmtKind::Block(body) => (vec![], vec![body]),
            StmtKind::If(condition, then, otherwise) => (vec![condition], vec![then, otherwise]),
            StmtKind::Loop(it) => {
                (it.condition.iter_mut().chain(&mut it.step).collect(), vec![&mut it.body])
            }
            StmtKind::Switch(value, cases) => {
                (vec![value], cases.iter_mut().map(|case| &mut case.body).collect())
            }
            _ => (vec![], vec![]),
        }
    }
}

/// Every statement of `body` at any depth, in the order of the source.
pub fn statements(body: &[Stmt]) -> Vec<&Stmt> {
    let (mut found, mut waiting) = (Vec::new(), body.iter().rev().collect::<Vec<_>>());
    while let Some(stmt) = waiting.pop() {
        found.push(stmt);
        waiting.extend(stmt.parts().1.into_iter().flatten().rev());
    }
    found
}

/// Every expression of `body` at any depth, in the order of the source.
pub fn expressions(body: &[Stmt]) -> Vec<&Expr> {
    let mut found = Vec::new();
    for expr in statements(body).into_iter().flat_map(|stmt| stmt.parts().0) {
        expr.walk(&mut |expr| found.push(expr));
    }
    found
}

/// Visits `body` and every block in it, inner ones first.
pub fn rewrite_blocks(body: &mut Vec<Stmt>, visit: &mut impl FnMut(&mut Vec<Stmt>)) {
    for block in body.iter_mut().flat_map(|stmt| stmt.parts_mut().1) {
        rewrite_blocks(block, visit);
    }
    visit(body);
}

/// Visits every expression of `body`, inner ones first.
pub fn rewrite_expressions(body: &mut Vec<Stmt>, visit: &mut impl FnMut(&mut Expr)) {
    rewrite_blocks(body, &mut |block| {
        block.iter_mut().flat_map(|stmt| stmt.parts_mut().0).for_each(|expr| expr.rewrite(visit));
    });
}
