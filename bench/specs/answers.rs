//! What the actions of every Rust program compute. The C programs do the same.
#![allow(dead_code)]

use std::fmt;

#[derive(Default)]
pub struct Total {
    lines: u64,
    sum: u64,
}

impl Total {
    #[inline]
    pub fn add(&mut self, value: f64) {
        self.lines += 1;
        self.sum = self.sum.wrapping_add(value.to_bits());
    }

    #[inline]
    pub fn place(&mut self, number: usize) {
        self.sum = self.sum.wrapping_add(number as u64);
    }
}

impl fmt::Display for Total {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} lines, sum {}", self.lines, self.sum)
    }
}

#[derive(Default)]
pub struct Counts {
    pub literals: usize,
    pub numbers: usize,
    pub strings: usize,
    pub arrays: usize,
    pub objects: usize,
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Counts { literals, numbers, strings, arrays, objects } = self;
        write!(f, "{literals} literals, {numbers} numbers, {strings} strings, ")?;
        write!(f, "{arrays} arrays, {objects} objects")
    }
}

/// As in C, a finished list is a pointer and a length.
pub enum Json {
    Null,
    Bool(bool),
    Number(f64),
    String(Box<[u8]>),
    Array(Box<[Json]>),
    Object(Box<[Member]>),
}

pub type Member = (Box<[u8]>, Json);

#[inline]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

impl Json {
    /// Prints the digest. Like the C programs, it does not free the tree.
    pub fn report(self) {
        println!("digest {}", self.digest());
        std::mem::forget(self);
    }

    fn digest(&self) -> u64 {
        let mix = |sum: u64, item: u64| sum.wrapping_mul(31).wrapping_add(item);
        match self {
            Json::Null => 0,
            Json::Bool(truth) => 1 + u64::from(*truth),
            Json::Number(number) => number.to_bits(),
            Json::String(text) => text.len() as u64 + text.first().map_or(0, |&byte| byte.into()),
            Json::Array(elements) => elements.iter().map(Json::digest).fold(4, mix),
            Json::Object(members) => members
                .iter()
                .map(|(key, value)| value.digest().wrapping_add(key.len() as u64))
                .fold(5, mix),
        }
    }
}

/// For the peers, the shortcut that `yytext.parse()` has: up to 15 digits are exact in an `f64`.
#[inline]
pub fn parse_number(text: &[u8]) -> f64 {
    let in_full = || std::str::from_utf8(text).unwrap().parse().unwrap();
    let (sign, unsigned) = text.strip_prefix(b"-").map_or((1.0, text), |rest| (-1.0, rest));
    if unsigned.len() > 15 {
        return in_full();
    }
    let (mut digits, mut scale, mut step) = (0i64, 1i64, 1);
    for &byte in unsigned {
        match byte {
            b'0'..=b'9' => (digits, scale) = (digits * 10 + i64::from(byte - b'0'), scale * step),
            b'.' => step = 10,
            _ => return in_full(),
        }
    }
    sign * if step == 1 { digits as f64 } else { digits as f64 / scale as f64 }
}
