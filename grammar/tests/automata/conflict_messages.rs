//! What a user reads about each kind of conflict, and that the suggested fixes work.

use grammar::{analysis, read};
use insta::assert_snapshot;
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

/// `text` after taking the advice of its first warning. Each alternative must end its line.
fn followed(text: &str) -> String {
    let output = check(text);
    let help = output.split("= help:").nth(1).unwrap().split("\n\n").next().unwrap();
    let (mut declarations, mut text) = (String::new(), text.to_owned());
    for line in help.lines().filter(|line| line.starts_with("        ")).map(str::trim) {
        if line.starts_with('%') {
            declarations += &format!("{line}\n");
        } else if let Some((rule, name)) = line.split_once(" %prec ") {
            let body = format!("{}\n", rule.split_once(": ").unwrap().1);
            let end = [": ", "| "].iter().find_map(|before| {
                Some(text.find(&format!("{before}{body}"))? + before.len() + body.len() - 1)
            });
            text.insert_str(end.unwrap(), &format!(" %prec {name}"));
        } else {
            let head = format!("{}:", line.split_once(':').unwrap().0);
            text = text.replace(text.lines().find(|it| it.starts_with(&head)).unwrap(), line);
        }
    }
    if help.contains("make these the precedence lines") {
        let is_replaced =
            |line: &str| ["%left", "%right", "%prec"].iter().any(|it| line.starts_with(it));
        text = text.split_inclusive('\n').filter(|line| !is_replaced(line)).collect();
    }
    text.replacen("%%", &format!("{declarations}%%"), 1)
}

/// `text` after taking advice until there is no warning.
fn fixed(text: &str) -> String {
    let mut versions = std::iter::successors(Some(followed(text)), |text| {
        (!check(text).is_empty()).then(|| followed(text))
    });
    let last = versions.by_ref().take(4).last().unwrap();
    assert_eq!(check(&last), "", "{last}");
    last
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
    let with_else = "%token IF THEN ELSE\n%left '+'\n%%\ne: IF e THEN e\n| IF e THEN e ELSE e\n\
        | e '+' e\n| 'n'\n;";
    let lambda = "%token ID\n%%\ne: 'L' ID '.' e\n| e e\n| e '+' e\n| ID\n| '(' e ')'\n;";
    let layered = "%%\ne: e '+' t\n| t\n;\nt: t '*' f\n| f\n;\nf: 'n'\n| '-' e\n;";
    let declarations = "%%\np: d s ;\nd: %empty | 'i' ':' d\ns: %empty | 'i' '=' s\n";
    let dots = "%%\na: l | l ',' '.' ;\nl: 'i' | 'i' ',' l\n";
    for text in [longest, OPERATORS, DANGLING_ELSE, OPTIONAL_ELSE, MERGED, c_like, tied] {
        fixed(text);
    }
    for text in [with_else, lambda, layered, declarations, dots] {
        fixed(text);
    }
}

#[test]
fn drafted_precedence_is_the_usual_one() {
    for (text, lines) in [
        (
            "%left '+'\n%right '^'\n%%\ne: e '+' e\n| e '*' e\n| e '-' e\n| e '^' e\n| e '<' e\n| '-' e\n| 'n'\n;",
            "%nonassoc '<'\n%left '+' '-'\n%left '*'\n%right UNARY\n%right '^'\n%%",
        ),
        (
            "%left '+'\n%right '^'\n%left '.'\n%left J\n%%\ne: e op e %prec '+'\n| e '*' e\n| e '^' e\n\
             | e '.' e\n| e J e\n| 'n'\n;\nop: '+' ;",
            "%left '+'\n%left '*'\n%right '^'\n%left '.'\n%left J\n%%",
        ),
        (
            "%%\nr: r '|' r\n| r r\n| r '*'\n| '(' r ')'\n| 'a'\n;",
            "%left '|'\n%left JUXTAPOSED '(' 'a'\n%left '*'\n%%",
        ),
    ] {
        assert!(fixed(text).starts_with(lines), "{}", fixed(text));
    }
}

#[test]
fn advice_fits_the_shape_of_the_rules() {
    for (text, present, absent) in [
        ("%%\ns: '(' s ')' | s s | %empty ;", "s: %empty | s s_item", "s: s_item"),
        ("%%\ns: 'a' s 'b' s | 'b' s 'a' s | %empty ;", "an empty `s`", "dangling"),
        ("%%\ns: l l ;\nl: 'a' | l 'a' ;", "or another can start", "declaration"),
        ("%left '+'\n%%\ne: e op e | 'n' ;\nop: '+' ;", "`op` is not a token", "needless"),
    ] {
        let output = check(text);
        assert!(output.contains(present) && !output.contains(absent), "{output}");
    }
}

#[test]
fn a_rule_can_expect_conflicts_of_its_own() {
    for (text, error) in [
        ("%expect 4\n%%\ne: e '+' e %expect 2 | e '*' e %expect 2 | 'n' %expect 0 ;", ""),
        ("%expect 1\n%%\ne: e '+' e %expect 0 | 'n' ;", "1 shift/reduce conflict for `e: e '+' e`"),
        ("%expect 1\n%%\ns: 'a' %expect 1 {} 'b' | 'a' 'b' ;", ""),
        ("%expect 1\n%%\ns: 'a' {} %expect 1 'b' | 'a' 'b' ;", ""),
        ("%expect 1\n%%\ns: 'a' {} 'b' %expect 1 | 'a' 'b' ;", "0 shift/reduce conflicts for `s:"),
        ("%expect-rr 2\n%%\ns: 'a' %expect-rr 2 | 'a' | 'a' ;", ""),
        ("%expect-rr 1\n%%\ns: 'a' %expect 0 | 'a' ;", "1 reduce/reduce conflict for `s: 'a'`"),
    ] {
        let output = check_with("no-useless", text);
        assert!(output.contains(error) && output.is_empty() == error.is_empty(), "{text}{output}");
    }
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
