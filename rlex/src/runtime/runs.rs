//! What direct code calls to take many bytes in one step.
//!
//! Safe Rust has no vector instructions, so `first_outside` and `run_of_pairs` are loops that
//! the compiler turns into them. It does so reliably only if the results are stored side by side in
//! memory that outlives the call, which is what `lanes` is for. Most runs end within one step, so
//! only that is inline: a loop there would tie up registers in the whole scanner. Check the
//! benchmarks after any change. [`chunk`] first makes a test that seems needless, which lets the
//! compiler turn the two of the slice into one.

// if ranges || words
#[inline(always)]
pub fn within(byte: u8, first: u8, last: u8) -> bool {
    byte.wrapping_sub(first) <= last - first
}

// end
// if sets
/// For each byte, whether it is in one of `ranges`, which rise and do not overlap.
pub const fn set(mut ranges: &[[u8; 2]]) -> [bool; 256] {
    let (mut set, mut byte) = ([false; 256], 0);
    while let [[first, last], later @ ..] = ranges {
        set[byte] = byte >= *first as usize;
        ranges = if byte == *last as usize { later } else { ranges };
        byte += 1;
    }
    set
}

// end
// if bytes || vectors || words
/// The end of the run of bytes from `at` for which `inside` holds.
#[inline(always)]
pub fn short_run(buffer: &[u8], mut at: usize, inside: impl Fn(u8) -> bool) -> usize {
    while at < buffer.len() && inside(buffer[at]) {
        at += 1;
    }
    at
}

// end
// if vectors
/// As `short_run`, 16 bytes at a time.
#[inline(always)]
pub fn run(lanes: &mut [u8; 16], buffer: &[u8], at: usize, inside: impl Fn(u8) -> bool) -> usize {
    match chunk(buffer, at).and_then(|&chunk| first_outside(lanes, chunk, &inside)) {
        Some(lane) => at + lane,
        None => long_run(lanes, buffer, at, inside),
    }
}

#[inline(never)]
fn long_run(
    lanes: &mut [u8; 16],
    buffer: &[u8],
    mut at: usize,
    inside: impl Fn(u8) -> bool,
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

/// The compiler turns this loop into vector instructions.
#[inline(always)]
fn first_outside(
    lanes: &mut [u8; 16],
    chunk: [u8; 16],
    inside: &impl Fn(u8) -> bool,
) -> Option<usize> {
    for lane in 0..16 {
        lanes[lane] = if inside(chunk[lane]) { 0 } else { 0xFF };
    }
    first_set(lanes)
}

// end
// if pairs
/// Passes 16 bytes at a time, where `inside` also sees the following byte. It may stop early.
#[inline(never)]
pub fn run_of_pairs(
    lanes: &mut [u8; 16],
    buffer: &[u8],
    mut at: usize,
    inside: impl Fn(u8, u8) -> bool,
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

// end
// if vectors || pairs
#[inline(always)]
fn first_set(lanes: &[u8; 16]) -> Option<usize> {
    let all = u128::from_le_bytes(*lanes);
    if all == 0 { None } else { Some(all.trailing_zeros() as usize / 8) }
}

// end
// if words
/// As `short_run`, for a range of ASCII, by arithmetic on eight bytes at once.
#[inline(always)]
pub fn run_in_range(buffer: &[u8], at: usize, first: u8, last: u8) -> usize {
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    // Carries spoil only the bytes after the first that is outside.
    let outside = |&bytes: &[u8; 8]| {
        let word = u64::from_le_bytes(bytes);
        (word.wrapping_sub(each(first)) | word.wrapping_add(each(0x7F - last)) | word) & each(0x80)
    };
    match buffer.get(at..).and_then(<[u8]>::first_chunk).map(outside) {
        Some(0) => long_run_in_range(buffer, at + 8, first, last),
        Some(outside) => at + outside.trailing_zeros() as usize / 8,
        None => long_run_in_range(buffer, at, first, last),
    }
}

#[inline(never)]
fn long_run_in_range(buffer: &[u8], at: usize, first: u8, last: u8) -> usize {
    short_run(buffer, at, |byte| within(byte, first, last))
}

// end
// if vectors || pairs || keywords
#[inline(always)]
pub fn chunk(buffer: &[u8], at: usize) -> Option<&[u8; 16]> {
    let _ = buffer.split_last_chunk::<15>()?.0.get(at)?;
    buffer[at..].first_chunk()
}
// end
