//! The names that a piece of Rust mentions, outside its strings and comments.

use std::collections::BTreeSet;

use shared::Sources;
use syntax::code::{Kind, Snippet};

#[derive(Clone, Debug, Default)]
pub struct Words {
    /// Names that stand by themselves or start a path.
    free: BTreeSet<String>,
    /// Names after `.` or `::`.
    members: BTreeSet<String>,
}

impl Words {
    pub fn of(code: &str) -> Words {
        let (mut sources, mut words) = (Sources::new(), Words::default());
        let Ok(span) = sources.add("", code.as_bytes()) else { return words };
        let code = Snippet::rust(&sources, span);
        for at in (0..code.len()).filter(|at| code.kind(*at) == Some(Kind::Word)) {
            let follows = |operator| at >= 2 && code.joined(at - 2, operator);
            let is_macro = code.is(at + 1, "!")
                && code.opens(at + 2)
                && !shared::names::is_keyword(code.text(at));
            let is_label = code.is(at + 1, ":") && !code.joined(at + 1, "::");
            if code.before(at) == "." && !follows("..") || follows("::") {
                words.members.insert(code.text(at).into());
            } else if !is_label && !is_macro {
                words.free.insert(code.text(at).into());
            }
        }
        words
    }

    pub fn extend(&mut self, other: &Words) {
        self.free.extend(other.free.iter().cloned());
        self.members.extend(other.members.iter().cloned());
    }

    pub fn has(&self, name: &str) -> bool {
        self.free.contains(name)
    }

    pub fn has_member(&self, name: &str) -> bool {
        self.members.contains(name)
    }
}
