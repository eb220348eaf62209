//! Chooses how direct code tests a byte for a set, and how it passes over a run of such bytes.

use std::ops::RangeInclusive;

use shared::emit;
use shared::escape::rust_byte;
use shared::output::Writer;

use super::code::Code;
use crate::optimise::byte_set::ByteSet;
use crate::runtime::Features;

/// A run is taken 16 bytes at a time if its set is this large, and takes this few comparisons. Runs
/// of a few kinds of byte, such as blanks, tend to be too short for vectors.
const MIN_VECTOR_SET: usize = 24;
const MAX_COMPARISONS: usize = 6;
/// A smaller set is taken 8 bytes at a time if it is one range of this size, as digits are.
const MIN_WORD_SET: usize = 8;

/// Remembers what the tests that it has written call.
#[derive(Default)]
pub struct Tests {
    /// The sets that are tested by table.
    sets: Vec<ByteSet>,
    calls: Features,
}

impl Tests {
    pub fn needs(&self, features: Features) -> Features {
        let Features { vectors, pairs, words, bytes, ranges, .. } = self.calls;
        Features { vectors, pairs, words, bytes, ranges, sets: !self.sets.is_empty(), ..features }
    }

    pub fn emit_sets(&self, out: &mut Writer) {
        out.blank();
        for (index, set) in self.sets.iter().enumerate() {
            let bounds = |range: &RangeInclusive<u8>| format!("[{}]", bounds(range));
            let ranges: Vec<String> = set.ranges().iter().map(bounds).collect();
            emit!(out, "static SET_{index}: [bool; 256] = set(&[");
            out.list(ranges);
            out.line("]);");
        }
    }

    /// The pattern of an arm for `set`. rustc makes a jump table of single values, but a chain of
    /// comparisons of ranges, so where there are many arms each byte is listed.
    pub fn pattern(&mut self, set: ByteSet, is_branchy: bool) -> String {
        match &set.ranges()[..] {
            ranges if is_branchy || ranges.len() == set.len() => {
                set.bytes().map(rust_byte).collect::<Vec<_>>().join(" | ")
            }
            [range] => format!("{}..={}", rust_byte(*range.start()), rust_byte(*range.end())),
            _ => format!("byte if {}", self.test(set)),
        }
    }

    /// Moves both `at` and `start` over `blanks`.
    pub fn pass_blanks(&mut self, code: &mut Code, blanks: ByteSet) {
        let Some(last) = blanks.bytes().last() else { return };
        // rustc tests for two bytes one after the other, but most tokens start above both.
        if blanks.len() == 2 && last < u8::MAX {
            code.open(&format!(
                "if buffer.get(at).is_some_and(|&byte| byte <= {})",
                rust_byte(last)
            ));
            self.pass_run(code, blanks, None);
            code.close();
        } else {
            self.pass_run(code, blanks, None);
        }
        code.remarked("start = at;", "nothing is done for what has been passed");
    }

    /// Moves `at` over the bytes of `set`. With a `closer`, it may also pass the first of those two
    /// bytes wherever the second does not follow.
    pub fn pass_run(&mut self, code: &mut Code, set: ByteSet, closer: Option<[u8; 2]>) {
        const LANES: &str = "&mut self.yy_lanes, buffer, at";
        let is_wide = set.len() >= MIN_VECTOR_SET && set.comparisons().count() <= MAX_COMPARISONS;
        match (&set.ranges()[..], closer) {
            ([], _) => {}
            _ if set.complement().is_empty() => code.line("at += buffer[at..].len();"),
            (_, None) if is_wide => {
                self.calls.vectors = true;
                code.line(&format!("at = run({LANES}, |byte| {});", self.comparisons(set)));
            }
            ([range], None) if set.len() >= MIN_WORD_SET && range.end().is_ascii() => {
                self.calls.words = true;
                code.line(&format!("at = run_in_range(buffer, at, {});", bounds(range)));
            }
            _ => {
                if let Some([first, second]) = closer.filter(|_| is_wide) {
                    self.calls.pairs = true;
                    let inside = self.comparisons(set.bytes().chain([first]).collect());
                    let (first, second) = (rust_byte(first), rust_byte(second));
                    let test =
                        format!("({inside}) & !((byte == {first}) & (following == {second}))");
                    code.line(&format!("at = run_of_pairs({LANES}, |byte, following| {test});"));
                }
                self.calls.bytes = true;
                code.line(&format!("at = short_run(buffer, at, |byte| {});", self.test(set)));
            }
        }
    }

    /// An expression for whether a single `byte` is in `set`.
    fn test(&mut self, set: ByteSet) -> String {
        if set.comparisons().count() <= 1 {
            return self.comparisons(set);
        }
        let known = self.sets.iter().position(|&other| other == set);
        self.sets.extend(known.is_none().then_some(set));
        format!("SET_{}[usize::from(byte)]", known.unwrap_or(self.sets.len() - 1))
    }

    /// The same without branches or tables, which is what vector instructions can do.
    fn comparisons(&mut self, set: ByteSet) -> String {
        let comparisons = set.comparisons();
        let is_alone = comparisons.count() == 1;
        let folded = comparisons.folded.iter().map(|range| ("byte | 0x20", range));
        let plain = comparisons.plain.iter().map(|range| ("byte", range));
        let compare = |(value, range): (&str, &RangeInclusive<u8>)| {
            if range.len() > 1 {
                self.calls.ranges = true;
                return format!("within({value}, {})", bounds(range));
            }
            let test = format!("{value} == {}", rust_byte(*range.start()));
            if is_alone { test } else { format!("({test})") }
        };
        let any = folded.chain(plain).map(compare).collect::<Vec<_>>().join(" | ");
        match comparisons.negated {
            negated if any.is_empty() => negated.to_string(),
            true => format!("!({any})"),
            false => any,
        }
    }
}

fn bounds(range: &RangeInclusive<u8>) -> String {
    format!("{}, {}", rust_byte(*range.start()), rust_byte(*range.end()))
}
