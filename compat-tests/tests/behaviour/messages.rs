//! Messages as a beginner reads them.

use compat_tests::Scratch;

/// What a tool says of each spec, under its title. `g.y` is there for scanners to name.
fn transcript(program: &str, specs: &[(&str, &str)]) -> String {
    let folder = Scratch::new();
    folder.write("g.y", "%token NUMBER NAME IF\n%%\ns : NUMBER | NAME '+' | IF ;");
    let name = if program == "ryacc" { "g.y" } else { "s.l" };
    let entry = |(title, text): &(&str, &str)| {
        let outcome = folder.write(name, text).command(program).args([name]).run();
        assert!(!outcome.stderr.is_empty(), "nothing is said of: {title}");
        format!("# {title} (status {})\n\n{}", outcome.code.unwrap(), outcome.stderr)
    };
    specs.iter().map(entry).collect()
}

#[test]
fn grammar_warnings_that_teach() {
    let transcript = transcript(
        "ryacc",
        &[
            ("Undefined symbols", "%token NUMBER\n%%\nsum : NUMBR | term | NUMBER ε ;"),
            ("Unused symbols", "%token NUMBER COMMA\n%%\ns : NUMBER ;\nlist : s s ;"),
            ("An unproductive symbol", "%%\ns : 'a' | list ;\nlist : list 'b' ;"),
            ("An unproductive start symbol", "%%\nlist : list 'b' ;"),
            ("Out of range", "%%\ns : '-' 'a' { $$ = $3; }\n  | 'b' { $$ = $2; } 'c' ;"),
            ("Untyped", "%token <f64> N\n%%\ns : N '+' N { $$ = $1 + $2; } ;"),
            ("A lost value", "%token <f64> N\n%type <f64> s\n%%\ns : '(' N ')' ;"),
            ("Needless precedence", "%left '+'\n%%\ns : 'a' | s '+' 'a' ;"),
            ("No precedence", "%%\ns : 'a' | '-' s %prec UMINUS ;"),
            ("A wrong name", "%%\ns : term term { $$ = $term + $trem; } ;\nterm : 'a' ;"),
        ],
    );
    insta::assert_snapshot!(transcript);
}

#[test]
fn grammar_slips() {
    let transcript = transcript(
        "ryacc",
        &[
            ("No first %%", "%token N\ns : N ;"),
            ("No second %%", "%%\ns : 'a' ;\nfn main() {\n    println!(\"a\");\n}"),
            ("No %{ %}", "use std::io;\n%%\ns : 'a' ;"),
            ("Directives", "%tokens A\n% token B\n%left + \n%%\ns : 'a' ;"),
            ("Rules", "%%\ns -> 'a' ;\nt : 'a' + 'b' | '<=' ;\nu = 'a' ;"),
            ("An open brace", "%%\ns : 'a' { $$ = 1;\n  | 'b' { $$ = 2; } ;"),
            ("An open parenthesis", "%%\ns : 'a' { println!(\"{}\", f($1); } ;"),
            ("A token with rules", "%token N\n%%\ns : N ;\nN : '1' ;"),
            ("A union in C", "%union { int n; }\n%%\ns : { println!(); } ;"),
            ("Unknown tags", "%union { num: f64 }\n%token <nun> A <int> B\n%%\ns : A B ;"),
            ("A token that borrows", "%param { s: &'a str }\n%token <&'a str> A\n%%\ns : A ;"),
            ("An unknown lifetime", "%type <&'a str> s\n%%\ns : { $$ = \"\"; } ;"),
            (
                "Leaving an action",
                "%%\ns : { while { f() } { continue; } for P { a } in b { break }\n      if a { continue; } } ;",
            ),
            ("The scanner's location", "%%\ns : { yylloc.first_line = 1; } ;"),
            ("A global", "%{\nlet mut count = 0;\n%}\n%%\ns : { count += 1; } ;"),
            ("YYSTYPE in Rust", "%{\ntype YYSTYPE = f64;\n%}\n%%\ns : ;"),
            ("YYSTYPE in C", "%{\n#define YYSTYPE double\n%}\n%%\ns : { printf(\"a\"); } ;"),
            ("yyerror", "%param { n: u8 }\n%%\ns : ;\n%%\nfn yyerror(message: String) {}"),
        ],
    );
    insta::assert_snapshot!(transcript);
}

#[test]
fn scanner_warnings_that_teach() {
    let transcript = transcript(
        "rlex",
        &[
            ("A hidden rule", "%%\n[a-z]+  return 1;\nif      return 2;"),
            ("Hidden by several", "%%\n[a-m]  ;\n[n-z]  ;\n[a-z]  ;"),
            (
                "Tokens that the grammar lacks, and that nothing returns",
                "%grammar \"g.y\"\n%%\nif      return IF;\n[a-z]+  return NAME;\n\
                 [0-9]+  return NUMBR;\n\"-\"     return '-';",
            ),
            ("No %grammar", "%%\n[0-9]+  return NUMBER;"),
            ("Other tools' syntax", "%%\n\\d+  ;\n'+'  ;\n[A-z]  ;\n[:digit:]+  ;"),
            ("A definition without braces", "DIGIT  [0-9]\n%%\nDIGIT+  ;"),
            ("An indented first rule", "%%\n  [0-9]+  return 1;"),
            ("Lazy repetition", "%%\n\"/*\".*?\"*/\"  ;"),
            ("A range without case", "%%\n(?i:[a-f0-9][ -~])  ;\n(?i:[_-{])  ;"),
            ("The end in a pattern", "%%\na<<EOF>>  ;"),
            ("A gap under nodefault", "%option nodefault\n%%\n.  ;"),
        ],
    );
    insta::assert_snapshot!(transcript);
}

#[test]
fn a_scanner_is_held_against_its_grammar() {
    let folder = Scratch::new();
    let said = |grammar: &str, scanner: &str| {
        folder.write("g.y", grammar).write("s.l", format!("%grammar \"g.y\"\n{scanner}"));
        folder.rlex(&["s.l"]).ok().stderr
    };
    let sum = "%token N\n%%\ne : t | e t { $$ = $1 + $2; } ;\nt : N ;";
    let words = "%token <String> A B\n%%\ns : A B { drop(($1, $2)); } ;";
    let (string, both) = ("%token STR\n%%\ns : STR ;", "%x STR\n%%\na { BEGIN(STR); ");
    for (grammar, scanner, message) in [
        (sum, "%%\n1 return N;", "assign `yylval` before"),
        (sum, "%%\n1 { yylval = 1; return N; }", ""),
        (
            words,
            "%%\na { yylval.A = f(); return A; }\nb { yylval.A = f(); return B; }",
            "`yylval.B`",
        ),
        (words, "%%\na { set(yylval); return A; }\nb yylval.B.push('b');\nc return B;", ""),
        (string, &format!("{both}let token = STR; return token; }}"), "write `Token::STR`"),
        (string, &format!("{both}if YY_START == STR {{ return f(); }} return STR; }}"), ""),
        (string, "%%\n  if f() { return STR; }\na ;", ""),
        (string, "%%\n%{ macro_rules! m { ($t:expr) => { return $t } } %}\na m!(STR);", ""),
        (string, "%%\na return STR;\n<<EOF>> return EOF;", "`yyterminate()` ends the input"),
        ("%%\ns : ;", "%%\n%%\nfn yyerror(_: &str) {}", "the parser does not call this"),
        ("%%\ns : ;\n%%\nfn yywrap() -> bool { true }", "%%\n", "move it to the .l file"),
        ("%%\ns : '×' ;", "%option unicode\n%%\n. return yytext[0];", "only its first byte"),
        ("%%\ns : \"+\" ;", "%%\n. return yytext[0];", "the character is '+'"),
        ("%%\ns : \"if\" ;", "%%\nif return \"iff\";", "the grammar has no token \"iff\""),
    ] {
        let last_rule = if message.is_empty() { "\n<*>.|\\n ;" } else { "" };
        let said = said(grammar, &format!("{scanner}{last_rule}"));
        assert!(
            said.contains(message) && said.is_empty() == message.is_empty(),
            "{scanner}\n{said}"
        );
    }
}

#[test]
fn scanner_slips() {
    let transcript = transcript(
        "rlex",
        &[
            ("No first %%", "[0-9]+  return 1;"),
            ("No second %%", "%%\na  ;\nfn main() {\n}"),
            ("Operators without quotes", "%%\n+  ;\n(  ;\n<= ;\n/  ;\n[  ;"),
            ("Blanks", "%%\n[0-9]+{ return 1; }\nif | else  ;\na\n{ return 2; }"),
            (
                "Definitions",
                "DIGIT = [0-9]\n  LETTER [a-z]\n%%\n{DIGIT}  ;\n{digit}  ;\n{LETTER}  ;",
            ),
            ("Conditions", "%x COMMENT\n%%\n<COMENT>a  ;"),
            ("BEGIN", "%x COMMENT\n%%\na  BEGIN(COMENT);"),
            ("Options", "%option noyywarp\n%grammar g.y\n%%\n"),
            ("An open brace", "%%\na  { return 1;\nb  { return 2; }"),
            ("y.tab.h", "%{\n#include \"y.tab.h\"\n%}\n%%\n[0-9]+  return NUMBER;"),
            ("Words of C's interface", "%%\na  { yylval = 1; yyin = 0; return; }"),
            ("More of them", "%%\na  { yyleng -= 1; YY_FATAL_ERROR(\"a\"); }"),
        ],
    );
    insta::assert_snapshot!(transcript);
}

#[test]
fn a_spec_given_to_the_wrong_tool_is_recognised() {
    let folder = Scratch::new();
    folder.write("g.y", "%token A\n%%\ns : A ;").write("s.l", "%%\n[0-9]+ return 1;");
    assert!(folder.ryacc(&["s.l"]).exits(1).stderr.contains("`rlex s.l` reads it"));
    assert!(folder.rlex(&["g.y"]).exits(1).stderr.contains("`ryacc g.y` reads it"));
}

const MAIN: &str =
    "%%\nmod lex_yy;\nfn main() { let _ = yyparse(lex_yy::Scanner::new(std::io::stdin())); }\n";

/// `ryacc build`'s messages without rustc's own wording, which changes from release to release: the
/// code of each, its place, the quoted line, the marks under it, and our hints.
fn places(grammar: &str, scanner: &str) -> String {
    let folder = Scratch::new();
    folder.write("g.y", format!("{grammar}\n{MAIN}")).write("s.l", scanner);
    let stderr = folder.ryacc(&["build", "g.y", "s.l"]).exits(1).stderr;
    for generated in ["y_tab", "lex_yy.rs", "yyval", "yy1", "yy2", "yy_", "yyscanner"] {
        assert!(!stderr.contains(generated), "{stderr}");
    }
    let is_ours = |line: &str| {
        let subjects =
            ["`$$`", "`$1`", "`$0`", "`yy", "`%", "`Default` is", "a scanner", "classic"];
        line.starts_with("= help") && subjects.iter().any(|subject| line.contains(subject))
    };
    let keep = |line: &str| match line.trim_start() {
        head if !line.starts_with(' ') && head.starts_with(['e', 'w']) => {
            Some(format!("\n{}", head.split(':').next()?))
        }
        marks if marks.starts_with('|') => Some(line[..=line.rfind('^')?].replace('-', " ")),
        rest => (rest.starts_with(['-', '1', '2', '3', '4', '5', '6', '7', '8', '9'])
            || is_ours(rest))
        .then(|| line.to_owned()),
    };
    stderr.lines().filter_map(keep).map(|line| line + "\n").collect()
}

#[test]
fn rustcs_type_errors_are_shown_in_the_spec() {
    let grammar = r#"%union { num: f64, name: String }
%token <num> NUMBER
%token <name> NAME
%type <num> sum
%%
sum : NUMBER          { $$ = $1 + missing; }
    | NAME            { $$ = $1; }
    | sum NAME[word]  { /* größe */ $$ = $word.lenght(); }
    | sum NUMBER      { println!("{$1}"); yyerror("bad {}", $2); }
    ;"#;
    let scanner = r#"%grammar "g.y"
%%
[0-9]+  { yylval = 1.0; return NUMBER; }
[a-z]+  {
            yylval.name = yytext.trim();
            return NAME;
        }
.|\n    return yytext;
%%
fn helper() -> usize { yyleng }"#;
    insta::assert_snapshot!(places(grammar, scanner));
}

#[test]
fn rustcs_ownership_errors_and_warnings_are_shown_in_the_spec() {
    let grammar = r#"%token <String> NAME
%type <Vec<String>> list
%type <String> item
%%
list : item                      { $$.push($1); }
     | list item                 { if $2.is_empty() { $$ = $1; } }
     ;
item : NAME                      { drop($1); }
     | '(' NAME { drop($2); } ')' { $$ = $2; }
     ;"#;
    let scanner =
        "%grammar \"g.y\"\n%%\n[a-z]+  { let unused = 1; return NAME; }\n.|\\n  return yytext[0];";
    insta::assert_snapshot!(places(grammar, scanner));
}

#[test]
fn habits_from_other_tools_get_a_hint() {
    let grammar = r#"%token N
%%
s : N      { $1 + 1 }
  | N N    { return 0; }
  ;
%%
mod lex_yy;
fn main() { yydebug = true; let _ = yyparse(lex_yy::Scanner::new("1")); }"#;
    let scanner = r#"%grammar "g.y"
%%
a  { yylval = i32::from_str_radix(&yytext[2..], 16).unwrap(); return N; }
b  String::new().push_str(&yytext);
c  drop(yytext[1..].to_string());
d  match yytext { "d" => {} _ => {} }"#;
    let folder = Scratch::new();
    let stderr =
        folder.write("g.y", grammar).write("s.l", scanner).ryacc(&["build"]).exits(1).stderr;
    let hints = ["`$$ = ...;`", "`YYACCEPT`", "`yydebug` exists", "from_bytes(text"];
    assert!(hints.iter().all(|hint| stderr.contains(hint)), "{stderr}");
    assert_eq!(stderr.matches("`yytext.to_str()` is a string").count(), 4, "{stderr}");
    assert!(!stderr.contains("break the loop"), "{stderr}");

    folder.write("g.y", "%%\ns : { $$ = \"1\".parse::<i32>()?; } ;\n%%\nfn main() {}");
    assert!(
        folder.ryacc(&["build", "g.y"]).exits(1).stderr.contains(".map_err(SyntaxError::new)?")
    );
}

#[test]
fn a_panic_in_an_action_names_the_specs_line() {
    let folder = Scratch::new();
    let grammar = "%token N\n%%\ns : N\n    { $$ = [1][$1 as usize]; } ;";
    let scanner = "%grammar \"g.y\"\n%%\n\n.+  { yylval = yytext.parse().unwrap(); return N; }";
    folder.write("g.y", format!("{grammar}\n{MAIN}")).write("s.l", scanner);
    let outcome = folder.command("ryacc").args(["run", "-o", "program"]).input("x").run();
    assert!(outcome.stderr.contains("panicked at s.l:4:31"), "{}", outcome.stderr);
    outcome.exits(101);
    assert!(folder.run("5").exits(101).stderr.contains("panicked at g.y:4:12"));
}

#[test]
fn bare_rustc_quotes_a_line_that_says_where_it_came_from() {
    let folder = Scratch::new();
    folder.write("g.y", "%%\ns : {\n    missing();\n} ;\n%%\nfn main() {}").ryacc(&["g.y"]).clean();
    let stderr = folder.command("rustc").args(["y_tab.rs"]).run().exits(1).stderr;
    assert!(stderr.contains("missing(); // g.y:3"), "{stderr}");
}
