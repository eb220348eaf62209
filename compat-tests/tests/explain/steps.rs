//! The worked steps lead to the answers.

use std::collections::{BTreeMap, BTreeSet};

use course::{Format, Subject, explain};
use serde_json::Value;
use shared::{Diagnostics, Sources};

use crate::properties::{random_grammar, read};
use crate::support::{each, list, textbook, words};

#[test]
fn the_passes_add_each_member_of_first_and_follow_once() {
    let random = &mut fastrand::Rng::with_seed(17);
    for _ in 0..200 {
        let (text, mut sources) = (random_grammar(random, 50), Sources::new());
        let written = read(&mut sources, &text);
        let Some(subject) = Subject::new(&sources, written, &mut Diagnostics::new()) else {
            continue;
        };
        let settings =
            explain::Settings { steps: true, ..explain::Settings::new(None, Format::Json) };
        let all: Value =
            serde_json::from_str(&explain::explain(&subject, settings).unwrap()).unwrap();
        let mut gained: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for row in list(&all["steps"])
            .iter()
            .flat_map(|it| list(&it["rows"]))
            .filter(|it| it[3].is_string())
        {
            let set = gained.entry(words(&row[2])).or_default();
            assert!(words(&row[3]).split(' ').all(|token| set.insert(token.to_owned())), "{text}");
        }
        for name in list(&all["nonterminals"]).iter().map(words) {
            for key in ["first", "follow"] {
                let set = BTreeSet::from_iter(list(&all[key][&name]).iter().map(words));
                assert_eq!(gained[&format!("{}({name})", key.to_uppercase())], set, "{text}");
            }
        }
    }
}

#[test]
fn a_reduction_names_the_state_that_it_uncovers_and_its_goto() {
    let all = textbook("trace expr.cfg --method slr --format json", Some("id * id")).json();
    assert_eq!(each(&all["moves"], "uncovered"), ["0", "0", "7", "0", "0"]);
    assert_eq!(each(&all["moves"], "goto"), ["3", "2", "10", "2", "1"]);
}
