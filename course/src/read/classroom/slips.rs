//! Warnings for other notations, whose marks would pass for terminals in this one.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Diagnostic, Lint, Sources, Span};

use super::split::is_token_name;
use super::{Form, Production, Sheet, Word};

pub fn warnings(sources: &Sources, file: Span, sheet: &Sheet) -> Vec<Diagnostic> {
    let lines = || sheet.productions.chunk_by(|a, b| a.head.span == b.head.span);
    let mut warnings = empty_bodies(sheet);
    warnings.extend(terminators(lines()));
    warnings.extend(without_rules(sheet));
    warnings.extend(sheet.productions.windows(2).find_map(bar_as_operator));
    let mut words = sheet.words();
    let garbled =
        words.find(|word| sources.file(file.start).encoding.is_legacy() && !word.text.is_ascii());
    warnings.extend(garbled.map(|word| shared::code_page::warning_at(sources, word.span)));
    warnings
}

/// What people type for `ε` when they have no key for it.
fn empty_bodies(sheet: &Sheet) -> Vec<Diagnostic> {
    let rules = &sheet.productions;
    // For each head, how many of its bodies have one symbol at most, and how many have more.
    let mut bodies: FxHashMap<&str, [usize; 2]> = FxHashMap::default();
    for rule in rules {
        bodies.entry(&rule.head.text).or_default()[usize::from(rule.body.len() > 1)] += 1;
    }
    let in_company = rules.iter().filter(|rule| rule.body.len() > 1).flat_map(|rule| &rule.body);
    let in_company: FxHashSet<&str> = in_company.map(|word| word.text.as_str()).collect();
    let has_alphabet = rules.iter().flat_map(|rule| &rule.body).any(|word| word.is("d"));
    // In `op -> + | @`, the `@` is one more operator.
    let is_operator = |word: &Word| word.text.chars().all(|c| "+-*/%&!<>=~".contains(c));
    let lone = rules.iter().filter(|rule| matches!(&rule.body[..], [only] if is_operator(only)));
    let operators: FxHashSet<&str> = lone.map(|rule| rule.head.text.as_str()).collect();
    let mut reported = FxHashSet::default();
    let doubtful = |rule: &Production| {
        let [word @ Word { form: Form::Bare, .. }] = &rule.body[..] else { return None };
        let text = word.text.as_str();
        // As in `A -> a A | e`: the rule's only way out.
        let is_way_out = matches!(bodies[rule.head.text.as_str()], [1, longer] if longer > 0);
        let is_doubtful = match text {
            _ if bodies.contains_key(text) || reported.contains(text) => false,
            _ if in_company.contains(text) => false,
            "#" | "@" | "€" => !operators.contains(rule.head.text.as_str()),
            "e" => is_way_out && !has_alphabet,
            "^" | "$" | "?" => is_way_out,
            "null" | "NULL" => !sheet.words().any(|word| word.is("true")),
            _ => false,
        };
        is_doubtful.then(|| {
            reported.insert(text.to_owned());
            Diagnostic::warning(Lint::Other, format!("`{text}` is read as a terminal"))
                .at(word.span)
                .help(format!(
                    "the empty body is `ε`, `epsilon` or nothing; `'{text}'` is a terminal"
                ))
        })
    };
    rules.iter().filter_map(doubtful).collect()
}

/// `R -> R|R`, in a grammar for regular expressions.
fn bar_as_operator(pair: &[Production]) -> Option<Diagnostic> {
    let is_own_head =
        |rule: &Production| matches!(&rule.body[..], [only] if only.is(&pair[0].head.text));
    (pair[0].span.end + 1 == pair[1].span.start && pair.iter().all(is_own_head)).then(|| {
        Diagnostic::warning(Lint::Other, "this `|` is read as dividing two alternatives")
            .at(pair[0].span.to(pair[1].span))
            .help("write `'|'` for a terminal")
    })
}

/// A `;` or a `.` at the end of every rule, and of no alternative before the last.
fn terminators<'a>(lines: impl Iterator<Item = &'a [Production]> + Clone) -> Option<Diagnostic> {
    let ends: Vec<&Word> =
        lines.clone().map(|line| line.last()?.body.last()).collect::<Option<_>>()?;
    let mark = [";", "."].into_iter().find(|mark| ends.iter().all(|word| word.is(mark)))?;
    let mut earlier = lines.flat_map(|line| &line[..line.len() - 1]);
    if earlier.any(|rule| rule.body.last().is_some_and(|word| word.is(mark))) {
        return None;
    }
    let message = format!("every rule ends with `{mark}`, which is read as a terminal");
    let help = format!("a rule ends with its line; `'{mark}'` is a terminal");
    (ends.len() > 1).then(|| Diagnostic::warning(Lint::Other, message).at(ends[0].span).help(help))
}

/// A word that is spelt as the file spells its nonterminals, or nearly as one of them.
fn without_rules(sheet: &Sheet) -> Vec<Diagnostic> {
    const MAX_REPORTED: usize = 8;
    let heads = sheet.heads();
    let is_letter = |text: &str| {
        let mut chars = text.trim_end_matches('\'').chars();
        chars.next().is_some_and(char::is_uppercase) && chars.next().is_none()
    };
    let are_letters = heads.iter().all(|head| is_letter(head));
    let mut sorted = Vec::from_iter(heads.iter().copied());
    sorted.sort_unstable();
    let mut seen = FxHashSet::default();
    let words =
        sheet.words().filter(|word| word.form != Form::Quoted && !heads.contains(&*word.text));
    let doubtful = |Word { text, span, form }: &Word| {
        let is_slip = |head: &&str| {
            let is_alike =
                head.starts_with(char::is_uppercase) == text.starts_with(char::is_uppercase);
            is_alike && head.len() > 3 && shared::names::is_one_edit_from(text, head)
        };
        let near = sorted.iter().copied().find(is_slip).filter(|_| !is_token_name(text));
        let is_spelt_so = *form == Form::Angled || (are_letters && is_letter(text));
        (is_spelt_so || near.is_some()).then(|| {
            let message = format!("`{text}` has no rules, and is read as a terminal");
            let warning = Diagnostic::warning(Lint::Other, message).at(*span);
            match near {
                Some(_) => warning.suggest(text, near),
                None => warning.help(format!("give it a rule, or write `'{text}'` for a terminal")),
            }
        })
    };
    words
        .filter(|word| seen.insert(&word.text))
        .take(1000)
        .filter_map(doubtful)
        .take(MAX_REPORTED)
        .collect()
}
