//! Output costs one write for each block, and nothing else shows that it has been held back.

use std::fs::File;

use compat_tests::Scratch;

/// Code in another file, which prints in each way that does not look like it.
const OTHER: &str = r#"#![allow(dead_code)]
pub struct Loud(pub u8);
impl Drop for Loud { fn drop(&mut self) { println!("drop {}", self.0) } }
impl std::fmt::Display for Loud {
    fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { print!("fmt"); Ok(()) }
}
impl Loud { pub fn push(&self) { println!("push") } }
pub fn quit() { std::process::exit(3) }
pub fn writes() -> usize {
    let counts = std::fs::read_to_string("/proc/self/io").unwrap_or_default();
    counts.lines().find_map(|line| line.strip_prefix("syscw: ")?.parse().ok()).unwrap_or(0)
}"#;

const SCANNER: &str = r#"%{
mod other;
fn say(what: &str) { println!("say {what}") }
fn twice(n: usize) -> usize { 2 * n }
%}
%%
[0-9]+  println!("{yytext} {}", twice(yyleng));
i       println!("{} {}", input(), yytext);
o       { write!(yyout, "<{}>", yyleng).unwrap(); ECHO; print!("é{}", 'ß'); println!(); }
s       { print!("a"); say("b"); ECHO; eprintln!("c"); println!("d"); }
l       { let loud = other::Loud(1); println!("{loud}"); loud.push(); ECHO; }
m       { yyscanner.echo(); say("m"); }
r       { println!("r"); return 1; }
f       yyset_out(std::fs::File::create("echoed").unwrap());
q       { println!("q"); other::quit(); }
p       { println!("p"); panic!("gone"); }
w       println!("{}", other::writes() < 40);
%%
fn main() {
    std::panic::set_hook(Box::new(|_| {}));
    fn shortened<'a>(scanner: Scanner<'static>) -> Scanner<'a> { scanner }
    let mut scanner = shortened(Scanner::new(std::io::stdin()));
    let mut next = || std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| scanner.yylex()));
    while next().unwrap_or(1) != 0 { println!("main"); }
    std::process::exit(0)
}"#;

/// The exit status, and both outputs in the order in which they were written.
fn merged(folder: &Scratch, input: &str) -> (i32, String) {
    folder.write("in", input);
    let out = File::create(folder.path("out")).unwrap();
    let mut command = folder.command("./program").into_command();
    command.stdin(File::open(folder.path("in")).unwrap());
    let status = command.stdout(out.try_clone().unwrap()).stderr(out).status().unwrap();
    (status.code().unwrap(), folder.read("out"))
}

#[test]
fn a_scanner_prints_in_order_and_in_blocks() {
    let folder = Scratch::new();
    folder.write("other.rs", OTHER).write("s.l", SCANNER).build(&["s.l"]);
    for (input, status, expected) in [
        ("7-iAo-", 0, "7 2\n-65 i\n<1>oéß\n-"),
        // The `s` stays in the buffer of `print!` until its line ends.
        ("7s8", 0, "7 2\nasay b\nc\nsd\n8 2\n"),
        ("7l8m9", 0, "7 2\nfmt\npush\nldrop 1\n8 2\nmsay m\n9 2\n"),
        ("7r8p9", 0, "7 2\nr\nmain\n8 2\np\nmain\n9 2\n"),
        ("7-8q9", 3, "7 2\n-8 2\nq\n"),
        ("7-f+8o=", 0, "7 2\n-8 2\néß\n"),
    ] {
        assert_eq!(merged(&folder, input), (status, expected.to_owned()), "for {input}");
    }
    assert_eq!(folder.read("echoed"), "+<1>o=");
    let (_, text) = merged(&folder, &("12\n".repeat(30_000) + "w"));
    assert!(text == "12 4\n\n".repeat(30_000) + "true\n", "{}", &text[text.len() - 20..]);
}

#[test]
fn a_parser_and_its_scanner_print_in_order_and_in_blocks() {
    let scanner = r#"%grammar "g.y"
%%
[0-9]   { println!("<{yytext}>"); yylval.N = yytext.parse().unwrap(); return N; }
!       yyerror("bang");
.|\n    return yytext[0];"#;
    let grammar = r#"%token <i32> N
%type <other::Loud> loud
%%
all  : %empty | all one ;
one  : N ';'        { println!("{}", $1 + 1); }
     | loud ';'
     | 'e'          { println!("e"); yyerror("own"); println!("f"); }
     | 'a'          { println!("a"); YYACCEPT; }
     | 'b'          { println!("b"); YYABORT; }
     | 't'          { println!("t"); Err(ParseError::Aborted)?; }
     | 'q'          { println!("q"); other::quit(); }
     | 'w'          { println!("{}", other::writes() < 40); }
     | error '.'    { println!("recovered"); }
     ;
loud : 'l' N        { $$ = other::Loud($2 as u8); } | loud N ;
%%
mod lex_yy;
mod other;
fn main() {
    let mut scanner = lex_yy::Scanner::new(std::io::stdin());
    println!("{}", yyparse(&mut scanner).is_ok());
    std::process::exit(0)
}
fn yyerror(error: &SyntaxError) { println!("{error}") }"#;
    let folder = Scratch::new();
    folder.write("other.rs", OTHER).write("s.l", scanner);
    for form in ["parse.code direct", "parse.lac full"] {
        folder.write("g.y", format!("%define {form}\n{grammar}")).build(&["g.y", "s.l"]);
        for (input, status, expected) in [
            ("1;2;", 0, "<1> 2 <2> 3 true"),
            ("1;l23;4;", 0, "<1> 2 <2> <3> drop 2 <4> 5 true"),
            ("1;e2;!", 0, "<1> 2 e own f <2> 3 bang true"),
            ("1;2a", 0, "<1> 2 <2> syntax error false"),
            ("1;l2a.a", 0, "<1> 2 <2> syntax error drop 2 recovered a true"),
            ("1;b", 0, "<1> 2 b false"),
            ("1;t", 0, "<1> 2 t false"),
            ("1;q", 3, "<1> 2 q"),
        ] {
            let (code, text) = merged(&folder, input);
            assert_eq!((code, text.replace('\n', " ").trim()), (status, expected), "for {input}");
        }
        assert!(merged(&folder, &("1;".repeat(30_000) + "w")).1.ends_with("2\ntrue\ntrue\n"));
    }
}
