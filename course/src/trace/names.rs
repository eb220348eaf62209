//! An input that is written as the names of its tokens.

use rustc_hash::FxHashMap;
use shared::{Diagnostic, Sources, Span};

use super::Token;
use crate::Subject;
use crate::read::classroom::plain_text;
use grammar::model::SymbolId;

/// Every way to write each terminal: by its name, without its quotes, or by its alias.
pub struct Spellings<'a>(FxHashMap<&'a str, SymbolId>);

impl<'a> Spellings<'a> {
    pub fn of(subject: &'a Subject) -> Spellings<'a> {
        let tokens = || subject.grammar.terminals().filter(|&token| token > SymbolId::UNDEFINED);
        let aliases = tokens()
            .filter_map(|token| Some((subject.grammar.symbols[token].alias.as_deref()?, token)));
        let bare = tokens().filter_map(|token| Some((unquoted(subject.name(token))?, token)));
        // Later entries win.
        Spellings(
            aliases.chain(bare).chain(tokens().map(|token| (subject.name(token), token))).collect(),
        )
    }

    pub fn get(&self, word: &str) -> Option<SymbolId> {
        self.0.get(word).or_else(|| self.0.get(unquoted(word)?)).copied()
    }

    /// The terminal that a part of a word is. Digits are a number, if the grammar has a name for those.
    fn part(&self, text: &str) -> Option<SymbolId> {
        const NUMBERS: &str = "num number int integer const constant digit n intlit int_const";
        let number = || {
            let spelt = |name: &str| [name.to_owned(), name.to_uppercase(), format!("<{name}>")];
            NUMBERS.split(' ').flat_map(spelt).find_map(|name| self.0.get(&*name))
        };
        let is_number = text.starts_with(|c: char| c.is_ascii_digit())
            && text.ends_with(|c: char| c.is_ascii_digit())
            && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let found = self.0.get(text).or_else(|| self.0.get(&*plain_text(text)));
        found.or_else(|| is_number.then(number)?).copied()
    }

    /// Cuts a word such as `id+id` into terminals, taking the longest wherever the rest allows it.
    /// Otherwise gives the first run of letters, or the first other character, that is none.
    fn split(&self, word: &str) -> Result<Vec<(SymbolId, Span)>, Span> {
        const MAX_DIGITS: usize = 24;
        if let Some(token) = self.get(word) {
            return Ok(vec![(token, Span::new(0, word.len()))]);
        }
        let longest = self.0.keys().map(|name| name.len()).fold(MAX_DIGITS, usize::max);
        let ends = |start: usize| (start + 1..=word.len().min(start + longest)).rev();
        let part = |start: usize, end: usize| self.part(word.get(start..end)?);
        let mut first: Vec<Option<(SymbolId, usize)>> = vec![None; word.len()];
        for start in (0..word.len()).rev() {
            let mut ends = ends(start).filter(|&end| first.get(end).is_none_or(Option::is_some));
            first[start] = ends.find_map(|end| Some((part(start, end)?, end)));
        }
        let (mut tokens, mut start) = (Vec::new(), 0);
        while let Some(&found) = first.get(start) {
            let longest = || ends(start).find_map(|end| Some((part(start, end)?, end)));
            let Some((token, end)) = found.or_else(longest) else {
                let (before, rest) = word.split_at(start);
                let after = rest.trim_start_matches(char::is_alphanumeric);
                return Err(match word.len() - after.len() {
                    end if end > start => {
                        Span::new(before.trim_end_matches(char::is_alphanumeric).len(), end)
                    }
                    _ => Span::new(start, start + rest.chars().next().map_or(0, char::len_utf8)),
                });
            };
            tokens.push((token, Span::new(start, end)));
            start = end;
        }
        Ok(tokens)
    }
}

fn unquoted(word: &str) -> Option<&str> {
    let inside = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
    inside('\'').or_else(|| inside('"')).filter(|inside| !inside.is_empty())
}

/// Finds lines and columns in one pass over an input.
pub struct Places<'a> {
    sources: &'a Sources,
    file: Span,
    /// The last offset that was asked about, with its line and column.
    last: (usize, usize, usize),
}

impl<'a> Places<'a> {
    pub fn new(sources: &'a Sources, file: Span) -> Places<'a> {
        Places { sources, file, last: (file.start, 1, 1) }
    }

    /// A token that lies at `span`, which is counted from the start of the input.
    pub fn token(&mut self, symbol: SymbolId, name: &str, span: Span) -> Token {
        let span = self.span(span);
        let (from, mut line, mut column) =
            if span.start < self.last.0 { (self.file.start, 1, 1) } else { self.last };
        for c in self.sources[Span::new(from, span.start)].chars() {
            (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        self.last = (span.start, line, column);
        Token { symbol, name: name.to_owned(), text: None, span, line, column }
    }

    /// Where `span` lies among the sources, widened to whole characters.
    pub fn span(&self, span: Span) -> Span {
        let (text, file) = (self.sources.text(), self.file);
        let [start, end] =
            [span.start, span.end].map(|offset| (file.start + offset).min(file.end - 1));
        let start =
            (file.start..=start).rfind(|&at| text.is_char_boundary(at)).unwrap_or(file.start);
        Span::new(start, (end..file.end).find(|&at| text.is_char_boundary(at)).unwrap_or(file.end))
    }
}

/// The tokens that `file` names, and then the end of input.
pub fn tokens(subject: &Subject, sources: &Sources, file: Span) -> Result<Vec<Token>, Diagnostic> {
    let (spellings, mut places) = (Spellings::of(subject), Places::new(sources, file));
    let text = sources[file].trim_end();
    let (mut tokens, mut start) = (Vec::new(), 0);
    for piece in text.split_inclusive(char::is_whitespace) {
        let word = piece.trim_end();
        let is_last = start + word.len() == text.len();
        let unmarked =
            |bad| spellings.split(word.strip_suffix('$').filter(|_| is_last).ok_or(bad)?);
        let is_nothing = matches!(word, "" | "ε") || (word == "$" && is_last);
        match spellings.split(word).or_else(unmarked) {
            Ok(found) => tokens.extend(found.into_iter().map(|(token, at)| {
                places.token(
                    token,
                    subject.name(token),
                    Span::new(start + at.start, start + at.end),
                )
            })),
            Err(_) if is_nothing || plain_text(word).is_empty() => {}
            Err(bad) => {
                let span = places.span(Span::new(start + bad.start, start + bad.end));
                return Err(unknown(subject, &word[bad.start..bad.end], span));
            }
        }
        start += piece.len();
    }
    tokens.push(places.token(SymbolId::END, "$", Span::new(text.len(), text.len())));
    Ok(tokens)
}

fn unknown(subject: &Subject, word: &str, span: Span) -> Diagnostic {
    const MAX_LISTED: usize = 30;
    let mut names = subject.names(&subject.terminals);
    names.retain(|&name| name != "$" && name != "error");
    let error =
        Diagnostic::error(format!("`{word}` is not a terminal of {}", subject.name)).at(span);
    let error = error.suggest(word, names.iter().copied());
    let error = if names.len() > MAX_LISTED {
        error
    } else {
        error.note(format!("the terminals are: {}", names.join(" ")))
    };
    error.help(
        "the input is the names of tokens; to trace real text, name a scanner after the grammar",
    )
}
