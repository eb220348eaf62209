//! Takes keywords out of the automaton, to be looked up once the name that spells one has matched.
//!
//! A rule that is a few short words can go if, without it, another rule (the host) matches each of
//! them. The set of texts that match is then unchanged, and with it the longest match.

use std::collections::{BTreeMap, BTreeSet};

use regex_syntax::hir::{Class, Hir, HirKind};
use shared::Id;

use crate::analysis::Analysis;
use crate::automaton::{self, Dfa, StateId};
use crate::read::RuleId;
use crate::runtime::keywords::{Hash, Keyword};

const MAX_LENGTH: usize = 15;
const MAX_WORDS_IN_A_RULE: usize = 200;
/// For fewer, the automaton's own branches are cheaper than a lookup for every name.
const MIN_WORDS: usize = 4;
const MAX_HASH_BITS: u32 = 15;

/// The keywords that one rule stands in for.
pub struct Keywords {
    pub host: RuleId,
    pub words: Vec<(Word, RuleId)>,
    pub hash: Hash,
    /// For each value of the hash, 0 or a position in `words` counted from 1.
    pub slots: Vec<u32>,
}

impl Keywords {
    /// The filter on the first two bytes that [`Hash::find`] takes. Case does not affect the low
    /// five bits of the second.
    pub fn openings(&self) -> [u32; 256] {
        let mut openings = [0; 256];
        for (word, _) in &self.words {
            let Some(&first) = word.text.first() else { continue };
            let following = word.text.get(1).map_or(u32::MAX, |second| 1 << (second & 31));
            let other = if word.caseless & 1 == 1 { first.to_ascii_uppercase() } else { first };
            [first, other].into_iter().for_each(|byte| openings[usize::from(byte)] |= following);
        }
        openings
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word {
    /// In lower case wherever case does not matter.
    pub text: Vec<u8>,
    /// A bit for each position at which case does not matter.
    pub caseless: u16,
}

/// The DFA without the keywords, and their tables; none if there is nothing to take out.
pub fn extract(Analysis { rules, automaton, .. }: &Analysis) -> Option<(Dfa, Vec<Keywords>)> {
    // A candidate that must stay can change who hosts the others, so they are tried again without it.
    const MAX_ROUNDS: usize = 4;
    // A rule that yields needs the rules behind it, which a lookup cannot give.
    if rules.rejects.ids().any(|rule| rules.may_yield(rule)) {
        return None;
    }
    let plain = rules.spec.rules.enumerate().filter(|(_, rule)| rule.pattern.tail.is_none());
    let mut candidates: BTreeMap<RuleId, Vec<Word>> =
        plain.filter_map(|(id, rule)| Some((id, words(&rule.pattern.head)?))).collect();
    for _ in 0..MAX_ROUNDS {
        if candidates.values().map(Vec::len).sum::<usize>() < MIN_WORDS {
            return None;
        }
        let remaining = |rule: RuleId| {
            if candidates.contains_key(&rule) { Hir::fail() } else { rules.pattern(rule).whole() }
        };
        let reduced = automaton::minimal(rules, rules.determinize(remaining).ok()?);
        let can_host = |rule: RuleId| {
            rules.pattern(rule).tail.is_none()
                && rules.pattern(rule).head.properties().maximum_len().is_none()
        };
        match tables(&automaton.dfa, &reduced, &candidates, can_host) {
            Ok(tables) => return Some((reduced, tables)),
            Err(unfit) => candidates.retain(|rule, _| !unfit.contains(rule)),
        }
    }
    None
}

/// Fails with the candidates that must stay in the automaton.
fn tables(
    whole: &Dfa,
    reduced: &Dfa,
    candidates: &BTreeMap<RuleId, Vec<Word>>,
    can_host: impl Fn(RuleId) -> bool,
) -> Result<Vec<Keywords>, BTreeSet<RuleId>> {
    let starts: BTreeSet<(StateId, StateId)> =
        whole.starts.iter().copied().zip(reduced.starts.iter().copied()).collect();
    let mut hosted: BTreeMap<RuleId, Vec<(Word, RuleId)>> = BTreeMap::new();
    let mut unfit = BTreeSet::new();
    for (&rule, words) in candidates {
        for word in words {
            // Which rule wins without the keywords, and with them, wherever the word may stand.
            let outcomes: BTreeSet<_> =
                starts.iter().flat_map(|&start| outcomes(whole, reduced, start, word)).collect();
            for &(host, _) in outcomes.iter().filter(|&&(_, winner)| winner == Some(rule)) {
                let is_sure =
                    outcomes.iter().all(|&(other, winner)| other != host || winner == Some(rule));
                match host.filter(|&host| is_sure && can_host(host)) {
                    Some(host) => hosted.entry(host).or_default().push((word.clone(), rule)),
                    None => _ = unfit.insert(rule),
                }
            }
        }
    }
    let mut tables = Vec::new();
    for (host, mut words) in hosted {
        words.sort();
        words.dedup();
        match perfect_hash(&words).filter(|_| words.len() >= MIN_WORDS) {
            Some((hash, slots)) => tables.push(Keywords { host, words, hash, slots }),
            None => unfit.extend(words.iter().map(|&(_, rule)| rule)),
        }
    }
    if unfit.is_empty() { Ok(tables) } else { Err(unfit) }
}

/// The winners in `reduced` and in `whole`, for each spelling of `word`.
fn outcomes(
    whole: &Dfa,
    reduced: &Dfa,
    start: (StateId, StateId),
    word: &Word,
) -> Vec<(Option<RuleId>, Option<RuleId>)> {
    let mut pairs = vec![start];
    for (at, &byte) in word.text.iter().enumerate() {
        let spellings =
            [byte, if word.caseless >> at & 1 == 1 { byte.to_ascii_uppercase() } else { byte }];
        pairs = pairs
            .iter()
            .flat_map(|&(a, b)| spellings.map(|byte| (whole.next(a, byte), reduced.next(b, byte))))
            .collect();
        pairs.sort_unstable();
        pairs.dedup();
    }
    pairs
        .into_iter()
        .map(|(a, b)| (reduced.accepts[b].first().copied(), whole.accepts[a].first().copied()))
        .collect()
}

fn perfect_hash(words: &[(Word, RuleId)]) -> Option<(Hash, Vec<u32>)> {
    const TRIES: usize = 2000;
    let folds = words.iter().any(|(word, _)| word.caseless != 0);
    let texts: Vec<[u64; 2]> = words
        .iter()
        .map(|(word, rule)| Keyword::new(&word.text, word.caseless, rule.index()).text)
        .collect();
    let heads: BTreeSet<u64> =
        texts.iter().map(|text| text[0] | u64::from_le_bytes([0x20; 8])).collect();
    let wide = heads.len() < texts.len();
    // Any well-mixed sequence will do; a fixed one keeps the output reproducible.
    let mut multipliers = std::iter::successors(Some(0x9E37_79B9_7F4A_7C15u64), |&last| {
        Some((last ^ last >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9).wrapping_add(1))
    });
    (words.len().ilog2() + 1..=MAX_HASH_BITS).find_map(|bits| {
        let mut slots = vec![0; 1 << bits];
        let hash = multipliers
            .by_ref()
            .take(TRIES)
            .map(|multiplier| Hash { multiplier: multiplier | 1, bits, folds, wide })
            .find(|hash| {
                slots.fill(0);
                texts.iter().zip(1..).all(|(&text, position)| {
                    std::mem::replace(&mut slots[hash.slot(text)], position) == 0
                })
            })?;
        Some((hash, slots))
    })
}

/// Everything that `hir` matches, if that is a few short words.
fn words(hir: &Hir) -> Option<Vec<Word>> {
    let bytes = |bytes: Vec<u8>| match bytes[..] {
        [upper, lower] if upper.is_ascii_uppercase() && lower == upper.to_ascii_lowercase() => {
            Some(vec![Word { text: vec![lower], caseless: 1 }])
        }
        _ => None,
    };
    let found = match hir.kind() {
        HirKind::Empty => vec![Word::default()],
        HirKind::Literal(literal) => vec![Word { text: literal.0.to_vec(), caseless: 0 }],
        HirKind::Class(Class::Bytes(class)) => {
            bytes(class.iter().flat_map(|range| range.start()..=range.end()).collect())?
        }
        HirKind::Class(Class::Unicode(class)) => bytes(
            class.to_byte_class()?.iter().flat_map(|range| range.start()..=range.end()).collect(),
        )?,
        HirKind::Repetition(optional) if (optional.min, optional.max) == (0, Some(1)) => {
            [words(&optional.sub)?, vec![Word::default()]].concat()
        }
        HirKind::Alternation(choices) => {
            choices.iter().map(words).collect::<Option<Vec<_>>>()?.concat()
        }
        HirKind::Concat(parts) => parts.iter().try_fold(vec![Word::default()], |heads, part| {
            let tails =
                words(part).filter(|tails| heads.len() * tails.len() <= MAX_WORDS_IN_A_RULE)?;
            heads
                .iter()
                .flat_map(|head| tails.iter().map(|tail| head.followed_by(tail)))
                .collect::<Option<Vec<Word>>>()
        })?,
        _ => return None,
    };
    (found.len() <= MAX_WORDS_IN_A_RULE && found.iter().all(|word| word.text.len() <= MAX_LENGTH))
        .then_some(found)
}

impl Word {
    fn followed_by(&self, tail: &Word) -> Option<Word> {
        let text = [&self.text[..], &tail.text].concat();
        (text.len() <= MAX_LENGTH)
            .then(|| Word { text, caseless: self.caseless | tail.caseless << self.text.len() })
    }
}
