//! What direct code calls to take many bytes in one step: runs, and keywords.
//!
//! Safe Rust has no vector instructions, so these are plain loops over 16 bytes that the compiler
//! turns into them. Their form matters: check the benchmarks after any change.

/// The end of the run of bytes from `at` for which `inside` holds.
#[inline(always)]
pub fn run<F: Fn(u8) -> bool>(buffer: &[u8], mut at: usize, inside: F) -> usize {
    while let Some(chunk) = chunk(buffer, at) {
        let mut outside = [0u8; 16];
        for lane in 0..16 {
            outside[lane] = if inside(chunk[lane]) { 0 } else { 0xFF };
        }
        let outside = u128::from_le_bytes(outside);
        if outside as u64 != 0 {
            return at + (outside as u64).trailing_zeros() as usize / 8;
        }
        if (outside >> 64) as u64 != 0 {
            return at + 8 + ((outside >> 64) as u64).trailing_zeros() as usize / 8;
        }
        at += 16;
    }
    short_run(buffer, at, inside)
}

/// As `run`, a byte at a time.
#[inline(always)]
pub fn short_run<F: Fn(u8) -> bool>(buffer: &[u8], mut at: usize, inside: F) -> usize {
    while buffer.get(at).is_some_and(|&byte| inside(byte)) {
        at += 1;
    }
    at
}

#[inline(always)]
fn chunk(buffer: &[u8], at: usize) -> Option<&[u8; 16]> {
    buffer.get(at..)?.first_chunk()
}

/// A keyword of under 16 bytes, padded with zeros.
pub struct Keyword {
    pub text: u128,
    /// 0x20 in each byte whose case does not matter.
    pub fold: u128,
    pub length: u8,
    pub rule: u16,
}

impl Keyword {
    /// `text` is in lower case wherever the bit of that position is set in `caseless`.
    pub const fn new(text: &[u8], caseless: u16, rule: u16) -> Keyword {
        let mut keyword = Keyword { text: 0, fold: 0, length: text.len() as u8, rule };
        let mut at = 0;
        while at < text.len() {
            keyword.text |= (text[at] as u128) << (8 * at);
            keyword.fold |= ((caseless >> at & 1) as u128) << (8 * at + 5);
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
}

impl Hash {
    #[inline(always)]
    pub fn slot(self, text: u128) -> usize {
        let text = if self.folds { text | u128::from_le_bytes([0x20; 16]) } else { text };
        let mixed = (text as u64).wrapping_add(((text >> 64) as u64).rotate_left(3));
        (mixed.wrapping_mul(self.multiplier) >> (64 - self.bits)) as usize
    }

    /// The rule of the keyword `buffer[start..end]`, or that of `keywords[0]` if it is none.
    /// Gives up near the end of the buffer.
    #[inline(always)]
    pub fn find<S: Copy + Into<usize>>(
        self,
        slots: &[S],
        keywords: &[Keyword],
        buffer: &[u8],
        start: usize,
        end: usize,
    ) -> Option<usize> {
        const MASKS: [u128; 17] = {
            let (mut masks, mut length) = ([u128::MAX; 17], 0);
            while length < 16 {
                masks[length] = (1 << (8 * length)) - 1;
                length += 1;
            }
            masks
        };
        let length = (end - start).min(16);
        let text = u128::from_le_bytes(*chunk(buffer, start)?) & MASKS[length];
        let keyword = keywords.get(slots[self.slot(text)].into())?;
        let text = if self.folds { text | keyword.fold } else { text };
        let is_keyword = (text == keyword.text) & (length == usize::from(keyword.length));
        Some(usize::from(if is_keyword { keyword.rule } else { keywords[0].rule }))
    }
}
