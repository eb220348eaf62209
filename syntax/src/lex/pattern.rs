//! The tokens of a pattern, and their nesting.

use shared::escape;

use super::{Kind, MAX_SIZE};
use crate::tree::Builder;

/// So that whoever walks a pattern by recursion has the stack for it.
const MAX_GROUPS: usize = 200;

/// The name, if `text` starts with `{NAME}`.
pub fn reference(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('{')?;
    let length = inside.find(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '-'))?;
    let is_name = inside.starts_with(|c: char| c.is_alphabetic() || c == '_');
    (is_name && inside[length..].starts_with('}')).then(|| &inside[..length])
}

/// The name, with any `^`, if `text` starts with `[:name:]`.
pub fn named_class(text: &str) -> Option<&str> {
    let inside = text.strip_prefix("[:")?;
    let letters = inside.strip_prefix('^').unwrap_or(inside);
    let after = letters.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    (after.len() < letters.len() && after.starts_with(":]"))
        .then(|| &inside[..inside.len() - after.len()])
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// A blank ends the pattern.
    Rule,
    /// The line or a comment ends it. A blank in it is right if it is used inside `(?x:`.
    Definition,
}

/// A pattern that is not yet in the tree.
pub struct Tokens<'a> {
    text: &'a str,
    place: Place,
    /// Each with its end in `text`.
    list: Vec<(Kind, usize)>,
    /// For each open group, whether white space and comments mean nothing in it.
    spaced: Vec<bool>,
    has_error: bool,
    has_surplus_closer: bool,
    has_open_comment: bool,
    /// Whether a search has shown that no `*/`, and no `)`, lies ahead.
    lacks_closer: [bool; 2],
}

impl<'a> Tokens<'a> {
    /// Reads the pattern that `text` starts with.
    pub fn of(text: &'a str, place: Place) -> Tokens<'a> {
        let mut tokens = Tokens {
            text,
            place,
            list: Vec::new(),
            spaced: Vec::new(),
            has_error: false,
            has_surplus_closer: false,
            has_open_comment: false,
            lacks_closer: [false; 2],
        };
        while !tokens.ends_after(0) && tokens.list.len() <= MAX_SIZE {
            tokens.token();
        }
        tokens
    }

    pub fn length(&self) -> usize {
        self.list.last().map_or(0, |&(_, end)| end)
    }

    /// Whether it would go on if there were more text.
    pub fn is_cut_short(&self) -> bool {
        self.has_open_comment || self.is_spaced()
    }

    /// Whether it is wrong in a way that leaves its end in doubt. A definition can hold the other
    /// half of a pair of parentheses.
    pub fn is_broken(&self) -> bool {
        let is_unbalanced = self.has_surplus_closer || !self.spaced.is_empty();
        let has_reference = || self.list.iter().any(|&(kind, _)| kind == Kind::Reference);
        self.has_error || (is_unbalanced && !has_reference())
    }

    pub fn add_to(self, tree: &mut Builder<Kind>) {
        let (start, outside) = (tree.at(), tree.level());
        tree.open(Kind::Pattern);
        let (mut groups, mut literal) = (0usize, None);
        for (kind, end) in self.list {
            // A literal that is not closed ends with its line.
            if matches!(kind, Kind::Space) && literal.take().is_some() {
                tree.close();
            }
            let closes = match kind {
                Kind::OpenGroup => {
                    groups += 1;
                    (groups <= MAX_GROUPS).then(|| tree.open(Kind::Group));
                    false
                }
                Kind::CloseGroup if groups > 0 => {
                    groups -= 1;
                    groups < MAX_GROUPS
                }
                Kind::OpenClass | Kind::Quote if literal.is_none() => {
                    let node = if kind == Kind::Quote { Kind::String } else { Kind::Class };
                    tree.open(*literal.insert(node));
                    false
                }
                Kind::CloseClass | Kind::Quote => literal.take().is_some(),
                _ => false,
            };
            tree.token(kind, start + end);
            if closes {
                tree.close();
            }
        }
        tree.close_to(outside);
    }

    fn rest(&self) -> &'a str {
        &self.text[self.length()..]
    }

    fn is_spaced(&self) -> bool {
        self.spaced.last() == Some(&true)
    }

    fn ends_after(&self, skipped: usize) -> bool {
        let rest = &self.rest()[skipped..];
        let after = rest.trim_start_matches(is_space);
        let is_comment = || after.starts_with("/*") || after.starts_with("//");
        let is_end = || self.place == Place::Rule || after.is_empty() || is_comment();
        rest.is_empty() || (after.len() < rest.len() && !self.is_spaced() && is_end())
    }

    fn push(&mut self, kind: Kind, length: usize) {
        let end = self.length() + length;
        match self.list.last_mut() {
            Some((Kind::Text, last)) if kind == Kind::Text => *last = end,
            _ => self.list.push((kind, end)),
        }
    }

    fn wrong(&mut self, kind: Kind, length: usize) {
        self.has_error = true;
        self.push(kind, length);
    }

    fn token(&mut self) {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else { return };
        let may_comment = self.is_spaced() || self.place == Place::Definition;
        match first {
            _ if is_space(first) => {
                self.push(Kind::Space, rest.len() - rest.trim_ascii_start().len())
            }
            '(' if rest.starts_with("(?#") => self.comment("(?#", ")"),
            '/' if may_comment && rest.starts_with("/*") => self.comment("/*", "*/"),
            '(' => self.open_group(rest),
            ')' => {
                self.has_surplus_closer |= self.spaced.pop().is_none();
                self.push(Kind::CloseGroup, 1)
            }
            '"' => {
                self.push(Kind::Quote, 1);
                self.literal('"', Kind::Quote)
            }
            '[' => {
                self.push(Kind::OpenClass, if rest.starts_with("[^") { 2 } else { 1 });
                // A `]` in first place stands for itself.
                if self.rest().starts_with(']') {
                    self.push(Kind::Text, 1);
                }
                self.literal(']', Kind::CloseClass)
            }
            '\\' => {
                self.escape();
                self.property_name(rest)
            }
            '{' => self.braces(rest),
            '}' => self.wrong(Kind::Stray, 1),
            '*' | '+' | '?' => self.push(Kind::Repeat, 1),
            '.' => self.push(Kind::Dot, 1),
            '|' => self.push(Kind::Bar, 1),
            '/' => self.push(Kind::Slash, 1),
            '^' if self.list.iter().rev().all(|&(kind, _)| kind == Kind::Comment) => {
                self.push(Kind::Caret, 1)
            }
            '$' if self.ends_after(1) => self.push(Kind::Dollar, 1),
            '<' if rest.starts_with("<<EOF>>") => self.push(Kind::EndOfFile, "<<EOF>>".len()),
            _ => self.push(Kind::Text, first.len_utf8()),
        }
    }

    fn comment(&mut self, opener: &str, closer: &str) {
        let inside = &self.rest()[opener.len()..];
        let lacks_closer = &mut self.lacks_closer[usize::from(closer == ")")];
        let found = if *lacks_closer { None } else { inside.find(closer) };
        *lacks_closer = found.is_none();
        match found {
            Some(length) => self.push(Kind::Comment, opener.len() + length + closer.len()),
            None => {
                self.has_open_comment = true;
                self.wrong(Kind::Stray, opener.len())
            }
        }
    }

    fn open_group(&mut self, rest: &str) {
        let Some(after) = rest.strip_prefix("(?") else {
            self.spaced.push(self.is_spaced());
            return self.push(Kind::OpenGroup, 1);
        };
        let flags = &after[..after.len() - after.trim_start_matches(['i', 's', 'x', '-']).len()];
        let (on, off) = flags.split_once('-').unwrap_or((flags, ""));
        self.spaced.push((self.is_spaced() || on.contains('x')) && !off.contains('x'));
        match after[flags.len()..].starts_with(':') {
            true => self.push(Kind::OpenGroup, flags.len() + 3),
            false => self.wrong(Kind::OpenGroup, flags.len() + 2),
        }
    }

    /// The rest of a string or a class.
    fn literal(&mut self, closer: char, kind: Kind) {
        while let Some(c) = self.rest().chars().next().filter(|&c| c != '\n') {
            match named_class(self.rest()).filter(|_| kind == Kind::CloseClass) {
                Some(name) => self.push(Kind::NamedClass, name.len() + 4),
                None if c == closer => return self.push(kind, 1),
                None if c == '\\' => self.escape(),
                None => self.push(Kind::Text, c.len_utf8()),
            }
        }
        self.has_error = true;
    }

    fn escape(&mut self) {
        let after = &self.rest()[1..];
        let known = escape::read(after).ok().flatten().map(|(_, length)| length);
        let plain = after.chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8);
        self.push(Kind::Escape, 1 + known.unwrap_or(plain));
    }

    /// The braces of the `\p{Script=Greek}` that `escape` starts with, which may hold blanks.
    fn property_name(&mut self, escape: &str) {
        let is_property = escape.starts_with("\\p{") || escape.starts_with("\\P{");
        if is_property && reference(self.rest()).is_none() {
            let end =
                escape[3..].find(['{', '}', '\n']).filter(|&at| escape[3 + at..].starts_with('}'));
            end.into_iter().for_each(|end| self.push(Kind::Text, end + 2));
        }
    }

    fn braces(&mut self, rest: &str) {
        if let Some(name) = reference(rest) {
            self.push(Kind::Reference, name.len() + 2);
        } else if rest.starts_with("{-}") || rest.starts_with("{+}") {
            self.push(Kind::SetOperator, 3);
        } else if rest[1..].starts_with(|c: char| c.is_ascii_digit()) {
            let after = rest[1..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
            match after.strip_prefix('}') {
                Some(after) => self.push(Kind::Count, rest.len() - after.len()),
                None => self.wrong(Kind::Count, rest.len() - after.len()),
            }
        } else {
            self.wrong(Kind::Stray, 1);
        }
    }
}

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}
