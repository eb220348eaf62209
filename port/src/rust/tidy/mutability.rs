//! Whether a local can be assigned when it already has a value.

use crate::rust::{Head, LocalId, Stmt};

/// At some point: `None` if it is not reached, else whether the local may have a value there.
type State = Option<bool>;

pub fn assigns_again(body: &[Stmt], local: LocalId, has_value: bool) -> bool {
    let mut walk = Walk { local, again: false, breaks: Vec::new(), continues: Vec::new() };
    walk.block(body, Some(has_value));
    walk.again
}

struct Walk<'a> {
    local: LocalId,
    again: bool,
    breaks: Vec<(&'a str, State)>,
    continues: Vec<(&'a str, State)>,
}

/// Takes out the jumps to `label`, and joins their states.
fn arrivals(jumps: &mut Vec<(&str, State)>, label: &str) -> State {
    jumps.extract_if(.., |(target, _)| *target == label).map(|(_, state)| state).max().flatten()
}

impl<'a> Walk<'a> {
    fn block(&mut self, body: &'a [Stmt], state: State) -> State {
        body.iter().fold(state, |state, stmt| self.stmt(stmt, state))
    }

    fn stmt(&mut self, stmt: &'a Stmt, state: State) -> State {
        match stmt {
            Stmt::Assign { local, .. } if *local == self.local => self.again |= state?,
            Stmt::Leave(_) => return None,
            Stmt::Break(label) | Stmt::Continue(label) => {
                if matches!(stmt, Stmt::Break(_)) { &mut self.breaks } else { &mut self.continues }
                    .push((label, state));
                return None;
            }
            Stmt::If { .. } | Stmt::Match { .. } => {
                return stmt
                    .blocks()
                    .into_iter()
                    .map(|block| self.block(block, state))
                    .max()
                    .flatten();
            }
            Stmt::Block { label, body } => {
                return self
                    .block(body, state)
                    .max(arrivals(&mut self.breaks, label.as_deref().unwrap_or_default()));
            }
            Stmt::Loop(it) => {
                let around =
                    self.block(&it.body, state).max(arrivals(&mut self.continues, &it.label));
                if around > state {
                    self.block(&it.body, around);
                    arrivals(&mut self.continues, &it.label);
                }
                let ends = state.max(around).filter(|_| !matches!(it.head, Head::Forever));
                return ends.max(arrivals(&mut self.breaks, &it.label));
            }
            _ => return state,
        }
        Some(true)
    }
}
