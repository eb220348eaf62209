//! Generated parsers as people and lints read them.

use compat_tests::{Scratch, have, testdata};

/// What rustc allows unless told otherwise, leaving out the lints for moving to a newer edition.
const STRICT: &str = "warnings, unreachable_pub, missing_copy_implementations, single_use_lifetimes, \
    ambiguous_negative_literals, deprecated_in_future, explicit_outlives_requirements, \
    let_underscore_drop, meta_variable_misuse, redundant_imports, redundant_lifetimes, unit_bindings, \
    unnameable_types, unused_import_braces, unused_lifetimes, unused_macro_rules, \
    variant_size_differences, nonstandard_style, unused";

/// No parser allows any of these.
const FORBIDDEN: &str = "unsafe_code, missing_docs, missing_debug_implementations, dead_code, \
    unused_variables, unused_mut, unused_assignments, unused_macros, unused_labels, unused_braces, \
    unused_qualifications, rust_2018_idioms, trivial_casts, trivial_numeric_casts, non_ascii_idents, \
    future_incompatible, deprecated, clippy::unwrap_used, clippy::expect_used, clippy::panic, \
    clippy::todo, clippy::unimplemented, clippy::dbg_macro, clippy::exit, clippy::mem_forget";

/// Nor these, but for a `%printer`.
const FORBIDDEN_UNLESS_TRACED: &str = "unused_imports, unused_must_use, unused_results";

const FORMS: [&str; 6] = [
    "parse.code=direct",
    "parse.code=tables",
    "parse.trace",
    "parse.recover=repair parse.code=direct",
    "parse.recover=panic parse.code=tables",
    "parse.method=descent",
];

/// LL(1) grammars that use nothing, and each optional part of a parser alone or with the others.
const GRAMMARS: [&str; 5] = [
    "%%\ns : %empty ;",
    "%token INT_LIT unused\n%union { n: u8 }\n%token <n> N\n%%\nList : N | error | INT_LIT '+' ;",
    "%define api.value.type {String}\n%define api.prefix {my}\n%token END 0\n%locations\n%%\n\
     s : 'a' t { $$ = format!(\"{}{}\", $2, @2); } ;\nt : 'b' { yyclearin; } ;",
    "%{ type Same = u8; type Other = u8; %}\n%token <Same> A\n%type <Other> s\n%%\ns : A ;",
    r#"%{ #[derive(Default)] struct Private; fn never() -> ! { std::process::abort() } %}
%union { number: i64, name: String, own: Private }
%param { seen: &mut Vec<String> }
%parse-param { source: &'s str, idle: u8 }
%define parse.error detailed
%initial-action { seen.clear(); }
%token <number> NUMBER 70000
%token <name> NAME
%token <own> OWN
%type <number> list item rest
%printer { write!(yyo, "{}", $$); } <number>
%%
list : %empty | item list { $$ = $1 + $2; } ;
item : NUMBER rest { $$ = $2; }
     | NAME { seen.push($1.clone()); } '→' "<=" { seen.push(source[@1.start..].into()); $$ = 0; }
     | '!' { yyerror(yytext); YYERROR; }
     | '?' { if YYRECOVERING() { YYABORT } else if yynerrs > yyleng { YYACCEPT } else { YYNOMEM } }
     | OWN { yydebug = yychar == YYEMPTY; never() }
     | error ';' { yyerrok; yyclearin; }
     ;
rest : '+' { $$ = $<number>0; } ;
%%
fn yyerror(error: &SyntaxError, seen: &mut Vec<String>, _: &str, _: u8) { seen.push(error.to_string()); }"#,
];

/// A library that has each grammar in each form, every other one exported.
fn library() -> Scratch {
    let (folder, mut root) = (Scratch::new(), String::new());
    root += &format!("//! Parsers.\n#![deny({STRICT})]\n#![forbid({FORBIDDEN})]\n");
    for (number, grammar) in GRAMMARS.iter().enumerate() {
        for (at, form) in FORMS.iter().enumerate() {
            let ryacc = folder.write("g.y", grammar).command("ryacc");
            let ryacc = ryacc.args(form.split(' ').map(|it| format!("-D{it}")));
            ryacc.args(["-Wnone", "g.y", &format!("-op{number}{at}.rs")]).run().clean();
            if *form != "parse.trace" {
                root += &format!("#[forbid({FORBIDDEN_UNLESS_TRACED})]\n");
            }
            let public = if (number + at) % 2 == 0 { "pub" } else { "" };
            root += &format!("/// One.\n{public} mod p{number}{at};\n");
            let text = folder.read(&format!("p{number}{at}.rs"));
            let wide = text.lines().find(|line| line.chars().count() > 120 || line.ends_with(' '));
            assert_eq!(wide, None, "{form}");
        }
    }
    folder.write("lib.rs", root);
    folder
}

#[test]
fn every_form_is_clean_under_strict_lints() {
    let flags = ["lib.rs", "--crate-type=lib", "--edition=2024", "--emit=metadata"];
    // Clippy runs rustc's lints as well as its own.
    match have(&["clippy-driver"]) {
        true => library().command("clippy-driver").args(flags).args(["-Dclippy::pedantic"]).run(),
        false => library().command("rustc").args(flags).run(),
    }
    .clean();
}

#[test]
fn what_the_spec_forbids_is_not_allowed() {
    let folder = Scratch::new();
    let top = format!("%code top {{\n//! A parser.\n#![forbid({STRICT}, {FORBIDDEN})]\n}}");
    let main = "fn main() { drop(yyparse(|_: &mut YYSTYPE| Token::YYEOF)); }";
    folder
        .write("g.y", format!("{top}\n%token N\n%%\ns : N {{ let _ = $1.abs(); }} ;\n%%\n{main}"));
    folder.ryacc(&["g.y"]).clean();
    folder.rustc("y_tab.rs", &["--edition=2021", "--emit=metadata"]);
}

#[test]
fn rustc_still_warns_of_the_users_own_code() {
    let slips = [
        ("let mut n = 1; n = 2; dbg!(n);", "is never read"),
        ("YYABORT; println!();", "unreachable statement"),
        ("if (true) {}", "unnecessary parentheses"),
        ("fn idle() {}", "never used"),
        ("'idle: loop { break; }", "unused label"),
        ("println!();;", "trailing semicolon"),
        ("if let n = 1 { dbg!(n); }", "irrefutable"),
        ("let idle = 1;", "unused variable"),
    ];
    let rule = |(at, (code, _)): (usize, &(&str, &str))| format!("'{at}' {{ {code} }}\n");
    let rules: Vec<String> = slips.iter().enumerate().map(rule).collect();
    let folder = Scratch::new();
    for form in ["parse.code direct", "parse.method descent"] {
        folder.write("g.y", format!("%define {form}\n%%\ns : {};", rules.join("| ")));
        folder.ryacc(&["g.y"]).clean();
        let flags = ["y_tab.rs", "--crate-type=lib", "--emit=metadata", "--error-format=short"];
        let said = folder.command("rustc").args(flags).run().ok().stderr;
        slips.iter().for_each(|(_, warning)| assert!(said.contains(warning), "{warning}\n{said}"));
        assert_eq!(said.matches("y_tab.rs:").count(), slips.len(), "{said}");
    }
}

#[test]
fn the_calculators_parser_can_be_read() {
    let folder = Scratch::copy_of(testdata("calc"));
    folder.ryacc(&["calc.y"]).clean();
    let text = folder.read("y_tab.rs");
    assert!(text.len() < 50_000, "{}", text.len());
    assert!(text.matches("#[allow(").count() <= 8);
    assert_eq!(text.lines().find(|line| line.chars().count() > 120), None);

    let parts = ["fn main", "pub enum Token", "pub trait Lexer", "pub fn yyparse", "mod yy_parser"];
    assert!(parts.map(|part| text.find(part).unwrap()).is_sorted());
    for unused in ["fn beneath", "fn cover", "fn apart", "fn yy_print", "READS", "struct Text"] {
        assert!(!text.contains(unused), "{unused}");
    }

    // The comment before the arm of each state is an item that y.output lists for that state.
    folder.ryacc(&["-v", "calc.y"]).clean();
    let report = folder.read("y.output").replace('•', ".");
    let automaton =
        &text[text.find("= match yy.top {").unwrap()..text.find("match yy_rule").unwrap()];
    let lines: Vec<&str> = automaton.lines().map(str::trim).collect();
    let mut checked = 0;
    for pair in lines.windows(2) {
        let (first, _) = pair[1].split_once(" => ").unwrap_or_default();
        let (Some(item), Ok(state)) = (pair[0].strip_prefix("// "), first.parse::<u32>()) else {
            continue;
        };
        let section = report.split(&format!("\nState {state}\n")).nth(1).unwrap();
        let (section, body) =
            (section.split("\nState ").next().unwrap(), item.split_once(": ").unwrap().1);
        assert!(section.lines().any(|line| line.ends_with(body)), "{state}: {item}");
        assert!(!item.contains("expr . '+'"), "{state} is better told by what it has read");
        checked += 1;
    }
    assert!(checked > 15, "{checked}");
    assert!(automaton.contains("YY::NUMBER => ") && automaton.contains("YY::CARET => "));
}
