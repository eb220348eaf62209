//! Random lex patterns, and text that they match.

use fastrand::Rng;

use crate::{one_in, pick};

/// Classes as written, each with some bytes that it matches.
const CLASSES: [(&str, &[u8]); 14] = [
    ("[ab]", b"ab"),
    ("[a-c]", b"abc"),
    ("[^a]", b"bcA \n\0\xE9"),
    ("[^b\\n]", b"acB \0"),
    (".", b"abcAB0 \t\xFF"),
    ("[ \\t]", b" \t"),
    ("[[:space:]]", b" \t\n"),
    ("[[:alpha:]_]", b"abcAZ_z"),
    ("[[:digit:]c]", b"019c"),
    ("[a-z]{-}[b]", b"acz"),
    ("[a]{+}[0-1]", b"a01"),
    ("[\\x80-\\xff]", b"\x80\xE9\xFF"),
    ("[]a-]", b"]a-"),
    ("[A-Ca]", b"ABCa"),
];

pub enum Pattern {
    Text(Vec<u8>),
    /// As written, with bytes that it matches.
    Class(&'static str, &'static [u8]),
    Series(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
    Caseless(Box<Pattern>),
}

impl Pattern {
    pub fn random(random: &mut Rng, depth: u32) -> Pattern {
        let several = |random: &mut Rng| {
            (0..random.usize(2..4)).map(|_| Pattern::random(random, depth - 1)).collect()
        };
        match random.u8(..if depth == 0 { 5 } else { 14 }) {
            0..3 => Pattern::fixed(random),
            3..5 => {
                let &(text, members) = pick(random, &CLASSES);
                Pattern::Class(text, members)
            }
            5..8 => Pattern::Series(several(random)),
            8..10 => Pattern::Choice(several(random)),
            10 if depth == 1 => Pattern::Caseless(Box::new(Pattern::fixed(random))),
            _ => {
                let bounds =
                    [(0, None), (1, None), (1, None), (0, Some(1)), (2, Some(3)), (2, None)];
                let &(min, max) = pick(random, &bounds);
                Pattern::Repeat(Box::new(Pattern::random(random, depth - 1)), min, max)
            }
        }
    }

    /// A few characters.
    pub fn fixed(random: &mut Rng) -> Pattern {
        Pattern::Text((0..random.usize(1..4)).map(|_| *pick(random, b"aaabbbcccA0 \n")).collect())
    }

    pub fn text(text: &str) -> Pattern {
        Pattern::Text(text.into())
    }

    /// At least `min` of a class.
    pub fn run(class: &'static str, members: &'static [u8], min: usize) -> Pattern {
        Pattern::Repeat(Box::new(Pattern::Class(class, members)), min, None)
    }

    /// In lex's syntax. Some parts become definitions, which are added to `definitions`.
    pub fn write(&self, random: &mut Rng, definitions: &mut Vec<String>) -> String {
        let mut all = |parts: &[Pattern]| -> Vec<String> {
            parts.iter().map(|part| part.write(random, definitions)).collect()
        };
        let text = match self {
            Pattern::Text(bytes) => format!("\"{}\"", bytes.escape_ascii()),
            Pattern::Class(text, _) => (*text).to_owned(),
            Pattern::Series(parts) => all(parts).concat(),
            Pattern::Choice(parts) => format!("({})", all(parts).join("|")),
            Pattern::Caseless(part) => format!("(?i:{})", part.write(random, &mut Vec::new())),
            Pattern::Repeat(part, min, max) => {
                let operator = match (min, max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    (_, None) => format!("{{{min},}}"),
                    (_, Some(max)) => format!("{{{min},{max}}}"),
                };
                format!("({}){operator}", part.write(random, definitions))
            }
        };
        if matches!(self, Pattern::Text(_)) || !one_in(random, 6) {
            return text;
        }
        definitions.push(text);
        format!("{{D{}}}", definitions.len() - 1)
    }

    /// Appends a match. Now and then a loop runs long enough for the vector paths.
    pub fn sample(&self, random: &mut Rng, text: &mut Vec<u8>) {
        match self {
            Pattern::Text(bytes) => text.extend(bytes),
            Pattern::Class(_, members) => text.push(*pick(random, members)),
            Pattern::Series(parts) => parts.iter().for_each(|part| part.sample(random, text)),
            Pattern::Choice(parts) => pick(random, parts).sample(random, text),
            Pattern::Caseless(part) => {
                let start = text.len();
                part.sample(random, text);
                flip_cases(random, &mut text[start..]);
            }
            Pattern::Repeat(part, min, max) => {
                let is_long = text.len() < 100 && one_in(random, 6);
                let most = max.unwrap_or(min + if is_long { 80 } else { 5 });
                (0..random.usize(*min..=most)).for_each(|_| part.sample(random, text));
            }
        }
    }
}

pub fn flip_cases(random: &mut Rng, text: &mut [u8]) {
    for byte in text.iter_mut().filter(|byte| byte.is_ascii_alphabetic()) {
        *byte ^= if one_in(random, 3) { 0x20 } else { 0 };
    }
}

const NAME_START: &[u8] = b"abcdefghinorstwAIZ_";
const NAME_REST: &[u8] = b"abcdefghinorstwAIZ_019";

/// The rules of a programming language: many keywords beside a name, blanks, strings, comments.
pub fn language(random: &mut Rng) -> Vec<Pattern> {
    let word = |random: &mut Rng| {
        let length = *pick(random, &[1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 14, 15, 16, 17]);
        Pattern::Text((0..length).map(|_| *pick(random, NAME_START)).collect())
    };
    let mut patterns: Vec<Pattern> = (0..*pick(random, &[0, 3, 6, 20, 50]))
        .map(|_| match random.u8(..10) {
            0 => Pattern::Caseless(Box::new(word(random))),
            1 => Pattern::Choice(vec![word(random), word(random)]),
            _ => word(random),
        })
        .collect();
    let digits = |min| Pattern::run("[0-9]", b"0123456789", min);
    let optional = |parts| Pattern::Repeat(Box::new(Pattern::Series(parts)), 0, Some(1));
    let any_of = |parts| Pattern::Repeat(Box::new(Pattern::Choice(parts)), 0, None);
    let stars = || Pattern::run("\\*", b"*", 1);
    let name = Pattern::Series(vec![
        Pattern::Class("[A-Za-z_]", NAME_START),
        Pattern::run("[A-Za-z_0-9]", NAME_REST, 0),
    ]);
    // Keywords after the name can never match, which a lookup must respect.
    let before_last = usize::from(one_in(random, 4) && !patterns.is_empty());
    patterns.insert(patterns.len() - before_last, name);
    let others = [
        Pattern::run("[ \\t\\n]", b"    \t\n", 1),
        Pattern::run("[ \\t]", b"    \t", 1),
        Pattern::text("\n"),
        Pattern::Series(vec![
            digits(1),
            optional(vec![Pattern::text("."), digits(1)]),
            optional(vec![Pattern::Class("[eE]", b"eE"), digits(1)]),
        ]),
        Pattern::Series(vec![
            Pattern::text("\""),
            any_of(vec![
                Pattern::Class("[^\"\\\\\\n]", b"abc /*\0\xC3\xA9"),
                Pattern::Series(vec![Pattern::text("\\"), Pattern::Class(".", b"n\"\\")]),
            ]),
            Pattern::text("\""),
        ]),
        Pattern::Series(vec![Pattern::text("//"), Pattern::run(".", b"abc \"/*\xFF", 0)]),
        Pattern::Series(vec![
            Pattern::text("/*"),
            any_of(vec![
                Pattern::Class("[^*]", b"abc /\n\""),
                Pattern::Series(vec![stars(), Pattern::Class("[^*/]", b"a \n")]),
            ]),
            stars(),
            Pattern::text("/"),
        ]),
        Pattern::Choice(["=", "=>", "=>>>", "...", "."].map(Pattern::text).into()),
        Pattern::Class("[-+*/(),;]", b"-+*/(),;"),
    ];
    patterns.extend(others.into_iter().filter(|_| !one_in(random, 4)));
    patterns
}
