//! What a grammar derives: its shortest sentences, random ones, and a sentence that tells it from another.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use shared::IdVec;

use crate::{EMPTY, Subject};
use grammar::model::{Grammar, RuleId, SymbolId};

/// How many symbols may be put together, over all lengths. It takes about a second.
const MAX_WORK: usize = 30_000_000;
const ENDLESS: usize = usize::MAX / 4;

type Sentence = Vec<SymbolId>;

/// For each symbol, the length of the shortest string that it derives without `error`.
fn least_lengths(grammar: &Grammar) -> IdVec<SymbolId, usize> {
    let own =
        |symbol| if grammar.is_terminal(symbol) && symbol != SymbolId::ERROR { 1 } else { ENDLESS };
    let mut least: IdVec<SymbolId, usize> = grammar.symbols.ids().map(own).collect();
    while grammar.rules.iter().rev().fold(false, |changed, rule| {
        let length = length(&least, &rule.body);
        lower(&mut least[rule.head], length) || changed
    }) {}
    least
}

fn length(least: &IdVec<SymbolId, usize>, symbols: &[SymbolId]) -> usize {
    symbols.iter().fold(0, |sum, &symbol| ENDLESS.min(sum + least[symbol]))
}

/// Tells whether `to` is less.
fn lower(value: &mut usize, to: usize) -> bool {
    std::mem::replace(value, to.min(*value)) > to
}

/// The sentences of each length in turn, from 0. It ends where they get too many to find.
struct ByLength<'g> {
    grammar: &'g Grammar,
    least: IdVec<SymbolId, usize>,
    /// The fewest tokens that stand around each symbol in a sentence. Its strings are needed only
    /// up to the length that leaves room for those.
    around: IdVec<SymbolId, usize>,
    /// By symbol, then by length.
    strings: IdVec<SymbolId, Vec<FxHashSet<Sentence>>>,
    next: usize,
    work: usize,
}

impl<'g> ByLength<'g> {
    fn of(grammar: &'g Grammar) -> ByLength<'g> {
        let least = least_lengths(grammar);
        let mut around = IdVec::filled(ENDLESS, least.len());
        around[grammar.start()] = 0;
        while grammar.rules.iter().skip(1).fold(false, |changed, rule| {
            let all = around[rule.head] + length(&least, &rule.body);
            let body = rule.body.iter().filter(|_| all < ENDLESS);
            body.fold(changed, |changed, &it| lower(&mut around[it], all - least[it]) || changed)
        }) {}
        let own = |symbol| match least[symbol] {
            1 if grammar.is_terminal(symbol) => {
                vec![FxHashSet::default(), FxHashSet::from_iter([vec![symbol]])]
            }
            _ => Vec::new(),
        };
        let strings = grammar.symbols.ids().map(own).collect();
        ByLength { grammar, least, around, strings, next: 0, work: 0 }
    }

    /// The strings of exactly `wanted` tokens that the rule's body is known to derive.
    fn of_rule(&mut self, rule: RuleId, wanted: usize) -> Option<Vec<Sentence>> {
        let body = &self.grammar.rules[rule].body;
        // From the right: the lengths that the rest of the body can have.
        let mut fits = vec![vec![false; wanted + 1]; body.len() + 1];
        fits[body.len()][0] = true;
        for (at, &symbol) in body.iter().enumerate().rev() {
            let lengths =
                self.strings[symbol].iter().enumerate().filter(|(_, set)| !set.is_empty());
            for (own, total) in
                lengths.flat_map(|(own, _)| (own..=wanted).map(move |total| (own, total)))
            {
                fits[at][total] |= fits[at + 1][total - own];
                self.work += 1;
            }
        }
        let mut starts = Vec::from_iter(fits[0][wanted].then(Sentence::new));
        for (&symbol, fits) in body.iter().zip(&fits[1..]) {
            let mut longer = FxHashSet::default();
            for start in &starts {
                let sets = self.strings[symbol].iter().enumerate().take(wanted - start.len() + 1);
                for string in
                    sets.filter(|(own, _)| fits[wanted - start.len() - own]).flat_map(|it| it.1)
                {
                    self.work += 8 + wanted;
                    (self.work <= MAX_WORK).then_some(())?;
                    longer.insert([&start[..], string].concat());
                }
            }
            starts = longer.into_iter().collect();
        }
        (self.work <= MAX_WORK).then_some(starts)
    }
}

impl Iterator for ByLength<'_> {
    type Item = Vec<Sentence>;

    fn next(&mut self) -> Option<Vec<Sentence>> {
        let grammar = self.grammar;
        for head in grammar.nonterminals().filter(|&head| self.around[head] <= self.next) {
            self.strings[head].push(FxHashSet::default());
        }
        // A rule is tried again once a symbol of its body has gained a string.
        let mut pending = BTreeSet::from_iter(grammar.rules.ids().skip(1));
        while let Some(rule) = pending.pop_last() {
            let (head, body) = (grammar.rules[rule].head, &grammar.rules[rule].body);
            let wanted = self.next.checked_sub(self.around[head]);
            let Some(wanted) = wanted.filter(|&it| it >= length(&self.least, body)) else {
                continue;
            };
            let (found, before) = (self.of_rule(rule, wanted)?, self.strings[head][wanted].len());
            self.strings[head][wanted].extend(found);
            if self.strings[head][wanted].len() > before {
                self.work += grammar.rules.len();
                let users =
                    grammar.rules.enumerate().skip(1).filter(|(_, it)| it.body.contains(&head));
                pending.extend(users.map(|(id, _)| id));
            }
        }
        self.next += 1;
        Some(self.strings[grammar.start()][self.next - 1].iter().cloned().collect())
    }
}

/// Without quotes, so that `'+'` of one grammar is `+` of another.
fn spelt<'a>(subject: &'a Subject, sentence: &[SymbolId]) -> Vec<&'a str> {
    let bare = |name: &'a str| {
        let inside =
            ['\'', '"'].into_iter().find_map(|quote| name.strip_prefix(quote)?.strip_suffix(quote));
        inside.filter(|it| !it.is_empty() && !it.contains(char::is_whitespace)).unwrap_or(name)
    };
    subject.names(sentence).into_iter().map(bare).collect()
}

fn line(words: &[&str]) -> String {
    if words.is_empty() { EMPTY.to_owned() } else { words.join(" ") }
}

fn sorted_by_length(subject: &Subject) -> impl Iterator<Item = BTreeSet<Vec<&str>>> {
    ByLength::of(&subject.grammar).map(|all| all.iter().map(|it| spelt(subject, it)).collect())
}

/// The first `count` by length, of up to `longest` tokens. If it gave up, also the length at which it did.
pub fn shortest(subject: &Subject, count: usize, longest: usize) -> (Vec<String>, Option<usize>) {
    let (mut lengths, mut found) = (sorted_by_length(subject), Vec::new());
    for length in 0..=longest {
        let Some(all) = lengths.next() else { return (found, Some(length)) };
        found.extend(all.iter().take(count - found.len()).map(|words| line(words)));
        if found.len() == count {
            break;
        }
    }
    (found, None)
}

/// Up to `count` different ones, of up to `longest` tokens.
pub fn random(subject: &Subject, count: usize, longest: usize, seed: u64) -> Vec<String> {
    let grammar = &subject.grammar;
    let (least, mut random) = (least_lengths(grammar), fastrand::Rng::with_seed(seed));
    let derive = || {
        let shortest = least[grammar.start()];
        let mut room = random.usize(..=longest.checked_sub(shortest)?);
        let (mut pending, mut sentence) = (vec![grammar.start()], Vec::new());
        // Empty and cyclic rules can go on without using up any room.
        for _ in 0..100 * (longest + 10) {
            let Some(symbol) = pending.pop() else { return Some(line(&spelt(subject, &sentence))) };
            if grammar.is_terminal(symbol) {
                sentence.push(symbol);
                continue;
            }
            let bodies = grammar.rules_of(symbol).iter().map(|&rule| &grammar.rules[rule].body);
            let extra = |body: &[SymbolId]| length(&least, body) - least[symbol];
            let body = random.choice(Vec::from_iter(bodies.filter(|body| extra(body) <= room)))?;
            room -= extra(body);
            pending.extend(body.iter().rev());
        }
        None
    };
    let mut seen = FxHashSet::default();
    let tries = std::iter::repeat_with(derive).take(count.saturating_mul(50));
    tries.flatten().filter(|it| seen.insert(it.clone())).take(count).collect()
}

pub enum Comparison {
    /// A shortest sentence that only one derives, and whether that is the first.
    Differs { sentence: String, in_first: bool },
    /// They have the same `sentences` of up to `length` tokens.
    Agrees { length: usize, sentences: usize },
}

/// Terminals are matched by name. It looks as far as `longest`, or as it can.
pub fn compare(first: &Subject, second: &Subject, longest: usize) -> Comparison {
    let (mut length, mut sentences) = (0, 0);
    for ((one, other), at) in sorted_by_length(first).zip(sorted_by_length(second)).zip(0..) {
        if let Some(words) = one.symmetric_difference(&other).next() {
            return Comparison::Differs { sentence: line(words), in_first: one.contains(words) };
        }
        (length, sentences) = (at, sentences + one.len());
        if at == longest {
            break;
        }
    }
    Comparison::Agrees { length, sentences }
}
