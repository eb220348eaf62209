//! The scanner's half: `explain` and `trace` for a `.l` file.

use std::collections::BTreeSet;

use course::scanner::Study;
use course::scanner::machine::NodeId;
use fastrand::Rng;
use shared::{Diagnostics, Sources};

use crate::support::{each, list, textbook, with_files, words};

#[test]
fn the_textbooks_pattern_has_its_states() {
    let all = textbook("explain --regex (a|b)*abb --format json", None).json();
    assert_eq!(["nfa", "dfa", "minimal"].map(|key| list(&all[key]["states"]).len()), [11, 5, 4]);
    let sets = ["0 1 2 4 7", "1 2 3 4 6 7 8", "1 2 4 5 6 7", "1 2 4 5 6 7 9", "1 2 4 5 6 7 10"];
    assert_eq!(each(&all["dfa"]["states"], "members"), sets);
    let groups = |round| Vec::from_iter(list(round).iter().map(words)).join(", ");
    let rounds = Vec::from_iter(list(&all["minimal"]["rounds"]).iter().map(groups));
    assert_eq!(rounds, ["A B C D, E", "A B C, D, E", "A C, B, D, E"]);
}

fn pattern(random: &mut Rng, depth: u32) -> String {
    let part = |random: &mut Rng| pattern(random, depth - 1);
    let atoms = ["a", "b", "c", "[ab]", "[^a]", ".", "\"ab\"", "\"\"", "é", "[a]{-}[a]", "[é-ü]"];
    match random.u8(..if depth == 0 { 1 } else { 8 }) {
        0 => random.choice(atoms).unwrap().into(),
        1..=3 => part(random) + &part(random),
        4 | 5 => format!("({}|{})", part(random), part(random)),
        _ => format!(
            "({}){}",
            part(random),
            random.choice(["*", "+", "?", "{2}", "{1,3}", "{2,}"]).unwrap()
        ),
    }
}

#[test]
fn the_minimal_dfa_is_the_generators() {
    let mut merged = 0;
    for seed in compat_tests::rounds(150) {
        let random = &mut Rng::with_seed(seed);
        let mut text =
            format!("%option {}\n%x X\n%%\n", if seed % 8 == 0 { "unicode" } else { "8bit" });
        for _ in 0..random.usize(1..4) {
            let lead = random.choice(["", "", "", "^", "<X>", "<*>"]).unwrap();
            text += &format!("{lead}{} ;\n", pattern(random, if seed % 8 == 0 { 2 } else { 3 }));
        }
        let text = if seed % 8 == 0 { text } else { text.replace("[é-ü]", "[b-d]") };
        let (sources, file) = Sources::of_generated(&text);
        let found = &mut Diagnostics::new();
        let study = Study::new(&sources, file, found).unwrap_or_else(|| panic!("{text}{found:?}"));
        let spec = rlex::read::read(&sources, file, &Default::default(), found);
        let theirs = rlex::analysis::analyse(&sources, &spec, found).unwrap().automaton.dfa;
        let ours = &study.minimal;

        // The same rule wins after every text but the empty one, which the generator never takes.
        let mut pending =
            Vec::from_iter(ours.starts.iter().map(|&it| Some(it)).zip(theirs.starts.clone()));
        let mut seen = BTreeSet::new();
        while let Some((own, other)) = pending.pop() {
            for byte in 0..=u8::MAX {
                let next = (own.and_then(|it| ours.next(it, byte)), theirs.next(other, byte));
                let rule = theirs.accepts[next.1].first().filter(|&&it| it != spec.default_rule());
                assert_eq!(next.0.and_then(|it| ours.nodes[it].accepts.first()), rule, "{text}");
                pending.extend(seen.insert(next).then_some(next));
            }
        }
        // And some text tells any two states apart.
        let differ = |one: NodeId, other: NodeId| {
            let (mut pending, mut seen) = (vec![(Some(one), Some(other))], BTreeSet::new());
            while let Some(pair) = pending.pop() {
                let (Some(one), Some(other)) = pair else { return true };
                if ours.nodes[one].accepts != ours.nodes[other].accepts {
                    return true;
                }
                let next = (0..=u8::MAX).map(|byte| (ours.next(one, byte), ours.next(other, byte)));
                pending.extend(next.filter(|pair| pair.0 != pair.1 && seen.insert(*pair)));
            }
            false
        };
        let few = || ours.nodes.ids().take(12);
        assert!(few().all(|one| few().all(|other| one >= other || differ(one, other))), "{text}");
        merged += usize::from(ours.nodes.len() < study.dfa.nodes.len());
    }
    assert!(merged > 40, "{merged}");
}

#[test]
fn a_scan_tells_where_it_backs_up_and_why_a_rule_wins() {
    let scanner = "%x Q\n%%\nif return IF;\n[a-z]+ return lookup(yytext);\n[0-9]+(\\.[0-9]+)? return 300;\n\
        \\' BEGIN(Q);\n<Q>[^']* yymore();\n<Q>\\' { BEGIN(INITIAL); return TEXT; }\n";
    let ran = with_files(&[("s.l", scanner)], "trace s.l --format json", Some("if 1.iffy'if'"));
    let all = &ran.json()["matches"];
    assert_eq!(each(all, "text"), ["if", " ", "1", ".", "iffy", "'", "if", "'"]);
    assert_eq!(each(all, "rule"), ["1", "3", "2", "4", "5", "6"]);
    assert_eq!(each(all, "backed_up"), ["0", "0", "1", "0", "0", "0", "0", "0"]);
    assert_eq!((list(&all[2]["states"]).len(), &all[2]["last_accepting"]), (3, &1.into()));
    assert_eq!(all[0]["reason"], "rule 2 matches as much, but comes later");
    assert_eq!(all[4]["reason"], "the longest match; rule 1 matches less");
    assert_eq!(all[7]["token"], "TEXT");
}

#[test]
fn what_cannot_be_shown_is_refused() {
    for (command, status, message) in [
        ("explain --regex (a|b)*a(a|b){14}", 1, "the DFA has over 3000 states"),
        ("explain --regex (a|b){9000}", 1, "the NFA has over 20000 states"),
        ("explain --regex (a", 1, "never closed"),
        ("explain --regex a|ε", 1, "the empty string is"),
        ("explain --regex a --method slr", 2, "`--method` is for a grammar"),
        ("explain --regex a --format svg", 1, "railroad"),
        ("explain expr.cfg --kernels", 1, "`--format dot`"),
        ("explain expr.cfg --format dot --around 12", 1, "the last is 11"),
    ] {
        let ran = textbook(command, None);
        assert!(ran.status == status && ran.err.contains(message), "{command}\n{}", ran.err);
    }
}
