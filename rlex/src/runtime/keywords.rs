//! Looks a name up among the keywords that [`crate::optimise::keywords`] took out of the automaton.

// if never
use super::automaton::Rule;
use super::runs::chunk;

// end
/// A keyword of under 16 bytes. Its text is padded with zeros, and ends in its length.
pub struct Keyword {
    pub text: [u64; 2],
    /// 0x20 in each byte whose case does not matter.
    pub fold: [u64; 2],
    pub rule: Rule,
}

impl Keyword {
    /// `text` is in lower case wherever the bit of that position is set in `caseless`.
    pub const fn new(text: &[u8], caseless: u16, rule: Rule) -> Keyword {
        let mut keyword = Keyword { text: [0, (text.len() as u64) << 56], fold: [0; 2], rule };
        let mut at = 0;
        while at < text.len() {
            keyword.text[at / 8] |= (text[at] as u64) << (at % 8 * 8);
            keyword.fold[at / 8] |= ((caseless >> at & 1) as u64) << (at % 8 * 8 + 5);
            at += 1;
        }
        keyword
    }
}

/// A perfect hash function for one set of keywords.
#[derive(Clone, Copy)]
pub struct Hash {
    pub multiplier: u64,
    pub bits: u32,
    /// Whether any of the keywords ignores case.
    pub folds: bool,
    /// Whether it takes more than the first eight bytes to tell the keywords apart.
    pub wide: bool,
}

/// For each length up to 16, the bits of one half of a text that lie within its first 15 bytes.
const fn masks(half: usize) -> [u64; 17] {
    let (mut masks, mut length) = ([0; 17], 0);
    while length < 16 {
        masks[length] = (((1u128 << (8 * length)) - 1) >> (64 * half)) as u64;
        length += 1;
    }
    masks
}

impl Hash {
    #[inline(always)]
    pub fn slot(self, [low, high]: [u64; 2]) -> usize {
        let fold = if self.folds { u64::from_le_bytes([0x20; 8]) } else { 0 };
        let mixed = if self.wide {
            (low | fold).wrapping_add((high | fold).rotate_left(3))
        } else {
            low | fold
        };
        (mixed.wrapping_mul(self.multiplier) >> (64 - self.bits)) as usize
    }

    /// Whether `buffer[start..end]` is a keyword, and the rule of the one that it would be.
    /// Gives up near the end of the buffer.
    ///
    /// For each first byte, `openings` has a bit for the low five of each byte that follows it in a
    /// keyword. That settles most names long before their length and their hash are known.
    #[inline(always)]
    pub fn find<O: Copy + Into<u32>, S: Copy + Into<usize>>(
        self,
        openings: &[O; 256],
        slots: &[S],
        keywords: &[Keyword],
        buffer: &[u8],
        start: usize,
        end: usize,
    ) -> Option<(bool, Rule)> {
        static LOW: [u64; 17] = masks(0);
        static HIGH: [u64; 17] = masks(1);
        let ([low, high], length) = (halves(chunk(buffer, start)?), (end - start).min(16));
        if openings[usize::from(low as u8)].into() >> (low >> 8 & 31) & 1 == 0 {
            return Some((false, 0));
        }
        let text = [low & LOW[length], high & HIGH[length] | (length as u64) << 56];
        let keyword = keywords.get(slots[self.slot(text)].into())?;
        let differences = |half: usize| {
            (text[half] | if self.folds { keyword.fold[half] } else { 0 }) ^ keyword.text[half]
        };
        Some((differences(0) | differences(1) == 0, keyword.rule))
    }
}

#[inline(always)]
fn halves(bytes: &[u8; 16]) -> [u64; 2] {
    let half = |half: Option<&[u8; 8]>| half.map_or(0, |&half| u64::from_le_bytes(half));
    [half(bytes.first_chunk()), half(bytes.last_chunk())]
}
