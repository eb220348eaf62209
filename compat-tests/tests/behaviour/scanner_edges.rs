//! Scanners where there is little to go on: at the end of an input, in an empty one, on text that no
//! rule matches, with patterns that match nothing, and while waiting for a read.

use std::io::{Read, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use compat_tests::Scratch;

use crate::{prints, program};

/// One program with each scanner in both forms. Its argument chooses the module whose `main` runs.
struct Scanners(Scratch);

impl Scanners {
    const FORMS: [&str; 2] = ["direct", "tables"];

    fn new(specs: &[&str]) -> Scanners {
        let (folder, mut modules, mut calls) = (Scratch::new(), String::new(), String::new());
        for (at, spec) in specs.iter().enumerate() {
            for form in Scanners::FORMS {
                let name = format!("{form}{at}");
                let output = format!("-o{name}.rs");
                folder.write("s.l", spec).rlex(&["-Wnone", "--code", form, &output, "s.l"]).clean();
                modules += &format!(
                    "mod {name} {{ include!(\"{name}.rs\"); pub fn run() {{ main() }} }}\n"
                );
                calls += &format!("if name == \"{name}\" {{ {name}::run(); }}\n");
            }
        }
        let main = format!("fn main() {{ let name = std::env::args().nth(1).unwrap();\n{calls} }}");
        folder.write("main.rs", modules + &main).rustc("main.rs", &[]);
        Scanners(folder)
    }

    #[track_caller]
    fn prints(&self, spec: usize, input: &str, expected: &str) {
        for form in Scanners::FORMS {
            let program = self.0.command("./program").args([format!("{form}{spec}")]).input(input);
            assert_eq!(program.time_limit(20).run().clean().stdout, expected, "{form}, {input:?}");
        }
    }
}

#[test]
fn an_empty_input_is_followed_by_the_next() {
    let scanner = r#"%param { rest: &mut Vec<&'static str>, way: u8 }
%%
[a-z]+   print!("{yytext} ");
<<EOF>>  match rest.pop() { Some(text) => go_on(yyscanner, text, way), None => yyterminate() }
%%
fn go_on(yyscanner: &mut Scanner<'_>, text: &'static str, way: u8) {
    match way % 5 {
        0 => yyscanner.yy_scan_string(text),
        1 => yyscanner.yy_scan_bytes(text.as_bytes()),
        2 => yyscanner.yyrestart(text.as_bytes()),
        3 => yyscanner.yypush_buffer_state(text.as_bytes()),
        _ => {
            yyscanner.yypop_buffer_state();
            yyscanner.yypush_buffer_state(std::io::empty());
            yyscanner.yy_scan_string(text);
        }
    }
}
fn yywrap(yyscanner: &mut Scanner<'_>, rest: &mut Vec<&'static str>, way: u8) -> bool {
    way < 5 || rest.pop().map(|text| go_on(yyscanner, text, way)).is_none()
}
fn main() {
    for way in 0..10 {
        Scanner::from_bytes(b"").yylex(&mut vec!["", "three", "", "", "two", "one", ""], way);
    }
}"#;
    prints(&program("", scanner), &[("", &"one two three ".repeat(10))]);
}

#[test]
fn every_way_of_leaving_an_action_at_the_end_ends_the_input() {
    let scanner = r#"%option main
%x A B C D E F
%{
macro_rules! leave { () => { break }; }
macro_rules! go_on { () => { continue }; }
%}
%%
[1-6]       BEGIN(i32::from(yytext[0] - b'0'));
<A><<EOF>>  { print!("a"); break; }
<B><<EOF>>  { print!("b"); continue; }
<C><<EOF>>  { print!("c"); if YY_START == C { match yyleng { 0 => { break; } _ => {} } } print!("?"); }
<D><<EOF>>  { print!("d"); leave!(); }
<E><<EOF>>  { print!("e"); go_on!(); }
<F><<EOF>>  { for n in 0.. { if n == 2 { break; } print!("f"); } BEGIN(A); continue; }
"#;
    let cases = [("1", "a"), ("2", "b"), ("3", "c"), ("4", "d"), ("5", "e"), ("6", "ffa")];
    prints(&program("", scanner), &cases);
}

#[test]
fn the_default_rule_counts_its_newlines() {
    let plain = r#"%option main yylineno
%x COMMENT
%%
z              print!("{yylineno}");
"-\n"          yymore();
"/*"           BEGIN(COMMENT);
<COMMENT>"*/"  BEGIN(INITIAL);
<COMMENT>.     ;
"#;
    let scanners = Scanners::new(&[plain, &format!("{plain}r REJECT;\n")]);
    scanners.prints(0, "\n\n\nz", "\n\n\n4");
    scanners.prints(0, "a\nb/* \n */z-\n\nz", "a\nb\n3-\n\n5");
    // The one exception, which is flex's count.
    scanners.prints(1, "a\nb/* \n */z-\n\nz", "a\nb\n1-\n\n2");
}

#[test]
fn a_head_that_can_only_be_empty_is_taken_once() {
    let heads = [
        "([a]{-}[a])*",
        "([a]{-}[a])?",
        "(x([a]{-}[a])+){0,2}",
        "(\"\"|[a]{-}[a])",
        "(x*|[^\\0-\\xff]y)",
        "\"\"",
        "x{0}",
    ];
    let mut scanner = "%option main\n%%\n".to_owned();
    for (at, head) in heads.iter().enumerate() {
        scanner += &format!("{head}/{at}|{at}+! print!(\"<{{yytext}}>\");\n");
    }
    // These never match, and spoil no other rule.
    scanner += "[a]{-}[a]/b |\nb/[a]{-}[a] |\nb([a]{-}[a])+ print!(\"never\");\n";
    scanner += "([a]{-}[a])*$ print!(\"<end>\");\n";
    let unicode = "%option main unicode\n%%\n([a]{-}[a])*. print!(\"<{yytext}>\");";
    let scanners = Scanners::new(&[&scanner, unicode]);
    scanners.prints(0, "0123456b\n", "<>0<>1<>2<>3<>4<>5<>6b<end>\n");
    let stray = scanners.0.command("./program").args(["direct1"]).input(b"\xC3a").run();
    assert_eq!(stray.clean().stdout, "<\u{FFFD}><a>");
}

/// The spec prints nothing itself, so only the reader tells that somebody may be waiting.
#[test]
fn a_prompt_from_another_module_is_seen_before_the_wait_and_files_are_read_without_stdout() {
    let main = r#"mod lex_yy;
fn prompt() { print!("> "); }
fn main() {
    let lock = std::io::stdout().lock();
    let file = || lex_yy::Scanner::new(std::fs::File::open("s.l").unwrap()).yylex();
    std::thread::spawn(file).join().unwrap();
    drop(lock);
    prompt();
    lex_yy::Scanner::new(std::io::BufReader::new(std::io::stdin().lock())).yylex();
}"#;
    let folder = Scratch::new();
    folder.write("s.l", "%%\n\\t crate::prompt();\n.|\\n ;\n").rlex(&["s.l"]).clean();
    let mut command =
        folder.write("main.rs", main).rustc("main.rs", &[]).command("./program").into_command();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut keyboard, mut screen) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, shown) = mpsc::channel();
    std::thread::spawn(move || {
        let mut prompt = [0; 2];
        while screen.read_exact(&mut prompt).is_ok() && sender.send(prompt).is_ok() {}
    });
    let prompts = [(); 2].map(|()| {
        let prompt = shown.recv_timeout(Duration::from_secs(30));
        keyboard.write_all(b"\t").unwrap();
        prompt
    });
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(prompts, [Ok(*b"> "); 2]);
}
