//! Rust that is easy to get wrong in a grammar's actions, through every form of parser.

use compat_tests::Scratch;

use crate::{FORMS, grammar_prints};

/// Parses each of `inputs`, whose digits are `N`s.
fn run(inputs: &str, arguments: &str) -> String {
    format!(
        "%%
        fn yyerror(error: &SyntaxError) {{ print!(\"({{error}})\"); }}
        pub fn run() {{
            for input in {inputs:?}.split(' ') {{
                let mut bytes = input.bytes();
                let lexer = |yylval: &mut YYSTYPE| match bytes.next().unwrap_or(0) {{
                    digit @ b'0'..=b'9' => {{ yylval.N = (digit - b'0').into(); Token::N }}
                    other => other.into(),
                }};
                print!(\"{{:?}} \", yyparse(lexer, {arguments}).ok());
            }}
        }}"
    )
}

#[test]
fn one_type_may_have_many_spellings() {
    let grammar = r#"%{
mod ast {
    pub type Number = i64;
    pub type Many<T> = Vec<T>;
    #[derive(Debug)] pub struct Tree(#[allow(dead_code)] pub i64);
    pub use self::Tree as Node;
    #[derive(Debug, Default)] pub struct Other;
}
use self::ast::*;
use std::mem::drop as consume;
type Local = i64;
%}
%token <i64> N
%type <Number> number below
%type <Local> local
%type <Tree> tree
%type <Node> node
%type <Vec<Tree>> list
%type <Many<ast::Tree>> many
%type <Other> other
%type <String> s
%%
s : 'a' number        { $$ = format!("{}", $2); }
  | 'b' local         { $$ = format!("{}", $<Number>2); }
  | 'c' node          { $$ = format!("{:?}", $2); }
  | 'd' many          { $$ = format!("{:?}", $2); }
  | 'e' other         { $$ = format!("{:?}", $2); }
  | 'f' N below       { $$ = format!("{}", $3); }
  ;
number : N ;
local  : number { $1 += 1; } ;
tree   : N { $$ = Tree($1); } ;
node   : tree '!' ;
list   : node { $$ = vec![$1]; } ;
many   : list tree { $1.push($2); } ;
other  : tree { consume($1); } ;
below  : %empty { $$ = $<Number>0 * 2; } ;
"#;
    let expected = r#"Some("1") Some("3") Some("Tree(3)") Some("[Tree(4), Tree(5)]") Some("Other") Some("14") "#;
    grammar_prints(&(grammar.to_owned() + &run("a1 b2 c3! d4!5 e6 f7", "")), &FORMS, expected);
}

#[test]
fn an_action_that_never_finishes_needs_no_default() {
    let grammar = r#"%{
#[derive(Debug)] pub struct Tree(#[allow(dead_code)] i64);
mod util { pub fn die() -> ! { panic!() } pub struct Log; impl Log { pub fn fatal(&self) -> ! { die() } } }
#[allow(unused_macros)]
macro_rules! bail { () => { return Err(ParseError::Aborted) } }
%}
%token <i64> N
%type <Tree> s
%%
s : N      { $$ = Tree($1); }
  | 'a'    { util::die(); }
  | 'b'    { util::Log.fatal() }
  | 'c' N  { if $2 > 0 { YYABORT } else { yyerror("zero"); return Err(ParseError::Aborted); } }
  | 'd' N  { match $2 { 0 => unreachable!(), _ => loop { YYERROR } } }
  | 'e'    { let _never: u8 = std::process::exit(3); }
  | 'f' N  { if $2 > 4 { $$ = Tree(5); } else { $$ = Tree(0); } YYACCEPT; }
  | 'g' N  { ($$, _) = (Tree($2), 1); let 0 = $2 else { YYACCEPT }; }
  ;
"#;
    let expected = "Some(Tree(1)) (zero)None None Some(Tree(5)) Some(Tree(7)) ";
    grammar_prints(&(grammar.to_owned() + &run("1 c0 d1 f9 g7", "")), &FORMS, expected);
}

#[test]
fn references_and_parameters_are_rust_like_any_other() {
    let grammar = r#"%parse-param { f: &'a dyn for<'x> Fn(&'x str) -> &'x str, step: i64 }
%union { #[allow(dead_code)] pub(crate) unused: u8 }
%token <i64> N
%type <i64> s
%%
s : 'a' N  { $$ = if$2 > 0 { $2as i64 } else { -$2 }; for _ in$2..$2 {} match$2 { _ => {} } }
  | 'b' N  { macro_rules! both { ($by:expr) => { $2 * $by + step } } $$ = both!(2); }
  | 'c' N  { let step = step + 1; let twice = |step: i64| step * 2; $$ = twice(step) + $2; }
  | 'd' N  { fn own(step: i64) -> i64 { step } let yynerrs = own(step); $$ = yynerrs + $2; }
  | 'e' N  { let yyerror = |text: &str| f(text).len() as i64; $$ = yyerror(" ab ") + $2; }
  | 'f' N  { let bytes = yytext.iter(); let text = yystr.trim(); $$ = (bytes.len() + text.len()) as i64; }
  | 'g' N  { $$ = match yychar { YYEMPTY => $2, Some(_) => -1 }; print!("{step}{yynerrs}"); }
  ;
"#;
    let expected = "Some(1) Some(14) Some(25) Some(14) Some(7) Some(0) 100Some(7) ";
    let main = run("a1 b2 c3 d4 e5 f6 g7", "&|text| text.trim(), 10");
    grammar_prints(&(grammar.to_owned() + &main), &FORMS, expected);
}

/// What only rustc can know, it says in the grammar.
#[test]
fn rustc_tells_of_a_value_that_is_lost_between_imported_types() {
    let grammar = "%{ mod m { #[derive(Default)] pub struct A; #[derive(Default)] pub struct B; pub struct C; }\n\
        use m::*; %}\n%token <A> N\n%type <TYPE> s\n%%\ns : RULE ;\n%%\nfn main() {}";
    let built = |ty: &str, rule: &str| {
        let folder = Scratch::new();
        folder.write("g.y", grammar.replace("TYPE", ty).replace("RULE", rule));
        folder.ryacc(&["build", "g.y"])
    };
    for (outcome, code, message) in [
        (built("B", "N"), 0, "warning: this rule sets no `$$`, and its `$1` has another type"),
        (
            built("C", "N { String::new().shrink_to_fit(); }"),
            1,
            "error: this rule gives `$$` no value",
        ),
        (built("B", "N { $$ = $<B>1; }"), 1, "mismatched types"),
        (built("u8", "N { u8::pow(1, 2) }"), 1, "write `$$ = ...;`"),
    ] {
        let stderr = outcome.exits(code).stderr;
        assert!(stderr.contains(message) && stderr.contains("g.y:6:"), "{stderr}");
        assert!(!stderr.contains("yy_") && !stderr.contains("break"), "{stderr}");
    }
}

#[test]
fn bare_rustc_advises_no_break_for_an_action_that_ends_in_a_value() {
    let folder = Scratch::new();
    folder.write("g.y", "%%\ns : 'a' 'b' 'c' { $1 + $3 } ;\n%%\nfn main() {}");
    assert!(folder.ryacc(&["g.y"]).ok().stderr.contains("write `$$ = $1 + $3;`"));
    let stderr = folder.command("rustc").args(["y_tab.rs"]).run().exits(1).stderr;
    assert!(stderr.contains("E0308") && !stderr.contains("break"), "{stderr}");
}
