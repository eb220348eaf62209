//! Random specs, held against flex and bison through every form of generated code.
//!
//! `COMPAT_ROUNDS=50 cargo test -p compat-tests --test differential` runs fifty times as many, and
//! `COMPAT_SEED` says where to start. A failing test keeps its files. The tests in `interpreted`
//! need no rustc, so they are the ones to run by the thousand.

mod direct_plan;
mod grammar;
mod interpreted;
mod parsers;
mod pattern;
mod scanner;
mod scanners;
mod tables;

#[path = "support/pieces.rs"]
mod pieces;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;
use std::sync::LazyLock;

use compat_tests::Scratch;

/// The forms of the automaton that both tools can be forced to write.
const FORMS: [&str; 2] = ["direct", "tables"];

/// Whether a chance of one in `odds` has come up.
fn one_in(random: &mut fastrand::Rng, odds: u32) -> bool {
    random.u32(..odds) == 0
}

fn pick<'a, T>(random: &mut fastrand::Rng, choices: &'a [T]) -> &'a T {
    &choices[random.usize(..choices.len())]
}

/// Compiles `peer.c` to `./peer`: with tcc, which takes a tenth of gcc's time, where there is one.
fn compile_peer(folder: &Scratch) {
    static HAS_TCC: LazyLock<bool> = LazyLock::new(|| Command::new("tcc").output().is_ok());
    let compiler = folder.command(if *HAS_TCC { "tcc" } else { "gcc" });
    compiler.args(["-w", "-funsigned-char", "-o", "peer", "peer.c"]).run().ok();
}

/// What a run of many seeds has covered. `--nocapture` shows it.
#[derive(Default)]
struct Tally(BTreeMap<&'static str, usize>);

impl Tally {
    /// Goes on after a seed has failed, so that a long run finds all that it can.
    fn of(
        seeds: std::ops::Range<u64>,
        round: impl Fn(u64, &mut Tally),
    ) -> BTreeMap<&'static str, usize> {
        let mut tally = Tally::default();
        let fails =
            |&seed: &u64| catch_unwind(AssertUnwindSafe(|| round(seed, &mut tally))).is_err();
        let failed: Vec<u64> = seeds.clone().filter(fails).collect();
        println!("seeds {seeds:?}: {:#?}", tally.0);
        assert!(failed.is_empty(), "these seeds failed: {failed:?}");
        tally.0
    }

    fn add(&mut self, what: &'static str, count: usize) {
        *self.0.entry(what).or_default() += count;
    }
}

#[track_caller]
fn assert_same(ours: &str, theirs: &str, what: &str) {
    assert_same_bytes(ours.as_bytes(), theirs.as_bytes(), what);
}

/// Asserts equality, and shows only the surroundings of the first difference.
#[track_caller]
fn assert_same_bytes(ours: &[u8], theirs: &[u8], what: &str) {
    if ours != theirs {
        let at = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
        let around = |text: &[u8]| {
            text[at.saturating_sub(200)..text.len().min(at + 100)].escape_ascii().to_string()
        };
        panic!("{what}, at byte {at}\n  ours: {}\ntheirs: {}", around(ours), around(theirs));
    }
}
