//! The `-W` flags, which switch warnings off or into errors.

use std::str::FromStr;

use crate::Lint;
use crate::diagnostic::{Diagnostics, Severity};

/// Categories of bison's that have no warnings here. Makefiles name them, so they are accepted.
const BISON_ONLY: [&str; 7] = [
    "counterexamples",
    "cex",
    "dangling-alias",
    "deprecated",
    "empty-rule",
    "midrule-values",
    "yacc",
];

/// The argument of one `-W`: `none`, `error`, `no-unused`, `error=tokens` and so on.
#[derive(Clone, Debug)]
pub struct Flag {
    lints: Vec<Lint>,
    shown: Option<bool>,
    fatal: Option<bool>,
}

impl FromStr for Flag {
    type Err = String;

    fn from_str(text: &str) -> Result<Flag, String> {
        let (on, rest) = text.strip_prefix("no-").map_or((true, text), |rest| (false, rest));
        let (fatal, category) = match (rest, rest.strip_prefix("error=")) {
            ("error", _) => {
                return Ok(Flag { lints: Lint::ALL.to_vec(), shown: None, fatal: Some(on) });
            }
            ("", _) => return Ok(Flag { lints: Vec::new(), shown: None, fatal: None }),
            (_, Some(category)) => (Some(on), category),
            (_, None) => (None, rest),
        };
        let ours = Lint::ALL.map(Lint::name);
        let category =
            word(category, &[&ours[..], &BISON_ONLY, &["all", "everything", "none"]].concat())
                .map_err(|_| {
                    format!("no such warning category; there are all, {}", ours.join(", "))
                })?;
        let is_named = |lint: &Lint| [lint.name(), "all", "everything", "none"].contains(&category);
        let lints = Lint::ALL.into_iter().filter(is_named).collect();
        let shown = match fatal {
            Some(_) => on.then_some(true),
            None => Some(on != (category == "none")),
        };
        Ok(Flag { lints, shown, fatal })
    }
}

/// The flags in a list with blanks or commas between them.
pub fn flags(words: &str) -> Result<Vec<Flag>, String> {
    let words = words.split(|c: char| c.is_whitespace() || c == ',').filter(|it| !it.is_empty());
    words.map(|word| word.parse().map_err(|why| format!("`{word}`: {why}"))).collect()
}

/// The one of `words` that `text` is, or is the start of: bison takes a flag's words abbreviated.
pub fn word<'w>(text: &str, words: &[&'w str]) -> Result<&'w str, String> {
    let mut longer = words.iter().filter(|word| word.starts_with(text));
    match (words.iter().find(|&&word| word == text), longer.next(), longer.next()) {
        (Some(word), ..) | (None, Some(word), None) => Ok(word),
        _ => Err(format!("expected one of {}", words.join(", "))),
    }
}

/// What `flags` make of a category; the last flag that speaks of it wins. `None` is off.
pub fn severity(flags: &[Flag], lint: Lint) -> Option<Severity> {
    let latest_first = || flags.iter().rev().filter(|flag| flag.lints.contains(&lint));
    let shown = latest_first().find_map(|flag| flag.shown).unwrap_or(true);
    let fatal = latest_first().find_map(|flag| flag.fatal).unwrap_or(false);
    shown.then_some(if fatal { Severity::Error } else { Severity::Warning })
}

/// Drops or promotes warnings as `flags` say.
pub fn apply(flags: &[Flag], diagnostics: &mut Diagnostics) {
    apply_from(0, flags, diagnostics);
}

/// The same for all but the `first` so many, which are another spec's.
pub fn apply_from(first: usize, flags: &[Flag], diagnostics: &mut Diagnostics) {
    for (index, mut diagnostic) in std::mem::take(diagnostics).into_iter().enumerate() {
        let lint = diagnostic.lint.filter(|_| index >= first);
        if let (Severity::Warning, Some(lint)) = (diagnostic.severity, lint) {
            let Some(severity) = severity(flags, lint) else { continue };
            diagnostic.severity = severity;
        }
        diagnostics.push(diagnostic);
    }
}

#[cfg(test)]
mod tests {
    use super::{Flag, Lint, Severity, severity};

    #[test]
    fn later_flags_win() {
        let unused = |flags: &str| {
            let flags: Vec<Flag> = flags.split_whitespace().map(|f| f.parse().unwrap()).collect();
            severity(&flags, Lint::Unused)
        };
        assert_eq!(unused(""), Some(Severity::Warning));
        assert_eq!(unused("none"), None);
        assert_eq!(unused("none unused"), Some(Severity::Warning));
        assert_eq!(unused("error no-tokens cex"), Some(Severity::Error));
        assert_eq!(unused("error no-error=unused"), Some(Severity::Warning));
        assert_eq!(unused("none error=unused"), Some(Severity::Error));
        assert_eq!(unused("non error=unu"), Some(Severity::Error));
        assert!("conflicts".parse::<Flag>().is_err());
        assert!("unsued".parse::<Flag>().is_err());
    }
}
