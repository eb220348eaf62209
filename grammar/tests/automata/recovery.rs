//! Repair and panic mode, on the table model.

use std::cell::Cell;

use grammar::automaton::Method;
use grammar::model::{Grammar, SymbolId};
use grammar::runtime::panic_mode::{PANIC_REACH, Resume, panic_mode};
use grammar::runtime::repair::{Edit, Role, describe_repair, repair};
use grammar::runtime::step::{State, Tables, feed};
use grammar::runtime::symbols::{END, Symbol, UNDEFINED};
use grammar::runtime::trial::Trial;
use grammar::runtime::{Model, roles};
use shared::Id;

use crate::grammars::{self, seeds};

const TEXTBOOK: &str = "%% P: P S | S; S: 'i' S 'e' S | 'i' S | E ';'; E: E '+' 'N' | 'N';";
const STATEMENTS: &str = "%left '+' '*'\n%%\nlist: | list stmt;
    stmt: 'x' '=' expr ';' | '{' list '}';
    expr: expr '+' expr | expr '*' expr | '(' expr ')' | 'x' '[' expr ']' | 'x' | 'n';";

fn tokens(grammar: &Grammar, input: &str) -> Vec<Symbol> {
    grammars::symbols(grammar, input).into_iter().map(Id::index).collect()
}

/// Parses on from `stack`. Gives the number of tokens before the first error, if there is one.
fn parse(model: &Model<'_>, stack: &mut Vec<State>, input: &[Symbol]) -> Option<usize> {
    input.iter().chain(&[END]).position(|&token| {
        let mut trial = Trial::of(stack);
        let fits = feed(model, &mut trial, token);
        let (kept, pushed) = (trial.kept.len(), trial.pushed.into_iter().chain([trial.top]));
        if fits {
            stack.truncate(kept);
            stack.extend(pushed);
        }
        !fits
    })
}

fn apply(edits: &[Edit], input: &[Symbol]) -> Vec<Symbol> {
    let (mut edited, mut rest) = (Vec::new(), input.iter());
    for &edit in edits {
        match edit {
            Edit::Insert(token) => edited.push(token),
            Edit::Delete(token) => assert_eq!(rest.next(), Some(&token)),
            Edit::Keep(token) => edited.extend(rest.next().filter(|&&next| next == token)),
        }
    }
    edited.into_iter().chain(rest.copied()).collect()
}

/// Repairs every error of `input`, and gives the messages.
fn repairs(spec: &str, input: &str) -> Vec<String> {
    let grammar = grammars::read(spec);
    let lr = grammars::tables(&grammar, Method::Lalr);
    let model = Model { grammar: &grammar, table: &lr.table };
    let name = |token| grammar.name(SymbolId::new(token)).to_owned();
    let roles = roles(&grammar, |token| ["'x'", "'n'"].contains(&grammar.name(token)));
    let (mut stack, mut input, mut messages) = (vec![0], tokens(&grammar, input), Vec::new());
    while let Some(at) = parse(&model, &mut stack, &input) {
        let edits =
            repair(&model, &stack, input[at..].iter().copied(), &|token| roles[token]).unwrap();
        messages.push(describe_repair(&edits, &name));
        input = apply(&edits, &input[at..]);
    }
    messages
}

#[test]
fn repairs_are_put_in_words() {
    let cases = [
        ("x = n x = n ;", "missing ';'"),
        ("x = n ) ;", "extra ')'"),
        ("x = n + * n ;", "extra '*'"),
        ("x = x [ n ) ;", "expected ']' instead of ')'"),
        ("{ x = ( n", "missing ')' ';' '}'"),
        ("x n x = n ;", "missing '=', and missing ';' after 'n'"),
        ("x = n ; ] ] ] ] ] ] ] ] x = n ;", "extra ']' ']' ']' ']' ']' ']' and 2 more"),
    ];
    for (input, message) in cases {
        assert_eq!(repairs(STATEMENTS, input), [message], "{input}");
    }
}

#[test]
fn a_repair_in_many_places_is_cut_short() {
    let edits = [Edit::Insert(3), Edit::Keep(4)].repeat(6);
    let words = describe_repair(&edits, &|token| token.to_string());
    assert_eq!(
        words,
        "missing 3, and missing 3 after 4, and missing 3 after 4, and 3 more changes"
    );
}

#[test]
fn of_equal_repairs_the_one_that_gets_furthest_wins() {
    assert_eq!(repairs(STATEMENTS, "x = x n + n + n + n ] ;"), ["missing '['"]);
    assert_eq!(repairs(STATEMENTS, "x = x n + n + n + n ;"), ["missing '+'"]);
}

#[test]
fn of_repairs_that_meet_the_same_next_error_the_one_with_fewer_after_it_wins() {
    assert_eq!(repairs(STATEMENTS, "x = x n + n + + n + n + n ] ;"), ["missing '['", "extra '+'"]);
    assert_eq!(repairs(STATEMENTS, "x = x n + n + + n + n + n ;"), ["missing '+'", "extra '+'"]);
}

#[test]
fn one_more_edit_is_better_than_another_error() {
    // Inserting '+' alone would do for three tokens.
    assert_eq!(repairs(STATEMENTS, "x = x ( n + n ] ;"), ["expected '[' instead of '('"]);
    // Two mistakes stay two, however close.
    assert_eq!(repairs(STATEMENTS, "x = n x = n n ;"), ["missing ';'", "missing '+'"]);
}

#[test]
fn a_repair_too_long_for_an_exhaustive_search_is_still_found() {
    let input = format!("x = {} n", "( ".repeat(60));
    assert_eq!(repairs(STATEMENTS, &input), ["missing ')' ')' ')' ')' ')' ')' and 55 more"]);
}

#[test]
fn repair_reads_only_what_it_needs_and_gives_up_on_endless_junk() {
    let grammar = grammars::read(STATEMENTS);
    let lr = grammars::tables(&grammar, Method::Lalr);
    let model = Model { grammar: &grammar, table: &lr.table };
    let read = Cell::new(0);
    let count = |_: &Symbol| read.set(read.get() + 1);

    let input = tokens(&grammar, &format!("] {}", "x = n ; ".repeat(100)));
    let edits = repair(&model, &[0], input.iter().copied().inspect(count), &|_| Role::Plain);
    assert_eq!((edits, read.take()), (Some(vec![Edit::Delete(input[0])]), 12));

    let junk = std::iter::repeat(UNDEFINED).inspect(count);
    assert_eq!(repair(&model, &[0], junk, &|_| Role::Plain), None);
    assert!(read.get() <= 1000);
}

/// Whether some `cost` edits make a repair, by trying all. `run` counts shifts since the last edit.
fn can_repair(
    model: &Model<'_>,
    stack: &Trial<'_>,
    input: &[Symbol],
    cost: usize,
    run: usize,
) -> bool {
    let fed = |token| {
        let mut next = stack.clone();
        feed(model, &mut next, token).then_some(next)
    };
    let keep = || match input.split_first() {
        None => fed(END).is_some(),
        Some((&token, rest)) => {
            fed(token).is_some_and(|next| run == 2 || can_repair(model, &next, rest, cost, run + 1))
        }
    };
    let delete = || !input.is_empty() && can_repair(model, stack, &input[1..], cost - 1, 0);
    let mut inserted = (UNDEFINED + 1..model.tokens()).filter_map(fed);
    keep()
        || cost > 0 && (delete() || inserted.any(|it| can_repair(model, &it, input, cost - 1, 0)))
}

/// Whether `cost` edits at the very start make all the input right.
fn can_finish(model: &Model<'_>, stack: &Trial<'_>, input: &[Symbol], cost: usize) -> bool {
    if cost == 0 {
        let mut stack = stack.clone();
        return input.iter().chain(&[END]).all(|&token| feed(model, &mut stack, token));
    }
    let inserts = |token| {
        let mut next = stack.clone();
        feed(model, &mut next, token) && can_finish(model, &next, input, cost - 1)
    };
    !input.is_empty() && can_finish(model, stack, &input[1..], cost - 1)
        || (UNDEFINED + 1..model.tokens()).any(inserts)
}

/// Calls `check` with the stack and the remaining input at the first error of random inputs.
fn on_random_errors(mut check: impl FnMut(&Model<'_>, &[State], &[Symbol], &str)) {
    for seed in seeds(150) {
        let (text, grammar) = grammars::random(seed);
        let lr = grammars::tables(&grammar, Method::Lalr);
        let model = Model { grammar: &grammar, table: &lr.table };
        // Settled conflicts can leave no sentence at all, which only wears the search out.
        if model.tokens() == UNDEFINED + 1 || !can_repair(&model, &Trial::of(&[0]), &[], 3, 0) {
            continue;
        }
        let mut rng = fastrand::Rng::with_seed(seed);
        for _ in 0..3 {
            let input: Vec<Symbol> =
                (0..rng.usize(..9)).map(|_| rng.usize(UNDEFINED + 1..model.tokens())).collect();
            let mut stack = vec![0];
            if let Some(at) = parse(&model, &mut stack, &input) {
                check(&model, &stack, &input[at..], &format!("{text}{input:?}"));
            }
        }
    }
}

#[test]
fn repairs_cost_what_brute_force_finds() {
    let mut costs = [0; 4];
    on_random_errors(|model, stack, input, case| {
        let least = (0..=3).find(|&cost| can_repair(model, &Trial::of(stack), input, cost, 0));
        let Some(least) = least else { return };
        let edits = repair(model, stack, input.iter().copied(), &|_| Role::Plain).expect(case);
        let cost = edits.iter().filter(|edit| !matches!(edit, Edit::Keep(_))).count();

        let made = edits.iter().filter(|edit| !matches!(edit, Edit::Delete(_))).count();
        let next_error = parse(model, &mut stack.to_vec(), &apply(&edits, input));
        assert!(next_error.is_none_or(|at| at >= made + 3), "{case}");
        if cost != least {
            // One more edit is allowed only where the cheapest repairs meet another error.
            assert_eq!(cost, least + 1, "{case}");
            assert!(!can_finish(model, &Trial::of(stack), input, least), "{case}");
        }
        costs[least] += 1;
    });
    assert!(costs[1..].iter().all(|&count| count >= 10), "{costs:?}");
}

fn resume(model: &Model<'_>, stack: &mut Vec<State>, Resume { pop, stand_in, .. }: Resume) {
    stack.truncate(stack.len() - pop);
    let top = stack[stack.len() - 1];
    stack.extend(stand_in.map(|symbol| model.goto(top, symbol)));
}

/// Recovers from every error of `input` in panic mode, and says how.
fn panics(spec: &str, input: &str) -> Vec<String> {
    let grammar = grammars::read(spec);
    let lr = grammars::tables(&grammar, Method::Lalr);
    let model = Model { grammar: &grammar, table: &lr.table };
    let (mut stack, mut input, mut steps) = (vec![0], tokens(&grammar, input), Vec::new());
    while let Some(at) = parse(&model, &mut stack, &input) {
        let plan = panic_mode(&model, &model, &stack, input[at..].iter().copied()).unwrap();
        let stand_in = plan.stand_in.map_or("nothing", |it| grammar.name(SymbolId::new(it)));
        steps.push(format!("pop {}, push {stand_in}, skip {}", plan.pop, plan.skip));
        resume(&model, &mut stack, plan);
        input.drain(..at + plan.skip);
    }
    steps
}

#[test]
fn panic_mode_recovers_as_the_textbook_does() {
    let steps = panics(TEXTBOOK, "N + i ; i e N ;");
    assert_eq!(steps, ["pop 1, push nothing, skip 1", "pop 0, push S, skip 0"]);
}

#[test]
fn panic_mode_pops_rather_than_skipping_the_rest_of_the_input() {
    let steps = panics(STATEMENTS, "x = ( n ; x = n ; x = n ; x = ( n ) ;");
    assert_eq!(steps, ["pop 2, push expr, skip 0"]);
}

#[test]
fn panic_mode_passes_over_a_token_that_only_seems_to_follow() {
    let steps = panics(STATEMENTS, "x = n ] + ] ; x = n ;");
    assert_eq!(steps, ["pop 1, push expr, skip 3"]);
}

#[test]
fn only_the_end_of_the_input_unwinds_a_deep_stack() {
    let depth = 100 * PANIC_REACH;
    let steps = panics(STATEMENTS, &format!("x = {} ; ;", "( ".repeat(depth)));
    assert_eq!(steps, [format!("pop {}, push nothing, skip 2", depth + 2)]);
}

#[test]
fn the_rest_of_the_input_is_not_given_up_for_a_closer_that_came_early() {
    let grammar = grammars::read("%% p: '{' l '}' '.'; l: | l 'x' ';';");
    let lr = grammars::tables(&grammar, Method::Lalr);
    let model = Model { grammar: &grammar, table: &lr.table };
    for (rest, is_junk) in [("x ; x ; } .", false), ("; ; ; ; ; ;", true), ("x ; }", true)] {
        let (stack, rest) = ([0, model.goto(0, grammar.start().index())], tokens(&grammar, rest));
        let edits = repair(&model, &stack, rest.iter().copied(), &|_| Role::Plain);
        assert_eq!(edits.is_some(), is_junk, "{edits:?}");
    }
    let grammar = grammars::read("%% p: '{' 'x' '}';");
    let lr = grammars::tables(&grammar, Method::Lalr);
    let model = Model { grammar: &grammar, table: &lr.table };
    let stack = [0, model.goto(0, grammar.start().index())];
    for (rest, is_junk) in [("x } x } x }", false), ("} } } } }", true)] {
        assert_eq!(
            panic_mode(&model, &model, &stack, tokens(&grammar, rest).into_iter()).is_some(),
            is_junk
        );
    }
}

#[test]
fn a_mid_rule_action_is_never_stood_in() {
    let steps = panics("%% s: 'a' 'b' | 'a' {} 'c' 'd' | 'e';", "a e c d");
    assert_eq!(steps, ["pop 1, push s, skip 3"]);
}

#[test]
fn panic_mode_resumes_at_a_token_that_is_shifted() {
    let mut recovered = 0;
    on_random_errors(|model, stack, input, case| {
        let Some(plan) = panic_mode(model, model, stack, input.iter().copied()) else { return };
        let mut stack = stack.to_vec();
        resume(model, &mut stack, plan);
        assert_ne!(parse(model, &mut stack, &input[plan.skip..]), Some(0), "{case}");
        recovered += 1;
    });
    assert!(recovered >= 100, "{recovered}");
}
