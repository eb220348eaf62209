//! The run time of GLR parsers finds exactly the trees that the Earley parser of `trace` finds. This
//! needs no rustc, so `COMPAT_ROUNDS` can be large.

use std::collections::BTreeMap;

use compat_tests::rounds;
use course::trace::{self, Recovery, Settings};
use course::{Format, Method, Subject};
use fastrand::Rng;
use grammar::automaton::Method::{Ielr, Lalr, Lr1};
use grammar::model::cycles;
use grammar::runtime::glr::forks::Forks;
use grammar::runtime::glr::graph::{Graph, Progress};
use grammar::runtime::glr::replay::{Order, Replay};
use grammar::runtime::trial::Trial;
use grammar::tables::forks::Forked;
use grammar::tables::{DefaultReductions, Lr};
use serde_json::Value;
use shared::{Diagnostics, Id, Sources};

use crate::random::Grammar;

const MAX_TREES: usize = 300;

/// The trees of a phrase, each as its rules in preorder; or None if there are too many.
type Trees = Option<Vec<String>>;

/// Runs the parse as a series of splits, with a `%merge` that joins sets of trees. An error is the
/// number of tokens that fitted, and those that were expected.
fn glr(forked: &Forked, tokens: &[usize]) -> Result<Trees, (usize, Vec<String>)> {
    let (mut graph, mut replay) = (Graph::new(usize::MAX), Replay::default());
    let (mut states, mut values) = (vec![0], Vec::<Trees>::new());
    let mut is_split = false;
    for (at, &token) in tokens.iter().enumerate() {
        let base = Trial::of(&states);
        if !std::mem::replace(&mut is_split, true) {
            graph.start(forked, &base);
        }
        match graph.advance(forked, &base, token, |_| true) {
            Progress::Several => continue,
            Progress::One(top) => assert!(replay.start(forked, &graph, top)),
            Progress::Stuck(_) | Progress::Full => {
                let expected = graph.expected(forked, &base).into_iter();
                return Err((at, expected.map(|it| forked.name(it).to_owned()).collect()));
            }
        }
        let mut slots = BTreeMap::new();
        while is_split {
            let order = replay.next(forked, &graph);
            *states.last_mut().unwrap() = replay.top;
            match order {
                Order::Shift(..) => values.push(Some(vec![String::new()])),
                Order::Reduce(rule) => {
                    let mut body = values.drain(values.len() - forked.rule(rule).1..);
                    let trees = body.try_fold(vec![format!("{rule} ")], |lefts, rights| {
                        let rights = rights.filter(|it| it.len() * lefts.len() <= MAX_TREES)?;
                        let joined =
                            |left| rights.iter().map(move |right| format!("{left}{right}"));
                        Some(lefts.iter().flat_map(joined).collect())
                    });
                    drop(body);
                    values.push(trees);
                }
                Order::Keep(slot) => assert!(slots.insert(slot, values.pop().unwrap()).is_none()),
                Order::Take(_, slot) => values.push(slots.remove(&slot).unwrap()),
                Order::Share(_, slot) => values.push(slots[&slot].clone()),
                Order::Merge(_, slot) => {
                    let both = slots.remove(&slot).unwrap().zip(values.pop().unwrap());
                    values.push(both.map(|(one, other)| [one, other].concat()));
                }
                Order::Ambiguous => panic!("every rule has `%merge`"),
                Order::Done => is_split = false,
            }
            states.resize(values.len() + 1, 0);
        }
        assert!(slots.is_empty(), "the last use of a value is to move it");
    }
    Ok(values.swap_remove(0))
}

fn strings(list: &Value, each: impl Fn(&Value) -> String) -> Vec<String> {
    let mut strings = Vec::from_iter(list.as_array().unwrap().iter().map(each));
    strings.sort();
    strings
}

#[test]
fn the_forest_holds_the_trees_that_earley_finds() {
    let (mut ambiguous, mut refused, mut hidden) = (0, 0, 0);
    for seed in rounds(120) {
        let random = &mut Rng::with_seed(seed);
        let written = Grammar::new(random, seed % 4 != 0);
        let text = format!(
            "%glr-parser\n%token 'a' 'b' 'c'\n%%\n{}",
            written.text(|_, _| "%merge <f>".into())
        );
        let (mut sources, ignored) = (Sources::new(), &mut Diagnostics::new());
        let file = sources.add("g.y", text.as_bytes()).unwrap();
        let read = course::read::either(&sources, file, &[], ignored).unwrap();
        let subject = Subject::new(&sources, read, ignored).unwrap();
        if !cycles::find(&subject.grammar).is_empty() {
            continue;
        }
        let is_empty = |symbol: char| written.rules.contains(&(symbol, String::new()));
        let hides = |(head, body): &(char, String)| {
            body.starts_with(is_empty) && body[1..].starts_with(*head)
        };
        hidden += usize::from(written.rules.iter().any(hides));
        let method = [Lalr, Ielr, Lr1][seed as usize % 3];
        let lr = Lr::build(&subject.grammar, method, DefaultReductions::Most).unwrap();
        let forked = Forked::of(&subject.grammar, &lr);
        for _ in 0..6 {
            let input = written.input(random, 7);
            let spaced = String::from_iter(input.chars().map(|c| format!("'{c}' ")));
            let file = sources.add("input", spaced.as_bytes()).unwrap();
            let tokens = trace::named_tokens(&subject, &sources, file).unwrap();
            let symbols = Vec::from_iter(tokens.iter().map(|token| token.symbol.index()));
            let ours = glr(&forked, &symbols);
            let limit = ours.as_ref().map_or(0, |trees| trees.as_ref().map_or(0, Vec::len)) + 1;
            let (method, recovery) = (Method::General, Recovery::None);
            let settings = Settings { method, recovery, order: None, limit, format: Format::Json };
            let earley = trace::trace(&subject, tokens, settings, ignored).unwrap();
            let earley: Value = serde_json::from_str(&earley).unwrap();
            let what = format!("seed {seed}, input {input:?}\n{text}");
            match ours {
                Ok(None) => {
                    assert!(earley["tree_count"].as_u64() > Some(MAX_TREES as u64), "{what}")
                }
                Ok(Some(mut trees)) => {
                    let rule = |node: &Value| Some(format!("{} ", node["rule"].as_u64()?));
                    let rules =
                        |tree: &Value| tree.as_array().unwrap().iter().filter_map(rule).collect();
                    trees.sort();
                    assert_eq!(trees, strings(&earley["trees"], rules), "{what}");
                    ambiguous += usize::from(trees.len() > 1);
                }
                Err((at, mut expected)) => {
                    let error = &earley["errors"][0];
                    expected.sort();
                    let theirs = strings(&error["expected"], |it| it.as_str().unwrap().to_owned());
                    assert_eq!(expected, theirs, "{what}");
                    assert_eq!(error["column"], earley["tokens"][at]["column"], "{what}");
                    refused += 1;
                }
            }
        }
    }
    assert!(ambiguous > 60 && refused > 20 && hidden > 3, "{ambiguous}, {refused}, {hidden}");
}
