//! Generated scanners as people and lints see them.

use compat_tests::{Scratch, have, testdata};

/// What needs no `allow` in a scanner of any kind, and so can be forbidden anywhere.
const FORBIDDEN: &str = "unsafe_code, missing_docs, missing_debug_implementations, \
    missing_copy_implementations, rust_2018_idioms, \
    nonstandard_style, dead_code, unused_imports, unused_variables, unused_mut, unused_assignments, \
    unused_labels, unused_must_use, unused_results, unused_qualifications, unused_lifetimes, \
    unused_import_braces, unused_macro_rules, trivial_casts, trivial_numeric_casts, let_underscore_drop, \
    single_use_lifetimes, redundant_lifetimes, variant_size_differences, meta_variable_misuse, \
    unit_bindings, clippy::unwrap_used, clippy::expect_used, clippy::panic, \
    clippy::todo, clippy::dbg_macro, clippy::print_stdout";

const DENIED: &str =
    "warnings, unused, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery";

/// Actions are held to these as well, so they are denied only where no action indexes or adds.
const RESTRICTIONS: &str = "#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]";

/// Between them, these have each part of the run-time code with and without its neighbours.
const ALONE: [&str; 14] = [
    "%%\n",
    "%%\n.|\\n return 1;",
    "%%\n(.|\\n)+ ;",
    "%option main nodefault\n%%\n[0-9]+ return yytext[0];\n[ \\t]+ ;",
    "%option yylineno prefix=\"my\"\n%%\n[a-z]+ { REJECT; }\n\\t\\n yymore();",
    "%option reject yymore debug\n%%\n[^\\n]+ ECHO;",
    "%option yylineno reject\n%%\n[acegik]+ return 1;",
    "%option noyylineno\n%%\n\\n yylineno += 1;",
    "%param { count: &mut usize, step: usize }\n%user-action { *count += yylloc.end; }\n%%\na yyless(1);",
    "%x A B\n%%\n^a BEGIN(A);\n<A>a*/b BEGIN B;\n<B>a/b+ return 'a';\n<A,B><<EOF>> { yyterminate(); }",
    "%%\na+/a*b+ { let _ = input(); }\n%%\nconst fn yywrap() -> bool { true }",
    "%%\nif|else|while|for return 1;\n[a-z]+ return yytext.parse().unwrap_or(2);",
    "%%\n\"/*\"([^*]|\\*+[^*/])*\\*+\"/\" ;\n(ab|ba|c)+d return 1;",
    "%option unicode\n%%\n\\p{Greek}+ return 1;",
];

const LINKED: [&str; 3] = [
    "%%\nif return IF;\nelse|elif|fi return ELSE;\n[a-z]+ { yylval = 1; return NAME; }",
    "%option main\n%%\na { yyerror(\"a\"); return if yyleng > 1 { IF } else { b'('.into() }; }",
    "%option noyylineno\n%%\n<<EOF>> return NAME;\n. return yytext[0];",
];

/// Writes each scanner in both forms after `prologue`, and gives the names of the modules.
fn scanners(folder: &Scratch, prologue: &str) -> Vec<String> {
    folder
        .write("g.y", "%token IF ELSE NAME\n%%\ns : IF | ELSE | NAME | '(' ;")
        .ryacc(&["g.y"])
        .clean();
    let linked = LINKED.map(|spec| format!("%grammar \"g.y\" crate::y_tab\n{spec}"));
    let specs = ALONE.iter().copied().chain(linked.iter().map(String::as_str));
    let mut names = Vec::new();
    for (at, spec) in specs.enumerate() {
        let more = if spec.contains("[0]") || spec.contains("+=") { "" } else { RESTRICTIONS };
        folder.write("s.l", format!("%top{{\n//! A scanner.\n{prologue}\n{more}\n}}\n{spec}\n"));
        for form in ["direct", "tables"] {
            folder.rlex(&["-Wnone", "--code", form, &format!("-o{form}{at}.rs"), "s.l"]).clean();
            names.push(format!("{form}{at}"));
        }
    }
    names
}

/// Every other module is public, so that both what is exported and what is not get their lints.
fn library(folder: &Scratch, lints: &str, names: &[String]) {
    let module = |(at, name): (usize, &String)| {
        format!("{lints}\n{}mod {name};\n", if at % 4 < 2 { "pub " } else { "" })
    };
    let modules: String =
        names.iter().enumerate().map(|(at, name)| module((at + 1, name))).collect();
    let root = format!(
        "//! Scanners.\n#![forbid(future_incompatible)]\n/// The parser.\npub mod y_tab;\n{modules}"
    );
    folder.write("lib.rs", root);
}

fn check(folder: &Scratch, root: &str, edition: &str) {
    let compiler = if have(&["clippy-driver"]) { "clippy-driver" } else { "rustc" };
    let flags = ["--crate-type=lib", "--emit=metadata", "--edition", edition];
    folder.command(compiler).args([root]).args(flags).run().clean();
}

#[test]
fn scanners_pass_the_lints_that_a_crate_denies_or_forbids() {
    let folder = Scratch::new();
    let names = scanners(&folder, "");
    library(&folder, &format!("#[forbid({FORBIDDEN})]\n#[deny({DENIED})]"), &names);
    check(&folder, "lib.rs", "2024");
}

/// What is left to allow serves only the habits of C, and a spec that forbids them has none.
#[test]
fn a_spec_can_forbid_even_what_is_otherwise_allowed() {
    let folder = Scratch::new();
    let lints =
        format!("#![forbid(unused, redundant_semicolons, {FORBIDDEN})]\n#![deny({DENIED})]");
    let names = scanners(&folder, &lints);
    library(&folder, "", &names);
    folder.rustc("lib.rs", &["--crate-type=lib", "--emit=metadata", "--edition=2015"]);
    check(&folder, "direct3.rs", "2021");
    folder.rustc("tables3.rs", &["--emit=metadata", "--edition=2018"]);
}

#[test]
fn calcs_scanner_is_short_and_starts_with_what_its_author_wrote() {
    let folder = Scratch::copy_of(testdata("calc"));
    folder.rlex(&["calc.l"]).clean();
    let text = folder.read("lex_yy.rs");
    assert!(text.len() < 65_000, "{} bytes", text.len());
    assert!(text.matches("#[allow(").count() <= 11);
    let line_of = |words: &str| text.lines().position(|line| line.contains(words)).expect(words);
    let order = [
        "pub fn new",
        "pub fn yylex",
        "Token::NUMBER",
        "mod yy_scanner",
        "pub fn yytext",
        "fn yy_direct",
    ];
    assert!(order.map(line_of).is_sorted() && line_of("Token::NEWLINE") < 100);
    for unused in
        ["Keyword", "run_of_pairs", "Split", "Memo", "Rejects", "yy_more", "yy_jam", "fn plain("]
    {
        assert!(!text.contains(unused), "calc has no use for {unused}");
    }
}

#[test]
fn no_line_is_too_long_and_conditions_and_rules_are_named() {
    let folder = Scratch::copy_of(testdata("c11"));
    let deep = "%x Odd-one PLAIN\n%%\n\"a \\\"word\\\" of 'many' letters\"|a[ -~]{9}z return 1;\n\
        <Odd-one>^b ;\n<PLAIN>(x[^y]|y[^z]|z[^x])*q+r return 2;\n<PLAIN,Odd-one><<EOF>> return 3;";
    folder.write("deep.l", deep);
    for spec in ["c11.l", "deep.l"] {
        folder.rlex(&["--code", "direct", spec]).clean();
        let text = folder.read("lex_yy.rs");
        assert_eq!(text.lines().find(|line| line.chars().count() > 120), None);
    }
    let text = folder.read("lex_yy.rs");
    for words in [
        "1 /* Odd-one */ | PLAIN => { return",
        "(1 /* Odd-one */, true) =>",
        "(super::PLAIN, false) | (super::PLAIN, true) =>",
        "return (2, start, at + 1), // (x[^y]|y[^z]|z[^x])*q+r",
    ] {
        assert!(text.contains(words), "{words}");
    }
}
