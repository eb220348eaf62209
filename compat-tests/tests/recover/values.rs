//! Every value is made, moved and dropped exactly once, whatever befalls its token. The parsers
//! check that themselves: see values.y and support/ledger.rs.

use compat_tests::{Scratch, rounds};
use fastrand::Rng;

/// The `-D`s of each parser. Those in one group must also behave alike.
const GROUPS: [&[&str]; 5] = [
    &["parse.code=tables", "parse.code=direct", "parse.trace", MANY_ACTIONS[0], MANY_ACTIONS[1]],
    &["parse.recover=repair parse.code=tables", "parse.recover=repair parse.code=direct"],
    &["parse.recover=panic parse.code=tables", "parse.recover=panic parse.code=direct"],
    &["parse.lac=full"],
    &["parse.method=descent"],
];

/// These stand for the grammar with so many light actions that its own are compiled in groups.
const MANY_ACTIONS: [&str; 2] =
    ["parse.code=tables lr.type=lalr", "parse.code=direct lr.type=lalr"];

fn grammar(form: &str) -> String {
    let is_kept = |line: &&str| !(form.contains("descent") && line.starts_with("/*LR*/"));
    let text: String = include_str!("values.y").split_inclusive('\n').filter(is_kept).collect();
    let light = "{ ::std::hint::spin_loop(); } ".repeat(300);
    let more = format!("statement: 'z' {light} 'z' {{ $$ = Purse::real(); }} ;");
    text.replace("/*MORE*/", if MANY_ACTIONS.contains(&form) { &more } else { "" })
}

fn letter(rng: &mut Rng, letters: &str) -> char {
    rng.choice(letters.bytes()).unwrap().into()
}

fn item(rng: &mut Rng) -> String {
    match rng.u8(..6) {
        0 => format!("({}+{})", item(rng), item(rng)),
        _ => letter(rng, "wwton").into(),
    }
}

fn statements(rng: &mut Rng) -> String {
    let statement = |rng: &mut Rng| match rng.u8(..40) {
        0..3 => format!("{{{}}}", statements(rng)),
        3..14 => format!("{}{}", letter(rng, "eeabqccCCyyy"), item(rng)),
        14..20 => format!("{}+{};", item(rng), item(rng)),
        _ => format!("{};", item(rng)),
    };
    (0..rng.usize(1..6)).map(|_| statement(rng)).collect()
}

fn damaged(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let mut text = statements(rng);
    for _ in 0..rng.usize(..4) {
        let at = rng.usize(..=text.len());
        let junk = if rng.u8(..20) == 0 { 50 } else { rng.usize(..3) };
        let junk: String = (0..junk).map(|_| letter(rng, "wwton;+(){}?!")).collect();
        text.replace_range(at..text.len().min(at + rng.usize(..2)), &junk);
    }
    text
}

#[test]
fn no_value_leaks_into_another_token_or_is_lost() {
    let scratch = Scratch::new();
    let (mut modules, mut calls) = (String::new(), String::new());
    for (at, form) in GROUPS.concat().into_iter().enumerate() {
        let ryacc = scratch.write("g.y", grammar(form)).command("ryacc");
        let flags: Vec<String> = form.split(' ').map(|it| format!("-D{it}")).collect();
        ryacc.args(flags).args(["g.y", &format!("-oform{at}.rs")]).run().clean();
        let has_groups = scratch.read(&format!("form{at}.rs")).contains("yy::apart");
        assert_eq!(has_groups, MANY_ACTIONS.contains(&form));
        modules += &format!("mod form{at};\n");
        calls += &format!("println!(\"{{}}\", form{at}::parse(line));");
    }
    let lines = "std::io::read_to_string(std::io::stdin()).unwrap().lines()";
    let main = format!("mod ledger;\n{modules}fn main() {{ for line in {lines} {{ {calls} }} }}");
    scratch.write("main.rs", main).write("ledger.rs", include_str!("support/ledger.rs"));
    scratch.rustc("main.rs", &["--edition=2024"]);

    let inputs: Vec<String> = rounds(400).map(damaged).collect();
    let program = scratch.command("./program").env("YYDEBUG", "0").time_limit(300);
    let output = program.input(inputs.join("\n") + "\n").run().clean().stdout;
    let mut lines = output.lines();
    let mut seen = vec![String::new(); GROUPS.len()];
    for input in &inputs {
        for (group, seen) in GROUPS.iter().zip(&mut seen) {
            let outcomes: Vec<&str> = lines.by_ref().take(group.len()).collect();
            assert!(outcomes.iter().all(|it| *it == outcomes[0]), "{input}: {outcomes:#?}");
            *seen += outcomes[0];
        }
    }
    for (group, seen) in GROUPS.iter().zip(&seen) {
        for event in
            ["syntax error", "raise", "accept", "aborted", "refused", "clear", "kept [0, 1"]
        {
            assert!(seen.matches(event).count() >= 5, "{group:?} has too little of {event}");
        }
        assert_eq!(seen.contains("stand-in"), group[0].contains("panic"), "{group:?}");
    }
}
