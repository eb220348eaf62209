//! The words of a scanner's actions. Matching itself is held against flex elsewhere.

use crate::{prints, program};

#[test]
fn yytext_is_bytes_that_display_compare_and_parse() {
    let scanner = r#"%option main
%%
[0-9.]+  print!("{} {:?}", yytext.parse::<f64>().unwrap() * 2.0, yytext.parse::<u8>().ok());
[a-z]+   {
    let (owned, bytes): (String, &[u8]) = (yytext.to_string(), &yytext);
    print!("{yytext:>4}|{}|{yytext:?}|{}|{}|", yytext, yytext == "ab", owned == yytext);
    print!("{}|{}|{yyleng}|{:?}", bytes.len(), yytext[0] as char, &yytext[1..]);
}
[A-Z]+   { print!("yytext ECHO REJECT BEGIN {{yytext}}"); /* REJECT */ } // yymore()
[#]      { { let yytext = yytext.to_string() + "!"; print!("{yytext}{}", yytext); } print!("{yytext}"); }
\xff|\0  print!("{yytext:?}");
"é"      print!("{yyleng}");
"&"      {
    const ONE: usize = 1;
    struct At { yylineno: usize, yyleng: usize }
    let (at, n) = (At { yylineno, yyleng }, if yyleng == ONE { yyleng } else { 0 });
    match n { ONE => print!("{}", At { yyleng, ..at }.yyleng + at.yylineno), _ => {} }
}
"#;
    let program = program("", scanner);
    prints(
        &program,
        &[
            ("1.5 7", "3 None 14 Some(7)"),
            ("ab", "  ab|ab|\"ab\"|true|true|2|a|2|[98]"),
            ("A", "yytext ECHO REJECT BEGIN {yytext}"),
            ("é", "2"),
            ("&", "2"),
            ("#", "#!#!#"),
        ],
    );
    assert_eq!(program.run(b"\xff\0\xfe").clean().bytes, b"\"\xef\xbf\xbd\"\"\\0\"\xfe");
}

#[test]
fn the_text_can_be_used_while_the_scanner_is_changed() {
    let scanner = r#"%option main
%%
a+       write!(yyout, "<{}>", yytext).unwrap();
b+       writeln!(yyout, "{yytext}:{yyleng}:{}", yylineno).unwrap();
c+       { yyout.write_all(&yytext).unwrap(); writeln!(yyout).unwrap(); }
"("[a-c]+")"  for &byte in yytext[1..yyleng - 1].iter() { unput(byte); }
"["[a-c]+     { let text = yytext; while input() != b']' {} print!("{text}"); }
"{"[a-c]      { unput(yytext[1]); unput(yytext[1]); ECHO; }
"=".*         { let rest = &yytext[1..]; yyless(1); print!("{}", rest.len()); }
"#;
    prints(
        &program("", scanner),
        &[
            ("aabbcc", "<aa>bb:2:1\ncc\n"),
            ("(baa)", "<aa>b:1:1\n"),
            ("[ab...]", "[ab"),
            ("{a", "{a<aa>"),
            ("=aa", "2<aa>"),
        ],
    );
}

#[test]
fn a_return_is_the_actions_own_unless_it_is_in_a_closure_or_a_function() {
    let scanner = r#"%%
a  return 'a';
b  return b'b';
c  { return if yyleng > 1 { 1 } else { yytext[0] }; }
d  { let half = |n: i32| -> f64 { if n == 0 { return 0.0; } f64::from(n) / 2.0 }; return half(9) as i32; }
e  { fn name(text: &str) -> &str { return text; } return name("abc").len() as i32 }
f  return match yytext[0] { b'f' => 'F', _ => 0 };
g  { 'outer: for n in 1.. { for m in ['{', '\''] { if n == 2 && m == '{' { break 'outer; } } } // don't }
     /* /* } */ } */ return r"}\".len() as i32; }
h  { if yyleng == 1 { break; } return 1; }
i  yyterminate();
%%
fn main() {
    let mut scanner = Scanner::new(std::io::stdin());
    print!("{:?}", [(); 9].map(|()| scanner.yylex()));
}"#;
    prints(&program("", scanner), &[("abcdefghia", "[97, 98, 99, 4, 3, 70, 2, 0, 97]")]);
}

#[test]
fn conditions_stack_and_each_has_its_own_end() {
    let scanner = r#"%option main stack
%x ONE TWO
%s SHARED
%%
<*>1        yy_push_state(ONE);
<*>2        yy_push_state(TWO);
<*>s        BEGIN SHARED;
<*>0        BEGIN 0;
<ONE,TWO>{
  "<"       yy_pop_state();
  <SHARED>{
    "?"     print!("{YY_START}/{}", yy_top_state());
  }
}
x           print!("X");
<ONE><<EOF>> { print!("[one]"); BEGIN(TWO); }
<<EOF>>     { print!("[end {}]", YY_START); yyterminate(); }
"#;
    prints(
        &program("", scanner),
        &[("x1x2?<?<x", "Xx2/11/0X[end 0]"), ("sx?0?1", "X3/3?[one][end 2]")],
    );
    let underflow = program("", "%option main\n%%\na yy_pop_state();").run("ab").exits(2);
    assert_eq!(underflow.stderr, "scanner error: start-condition stack underflow\n");
}

#[test]
fn inputs_are_pushed_popped_restarted_and_wrapped() {
    let scanner = r##"%param { rest: &mut Vec<&'static str> }
%%
"#"[a-z]+  { let file = std::fs::File::open(&*yytext.to_str()).unwrap(); yypush_buffer_state(file); }
"="[a-z]+  yy_scan_string(yytext[1..].escape_ascii().to_string().to_uppercase());
"!"        yyrestart(&b"again"[..]);
"@"        print!("{yylineno}");
<<EOF>>    if !yypop_buffer_state() { yyterminate(); }
%%
fn yywrap(yyscanner: &mut Scanner, rest: &mut Vec<&'static str>) -> bool {
    rest.pop().map(|next| yyscanner.yy_scan_bytes(next.as_bytes())).is_none()
}
fn main() {
    let mut rest = if std::env::args().len() > 1 { vec!["3", "2"] } else { vec![] };
    let mut echoed = Vec::new();
    Scanner::new(std::io::stdin()).yylex(&mut rest);
    let mut scanner = Scanner::from_bytes(b"kept");
    scanner.yyset_out(&mut echoed);
    scanner.yylex(&mut rest);
    drop(scanner);
    assert_eq!(echoed, b"kept");
}"##;
    let program = program("", scanner);
    program.write("#outer", "(@#inner\n@)").write("#inner", "[\n\n@]");
    prints(
        &program,
        &[("\n\n#outer@", "\n\n(1[\n\n3]\n2)3"), ("a=bc lost", "aBC"), ("a!lost", "aagain")],
    );
    assert_eq!(program.command("./program").args(["wrap"]).input("1").run().clean().stdout, "123");
}

#[test]
fn unicode_scanners_match_whole_characters() {
    let scanner = r#"%option main unicode
%%
\p{Greek}+     print!("<greek {yytext}>");
(?i:größe)     print!("<size>");
[à-ü\u{1F600}] print!("<{yyleng}>");
[^a-z]         print!("<other {yytext}>");
"#;
    let program = program("", scanner);
    prints(&program, &[("αβGRÖßEé😀€a", "<greek αβ><size><2><4><other €>a")]);
    assert_eq!(program.run(b"\xc3a").clean().stdout, "<other \u{fffd}>a");
}

#[test]
fn a_token_can_be_any_length_and_a_stream_needs_no_more_memory_than_its_tokens() {
    let scanner = r#"%%
a+  return yyleng as i32;
b|\n
%%
use std::io::{Read, repeat};
fn peak_kilobytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()
}
fn main() {
    let before = peak_kilobytes();
    assert_eq!(Scanner::new(repeat(b'b').take(12 << 20).chain(&b"a"[..])).yylex(), 1);
    assert!(peak_kilobytes() <= before.map(|before| before + 4000));
    assert_eq!(Scanner::new(repeat(b'a').take(3 << 20)).yylex(), 3 << 20);
}"#;
    prints(&program("", scanner), &[("", "")]);
}

/// These actions are not copied but tabulated, so they must agree with the table matcher, which
/// takes the end of the input, and with `yylex` as a caller sees it.
#[test]
fn keywords_and_single_bytes_give_their_tokens_on_every_path() {
    let grammar = r#"%token IF THEN ELSE END NAME
%%
all : %empty | all one { print!("{yytext} "); } ;
one : IF { print!("I:"); } | THEN { print!("T:"); } | ELSE { print!("E:"); } | END { print!("D:"); }
    | NAME { print!("N:"); } | '+' { print!("P:"); } | '<' { print!("L:"); } | 'o' { print!("O:"); } ;
%%
mod lex_yy;
fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    yyparse(lex_yy::Scanner::from_bytes(text.as_bytes())).unwrap();
    let mut scanner = lex_yy::Scanner::new(text.as_bytes());
    scanner.tokens().for_each(|lexeme| print!("{} ", lexeme.unwrap().token));
}
"#;
    let scanner = r#"%grammar "g.y"
%x token
%%
if          return IF;
"<"         yymore();
then        { return (THEN); }
or          return yytext[0];
else        |
"|"         return ELSE;
end         { return END }
[a-z]+      return NAME;
" "         ;
<token>.|\n ;
.|\n        return yytext[0];
"#;
    let (text, parsed) =
        ("if then else | or end ends + <+ ", "I:if T:then E:else E:| O:or D:end N:ends P:+ L:<+ ");
    let listed = "IF THEN ELSE ELSE 'o' END NAME '+' '<' ";
    prints(
        &program(grammar, scanner),
        &[(&text.repeat(2), &(parsed.repeat(2) + &listed.repeat(2)))],
    );
}
