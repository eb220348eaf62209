//! Damaged specs go through the readers, the generators and the reports without a panic.
//!
//! `COMPAT_ROUNDS` makes this a fuzzer.

use compat_tests::{rounds, testdata};
use fastrand::Rng;
use rlex::driver::Loaded;
use rlex::link::Grammar;
use ryacc::driver::Goal;
use shared::{Diagnostics, Sources};

use crate::{dialect_bison, dialect_flex};

/// Pieces of both languages and of their code, separated by blanks.
const FRAGMENTS: &str = r##"%% %{ %} { } ( ) [ ] < > " ' \ / /* */ // | ; : , = - ^ $ * + ? . @ % # ! _ 0 9999999999
    é “ ’ 😀 r#" b' '\ {0} {2,} {3,1} {-} {+} {D} {é} (?i: (?x: (?# [^ [:alpha:] [: \x \0 \777 \u{ \p{ \p{L} \p{é <<EOF>> <*> <A>
    $$ $0 $1 $-1 $9 $<t> $<i32>$ $<>1 $[ $x @$ @1 @0 [x] <> <i32> <é> error YYEOF YYerror YYUNDEF '\0' "s" _("
    %token %type %nterm %left %prec %empty %start %union %param %define %code %printer %initial-action %expect
    %debug %locations api.value.type parse.recover repair parse.lac lr.type ielr
    %option %x %s %top %grammar %user-action unicode lex-compat caseless yylineno nodefault prefix=
    return match if else => fn let macro_rules! || BEGIN REJECT ECHO yytext yylval yyout yylloc write!(yyout,
    yy_push_state( yyerror( yychar= yylineno+= "{yytext}" YYACCEPT YYERROR input( :: .."##;

fn mutate(random: &mut Rng, seeds: &[String]) -> Vec<u8> {
    let fragments: Vec<&str> = FRAGMENTS.split_whitespace().chain([" ", "\n", "\u{A0}"]).collect();
    let mut text = random.choice(seeds).unwrap().clone().into_bytes();
    for _ in 0..*random.choice(&[1, 1, 1, 2, 2, 3, 8]).unwrap() {
        let mut at = random.usize(..=text.len());
        // Damage between words leaves more specs readable, so that later stages see them.
        if random.bool() {
            at += text[at..].iter().position(u8::is_ascii_whitespace).unwrap_or(0);
        }
        let end = text.len().min(at + random.usize(1..30));
        let fragment = |random: &mut Rng| *random.choice(&fragments).unwrap();
        let (removed, added): (_, Vec<u8>) = match random.u8(..20) {
            0..3 => (at..end, Vec::new()),
            3 => (at..text.len(), Vec::new()),
            4 => (at..end.min(at + 1), vec![random.u8(..)]),
            5 => (at..at, text[at..end].repeat(random.usize(1..4))),
            6..9 => {
                let lines: Vec<&str> = random.choice(seeds).unwrap().lines().collect();
                let at = at + text[at..].iter().position(|&byte| byte == b'\n').unwrap_or(0);
                (at..at, format!("\n{}", random.choice(lines).unwrap()).into())
            }
            9 | 10 => (at..end, fragment(random).into()),
            11..15 => (at..at, format!(" {} {} ", fragment(random), fragment(random)).into()),
            _ => (at..at, fragment(random).into()),
        };
        text.splice(removed, added);
    }
    text
}

fn read(paths: &[&str]) -> Vec<String> {
    let bytes = |path: &&str| std::fs::read(testdata(&format!("cases/{path}"))).unwrap();
    paths.iter().map(|path| String::from_utf8(bytes(path)).unwrap()).collect()
}

/// Runs `tool` on mutants. It tells whether it made a program, and otherwise must report an error.
fn survive(seeds: &[String], count: u64, tool: fn(&mut Sources, &[u8], &mut Diagnostics) -> bool) {
    let mut generated = 0;
    for seed in rounds(count) {
        let text = mutate(&mut Rng::with_seed(seed), seeds);
        let outcome = std::panic::catch_unwind(|| {
            let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
            let made = tool(&mut sources, &text, &mut diagnostics);
            let report = shared::report::plain(&sources, &diagnostics);
            assert!(made || report.contains("error"), "a failure without a message");
            made
        });
        let made =
            outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{}", String::from_utf8_lossy(&text)));
        generated += u64::from(made);
    }
    assert!(generated > count / 20, "only {generated} mutants reached the generator");
}

#[test]
fn mutated_grammars_give_a_parser_or_an_error() {
    let mut seeds = read(&["calc/calc.y", "ast/ast.y", "handlex/handlex.y", "calc/classic/calc.y"]);
    seeds.extend_from_within(..3);
    seeds.extend(dialect_bison::GRAMMARS.map(|(text, _)| text.to_owned()));
    survive(&seeds, 1500, |sources, text, diagnostics| {
        let Some(file) = diagnostics.take(sources.add("g.y", text)) else { return false };
        let Some(yacc) = grammar::read::yacc(sources, file, &[], diagnostics) else { return false };
        let goal = if text.len().is_multiple_of(4) { Goal::Strip } else { Goal::Generate };
        // Explaining conflicts is slow, and has tests of its own.
        let flags = ["none".parse().unwrap()];
        let output = ryacc::driver::run(sources, &yacc, goal, &flags, diagnostics);
        output.is_some_and(|output| {
            !grammar::y_output::states(&output.analysis).is_empty() && output.parser.is_some()
        })
    });
}

#[test]
fn mutated_scanners_give_a_scanner_or_an_error() {
    let mut seeds = read(&["calc/calc.l", "count/count.l", "scan/scan.l", "scan/classic/scan.l"]);
    seeds.push(dialect_flex::ODDITIES.replace('@', "return "));
    seeds
        .push("%option unicode\nD [à-ü]\n%%\n{D}+/\\p{Ogham}$ write!(yyout, \"{yytext}\");".into());
    survive(&seeds, 700, |sources, text, diagnostics| {
        let Some(file) = diagnostics.take(sources.add("s.l", text)) else { return false };
        let spec = rlex::read::read(sources, file, &Default::default(), diagnostics);
        let grammar = spec.grammar.as_ref().and_then(|_| {
            let file = sources.add("calc.y", read(&["calc/calc.y"])[0].as_bytes()).unwrap();
            Grammar::read(sources, file, diagnostics)
        });
        !diagnostics.has_errors()
            && Loaded { spec, grammar }.generate(sources, diagnostics).is_some()
    });
}
