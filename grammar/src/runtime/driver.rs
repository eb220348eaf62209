//! The state of an LR parser. [`Driver::step`] moves it by table; direct code makes the same moves
//! with [`Driver::push`] and [`Driver::pop`].
//!
//! The lookahead, the values and the actions are the caller's, so a step can be taken whenever a
//! token is at hand. Between steps the whole state is the [`States`], `top` and `depth`.
//!
//! Every method of `Driver` is inlined, and hands no reference to itself on. That is what lets rustc
//! keep `top` and `depth` in registers.

// if never
use super::errors::{ParseError, SyntaxError};
use super::recovery::{Recovery, Trouble};
use super::step::{Move, Patience, Stack, State, Step, Tables, feed, step};
use super::symbols::{ERROR, NONE, Symbol};
use super::tables::{Lr, keep_branch};
use super::trial::Trial;
use shared::runtime::location::Location;

// end
/// The states below the top one. A reduction changes none of them, unless its rule is empty.
pub struct States {
    /// Its length is the room that there is.
    below: Vec<State>,
    max_depth: usize,
    /// The depth and the top state when the lookahead was read.
    seen: (usize, State),
    // if overwrites
    /// The entries that empty rules have overwritten since then.
    overwritten: Vec<(usize, State)>,
    // end
    // if lac
    /// Saves each trial an allocation.
    spare: Vec<State>,
    // end
    patience: Patience, // if cyclic
    // if marks
    /// The offset of the symbol above each state of `below`, and the end of the last token shifted.
    starts: Vec<usize>,
    reached: usize,
    // end
}

impl States {
    pub fn new(max_depth: usize) -> States {
        States {
            below: vec![0; max_depth.min(64)],
            max_depth,
            seen: (0, 0),
            overwritten: Vec::new(),  // if overwrites
            spare: Vec::new(),        // if lac
            patience: Patience(0, 0), // if cyclic
            // if marks
            starts: vec![0; max_depth.min(64)],
            reached: 0,
            // end
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, state: State) -> bool {
        let length = self.below.len();
        self.below.resize(length.saturating_mul(2).min(self.max_depth), state);
        self.starts.resize(self.below.len(), 0); // if marks
        self.below.len() > length
    }

    /// The stack as it was when the lookahead was read.
    pub fn as_seen(&self) -> Trial<'_> {
        let (depth, top) = self.seen;
        // if overwrites
        if let Some(intact) = self.overwritten.iter().map(|entry| entry.0).min() {
            let mut pushed = self.below[intact..depth].to_vec();
            for &(at, state) in self.overwritten.iter().rev() {
                pushed[at - intact] = state;
            }
            return Trial { kept: &self.below[..intact], pushed, top };
        }
        // end
        Trial { kept: &self.below[..depth], pushed: Vec::new(), top }
    }

    // if glr || push
    /// The stack of a driver that is at `depth` and `top`.
    #[inline(always)]
    pub fn as_it_is(&self, depth: usize, top: State) -> Trial<'_> {
        Trial { kept: &self.below[..depth], pushed: Vec::new(), top }
    }

    // end
    // if marks
    /// From the start of the symbol with `depth` states below it to the end of the top one.
    pub fn offsets(&self, depth: usize) -> (usize, usize) {
        (self.starts[depth - 1], self.reached)
    }

    // end
    /// The error for a lookahead that does not fit.
    #[cold]
    #[inline(never)]
    pub fn unexpected<T: Tables>(&self, tables: &T, token: Symbol) -> SyntaxError {
        SyntaxError::yy_unexpected(token, &self.as_seen().expected(tables))
    }
    // if lac

    #[inline(never)]
    fn fits<T: Tables>(&mut self, tables: &T, depth: usize, top: State, token: Symbol) -> bool {
        let pushed = std::mem::take(&mut self.spare);
        let mut trial = Trial { kept: &self.below[..depth], pushed, top };
        let fits = feed(tables, &mut trial, token);
        self.spare = trial.pushed;
        self.spare.clear();
        fits
    }
    // end
}

pub struct Driver<'s> {
    pub states: &'s mut States,
    pub top: State,
    /// How many states are below it.
    pub depth: usize,
    // if lac
    /// Whether the lookahead is to be tried before anything is reduced on it.
    pub must_try: bool,
    // end
}

impl<'s> Driver<'s> {
    #[inline(always)]
    pub fn new(states: &'s mut States) -> Driver<'s> {
        Driver {
            states,
            top: 0,
            depth: 0,
            must_try: false, // if lac
        }
    }

    /// Comes before the first move on a new lookahead.
    #[inline(always)]
    pub fn look(&mut self) {
        self.states.seen = (self.depth, self.top);
        self.states.overwritten.clear(); // if overwrites
        self.states.patience = Patience(self.depth, 0); // if cyclic
    }
    // if tables

    /// Makes one move. The lookahead is `token`, or `NONE`.
    #[inline(always)]
    pub fn step<T: Tables>(&mut self, tables: &T, token: Symbol) -> Step {
        let action = match token {
            NONE => match tables.immediate(self.top) {
                Some(action) => action,
                None => return Step::NeedsToken,
            },
            _ => tables.action(self.top, token),
        };
        // if lac
        if matches!(action, Move::Reduce(_)) && token != NONE && self.must_try {
            // As in bison, it is tried in the first state that looks at it.
            let looks = tables.immediate(self.top).is_none();
            if looks && self.refuses(tables, token) {
                return Step::Stopped(Trouble::Syntax);
            }
        }
        // end
        // if cyclic
        if matches!(action, Move::Reduce(_)) && !self.states.patience.lasts(tables, self.depth) {
            return Step::Stopped(Trouble::Endless);
        }
        // end
        step(tables, self, action)
    }
    // end
    // if lac

    /// Lookahead correction, after Denny (2010): whether no reductions let `token` be shifted.
    #[inline(always)]
    pub fn refuses<T: Tables>(&mut self, tables: &T, token: Symbol) -> bool {
        std::mem::take(&mut self.must_try) && !self.states.fits(tables, self.depth, self.top, token)
    }
    // end

    /// False if that would pass the limit.
    #[inline(always)]
    pub fn push(&mut self, state: State) -> bool {
        if let Some(slot) = self.states.below.get_mut(self.depth) {
            *slot = self.top;
        } else if !self.states.grow(self.top) {
            return false;
        }
        (self.top, self.depth) = (state, self.depth + 1);
        true
    }

    /// Pops the states of a rule's body, and leaves `top` to be set.
    #[inline(always)]
    pub fn pop(&mut self, length: usize) {
        self.depth -= length - 1;
    }

    /// The same for an empty rule. False as for `push`.
    #[inline(always)]
    pub fn pop_none(&mut self) -> bool {
        // if overwrites
        let (states, depth) = (&mut *self.states, self.depth);
        if depth < states.seen.0 && states.below[depth] != self.top {
            states.overwritten.push((depth, states.below[depth]));
        }
        // end
        let has_room = self.push(self.top);
        self.mark_empty(); // if marks
        has_room
    }
    // if marks

    /// Notes where the token that has been pushed lies.
    #[inline(always)]
    pub fn mark(&mut self, token: Location) {
        self.states.starts[self.depth - 1] = token.start;
        self.states.reached = token.end;
    }

    #[inline(always)]
    fn mark_empty(&mut self) {
        self.states.starts[self.depth - 1] = self.states.reached;
    }
    // end

    /// The state under the top one.
    #[inline(always)]
    pub fn uncovered(&self) -> State {
        self.states.below[self.depth - 1]
    }
    // if direct

    #[inline(always)]
    pub fn goto(&self, nonterminal: Symbol) -> State {
        Lr.goto(self.uncovered(), nonterminal)
    }
    // end
    // if trace || below

    #[inline(always)]
    pub fn below(&self) -> &[State] {
        &self.states.below[..self.depth]
    }
    // end
    // if error_rules || panic || merges || backs

    /// Throws the top state away.
    #[inline(always)]
    pub fn retreat(&mut self) {
        (self.top, self.depth) = (self.uncovered(), self.depth - 1);
    }
    // end
    // if error_rules

    /// yacc's recovery: pops to a state that shifts `error`, and shifts it. `popped` is told of each
    /// state whose value is to go.
    #[inline(always)]
    pub fn recover<T: Tables, F: FnMut(State)>(
        &mut self,
        tables: &T,
        trouble: Trouble,
        errors: &mut Recovery,
        mut popped: F,
    ) -> Result<(), ParseError> {
        if trouble == Trouble::Raised {
            // The rule that raised it has no value.
            self.retreat();
        }
        errors.quiet = Recovery::QUIET;
        loop {
            match tables.action(self.top, ERROR) {
                Move::Shift(state) if self.push(state) => {
                    self.mark_empty(); // if marks
                    return Ok(());
                }
                Move::Shift(_) => return Err(ParseError::TooDeep),
                _ if self.depth == 0 => return errors.fail(),
                _ => popped(self.top),
            }
            self.retreat();
        }
    }
    // end
    // if repair || panic

    /// Lends the whole stack to `search`.
    #[inline(always)]
    pub fn with_stack<R, F: FnOnce(&[State]) -> R>(&mut self, search: F) -> R {
        let (below, depth) = (&mut self.states.below, self.depth);
        let room = below.len();
        below.resize(room.max(depth + 1), self.top);
        let stale = std::mem::replace(&mut below[depth], self.top);
        let found = search(&below[..=depth]);
        below[depth] = stale;
        below.truncate(room);
        found
    }
    // end
}
// if tables

impl Stack for Driver<'_> {
    #[inline(always)]
    fn top(&self) -> State {
        self.top
    }

    #[inline(always)]
    fn height(&self) -> usize {
        self.depth + 1
    }

    #[inline(always)]
    fn shift(&mut self, state: State) -> bool {
        self.push(state)
    }

    #[inline(always)]
    fn reduce<F: FnOnce(State) -> State>(&mut self, length: usize, goto: F) -> bool {
        if length != 1 {
            keep_branch();
            if length > 0 {
                self.pop(length);
            } else if !self.pop_none() {
                return false;
            }
        }
        self.top = goto(self.uncovered());
        true
    }
}
// end
