//! Random specs, run by the run-time code without rustc, against the programs of flex and bison.

use std::io::Write;

use compat_tests::{Scratch, have, rounds};
use fastrand::Rng;
use rlex::automaton::Automaton;
use rlex::interpret::Interpreter;
use rlex::read::Options;
use rlex::runtime::input::Input;
use rlex::runtime::stream::Boxed;
use shared::{Diagnostics, Id, Sources};

use crate::pattern::Alphabet;
use crate::pieces::{Pieces, SIZES};
use crate::scanner::{OWN_END, Scanner, Step, TOKEN};
use crate::scanners::build_twin;
use crate::{Tally, assert_same_bytes, direct_plan};

const LENGTHS: [usize; 8] = [0, 1, 3, 10, 20, 40, 200, 2000];

#[test]
fn random_scanners_give_flexs_tokens() {
    if !have(&["flex", "gcc"]) {
        return;
    }
    let tally = Tally::of(rounds(40), |seed, tally| {
        let (folder, random) = (Scratch::new(), &mut Rng::with_seed(seed));
        let scanner = Scanner::new(random, false);
        if build_twin(&folder, &scanner, "s").is_none() {
            return tally.add("specs that flex mistrusts or finds too large", 1);
        }
        let inputs = LENGTHS.map(|length| scanner.input(random, length));
        let files = LENGTHS.map(|length| format!("{length}.txt"));
        files.iter().zip(&inputs).for_each(|(file, input)| _ = folder.write(file, input));
        let expected = folder.command("./peer").args(&files).time_limit(60).run().clean().bytes;

        let (mut sources, diagnostics) = (Sources::new(), &mut Diagnostics::new());
        let file = sources.add("s.l", scanner.in_rust().as_bytes()).unwrap();
        let spec = rlex::read::read(&sources, file, &Options::default(), diagnostics);
        assert!(!diagnostics.has_errors(), "seed {seed}: {diagnostics:?}");
        let analysis = rlex::analysis::analyse(&sources, &spec, diagnostics).unwrap();
        for sizes in SIZES {
            let run = |text: &Vec<u8>| match sizes {
                [] => scan(&scanner, &analysis.automaton, Input::of_slice(text)),
                _ => {
                    let reader = Pieces(text, sizes.iter().cycle());
                    scan(&scanner, &analysis.automaton, Input::of_reader(reader))
                }
            };
            let ours: Vec<u8> = inputs.iter().flat_map(run).collect();
            assert_same_bytes(&ours, &expected, &format!("seed {seed}, in pieces of {sizes:?}"));
        }
        let answers = direct_plan::check(&scanner, &analysis, &inputs[LENGTHS.len() - 1], random);
        tally.add("tokens that the plan for direct code gave", answers);
        tally.add("scanners compared", 1);
        tally.add("of them with `unicode`", usize::from(scanner.alphabet == Alphabet::Unicode));
    });
    let (scanners, answers) =
        (tally["scanners compared"], tally["tokens that the plan for direct code gave"]);
    assert!(scanners >= 30 && answers >= 50 * scanners, "the specs are too tame");
}

/// What the generated scanner of `spec` would print.
fn scan<'a>(spec: &Scanner, automaton: &'a Automaton, input: Input<'a, Boxed<'a>>) -> Vec<u8> {
    let (mut interpreter, mut out) = (Interpreter::of_input(automaton, input), Vec::new());
    while let Some(rule) = interpreter.next_rule() {
        let (number, steps) = spec.action(rule.index()).unwrap_or((0, &[Step::Echo]));
        for &step in steps {
            let scanner = &mut interpreter.scanner;
            match step {
                Step::Show => {
                    let line = if spec.counts_lines { scanner.yylineno() } else { 0 };
                    write!(out, "<{number}@{line} ").unwrap();
                    out.extend([&scanner.yytext()[..], b">"].concat());
                }
                Step::Echo => out.extend(scanner.yytext().iter()),
                Step::Return => write!(out, "({TOKEN})").unwrap(),
                Step::Begin(condition) => scanner.begin(condition),
                Step::Reject => interpreter.reject(rule),
                Step::More => scanner.yymore(),
                Step::Less => scanner.yyless(scanner.yyleng().div_ceil(2)),
                Step::Unput if scanner.yyleng() > 2 => {
                    b"a\n".iter().for_each(|&byte| scanner.unput(byte))
                }
                Step::Swap if scanner.input() == b'a' => scanner.unput('b'),
                Step::Unput | Step::Swap => {}
                Step::Skip => while scanner.input() > b' ' {},
                Step::Give(_) => unreachable!("only generated scanners have a grammar"),
            }
        }
    }
    let last = if interpreter.scanner.yy_start() == OWN_END.0 { OWN_END.1 } else { 0 };
    writeln!(out, "({last})").unwrap();
    out
}
