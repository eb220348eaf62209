%top{
use std::io::Cursor;
}
%{
#[derive(Debug, Default)]
pub struct Counts { pub actions: usize, pub wraps: usize }
%}
  const ANSWER: i32 = 42;
%param { counts: &mut Counts }
%user-action { counts.actions += 1; }
%x QUOTE DEEP
%s LOUD
DIGIT [0-9]
%%
%{
    let mut skipped = 0;
%}
0x[0-9a-f]+      { println!("hex {}", i64::from_str_radix(&yytext.to_str()[2..], 16).unwrap()); }
{DIGIT}{2,3}     |
{DIGIT}          { let n: i32 = yytext.parse().unwrap(); println!("{n} {yyleng} {yylineno}: {yytext}"); }
answer           return ANSWER;
where            { println!("{} {}-{} {}", yylloc, yylloc.start, yylloc.end, yylloc.last_column); }
jump             { yylineno = 100; }
she              { println!("she"); REJECT; }
mega-            { yymore(); }
byte             { println!("{} {}", yytext, yytext == "mega-byte"); }
lessmore         { yyless(4); println!("{}", yytext.to_string()); }
more             ECHO;
take             { let c = input(); unput(b'7'); unput(' '); println!("{} {}", yytext, c as char); }
out              { write!(yyout, "<{}>", yyleng).unwrap(); }
loud             BEGIN(LOUD);
<LOUD>quiet      { println!("{} {}", YY_START, YY_START == LOUD); BEGIN(INITIAL); }
\"               yy_push_state(QUOTE);
<QUOTE>{
  \(             { yy_push_state(DEEP); println!("top {}", yy_top_state() == QUOTE); }
  [^"(]+         println!("quoted {yytext}");
  \"             yy_pop_state();
}
<DEEP>\)         yy_pop_state();
^@               println!("at {}", yy_at_bol());
bol              yy_set_bol(true);
end$             println!("end of line");
a+/b+c           println!("context {yytext}");
(?i:case)        println!("case {yytext}");
(?x: x y )(?#z)  println!("spaced");
(?s:%.)          println!("any {:?}", yytext);
[[:upper:]]{-}[AEIOU]{+}[_]  println!("class {yytext}");
\x41\102\u{e9}"+"  println!("escapes");
include          yypush_buffer_state(Cursor::new("77 where"));
helper           helper(yyscanner);
skip             { skipped += 1; if skipped == 1 { continue; } if skipped == 2 { break; } println!("{skipped}"); }
stop             yyterminate();
[ \n]            ;
<<EOF>>          if !yypop_buffer_state() { yyterminate(); }
%%
fn helper(scanner: &mut Scanner) {
    scanner.echo();
    scanner.begin(LOUD);
    println!(" {} {}", scanner.yy_start(), scanner.yytext());
}

fn yywrap(yyscanner: &mut Scanner, counts: &mut Counts) -> bool {
    counts.wraps += 1;
    if counts.wraps == 2 { yyscanner.yy_scan_string("5 stop 6"); }
    counts.wraps != 2
}
