//! One stray closer costs that token and nothing else, wherever it stands.

use compat_tests::Scratch;

use crate::transcript;

const PROGRAM: &str = "a = b + c * d do e = ( f + g * { h , i + j , } ) if k then while l do end \
    else function m ( ) n = o return p + q * r end end s = t end repeat u = v until w x = y z = a";

/// Each closer at each place where nothing is open that it could close, after the program itself.
fn inputs() -> Vec<String> {
    let words: Vec<&str> = PROGRAM.split(' ').collect();
    let (mut open, mut inputs) = (Vec::new(), vec![PROGRAM.to_owned()]);
    for (at, &word) in words.iter().enumerate() {
        match word {
            "do" | "function" => open.push("end"),
            "then" => open.extend(["end", "else"]),
            "repeat" => open.push("until"),
            "(" => open.push(")"),
            "{" => open.push("}"),
            _ if open.last() == Some(&word) => drop(open.pop()),
            _ => {}
        }
        for closer in ["end", "else", "until", ")", "}"].iter().filter(|it| !open.contains(it)) {
            inputs.push([&words[..=at], &[closer], &words[at + 1..]].concat().join(" "));
        }
    }
    inputs
}

fn value(outcome: &str) -> &str {
    outcome.rsplit(" | ").next().unwrap()
}

#[test]
fn repair_deletes_a_stray_closer_and_builds_the_same_tree() {
    let mut inputs = inputs();
    // The first `end` too many is taken for the function's. After `return`, only the end can come.
    inputs.push(format!("function f ( ) if a then end end return a end {PROGRAM}"));
    inputs.push(format!("< a = b > . {PROGRAM}"));
    let outcomes = transcript(include_str!("blocks.y"), "repair", &inputs);
    let (strays, early) = outcomes.split_at(outcomes.len() - 2);
    assert!(strays.len() > 150 && strays[0].contains("Ok: a=(b+(c*d)); do["), "{}", strays[0]);
    for (input, outcome) in inputs.iter().zip(strays).skip(1) {
        let (errors, events): (Vec<&str>, Vec<&str>) =
            outcome.split(" | ").partition(|event| event.starts_with("syntax error"));
        assert!(matches!(errors[..], [error] if error.contains("extra")), "{input}\n{outcome}");
        assert_eq!(events.join(" | "), strays[0], "{input}");
    }
    early.iter().for_each(|outcome| assert_eq!(value(outcome), "Err: syntax error"));
}

#[test]
fn panic_mode_keeps_what_follows_a_stray_closer() {
    let inputs: Vec<String> = inputs().iter().map(|input| format!("{input} b = c d = e")).collect();
    let outcomes = transcript(include_str!("blocks.y"), "panic", &inputs);
    let same = outcomes.iter().filter(|it| value(it) == value(&outcomes[0])).count();
    assert!(same > inputs.len() / 2, "{same}");
    for (input, outcome) in inputs.iter().zip(&outcomes) {
        let value = value(outcome);
        assert!(value.starts_with("Ok: ") && value.ends_with("b=c; d=e; "), "{input}\n{outcome}");
    }
}

#[test]
fn trace_recovers_from_a_stray_closer_likewise() {
    let scratch = Scratch::new();
    scratch.write("g.y", include_str!("blocks.y"));
    let input = "NAME = NAME END NAME = NAME NAME = NAME";
    for (method, remedy) in [("repair", "delete"), ("panic", "skip")] {
        let said = scratch.ryacc(&["trace", "g.y", "--recover", method, "--input", input]).exits(1);
        assert_eq!(said.stderr.matches("syntax error").count(), 1, "{}", said.stderr);
        assert!(said.stderr.contains(&format!("{remedy} `END`\n")), "{}", said.stderr);
        assert_eq!(said.stdout.matches("reduce by stat ").count(), 3, "{}", said.stdout);
    }
}
