//! Each warning about actions, beside correct specs that look much the same and get none.

use compat_tests::Scratch;

/// Asserts that `said` has `message`, or is empty if that is.
#[track_caller]
fn check(said: &str, message: &str, spec: &str) {
    assert!(said.contains(message) && said.is_empty() == message.is_empty(), "{spec}\n{said}");
    assert!(!said.contains("ryacc port"), "{spec}\n{said}");
}

#[test]
fn a_grammar_is_told_of_each_value_that_it_loses() {
    const WASTED: &str = "computes a value, but never assigns `$$`";
    let folder = Scratch::new();
    for (rule, message) in [
        ("N { vec![$1]; }", "write `$$ = vec![$1];`"),
        ("N { List::Of($1); }", WASTED),
        ("N { if $1 > 0 { make($1) } else { todo!() }; }", WASTED),
        ("e N { $1.clone(); }", "this is dropped, and `$$` is `$1`"),
        ("'(' e ')' { $2; }", WASTED),
        ("N { println!(); }", "this action sets no `$$`"),
        ("e N { $1.push($2); }", ""),
        ("e N { make($2); }", ""),
        ("%empty { println!(); }", ""),
        ("error N { println!(); }", ""),
        ("N { yyerror(\"no\"); YYERROR; }", ""),
        ("N { other::fail($1); }", ""),
        ("N { $$ = make($1); vec![0].len(); }", ""),
        ("N { $$ = vec![atoi(yytext)]; }", "write `yytext.parse().unwrap()`"),
        ("N { $$ = vec![exit($1)]; }", ""),
        ("N { $$ = Some(make($1)).unwrap_or_else(|| YYABORT); }", "from inside a closure"),
        ("N { $$ = vec![]; for _ in 0..$1 { (|| for _ in 0..2 { break })(); continue } }", ""),
        ("N { $$ = vec![]; 'a: { if $1 > 0 { break 'a } break } }", "outside any loop"),
    ] {
        let grammar = format!(
            "%token <i64> N\n%type <Vec<i64>> e\n%%\ns : e ';' {{ drop($1); }} ;\n\
             e : '!' N {{ $$ = vec![$2]; }} | {rule} ;\n%%\n\
             use std::process::exit;\nfn make(n: i64) -> Vec<i64> {{ vec![n] }}"
        );
        check(&folder.write("g.y", grammar).ryacc(&["g.y"]).stderr, message, rule);
    }
    let half_set = "%%\ns : 'a' { if $1 > 0 { $$ = 1; } if $1 > 1 { YYACCEPT; } $$ = 2; } ;";
    check(&folder.write("g.y", half_set).ryacc(&["g.y"]).stderr, "on only some paths", half_set);
    let directive = "%{\n#include <stdio.h>\n%}\n%%\ns : { println!(); } ;\n%%\nfn main() {}";
    check(&folder.write("g.y", directive).ryacc(&["g.y"]).stderr, "`#include` is C", directive);
}

#[test]
fn a_scanner_is_told_what_its_grammar_will_miss() {
    let folder = Scratch::new();
    let said = |grammar: &str, rules: &str| {
        folder.write("g.y", grammar).write("s.l", format!("%grammar \"g.y\"\n{rules}"));
        folder.rlex(&["s.l"]).stderr
    };
    let typed = "%{ type Num = i64; %}\n%union { num: i64 }\n%token <num> N\n%type <Num> e\n%%\n";
    let (set, unset) = ("1 { yylval.num = 1; return N; }\n", "2 return N;\n");
    for (rules, scanner, message) in [
        ("s : e { drop($1); } ; e : N ;", unset, "value of N"),
        ("s : e[it] { drop($it); } ; e : N N { println!(); } ;", unset, "value of N"),
        ("s : e { drop($e); } ; e : N N { $$ = $2; } ;", &format!("{set}{unset}"), "s.l:4"),
        ("e : N ;", unset, "value of N"),
        ("s : e ; e : N { $$ = $1; } ;", unset, ""),
        ("s : e { drop($1); } ; e : N error { println!(); } ;", unset, ""),
        ("s : e { $1 = 7; } N { drop($1); } ; e : N ;", unset, ""),
        ("s : e { drop($1); } ; e : N { $$ = 0; } ;", unset, ""),
        ("s : e { drop($1); } ; e : N ;", &format!("1 yylval.num = 1;\n{unset}"), ""),
        ("s : e { drop($1); } ; e : N ;", "1 { let yylval = 1; return N; }\n", "value of N"),
    ] {
        check(&said(&format!("{typed}{rules}"), &format!("%%\n{scanner}.|\\n ;")), message, rules);
    }
    for (rules, message) in [
        ("%%\n. return yytext[0];\n\\n ;", "returns '\\n'"),
        ("%%\n[ \\n]+ ;\n.|\\n return yytext[0] as char;", "returns '\\n'"),
        ("%%\n[-*\\n] return Token::from(yytext[0]);\n. ;", "returns '+'"),
        ("%%\n.|\\n return yytext[0].into();", ""),
        ("%%\n\\r?\\n return yytext[yyleng - 1];\n. return yytext[0];", ""),
        ("%%\n\\n+ return yytext[0];\n. return yystr.chars().next().unwrap();", ""),
        ("%%\n[+\\n] return yytext[0];", "no rule matches \"a\""),
        ("%x C\n%%\n.|\\n return yytext[0];\n<C>. ;", "\"\\n\" in the start condition C"),
        ("%x C\n%%\n<*>.|\\n return yytext[0];", ""),
        ("%option unicode\n%%\n.|\\n return yytext[0];", ""),
        ("%%\n.|\\n { printf(\"a\"); return yytext[0]; }", "`printf` is C"),
        ("%%\n.|\\n { strdup(yytext); return yytext[0]; }\n%%\nfn strdup(_: YYText) {}", ""),
        (
            "%{\n#include \"y.tab.h\"\n%}\n%%\n.|\\n return yytext[0];",
            "`%grammar \"calc.y\"` stands",
        ),
        ("%%\n.|\\n return Some(yytext[0]).unwrap_or_else(|| yyterminate());", "inside a closure"),
    ] {
        check(&said("%%\ns : '+' '\\n' ;", rules), message, rules);
    }
}
