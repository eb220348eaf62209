//! Turns rustc's JSON messages about generated files into diagnostics about the specs.

use serde_json::Value;
use shared::diagnostic::Severity;
use shared::{Diagnostic, Sources, Span};

use super::hints::hint;
use super::program::Program;
use super::specs::Unit;

pub fn translate(sources: &Sources, program: &Program, stderr: &str) -> Vec<Diagnostic> {
    let mut found: Vec<Diagnostic> = Vec::new();
    for line in stderr.lines() {
        let diagnostic = match serde_json::from_str::<Value>(line) {
            Ok(message) => Translator { sources, program, names: Vec::new() }.message(&message),
            Err(_) => Some(Diagnostic {
                severity: Severity::Warning,
                ..Diagnostic::error(format!("rustc: {line}"))
            }),
        };
        // A type is written out many times, and rustc finds fault with each.
        let is_repeat = |new: &Diagnostic| {
            let quotes = |unit: &Unit| {
                new.notes
                    .first()
                    .is_some_and(|note| note.starts_with(&format!("--> {}.rs", unit.module)))
            };
            let is_generated = program.files.iter().any(|(_, unit)| quotes(unit));
            let is_same = |old: &Diagnostic| old.span() == new.span() || is_generated;
            found.iter().any(|old| old.message == new.message && is_same(old))
        };
        found.extend(diagnostic.filter(|new| !is_repeat(new)));
    }
    found
}

struct Translator<'a> {
    sources: &'a Sources,
    program: &'a Program,
    /// Generated text that this message points at, and what the user wrote in its place.
    names: Vec<(&'a str, &'a str)>,
}

pub fn list<'v>(value: &'v Value, key: &str) -> &'v [Value] {
    value[key].as_array().map_or(&[], Vec::as_slice)
}

pub fn text<'v>(value: &'v Value, key: &str) -> &'v str {
    value[key].as_str().unwrap_or_default()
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
            let named =
                self.program.files.iter().fold(rendered.to_owned(), |text, (name, unit)| {
                    text.replace(name, &format!("{}.rs", unit.module))
                });
            return Some(diagnostic.note(named.trim_start()));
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
        let mut calls = std::iter::successors(Some(span), |span| {
            Some(&span["expansion"]["span"]).filter(|call| call.is_object())
        });
        calls.find_map(|span| {
            let (_, unit) =
                self.program.files.iter().find(|(name, _)| name == text(span, "file_name"))?;
            let range = span["byte_start"].as_u64()? as usize..span["byte_end"].as_u64()? as usize;
            let place = unit.generated.in_spec(range.clone())?;
            let (generated, written) = (unit.generated.text.get(range)?, &self.sources[place]);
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
            let number = word.strip_prefix("yy").filter(|digits| digits.parse::<u32>().is_ok());
            match (
                self.names
                    .iter()
                    .find(|(generated, _)| *generated == word && word.starts_with("yy")),
                word,
                number,
            ) {
                (Some((_, written)), ..) => reworded += written,
                (_, "yyval", _) => reworded += "$$",
                (_, "yyloc", _) => reworded += "@$",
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
