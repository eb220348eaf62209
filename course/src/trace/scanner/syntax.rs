//! The little that must be known of Rust and C to read a scanner's actions.

use shared::Span;
use shared::escape::{self, Unit};
use syntax::code::{Kind, Snippet};

/// The byte that a character literal stands for.
pub fn character(literal: &str) -> Option<u8> {
    let inside = literal.trim_start_matches('b').strip_prefix('\'')?.strip_suffix('\'')?;
    match (inside.strip_prefix('\\'), inside.as_bytes()) {
        (None, &[byte]) => Some(byte),
        (escaped, _) => match escape::read(escaped?).ok()??.0 {
            Unit::Byte(byte) => Some(byte),
            Unit::Char(c) => u8::try_from(c).ok(),
        },
    }
}

/// The functions and macros that `code` defines at its top level.
pub fn helpers<'a>(code: &Snippet<'a>) -> Vec<(&'a str, (Span, bool))> {
    let block = |from: usize| {
        let open = code
            .level(from)
            .find(|&at| code.is(at, "{") || code.is(at, ";"))
            .filter(|&at| code.is(at, "{"))?;
        Some(code.span(open, code.skip(open)))
    };
    let helper = |at: usize| match code.before(at) {
        "define" => {
            let start = code.at(at).end;
            let mut lines = code.sources[Span::new(start, code.whole.end)].split_inclusive('\n');
            let mut continues = true;
            let length: usize = (lines.by_ref())
                .take_while(|line| std::mem::replace(&mut continues, line.ends_with("\\\n")))
                .map(str::len)
                .sum();
            Some((Span::new(start, start + length), true))
        }
        "!" => Some((block(at)?, true)),
        "fn" => Some((block(at)?, false)),
        _ if code.is(at + 1, "(") && code.is(code.skip(at + 1), "{") => Some((block(at)?, false)),
        _ => None,
    };
    let names = code.level(0).filter(|&at| code.kind(at) == Some(Kind::Word));
    names.filter_map(|at| Some((code.text(at), helper(at)?))).collect()
}
