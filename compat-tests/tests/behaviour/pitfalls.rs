//! Kinds of fault that other generators have had.

use std::cell::Cell;

use compat_tests::Scratch;
use rlex::runtime::automaton::{Automaton, Rule, Split, State};
use rlex::runtime::input::Input;
use rlex::runtime::scanner::Scanner;
use rlex::runtime::scanner::matching::END;
use shared::{Diagnostics, Sources};

use crate::{prints, program};

#[test]
fn longest_match_falls_back_to_the_last_match_and_never_takes_nothing() {
    let scanner = r#"%option main
%%
x|y|[xy]*z     print!("<{yytext}>");
=|=>|=>>>      print!("<{yytext}>");
k*             print!("<{yytext}>");
m*/n           print!("<{yytext}>");
^$             print!("<blank>");
p+q*/q+r       print!("<{yytext}>");
"#;
    prints(
        &program("", scanner),
        &[
            ("xyx", "<x><y><x>"),
            ("xyxz", "<xyxz>"),
            ("=>>", "<=>>>"),
            ("akka", "a<kk>a"),
            ("mmn", "<mm><>n"),
            ("a\n\nb", "a\n<blank>\nb"),
            // flex calls this trailing context dangerous, and cuts in the wrong place.
            ("ppqqr", "<ppq>qr"),
        ],
    );
}

#[test]
fn a_match_may_end_inside_a_loop_and_go_on() {
    let scanner =
        "%option main yylineno\n%%\n[a-z]*x print!(\"<{yytext}:{yylineno}>\");\n-\\n yymore();";
    prints(&program("", scanner), &[("axbxcc x", "<axbx:1>cc <x:1>"), ("-\n?x", "-\n?<x:2>")]);
}

#[test]
fn lines_and_anchors_are_right_after_text_is_given_back() {
    let scanner = r#"%option main yylineno
%%
t/\n+x     print!("t{yylineno} ");
l\n\n      { yyless(1); print!("l{yylineno} "); }
u\n        { unput('\n'); print!("u{yylineno} "); }
r\n\n      { print!("r{yylineno} "); REJECT; }
r          print!("R{yylineno} ");
i          { input(); print!("i{yylineno} "); }
m\n        yymore();
"-\nx"     yyless(2);
"+x\n"     yyless(1);
^x         print!("^x{yylineno} ");
x          print!("x{yylineno} ");
\n         ;
"#;
    prints(
        &program("", scanner),
        &[
            ("t\n\nx", "t1 ^x3 "),
            ("l\n\nx", "l1 ^x3 "),
            ("u\nx", "u1 ^x2 "),
            ("r\n\nx", "r3 R1 ^x3 "),
            ("i\nx", "i2 ^x2 "),
            ("m\nx", "^x2 "),
            ("-\nx", "^x2 "),
            ("+x\nx", "x1 ^x2 "),
        ],
    );
}

const BACKING_UP: &str = r#"%%
a|a*b          return 1;
(cd)*e|c|d     return 1;
\"[^"]*\"|.    return 1;
"/*"([^*]|\*+[^*/])*\*+"/"  return 1;
f/f*g          return 1;
h+i|h/h        return 1;
"#;

/// What to repeat, and what to end with, so that every byte is a token found by backing up.
const WORST_INPUTS: [(&str, &str); 5] = [("a", ""), ("cd", ""), ("/* ", ""), ("f", "g"), ("h", "")];

/// Counts the steps that the run-time code takes in an automaton.
struct Counting<A>(A, Cell<usize>);

impl<A: Automaton> Automaton for Counting<A> {
    fn start(&self, index: usize) -> State {
        self.0.start(index)
    }

    fn next(&self, state: State, byte: u8) -> State {
        self.1.set(self.1.get() + 1);
        self.0.next(state, byte)
    }

    fn accepts(&self, state: State, rank: usize) -> Option<Rule> {
        self.0.accepts(state, rank)
    }

    fn split(&self, rule: Rule) -> Split {
        self.0.split(rule)
    }
}

#[test]
fn ten_times_the_input_takes_ten_times_the_steps_where_longest_match_backs_up_far() {
    let (mut sources, diagnostics) = (Sources::new(), &mut Diagnostics::new());
    let file = sources.add("s.l", BACKING_UP.as_bytes()).unwrap();
    let spec = rlex::read::read(&sources, file, &Default::default(), diagnostics);
    let analysis = rlex::analysis::analyse(&sources, &spec, diagnostics).unwrap();
    let automaton = Counting(analysis.automaton, Cell::new(0));
    for (unit, end) in WORST_INPUTS {
        let [short, long] = [1000, 10_000].map(|count| {
            let text = unit.repeat(count) + end;
            let mut scanner: Scanner = Scanner::yy_new(Input::of_slice(text.as_bytes()), 1);
            let tokens = (0..).take_while(|_| scanner.yy_match(&automaton) != END).count();
            assert_eq!(tokens, text.len());
            automaton.1.take()
        });
        assert!(long < 12 * short, "{unit}: {short} steps, then {long}");
    }
}

/// Direct code cannot be counted; but these inputs would take a naive scanner 10^11 steps.
#[test]
fn generated_scanners_back_up_in_linear_time_and_others_do_not_pay_for_it() {
    let main = format!(
        "%%\nfn main() {{ for (unit, end) in {WORST_INPUTS:?} {{
            let text = unit.repeat(200_000 / unit.len()) + end;
            assert_eq!(Scanner::from_bytes(text.as_bytes()).tokens().count(), text.len());
            assert_eq!(Scanner::new(text.as_bytes()).tokens().count(), text.len());
        }} }}"
    );
    let folder = program("", &format!("{BACKING_UP}{main}"));
    prints(&folder, &[("", "")]);
    assert!(folder.read("lex_yy.rs").contains("struct Memo"));
    folder.write("s.l", "%%\n[0-9]+(\\.[0-9]+)?|=|=>>> ;").rlex(&["s.l"]).clean();
    assert!(!folder.read("lex_yy.rs").contains("struct Memo"));
}

const NESTING: &str = r#"
%%
s : 'x' { $$ = 0; } | '(' s ')' { $$ = $2 + 1; } ;
%%
fn yyerror(_: &SyntaxError) {}
fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let parse = move || {
        let mut bytes = text.bytes();
        yyparse(|_: &mut YYSTYPE| Token::from(bytes.next().unwrap_or(0))).map_err(|error| error.to_string())
    };
    let small_stack = std::thread::Builder::new().stack_size(128 << 10);
    print!("{:?}", small_stack.spawn(parse).unwrap().join().unwrap());
}"#;

#[test]
fn a_million_parentheses_parse_and_the_depth_limit_is_an_error_value() {
    let nested = |depth: usize| "(".repeat(depth) + "x" + &")".repeat(depth);
    prints(
        &program(NESTING, ""),
        &[(&nested(1_000_000), "Ok(1000000)"), (&"(".repeat(1_000_000), "Err(\"syntax error\")")],
    );
    prints(
        &program(&format!("%define parse.max-depth 100\n{NESTING}"), ""),
        &[(&nested(90), "Ok(90)"), (&nested(101), "Err(\"the input is nested too deeply\")")],
    );
}

#[test]
fn a_nonterminal_that_derives_itself_is_diagnosed_and_its_parser_ends() {
    let folder = Scratch::new();
    let grammars = [
        // Loops in place; grows its stack in a loop; grows it without deriving itself.
        "%start s\n%%\na : b | 'x' ; b : a ; s : a ;",
        "%start s\n%%\ne : ; l : e l | ; s : l 'x' ;",
        "%define parse.max-depth 5000\n%start s\n%%\ne : ; l : e l 'x' | ; s : l 'x' ;",
    ];
    let mut main = String::new();
    for (at, grammar) in grammars.into_iter().enumerate() {
        folder.write("g.y", format!("{grammar}\n%%\nfn yyerror(_: &SyntaxError) {{}}"));
        let warnings = folder.ryacc(&["g.y", "-o", &format!("g{at}.rs")]).ok().stderr;
        assert_eq!(warnings.contains("derives itself"), at < 2, "{warnings}");
        main += &format!("mod g{at};");
    }
    main += "macro_rules! parse { ($($g:ident)*) => {$(
            let mut bytes = \"x\".bytes();
            print!(\"{:?} \", $g::yyparse(|_: &mut i32| bytes.next().unwrap_or(0).into()));
        )*} }
        fn main() { parse!(g0 g1 g2); }";
    folder.write("main.rs", main).rustc("main.rs", &[]);
    prints(&folder, &[("", "Err(Endless) Err(Endless) Err(TooDeep) ")]);
}
