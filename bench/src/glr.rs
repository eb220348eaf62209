//! The table about GLR parsers: one C-like grammar on three inputs, and a highly ambiguous one.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::build::{cargo, compile};
use crate::measure::{Job, in_turn, print_head, verdict};
use crate::sources::spec;
use crate::{Bench, cache, repository};

/// The title of each input, and its kinds of statement. `N` is a name, and `E` an expression that
/// has no conflict.
const INPUTS: [(&str, &[&str]); 3] = [
    ("No splits", &["int N = E;", "int *N;", "N = E;", "N = N(E, E);"]),
    ("A split in each statement", &["N(E, E);", "N * N + E;", "N = (N *) N + E;", "N = (N) + E;"]),
    ("Two readings of each statement", &["N * N;", "N * N = E;", "N(N);", "N (N) = E;"]),
];

pub fn table(bench: &Bench) -> Result<()> {
    let rules = spec("glr/rules.y")?;
    let settled = rules.replace("%glr-parser", "").replace("%dprec 1", "").replace("%dprec 2", "");
    let (workspace, target) = (repository("bench/crates"), repository("bench/target/crates"));
    let programs = [
        ("ryacc, GLR", ours(bench, "glr", &rules)?, None),
        ("bison, GLR, flex -Cf", bison(&rules)?, Some(0.5)),
        (
            "RustyLR",
            cargo(&workspace, &target, &["-p", "peer-rustylr"])?.join("peer-rustylr"),
            None,
        ),
        ("ryacc, LALR", ours(bench, "lalr", &settled)?, Some(1.3)),
    ];
    let bytes = bench.bytes / 4;
    print_head(
        &format!("GLR ({} MB)", bytes as f64 / 1e6),
        &["Input", "Program", "Median, ms", "Memory, MB", "Ours ÷ this", "Target"],
    );
    for (at, (title, statements)) in INPUTS.into_iter().enumerate() {
        let input = cache("glr/input");
        fs::write(&input, program(statements, bytes))?;
        // An LALR parser cannot split, and RustyLR keeps a stack for each reading of the whole input.
        let programs = &programs[..programs.len() - at];
        let jobs = Vec::from_iter(programs.iter().map(|it| Job::reading(&it.1, &input)));
        let figures = in_turn(&jobs, bench.runs)?;
        for ((name, _, target), own) in programs.iter().zip(&figures) {
            ensure!(own.answer == figures[0].answer, "{title}: {name} has another answer");
            let (time, ratio) = (own.median * 1e3, figures[0].against(own));
            let verdict = target.map_or(String::new(), |target| verdict(ratio, target));
            println!(
                "| {title} | {name} | {time:.1} | {:.0} | {ratio:.2} | {verdict} |",
                own.megabytes
            );
        }
    }
    let folder = place("marks", &[("grammar.y", &spec("glr/marks.y")?)])?;
    let marks = &in_turn(&[Job::new(&folder, rust(bench, &folder)?, &[])], bench.runs)?[0];
    println!("| 200 marks | ryacc, GLR | {:.1} | {:.0} | | |", marks.median * 1e3, marks.megabytes);
    Ok(())
}

fn program(statements: &[&str], bytes: usize) -> String {
    const NAMES: [&str; 6] = ["x", "len", "count", "node", "buffer_size", "next"];
    const EXPRESSIONS: [&str; 6] = ["N", "42", "N + 1", "N * N - N", "N(N)", "2 * (1 + N)"];
    let (mut random, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < bytes {
        let mut fill = |form: &str, hole: char, choices: &[&str]| -> String {
            let mut pick = || choices[random.usize(..choices.len())].to_owned();
            form.chars().map(|c| if c == hole { pick() } else { c.into() }).collect()
        };
        let statement = fill("S\n", 'S', statements);
        let statement = fill(&statement, 'E', &EXPRESSIONS);
        text += &fill(&statement, 'N', &NAMES);
    }
    text
}

fn place(name: &str, files: &[(&str, &str)]) -> Result<PathBuf> {
    let folder = cache("glr").join(name);
    fs::create_dir_all(&folder)?;
    files.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text))?;
    Ok(folder)
}

fn rust(bench: &Bench, folder: &Path) -> Result<PathBuf> {
    Job::new(folder, bench.tools.join("ryacc"), &["grammar.y"]).run()?;
    compile(&Job::new(folder, "rustc", &["-O", "y_tab.rs", "-o", "program"]))
}

fn ours(bench: &Bench, name: &str, rules: &str) -> Result<PathBuf> {
    let grammar = format!("%define api.value.type {{u64}}\n{rules}%%\n{}", spec("glr/main.rs")?);
    let tokens =
        spec("glr/tokens.l")?.replace("VALUE", "yylval").replace("LENGTH", "yyleng as u64");
    let scanner = format!("%grammar \"grammar.y\"\n{tokens}");
    let folder = place(name, &[("grammar.y", &grammar), ("scanner.l", &scanner)])?;
    Job::new(&folder, bench.tools.join("rlex"), &["scanner.l"]).run()?;
    rust(bench, &folder)
}

fn bison(rules: &str) -> Result<PathBuf> {
    let scanner = spec("c/flex_head.l")? + &spec("glr/tokens.l")?;
    let folder =
        place("bison", &[("grammar.y", &(spec("glr/head.y")? + rules)), ("scanner.l", &scanner)])?;
    Job::new(&folder, "flex", &["-Cf", "-o", "scanner.c", "scanner.l"]).run()?;
    Job::new(&folder, "bison", &["-o", "main.c", "grammar.y"]).run()?;
    compile(&Job::new(&folder, "gcc", &["-O3", "-flto", "main.c", "-o", "program"]))
}
