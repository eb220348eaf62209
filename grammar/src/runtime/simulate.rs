//! Runs the LR automaton on states alone, without actions, to see what it would do.

pub type State = u32;
/// A position among the grammar's symbols: tokens first, then nonterminals.
pub type Symbol = usize;
/// Reducing by rule 0 accepts.
pub type Rule = usize;

pub const END: Symbol = 0;
pub const ERROR: Symbol = 1;
pub const UNDEFINED: Symbol = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(State),
    Reduce(Rule),
    Error,
}

pub trait Tables {
    fn tokens(&self) -> usize;
    fn states(&self) -> usize;
    fn action(&self, state: State, token: Symbol) -> Move;
    /// The head of a rule, and the length of its body.
    fn rule(&self, rule: Rule) -> (Symbol, usize);
    /// Asked only where there is such a goto.
    fn goto(&self, state: State, nonterminal: Symbol) -> State;
}

/// A stack that borrows the parser's own, and changes only its copy of the top. Never empty.
#[derive(Clone, Debug)]
pub struct Trial<'s> {
    pub kept: &'s [State],
    pub pushed: Vec<State>,
}

impl<'s> Trial<'s> {
    pub fn new(stack: &'s [State]) -> Trial<'s> {
        Trial { kept: stack, pushed: Vec::new() }
    }

    pub fn top(&self) -> State {
        self.pushed.last().or(self.kept.last()).map_or(0, |&state| state)
    }

    /// Makes the reductions that `token` calls for, and shifts it. After `false` the stack is spoilt.
    pub fn feed<T: Tables>(&mut self, tables: &T, token: Symbol) -> bool {
        // Conflicts can be settled so that reductions never end. Those that do end keep getting
        // lower in the stack, or take at most a few steps for each state in between.
        let patience = 16 * tables.states() + 1024;
        let (mut lowest, mut left) = (self.kept.len() + self.pushed.len(), patience);
        while left > 0 {
            match tables.action(self.top(), token) {
                Move::Error => return false,
                Move::Reduce(0) => return token == END,
                Move::Shift(state) => {
                    self.pushed.push(state);
                    return true;
                }
                Move::Reduce(rule) => {
                    let (head, length) = tables.rule(rule);
                    let own = length.min(self.pushed.len());
                    self.pushed.truncate(self.pushed.len() - own);
                    self.kept = &self.kept[..self.kept.len() - (length - own)];
                    let state = tables.goto(self.top(), head);
                    self.pushed.push(state);
                }
            }
            let height = self.kept.len() + self.pushed.len();
            left = if height < lowest { patience } else { left - 1 };
            lowest = lowest.min(height);
        }
        false
    }
}

/// Counts the tokens that a recovery throws away. Those that are invalid, or the same as the one
/// before, are plainly junk and do not count.
#[derive(Clone, Copy, Default)]
pub struct Loss {
    count: usize,
    last: Symbol,
}

impl Loss {
    pub fn add(&mut self, token: Symbol) {
        self.count += usize::from(token != self.last && token != UNDEFINED);
        self.last = token;
    }

    /// Whether this is too much to lose at the end of the input. Once a stray closer has been taken
    /// for the last one, nothing but the end fits; dropping all the rest then is no recovery.
    pub fn is_heavy(self) -> bool {
        self.count > 3
    }
}

/// Exactly the tokens that could be shifted next, as with bison's lookahead correction.
pub fn expected<T: Tables>(tables: &T, stack: &Trial<'_>) -> Vec<Symbol> {
    let mut expected = Vec::new();
    for token in 0..tables.tokens() {
        if token != ERROR && token != UNDEFINED && stack.clone().feed(tables, token) {
            expected.push(token);
        }
    }
    expected
}
