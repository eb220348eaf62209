//! What the matchers ask of an automaton. Generated tables answer it, and so does the generator's
//! own model, which lets `ryacc trace` and tests run the same code.

/// State 0 is dead: no match can come of it.
pub type State = usize;
/// Rules count from 0, in the order of the spec. The one after the last is the default rule.
pub type Rule = usize;

// if context
/// How a rule's text is cut from its trailing context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// The context has this length.
    Tail(usize),
    // if head
    /// The text has this length.
    Head(usize),
    // end
    // if varies
    /// The start at this index matches the text, and the next one the context, backwards.
    Both(usize),
    // end
}

// end
pub trait Automaton {
    /// Tokens start at twice the start condition, plus one at the start of a line.
    fn start(&self, index: usize) -> State;
    fn next(&self, state: State, byte: u8) -> State;
    /// The rules that match on reaching `state`, best first.
    fn accepts(&self, state: State, rank: usize) -> Option<Rule>;
    fn split(&self, rule: Rule) -> Split; // if context
}
