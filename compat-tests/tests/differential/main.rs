//! Random specs, held against flex and bison through every form of generated code.
//!
//! `COMPAT_ROUNDS=50 cargo test -p compat-tests --test differential` runs fifty times as many, and
//! `COMPAT_SEED` says where to start. A failing test keeps its files.

mod grammar;
mod parsers;
mod pattern;
mod scanner;
mod scanners;
mod tables;

/// The forms of the automaton that both tools can be forced to write.
const FORMS: [&str; 2] = ["direct", "tables"];

/// Whether a chance of one in `odds` has come up.
fn one_in(random: &mut fastrand::Rng, odds: u32) -> bool {
    random.u32(..odds) == 0
}

fn pick<'a, T>(random: &mut fastrand::Rng, choices: &'a [T]) -> &'a T {
    &choices[random.usize(..choices.len())]
}

/// Asserts equality, and shows only the surroundings of the first difference.
#[track_caller]
fn assert_same(ours: &str, theirs: &str, what: &str) {
    if ours != theirs {
        let at = ours.bytes().zip(theirs.bytes()).take_while(|(a, b)| a == b).count();
        let around = |text: &str| {
            let bytes = &text.as_bytes()[at.saturating_sub(200)..text.len().min(at + 100)];
            bytes.escape_ascii().to_string()
        };
        panic!("{what}, at byte {at}\n  ours: {}\ntheirs: {}", around(ours), around(theirs));
    }
}
