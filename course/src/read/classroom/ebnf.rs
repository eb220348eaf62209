//! Reads EBNF's `{ }`, `[ ]` and `( )*` where they are plainly that, and gives each group a
//! nonterminal. Repetitions recurse on the right, as in books, so that an LL(1) grammar stays one.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, Lint};

use super::{Form, Production, Sheet, Word};

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
const SUFFIXES: [&str; 3] = ["*", "+", "?"];
/// What is nested deeper is left as terminals.
const MAX_DEPTH: usize = 20;

/// The alternatives of one line, with the bars between them as words.
struct Line {
    rules: Vec<Production>,
    words: Vec<Word>,
    /// For each opening bracket, the place of its partner.
    closers: Vec<Option<usize>>,
}

pub fn expand(sheet: &mut Sheet) -> Option<Diagnostic> {
    let heads: FxHashSet<String> = sheet.heads().into_iter().map(str::to_owned).collect();
    let is_mark =
        |word: &Word| word.form == Form::Bare && !word.text.contains(char::is_alphanumeric);
    let is_meta = |word: &Word| word.text.len() == 1 && "()[]{}*+?".contains(&word.text);
    let is_quoted = |word: &Word| word.form == Form::Quoted;
    // Who quotes all other punctuation means the rest as notation.
    let quotes =
        sheet.words().any(is_quoted) && sheet.words().filter(|it| is_mark(it)).all(is_meta);
    let taken = sheet.words().map(|word| word.text.clone()).chain(heads.iter().cloned()).collect();
    let lines = lines(std::mem::take(&mut sheet.productions));
    let is_meant = BRACKETS.map(|(opener, _)| {
        let shows = |line: &Line| {
            (0..line.words.len())
                .any(|at| line.words[at].is(opener) && line.is_plain(at, &heads, quotes))
        };
        lines.iter().any(shows)
    });
    let said = Diagnostic::warning(Lint::Other, "this is read as EBNF");
    let mut expander = Expander { heads: &heads, quotes, is_meant, taken, made: Vec::new(), said };
    for line in lines {
        let bodies = expander.choices(&line, 0..line.words.len(), 0);
        if expander.made.is_empty() {
            sheet.productions.extend(line.rules);
            continue;
        }
        let head = &line.rules[0].head;
        sheet.productions.extend(bodies.into_iter().map(|body| rule(head, body)));
        sheet.productions.append(&mut expander.made);
    }
    let said = expander.said;
    (!said.labels.is_empty()).then(|| said.help("a bracket in quotes is a terminal"))
}

fn rule(head: &Word, body: Vec<Word>) -> Production {
    let span = body.iter().map(|word| word.span).reduce(shared::Span::to).unwrap_or(head.span);
    Production { head: head.clone(), body, prec: None, span, number: None }
}

fn lines(rules: Vec<Production>) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for rule in rules {
        match lines.last_mut().filter(|line| line.rules[0].head.span == rule.head.span) {
            Some(line) => {
                line.words.push(Word { text: "|".into(), span: rule.span, form: Form::Bare });
                line.words.extend(rule.body.iter().cloned());
                line.rules.push(rule);
            }
            None => {
                lines.push(Line { words: rule.body.clone(), rules: vec![rule], closers: vec![] })
            }
        }
    }
    for Line { rules, words, closers } in &mut lines {
        let mut open: Vec<(usize, &str)> = Vec::new();
        closers.resize(words.len(), None);
        for (at, word) in
            words.iter().enumerate().filter(|_| rules.iter().all(|it| it.prec.is_none()))
        {
            if let Some((_, closer)) = BRACKETS.iter().find(|(opener, _)| word.is(opener)) {
                open.push((at, closer));
            } else if BRACKETS.iter().any(|(_, closer)| word.is(closer))
                && let Some((opener, _)) = open.pop().filter(|(_, closer)| word.is(closer))
            {
                // No choice in a group is empty: `( S | ) S` is two alternatives.
                let is_edge = |word: &Word| word.is("|");
                let is_full =
                    opener + 1 < at && !is_edge(&words[opener + 1]) && !is_edge(&words[at - 1]);
                closers[opener] = is_full.then_some(at);
            }
        }
    }
    lines
}

impl Line {
    /// Whether the two words were typed as one.
    fn is_glued(&self, left: usize, right: usize) -> bool {
        let span = |at: usize| self.words.get(at).map(|word| word.span);
        span(left)
            .zip(span(right))
            .is_some_and(|(left, right)| left == right || left.end == right.start)
    }

    /// The `*`, `+` or `?` that ends the word at `at`.
    fn suffix(&self, at: usize) -> Option<&'static str> {
        let next = self.words.get(at + 1).filter(|_| self.is_glued(at, at + 1))?;
        let goes_on =
            self.is_glued(at + 1, at + 2) && !BRACKETS.iter().any(|it| self.words[at + 2].is(it.1));
        SUFFIXES.into_iter().find(|suffix| next.is(suffix) && !goes_on)
    }

    /// Whether the group at `opener` can hardly be terminals, as those of `id [ E ]` and `if e { S }` are.
    fn is_plain(&self, opener: usize, heads: &FxHashSet<String>, quotes: bool) -> bool {
        let Some(closer) = self.closers[opener] else { return false };
        let (words, inside) = (&self.words, &self.words[opener + 1..closer]);
        let before = opener.checked_sub(1).map(|at| &words[at]).filter(|word| !word.is("|"));
        let (first, last) = (&inside[0], &inside[inside.len() - 1]);
        let is_joint = first.form != Form::Angled
            && !heads.contains(&first.text)
            && (first.text == "else" || first.text.chars().all(|c| ",;:=+-*/.&<>".contains(c)));
        let is_tail = before.is_some() && !self.is_glued(opener - 1, opener) && inside.len() > 1;
        let repeats = before.is_some_and(|before| {
            let is_own = before.text == self.rules[0].head.text;
            last.text == before.text
                && if inside.len() > 1 { first.text != before.text } else { !is_own && opener == 1 }
        });
        let has_choice = inside.iter().any(|word| word.is("|"));
        let has_quoted = inside.iter().any(|word| word.form == Form::Quoted);
        match &*words[opener].text {
            "(" => has_choice || (self.suffix(closer).is_some() && (quotes || repeats || is_joint)),
            "{" => has_choice || repeats || (is_tail && is_joint) || (quotes && has_quoted),
            _ => has_choice || (is_tail && is_joint && !first.is("-")) || (quotes && has_quoted),
        }
    }
}

struct Expander<'a> {
    heads: &'a FxHashSet<String>,
    quotes: bool,
    /// For each of [`BRACKETS`], whether the file has shown it to be notation.
    is_meant: [bool; 3],
    taken: FxHashSet<String>,
    /// The rules for the groups of the present line.
    made: Vec<Production>,
    said: Diagnostic,
}

impl Expander<'_> {
    fn choices(
        &mut self,
        line: &Line,
        range: std::ops::Range<usize>,
        depth: usize,
    ) -> Vec<Vec<Word>> {
        let (mut choices, mut body, mut at) = (Vec::new(), Vec::new(), range.start);
        let is_ebnf = self.quotes && self.is_meant.contains(&true);
        while at < range.end {
            let word = &line.words[at];
            let is_group = depth < MAX_DEPTH
                && match BRACKETS.iter().position(|(opener, _)| word.is(opener)) {
                    // Round brackets are terminals too, in most grammars that group with them.
                    Some(0) => is_ebnf || line.is_plain(at, self.heads, self.quotes),
                    kind => kind.is_some_and(|kind| is_ebnf || self.is_meant[kind]),
                };
            let (inner, last) = match line.closers[at].filter(|_| is_group) {
                Some(closer) => (self.choices(line, at + 1..closer, depth + 1), closer),
                None if word.is("|") => {
                    choices.push(std::mem::take(&mut body));
                    at += 1;
                    continue;
                }
                None if is_ebnf && line.suffix(at).is_some() => (vec![vec![word.clone()]], at),
                None => {
                    body.push(word.clone());
                    at += 1;
                    continue;
                }
            };
            let suffix = line.suffix(last);
            let implied =
                [("[", "?"), ("{", "*")].into_iter().find(|it| word.is(it.0)).map(|it| it.1);
            at = last + 1 + usize::from(suffix.is_some());
            let span = word.span.to(line.words[at - 1].span);
            body.push(self.group(&line.rules[0].head, inner, suffix.or(implied), span));
        }
        choices.push(body);
        choices
    }

    fn group(
        &mut self,
        head: &Word,
        mut bodies: Vec<Vec<Word>>,
        suffix: Option<&str>,
        span: shared::Span,
    ) -> Word {
        const MAX_LABELS: usize = 12;
        let stem = head.text.strip_suffix('>').filter(|_| head.text.starts_with('<'));
        let name = |count: usize| {
            let mark = if count <= 3 { "'".repeat(count) } else { format!("_{count}") };
            stem.map_or_else(|| format!("{}{mark}", head.text), |stem| format!("{stem}{mark}>"))
        };
        let mut names = (1..=3).chain(self.taken.len()..).map(name);
        let text = names.find(|name| self.taken.insert(name.clone())).unwrap_or_default();
        let own = Word { text, span, form: if stem.is_some() { Form::Angled } else { Form::Bare } };
        match suffix {
            Some("+") => {
                let more = self.group(head, bodies.clone(), Some("*"), span);
                bodies.iter_mut().for_each(|body| body.push(more.clone()));
            }
            Some("*") => bodies.iter_mut().for_each(|body| body.push(own.clone())),
            _ => {}
        }
        bodies.extend(matches!(suffix, Some("*" | "?")).then(Vec::new));
        if self.said.labels.len() < MAX_LABELS {
            let shown = |body: &Vec<Word>| match &body[..] {
                [] => crate::EMPTY.to_owned(),
                words => Vec::from_iter(words.iter().map(|word| &*word.text)).join(" "),
            };
            let text = format!(
                "`{} -> {}`",
                own.text,
                Vec::from_iter(bodies.iter().map(shown)).join(" | ")
            );
            self.said.labels.push(shared::diagnostic::Label { span, text, primary: true });
        }
        self.made.extend(bodies.into_iter().map(|body| Production { span, ..rule(&own, body) }));
        own
    }
}
