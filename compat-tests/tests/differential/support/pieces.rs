//! The ways in which a random scanner gets its input.

use std::io::{self, Read};

/// No sizes mean a slice. The others are a stream: in full reads, in single bytes, and in scraps.
pub const SIZES: [&[usize]; 4] = [&[], &[usize::MAX], &[1], &[17, 3, 64, 31, 250, 16, 1, 100]];

/// Gives its bytes in pieces of these sizes, in turn.
pub struct Pieces<'a>(pub &'a [u8], pub std::iter::Cycle<std::slice::Iter<'a, usize>>);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(*self.1.next().unwrap());
        self.0.read(&mut buffer[..length])
    }
}
