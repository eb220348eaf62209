//! Real Rust in actions: it means what it would anywhere else, and a value that is lost is told of.

mod faults;
mod grammars;
mod random_grammars;
mod random_scanners;
mod scanners;
mod warnings;

use compat_tests::Scratch;

/// Asserts what each scanner prints for its input, where a token is shown as `<number>`.
#[track_caller]
fn scanners_print(cases: &[(&str, &str, &str)]) {
    let folder = Scratch::new();
    let (mut modules, mut calls) = (String::new(), String::new());
    for (at, (scanner, input, _)) in cases.iter().enumerate() {
        folder.write("s.l", scanner).rlex(&["s.l", "-o", &format!("s{at}.rs")]).clean();
        modules += &format!("mod s{at};");
        calls += &format!(
            "for found in s{at}::Scanner::from_bytes({input:?}.as_bytes()).tokens() {{
                print!(\"<{{}}>\", found.unwrap().token);
            }}
            print!(\"\\0\");"
        );
    }
    folder.write("main.rs", format!("{modules} fn main() {{ {calls} }}"));
    let printed = folder.rustc("main.rs", &["--edition=2021"]).run("").clean().stdout;
    for ((scanner, input, expected), printed) in cases.iter().zip(printed.split('\0')) {
        assert_eq!(printed, *expected, "for {input:?} and\n{scanner}");
    }
    assert_eq!(printed.matches('\0').count(), cases.len());
}

/// The flags for each form of parser.
const FORMS: [&str; 3] = ["-Dparse.code=direct", "-Dparse.code=tables", "-Dparse.method=descent"];

/// Builds `grammar` in each of `forms`, and asserts that its `pub fn run()` prints `expected`.
#[track_caller]
fn grammar_prints(grammar: &str, forms: &[&str], expected: &str) {
    let folder = Scratch::new();
    folder.write("g.y", grammar);
    let (mut modules, mut calls) = (String::new(), String::new());
    for (at, form) in forms.iter().enumerate() {
        let output = format!("-og{at}.rs");
        folder.command("ryacc").args(["g.y", form, &output]).run().clean();
        modules += &format!("mod g{at};");
        calls += &format!("g{at}::run(); print!(\"\\0\");");
    }
    folder.write("main.rs", format!("{modules} fn main() {{ {calls} }}"));
    let printed = folder.rustc("main.rs", &["--edition=2021"]).run("").clean().stdout;
    let printed: Vec<&str> = printed.split_terminator('\0').collect();
    assert_eq!(printed, vec![expected; forms.len()]);
}
