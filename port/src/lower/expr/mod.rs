//! Expressions. Each function here gives pure Rust, or Rust whose only effects are calls;
//! assignments and `++` inside an expression become statements before it.

mod assign;
mod call;
mod number;
mod order;
mod place;
mod text;
mod truth;
mod value;

pub use call::Argument;
pub use number::math_function;

use crate::hir::Expr;
use crate::problem::{Outcome, unsupported};

pub fn no_translation<T>(expr: &Expr) -> Outcome<T> {
    unsupported(expr.span, "this expression has no translation", "write it in Rust by hand")
}
