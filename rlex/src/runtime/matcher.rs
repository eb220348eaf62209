//! Matching by table. Direct code takes the common tokens; whatever it leaves ends up here: the end
//! of the buffer, backing up, `REJECT`, and trailing context that varies in length.

// if never
use std::io;

use super::automaton::{Automaton, Rule, Split, State};
use super::input::{Input, Unfinished};
use super::memo::STRIDE;
use super::stream::Stream;

// end
/// A rule, and the length of its text without trailing context.
pub type Match = (Rule, usize);

/// The best match at `input.next`, reading no further than it must. There is none only at the end,
/// or while it is `pending`.
pub fn longest<S: Stream>(
    dfa: &impl Automaton,
    input: &mut Input<'_, S>,
    start: State,
) -> io::Result<Option<Match>> {
    let (mut state, mut length, mut best) = (start, 0, None);
    // if memo
    let origin = input.offset(input.next);
    let mut trail = Vec::new();
    input.memo.forget_before(origin);
    // end
    // if push
    let from = (input.offset(input.next), start);
    if let Some(so_far) = input.pending.take().filter(|so_far| so_far.from == from) {
        (state, length, best) = (so_far.state, so_far.length, so_far.best);
        trail = so_far.trail; // if memo
    }
    // end
    'search: loop {
        for &byte in &input.buffer[input.next + length..] {
            state = dfa.next(state, byte);
            if state == 0 {
                break 'search;
            }
            length += 1;
            best = dfa.accepts(state, 0).map(|rule| (rule, length)).or(best);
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
        if (0..256).all(|byte| dfa.next(state, byte as u8) == 0) {
            break;
        } else if !input.refill()? {
            // if push
            if input.is_open {
                input.pending = Some(Unfinished {
                    from,
                    state,
                    length,
                    best,
                    trail, // if memo
                });
                return Ok(None);
            }
            // end
            break;
        }
    }
    // if memo || context
    let Some((rule, length)) = best else { return Ok(None) };
    let end = origin + length as i64; // if memo
    let length = head(dfa, rule, &input.buffer[input.next..][..length]); // if context
    let best = Some((rule, length));
    // end
    // if memo
    for &(offset, state) in trail.iter().filter(|step| step.0 > origin + length as i64 + STRIDE) {
        input.memo.insert(offset, state, Some((rule, end)).filter(|_| end >= offset));
    }
    input.careful = input.next + input.memo.reach(origin);
    // end
    Ok(best)
}
// if context

/// The length of the part of `text`, which `rule` matches, that is not trailing context.
fn head(dfa: &impl Automaton, rule: Rule, text: &[u8]) -> usize {
    match dfa.split(rule) {
        // if varies
        Split::Both(index) => {
            let matched = |index: usize, bytes: &mut dyn Iterator<Item = &u8>| {
                let mut state = dfa.start(index);
                let mut matched = vec![dfa.accepts(state, 0).is_some()];
                for &byte in bytes {
                    state = dfa.next(state, byte);
                    matched.push(dfa.accepts(state, 0).is_some());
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
        Split::Head(length) => length, // if head
    }
}
// end
// if reject || still

/// Every match at the start of `text`, the best last.
pub fn choices(dfa: &impl Automaton, text: &[u8], start: State) -> Vec<(Rule, usize)> {
    let (mut state, mut found) = (start, Vec::new());
    for (at, &byte) in text.iter().enumerate() {
        state = dfa.next(state, byte);
        if state == 0 {
            break;
        }
        let first = found.len();
        found.extend((0..).map_while(|rank| dfa.accepts(state, rank)).map(|rule| (rule, at + 1)));
        found[first..].reverse();
    }
    found
}

/// Takes the best of `choices` at the start of `text`.
pub fn choose(
    dfa: &impl Automaton,
    text: &[u8],
    choices: &mut Vec<(Rule, usize)>,
) -> Option<Match> {
    let (rule, length) = choices.pop()?;
    let text = &text[..length];
    let text = &text[..head(dfa, rule, text)]; // if context
    let _ = dfa; // if !context
    Some((rule, text.len()))
}
// end
// if plain

/// The match at `buffer[at..]` and its end, if it takes no reading, backing up or trailing context.
#[inline]
pub fn plain(
    dfa: &impl Automaton,
    buffer: &[u8],
    mut at: usize,
    mut state: State,
) -> Option<(Rule, usize)> {
    loop {
        let next = dfa.next(state, *buffer.get(at)?);
        if next == 0 {
            let rule = dfa.accepts(state, 0)?;
            let rule = Some(rule).filter(|&rule| dfa.split(rule) == Split::Tail(0))?; // if context
            return Some((rule, at));
        }
        (state, at) = (next, at + 1);
    }
}
// end
