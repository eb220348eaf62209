//! Correct specs that resemble mistakes. Nothing is said of them, and they work.

use compat_tests::Scratch;

#[test]
fn a_break_may_belong_to_a_macro_or_name_a_symbol() {
    let grammar = r#"%parse-param { yylineno: &mut u32 }
%{
macro_rules! forever { ($body:block) => { loop $body } }
%}
%%
s : break {
        let mut n = $[break] + @break.start as i32;
        forever!({ n += 1; if n > 2 { break; } });
        while ::std::convert::identity(n) < 9 { n += 1; if n < 5 { continue } break }
        'done: { if n > 0 { break 'done; } n = 0; }
        let next = || loop { break n + 1; };
        *yylineno += 1;
        println!("{} {}", next(), stringify!(continue));
    } ;
break : %empty { $$ = 1; } ;
%%
fn main() { yyparse(|_: &mut YYSTYPE| Token::YYEOF, &mut 0).unwrap(); }"#;
    let folder = Scratch::new();
    for method in ["lr", "descent"] {
        folder.write("g.y", format!("%define parse.method {method}\n{grammar}"));
        assert_eq!(folder.build(&["g.y"]).run("").clean().stdout, "6 continue\n");
    }
}

#[test]
fn rustc_refuses_a_jump_that_a_macro_lets_out_of_an_action() {
    let rules =
        "%{ macro_rules! next { () => { continue } } %}\n%%\ns : %empty | 'a' s { next!(); } ;";
    let folder = Scratch::new();
    for form in ["parse.code direct", "parse.code tables", "parse.method descent"] {
        folder.write("g.y", format!("%define {form}\n{rules}\n%%\nfn main() {{}}"));
        let said = folder.ryacc(&["build", "g.y"]).exits(1).stderr;
        assert!(said.contains("need a loop") && said.contains("g.y:2:"), "{said}");
    }
}

#[test]
fn scanners_that_fit_their_grammar() {
    let words = "%union { text: String, line: u32 }\n%token <text> S\n%token <line> K\n\
        %%\ns : S K { drop(($1, $2)); } ;";
    let (string, both) = ("%token STR\n%%\ns : STR ;", "%x STR\n%%\na ");
    let folder = Scratch::new();
    for (grammar, scanner) in [
        // Another rule, or the hook, has set the value.
        (words, "%%\na yylval.text.push('a');\nb { yylval.line = 1; return S; }\nc return K;"),
        (
            words,
            "%user-action { yylval.line = 1; }\n%%\na { yylval.text = f(); return if g() { K } else { S }; }",
        ),
        (words, "%%\na { if g() { yylval.line = 1; return K; } yylval.text = f(); return S; }"),
        // `s` does not get the value of a token of another type.
        ("%token N\n%type <String> s\n%%\nt : s { drop($1); } ;\ns : N ;", "%%\na return N;"),
        // The name is meant as the start condition.
        (string, &format!("{both}{{ let next = STR; BEGIN(next); return f(); }}")),
        (string, &format!("{both}{{ let token = enter(yyscanner, STR); return token; }}")),
        (string, &format!("{both}if matches!(YY_START, STR) {{ return f(); }}")),
        // Names from flex's C interface that the specs define for themselves.
        ("%token YY_NULL\n%%\ns : YY_NULL ;", "%%\nnull return YY_NULL;"),
        ("%%\ns : ;\n%%\nfn yy_fatal_error() {}", "%%\na yy_fatal_error();"),
        ("%%\ns : ;", "%x YY_BREAK\n%%\na BEGIN(YY_BREAK);"),
        ("%%\ns : ;", "%%\n  macro_rules! YY_FATAL_ERROR { () => {} }\na YY_FATAL_ERROR!();"),
    ] {
        folder
            .write("g.y", grammar)
            .write("s.l", format!("%grammar \"g.y\"\n{scanner}\n<*>.|\\n ;"));
        assert_eq!(folder.rlex(&["s.l"]).ok().stderr, "", "{scanner}");
    }
}

#[test]
fn a_classic_word_may_name_a_format_argument() {
    let action = r#"print!("{yytext} {yylineno}", yytext = yyleng + 1, yylineno = yylineno - 1);"#;
    let folder = Scratch::new();
    folder.write("s.l", format!("%option main\n%%\na {action}"));
    assert_eq!(folder.build(&["s.l"]).run("a").clean().stdout, "2 0");
}

#[test]
fn patterns_are_queried_only_where_they_would_surprise() {
    let folder = Scratch::new();
    for (pattern, is_queried) in [
        (r"[0-9]+?\.[0-9]+?", false),
        (r"a.+?|b", false),
        (r#"\"[^"]*?\""#, false),
        (r#"\"(.*?)\""#, true),
        (r#""/*"(.|\n)*?"*/""#, true),
        (r"(?i:[ -\[\]-~])", false),
        (r"(?i:[ -\[])", true),
    ] {
        let said = folder.write("s.l", format!("%%\n{pattern} ;")).rlex(&["s.l"]).ok().stderr;
        assert_eq!(said.contains("-Wother"), is_queried, "{pattern}\n{said}");
    }
}
