//! Takes apart words that were typed without spaces: `E+T`, `aBDh`.
//!
//! The rest of the grammar is the evidence. A word is *glued* if a nonterminal plainly stands in
//! it. Only a grammar that glues letters to nonterminals has a word like `bc` spelt out, and never
//! a usual token name like `id`.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, Diagnostics, Lint};

use super::lines::is_empty_word;
use super::{Form, Sheet, Word};

const TOKEN_NAMES: &str = "and array begin bool call case char const cos digit div do else end \
    expr false float for fun id ident if in int let letter mod name nil not null num number of op \
    or other print read real relop return sin stmt str string then true type var void while write";
const OPERATORS: [&str; 17] = [
    ":=", "==", "!=", "<>", "<=", ">=", "&&", "||", "++", "--", "**", "<<", ">>", "->", "+=", "-=",
    "..",
];
/// A word this short is spelt out even if none of its letters is seen elsewhere.
const MAX_SPELT: usize = 3;
/// Longer words are taken whole.
const MAX_LENGTH: usize = 200;

type Pieces<'a> = Vec<&'a str>;

pub fn glued_words(sheet: &mut Sheet, diagnostics: &mut Diagnostics) {
    const MAX_LABELS: usize = 12;
    let evidence = Evidence::of(sheet);
    let mut said = Diagnostic::warning(Lint::Other, "symbols written without spaces were split");
    for rule in &mut sheet.productions {
        let alone = rule.body.len() == 1;
        for word in std::mem::take(&mut rule.body) {
            match evidence.reading(&word, alone) {
                Ok(pieces) if pieces.len() > 1 => {
                    if said.labels.len() < MAX_LABELS {
                        said = said.label(word.span, format!("read as `{}`", pieces.join(" ")));
                    }
                    let symbols = pieces.into_iter().filter(|piece| !is_empty_word(piece, false));
                    rule.body.extend(symbols.map(|text| Word { text: text.into(), ..word }));
                }
                Ok(_) => rule.body.push(word),
                Err(why) => diagnostics.push(
                    Diagnostic::error(format!("it is unclear how to read `{}`", word.text))
                        .label(word.span, why)
                        .help("put spaces between the symbols, or quotes around a terminal"),
                ),
            }
        }
    }
    if !said.labels.is_empty() {
        diagnostics.push(said.help("a terminal in quotes is never split"));
    }
}

#[derive(Default)]
struct Evidence {
    heads: FxHashSet<String>,
    /// The symbols that are certain: those that stand alone, or between others in a glued word.
    seen: FxHashSet<String>,
    /// Whether most alternatives of several symbols have spaces.
    spaced: bool,
    /// Whether some terminal is in capitals, as `THEN` is.
    capitals: bool,
    glued: bool,
    /// Whether a nonterminal is glued to a letter, as in `aSb`.
    spells: bool,
    /// Whether its terminals are plainly single letters, although it has spaces.
    letters: bool,
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

fn is_single(text: &str) -> bool {
    text.chars().nth(1).is_none()
}

fn characters(text: &str) -> Pieces<'_> {
    text.split_inclusive(|_| true).collect()
}

/// Cuts a word wherever letters meet punctuation.
fn runs(text: &str) -> Pieces<'_> {
    let (mut runs, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let end = rest.find(|c| is_letter(c) != is_letter(first)).unwrap_or(rest.len());
        runs.push(&rest[..end]);
        rest = &rest[end..];
    }
    runs
}

impl Evidence {
    fn of(sheet: &Sheet) -> Evidence {
        let rules = &sheet.productions;
        let heads = rules.iter().map(|rule| rule.head.text.clone()).collect();
        let mut evidence = Evidence { heads, ..Evidence::default() };
        let declared = sheet.levels.iter().flat_map(|(_, words)| words);
        let words = || rules.iter().flat_map(|rule| &rule.body);
        let open: Vec<&str> = words()
            .filter(|word| evidence.may_split(word))
            .map(|word| word.text.as_str())
            .collect();
        let certain = words().filter(|word| !evidence.may_split(word)).chain(declared);
        evidence.seen = certain.map(|word| word.text.clone()).collect();
        evidence.seen.extend(rules.first().map(|rule| rule.head.text.clone()));

        let holds_head = |text: &&&str| !evidence.segmentations(text).is_empty();
        let spaced = rules.iter().filter(|rule| rule.body.len() > 1).count();
        let is_spaced = spaced > 0 && spaced >= open.iter().filter(holds_head).count();
        let capitals = (open.iter().filter(|text| !holds_head(text)))
            .any(|text| text.chars().all(|c| c.is_uppercase() || c == '_'));
        (evidence.spaced, evidence.capitals) = (is_spaced, capitals);

        // What one round finds certain helps the next.
        for _ in 0..2 {
            for text in &open {
                let Ok(pieces) = evidence.around_heads(text) else { continue };
                if pieces.iter().any(|&piece| evidence.heads.contains(piece)) {
                    let letters =
                        |pair: &[&str]| pair.iter().all(|piece| piece.starts_with(is_letter));
                    evidence.glued = true;
                    evidence.spells |= pieces.windows(2).any(letters);
                    let sure = |piece: &&str| is_single(piece) || evidence.heads.contains(*piece);
                    let sure: Vec<String> =
                        pieces.into_iter().filter(sure).map(String::from).collect();
                    evidence.seen.extend(sure);
                }
            }
        }
        // `S -> a | ab | abc` shows no nonterminal, but no one names terminals like that.
        let is_plain = |text: &&&str| text.chars().all(char::is_lowercase) && !is_token_name(text);
        let plain: Vec<&str> = open.iter().filter(is_plain).copied().collect();
        let short = || plain.iter().filter(|text| text.chars().count() <= MAX_SPELT);
        let mut starts: FxHashSet<&str> = evidence.seen.iter().map(String::as_str).collect();
        let overlap = short().any(|text| !starts.insert(characters(text)[0]));
        if spaced == 0 && overlap && evidence.heads.iter().all(|head| is_single(head)) {
            (evidence.glued, evidence.spells) = (true, true);
        }
        // Nor does anyone with the terminal `a` call another `ab`.
        let is_seen = |letter: &&str| evidence.seen.contains(*letter);
        let is_lone =
            |text: &str| rules.iter().any(|it| matches!(&it.body[..], [only] if only.is(text)));
        let is_spelt = |text: &&str| {
            let letters = characters(text);
            letters.iter().all(is_seen) || (letters.iter().any(is_seen) && is_lone(text))
        };
        let is_bookish = |head: &String| {
            is_single(head.trim_end_matches('\'')) && head.starts_with(char::is_uppercase)
        };
        let is_short =
            |text: &&str| text.len() <= MAX_SPELT || characters(text).iter().all(is_seen);
        let has_keywords = rules
            .iter()
            .any(|it| it.body.len() > 1 && it.body.iter().any(|word| is_token_name(&word.text)));
        if !has_keywords
            && evidence.heads.iter().all(is_bookish)
            && plain.iter().all(is_short)
            && plain.iter().take(100).any(is_spelt)
        {
            (evidence.glued, evidence.spells, evidence.letters) = (true, true, true);
        }
        if evidence.spells && !evidence.spaced {
            evidence.seen.extend(short().flat_map(|text| characters(text)).map(String::from));
        }
        evidence
    }

    fn may_split(&self, word: &Word) -> bool {
        let text = word.text.as_str();
        word.form == Form::Bare
            && !is_single(text)
            && text.len() <= MAX_LENGTH
            && !self.heads.contains(text)
            && !OPERATORS.contains(&text)
    }

    /// The symbols that `word` stands for. It is `alone` if its alternative has no spaces.
    fn reading<'a>(&self, word: &'a Word, alone: bool) -> Result<Pieces<'a>, String> {
        let text = word.text.as_str();
        if !self.may_split(word) || self.seen.contains(text) {
            return Ok(vec![text]);
        }
        let pieces = self.around_heads(text)?;
        let has_head = pieces.iter().any(|&piece| self.heads.contains(piece));
        let has_letters = text.contains(is_letter);
        let is_known = |piece: &&str| self.seen.contains(*piece) || is_token_name(piece);
        let is_operator = |piece: &&str| OPERATORS.contains(piece) || "+*=<>,()[]".contains(*piece);
        let joins_tokens = pieces.iter().filter(|piece| is_token_name(piece)).count() > 1
            && pieces.iter().all(|piece| is_known(piece) || is_operator(piece));
        let compact = self.letters || (self.glued && alone && !self.spaced);
        // No one calls a terminal `id;`, `{+` or `)*`.
        let is_joined = match has_letters {
            true => text.contains([';', ',', '=', '(', ')', '[', ']', '{', '}', '+', '*']),
            false => text.matches(['(', ')', '[', ']', '{', '}']).count() == 1,
        };
        let splits = has_head
            || is_joined
            || joins_tokens
            || (compact && has_letters)
            || (pieces.iter().all(is_known) && (has_letters || self.glued));
        self.check_undefined(&pieces)?;
        if !splits {
            return Ok(vec![text]);
        }
        let mut symbols = Vec::new();
        for (at, &piece) in pieces.iter().enumerate() {
            let mut neighbours =
                [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| pieces.get(at));
            let touches_head = neighbours.any(|piece| piece.starts_with(is_letter));
            if self.spells && (compact || touches_head) && self.is_spelt(piece, touches_head)? {
                symbols.extend(characters(piece));
            } else {
                symbols.push(piece);
            }
        }
        Ok(symbols)
    }

    /// Cuts at punctuation and around nonterminals, and leaves other letters together.
    fn around_heads<'a>(&self, text: &'a str) -> Result<Pieces<'a>, String> {
        let mut pieces = Vec::new();
        for run in runs(text) {
            if !run.starts_with(is_letter) {
                pieces.extend(self.operators(run));
                continue;
            }
            let mut readings = self.segmentations(run);
            readings.retain(|reading| self.is_plausible(reading));
            match &readings[..] {
                _ if self.heads.contains(run) || self.seen.contains(run) => pieces.push(run),
                [] => pieces.push(run),
                [only] => pieces.extend(only),
                [one, other, ..] => {
                    return Err(format!(
                        "this may be `{}` or `{}`",
                        one.join(" "),
                        other.join(" ")
                    ));
                }
            }
        }
        Ok(pieces)
    }

    fn operators<'a>(&self, mut run: &'a str) -> Pieces<'a> {
        let mut pieces = Vec::new();
        while !run.is_empty() {
            let mut prefixes = run.char_indices().rev().map(|(at, c)| &run[..at + c.len_utf8()]);
            let is_one = |text: &&str| {
                is_single(text) || OPERATORS.contains(text) || self.seen.contains(*text)
            };
            let piece = prefixes.find(is_one).unwrap_or(run);
            pieces.push(piece);
            run = &run[piece.len()..];
        }
        pieces
    }

    /// A few ways to write `run` as capitalised nonterminals, with no other capital between them.
    fn segmentations<'a>(&self, run: &'a str) -> Vec<Pieces<'a>> {
        const ENOUGH: usize = 3;
        if !run.contains(char::is_uppercase) {
            return Vec::new();
        }
        // The readings of each suffix, back to front.
        let mut from: Vec<Vec<Pieces>> = vec![Vec::new(); run.len() + 1];
        from[run.len()].push(Vec::new());
        for (at, first) in run.char_indices().rev() {
            let rest = &run[at..];
            let pieces: Pieces = if first.is_uppercase() {
                let prefixes = rest.char_indices().map(|(end, c)| &rest[..end + c.len_utf8()]);
                prefixes.filter(|&prefix| self.heads.contains(prefix)).collect()
            } else {
                let gap = &rest[..rest.find(char::is_uppercase).unwrap_or(rest.len())];
                if gap.contains(['\'', '_']) { Vec::new() } else { vec![gap] }
            };
            let extended = pieces.into_iter().flat_map(|piece| {
                from[at + piece.len()].iter().map(move |tail| [&[piece], &tail[..]].concat())
            });
            from[at] = extended.take(ENOUGH).collect();
        }
        from.swap_remove(0)
    }

    /// Where spaces are the habit, `True` is not `T r u e`, nor `SET` three nonterminals.
    fn is_plausible(&self, reading: &[&str]) -> bool {
        let (heads, gaps): (Pieces, Pieces) =
            reading.iter().partition(|&&piece| self.heads.contains(piece));
        let is_short = |head: &&str| !head.chars().skip(1).any(char::is_alphabetic);
        let is_known = |gap: &&str| {
            is_single(gap)
                || is_token_name(gap)
                || characters(gap).iter().all(|&c| self.seen.contains(c))
        };
        let is_needed = heads.iter().any(|&head| !self.seen.contains(head));
        let whole = reading.concat();
        if is_needed {
            gaps.is_empty()
                || heads.iter().all(is_short)
                || gaps.iter().all(|&gap| self.seen.contains(gap))
        } else if gaps.is_empty() {
            !self.capitals || !whole.chars().all(char::is_uppercase) || whole.len() < 3
        } else {
            heads.iter().all(is_short)
                && !is_token_name(&whole.to_lowercase())
                && (!self.spaced || heads.len() > 1 || gaps.iter().all(is_known))
        }
    }

    /// Fails on `aBDh` if `B` has rules and `D` has none.
    fn check_undefined(&self, pieces: &[&str]) -> Result<(), String> {
        for &piece in pieces.iter().filter(|&&piece| !self.heads.contains(piece)) {
            let capitals =
                characters(piece).into_iter().filter(|c| c.starts_with(char::is_uppercase));
            let (heads, others): (Pieces, Pieces) = capitals.partition(|&c| self.heads.contains(c));
            let is_needed = heads.iter().any(|&head| !self.seen.contains(head));
            let is_mixed =
                piece.starts_with(char::is_lowercase) && (self.spells || !heads.is_empty());
            if let Some(other) = others.first()
                && !self.spaced
                && !is_single(piece)
                && !self.seen.contains(piece)
                && (is_needed || is_mixed)
            {
                return Err(format!("`{other}` looks like a nonterminal, but has no rules"));
            }
        }
        Ok(())
    }

    /// Whether `piece` is several one-letter terminals, in a grammar that has such.
    fn is_spelt(&self, piece: &str, touches_head: bool) -> Result<bool, String> {
        let is_plain = piece.chars().all(|c| c.is_lowercase() || c.is_numeric());
        if !is_plain || is_single(piece) || self.seen.contains(piece) || self.heads.contains(piece)
        {
            return Ok(false);
        }
        let letters = characters(piece);
        let known = letters.iter().filter(|&&letter| self.seen.contains(letter)).count();
        let unclear = || Err(format!("`{piece}` may be one terminal, or `{}`", letters.join(" ")));
        match is_token_name(piece) || piece == "error" {
            true if known == letters.len() => unclear(),
            true => Ok(false),
            false if letters.len() <= MAX_SPELT || 2 * known > letters.len() => Ok(true),
            false if known == 0 && !touches_head => Ok(false),
            false => unclear(),
        }
    }
}

pub fn is_token_name(text: &str) -> bool {
    TOKEN_NAMES.split(' ').any(|name| name == text)
}
