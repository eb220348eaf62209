//! What a pattern matches, in words and by example.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use rlex::patterns::Pattern;

use super::quoted;

/// More words than this are harder to read than the pattern.
const MAX_WORDS: usize = 400;
const MAX_EXAMPLE: usize = 60;
const MAX_RANGES: usize = 12;
/// What examples are made of where a class allows it, in this order.
const PLAIN: &str = "ax7_Q2 +.-z0";

/// In Markdown, a paragraph for each.
pub fn explain(pattern: &Pattern) -> Vec<String> {
    if pattern.head.properties().minimum_len().is_none() {
        return vec!["Matches nothing.".to_owned()];
    }
    let (head, mut paragraphs) = (&without_stray_bytes(&pattern.head), Vec::new());
    let words = |hir: &Hir| Some(describe(hir, false)).filter(|words| words.len() <= MAX_WORDS);
    paragraphs.extend(words(head).map(|words| format!("Matches {words}.")));
    paragraphs.extend(pattern.at_line_start.then(|| "Only at the start of a line.".to_owned()));
    paragraphs.extend(pattern.tail.as_ref().map(|tail| {
        format!("Only before {}.", words(tail).unwrap_or("its trailing context".to_owned()))
    }));
    let mut examples: Vec<String> = Vec::new();
    for round in 0..8 {
        let mut sampler = Sampler { round, turn: round, text: Vec::new() };
        let text = sampler.add(head).map(|()| quoted(&shown(&sampler.text)));
        examples.extend(text.filter(|text| !sampler.text.is_empty() && !examples.contains(text)));
    }
    examples.truncate(4);
    if !examples.is_empty() && !matches!(head.kind(), HirKind::Literal(_)) {
        paragraphs.push(format!("For example: {}", examples.join(", ")));
    }
    paragraphs
}

/// With `%option unicode`, what matches U+FFFD has been given the bytes that are not UTF-8 as well.
fn without_stray_bytes(head: &Hir) -> Hir {
    let is_stray = |it: &Hir| matches!(it.kind(), HirKind::Class(class @ Class::Bytes(_)) if ranges(class) == [(0x80, 0xFF)]);
    match head.kind() {
        HirKind::Alternation(choices) => match &choices[..] {
            [own @ .., last]
                if is_stray(last) && own.iter().any(|it| matches_alone(it, '\u{FFFD}')) =>
            {
                Hir::alternation(own.to_vec())
            }
            _ => head.clone(),
        },
        _ => head.clone(),
    }
}

/// Whether the pattern matches the text that is `c` and no more.
pub fn matches_alone(hir: &Hir, c: char) -> bool {
    let is_optional = |hir: &Hir| hir.properties().minimum_len() == Some(0);
    match hir.kind() {
        HirKind::Literal(literal) => *literal.0 == *c.to_string().as_bytes(),
        HirKind::Class(class) => {
            ranges(class).iter().any(|&(low, high)| (low..=high).contains(&c.into()))
        }
        HirKind::Repetition(Repetition { min, sub, .. }) => *min <= 1 && matches_alone(sub, c),
        HirKind::Alternation(choices) => choices.iter().any(|it| matches_alone(it, c)),
        HirKind::Concat(parts) => {
            let needed = parts.iter().filter(|it| !is_optional(it)).count();
            needed <= 1
                && parts.iter().any(|it| (needed == 0 || !is_optional(it)) && matches_alone(it, c))
        }
        _ => false,
    }
}

fn ranges(class: &Class) -> Vec<(u32, u32)> {
    match class {
        Class::Unicode(class) => {
            class.iter().map(|it| (it.start().into(), it.end().into())).collect()
        }
        Class::Bytes(class) => {
            class.iter().map(|it| (it.start().into(), it.end().into())).collect()
        }
    }
}

fn encode(class: &Class, unit: u32) -> Vec<u8> {
    match (class, char::from_u32(unit)) {
        (Class::Unicode(_), Some(c)) => c.to_string().into_bytes(),
        _ => vec![unit as u8],
    }
}

fn shown(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                ' ' => text.push('␣'),
                _ if c.is_ascii_control() => text.extend((c as u8).escape_ascii().map(char::from)),
                _ if c.is_ascii() => text.push(c),
                _ => text.extend(c.escape_debug()),
            }
        }
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text
}

fn describe_class(class: &Class) -> String {
    let mut others = class.clone();
    others.negate();
    let listed = |class: &Class| {
        let unit = |unit| shown(&encode(class, unit));
        let range = |&(low, high): &(u32, u32)| match high - low {
            0 => unit(low),
            1 => format!("{} {}", unit(low), unit(high)),
            _ => format!("{}-{}", unit(low), unit(high)),
        };
        let all = ranges(class);
        let more = if all.len() > MAX_RANGES { " …" } else { "" };
        quoted(&(Vec::from_iter(all.iter().take(MAX_RANGES).map(range)).join(" ") + more))
    };
    let size = |class: &Class| ranges(class).iter().map(|(low, high)| high - low + 1).sum::<u32>();
    match size(&others) {
        0 => "anything".to_owned(),
        excluded if excluded < size(class) => format!("anything but {}", listed(&others)),
        _ => listed(class),
    }
}

/// A word in any case is a class for each letter.
fn caseless(parts: &[Hir]) -> Option<String> {
    let letter = |part: &Hir| match part.kind() {
        HirKind::Literal(text) if !text.0.iter().any(u8::is_ascii_alphabetic) => {
            Some(shown(&text.0))
        }
        HirKind::Class(class) => match ranges(class)[..] {
            [(a @ 65..=90, b), (c, d)] if a == b && c == d && c == a + 32 => {
                Some(shown(&[c as u8]))
            }
            _ => None,
        },
        _ => None,
    };
    Some(format!("{} in any case", quoted(&parts.iter().map(letter).collect::<Option<String>>()?)))
}

/// `is_inner` asks for parentheses around what has several parts.
fn describe(hir: &Hir, is_inner: bool) -> String {
    let joined = |parts: &[Hir], between: &str| {
        let words = Vec::from_iter(parts.iter().map(|part| describe(part, true))).join(between);
        if is_inner { format!("({words})") } else { words }
    };
    match hir.kind() {
        HirKind::Literal(literal) => quoted(&shown(&literal.0)),
        HirKind::Class(class) if describe_class(class).starts_with('`') => {
            format!("one of {}", describe_class(class))
        }
        HirKind::Class(class) => describe_class(class),
        HirKind::Concat(parts) => caseless(parts).unwrap_or_else(|| joined(parts, ", then ")),
        HirKind::Alternation(choices) => joined(choices, " or "),
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            let count = match (min, max) {
                (0, Some(1)) => return format!("perhaps {}", describe(sub, true)),
                (0, None) => "any number".to_owned(),
                (1, None) => "one or more".to_owned(),
                (_, None) => format!("{min} or more"),
                (_, Some(max)) if max == min => min.to_string(),
                (_, Some(max)) => format!("{min} to {max}"),
            };
            let what = describe(sub, true);
            format!("{count} of {}", what.strip_prefix("one of ").unwrap_or(&what))
        }
        _ => "nothing".to_owned(),
    }
}

/// Makes one example: in round 0 a shortest one, and in later rounds others.
struct Sampler {
    round: usize,
    /// Counts the choices, so that they differ.
    turn: usize,
    text: Vec<u8>,
}

impl Sampler {
    fn choose(&mut self, count: usize) -> usize {
        self.turn += 1;
        if self.round == 0 { 0 } else { (self.turn + self.turn / 3) % count }
    }

    /// Fails if the example grows too long.
    fn add(&mut self, hir: &Hir) -> Option<()> {
        match hir.kind() {
            HirKind::Literal(literal) => self.text.extend(&literal.0),
            HirKind::Class(class) => {
                let all = ranges(class);
                let has = |unit: &u32| all.iter().any(|(low, high)| (low..=high).contains(&unit));
                let mut units: Vec<u32> = PLAIN.chars().map(u32::from).filter(has).collect();
                if units.len() < 3 {
                    units.extend(all.iter().flat_map(|&(low, high)| [low, high]));
                }
                let unit = *units.get(self.choose(units.len().max(1)))?;
                self.text.extend(encode(class, unit));
            }
            HirKind::Concat(parts) => parts.iter().try_for_each(|part| self.add(part))?,
            HirKind::Alternation(choices) => match self.round {
                0 => self.add(choices.iter().min_by_key(|it| it.properties().minimum_len())?)?,
                _ => {
                    let choice = self.choose(choices.len());
                    self.add(&choices[choice])?
                }
            },
            HirKind::Repetition(Repetition { min, max, sub, .. }) => {
                let count = (min + self.choose(3) as u32).min(max.unwrap_or(u32::MAX));
                (0..count).try_for_each(|_| self.add(sub))?
            }
            _ => {}
        }
        (self.text.len() <= MAX_EXAMPLE).then_some(())
    }
}
