//! Sets of bytes, and the cheapest way to test for one by comparisons.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet([u128; 2]);

/// A set as a few ranges.
pub struct Comparisons {
    /// Whether the ranges describe the bytes outside the set.
    pub negated: bool,
    pub plain: Vec<RangeInclusive<u8>>,
    /// To be tested on `byte | 0x20`, which covers both cases of letters at once.
    pub folded: Vec<RangeInclusive<u8>>,
}

impl Comparisons {
    pub fn count(&self) -> usize {
        self.plain.len() + self.folded.len()
    }

    /// In vector instructions: one for a single byte, and one more for each bound of a range.
    fn cost(&self) -> usize {
        let of_range = |range: &RangeInclusive<u8>| match (*range.start(), *range.end()) {
            (first, last) if first == last => 1,
            (0, _) | (_, u8::MAX) => 2,
            _ => 3,
        };
        self.plain.iter().chain(&self.folded).map(|range| 1 + of_range(range)).sum::<usize>()
            + self.folded.len()
    }
}

impl ByteSet {
    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 7)] |= 1 << (byte & 0x7F);
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte >> 7)] >> (byte & 0x7F) & 1 == 1
    }

    pub fn len(self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    pub fn complement(self) -> ByteSet {
        ByteSet(self.0.map(|half| !half))
    }

    pub fn bytes(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.contains(byte))
    }

    pub fn ranges(self) -> Vec<RangeInclusive<u8>> {
        let bytes: Vec<u8> = self.bytes().collect();
        bytes.chunk_by(|&a, &b| a + 1 == b).map(|run| run[0]..=run[run.len() - 1]).collect()
    }

    pub fn comparisons(self) -> Comparisons {
        let ways =
            [(false, self), (true, self.complement())].into_iter().flat_map(|(negated, set)| {
                let is_paired = |byte: u8| byte.is_ascii_alphabetic() && set.contains(byte ^ 0x20);
                let letters: ByteSet = set
                    .bytes()
                    .filter(|&byte| is_paired(byte) && byte.is_ascii_lowercase())
                    .collect();
                let others: ByteSet = set.bytes().filter(|&byte| !is_paired(byte)).collect();
                [
                    Comparisons { negated, plain: set.ranges(), folded: Vec::new() },
                    Comparisons { negated, plain: others.ranges(), folded: letters.ranges() },
                ]
            });
        ways.min_by_key(Comparisons::cost).expect("there are four ways")
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> ByteSet {
        let mut set = ByteSet::default();
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}
