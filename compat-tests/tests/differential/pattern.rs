//! Random lex patterns, and text that they match.

use fastrand::Rng;

use crate::{one_in, pick};

/// Classes as written, each with some bytes that it matches.
const CLASSES: [(&str, &[u8]); 16] = [
    ("[ab]", b"ab"),
    ("[a-c]", b"abc"),
    ("[^a]", b"bcA \n\0\xE9"),
    ("[^b\\n]", b"acB \0"),
    (".", b"abcAB0 \t\xFF"),
    ("(?s:.)", b"ab\n\0"),
    ("[ \\t]", b" \t"),
    ("[[:space:]]", b" \t\n"),
    ("[[:alpha:]_]", b"abcAZ_z"),
    ("[[:digit:]c]", b"019c"),
    ("[[:^digit:]]", b"ab \n\xE9"),
    ("[a-z]{-}[b]", b"acz"),
    ("[a]{+}[0-1]", b"a01"),
    ("[a]{-}[a]", b""),
    ("[]a-]", b"]a-"),
    ("[A-Ca]", b"ABCa"),
];

/// Patterns for `%option unicode`: as we take them, as flex takes their UTF-8, and some matches.
/// None changes its meaning under `%option caseless`.
const WIDE: [(&str, &str, &[&str]); 8] = [
    ("€", r"\xe2\x82\xac", &["€"]),
    ("\"日本\"", r"\xe6\x97\xa5\xe6\x9c\xac", &["日本"]),
    ("(?i:é)", r"\xc3[\x89\xa9]", &["é", "É"]),
    ("[éÉa]", r"\xc3[\x89\xa9]|a", &["é", "É", "a"]),
    ("[א-ת]", r"\xd7[\x90-\xaa]", &["א", "ש", "ת"]),
    (r"\p{Braille}", r"\xe2[\xa0-\xa3][\x80-\xbf]", &["\u{2800}", "⠿", "⣿"]),
    (r"[\u{1F600}-\u{1F641}]", r"\xf0\x9f(\x98[\x80-\xbf]|\x99[\x80\x81])", &["😀", "🙁"]),
    (
        r"[\u{7FF}-\u{801}0]",
        r"\xdf\xbf|\xe0\xa0[\x80\x81]|0",
        &["\u{7FF}", "\u{800}", "\u{801}", "0"],
    ),
];

/// Any character beyond ASCII, for flex: the well-formed sequences of UTF-8.
pub const BEYOND_ASCII: &str = concat!(
    r"[\xc2-\xdf][\x80-\xbf]",
    r"|(\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]",
    r"|(\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf][\x80-\xbf]"
);

/// What a spec's patterns are made of.
#[derive(Clone, Copy, PartialEq)]
pub enum Alphabet {
    Bytes,
    Unicode,
}

/// Writes patterns in lex's syntax. The same seed gives the same choices for both tools.
pub struct Speller {
    pub random: Rng,
    pub for_flex: bool,
    /// Whether characters are spelt out as their UTF-8.
    pub encodes: bool,
    /// The parts that have been given names: `D0`, `D1` and so on.
    pub definitions: Vec<String>,
}

pub enum Pattern {
    Text(Vec<u8>),
    /// As written, with bytes that it matches.
    Class(String, Vec<u8>),
    /// A row of [`WIDE`].
    Wide(usize),
    Series(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
    Caseless(Box<Pattern>),
}

impl Pattern {
    pub fn random(random: &mut Rng, alphabet: Alphabet, depth: u32) -> Pattern {
        let part = |random: &mut Rng| Pattern::random(random, alphabet, depth - 1);
        let several = |random: &mut Rng| (0..random.usize(2..4)).map(|_| part(random)).collect();
        match random.u8(..if depth == 0 { 6 } else { 16 }) {
            0 | 3 if alphabet == Alphabet::Unicode => Pattern::Wide(random.usize(..WIDE.len())),
            0..3 => Pattern::fixed(random),
            3..5 => {
                let &(text, members) = pick(random, &CLASSES);
                Pattern::class(text, members)
            }
            5 => Pattern::ranges(random, alphabet),
            6..9 => Pattern::Series(several(random)),
            9..11 => Pattern::Choice(several(random)),
            11 if depth == 1 => Pattern::Caseless(Box::new(Pattern::fixed(random))),
            _ => {
                let (min, max) = match random.u8(..7) {
                    0 => (0, None),
                    1 | 2 => (1, None),
                    3 => (0, Some(1)),
                    4 => (2, None),
                    _ => (random.usize(..3), Some(random.usize(2..4))),
                };
                Pattern::Repeat(Box::new(part(random)), min, max)
            }
        }
    }

    /// A few characters.
    pub fn fixed(random: &mut Rng) -> Pattern {
        Pattern::Text((0..random.usize(1..4)).map(|_| *pick(random, b"aaabbbcccA0 \n")).collect())
    }

    /// A class of a few ranges, or of all but those. None has both letters and other bytes, which
    /// flex cannot fold.
    fn ranges(random: &mut Rng, alphabet: Alphabet) -> Pattern {
        let zones = [0..=b'@', b'0'..=b'9', b'A'..=b'Z', b'a'..=b'z', b'{'..=0x7F, 0x80..=0xFF];
        let zones = &zones[..zones.len() - usize::from(alphabet == Alphabet::Unicode)];
        let (mut text, mut members) = (String::new(), Vec::new());
        for _ in 0..random.usize(1..4) {
            let zone = pick(random, zones).clone();
            let first = if random.bool() { *zone.start() } else { random.u8(zone.clone()) };
            let last = if random.bool() { *zone.end() } else { random.u8(first..=*zone.end()) };
            text += &format!("\\x{first:02x}-\\{last:03o}");
            members.extend([first, last, random.u8(first..=last)]);
        }
        if one_in(random, 3) {
            // The neighbours of a range, which are outside unless another range has them.
            let outside = members.iter().flat_map(|byte| [1, 0xFF].map(|by| byte.wrapping_add(by)));
            return Pattern::Class(format!("[^{text}]"), outside.collect());
        }
        Pattern::Class(format!("[{text}]"), members)
    }

    pub fn text(text: &str) -> Pattern {
        Pattern::Text(text.into())
    }

    pub fn class(text: &str, members: &[u8]) -> Pattern {
        Pattern::Class(text.to_owned(), members.to_vec())
    }

    /// At least `min` of a class.
    pub fn run(class: &str, members: &[u8], min: usize) -> Pattern {
        Pattern::Repeat(Box::new(Pattern::class(class, members)), min, None)
    }

    /// For a class that has every character beyond ASCII, the same class in brackets.
    fn open_class(&self) -> Option<&str> {
        let Pattern::Class(text, _) = self else { return None };
        match &text[..] {
            "." => Some("[^\\n]"),
            "(?s:.)" | ".|\\n" => Some("[\\0-\\xff]"),
            _ => Some(&text[..]).filter(|text| text.starts_with("[^") || text.starts_with("[[:^")),
        }
    }

    fn matches_empty(&self) -> bool {
        match self {
            Pattern::Series(parts) => parts.iter().all(Pattern::matches_empty),
            Pattern::Choice(parts) => parts.iter().any(Pattern::matches_empty),
            Pattern::Repeat(part, min, _) => *min == 0 || part.matches_empty(),
            _ => false,
        }
    }

    /// Whether U+FFFD alone is a match, and so, under `%option unicode`, a byte that is not UTF-8.
    pub fn matches_replacement(&self) -> bool {
        match self {
            Pattern::Series(parts) => (0..parts.len()).any(|at| {
                let mut others = parts[..at].iter().chain(&parts[at + 1..]);
                parts[at].matches_replacement() && others.all(Pattern::matches_empty)
            }),
            Pattern::Choice(parts) => parts.iter().any(Pattern::matches_replacement),
            Pattern::Repeat(part, min, _) => {
                part.matches_replacement() && (*min <= 1 || part.matches_empty())
            }
            _ => self.open_class().is_some(),
        }
    }

    pub fn write(&self, speller: &mut Speller) -> String {
        let Speller { for_flex, encodes, .. } = *speller;
        let mut all = |parts: &[Pattern]| -> Vec<String> {
            parts.iter().map(|part| part.write(speller)).collect()
        };
        let text = match self {
            Pattern::Text(bytes) => match speller.random.u8(..8) {
                0 => return bytes.iter().map(|byte| format!("\\x{byte:02x}\"\"")).collect(),
                1 => return bytes.iter().map(|byte| format!("\\{byte:03o}")).collect(),
                _ => return format!("\"{}\"", bytes.escape_ascii()),
            },
            Pattern::Class(text, _) => match self.open_class().filter(|_| encodes) {
                Some(class) => format!("({class}{{-}}[\\x80-\\xff]|{BEYOND_ASCII})"),
                // flex does not count the lines that this matches.
                None if for_flex && text == "(?s:.)" => "[\\0-\\xff]".to_owned(),
                None => text.clone(),
            },
            Pattern::Wide(row) if encodes => format!("({})", WIDE[*row].1),
            Pattern::Wide(row) => WIDE[*row].0.to_owned(),
            Pattern::Series(parts) => all(parts).concat(),
            Pattern::Choice(parts) => format!("({})", all(parts).join("|")),
            Pattern::Caseless(part) => format!("(?i:{})", part.write(speller)),
            Pattern::Repeat(part, min, max) => {
                let operator = match (min, max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    (_, None) => format!("{{{min},}}"),
                    (_, Some(max)) if min == max => format!("{{{min}}}"),
                    (_, Some(max)) => format!("{{{min},{max}}}"),
                };
                format!("({}){operator}", part.write(speller))
            }
        };
        if !one_in(&mut speller.random, 6) {
            return text;
        }
        speller.definitions.push(text);
        format!("{{D{}}}", speller.definitions.len() - 1)
    }

    /// Appends a match, or something like one. Now and then a loop runs long enough for the vector
    /// paths.
    pub fn sample(&self, random: &mut Rng, alphabet: Alphabet, text: &mut Vec<u8>) {
        let is_open = alphabet == Alphabet::Unicode && self.open_class().is_some();
        match self {
            Pattern::Text(bytes) => text.extend(bytes),
            Pattern::Class(..) if is_open && one_in(random, 3) => {
                let edges = ["é", "€", "\u{80}", "\u{D7FF}", "\u{FFFD}", "\u{10000}", "\u{10FFFF}"];
                text.extend(pick(random, &edges).bytes());
            }
            Pattern::Class(_, members) => text.extend(random.choice(members)),
            Pattern::Wide(row) => text.extend(pick(random, WIDE[*row].2).bytes()),
            Pattern::Series(parts) => {
                parts.iter().for_each(|part| part.sample(random, alphabet, text))
            }
            Pattern::Choice(parts) => pick(random, parts).sample(random, alphabet, text),
            Pattern::Caseless(part) => {
                let start = text.len();
                part.sample(random, alphabet, text);
                flip_cases(random, &mut text[start..]);
            }
            Pattern::Repeat(part, min, max) => {
                let is_long = text.len() < 100 && one_in(random, 6);
                let most = max.unwrap_or(min + if is_long { 80 } else { 5 });
                (0..random.usize(*min..=most)).for_each(|_| part.sample(random, alphabet, text));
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
        Pattern::class("[A-Za-z_]", NAME_START),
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
            optional(vec![Pattern::class("[eE]", b"eE"), digits(1)]),
        ]),
        Pattern::Series(vec![
            Pattern::text("\""),
            any_of(vec![
                Pattern::class("[^\"\\\\\\n]", b"abc /*\0\xC3\xA9"),
                Pattern::Series(vec![Pattern::text("\\"), Pattern::class(".", b"n\"\\")]),
            ]),
            Pattern::text("\""),
        ]),
        Pattern::Series(vec![Pattern::text("//"), Pattern::run(".", b"abc \"/*\xFF", 0)]),
        Pattern::Series(vec![
            Pattern::text("/*"),
            any_of(vec![
                Pattern::class("[^*]", b"abc /\n\""),
                Pattern::Series(vec![stars(), Pattern::class("[^*/]", b"a \n")]),
            ]),
            stars(),
            Pattern::text("/"),
        ]),
        Pattern::Choice(["=", "=>", "=>>>", "...", "."].map(Pattern::text).into()),
        Pattern::class("[-+*/(),;]", b"-+*/(),;"),
    ];
    patterns.extend(others.into_iter().filter(|_| !one_in(random, 4)));
    patterns
}
