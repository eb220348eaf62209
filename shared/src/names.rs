//! Names from a spec as Rust identifiers, and help with misspelt or mistyped ones.

use rustc_hash::{FxHashMap, FxHashSet};

pub use crate::spelling::{is_one_edit_from, nearest};
use crate::{Diagnostic, Edit, Span};

/// Reserved in some edition, and usable as a raw identifier.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// Reserved, and not even usable as a raw identifier.
const NEVER_RAW: [&str; 5] = ["self", "Self", "super", "crate", "_"];

pub fn is_keyword(name: &str) -> bool {
    NEVER_RAW.contains(&name) || KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// `name` as an identifier in every edition: `if` is `r#if`, `self` is `self_`, `a.b` is `a_b`.
pub fn identifier(name: &str) -> String {
    let mut plain = name.replace(|c: char| !c.is_alphanumeric(), "_");
    if plain.starts_with(|c: char| c.is_numeric()) {
        plain.insert(0, '_');
    }
    if plain.is_empty() || NEVER_RAW.contains(&plain.as_str()) {
        format!("{plain}{}", if plain.is_empty() { "__" } else { "_" })
    } else if is_keyword(&plain) {
        format!("r#{plain}")
    } else {
        plain
    }
}

/// The field for a member of a `%union` or a tag, either of which may be written with `r#`.
pub fn member(name: &str) -> String {
    identifier(name.trim_start_matches("r#"))
}

/// Distinct identifiers for `names`. A name that needs no change always keeps its spelling.
pub fn identifiers(names: &[String]) -> Vec<String> {
    let wanted: Vec<String> = names.iter().map(|name| identifier(name)).collect();
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&index| wanted[index].trim_start_matches("r#") != names[index]);
    let (mut taken, mut clashes) = (FxHashSet::default(), FxHashMap::<&str, usize>::default());
    let mut result = wanted.clone();
    for index in order {
        while !taken.insert(result[index].clone()) {
            let stem = wanted[index].trim_start_matches("r#");
            result[index] = match clashes.entry(stem).and_modify(|count| *count += 1).or_insert(1) {
                1 => format!("{stem}_"),
                count => format!("{stem}_{count}"),
            };
        }
    }
    result
}

/// Names a character that slides and word processors put in place of an ASCII one.
pub fn pasted_character(c: char, offset: usize) -> Option<Diagnostic> {
    let (name, plain) = match c {
        '‘' | '’' | '‚' | '′' => ("smart quote", "'"),
        '“' | '”' | '„' | '″' => ("smart quote", "\""),
        '\u{A0}' | '\u{202F}' | '\u{2007}' => ("non-breaking space", " "),
        '\u{2000}'..='\u{200A}' | '\u{3000}' => ("typographic space", " "),
        '\u{200B}' | '\u{FEFF}' | '\u{2060}' => ("zero-width space", ""),
        '–' | '—' | '−' | '‑' => ("typographic dash", "-"),
        _ => return None,
    };
    let message =
        format!("{name} (U+{:04X}), probably pasted from a slide or a document", c as u32);
    let span = Span::new(offset, offset + c.len_utf8());
    let words = match plain {
        " " => "a plain space",
        "" => "nothing",
        _ => plain,
    };
    let advice = format!("replace it with {words}");
    Some(Diagnostic::error(message).label(span, &advice).fix(advice, [Edit::replace(span, plain)]))
}

/// Checks what is to replace `yy` in names.
pub fn prefix(text: &str) -> Result<String, String> {
    let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_plain && text.starts_with(|c: char| !c.is_ascii_digit()) {
        Ok(text.to_owned())
    } else {
        Err("a prefix is the start of a name: letters, digits and `_`".to_owned())
    }
}

/// "1 rule", "2 rules".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::identifiers;

    #[test]
    fn every_name_gets_its_own_identifier() {
        let names = ["a.b", "a_b", "a-b", "if", "self", "self_", "None"].map(String::from);
        assert_eq!(
            identifiers(&names),
            ["a_b_", "a_b", "a_b_2", "r#if", "self__", "self_", "None"]
        );
    }
}
