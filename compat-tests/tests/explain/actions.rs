//! `trace` runs no action of a grammar. It follows what one surely does, and warns of the rest.

use crate::support::{Ran, list, with_files};

const GUESS: &str = "the program may not parse as this trace does";

fn trace(rules: &str, method: &str, input: &str) -> Ran {
    let command = format!("trace g.y --method {method} --format json");
    with_files(&[("g.y", &format!("%%\n{rules}"))], &command, Some(input))
}

#[test]
fn an_action_that_surely_leaves_is_followed() {
    for method in ["lalr", "ll1"] {
        for (word, status) in [("YYERROR", 1), ("YYABORT", 1), ("YYACCEPT", 0)] {
            let ran = trace(&format!("s : t 'b' ;\nt : 'a' {{ f(); {word}; }} ;"), method, "a b");
            assert_eq!(ran.status, status, "{method} {word}\n{}", ran.err);
            assert!(ran.out.contains(&format!("runs `{word}`")), "{}", ran.out);
            assert!(!ran.err.contains(GUESS), "{}", ran.err);
        }
    }
}

#[test]
fn what_depends_on_values_is_warned_of_where_it_runs() {
    for action in
        ["if $1 == 0 { YYERROR; }", "f()?;", "if f() { return Ok(0); }", "yychar = YYEMPTY;"]
    {
        let rules = format!("s : 'a' {{ {action} }} | 'b' ;");
        let ran = trace(&rules, "lalr", "a");
        assert!(
            ran.status == 0 && ran.err.contains(GUESS) && ran.err.contains("g.y:2:"),
            "{action}"
        );
        assert_eq!(trace(&rules, "lalr", "b").err, "", "{action}");
    }
}

#[test]
fn yyerrok_counts_only_where_it_surely_runs() {
    let errors = |action: &str| {
        let rules = format!("s : | s 'a' ';' | s error ';' {{ {action} }} ;");
        let ran = trace(&rules, "lalr", "; a a ;");
        (list(&ran.json()["errors"]).len(), ran.err.contains(GUESS))
    };
    assert_eq!(errors("yyerrok;"), (2, false));
    assert_eq!(errors("f(\"yyerrok\");"), (1, false));
    assert_eq!(errors("if false { yyerrok; }"), (1, true));
}
