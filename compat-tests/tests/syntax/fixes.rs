//! Each fix makes its diagnostic go, and brings no new one.

use rlex::driver::Loaded;
use rlex::link::Grammar;
use ryacc::driver::Goal;
use shared::{Diagnostics, Edit, Sources, Span};

/// All that the generator says. A scanner's `%grammar` follows a line with `----`.
fn diagnose(name: &str, text: &str) -> (Sources, Span, Diagnostics) {
    let (mut sources, mut found) = (Sources::new(), Diagnostics::new());
    let (own, linked) = text.split_once("----\n").map_or((text, None), |(own, it)| (own, Some(it)));
    let mut all = sources.add(name, own.as_bytes()).unwrap();
    if name.ends_with(".y") {
        if let Some(yacc) = grammar::read::yacc(&sources, all, &[], &mut found) {
            ryacc::driver::run(&sources, &yacc, Goal::Generate, &[], &mut found);
        }
    } else {
        let spec = rlex::read::read(&sources, all, &Default::default(), &mut found);
        let grammar = linked.and_then(|text| {
            sources.add("line", b"----").unwrap();
            let file = sources.add("g.y", text.as_bytes()).unwrap();
            all = all.to(file);
            Grammar::read(&sources, file, &mut found)
        });
        if !found.has_errors() {
            Loaded { spec, grammar }.generate(&sources, &mut found);
        }
    }
    (sources, all, found)
}

/// Each case is a spec with one mistake, and what the first fix makes of it.
#[track_caller]
fn mends(name: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let (sources, file, found) = diagnose(name, text);
        let report = shared::report::plain(&sources, &found);
        let problem = found.iter().find(|diagnostic| !diagnostic.fixes.is_empty());
        let problem = problem.unwrap_or_else(|| panic!("no fix for\n{text}\n{report}"));
        for (index, fix) in problem.fixes.iter().enumerate() {
            let mended = Edit::apply(&fix.edits, &sources, file);
            let (sources, _, left) = diagnose(name, &mended);
            let report = shared::report::plain(&sources, &left);
            if index == 0 {
                assert_eq!(mended.trim_end(), *expected, "{}", fix.title);
                assert!(left.is_empty(), "{mended}\n{report}");
            }
            let stays = left.iter().any(|other| other.message == problem.message);
            assert!(!stays && !left.has_errors(), "{mended}\n{report}");
        }
    }
}

#[test]
fn names_in_a_grammar() {
    mends(
        "g.y",
        &[
            (
                "%token NUMBER\n%%\ns : NUMBR | s NUMBR ;",
                "%token NUMBER\n%%\ns : NUMBER | s NUMBER ;",
            ),
            ("%%\ns : PLUS ;", "%token PLUS\n%%\ns : PLUS ;"),
            ("%%\ns : ε | s 'a' ε ;", "%%\ns : %empty | s 'a'  ;"),
            ("%tokn A\n%%\ns : A ;", "%token A\n%%\ns : A ;"),
            ("%start progam\n%%\nprogram : ;", "%start program\n%%\nprogram : ;"),
            ("%define parse.eror verbose\n%%\ns : ;", "%define parse.error verbose\n%%\ns : ;"),
            ("%code requirs { }\n%%\ns : ;", "%code requires { }\n%%\ns : ;"),
            (
                "%union { num: u8 }\n%token <nun> A\n%%\ns : A ;",
                "%union { num: u8 }\n%token <num> A\n%%\ns : A ;",
            ),
            (
                "%%\ns : term { $$ = $trem; } ;\nterm : { $$ = 1; } ;",
                "%%\ns : term { $$ = $term; } ;\nterm : { $$ = 1; } ;",
            ),
        ],
    );
}

#[test]
fn slips_in_a_grammar() {
    mends(
        "g.y",
        &[
            ("%token A\ns : A ;", "%token A\n%%\ns : A ;"),
            ("s : ;\n%%\nfn main() {}", "%%\ns : ;\n%%\nfn main() {}"),
            ("%%\ns : ;\nfn main() {\n}\nfn f() {}", "%%\ns : ;\n%%\nfn main() {\n}\nfn f() {}"),
            ("use a::b;\nuse c::d;\n%%\ns : ;", "%{\nuse a::b;\nuse c::d;\n%}\n%%\ns : ;"),
            ("%{\nuse a::b;\n%token A\n%%\ns : A ;", "%{\nuse a::b;\n%}\n%token A\n%%\ns : A ;"),
            ("%%\ns : t { f();\n  | 'a' ;\nt : ;", "%%\ns : t { f(); }\n  | 'a' ;\nt : ;"),
            ("% token A\n%%\ns : A ;", "%token A\n%%\ns : A ;"),
            ("%%\ns -> 'a' ;", "%%\ns : 'a' ;"),
            ("%%\ns = 'a' ;", "%%\ns : 'a' ;"),
            ("%%\ns 'a' ;", "%%\ns : 'a' ;"),
            ("%%\ns : 'a' + 'b' ;", "%%\ns : 'a' '+' 'b' ;"),
            ("%%\ns : 'a' = 'b' ;", "%%\ns : 'a' '=' 'b' ;"),
            ("%%\ns : 'a' '\\0' ;", "%%\ns : 'a' YYEOF ;"),
            ("%%\ns : %empty 'a' ;", "%%\ns :  'a' ;"),
            ("%%\ns : ‘+’ ;", "%%\ns : '+' ;"),
            ("%%\ns : '+’ ;", "%%\ns : '+' ;"),
            ("%token A “a”\n%%\ns : A ;", "%token A \"a\"\n%%\ns : A ;"),
            ("%%\n\u{A0}\u{A0}s : ;", "%%\n  s : ;"),
            ("%%\ns : { $$ = 1 – 2; } ;", "%%\ns : { $$ = 1 - 2; } ;"),
            ("%%\ns : { print!(“a”); } ;", "%%\ns : { print!(\"a\"); } ;"),
        ],
    );
}

#[test]
fn conflicts() {
    let lr1 = "%%\ns : 'a' x 'c' | 'a' y 'd' | 'b' x 'd' | 'b' y 'c' ;\nx : 'e' ;\ny : 'e' ;";
    mends(
        "g.y",
        &[
            (
                "%%\ne : e '+' e | e '*' e | '-' e[x] { } | e '-' e | 'n' ;",
                "%left '+' '-'\n%left '*'\n%right UNARY\n%%\n\
             e : e '+' e | e '*' e | '-' e[x] %prec UNARY { } | e '-' e | 'n' ;",
            ),
            (
                "%left '*' // tight\n%%\ne : e '+' e | e '*' e | e '/' e | 'n' ;",
                "%left '+'\n%left '*' '/' // tight\n%%\ne : e '+' e | e '*' e | e '/' e | 'n' ;",
            ),
            ("%precedence '+'\n%%\ne : e '+' e | 'n' ;", "%left '+'\n%%\ne : e '+' e | 'n' ;"),
            (
                "%token IF ELSE\n%%\ns : IF s | IF s ELSE s | 'x' ;",
                "%token IF ELSE\n%precedence BELOW_ELSE\n%precedence ELSE\n%%\n\
             s : IF s %prec BELOW_ELSE | IF s ELSE s | 'x' ;",
            ),
            (
                "%left '+'\n%%\ne : e '+' e | '-' e %prec NEG | 'n' ;",
                "%left '+'\n%right NEG\n%%\ne : e '+' e | '-' e %prec NEG | 'n' ;",
            ),
            (lr1, &format!("%define lr.type ielr\n{lr1}")),
            (&format!("%define lr.type lalr\n{lr1}"), &format!("%define lr.type ielr\n{lr1}")),
        ],
    );
}

#[test]
fn names_in_a_scanner() {
    let linked = |token: &str, declared: &str| {
        format!("%grammar \"g.y\"\n%%\n.|\\n return {token};\n----\n{declared}%%\ns : NUMBER ;")
    };
    mends(
        "s.l",
        &[
            ("DIGIT [0-9]\n%%\n{DIGTI}+ ;", "DIGIT [0-9]\n%%\n{DIGIT}+ ;"),
            ("DIGIT [0-9]\n%%\nDIGIT+ ;", "DIGIT [0-9]\n%%\n{DIGIT}+ ;"),
            ("%x COMMENT\n%%\n<COMENT>a ;", "%x COMMENT\n%%\n<COMMENT>a ;"),
            ("%x COMMENT\n%%\na BEGIN(COMENT);", "%x COMMENT\n%%\na BEGIN(COMMENT);"),
            ("%%\n<S>a ;", "%x S\n%%\n<S>a ;"),
            ("%option noyywarp\n%%", "%option noyywrap\n%%"),
            ("%optoin noyywrap\n%%", "%option noyywrap\n%%"),
            ("%optioncaseless\n%%", "%option caseless\n%%"),
            ("%%\n[[:^digt:]] ;", "%%\n[[:^digit:]] ;"),
            (&linked("NUMBR", "%token NUMBER\n"), &linked("NUMBER", "%token NUMBER\n")),
            (
                "%grammar \"g.y\"\n%%\n.|\\n return WORD;\n----\n%%\ns : ;",
                "%grammar \"g.y\"\n%%\n.|\\n return WORD;\n----\n%token WORD\n%%\ns : ;",
            ),
        ],
    );
}

#[test]
fn slips_in_a_scanner() {
    mends(
        "s.l",
        &[
            ("[0-9]+ ;\n\"a\" ;", "%%\n[0-9]+ ;\n\"a\" ;"),
            ("[0-9]+ ;\n%%\nfn main() {}", "%%\n[0-9]+ ;\n%%\nfn main() {}"),
            ("%%\na ;\nfn main() {\n}\nfn f() {}", "%%\na ;\n%%\nfn main() {\n}\nfn f() {}"),
            ("%{\nuse a::b;\n%%\na ;", "%{\nuse a::b;\n%}\n%%\na ;"),
            (
                "%grammar g.y\n%%\n.|\\n ;\n----\n%%\ns : ;",
                "%grammar \"g.y\"\n%%\n.|\\n ;\n----\n%%\ns : ;",
            ),
            ("D = [0-9]\n%%\n{D} ;", "D [0-9]\n%%\n{D} ;"),
            ("D a b\n%%\n{D} ;", "D ab\n%%\n{D} ;"),
            ("D a/* b */\n%%\n{D} ;", "D a /* b */\n%%\n{D} ;"),
            ("%%\n  [0-9]+ ;", "%%\n[0-9]+ ;"),
            ("%%\na\n{ return 1; }", "%%\na { return 1; }"),
            ("%%\n[0-9]+{ return 1; }", "%%\n[0-9]+ { return 1; }"),
            ("%%\na { f(); // why\nb { }", "%%\na { f(); // why\n}\nb { }"),
            ("%%\n+ ;", "%%\n\"+\" ;"),
            ("%%\n( ;", "%%\n\"(\" ;"),
            ("%%\n) ;", "%%\n\")\" ;"),
            ("%%\n/ ;", "%%\n\"/\" ;"),
            ("%%\n[ ;", "%%\n\"[\" ;"),
            ("%%\n\" ;", "%%\n\\\" ;"),
            ("%%\n'+' ;", "%%\n\"+\" ;"),
            ("%%\n\\d+ ;", "%%\n[0-9]+ ;"),
            ("%%\n[\\d.]+ ;", "%%\n[0-9.]+ ;"),
            ("%%\n[A-z] ;", "%%\n[A-Za-z] ;"),
            ("%%\n[:digit:] ;", "%%\n[[:digit:]] ;"),
            ("%%\n“if” ;", "%%\n\"if\" ;"),
            ("%%\n[a–z] ;", "%%\n[a-z] ;"),
            ("%%\nif\u{A0}return 1;", "%%\nif return 1;"),
            ("%%\na return ‘a’ as i32;", "%%\na return 'a' as i32;"),
        ],
    );
}

#[test]
fn hidden_rules() {
    mends(
        "s.l",
        &[
            ("%%\n[a-z]+ ;\nif {\n  f();\n}\n. ;", "%%\nif {\n  f();\n}\n[a-z]+ ;\n. ;"),
            ("%%\n[0-9]+ |\n[a-z]+ ;\n  if ;\n. ;", "%%\nif ;\n[0-9]+ |\n[a-z]+ ;\n. ;"),
            ("%x S\n%%\n<S>{\n  [a-z]+ ;\n  if ;\n}", "%x S\n%%\n<S>{\n  if ;\n  [a-z]+ ;\n}"),
        ],
    );
    // A move would hide the other rule, or part a rule from its action.
    for text in ["%%\na ;\na ;", "%%\n[a-m] ;\n[n-z] ;\n[a-z] ;", "%%\n[a-z]+ ;\nif |\n0 f();"] {
        let (_, _, found) = diagnose("s.l", text);
        assert!(found.len() == 1 && found[0].fixes.is_empty(), "{text}");
    }
}
