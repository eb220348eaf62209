//! Random GLR grammars read tokens and run actions in the order that bison's parsers do.
//!
//! For each input both write one line: a letter for each token read, `3(..)` for an action with its
//! arguments and its place, `m` for a merge, and `=` with the outcome.

use std::collections::BTreeSet;

use compat_tests::{Scratch, have, rounds};
use fastrand::Rng;

use crate::random::Grammar;

const GRAMMARS: usize = 6;
const INPUTS: usize = 120;

const C: &str = r#"%glr-parser
%locations
%token 'a' 'b' 'c'
%{
#include <stdio.h>
#include <string.h>
static char line[99];
static int at;
static int yylex(void);
static void yyerror(const char *message) { printf("%s ", message); }
static int act(int rule, int sum, int first, int last) {
    printf("%d(%d,%d-%d) ", rule, sum, first, last);
    return (rule + 7 * sum) % 1009;
}
static int join(int one, int other) { printf("m "); return (one + other) % 1009; }
%}
%initial-action { @$.first_line = @$.last_line = 1; }
%%
RULES
%%
static int yylex(void) {
    int token = line[at] == '\n' ? 0 : line[at];
    yylval = ++at;
    yylloc.first_line = 10 * at;
    yylloc.last_line = 10 * at + 5;
    printf("%c ", token ? token : '$');
    return token;
}
int main(void) {
    for (; fgets(line, sizeof line, stdin); at = 0) printf("=%d\n", yyparse());
    return 0;
}
"#;

const RUST: &str = r#"%glr-parser
%token 'a' 'b' 'c'
%%
RULES
%%
fn yyerror(error: &SyntaxError) { print!("{error} "); }
fn act(rule: i32, sum: i32, first: usize, last: usize) -> i32 {
    print!("{rule}({sum},{first}-{last}) ");
    (rule + 7 * sum) % 1009
}
#[allow(dead_code)]
fn join(one: i32, other: i32) -> i32 { print!("m "); (one + other) % 1009 }
struct Input<'a>(&'a [u8], usize);
impl Lexer for Input<'_> {
    fn yylex(&mut self, yylval: &mut i32) -> Token {
        let token = self.0.get(self.1).copied();
        self.1 += 1;
        *yylval = self.1 as i32;
        print!("{} ", char::from(token.unwrap_or(b'$')));
        token.map_or(Token::YYEOF, Token::from)
    }
    fn location(&self) -> YYLTYPE {
        YYLTYPE { first_line: 10 * self.1, last_line: 10 * self.1 + 5, ..Default::default() }
    }
}
pub fn parse(line: &str) { println!("={}", i32::from(yyparse(Input(line.as_bytes(), 0)).is_err())); }
"#;

#[test]
fn random_glr_grammars_parse_as_bisons_do() {
    if have(&["bison", "gcc"]) {
        rounds(1).for_each(round);
    }
}

/// bison's parsers do not end on hidden left recursion.
fn is_beyond_bison(grammar: &Grammar) -> bool {
    let mut nullable = String::new();
    let mut reaches: Vec<(char, char, bool)> = Vec::new();
    for _ in 0..grammar.rules.len() {
        for (head, body) in &grammar.rules {
            let is_nullable = |part: &str| part.chars().all(|it| nullable.contains(it));
            for (at, symbol) in body.char_indices().filter(|&(at, _)| is_nullable(&body[..at])) {
                reaches.push((*head, symbol, at > 0));
            }
            if is_nullable(body) {
                nullable.push(*head);
            }
        }
    }
    for _ in 0..3 {
        reaches.sort_unstable();
        reaches.dedup();
        let onward = |&(from, via, hidden): &(char, char, bool)| {
            reaches.iter().filter(move |it| it.0 == via).map(move |it| (from, it.1, hidden || it.2))
        };
        let more = Vec::from_iter(reaches.iter().flat_map(onward));
        reaches.extend(more);
    }
    reaches.iter().any(|&(from, to, hidden)| from == to && hidden)
}

fn round(seed: u64) {
    let (folder, random) = (Scratch::new(), &mut Rng::with_seed(seed));
    let mut cases = Vec::new();
    while cases.len() < GRAMMARS {
        let name = format!("g{}", cases.len());
        let grammar = Grammar::new(random, cases.len() % 2 == 0);
        if is_beyond_bison(&grammar) {
            continue;
        }
        let (mut ranks, style) = (Vec::from_iter(1..=grammar.rules.len()), cases.len() % 4);
        random.shuffle(&mut ranks);
        let rules = grammar.text(|rule, body| {
            let sum = String::from_iter((1..=body.len()).map(|at| format!(" + {at} * ${at}")));
            let dprec =
                if style == 2 { String::new() } else { format!("%dprec {}", ranks[rule - 1]) };
            let settling = dprec + if style == 0 { "" } else { " %merge <join>" };
            format!("{settling} {{ $$ = act({rule}, 0{sum}, @$.first_line, @$.last_line); }}")
        });
        folder.write("g.y", RUST.replace("RULES", &rules));
        let form = ["direct", "tables"][cases.len() / 3 % 2];
        let method = ["lalr", "ielr", "canonical-lr"][cases.len() % 3];
        let method = format!("-Dlr.type={method}");
        let flags = [&format!("-Dparse.code={form}"), &method, "-o", &format!("{name}.rs"), "g.y"];
        let warnings = folder.command("ryacc").args(["-Wnone,other"]).args(flags).run().ok().stderr;
        // Nor do they end on a cyclic grammar; and one without conflicts would show nothing.
        if warnings.contains("derives itself")
            || folder.read(&format!("{name}.rs")).contains("&[u32]); 0]")
        {
            continue;
        }
        folder.write(&format!("{name}.y"), C.replace("RULES", &rules));
        let bison = ["-Wnone", &method, "-o", "peer.c", &format!("{name}.y")];
        folder.command("bison").args(bison).run().ok();
        folder.command("gcc").args(["-w", "-o", &name, "peer.c"]).run().ok();
        cases.push((name, String::from_iter((0..INPUTS).map(|_| grammar.input(random, 7) + "\n"))));
    }
    let arms =
        String::from_iter(cases.iter().map(|it| format!("\"{0}\" => {0}::parse(&line),", it.0)));
    let main = format!(
        "{}fn main() {{ for line in std::io::stdin().lines().map(Result::unwrap) {{
            match &*std::env::args().nth(1).unwrap() {{ {arms} _ => {{}} }}
        }} }}",
        String::from_iter(cases.iter().map(|it| format!("mod {};", it.0)))
    );
    folder.write("main.rs", main).rustc("main.rs", &[]);

    let (mut exact, mut merged) = (0, 0);
    for (name, inputs) in &cases {
        let ours = folder.command("./program").args([name]).input(inputs).run().clean().stdout;
        let theirs =
            folder.command(&format!("./{name}")).input(inputs).time_limit(60).run().clean().stdout;
        assert_eq!((ours.lines().count(), theirs.lines().count()), (INPUTS, INPUTS));
        for ((ours, theirs), input) in ours.lines().zip(theirs.lines()).zip(inputs.lines()) {
            let what = format!("seed {seed}, {name}, input {input}\n{ours}\n{theirs}");
            let reads =
                |log: &str| String::from_iter(log.split(' ').filter(|it| "abc$".contains(it)));
            assert_eq!(reads(ours), reads(theirs), "{what}");
            if theirs.ends_with("=1") {
                // Which stack is taken up again after an error is not specified.
                assert!(ours.ends_with("=1"), "{what}");
            } else if theirs.contains("m ") {
                // bison runs the actions of a shared phrase again for each stack that has it, and
                // can merge a reading late, so that it escapes `%dprec`.
                assert!(phrases(ours).is_subset(&phrases(theirs)), "{what}");
                merged += 1;
            } else {
                assert_eq!(ours, theirs, "{what}");
                exact += 1;
            }
        }
    }
    assert!(exact > INPUTS && merged > 10, "the inputs are too one-sided: {exact}, {merged}");
}

/// The rule and the place of each action, and the other words.
fn phrases(log: &str) -> BTreeSet<(&str, &str)> {
    let ends = |word| (str::split(word, '(').next().unwrap(), word.rsplit(',').next().unwrap());
    log.split(' ').map(ends).collect()
}
