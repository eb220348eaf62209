//! The limit on what repair and panic mode may throw away at the end of the input.

// if never
use super::symbols::{Symbol, UNDEFINED};

// end
/// Counts the tokens that a recovery throws away. Those that are invalid, or the same as the one
/// before, are plainly junk and do not count.
#[derive(Clone, Copy, Default)]
pub struct Loss {
    count: usize,
    last: Symbol,
}

impl Loss {
    pub fn note(&mut self, token: Symbol) {
        self.count += usize::from(token != self.last && token != UNDEFINED);
        self.last = token;
    }

    /// Whether this is too much to lose at the end of the input. Once a stray closer has been taken
    /// for the last one, nothing but the end fits; dropping all the rest then is no recovery.
    pub fn is_heavy(self) -> bool {
        self.count > 3
    }
}
