//! Conflicts as diagnostics, and as a section of `y.output`.

use std::collections::BTreeSet;

use shared::names::counted;
use shared::{Diagnostic, IdVec, Lint, Span, lint};

use super::cause::shifted_items;
use super::{Advice, Cause, Choice, Example, Explanation, Reading, diagram};
use crate::automaton::Item;
use crate::model::{Grammar, RuleId, SymbolId};
use crate::read::Options;
use crate::tables::{Action, Lr};

/// Causes that are explained in one run.
const MAX_CAUSES: usize = 25;
/// Examples that are listed for one cause, beside the one that is drawn.
const MAX_FURTHER: usize = 3;

/// Shift/reduce or reduce/reduce.
struct Kind {
    name: &'static str,
    lint: Lint,
    found: usize,
    expected: Option<(usize, Span)>,
}

impl Kind {
    /// Conflicts are warnings, unless `%expect` or `%expect-rr` disagrees with their number.
    fn total(&self) -> Option<Diagnostic> {
        let total = counted(self.found, self.name);
        match self.expected {
            Some((count, span)) if count != self.found => {
                Some(Diagnostic::error(format!("{total}, but {count} expected")).at(span))
            }
            None if self.found > 0 => Some(Diagnostic::warning(self.lint, total)),
            _ => None,
        }
    }
}

/// The totals, and then the causes. Conflicts that are expected or switched off cost no search.
pub fn diagnose(
    grammar: &Grammar,
    lr: &Lr,
    options: &Options,
    flags: &[lint::Flag],
) -> Vec<Diagnostic> {
    // Either directive means that no conflict of the other kind is expected.
    let or_none =
        |own: Option<_>, other: Option<(usize, _)>| own.or(other.map(|(_, span)| (0, span)));
    let shift_reduce = Kind {
        name: "shift/reduce conflict",
        lint: Lint::ConflictsSr,
        found: lr.table.shift_reduce(),
        expected: or_none(options.expect, options.expect_rr),
    };
    let reduce_reduce = Kind {
        name: "reduce/reduce conflict",
        lint: Lint::ConflictsRr,
        found: lr.table.reduce_reduce(),
        expected: or_none(options.expect_rr, options.expect),
    };
    let kinds = [shift_reduce, reduce_reduce];
    let kind = |choice: &Choice| usize::from(!choice.is_shift_reduce());
    let mut totals = kinds.each_ref().map(Kind::total);
    let shown =
        [0, 1].map(|at| totals[at].is_some() && lint::severity(flags, kinds[at].lint).is_some());

    let mut explanations = super::group(grammar, lr, |choice| shown[kind(choice)]);
    // Fixing the causes of most conflicts often removes others too.
    explanations.sort_by_key(|explanation| std::cmp::Reverse(explanation.choices.len()));
    let omitted = explanations.split_off(explanations.len().min(MAX_CAUSES));
    for (at, total) in totals.iter_mut().enumerate() {
        let left = omitted.iter().filter(|it| kind(&it.choices[0]) == at);
        let left: usize = left.map(|explanation| explanation.choices.len()).sum();
        if left > 0 {
            let note = format!(
                "{left} of them have other causes than those shown; `ryacc -v` lists them in y.output"
            );
            *total = total.take().map(|total| total.note(note));
        }
    }
    super::illustrate(grammar, lr, &mut explanations);
    let warning = |it: &Explanation| {
        let advice = it.advice(grammar, lr).for_parser(it, options);
        warning(grammar, lr, (it, advice), &kinds[kind(&it.choices[0])])
    };
    let totals = totals.into_iter().flatten().chain(unmet_in_rules(grammar, lr));
    totals.chain(explanations.iter().map(warning)).collect()
}

/// A rule's own `%expect` counts the cells where it meets a shift, and its `%expect-rr` the
/// reductions that it meets.
fn unmet_in_rules(grammar: &Grammar, lr: &Lr) -> Vec<Diagnostic> {
    let mut found = IdVec::filled([0, 0], grammar.rules.len());
    for cell in &lr.table.conflicts {
        for &rule in &cell.reductions {
            found[rule][0] += usize::from(cell.shift.is_some());
            found[rule][1] += cell.reductions.len() - 1;
        }
    }
    let mut errors = Vec::new();
    for (id, rule) in grammar.rules.enumerate() {
        let Some(any) = rule.expectations.first() else { continue };
        for (reduce_reduce, name) in [(false, "shift/reduce"), (true, "reduce/reduce")] {
            let own = rule.expectations.iter().rfind(|it| it.reduce_reduce == reduce_reduce);
            let (count, span) = own.map_or((0, any.span), |it| (it.count, it.span));
            let found = found[id][usize::from(reduce_reduce)];
            if found != count {
                let total = counted(found, &format!("{name} conflict"));
                let rule = grammar.show_rule(id, None);
                let message = format!("{total} for `{rule}`, but {count} expected");
                errors.push(Diagnostic::error(message).at(span));
            }
        }
    }
    errors
}

fn warning(
    grammar: &Grammar,
    lr: &Lr,
    (explanation, advice): (&Explanation, Advice),
    kind: &Kind,
) -> Diagnostic {
    let (choice, others) = (&explanation.choices[0], &explanation.choices[1..]);
    let title = format!("{} on {}: {}", kind.name, tokens(grammar, explanation), advice.summary);
    let mut warning = label_rules(Diagnostic::warning(kind.lint, title), grammar, lr, explanation);
    warning = warning.note(match &choice.example {
        Some(example) => drawn(grammar, choice, example, explanation.cause),
        None => {
            format!("no example was found for state {}: precedence cuts it off, or its inputs are too long", choice.state)
        }
    });
    if !others.is_empty() {
        let mut seen = BTreeSet::from_iter(inputs(grammar, choice));
        let lines =
            others.iter().filter_map(|it| inputs(grammar, it)).filter(|it| seen.insert(it.clone()));
        let lines: String = lines.take(MAX_FURTHER).map(|line| format!("\n    {line}")).collect();
        let have = if others.len() == 1 { "has" } else { "have" };
        let count = counted(others.len(), "more conflict");
        let listed = match lines.is_empty() {
            _ if others.len() > MAX_FURTHER && !lines.is_empty() => {
                " (`ryacc -v` lists all in y.output), such as:"
            }
            false => ":",
            true => "",
        };
        warning = warning.note(format!("{count} {have} this cause{listed}{lines}"));
    }
    let warning = warning.note(advice.settled).help(advice.fix);
    advice.edits.into_iter().fold(warning, |warning, fix| warning.fix(fix.title, fix.edits))
}

fn tokens(grammar: &Grammar, explanation: &Explanation) -> String {
    const MAX_NAMED: usize = 4;
    let first = explanation.choices[0].token;
    let rest: BTreeSet<SymbolId> = explanation.choices.iter().map(|choice| choice.token).collect();
    let tokens = [first].into_iter().chain(rest.iter().copied().filter(|&token| token != first));
    let names: Vec<&str> = tokens.take(MAX_NAMED).map(|token| grammar.name(token)).collect();
    match rest.len() - names.len() {
        0 => names.join(", "),
        more => format!("{} and {more} more", names.join(", ")),
    }
}

/// Points at the rules of the first conflict, and at other rules that have the same cause.
fn label_rules(
    mut warning: Diagnostic,
    grammar: &Grammar,
    lr: &Lr,
    explanation: &Explanation,
) -> Diagnostic {
    const MAX_RULES: usize = 6;
    let choice = &explanation.choices[0];
    let mut labelled = BTreeSet::new();
    let span = |rule: RuleId| grammar.rules[rule].span;
    let shifter = shifting_item(lr, choice);
    // A built-in rule has no text but its use.
    let label = |warning: Diagnostic, rule: RuleId, side: usize, text: String| {
        let used = choice.example.as_ref().and_then(|it| it.readings[side].instance_used(grammar));
        let own = used.filter(|_| grammar.builtin(grammar.rules[rule].head).is_some());
        grammar.trace_back(rule, used, warning.label(own.unwrap_or(span(rule)), text))
    };
    for side in [1, 0] {
        if let Action::Reduce(rule) = choice.actions[side] {
            let text = format!("the parser can {}", show_action(grammar, choice, side));
            labelled.insert(rule);
            warning = label(warning, rule, side, text);
        }
    }
    if let Some(item) = shifter {
        labelled.insert(item.rule);
        let text = format!("the parser can shift in `{}`", item.show(grammar));
        warning = label(warning, item.rule, 0, text);
    }
    for rule in explanation.choices.iter().map(Choice::last_rule) {
        let is_new = warning.labels.iter().all(|label| label.span != span(rule));
        if labelled.len() < MAX_RULES && is_new && labelled.insert(rule) {
            warning = warning.see(span(rule), "likewise");
        }
    }
    warning
}

/// The item that shifts the token in the example, or else the first that could.
fn shifting_item(lr: &Lr, choice: &Choice) -> Option<Item> {
    let in_example = |reading: &Reading| {
        let leaf = reading.choice?;
        reading.nodes.iter().find_map(|node| {
            let dot = node.children.iter().position(|&child| child == leaf)? as u32;
            Some(Item { rule: node.rule?, dot })
        })
    };
    let first = shifted_items(lr, choice).next()?;
    Some(choice.example.as_ref().and_then(|it| in_example(&it.readings[0])).unwrap_or(first))
}

fn show_action(grammar: &Grammar, choice: &Choice, side: usize) -> String {
    match choice.actions[side] {
        Action::Reduce(rule) if grammar.is_mid_rule(grammar.rules[rule].head) => {
            format!("run the action {}", grammar.name(grammar.rules[rule].head))
        }
        Action::Reduce(rule) => {
            let shown = grammar.show_rule(rule, None);
            let is_twin = matches!(choice.actions[1 - side], Action::Reduce(other) if grammar.show_rule(other, None) == shown);
            let which = if is_twin { ["the earlier ", "the later "][side] } else { "" };
            format!("reduce by {which}`{shown}`")
        }
        _ => format!("shift {}", grammar.name(choice.token)),
    }
}

/// The example with its two trees.
fn drawn(grammar: &Grammar, choice: &Choice, example: &Example, cause: Cause) -> String {
    const MAX_WIDTH: usize = 200;
    const MAX_HEIGHT: usize = 40;
    let mut lines = vec![match cause {
        _ if example.is_ambiguous() => {
            let input = example.readings[0].show(grammar);
            format!(
                "the grammar is ambiguous: this input has two parse trees, which part at the `.`\n    {input}"
            )
        }
        Cause::Merging(..) => {
            "what comes before the `.` tells these inputs apart, but LALR(1) forgets it".to_owned()
        }
        _ if example.shares_prefix() => {
            "these inputs are alike up to the token after the `.`, but need different moves there"
                .to_owned()
        }
        _ => {
            "these inputs bring the parser to one state at the `.`, but need different moves there"
                .to_owned()
        }
    }];
    for (side, tree) in diagram::draw(grammar, example).iter().enumerate() {
        let action = show_action(grammar, choice, side);
        lines.push(match example.is_ambiguous() {
            true => format!("{action}:"),
            false => format!("{action}, for the input {}", example.readings[side].show(grammar)),
        });
        if tree.lines().count() <= MAX_HEIGHT && tree.lines().all(|line| line.len() <= MAX_WIDTH) {
            lines.extend(tree.lines().map(|line| format!("    {line}")));
        } else {
            lines.push("    (the tree is too large to draw here; see `ryacc explain`)".to_owned());
        }
    }
    if let Some(proof) = &example.elsewhere {
        lines.push(format!(
            "the grammar is also ambiguous: one of these inputs has two parse trees, which part here:\n    {}",
            proof.readings[0].show(grammar)
        ));
    } else if !example.is_ambiguous() && !matches!(cause, Cause::Merging(..)) {
        lines.push("a bounded search found no input with two trees".to_owned());
    }
    lines.join("\n")
}

/// The example on one line.
fn inputs(grammar: &Grammar, choice: &Choice) -> Option<String> {
    let example = choice.example.as_ref()?;
    let [first, second] = example.readings.each_ref().map(|reading| reading.show(grammar));
    Some(if example.is_ambiguous() { first } else { format!("{first}   against   {second}") })
}

/// Every conflict with its example, by cause. Empty if there are none.
pub fn listing(grammar: &Grammar, lr: &Lr) -> String {
    let mut text = String::new();
    for explanation in super::explain(grammar, lr) {
        if text.is_empty() {
            text += "Conflicts by cause\n";
        }
        text += &format!("\n    {}\n", super::advice::of(grammar, lr, &explanation).summary);
        let mut choices: Vec<&Choice> = explanation.choices.iter().collect();
        choices.sort_by_key(|choice| (choice.state, choice.token));
        for choice in choices {
            let [first, second] = [0, 1].map(|side| show_action(grammar, choice, side));
            let (state, token) = (choice.state, grammar.name(choice.token));
            text += &format!("        in state {state} on {token}: {first}, or {second}\n");
            if let Some(inputs) = inputs(grammar, choice) {
                let verdict = if choice.is_ambiguous() { "ambiguous" } else { "example" };
                text += &format!("            {verdict}: {inputs}\n");
            }
            if let Some(proof) = choice.example.as_ref().and_then(|it| it.elsewhere.as_ref()) {
                let input = proof.readings[0].show(grammar);
                text += &format!("            ambiguous elsewhere: {input}\n");
            }
        }
    }
    text
}
