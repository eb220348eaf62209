//! `trace` on real text, with a scanner whose actions are read and not run.

use crate::support::{Ran, each, with_files};

const GRAMMAR: &str = "%token NUM ID STRING TYPE\n%%\nall: | all NUM | all ID | all STRING | all TYPE | all '+' | all '\\n';";

fn scan(scanner: &str, input: &str) -> Ran {
    with_files(&[("g.y", GRAMMAR), ("s.l", scanner)], "trace g.y s.l --format json", Some(input))
}

fn tokens(ran: &Ran) -> String {
    each(&ran.json()["tokens"], "token").join(" ")
}

#[test]
fn plain_c_is_followed_without_comment() {
    let scanner = r#"%{
#include "y.tab.h"
int caller;
%}
%x COMMENT TEXT
%%
[0-9]+      { yylval = atoi(yytext); if (yylval > 9) puts("return ID"); return (NUM); }
[a-z]+"("   { yyless(yyleng - 1); return TYPE; }
[a-z]+      |
_           { /* return NUM; */ return ID; }
"/*"        { caller = YY_START; BEGIN COMMENT; }
<COMMENT>"*/"  BEGIN(caller);
<COMMENT>.|\n  ;
\"          { yy_push_state(TEXT); yymore(); }
<TEXT>[^"]+ yymore();
<TEXT>\"    { yy_pop_state(); return STRING; }
[ (]        ;
"&"         unput('+');
"."         yyterminate();
<INITIAL><<EOF>>  return '\n';
.|\n        return *yytext;
"#;
    let ran = scan(scanner, "12 x /* 3\n*/ f( \"é +\"+_&");
    assert_eq!(
        (tokens(&ran).as_str(), ran.err.as_str()),
        ("NUM ID TYPE STRING '+' ID '+' '\\n' $", "")
    );
    let string = &ran.json()["tokens"][3];
    assert_eq!(
        (&string["text"], &string["line"], &string["column"]),
        (&"\"é +\"".into(), &2.into(), &7.into())
    );
    assert_eq!(tokens(&scan(scanner, "1 . 2")), "NUM $");

    let stray = scan(scanner, "1\n ?");
    assert!(
        stray.status == 1
            && stray.err.contains("unexpected `'?'`")
            && stray.err.contains("<input>:2:2"),
        "{}",
        stray.err
    );
}

#[test]
fn plain_rust_is_followed_without_comment() {
    let scanner = "%x SKIP\n%%\n[0-9]+ { yylval = yytext.parse().unwrap(); return Token::NUM }\n\
        [a-z]+ { let f = |x: i32| x + 1; yylval = f(1); return ID; }\n\"+\" return Token::from(b'+');\n\
        \"#\" { yyscanner.begin(SKIP); }\n<SKIP>. ;\n<SKIP>\\n { BEGIN(INITIAL); return yytext[0]; }\n";
    let ran = scan(scanner, "1+a#2\n3");
    assert_eq!((tokens(&ran).as_str(), ran.err.as_str()), ("NUM '+' ID '\\n' NUM $", ""));
}

#[test]
fn a_likely_reading_of_an_involved_action_is_a_warning() {
    let helpers =
        "%{\n#define GIVE(t) do { count++; \\\n return t; } while (0)\n%}\n%%\n[0-9] return NUM;\n";
    let epilogue = "\n%%\nint kind(void) { if (known()) return TYPE; return ID; }\nvoid comment() { while (input() != '/'); }";
    for (rule, input, expected, guess) in [
        ("[a-z] return kind();", "ab", "ID ID $", "it returns `ID`"),
        ("[a-z] { if (known()) return TYPE; else return ID; }", "a", "ID $", "it returns `ID`"),
        (
            "[a-z] { if (known()) { return TYPE; } return ID; }",
            "a",
            "ID $",
            "this statement does nothing",
        ),
        (
            "[a-z]+ return lookup(yytext);",
            "ab1type",
            "ID NUM TYPE $",
            "or a keyword that no action names",
        ),
        ("[a-z] GIVE(STRING);", "a", "STRING $", "it returns `STRING`"),
        ("\"/*\" comment();", "1/* 2 */3", "NUM NUM $", "it skips a comment"),
    ] {
        let ran = scan(&format!("{helpers}{rule}{epilogue}"), input);
        assert_eq!((ran.status, tokens(&ran).as_str()), (0, expected), "{rule}");
        assert_eq!(ran.err.matches("too involved").count(), 1, "{}", ran.err);
        assert!(ran.err.contains(guess) && ran.err.contains("s.l:7:"), "{}", ran.err);
    }
}

#[test]
fn what_cannot_be_followed_is_an_error_only_if_it_is_reached() {
    for (action, message) in [
        ("{ BEGIN(next_condition()); }", "too involved"),
        ("{ while (input() != 'x'); }", "reads the input itself"),
        ("REJECT;", "changes what is scanned next"),
        ("{ printf(\"bad\"); exit(1); }", "the scanner reports an error"),
        ("yy_pop_state();", "stack of start conditions is empty"),
        ("yyless(0);", "goes round in a circle"),
    ] {
        let scanner = format!("%%\n[0-9] return NUM;\n[a-z] {action}\n");
        let ran = scan(&scanner, "1a");
        assert!(
            ran.status == 1 && ran.out.is_empty() && ran.err.contains(message),
            "{action}: {}",
            ran.err
        );
        assert_eq!(scan(&scanner, "1").status, 0);
    }
}

#[test]
fn a_scanner_serves_a_classroom_grammar() {
    let files =
        [("g.cfg", "E -> E + id | id"), ("s.l", "%%\n[a-z]+ return ID;\n[+] return yytext[0];\n")];
    let ran = with_files(&files, "trace g.cfg s.l --format json", Some("ab + c!"));
    assert_eq!((ran.status, tokens(&ran).as_str()), (0, "id + id $"));
    assert!(
        ran.err.contains("no rule of the scanner matches") && ran.err.contains("<input>:1:7"),
        "{}",
        ran.err
    );
}

#[test]
fn a_missing_last_newline_is_pointed_out() {
    let files = [("g.y", "%%\nline: 'a' '\\n';"), ("s.l", "%%\n.|\\n return yytext[0];")];
    assert!(with_files(&files, "trace g.y s.l", Some("a")).err.contains("lacks its newline"));
    assert_eq!(with_files(&files, "trace g.y s.l", Some("a\n")).err, "");
}

#[test]
fn aliases_and_whole_characters_are_followed() {
    let scanner =
        "%%\nif return \"if\";\nx return '×';\n. return yytext.to_str().chars().next().unwrap();";
    let scan = |grammar: &str, input: &str| {
        with_files(&[("g.y", grammar), ("s.l", scanner)], "trace g.y s.l", Some(input))
    };
    assert_eq!(scan("%%\ns: \"if\" '+';", "if+").err, "");
    assert_eq!(scan("%%\ns: '×';", "x").err, "");
    assert!(scan("%%\ns: '×';", "×").err.contains("too involved"));
}
