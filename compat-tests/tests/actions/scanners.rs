//! Rust that is easy to get wrong in a scanner's actions.

use compat_tests::Scratch;

use crate::scanners_print;

#[test]
fn a_name_means_what_the_spec_has_bound() {
    let bindings = r#"%%
a  { for yytext in ["x", "y"] { print!("{yytext}{}", yytext); } print!("{yytext}"); }
b  { match Some(7) { Some(yyleng) if yyleng > 1 => print!("{yyleng}"), _ => print!("{yyleng}") } }
c  { let (unput, _) = (|c: char| print!("{c}"), 0); unput('!'); }
d  { print!("{}", input()); fn input() -> u8 { 9 } }
e  { let input = input(); let second = input(); print!("{input} {second}"); }
f  { let yytext = yytext.to_string() + "!"; let f = |yyleng: usize| yyleng + 1; print!("{yytext}{}", f(yyleng)); }
g  { if let Some(yylineno) = None::<u8> { print!("{yylineno}") } else { print!("{yylineno}") } }
h  { print!("{}", matches!(Some(3), Some(yyleng) if yyleng == 3)); print!("{}", stringify!(yytext)); }
i  { const ECHO: u8 = 4; print!("{ECHO} {yytext}", yytext = 5); }
j  { struct At { yyleng: usize } let At { yyleng } = At { yyleng: 8 }; print!("{yyleng}"); }
"#;
    let items = r#"%{
mod own { pub fn yymore() { print!("own"); } }
use own::yymore;
static YY_START: &str = "start";
mod input { pub const MARK: char = '#'; }
%}
%%
  let yyleng = 40;
a  { yymore(); print!("{YY_START}{yyleng}{}{}", input::MARK, input() as char); }
"#;
    scanners_print(&[
        (bindings, "abcde12fghij", "xxyya7!949 50f!21trueyytext4 58"),
        (items, "ab", "ownstart40#b"),
    ]);
}

#[test]
fn views_of_the_text_last_and_words_share_an_expression() {
    let views = r#"%x OTHER
%%
a[0-9]+  { let rest = yytext.strip_prefix(b"a").unwrap(); BEGIN(OTHER); print!("{}", rest.len()); BEGIN INITIAL; }
b[0-9]+  { let rest = if yyleng > 2 { yytext.split_at(2).1 } else { &yytext[..] }; print!("{rest:?}"); }
c[0-9]+  { yyless(2); let mut bytes = yytext.iter(); bytes.next(); print!("{}", bytes.len()); }
d[0-9]+  { while yystr.trim_start_matches('d').starts_with("11") { yyless(yyleng - 1); } print!("[{yystr}]"); }
e[0-9]+  { let mut all = Vec::new(); for _ in 0..2 { all.push(yystr.trim_matches('e')); input(); } print!("{all:?}"); }
f[0-9]+  yytext[1..].iter().for_each(|&digit| unput(digit));
g[0-9]+  { let mut text = String::new(); text.push_str(yystr); match yystr { "g1" => print!("{text}"), _ => {} } }
h[0-9]+  { let mut cut = || yyless(2); cut(); if yyleng > 0 { print!("{}", yytext.iter().count()); } }
<OTHER>.  ;
"#;
    let nested = r#"%%
a  { unput(input() + 1); unput(input() + 1); }
b  { print!("{}{}{yytext}", yytext, input() as char); }
c  { yyout.write_all(&[input(), yytext[0]]).unwrap(); }
d  { show(yyout, yyleng, &yytext); }
e  { yylineno += usize::from(input() - b'0'); yyout.write_fmt(format_args!("{yylineno}{yytext}")).unwrap(); }
f  { widen(&mut yylloc, &yytext); print!("{}", yylloc.last_column); }
g  { skip(yyscanner, &yytext); print!("{yytext}"); }
h  { macro_rules! two { () => { (input(), input()) } } let before = &yytext[..]; two!(); print!("{before:?}"); }
i.+  yy_scan_string(&yystr[2..]);
%%
fn show(out: &mut impl std::io::Write, length: usize, text: &[u8]) { write!(out, "{length}{text:?}").unwrap(); }
fn widen(location: &mut YYLTYPE, text: &[u8]) { location.last_column += 10 * text.len(); }
fn skip(scanner: &mut Scanner, text: &[u8]) { text.iter().for_each(|_| { scanner.input(); }); }
"#;
    scanners_print(&[
        (
            views,
            "a123 b12 c123 d111 e12.. f12 g1 h123",
            "3 [50] 123 [d1]11 [\"12\", \"12\"] 21 g1 223",
        ),
        (nested, "f a1 b2 c3 d e4 g. h.. i.yz", "12 3 b2b 3c 1[100] 5e g [104] yz"),
    ]);
}

#[test]
fn a_returned_value_may_take_its_type_from_the_return() {
    let inferred = r#"%%
a  return yytext[0].into();
b  return Default::default();
[0-9]  return yytext.parse().unwrap();
c  { let token = From::from(yytext[0]); return token; }
d  return (yyleng as u64).try_into().unwrap();
e  return widened(7);
f  return if yyleng > 1 { panic!() } else if yyleng > 0 { 'F' } else { fail() };
g  return'g';
h  { let found = (|| { if yyleng > 0 { return Some(b'H'); } None })(); return found.unwrap(); }
i  { macro_rules! pass { ($($all:tt)*) => { $($all)* } } pass!(return 'I'); }
%%
fn widened<T: From<u8>>(byte: u8) -> T { byte.into() }
fn fail() -> ! { panic!() }
"#;
    // Here it is a later action that gives the values their type.
    let queue = r#"%%
  let mut queue = Vec::new();
a  if let Some(token) = queue.pop() { return token; }
b  queue.push('B');
c  { queue.clear(); return b'C'.into(); }
"#;
    scanners_print(&[
        (inferred, "a5cdefghib1", "<97><5><99><1><7><70><103><72><73>"),
        (queue, "abac", "<66><67>"),
    ]);
}

#[test]
fn tokens_may_be_called_as_keywords_and_classic_words_are() {
    let grammar = "%param { count: &mut u8 }\n%token type ECHO REJECT BEGIN a.b\n%%\n\
        s : type ECHO REJECT BEGIN a.b { print!(\"{count}\"); } ;\n%%\nmod lex_yy;\n\
        fn yyerror(error: &SyntaxError, count: &mut u8) { print!(\"{error} \"); *count += 1; }\n\
        fn main() { yyparse(lex_yy::Scanner::new(std::io::stdin()), &mut 0).unwrap(); }";
    let scanner = r#"%grammar "g.y"
%%
t  return if yyleng > 0 { type } else { ECHO };
e  { ECHO; let token = ECHO; return token; }
r  return (REJECT);
b  { let count = "hidden"; yyerror(format_args!("{count}{yytext}")); return BEGIN; }
.|\n  return a.b;
"#;
    let folder = Scratch::new();
    folder.write("g.y", grammar).write("s.l", scanner).build(&["g.y", "s.l"]);
    assert_eq!(folder.run("terb.").clean().stdout, "ehiddenb 1");
}
