//! The example specs in `testdata/` build without a warning from the tools, rustc or clippy, and do
//! what they say.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use compat_tests::{Scratch, have, testdata};

/// Builds an example, and checks it on `input.txt` and `mistakes.txt`.
fn example(name: &str, status_after_mistakes: i32) -> Scratch {
    let example = Scratch::copy_of(testdata(name));
    example.build(&[&format!("{name}.y"), &format!("{name}.l")]);
    if have(&["clippy-driver"]) {
        let arguments = ["y_tab.rs", "--edition=2024", "--emit=metadata", "-D", "warnings"];
        example.command("clippy-driver").args(arguments).run().clean();
    }
    assert_eq!(example.run(example.read("input.txt")).clean().stdout, example.read("expected.txt"));
    let mistakes = example.run(example.read("mistakes.txt")).exits(status_after_mistakes);
    assert_eq!(mistakes.stderr, example.read("mistakes.expected.txt"));
    example
}

#[test]
fn calc() {
    let calc = example("calc", 0);
    assert_eq!(calc.run("1 +\n6 * 7").ok().stdout, "42\n", "the last line needs no newline");
    assert_eq!(calc.run("1 +").ok().stderr.lines().count(), 1);

    // Each answer comes before the next line is sent.
    let mut command = calc.command("./program").into_command();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut keyboard, screen) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, answers) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(screen).lines().try_for_each(|line| sender.send(line.unwrap()))
    });
    for (line, answer) in [("1 + 2\n", "3"), ("x = 4\nx ^ 0.5\n", "2")] {
        keyboard.write_all(line.as_bytes()).unwrap();
        assert_eq!(answers.recv_timeout(Duration::from_secs(120)).unwrap(), answer);
    }
    drop(keyboard);
    assert!(child.wait().unwrap().success());
}

#[test]
fn declarations() {
    example("declarations", 0);
}

#[test]
fn micro() {
    let micro = example("micro", 1);
    for beyond_micro in ["begin end", "begin a := 2 * 3; end", "begin begin a := 1; end end"] {
        micro.run(beyond_micro).exits(1);
    }
}

/// Statements with one mistake each, and the column at which it shows.
const MISTAKES: [(&str, usize); 10] = [
    ("x = 1;", 3),
    ("x := (1 + 2;", 12),
    ("x := 1 < 2 < 3;", 12),
    ("x := 1 ? 2;", 8),
    ("x := 99999999999999999999;", 6),
    ("read();", 6),
    ("x := 1 write(x);", 8),
    ("if x > then x := 1; else x := 2;", 8),
    ("while x begin x := 1; x := 2; end", 9),
    ("begin if x then x := 1 end x := 2;", 24),
];

#[test]
fn sample() {
    let sample = example("sample", 1);
    assert_eq!(sample.read("mistakes.expected.txt").lines().count(), 3);

    // Any two mistakes in a row are both reported, and nothing else is.
    for (first, second) in MISTAKES.iter().flat_map(|first| MISTAKES.map(|second| (first, second)))
    {
        let program = format!("begin\n{}\n{}\nend\n", first.0, second.0);
        let outcome = sample.run(&program).exits(1);
        let places: Vec<_> =
            outcome.stderr.lines().filter_map(|line| line.split(':').next()).collect();
        let expected = [(2, first.1), (3, second.1)].map(|(y, x)| format!("line {y}, column {x}"));
        assert_eq!(places, expected, "{program}{}", outcome.stderr);
        assert_eq!(outcome.stdout, "");
    }

    let tree = sample.run("begin x := 2 ^ 3 ^ 4 * 5; end").clean().stdout;
    assert_eq!(
        tree.split_whitespace().collect::<Vec<_>>().join(" "),
        "block assign x * ^ 2 ^ 3 4 5"
    );
}

#[test]
fn json() {
    let json = example("json", 1);
    let indented = json.read("expected.txt");
    assert_eq!(json.run(&indented).clean().stdout, indented);
    let bad: [&[u8]; 9] =
        [b"", b"01", b"1.", b"nul", b"{1:2}", b"[] []", b"\"\\x\"", b"\"\t\"", b"\"\xff\""];
    for text in bad {
        assert!(json.run(text).exits(1).stderr.contains("syntax error"));
    }
    let nested = |depth: usize| "[".repeat(depth) + &"]".repeat(depth);
    json.run(nested(200)).clean();
    assert!(json.run(nested(100_000)).exits(1).stderr.contains("nested too deeply"));
}

const HEADERS: &str = "assert complex ctype errno fenv float inttypes limits locale math setjmp \
    signal stdarg stdbool stddef stdint stdio stdlib string time wchar wctype dirent fcntl netdb \
    pthread regex sys/socket sys/stat unistd";

#[test]
fn c11() {
    let c11 = example("c11", 1);
    let scopes = c11.read("scopes.txt");
    assert_eq!(c11.run(&scopes).clean().stdout, c11.read("scopes.expected.txt"));
    let bad = [
        "int x = ;",
        "T x;",
        "void f(void) { { typedef int T; } T x; }",
        "typedef int T; int x = T;",
        "int x = 1 + 2 = 3;",
        "int x; /* never closed",
    ];
    for text in bad {
        c11.run(text).exits(1);
    }

    if !have(&["gcc"]) {
        return;
    }
    let gcc = |arguments: &[&str], text: &str| {
        c11.command("gcc").args(["-std=c11", "-xc", "-"]).args(arguments).input(text).run()
    };
    for text in [&scopes, &c11.read("input.txt")] {
        gcc(&["-fsyntax-only", "-pedantic-errors"], text).ok();
    }
    for text in bad {
        gcc(&["-fsyntax-only"], text).exits(1);
    }

    if !fs::exists("/usr/include/features.h").unwrap() {
        return writeln!(std::io::stderr(), "SKIPPED c11: standard.h is for Linux").unwrap();
    }
    let mut program: String =
        HEADERS.split_whitespace().map(|name| format!("#include <{name}.h>\n")).collect();
    program += "int f(va_list list) { assert(errno); return va_arg(list, int) + isalpha(EOF); }\n";
    let unit = gcc(&["-E", "-P", "-D_GNU_SOURCE", "-include", "standard.h"], &program).ok().stdout;
    let counts = c11.run(&unit).clean().stdout;
    assert!(counts.split(' ').next().unwrap().parse::<u32>().unwrap() > 1000, "{counts}");
}
