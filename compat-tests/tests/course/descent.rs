//! A recursive-descent parser does what the LALR(1) parser of the same grammar does.

use compat_tests::{Scratch, rounds, testdata};

/// A folder with `./program` built from `files`, of which the first is the grammar.
fn build(files: &[(&str, &str)], flags: &[&str], edition: &str) -> Scratch {
    let scratch = Scratch::new();
    files.iter().for_each(|(name, text)| _ = scratch.write(name, text));
    scratch.ryacc(&[&[files[0].0], flags].concat()).clean();
    files[1..].iter().for_each(|(name, _)| _ = scratch.rlex(&[name]).clean());
    scratch.rustc("y_tab.rs", &["--edition", edition]);
    scratch
}

const DESCENT: &str = "-Dparse.method=descent";

#[test]
fn micro_agrees_with_its_lalr_parser() {
    let folder = Scratch::copy_of(testdata("micro-descent"));
    let (grammar, scanner) = (folder.read("micro.y"), folder.read("micro.l"));
    let files = [("micro.y", grammar.as_str()), ("micro.l", scanner.as_str())];
    let (descent, lalr) =
        (build(&files, &[], "2015"), build(&files, &["-Dparse.method=lr"], "2015"));
    let recogniser = Scratch::copy_of(testdata("micro"));
    recogniser.build(&["micro.y", "micro.l"]);
    assert_eq!(descent.read("y_tab.rs").matches("fn yy_parse_").count(), 12);
    assert_eq!(descent.run(folder.read("input.txt")).clean().stdout, folder.read("expected.txt"));

    let mistakes = descent.run(folder.read("mistakes.txt")).exits(1).stderr;
    assert_eq!(mistakes, folder.read("mistakes.expected.txt"));

    let program =
        "begin read ( a , b , c ) ; x := a - ( b + 1 ) - c ; write ( x , ( 2 ) , a + b ) ; end";
    let words: Vec<&str> = program.split(' ').collect();
    let mut accepted = 0;
    for seed in rounds(100) {
        let (mut random, mut input) = (fastrand::Rng::with_seed(seed), words.clone());
        let (at, other) = (random.usize(..words.len()), words[random.usize(..words.len())]);
        input.splice(at..at + random.usize(..2), random.bool().then_some(other));
        let input = input.join(" ");
        let [one, other, plain] = [&descent, &lalr, &recogniser].map(|parser| parser.run(&input));
        assert_eq!(
            (one.code, &one.stdout, &one.stderr),
            (other.code, &other.stdout, &other.stderr),
            "{input}"
        );
        assert_eq!((one.code, &one.stderr), (plain.code, &plain.stderr), "{input}");
        accepted += usize::from(one.code == Some(0));
    }
    assert!(accepted > 10);
}

#[test]
fn actions_mean_the_same_and_depth_is_an_error_value() {
    let files = [("g.y", include_str!("features.y"))];
    let (descent, lalr) = (build(&files, &[DESCENT], "2024"), build(&files, &[], "2021"));
    let inputs = "9-3-2;(1+2)-(4-1);\n[a,b,,c][]\n<12>{1;{}}\n1;=a\n1;A2;\n1;B\nE1;2;\n1;2;R\n1++2;3;\n\
        1;);2;\n{1;]]2;3;}4;\n(1;;2;\n1+!;2;\n1+\n{1;\n\n";
    let printed = descent.run(inputs).clean().stdout;
    assert_eq!(printed, lalr.run(inputs).clean().stdout);
    // Here the LALR parser ends the list by default before it sees the error; this one does not.
    insta::assert_snapshot!(printed + &descent.run("1;}2;3;").clean().stdout);

    let nested = |open: &str, inside: &str, close: &str, depth| {
        format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
    };
    let result = |parser: &Scratch, input: String| {
        parser.run(input).clean().stdout.split(" [").next().unwrap().to_owned()
    };
    let too_deep = "Err(\"the input is nested too deeply\")";
    assert_eq!(result(&descent, nested("(", "1", ")", 1000) + ";"), "Ok(1)");
    assert_eq!(result(&descent, nested("(", "1", ")", 1_000_000) + ";"), too_deep);
    assert_eq!(
        result(&descent, nested("{", "", "}", 1_000_000)),
        too_deep,
        "on a thread of its own"
    );
    assert_eq!(
        result(&descent, format!("1{};{}", "+1".repeat(100_000), "{}".repeat(100_000))),
        "Ok(100001)"
    );

    let limited = build(&files, &[DESCENT, "-Dparse.max-depth=50"], "2015");
    assert_eq!(
        [10, 30].map(|depth| result(&limited, nested("(", "1", ")", depth) + ";")),
        ["Ok(1)", too_deep]
    );
}

/// Rules whose actions mix all that they can see into their value.
fn random_rules(random: &mut fastrand::Rng) -> String {
    let heads = &["s", "t", "u"][..random.usize(2..=3)];
    let mut rules = String::new();
    for head in heads {
        for alternative in 0..random.usize(1..4) {
            let (mut body, mut length) = (String::new(), 0);
            let action = |length: usize, random: &mut fastrand::Rng| {
                let values: Vec<String> =
                    (random.i32(-1..=1)..=length as i32).map(|at| format!("${at}")).collect();
                format!(
                    " {{ $$ = super::mix(&[{}, @$.start as i32, {}]); }}",
                    random.u8(..),
                    values.join(", ")
                )
            };
            // Most random grammars are not LL(1); these habits make it likelier.
            for at in 0..random.usize(usize::from(alternative != 1)..4) {
                body += &match random.u8(..10) {
                    _ if at == 0 && random.bool() => format!(" '{}'", ['a', 'b', 'c'][alternative]),
                    0..4 => format!(" '{}'", random.char('a'..='d')),
                    4 if at > 0 => action(length, random) + " 'd'",
                    5 | 6 if at > 0 && alternative != 1 => format!(" {head}"),
                    _ => format!(" {}", heads[random.usize(..heads.len())]),
                };
                length += if body.ends_with("} 'd'") { 2 } else { 1 };
            }
            let last = if random.u8(..4) > 0 { action(length, random) } else { String::new() };
            rules += &format!("{head}:{body}{last};\n");
        }
    }
    rules
}

const RANDOM_EPILOGUE: &str = "%%
fn yyerror(_: &SyntaxError) {}
struct Text<'a>(&'a [u8], usize);
impl Lexer for Text<'_> {
    fn yylex(&mut self, yylval: &mut i32) -> Token {
        self.1 += 1;
        *yylval = self.1 as i32;
        Token::from(self.0.get(self.1 - 1).copied().unwrap_or(0))
    }
    fn location(&self) -> YYLTYPE { YYLTYPE { start: self.1, end: self.1 + 1, ..YYLTYPE::default() } }
}
pub fn parse(text: &[u8]) -> Result<i32, String> { yyparse(Text(text, 0)).map_err(|error| format!(\"{error:?}\")) }";

#[test]
fn random_ll1_grammars_agree_on_values_errors_and_expected_tokens() {
    const GRAMMARS: usize = 6;
    for seed in rounds(1) {
        let (scratch, mut random) = (Scratch::new(), fastrand::Rng::with_seed(seed));
        let (mut modules, mut pairs) = (String::new(), Vec::new());
        while pairs.len() < GRAMMARS {
            let (rules, at) = (random_rules(&mut random), pairs.len());
            scratch.write(&format!("g{at}.y"), format!("%%\n{rules}{RANDOM_EPILOGUE}"));
            let generates = |method: &str| {
                let flags = [
                    format!("g{at}.y"),
                    format!("-Dparse.method={method}"),
                    format!("-o{method}{at}.rs"),
                ];
                scratch.command("ryacc").args(flags).args(["-Werror"]).run().code == Some(0)
            };
            let is_connected = ["t", "u"].iter().all(|name| {
                rules.contains(&format!("{name}:"))
                    == rules.lines().any(|rule| {
                        !rule.starts_with(name) && rule.split([' ', ';']).any(|word| word == *name)
                    })
            });
            if rules.lines().count() > 3 && is_connected && generates("descent") && generates("lr")
            {
                modules += &format!("mod descent{at}; mod lr{at};\n");
                pairs.push(format!("(descent{at}::parse, lr{at}::parse)"));
            }
        }
        let main = "
            type Parse = fn(&[u8]) -> Result<i32, String>;
            fn mix(values: &[i32]) -> i32 { values.iter().fold(7, |all, &one| all.wrapping_mul(31).wrapping_add(one)) }
            fn main() {
                let mut accepted = 0;
                for (grammar, (descent, lr)) in PAIRS.iter().enumerate() {
                    for (length, code) in (0..6).flat_map(|length| (0..1 << (2 * length)).map(move |code| (length, code))) {
                        let text: Vec<u8> = (0..length).map(|at| b'a' + (code >> (2 * at) & 3) as u8).collect();
                        assert_eq!(descent(&text), lr(&text), \"g{grammar}.y on {}\", text.escape_ascii());
                        accepted += usize::from(lr(&text).is_ok());
                    }
                }
                assert!(accepted >= PAIRS.len());
            }";
        scratch.write(
            "main.rs",
            format!("{modules}const PAIRS: &[(Parse, Parse)] = &[{}];{main}", pairs.join(", ")),
        );
        scratch.rustc("main.rs", &["--edition", "2021"]).run("").clean();
    }
}

const DANGLING_ELSE: &str = "%%\nstatement: 'i' statement { print!(\"<\"); } else_part { print!(\">\"); } | 'x';
else_part: 'e' statement { print!(\"e\"); } | %empty;\n%%
fn main() { let mut text = \"iixex\".bytes(); yyparse(|_: &mut i32| Token::from(text.next().unwrap_or(0))).unwrap(); }";

#[test]
fn an_expected_conflict_goes_to_the_rule_that_reads_the_token() {
    let parser = build(&[("g.y", &format!("%expect 1\n{DANGLING_ELSE}"))], &[DESCENT], "2018");
    assert_eq!(parser.run("").clean().stdout, "<e><>");
}

#[test]
fn what_is_not_ll1_is_refused_with_a_rewrite() {
    let scratch = Scratch::new();
    let refusal =
        |grammar: &str| scratch.write("g.y", grammar).ryacc(&["g.y", DESCENT]).exits(1).stderr;
    let grammars = [
        "%token NUM\n%%\nsum: sum '+' NUM\n   | NUM;",
        "%token NUM\n%%\nsum: sum '+' sum | NUM;",
        "%token ID\n%%\nstatement: ID '=' ID | ID '(' ')';",
        "%token ID\n%%\nstatement: call | ID '=' ID;\ncall: ID '(' ')';",
        DANGLING_ELSE,
        "%define parse.recover panic\n%%\nblock: '{' error '}';",
    ];
    insta::assert_snapshot!(grammars.map(refusal).concat());
    assert_eq!(scratch.files(), ["g.y"]);
}
