//! Statements, and the local variables that they mention.

use shared::{IdVec, id};

use super::Code;
use crate::hir::Trivia;

id!(
    /// A local variable, a parameter, or a semantic value.
    pub LocalId
);

/// These enclose the number of a local wherever code mentions it. Literals hold no control
/// characters, so a search for a mention finds nothing else.
pub(super) const OPEN: char = '\u{1}';
pub(super) const CLOSE: char = '\u{2}';

impl LocalId {
    pub fn code(self) -> Code {
        Code::atom(format!("{OPEN}{self}{CLOSE}"))
    }

    pub fn is_in(self, text: &str) -> bool {
        text.contains(&self.code().text)
    }

    /// The local that `text` starts with, and the rest.
    pub fn leading(text: &str) -> Option<(LocalId, &str)> {
        let (number, rest) = text.strip_prefix(OPEN)?.split_once(CLOSE)?;
        Some((LocalId(number.parse().ok()?), rest))
    }
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    /// Whether it is changed other than by a [`Stmt::Assign`].
    pub is_mutated: bool,
}

pub type Locals = IdVec<LocalId, Local>;

#[derive(Clone, Debug)]
pub struct Value {
    pub text: String,
    /// Whether it may be left out when nothing uses it.
    pub is_pure: bool,
}

#[derive(Clone, Debug)]
pub enum Head {
    Forever,
    While(String),
    For(LocalId, String),
}

/// A `while` that only counts: it is a `for` if the count is not needed afterwards.
#[derive(Clone, Debug)]
pub struct Counter {
    pub local: LocalId,
    pub bound: Code,
    pub is_inclusive: bool,
    pub counts_down: bool,
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub label: String,
    pub head: Head,
    pub body: Vec<Stmt>,
    pub counter: Option<Counter>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: String,
    pub body: Vec<Stmt>,
}

/// Every jump names its target; labels are printed only where Rust needs them.
#[derive(Clone, Debug)]
pub enum Stmt {
    Trivia(Trivia),
    Let {
        local: LocalId,
        ty: Option<String>,
        value: Option<Value>,
        is_mutable: bool,
    },
    Assign {
        local: LocalId,
        operator: String,
        value: Value,
    },
    Expr(String),
    /// A `return`, or anything else after which the function or action does not go on.
    Leave(String),
    /// The value at the end of a block.
    Tail(String),
    If {
        condition: String,
        then: Vec<Stmt>,
        otherwise: Vec<Stmt>,
    },
    Loop(Loop),
    Match {
        value: String,
        arms: Vec<Arm>,
        /// Whether a pattern is a constant whose name is not in capitals.
        has_odd_names: bool,
    },
    Block {
        label: Option<String>,
        body: Vec<Stmt>,
    },
    Break(String),
    Continue(String),
}

impl Stmt {
    pub fn is_trivia(&self) -> bool {
        matches!(self, Stmt::Trivia(_))
    }

    pub fn blocks(&self) -> Vec<&Vec<Stmt>> {
        match self {
            Stmt::If { then, otherwise, .. } => vec![then, otherwise],
            Stmt::Loop(Loop { body, .. }) | Stmt::Block { body, .. } => vec![body],
            Stmt::Match { arms, .. } => arms.iter().map(|arm| &arm.body).collect(),
            _ => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Vec<Stmt>> {
        match self {
            Stmt::If { then, otherwise, .. } => vec![then, otherwise],
            Stmt::Loop(Loop { body, .. }) | Stmt::Block { body, .. } => vec![body],
            Stmt::Match { arms, .. } => arms.iter_mut().map(|arm| &mut arm.body).collect(),
            _ => Vec::new(),
        }
    }

    /// The expression that the statement evaluates itself.
    pub fn expression(&self) -> &str {
        match self {
            Stmt::Let { value: Some(value), .. } | Stmt::Assign { value, .. } => &value.text,
            Stmt::Expr(text) | Stmt::Leave(text) | Stmt::Tail(text) => text,
            Stmt::If { condition: text, .. } | Stmt::Match { value: text, .. } => text,
            Stmt::Loop(Loop { head: Head::While(text) | Head::For(_, text), .. }) => text,
            _ => "",
        }
    }

    /// Whether `test` holds for this statement or one inside it.
    pub fn any(&self, test: &impl Fn(&Stmt) -> bool) -> bool {
        test(self) || self.blocks().into_iter().flatten().any(|inner| inner.any(test))
    }

    pub fn assigns(&self, var: LocalId) -> bool {
        matches!(self, Stmt::Assign { local, .. } if *local == var)
    }

    pub fn mentions(&self, local: LocalId) -> bool {
        self.any(&|stmt| stmt.assigns(local) || local.is_in(stmt.expression()))
    }

    pub fn breaks_to(&self, label: &str) -> bool {
        self.any(&|stmt| matches!(stmt, Stmt::Break(target) if target == label))
    }

    /// Whether Rust can tell that the next statement is never reached.
    pub fn diverges(&self) -> bool {
        match self {
            Stmt::Leave(_) | Stmt::Break(_) | Stmt::Continue(_) => true,
            Stmt::If { .. } | Stmt::Match { .. } => {
                self.blocks().into_iter().all(|block| diverges(block))
            }
            Stmt::Loop(it) => matches!(it.head, Head::Forever) && !self.breaks_to(&it.label),
            Stmt::Block { label, body } => {
                diverges(body) && !label.as_ref().is_some_and(|it| self.breaks_to(it))
            }
            _ => false,
        }
    }
}

pub fn diverges(body: &[Stmt]) -> bool {
    body.iter().any(Stmt::diverges)
}
