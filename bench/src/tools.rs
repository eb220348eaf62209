//! The tables about the tools themselves: generation beside bison, and rustc's time on our output.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::measure::{Job, in_turn, print_head, verdict};
use crate::{Bench, cache, repository};

/// `yyparse` is generic, so it is compiled only if something calls it.
const CALLER: &str = "
mod y_tab;
fn main() {
    let mut numbers = std::io::stdin().lines().map(|line| line.unwrap().parse::<i32>().unwrap());
    let lexer = |_: &mut y_tab::YYSTYPE| y_tab::Token::from(numbers.next().unwrap_or(0));
    println!(\"{}\", y_tab::yyparse(lexer).is_ok());
}";

/// Prints the hardware, and the versions of the programs that are installed.
pub fn print_setting() {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model =
        processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    println!("- {}, {cores} cores", model.map_or(std::env::consts::ARCH, |(_, model)| model));
    for program in ["rustc", "gcc", "flex", "re2c", "bison", "byacc"] {
        let flag = if program == "byacc" { "-V" } else { "--version" };
        if let Ok(run) = Job::new(Path::new("."), program, &[flag]).run() {
            println!("- {}", run.stdout.lines().next().unwrap_or(program));
        }
    }
    let lock = fs::read_to_string(repository("bench/crates/Cargo.lock")).unwrap_or_default();
    for name in ["logos", "lalrpop", "lrpar"] {
        let entry = lock.split_once(&format!("name = \"{name}\"\nversion = \""));
        if let Some((version, _)) = entry.and_then(|(_, rest)| rest.split_once('"')) {
            println!("- {name} {version}");
        }
    }
}

pub fn folder(name: &str) -> Result<PathBuf> {
    fs::create_dir_all(cache(name))?;
    Ok(cache(name))
}

fn strip_actions(bench: &Bench, folder: &Path, grammar: &Path) -> Job {
    let arguments = ["--strip-actions", "-o", "y_tab.rs", &grammar.to_string_lossy()];
    Job::new(folder, bench.tools.join("ryacc"), &arguments)
}

pub fn generation(bench: &Bench, grammar: &Path) -> Result<()> {
    let folder = folder("large")?;
    let bison =
        Job::new(&folder, "bison", &["-Wnone", "-o", "y.tab.c", &grammar.to_string_lossy()]);
    let figures = in_turn(&[strip_actions(bench, &folder, grammar), bison], bench.runs)?;
    let (ours, bison) = (&figures[0], &figures[1]);
    let ratio = ours.against(bison);
    print_head("Generating from the large grammar", &["What", "ryacc", "bison", "Ratio", "Target"]);
    println!(
        "| Time, s | {:.2} | {:.2} | {ratio:.3} | {} |",
        ours.best,
        bison.best,
        verdict(ratio, 0.05)
    );
    let (ours, bison) = (ours.megabytes, bison.megabytes);
    println!("| Memory, MB | {ours:.0} | {bison:.0} | | {} |", verdict(ours, 30.0));
    Ok(())
}

/// A copy of a folder of testdata, with its parser and its scanner.
pub fn generated(bench: &Bench, name: &str) -> Result<PathBuf> {
    let folder = folder(&format!("rustc/{name}"))?;
    for entry in fs::read_dir(repository("testdata").join(name))? {
        let entry = entry?;
        fs::copy(entry.path(), folder.join(entry.file_name()))?;
    }
    Job::new(&folder, bench.tools.join("ryacc"), &[&format!("{name}.y")]).run()?;
    Job::new(&folder, bench.tools.join("rlex"), &[&format!("{name}.l")]).run()?;
    Ok(folder)
}

pub fn rustc(bench: &Bench, grammar: Option<&Path>) -> Result<()> {
    print_head("rustc -O", &["Program", "Elapsed, s", "Target", "Processor, s", "Memory, MB"]);
    let row = |title: &str, folder: &Path, root: &str, limit: f64| -> Result<()> {
        let job = Job::new(folder, "rustc", &["-O", root]);
        let mut runs = (0..5).map(|_| job.run_for_memory()).collect::<Result<Vec<_>>>()?;
        runs.sort_by(|a, b| a.0.elapsed.total_cmp(&b.0.elapsed));
        let (run, megabytes) = &runs[runs.len() / 2];
        let (elapsed, processor, verdict) =
            (run.elapsed, run.processor, verdict(run.elapsed, limit));
        println!("| {title} | {elapsed:.1} | {verdict} | {processor:.1} | {megabytes:.0} |");
        Ok(())
    };
    for (name, limit) in [("calc", 1.5), ("c11", 8.0)] {
        row(&format!("testdata/{name}"), &generated(bench, name)?, "y_tab.rs", limit)?;
    }
    if let Some(grammar) = grammar {
        let folder = folder("large")?;
        strip_actions(bench, &folder, grammar).run()?;
        fs::write(folder.join("main.rs"), CALLER)?;
        row("The large grammar", &folder, "main.rs", 60.0)?;
    }
    Ok(())
}
