use shared::Sources;

use super::Noise;
use crate::code::words::Tool;
use crate::code::{Language, Scope, Summary};

const ITEMS: &str = r#"
use std::{collections::HashMap, fmt::{self, Write}, process::exit};
use other::{far, Far};
use near::{near, Near}; // yysilent: nearby
mod child;
#[derive(Clone, Default)]
pub struct Counts { words: usize, seen: HashMap<String, Kind> }
enum Kind { Word, Number(f64) }
struct Loud;
struct Wrapper(Vec<Loud>);
impl Drop for Loud { fn drop(&mut self) { say() } }
impl Counts {
    fn bump(&mut self, by: usize) { self.words += twice(by); }
    fn insert(&mut self) { println!("in") }
}
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result { write!(f, "kind") }
}
const LIMIT: usize = 3;
fn twice(n: usize) -> usize { let m = n; if n > LIMIT { twice(m - 1) } else { 2 * m } }
fn say() { shout(1) }
fn shout(n: u8) { eprintln!("{n}") }
fn each(all: &[u8]) { all.iter().for_each(from_a_glob) }
"#;

/// The prints, and the noisy calls, of an action.
fn plan(action: &str) -> Option<(usize, Vec<String>)> {
    let mut sources = Sources::new();
    let items = sources.add("items", ITEMS.as_bytes()).unwrap();
    let action = sources.add("action", action.as_bytes()).unwrap();
    let scope = Scope::new(&sources, (Tool::Lex, Language::Rust), [items].into_iter(), &[]);
    let variables = [("counts", "&mut Counts"), ("far_one", "&Far"), ("hook", "&dyn Fn()")];
    let variables = variables.map(|(name, ty)| (name.to_owned(), ty.to_owned()));
    let noise = Noise::new(&sources, &scope, [items].into_iter(), &[], variables);
    let quiet = noise.quiet(&sources, &Summary::of(&sources, action, &scope))?;
    Some((quiet.prints.len(), quiet.calls.iter().map(|&call| sources[call].to_owned()).collect()))
}

#[test]
fn prints_among_silent_code_are_held() {
    for action in [
        r#"println!("{yylineno}: {}", yytext.to_str().to_uppercase());"#,
        r#"{ counts.bump(yyleng); counts.words += 1; print!("{}", Kind::Number(1.0)); BEGIN(0); }"#,
        r#"{ let n = yytext.iter().filter(|&&b| b > 3).count(); println!("{n} {}", twice(LIMIT)); }"#,
        r#"{ ECHO; write!(yyout, "{}", near(Near::new()).nearby()); println!(); return i32::MAX; }"#,
        r#"for n in 0..yyleng { println!("{}", std::cmp::max(n, usize::from(input()))) }"#,
    ] {
        assert_eq!(plan(action), Some((1, vec![])), "{action}");
    }
}

#[test]
fn a_noisy_statement_is_set_apart() {
    for call in ["say()", "exit(1)", "std::process::exit(twice(1))", "counts.insert()", "hook()"] {
        let action = format!("{{ if yyleng > 1 {{ {call}; }} println!(); }}");
        assert_eq!(plan(&action), Some((1, vec![call.to_owned()])), "{call}");
    }
    let action = r#"if yyleng > 1 { eprintln!("{}", far()) } else { println!() }"#;
    assert_eq!(plan(action), Some((1, vec![r#"eprintln!("{}", far())"#.to_owned()])));
}

#[test]
fn whatever_may_print_in_another_way_is_noisy() {
    for code in [
        "let _kept = Wrapper(vec![]);",
        "let _ = far();",
        "let _ = child::get();",
        "let _ = crate::get();",
        "let _ = each(&[]);",
        "let _ = yytext.shown();",
        "let _ = <u8>::shown();",
        "let _ = far_one.count + 1;",
        r#"print!("{far_one}");"#,
        "let mut all = Vec::new(); all.push(Loud);",
        "let mut all = Vec::new(); near(&mut all, Loud);",
        "let show = || println!(); show();",
        "fn show() { println!() } show();",
        "std::println!();",
        "log!();",
        "let out = yyout;",
        "let place = &mut yylloc;",
        "let _ = yyscanner.yyleng();",
        "let _ = std::io::stdout().flush();",
    ] {
        assert_eq!(plan(&format!("{{ {code} println!(); }}")), None, "{code}");
    }
}
