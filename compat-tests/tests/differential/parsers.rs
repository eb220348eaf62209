//! Generated parsers read tokens, run actions and report errors in the order that bison's do.
//!
//! For each input both write one line of words: `t97` for a token read, `r3(..)` for an action and
//! its arguments, `!` for `yyerrok` and its kin, `e97[..]` for an error with the expected tokens,
//! and `=0` for the result.

use compat_tests::{Scratch, have, rounds};
use fastrand::Rng;

use crate::grammar::{Grammar, Language};
use crate::{FORMS, assert_same, one_in};

const GRAMMARS: usize = 14;
const INPUTS: usize = 150;

#[test]
fn random_grammars_parse_as_bisons_do() {
    if have(&["bison", "gcc"]) {
        rounds(2).for_each(round);
    }
}

struct Case {
    name: String,
    /// Whether our parsers are asked for `parse.lac full`.
    lac: bool,
    inputs: String,
}

fn round(seed: u64) {
    let (folder, mut random) = (Scratch::new(), Rng::with_seed(seed));
    folder.write("run.h", include_str!("support/run.h"));
    let mut cases = Vec::new();
    while cases.len() < GRAMMARS {
        cases.extend(generate(&folder, &mut random, format!("g{}", cases.len())));
    }
    let modules: Vec<String> =
        cases.iter().flat_map(|case| FORMS.map(|form| format!("{}_{form}", case.name))).collect();
    let main = format!("{}programs!({});", include_str!("support/parse.rs"), modules.join(" "));
    folder.write("main.rs", main).rustc("main.rs", &[]);

    let (mut accepted, mut exact_lists) = (0, 0);
    for case in &cases {
        let (plain, lac) = (bison(&folder, case, "none"), bison(&folder, case, "full"));
        accepted += plain.lines().filter(|log| !log.contains('e') && log.ends_with("=0")).count();
        for form in FORMS {
            let module = format!("{}_{form}", case.name);
            let program = folder.command("./program").args([&module]).input(&case.inputs);
            let ours = program.time_limit(60).run().clean().stdout;
            assert_eq!(ours.lines().count(), INPUTS);
            let logs = ours.lines().zip(plain.lines().zip(lac.lines()));
            for ((ours, (plain, lac)), input) in logs.zip(case.inputs.lines()) {
                let what = format!("seed {seed}, {module}, input {input}");
                // Where trial reductions never end, bison runs out of memory and we drop the token.
                let lac = Some(lac).filter(|lac| !lac.contains("deep"));
                let Some(theirs) = (if case.lac { lac } else { Some(plain) }) else { continue };
                assert_same(&without_lists(ours), &without_lists(theirs), &what);
                if let Some((ours, exact)) = first_error(ours).zip(lac.and_then(first_error)) {
                    assert_same(&ours, &exact, &what);
                    exact_lists += 1;
                }
            }
        }
    }
    assert!(accepted > INPUTS && exact_lists > INPUTS, "the inputs are too one-sided");
}

/// Writes a grammar in both languages and runs ryacc. Gives none for a cyclic grammar, on which
/// bison's parser may never end.
fn generate(folder: &Scratch, random: &mut Rng, name: String) -> Option<Case> {
    let (mut grammar, lac) = (Grammar::new(random), one_in(random, 7));
    grammar.shows_count = !lac;
    let spec = format!("{name}.y");
    folder.write(&spec, grammar.program(Language::Rust));
    folder.write(&format!("{name}_c.y"), grammar.program(Language::C));
    for form in FORMS {
        let flags = [format!("-Dparse.code={form}"), format!("-o{name}_{form}.rs")];
        let ryacc = folder.command("ryacc").args(["-Wnone,other", &spec]).args(flags);
        if ryacc
            .args(lac.then_some("-Dparse.lac=full"))
            .run()
            .ok()
            .stderr
            .contains("derives itself")
        {
            return None;
        }
    }
    let line =
        |_| grammar.input(random).iter().map(|token| format!("{token} ")).collect::<String>();
    let inputs = (0..INPUTS).map(line).map(|line| line + "0\n").collect();
    Some(Case { name, lac, inputs })
}

fn bison(folder: &Scratch, case: &Case, lac: &str) -> String {
    let args = [format!("{}_c.y", case.name), format!("-Dparse.lac={lac}")];
    folder.command("bison").args(["-Wnone", "-o", "peer.c"]).args(args).run().ok();
    folder.command("gcc").args(["-w", "-o", "peer", "peer.c"]).run().ok();
    let logs = folder.command("./peer").input(&case.inputs).time_limit(60).run().clean().stdout;
    assert_eq!(logs.lines().count(), INPUTS);
    logs
}

/// Without lookahead correction, bison's lists of expected tokens are not exact.
fn without_lists(log: &str) -> String {
    log.split(' ').filter_map(|word| word.split('[').next()).collect::<Vec<_>>().join(" ")
}

/// The tokens up to the first error, and that error; unless an action has steered the parser.
fn first_error(log: &str) -> Option<String> {
    let end = log.find(']')?;
    let words = log[..end].split(' ').filter(|word| !word.starts_with('r'));
    Some(words.collect::<Vec<_>>().join(" ")).filter(|words| !words.contains('!'))
}
