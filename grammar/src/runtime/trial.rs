//! Tries tokens on a parser's stack, without changing it and without running actions.

// if never
use super::step::{Stack, State, Tables, feed};
use super::symbols::{ERROR, Symbol, UNDEFINED};

// end
/// A stack that borrows the lower part of the parser's own.
#[derive(Clone)]
pub struct Trial<'s> {
    pub kept: &'s [State],
    pub pushed: Vec<State>,
    pub top: State,
}

impl Stack for Trial<'_> {
    #[inline]
    fn top(&self) -> State {
        self.top
    }

    #[inline]
    fn height(&self) -> usize {
        self.kept.len() + self.pushed.len() + 1
    }

    #[inline]
    fn shift(&mut self, state: State) -> bool {
        self.pushed.push(std::mem::replace(&mut self.top, state));
        true
    }

    #[inline]
    fn reduce<F: FnOnce(State) -> State>(&mut self, length: usize, goto: F) -> bool {
        let Some(below) = length.checked_sub(1) else { return self.shift(goto(self.top)) };
        let own = below.min(self.pushed.len());
        self.pushed.truncate(self.pushed.len() - own);
        self.kept = &self.kept[..self.kept.len() - (below - own)];
        self.top = goto(self.pushed.last().or(self.kept.last()).map_or(0, |&from| from));
        true
    }
}

// if panic
impl<'s> Trial<'s> {
    /// `states` is not empty.
    pub fn of(states: &'s [State]) -> Trial<'s> {
        let (kept, top) = (&states[..states.len() - 1], states[states.len() - 1]);
        Trial { kept, pushed: Vec::new(), top }
    }
}

// end
impl Trial<'_> {
    // if glr
    /// The state that is `distance` under the top one.
    #[inline(always)]
    pub fn under(&self, distance: usize) -> State {
        let at = self.kept.len() + self.pushed.len() - distance;
        if distance == 0 {
            self.top
        } else {
            *self.kept.get(at).unwrap_or_else(|| &self.pushed[at - self.kept.len()])
        }
    }

    // end
    /// Exactly the tokens that could be shifted next.
    pub fn expected<T: Tables>(&self, tables: &T) -> Vec<Symbol> {
        let mut expected = Vec::new();
        for token in 0..tables.tokens() {
            if token != ERROR && token != UNDEFINED && feed(tables, &mut self.clone(), token) {
                expected.push(token);
            }
        }
        expected
    }
}
