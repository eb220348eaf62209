//! What grammars written for bison and older yaccs hold.

use compat_tests::{Scratch, have};

use crate::{prints, program};

/// Each with its numbers of rules, states and conflicts.
pub const GRAMMARS: [(&str, [usize; 4]); 16] = [
    ("%{\n/* %} */ char *s = \"%}\";\n%}\n%%\ns : 'a' ;", [1, 4, 0, 0]),
    ("%%\n%union { int n; };\n%token <n> A;\ns : A ;", [1, 4, 0, 0]),
    ("%%\ns : 'a' ; | 'b' ;; | t // why not\nt : 'c'\nu[x] : 'd'", [4, 7, 0, 0]),
    (
        "%term A\n%binary B\n%pure_parser\n%error_verbose\n%name-prefix=\"p\"\n%%\ns : A B ;",
        [1, 5, 0, 0],
    ),
    ("%token A, B\n%token C 0x101 \"c\"\n%%\ns : A B \"c\" C \"d\" ;", [1, 8, 0, 0]),
    ("%%\ns : '\\n' '\\'' '\\\\' '\\101' '\\x42' '\"' | 'A' ;", [2, 10, 0, 0]),
    ("%precedence 'a'\n%expect 1\n%%\ns : s 'a' s | 'b' ;", [2, 6, 1, 0]),
    ("%%\ns : a | b | c ; a : 'x' ; b : 'x' ; c : 'x' ;", [6, 7, 0, 2]),
    (
        "%nterm <int> s\n%define api.value.type union\n%%\ns : <int>{ $$ = 1; } 'a' { $$ = $1; } ;",
        [2, 5, 0, 0],
    ),
    ("%%\ns : 'a' | stuck ; stuck : stuck 'b' ; unused : 'c' ;", [1, 4, 0, 0]),
    ("%left 'a'\n%%\ns : t 'a' | 'a' 'b' 'c' ; t : %empty %prec 'a' ;", [3, 5, 0, 0]),
    (
        "%define lr.keep-unreachable-state\n%left 'a'\n%%\ns : t 'a' | 'a' 'b' 'c' ; t : %prec 'a' ;",
        [3, 8, 0, 0],
    ),
    (
        "%require \"3.0\"\n%defines\n%debug\n%locations\n%token-table\n%define api.pure full\n\
         %code requires { struct s; }\n%code top { }\n%code provides { }\n%code { int x; }\n\
         %parse-param {struct s *p} {int n}\n%lex-param {void *scanner}\n%union u { char *s; }\n\
         %destructor { free($$); } <s> <*> <>\n%printer { fprintf(yyo, \"%s\", $$); } <s>\n\
         %initial-action { @$.first_line = 1; };\n%token <s> A _(\"a\")\n%%\ns : A ;",
        [1, 4, 0, 0],
    ),
    (
        "%%\ns : 'a' { c = '}'; s = \"}\\\"\"; /* /* } */ // don't }\n printf(\"$1\"); } ;",
        [1, 4, 0, 0],
    ),
    (
        "%language \"c++\"\n%define api.value.type variant\n%token <std::pair<int, int>> A\n\
         %%\ns : A { auto f = [&]() -> int { return $1.first; }; auto n = 1'000'000; } ;",
        [1, 4, 0, 0],
    ),
    ("%no-default-prec\n%left '+'\n%%\ns : s '+' s | 'a' {} {} ;", [3, 7, 1, 0]),
];

#[test]
fn oddities_and_old_spellings_are_read_as_bison_reads_them() {
    let (folder, has_bison) = (Scratch::new(), have(&["bison"]));
    for (text, [rules, states, shift, reduce]) in GRAMMARS {
        let counts = folder.write("g.y", text).ryacc(&["check", "--json", "g.y"]).ok().stdout;
        let expected = format!(
            "{{\"rules\":{rules},\"states\":{states},\"shift_reduce\":{shift},\"reduce_reduce\":{reduce}}}\n"
        );
        assert_eq!(counts, expected, "{text}");
        if has_bison {
            folder.command("bison").args(["-v", "g.y"]).run().ok();
            let is_state = |line: &&str| line.starts_with("State ") && !line.contains("conflicts");
            assert_eq!(folder.read("g.output").lines().filter(is_state).count(), states, "{text}");
        }
    }
}

#[test]
fn what_is_not_built_is_refused_by_name() {
    let folder = Scratch::new();
    let grammars = [
        ("%%\ns : %?{ true } ;", "`%?{ }` is not supported without `%glr-parser`"),
        ("%%\ns : %?{ true } 'a' ;", "`%?{ }` is not supported"),
        (
            "%define api.push-pull push\n%define parse.method descent\n%%\ns : ;",
            "`%define api.push-pull` is not supported",
        ),
        (
            "%define parse.error custom\n%%\ns : ;",
            "`parse.error custom` needs a `yyreport_syntax_error`",
        ),
        ("%language \"java\"\n%%\ns : ;", "`%language` is not supported"),
        ("%glr-parser\n%%\ns : 'a' { YYBACKUP(1, 2); } ;", "`YYBACKUP` is not supported"),
        ("%initial-action { YYERROR; }\n%%\ns : ;", "`YYERROR` is not supported in"),
        ("%expect-rr 1\n%%\ns : ;", "reduce/reduce"),
        ("%define parse.method descent\n%%\ns : 'a' { yychar = YYEMPTY; } ;", "assigning `yychar`"),
    ];
    for (text, expected) in grammars {
        let stderr = folder.write("g.y", text).ryacc(&["g.y"]).exits(1).stderr;
        assert!(stderr.contains(expected), "{text}\n{stderr}");
    }
}

#[test]
fn a_contradiction_is_one_error() {
    let folder = Scratch::new();
    for (text, expected) in [
        ("%start t\n%%\ns : ;", "the start symbol `t` has no rules"),
        ("%token A 0 B 0\n%%\ns : ;", "`A` and `B` both have the number 0"),
        (
            "%define lr.type ielr\n%define lr.type lalr\n%%\ns : ;",
            "`lr.type` already has another value",
        ),
        ("%printer {} 'a'\n%printer {} 'a'\n%%\ns : 'a' ;", "already has a `%printer`"),
        ("%type <*> s\n%%\ns : ;", "`<*>` is only for"),
        ("%%\ns : 'a'[x y] ;", "expected one name in brackets"),
    ] {
        let stderr = folder.write("g.y", text).ryacc(&["g.y"]).exits(1).stderr;
        assert!(stderr.contains(expected) && stderr.matches("g.y:").count() == 1, "{stderr}");
    }
    let said = folder.write("g.y", "%printer {} <n>\n%%\ns : ;").ryacc(&["g.y"]).ok().stderr;
    assert!(said.contains("no symbol has this tag"), "{said}");
    folder.write("g.y", "%debug\n%define parse.trace\n%%\ns : ;");
    folder.ryacc(&["g.y", "-Dparse.trace=false"]).clean();
}

#[test]
fn code_blocks_prefixes_and_the_initial_action_are_honoured() {
    let grammar = r#"
%code { fn twice(n: i32) -> i32 { 2 * n } }
%code top { #![forbid(unsafe_code)] }
%code requires { pub type Number = i32; }
%define api.prefix {calc}
%define api.token.prefix {T_}
%define api.pure full
%defines
%union { n: Number }
%token <n> N
%nterm <n> s
%destructor { never compiled } <n>
%initial-action { $$.n = 21; @$.last_line = 7; }
%%
s : { print!("{} ", @$.first_line); } N { $$ = twice($2); } ;
%%
fn main() {
    let mut tokens = vec![Token::YYEOF, Token::T_N];
    print!("{:?}", calcparse(|_: &mut YYSTYPE| tokens.pop().unwrap()));
}"#;
    prints(&program(grammar, ""), &[("", "7 Ok(42)")]);
}

#[test]
fn an_action_can_supply_the_next_token() {
    let grammar = r#"
%define parse.error verbose
%param { first: char }
%initial-action { if first == '.' { YYACCEPT; } yychar = Token::from(first); }
%%
s : 'a' | 'b' { yychar = Token::from('a'); } 'c' ;
%%
fn yyerror(message: &str) { print!("{message} "); }
fn main() {
    for first in ".ab".chars() { print!("{} ", yyparse(|_: &mut YYSTYPE| Token::YYEOF, first).is_ok()); }
}"#;
    let expected = "true true syntax error, unexpected 'a', expecting 'c' false ";
    prints(&program(grammar, ""), &[("", expected)]);
}

#[test]
fn a_trace_shows_values_through_their_printers() {
    let grammar = r#"
%debug
%token <i32> N
%type <Vec<i32>> list
%printer { write!(yyo, "n={}", $$)?; } N
%printer { write!(yyo, "{:?} to {}", $$, @$.last_line)?; } <*>
%%
list : N { $$ = vec![$1]; @$.last_line = 9; } | list error ;
%%
fn main() {
    let mut tokens = vec![Token::YYEOF, Token::N, Token::N];
    let _ = yyparse(|yylval: &mut YYSTYPE| { yylval.N = 4; tokens.pop().unwrap() });
}"#;
    let program = program(grammar, "");
    insta::assert_snapshot!(program.run("").ok().stderr);
    let quiet = program.command("./program").env("YYDEBUG", "0").run().ok();
    assert_eq!(quiet.stderr, "syntax error\n");
}
