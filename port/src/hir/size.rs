//! Guards against C that is short only because it names things. A type, a constant or an operand
//! that is used twice at each of forty levels could never be written out, or even walked.

use super::{Expr, Kind, Program, Type};
use crate::problem::{Outcome, unsupported};

/// Far more than any that people write.
const MAX_PARTS: usize = 10_000;
const MAX_COPIED: usize = 500;

/// Whether the tree at `root` has over `limit` nodes. It looks at no more than those.
fn exceeds<T>(limit: usize, root: T, children: impl Fn(T) -> Vec<T>) -> bool {
    let mut pending = vec![root];
    (0..=limit).all(|_| pending.pop().map(|node| pending.extend(children(node))).is_some())
}

impl Program {
    /// Whether `ty` is too large, with each typedef and each struct that it holds written out.
    pub fn is_vast_type(&self, ty: &Type) -> bool {
        exceeds(MAX_PARTS, (ty, true), |(ty, is_held)| match ty {
            Type::Pointer(inner) => vec![(inner, false)],
            Type::Array(inner, _) => vec![(inner, is_held)],
            Type::Function(it) => {
                it.params.iter().flatten().chain([&it.result]).map(|ty| (ty, false)).collect()
            }
            // Elsewhere its name is enough, and it may well lead back to itself.
            Type::Record(record) if is_held => {
                self.records[*record].members.iter().map(|it| (&self.vars[*it].ty, true)).collect()
            }
            _ => Vec::new(),
        })
    }

    /// Whether `value` is too large, with each constant written out.
    pub fn is_vast_value(&self, value: &Expr) -> bool {
        exceeds(MAX_PARTS, value, |expr| match expr.kind {
            Kind::Const(id) => vec![&self.consts[id].value],
            _ => expr.args.iter().collect(),
        })
    }
}

impl Expr {
    /// Fails if this is too large for a pass to copy into both branches of a choice.
    pub fn check_copy(&self) -> Outcome<()> {
        if exceeds(MAX_COPIED, self, |expr| expr.args.iter().collect()) {
            let message = "this is too large to repeat for each place that the pointer may lead to";
            return unsupported(self.span, message, "split it up");
        }
        Ok(())
    }
}
