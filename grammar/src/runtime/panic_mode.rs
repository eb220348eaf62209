//! Panic mode: pop to a nonterminal, and skip to a token that can follow it.
//!
//! The nonterminal is one that is on the stack already, or one that is stood in for the phrase
//! that went wrong. The token after the one that follows it has to fit too, which rules out many
//! false starts. Of all the places to resume, the one that throws away the fewest symbols and
//! tokens together is chosen, and of those the one that pops least.

// if never
use super::loss::Loss;
use super::step::{Move, Rule, State, Tables, feed};
use super::symbols::{END, ERROR, Symbol, UNDEFINED};
use super::trial::Trial;
// end
use std::cell::Cell;
use std::collections::BTreeMap;

/// Only the end of the input pops more than this many symbols below the topmost place to resume.
/// So no more than this many tokens are read after the one at which parsing resumes.
pub const PANIC_REACH: usize = 32;
/// Table look-ups for one error, beside a share for each symbol on the stack.
const PANIC_STEPS: usize = 10_000_000;

/// What panic mode must know beyond [`Tables`].
pub trait Phrases {
    /// The nonterminals on which `state` has a goto.
    fn gotos(&self, state: State) -> Vec<Symbol>;
    /// Whether `nonterminal` may be pushed without having been parsed.
    fn can_stand_in(&self, nonterminal: Symbol) -> bool;
}

/// Pop, then push the stand-in, then skip. The token after those is sure to be shifted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resume {
    pub pop: usize,
    /// Without one, the popping has uncovered a nonterminal.
    pub stand_in: Option<Symbol>,
    pub skip: usize,
}

/// Where parsing can resume. `input` starts with the offending token and is not read past [`END`].
pub fn panic_mode<T: Tables, I: Iterator<Item = Symbol>>(
    tables: &T,
    phrases: &dyn Phrases,
    stack: &[State],
    input: I,
) -> Option<Resume> {
    let steps = Cell::new(PANIC_STEPS + stack.len().saturating_mul(256));
    let metered = Metered { tables, phrases, steps };
    let nearest = (0..stack.len()).find(|&pop| !places(tables, phrases, stack, pop).is_empty())?;
    let mut known = BTreeMap::new();
    let mut input = input.peekable();
    let mut best: Option<Resume> = None;
    let (mut skip, mut loss) = (0, Loss::default());
    while best.is_none_or(|best| best.pop > nearest && skip + nearest <= best.skip + best.pop) {
        let token = input.next().unwrap_or(END);
        let reach = if token == END { stack.len() } else { stack.len().min(nearest + PANIC_REACH) };
        let next = if token == END { END } else { input.peek().map_or(END, |&next| next) };
        let place = *known.entry((token, next)).or_insert_with(|| match token {
            ERROR | UNDEFINED => None,
            _ => (nearest..reach).find_map(|pop| metered.resume(stack, pop, token, next)),
        });
        if let Some(Resume { pop, stand_in, .. }) = place {
            if best.is_none()
                && next == END
                && loss.is_heavy()
                && !is_open(&metered, &Trial::of(stack), 3)
            {
                return None;
            }
            let is_better = |best: Resume| pop + skip <= best.pop + best.skip;
            best = best.filter(|&best| !is_better(best)).or(Some(Resume { pop, stand_in, skip }));
        }
        if token == END || metered.steps.get() == 0 {
            break;
        }
        skip += 1;
        loss.note(token);
    }
    best
}

/// Whether `count` more tokens can come before the end of the input.
fn is_open<T: Tables>(tables: &T, stack: &Trial<'_>, count: usize) -> bool {
    count == 0
        || (UNDEFINED + 1..tables.tokens()).any(|token| {
            let mut next = stack.clone();
            feed(tables, &mut next, token) && is_open(tables, &next, count - 1)
        })
}

/// The nonterminals that can be on top after `pop` pops: `None` for one that is there already.
fn places<T: Tables>(
    tables: &T,
    phrases: &dyn Phrases,
    stack: &[State],
    pop: usize,
) -> Vec<Option<Symbol>> {
    let top = stack.len() - 1 - pop;
    let entered_by_goto = top > 0 && {
        let below = stack[top - 1];
        phrases.gotos(below).into_iter().any(|symbol| tables.goto(below, symbol) == stack[top])
    };
    let stand_ins = phrases.gotos(stack[top]).into_iter().filter(|&it| phrases.can_stand_in(it));
    entered_by_goto.then_some(None).into_iter().chain(stand_ins.map(Some)).collect()
}

/// Tables that count their look-ups, and refuse every token once the steps are used up.
struct Metered<'t, T> {
    tables: &'t T,
    phrases: &'t dyn Phrases,
    steps: Cell<usize>,
}

impl<T: Tables> Metered<'_, T> {
    /// Of the stand-ins that `token` and `next` can follow, takes the one that needs the fewest
    /// reductions, so that few actions see its made-up value.
    fn resume(&self, stack: &[State], pop: usize, token: Symbol, next: Symbol) -> Option<Resume> {
        let fit = |stand_in: Option<Symbol>| {
            let mut trial = Trial::of(&stack[..stack.len() - pop]);
            if let Some(symbol) = stand_in {
                trial.pushed.push(trial.top);
                trial.top = self.goto(trial.top, symbol);
            }
            let before = self.steps.get();
            let fits =
                feed(self, &mut trial, token) && (token == END || feed(self, &mut trial, next));
            fits.then(|| (stand_in.is_some(), before - self.steps.get(), stand_in))
        };
        let best = places(self.tables, self.phrases, stack, pop).into_iter().filter_map(fit).min();
        best.map(|(_, _, stand_in)| Resume { pop, stand_in, skip: 0 })
    }
}

impl<T: Tables> Tables for Metered<'_, T> {
    fn tokens(&self) -> usize {
        self.tables.tokens()
    }

    fn states(&self) -> usize {
        self.tables.states()
    }

    fn action(&self, state: State, token: Symbol) -> Move {
        let Some(left) = self.steps.get().checked_sub(1) else { return Move::Error };
        self.steps.set(left);
        self.tables.action(state, token)
    }

    fn rule(&self, rule: Rule) -> (Symbol, usize) {
        self.tables.rule(rule)
    }

    fn goto(&self, state: State, nonterminal: Symbol) -> State {
        self.tables.goto(state, nonterminal)
    }
    // if tables

    fn immediate(&self, state: State) -> Option<Move> {
        self.tables.immediate(state)
    }
    // end
}
