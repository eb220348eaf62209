//! Reads the generated tables.

// if never
use super::automaton::{Automaton, Rule, Split, State};

// The generator writes these, each with the narrowest type that fits. Here nothing matches.
static CLASS: [u8; 256] = [0; 256];
static START: [u8; 2] = [0; 2];
static TEMPLATES: [u8; 1] = [0];
static TEMPLATE_OF: [u8; 1] = [0];
static BASE: [u8; 1] = [0];
static CHECK: [u8; 1] = [1];
static NEXT: [u8; 1] = [0];
static ACCEPTS_FROM: [u8; 2] = [0; 2];
static ACCEPTS: [u8; 0] = [];
fn split(_: Rule) -> Split {
    Split::Tail(0)
}

// end
/// The automaton. A state's row is one of `TEMPLATES`, except where `CHECK` says that `NEXT` has it.
pub struct Tables;

impl Automaton for Tables {
    #[inline]
    fn start(&self, index: usize) -> State {
        START[index] as State
    }

    #[inline]
    fn next(&self, state: State, byte: u8) -> State {
        let class = usize::from(CLASS[usize::from(byte)]);
        let slot = BASE[state] as usize + class;
        if CHECK[slot] as usize == class {
            NEXT[slot] as State
        } else {
            TEMPLATES[TEMPLATE_OF[state] as usize + class] as State
        }
    }

    #[inline]
    fn accepts(&self, state: State, rank: usize) -> Option<Rule> {
        let at = ACCEPTS_FROM[state] as usize + rank;
        if at < ACCEPTS_FROM[state + 1] as usize { Some(ACCEPTS[at] as Rule) } else { None }
    }
    // if context

    #[inline]
    fn split(&self, rule: Rule) -> Split {
        split(rule)
    }
    // end
}
