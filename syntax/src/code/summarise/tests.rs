use shared::{Diagnostics, Sources};

use crate::code::summary::{Ending, Runs, Summary};
use crate::code::words::{Classic, Tool};
use crate::code::{Language, Scope, Snippet, references};

fn summarise(tool: Tool, language: Language, action: &str) -> (Sources, Summary) {
    let mut sources = Sources::new();
    let items = sources.add("items", b"fn stop() -> ! { loop {} } fn note() {}").unwrap();
    let code = sources.add("action", action.as_bytes()).unwrap();
    let scope = Scope::new(&sources, (tool, language), [items].into_iter(), &[]);
    let found = references::find(&Snippet::new(&sources, code, language), &mut Diagnostics::new());
    let summary = Summary::with_references(&sources, code, &scope, found);
    (sources, summary)
}

fn of_grammar(action: &str) -> Summary {
    summarise(Tool::Yacc, Language::Rust, action).1
}

fn returned(action: &str) -> String {
    let (sources, summary) = summarise(Tool::Lex, Language::Rust, action);
    summary.leaves().map(|leaf| &sources[leaf.span]).collect::<Vec<_>>().join(" ~ ")
}

#[test]
fn returned_values_are_the_ends_of_branches() {
    for (action, values) in [
        ("{ return (A); }", "A"),
        ("return if x { f(); A } else if let P { a } = y { '+' } else { todo!() };", "A ~ '+'"),
        (
            "return match x { 1 => A, 2 => { if a { g() } B } _ => f::<u8, u8>(x), }",
            "A ~ B ~ f::<u8, u8>(x)",
        ),
        ("match x { | A | B => return C, _ => if a || b { return D } }", "C ~ D"),
        ("let f = |a, b| { return 1; }; g(|| return 2, x); return A;", "A"),
        ("fn f<T>() -> u8 { return 1 } let g = async move { return x }; return A", "A"),
        ("let x = a | b; // return Z\n print!(\"return Y\"); return A | B", "A | B"),
        ("return if a { REJECT } else { type }", "type"),
        ("let broken = ; return A;", "A"),
    ] {
        assert_eq!(returned(action), values, "{action}");
    }
}

#[test]
fn an_action_diverges_if_every_path_does() {
    for (action, ending) in [
        ("if a { YYERROR } else { match b { 0 => panic!(), _ => return c } }", Ending::Diverges),
        ("let x = f(stop()); note();", Ending::Diverges),
        ("loop { for _ in a { break; } }", Ending::Diverges),
        ("'outer: loop { loop { break 'outer; } }", Ending::Finishes),
        ("if a { YYABORT; } note(); $1.push(2);", Ending::Finishes),
        ("let f = || panic!(); a && stop(); while b { stop() }", Ending::Finishes),
        ("if a { other::fail() } else { bail!() }", Ending::MayDiverge),
    ] {
        assert_eq!(of_grammar(action).ending, ending, "{action}");
    }
}

#[test]
fn a_word_runs_always_only_if_nothing_can_keep_it_from_that() {
    for (action, in_rust, in_c) in [
        ("{ f(); yyerrok; }", Runs::Always, Runs::Always),
        ("{ if (a) { f(); } yyerrok; }", Runs::Always, Runs::Always),
        ("{ if (false) { yyerrok; } }", Runs::Sometimes, Runs::Sometimes),
        ("{ if (a) { YYERROR; } yyerrok; }", Runs::Sometimes, Runs::Sometimes),
        ("{ YYERROR; yyerrok; }", Runs::Never, Runs::Sometimes),
        ("{ f(\"yyerrok\"); a.yyerrok; }", Runs::Never, Runs::Never),
    ] {
        let runs = |language| summarise(Tool::Yacc, language, action).1.runs(Classic::Errok);
        assert_eq!((runs(Language::Rust), runs(Language::C)), (in_rust, in_c), "{action}");
    }
}

#[test]
fn what_an_action_does_beyond_itself_is_noted() {
    let flags = |action| {
        let summary = of_grammar(action);
        [summary.tries, summary.prints, summary.calls_unknown, summary.may_return()]
    };
    assert_eq!(flags("$$ = Some(vec![$1.len()]); let f = || a?;"), [false; 4]);
    assert_eq!(flags("$$ = $1.parse()?;"), [true, false, false, true]);
    assert_eq!(flags("println!();"), [false, true, false, false]);
    assert_eq!(flags("note();"), [false, false, true, false]);
    assert_eq!(flags("ensure!(a);"), [false, false, true, true]);
}

/// Just under the limit, syn must fit a small stack; past it, the code is skimmed.
#[test]
fn no_depth_of_code_overflows_a_small_stack() {
    let shapes = [
        ("(", ")"),
        ("{", "}"),
        ("f(", ")"),
        ("vec![", "]"),
        ("m!(", ")"),
        ("-", ""),
        ("&", ""),
        ("|| ", ""),
        ("|a, b| ", ""),
        ("a = ", ""),
        ("return ", ""),
        ("a + ", ""),
        ("", ".f()"),
        ("", "?"),
        ("", "[0]"),
        ("", "()"),
        ("", " as u8"),
        ("if a { ", " }"),
        ("if a {} else ", ""),
        ("match a { _ => ", " }"),
        ("S { a: ", " }"),
        ("loop { ", " }"),
        ("{ let Some(a) = ", " else { b }; }"),
        ("..", ""),
        ("a::<B<", ">>"),
        ("{ fn f() { ", " } }"),
        ("BEGIN ", ""),
        ("if ", " {}"),
        ("match ", " {}"),
        ("while let a = ", " {}"),
    ];
    let all = move || {
        for (open, close) in shapes {
            for depth in (1..12)
                .flat_map(|power| [1 << power, 3 << (power - 1)])
                .chain([23, 31, 37, 46, 90, 180])
            {
                let action = format!("{}{{ yytext }}{}", open.repeat(depth), close.repeat(depth));
                assert!(summarise(Tool::Lex, Language::Rust, &action).1.spells(Classic::Text));
            }
        }
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(all).unwrap().join().unwrap();
}
