//! Turns rustc's JSON messages about generated files into diagnostics about the specs.

use serde_json::Value;
use shared::diagnostic::Severity;
use shared::output::Generated;
use shared::{Diagnostic, Sources, Span};

use super::hints::{answer, hint};
use super::json::{list, text};

/// What rustc calls its standard input, and what the user is shown instead.
const INPUT: &str = "<anon>";
const SHOWN_INPUT: &str = "<generated code>";

pub fn translate(sources: &Sources, code: &Generated, lines: &[&str]) -> Vec<Diagnostic> {
    let mut found: Vec<Diagnostic> = Vec::new();
    for message in lines.iter().filter_map(|line| serde_json::from_str::<Value>(line).ok()) {
        let diagnostic = one(sources, &[(INPUT, code)], &message);
        found.extend(diagnostic.filter(|new| !is_repeat(&found, new)));
    }
    found
}

/// `files` has the code under the names that rustc has for it.
pub fn one(sources: &Sources, files: &[(&str, &Generated)], message: &Value) -> Option<Diagnostic> {
    Translator { sources, files, names: Vec::new() }.message(message)
}

/// A type is written out many times, and rustc finds fault with each.
pub fn is_repeat(found: &[Diagnostic], new: &Diagnostic) -> bool {
    let is_generated = new.notes.first().is_some_and(|note| note.contains(SHOWN_INPUT));
    let is_same = |old: &Diagnostic| {
        is_generated || (old.span() == new.span() && (old.span().is_some() || old == new))
    };
    found.iter().any(|old| old.message == new.message && is_same(old))
}

/// A span, and then the calls of the macros that it comes from.
pub fn calls(span: &Value) -> impl Iterator<Item = &Value> {
    std::iter::successors(Some(span), |span| {
        Some(&span["expansion"]["span"]).filter(|call| call.is_object())
    })
}

struct Translator<'a> {
    sources: &'a Sources,
    files: &'a [(&'a str, &'a Generated)],
    /// Generated text that this message points at, and what the user wrote in its place.
    names: Vec<(&'a str, &'a str)>,
}

impl<'a> Translator<'a> {
    fn message(mut self, message: &Value) -> Option<Diagnostic> {
        let (level, spans) = (text(message, "level"), list(message, "spans"));
        let is_summary = spans.is_empty()
            && ["aborting due to", "emitted"]
                .iter()
                .any(|words| text(message, "message").contains(words));
        if is_summary || !(level == "warning" || level.starts_with("error")) {
            return None;
        }
        let mut located: Vec<(Span, &Value)> =
            spans.iter().filter_map(|span| Some((self.locate(span)?, span))).collect();
        located.sort_by_key(|(_, span)| span["is_primary"] != true);
        let mut diagnostic = Diagnostic::error(self.reword(text(message, "message")));
        diagnostic.severity = if level == "warning" { Severity::Warning } else { Severity::Error };
        if let Some((words, &(place, _))) = answer(message).zip(located.first()) {
            return Some(Diagnostic { message: words.to_owned(), ..diagnostic }.at(place));
        }
        diagnostic.code = message["code"]["code"].as_str().map(str::to_owned);
        for (index, &(place, span)) in located.iter().enumerate() {
            let label = self.reword(text(span, "label"));
            if index > 0 && is_noise(&label) {
                continue;
            }
            diagnostic = if index == 0 || span["is_primary"] == true {
                diagnostic.label(place, label)
            } else {
                diagnostic.see(place, label)
            };
        }
        if located.is_empty() && !spans.is_empty() {
            // In one of the user's own modules, or in code that stands for nothing in a spec.
            let rendered =
                text(message, "rendered").split_once('\n').map_or("", |(_, rest)| rest.trim_end());
            return Some(diagnostic.note(rendered.replace(INPUT, SHOWN_INPUT).trim_start()));
        }
        for child in list(message, "children") {
            diagnostic = self.child(diagnostic, child);
        }
        diagnostic.notes.extend(hint(message).map(str::to_owned));
        Some(diagnostic)
    }

    /// Keeps a note or a suggestion, unless it is about generated code.
    fn child(&mut self, diagnostic: Diagnostic, child: &Value) -> Diagnostic {
        let words = format!("{}: {}", text(child, "level"), self.reword(text(child, "message")));
        match list(child, "spans") {
            _ if is_noise(&words) => diagnostic,
            [] if words.contains("yy_") => diagnostic,
            [] => diagnostic.note(words),
            [span, ..] => match (self.locate(span), span["suggested_replacement"].as_str()) {
                (place, Some(code))
                    if (place.is_some() || code.starts_with("use "))
                        && !code.contains("yy")
                        && !code.trim().is_empty()
                        && list(child, "spans").len() == 1 =>
                {
                    diagnostic.note(format!("{words}: `{}`", code.trim()))
                }
                (Some(_), Some(code)) if !code.contains("yy") => diagnostic.note(words),
                (Some(place), None)
                    if diagnostic.labels.iter().all(|label| label.span != place) =>
                {
                    diagnostic.see(place, words)
                }
                _ => diagnostic,
            },
        }
    }

    /// The place in a spec. Inside a macro, that of the outermost call which has one.
    fn locate(&mut self, span: &Value) -> Option<Span> {
        calls(span).find_map(|span| {
            let (_, code) = self.files.iter().find(|file| file.0 == text(span, "file_name"))?;
            let range = span["byte_start"].as_u64()? as usize..span["byte_end"].as_u64()? as usize;
            let place = code.in_spec(range.clone())?;
            let (generated, written) = (code.text.get(range)?, &self.sources[place]);
            if written.starts_with(['$', '@']) && !written.contains(' ') {
                self.names.push((generated.trim_matches(['(', ')', '*']), written));
            }
            Some(place)
        })
    }

    /// Puts `$1` and `$$` back for the variables that hold them.
    fn reword(&self, words: &str) -> String {
        let mut reworded = String::new();
        for piece in words.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_') {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric() && c != '_');
            let number = word.strip_prefix("_yy").filter(|digits| digits.parse::<u32>().is_ok());
            match (
                self.names
                    .iter()
                    .find(|(generated, _)| *generated == word && word.starts_with("_yy")),
                word,
                number,
            ) {
                (Some((_, written)), ..) => reworded += written,
                (_, "_yyval", _) => reworded += "$$",
                (_, "_yyloc", _) => reworded += "@$",
                (.., Some(number)) => reworded.extend(["$", number]),
                _ => reworded += word,
            }
            reworded += &piece[word.len()..];
        }
        reworded
            .replace("yy_scanner::", "")
            .replace("yy_parser::", "")
            .replace("Text<'_>", "yytext")
            .replace("`*$", "`$")
    }
}

/// Whether a label or a note tells only of how the generated code is put together.
fn is_noise(words: &str) -> bool {
    [
        "on by default",
        "required by a bound introduced by this call",
        "binding declared here but left uninitialized",
        "consider assigning a value",
        "the following other types implement",
        "to implement `Into<",
        "function defined here",
        "meant to break the loop",
        "`YYText`",
    ]
    .iter()
    .any(|noise| words.contains(noise))
}
