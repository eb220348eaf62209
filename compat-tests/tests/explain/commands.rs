//! The three commands, beyond the textbook's answers.

use serde_json::json;

use crate::support::{bracketed, each, list, textbook, with_files, words};

const CALCULATOR: &str = r#"%{
#include <stdio.h>
%}
%token NUM LE "<="
%nonassoc "<="
%left '+'
%right NEG
%%
lines: | lines { puts("?"); } e ';' { printf("%d", $3); } | lines { puts("?"); } '!' error ';' { yyerrok; };
e: e '+' e | e "<=" e | '-' e %prec NEG | NUM;
"#;

#[test]
fn lookaheads_and_merges_are_those_of_the_textbook() {
    let files = [("g.cfg", "S -> C C\nC -> c C | d")];
    let states = |method: &str| {
        with_files(&files, &format!("explain g.cfg --method {method} --format json"), None).json()["states"].take()
    };
    let (lr1, lalr) = (states("lr1"), states("lalr"));
    assert_eq!(
        each(&lr1[0]["items"], "text"),
        ["S' -> • S", "S -> • C C", "C -> • c C", "C -> • d"]
    );
    assert_eq!(each(&lr1[0]["items"], "lookaheads"), ["$", "$", "c d", "c d"]);
    assert_eq!(
        [3, 6].map(|state| each(&lr1[state]["items"], "lookaheads").join(", ")),
        ["c d, c d, c d", "$, $, $"]
    );
    assert_eq!(each(&lalr, "merged"), ["0", "1", "2", "3 6", "4 7", "5", "8 9"]);
    assert_eq!(each(&lalr[3]["items"], "lookaheads"), ["$ c d"; 3]);
}

#[test]
fn precedence_decides_in_either_notation() {
    let files = [("g.cfg", "%nonassoc <\n%left +\n%right ^\nE -> E < E | E + E | E ^ E | n")];
    let all = with_files(&files, "explain g.cfg --method lalr --format json", None).json();
    let choices = "error shift shift reduce reduce shift reduce reduce shift";
    assert_eq!(
        (each(&all["resolutions"], "choice").join(" ").as_str(), &all["conflicts"]),
        (choices, &json!([]))
    );
    for method in ["lalr", "operator"] {
        let trace = |input| {
            with_files(&files, &format!("trace g.cfg --method {method} --format json"), Some(input))
        };
        assert_eq!(
            bracketed(&trace("n+n+n^n^n<n").json()["trees"][0]),
            "[[[n + n] + [n ^ [n ^ n]]] < n]"
        );
        assert_eq!(trace("n<n<n").status, 1);
    }
    let classes = with_files(&files, "explain g.cfg", None).out;
    assert!(
        classes.contains("LALR(1)? no") && classes.contains("table has 0 conflicts"),
        "{classes}"
    );
}

#[test]
fn operator_relations_and_functions() {
    let all = textbook("explain expr.cfg --method operator --format json", None).json();
    assert_eq!(
        all["relations"]["+"],
        json!({ "$": [">"], "+": [">"], "*": ["<"], "(": ["<"], ")": [">"], "id": ["<"] })
    );
    assert_eq!(all["relations"]["("][")"], json!(["="]));
    for (a, row) in all["relations"].as_object().unwrap() {
        for (b, relation) in row.as_object().unwrap() {
            let order = all["functions"][a]["f"].as_u64().cmp(&all["functions"][b]["g"].as_u64());
            assert_eq!(["<", "=", ">"][(order as i8 + 1) as usize], words(relation));
        }
    }
    let all = textbook("explain expr-ll.cfg --method operator --format json", None).json();
    assert_eq!(all["reason"], "`E -> T E'` has two nonterminals side by side");
    // `a = b`, `c = b` and `c = d` make f(a) equal g(d), but `a > d`.
    let cyclic = [("g.cfg", "S -> a b | c b | c d | A d\nA -> a")];
    let cyclic = with_files(&cyclic, "explain g.cfg --method operator --format json", None).json();
    assert_eq!((&cyclic["conflicts"], &cyclic["functions"]), (&json!([]), &json!(null)));
}

#[test]
fn useless_rules_keep_their_numbers_and_their_sets() {
    let ran = with_files(
        &[("g.cfg", "S -> a | L\nU -> u\nL -> L x\nS -> b")],
        "explain g.cfg --method slr --format json",
        None,
    );
    let all = ran.json();
    assert_eq!(each(&all["rules"], "number"), ["1", "5"]);
    assert_eq!((words(&all["useless"]).as_str(), &all["first"]["U"]), ("U L", &json!(["u"])));
    assert!(ran.err.contains("`U` is never used"));
}

#[test]
fn check_takes_classroom_notation() {
    let counts = textbook("check dangling-else.cfg --json", None).json();
    assert_eq!(counts, json!({ "rules": 4, "states": 11, "shift_reduce": 1, "reduce_reduce": 0 }));
}

#[test]
fn the_error_token_works_as_in_yacc() {
    let grammar =
        |action: &str| format!("%token N\n%%\nall: | all N ';' | all error ';' {action};");
    let trace = |action, flags: &str| {
        with_files(
            &[("g.y", &grammar(action))],
            &format!("trace g.y --format json{flags}"),
            Some("N N N ; ; N ;"),
        )
        .json()
    };
    let quiet = trace("", "");
    assert_eq!(
        (&quiet["finished"], each(&quiet["errors"], "column")),
        (&json!(true), vec!["3".to_owned()])
    );
    assert_eq!(each(&trace("{ yyerrok; }", "")["errors"], "column"), ["3", "9"]);
    assert!(words(&quiet["errors"][0]["recovery"]).starts_with("pop `N` shift `error` skip `N`"));
    assert_eq!(trace("", " --recover none")["finished"], false);
}

#[test]
fn repair_makes_the_fewest_edits() {
    let all =
        textbook("trace expr.cfg --recover repair --format json", Some("( ( id + id id")).json();
    let edits = words(&all["errors"][0]["recovery"]);
    assert_eq!(edits.matches("insert").count() + edits.matches("delete").count(), 3, "{edits}");
    assert_eq!((list(&all["errors"]).len(), &all["finished"]), (1, &json!(true)));
}

#[test]
fn trees_are_counted_beyond_the_limit() {
    let count = |grammar: &str, input: &str| {
        let all = with_files(
            &[("g.cfg", grammar)],
            "trace g.cfg --method general --limit 4 --format json",
            Some(input),
        )
        .json();
        (words(&all["tree_count"]), list(&all["trees"]).len())
    };
    assert_eq!(count("S -> S S | a", &"a".repeat(11)), ("16796".to_owned(), 4));
    assert_eq!(count("S -> S S | a", &"a".repeat(40)), ("vast".to_owned(), 4));
    assert_eq!(count("S -> S S | a | ε", "a"), ("infinite".to_owned(), 4));
    assert_eq!(count("S -> A A A\nA -> a | ε", "a"), ("3".to_owned(), 3));
}

#[test]
fn deep_input_is_traced_in_linear_room() {
    let input = format!("{}a{}", "(".repeat(3000), ")".repeat(3000));
    for flags in [
        "--method lalr --format html",
        "--method ll1",
        "--method general",
        "--method backtrack --format dot",
    ] {
        let ran = with_files(
            &[("g.cfg", "S -> ( S ) | a")],
            &format!("trace g.cfg {flags}"),
            Some(&input),
        );
        assert!(
            ran.status == 0 && ran.out.len() < 4000 * input.len(),
            "{flags}: {} {}",
            ran.out.len(),
            ran.err
        );
    }
}

#[test]
fn what_cannot_be_traced_is_refused() {
    for (command, input, status, message) in [
        ("trace expr.cfg --method backtrack", "id", 1, "direct left recursion in `E`"),
        ("trace indirect-left.cfg --method ll1", "b", 1, "indirect left recursion in `S`, `A`"),
        ("trace expr-ll.cfg --method operator", "id", 1, "not an operator grammar"),
        (
            "trace ambiguous-expr.cfg --method operator",
            "id + id + id",
            1,
            "not an operator-precedence grammar",
        ),
        ("trace micro.cfg", "begin raed", 1, "did you mean `read`?"),
        ("trace expr.cfg", "id +", 1, "unexpected end of input, expected `(` or `id`"),
        ("trace expr.cfg --recover error", "id", 1, "has no rule with `error`"),
        ("trace expr-ll.cfg --method ll1 --recover repair", "id", 2, "takes: none, panic, phrase"),
        ("trace expr.cfg --method ll2", "id", 2, "possible values"),
    ] {
        let ran = textbook(command, Some(input));
        assert!(ran.status == status && ran.err.contains(message), "{command}: {}", ran.err);
    }
    let clobbering = with_files(&[("g.cfg", "S -> a")], "trace g.cfg -o g.cfg", Some("a"));
    assert!(clobbering.status == 1 && clobbering.err.contains("would overwrite the input"));
    let looping = with_files(
        &[("g.cfg", "S -> B\nA -> ε\nB -> A B x | C\nC -> ε")],
        "trace g.cfg",
        Some("x"),
    );
    assert!(looping.status == 1 && looping.err.contains("round in a circle"), "{}", looping.err);
}

#[test]
fn a_yacc_grammar_is_rewritten_as_one() {
    let ran = with_files(&[("g.y", CALCULATOR)], "transform g.y", None);
    assert!(
        ran.err.contains("4 actions were dropped")
            && ran.err.contains("precedence does not carry over"),
        "{}",
        ran.err
    );
    // The notation is told by the content, whatever the file is called.
    for name in ["new.y", "new.cfg"] {
        let all = with_files(
            &[(name, &ran.out)],
            &format!("explain {name} --method ll1 --format json"),
            None,
        )
        .json();
        assert_eq!((&all["left_recursion"], &all["common_prefixes"]), (&json!([]), &json!([])));
        let traced = with_files(
            &[(name, &ran.out)],
            &format!("trace {name} --method backtrack"),
            Some("- NUM <= NUM '+' NUM ;"),
        );
        assert_eq!(traced.status, 0, "{}", traced.err);
    }
}

#[test]
fn awkward_terminals_survive_a_rewrite() {
    let grammar = "S -> S '|' | S 'aSb' | S 'ε' | S \"'\" | S '->' | S '#' x | S '%prec' | S 'a b' | S 'S' | '$'";
    let result = with_files(&[("g.cfg", grammar)], "transform g.cfg", None).out;
    let terminals = |text: &str| {
        let ran = with_files(&[("g.cfg", text)], "explain g.cfg --method ll1 --format json", None);
        let mut names: Vec<String> = list(&ran.json()["terminals"]).iter().map(words).collect();
        names.sort();
        (names, ran.err)
    };
    assert_eq!(terminals(&result), terminals(grammar));
}

#[test]
fn symbols_stay_text_in_every_format() {
    let files = [("g.cfg", "S -> < S > | </script> | '<!--' | '\"' | \\ | '|' | ` | '&amp;'")];
    let output = |command: &str, input| with_files(&files, command, input).out;
    for page in [
        output("explain g.cfg --format html", None),
        output("trace g.cfg --format html", Some("< </script> >")),
    ] {
        assert_eq!(page.matches("</script>").count(), page.matches("<script").count());
        assert!(
            page.contains("&lt;/script&gt;")
                && page.contains("&amp;amp;")
                && !page.contains("<!--")
        );
    }
    let markdown = output("explain g.cfg --method slr --format markdown", None);
    let table = markdown.split("\n\n").find(|block| block.starts_with("| State |")).unwrap();
    assert!(table.lines().all(|row| row.replace("\\|", "").matches('|').count() == 13), "{table}");
    assert!(table.contains("`` ` ``"));
    let dot = output("explain g.cfg --format dot", None);
    assert!(dot.contains(r#"[label="\\"]"#) && dot.contains(r#"[label="'\"'"]"#), "{dot}");
}
