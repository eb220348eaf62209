//! What scanners written for flex hold.

use compat_tests::{Scratch, have};

use crate::{prints, program};

/// `@n` stands for an action that prints `n` and the text.
pub const ODDITIES: &str = r#"/* A comment in the first column. */
%{
/* %} */
%}
%e 1019
%option noyywrap 8bit nounput
%Start SHARED
%x BLOCK other_name
D	[0-9]
NUMBER	{D}+(\.{D}+)?
ALT	aa|bb
START	^!
%%
{NUMBER}		@1
  "indented"		@2
	/* A comment between rules. */
c{ALT}+			@3
{START}			@4
(?i:key)(?-i:w)		@5
(?x: d e /* spaced */ f )	@6
(?s:g.)			@7
h(?#comment)i		@8
[j-n]{-}[l]{+}[z]	@9
[[:upper:][:punct:]]{-}[^A-C]{2,3}	@10
\x25\045\%"\x25"	@11
[]^-]|[\]]\]		@12
"o p"\ q		|
r\/s			@13
{
t/u			@14
}
v$			@15
w$w^w			@16
"<"			BEGIN(BLOCK);
<BLOCK>
{
  ">"			BEGIN(INITIAL);
  [a-z]+		%{ @17 %}
  "skip"[0-9]
}
<*>"~"			;
"#;

const INPUT: &str = "1.5 indented caabb\n! ! KeYw KEYW def g\n hi jklz ABC %%%% ]] ^ o p q r/s tu v v\n\
    w$w^w <ab~skip1 1>~";

const EXPECTED: &str = "1(1.5) 2(indented) 3(caabb)\n4(!) ! 5(KeYw) KEYW 6(def) 7(g\n) 8(hi) 9(j)9(k)l9(z) \
    10(ABC) 11(%%%%) 12(]]) 12(^) 13(o p q) 13(r/s) 14(t)u v 15(v)\n16(w$w^w) 17(ab) 1";

fn with_actions(spec: &str, action: impl Fn(usize) -> String) -> String {
    (1..20).rev().fold(spec.to_owned(), |spec, n| spec.replace(&format!("@{n}"), &action(n)))
}

#[test]
fn oddities_scan_as_in_flex() {
    let spec = with_actions(ODDITIES, |n| format!("print!(\"{n}({{yytext}})\");"));
    prints(&program("", &format!("%option main\n{spec}")), &[(INPUT, EXPECTED)]);
    if have(&["flex", "gcc"]) {
        let spec = with_actions(ODDITIES, |n| format!("printf(\"{n}(%s)\", yytext);"));
        let folder = Scratch::new();
        folder.write("s.l", format!("%option main\n{spec}")).rlex(&["--check", "s.l"]).clean();
        folder.command("flex").args(["s.l"]).run().ok();
        folder.command("gcc").args(["-w", "lex.yy.c", "-o", "program"]).run().ok();
        prints(&folder, &[(INPUT, EXPECTED)]);
    }
}

#[test]
fn an_option_without_a_blank_before_it_has_the_sense_that_flex_gives_it() {
    let folder = Scratch::new();
    let generate = |options: &str| {
        folder.write("s.l", format!("{options}\n%%\nab ;")).rlex(&["-tL", "s.l"]).ok()
    };
    let glued = generate("%optioncaseless");
    assert!(glued.stderr.contains("this means `nocaseless`"), "{}", glued.stderr);
    assert!(glued.stdout == generate("").stdout);
    assert!(
        generate("%option stack\n%optioncaseless").stdout == generate("%option caseless").stdout
    );
}

#[test]
fn a_rule_for_a_keyword_is_not_taken_for_a_function() {
    let rules = "%%\nfn match(yyleng) {\n _ => return 1 }\nint drop(yyleng);";
    Scratch::new().write("s.l", rules).rlex(&["s.l"]).clean();
}

#[test]
fn hooks_prefixes_and_debugging_are_honoured() {
    let scanner = r#"%option prefix="my" outfile="lex_yy.rs" debug case-insensitive
%top{
#![forbid(unsafe_code)]
}
%param { column: &mut usize }
%user-action { *column += yyleng; }
%%
    let mut blanks = 0;
%{
    print!("(");
%}
" "     blanks += 1;
[a-z]+  { print!("{blanks},{column})"); return 1; }
%%
fn main() {
    let (mut scanner, mut column) = (Scanner::new(std::io::stdin()), 0);
    while scanner.mylex(&mut column) != 0 {}
}"#;
    let outcome = program("", scanner).run("Ab  c?").ok();
    assert_eq!(outcome.stdout, "(0,2)(2,5)(?");
    assert!(outcome.stderr.starts_with("--accepting rule at line 13 (\"Ab\")\n"), "{outcome:?}");
}

#[test]
fn every_option_in_flexs_manual_is_accepted_or_refused_by_name() {
    let accepted = "7bit 8bit align always-interactive array backup batch bison-bridge bison-locations \
        case-insensitive case-sensitive caseful caseless debug default ecs fast full interactive \
        lex-compat line main meta-ecs never-interactive nodefault noinput noline nomain nounistd \
        nounput nowarn noyywrap noyy_top_state noyyalloc noyyget_text perf-report pointer posix read \
        reentrant reject stack stdinit stdout verbose warn yylineno yymore yywrap \
        header-file=\"s.h\" outfile=\"s.rs\" prefix=\"p\"";
    let refused = "c++ yyclass=\"C\" extra-type=\"T\" tables-file=\"t\" tables-verify";
    let folder = Scratch::new();
    folder.write("s.l", format!("%option {accepted}\n%%\n.|\\n ;")).rlex(&["s.l"]).ok();
    for option in refused.split(' ') {
        folder.write("s.l", format!("%option {option}\n%%\n")).rlex(&["--check", "s.l"]).clean();
        let stderr = folder.rlex(&["s.l"]).exits(1).stderr;
        let name = option.split('=').next().unwrap();
        assert!(stderr.contains(&format!("`%option {name}` is not supported")), "{stderr}");
    }
}
