//! `parse.recover`, in parsers that are generated and compiled for real.

mod closers;
mod values;

use compat_tests::{Scratch, testdata};

/// Each is a `-D`. All must behave alike.
const FORMS: [&str; 3] = ["parse.code=direct", "parse.code=tables", "parse.trace"];

/// What the parser makes of each input.
fn transcript(grammar: &str, recover: &str, inputs: &[String]) -> Vec<String> {
    let scratch = Scratch::new();
    scratch.write("g.y", grammar);
    let (mut modules, mut calls) = (String::new(), String::new());
    for (at, form) in FORMS.iter().enumerate() {
        let (recover, file) = (format!("parse.recover={recover}"), format!("form{at}.rs"));
        scratch.ryacc(&["-D", form, "-D", &recover, "-o", &file, "g.y"]).clean();
        modules += &format!("mod form{at};\n");
        calls += &format!("println!(\"{{}}\", form{at}::parse(line));");
    }
    let main = format!(
        "{modules}fn main() {{
            for line in std::io::read_to_string(std::io::stdin()).unwrap().lines() {{ {calls} }}
        }}"
    );
    scratch.write("main.rs", main);
    scratch.rustc("main.rs", &["--edition=2024", "--emit=metadata"]).rustc("main.rs", &[]);

    let program = scratch.command("./program").env("YYDEBUG", "0");
    let output = program.input(inputs.join("\n") + "\n").run().clean();
    let lines: Vec<&str> = output.stdout.lines().collect();
    assert_eq!(lines.len(), inputs.len() * FORMS.len());
    let agreed = |(input, forms): (&String, &[&str])| {
        assert!(forms.iter().all(|form| *form == forms[0]), "{input}: {forms:#?}");
        forms[0].to_owned()
    };
    inputs.iter().zip(lines.chunks(FORMS.len())).map(agreed).collect()
}

/// Inputs with a known outcome, each with what it is there for.
fn cases() -> Vec<(&'static str, String)> {
    let long_junk = format!("a=1{};b=2;", "=".repeat(3000));
    let cases = [
        ("correct input is not read ahead", "#a;b=1."),
        ("nor is it once an error is past", "a=;b=2;c=3;#d;e=4."),
        ("values and text survive reading ahead", "a=1b=2;c=x+3;"),
        ("a stray token", "a=1);b=2;"),
        ("a missing operand", "a=1+;b=2;"),
        ("an unfinished input", "a=1;{b=(2"),
        ("a statement cannot be made up", "a=1;?)b=2;?"),
        ("an unknown token", "a=1%+2;"),
        ("the lexer's own error is not reported twice", "a=1~+2;"),
        ("the lexer fails at the error", "a=1$;"),
        ("the lexer fails after it", "a=1))$;"),
        ("an action drops the token that was counted on", "!!!!"),
        ("only the error token fits", "[]a=1;"),
        ("more junk than a repair may delete", &long_junk),
        ("long junk where only the error token fits", &format!("[{}]a=1;", "=".repeat(3000))),
    ];
    cases.map(|(why, input)| (why, input.to_owned())).into()
}

/// Gives the known cases as text. Random edits of a program must all be recovered from.
fn check(recover: &str) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mutant = |_| {
        let mut text = b"a=1;{b=(c+2)+d;?{e=f;}}g=3+(4);".to_vec();
        for _ in 0..rng.usize(1..=3) {
            let (at, byte) = (rng.usize(..text.len()), b"a1=;{}()+?"[rng.usize(..10)]);
            text.splice(at..at + rng.usize(..2), rng.bool().then_some(byte));
        }
        String::from_utf8(text).unwrap()
    };
    let cases = cases();
    let known = cases.iter().map(|(_, input)| input.clone());
    let inputs: Vec<String> = known.chain((0..200).map(mutant)).collect();
    let outcomes = transcript(include_str!("statements.y"), recover, &inputs);

    let random = inputs.iter().zip(&outcomes).skip(cases.len());
    random
        .clone()
        .for_each(|(input, outcome)| assert!(outcome.contains("Ok: "), "{input}: {outcome}"));
    assert!(random.filter(|(_, outcome)| outcome.contains("syntax error")).count() > 100);
    let show = |((why, input), outcome): (&(&str, String), &String)| {
        format!("{why}: {input:.24}\n    {}\n", outcome.replace(" | ", "\n    "))
    };
    cases.iter().zip(&outcomes).map(show).collect()
}

#[test]
fn repair() {
    insta::assert_snapshot!(check("repair"));
}

#[test]
fn panic_mode() {
    insta::assert_snapshot!(check("panic"));
}

#[test]
fn the_calculator_is_repaired_through_its_scanner() {
    let calc = Scratch::copy_of(testdata("cases/calc"));
    calc.write("calc.y", format!("%define parse.recover repair\n{}", calc.read("calc.y")));
    let output = calc.build(&["calc.y", "calc.l"]).run("x = (1 + 2\nx * * 4\n5 - 1)\n").clean();
    let expected = "line 1: syntax error, missing ')' near '\n'\n\
        line 2: syntax error, extra '*' near '*'\n12.00\n\
        line 3: syntax error, extra ')' near ')'\n4.00\n";
    assert_eq!(output.stdout, expected);
}
