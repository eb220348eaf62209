//! What a formatter or an editor finds in a tree.

use syntax::{lex, yacc};

use crate::{Spec, read};

fn outline(name: &str, text: &str) -> String {
    let read = read(name, text);
    let lines: Vec<String> = match &read.spec {
        Spec::Grammar(spec) => (spec.tree.root().children())
            .map(|node| node.outline(&read.sources, |kind| kind == yacc::Kind::Space))
            .collect(),
        Spec::Scanner(spec) => {
            let hides = |kind| matches!(kind, lex::Kind::Space | lex::Kind::Newline);
            spec.tree.root().children().map(|node| node.outline(&read.sources, hides)).collect()
        }
    };
    let errors = read.found.iter().filter(|it| it.is_error()).map(|error| {
        format!(
            "error on line {}: {}",
            read.sources.line(error.span().unwrap().start),
            error.message
        )
    });
    let lines = lines.into_iter().filter(|line| !line.is_empty()).chain(errors);
    format!("{text}\n----\n{}", lines.collect::<Vec<_>>().join("\n"))
}

#[test]
fn a_grammar() {
    let text = r#"%{ use a; %} // first
%token <t> A 3 "a", /* between */ B
%%
s[out] /* head */ : A[x] <t>{ mid } '+' %prec B { last } // after
  | %empty ;
%left C;
%%
fn main() {}"#;
    insta::assert_snapshot!(outline("g.y", text));
}

#[test]
fn a_scanner() {
    let text = r#"%option noyywrap prefix="p" /* options */
%x A, B
D  [^]a-z[:digit:]\n]  /* a class */
  indented();
%% ignored
^{D}+"a\"b"(?i:c|.){2,3}/d$  { act(); } // with it
<A,*>{
  /* inside */
  <<EOF>>  |
  (?x: a /* spaced */
       b )
}
%%
fn main() {}"#;
    insta::assert_snapshot!(outline("s.l", text));
}

#[test]
fn a_grammar_with_a_mistake_in_each_part() {
    let text = r#"%tokens A
%union { n: i32,
%token B
%%
a : A B { open();
  | 'x' + missing ;
b : 'character { f();
  ;
c : 'y' $$ = f(1);
  | 'z' { print!("oops); } ;
d : 'w' /* never closed
e : a b c d undefined { print!("fine"); } ;"#;
    insta::assert_snapshot!(outline("g.y", text));
}

#[test]
fn a_scanner_with_a_mistake_in_each_part() {
    let text = r#"%x A ?B
D
E  a b
%%
{D}  ;
{E}  ;
x{E}  ;
<B>a  { open();
[b  {
    lines();
}
<A
c  { print!("oops); }
/* never closed
{UNDEFINED}  { print!("fine"); }"#;
    insta::assert_snapshot!(outline("s.l", text));
}

#[test]
fn a_rule_inside_a_comment_that_ends_too_late_is_pointed_out() {
    let report = read("g.y", "%%\ns : t ; /* one\nt : 'a' ; /* two */").report();
    assert!(
        report.contains("this is no rule") && report.contains("has it lost its end?"),
        "{report}"
    );
}

#[test]
fn a_place_leads_to_its_token_and_the_nodes_around_it() {
    fn is_shareable(_: &(impl Send + Sync)) {}
    let text = "%x A\nD a\n%%\n<A>{\n(b|{D}) ;\n}\n";
    let read = read("s.l", text);
    let Spec::Scanner(spec) = &read.spec else { unreachable!() };
    let token = spec.tree.token_at(text.find("D}").unwrap()).unwrap();
    assert_eq!((token.kind(), token.text(&read.sources)), (lex::Kind::Reference, "{D}"));
    let around: Vec<String> = token.ancestors().map(|node| format!("{:?}", node.kind())).collect();
    assert_eq!(around, ["Group", "Pattern", "Rule", "Scope", "File"]);
    for offset in 0..text.len() {
        let token = spec.tree.token_at(offset).unwrap();
        assert!(token.is_token() && token.span().contains(offset), "{offset}");
    }
    assert!(spec.tree.token_at(text.len()).is_none());
    is_shareable(spec);
}
