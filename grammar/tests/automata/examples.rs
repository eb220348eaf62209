//! Examples of conflicts are checked by replaying them in the automaton.

use grammar::automaton::{Method, StateId};
use grammar::conflicts::{self, Cause, Choice, Reading, diagram};
use grammar::model::{Grammar, SymbolId};
use grammar::tables::{Action, Lr};

use crate::grammars::{self, seeds};

/// Checks that `reading` is a derivation, in which the parser takes `action` at the conflict.
fn replay(grammar: &Grammar, lr: &Lr, choice: &Choice, action: Action, reading: &Reading) {
    let (mut stack, mut read) = (vec![StateId::START], 0);
    let mut met = None;
    for (id, node) in reading.nodes.enumerate() {
        let (top, token) = (stack[stack.len() - 1], reading.tokens.get(read).copied());
        let position = read;
        match node.rule.map(|rule| &grammar.rules[rule]) {
            None => {
                assert_eq!(token, Some(node.symbol));
                read += 1;
            }
            Some(rule) => {
                let children = node.children.iter().map(|&child| reading.nodes[child].symbol);
                assert_eq!((node.symbol, &children.collect()), (rule.head, &rule.body));
                stack.truncate(stack.len() - rule.body.len());
            }
        }
        let target = lr.automaton.states[stack[stack.len() - 1]].target(node.symbol).unwrap();
        stack.push(target);
        if reading.choice == Some(id) {
            let taken = node.rule.map_or(Action::Shift(target), Action::Reduce);
            met = Some((top, token.unwrap_or(SymbolId::END), taken, position));
        }
    }
    assert_eq!((stack.len(), reading.nodes[reading.root()].symbol), (2, grammar.start()));
    assert_eq!(read, reading.tokens.len());
    let end = Action::Shift(lr.automaton.states[stack[1]].target(SymbolId::END).unwrap());
    let met = met.unwrap_or((stack[1], SymbolId::END, end, read));
    assert_eq!(met, (choice.state, choice.token, action, reading.mark));
}

#[derive(Debug, Default, PartialEq, Eq)]
struct Tally {
    conflicts: usize,
    examples: usize,
    ambiguous: usize,
    causes: usize,
    ambiguous_causes: usize,
}

fn check(grammar: &Grammar, method: Method) -> Tally {
    let lr = grammars::tables(grammar, method);
    let mut tally = Tally::default();
    for explanation in conflicts::explain(grammar, &lr) {
        assert!(!explanation.advice(grammar, &lr).fix.is_empty());
        tally.causes += 1;
        tally.ambiguous_causes += usize::from(explanation.choices[0].is_ambiguous());
        for choice in &explanation.choices {
            tally.conflicts += 1;
            let Some(example) = &choice.example else { continue };
            tally.examples += 1;
            tally.ambiguous += usize::from(example.is_ambiguous());
            for (action, reading) in choice.actions.into_iter().zip(&example.readings) {
                replay(grammar, &lr, choice, action, reading);
            }
            if example.is_ambiguous() {
                assert_ne!(example.readings[0].nodes, example.readings[1].nodes);
            }
        }
        if let Some(example) = &explanation.choices[0].example {
            assert!(diagram::draw(grammar, example).iter().all(|tree| tree.contains('[')));
        }
    }
    assert_eq!(tally.conflicts, lr.table.shift_reduce() + lr.table.reduce_reduce());
    tally
}

#[test]
fn examples_in_random_grammars_are_real_parses() {
    let (mut conflicts, mut ambiguous) = (0, 0);
    for seed in seeds(25) {
        let (text, grammar) = grammars::random(seed);
        println!("seed {seed}:\n{text}");
        let tally = check(&grammar, [Method::Lalr, Method::Ielr][seed as usize % 2]);
        // Precedence can cut a state off from every input, or from every way to finish.
        if text.starts_with("%%") {
            assert_eq!(tally.examples, tally.conflicts);
        }
        (conflicts, ambiguous) = (conflicts + tally.conflicts, ambiguous + tally.ambiguous);
    }
    assert!(conflicts >= 50 && 2 * ambiguous > conflicts, "{ambiguous} of {conflicts}");
}

#[test]
fn an_else_that_only_looks_settled_is_proved_ambiguous() {
    let grammar = grammars::read(
        "%token IF THEN ELSE EXPR OTHER\n%%
        stmt: IF EXPR THEN stmt | matched;
        matched: IF EXPR THEN matched ELSE stmt | OTHER;",
    );
    let lr = grammars::tables(&grammar, Method::Lalr);
    let explanations = conflicts::explain(&grammar, &lr);
    let example = explanations[0].choices[0].example.as_ref().unwrap();
    assert!(example.is_ambiguous());
    assert_eq!(
        example.readings[0].show(&grammar),
        "IF EXPR THEN IF EXPR THEN OTHER ELSE IF EXPR THEN OTHER . ELSE OTHER"
    );
}

#[test]
fn an_unambiguous_grammar_gets_examples_but_no_proof() {
    let palindromes = grammars::read("%% s: 'a' s 'a' | 'b' s 'b' | %empty;");
    let tally = check(&palindromes, Method::Lalr);
    assert_eq!((tally.conflicts, tally.examples, tally.ambiguous), (2, 2, 0));
}

#[test]
fn a_conflict_that_only_slr_has_gets_no_example() {
    let grammar = grammars::read("%% s: l '=' r | r; l: '*' r | 'x'; r: l;");
    let tally = check(&grammar, Method::Slr);
    assert_eq!((tally.conflicts, tally.examples), (1, 0));
}

#[test]
fn merging_is_blamed_only_for_the_tokens_on_which_ielr_helps() {
    let grammar = grammars::read(
        "%% s: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e' | 'a' x 'f' | 'a' y 'f'; x: 'c'; y: 'c';",
    );
    let explanations = conflicts::explain(&grammar, &grammars::tables(&grammar, Method::Lalr));
    let tokens = |merging: bool| {
        let causes =
            explanations.iter().filter(|it| matches!(it.cause, Cause::Merging(..)) == merging);
        causes.flat_map(|it| &it.choices).map(|choice| choice.token).collect::<Vec<_>>()
    };
    assert_eq!(tokens(true), grammars::symbols(&grammar, "d e"));
    assert_eq!(tokens(false), grammars::symbols(&grammar, "f"));
}

#[test]
fn an_example_of_astronomical_length_is_left_out() {
    let levels: String = (0..70).map(|n| format!("l{n}: l{0} l{0};", n + 1)).collect();
    let grammar = grammars::read(&format!("%% s: s '+' s | l0; {levels} l70: 'x';"));
    let tally = check(&grammar, Method::Lalr);
    assert_eq!((tally.conflicts, tally.examples), (1, 0));
}

#[test]
#[ignore = "needs a folder of grammars, named by RYACC_GRAMMARS"]
fn examples_in_a_folder_of_grammars_are_real_parses() {
    for file in grammars::folder() {
        if let Some(grammar) = grammars::try_read(&std::fs::read(&file).unwrap()) {
            let start = std::time::Instant::now();
            let tally = check(&grammar, Method::Lalr);
            if tally.conflicts > 0 {
                println!("{}: {tally:?} in {:.2?}", file.display(), start.elapsed());
            }
        }
    }
}
