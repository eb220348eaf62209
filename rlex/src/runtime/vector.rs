//! What direct code calls to take many bytes in one step: runs, and keywords.

// if never
use super::matcher::Rule;

// end
/// The end of the run of bytes from `at` for which `inside` holds.
///
/// Most runs end within one step, so only that is inline; a loop here would tie up registers in
/// the whole scanner.
#[inline(always)]
pub fn run<F: Fn(u8) -> bool>(lanes: &mut [u8; 16], buffer: &[u8], at: usize, inside: F) -> usize {
    match chunk(buffer, at).and_then(|&chunk| first_outside(lanes, chunk, &inside)) {
        Some(lane) => at + lane,
        None => long_run(lanes, buffer, at, inside),
    }
}

#[inline(never)]
fn long_run<F: Fn(u8) -> bool>(
    lanes: &mut [u8; 16],
    buffer: &[u8],
    mut at: usize,
    inside: F,
) -> usize {
    at += if chunk(buffer, at).is_some() { 16 } else { 0 };
    while let Some(&chunk) = chunk(buffer, at) {
        if let Some(lane) = first_outside(lanes, chunk, &inside) {
            return at + lane;
        }
        at += 16;
    }
    short_run(buffer, at, inside)
}

/// Safe Rust has no vector instructions, so this is a loop that the compiler turns into them. It
/// does so reliably only if the results are stored side by side in memory that outlives the call,
/// which is what `lanes` is for. Check the benchmarks after any change.
#[inline(always)]
fn first_outside<F: Fn(u8) -> bool>(
    lanes: &mut [u8; 16],
    chunk: [u8; 16],
    inside: &F,
) -> Option<usize> {
    for lane in 0..16 {
        lanes[lane] = if inside(chunk[lane]) { 0 } else { 0xFF };
    }
    first_set(lanes)
}

/// As `run`, where `inside` also sees the following byte. It may stop early near the end.
#[inline(never)]
pub fn run_of_pairs<F: Fn(u8, u8) -> bool>(
    lanes: &mut [u8; 16],
    buffer: &[u8],
    mut at: usize,
    inside: F,
) -> usize {
    while let (Some(&following), Some(&chunk)) = (chunk(buffer, at + 1), chunk(buffer, at)) {
        for lane in 0..16 {
            lanes[lane] = if inside(chunk[lane], following[lane]) { 0 } else { 0xFF };
        }
        if let Some(lane) = first_set(lanes) {
            return at + lane;
        }
        at += 16;
    }
    at
}

#[inline(always)]
fn first_set(lanes: &[u8; 16]) -> Option<usize> {
    let all = u128::from_le_bytes(*lanes);
    if all == 0 { None } else { Some(all.trailing_zeros() as usize / 8) }
}

/// As `run`, for a range of ASCII, by arithmetic on eight bytes at once.
#[inline(always)]
pub fn run_in_range(buffer: &[u8], at: usize, first: u8, last: u8) -> usize {
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    // Carries spoil only the bytes after the first that is outside.
    let outside = |word: u64| {
        (word.wrapping_sub(each(first)) | word.wrapping_add(each(0x7F - last)) | word) & each(0x80)
    };
    match chunk(buffer, at).map(|chunk| outside(halves(chunk)[0])) {
        Some(0) => long_run_in_range(buffer, at + 8, first, last),
        Some(outside) => at + outside.trailing_zeros() as usize / 8,
        None => long_run_in_range(buffer, at, first, last),
    }
}

#[inline(never)]
fn long_run_in_range(buffer: &[u8], at: usize, first: u8, last: u8) -> usize {
    short_run(buffer, at, |byte| byte.wrapping_sub(first) <= last - first)
}

/// As `run`, a byte at a time.
#[inline(always)]
pub fn short_run<F: Fn(u8) -> bool>(buffer: &[u8], mut at: usize, inside: F) -> usize {
    while at < buffer.len() && inside(buffer[at]) {
        at += 1;
    }
    at
}

#[inline(always)]
fn chunk(buffer: &[u8], at: usize) -> Option<&[u8; 16]> {
    buffer.get(at..)?.first_chunk()
}

#[inline(always)]
fn halves(bytes: &[u8; 16]) -> [u64; 2] {
    let half = |half: Option<&[u8; 8]>| half.map_or(0, |&half| u64::from_le_bytes(half));
    [half(bytes.first_chunk()), half(bytes.last_chunk())]
}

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
