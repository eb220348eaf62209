//! What can be told of an expression from its form alone, without types.

use shared::Span;
use syn::{BinOp, Expr, Ident, Stmt, UnOp};

use super::{Walk, macros};
use crate::code::macros::Macro;
use crate::code::summary::{Leaf, Shape, Wasted};
use crate::code::words::{Classic, Effect, Word};
use crate::code::{Declared, Item, Kind, Returns};

/// Methods of `std` whose value borrows nothing.
const OWNING: &str = "len count is_empty parse to_string to_vec to_owned into_owned to_uppercase \
    to_lowercase to_ascii_uppercase to_ascii_lowercase starts_with ends_with contains \
    eq_ignore_ascii_case position any all sum replace abs sqrt pow powi powf";
/// Methods of `std` that are called for their effect, or that only pass a value on.
const OTHERS: &str = "push push_str push_back push_front pop insert remove extend append clear \
    truncate reverse sort unwrap expect clone into to_str as_bytes iter chars next";

fn is_among(name: &Ident, names: &str) -> bool {
    names.split(' ').any(|known| name == known)
}

/// Whether a method is surely one of `std`'s, which returns and does not print.
pub fn is_everyday(method: &Ident) -> bool {
    is_among(method, OWNING) || is_among(method, OTHERS)
}

/// `expr` without its parentheses.
pub fn bare(mut expr: &Expr) -> &Expr {
    while let Expr::Paren(inner) = expr {
        expr = &inner.expr;
    }
    expr
}

pub fn assigns(operator: &BinOp) -> bool {
    use BinOp::*;
    matches!(operator, AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_))
        || matches!(operator, BitXorAssign(_) | BitAndAssign(_) | BitOrAssign(_))
        || matches!(operator, ShlAssign(_) | ShrAssign(_))
}

fn is_arithmetic(operator: &BinOp) -> bool {
    !assigns(operator) && !matches!(operator, BinOp::And(_) | BinOp::Or(_))
}

fn macro_kind(call: &syn::Macro) -> Option<Macro> {
    macros::known(call).map(|(kind, _)| kind)
}

pub fn borrows_nothing(expr: &Expr) -> bool {
    match expr {
        Expr::Binary(it) => is_arithmetic(&it.op),
        Expr::Unary(it) => !matches!(it.op, UnOp::Deref(_)),
        Expr::Cast(it) => matches!(*it.ty, syn::Type::Path(_)),
        Expr::Index(it) => matches!(*it.index, Expr::Lit(_) | Expr::Binary(_) | Expr::Cast(_)),
        Expr::MethodCall(it) => is_among(&it.method, OWNING),
        Expr::Macro(it) => macro_kind(&it.mac).is_some_and(|kind| kind != Macro::Builds),
        _ => false,
    }
}

pub enum Callee {
    Constructor,
    /// `std::process::exit` and the like.
    Exit,
    Unknown,
}

pub fn callee(function: &Expr) -> Callee {
    let Expr::Path(path) = function else { return Callee::Unknown };
    let mut names = path.path.segments.iter().rev().map(|segment| segment.ident.to_string());
    match (names.next().unwrap_or_default().as_str(), names.next().as_deref()) {
        ("exit" | "abort", Some("process")) => Callee::Exit,
        ("new" | "from" | "default", Some(_)) => Callee::Constructor,
        (name, _) if name.starts_with(char::is_uppercase) => Callee::Constructor,
        _ => Callee::Unknown,
    }
}

/// Whether `expr` does no more than make a new value, which is not a function.
pub fn makes_data(expr: &Expr) -> bool {
    match expr {
        Expr::Lit(_) | Expr::Array(_) | Expr::Repeat(_) | Expr::Range(_) | Expr::Struct(_) => true,
        Expr::Call(it) => it.args.is_empty() && matches!(callee(&it.func), Callee::Constructor),
        Expr::Macro(it) => is_value_macro(&it.mac),
        Expr::MethodCall(it) if is_among(&it.method, "unwrap expect") => makes_data(&it.receiver),
        // `<<` may well write to a stream.
        Expr::Binary(it) if matches!(it.op, BinOp::Shl(_) | BinOp::Shr(_)) => false,
        Expr::MethodCall(it) if is_among(&it.method, "replace any all count") => false,
        _ => borrows_nothing(expr),
    }
}

fn is_value_macro(call: &syn::Macro) -> bool {
    !call.path.is_ident("dbg")
        && matches!(macro_kind(call), Some(Macro::Formats | Macro::Builds | Macro::Matches))
}

/// The ends of the branches of `expr`, or None if it has no branches. A branch may lack an end.
fn branches(expr: &Expr) -> Option<Vec<End<'_>>> {
    Some(match expr {
        Expr::Paren(it) => vec![End::Expr(&it.expr)],
        Expr::Block(it) if it.label.is_none() => Vec::from_iter(last(&it.block.stmts)),
        Expr::Unsafe(it) => Vec::from_iter(last(&it.block.stmts)),
        Expr::Match(it) => it.arms.iter().map(|arm| End::Expr(&arm.body)).collect(),
        Expr::If(it) => {
            let other = it.else_branch.iter().map(|(_, other)| End::Expr(other));
            last(&it.then_branch.stmts).into_iter().chain(other).collect()
        }
        _ => return None,
    })
}

#[derive(Clone, Copy)]
enum End<'e> {
    Expr(&'e Expr),
    /// With a `;` after it.
    Statement(&'e Expr),
    Macro(&'e syn::StmtMacro),
}

fn last(statements: &[Stmt]) -> Option<End<'_>> {
    match statements.last()? {
        Stmt::Expr(expr, None) => Some(End::Expr(expr)),
        Stmt::Expr(expr, Some(_)) => Some(End::Statement(expr)),
        Stmt::Macro(call) => Some(End::Macro(call)),
        Stmt::Local(_) | Stmt::Item(_) => None,
    }
}

/// What `first` can end in, through all its branches, in the order of the text. With
/// `enters_statements`, also through the branches of one that has a `;` after it.
fn ends(first: End<'_>, enters_statements: bool) -> Vec<End<'_>> {
    let (mut pending, mut found) = (vec![first], Vec::new());
    while let Some(end) = pending.pop() {
        let inner = match end {
            End::Expr(expr) => branches(expr),
            End::Statement(expr) if enters_statements => branches(expr),
            _ => None,
        };
        match inner {
            Some(inner) => pending.extend(inner.into_iter().rev()),
            None => found.push(end),
        }
    }
    found
}

impl Walk<'_, '_> {
    pub(super) fn wasted(&self, statements: &[Stmt]) -> Option<Wasted> {
        let plain = |span: Span| Some(Wasted { span, result: None });
        ends(last(statements)?, true).into_iter().find_map(|end| match end {
            End::Macro(call) => plain(self.span(&call.mac)).filter(|_| is_value_macro(&call.mac)),
            End::Expr(expr) | End::Statement(expr) => match expr {
                _ if self.reference(expr).is_some() => plain(self.reference(expr)?.0),
                Expr::Tuple(it) if it.elems.is_empty() => None,
                Expr::Tuple(_) | Expr::Reference(_) | Expr::Field(_) => plain(self.span(expr)),
                Expr::MethodCall(it) if is_among(&it.method, "clone into") => {
                    plain(self.span(expr))
                }
                Expr::Path(_)
                    if self.name_of(expr).and_then(|it| self.word_at(it, true)).is_none() =>
                {
                    plain(self.span(expr))
                }
                Expr::Call(it) => match self.name_of(&it.func) {
                    Some(name) if self.word_at(name, true).is_some() => None,
                    name => match name.and_then(|name| self.declared(self.text(name))) {
                        Some(Declared::Item(Item::Function(Returns::Value(result)))) => {
                            Some(Wasted { span: self.span(expr), result: Some(result) })
                        }
                        Some(Declared::Item(Item::Function(_))) => None,
                        _ => plain(self.span(expr))
                            .filter(|_| matches!(callee(&it.func), Callee::Constructor)),
                    },
                },
                _ => plain(self.span(expr)).filter(|_| makes_data(expr)),
            },
        })
    }

    pub(super) fn tail(&self, statements: &[Stmt]) -> Option<Span> {
        let may_have_value = |end: &End| match *end {
            End::Expr(Expr::Assign(_) | Expr::ForLoop(_) | Expr::While(_)) | End::Statement(_) => {
                false
            }
            End::Expr(Expr::Binary(it)) => !assigns(&it.op),
            End::Expr(Expr::Macro(it)) => macro_kind(&it.mac) != Some(Macro::Prints),
            End::Expr(expr) => !self.gives_nothing(expr),
            End::Macro(call) => call.semi_token.is_none(),
        };
        let has_value = ends(last(statements)?, false).iter().any(may_have_value);
        statements.last().filter(|_| has_value).map(|last| self.span(last))
    }

    /// Whether `expr` plainly never finishes.
    fn gives_nothing(&self, expr: &Expr) -> bool {
        let leaves = |expr: &Expr, is_effect: bool| {
            let word = self.name_of(expr).and_then(|name| self.word_at(name, is_effect));
            word.is_some_and(|word| word.effect == Effect::Leaves)
        };
        match expr {
            Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => true,
            Expr::Macro(it) => macro_kind(&it.mac) == Some(Macro::Panics),
            Expr::Call(it) => leaves(&it.func, true) || matches!(callee(&it.func), Callee::Exit),
            _ => leaves(expr, false),
        }
    }

    /// Adds the expressions that can be the value of `value`.
    pub(super) fn leaves(&self, value: &Expr, leaves: &mut Vec<Leaf>) {
        let is_token = self.token_word(value).is_some();
        for end in ends(End::Expr(value), false) {
            match end {
                End::Expr(expr) if is_token || !self.gives_nothing(expr) => {
                    leaves.push(self.leaf(expr))
                }
                End::Macro(call) if call.semi_token.is_none() => {
                    let (span, shape) = (self.span(call), Shape::Computed);
                    leaves.push(Leaf { span, core: span, shape, is_converted: false });
                }
                _ => {}
            }
        }
    }

    fn leaf(&self, expr: &Expr) -> Leaf {
        let (mut core, mut is_converted) = (expr, false);
        loop {
            let is_outermost = std::ptr::eq(core, expr);
            core = match core {
                Expr::Paren(it) => &it.expr,
                Expr::Cast(it) => &it.expr,
                Expr::MethodCall(it) if it.method == "into" => {
                    is_converted |= is_outermost;
                    &it.receiver
                }
                Expr::Call(it) if it.args.len() == 1 && is_conversion(&it.func) => &it.args[0],
                _ => break,
            };
        }
        let (mut span, mut shape) = (self.span(core), Shape::Computed);
        match core {
            Expr::Lit(_) => {
                shape = Shape::Literal(
                    self.code.kind(self.code.position(span.start)).unwrap_or(Kind::Word),
                )
            }
            Expr::Path(it)
                if it.path.segments.len() == 2 && it.path.segments[0].ident == "Token" =>
            {
                (span, shape) = (self.span(&it.path.segments[1]), Shape::Name)
            }
            Expr::Path(_)
                if self.name_of(core).is_some()
                    && self.word_at(span, false).is_none_or(Word::can_be_token) =>
            {
                shape = if self.is_bound(span) { Shape::Computed } else { Shape::Name }
            }
            _ => shape = self.of_text(core).unwrap_or(shape),
        }
        Leaf { span: self.span(expr), core: span, shape, is_converted }
    }

    /// The shape of `expr`, if it is the text with indexes and methods after it.
    fn of_text(&self, mut expr: &Expr) -> Option<Shape> {
        let mut steps = Vec::new();
        while self.name_of(expr).is_none() {
            expr = match expr {
                Expr::MethodCall(it) => {
                    steps.push(it.method.to_string());
                    &it.receiver
                }
                Expr::Index(it) => {
                    let is_zero = self.text(self.span(&it.index)) == "0";
                    steps.push(if is_zero { "[0]" } else { "[]" }.to_owned());
                    &it.expr
                }
                _ => return None,
            };
        }
        let root = self.word_at(self.name_of(expr)?, false)?.is;
        steps.retain(|step| !matches!(step.as_str(), "to_str" | "to_string" | "as_bytes"));
        let steps: Vec<&str> = steps.iter().rev().map(String::as_str).collect();
        matches!(root, Classic::Text | Classic::Str | Classic::Bytes).then_some(match steps[..] {
            ["[0]"] => Shape::FirstByte,
            ["[]"] => Shape::Byte,
            ["chars", "next", "unwrap" | "expect"] => Shape::FirstCharacter,
            _ if steps
                .iter()
                .any(|step| matches!(*step, "parse" | "into" | "try_into" | "sum")) =>
            {
                Shape::Computed
            }
            _ => Shape::Text,
        })
    }
}

/// `Token::from`, `i32::from` and their kin.
fn is_conversion(function: &Expr) -> bool {
    let Expr::Path(path) = function else { return false };
    let names: Vec<&Ident> = path.path.segments.iter().map(|segment| &segment.ident).collect();
    matches!(names[..], [ty, name] if name == "from" && is_among(ty, "Token From i32 char"))
}
