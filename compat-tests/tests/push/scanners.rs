//! However its input is cut, a scanner that is fed finds what one on a stream finds.

use compat_tests::Scratch;

/// Backing up, both kinds of trailing context, anchors, conditions, and every way to steer but `input`.
const STEERING: &str = r##"%x STRING
%%
^"#".*                 return 1;
[0-9]+("."[0-9]+)?     return 2;
[a-z]+/" "*"("         return 3;
[a-z]+$                return 4;
"=-"                   { yyless(1); return 5; }
"@"                    { unput(b'7'); unput(b'1'); }
("<"|"<>")*"!"         return 6;
\"                     { BEGIN(STRING); yymore(); }
<STRING>[^"]+          yymore();
<STRING>\"             { BEGIN(INITIAL); return 7; }
<STRING><<EOF>>        { BEGIN(INITIAL); return 8; }
[ \n]+                 ;
.                      return yytext[0];
"##;

const REJECTING: &str = r#"%option unicode
%%
"ab"|"é€"   { if yyleng > 1 { REJECT; } }
[a-zé]+     return 1;
"€"+        return 2;
.|\n        return 3;
"#;

const MAIN: &str = r###"
macro_rules! compare { ($($module:ident)*) => {$(
    mod $module;
    impl $module::Scanner<'_> {
        fn check() {
            use $module::Scanner;
            macro_rules! drain { ($scanner:expr, $log:expr) => {
                while let Some(token) = $scanner.next_token() {
                    let token = token.unwrap();
                    $log.push((token.token, token.text, format!("{:?}", $scanner.yylloc())));
                }
            } }
            let fed = |chunks: &mut dyn Iterator<Item = &[u8]>| {
                let (mut scanner, mut log) = (sent(Scanner::from_chunks()), Vec::new());
                for chunk in chunks {
                    scanner.feed(chunk);
                    drain!(scanner, log);
                    assert!(scanner.is_waiting());
                }
                scanner.finish();
                drain!(scanner, log);
                assert!(!scanner.is_waiting());
                log
            };
            let short = format!("#a\n12.5 3.x f  (ab é€€ g\n x=-1 @.5 \"s\ntr\" {0}! {0}#z \"open", "<<>".repeat(30));
            // It would not end in quadratic time.
            let long = format!("\"{}\" ab", "x".repeat(300_000));
            for input in &[short.as_bytes(), long.as_bytes()] {
                let (mut stream, mut log) = (Scanner::new(*input), Vec::new());
                drain!(stream, log);
                assert!(fed(&mut input.chunks(1)) == log, "in single bytes");
                for cut in (0..=input.len()).filter(|_| input.len() < 1000) {
                    assert_eq!(fed(&mut [&input[..cut], &input[cut..]].iter().copied()), log, "cut at {}", cut);
                }
                print!("{} ", log.len());
            }
        }
    }
)*
    fn main() { $(<$module::Scanner>::check();)* }
} }
fn sent<T: Send + 'static>(value: T) -> T { value }
compare!(steering_direct steering_tables rejecting_tables);
"###;

#[test]
fn every_cut_gives_the_tokens_of_the_stream() {
    let folder = Scratch::new();
    for (name, form, rules) in [
        ("steering", "direct", STEERING),
        ("steering", "tables", STEERING),
        ("rejecting", "tables", REJECTING),
    ] {
        folder.write("s.l", format!("%option push yylineno\n{rules}"));
        folder.rlex(&["-Wnone", "--code", form, &format!("-o{name}_{form}.rs"), "s.l"]).clean();
    }
    let counts = folder.write("main.rs", MAIN).rustc("main.rs", &[]).run("").clean().stdout;
    assert_eq!(counts, "118 3 118 3 226 5 ");
}

#[test]
fn what_cannot_wait_is_refused_by_name() {
    let folder = Scratch::new();
    folder.write("pull.y", "%%\ns : 'a' ;");
    folder.write("lent.y", "%define api.push-pull push\n%token <&'input str> A\n%%\ns : A ;");
    for (spec, message) in [
        ("%%\na input();", "`input()` is not supported with `%option push`"),
        ("%grammar \"pull.y\"\n%%\na ;", "is not supported with a parser that cannot wait"),
        ("%grammar \"lent.y\"\n%%\na ;", "is not supported where tokens borrow"),
    ] {
        folder.write("s.l", format!("%option push\n{spec}\n"));
        let errors = folder.rlex(&["s.l"]).exits(1).stderr;
        assert!(errors.contains(message), "{errors}");
    }
}
