//! Takes out what books and students write, but do not mean as a symbol or a rule. Each says so.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, Lint};

use super::{Form, Production, Sheet, Word};

/// `null` or `<empty>`, typed for `ε`. Beside `true` or `number`, a `null` is one more value.
pub fn empty_words(sheet: &mut Sheet) -> Option<Diagnostic> {
    let heads = sheet.heads();
    let longer = sheet.productions.iter().filter(|rule| rule.body.len() > 1);
    let in_company: FxHashSet<&str> = longer.flat_map(|it| &it.body).map(|it| &*it.text).collect();
    let alone = |rule| lone_terminal(rule, &heads);
    let is_null = |word: &Word| word.text.eq_ignore_ascii_case("null");
    let is_value = |word: &Word| {
        word.text.len() > 2 && !is_null(word) && word.text.chars().all(char::is_alphabetic)
    };
    let of_values = sheet.productions.iter().filter(|rule| alone(rule).is_some_and(is_value));
    let of_values: FxHashSet<&str> = of_values.map(|rule| &*rule.head.text).collect();
    let is_meant = |rule| {
        let word = alone(rule).filter(|word| !in_company.contains(&*word.text))?;
        let name = word.text.trim_matches(['<', '>']).to_lowercase();
        let is_empty = match name.as_str() {
            "empty" | "lambda" | "epsilon" | "nothing" | "empty string" => true,
            "null" => word.form == Form::Angled || !of_values.contains(&*rule.head.text),
            _ => false,
        };
        is_empty.then(|| word.clone())
    };
    let meant = Vec::from_iter(sheet.productions.iter().map(is_meant));
    let rules = sheet.productions.iter_mut().zip(&meant).filter(|(_, word)| word.is_some());
    rules.for_each(|(rule, _)| rule.body.clear());
    let Word { text, span, .. } = meant.into_iter().flatten().next()?;
    let warning =
        Diagnostic::warning(Lint::Other, format!("`{text}` is read as the empty string, ε"));
    Some(warning.at(span).help(format!("write `'{text}'` for a terminal")))
}

fn lone_terminal<'a>(rule: &'a Production, heads: &FxHashSet<&str>) -> Option<&'a Word> {
    let [word] = &rule.body[..] else { return None };
    (word.form != Form::Quoted && !heads.contains(&*word.text)).then_some(word)
}

/// Some books end the start symbol's rules with `$`, which is implied here.
pub fn end_marker(sheet: &mut Sheet) -> Option<Diagnostic> {
    let start = sheet.start.as_ref().unwrap_or(&sheet.productions.first()?.head).text.clone();
    let is_plain = |words: &[Word]| !words.iter().any(|word| word.is("$") || word.is(&start));
    let fits = |rule: &Production| match rule.body.split_last() {
        Some((last, rest)) if rule.head.text == start => last.is("$") && is_plain(rest),
        _ => rule.head.text != start && is_plain(&rule.body),
    };
    sheet.productions.iter().all(fits).then_some(())?;
    let own = sheet.productions.iter_mut().filter(|rule| rule.head.text == start);
    let markers: Vec<Word> = own.filter_map(|rule| rule.body.pop()).collect();
    let warning =
        Diagnostic::warning(Lint::Other, "`$` is read as the end of the input, and left out");
    Some(warning.at(markers.first()?.span).help("write `'$'` for a terminal"))
}

/// `S' -> S`, copied from a book that shows the grammar as its LR methods extend it.
pub fn augmentation(sheet: &mut Sheet) -> Option<Diagnostic> {
    let (first, rest) = sheet.productions.split_first()?;
    let ([start], head) = (&first.body[..], &first.head.text) else { return None };
    let is_added = head.strip_suffix('\'') == Some(&start.text)
        && rest
            .iter()
            .flat_map(|it| it.body.iter().chain([&it.head]))
            .all(|word| word.text != *head)
        && start.form != Form::Quoted
        && sheet.heads().contains(&*start.text);
    (is_added && sheet.start.is_none()).then_some(())?;
    let mut first = sheet.productions.remove(0);
    (sheet.start, sheet.first_number) = (first.body.pop(), first.number.unwrap_or(0));
    let warning = Diagnostic::warning(Lint::Other, "this grammar is augmented already");
    Some(warning.label(first.span, "this is read as the rule that the LR methods add"))
}
