//! The format strings of `printf`.

use crate::hir::{Expr, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Fixed(usize),
    /// `*`
    Argument,
}

/// One `%` conversion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conversion {
    pub flags: String,
    pub width: Option<Count>,
    pub precision: Option<Count>,
    /// `l`, `ll`, `z`, `h` and the like.
    pub size: String,
    pub letter: char,
}

impl Conversion {
    /// How many `*`s take an argument before the value does.
    pub fn stars(&self) -> usize {
        [self.width, self.precision].iter().filter(|count| **count == Some(Count::Argument)).count()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(Vec<u8>),
    Value(Conversion),
}

/// Which argument of a call is its `printf` format.
pub fn position(call: &Expr) -> Option<usize> {
    match call.kind {
        Kind::Library("printf" | "<format>") => Some(0),
        Kind::Library("fprintf" | "sprintf" | "asprintf") => Some(1),
        Kind::Library("snprintf") => Some(2),
        _ => None,
    }
}

pub fn parse(format: &[u8]) -> Vec<Piece> {
    let mut rest = format.split(|byte| *byte == 0).next().unwrap_or_default();
    let mut pieces = Vec::new();
    while !rest.is_empty() {
        pieces.push(match take(&mut rest, |byte| byte != b'%') {
            [] => conversion(&mut rest),
            text => Piece::Text(text.to_vec()),
        });
    }
    pieces
}

fn take<'a>(rest: &mut &'a [u8], test: impl Fn(u8) -> bool) -> &'a [u8] {
    let taken;
    (taken, *rest) = rest.split_at(rest.iter().take_while(|byte| test(**byte)).count());
    taken
}

fn count(rest: &mut &[u8]) -> Option<Count> {
    if let Some(after) = rest.strip_prefix(b"*") {
        *rest = after;
        return Some(Count::Argument);
    }
    String::from_utf8_lossy(take(rest, |byte| byte.is_ascii_digit())).parse().ok().map(Count::Fixed)
}

/// As in glibc, what is no conversion is printed as it stands.
fn conversion(rest: &mut &[u8]) -> Piece {
    let whole = *rest;
    *rest = &rest[1..];
    let flags = String::from_utf8_lossy(take(rest, |byte| b"-+ #0'".contains(&byte))).into_owned();
    let width = count(rest);
    let precision = (!take(rest, |byte| byte == b'.').is_empty())
        .then(|| count(rest).unwrap_or(Count::Fixed(0)));
    let size = String::from_utf8_lossy(take(rest, |byte| b"hlLzjt".contains(&byte))).into_owned();
    match rest.split_off_first().copied().map(char::from) {
        Some('%') => Piece::Text(b"%".to_vec()),
        Some(letter) if "diuoxXcsfFeEgGpnaAmSC$".contains(letter) => {
            Piece::Value(Conversion { flags, width, precision, size, letter })
        }
        Some(_) => Piece::Text(whole[..whole.len() - rest.len()].to_vec()),
        None => Piece::Text(Vec::new()),
    }
}

/// Each conversion of `format` with its value, as far as `args` go.
pub fn values<'a>(format: &[u8], mut args: &'a [Expr]) -> Vec<(Conversion, &'a Expr)> {
    let pair = |piece| {
        let Piece::Value(conversion) = piece else { return None };
        let value;
        (value, args) = args.get(conversion.stars()..)?.split_first()?;
        Some((conversion, value))
    };
    parse(format).into_iter().filter_map(pair).collect()
}
