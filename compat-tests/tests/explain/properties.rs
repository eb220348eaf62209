//! Random grammars, held against their languages as found by brute force.

use std::collections::BTreeSet;

use course::operator::Relations;
use course::read::{self, Written};
use course::textbook::Textbook;
use course::trace::{self, Recovery, Settings};
use course::{Format, Method, Subject, transform};
use grammar::automaton::Method::{Ielr, Lalr, Lr0, Lr1, Slr};
use grammar::model::Grammar;
use grammar::sets::Sets;
use grammar::topdown::rewrite::Rewrites;
use grammar::topdown::{Ll1, obstacles};
use serde_json::Value;
use shared::{Diagnostics, IdVec, Sources};

use crate::support::{list, words};

/// Rich in empty rules, cycles and left recursion. Terminals are single letters.
pub fn random_grammar(random: &mut fastrand::Rng, terminal_share: u8) -> String {
    let heads = &["S", "A", "B", "C"][..random.usize(1..=4)];
    let symbol = |random: &mut fastrand::Rng| match random.u8(..100) < terminal_share {
        true => ["a", "b", "c"][random.usize(..3)],
        false => heads[random.usize(..heads.len())],
    };
    let body = |random: &mut fastrand::Rng| {
        (0..random.usize(..4)).map(|_| symbol(random)).collect::<Vec<_>>().join(" ")
    };
    let rule = |head| {
        format!(
            "{head} -> {}\n",
            (0..random.usize(1..4)).map(|_| body(random)).collect::<Vec<_>>().join(" | ")
        )
    };
    heads.iter().map(rule).collect()
}

pub fn read(sources: &mut Sources, text: &str) -> Written {
    let file = sources.add("g.cfg", text.as_bytes()).unwrap();
    let mut diagnostics = Diagnostics::new();
    let written = read::either(sources, file, &[], &mut diagnostics);
    assert!(diagnostics.is_empty(), "{text}{diagnostics:?}");
    written.unwrap()
}

/// The sentences of at most `length` tokens.
pub fn language(grammar: &Grammar, length: usize) -> BTreeSet<String> {
    let own = |symbol| {
        grammar.is_terminal(symbol).then(|| grammar.name(symbol).to_owned()).into_iter().collect()
    };
    let mut strings: IdVec<_, BTreeSet<String>> = grammar.symbols.ids().map(own).collect();
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for rule in grammar.rules.iter().skip(1).rev() {
            let found =
                rule.body.iter().fold(BTreeSet::from([String::new()]), |starts, &symbol| {
                    let pairs = starts
                        .iter()
                        .flat_map(|start| strings[symbol].iter().map(move |end| (start, end)));
                    pairs
                        .filter(|(start, end)| start.len() + end.len() <= length)
                        .map(|(start, end)| format!("{start}{end}"))
                        .collect()
                });
            found.into_iter().for_each(|string| grew |= strings[rule.head].insert(string));
        }
    }
    strings[grammar.start()].clone()
}

#[test]
fn rewrites_keep_the_language_and_reach_their_goal() {
    const LENGTH: usize = 4;
    let mut random = fastrand::Rng::with_seed(1);
    let (mut hidden, mut cyclic) = (0, 0);
    for round in 0..300 {
        let text = random_grammar(&mut random, 45);
        let before = read(&mut Sources::new(), &text);
        let rewrites = Rewrites { left_recursion: round % 4 != 0, left_factor: round % 2 == 0 };
        let sentences = language(&before.grammar, LENGTH);
        let Some(result) = transform::transform(&before, rewrites, true, &mut Diagnostics::new())
        else {
            assert!(sentences.is_empty(), "{text}");
            continue;
        };
        let after = read(&mut Sources::new(), &result).grammar;
        assert_eq!(language(&after, LENGTH), sentences, "{text}\n{result}");
        let recursion = |grammar: &Grammar| obstacles::left_recursion(grammar, &grammar.nullable());
        assert!(!rewrites.left_recursion || recursion(&after).is_empty(), "{text}\n{result}");
        assert!(
            !rewrites.left_factor || obstacles::common_prefixes(&after).is_empty(),
            "{text}\n{result}"
        );
        hidden += usize::from(recursion(&before.grammar).iter().any(|found| found.hidden));
        cyclic += usize::from(!grammar::model::cycles::find(&before.grammar).is_empty());
    }
    assert!(hidden > 10 && cyclic > 30, "{hidden} {cyclic}");
}

pub fn trace(subject: &Subject, input: &str, method: Method, recovery: Recovery) -> Option<Value> {
    let mut sources = Sources::new();
    let file = trace::add_input(&mut sources, "input", input.as_bytes()).unwrap();
    let tokens = trace::named_tokens(subject, &sources, file).ok()?;
    let settings = Settings { method, recovery, order: None, limit: 3, format: Format::Json };
    let text = trace::trace(subject, tokens, settings, &mut Diagnostics::new());
    Some(
        serde_json::from_str(
            &text.unwrap_or_else(|| panic!("{method:?} {recovery:?} on `{input}`")),
        )
        .unwrap(),
    )
}

/// Each step must rewrite the outermost nonterminal by its rule, and the last must give the input.
fn check_derivation(subject: &Subject, steps: &Value, leftmost: bool, input: &str) {
    let grammar = &subject.grammar;
    let mut form = vec![grammar.start()];
    for step in &list(steps)[1..] {
        let rule = grammar.rules.ids().find(|&rule| step["rule"] == subject.number(rule)).unwrap();
        let mut places = (0..form.len()).filter(|&at| !grammar.is_terminal(form[at]));
        let at = if leftmost { places.next() } else { places.next_back() }.unwrap();
        assert_eq!(form[at], grammar.rules[rule].head);
        form.splice(at..=at, subject.body(rule).iter().copied());
        assert_eq!(words(&step["form"]), subject.names(&form).join(" "));
    }
    assert_eq!(subject.names(&form).concat(), input);
}

/// The methods that are sure to decide every input.
fn fitting_methods(subject: &Subject) -> Vec<Method> {
    let grammar = &subject.grammar;
    let is_clean =
        |&method: &_| Textbook::build(grammar, method).unwrap().lr.table.conflicts.is_empty();
    let mut methods: Vec<Method> =
        [Lr0, Slr, Lalr, Lr1, Ielr].into_iter().filter(is_clean).map(Method::Lr).collect();
    if obstacles::left_recursion(grammar, &subject.sets.nullable).is_empty() {
        methods.push(Method::Backtrack);
        methods.extend(
            Ll1::of(grammar, &Sets::of(grammar))
                .conflicts()
                .next()
                .is_none()
                .then_some(Method::Ll1),
        );
    }
    let has_relations =
        Relations::of(subject).is_ok_and(|relations| relations.conflicts().next().is_none());
    methods
        .into_iter()
        .chain(has_relations.then_some(Method::Operator))
        .chain([Method::General])
        .collect()
}

#[test]
fn every_parser_accepts_just_the_language_and_recovers_from_the_rest() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut accepted = [0; Method::ALL.len()];
    for _ in 0..150 {
        let (text, mut sources) = (random_grammar(&mut random, 60), Sources::new());
        let written = read(&mut sources, &text);
        let Some(subject) = Subject::new(&sources, written, &mut Diagnostics::new()) else {
            continue;
        };
        let sentences = language(&subject.grammar, 5);
        let others: Vec<String> = (0..4)
            .map(|_| (0..random.usize(..6)).map(|_| random.char('a'..='c')).collect())
            .collect();
        for method in fitting_methods(&subject) {
            for input in sentences.iter().rev().take(3).chain(&others) {
                let Some(all) = trace(&subject, input, method, Recovery::None) else { continue };
                assert_eq!(
                    all["accepted"],
                    sentences.contains(input),
                    "{text}{method:?} on `{input}`"
                );
                for steps in list(&all["derivations"]) {
                    check_derivation(&subject, steps, all["order"] == "leftmost", input);
                    accepted[Method::ALL.iter().position(|&other| other == method).unwrap()] += 1;
                }
                let trees: BTreeSet<String> =
                    list(&all["trees"]).iter().map(Value::to_string).collect();
                assert_eq!(
                    trees.len(),
                    list(&all["trees"]).len(),
                    "{text}a tree of `{input}` is shown twice"
                );

                let recovery =
                    [Recovery::Panic, Recovery::Phrase, Recovery::Repair][random.usize(..3)];
                if all["accepted"] == false && recovery.suits(method) {
                    let recovered = trace(&subject, input, method, recovery).unwrap();
                    // An LR parser gives up rather than drop four tokens or more at the end.
                    let left = list(&list(&recovered["moves"]).last().unwrap()["input"]).len() - 1;
                    assert!(
                        recovered["finished"] == true || (left > 3 && method != Method::Ll1),
                        "{text}{method:?} {recovery:?} on `{input}`"
                    );
                    assert_eq!(recovered["errors"][0]["message"], all["errors"][0]["message"]);
                }
            }
        }
    }
    assert!(accepted.iter().all(|&count| count > 30), "{accepted:?}");
}

#[test]
fn recursion_through_many_nonterminals_does_not_explode() {
    const SIZE: usize = 12;
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..8 {
        let mut rule = |at: usize| {
            let (before, other) = ((at + SIZE - 1) % SIZE, random.usize(..SIZE));
            let last = [
                format!("n{other}"),
                format!("n{other} n{before}"),
                "ε".to_owned(),
                format!("c n{other}"),
            ];
            format!(
                "n{at} -> n{before} a | n{before} b | c | {}\n",
                last[random.usize(round % 4..4)]
            )
        };
        let text: String = (0..SIZE).map(&mut rule).collect();
        let before = read(&mut Sources::new(), &text);
        let rewrites = Rewrites { left_recursion: true, left_factor: false };
        let result =
            transform::transform(&before, rewrites, true, &mut Diagnostics::new()).unwrap();
        let after = read(&mut Sources::new(), &result).grammar;
        assert!(after.rules.len() < SIZE.pow(4), "{text}");
        assert!(obstacles::left_recursion(&after, &after.nullable()).is_empty(), "{text}");
        assert_eq!(language(&after, 2), language(&before.grammar, 2), "{text}");
    }
}
