//! Turns the classic words of an action into Rust, as edits to its text.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use shared::{Edit, Sources, Span};

use super::Summary;
use super::summary::{Call, Capture, Name, Role, Setting};
use super::words::Classic;

/// The Rust that a classic word stands for.
#[derive(Clone, Debug)]
pub enum Meaning {
    /// An expression, which format strings can also name: `"{yytext}"`.
    Value(String),
    /// An expression with an effect. It replaces the word, and any `()` after it.
    Command(String),
    /// The first goes before the word's arguments, and the second after them.
    Call(String, String),
}

/// Where an edit stands among others at the same offset.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// The innermost first: that which opened last.
    Closes(Reverse<(usize, usize)>),
    Declares,
    /// The outermost first: that which closes last.
    Opens(Reverse<usize>, usize),
    Replaces,
}

/// Edits that nest as the expressions do that they are made to.
pub struct Rewrite<'a> {
    sources: &'a Sources,
    summary: &'a Summary,
    edits: Vec<(Rank, Edit)>,
    /// The names that have been given a meaning.
    done: FxHashSet<Span>,
    /// Each name that a macro call has been given, after the start of that call.
    given: FxHashSet<(usize, &'a str)>,
}

impl<'a> Rewrite<'a> {
    pub fn new(sources: &'a Sources, summary: &'a Summary) -> Rewrite<'a> {
        let (edits, done, given) = Default::default();
        Rewrite { sources, summary, edits, done, given }
    }

    /// Also leaves alone the names in `span`.
    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.done.extend(self.summary.names_in(span).iter().map(|name| name.span));
        self.edits.push((Rank::Replaces, Edit::replace(span, text)));
    }

    /// Puts a statement before the one at `offset`.
    pub fn declare(&mut self, offset: usize, statement: &str) {
        self.edits.push((Rank::Declares, Edit::insert(offset, format!("{statement} "))));
    }

    /// Keeps `inner`, and puts `open` and `close` for what `outer` has before and after it. Of two
    /// around the same text, the first is the outer.
    pub fn around(&mut self, outer: Span, inner: Span, open: &str, close: &str) {
        let (before, order) = (Span::new(outer.start, inner.start), self.edits.len());
        self.done.extend(self.summary.names_in(before).iter().map(|name| name.span));
        self.edits.push((Rank::Opens(Reverse(outer.end), order), Edit::replace(before, open)));
        let after = Edit::replace(Span::new(inner.end, outer.end), close);
        self.edits.push((Rank::Closes(Reverse((outer.start, order))), after));
    }

    /// Gives `name` its meaning, unless it has one already.
    pub fn name(&mut self, name: &Name, meaning: &Meaning) {
        if !self.done.insert(name.span) {
            return;
        }
        let text = &self.sources[name.span];
        match (meaning, name.role) {
            (Meaning::Value(rust), _) if rust == text => {}
            (Meaning::Value(rust), Role::Captured(capture)) => self.capture(text, rust, capture),
            (Meaning::Value(rust), Role::Shorthand) => {
                self.replace(name.span, format!("{text}: {rust}"))
            }
            (Meaning::Command(rust), Role::Called(call)) if call.arguments.is_empty() => {
                self.replace(call.whole, rust)
            }
            (Meaning::Value(rust) | Meaning::Command(rust), _) => self.replace(name.span, rust),
            (Meaning::Call(open, close), Role::Called(Call { whole, arguments })) => {
                match arguments.is_empty() {
                    true => self.replace(whole, format!("{open}{close}")),
                    false => self.around(whole, arguments, open, close),
                }
            }
            (Meaning::Call(..), _) => {}
        }
    }

    /// A format string can capture only variables, so the macro is given the value under its name.
    fn capture(&mut self, name: &'a str, rust: &str, capture: Capture) {
        let Capture { call: Call { whole, arguments }, takes_names, is_statement } = capture;
        if !self.given.insert((whole.start, name)) {
        } else if takes_names {
            self.around(arguments, arguments, "", &format!(", {name} = {rust}"));
        } else {
            // A block at the start of a statement cannot be followed by a method or an operator.
            let (open, close) = if is_statement { ("{", " }") } else { ("({", " })") };
            let binding = format!("{open} let {name} = &{rust}; let _ = {name}; ");
            self.around(whole, whole, &binding, close);
        }
    }

    /// Makes `yytext` and `yystr` variables for the whole action, where `text` gives the first. Views
    /// of them then outlive their statements. It borrows whatever `text` does until their last use.
    pub fn bind_text(&mut self, text: &str) {
        let summary = self.summary;
        for (classic, name, value) in [
            (Classic::Str, "yystr", format!("&*{text}.to_str()")),
            (Classic::Text, "yytext", text.to_owned()),
        ] {
            let names = summary.uses(classic).filter(|name| name.setting != Setting::Template);
            let count = names.filter(|name| self.done.insert(name.span)).count();
            if count > 0 {
                self.declare(summary.start, &format!("let {name} = {value};"));
                // A macro or a `cfg` may leave out the only use.
                if !summary.macros.is_empty() || self.sources[summary.code].contains("#[") {
                    self.declare(summary.start, &format!("let _ = {name};"));
                }
            }
        }
    }

    /// Gives each classic word that is left the meaning that `meaning` has for it, if any.
    pub fn words(&mut self, mut meaning: impl FnMut(Classic, &Name) -> Option<Meaning>) {
        for (word, name) in self.summary.words() {
            if let Some(meaning) = meaning(word.is, name) {
                self.name(name, &meaning);
            }
        }
    }

    /// The edits in the order of the text, with a blank wherever two words would run together.
    pub fn finish(mut self) -> Vec<Edit> {
        self.edits.retain(|(_, edit)| !(edit.span.is_empty() && edit.text.is_empty()));
        self.edits.sort_by(|(a, first), (b, second)| {
            let key = |edit: &Edit| (edit.span.start, !edit.span.is_empty());
            key(first).cmp(&key(second)).then_with(|| a.cmp(b))
        });
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let text = self.sources.text();
        let spaced = |(_, mut edit): (Rank, Edit)| {
            if text[..edit.span.start].ends_with(is_word) && edit.text.starts_with(is_word) {
                edit.text.insert(0, ' ');
            }
            if text[edit.span.end..].starts_with(is_word) && edit.text.ends_with(is_word) {
                edit.text.push(' ');
            }
            edit
        };
        self.edits.into_iter().map(spaced).collect()
    }
}
