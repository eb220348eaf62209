//! What a user reads about each kind of conflict, and that the suggested fixes work.

use insta::assert_snapshot;
use ryacc::{analysis, read};
use shared::{Diagnostics, Sources, lint, report};

fn check_with(flags: &str, text: &str) -> String {
    let flags: Vec<lint::Flag> = flags.split_whitespace().map(|it| it.parse().unwrap()).collect();
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("g.y", text.as_bytes()).unwrap();
    let yacc = read::yacc(&sources, file, &[], &mut diagnostics).unwrap();
    analysis::analyse(&yacc.grammar, &yacc.options, &flags, &mut diagnostics).unwrap();
    lint::apply(&flags, &mut diagnostics);
    report::plain(&sources, &diagnostics)
}

fn check(text: &str) -> String {
    check_with("", text)
}

/// `text` with the declarations and `%prec`s that its warnings suggest.
fn fixed(text: &str) -> String {
    let (mut declarations, mut text) = (String::new(), text.to_owned());
    for line in check(&text).lines().filter(|line| line.starts_with("        ")).map(str::trim) {
        if line.starts_with('%') {
            declarations += &format!("{line}\n");
        } else if let Some((rule, name)) = line.split_once(" %prec ") {
            let body = format!("{}\n", rule.split_once(": ").unwrap().1);
            let end = [": ", "| "].iter().find_map(|before| {
                Some(text.find(&format!("{before}{body}"))? + before.len() + body.len() - 1)
            });
            text.insert_str(end.unwrap(), &format!(" %prec {name}"));
        }
    }
    text.replacen("%%", &format!("{declarations}%%"), 1)
}

const OPERATORS: &str = "%token NUM
%%
expr: expr '*' expr
    | expr '+' expr
    | expr '-' expr
    | expr '^' expr
    | '-' expr
    | '(' expr ')'
    | NUM
    ;
";

const DANGLING_ELSE: &str = "%token IF THEN ELSE ID PRINT
%%
stmt: IF ID THEN stmt
    | IF ID THEN stmt ELSE stmt
    | PRINT ID
    ;
";

const OPTIONAL_ELSE: &str = "%token IF ELSE ID
%%
stmt: IF '(' ID ')' stmt tail | ID ';' ;
tail: %empty
    | ELSE stmt
    ;
";

const MERGED: &str = "%token ID
%%
def: params result ',' ;
params: type | names ':' type ;
result: type | name ':' type ;
type: ID ;
name: ID ;
names: name | name ',' names ;
";

#[test]
fn operators_without_precedence() {
    assert_snapshot!(check(OPERATORS));
}

#[test]
fn one_operator_left_out() {
    assert_snapshot!(check(
        "%token NUM MOD\n%left '+'\n%%\nexpr: expr '+' expr\n    | expr MOD expr\n    | NUM ;\n"
    ));
}

#[test]
fn operator_in_a_nonterminal() {
    assert_snapshot!(check("%token NUM\n%%\nexpr: expr op expr | NUM ;\nop: '+' | '*' ;\n"));
}

#[test]
fn list_that_recurses_on_both_sides() {
    assert_snapshot!(check("%token ID\n%%\nstmts: stmts stmts | ID ';' ;\n"));
}

#[test]
fn dangling_else() {
    assert_snapshot!(check(DANGLING_ELSE));
}

#[test]
fn dangling_else_in_an_optional_tail() {
    assert_snapshot!(check(OPTIONAL_ELSE));
}

#[test]
fn duplicated_alternative() {
    assert_snapshot!(check("%token NUM ID\n%%\nvalue: NUM\n     | ID\n     | NUM\n     ;\n"));
}

#[test]
fn mid_rule_action() {
    assert_snapshot!(check(
        "%token ID INT\n%%\nblock: { open(); } '{' INT ID '}'\n     | '{' ID '}'\n     ;\n"
    ));
}

#[test]
fn two_mid_rule_actions() {
    assert_snapshot!(check(
        "%token ID\n%%\nstmt: ID { a(); } '(' ')'\n    | ID { a(); } '(' ID ')'\n    ;\n"
    ));
}

#[test]
fn merged_states() {
    assert_snapshot!(check(MERGED));
}

#[test]
fn two_nonterminals_for_one_input() {
    assert_snapshot!(check(
        "%token ID NUM\n%%\nstmt: ID '=' number ';' | ID '=' text ';' ;\nnumber: NUM | ID ;\ntext: ID ;\n"
    ));
}

#[test]
fn list_with_two_ways_to_start() {
    assert_snapshot!(check(
        "%token WORD\n%%\nwords: %empty\n     | WORD\n     | words WORD\n     ;\n"
    ));
}

#[test]
fn two_tokens_of_lookahead() {
    assert_snapshot!(check(
        "%token ID\n%%\nrules: rule | rules rule ;\nrule: ID ':' body ;\nbody: %empty | body ID ;\n"
    ));
}

#[test]
fn a_wrong_expectation_is_an_error_with_explanations() {
    assert_snapshot!(check(&format!("%expect 0\n{DANGLING_ELSE}")));
}

#[test]
fn the_suggested_fixes_leave_no_warning() {
    let c_like = "%token ID NOT EQ LET IN\n%%\ne: e '=' e\n| e '?' e ':' e\n| e EQ e\n| e '&' e\n\
        | '&' e\n| NOT e\n| e '[' e ']'\n| e '!'\n| LET ID IN e\n| '{' ID '}' e\n| ID\n;";
    let tied = "%precedence '+'\n%%\ne: e '+' e\n| 'n'\n;";
    let longest = "%token ID\n%%\nlist: item | list item ;\nitem: ID\n| ID ID\n| ID '!'\n| '!'\n;";
    for text in [longest, OPERATORS, DANGLING_ELSE, OPTIONAL_ELSE, MERGED, c_like] {
        assert_ne!(check(text), "");
        assert_eq!(check(&fixed(text)), "", "{}", fixed(text));
    }
    assert!(check(tied).contains("%left '+'"));
}

#[test]
fn an_else_with_a_nonterminal_of_its_own_still_dangles() {
    let output =
        check("%token IF ELSE\n%%\ns: IF s | IF s else s | ';' ;\nelse: ELSE | else '\\n' ;");
    assert!(output.contains("on ELSE: the dangling else"), "{output}");
}

#[test]
fn expected_or_silenced_conflicts_are_not_explained() {
    assert_eq!(check(&format!("%expect 1\n{DANGLING_ELSE}")), "");
    assert_eq!(check_with("no-conflicts-sr", DANGLING_ELSE), "");
    let both = check_with("no-useless", "%expect 1\n%%\ne: e '+' e | 'n' | 'n' ;");
    assert!(both.contains("2 reduce/reduce conflicts, but 0 expected"), "{both}");
    assert!(
        both.contains("the same alternative twice") && !both.contains("shift/reduce"),
        "{both}"
    );
}

#[test]
fn only_the_commonest_causes_are_shown() {
    let tokens: String = (0..30).map(|n| format!(" T{n}")).collect();
    let rules: String = (0..30).map(|n| format!("s: T{n} | T{n} ;\n")).collect();
    let output = check_with("no-useless", &format!("%token{tokens}\n%%\n{rules}"));
    assert_eq!(output.matches("the same alternative twice").count(), 25);
    assert!(
        output.contains("30 reduce/reduce conflicts\n = 5 of them have other causes"),
        "{output}"
    );
}
