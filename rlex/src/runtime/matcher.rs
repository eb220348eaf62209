//! Matching by table. Direct code takes the common tokens; whatever it leaves ends up here: the end
//! of the buffer, backing up, `REJECT`, and trailing context that varies in length.

// if never
use std::io;

use super::input::Input;
use super::memo::STRIDE;

// end
/// State 0 is dead: no match can come of it.
pub type State = usize;
pub type Rule = usize;

/// How a rule's text is cut from its trailing context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// The context has this length.
    Tail(usize),
    /// The text has this length.
    Head(usize),
    // if varies
    /// The start at this index matches the text, and the next one the context, backwards.
    Both(usize),
    // end
}

pub trait Automaton {
    /// Tokens start at twice the start condition, plus one at the start of a line.
    fn start(&self, index: usize) -> State;
    fn next(&self, state: State, byte: u8) -> State;
    /// The rules that match on reaching `state`, best first.
    fn accepts(&self, state: State, rank: usize) -> Option<Rule>;
    fn split(&self, rule: Rule) -> Split;
}

/// A rule, and the length of its text without trailing context.
pub type Match = (Rule, usize);

/// The best match at `input.next`, reading no further than it must. There is none only at the end.
pub fn longest<A: Automaton>(
    automaton: &A,
    input: &mut Input<'_>,
    start: State,
) -> io::Result<Option<Match>> {
    let (mut state, mut length, mut best) = (start, 0, None);
    // if memo
    let origin = input.offset(input.next);
    let mut trail = Vec::new();
    input.memo.forget_before(origin);
    // end
    'search: loop {
        for &byte in &input.buffer[input.next + length..] {
            state = automaton.next(state, byte);
            if state == 0 {
                break 'search;
            }
            length += 1;
            best = automaton.accepts(state, 0).map(|rule| (rule, length)).or(best);
            // if memo
            let offset = origin + length as i64;
            if offset % STRIDE == 0 {
                if let Some(outcome) = input.memo.get(offset, state) {
                    best = outcome.map(|(rule, end)| (rule, (end - origin) as usize)).or(best);
                    break 'search;
                }
                trail.push((offset, state));
            }
            // end
        }
        if (0..256).all(|byte| automaton.next(state, byte as u8) == 0) || !input.refill()? {
            break;
        }
    }
    let Some((rule, whole)) = best else { return Ok(None) };
    let length = head(automaton, rule, &input.buffer[input.next..][..whole]);
    // if memo
    let end = origin + whole as i64;
    for &(offset, state) in trail.iter().filter(|step| step.0 > origin + length as i64 + STRIDE) {
        input.memo.insert(offset, state, Some((rule, end)).filter(|_| end >= offset));
    }
    input.careful = input.next + input.memo.reach(origin);
    // end
    Ok(Some((rule, length)))
}

/// The length of the part of `text`, which `rule` matches, that is not trailing context.
fn head<A: Automaton>(automaton: &A, rule: Rule, text: &[u8]) -> usize {
    match automaton.split(rule) {
        // if varies
        Split::Both(index) => {
            let matched = |index: usize, bytes: &mut dyn Iterator<Item = &u8>| {
                let mut state = automaton.start(index);
                let mut matched = vec![automaton.accepts(state, 0).is_some()];
                for &byte in bytes {
                    state = automaton.next(state, byte);
                    matched.push(automaton.accepts(state, 0).is_some());
                }
                matched
            };
            let (heads, tails) =
                (matched(index, &mut text.iter()), matched(index + 1, &mut text.iter().rev()));
            (0..=text.len())
                .rev()
                .find(|&cut| heads[cut] && tails[text.len() - cut])
                .unwrap_or(text.len())
        }
        // end
        Split::Tail(length) => text.len() - length,
        Split::Head(length) => length,
    }
}
// if choices

/// Every match at the start of `text`, the best last.
pub fn choices<A: Automaton>(automaton: &A, text: &[u8], start: State) -> Vec<(Rule, usize)> {
    let (mut state, mut found) = (start, Vec::new());
    for (at, &byte) in text.iter().enumerate() {
        state = automaton.next(state, byte);
        if state == 0 {
            break;
        }
        let first = found.len();
        found.extend(
            (0..).map_while(|rank| automaton.accepts(state, rank)).map(|rule| (rule, at + 1)),
        );
        found[first..].reverse();
    }
    found
}

/// Takes the best of `choices` at the start of `text`.
pub fn choose<A: Automaton>(
    automaton: &A,
    text: &[u8],
    choices: &mut Vec<(Rule, usize)>,
) -> Option<Match> {
    choices.pop().map(|(rule, whole)| (rule, head(automaton, rule, &text[..whole])))
}
// end

/// The match at `buffer[at..]` and its end, if it takes no reading, backing up or trailing context.
#[inline]
pub fn plain<A: Automaton>(
    automaton: &A,
    buffer: &[u8],
    mut at: usize,
    mut state: State,
) -> Option<(Rule, usize)> {
    loop {
        let next = automaton.next(state, *buffer.get(at)?);
        if next == 0 {
            let rule = automaton.accepts(state, 0)?;
            return if automaton.split(rule) == Split::Tail(0) { Some((rule, at)) } else { None };
        }
        (state, at) = (next, at + 1);
    }
}
