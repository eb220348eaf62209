//! The generated files: where they compile, and what they are made of.

use compat_tests::{Scratch, have, testdata};

use crate::{prints, program};

/// Uses every optional part of the run-time code.
const GRAMMAR: &str = r#"
%union { number: i64, name: String }
%param { seen: &mut Vec<String> }
%locations
%define parse.error detailed
%token <number> NUMBER
%token <name> NAME
%type <number> sum item
%%
sum  : item
     | sum '+' item           { $$ = $1 + $3; }
     | sum error              { yyerrok; yyclearin; }
     ;
item : NUMBER
     | NAME { seen.push(format!("{} at {}", $1, @1)); } rest { $$ = 0; }
     | '!'                    { yyerror(yytext); YYERROR; }
     ;
rest : %empty | '?' ;
%%
pub mod lex_yy;

/// Adds up `text`.
pub fn sum(text: &str) -> Option<i64> {
    yyparse(lex_yy::Scanner::from_bytes(text.as_bytes()), &mut Vec::new()).ok()
}
"#;

const SCANNER: &str = r#"
%grammar "g.y"
%option yylineno
%x COMMENT
%%
[0-9]+          { yylval.number = yytext.parse().unwrap(); return NUMBER; }
"abc"           REJECT;
"$"             yymore();
[a-z]+/[ ]*"("  { yylval.name = format!("{yytext}:{yylineno}:{}", yylloc.first_column); return NAME; }
[a-z]+          { yylval.name = yytext.to_string(); return NAME; }
^"/*"           yy_push_state(COMMENT);
<COMMENT>"*/"   yy_pop_state();
<COMMENT>.|\n   ;
\"[^"]*\"       { let byte = input(); unput(byte); yyless(1); ECHO; }
[ \n]+          ;
.               return yytext[0];
"#;

const KEYWORDS: &str = "%option main\n%%\nif|else|while|for|do  return 1;\n[a-z]+  return 2;\n";

/// A crate that holds each kind of output as a module and under `include!`.
fn every_kind() -> Scratch {
    let folder = Scratch::new();
    let mut root = String::from("//! A crate.\n#![deny(missing_docs, unsafe_code)]\n");
    for (name, flag) in [("direct", "-Dparse.code=direct"), ("tables", "-t")] {
        folder.write(&format!("{name}/g.y"), GRAMMAR).write(&format!("{name}/s.l"), SCANNER);
        folder.ryacc(&[flag, &format!("{name}/g.y"), &format!("-o{name}/mod.rs")]).clean();
        let output = format!("-o{name}/lex_yy.rs");
        folder.rlex(&["--code", name, &format!("{name}/s.l"), &output]).clean();
    }
    folder.write("alone.l", KEYWORDS).rlex(&["alone.l", "-o", "alone.rs"]).clean();
    folder.ryacc(&["--strip-actions", "direct/g.y", "-o", "bare.rs"]).clean();
    root += "mod direct;\nmod alone;\nmod bare;\n\
        mod included { include!(\"tables/mod.rs\"); }\n\
        mod included_alone { include!(\"alone.rs\"); }\n\
        fn main() { assert_eq!(direct::sum(\"1 + 2\"), included::sum(\"3\")); }\n";
    folder.write("main.rs", root);
    folder
}

#[test]
fn output_compiles_in_every_edition_as_a_module_and_under_include() {
    let folder = every_kind();
    for edition in ["2015", "2018", "2021", "2024"] {
        folder.rustc("main.rs", &["--edition", edition, "--emit=metadata"]);
    }
}

#[test]
fn output_compiles_in_every_edition_as_a_crate_root() {
    let folder = Scratch::copy_of(testdata("cases/calc"));
    folder.ryacc(&["calc.y"]).clean();
    folder.rlex(&["calc.l"]).clean();
    folder.write("alone.l", KEYWORDS).rlex(&["alone.l", "-o", "alone.rs"]).clean();
    for edition in ["2018", "2021", "2024"] {
        for root in ["y_tab.rs", "alone.rs"] {
            folder.rustc(root, &["--edition", edition, "--emit=metadata"]);
        }
    }
}

#[test]
fn clippy_has_nothing_to_say() {
    if have(&["clippy-driver"]) {
        let flags = ["--edition=2024", "--emit=metadata", "-Dwarnings", "-Wclippy::pedantic"];
        every_kind().command("clippy-driver").args(["main.rs"]).args(flags).run().clean();
    }
}

#[test]
fn output_has_no_unsafe_code_and_no_globals_and_marks_each_action() {
    let folder = every_kind();
    for file in ["direct/mod.rs", "direct/lex_yy.rs", "tables/mod.rs", "tables/lex_yy.rs"] {
        let text = folder.read(file);
        for word in ["unsafe", "static mut", "thread_local", "Mutex", "Atomic", "extern crate"] {
            assert!(!text.contains(word), "{file} has {word}");
        }
    }
    let line_with = |file: &str, code: &str| {
        folder.read(file).lines().find(|line| line.contains(code)).unwrap().to_owned()
    };
    assert!(line_with("direct/mod.rs", "seen.push").ends_with("// g.y:15"));
    assert!(line_with("direct/lex_yy.rs", "(*yylval).number =").ends_with("// s.l:6"));
}

#[test]
fn a_parser_can_call_itself_and_run_on_several_threads() {
    let grammar = r#"%token NUMBER
%%
sum : NUMBER | sum '+' NUMBER { $$ = $1 + $3; }
    | sum '+' 'x' { $$ = $1 + value("10+20"); } ;
%%
mod lex_yy;
fn value(text: &str) -> i32 { yyparse(lex_yy::Scanner::from_bytes(text.as_bytes())).unwrap() }
fn main() {
    let threads = ["1+x+2", "5+x+x"].map(|text| std::thread::spawn(move || value(text)));
    print!("{:?}", threads.map(|thread| thread.join().unwrap()));
}"#;
    let scanner = "%grammar \"g.y\"\n%%\n[0-9]+ { yylval = yytext.parse().unwrap(); return NUMBER; }\n.|\\n return yytext[0];";
    prints(&program(grammar, scanner), &[("", "[33, 65]")]);
}

#[test]
fn any_legal_name_works_for_a_token_or_a_nonterminal() {
    let names = "if type self Self super crate None Some Ok Err String Vec Box Default Token Scanner \
        Lexer BEGIN ECHO REJECT INITIAL EOF END ERROR NONE a.b a-b a_b _ .x num value from async gen \
        YYSTYPE std input yy1 é true Own";
    let names: Vec<&str> = names.split(' ').collect();
    let mut grammar = format!("%token {}\n%%\nlist : | list match ;\nmatch : ", names.join(" "));
    let mut scanner = "%grammar \"g.y\"\n%x ERROR loop line str\n%%\n".to_owned();
    for (at, name) in names.iter().enumerate() {
        grammar +=
            &format!("{name} {{ let num = Some({at}); print!(\"{{}} \", num.unwrap()); }} | ");
        scanner += &format!(
            "\"{at} \" {{ let value = Some(String::new()); drop(value); return {name}; }}\n"
        );
    }
    grammar += "'!' Option ; Option : fn.x ; fn.x : ;\n%%\nmod lex_yy; struct Own(usize);
        fn main() { yyparse(lex_yy::Scanner::new(std::io::stdin())).unwrap(); }";
    scanner += "! BEGIN(ERROR);\n<ERROR>! BEGIN loop;\n<loop>! { BEGIN(INITIAL); return '!'; }\n";
    scanner += "<line,str>. { BEGIN(line); for line in 0..length(\"\") { yyless(line); } }
<*>.|\\n ECHO;
%%\nfn length(str: &str) -> usize { Own(str.len()).0 }";
    let input: String = (0..names.len()).map(|at| format!("{at} ")).collect();
    prints(&program(&grammar, &scanner), &[(&format!("{input}!!!"), &input)]);
}

#[test]
fn the_users_own_items_may_have_any_common_name() {
    let items = "#[allow(dead_code)] mod own {
        pub struct Result; pub struct Option; pub struct Vec; pub struct String; pub struct Box;
        pub struct Default; pub struct Parser; pub struct Location; pub struct Text; pub struct State;
        pub struct Error; pub struct Read; pub struct Into; pub struct Iterator; pub struct Rule;
        pub enum Value { None, Some, Ok, Err } pub fn drop() {} pub mod io {} pub mod fmt {}
    }
    #[allow(unused_imports)] use self::own::{Value::*, Box, Default, Error, Into, Iterator, Location, Option,
        Parser, Read, Result, Rule, State, String, Text, Vec, drop, fmt, io};";
    let grammar = format!(
        "%{{ {items} %}}\n%union {{ n: u8 }}\n%token <n> A\n%%\n\
         s : A {{ let _: own::Value = None; print!(\"{{}}\", $1); YYACCEPT; }} | error {{ yyerror(1); YYABORT; }} ;\n\
         %%\nmod lex_yy;\npub fn main() {{ yyparse(lex_yy::Scanner::from_bytes(b\"a\")).unwrap(); }}"
    );
    let scanner = "%grammar \"g.y\"\n%%\na { yylval.n = 7; return A; }\nb { input(); REJECT; }\n.|\\n ECHO;\n\
        %%\nfn yywrap() -> bool { true }";
    let (folder, mut root, mut calls) = (Scratch::new(), String::new(), String::new());
    let flags =
        ["-d", "-t", "-Dparse.recover=repair", "-Dparse.recover=panic", "-Dparse.method=descent"];
    for (n, flag) in flags.into_iter().enumerate() {
        let [y, l] = ["g.y", "s.l"].map(|name| format!("p{n}/{name}"));
        folder.write(&y, &grammar).ryacc(&[flag, &y, &format!("-op{n}/mod.rs")]).clean();
        folder.write(&l, scanner).rlex(&[&l, &format!("-op{n}/lex_yy.rs")]).clean();
        root += &format!("mod p{n};\n");
        calls += &format!("p{n}::main();");
    }
    folder.write("main.rs", format!("{root}fn main() {{ {calls} }}")).rustc("main.rs", &[]);
    assert_eq!(folder.run("").ok().stdout, "77777");
}

#[test]
fn hundreds_of_actions_keep_every_way_of_leaving_one() {
    let mut grammar = "%param { total: &mut i32 }\n%type <String> item\n%token".to_owned();
    grammar.extend((0..340).map(|at| format!(" T{at}")));
    grammar += "\n%%\nlist : | list item { print!(\"{} \", $2); }
        | list error ';' { yyerrok; print!(\"recovered \"); } ;
        item : 'e' { YYERROR; } | 'a' { YYACCEPT; } | 'b' { YYABORT; }
        | 'r' { return Err(ParseError::TooDeep); } | 'y' { yyerror(\"said\"); }
        | 'm' { *total += @1.start as i32; } 'm' { $$ = yytext.to_string(); }\n";
    grammar.extend(
        (0..340).map(|at| format!("| T{at} {{ *total += {at}; $$ = \"{at}\".into(); }}\n")),
    );
    grammar += r#"%%
        fn yyerror(error: &SyntaxError) { print!("<{error}> "); }
        fn main() {
            let text = std::io::read_to_string(std::io::stdin()).unwrap();
            let (mut words, mut total) = (text.split(' '), 0);
            let token = |word: &str| word.parse::<i32>().map_or(word.as_bytes()[0].into(), |n| n + 258);
            let result = yyparse(|_: &mut YYSTYPE| Token::from(words.next().map_or(0, token)), &mut total);
            print!("{result:?} {total}");
        }"#;
    prints(
        &program(&grammar, ""),
        &[
            ("0 170 339", "0 170 339 Ok(()) 509"),
            ("1 e 2 ; y a 3", "1 recovered <said>  Ok(()) 1"),
            ("m m 5 b 6", " 5 Err(Aborted) 5"),
            ("r", "Err(TooDeep) 0"),
        ],
    );
}

#[test]
fn names_aliases_and_paths_stay_text() {
    let folder = Scratch::new();
    let name = "a {b} */ 'c' é.y";
    let grammar = r#"%define parse.error detailed
%token A "a\"{}\\ */ \n" B "\u202e{"
%%
s : A '{' '\\' '\'' '"' '\n' | B { } ;
%%
fn yyerror(error: &SyntaxError) { print!("{error}"); }
fn main() { let _ = yyparse(|_: &mut YYSTYPE| Token::YYEOF); }"#;
    folder.write(name, grammar).ryacc(&["-t", name]).clean();
    let outcome = folder.rustc("y_tab.rs", &[]).run("").ok();
    let expected = "syntax error, unexpected end of file, expecting a\"{}\\ */ \n or \u{202e}{";
    assert_eq!(outcome.stdout, expected);
}
