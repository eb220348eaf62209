//! Parsers and scanners that need only `core` and `alloc`.

use compat_tests::Scratch;

use crate::{FORMS, modules, refused};

/// In a library without `std`, a path that starts with it does not compile.
#[test]
fn a_library_without_std_parses_and_recovers() {
    let grammar = r#"%define api.std false
%define api.error.type {core::num::ParseIntError}
%define parse.error detailed
%parse-param { errors: &mut Vec<SyntaxError> }
%{ use alloc::vec::Vec; %}
%token <i32> N
%token <&'input str> W
%type <i32> sum term
%start sum term
%%
sum : %empty { $$ = 0; } | term sum { $$ = $1 + $2; } ;
term : N ';' | W { $$ = $1.len() as i32 + yytext.len() as i32; } | '!' { YYABORT; } | error '.' { $$ = 0; } ;
%%
/// The scanner.
pub mod lex_yy;

fn yyerror(error: &SyntaxError, errors: &mut Vec<SyntaxError>) { errors.push(error.clone()); }

/// The sum, and the number of errors.
pub fn sum(text: &str) -> (Result<i32, Option<core::ops::Range<usize>>>, usize) {
    let mut errors = Vec::new();
    (yyparse(lex_yy::Scanner::from_text(text), &mut errors).map_err(|it| it.span()), errors.len())
}"#;
    let scanner = "%%\n[0-9]+ { yylval.N = yytext.parse()?; return N; }\n\
        [a-z]+ { yylval.W = yystr; return W; }\n[;!.] return yytext[0];\n\")\" yy_pop_state();\n";
    let folder = modules(&FORMS, grammar, scanner);
    folder.write("alone.l", "%option nostd yylineno\n%%\n[a-z]+/[0-9]+ return 1;\n[0-9] { unput('a'); return 2; }\n\" \" ;");
    folder.rlex(&["-o", "alone.rs", "alone.l"]).ok();
    let declared = FORMS.map(|(name, _)| format!("/// A form.\npub mod {name};\n")).concat();
    let root = "//! A library.\n#![no_std]\n#![deny(missing_docs, missing_debug_implementations, rust_2018_idioms)]\n\
        extern crate alloc;\n/// No grammar.\npub mod alone;\n";
    folder.write("library.rs", format!("{root}{declared}"));
    let rustc = |flags: &[&str]| {
        folder
            .command("rustc")
            .args(["library.rs", "--crate-type=lib", "-Dwarnings"])
            .args(flags)
            .run()
            .clean()
    };
    rustc(&["--edition=2021"]);

    let sums = FORMS.map(|(name, _)| format!("library::{name}::sum")).join(", ");
    let main = format!(
        r#"fn main() {{
            for sum in [{sums}] {{
                println!("{{:?}}", ["1;2;ab", "1;.2;", "1;é", "9999999999", "1;)"].map(sum));
            }}
            let error = library::alone::Scanner::from_bytes(b" ?").try_yylex().unwrap_err();
            println!("{{error}} {{:?}}", error.span);
        }}"#
    );
    folder
        .write("main.rs", main)
        .rustc("main.rs", &["--edition=2021", "--extern=library=liblibrary.rlib"]);
    let each = "[(Ok(7), 0), (Ok(3), 1), (Err(Some(2..4)), 1), (Err(Some(0..10)), 0), (Err(Some(2..3)), 1)]\n";
    let expected = each.repeat(FORMS.len()) + "no rule matches \"?\" at byte 1 1..2\n";
    assert_eq!(folder.run("").clean().stdout, expected);
}

#[test]
fn it_compiles_as_a_crate_root_of_the_first_edition() {
    let folder = Scratch::new();
    let grammar = "%code top { #![no_std] }\n%define api.std false\n%token <u8> N\n%%\ns : N ;\n%%\nmod lex_yy;";
    folder
        .write("g.y", grammar)
        .write("s.l", "%grammar \"g.y\"\n%%\n.|\\n { yylval.N = 1; return N; }");
    folder.ryacc(&["g.y"]).clean();
    folder.rlex(&["s.l"]).clean();
    folder.rustc("y_tab.rs", &["--crate-type=lib", "--emit=metadata"]);
}

#[test]
fn what_needs_std_is_named() {
    refused(
        "%define api.std false\n%debug\n%%\ns : ;",
        "`parse.trace` is not supported with `api.std false`",
    );
    refused("%define api.std false\n%%\ns : error ;", "this grammar needs a `yyerror`");
    let folder = Scratch::new();
    let said =
        folder.write("g.y", "%code top { #![no_std] }\n%%\ns : ;").ryacc(&["g.y"]).ok().stderr;
    assert!(said.contains("declare `%define api.std false`"), "{said}");
    let said =
        folder.write("s.l", "%option nostd main\n%%\na ECHO;").rlex(&["s.l"]).exits(1).stderr;
    for what in ["ECHO", "%option main"] {
        assert!(said.contains(&format!("`{what}` is not supported without `std`")), "{said}");
    }
}
