//! The rules behind `X?`, `X*`, `X+` and the built-in names. For an LR parser they have the shapes
//! that Lrama gives them, so that both tools find the same states and conflicts.

use shared::{Diagnostic, Span};
use syntax::yacc::{Builtin, Callee};

use super::{Expander, Formula, MadeUpId, Name, PlainRule, Shape, Site};

/// How a built-in rule makes its value from those of its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Built {
    None,
    Some,
    /// A list of no items.
    Empty,
    /// A list of the one symbol.
    One,
    /// The list that the body starts with, and then the item at this position.
    Append(usize),
    /// An item, and then a list. Only a top-down grammar has this.
    Prepend,
    /// An optional list, or else an empty one.
    Flatten,
    /// The value at this position.
    Pick(usize),
}

impl Built {
    /// The positions of the values that it takes.
    pub fn operands(self) -> Vec<usize> {
        match self {
            Built::None | Built::Empty => vec![],
            Built::Some | Built::One | Built::Flatten => vec![0],
            Built::Append(item) => vec![0, item],
            Built::Prepend => vec![0, 1],
            Built::Pick(at) => vec![at],
        }
    }
}

impl Expander<'_> {
    /// The instance that is called `spelt` at `span`, with its rules.
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        arguments: &[Name],
        spelt: &str,
        span: Span,
    ) -> Result<MadeUpId, Diagnostic> {
        let (id, is_new) = self.intern(Callee::Builtin(builtin), arguments, spelt, span)?;
        if !is_new {
            return Ok(id);
        }
        let (head, item, all) = (Name::MadeUp(id), arguments[builtin.item()], arguments.to_vec());
        let is_top_down = self.is_top_down;
        let mut inner = |builtin: Builtin, arguments: &[Name]| {
            let spelt = builtin.suffix().unwrap_or(builtin.name());
            self.builtin(builtin, arguments, spelt, span).map(Name::MadeUp)
        };
        let (shape, rules) = match builtin {
            Builtin::Option | Builtin::InlineOption => {
                (Shape::Option, vec![(vec![], Built::None), (all, Built::Some)])
            }
            Builtin::Preceded | Builtin::Terminated | Builtin::Delimited => {
                (Shape::Same, vec![(all, Built::Pick(builtin.item()))])
            }
            Builtin::SeparatedList => {
                let list = inner(Builtin::SeparatedNonemptyList, arguments)?;
                (Shape::List, vec![(vec![inner(Builtin::Option, &[list])?], Built::Flatten)])
            }
            Builtin::List if is_top_down => {
                (Shape::List, vec![(vec![], Built::Empty), (vec![item, head], Built::Prepend)])
            }
            Builtin::List => {
                (Shape::List, vec![(vec![], Built::Empty), (vec![head, item], Built::Append(1))])
            }
            Builtin::NonemptyList | Builtin::SeparatedNonemptyList if is_top_down => {
                let next = if all.len() == 1 { item } else { inner(Builtin::Preceded, arguments)? };
                (Shape::List, vec![(vec![item, inner(Builtin::List, &[next])?], Built::Prepend)])
            }
            Builtin::NonemptyList | Builtin::SeparatedNonemptyList => {
                let more = ([&[head], arguments].concat(), Built::Append(all.len()));
                (Shape::List, vec![(vec![item], Built::One), more])
            }
        };
        let formula = Formula { symbol: head, shape, arguments: vec![item], is_claim: false };
        self.done.formulas.push(formula);
        for (body, built) in rules {
            let site = Site { built: Some(built), ..Site::blank(self.next_rule(), body.len()) };
            self.push(PlainRule::new(head, body, span, site))?;
        }
        Ok(id)
    }
}
