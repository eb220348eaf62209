//! What to tell the user about each cause of conflicts.

use std::cell::OnceCell;

use shared::Edit;
use shared::diagnostic::Fix;

use super::precedence::{Draft, fresh_name};
use super::{Cause, Choice, Explanation};
use crate::automaton::Method;
use crate::model::{Grammar, RuleId, SymbolId};
use crate::read::Options;
use crate::tables::{Action, Lr};

/// Rules that one fix asks to mark with `%prec`.
const MAX_MARKS: usize = 10;

#[derive(Clone, Debug)]
pub struct Advice {
    /// The cause in a few words.
    pub summary: String,
    /// What the parser does about the first of the conflicts.
    pub settled: String,
    /// Lines after the first are indented if they are to be copied into the grammar.
    pub fix: String,
    /// The same as edits, if it needs no judgement.
    pub edits: Option<Fix>,
}

impl Advice {
    /// Adds what GLR does, or would do, about the conflicts of `explanation`.
    pub(super) fn for_parser(mut self, explanation: &Explanation, options: &Options) -> Advice {
        let choice = &explanation.choices[0];
        let needs_lookahead = choice
            .example
            .as_ref()
            .is_some_and(|it| !it.is_ambiguous() && it.elsewhere.is_none() && it.shares_prefix());
        if options.glr.is_some() {
            self.settled = "the parser splits, and follows both until the input decides".to_owned();
            let directive = if choice.is_shift_reduce() { "%expect" } else { "%expect-rr" };
            if choice.is_ambiguous() {
                self.settled = "the parser splits; if both readings survive, `%dprec` or `%merge` \
                    must settle it,\nor the parse ends in `ParseError::Ambiguous`"
                    .to_owned();
                self.fix +=
                    &format!("\nor keep both readings, and count the conflict in `{directive}`");
            } else {
                self.fix = format!("that is what GLR is for; count the conflict in `{directive}`");
                self.edits = None;
            }
        } else if needs_lookahead && !matches!(explanation.cause, Cause::Merging(..)) {
            self.fix += "\nor keep the rules, and let `%glr-parser` look as far ahead as it takes";
        }
        self
    }
}

pub fn of(grammar: &Grammar, lr: &Lr, explanation: &Explanation) -> Advice {
    let choice = &explanation.choices[0];
    let words = Words { grammar, choice, choices: &explanation.choices, quoted: OnceCell::new() };
    let (summary, fix) = match explanation.cause {
        _ if choice.example.is_none() && matches!(lr.method, Method::Lr0 | Method::Slr) => (
            "this method's lookaheads are too coarse".to_owned(),
            "LALR(1) allows a reduction only on tokens that can follow it in that state".to_owned(),
        ),
        Cause::Operators(_) if choice.is_ambiguous() => words.operators(),
        Cause::NoOperator(rule) => words.no_operator(rule),
        Cause::DanglingElse(_) if choice.is_ambiguous() => words.dangling_else(),
        Cause::Duplicate(rule) => (
            format!("`{}` has the same alternative twice", words.head(rule)),
            "delete the later one, whose action never runs".to_owned(),
        ),
        Cause::MidRule(_) => words.mid_rule(),
        Cause::Merging(..) => (
            "LALR(1) merges two states that need to stay apart".to_owned(),
            "the rules need no change here; ask for stronger tables:\n    %define lr.type ielr"
                .to_owned(),
        ),
        Cause::Overlap(..) => words.overlap(),
        Cause::Operators(_) | Cause::DanglingElse(_) | Cause::EarlyEnd { .. } => words.early_end(),
    };
    let settled = match lr.table.rows[choice.state].action(choice.token) {
        Action::Shift(_) if choice.is_shift_reduce() => {
            "the parser shifts, as yacc does where precedence does not decide".to_owned()
        }
        Action::Shift(_) => format!("the parser does neither: it shifts {}", words.token()),
        Action::Reduce(rule) if grammar.is_mid_rule(grammar.rules[rule].head) => {
            "the parser runs the action that comes first in the file".to_owned()
        }
        Action::Reduce(rule) => {
            format!("the parser reduces by `{}`, the earlier rule", grammar.show_rule(rule, None))
        }
        Action::Error => {
            format!("the parser does neither: `%nonassoc` makes {} an error", words.token())
        }
    };
    let edits = match words.quoted.get() {
        Some(draft) => {
            draft.edits(grammar).map(|edits| Fix { title: "add the precedence".to_owned(), edits })
        }
        None => {
            matches!(explanation.cause, Cause::Merging(..)).then(|| ask_for_ielr(grammar)).flatten()
        }
    };
    Advice { summary, settled, fix, edits }
}

fn ask_for_ielr(grammar: &Grammar) -> Option<Fix> {
    const LINE: &str = "%define lr.type ielr";
    let places = grammar.places.as_ref()?;
    let edit = match places.method {
        Some(span) if span.end > places.declarations_end => return None,
        Some(span) => Edit::replace(span, LINE),
        None => Edit::insert(places.declarations_end, format!("{LINE}\n")),
    };
    Some(Fix { title: format!("write `{LINE}`"), edits: vec![edit] })
}

struct Words<'a> {
    grammar: &'a Grammar,
    /// The one of `choices` that is shown.
    choice: &'a Choice,
    choices: &'a [Choice],
    /// The draft that the advice asks to be copied.
    quoted: OnceCell<Draft>,
}

impl Words<'_> {
    fn head(&self, rule: RuleId) -> &str {
        self.grammar.name(self.grammar.rules[rule].head)
    }

    fn token(&self) -> &str {
        match self.choice.token {
            SymbolId::END => "the end of the input",
            token => self.grammar.name(token),
        }
    }

    /// The lines and marks of `draft`, to be copied into the grammar.
    fn instructions(&self, draft: Draft) -> String {
        let draft = self.quoted.get_or_init(|| draft);
        let lines: String = draft.declarations().iter().map(|it| format!("\n    {it}")).collect();
        let mut fix = match draft.replaces {
            _ if lines.is_empty() => String::new(),
            true => format!("make these the precedence lines:{lines}"),
            false => format!("declare before the first `%%`:{lines}"),
        };
        if !draft.marks.is_empty() {
            fix += if lines.is_empty() { "mark" } else { "\nand mark" };
            fix += if draft.marks.len() == 1 { " the rule:" } else { " the rules:" };
        }
        for (rule, name) in draft.marks.iter().take(MAX_MARKS) {
            fix += &format!("\n    {} %prec {name}", self.grammar.show_rule(*rule, None));
        }
        fix
    }

    fn operators(&self) -> (String, String) {
        let draft = Draft::for_operators(self.grammar, self.choices);
        let fix = format!(
            "say how the operators group, with later lines binding tighter;\n{}",
            self.instructions(draft)
        );
        ("nothing says how the operators group".to_owned(), fix)
    }

    fn no_operator(&self, rule: RuleId) -> (String, String) {
        let head = self.head(rule);
        let fix = match self.grammar.rules[rule].body[..] {
            [_, operator, _] if !self.grammar.is_mid_rule(operator) => format!(
                "a rule takes its precedence from a token in it, and `{0}` is not a token:\n\
                 write one alternative for each operator of `{0}`, and declare them with `%left`",
                self.grammar.name(operator)
            ),
            _ => {
                let item = fresh_name(self.grammar, &format!("{head}_item"));
                let mut rules = self.grammar.rules_of(self.grammar.rules[rule].head).iter();
                let can_be_empty = rules.any(|&rule| self.grammar.rules[rule].body.is_empty());
                let first = if can_be_empty { "%empty" } else { &item };
                format!(
                    "let it recurse on one side only, and move its other alternatives to `{item}`:\n    \
                     {head}: {first} | {head} {item}"
                )
            }
        };
        (format!("nothing says how a run of `{head}` groups"), fix)
    }

    fn dangling_else(&self) -> (String, String) {
        let token = self.token();
        let summary = match token.to_lowercase().contains("else") {
            true => "the dangling else".to_owned(),
            false => {
                format!("{token} can belong to the inner or the outer phrase, like a dangling else")
            }
        };
        let fix = format!(
            "shifting gives {token} to the nearest phrase, which is the usual rule;\nto say so, {}",
            self.prefer_shift()
        );
        (summary, fix)
    }

    /// The declarations that make the rules give way to the tokens.
    fn prefer_shift(&self) -> String {
        self.instructions(Draft::for_shifts(self.grammar, self.choices))
    }

    fn mid_rule(&self) -> (String, String) {
        let summary = "a mid-rule action runs before the parser knows which rule it is in";
        let fix = "move the action further right, past a token that tells the alternatives apart;\n\
            or, if they all need it here, give it an empty rule of its own and use that in each";
        (summary.to_owned(), fix.to_owned())
    }

    fn overlap(&self) -> (String, String) {
        let second = self.choice.last_rule();
        let first = match self.choice.actions[0] {
            Action::Reduce(rule) => rule,
            _ => second,
        };
        let (a, b) = (self.head(first), self.head(second));
        let is_empty = |rule: RuleId| self.grammar.rules[rule].body.is_empty();
        let both = if a == b { format!("two rules of `{a}`") } else { format!("`{a}` and `{b}`") };
        // `l: x` against `l: l x`.
        let extends = |long: RuleId, short: RuleId| {
            let (long, short) = (&self.grammar.rules[long], &self.grammar.rules[short]);
            long.head == short.head
                && short.body.last() != Some(&short.head)
                && long.body.split_first() == Some((&long.head, &short.body))
        };
        match [first, second].into_iter().find(|&rule| is_empty(rule)) {
            Some(empty) if self.choice.is_ambiguous() => self.needless_empty(empty),
            _ if self.choice.is_ambiguous()
                && (extends(first, second) || extends(second, first)) =>
            {
                (
                    format!("one `{a}` can go on here, or another can start"),
                    format!(
                        "where one `{a}` can follow another, put a token between them or keep only one;\n\
                     if `{a}` can be empty, drop its alternative for a single item"
                    ),
                )
            }
            _ if self.choice.is_ambiguous() => (
                format!("{both} match the same input"),
                "remove one of the two ways to parse it; if only a name's declaration tells them\n\
                 apart, keep one rule and decide in its action, or scan two kinds of token"
                    .to_owned(),
            ),
            _ => (
                format!("one token of lookahead cannot tell {both} apart"),
                format!(
                    "put the choice off: use one nonterminal for both, or write out the bodies of\n\
                     {both} in the rules that use them"
                ),
            ),
        }
    }

    fn needless_empty(&self, rule: RuleId) -> (String, String) {
        let head = self.head(rule);
        let fix =
            "leave one way to match nothing: a list that can be empty needs no alternative for\n\
            a single item, and neither its items nor a list next to it should be empty as well"
                .to_owned();
        (format!("the input can be parsed with or without an empty `{head}` here"), fix)
    }

    /// For a list `l: x | x y l` whose first rule is `last`, the same list as `l: x | l y x`.
    fn left_recursive(&self, last: RuleId) -> Option<String> {
        let (grammar, end) = (self.grammar, &self.grammar.rules[last]);
        let &[a, b] = grammar.rules_of(end.head) else { return None };
        let more = &grammar.rules[if a == last { b } else { a }].body;
        let between = more.strip_suffix(&[end.head])?.strip_prefix(&end.body[..])?;
        let names = between.iter().chain(&end.body).map(|&symbol| grammar.name(symbol));
        let (first, item) = (grammar.show_rule(last, None), names.collect::<Vec<_>>().join(" "));
        (!between.contains(&end.head)).then(|| format!("{first} | {} {item}", self.head(last)))
    }

    fn early_end(&self) -> (String, String) {
        let rule = self.choice.last_rule();
        let (head, token) = (self.head(rule), self.token());
        let is_empty = self.grammar.rules[rule].body.is_empty();
        let too_early = match is_empty {
            true => format!("the parser must decide too early whether `{head}` is empty"),
            false => format!("{token} alone does not tell whether `{head}` ends here"),
        };
        let turned = self.left_recursive(rule).unwrap_or_default();
        match (self.choice.is_ambiguous(), is_empty) {
            (false, _) if !turned.is_empty() => (
                too_early,
                format!("put the choice off: make the list left-recursive:\n    {turned}"),
            ),
            (true, true) => self.needless_empty(rule),
            (true, false) => (
                format!("`{head}` can end here or go on"),
                format!(
                    "change the rules so that only one tree is left, say with a separator or closing\n\
                     token; or, if the longer reading is always right,\n{}",
                    self.prefer_shift()
                ),
            ),
            (false, true) => (
                too_early,
                format!(
                    "put the choice off: where `{head}` is used, write one alternative with it and\none without, and remove its empty rule"
                ),
            ),
            (false, false) => (
                too_early,
                format!(
                    "put the choice off: write out the body of `{head}` in the rules that use it;\n\
                     or add a token, such as a closing ';', that settles it"
                ),
            ),
        }
    }
}
