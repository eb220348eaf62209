//! A grammar is called ambiguous exactly where the example of a conflict has two parse trees.

use compat_tests::rounds;
use course::trace::Recovery;
use course::{Method, Subject};
use grammar::automaton::Method::{Lalr, Lr1, Slr};
use grammar::conflicts::{self, Reading};
use grammar::tables::{DefaultReductions, Lr};
use shared::{Diagnostics, Sources};

use crate::properties::{random_grammar, read, trace};
use crate::support::{repository, run_in, with_files};

#[test]
fn claims_of_ambiguity_agree_with_the_general_parser() {
    let (mut here, mut elsewhere, mut neither) = (0, 0, 0);
    for seed in rounds(60) {
        let (text, mut sources) =
            (random_grammar(&mut fastrand::Rng::with_seed(seed), 60), Sources::new());
        let written = read(&mut sources, &text);
        let Some(subject) = Subject::new(&sources, written, &mut Diagnostics::new()) else {
            continue;
        };
        let has_two_trees = |reading: &Reading| {
            let input = subject.names(&reading.tokens).join(" ");
            let parsed = trace(&subject, &input, Method::General, Recovery::None).unwrap();
            assert_eq!(parsed["accepted"], true, "{text}{input}");
            parsed["tree_count"] != 1
        };
        let method = [Lalr, Lr1, Slr][seed as usize % 3];
        let lr = Lr::build(&subject.grammar, method, DefaultReductions::Accepting).unwrap();
        let causes = conflicts::explain(&subject.grammar, &lr);
        let choices = causes.iter().flat_map(|cause| &cause.choices);
        for example in choices.filter_map(|choice| choice.example.as_deref()) {
            let shown = example.readings.each_ref().map(|reading| reading.show(&subject.grammar));
            let Some(proof) = example.ambiguity() else {
                assert!(!example.readings.iter().any(has_two_trees), "{text}{shown:?}");
                neither += 1;
                continue;
            };
            let [one, other] = &proof.readings;
            assert!(has_two_trees(one), "{text}{shown:?}");
            assert!(
                one.tokens == other.tokens && one.mark == other.mark && one.nodes != other.nodes
            );
            assert!(example.readings.iter().any(|reading| reading.tokens == one.tokens));
            *(if example.is_ambiguous() { &mut here } else { &mut elsewhere }) += 1;
        }
    }
    println!("ambiguous at the conflict: {here}, elsewhere: {elsewhere}, not at all: {neither}");
    assert!(here > 20 && neither > 5, "{here} {elsewhere} {neither}");
}

#[test]
fn a_call_in_lua_can_go_on_from_the_line_before() {
    let folder = repository().join("testdata/conflicts");
    let report = run_in(&folder, &["check", "-Wno-conflicts-rr", "lua.y"]).err;
    assert!(report.contains("`exp` can end here or go on"), "{report}");
    assert!(report.contains("the grammar is ambiguous"), "{report}");
    assert!(report.contains("NAME '=' NAME . '(' NIL ')' STRING"), "{report}");
    let page = run_in(&folder, &["explain", "--method", "lalr", "lua.y"]).out;
    assert!(page.contains("NAME '=' NAME • '(' NIL ')' STRING` has two trees"), "{page}");
    assert!(!page.contains("needs the one action"), "{page}");
}

#[test]
fn a_lack_of_lookahead_stays_one_when_its_example_is_ambiguous_further_on() {
    let grammar = [("g.cfg", "S -> A x y T | B x z\nA -> a\nB -> a\nT -> C | D\nC -> c\nD -> c\n")];
    let report = with_files(&grammar, "check g.cfg", None).err;
    assert!(report.contains("one token of lookahead cannot tell `A` and `B` apart"), "{report}");
    assert!(report.contains("also ambiguous") && report.contains("a x y c . $end"), "{report}");
    assert!(!report.contains("found no input with two trees"), "{report}");
    let page = with_files(&grammar, "explain g.cfg --method lalr", None).out;
    assert!(page.contains("also ambiguous: `a x y c •` has two trees"), "{page}");
    let classes = with_files(&grammar, "explain g.cfg --format json", None).json();
    assert_eq!(classes["classes"]["unambiguous"]["member"], false);
}
