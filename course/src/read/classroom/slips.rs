//! Warnings for other notations, whose marks would pass for terminals in this one.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Diagnostic, Lint, Sources, Span};

use super::{Form, Production, Sheet, Word};

pub fn warnings(sources: &Sources, file: Span, sheet: &Sheet) -> Vec<Diagnostic> {
    let lines = || sheet.productions.chunk_by(|a, b| a.head.span == b.head.span);
    let ebnf = sheet.productions.iter().find_map(repetition).or_else(|| lines().find_map(grouping));
    let mut warnings = empty_bodies(sheet);
    warnings.extend(terminators(lines()));
    warnings.extend(augmented(sheet));
    warnings.extend(sheet.productions.windows(2).find_map(bar_as_operator));
    warnings.extend(ebnf.map(|span| {
        Diagnostic::warning(Lint::Other, "this looks like EBNF, but brackets are read as terminals")
            .at(span)
            .help("give the group a nonterminal: `X { , X }` is `X L`, with `L -> , X L | ε`")
    }));
    let mut words = sheet.productions.iter().flat_map(|rule| &rule.body);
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
            "empty" | "lambda" => true,
            "e" => is_way_out && !has_alphabet,
            "^" | "$" | "?" | "null" | "NULL" => is_way_out,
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

/// `S' -> S`, copied from a book that shows the grammar as its LR methods extend it.
fn augmented(sheet: &Sheet) -> Option<Diagnostic> {
    let (first, rest) = sheet.productions.split_first()?;
    let ([start], head) = (&first.body[..], &first.head.text) else { return None };
    let mut words = rest.iter().flat_map(|rule| rule.body.iter().chain([&rule.head]));
    let is_added =
        head.strip_suffix('\'') == Some(&start.text) && words.all(|word| word.text != *head);
    is_added.then(|| {
        Diagnostic::warning(Lint::Other, "this grammar is augmented already")
            .label(first.span, "the LR methods add such a rule themselves")
            .help(
                "leave it out, or the tables have one more rule and one more state than the book's",
            )
    })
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

/// `X { , X }` or `X ( , X )*`: a group that repeats the symbol before it.
fn repetition(rule: &Production) -> Option<Span> {
    let (body, mut open) = (&rule.body, Vec::new());
    body.iter().enumerate().find_map(|(at, word)| {
        let is_starred =
            word.is(")*") || (word.is(")") && body.get(at + 1).is_some_and(|w| w.is("*")));
        if word.is("{") || word.is("(") {
            open.push(at);
        } else if word.is("}") || word.is(")") || is_starred {
            let opener = open.pop()?;
            let before = &body.get(opener.checked_sub(1)?)?.text;
            // The brackets of `S -> S { S }`, `if e { e }` and `enum id { id , id }` are terminals.
            let repeats = match &body[opener + 1..at] {
                [only] => only.text == *before && opener == 1 && *before != rule.head.text,
                [first, .., last] => last.text == *before && first.text != *before,
                [] => false,
            };
            return (repeats && (word.is("}") || is_starred))
                .then(|| body[opener].span.to(word.span));
        }
        None
    })
}

/// `T ( + | - ) T`: a bar between brackets.
fn grouping(line: &[Production]) -> Option<Span> {
    let excess = |rule: &Production, (one, other): (&str, &str)| {
        let count = |text: &str| rule.body.iter().filter(|word| word.is(text)).count();
        // An interval such as `[ a , b )` is whole, and `| ) S` would end a group with nothing.
        let is_whole =
            count("(") + count("[") == count(")") + count("]") && count("{") == count("}");
        let starts_closed = |word: &Word| [")", "]", "}"].iter().any(|closer| word.is(closer));
        rule.body.len() > 1
            && count(one) > count(other)
            && !is_whole
            && !starts_closed(&rule.body[0])
    };
    [("(", ")"), ("[", "]"), ("{", "}")].into_iter().find_map(|(opener, closer)| {
        let first = line.iter().position(|rule| excess(rule, (opener, closer)))?;
        let last = line[first..].iter().find(|rule| excess(rule, (closer, opener)))?;
        Some(line[first].span.to(last.span))
    })
}
