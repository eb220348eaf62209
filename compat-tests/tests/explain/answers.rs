//! Everything in testdata/textbook/ANSWERS.md. Its first three tables are read from the file.

use serde_json::Value;

use crate::support::{bracketed, each, list, repository, textbook, with_files, words};

/// The rows of the table under `heading`, its header first, without backticks.
fn table(heading: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(repository().join("testdata/textbook/ANSWERS.md")).unwrap();
    let section = text.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let rows = section.lines().filter(|line| line.starts_with('|') && !line.starts_with("| ---"));
    let cells = |row: &str| {
        row[1..row.len() - 1].split('|').map(|cell| cell.trim().replace('`', "")).collect()
    };
    rows.map(cells).collect()
}

fn explain(grammar: &str, method: &str) -> Value {
    textbook(&format!("explain {grammar}.cfg --method {method} --format json"), None).json()
}

fn trace(grammar: &str, flags: &str, input: &str) -> Value {
    let ran = textbook(&format!("trace {grammar}.cfg {flags} --format json"), Some(input));
    assert_eq!(ran.status, i32::from(ran.json()["accepted"] == false), "{}", ran.err);
    ran.json()
}

#[test]
fn states_and_conflicts() {
    let rows = table("Tables");
    assert_eq!(rows.len(), 17);
    for row in &rows[1..] {
        let classes =
            &textbook(&format!("explain {}.cfg --format json", row[0]), None).json()["classes"];
        for (method, expected) in ["ll1", "lr0", "slr", "lalr", "lr1"].into_iter().zip(&row[1..]) {
            let all = explain(&row[0], method);
            let conflicts = list(&all["conflicts"]).len();
            let states = all["states"].as_array().map(|states| format!("{} / ", states.len()));
            assert_eq!(
                &format!("{}{conflicts}", states.unwrap_or_default()),
                expected,
                "{} {method}",
                row[0]
            );
            assert_eq!(classes[method]["member"], conflicts == 0, "{} {method}", row[0]);
            assert_eq!(classes[method]["reason"].is_null(), conflicts == 0, "{} {method}", row[0]);
        }
        let ielr = explain(&row[0], "ielr");
        assert_eq!(list(&ielr["conflicts"]).is_empty(), classes["lr1"]["member"], "{}", row[0]);
    }
}

#[test]
fn first_and_follow() {
    let rows = table("Sets");
    assert_eq!(rows.len(), 24);
    for rows in rows[1..].chunk_by(|a, b| a[0] == b[0]) {
        let all = explain(&rows[0][0], "ll1");
        assert_eq!(list(&all["nonterminals"]).len(), rows.len());
        for row in rows {
            assert_eq!(
                [words(&all["first"][&row[1]]), words(&all["follow"][&row[1]])],
                row[2..],
                "{row:?}"
            );
        }
    }
}

#[test]
fn the_slr_table_of_expr() {
    let rows = table("The SLR table");
    let all = explain("expr", "slr");
    assert_eq!(list(&all["states"]).len(), rows.len() - 1);
    for (state, row) in list(&all["states"]).iter().zip(&rows[1..]) {
        let cell =
            |symbol: &String| words(&state["action"][symbol]) + &words(&state["goto"][symbol]);
        assert_eq!(words(&state["number"]), row[0]);
        assert_eq!(rows[0][1..].iter().map(cell).collect::<Vec<_>>(), row[1..]);
    }
    let markdown = textbook("explain expr.cfg --method slr --format markdown", None)
        .out
        .replace(['`', ' '], "");
    let lines: Vec<String> = rows.iter().map(|row| format!("|{}|\n", row.join("|"))).collect();
    assert!(markdown.contains(&lines[0]) && markdown.contains(&lines[1..].concat()), "{markdown}");
}

#[test]
fn slr_moves() {
    let moves = &trace("expr", "--method slr", "id * id + id")["moves"];
    assert_eq!(each(moves, "entry").join(" "), "s5 r6 r4 s7 s5 r6 r3 r2 s6 s5 r6 r4 r1 acc");
}

#[test]
fn handles() {
    for method in ["lr0", "slr", "lalr", "lr1", "ielr"] {
        let moves = &trace("handles", &format!("--method {method}"), "a b b c d e")["moves"];
        assert_eq!(each(moves, "handle"), ["b", "A b c", "d", "a A B e"]);
    }
}

#[test]
fn predictive_moves() {
    let moves = &trace("expr-ll", "--method ll1", "id + id * id")["moves"];
    assert_eq!(each(moves, "rule").join(" "), "1 4 8 6 2 4 8 5 8 6 3");
}

#[test]
fn predictive_panic_mode() {
    let all = trace("expr-ll", "--method ll1 --recover panic", ") id * + id");
    assert_eq!(each(&all["errors"], "token"), [")", "+"]);
    assert_eq!(each(&all["errors"], "recovery"), ["skip `)`", "pop `F`"]);
    assert_eq!(all["finished"], true);
    let synch = &explain("expr-ll", "ll1")["synch"];
    assert_eq!(
        ["E", "E'", "T", "T'", "F"].map(|row| words(&synch[row])),
        [") $", "", "+ ) $", "", "+ * ) $"]
    );
}

#[test]
fn backtracking() {
    let all = trace("backtrack", "--method backtrack", "c a d");
    let tries = ["try `A -> a b`", "match `a`", "`b` fails at `d`: back up to `A`", "try `A -> a`"];
    assert_eq!(each(&all["moves"], "text")[2..6], tries);
    assert_eq!(bracketed(&all["trees"][0]), "[c a d]");
}

fn all_trees(grammar: &str, input: &str) -> Vec<String> {
    let mut trees: Vec<String> =
        list(&trace(grammar, "--method general", input)["trees"]).iter().map(bracketed).collect();
    trees.sort();
    trees
}

#[test]
fn both_trees_of_an_expression() {
    assert_eq!(
        all_trees("ambiguous-expr", "id + id * id"),
        ["[[id + id] * id]", "[id + [id * id]]"]
    );
}

#[test]
fn both_trees_of_a_dangling_else() {
    let (input, inner) = ("i b t i b t a e a", "[i b t [i b t a e a]]");
    assert_eq!(all_trees("dangling-else", input), [inner, "[i b t [i b t a] e a]"]);
    assert_eq!(bracketed(&trace("dangling-else", "--method lalr", input)["trees"][0]), inner);
}

#[test]
fn lr_panic_mode() {
    for method in ["slr", "lalr", "lr1"] {
        let all =
            trace("recovery", &format!("--method {method} --recover panic"), "N + i ; i e N ;");
        assert_eq!(each(&all["errors"], "token"), ["i", "e"]);
        assert_eq!(each(&all["errors"], "recovery"), ["pop `+` skip `i`", "stand in `S`"]);
        assert_eq!(all["finished"], true);
    }
}

#[test]
fn lr_phrase_level() {
    for (input, missing) in [("+ N ;", "N"), ("; N ;", "N"), ("N N ;", ";")] {
        let all = trace("recovery", "--recover phrase", input);
        assert_eq!(each(&all["errors"], "recovery"), [format!("insert the missing `{missing}`")]);
        assert_eq!(all["finished"], true);
    }
}

fn transform(grammar: &str, flag: &str) -> String {
    textbook(&format!("transform {grammar}.cfg {flag}"), None).out
}

#[test]
fn removing_left_recursion() {
    let expected =
        std::fs::read_to_string(repository().join("testdata/textbook/expr-ll.cfg")).unwrap();
    assert_eq!(transform("expr", "--left-recursion"), expected);
    let expected = "S  -> A a | b\nA  -> b d A' | A'\nA' -> c A' | a d A' | ε\n";
    assert_eq!(transform("indirect-left", "--left-recursion"), expected);
}

#[test]
fn left_factoring() {
    assert_eq!(transform("backtrack", "--left-factor"), "S  -> c A d\nA  -> a A'\nA' -> b | ε\n");
    let factored = transform("dangling-else", "--left-factor");
    assert_eq!(factored, "S  -> i E t S S' | a\nS' -> e S | ε\nE  -> b\n");
    let all = with_files(&[("g.cfg", &factored)], "explain g.cfg --method ll1 --format json", None)
        .json();
    assert_eq!(
        [each(&all["conflicts"], "nonterminal"), each(&all["conflicts"], "token")],
        [["S'"], ["e"]]
    );
}

#[test]
fn which_else_is_ambiguous() {
    let verdict = |grammar: &str| {
        textbook(&format!("explain {grammar}.cfg --format json"), None).json()["classes"]["unambiguous"].take()
    };
    assert_eq!(verdict("matched-else")["member"], true);
    let proof = verdict("still-ambiguous");
    assert_eq!(proof["member"], false);
    assert_eq!(
        all_trees("still-ambiguous", words(&proof["reason"]).split('`').nth(1).unwrap()).len(),
        2
    );
}
