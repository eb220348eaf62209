//! `sample`, `compare` and `mark`.

use std::collections::BTreeSet;

use course::Subject;
use course::language::{self, Comparison};
use shared::{Diagnostics, Sources};

use crate::properties::{language, random_grammar, read};
use crate::support::{textbook, with_files};

#[test]
fn samples_and_differences_are_those_of_brute_force() {
    let random = &mut fastrand::Rng::with_seed(4);
    let subject = |_| {
        let (text, mut sources) = (random_grammar(random, 55), Sources::new());
        let written = read(&mut sources, &text);
        Some((Subject::new(&sources, written, &mut Diagnostics::new())?, text))
    };
    let all = Vec::from_iter((0..200).filter_map(subject));
    let joined = |line: &String| line.replace([' ', 'ε'], "");
    for pair in all.windows(2) {
        let ((first, text), (second, other)) = (&pair[0], &pair[1]);
        let (own, others) = (language(&first.grammar, 5), language(&second.grammar, 5));
        let (found, stopped) = language::shortest(first, 1000, 5);
        assert!(
            stopped.is_none()
                && found.len() == own.len()
                && found.is_sorted_by_key(|it| joined(it).len()),
            "{text}"
        );
        assert_eq!(BTreeSet::from_iter(found.iter().map(joined)), own, "{text}");
        let drawn = language::random(first, 5, 5, 1);
        assert!(
            drawn.iter().all(|it| own.contains(&joined(it))) && drawn.is_empty() == own.is_empty(),
            "{text}"
        );
        let least = own.symmetric_difference(&others).map(String::len).min();
        match language::compare(first, second, 5) {
            Comparison::Differs { sentence, in_first } => {
                let sentence = joined(&sentence);
                let seen =
                    (Some(sentence.len()), own.contains(&sentence), others.contains(&sentence));
                assert_eq!(seen, (least, in_first, !in_first), "{text}{other}");
            }
            Comparison::Agrees { length, sentences } => {
                assert_eq!((least, length, sentences), (None, 5, own.len()))
            }
        }
    }
}

#[test]
fn a_comparison_says_how_far_it_has_looked() {
    let wide = format!(
        "S -> S T | T\nT -> {}",
        Vec::from_iter((0..200).map(|at| format!("t{at}"))).join(" | ")
    );
    let ran = with_files(&[("g.cfg", &wide)], "compare g.cfg g.cfg", None);
    assert_eq!(
        ran.out,
        "Both derive the same 40200 strings of up to 2 tokens. There are too many longer ones to look at.\n"
    );
    let ran = with_files(
        &[("g.cfg", "S -> + S | x"), ("g.y", "%token x\n%%\ns : '+' x | x ;")],
        "compare g.y g.cfg",
        None,
    );
    assert!(
        ran.status == 1 && ran.out.starts_with("g.cfg derives `+ + x`, and g.y does not."),
        "{}",
        ran.out
    );
    assert_eq!(
        textbook("sample expr.cfg --seed 3", None).out,
        textbook("sample expr.cfg --seed 3", None).out
    );
}

#[test]
fn marks_are_given_and_checked() {
    let files = [
        ("g.cfg", "S -> a S a | b S b | ε"),
        ("s.l", "%%\nx return 'a';\ny return 'b';\n"),
        ("given.txt", "a b b a\r\n\r\nrejected: ab\r\naccepted: ε\r\naccepted: a c\r\n"),
        ("text.txt", "accept: xyyx\nreject: xy\n"),
    ];
    let ran = with_files(&files, "mark g.cfg --input-file given.txt", None);
    let marks = Vec::from_iter(ran.out.lines().filter(|line| !line.starts_with(' ')));
    assert_eq!(marks, ["accepted: a b b a", "rejected: ab", "accepted: ε", "rejected: a c"]);
    assert!(ran.out.contains("column 3: `c` is not a terminal"), "{}", ran.out);
    assert!(ran.status == 1 && ran.err.contains("the other mark on 1 line: 5"), "{}", ran.err);
    assert_eq!(with_files(&files, "mark g.cfg s.l --input-file text.txt", None).status, 0);
    let ran = with_files(&files, "mark g.cfg s.l --input-file text.txt --method lalr", None);
    assert!(ran.status == 1 && ran.err.matches("conflicts").count() == 1, "{}", ran.err);
}
