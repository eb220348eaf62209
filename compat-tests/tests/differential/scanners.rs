//! Generated scanners give flex's tokens, to a caller or to a parser, however their input arrives.

use compat_tests::{Scratch, have, rounds};
use fastrand::Rng;

use crate::scanner::Scanner;
use crate::{FORMS, assert_same_bytes, compile_peer, pieces};

const SPECS: usize = 16;
/// The last is several times the size of a scanner's first read.
const LENGTHS: [usize; 9] = [0, 1, 3, 10, 20, 40, 200, 2000, 12_000];

#[test]
fn random_specs_scan_as_flexs_do() {
    if have(&["flex", "bison", "gcc"]) {
        rounds(3).for_each(round);
    }
}

struct Case {
    name: String,
    files: Vec<String>,
    expected: Vec<u8>,
}

fn round(seed: u64) {
    let (folder, mut random) = (Scratch::new(), Rng::with_seed(seed));
    write_parsers(&folder);
    let mut cases = Vec::new();
    while cases.len() < SPECS {
        let scanner = Scanner::new(&mut random, cases.len() % 3 == 2);
        cases.extend(generate(&folder, &mut random, &scanner, format!("s{}", cases.len())));
    }
    let modules: Vec<String> =
        cases.iter().flat_map(|case| FORMS.map(|form| format!("{}_{form}", case.name))).collect();
    let main = format!("{}programs!({});", include_str!("support/scan.rs"), modules.join(" "));
    folder.write("pieces.rs", include_str!("support/pieces.rs"));
    folder.write("main.rs", main).rustc("main.rs", &[]);

    for (case, form) in cases.iter().flat_map(|case| FORMS.map(|form| (case, form))) {
        for (source, sizes) in pieces::SIZES.iter().enumerate() {
            let module = format!("{}_{form}", case.name);
            let program = folder.command("./program").args([&module, &source.to_string()]);
            let ours = program.args(&case.files).time_limit(120).run().clean().bytes;
            let what = format!("seed {seed}, {module} in pieces of {sizes:?}");
            assert_same_bytes(&ours, &case.expected, &what);
        }
    }
}

/// `y_tab.rs` and `y.tab.c`, for the scanners that have a grammar.
fn write_parsers(folder: &Scratch) {
    let rules = include_str!("support/tokens.y");
    let rust = r#"fn got(rule: i32, value: i32) { print!("[{rule}:{value}]"); }
        fn yyerror(_: &SyntaxError) { print!("[!]"); }"#;
    let c = r#"#include <stdio.h>
        #define got(rule, value) printf("[%d:%d]", rule, value)
        #define yyerror(message) printf("[!]")
        int yylex(void);"#;
    folder.write("tokens.y", format!("{rules}{rust}")).ryacc(&["tokens.y"]).clean();
    folder.write("c.y", format!("%{{\n{c}\n%}}\n{rules}"));
    folder.command("bison").args(["-o", "y.tab.c", "c.y"]).run().clean();
}

/// Writes a spec and its inputs, and runs both tools.
fn generate(folder: &Scratch, random: &mut Rng, scanner: &Scanner, name: String) -> Option<Case> {
    build_twin(folder, scanner, &name)?;
    for form in FORMS {
        let (spec, output) = (format!("{name}.l"), format!("-o{name}_{form}.rs"));
        folder.rlex(&["-Wnone", "--code", form, &output, &spec]).clean();
    }
    let files = LENGTHS.map(|length| format!("{name}_{length}.txt"));
    for (file, length) in files.iter().zip(LENGTHS) {
        folder.write(file, scanner.input(random, length));
    }
    let expected = folder.command("./peer").args(&files).time_limit(60).run().clean().bytes;
    Some(Case { name, files: files.into(), expected })
}

/// Writes `name.l` and its twin, and builds `./peer` from that. Gives none for a spec that flex
/// mistrusts or finds too large.
pub fn build_twin(folder: &Scratch, scanner: &Scanner, name: &str) -> Option<()> {
    let twin = format!("{name}_c.l");
    folder.write(&format!("{name}.l"), scanner.in_rust()).write(&twin, scanner.in_c());
    let flex = folder.command("flex").args(["-8", "-o", "peer.c", &twin]).run();
    let limits = ["dangerous", "too complicated", "too long"];
    if limits.iter().any(|words| flex.stderr.contains(words)) {
        return None;
    }
    flex.ok();
    (folder.read_bytes("peer.c").len() <= 300_000).then(|| compile_peer(folder))
}
