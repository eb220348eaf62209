//! What a GLR grammar can hold. Each grammar is a module of one program.

use compat_tests::Scratch;

/// Each character is a token whose value is its text. `parse` shows errors and the outcome.
const SUPPORT: &str = r#"
macro_rules! support { ($parse:expr, |$yylval:ident, $text:ident| $set:expr) => {
    struct Chars<'a>(&'a [u8], usize);
    impl Lexer for Chars<'_> {
        fn yylex(&mut self, $yylval: &mut YYSTYPE) -> Token {
            self.1 += 1;
            let $text = String::from_utf8_lossy(self.text()).into_owned();
            $set;
            self.text().first().map_or(Token::YYEOF, |&byte| Token::from(byte))
        }
        fn text(&self) -> &[u8] { self.0.get(self.1 - 1..self.1).unwrap_or(&[]) }
        fn location(&self) -> YYLTYPE {
            let (start, end) = (self.1 - 1, self.1);
            YYLTYPE { first_line: 1, last_line: 1, first_column: end, last_column: end + 1, start, end }
        }
    }
    pub fn parse(input: &str) {
        match $parse(Chars(input.as_bytes(), 0)) {
            Ok(value) => println!("{:?}", value),
            Err(ParseError::Ambiguous(error)) => println!("{:?} {} {}", error.span, error.column, error),
            Err(error) => println!("failed: {}", error),
        }
    }
} }
"#;

const REPORT: &str = r#"
fn yyerror(error: &SyntaxError) { print!("[{}: {} {:?}] ", error.column, error, error.expected); }
"#;

/// A name, the declarations and rules, the rest of the last section, and inputs with their outputs.
type Case = (&'static str, &'static str, &'static str, Vec<(String, &'static str)>);

fn cases() -> Vec<Case> {
    let all =
        |pairs: &[(&str, &'static str)]| pairs.iter().map(|it| (it.0.to_owned(), it.1)).collect();
    let plain = "support!(yyparse, |_yylval, _text| ());";
    vec![
        (
            "marks",
            "%type <u64> row\n%%\nrow : '!' { $$ = 1; }
                | row row %merge <u64::wrapping_add> { $$ = $1.wrapping_mul($2); } ;",
            plain,
            all(&[("!!!!!", "14"), (&"!".repeat(30), "1002242216651368")]),
        ),
        (
            "limited",
            "%define parse.max-forest 1000\n%%\nrow : '!' | row row %merge <both> ;",
            "fn both(_: i32, _: i32) -> i32 { 7 } support!(yyparse, |_yylval, _text| ());",
            all(&[
                ("!!!!", "7"),
                (
                    &"!".repeat(30),
                    "[11: the input has too many undecided readings []] failed: the input has too many undecided readings",
                ),
            ]),
        ),
        (
            "unsettled",
            "%left '*'\n%%\ns : 'p' e ';' ;\ne : 'n' | e '+' e | e '*' e %prec '*' | '(' e ')' ;",
            plain,
            all(&[
                ("pn*n*n;", "0"),
                (
                    "p(n)+n+n;",
                    "[7: syntax is ambiguous []] 1..8 7 syntax is ambiguous: this `e` has two readings
by `e: e '+' e`:
    e '+' e '+' 'n'
    [- e -]     [e]
    [----- e -----]
by `e: e '+' e`:
    e '+' e '+' 'n'
                [e]
          [-- e --]
    [----- e -----]",
                ),
            ]),
        ),
        (
            "located",
            "%locations\n%%\ns : '(' x ')' ;\nx : a %dprec 1 | b ;\na : 'n' 'n' ;\nb : 'n' 'n' ;",
            plain,
            all(&[(
                "(nn)",
                "[2: syntax is ambiguous []] 1..3 2 syntax is ambiguous: this `x` has two readings
by `x: b`:
    'n' 'n'
    [- b -]
    [- x -]
by `x: a`:
    'n' 'n'
    [- a -]
    [- x -]",
            )]),
        ),
        (
            // Hidden left recursion, a long split, and values without `Clone`.
            "hidden",
            "%type <Count> s\n%%\ns : e s 'b' { $$ = Count($2.0 + 1); } | 'x' { $$ = Count(0); } ;\ne : %empty ;",
            "#[derive(Debug)] pub struct Count(usize); support!(yyparse, |_yylval, _text| ());",
            all(&[
                ("xbbb", "Count(3)"),
                (&format!("x{}", "b".repeat(200_000)), "Count(200000)"),
                ("xbx", "[3: syntax error [YYEOF, 'b']] failed: 1:3: syntax error"),
            ]),
        ),
        (
            // Only tokens are shared, even those from before the split. A mid-rule action sees its own.
            "shared",
            r#"%union { text: String }
            %token <text> 'n' 'm'
            %type <Tree> s one other
            %%
            s : one %merge <either> | other %merge <either> ;
            one : 'n' 'm' <usize>{ $1.push('1'); $$ = @2.end; } 'n' { $$ = Tree(format!("{}{}{}{}", $1, $2, $3, $4)); } ;
            other : 'n' 'm' 'n' { $$ = Tree(format!("{}{}{} {}", $3, $2, $1, @$.end)); } ;"#,
            r#"#[derive(Debug)] pub struct Tree(String);
            fn either(one: Tree, other: Tree) -> Tree { Tree(format!("{} or {}", one.0, other.0)) }
            support!(yyparse, |yylval, text| yylval.text = text);"#,
            all(&[("nmn", r#"Tree("n1m2n or nmn 3")"#)]),
        ),
        (
            "predicates",
            r#"%define api.value.type {String}
            %parse-param { types: &str }
            %%
            s : %empty | s item ';' { $1 += &$2; } | s error ';' { $1 += "error "; } ;
            item : type '*' { $$ = format!("type {} ", $1); } | value '*' { $$ = format!("value {} ", $1); }
                 | '!' 'a' 'b' %?{ $2 == "a" && $3 == "b" && types.is_empty() } ;
            type : 'a' %?{ types.contains(&*$1) } | 'b' %?{ types.contains(&*$1) } | early 'a' 'b' %?{ $2 < $3 } ;
            value : 'a' %?{ !types.contains(&*$1) } | '?' 'a' 'b' %?{ $1 == "?" && $2 > $3 } ;
            early : '?' ;"#,
            r#"support!(|lexer| yyparse(lexer, "b"), |yylval, text| *yylval = text);"#,
            all(&[("a*;b*;?ab*;", r#""value a type b type ? ""#), ("!ab;a*;", r#""error value a ""#)]),
        ),
        (
            // Actions that have waited see the lexer as it was, and `YYERROR` loses no later token.
            "waiting",
            r#"%%
            s : %empty | s line ;
            line : p list 'x' { print!("x "); } | q other 'y' | error ';' { yyerrok; print!("recovered "); } ;
            p : '<' ;
            q : '<' ;
            list : item | list item ;
            item : 'a' { print!("{}{} ", yytext, yylloc.start); }
                 | 'e' { yyerror("bad"); YYERROR; } | ';' ;
            other : thing | other thing ;
            thing : 'a' | 'e' | ';' ;"#,
            plain,
            all(&[
                ("<aax<aay", "a1 a2 x 0"),
                ("<aeax;<ax", "a1 [3: bad []] recovered a7 x 0"),
                ("<aa?;<ax", "[4: syntax error ['x', 'y', ';', 'a', 'e']] recovered a6 x 0"),
            ]),
        ),
        (
            "starts",
            "%start a b\n%type <i32> a t\n%type <char> b\n%%
            a : t below 'x' 'x' | t 'n' 'x' 'y' ;\nt : 't' { $$ = 5; } ;\nbelow : 'n' { $<i32>0 += 1; } ;
            b : a { $$ = (b'a' + $1 as u8) as char; } ;",
            "support!(yyparse_b, |_yylval, _text| ());",
            all(&[("tnxx", "'g'"), ("tnxy", "'f'")]),
        ),
        (
            "cyclic",
            "%%\ns : p x | p 'b' y | q 'n' 'z' | q 'b' 'n' 'z' ;\np : 'a' ;\nq : 'a' ;\nx : x %dprec 1 | 'n' %dprec 2 ;\ny : y %dprec 2 | 'n' %dprec 1 ;",
            plain,
            all(&[("an", "0"), ("abn", "[4: the grammar loops without reading a token []] failed: the grammar loops without reading a token")]),
        ),
    ]
}

/// Both forms of code where they differ most, and else one, since rustc takes a second for each.
fn forms(name: &str) -> &'static [&'static str] {
    match name {
        "predicates" | "waiting" => &["direct", "tables"],
        "limited" | "located" | "cyclic" => &["tables"],
        _ => &["direct"],
    }
}

#[test]
fn grammars_parse_as_the_manual_says() {
    let (folder, cases) = (Scratch::new(), cases());
    let (mut modules, mut arms) = (String::new(), String::new());
    for (name, rules, code, _) in &cases {
        folder.write("g.y", format!("%glr-parser\n{rules}\n%%\n{code}{REPORT}"));
        for form in forms(name) {
            let flags = [&format!("-Dparse.code={form}"), "-o", &format!("{name}_{form}.rs")];
            folder.command("ryacc").args(["-Wnone", "g.y"]).args(flags).run().clean();
            modules += &format!("mod {name}_{form};\n");
            arms += &format!("\"{name}_{form}\" => {name}_{form}::parse(&input),\n");
        }
    }
    let main = format!(
        "{SUPPORT}{modules}fn main() {{
            let input = std::io::read_to_string(std::io::stdin()).unwrap();
            match &*std::env::args().nth(1).unwrap() {{ {arms} _ => {{}} }}
        }}"
    );
    folder.write("main.rs", main).rustc("main.rs", &[]);
    let mut wrong = String::new();
    for (name, _, _, runs) in &cases {
        for (form, (input, expected)) in
            forms(name).iter().flat_map(|form| runs.iter().map(move |run| (form, run)))
        {
            let program = folder.command("./program").args([format!("{name}_{form}")]);
            let found = program.input(input).run().clean().stdout;
            if found.trim_end() != *expected {
                wrong += &format!("{name}, {form}, {input:.20}:\n{found}expected:\n{expected}\n");
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn a_shared_value_without_clone_is_explained_at_its_merge() {
    let folder = Scratch::new();
    let rules = "%glr-parser\n%expect 1\n%type <Tree> e\n%%\ne : 'n' { $$ = Tree; }\n  | e e %merge <first> ;\n";
    let code = "%%\npub struct Tree;\nfn first(one: Tree, _: Tree) -> Tree { one }\nfn main() {}\n";
    let errors =
        folder.write("g.y", [rules, code].concat()).ryacc(&["build", "g.y"]).exits(1).stderr;
    assert!(
        errors.contains("`Tree` needs `Clone`, because `%merge`") && errors.contains("g.y:6:"),
        "{errors}"
    );
}

#[test]
fn what_does_not_go_with_glr_is_refused_by_name() {
    let folder = Scratch::new();
    for (spec, message) in [
        ("%define parse.lac full\n%%\ns : ;", "`%define parse.lac full` is not supported in a GLR"),
        (
            "%define parse.recover repair\n%%\ns : ;",
            "`%define parse.recover repair` is not supported",
        ),
        (
            "%define parse.method descent\n%%\ns : ;",
            "`%define parse.method descent` is not supported",
        ),
        (
            "%define api.push-pull both\n%%\ns : ;",
            "`%define api.push-pull` is not supported in a GLR",
        ),
        ("%%\ns : t %?{ $1 > 0 } ;\nt : ;", "`$1` is not supported in a predicate"),
        ("%%\ns : %?{ YYABORT } ;", "`YYABORT` is not supported in a predicate"),
        (
            "%%\ns : s s %merge <f> | t ;\nt : 'a' { $$ = $0; } ;",
            "`$0` is not supported in a phrase that",
        ),
        ("%%\ns : 'a' %dprec 0 ;", "`%dprec` needs a number above 0"),
        ("%%\ns : 'a' %merge <f> %merge <g> ;", "a rule has at most one `%merge`"),
    ] {
        let errors =
            folder.write("g.y", format!("%glr-parser\n{spec}")).ryacc(&["g.y"]).exits(1).stderr;
        assert!(errors.contains(message), "{errors}");
    }
    let warnings = folder.write("g.y", "%%\ns : 'a' %dprec 1 ;").ryacc(&["g.y"]).ok().stderr;
    assert!(warnings.contains("`%dprec` has no effect without `%glr-parser`"), "{warnings}");
}
